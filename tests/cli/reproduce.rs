//! `reproduce` on a user's files, run outside the checkout.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::command::{Ran, ratecheck};

const EXPERIMENTS: [&str; 5] = ["rda", "sage", "sadagrad", "asga", "finite-sums"];
const TINY: &str = "1 1:1 3:0.5\n-1 2:1\n1 1:2 2:0.1\n-1 2:3 3:1\n1 1:1\n-1 1:0.2 2:1\n";

/// A folder that holds `files`.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn reproduce(folder: &TempDir, arguments: &str) -> Command {
    let mut command = ratecheck();
    command.current_dir(folder).args(["reproduce", "--quick"]).args(arguments.split(' '));
    command
}

fn stdout(command: &mut Command) -> String {
    Ran::of(command).success()
}

#[test]
fn every_experiment_writes_plots_and_a_csv_for_a_tiny_file() {
    let folder = folder(&[("tiny", TINY)]);
    for name in EXPERIMENTS {
        let json = stdout(&mut reproduce(&folder, &format!("{name} --data tiny --out a/b --runs 2 --json")));
        let report: Value = serde_json::from_str(&json).unwrap();
        assert_eq!((&report["experiment"], &report["tables"][0]["runs"]), (&name.into(), &2.into()));
        assert!(report["findings"][0]["verdict"].is_string(), "{name}");
        let read = |file: &Value| fs::read_to_string(folder.path().join(file.as_str().unwrap())).unwrap();
        let (csv, plots) = report["files"].as_array().unwrap().split_last().unwrap();
        assert!(read(csv).starts_with("figure,method,x_label,x,y_label,y\n") && !read(csv).contains("NaN"), "{name}");
        assert!(!plots.is_empty() && plots.iter().all(|plot| read(plot).trim_end().ends_with("</svg>")), "{name}");
    }
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    let folder = folder(&[("heart", include_str!("../../fixtures/data/heart_scale"))]);
    for name in ["rda", "finite-sums"] {
        let run = |threads, seed| {
            let mut command = reproduce(&folder, &format!("{name} --data heart --seed {seed}"));
            stdout(command.env("RAYON_NUM_THREADS", threads));
            fs::read(folder.path().join(format!("results/{name}.csv"))).unwrap()
        };
        let first = run("1", 1);
        assert!(first == run("3", 1) && first != run("1", 2), "{name}");
    }
}

#[test]
fn numeric_targets_are_split_into_classes_and_the_test_file_alike() {
    let train = "x,bias,mark\n1,1,3\n2,1,4\n3,1,5\n7,1,6\n8,1,7\n9,1,9\n";
    let folder = folder(&[("train.csv", train), ("test.csv", "mark,bias,x\n2,1,1\n8,1,10\n")]);
    let text = stdout(&mut reproduce(&folder, "asga --data train.csv --test test.csv"));
    assert!(text.contains("those above 5 form one class"), "{text}");
    assert!(text.lines().any(|line| line.starts_with("Adam") && line.contains("  100  ")), "{text}");
    assert!(stdout(&mut reproduce(&folder, "sage --data train.csv --test test.csv")).contains("test squared error"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let files =
        [("tiny", TINY), ("zeros", "1 1:0\n-1 1:0\n"), ("same", "2 1:1\n2 1:3\n"), ("huge", "1 1:1e200\n-1 1:1\n")];
    let folder = folder(&[&files[..], &[("other", "7 1:1\n"), ("broken", "1 1:1\n-1 1:x\n")]].concat());
    for (arguments, cause) in [
        ("rda --runs 1", "--runs must be from 2 to 10000, but is 1"),
        ("rda --runs -1", "invalid value '-1' for '--runs"),
        ("rda --test tiny", "--data"),
        ("rda --out tiny", "tiny: "),
        ("sage --data missing", "missing: "),
        ("sage --data zeros", "zeros: every feature is 0"),
        ("sage --data same", "same: every row has the same target"),
        ("asga --data huge", "huge: the largest feature and target must lie between"),
        ("asga --data broken", "line 2"),
        ("asga --data tiny --test other", "other"),
    ] {
        let Ran { status, err, .. } = Ran::of(&mut reproduce(&folder, arguments));
        assert!(status == 2 && err.contains(cause), "{arguments}: {err}");
    }
}
