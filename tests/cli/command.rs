//! Running the command to its end.

use std::io::Write;
use std::process::Command;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ratecheck");

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn ratecheck() -> Command {
    Command::new(BINARY)
}

impl Ran {
    /// `command` with nothing on its standard input.
    pub fn of(command: &mut Command) -> Self {
        let (done, text) = (command.output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
        Self { status: done.status.code().unwrap(), out: text(done.stdout), err: text(done.stderr) }
    }

    /// `command` with `input` in a pipe on its standard input.
    pub fn fed(command: &mut Command, input: impl Into<Vec<u8>>) -> Self {
        let ((reader, mut writer), input) = (std::io::pipe().unwrap(), input.into());
        // The command may end without reading it all.
        std::thread::spawn(move || writer.write_all(&input));
        Self::of(command.stdin(reader))
    }

    /// The output of a run that succeeds.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self, status: i32) -> Value {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        serde_json::from_str(&self.out).unwrap()
    }
}
