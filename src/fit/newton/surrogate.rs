//! The differentiable loss that Newton's method works on.
//!
//! A smooth loss stands for itself. The hinge is replaced by its augmented Lagrangian,
//! max over a ∈ [0, 1] of a(c − m) − (a − ā)²/(2σ). Moving each ā to its maximiser whenever the
//! surrogate is nearly minimised is the method of multipliers, which converges to the hinge's optimum.

use crate::Real;
use crate::fit::objective::Objective;
use crate::problem::{Loss, StandardLoss, passes};
use crate::vector::{self, clip};

/// The slopes carry σ times the rounding of the margins, so σ stops growing here.
const SHARPEST: f64 = 1e6;

pub(super) struct Surrogate<'a, T> {
    objective: Objective<'a, T>,
    /// For the hinge, −yᵢāᵢ.
    anchors: Vec<f64>,
    /// σ times the hinge's margin.
    sharpness: f64,
}

impl<'a, T: Real> Surrogate<'a, T> {
    pub(super) fn new(objective: Objective<'a, T>, slopes: Option<Vec<f64>>) -> Self {
        let rows = if matches!(objective.loss, StandardLoss::Hinge(_)) { objective.data.rows() } else { 0 };
        Self { objective, anchors: slopes.unwrap_or_else(|| vec![0.0; rows]), sharpness: 1.0 }
    }

    /// The maximiser a for the hinge, before it is clipped to [0, 1].
    #[inline]
    fn share(&self, p: f64, y: f64, anchor: f64, margin: f64) -> f64 {
        -y * anchor + self.sharpness * (1.0 - y * p / margin)
    }

    /// Replaces each row's score by the slope there.
    pub(super) fn turn_to_slopes(&self, scores: &mut [f64]) {
        let targets = self.objective.data.targets();
        match self.objective.loss {
            StandardLoss::Hinge(margin) => {
                let slope = |p: f64, y: f64, anchor: f64| -y * clip(self.share(p, y, anchor, margin), 0.0, 1.0);
                vector::update_beside(
                    scores,
                    targets,
                    &self.anchors,
                    |p, y, anchor| slope(p, y.as_f64(), anchor),
                    |_| (),
                );
            }
            loss => scores.iter_mut().zip(targets).for_each(|(p, y)| *p = loss.derivative(*p, y.as_f64())),
        }
    }

    /// The second derivatives at `scores`, which have these `slopes`. Where one jumps, it is the larger side.
    pub(super) fn curvatures(&self, scores: &[f64], slopes: &[f64]) -> Vec<f64> {
        let (rows, y) = (0..scores.len(), |i| self.objective.target(i));
        let inside = |x: f64| f64::from((0.0..=1.0).contains(&x));
        match self.objective.loss {
            StandardLoss::Squared => vec![1.0; scores.len()],
            StandardLoss::Logistic => slopes.iter().map(|u| u.abs() * (1.0 - u.abs())).collect(),
            StandardLoss::SmoothedHinge => rows.map(|i| inside(y(i) * scores[i])).collect(),
            StandardLoss::Hinge(margin) => rows
                .map(|i| inside(self.share(scores[i], y(i), self.anchors[i], margin)) * self.sharpness / margin)
                .collect(),
        }
    }

    /// Moves the anchors to `slopes` if the last step's `decrease` was small beside that move.
    /// If so, returns the factor by which the curvature has grown.
    pub(super) fn tighten(&mut self, slopes: &[f64], decrease: f64) -> Option<f64> {
        let StandardLoss::Hinge(margin) = self.objective.loss else { return None };
        let moved = passes::mean(slopes.len(), |i| (slopes[i] - self.anchors[i]).powi(2)) * margin / self.sharpness;
        (moved > 0.0 && decrease <= 0.15 * moved).then(|| {
            self.anchors.copy_from_slice(slopes);
            let before = self.sharpness;
            self.sharpness = (1.7 * before).min(SHARPEST);
            self.sharpness / before
        })
    }
}
