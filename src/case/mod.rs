//! Cases: a small problem, a solver and a sample order, which fix a run in any language.

mod compare;
mod iterates;
pub(crate) mod json;
mod random;

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) use self::compare::{Comparison, Mismatch};
pub(crate) use self::iterates::{Iterates, JsonIterate, read_iterates};
pub(crate) use self::json::FORMAT;
pub(crate) use self::random::SPARE_SAMPLES;
use crate::data::{self, Dataset, Reader, Text};
use crate::engine::instance::SolverSpec;
use crate::papers::method;
use crate::problem::{ElasticNet, Risk, StandardLoss};
use crate::{Error, Real, Result};

/// A case without its iterates. Other keys beside these are ignored.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Case {
    /// The file, for messages.
    #[serde(skip)]
    name: String,
    pub(crate) problem: Problem,
    pub(crate) solver: SolverSpec,
    pub(crate) samples: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Problem {
    pub(crate) rows: Vec<Vec<f64>>,
    /// Numbers, or for a classifier any two labels.
    pub(crate) targets: Vec<Value>,
    pub(crate) loss: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) margin: Option<f64>,
    #[serde(default)]
    pub(crate) l1: f64,
    #[serde(default)]
    pub(crate) l2: f64,
}

impl Problem {
    pub(crate) fn loss(&self) -> Result<StandardLoss> {
        match (self.loss.parse()?, self.margin) {
            (loss, None) => Ok(loss),
            (StandardLoss::Hinge(_), Some(margin)) => Ok(StandardLoss::Hinge(margin)),
            (loss, Some(_)) => Err(Error::input("margin", format!("belongs to the hinge, not to the {loss} loss"))),
        }
    }

    pub(crate) fn is_classification(&self) -> bool {
        self.loss().is_ok_and(|loss| loss != StandardLoss::Squared)
    }

    /// The targets, with labels as −1 and +1.
    pub(crate) fn numeric_targets(&self) -> Result<Vec<f64>> {
        Ok(self.data::<f64>(self.loss()?)?.targets().to_vec())
    }

    /// maxᵢ |yᵢ|, which is 1 for labels.
    pub(crate) fn largest_target(&self) -> f64 {
        let sizes = self.targets.iter().filter_map(Value::as_f64).map(f64::abs);
        if self.is_classification() { 1.0 } else { sizes.fold(0.0, f64::max) }
    }

    /// Changes each target, unless they are labels.
    pub(crate) fn map_real_targets(&mut self, mut map: impl FnMut(f64) -> f64) {
        if !self.is_classification() {
            self.targets.iter_mut().for_each(|y| *y = y.as_f64().map(&mut map).into());
        }
    }

    pub(crate) fn data<T: Real>(&self, loss: StandardLoss) -> Result<Dataset<T>> {
        if self.rows.iter().all(Vec::is_empty) {
            return Err(Error::input("rows", "there are no values"));
        }
        let refuse = |i: usize| Error::input(format!("targets[{i}]"), format!("{} is not a number", self.targets[i]));
        let numbered = self.targets.iter().enumerate();
        let targets: Vec<f64> = if loss == StandardLoss::Squared || self.targets.is_empty() {
            numbered.map(|(i, target)| target.as_f64().ok_or_else(|| refuse(i))).collect::<Result<_>>()?
        } else {
            let label = |(i, target): (usize, &Value)| match target {
                Value::String(word) => Ok(word.clone()),
                Value::Number(_) | Value::Bool(_) => Ok(target.to_string()),
                _ => Err(refuse(i)),
            };
            let labels: Vec<String> = numbered.map(label).collect::<Result<_>>()?;
            data::signs(&labels).map_err(|cause| Error::input("targets", cause))?
        };
        Dataset::from_rows(&self.rows, &targets)?.convert()
    }
}

impl Case {
    pub(crate) fn new(problem: Problem, solver: SolverSpec, samples: Vec<Vec<usize>>) -> Self {
        Self { name: "the random case".into(), problem, solver, samples }
    }

    fn to_json(&self) -> Value {
        serde_json::json!({ "format": FORMAT, "problem": self.problem, "solver": self.solver, "samples": self.samples })
    }

    /// The case as one line of JSON.
    pub(crate) fn to_line(&self) -> String {
        self.to_json().to_string()
    }

    /// Reads the file at `path`, or standard input for `-`. Its values are checked when it is run.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let (name, text) = Text::open(path, &Reader::new(), None)?.into_string()?;
        json::parse_versioned(&name, &text).map(|case| Self { name, ..case })
    }

    /// The number of coordinates of an iterate.
    pub(crate) fn dimension(&self) -> usize {
        self.problem.rows.first().map_or(0, Vec::len)
    }

    /// The point after each step of the reference solver, computed in `T`.
    pub(crate) fn run<T: Real>(&self) -> Result<Iterates> {
        let within = |key: &str, error: Error| Error::input(format_args!("{}, {key}", self.name), error);
        let in_problem = |error| within("problem", error);
        let loss = self.problem.loss().map_err(in_problem)?;
        let data = self.problem.data::<T>(loss).map_err(in_problem)?;
        let risk = Risk::new(&data, &loss).map_err(in_problem)?;
        let penalty = ElasticNet::new(T::of(self.problem.l1), T::of(self.problem.l2)).map_err(in_problem)?;
        for (t, rows) in self.samples.iter().enumerate() {
            risk.check_rows(rows).map_err(|error| within(&format!("samples[{t}]"), error))?;
        }
        if self.samples.is_empty() {
            return Err(Error::input(format_args!("{}, samples", self.name), "there are none, so no step is taken"));
        }
        let solver = method::parse(&self.solver).and_then(|method| method::reference(&*method, risk, penalty));
        let mut solver = solver.map_err(|error| match error {
            Error::Input { cause, .. } => Error::input(format_args!("{}, solver", self.name), cause),
            _ => within("solver", error),
        })?;

        let mut iterates = Vec::new();
        for rows in &self.samples {
            if !solver.step(rows)? {
                break;
            }
            iterates.push(solver.iterate().iter().map(|w| w.as_f64()).collect());
        }
        Ok(iterates)
    }
}

/// A case with its iterates. It displays as a case file, one key a line.
pub(crate) struct Solved {
    pub(crate) case: Case,
    pub(crate) iterates: Iterates,
}

impl Solved {
    fn to_json(&self) -> Value {
        let mut entries = self.case.to_json();
        entries["iterates"] = serde_json::json!(self.iterates);
        entries
    }
}

impl Serialize for Solved {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}

impl fmt::Display for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.to_json();
        let lines: Vec<String> =
            entries.as_object().into_iter().flatten().map(|(key, value)| format!(" \"{key}\": {value}")).collect();
        write!(f, "{{\n{}\n}}", lines.join(",\n"))
    }
}
