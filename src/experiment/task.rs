//! The function that an experiment minimises, and its certified optimum.

use super::Report;
use super::report::rounded;
use crate::Result;
use crate::data::Dataset;
use crate::fit::Fit;
use crate::problem::{ElasticNet, Regulariser, Risk, StandardLoss};

/// The most epochs spent on an optimum.
const MOST_EPOCHS: usize = 2000;

/// φ(w) = f(w) + l1‖w‖₁ + (l2/2)‖w‖².
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) risk: Risk<'a, f64>,
    pub(super) penalty: ElasticNet<f64>,
    loss: StandardLoss,
}

pub(super) struct Optimum {
    pub(super) weights: Vec<f64>,
    /// At most φ\*.
    lower: f64,
    /// A remark, if the tolerance was not reached.
    shortfall: Option<String>,
}

impl<'a> Task<'a> {
    pub(super) fn new(data: &'a Dataset<f64>, loss: &'static StandardLoss, l1: f64, l2: f64) -> Result<Self> {
        Ok(Self { risk: Risk::new(data, loss)?, penalty: ElasticNet::new(l1, l2)?, loss: *loss })
    }

    pub(super) fn value(&self, w: &[f64]) -> Result<f64> {
        Ok(self.risk.value(w)? + self.penalty.value(w))
    }

    /// φ(w) − φ\* from above, and at least the rounding of φ.
    pub(super) fn error(&self, w: &[f64], optimum: &Optimum) -> Result<f64> {
        let value = self.value(w)?;
        Ok(if value.is_finite() { (value - optimum.lower).max(4.0 * f64::EPSILON * value) } else { value })
    }

    /// The batch optimum, to a duality gap of `tolerance` times the objective.
    pub(super) fn solve(&self, tolerance: f64) -> Result<Optimum> {
        let (l1, l2) = (self.penalty.l1(), self.penalty.l2());
        let fitted = Fit::new(self.loss).l1(l1).l2(l2).tolerance(tolerance).epochs(MOST_EPOCHS).run(self.risk.data)?;
        let shortfall = (!fitted.stop().is_converged()).then(|| match fitted.duality_gap() {
            Some(gap) => {
                format!("At l1 = {}, l2 = {} the optimum is known only to {}.", rounded(l1), rounded(l2), rounded(gap))
            }
            None => "With no regulariser the optimum has no certificate: it is where Newton's method ends.".into(),
        });
        let lower = fitted.objective() - fitted.duality_gap().unwrap_or(0.0);
        Ok(Optimum { weights: fitted.model().weights().to_vec(), lower, shortfall })
    }
}

impl Optimum {
    /// Tells `report` if the optimum is less certain than was asked, or is the starting point.
    pub(super) fn noted(mut self, report: &mut Report) -> Self {
        report.notes.extend(self.shortfall.take());
        if self.weights.iter().all(|&w| w == 0.0) {
            report.notes.push("An optimum below is w = 0, where every method starts, so its race shows little.".into());
        }
        self
    }
}
