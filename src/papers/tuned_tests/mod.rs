//! Each twin against the reference on the same samples, weight by weight.

mod cost;
mod hard;
mod properties;
mod regressions;

use rand::RngExt;

use super::finite_sums::StepSize;
use super::finite_sums::sag::SagParameters;
use super::finite_sums::saga::SagaParameters;
use super::finite_sums::sdca::SdcaParameters;
use super::finite_sums::svrg::SvrgParameters;
use super::gradient_methods::tuned::{gradient_twin, reference_gradient, tuned_gradient};
use super::method::{AnyMethod, Method, reference, tuned};
use super::rda::{RdaParameters, StrongBeta};
use super::sadagrad::{AdagradParameters, Stages};
use crate::Real;
use crate::data::Dataset;
use crate::engine::Algorithm;
use crate::engine::instance::SolverSpec;
use crate::problem::{Domain, ElasticNet, Risk, Sampler, StandardLoss};
use crate::random::stream;
use crate::tuned::Stepper;
use crate::vector::{self, norm_max};

#[derive(Clone, Copy, Debug)]
enum Solver {
    Named(&'static SolverSpec),
    /// The ℓ₂² term enters by its gradient.
    Sgd(Decay),
    Fobos(Decay),
}

/// The parameters are leaked, so that a solver can be copied.
fn named(parameters: impl Algorithm) -> Solver {
    Solver::Named(Box::leak(Box::new(SolverSpec::of(&parameters))))
}

/// One of the methods that have a twin. The list of all methods would take far longer to compile.
fn parse<T: Real>(solver: &SolverSpec) -> Box<dyn AnyMethod<T>> {
    fn of<M: Method<T>, T: Real>(solver: &SolverSpec) -> Option<Box<dyn AnyMethod<T>>> {
        M::FORMS.contains(&solver.name()).then(|| Box::new(solver.parameters::<M, T>().unwrap()) as _)
    }
    let methods = [
        of::<RdaParameters, T>,
        of::<AdagradParameters, T>,
        of::<SdcaParameters, T>,
        of::<SvrgParameters, T>,
        of::<SagaParameters, T>,
        of::<SagParameters, T>,
    ];
    methods.iter().find_map(|of| of(solver)).unwrap()
}

/// A step size by its first value.
#[derive(Clone, Copy, Debug)]
enum Decay {
    Constant(f64),
    InverseRoot(f64),
    Inverse(f64),
}

/// A problem without its solver.
#[derive(Clone)]
struct Setting<T> {
    data: Dataset<T>,
    loss: StandardLoss,
    penalty: ElasticNet<T>,
}

impl<T: Real> Setting<T> {
    fn new(data: &Dataset<f64>, loss: StandardLoss, l1: f64, l2: f64) -> Self {
        Self { data: data.convert().unwrap(), loss, penalty: ElasticNet::new(T::of(l1), T::of(l2)).unwrap() }
    }

    fn risk(&self) -> Risk<'_, T> {
        Risk::new(&self.data, &self.loss).unwrap()
    }

    /// The twin, which must exist, or the reference.
    fn start(&self, solver: Solver, tuned: bool) -> Box<dyn Stepper<T> + '_> {
        let (risk, penalty) = (self.risk(), self.penalty);
        let (decay, risk, penalty) = match solver {
            Solver::Named(method) if tuned => {
                return parse(method).twin(risk, penalty).unwrap().expect("a twin");
            }
            Solver::Named(method) => return reference(&*parse(method), risk, penalty).unwrap(),
            Solver::Fobos(decay) => (decay, risk, penalty),
            Solver::Sgd(decay) => {
                let ridge = ElasticNet { l1: T::zero(), ..penalty };
                (decay, risk.including(ridge), ElasticNet { l2: T::zero(), ..penalty })
            }
        };
        let step_size = match decay {
            Decay::Constant(eta) => StepSize::constant(T::of(eta)),
            Decay::InverseRoot(eta) => StepSize::inverse_root(T::of(eta)),
            Decay::Inverse(eta) => StepSize::inverse(T::of(eta), T::of(0.1)),
        }
        .unwrap();
        match tuned {
            true => gradient_twin(step_size, risk, penalty).expect("a twin"),
            false => reference_gradient(step_size, risk, penalty).unwrap(),
        }
    }

    fn draw(&self, count: usize, seed: u64) -> Vec<usize> {
        Sampler::independent(self.data.rows(), count, seed).unwrap().draw().to_vec()
    }

    /// Holds the twin to the reference after every step, and a twin that is read only at the end to
    /// the first. Returns the steps taken.
    fn assert_twins(&self, solver: Solver, rows: &[usize], batch_size: usize) -> usize {
        let tolerance = if T::NAME == "f64" { 1e-9 } else { 1e-3 };
        let [mut reference, mut twin, mut unread] = [false, true, true].map(|tuned| self.start(solver, tuned));
        let (mut taken, mut scale) = (0, 0.0_f64);
        for batch in rows.chunks(batch_size) {
            let goes_on = reference.step(batch).unwrap();
            assert_eq!(twin.step(batch).unwrap(), goes_on, "{solver:?} after step {taken}");
            if !goes_on {
                break;
            }
            taken += 1;
            scale = scale.max(norm_max(reference.iterate()).as_f64());
            // A weight that has only just left 0 is the small difference of larger terms.
            let slack = tolerance * scale.max(0.01);
            assert_close(twin.iterate(), reference.iterate(), slack, (solver, "iterate", taken));
            assert_close(twin.average(), reference.average(), slack, (solver, "average", taken));
        }
        assert_eq!(unread.steps(rows, batch_size).unwrap(), taken);
        assert_eq!(unread.iterate(), twin.iterate(), "{solver:?}");
        assert_eq!(unread.average(), twin.average(), "{solver:?}");
        taken
    }
}

fn assert_close<T: Real>(ours: &[T], expected: &[T], slack: f64, place: impl std::fmt::Debug) {
    assert_eq!(ours.len(), expected.len());
    for (j, (&ours, &expected)) in ours.iter().zip(expected).enumerate() {
        assert!((ours - expected).abs().as_f64() <= slack, "{place:?}, column {j}: {ours} is not {expected}");
    }
}

/// Dense rows with ‖x‖ ≤ 1 and ±1 targets. Columns grow rarer to the right, and some rows are empty.
/// With `intercept` one more column is constant.
fn random_rows(rows: usize, columns: usize, intercept: bool, seed: u64) -> Dataset<f64> {
    let mut rng = stream(seed, 0);
    let mut row = || {
        let mut x = vec![0.0; columns];
        for (j, x) in x.iter_mut().enumerate() {
            *x = f64::from(rng.random_bool(1.5 / (j + 2) as f64)) * rng.random_range(-1.0..1.0);
        }
        let length = vector::norm(&x).max(1.0);
        x.iter().map(|x| x / length).chain(intercept.then_some(0.6)).collect::<Vec<_>>()
    };
    let matrix: Vec<_> = (0..rows).map(|_| row()).collect();
    let targets: Vec<_> =
        matrix.iter().map(|x| if x[0] + rng.random_range(-0.4..0.6) > 0.0 { 1.0 } else { -1.0 }).collect();
    Dataset::from_rows(&matrix, &targets).unwrap()
}

/// Stages of some tens to hundreds of steps on [`random_rows`].
fn stages(lipschitz: Option<f64>, calls: Option<usize>) -> Stages {
    Stages { theta: 0.7, lambda: 2.0, eps0: 2.0, eps: 0.2, gamma: 1.0, lipschitz, calls, tau: calls.map(|_| 0.8) }
}

/// The solvers that take a step size `eta` and both penalties.
fn gradient_methods(eta: f64) -> Vec<Solver> {
    let listed = [
        named(SagaParameters { eta }),
        named(SagParameters { eta }),
        named(SvrgParameters { eta, inner: 400 }),
        named(SvrgParameters { eta, inner: 7 }),
    ];
    let decays = [Decay::Constant(eta), Decay::InverseRoot(eta), Decay::Inverse(eta)];
    listed.into_iter().chain(decays.map(Solver::Sgd)).chain(decays.map(Solver::Fobos)).collect()
}

/// The forms of AdaGrad that take both penalties.
fn proximal_adagrads(eta: f64, lipschitz: f64) -> [Solver; 3] {
    [
        named(AdagradParameters::AdagradProx { eta, gamma: 0.5 }),
        named(AdagradParameters::SadagradProx(stages(Some(lipschitz), None))),
        named(AdagradParameters::RsadagradProx(stages(Some(lipschitz), Some(3)))),
    ]
}

/// Every solver with a sparse twin that takes both penalties and an intercept.
fn penalised_solvers(eta: f64) -> Vec<Solver> {
    let rda = [0.0, 0.02].map(|rho| named(RdaParameters::Convex { gamma: 1.0 / eta, rho }));
    gradient_methods(eta).into_iter().chain(rda).chain(proximal_adagrads(eta, 1.0)).collect()
}

fn strong_rdas() -> [Solver; 3] {
    [StrongBeta::Zero, StrongBeta::Constant, StrongBeta::Log].map(|beta| named(RdaParameters::Strong { beta }))
}
