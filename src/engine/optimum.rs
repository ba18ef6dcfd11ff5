//! The optimum as a bracket: a point's value above, a dual value below.

use super::instance::Terms;
use super::penalty::{Form, Penalty};
use crate::data::Row;
use crate::problem::constants::{Spectrum, weighted_second_moment};
use crate::problem::duality::{ScaledConjugate, dual_value};
use crate::problem::{ElasticNet, KlDivergence, Oracle, Regulariser, Risk, Shape};
use crate::{Real, Result, vector};

/// The most columns for which Newton's method is tried.
const NEWTON_COLUMNS: usize = 200;

/// Steps of a first-order method between two duality gaps.
const ROUND: usize = 20;

/// φ\* lies in \[value − gap, value\], and `value` = φ(`point`).
#[derive(Clone, Debug)]
pub(crate) struct Optimum<T> {
    pub(crate) point: Vec<T>,
    pub(crate) value: T,
    pub(crate) gap: T,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) relative_gap: f64,
    pub(super) rounds: usize,
}

impl Effort {
    pub(super) const ROUGH: Self = Self { relative_gap: 1e-3, rounds: 16 };
    pub(super) const SHARP: Self = Self { relative_gap: 1e-11, rounds: 256 };
}

/// A quick, wide bracket of the minimum of `risk` with all of `terms`.
pub(crate) fn rough_optimum(risk: Risk<'_, f64>, terms: &Terms) -> Result<Optimum<f64>> {
    let (ridge, psi) = terms.whole(risk.dimension())?;
    Ok(Bracket::solve(risk, ridge, &psi, Effort::ROUGH)?.optimum())
}

/// Narrows the bracket of min f(w) + (ridge/2)‖w‖² + ψ(w).
pub(super) struct Bracket<'a> {
    f: Risk<'a, f64>,
    ridge: f64,
    psi: &'a Penalty<f64>,
    effort: Effort,
    point: Vec<f64>,
    upper: f64,
    lower: f64,
    /// Passes over the data so far.
    pub(super) passes: usize,
}

impl<'a> Bracket<'a> {
    pub(super) fn solve(f: Risk<'a, f64>, ridge: f64, psi: &'a Penalty<f64>, effort: Effort) -> Result<Self> {
        // Losses and penalties are non-negative, so 0 is a lower bound to start from.
        let point = psi.anchor(f.dimension());
        let mut bracket =
            Self { f, ridge, psi, effort, upper: f64::INFINITY, lower: 0.0, point: point.clone(), passes: 0 };
        bracket.offer(&point)?;
        let curvature = Spectrum::of(f.data).upper.max(f64::MIN_POSITIVE);
        match (&psi.0, f.loss.smoothness()) {
            (Form::Kl(kl), smoothness) => {
                bracket.mirror_descent(kl, smoothness.unwrap_or(1.0) * curvature * f.dimension() as f64)?
            }
            (form, Some(smoothness)) => {
                if let Form::Net(net) = form
                    && net.l1 == 0.0
                    && net.domain.0 == Shape::Unbounded
                    && (1..=NEWTON_COLUMNS).contains(&f.dimension())
                {
                    bracket.newton(ElasticNet { l2: net.l2 + ridge, ..*net })?;
                }
                bracket.accelerate(smoothness * curvature, 0.0, effort.rounds)?;
            }
            // A kink is smoothed less and less, each run starting from the best point so far.
            (_, None) => {
                for smoothing in [1e-1, 1e-2, 1e-3, 1e-4, 1e-5] {
                    bracket.accelerate(curvature / smoothing, smoothing, effort.rounds / 16)?;
                }
            }
        }
        Ok(bracket)
    }

    pub(super) fn optimum(self) -> Optimum<f64> {
        // A dual value above the primal one beyond rounding means a wrong conjugate: trust only 0.
        let gap = if self.lower > self.upper * (1.0 + 1e-9) + 1e-12 {
            self.upper
        } else {
            (self.upper - self.lower).max(0.0)
        };
        Optimum { point: self.point, value: self.upper, gap }
    }

    fn is_narrow(&self) -> bool {
        self.upper - self.lower <= self.effort.relative_gap * self.upper
    }

    fn objective(&self, w: &[f64]) -> Result<f64> {
        Ok(self.f.value(w)? + 0.5 * self.ridge * vector::squared_norm(w) + self.psi.value(w))
    }

    fn offer(&mut self, w: &[f64]) -> Result<()> {
        let value = self.objective(w)?;
        // Among values equal to rounding the later point is the more accurate.
        if value <= self.upper * (1.0 + 4.0 * f64::EPSILON) {
            self.point.copy_from_slice(w);
            self.upper = value;
        }
        Ok(())
    }

    fn certify(&mut self, w: &[f64], smoothing: f64) -> Result<()> {
        let slopes: Vec<f64> = (0..self.f.data.rows()).map(|i| smoothed_slope(&self.f, i, w, smoothing)).collect();
        self.lower =
            self.lower.max(dual_value(self.f.data, self.f.loss, &slopes, |v| self.psi.conjugate(self.ridge, v)));
        self.passes += ROUND + 2;
        self.offer(w)
    }

    /// Accelerated proximal gradient steps, with the momentum dropped whenever it points uphill. They
    /// are written out here, so that no solver under test has a part in its own optimum.
    fn accelerate(&mut self, curvature: f64, smoothing: f64, rounds: usize) -> Result<()> {
        let (f, eta) = (self.f, 1.0 / (curvature + self.ridge).max(1e-12));
        let [mut w, mut previous, mut ahead, mut gradient] = [(); 4].map(|()| self.point.clone());
        let mut t = 1.0_f64;
        for _ in 0..rounds {
            if self.is_narrow() {
                break;
            }
            for _ in 0..ROUND {
                vector::update(&mut gradient, &ahead, |_, w| self.ridge * w);
                for i in 0..f.data.rows() {
                    f.data
                        .row(i)
                        .add_to(smoothed_slope(&f, i, &ahead, smoothing) / f.data.rows() as f64, &mut gradient);
                }
                std::mem::swap(&mut w, &mut previous);
                vector::assign(&mut w, &ahead, &gradient, |ahead, g| ahead - eta * g);
                self.psi.prox(eta, &mut w);
                if vector::sum((0..w.len()).map(|j| (ahead[j] - w[j]) * (w[j] - previous[j]))) > 0.0 {
                    t = 1.0;
                }
                let next = 0.5 + (0.25 + t * t).sqrt();
                vector::assign(&mut ahead, &w, &previous, |w, previous| w + (t - 1.0) / next * (w - previous));
                t = next;
            }
            // A loss that understates its smoothness makes the steps diverge. The bracket then stays wide.
            if !vector::all_finite(&w) {
                break;
            }
            self.certify(&w, smoothing)?;
            self.passes += if smoothing > 0.0 { 3 * ROUND } else { 0 };
        }
        Ok(())
    }

    /// Proximal gradient steps in the KL geometry, kept as the logarithms ln(wⱼ/pⱼ) up to a constant.
    fn mirror_descent(&mut self, kl: &KlDivergence<f64>, curvature: f64) -> Result<()> {
        let mut w = kl.prior.clone();
        let (mut logs, mut g) = (vec![0.0; w.len()], vec![0.0; w.len()]);
        for _ in 0..self.effort.rounds {
            for _ in 0..ROUND {
                self.f.gradient(&w, &mut g)?;
                vector::update(&mut logs, &g, |log, g| (curvature * log - g) / (curvature + kl.sigma));
                w.copy_from_slice(&logs);
                kl.tilt(&mut w);
            }
            self.certify(&w, 0.0)?;
            if self.is_narrow() {
                break;
            }
        }
        Ok(())
    }

    /// Damped Newton steps; for least squares the first is the closed form.
    ///
    /// The slopes that the Newton model predicts after its step, u = ℓ′ + ℓ″·XΔ, make the model's
    /// gradient vanish. So they are dual feasible even where there is no penalty to scale into.
    fn newton(&mut self, ridge: ElasticNet<f64>) -> Result<()> {
        let (f, d) = (self.f, self.f.dimension());
        let (n, penalised) = (f.data.rows(), if ridge.l2 > 0.0 { ridge.penalised(d) } else { 0 });
        for _ in 0..40 {
            let w = self.point.clone();
            let second = |(row, y): (Row<'_, f64>, f64)| {
                let (p, h) = (row.dot(&w), 1.0 / 8192.0);
                (f.loss.derivative(p + h, y) - f.loss.derivative(p - h, y)) / (2.0 * h)
            };
            let curvatures: Vec<f64> = f.data.iter().map(second).collect();
            let mut hessian = weighted_second_moment(f.data, |i| curvatures[i]);
            (0..penalised).for_each(|j| hessian.add_to_diagonal(j, ridge.l2));
            let mut gradient = vec![0.0; d];
            f.including(ridge).gradient(&w, &mut gradient)?;
            let Some(eigen) = hessian.eigen() else { break };
            let mut step = eigen.solve(&gradient, 1e-12);
            vector::map(&mut step, |ascent| -ascent);

            let slopes: Vec<f64> = (0..n).map(|i| f.slope(i, &w) + curvatures[i] * f.data.row(i).dot(&step)).collect();
            self.lower = self.lower.max(newton_dual_value(&f, &slopes, ridge.l2, penalised));
            self.passes += 16 + 4 * d;
            for halvings in 0..30 {
                let length = 0.5_f64.powi(halvings);
                self.offer(&w.iter().zip(&step).map(|(w, step)| w + length * step).collect::<Vec<_>>())?;
                if self.point != w {
                    break;
                }
            }
            if vector::squared_distance(&self.point, &w) <= 1e-26 * vector::squared_norm(&w) {
                break;
            }
        }
        Ok(())
    }
}

/// The dual value of `slopes` when only the first `penalised` weights have a penalty, (l2/2)wⱼ².
/// It is −∞ unless Xᵀu is 0 in the other columns, up to rounding. A slope that should be 0 is
/// left with the rounding of the largest, so that one sets the scale.
fn newton_dual_value(f: &Risk<'_, f64>, slopes: &[f64], l2: f64, penalised: usize) -> f64 {
    let (mut sizes, largest) = (vec![0.0; f.dimension()], vector::norm_max(slopes));
    for (row, _) in f.data.iter() {
        row.entries().for_each(|(j, x)| sizes[j] += (largest * x).abs() / slopes.len() as f64);
    }
    dual_value(f.data, f.loss, slopes, |v| {
        let feasible = v.iter().zip(&sizes).skip(penalised).all(|(v, size)| v.abs() <= 1e-13 * size);
        let value = if penalised > 0 { vector::squared_norm(&v[..penalised]) / (2.0 * l2) } else { 0.0 };
        ScaledConjugate { scale: 1.0, value: if feasible { value } else { f64::INFINITY } }
    })
}

/// The derivative of row i's loss after Moreau smoothing: the u with u ∈ ∂ℓ(p − smoothing·u).
/// It is a true subgradient at a nearby point, so it is dual feasible.
fn smoothed_slope(f: &Risk<'_, f64>, i: usize, w: &[f64], smoothing: f64) -> f64 {
    let (p, y) = (f.data.row(i).dot(w), f.data.targets()[i]);
    let at = |u: f64| f.loss.derivative(p - smoothing * u, y);
    // `at` falls as u rises, so its fixed point lies between any u and at(u).
    let first = at(0.0);
    if smoothing == 0.0 {
        return first;
    }
    let second = at(first);
    let (mut low, mut high) = (first.min(second), first.max(second));
    while high - low > 1e-9 * (1.0 + high.abs()) {
        let middle = f64::midpoint(low, high);
        if at(middle) > middle { low = middle } else { high = middle }
    }
    f64::midpoint(low, high)
}

impl Optimum<f64> {
    /// The same bracket, with the point rounded to `T` and its `value` there.
    pub(super) fn narrowed<T: Real>(
        &self,
        psi: &Penalty<T>,
        value: impl FnOnce(&[T]) -> Result<T>,
    ) -> Result<Optimum<T>> {
        let mut point: Vec<T> = vector::convert(&self.point);
        // A point on a sphere in `f64` may lie outside it in a wider type, and be better than any that is feasible.
        let length = vector::norm(&point);
        if let Some(radius) =
            psi.as_elastic_net().and_then(|net| net.domain.as_ball()).filter(|&radius| radius < length)
        {
            vector::map(&mut point, |w| w * (radius / length));
        }
        let lower = self.value * (1.0 - 8.0 * f64::EPSILON) - self.gap;
        let value = value(&point)?;
        Ok(Optimum { point, value, gap: (value - T::of(lower)).max(T::zero()) })
    }
}

#[cfg(test)]
pub(super) mod tests;
