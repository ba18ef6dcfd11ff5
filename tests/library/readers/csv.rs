use ratecheck::data::Reader;

use super::{assert_noted, assert_refused, classifier, file, notes, read};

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
        ",a,b,y\n0,1.5,-2,7\n0,0.25,4,8\n",
        ",,a,b,y\nu,0.5,1.5,-2,7\nu,-1,0.25,4,8\n",
        "Unnamed: 0.1,a,Unnamed: 0,b,y\n0,1.5,0,-2,7\n1,0.25,0,4,8\n",
        "# 5\" disks\n# a b y\n1.5 -2 7\n# a remark\n0.25 4 8\n",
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
        ("n,a,y\n\"Al,1,2\nBo,3,4\n\"Cy\",5,6\n", "line 2: a quote is opened and never closed"),
        ("a,y\n", "has a header but no rows"),
        ("y\n1\n2\n", "only one column"),
    ] {
        assert_refused(&Reader::new(), text, expected);
    }
}

#[test]
fn true_is_one_and_false_is_zero() {
    let rows = [[1.0, 0.0, 3.0], [0.0, 1.0, 1.0]];
    for header in ["paid,member,y\n", "paid,member,true\n", ""] {
        assert_eq!(read(&Reader::new(), format!("{header}True,FALSE,3\nfalse,tRUE,1\n")), rows, "{header:?}");
    }
    assert_eq!(read(&Reader::new(), "a;y\nTRUE;FALSE\n"), [[1.0, 0.0]]);
    assert_eq!(read(&classifier(), "a,y\nTrue,no\nFalse,yes\n"), [[1.0, -1.0], [0.0, 1.0]]);
}

#[test]
fn quotes_hold_among_blanks_and_tabs() {
    let text = "18 8 307\t\"ford torino\"\n15 6  350 \t\"buick\tskylark 320\"\n24\t4 113 \"\"\n";
    let rows = [[8.0, 307.0, 18.0], [6.0, 350.0, 15.0], [4.0, 113.0, 24.0]];
    assert_eq!(read(&Reader::new().target("1").ignore("4"), text), rows);
    assert_eq!(read(&Reader::new().ignore("2"), "1, \"Doe, J\", 2\n3, \"Roe, R\", 4\n"), [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn ignore_takes_a_list_unless_a_column_has_that_name() {
    assert_eq!(read(&Reader::new().ignore("1, c"), "a,b,c,y\n1,2,3,4\n"), [[2.0, 4.0]]);
    assert_eq!(read(&Reader::new().ignore("a,b"), "a,b,\"a,b\",y\n1,2,3,4\n"), [[1.0, 2.0, 4.0]]);
    assert_refused(&Reader::new().ignore("a,z"), "a,b,y\n1,2,3\n", "has no column \"z\"");
    assert_refused(&Reader::new().ignore(","), "a,b,y\n1,2,3\n", "has no column \",\"");
}

#[test]
fn one_error_gives_the_flags_that_let_a_table_through() {
    // The text in `ticket` lies below the rows that the layout is judged by.
    let text = format!("it's,age,ticket,void,y\n{}Bo,,7,,2\nCy,3,PC 1,,4\n", "Al,1,7,,2\n".repeat(300));
    let advice = "give --ignore 1,3,4 --drop-incomplete to leave out the columns that are not numbers: \
        column 1 (\"it's\"), column 3 (\"ticket\") with text in 1 of 302 rows, column 4 (\"void\") with no values; \
        and the rows with a missing cell: 1 in column 2 (\"age\")";
    assert_refused(&Reader::new(), &text, advice);
    assert_eq!(read(&Reader::new().ignore("1,3,4").drop_incomplete(true), &text).len(), 301);

    assert_refused(&Reader::new(), "a,b,y\nu,v,1\n", "not numbers: column 1 (\"a\"), column 2 (\"b\")");

    // As pandas names them, column 1 is called 0 and column 2 is called 1.
    let (reader, text) = (Reader::new().header(true), "0,1,2\na,5,6\nb,7,8\n");
    assert_refused(&Reader::new(), text, "--header yes");
    assert_refused(&reader, text, "give --ignore 01 ");
    assert_eq!(read(&reader.ignore("01"), text), [[5.0, 6.0], [7.0, 8.0]]);
}

#[test]
fn no_advice_drops_the_target_for_a_slip() {
    for (reader, text) in
        [(Reader::new(), "a,b,y\n1,2,3\n4,5,oops\n7,8,9\n"), (Reader::new().target("y"), "a,b,y\n1,2,cat\n4,5,dog\n")]
    {
        let refusal = reader.read::<f64>(file(text)).unwrap_err().to_string();
        assert!(refusal.contains("column 3 (\"y\")") && !refusal.contains("--ignore"), "{refusal}");
    }
}

#[test]
fn a_column_like_a_row_id_is_noted() {
    let table = |name: &str, cell: fn(usize) -> usize| {
        format!("x,{name},y\n{}", (1..=12).map(|i| format!("0.5,{},2\n", cell(i))).collect::<String>())
    };
    for text in [table("n", |i| i), table("PassengerId", |i| i * i), table("user id", |i| i * i)] {
        assert_noted(&Reader::new(), &text, "looks like a row id, but is used as a feature; give --ignore 2 ");
    }
    for text in [table("acid", |i| i * i), table("year", |i| 2000 + i)] {
        assert_eq!(notes(&Reader::new().target("y"), &text), "");
    }
    assert_noted(&Reader::new(), ",x,y\n0,1,2\n0,3,4\n", "column 1 has no name, so it is left out");
}

#[test]
fn a_first_row_that_counts_up_gets_a_note_if_it_is_read_as_data() {
    let years = "2019,2020,2021\n15,25,35\n21,31,52\n";
    super::assert_noted(&Reader::new(), years, "line 1 is taken as a row");
    assert_eq!(super::notes(&Reader::new().header(false), years), "");
}

#[test]
fn a_wide_table_is_read_whole_below_padded_titles_and_with_a_decimal_comma() {
    let line = |cell: &dyn Fn(usize) -> String| (0..5000).map(cell).collect::<Vec<_>>().join(";") + "\n";
    let title = line(&|j| if j == 0 { "A title".into() } else { String::new() });
    let row = |i: usize| line(&|j| if j < 4999 { (j * i % 7).to_string() } else { format!("{i},5") });
    let text = title.repeat(10) + &line(&|j| format!("x{j}")) + &(0..40).map(row).collect::<String>();
    let (data, _) = super::load(&Reader::new(), text);
    assert_eq!((data.rows(), data.columns(), data.targets()[39]), (40, 4999, 39.5));
}
