//! The problems that a program is asked about: those that its solver takes, narrowed by its author.

use clap::ValueEnum;

use crate::case::Case;
use crate::papers::method::{self, CaseShape, Listed, Presence};
use crate::problem::StandardLoss;
use crate::{Error, Result};

/// The penalty terms that a case has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Penalties {
    None,
    L1,
    L2,
    ElasticNet,
}

impl Penalties {
    pub(super) fn of(case: &Case) -> Self {
        match (case.problem.l1 > 0.0, case.problem.l2 > 0.0) {
            (false, false) => Self::None,
            (true, false) => Self::L1,
            (false, true) => Self::L2,
            (true, true) => Self::ElasticNet,
        }
    }

    pub(super) fn has_l1(self) -> bool {
        matches!(self, Self::L1 | Self::ElasticNet)
    }

    pub(super) fn has_l2(self) -> bool {
        matches!(self, Self::L2 | Self::ElasticNet)
    }

    fn suits(self, shape: CaseShape) -> bool {
        let excluded = if self.has_l2() { Presence::Never } else { Presence::Always };
        (shape.has_l1 || !self.has_l1()) && shape.l2 != excluded
    }
}

impl std::fmt::Display for Penalties {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

pub(crate) struct Offer {
    pub(crate) form: &'static str,
    pub(super) method: Listed<f64>,
    pub(super) has_stages: bool,
    pub(super) losses: Vec<StandardLoss>,
    pub(super) penalties: Vec<Penalties>,
    pub(super) largest_batch: usize,
}

impl Offer {
    /// Everything that the cases of the `solver` can have.
    pub(crate) fn whole(solver: &str) -> Result<Self> {
        let (form, method) = method::find(solver)?;
        let shape = (method.case_shape)(form);
        Ok(Self {
            form,
            method,
            has_stages: shape.has_stages,
            losses: shape.losses.to_vec(),
            penalties: Penalties::value_variants().iter().copied().filter(|terms| terms.suits(shape)).collect(),
            largest_batch: if shape.has_batches { 4 } else { 1 },
        })
    }

    /// An empty list narrows nothing.
    pub(crate) fn narrowed(self, losses: &[StandardLoss], penalties: &[Penalties], single_rows: bool) -> Result<Self> {
        Ok(Self {
            losses: common(self.form, "--loss", self.losses, losses)?,
            penalties: common(self.form, "--penalty", self.penalties, penalties)?,
            largest_batch: if single_rows { 1 } else { self.largest_batch },
            ..self
        })
    }
}

/// Those of `ours` that the program offers too. It may offer more, so that one list serves several solvers.
fn common<V: Copy + PartialEq + ToString>(form: &str, flag: &str, ours: Vec<V>, theirs: &[V]) -> Result<Vec<V>> {
    let both: Vec<V> = ours.iter().copied().filter(|value| theirs.is_empty() || theirs.contains(value)).collect();
    let names = |values: &[V]| values.iter().map(V::to_string).collect::<Vec<_>>().join(", ");
    if both.is_empty() {
        return Err(Error::parameter(format!("{flag} for {form}"), names(theirs), format!("among {}", names(&ours))));
    }
    Ok(both)
}
