//! Schedules, oracles, losses and regularisers that a user brings.

use approx::assert_abs_diff_eq;
use ratecheck::Error;
use ratecheck::problem::{Loss, Oracle, Regulariser, ResidualOracle};

use super::*;

const CENTRE: [f64; 2] = [2.0, -1.0];

/// The gradient of ½‖w − CENTRE‖².
fn bowl(w: &[f64], out: &mut [f64]) {
    (0..2).for_each(|j| out[j] = w[j] - CENTRE[j]);
}

/// The constraint w ≥ 0.
struct Orthant;

impl Regulariser<f64> for Orthant {
    fn value(&self, _: &[f64]) -> f64 {
        0.0
    }

    fn prox(&self, _: f64, v: &mut [f64]) {
        v.iter_mut().for_each(|v| *v = v.max(0.0));
    }
}

impl rda::Subproblem<f64> for Orthant {
    fn start(&self, w: &mut [f64]) -> Result<()> {
        w.fill(0.0);
        Ok(())
    }

    fn solve(&self, weight: f64, g_then_w: &mut [f64]) {
        g_then_w.iter_mut().for_each(|g| *g = (-*g / weight).max(0.0));
    }
}

/// The same αₜ and Lₜ at every step.
struct Steady(f64, f64);

impl sage::Schedule<f64> for Steady {
    fn advance(&mut self) -> sage::Coefficients<f64> {
        sage::Coefficients::new(self.0, self.1)
    }
}

/// [`bowl`] with no residual, until the first weight passes `limit`.
struct Limited {
    limit: f64,
}

impl Oracle<f64> for Limited {
    fn gradient(&self, w: &[f64], out: &mut [f64]) -> Result<()> {
        bowl(w, out);
        if w[0] > self.limit { Err(Error::Unsupported("past the limit".into())) } else { Ok(()) }
    }
}

impl ResidualOracle<f64> for Limited {
    fn residual(&self, _: &[f64], out: &mut [f64]) -> Result<()> {
        out.fill(0.0);
        Ok(())
    }
}

/// (p − y)², twice the standard squared loss.
struct Doubled;

impl Loss<f64> for Doubled {
    fn value(&self, p: f64, y: f64) -> f64 {
        (p - y).powi(2)
    }

    fn derivative(&self, p: f64, y: f64) -> f64 {
        2.0 * (p - y)
    }

    fn conjugate(&self, u: f64, y: f64) -> f64 {
        u * u / 4.0 + u * y
    }

    fn smoothness(&self) -> Option<f64> {
        Some(2.0)
    }

    fn lipschitz(&self) -> Option<f64> {
        None
    }
}

#[test]
fn an_own_regulariser_schedule_and_oracle_reach_the_constrained_optimum() -> Result<()> {
    let mut sage = Sage::new(Steady(0.5, 2.0), Orthant, &[0.0; 2])?;
    let mut rda = Rda::new(Orthant, |_| 2.0, 2)?;
    let mut fista = Fista::new(0.5, Orthant, &[0.0; 2])?;
    for _ in 0..200 {
        sage.step(&bowl)?;
        rda.step(&bowl)?;
        fista.step(&bowl)?;
    }
    for w in [sage.output(), rda.last(), fista.output()] {
        assert_abs_diff_eq!(w, &[2.0, 0.0][..], epsilon = 1e-12);
    }
    Ok(())
}

#[test]
fn an_own_loss_drives_the_finite_sum_methods() -> Result<()> {
    // The risk is ‖w − CENTRE‖²/2, so the ridge halves the optimum.
    let data = Dataset::from_rows(&[[1.0, 0.0], [0.0, 1.0]], &CENTRE)?;
    let risk = Risk::new(&data, &Doubled)?;
    let (mut saga, mut sdca) = (Saga::new(risk, 0.1, Orthant, &[0.0; 2])?, Sdca::new(risk, 0.1, 1.0)?);
    for t in 0..1000 {
        saga.step(&[t % 2])?;
        sdca.step(&[t % 2])?;
    }
    assert_abs_diff_eq!(saga.output(), &[2.0, 0.0][..], epsilon = 1e-12);
    assert_abs_diff_eq!(sdca.output(), &[1.0, -0.5][..], epsilon = 1e-12);
    Ok(())
}

#[test]
fn asga_follows_an_own_schedule_and_passes_on_the_oracles_error() -> Result<()> {
    // With αₖ = 1 and βₖ = λₖ it is gradient descent.
    let (mut asga, oracle) =
        (Asga::new(|_| asga::Coefficients::new(1.0, 0.5, 0.5), &[0.0; 2])?, Limited { limit: 1.2 });
    assert_eq!(asga.step(&oracle)?.ag, [1.0, -0.5]);
    assert_eq!(asga.step(&oracle)?.ag, [1.5, -0.75]);
    assert_eq!(asga.step(&oracle).unwrap_err().to_string(), "past the limit");
    Ok(())
}

#[test]
fn an_inadmissible_schedule_fails_at_the_step_that_meets_it() -> Result<()> {
    let (none, oracle) = (ElasticNet::none(), Limited { limit: f64::INFINITY });
    let sage = |alpha, l_t| Sage::new(Steady(alpha, l_t), none, &[0.0; 2])?.step(&bowl).map(drop);
    let asga = |a, b, l| Asga::new(move |_| asga::Coefficients::new(a, b, l), &[0.0; 2])?.step(&oracle).map(drop);
    let mut falling = Rda::new(Orthant, |t| 1.0 / t as f64, 2)?;
    falling.step(&bowl)?;
    for (result, name) in [
        (sage(1.5, 1.0), "alpha_t"),
        (sage(0.5, 0.0), "L_t"),
        (asga(0.5, 1.0, 1.0), "alpha_1"),
        (asga(1.0, -1.0, 1.0), "beta_k"),
        (asga(1.0, 1.0, f64::NAN), "lambda_k"),
        (falling.step(&bowl).map(drop), "beta_t"),
    ] {
        assert!(result.unwrap_err().to_string().starts_with(&format!("{name} must be")), "{name}");
    }
    Ok(())
}

#[test]
fn overflow_is_reported_with_its_step() -> Result<()> {
    // Each step multiplies the error by 10¹⁰⁰, so the fourth overflows. The long vectors take the SIMD path.
    let mut sage = Sage::new(Steady(1.0, 1e-100), ElasticNet::none(), &[0.0; 70])?;
    let mut asga = Asga::new(|_| asga::Coefficients::new(1.0, 1e100, 1e100), &[0.0; 70])?;
    let oracle = Limited { limit: f64::INFINITY };
    let failures =
        [(0..9).try_for_each(|_| sage.step(&oracle).map(drop)), (0..9).try_for_each(|_| asga.step(&oracle).map(drop))];
    for failure in failures {
        assert!(matches!(failure, Err(Error::Diverged { step: 4, .. })), "{failure:?}");
    }
    Ok(())
}
