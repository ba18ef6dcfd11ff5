//! Random instances for the finite-sum claims.

use crate::check::instance::{Custom, Draft, Genome, Instance, Needs, round_down};
use crate::solver::method::Method;

/// Any η < 1/(λn).
pub(super) fn sdca_printed(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Smooth)?;
    draft.terms.l2 = draft.ridge("l2", -24.0, 2.0);
    let eta = round_down(draft.genome.scale("eta", -3.0, -0.01) / (draft.terms.l2 * draft.data.rows() as f64));
    let (sampling, steps) = draft.enumerable(64);
    Some(draft.finish(Method::Sdca { eta }, (sampling, steps.min(2))))
}

/// Any η ≤ 1/(L + λn).
pub(super) fn sdca_safe(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Smooth)?;
    draft.terms.l2 = draft.ridge("l2", -12.0, 4.0);
    let longest = 1.0 / (draft.row_curvature() + draft.terms.l2 * draft.data.rows() as f64);
    let (eta, plan) = (round_down(longest * draft.genome.scale("eta", -8.0, 8.0).min(1.0)), draft.forkable(16));
    Some(draft.finish(Method::Sdca { eta }, plan))
}

pub(super) fn svrg(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Smooth)?;
    draft.maybe_l1();
    // Least squares has an optimum with no regulariser, which is the lecture's case.
    if (draft.terms.l1 == 0.0 && draft.loss().modulus() == 0.0) || draft.genome.chance("ridge", 0.4) {
        draft.terms.l2 = draft.ridge("l2", -8.0, 2.0);
    }
    draft.scatter_start(3.0);
    let eta = round_down(draft.genome.scale("eta", -4.0, 0.5) / draft.row_curvature());
    let (inner, plan) = (draft.genome.count("inner", 8), draft.forkable(16));
    Some(draft.finish(Method::Svrg { eta, inner }, plan))
}
