//! Instances as plain data: generated from a genome, stored as a witness, built into a scene.

mod draft;
mod genome;
mod run;
mod terms;
mod witness;

use serde::{Deserialize, Serialize};

pub(super) use draft::{Custom, Draft, Needs};
pub(super) use genome::{Genome, Locus, round_down, round_up};
pub(super) use run::Goal;
pub(crate) use run::{Run, Sampling};
pub(crate) use terms::Terms;
pub(super) use terms::{Region, Special};
pub use witness::Witness;
pub(super) use witness::stored;

use crate::data::Dataset;
use crate::problem::StandardLoss;
use crate::{Error, Result};

/// The `loss` of an instance that was made for a user's own loss.
const CUSTOM_LOSS: &str = "custom";

/// Everything that one check of one claim depends on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Instance {
    pub(super) problem: Problem,
    #[serde(default)]
    pub(super) penalty: Terms,
    pub(super) run: Run,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Problem {
    pub(super) rows: Vec<Vec<f64>>,
    pub(super) targets: Vec<f64>,
    /// Whether the solver sees the rows in sparse storage.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) sparse: bool,
    pub(super) loss: String,
    /// The hinge's, 1 if absent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) margin: Option<f64>,
}

impl Problem {
    pub(super) fn dataset(&self) -> Result<Dataset<f64>> {
        let data = Dataset::from_rows(&self.rows, &self.targets)?;
        crate::error::at_least_one("the number of columns", data.columns())?;
        Ok(if self.sparse { data.to_sparse() } else { data })
    }

    /// `None` for a user's own loss.
    pub(super) fn standard_loss(&self) -> Result<Option<StandardLoss>> {
        if self.loss == CUSTOM_LOSS {
            return Ok(None);
        }
        match (self.loss.parse()?, self.margin) {
            (StandardLoss::Hinge(_), Some(margin)) => Ok(Some(StandardLoss::Hinge(margin))),
            (_, Some(_)) => Err(Error::input("problem", "only the hinge has a margin")),
            (loss, None) => Ok(Some(loss)),
        }
    }
}

fn is_default<V: Default + PartialEq>(value: &V) -> bool {
    *value == V::default()
}
