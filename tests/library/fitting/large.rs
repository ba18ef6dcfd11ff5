//! Fits on data that is large enough for copied columns, plain sums and Hessians that are kept.

use ratecheck::fit::{Fitted, Solver, Stop};
use ratecheck::problem::{Loss, StandardLoss};

use super::{Problem, lower_bound};

const SMOOTH: [StandardLoss; 3] = [StandardLoss::Squared, StandardLoss::Logistic, StandardLoss::SmoothedHinge];

impl Problem {
    /// The gradient of the mean loss in the weights, by its definition.
    fn gradient(&self, weights: &[f64], intercept: f64) -> Vec<f64> {
        let mut gradient = vec![0.0; weights.len()];
        for (row, &y) in self.rows.iter().zip(&self.targets) {
            let slope = self.loss.derivative(intercept + row.iter().zip(weights).map(|(x, w)| x * w).sum::<f64>(), y);
            gradient.iter_mut().zip(row).for_each(|(g, x)| *g += slope * x / self.rows.len() as f64);
        }
        gradient
    }

    /// With l1 at a `share` of the least that leaves every weight at 0 if there is no intercept.
    fn with_l1(self, share: f64) -> Self {
        let largest = self.gradient(&vec![0.0; self.rows[0].len()], 0.0).iter().fold(0.0, |most, g| g.abs().max(most));
        Self { l1: share * largest, ..self }
    }

    #[track_caller]
    fn certified(&self, solver: Solver, tolerance: f64) -> Fitted {
        let fitted = self.fit().solver(solver).tolerance(tolerance).run(&self.data::<f64>()).unwrap();
        assert_eq!(fitted.stop(), Stop::Certified, "{solver} on {}", self.loss);
        approx::assert_relative_eq!(fitted.objective(), self.value(fitted.model()), max_relative = 1e-11);
        fitted
    }
}

#[test]
fn a_sparse_model_meets_the_optimality_condition_of_every_column() {
    for (seed, loss) in (0..6).zip(SMOOTH.into_iter().cycle()) {
        let (sparse, intercept) = (seed < 3, seed % 2 == 0);
        let (n, d, density) = if sparse { (600, 4000, 0.05) } else { (100, 2000, 1.0) };
        let problem = Problem { sparse, intercept, ..Problem::random(seed, n, d, density, 0.5, loss) }.with_l1(0.1);
        let fitted = problem.certified(Solver::Auto, 1e-6);
        let (weights, l1) = (fitted.model().weights(), problem.l1);
        let gradient = problem.gradient(weights, fitted.model().intercept().unwrap_or(0.0));
        for (&w, g) in weights.iter().zip(gradient) {
            let violation = if w == 0.0 { g.abs() - l1 } else { (g + l1 * w.signum()).abs() };
            assert!(violation <= 1e-3 * l1, "{loss}, seed {seed}: {violation} beside {l1}");
        }
        assert!(weights.iter().filter(|&&w| w != 0.0).count() > 32);
    }
}

#[test]
fn a_lasso_on_few_dense_columns_is_solved_in_one_step_whatever_their_number() {
    for (seed, d) in (0..).zip([7, 8, 23, 127, 128, 200]) {
        let problem = Problem::random(seed, 2000, d, 1.0, 0.0, StandardLoss::Squared).with_l1(0.05);
        let fitted = problem.certified(Solver::Newton, 1e-6);
        let weights = fitted.model().weights();
        for (&w, g) in weights.iter().zip(problem.gradient(weights, 0.0)) {
            let violation = if w == 0.0 { g.abs() - problem.l1 } else { (g + problem.l1 * w.signum()).abs() };
            assert!(violation <= 1e-5 * problem.l1, "{d} columns: {violation}");
        }
        assert_eq!(fitted.epochs(), 1, "{d} columns");
    }
}

#[test]
fn an_unfinished_fit_allows_for_the_columns_that_it_has_not_copied() {
    for (seed, loss) in (0..).zip([StandardLoss::Squared, StandardLoss::Logistic, StandardLoss::HINGE]) {
        let problem = Problem { intercept: seed == 1, ..Problem::random(seed, 60, 3000, 1.0, 1.0, loss) }.with_l1(0.05);
        let best = problem.certified(Solver::Newton, 1e-8).objective();
        for epochs in [1, 3, 6] {
            let fit = problem.fit().solver(Solver::Newton).epochs(epochs);
            for fitted in [fit.run(&problem.data::<f64>()).unwrap(), fit.run(&problem.data::<f32>()).unwrap()] {
                approx::assert_relative_eq!(fitted.objective(), problem.value(fitted.model()), max_relative = 1e-11);
                assert!(lower_bound(&fitted) <= best, "{loss} after {epochs} steps");
            }
        }
    }
}

#[test]
fn both_families_agree_on_tall_rows_that_are_sorted_by_class() {
    for loss in [StandardLoss::Logistic, StandardLoss::HINGE, StandardLoss::SmoothedHinge] {
        let mut problem = Problem::random(7, 2500, 60, 0.3, 0.0, loss);
        let mut rows: Vec<_> = problem.rows.into_iter().zip(problem.targets).collect();
        rows.sort_by(|a, b| a.1.total_cmp(&b.1));
        (problem.rows, problem.targets) = rows.into_iter().unzip();
        let problem = Problem { l2: 1e-3, intercept: true, sparse: true, ..problem };
        let [newton, dual] = [Solver::Newton, Solver::ProxSdca].map(|solver| problem.certified(solver, 1e-6));
        assert!(lower_bound(&newton) <= dual.objective() && lower_bound(&dual) <= newton.objective(), "{loss}");
    }
}

#[test]
fn rows_that_are_shuffled_in_blocks_all_get_their_steps() {
    let rows = Problem::random(3, 30_011, 20, 1.0, 0.0, StandardLoss::Squared);
    let fitted = Problem { l2: 0.01, ..rows }.certified(Solver::ProxSdca, 1e-6);
    assert!(fitted.history().last().unwrap().epoch <= 10);
}

#[test]
fn separable_classes_take_few_passes_however_weak_the_regulariser() {
    let mut problem = Problem { l2: 1e-9, ..Problem::random(5, 1500, 100, 1.0, 0.0, StandardLoss::Logistic) };
    problem.rows.iter_mut().zip(&problem.targets).for_each(|(row, y)| row[0] += 6.0 * y);
    let fitted = problem.certified(Solver::Auto, 1e-6);
    assert!(fitted.history().last().unwrap().epoch <= 30, "{:?}", fitted.history());
}

#[test]
fn sparse_models_are_the_same_on_any_number_of_threads_and_when_traced() {
    let problem = Problem::random(1, 400, 1100, 1.0, 0.0, StandardLoss::Logistic).with_l1(0.02);
    let data = problem.data::<f64>();
    let run = |threads, traced| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let fitted = pool.install(|| problem.fit().traced(traced).run(&data)).unwrap();
        (fitted.model().clone(), fitted.duality_gap())
    };
    assert_eq!(run(1, false), run(2, true));
}
