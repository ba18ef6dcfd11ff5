//! Regret against any fixed point, in memory that does not grow with the horizon.

use super::{Outcome, Scene};
use crate::{Real, vector};

/// The rows that a stand-in for a played sequence has, at most.
const HINDSIGHT_ROWS: f64 = 48.0;

/// What an online run has paid, and how often each row has been played.
pub(in crate::check) struct Ledger<T> {
    /// Each appearance in a batch of b counts 1/b.
    plays: Vec<T>,
    plays_lost: Vec<T>,
    rounds: usize,
    paid: T,
    lost: T,
}

impl<T: Real> Ledger<T> {
    pub(in crate::check) fn new(scene: &Scene<'_, T>) -> Self {
        Self {
            plays: vec![T::zero(); scene.rows()],
            plays_lost: vec![T::zero(); scene.rows()],
            rounds: 0,
            paid: T::zero(),
            lost: T::zero(),
        }
    }

    /// Pays φₜ(w) = fₜ(w) + ψ(w) for the round on `rows`.
    pub(in crate::check) fn pay(&mut self, scene: &Scene<'_, T>, rows: &[usize], w: &[T]) -> Outcome {
        let cost = scene.f.batch(rows)?.value(w)? + scene.psi.at(w);
        vector::add_compensated(&mut self.paid, &mut self.lost, cost);
        for &i in rows {
            vector::add_compensated(&mut self.plays[i], &mut self.plays_lost[i], T::one() / T::count(rows.len()));
        }
        self.rounds += 1;
        Ok(())
    }

    /// Σ φₜ(wₜ) − Σ φₜ(w), and the size of the two sums.
    pub(in crate::check) fn regret(&self, scene: &Scene<'_, T>, w: &[T]) -> (T, T) {
        let (mut fixed, mut lost) = (T::count(self.rounds) * scene.penalties(w), T::zero());
        for (i, &plays) in self.plays.iter().enumerate() {
            vector::add_compensated(&mut fixed, &mut lost, plays * scene.row_loss(i, w));
        }
        (self.paid - fixed, self.paid + fixed)
    }
}

/// A point close to the best fixed one for the rounds in `ledger`. A regret bound holds against
/// every point, so this one needs no certificate: the closer it is, the sharper the test.
pub(in crate::check) fn hindsight_point<T: Real>(scene: &Scene<'_, T>, ledger: &Ledger<T>) -> Outcome<Vec<T>> {
    if scene.is_large() || scene.rows() == 1 {
        return Ok(scene.optimum()?.point.clone());
    }
    let scale = (HINDSIGHT_ROWS / ledger.rounds as f64).min(1.0);
    let copies = |(i, plays): (usize, &T)| std::iter::repeat_n(i, (plays.as_f64() * scale).ceil() as usize);
    scene.rough_minimiser(&ledger.plays.iter().enumerate().flat_map(copies).collect::<Vec<_>>())
}
