//! The Newton model with no Hessian formed: coordinate descent finds the signs, and conjugate gradients finish.

use rand::seq::SliceRandom;

use super::column::{AHEAD, Column};
use super::pool::Pool;
use super::quadratic::Quadratic;
use crate::Real;
use crate::random::stream;
use crate::vector::{self, sign, soft_threshold};

const MOST_ROUNDS: usize = 10;
const MOST_SWEEPS: usize = 100;
const MOST_PRODUCTS: usize = 1000;
/// Conjugate gradients take over once a sweep leaves this share of the error, and changes at most this share of signs.
const SLOW_DECAY: f64 = 0.4;
const FEW_FLIPS: f64 = 0.01;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ + diag(ridge) on the columns at some places of a pool.
pub(super) struct Hessian<'a, T> {
    pool: &'a Pool<'a, T>,
    places: &'a [usize],
    curvatures: &'a [f64],
    ridge: &'a [f64],
    diagonal: Vec<f64>,
    /// The products and sweeps so far, and the most that there may be.
    products: f64,
    budget: f64,
}

impl<'a, T: Real> Hessian<'a, T> {
    pub(super) fn new(
        pool: &'a Pool<'a, T>,
        places: &'a [usize],
        curvatures: &'a [f64],
        ridge: &'a [f64],
        budget: f64,
    ) -> Self {
        let mut diagonal = pool.diagonal(places, curvatures);
        vector::add_scaled(&mut diagonal, 1.0, ridge);
        Self { pool, places, curvatures, ridge, diagonal, products: 0.0, budget }
    }

    pub(super) fn products(&self) -> f64 {
        self.products
    }

    fn times(&mut self, v: &[f64]) -> Vec<f64> {
        self.products += 1.0;
        let mut image = self.pool.product(self.places, self.curvatures, v);
        vector::update_from_two(&mut image, self.ridge, v, |image, ridge, v| image + ridge * v);
        image
    }

    /// Returns whether the model's error has shrunk by the factor `reduction`. Only its point is then up to date.
    ///
    /// After its sweeps, a round holds every sign, solves the smooth problem that remains, and cuts the step off at 0.
    pub(super) fn minimise(&mut self, model: &mut Quadratic, reduction: f64) -> bool {
        let goal = reduction * model.error(&self.diagonal);
        for _ in 0..MOST_ROUNDS {
            if self.pool.copies().is_some_and(|copies| self.descend(model, copies, goal)) {
                return true;
            }
            if self.products >= self.budget {
                break;
            }
            let residual: Vec<f64> = (0..self.diagonal.len()).map(|j| model.residual(j)).collect();
            let side = |j: usize| if model.point[j] == 0.0 { -sign(residual[j]) } else { sign(model.point[j]) };
            let sides: Vec<f64> = (0..residual.len()).map(|j| if model.l1[j] > 0.0 { side(j) } else { 0.0 }).collect();
            let (direction, image) = self.conjugate_gradients(model, &residual, &sides, goal);
            if !self.advance(model, &direction, image, &residual, &sides) || model.error(&self.diagonal) <= goal {
                break;
            }
        }
        model.error(&self.diagonal) <= goal
    }

    /// Minimises over each coordinate in turn, for as long as that is quick or changes many signs. Returns whether
    /// the error is below `goal`, and otherwise brings the gradient up to date.
    fn descend(&mut self, model: &mut Quadratic, copies: &[Column<T>], goal: f64) -> bool {
        let (start, n) = (model.point.clone(), self.curvatures.len() as f64);
        // DX(point − start), the change of the slopes.
        let mut moved = vec![0.0; self.curvatures.len()];
        let mut order: Vec<usize> = (0..start.len()).filter(|&j| self.diagonal[j].is_normal()).collect();
        let (mut rng, mut last_error) = (stream(0, self.products as u64), f64::INFINITY);
        let is_uniform = self.curvatures.iter().all(|&curvature| curvature == 1.0);
        for sweep in 0..MOST_SWEEPS {
            // In a fixed order, columns with a common mean converge far more slowly.
            order.shuffle(&mut rng);
            let (mut error, mut flips) = (0.0, 0);
            for (t, &j) in order.iter().enumerate() {
                if let Some(&soon) = order.get(t + AHEAD) {
                    copies[self.places[soon]].request();
                }
                let (column, h, old) = (&copies[self.places[j]], self.diagonal[j], model.point[j]);
                let g = model.gradient[j] + column.transposed().dot_f64(&moved) / n + self.ridge[j] * (old - start[j]);
                let new = soft_threshold(old - g / h, model.l1[j] / h);
                if new != old {
                    match is_uniform {
                        true => column.transposed().add_to_f64(new - old, &mut moved),
                        false => column.add_weighted_to(new - old, self.curvatures, &mut moved),
                    }
                    model.point[j] = new;
                    error += h * (new - old) * (new - old);
                    flips += usize::from(sign(new) != sign(old));
                }
            }
            self.products += 1.0;
            self.pool.charge(2.0 * self.pool.reading_cost(self.places));
            // A sweep meets the error that the one before it left.
            let decay = (error / last_error).min(1.0);
            if error == 0.0 || sweep > 0 && error * decay <= goal {
                return true;
            }
            let is_slow = decay > SLOW_DECAY && flips as f64 <= FEW_FLIPS * order.len() as f64;
            if is_slow || self.products >= self.budget {
                break;
            }
            last_error = error;
        }
        for (j, change) in self.pool.correlations(self.places, &moved).into_iter().enumerate() {
            model.gradient[j] += change + self.ridge[j] * (model.point[j] - start[j]);
        }
        model.error(&self.diagonal) <= goal
    }

    /// Solves H·direction = −residual on the coordinates that can move. It stops early once the part
    /// of the direction that breaks a sign outweighs what is left to gain. Returns the direction and its image.
    fn conjugate_gradients(
        &mut self,
        model: &Quadratic,
        residual: &[f64],
        sides: &[f64],
        goal: f64,
    ) -> (Vec<f64>, Vec<f64>) {
        let k = residual.len();
        // Where there are sweeps, it is they that free a coordinate.
        let may_join = |j: usize| self.pool.copies().is_none() && residual[j] != 0.0;
        let moves = |j: usize| self.diagonal[j].is_normal() && (model.is_free(j) || may_join(j));
        let inverse: Vec<f64> = (0..k).map(|j| if moves(j) { 1.0 / self.diagonal[j] } else { 0.0 }).collect();
        let (mut direction, mut search, mut rest) = (vec![0.0; k], vec![0.0; k], residual.to_vec());
        let mut last_error = f64::INFINITY;
        for products in 0..MOST_PRODUCTS {
            let error = vector::reduce(&rest, &inverse, |rest, inverse| rest * rest * inverse);
            let beyond = |j: usize| (sides[j] * (model.point[j] + direction[j])).min(0.0).powi(2) * self.diagonal[j];
            if error <= 0.5 * goal
                || self.products >= self.budget
                || products >= 5 && (0..k).map(beyond).sum::<f64>() > 10.0 * error
            {
                break;
            }
            vector::update_from_two(&mut search, &rest, &inverse, |s, rest, inverse| {
                error / last_error * s - rest * inverse
            });
            let image = self.times(&search);
            let length = error / vector::dot(&search, &image);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            vector::add_scaled(&mut direction, length, &search);
            vector::add_scaled(&mut rest, length, &image);
            last_error = error;
        }
        (direction, vector::difference(&rest, residual))
    }

    /// Halves the step, cut off where it would break a sign, until the model falls. False if it never does.
    fn advance(
        &mut self,
        model: &mut Quadratic,
        direction: &[f64],
        mut image: Vec<f64>,
        residual: &[f64],
        sides: &[f64],
    ) -> bool {
        for halvings in 0..30 {
            let cut = |j: usize| {
                let step = direction[j] * 0.5_f64.powi(halvings);
                if sides[j] * (model.point[j] + step) < 0.0 { -model.point[j] } else { step }
            };
            let step: Vec<f64> = (0..direction.len()).map(cut).collect();
            if step != direction {
                image = self.times(&step);
            }
            if vector::dot(&step, residual) + 0.5 * vector::dot(&step, &image) < 0.0 {
                vector::add_scaled(&mut model.point, 1.0, &step);
                vector::add_scaled(&mut model.gradient, 1.0, &image);
                return true;
            }
        }
        false
    }
}
