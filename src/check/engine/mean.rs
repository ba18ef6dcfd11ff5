//! Expectations over the samples: exact where the paths are few, from trials otherwise.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Draws, Halt, Interval, Outcome, Scene, Tally, all_batches, assume};
use crate::check::instance::Sampling;
use crate::check::{Evidence, Verdict};
use crate::{Real, parallel, vector};

/// The most sample paths that are enumerated.
const MOST_PATHS: usize = 4096;

/// The numbers of trials at which the verdict is looked at. The first decisive look ends the check.
const LOOKS: [usize; 3] = [32, 128, 512];

/// Takes the expectation of the `slots` numbers that `run` writes, and hands them to `judge`.
pub(in crate::check) fn expectation<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    slots: usize,
    run: &(dyn Fn(&mut Draws<'_, T>, &mut [T]) -> Outcome + Sync),
    judge: &dyn Fn(&[Interval<T>], &mut Tally) -> Outcome,
) -> Outcome {
    let observe = |mut draws: Draws<'_, T>| {
        let mut values = vec![T::nan(); slots];
        run(&mut draws, &mut values).map(|()| values)
    };
    let batch = match scene.run.sampling {
        Sampling::Independent { batch, .. } if scene.rows() > 1 => batch,
        Sampling::Independent { .. } | Sampling::Full => {
            tally.evidence(Evidence::ExactMean);
            return judge(&exact_means(&[observe(Draws::trial(scene, 0)?)?]), tally);
        }
        _ => return Err(Halt::NotApplicable("needs independent draws".into())),
    };

    // Enumeration assumes a uniform sampler, so one under test must face the trials.
    let paths = all_batches(scene.rows(), batch.saturating_mul(scene.run.steps), MOST_PATHS);
    if let Some(paths) = paths.filter(|_| scene.subjects.sampler.is_none()) {
        let follow = |path: Vec<usize>| {
            observe(Draws::scripted(scene, &path.chunks(batch).map(<[_]>::to_vec).collect::<Vec<_>>()))
        };
        tally.evidence(Evidence::ExactMean);
        return judge(&exact_means(&paths.map(follow).collect::<Outcome<Vec<_>>>()?), tally);
    }

    tally.evidence(Evidence::StudentT);
    // Bonferroni's correction, over the slots, the looks and the two tails.
    let tail = scene.false_alarm / (2 * slots * LOOKS.len()) as f64;
    let (untouched, mut trials) = (tally.clone(), Vec::new());
    for count in LOOKS {
        let trial = |index: usize| observe(Draws::trial(scene, index as u64)?);
        let fresh: Vec<_> = if scene.is_large() {
            parallel::map(trials.len()..count, trial)
        } else {
            (trials.len()..count).map(trial).collect()
        };
        trials.extend(fresh.into_iter().collect::<Outcome<Vec<_>>>()?);
        tally.clone_from(&untouched);
        judge(&confidence_limits(&trials, tail), tally)?;
        if tally.verdict() != Verdict::Inconclusive || (scene.is_large() && count > LOOKS[0]) {
            break;
        }
    }
    Ok(())
}

/// Runs the `check` of a claim in expectation where every step sees all rows, so one path is all.
pub(in crate::check) fn with_exact_gradients<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    check: impl FnOnce(&mut Tally) -> Outcome,
) -> Outcome {
    assume(scene.run.sampling == Sampling::Full, "exact gradients")?;
    let outcome = check(tally);
    tally.evidence(Evidence::Pathwise);
    outcome
}

/// The mean of each slot over `runs`, which must not be empty.
fn means<T: Real>(runs: &[Vec<T>]) -> Vec<T> {
    let mut total = vector::RunningSum::zero(runs[0].len());
    runs.iter().for_each(|run| total.add(run));
    total.total().iter().map(|&total| total / T::count(runs.len())).collect()
}

fn exact_means<T: Real>(paths: &[Vec<T>]) -> Vec<Interval<T>> {
    means(paths).into_iter().map(Interval::exact).collect()
}

/// mean ± t·s/√n for each slot, where Student's t leaves the probability `tail` on either side.
fn confidence_limits<T: Real>(trials: &[Vec<T>], tail: f64) -> Vec<Interval<T>> {
    let (n, quantile) = (trials.len() as f64, student_quantile(trials.len() - 1, tail));
    let limits = |(slot, point): (usize, T)| {
        let squares: f64 = trials.iter().map(|trial| (trial[slot] - point).as_f64().powi(2)).sum();
        let radius = T::of(quantile * (squares / (n - 1.0) / n).sqrt());
        Interval { low: point - radius, point, high: point + radius }
    };
    means(trials).into_iter().enumerate().map(limits).collect()
}

/// The t with P(T > t) = `tail`, by bisection on the survival function, which keeps its relative
/// accuracy in tails far smaller than the spacing of floats near 1.
fn student_quantile(freedom: usize, tail: f64) -> f64 {
    let Ok(student) = StudentsT::new(0.0, 1.0, freedom as f64) else { return f64::INFINITY };
    let (mut low, mut high) = (0.0, 1024.0);
    for _ in 0..24 {
        let middle = f64::midpoint(low, high);
        if student.sf(middle) > tail { low = middle } else { high = middle }
    }
    high
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn quantiles_match_scipy() {
        assert_relative_eq!(student_quantile(10, 0.025), 2.228139, max_relative = 1e-4);
        assert_relative_eq!(student_quantile(31, 1e-13), 12.26047, max_relative = 1e-4);
    }

    #[test]
    fn limits_are_the_mean_plus_and_minus_t_standard_errors() {
        // The sample 1, 2, 6 has mean 3 and variance 7; t with 2 degrees of freedom is 4.30265.
        let limits = confidence_limits(&[vec![1.0], vec![2.0], vec![6.0]], 0.025)[0];
        let radius = 4.30265 * (7.0_f64 / 3.0).sqrt();
        assert_eq!(limits.point, 3.0);
        assert_relative_eq!(limits.low, 3.0 - radius, max_relative = 1e-4);
        assert_relative_eq!(limits.high, 3.0 + radius, max_relative = 1e-4);
    }
}
