//! Class labels.

use ratecheck::data::Reader;

use super::{assert_noted, assert_refused, classifier, load};

#[test]
fn of_two_labels_the_larger_is_positive() {
    for (labels, negative, positive) in [
        (["1", "0", "1.0"], "0", "1"),
        (["+1", "-1", "1"], "-1", "+1"),
        (["TRUE", "false", "True"], "false", "TRUE"),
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

#[test]
fn a_class_that_looks_like_a_missing_label_gets_a_note() {
    for (text, mark) in [("x,y\n1,1\n2,NA\n", "NA"), ("? 1:1\nyes 1:2\n", "?")] {
        assert_noted(&classifier(), text, &format!("\"{mark}\" is taken as a class"));
    }
}

#[test]
fn one_class_stands_against_the_rest() {
    for text in ["x,y\n1,cat\n2,dog\n3,emu\n4,dog\n", "cat 1:1\ndog 1:2\nemu 1:3\ndog 1:4\n"] {
        assert_refused(&classifier(), text, "give --positive LABEL");
        let (data, schema) = load(&Reader::new().positive("dog"), text);
        assert_eq!(data.targets(), [-1.0, 1.0, -1.0, 1.0]);
        assert_eq!((schema.label(false), schema.label(true)), (Some("not dog"), Some("dog")));
    }
    let (data, schema) = load(&Reader::new().positive("0.0"), "x,y\n1,0\n2,1\n");
    assert_eq!((data.targets(), schema.label(false)), (&[1.0, -1.0][..], Some("1")));
}

#[test]
fn the_positive_class_may_come_first_or_last_of_many() {
    let text: String = (0..600).map(|i| format!("0.5,{}\n", i % 300)).collect();
    for positive in [0, 1, 299] {
        let expected: Vec<f64> = (0..600).map(|i| if i % 300 == positive { 1.0 } else { -1.0 }).collect();
        assert_eq!(load(&Reader::new().positive(positive.to_string()), &text).0.targets(), expected);
    }
}

#[test]
fn nothing_joins_the_rest_by_mistake() {
    let dog = Reader::new().positive("dog");
    assert_refused(&dog, "x,y\n1,cat\n2,Dog\n", "no row has the class \"dog\" that --positive names");
    assert_refused(&dog, "x,y\n1,dog\n2,dog\n", "every target is \"dog\"");
    assert_refused(&dog, "x,y\n1,dog\n2,cat\n3,?\n", "\"?\" is no label; give --drop-incomplete");
    assert_noted(&dog, "x,y\n1,dog\n2,cat\n3,Dog\n", "\"Dog\" is not \"dog\"");
    assert_refused(&dog.classes(false), "x,y\n1,2\n", "a class needs a classifier's --loss");
}
