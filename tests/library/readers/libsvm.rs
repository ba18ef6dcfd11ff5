use ratecheck::data::{Format, Reader};

use super::{assert_refused, classifier, file, load, read, table};

#[test]
fn every_ordinary_form_reads_as_the_clean_file() {
    for form in [
        "1 1:2 3:0.5\n-1\n2 2:-4\n",
        "# made, by hand\n+1 1:2 3:.5 # note 4:1\n\n-1 # empty\n2.0 2:-4e0#note",
        "1 qid:7 1:2 3:0.5\n-1 qid:7\n2 qid:8 2:-4\n",
        "\t1\t1:2  \t3:0.5 \n-1 \n2\t2:-4\t\n",
        "1 0:2 2:0.5\n-1\n2 1:-4\n",
        "1 3:0.5 1:2\n-1 2:0\n2 000000002:-4\n",
        "\u{FEFF}1 1:2 3:0.5\r\n-1\r\u{FEFF}2 2:-4\r\n\u{1A}",
    ] {
        let clean = [[2.0, 0.0, 0.5, 1.0], [0.0, 0.0, 0.0, -1.0], [0.0, -4.0, 0.0, 2.0]];
        assert_eq!(read(&Reader::new(), form), clean, "{form:?}");
    }
    assert_eq!(read(&Reader::new().zero_based(true), "5 1:2\n"), [[0.0, 2.0, 5.0]]);
}

#[test]
fn a_fault_is_named_by_its_line() {
    for (line, expected) in [
        ("1 2:1 2:3", "index 2 occurs twice"),
        ("1 2:1 1:1 2:3", "index 2 occurs twice"),
        ("1,0 2:1", "\"1,0\" is a list of labels; multi-label"),
        (" 2:1 3:1", "the row has no target"),
        ("python 2:1", "target: \"python\" is not a number"),
        ("nan 2:1", "target: \"nan\" is not a finite number"),
        ("1 2:nan", "index 2: \"nan\" is not a finite number"),
        ("1 2:1e999", "index 2: \"1e999\" is not a finite number"),
        ("1 2:", "index 2: the value is missing"),
        ("1 2:0,5", "index 2: \"0,5\" is not a number"),
        ("1 2:1:3", "index 2: \"1:3\" is not a number"),
        ("1 2:1 3", "\"3\" is not index:value"),
        ("1 -2:1", "the index of \"-2:1\" is not a whole number"),
        ("1 4000000000:1", "the index of \"4000000000:1\" is above the limit of 134217728"),
        ("1 99999999999999999999999:1", "the index of \"99999999999999999999999:1\" is above the limit"),
    ] {
        assert_refused(&Reader::new(), format!("# note\n1 1:1\n{line}\n1 1:1\n"), &format!("line 3: {expected}"));
    }
    assert_refused(&Reader::new().zero_based(false), "1 0:1\n", "--index-base 0");
    assert_refused(&Reader::new().target("y"), "1 1:1\n", "are for CSV");
    assert_refused(&Reader::new().format(Format::Libsvm), "1\n2\n", "no row has a feature");
}

#[test]
fn the_first_fault_of_a_long_file_is_the_one_named() {
    let rows = "1 1:0.5 2:0.25\r\n".repeat(40_000);
    assert_refused(&Reader::new(), format!("{rows}x 1:1\n1 1:y\n{rows}1 1:z\n"), "line 40001: target");
}

#[test]
fn one_class_is_enough_if_its_sign_is_plain() {
    for (label, sign, other) in [("+1", 1.0, "-1"), ("-1", -1.0, "1"), ("0", -1.0, "1")] {
        let (data, schema) = load(&classifier(), format!("{label} 1:3"));
        assert_eq!(data.targets(), [sign]);
        assert_eq!((schema.label(sign > 0.0), schema.label(sign < 0.0)), (Some(label), Some(other)));
    }
}

#[test]
fn rows_are_stored_in_the_smaller_form() {
    assert!(!load(&Reader::new(), "1 1:1 2:1 3:1\n1 1:1 3:1\n").0.is_sparse());
    assert!(load(&Reader::new(), "1 1:1\n1 30:1\n").0.is_sparse());
    assert_eq!(load(&Reader::new(), "1 134217728:1\n").0.columns(), 1 << 27);
}

#[test]
fn f32_values_are_rounded_once_and_must_fit() {
    // Just above the midpoint of 1 and its successor; f64 would round it to the midpoint, and then down.
    for text in ["1 1:1.00000005960464477539063\n", "1.00000005960464477539063,1\n"] {
        let (data, _) = Reader::new().read::<f32>(file(text)).unwrap();
        assert_eq!(table(&data)[0][0], f64::from(1.0 + f32::EPSILON));
    }
    for text in ["1 1:1e39\n", "1e39 1:1\n", "1e39,1\n"] {
        let refusal = Reader::new().read::<f32>(file(text)).unwrap_err().to_string();
        assert!(refusal.contains("line 1") && refusal.contains("\"1e39\" is too large for f32"), "{refusal}");
    }
}

#[test]
fn the_shipped_data_loads() {
    let (diabetes, _) = Reader::new().read::<f64>("fixtures/data/diabetes.svm").unwrap();
    assert_eq!((diabetes.rows(), diabetes.columns(), diabetes.targets()[0]), (442, 10, 151.0));
    let (heart, _) = classifier().read::<f64>("fixtures/data/heart_scale").unwrap();
    assert_eq!(heart.targets().iter().filter(|&&y| y > 0.0).count(), 120);
}
