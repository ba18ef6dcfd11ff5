//! Weights that catch up only when a sparse row needs them, by the [`Clock`].
//!
//! An ℓ₂² term shrinks the scale geometrically. Long before it could underflow, a new era begins
//! with a fresh scale and clock, in O(1). A weight crosses into it when next needed. A whole era
//! shrinks every difference by 2⁻¹⁰⁰, so a weight that slept through one has forgotten its start,
//! and only two clocks are kept. Their tables are bounded by a flush every O(d) steps.

use super::clock::Clock;
use super::{Move, Store, Terms};
use crate::data::Dataset;
use crate::solver::lazy::intercept::split;
use crate::{Real, vector};

/// The scale falls from here to 1, so v = w/s never overflows before w does.
const FIRST_SCALE: f64 = (1_u128 << 100) as f64;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Column {
    v: f64,
    m: f64,
    /// The reading and the era at which `v` held.
    since: f64,
    era: u64,
}

/// All that a column needs to catch up.
struct History {
    l1: f64,
    era: u64,
    scale: f64,
    clock: Clock,
    /// The last scale and the clock of the era before.
    old_scale: f64,
    old_clock: Clock,
}

impl History {
    /// The column's v at present.
    #[inline(always)]
    fn present(&self, column: &Column) -> f64 {
        let (v, since) = if column.era == self.era { (column.v, column.since) } else { (self.enter_era(column), 0.0) };
        self.clock.carry(v, column.m, self.l1, since)
    }

    #[cold]
    fn enter_era(&self, column: &Column) -> f64 {
        let (v, since) = if column.era + 1 == self.era { (column.v, column.since) } else { (0.0, 0.0) };
        self.old_clock.carry(v, column.m, self.l1, since) * (self.old_scale / FIRST_SCALE)
    }

    fn begin_era(&mut self) {
        std::mem::swap(&mut self.clock, &mut self.old_clock);
        self.clock.reset();
        (self.era, self.old_scale, self.scale) = (self.era + 1, self.scale, FIRST_SCALE);
    }
}

pub(super) struct SparseWeights {
    terms: Terms,
    columns: Vec<Column>,
    history: History,
    /// The most steps between flushes.
    window: usize,
    intercept: f64,
    intercept_drift: f64,
    /// Bounds on every |wⱼ| and every |mⱼ|.
    reach: f64,
    drift_reach: f64,
}

impl SparseWeights {
    pub(super) fn new(terms: Terms) -> Self {
        let window = crate::solver::lazy::window(terms.penalised);
        let (clock, old_clock) = (Clock::new(window), Clock::new(window));
        Self {
            terms,
            columns: vec![Column::default(); terms.penalised],
            history: History { l1: terms.l1, era: 0, scale: FIRST_SCALE, clock, old_scale: 1.0, old_clock },
            window,
            intercept: 0.0,
            intercept_drift: 0.0,
            reach: 0.0,
            drift_reach: 0.0,
        }
    }

    /// Brings every penalised weight up to date, multiplies it by `factor`, and resets the clock.
    fn flush(&mut self, factor: f64) {
        let history = &mut self.history;
        let factor = factor * (history.scale / FIRST_SCALE);
        for column in &mut self.columns {
            *column = Column { v: factor * history.present(column), m: column.m, since: 0.0, era: history.era };
        }
        history.scale = FIRST_SCALE;
        history.clock.reset();
    }
}

impl<T: Real> Store<T> for SparseWeights {
    fn predict(&mut self, data: &Dataset<T>, i: usize) -> T {
        let (history, columns) = (&self.history, &mut self.columns[..]);
        let (entries, last) = split(data.row(i), columns.len());
        let mut dot = 0.0;
        for (j, x) in entries {
            let column = &mut columns[j];
            (column.v, column.since, column.era) = (history.present(column), history.clock.now(), history.era);
            dot += x * column.v;
        }
        T::of(history.scale * dot + last * self.intercept)
    }

    fn step(&mut self, data: &Dataset<T>, eta: f64, moves: &[Move]) {
        // Flush if the table is full, if this tick would drown in the reading's rounding, or if
        // the decay overshoots 0, which no positive scale can express.
        let (a, History { clock, scale, .. }) = (1.0 - eta * self.terms.decay, &self.history);
        if a <= 0.0 || clock.ticks() == self.window || clock.now() * scale > (32 * self.window) as f64 * eta {
            self.flush(a);
        } else {
            self.history.scale *= a;
        }

        // Only the kicks are applied now. The drift and the prox map wait for the next catch-up.
        let (c, columns, mut kick_reach) = (eta / self.history.scale, &mut self.columns[..], 0.0);
        for &Move { i, kick, drift } in moves {
            let row = data.row(i);
            let ((entries, last), push) = (split(row, columns.len()), c * kick);
            for (j, x) in entries {
                let column = &mut columns[j];
                column.v -= push * x;
                column.m += drift * x;
            }
            self.intercept -= eta * kick * last;
            self.intercept_drift += drift * last;
            let size = vector::norm_l1(row.values).as_f64();
            kick_reach += kick.abs() * size;
            self.drift_reach += drift.abs() * size;
        }
        self.intercept -= eta * self.intercept_drift;
        self.reach = a.abs().max(1.0) * self.reach + eta * (kick_reach + self.drift_reach);

        self.history.clock.tick(c);
        self.history.scale /= 1.0 + eta * self.terms.l2;
        if self.history.scale < 1.0 {
            self.history.begin_era();
        }
    }

    fn replace_drift(&mut self, drift: &[T]) {
        self.flush(1.0);
        self.columns.iter_mut().zip(drift).for_each(|(column, m)| column.m = m.as_f64());
        self.intercept_drift = drift.get(self.columns.len()).map_or(0.0, |m| m.as_f64());
        self.drift_reach = vector::norm_l1(drift).as_f64();
    }

    fn reach(&self) -> f64 {
        self.reach
    }

    fn write(&self, out: &mut [T]) {
        let penalised = self.columns.iter().map(|column| self.history.scale * self.history.present(column));
        out.iter_mut().zip(penalised.chain([self.intercept])).for_each(|(out, w)| *out = T::of(w));
    }
}
