//! Tuned twins of the reference solvers, and the choice between the two.

use super::finite_sum::StepSize;
use super::method::Method;
use super::stepper::{Stepper, reference_gradient};
use crate::problem::{ElasticNet, Risk};
use crate::{Real, Result};

/// The fastest solver that follows [`Method::reference`] on the same samples.
pub(crate) fn tuned<'a, T: Real>(
    method: &Method,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Box<dyn Stepper<T> + 'a>> {
    method.reference(risk, penalty)
}

/// The fastest SGD or FOBOS from w = 0. `penalty` enters by its prox map.
pub(crate) fn tuned_gradient<'a, T: Real>(
    step_size: StepSize<T>,
    risk: Risk<'a, T>,
    penalty: ElasticNet<T>,
) -> Result<Box<dyn Stepper<T> + 'a>> {
    reference_gradient(step_size, risk, penalty)
}
