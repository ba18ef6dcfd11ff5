//! The other side of the protocol: a line with a case goes out, and a line with a reply comes back.

use std::io::{BufRead, Write};

use super::reply::Reply;
use crate::case::Case;
use crate::{Error, Result};

pub(crate) trait Program {
    /// Sends one line, and returns the line of the reply.
    fn exchange(&mut self, line: String) -> Result<String>;

    /// Tells the program that no more cases will come.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    /// The case that got no proper reply, if there is one.
    fn unanswered(&mut self) -> &mut Option<Case>;

    /// Names the latest reply in errors.
    fn place(&self) -> String {
        "the reply".to_owned()
    }

    fn ask(&mut self, case: &Case) -> Result<Reply> {
        let reply = self.exchange(case.to_line()).and_then(|line| Reply::parse(&self.place(), &line, case));
        reply.inspect_err(|_| *self.unanswered() = Some(case.clone()))
    }
}

/// A program that started this one, and holds its standard input and output. The Python package is one.
#[derive(Default)]
pub(crate) struct Attached {
    unanswered: Option<Case>,
}

impl Program for Attached {
    fn exchange(&mut self, line: String) -> Result<String> {
        let (mut out, mut reply) = (std::io::stdout().lock(), String::new());
        writeln!(out, "{line}").and_then(|()| out.flush()).map_err(|error| Error::io("standard output", error))?;
        match std::io::stdin().lock().read_line(&mut reply) {
            Ok(0) => Err(Error::input("standard input", "ended before the reply")),
            Ok(_) => Ok(reply),
            Err(error) => Err(Error::io("standard input", error)),
        }
    }

    fn unanswered(&mut self) -> &mut Option<Case> {
        &mut self.unanswered
    }
}
