//! A scratch folder to run the command in.

use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::command::{Ran, ratecheck};

/// A folder that the command runs in. It starts with the shipped data sets.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["heart_scale", "diabetes.svm"] {
            std::fs::copy(fixture("data").join(name), folder.path(name)).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Adds a file whose lines are separated by " / ".
    pub fn with(self, name: &str, lines: &str) -> Self {
        std::fs::write(self.path(name), lines.replace(" / ", "\n")).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(ratecheck().current_dir(&self.0).args(arguments.split_whitespace()))
    }

    /// The JSON of a fit that succeeds.
    #[track_caller]
    pub fn fit(&self, arguments: &str) -> Value {
        self.run(&format!("fit {arguments} --json")).json(0)
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let Ran { status, out, err } = self.run(arguments);
        assert!(status == 2 && out.is_empty() && err.contains(cause), "{arguments}: exit {status}, {out}{err}");
    }
}

pub fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}
