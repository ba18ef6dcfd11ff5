//! Saved models, and predictions from them.

use std::process::{Command, Stdio};

use approx::assert_relative_eq;

use super::{Folder, fixture};

#[test]
fn predictions_are_in_the_labels_of_the_data() {
    let folder = Folder::new()
        .with("train.csv", "age,dose,outcome / 61,0.5,well / 47,2,ill / 58,1,well / 50,3,ill")
        .with("test.csv", "outcome,dose,age / ill,4,45 / ill,0,65")
        .with("new.csv", "age,dose / 65,0");
    folder.fit("train.csv --loss hinge --l2 0.01 --intercept --model model");
    let ran = folder.run("predict model test.csv");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "ill\nwell\n", "accuracy 50.0000% (1 of 2)\n"));
    let ran = folder.run("predict model new.csv");
    assert_eq!((&*ran.out, &*ran.err), ("well\n", ""));
}

#[test]
fn a_regression_predicts_numbers_from_narrower_or_wider_rows() {
    let folder = Folder::new().with("train", "101 1:1 / 102 1:2 / 103 1:3").with("test", "110 1:10 7:5 / 102");
    folder.fit("train --loss squared --intercept --model model");
    let ran = folder.run("predict model test");
    let predictions: Vec<f64> = ran.out.lines().map(|line| line.parse().unwrap()).collect();
    assert_relative_eq!(predictions[..], [110.0, 100.0][..], epsilon = 1e-9);
    assert!(ran.err.contains("mean squared error 2.000000e0"), "{}", ran.err);
}

fn with_stored_model(edit: impl Fn(String) -> String) -> Folder {
    Folder::new().with("model", &edit(std::fs::read_to_string(fixture("models/format-1.json")).unwrap()))
}

#[test]
fn a_model_of_format_1_opens() {
    let ran = with_stored_model(|text| text).run("predict model heart_scale");
    assert_eq!((ran.out.lines().count(), &*ran.err), (270, "accuracy 84.8148% (229 of 270)\n"));
}

#[test]
fn a_damaged_or_newer_model_is_refused() {
    for (old, new, cause) in [
        ("\"format\":1", "\"format\":2", "format 2"),
        ("\"weights\":[", "\"weights\":[1,", "the length of the weights"),
        ("\"weights\":[", "\"weights\":[1e999,", "not a valid model"),
        ("\"intercept\"", "\"offset\"", "not a valid model"),
        ("logistic", "squared", "class labels"),
        ("]}", "", "not a valid model"),
    ] {
        with_stored_model(|text| text.replace(old, new)).refuses("predict model heart_scale", cause);
    }
}

#[test]
fn a_failed_fit_replaces_no_file() {
    let folder = Folder::new().with("model", "old");
    std::fs::create_dir(folder.path("folder")).unwrap();
    let fit = "fit heart_scale --loss logistic --l2 1";
    folder.refuses(&format!("{fit} --model model --plot folder"), "folder");
    folder.refuses(&format!("{fit} --model absent/model"), "absent/model");
    folder.refuses(&format!("{fit} --model ./heart_scale"), "different files");
    assert_eq!(folder.read("model"), "old");
    assert_eq!(folder.read("heart_scale").lines().count(), 270);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = with_stored_model(|text| text);
    for arguments in ["predict model heart_scale", "fit heart_scale --loss logistic --l2 1 --json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_ratecheck"));
        command.current_dir(&folder.0).args(arguments.split(' ')).stdout(writer).stderr(Stdio::piped());
        let done = command.output().unwrap();
        let remarks = String::from_utf8(done.stderr).unwrap();
        assert!(done.status.success() && remarks.lines().all(|line| line.starts_with("accuracy")), "{remarks}");
    }
}
