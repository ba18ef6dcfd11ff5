//! One interface over every solver, for drivers that choose theirs at run time.

use super::adagrad::Adagrad;
use super::asga::Asga;
use super::finite_sum::{ProximalGradient, Sag, Saga, Sdca, StepSize, Svrg};
use super::method::Method;
use super::rda::{Beta, Euclidean, Proportional, Rda};
use super::sadagrad::Sadagrad;
use super::sage::{ConvexSchedule, OnlineSchedule, Sage, StrongSchedule};
use super::state::zeros;
use crate::problem::{ElasticNet, Risk};
use crate::{Error, Real, Result};

/// A solver bound to its problem. The readers take `&mut self` so that a lazy one can catch up.
pub(crate) trait Stepper<T: Real> {
    /// One step on `rows`. Returns false, and does nothing, once the solver has run out of stages.
    fn step(&mut self, rows: &[usize]) -> Result<bool>;

    /// One step on each `batch_size` ≥ 1 of `rows` in turn, and how many were taken before the
    /// stages ran out. A tuned solver fetches the coming rows early, so pass thousands at once.
    fn steps(&mut self, rows: &[usize], batch_size: usize) -> Result<usize> {
        let mut taken = 0;
        for batch in rows.chunks(batch_size) {
            if !self.step(batch)? {
                break;
            }
            taken += 1;
        }
        Ok(taken)
    }

    /// Promises that [`Stepper::average`] will not be read, so that a tuned RDA need not keep it.
    fn skip_average(&mut self) {}

    /// The point after the last step, as a case lists it.
    fn iterate(&mut self) -> &[T];

    /// The averaged iterate, or the plain one for a method that has no other.
    fn average(&mut self) -> &[T] {
        self.iterate()
    }
}

type StepFn<'a, T, S> = fn(&mut S, &Risk<'a, T>, &[usize]) -> Result<()>;

/// A reference solver with the functions that adapt it.
struct Bound<'a, T: Real, S> {
    solver: S,
    risk: Risk<'a, T>,
    step: StepFn<'a, T, S>,
    iterate: fn(&S) -> &[T],
    average: fn(&S) -> &[T],
}

impl<T: Real, S> Stepper<T> for Bound<'_, T, S> {
    fn step(&mut self, rows: &[usize]) -> Result<bool> {
        (self.step)(&mut self.solver, &self.risk, rows).map(|()| true)
    }

    fn iterate(&mut self) -> &[T] {
        (self.iterate)(&self.solver)
    }

    fn average(&mut self) -> &[T] {
        (self.average)(&self.solver)
    }
}

/// Binds a solver that has no averaged iterate.
fn bind<'a, T: Real, S: 'a>(
    solver: S,
    risk: Risk<'a, T>,
    step: StepFn<'a, T, S>,
    output: fn(&S) -> &[T],
) -> Box<dyn Stepper<T> + 'a> {
    Box::new(Bound { solver, risk, step, iterate: output, average: output })
}

fn bind_sage<'a, T: Real>(solver: Sage<T>, risk: Risk<'a, T>) -> Box<dyn Stepper<T> + 'a> {
    bind(solver, risk, |solver, risk, rows| solver.step(&risk.batch(rows)?).map(drop), Sage::output)
}

fn bind_rda<'a, T: Real>(solver: Rda<T>, risk: Risk<'a, T>) -> Box<dyn Stepper<T> + 'a> {
    let step: StepFn<T, Rda<T>> = |solver, risk, rows| solver.step(&risk.batch(rows)?).map(drop);
    Box::new(Bound { solver, risk, step, iterate: Rda::last, average: Rda::average })
}

fn bind_adagrad<'a, T: Real>(solver: Adagrad<T>, risk: Risk<'a, T>) -> Box<dyn Stepper<T> + 'a> {
    let step: StepFn<T, Adagrad<T>> = |solver, risk, rows| solver.step(&risk.batch(rows)?).map(drop);
    Box::new(Bound { solver, risk, step, iterate: Adagrad::last, average: Adagrad::average })
}

struct Staged<'a, T: Real> {
    solver: Sadagrad<T>,
    risk: Risk<'a, T>,
}

impl<T: Real> Stepper<T> for Staged<'_, T> {
    fn step(&mut self, rows: &[usize]) -> Result<bool> {
        Ok(self.solver.step(&self.risk.batch(rows)?)?.is_some())
    }

    fn iterate(&mut self) -> &[T] {
        self.solver.last()
    }

    fn average(&mut self) -> &[T] {
        self.solver.average()
    }
}

/// The reference SGD, or FOBOS if `penalty` is not 0, from w = 0.
pub(crate) fn reference_gradient<'a, T: Real>(
    step_size: StepSize<T>,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Box<dyn Stepper<T> + 'a>> {
    Ok(bind(
        ProximalGradient::new(step_size, penalty, &zeros(risk.dimension()))?,
        risk,
        |solver, risk, rows| solver.step(&risk.batch(rows)?).map(drop),
        ProximalGradient::output,
    ))
}

impl Method {
    /// The reference solver for `risk` + `penalty` from w = 0, with the penalty split between f and
    /// the prox map as the case format says.
    pub(crate) fn reference<'a, T: Real>(
        &self,
        risk: Risk<'a, T>,
        penalty: ElasticNet<T>,
    ) -> Result<Box<dyn Stepper<T> + 'a>> {
        let (d, of) = (risk.dimension(), T::of);
        let start = &zeros(d);
        let (ridge, lasso) = (ElasticNet { l1: T::zero(), ..penalty }, ElasticNet { l2: T::zero(), ..penalty });
        let (sage, rda) = (|solver| bind_sage(solver, risk.including(ridge)), |solver| bind_rda(solver, risk));
        self.stages()?;
        Ok(match *self {
            Self::Sage { l, b } => sage(Sage::new(ConvexSchedule::new(of(l), of(b))?, lasso, start)?),
            Self::SageStrong { l, mu } => sage(Sage::new(StrongSchedule::new(of(l), of(mu))?, lasso, start)?),
            Self::SageOnline { l, mu, a } => {
                sage(Sage::online(OnlineSchedule::new(of(l), of(mu), of(a))?, lasso, start)?)
            }
            Self::Asga(_) if penalty.l1 > T::zero() || penalty.l2 > T::zero() => {
                return Err(Error::Unsupported("asga takes no regulariser: set l1 and l2 to 0, or use sage".into()));
            }
            Self::Asga(parameters) => bind(
                Asga::new(parameters.schedule()?, start)?,
                risk,
                |solver, risk, rows| solver.step(&risk.batch(rows)?).map(drop),
                Asga::output,
            ),
            Self::Rda { gamma, rho } => rda(Rda::new(Euclidean::new(penalty, of(rho))?, Beta::sqrt(of(gamma))?, d)?),
            Self::RdaStrong { beta } => rda(Rda::new(Proportional::new(penalty)?, beta.schedule(penalty.l2)?, d)?),
            Self::Adagrad { eta, gamma } => {
                bind_adagrad(Adagrad::new(of(eta), of(gamma), penalty.domain, start)?, risk.including(penalty))
            }
            Self::AdagradProx { eta, gamma } => {
                bind_adagrad(Adagrad::proximal(of(eta), of(gamma), penalty, start)?, risk)
            }
            Self::Sadagrad(stages)
            | Self::Rsadagrad(stages)
            | Self::SadagradProx(stages)
            | Self::RsadagradProx(stages) => {
                let (schedule, gamma) = (stages.schedule()?, of(stages.gamma));
                Box::new(match stages.lipschitz {
                    None => Staged {
                        solver: Sadagrad::new(schedule, gamma, penalty.domain, start)?,
                        risk: risk.including(penalty),
                    },
                    Some(g) => Staged { solver: Sadagrad::proximal(schedule, gamma, of(g), penalty, start)?, risk },
                })
            }
            Self::Sdca { .. } if penalty.l1 > T::zero() || penalty.intercept => {
                return Err(Error::Unsupported(
                    "sdca takes only an l2 term on every weight: use prox-sdca or saga".into(),
                ));
            }
            Self::Sdca { eta } => bind(
                Sdca::new(risk, of(eta), penalty.l2)?,
                risk,
                |solver, _, rows| solver.step(rows).map(drop),
                Sdca::output,
            ),
            Self::Svrg { eta, inner } => bind(
                Svrg::new(risk, of(eta), inner, penalty, start)?,
                risk,
                |solver, _, rows| solver.step(rows).map(drop),
                Svrg::output,
            ),
            Self::Saga { eta } => bind(
                Saga::new(risk, of(eta), penalty, start)?,
                risk,
                |solver, _, rows| solver.step(rows).map(drop),
                Saga::output,
            ),
            Self::Sag { eta } => bind(
                Sag::new(risk, of(eta), penalty, start)?,
                risk,
                |solver, _, rows| solver.step(rows).map(drop),
                Sag::output,
            ),
        })
    }
}
