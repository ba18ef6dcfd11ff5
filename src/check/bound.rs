//! A user's own bound on the expected error.

use super::claim::Checker;
use super::engine::{Draws, Halt, Interval, Outcome, Recorder, Scene, check_rate};
use super::{asga, rda, sage};
use crate::Real;
use crate::solver::method::Method;
use crate::vector::squared_distance;

/// What a bound may depend on. All of it is known before the run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoundInputs {
    /// The steps taken, from 1.
    pub step: usize,
    /// ‖w₀ − w\*‖².
    pub squared_distance: f64,
    /// φ(w₀) − φ\*.
    pub initial_error: f64,
    /// E‖x‖².
    pub mean_squared_norm: f64,
    /// The variance of one step's gradient at w\*. It is 0 for exact gradients.
    pub variance_at_optimum: f64,
    /// A bound on |ℓ′|, if the loss has one.
    pub lipschitz: Option<f64>,
    parameters: serde_json::Value,
}

impl BoundInputs {
    /// The solver's parameter by its name in the case format, such as `"L"` or `"gamma"`.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters.get(name)?.as_f64()
    }
}

/// The checker of E φ(output) − φ\* ≤ `bound`. Where that is `None` it claims nothing.
pub(super) fn checker<T: Real>(bound: impl Fn(&BoundInputs) -> Option<f64> + Send + Sync + 'static) -> Checker<T> {
    Box::new(move |scene, tally| {
        let optimum = scene.optimum()?;
        let inputs = BoundInputs {
            step: 0,
            squared_distance: squared_distance(&scene.start, &optimum.point).as_f64(),
            initial_error: (scene.objective(&scene.start)? - optimum.value + optimum.gap).as_f64(),
            mean_squared_norm: scene.sizes.mean_squared_norm,
            variance_at_optimum: scene.variance(&optimum.point).as_f64(),
            lipschitz: scene.lipschitz(),
            parameters: serde_json::to_value(scene.run.solver).unwrap_or_default(),
        };
        let at = |step| bound(&BoundInputs { step, ..inputs.clone() });
        if (1..=scene.run.steps).all(|step| at(step).is_none()) {
            return Err(Halt::Declined);
        }
        check_rate(
            scene,
            tally,
            false,
            |draws, recorder| outputs(scene, draws, recorder),
            |step, _, _| at(step).map(|bound| Interval::exact(T::of(bound))),
        )
    })
}

fn outputs<T: Real>(scene: &Scene<'_, T>, draws: &mut Draws<'_, T>, recorder: &mut Recorder<'_, T>) -> Outcome {
    match scene.run.solver {
        Method::Sage { .. } | Method::SageStrong { .. } | Method::SageOnline { .. } => {
            sage::outputs(scene, draws, recorder)
        }
        Method::Asga(_) => asga::outputs(scene, draws, recorder),
        Method::Rda { .. } | Method::RdaStrong { .. } => rda::outputs(scene, draws, recorder),
        _ => Err(Halt::NotApplicable("needs SAGE, ASGA or RDA".into())),
    }
}
