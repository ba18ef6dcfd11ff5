//! Gradient descent and FISTA on f(w) = ½ Σ hⱼwⱼ² from w = 1, where L = 1 and the optimum is 0.

use super::*;

const D: usize = 60;

/// Curvatures from 1 down to `mu`, evenly spaced in their logarithm.
fn curvatures(mu: f64) -> [f64; D] {
    std::array::from_fn(|j| mu.powf(j as f64 / (D - 1) as f64))
}

fn gradient(h: [f64; D]) -> impl Fn(&[f64], &mut [f64]) {
    move |w, out| (0..D).for_each(|j| out[j] = h[j] * w[j])
}

fn error(h: [f64; D], w: &[f64]) -> f64 {
    (0..D).map(|j| 0.5 * h[j] * w[j] * w[j]).sum()
}

#[test]
fn gradient_descent_contracts_each_direction_by_its_curvature() -> Result<()> {
    let (h, mut descent) =
        (curvatures(0.01), ProximalGradient::new(StepSize::constant(1.0)?, ElasticNet::none(), &[1.0; D])?);
    for t in 1..=300 {
        let w = descent.step(&gradient(h))?.w;
        (0..D).for_each(|j| assert!((w[j] - (1.0 - h[j]).powi(t)).abs() < 1e-13, "step {t}, weight {j}"));
    }
    Ok(())
}

#[test]
fn fista_meets_the_accelerated_rate_that_gradient_descent_misses() -> Result<()> {
    let (h, none) = (curvatures(1e-7), ElasticNet::none());
    let mut descent = ProximalGradient::new(StepSize::constant(1.0)?, none, &[1.0; D])?;
    let mut fista = Fista::new(1.0, none, &[1.0; D])?;
    // L‖w₀ − w*‖²/(2t), and 2L‖w₀ − w*‖²/(t + 1)².
    let (plain, accelerated) = (|t: f64| D as f64 / (2.0 * t), |t: f64| 2.0 * D as f64 / (t + 1.0).powi(2));
    for t in (1..=2000).map(f64::from) {
        assert!(error(h, descent.step(&gradient(h))?.w) <= plain(t), "step {t}");
        assert!(error(h, fista.step(&gradient(h))?.w) <= accelerated(t), "step {t}");
    }
    assert!(error(h, descent.output()) > 10.0 * accelerated(2000.0));
    Ok(())
}

#[test]
fn restarts_give_fista_a_linear_rate_in_the_root_of_the_condition_number() -> Result<()> {
    let (h, start) = (curvatures(1e-4), || Fista::new(1.0, ElasticNet::none(), &[1.0; D]));
    let (mut plain, mut restarted) = (start()?, start()?.with_restarts());
    for _ in 0..3000 {
        plain.step(&gradient(h))?;
        restarted.step(&gradient(h))?;
    }
    let linear = error(h, &[1.0; D]) * (1.0 - 1e-2_f64).powi(3000);
    assert!(error(h, restarted.output()) <= linear && linear < error(h, plain.output()));
    Ok(())
}

#[test]
fn step_sizes_fall_as_stated() -> Result<()> {
    for (step_size, fourth) in
        [(StepSize::constant(2.0)?, 2.0), (StepSize::inverse_root(2.0)?, 1.0), (StepSize::inverse(2.0, 0.5)?, 0.5)]
    {
        let mut solver = ProximalGradient::new(step_size, ElasticNet::none(), &[0.0])?;
        let mut step = || solver.step(&|_: &[f64], g: &mut [f64]| g.fill(-1.0)).map(|step| step.w[0]);
        let w = [step()?, step()?, step()?, step()?];
        approx::assert_relative_eq!(w[0], 2.0);
        approx::assert_relative_eq!(w[3] - w[2], fourth, max_relative = 1e-14);
    }
    Ok(())
}
