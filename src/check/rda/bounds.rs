//! RDA's regret bound, its closed forms, and its rate in expectation.

use super::steps::enhanced_l1;
use super::walk::{auxiliary, beta, walk};
use super::{RdaSetup, RdaVariant};
use crate::Real;
use crate::check::engine::{
    Checkpoints, Draws, Interval, Ledger, Origin, Outcome, Recorder, Scene, Tally, assume, check_rate, hindsight_point,
};
use crate::solver::method::{Method, StrongBeta};
use crate::vector::{self, add_compensated};

/// What Δₜ depends on, for one comparator w.
#[derive(Clone, Copy)]
struct Horizon<T> {
    t: T,
    /// D² = h(w).
    squared_d: T,
    squared_l: T,
    /// Δₜ of (10).
    delta: T,
}

/// Theorem 1: Rₜ(w) ≤ Δₜ.
pub(super) fn thm1<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = RdaSetup::of(scene)?;
    regret(scene, tally, &setup, &setup, None)
}

/// Theorem 1 for the iterates of (9) as printed. They are those of the true step with ρ/γ for ρ.
pub(super) fn thm1_with_printed_threshold<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let (setup, _, gamma) = enhanced_l1(scene)?;
    regret(scene, tally, &setup, &RdaSetup { rho: setup.rho / gamma, ..setup.clone() }, None)
}

/// Section 3's closed form for the `sequence` (`None` for γ√t) bounds both Δₜ and the regret.
pub(super) fn closed_form<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, sequence: Option<StrongBeta>) -> Outcome {
    let setup = RdaSetup::of(scene)?;
    let given = if let Method::RdaStrong { beta } = scene.run.solver { Some(beta) } else { None };
    assume(given == sequence, "another sequence β")?;
    let (sigma, one) = (setup.sigma, T::one());
    let closed = |Horizon { t, squared_d, squared_l, .. }: Horizon<T>| match setup.variant {
        // At γ = L/D this is 2LD√t, which is (12).
        RdaVariant::Sqrt(gamma) => (gamma * squared_d + squared_l / gamma) * t.sqrt(),
        RdaVariant::Constant => sigma * squared_d + squared_l / (sigma + sigma) * (one + t.ln()),
        RdaVariant::Log => (sigma * squared_d + squared_l / (sigma + sigma)) * (one + t.ln()),
        RdaVariant::Zero => squared_l / (sigma + sigma) * (T::of(6.0) + t.ln()),
    };
    regret(scene, tally, &setup, &setup, Some(&closed))
}

/// Holds the regret of a run of `played` against the bound for `setup`, or its `closed` form.
fn regret<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    setup: &RdaSetup<T>,
    played: &RdaSetup<T>,
    closed: Option<&dyn Fn(Horizon<T>) -> T>,
) -> Outcome {
    let mut rehearsal = Ledger::new(scene);
    walk(scene, played, &mut Draws::trial(scene, 0)?, &mut |on| rehearsal.pay(scene, on.rows, on.w))?;
    let best = hindsight_point(scene, &rehearsal)?;

    let (checkpoints, mut ledger, mut steps) = (Checkpoints::of(scene), Ledger::new(scene), StepSum::new(setup));
    let known_l = known_squared_l(scene, setup, false);
    let (mut squared_l, mut first_term, mut largest) = (known_l.unwrap_or(T::zero()), T::zero(), T::zero());
    walk(scene, played, &mut Draws::trial(scene, 0)?, &mut |on| {
        ledger.pay(scene, on.rows, on.w)?;
        if known_l.is_none() {
            squared_l = squared_l.max(squared_dual_norm(setup, on.g));
        }
        if on.t == 1 {
            first_term = (beta(setup, 0) - beta(setup, 1)) * auxiliary(setup, on.now.next);
        }
        if !checkpoints.contains(on.t) {
            return Ok(());
        }
        largest = largest.max(scene.objective(on.w)?);
        // wₜ₊₁ maximises the linearised regret less βₜh, so it is where the bound is tightest.
        for w in [best.as_slice(), on.now.next] {
            let (squared_d, (regret, size)) = (auxiliary(setup, w), ledger.regret(scene, w));
            let delta = first_term + beta(setup, on.t) * squared_d + squared_l * steps.up_to(on.t);
            let horizon = Horizon { t: T::count(on.t), squared_d, squared_l, delta };
            let size = size + shift_size(setup, on.t);
            match closed.map(|closed| closed(horizon)) {
                None => tally.at_most(on.t, "regret ≤ Δ", regret, horizon.delta, size),
                Some(closed) => {
                    tally.at_most(on.t, "Δ ≤ its closed form", horizon.delta, closed, shift_size(setup, 1));
                    tally.at_most(on.t, "regret ≤ the closed form", regret, closed, size);
                }
            }
        }
        Ok(())
    })?;
    tally.constant("L²", squared_l, if known_l.is_some() { Origin::Derived } else { Origin::Measured });
    if known_l.is_some() { Ok(()) } else { scene.refuse_runaway(largest) }
}

/// Theorem 2: E φ(w̄ₜ) − φ\* ≤ Δₜ/t, with D² = h(w\*).
pub(super) fn thm2<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = RdaSetup::of(scene)?;
    let (squared_d, known_l) = (auxiliary(&setup, &scene.optimum()?.point), known_squared_l(scene, &setup, true));
    let run = |draws: &mut Draws<'_, T>, recorder: &mut Recorder<'_, T>| {
        walk(scene, &setup, draws, &mut |on| {
            let second_h = if on.t == 1 { auxiliary(&setup, on.now.next) } else { T::zero() };
            let squared_l = match known_l {
                Some(known) => known,
                // The mean over the next sample is exact, so a rare large gradient is not missed.
                None if recorder.is_due(on.t) && setup.psi.as_kl().is_none() => {
                    scene.variance(on.w) + vector::squared_norm(&scene.full_gradient(on.w)?)
                }
                None => squared_dual_norm(&setup, on.g),
            };
            recorder.observe(on.t, on.now.average, [squared_l, second_h])
        })
    };
    check_rate(scene, tally, known_l.is_none(), run, |t, [squared_l, second_h], tally| {
        tally.constant("D²", squared_d, Origin::Derived);
        tally.constant("L²", squared_l.point, if known_l.is_some() { Origin::Derived } else { Origin::Measured });
        let delta = second_h * (beta(&setup, 0) - beta(&setup, 1))
            + Interval::exact(beta(&setup, t) * squared_d)
            + squared_l * StepSum::new(&setup).up_to(t);
        Some(delta * (T::one() / T::count(t)))
    })
}

/// ½ Σ 1/(στ + β_τ) over τ < t: the weight of L² in (10).
struct StepSum<'a, T> {
    setup: &'a RdaSetup<T>,
    terms: usize,
    total: T,
    lost: T,
}

impl<'a, T: Real> StepSum<'a, T> {
    fn new(setup: &'a RdaSetup<T>) -> Self {
        Self { setup, terms: 0, total: T::zero(), lost: T::zero() }
    }

    fn up_to(&mut self, t: usize) -> T {
        for tau in self.terms..t {
            add_compensated(
                &mut self.total,
                &mut self.lost,
                T::of(0.5) / (self.setup.sigma * T::count(tau) + beta(self.setup, tau)),
            );
        }
        self.terms = self.terms.max(t);
        self.total
    }
}

/// Shifting h to minimum 0 cancels digits, and so does KL near its prior, where its terms are of size σ.
fn shift_size<T: Real>(setup: &RdaSetup<T>, t: usize) -> T {
    let reach = vector::squared_norm(&setup.start) + (T::one() + setup.rho) * vector::norm_l1(&setup.start);
    (beta(setup, t) + setup.sigma * T::count(t)) * reach + setup.psi.at(&setup.start)
}

/// ‖g‖² in the dual of h's norm: ℓ∞ for KL, and else ℓ₂.
fn squared_dual_norm<T: Real>(setup: &RdaSetup<T>, g: &[T]) -> T {
    if setup.psi.as_kl().is_some() { vector::norm_max(g).powi(2) } else { vector::squared_norm(g) }
}

/// A bound on ‖g‖², or on its mean, if the loss has a bounded derivative.
fn known_squared_l<T: Real>(scene: &Scene<'_, T>, setup: &RdaSetup<T>, in_the_mean: bool) -> Option<T> {
    let rows = match setup.psi.as_kl() {
        Some(_) => scene.sizes.largest_entry.powi(2),
        None if in_the_mean => scene.sizes.mean_squared_norm,
        None => scene.sizes.largest_squared_norm,
    };
    scene.lipschitz().map(|slope| T::of(slope * slope * rows))
}

/// Shows the averaged iterates of one run to `recorder`.
pub(in crate::check) fn outputs<T: Real>(
    scene: &Scene<'_, T>,
    draws: &mut Draws<'_, T>,
    recorder: &mut Recorder<'_, T>,
) -> Outcome {
    walk(scene, &RdaSetup::of(scene)?, draws, &mut |on| recorder.observe(on.t, on.now.average, [T::zero(); 2]))
}
