//! Tuned twins of the reference solvers, and the choice between the two.
//!
//! On sparse rows a twin leaves a weight alone until a row needs it, then applies all the steps
//! that it missed at once, so a step costs O(non-zeros). Reading the weights costs O(d) and changes
//! nothing. The catch-up is computed in `f64` whatever the type of the data. On dense rows a twin
//! fuses the reference's passes into one.
//!
//! The reference runs wherever no exact catch-up is known:
//!
//! - Plain AdaGrad and SADAGRAD with a penalty. Its subgradient is part of gₜ, so every weight
//!   feeds its own sum of squares at every step, a recursion that is dense and not linear.
//! - SGD with an ℓ₁ subgradient. A weight chatters about 0, on a path that depends on each ηₜ.
//! - SAGE and ASGA, whose steps mix whole vectors.
//! - A ball, which couples the weights.
//!
//! It also runs where no twin is written: on a box (but for AdaGrad and SADAGRAD with no penalty),
//! for other terms inside the risk than SGD's ℓ₂², and in a type wider than `f64`.

mod adagrad;
mod driver;
mod fetch;
mod intercept;
mod rda;
mod sadagrad;
mod saga;
mod sdca;
mod search;
mod sgd;
mod svrg;
#[cfg(test)]
mod tests;
mod weights;

use self::adagrad::Adagrad;
use self::driver::drive;
use self::rda::{DenseRda, Sequences, SparseRda};
use self::sadagrad::Sadagrad;
use self::saga::{Estimate, Saga};
use self::sdca::Sdca;
use self::sgd::Sgd;
use self::svrg::Svrg;
use super::finite_sum::StepSize;
use super::method::Method;
use super::rda::Beta;
use super::stepper::{Stepper, reference_gradient};
use crate::problem::{Domain, ElasticNet, Risk, Shape};
use crate::{Real, Result};

/// AdaGrad's catch-up of one weight costs about as much as the reference's work on this many.
const ADAGRAD_BREAK_EVEN: usize = 4;

/// The fastest solver that follows [`Method::reference`] on the same samples.
pub(crate) fn tuned<'a, T: Real>(
    method: &Method,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Box<dyn Stepper<T> + 'a>> {
    // The reference alone judges the parameters.
    let reference = method.reference(risk, penalty)?;
    let adaptive = method.stages()?.is_some() || matches!(method, Method::Adagrad { .. } | Method::AdagradProx { .. });
    if adaptive && risk.data.stored() / risk.data.rows() * ADAGRAD_BREAK_EVEN > risk.dimension() {
        return Ok(reference);
    }
    Ok(twin(method, risk, penalty)?.unwrap_or(reference))
}

/// The fastest SGD or FOBOS from w = 0. `penalty` enters by its prox map, and the terms of `risk`
/// by their subgradient.
pub(crate) fn tuned_gradient<'a, T: Real>(
    step_size: StepSize<T>,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Box<dyn Stepper<T> + 'a>> {
    gradient_twin(step_size, risk, penalty).map_or_else(|| reference_gradient(step_size, risk, penalty), Ok)
}

/// The twin of `method`, if it has one for this problem. The parameters must be valid.
fn twin<'a, T: Real>(
    method: &Method,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Option<Box<dyn Stepper<T> + 'a>>> {
    if is_wide::<T>() || !is_zero(risk.terms) {
        return Ok(None);
    }
    let (of, sparse, free) = (T::of, risk.data.is_sparse(), penalty.domain == Domain::unbounded());
    let adagrad = |eta: f64, gamma: f64, proximal: bool| {
        let separable =
            if is_zero(penalty) { !matches!(penalty.domain.0, Shape::Ball { .. }) } else { proximal && free };
        (sparse && separable).then(|| Adagrad::new(risk, eta, gamma, penalty, proximal))
    };
    let rda = |sequences| match sparse {
        true => drive(SparseRda::new(risk, sequences), risk),
        false => drive(DenseRda::new(risk, sequences), risk),
    };
    if let Some(stages) = method.stages()? {
        let (schedule, lipschitz) = (stages.schedule()?, stages.lipschitz.map(of));
        let inner = adagrad(1.0, stages.gamma, lipschitz.is_some());
        return Ok(inner.map(|inner| drive(Sadagrad::new(inner, schedule, lipschitz), risk)));
    }
    Ok(match *method {
        Method::Adagrad { eta, gamma } => adagrad(eta, gamma, false).map(|twin| drive(twin, risk)),
        Method::AdagradProx { eta, gamma } => adagrad(eta, gamma, true).map(|twin| drive(twin, risk)),
        _ if !free => None,
        Method::Rda { gamma, rho } => Some(rda(Sequences::new(Beta::sqrt(of(gamma))?, penalty, rho))),
        Method::RdaStrong { beta } => {
            // h = Ψ/σ is ½‖w‖² + ρ‖w‖₁ with ρ = l1/σ.
            let rho = penalty.l1.as_f64() / penalty.l2.as_f64();
            Some(rda(Sequences::new(beta.schedule(penalty.l2)?, penalty, rho)))
        }
        Method::Sdca { eta } => Some(drive(Sdca::new(risk, eta, penalty.l2), risk)),
        Method::Svrg { eta, inner } => Some(drive(Svrg::new(risk, eta, inner, penalty), risk)),
        Method::Saga { eta } => Some(drive(Saga::new(risk, eta, penalty, Estimate::Unbiased), risk)),
        Method::Sag { eta } => Some(drive(Saga::new(risk, eta, penalty, Estimate::Mean), risk)),
        _ => None,
    })
}

/// The twin of SGD or FOBOS, if there is one for this problem.
fn gradient_twin<'a, T: Real>(
    step_size: StepSize<T>,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Option<Box<dyn Stepper<T> + 'a>> {
    let one_intercept = is_zero(risk.terms) || is_zero(penalty) || risk.terms.intercept == penalty.intercept;
    let covered = risk.terms.l1.is_zero() && one_intercept && penalty.domain == Domain::unbounded() && !is_wide::<T>();
    let intercept = if is_zero(penalty) { risk.terms.intercept } else { penalty.intercept };
    covered.then(|| drive(Sgd::new(risk, step_size, ElasticNet { intercept, ..penalty }), risk))
}

/// The most steps that a table covers before all `columns` catch up and it is emptied. The flush
/// then costs O(1) a step, and the table O(d) memory.
fn window(columns: usize) -> usize {
    columns.max(256)
}

fn is_zero<T: Real>(terms: ElasticNet<T>) -> bool {
    terms.l1.is_zero() && terms.l2.is_zero()
}

/// Whether arithmetic in `f64` would lose digits of `T`.
fn is_wide<T: Real>() -> bool {
    T::rounding().as_f64() < f64::EPSILON
}
