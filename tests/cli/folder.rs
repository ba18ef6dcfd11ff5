//! A scratch folder to run the command in.

use std::path::PathBuf;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::TempDir;

/// A folder that the command runs in. It starts with the shipped data sets.
pub struct Folder(pub TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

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
        let done = cargo_bin_cmd!().current_dir(&self.0).args(arguments.split_whitespace()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: done.status.code().unwrap(), out: text(done.stdout), err: text(done.stderr) }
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

impl Ran {
    #[track_caller]
    pub fn json(&self, status: i32) -> Value {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}
