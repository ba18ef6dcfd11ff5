//! What every theorem assumes of the sampler and of the loss. `theory/verdicts.md` states both.

use super::claim::Entry;
use super::engine::{Draws, Halt, Outcome, Scene, Tally};
use super::instance::{Custom, Draft, Genome, Instance, Needs, Sampling};
use super::{Evidence, Kind};
use crate::Real;
use crate::solver::method::Method;

/// Neither claim runs a solver, but every instance names one.
const IDLE: Method = Method::Rda { gamma: 1.0, rho: 0.0 };

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    vec![
        Entry::new("sampler.uniform", Kind::Mean, many_draws, uniform),
        Entry::new("loss.laws", Kind::Step, predictions, laws),
    ]
}

fn many_draws(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Any)?;
    let sampling = draft.independent();
    Some(draft.finish(IDLE, (sampling, 16_384)))
}

fn predictions(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Any)?;
    draft.start = Some((0..draft.dimension()).map(|j| 8.0 * draft.genome.entry("start entry", j)).collect());
    Some(draft.finish(IDLE, (Sampling::Full, 1)))
}

/// Each row is drawn with probability 1/n, and with the same probability a draw repeats the one
/// before it, or the one that another trial makes at the same time.
fn uniform<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    if !matches!(scene.run.sampling, Sampling::Independent { .. }) {
        return Err(Halt::NotApplicable("needs independent draws".into()));
    }
    let (n, mut draws, mut other) = (scene.rows(), Draws::trial(scene, 0)?, Draws::trial(scene, 1)?);
    let (mut counts, mut repeats, mut shared, mut total, mut last) = (vec![0_usize; n], 0, 0, 0, 0);
    for _ in 0..scene.run.steps {
        for (&i, &theirs) in draws.next(&scene.start).iter().zip(other.next(&scene.start)) {
            *counts.get_mut(i).ok_or_else(|| Halt::Broken(format!("the sampler drew row {i} of 0..{n}")))? += 1;
            (repeats, shared, total, last) =
                (repeats + usize::from(i == last), shared + usize::from(i == theirs), total + 1, i);
        }
    }
    // Under uniform independent draws each count is binomial, so Hoeffding's inequality applies.
    let radius = ((2.0 * (n + 2) as f64 / scene.false_alarm).ln() / (2.0 * total as f64)).sqrt();
    let mut compare = |relation, count: usize| {
        tally.at_most(scene.run.steps, relation, (count as f64 / total as f64 - 1.0 / n as f64).abs(), radius, 1.0);
    };
    counts.into_iter().for_each(|count| compare("|a row's frequency − 1/n| ≤ sampling error", count));
    compare("|the frequency of repeats − 1/n| ≤ sampling error", repeats);
    compare("|agreement between trials − 1/n| ≤ sampling error", shared);
    tally.evidence(Evidence::Hoeffding);
    Ok(())
}

/// The loss is non-negative and convex, and its constants and its conjugate are as it says.
fn laws<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let loss = scene.f.loss;
    for (i, (row, y)) in scene.f.data.iter().enumerate() {
        let points = [-1.0, -0.25, 0.0, 0.0625, 0.125, 0.5, 1.0].map(|share| T::of(share) * row.dot(&scene.start));
        for p in points {
            let (step, value, slope) = (i + 1, loss.value(p, y), loss.derivative(p, y));
            let size = value + (slope.abs() + T::one()) * (p.abs() + T::one());
            tally.at_most(step, "0 ≤ ℓ(p)", T::zero(), value, size);
            tally.equal(step, "ℓ*(ℓ′(p)) = pℓ′(p) − ℓ(p)", &[loss.conjugate(slope, y)], &|_| p * slope - value, size);
            if let Some(bound) = loss.lipschitz() {
                tally.at_most(step, "|ℓ′(p)| ≤ its bound", slope.abs(), bound, T::zero());
            }
            for q in points {
                let curved = |curvature: T| T::of(0.5) * curvature * (q - p) * (q - p);
                let (tangent, at_q) = (slope * (q - p), loss.value(q, y));
                tally.terms_at_most(
                    step,
                    "the lower model at q ≤ ℓ(q)",
                    &[value, tangent, curved(loss.modulus())],
                    &[at_q],
                    size,
                );
                if let Some(smoothness) = loss.smoothness() {
                    tally.terms_at_most(
                        step,
                        "ℓ(q) ≤ the upper model at q",
                        &[at_q],
                        &[value, tangent, curved(smoothness)],
                        size,
                    );
                }
            }
        }
    }
    Ok(())
}
