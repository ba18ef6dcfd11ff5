//! Random cases whose parameters meet the assumptions of their solver's theorem.

use rand::RngExt;

use super::{Case, Comparison, Problem, Solved};
use crate::problem::{Loss, StandardLoss};
use crate::random::{self, Stream};
use crate::solver::method::{AsgaParameters, Method, Stages, StrongBeta};
use crate::{Error, Result, vector};

/// The solvers that a case can name.
pub(crate) const SOLVERS: [&str; 16] = [
    "sage",
    "sage-strong",
    "sage-online",
    "asga",
    "rda",
    "rda-strong",
    "adagrad",
    "adagrad-prox",
    "sadagrad",
    "sadagrad-prox",
    "rsadagrad",
    "rsadagrad-prox",
    "sdca",
    "svrg",
    "saga",
    "sag",
];

/// The length of a run that has no stages.
const STEPS: usize = 24;
const MOST_STAGED_STEPS: usize = 1500;
/// Samples left over after the last stage, which a port must not use.
const SPARE_SAMPLES: usize = 3;
/// AdaGrad's γ ≥ ‖g‖∞ and SADAGRAD's G ≥ ‖g‖. A draw that breaks either is discarded.
const GAMMA: f64 = 4.0;
const LIPSCHITZ: f64 = 6.0;
const MOST_DRAWS: u64 = 1000;

/// A multiple of 0.001 from `low` to `high`, so that the file is easy to read.
fn short(rng: &mut Stream, low: f64, high: f64) -> f64 {
    (rng.random_range(low..high) * 1e3).round() / 1e3
}

fn one_of<V: Copy>(rng: &mut Stream, choices: &[V]) -> V {
    choices[rng.random_range(0..choices.len())]
}

fn draw_problem(solver: &str, rng: &mut Stream) -> (Problem, StandardLoss) {
    use StandardLoss::{Logistic, SmoothedHinge, Squared};
    let loss = match solver {
        "asga" => one_of(rng, &[Squared, Logistic]),
        _ if solver.starts_with("rda") || solver.contains("adagrad") => one_of(rng, &StandardLoss::ALL),
        _ => one_of(rng, &[Squared, Logistic, SmoothedHinge]),
    };
    let (n, d) = (rng.random_range(5..=8), rng.random_range(3..=6));
    let mut entry = || if rng.random_bool(0.25) { 0.0 } else { f64::from(rng.random_range(-100..=100)) / 100.0 };
    let rows = (0..n).map(|_| (0..d).map(|_| entry()).collect()).collect();
    let mut target = |i: usize| match loss {
        Squared => short(rng, -2.0, 2.0),
        _ if i < 2 => [1.0, -1.0][i],
        _ => one_of(rng, &[1.0, -1.0]),
    };
    let targets = (0..n).map(|i| target(i).into()).collect();
    let needs_l2 = solver.ends_with("strong") || solver.contains("sadagrad") || matches!(solver, "sdca" | "sag");
    let l1 = if matches!(solver, "asga" | "sdca" | "sag") { 0.0 } else { short(rng, 0.01, 0.05) };
    let l2 = if needs_l2 || solver != "asga" && rng.random_bool(0.5) { short(rng, 0.2, 0.6) } else { 0.0 };
    (Problem { rows, targets, loss: loss.to_string(), margin: None, l1, l2 }, loss)
}

fn draw_method(solver: &str, problem: &Problem, loss: StandardLoss, rng: &mut Stream) -> Result<Method> {
    let (up, down) = (|x: f64| (x * 1e3).ceil() / 1e3, |x: f64| (x * 1e4).floor() / 1e4);
    let (n, l2) = (problem.rows.len() as f64, problem.l2);
    let squared_radius = problem.rows.iter().map(|row| vector::squared_norm(row)).fold(0.0, f64::max);
    // L bounds the curvature of every row's loss with the ℓ₂² term.
    let l = up(loss.smoothness().unwrap_or(1.0) * squared_radius + l2);
    let (calls, proximal) = (solver.starts_with("rs").then(|| rng.random_range(2..=3)), solver.ends_with("prox"));
    let stages = Stages {
        theta: short(rng, 0.8, 1.5),
        // The last call has λ = l2, a true growth constant.
        lambda: l2 * calls.map_or(1.0, |calls: usize| f64::from(1 << (calls - 1))),
        // φ(0) ≤ 2, as |y| ≤ 2.
        eps0: 2.0,
        eps: short(rng, 0.26, 0.45),
        gamma: GAMMA,
        lipschitz: proximal.then_some(LIPSCHITZ),
        calls,
        tau: calls.map(|_| one_of(rng, &[1.0, 0.9])),
    };
    Ok(match solver {
        "sage" => Method::Sage { l, b: short(rng, 0.05, 0.5) },
        "sage-strong" => Method::SageStrong { l, mu: l2 },
        "sage-online" => Method::SageOnline { l, mu: l2, a: short(rng, 0.2, 0.8) },
        "asga" => Method::Asga(AsgaParameters { m: up(squared_radius * short(rng, 1.0, 2.0)), p: None, c: None }),
        "rda" => Method::Rda { gamma: short(rng, 1.0, 4.0), rho: short(rng, 0.005, 0.02) },
        "rda-strong" => {
            Method::RdaStrong { beta: one_of(rng, &[StrongBeta::Zero, StrongBeta::Constant, StrongBeta::Log]) }
        }
        "adagrad" => Method::Adagrad { eta: short(rng, 0.3, 1.5), gamma: GAMMA },
        "adagrad-prox" => Method::AdagradProx { eta: short(rng, 0.3, 1.5), gamma: GAMMA },
        "sadagrad" => Method::Sadagrad(stages),
        "sadagrad-prox" => Method::SadagradProx(stages),
        "rsadagrad" => Method::Rsadagrad(stages),
        "rsadagrad-prox" => Method::RsadagradProx(stages),
        "sdca" => Method::Sdca { eta: down(1.0 / (l + l2 * n)) },
        "svrg" => Method::Svrg { eta: down(1.0 / (5.0 * l)), inner: rng.random_range(4..=8) },
        "saga" => Method::Saga { eta: down(1.0 / (3.0 * l)) },
        "sag" => Method::Sag { eta: down(1.0 / (16.0 * l)) },
        _ => {
            return Err(Error::parameter(
                "the solver",
                format!("{solver:?}"),
                format!("one of {}", SOLVERS.join(", ")),
            ));
        }
    })
}

impl Solved {
    /// The case for `solver` and `seed`: the first draw that makes a fair test of a port.
    pub(crate) fn random(solver: &str, seed: u64) -> Result<Self> {
        for draw in 0..MOST_DRAWS {
            let rng = &mut random::stream(seed, draw);
            let (problem, loss) = draw_problem(solver, rng);
            let method = draw_method(solver, &problem, loss, rng)?;
            let is_staged = method.stages()?.is_some();
            // The methods with a table are stated for one row a step.
            let batch = if matches!(solver, "sdca" | "saga" | "sag") { 1 } else { rng.random_range(1..=3) };
            let sample = |_| (0..batch).map(|_| rng.random_range(0..problem.rows.len())).collect();
            let samples = (0..if is_staged { MOST_STAGED_STEPS } else { STEPS }).map(sample).collect();
            let mut case = Case { name: "the random case".into(), problem, solver: method, samples };
            let iterates = case.run::<f64>()?;
            let stages_end = !is_staged || iterates.len() + SPARE_SAMPLES <= MOST_STAGED_STEPS;
            case.samples.truncate(iterates.len() + SPARE_SAMPLES);
            let solved = Self { case, iterates };
            if stages_end
                && (!solver.contains("adagrad") || solved.gradients_are_bounded(loss)?)
                && solved.is_telling()?
            {
                return Ok(solved);
            }
        }
        Err(Error::Unsupported(format!("no fair case for {solver} in {MOST_DRAWS} draws; try another seed")))
    }

    /// Whether γ and G bound every row's gradient, with the regulariser's, at every point of the run.
    fn gradients_are_bounded(&self, loss: StandardLoss) -> Result<bool> {
        let Problem { rows, l1, l2, .. } = &self.case.problem;
        let (data, start) = (self.case.problem.data::<f64>(loss)?, vec![0.0; self.case.dimension()]);
        let is_bounded = |w: &[f64], x: &[f64], y: f64| {
            let slope = loss.derivative(vector::dot(x, w), y);
            let sizes = || x.iter().zip(w).map(|(x, w)| (slope * x).abs() + l1 + l2 * w.abs());
            sizes().all(|g| g <= GAMMA) && sizes().map(|g| g * g).sum::<f64>() <= LIPSCHITZ * LIPSCHITZ
        };
        Ok(self
            .iterates
            .iter()
            .chain([&start])
            .all(|w| rows.iter().zip(data.targets()).all(|(x, &y)| is_bounded(w, x, y))))
    }

    /// Whether the run moves well clear of 0, and rounding to `f32` tips no kink and no end of a stage.
    fn is_telling(&self) -> Result<bool> {
        let moves = self.iterates.iter().flatten().any(|w| w.abs() > 0.05);
        Ok(moves && Comparison::of(&self.iterates, &self.case.run::<f32>()?, 1e-5).mismatch.is_none())
    }
}
