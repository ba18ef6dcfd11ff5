use ratecheck::data::Reader;

use super::{assert_refused, classifier, load, read};

const CLEAN: [[f64; 3]; 2] = [[1.5, -2.0, 7.0], [0.25, 4.0, 8.0]];

#[test]
fn every_ordinary_form_reads_as_the_clean_file() {
    for form in [
        "1.5,-2,7\n0.25,4,8\n",
        "a,b,y\n1.5,-2,7\n0.25,4,8",
        "a;b;y\n1.5;-2;7\n0.25;4;8\n",
        "1,5;-2;7\n0,25;4;8\n",
        "a\tb\ty\n1,5\t-2\t7\n0,25\t4\t8\n",
        "a|b|y\n1.5|-2|7\n0.25|4|8\n",
        "  1.5   -2 \t7\n 0.25    4  8\n",
        "a, b, y\n1.5, -2, 7\n0.25, \"4\", 8\n",
        "\"a;1\",\"b \"\"2\"\"\",\"y\nz\"\n\"1,5\",\"-2\",\"7\"\n\"0,25\",4,8\n",
        "a (x, y, z);b;y\n1.5;-2;7\n0.25;4;8\n",
        "sep=;\na;b;y\n1,5;-2;7\n0,25;4;8\n",
        "Trial results\n\na,b,y\n1.5,-2,7\n0.25,4,8\n",
        "Trial results,,\n,,\na,b,y\n1.5,-2,7\n,,\n \n0.25,4,8\n,,\n",
        "Trial results\n1.5,-2,7\n0.25,4,8\n",
        "Results, north, final\nExported,2020\n2021\na,b,y\n1.5,-2,7\n0.25,4,8\n",
        "Report 12:30\na,b,y\n1.5,-2,7\n0.25,4,8\n",
        "# made by hand\n# a,b,y\n1.5,-2,7\n# a remark, with, commas\n0.25,4,8\n",
        "a,b,y,\n1.5,-2,7,\n0.25,4,8,\n",
        "a,b,y\n1.5,-2,7,\n0.25,4,8,\n",
        "1.5,-2,7,\n0.25,4,8,\n",
        ",a,b,y\n0,1.5,-2,7\n1,0.25,4,8\n",
        ",a,b,y\n,1.5,-2,7\n,0.25,4,8\n",
        ",0,1,2\n17,1.5,-2,7\n3,0.25,4,8\n",
        "\"\",\"a\",\"b\",\"y\"\n\"Mazda\",1.5,-2,7\n\"Fiat\",0.25,4,8\n",
        "\"a\" \"b\" \"y\"\n\"1\" 1.5 -2 7\n\"2\" 0.25 4 8\n",
        "0,1,target\n1.5,-2,7\n0.25,4,8\n",
        "a,2020,y\n1.5,-2,7\n0.25,4,8\n",
        "+15E-1,\u{2212}2,\u{A0}7\n.25,4.,8\u{200B}\n",
    ] {
        assert_eq!(read(&Reader::new(), form), CLEAN, "{form:?}");
    }
}

#[test]
fn options_choose_columns() {
    let text = "Dose,id,Y,b\n1.5,p1,7,-2\n0.25,p2,8,4\n";
    for target in ["Y", "y", "3"] {
        assert_eq!(read(&Reader::new().target(target).ignore("ID"), text), CLEAN);
    }
    assert_refused(&Reader::new(), text, "line 2 (row 1), column 2 (\"id\"): \"p1\" is not a number; give --ignore 2");
    assert_eq!(read(&Reader::new().ignore("4"), "1.5,-2,7,2020-01-31 12:30\n0.25,4,8,2020-02-01 9:15\n"), CLEAN);
    assert_refused(&Reader::new(), "a,y,remark\n1,2,fine\n", "give --ignore 3");
    assert_refused(&Reader::new().target("z"), text, "the names are \"Dose\", \"id\", \"Y\", \"b\"");
    assert_refused(&Reader::new().target("0"), text, "the numbers run from 1 to 4");
    assert_refused(&Reader::new().target("y").ignore("3"), text, "the same column");
    assert_refused(&Reader::new().target("a"), "a,a,b\n1,2,3\n", "2 columns are named \"a\"");
}

#[test]
fn a_doubtful_file_is_refused_with_the_option_that_settles_it() {
    let plain = Reader::new;
    let years = "2019,2020,2021\n0.5,1,2\n1.5,1,2\n2.5,1,2\n";
    for (text, flag, settled, first_row) in [
        ("400,410,y\n1.5,-2,7\n", "--header", plain().header(true), vec![1.5, -2.0, 7.0]),
        (years, "--header", plain().header(true), vec![0.5, 1.0, 2.0]),
        (years, "--header", plain().header(false), vec![2019.0, 2020.0, 2021.0]),
        ("a,y\n\"1,234\",5\n", "--decimal comma", plain().decimal_comma(true), vec![1.234, 5.0]),
        ("a\ty\n1,234\t5\n", "--decimal comma", plain().decimal_comma(true), vec![1.234, 5.0]),
        ("a;y\n1.234;5\n", "--decimal point", plain().decimal_comma(false), vec![1.234, 5.0]),
        ("1~2\n3~4\n", "--delimiter", plain().delimiter('~'), vec![1.0, 2.0]),
        ("made,2020\n1,2,3\n4,5,6\n", "--", plain().skip_lines(1), vec![1.0, 2.0, 3.0]),
    ] {
        assert_refused(&plain(), text, flag);
        assert_eq!(read(&settled, text)[0], first_row, "{text:?}");
    }
    // One cell that cannot be grouped settles the mark for all.
    assert_eq!(read(&plain(), "1.234;0.5\n"), [[1.234, 0.5]]);
    assert_eq!(read(&plain(), "1,2,3\n4,5,6\n").len(), 2);
}

#[test]
fn a_fault_is_named_by_its_place() {
    for (text, expected) in [
        ("a,b,y\n1,2,3\n\n\n4,,6\n", "line 5 (row 2), column 2 (\"b\"): the value is missing"),
        ("1,,3\n4,5,6\n7,8,9\n", "line 1 (row 1), column 2: the value is missing"),
        ("1,NA,3\n4,5,6\n", "line 1 (row 1), column 2: \"NA\" is not a number"),
        ("1,oops,3\n4,5,6\n", "line 1: this may be a header or a row: \"oops\" in column 2"),
        ("1,2,3\n#N/A,5,6\n", "line 2 (row 2), column 1"),
        ("a,b,y\nx,x,x\n1,2,3\n", "line 2 (row 1), column 1"),
        ("a,y\n1,\n2,3\n4,5\n", "line 2 (row 1), column 2"),
        ("1,2\n3,NaN\n", "column 2: \"NaN\" is not a finite number"),
        ("1,2\n-inf,3\n", "column 1: \"-inf\" is not a finite number"),
        ("1,2\n1e999,3\n", "is not a finite number"),
        ("1,2,3\n4,5\n", "line 2: the number of cells is 2, but the first row has 3"),
        ("7\n1,2,3\n4,5,6\n", "line 2: the number of cells is 3"),
        ("a,y\n1,5,2\n3,5,4\n", "line 2: the number of cells is 3, but the header has 2"),
        ("a,y\n\"1,234.5\",1\n", "thousands separator"),
        ("a;y\n1 234;1\n", "thousands separator"),
        ("a;y\n1'234;1\n", "thousands separator"),
        ("a;y\n0,5;1\n1.234;2\n", "line 3 (row 2), column 1 (\"a\"): \"1.234\" has a point"),
        ("a,y\n1,2\n3,\"4\n5,6\n", "line 3: a quote is opened and never closed"),
        ("a,y\n", "has a header but no rows"),
        ("y\n1\n2\n", "only one column"),
    ] {
        assert_refused(&Reader::new(), text, expected);
    }
}

#[test]
fn of_two_labels_the_larger_is_positive() {
    for (labels, negative, positive) in [
        (["1", "0", "1.0"], "0", "1"),
        (["+1", "-1", "1"], "-1", "+1"),
        (["10", "9", "10"], "9", "10"),
        (["yes", "no", " yes "], "no", "yes"),
        (["\"a, b\"", "10", "\"a, b\""], "10", "a, b"),
    ] {
        let (data, schema) = load(&classifier(), labels.map(|label| format!("0.5,{label}\n")).concat());
        assert_eq!(data.targets(), [1.0, -1.0, 1.0], "{labels:?}");
        assert_eq!((schema.label(false), schema.label(true)), (Some(negative), Some(positive)));
    }
    assert_refused(&classifier(), "x,y\n1,cat\n2,dog\n3,Cat\n", "the targets are \"cat\", \"dog\", \"Cat\"");
    assert_refused(&classifier(), (0..50).map(|i| format!("0.5,{i}\n")).collect::<String>(), "\"11\" and more");
    assert_refused(&classifier(), "x,y\n1,cat\n2,cat\n", "every target is \"cat\"");
    assert_refused(&classifier(), "x,y\n1,cat\n2,\n3,cat\n", "line 3 (row 2), column 2 (\"y\"): the label is missing");
    assert_refused(&classifier(), "NA,,cat\n1,2,dog\n3,4,cat\n", "line 1: this may be a header or a row");
    assert_refused(&classifier(), "x,y\n1,1\n2,nan\n", "\"nan\" is no label");
}
