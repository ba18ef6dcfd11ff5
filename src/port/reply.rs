//! One line of a program's output, read and checked against its case.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::case::{Case, JsonIterate, json};
use crate::{Error, Result};

/// The most characters of a stray line that an error quotes.
const QUOTED: usize = 120;

pub(crate) enum Reply {
    Declined(String),
    Shown(Shown),
}

#[derive(Clone)]
pub(crate) struct Shown {
    /// Points by their step, counted from 1.
    pub(super) at: BTreeMap<usize, Vec<f64>>,
    pub(super) lists_every_step: bool,
    pub(super) last: Option<Vec<f64>>,
    pub(super) samples: Option<Vec<Vec<usize>>>,
}

/// Other keys are ignored, so a program may print the case back with its points.
#[derive(Deserialize)]
struct Keys {
    iterates: Option<Vec<JsonIterate>>,
    at: Option<BTreeMap<String, JsonIterate>>,
    last: Option<JsonIterate>,
    decline: Option<String>,
    samples: Option<Vec<Vec<usize>>>,
}

impl Reply {
    /// `place` names the reply in errors.
    pub(super) fn parse(place: &str, line: &str, case: &Case) -> Result<Self> {
        let refuse = |cause: &str| Error::input(place, format!("{cause}: {}", quoted(line)));
        if !line.trim_start().starts_with('{') {
            return Err(refuse("is not a JSON object; print anything else to standard error"));
        }
        let keys: Keys = json::parse(place, line).map_err(|error| match error {
            Error::Input { place, cause } => Error::input(place, format!("{cause}: {}", quoted(line))),
            other => other,
        })?;
        let has_points = keys.iterates.is_some() || keys.at.is_some() || keys.last.is_some();
        match keys.decline {
            Some(_) if has_points => Err(refuse("declines the case, but also has points")),
            Some(why) => Ok(Self::Declined(why)),
            None if keys.iterates.is_some() && keys.at.is_some() => Err(refuse("has both `iterates` and `at`")),
            None if has_points => keys.shown(place, case).map(Self::Shown),
            None => Err(refuse("has none of the keys `iterates`, `at`, `last` and `decline`")),
        }
    }
}

impl Keys {
    fn shown(self, place: &str, case: &Case) -> Result<Shown> {
        let refuse = |key: &str, cause: String| Error::input(format!("{place}, {key}"), cause);
        let (rows, dimension) = (case.problem.rows.len(), case.dimension());
        let point = |key: &str, point: JsonIterate| match point.len() {
            length if length == dimension => Ok(point.into_iter().map(|w| w.unwrap_or(f64::NAN)).collect()),
            length => Err(refuse(key, format!("has {length} coordinates, but the case has {dimension}"))),
        };

        let (mut at, lists_every_step) = (BTreeMap::new(), self.iterates.is_some());
        for (t, w) in self.iterates.into_iter().flatten().enumerate() {
            at.insert(t + 1, point(&format!("iterates[{t}]"), w)?);
        }
        for (name, w) in self.at.into_iter().flatten() {
            let key = format!("at[{name:?}]");
            let step = name.parse().ok().filter(|&step: &usize| step > 0 && step.to_string() == name);
            at.insert(step.ok_or_else(|| refuse(&key, "a step is a whole number from 1".into()))?, point(&key, w)?);
        }

        if self.samples.as_ref().is_some_and(Vec::is_empty) {
            return Err(refuse("samples", "there are none; decline a case on which no step is taken".into()));
        }
        for (t, batch) in self.samples.iter().flatten().enumerate() {
            if batch.is_empty() || batch.iter().any(|&i| i >= rows) {
                let cause = format!("must list rows from 0 to {}, but is {batch:?}", rows - 1);
                return Err(refuse(&format!("samples[{t}]"), cause));
            }
        }
        Ok(Shown {
            at,
            lists_every_step,
            last: self.last.map(|w| point("last", w)).transpose()?,
            samples: self.samples,
        })
    }
}

/// The start of a `line`, with control characters escaped.
pub(super) fn quoted(line: &str) -> String {
    let line = line.trim();
    let start: String = line.chars().take(QUOTED).flat_map(printable).collect();
    format!("`{start}{}`", if line.chars().nth(QUOTED).is_some() { "…" } else { "" })
}

fn printable(c: char) -> Vec<char> {
    if c.is_control() { c.escape_default().collect() } else { vec![c] }
}
