//! Random instances for SAGE's claims.

use super::Modulus;
use crate::check::instance::{Custom, Draft, Genome, Instance, Needs, Sampling, Special, round_down, round_up};

use crate::solver::method::Method;

/// A smooth problem with its regulariser and start, and the L and μ to run it with.
struct Smooth<'a> {
    draft: Draft<'a>,
    l: f64,
    mu: f64,
}

impl<'a> Smooth<'a> {
    /// With no `source`, μ is 0.
    fn new(genome: &'a mut Genome, custom: Custom<'a>, online: bool, source: Option<Modulus>) -> Option<Self> {
        let mut draft = Draft::new(genome, custom, Needs::Smooth)?;
        let (in_f, in_psi) = match source {
            None => (draft.genome.chance("ridge", 0.25), false),
            Some(Modulus::OfF) => (true, false),
            Some(Modulus::OfPsi) => (false, true),
            Some(Modulus::OfPhi) => draft.genome.pick("ridge", &[(false, true), (true, false), (true, true)]),
        };
        if in_f {
            draft.terms.l2 = draft.ridge("l2", -10.0, 4.0);
        }
        if in_psi {
            // The proofs' fault fades as μ/L → 0, so the claims aimed at it stay away from there.
            let lowest = if source == Some(Modulus::OfPsi) { -3.0 } else { -10.0 };
            draft.terms.psi = Some(Special::Ridge(draft.ridge("psi ridge", lowest, 10.0)));
            draft.maybe_l1();
        } else {
            add_norm(&mut draft);
        }
        draft.scatter_start(6.0);

        let single = online && draft.data.rows() > 1;
        let (smallest, largest) =
            if single { (0.0, draft.sizes.largest_squared_norm) } else { (draft.spectrum.lower, draft.spectrum.upper) };
        let l = round_up((draft.loss().smoothness()? * largest + draft.terms.l2) * draft.looseness("loose L"));
        let of_f = draft.loss().modulus() * smallest + draft.terms.l2;
        let modulus = match source {
            None => 0.0,
            Some(Modulus::OfPsi) => draft.terms.psi_ridge(),
            Some(_) => of_f + draft.terms.psi_ridge(),
        };
        Some(Self { mu: round_down(modulus / draft.looseness("loose mu")), l, draft })
    }

    /// A source for μ half of the time.
    fn either(genome: &'a mut Genome, custom: Custom<'a>, online: bool, source: Modulus) -> Option<Self> {
        let strong = source != Modulus::OfF || genome.chance("strong", 0.5);
        Self::new(genome, custom, online, strong.then_some(source))
    }

    /// Algorithm 1, on the sampling that `plan` draws.
    fn stochastic(mut self, plan: impl FnOnce(&mut Draft<'_>) -> (Sampling, usize)) -> Instance {
        let (sampling, steps) = plan(&mut self.draft);
        // One row can curve more than f does. Unless Lₜ soon covers that, an unbounded gradient
        // makes the run blow up for a while, and measured constants lose their meaning.
        let sampled = sampling != Sampling::Full && self.draft.loss().lipschitz().is_none();
        let l =
            if sampled { self.l.max(round_up(self.draft.row_curvature() / 2.0 + self.draft.terms.l2)) } else { self.l };
        let solver = match self.mu {
            0.0 => Method::Sage { l, b: round_up(l * self.draft.genome.scale("b", -16.0, 2.0)) },
            mu => Method::SageStrong { l, mu },
        };
        self.draft.finish(solver, (sampling, steps))
    }

    fn online(mut self, a: Option<f64>, most_steps: usize) -> Instance {
        let a = a.unwrap_or_else(|| (1 + self.draft.genome.index("a", 0, 63)) as f64 / 64.0);
        let plan = self.draft.arbitrary(most_steps);
        self.draft.finish(Method::SageOnline { l: self.l, mu: self.mu, a }, plan)
    }
}

/// No regulariser, or ℓ₁, ℓ₂, ℓ∞ or the group lasso.
fn add_norm(draft: &mut Draft<'_>) {
    match draft.genome.index("regulariser", 0, 6) {
        0 => {}
        1 | 2 => draft.terms.l1 = draft.norm_weight(),
        3 => draft.terms.psi = Some(Special::L2Norm(draft.norm_weight())),
        4 => draft.terms.psi = Some(Special::MaxNorm(draft.norm_weight())),
        _ => {
            let (d, size) = (draft.dimension(), 1 + draft.genome.index("group size", 0, 3));
            let sizes = (0..d).step_by(size).map(|first| size.min(d - first)).collect();
            draft.terms.psi = Some(Special::GroupLasso { weight: draft.norm_weight(), sizes });
        }
    }
}

pub(super) fn any_run(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let source = genome.pick("source", &[Modulus::OfF, Modulus::OfF, Modulus::OfPhi, Modulus::OfPsi]);
    if genome.chance("online", 0.5) { online(genome, custom, source) } else { stochastic(genome, custom, source) }
}

pub(super) fn stochastic(genome: &mut Genome, custom: Custom<'_>, source: Modulus) -> Option<Instance> {
    Some(Smooth::either(genome, custom, false, source)?.stochastic(|draft| draft.arbitrary(48)))
}

pub(super) fn one_step_ahead(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    Some(Smooth::either(genome, custom, false, Modulus::OfF)?.stochastic(|draft| draft.forkable(12)))
}

/// The rates start at N = 1, which is the second step.
fn two_steps_or_more(draft: &mut Draft<'_>) -> (Sampling, usize) {
    let (sampling, steps) = draft.unbiased(96);
    (sampling, steps.max(2))
}

pub(super) fn convex_rate(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    Some(Smooth::new(genome, custom, false, None)?.stochastic(two_steps_or_more))
}

pub(super) fn strong_rate(genome: &mut Genome, custom: Custom<'_>, source: Modulus) -> Option<Instance> {
    Some(Smooth::new(genome, custom, false, Some(source))?.stochastic(two_steps_or_more))
}

pub(super) fn online(genome: &mut Genome, custom: Custom<'_>, source: Modulus) -> Option<Instance> {
    Some(Smooth::either(genome, custom, true, source)?.online(None, 48))
}

pub(super) fn online_convex(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    Some(Smooth::new(genome, custom, true, None)?.online(None, 256))
}

pub(super) fn online_strong(genome: &mut Genome, custom: Custom<'_>, source: Modulus) -> Option<Instance> {
    Some(Smooth::new(genome, custom, true, Some(source))?.online(None, 256))
}

pub(super) fn online_half(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    Some(Smooth::new(genome, custom, true, Some(Modulus::OfPhi))?.online(Some(0.5), 256))
}
