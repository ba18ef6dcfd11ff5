//! The columns that Newton's method may use, and its products with them.
//!
//! Under an ℓ₁ term they are those that break their optimality condition or nearly do. They are copied out of the
//! rows, so a product reads nothing else. Otherwise, or if the data has only a few,
//! they are all the columns, and a product is a pass over the rows.

use std::cell::Cell;

use super::column::{Column, in_turn};
use super::cost;
use crate::data::{Dataset, Row, memory};
use crate::fit::objective::Objective;
use crate::problem::{StandardLoss, passes};
use crate::{Real, vector};

/// A column is worth copying once its correlation with the slopes reaches this share of l1.
const NEARLY: f64 = 0.5;
/// The unused columns may have this part of all entries, or this many. Copying that part costs about as much as one
/// more look at all columns. Those that break their condition may also have as many entries as the columns in use.
const SPARE_SHARE: usize = 12;
const FEWEST_ENTRIES: usize = 1 << 16;
/// There is room for this many unused columns, however long they are.
const FEWEST_SPARE: usize = 32;
/// A column costs as much as this many entries, beside its own.
const COLUMN_OVERHEAD: usize = 32;

/// The next look at all columns comes after the work of this many passes, if the last had to leave out some that break
/// their condition, or if it took them all in. Each look that finds none multiplies the wait by the third number.
const WAIT_WHEN_FULL: f64 = 1.0;
const WAIT: f64 = 3.0;
const WAIT_GROWTH: f64 = 4.0;

pub(super) struct Pool<'a, T> {
    objective: Objective<'a, T>,
    /// In ascending order. Other code names a column by its place here.
    columns: Vec<usize>,
    /// E xⱼ² for each.
    sizes: Vec<f64>,
    copies: Option<Vec<Column<T>>>,
    /// For copying sparse data, the entries in each of its columns.
    counts: Vec<u32>,
    /// The passes of work from the last look at all columns to the next.
    wait: f64,
    /// The [`cost`] of the work since the columns were last chosen.
    spent: Cell<f64>,
}

/// Σ pull(i)·xᵢ to a few digits, and the entries of each column, in one pass over sparse rows. The sums are kept in
/// `f32`, as multiples of `unit`, since the pass is bound by the cache.
fn tally<T: Real>(data: &Dataset<T>, pull: impl Fn(usize) -> f64, unit: f64) -> (Vec<f64>, Vec<u32>) {
    let mut tallies = vec![(0.0_f32, 0_u32); data.columns()];
    for (i, (row, _)) in data.iter().enumerate() {
        let scale = pull(i) / unit;
        for (&j, x) in row.indices.unwrap_or_default().iter().zip(row.values) {
            let (sum, count) = &mut tallies[j as usize];
            (*sum, *count) = (*sum + (scale * x.as_f64()) as f32, *count + 1);
        }
    }
    // A sum that has overflowed is a large one.
    tallies.into_iter().map(|(sum, count)| (unit * f64::from(sum.abs().min(f32::MAX)), count)).unzip()
}

impl<'a, T: Real> Pool<'a, T> {
    /// All columns but the empty and the `redundant` ones, which ascend.
    pub(super) fn whole(objective: Objective<'a, T>, redundant: &[usize]) -> Self {
        let all_sizes = passes::mean_squares(objective.data, |_| 1.0);
        let is_useful = |&(j, size): &(usize, f64)| size > 0.0 && redundant.binary_search(&j).is_err();
        let (columns, sizes) = all_sizes.into_iter().enumerate().filter(is_useful).unzip();
        Self { objective, columns, sizes, copies: None, counts: Vec::new(), wait: f64::INFINITY, spent: Cell::new(0.0) }
    }

    /// The columns that matter most at the weights w, where the loss has these `slopes`.
    pub(super) fn copied(objective: Objective<'a, T>, w: &[f64], slopes: &[f64]) -> Self {
        let data = objective.data;
        if u32::try_from(data.rows()).is_err() {
            return Self::whole(objective, &[]);
        }
        // An intercept will soon take up the mean.
        let mean = if objective.penalty.intercept { passes::mean(slopes.len(), |i| slopes[i]) } else { 0.0 };
        let pull = |i: usize| (slopes[i] - mean) / data.rows() as f64;
        let (correlations, counts) = match data.is_sparse() {
            true => tally(data, pull, objective.penalty.l1),
            false => (passes::mean_row(data, |i, _| slopes[i] - mean), Vec::new()),
        };
        let (copies, spent) = (Some(Vec::new()), Cell::new(0.0));
        let mut pool = Self { objective, columns: Vec::new(), sizes: Vec::new(), copies, counts, wait: WAIT, spent };
        pool.renew(w, &correlations);
        pool
    }

    /// Chooses the columns anew if any is missing, given all `correlations` Xᵀu/n. Returns whether it did.
    pub(super) fn renew(&mut self, w: &[f64], correlations: &[f64]) -> bool {
        if self.copies.is_none() {
            return false;
        }
        self.spent.set(0.0);
        let (features, l1) = (self.objective.features(), self.objective.penalty.l1);
        let (mut chosen, mut spare) = (Vec::new(), Vec::new());
        for (j, &w) in w.iter().enumerate() {
            if w != 0.0 || j >= features {
                chosen.push(j);
            } else if correlations[j].abs() > NEARLY * l1 {
                // The excess over the length of a column of ones with as many entries.
                spare.push(((correlations[j].abs() - l1) / (self.count(j) as f64).sqrt(), j));
            }
        }
        let violators = spare.iter().filter(|(excess, _)| *excess > 0.0).map(|(_, j)| j);
        if chosen.iter().chain(violators).all(|j| self.columns.binary_search(j).is_ok()) {
            self.wait *= WAIT_GROWTH;
            return false;
        }
        spare.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let size = |j: usize| self.count(j) + COLUMN_OVERHEAD;
        let in_use: usize = chosen.iter().map(|&j| size(j)).sum();
        let room = (self.objective.data.stored() / SPARE_SHARE).max(FEWEST_ENTRIES);
        let (mut taken, mut is_full) = (0, false);
        for (rank, (excess, j)) in spare.into_iter().enumerate() {
            let is_violator = excess > 0.0;
            if rank >= FEWEST_SPARE && taken >= if is_violator { room.max(in_use) } else { room } {
                is_full = is_violator;
                break;
            }
            taken += size(j);
            chosen.push(j);
        }
        self.wait = if is_full { WAIT_WHEN_FULL } else { WAIT };
        chosen.sort_unstable();
        let before = self.columns.clone();
        self.hold(chosen);
        self.columns != before
    }

    /// Whether the work since the last look at all columns has paid for another, given what that one found.
    pub(super) fn is_due_for_renewal(&self) -> bool {
        self.spent.get() >= self.wait * cost::pass(self.objective.data)
    }

    /// The entries that the data stores in column j, where there are copies.
    fn count(&self, j: usize) -> usize {
        self.counts.get(j).map_or(self.objective.data.rows(), |&count| count as usize)
    }

    /// Drops the other copies and makes the missing ones. Without the memory for them, it works on the rows.
    fn hold(&mut self, chosen: Vec<usize>) {
        let data = self.objective.data;
        let held =
            self.columns.iter().copied().zip(self.sizes.iter().copied()).zip(self.copies.take().into_iter().flatten());
        let mut kept: Vec<_> = held.filter(|((j, _), _)| chosen.binary_search(j).is_ok()).collect();
        let missing: Vec<usize> = chosen.into_iter().filter(|j| self.columns.binary_search(j).is_err()).collect();
        let entries = |&j: &usize| if data.is_sparse() { 2 * self.counts[j] as usize } else { data.rows() };
        if memory::expect(size_of::<T>() * missing.iter().map(entries).sum::<usize>()).is_err() {
            *self = Self::whole(self.objective, &[]);
            return;
        }
        for (&j, copy) in missing.iter().zip(Column::copies(data, &missing, &self.counts)) {
            kept.push(((j, copy.transposed().squared_norm_f64() / data.rows() as f64), copy));
        }
        kept.sort_by_key(|((j, _), _)| *j);
        let copies;
        ((self.columns, self.sizes), copies) = kept.into_iter().unzip();
        self.copies = Some(copies);
    }

    pub(super) fn columns(&self) -> &[usize] {
        &self.columns
    }

    pub(super) fn sizes(&self) -> &[f64] {
        &self.sizes
    }

    pub(super) fn copies(&self) -> Option<&[Column<T>]> {
        self.copies.as_deref()
    }

    pub(super) fn charge(&self, cost: f64) {
        self.spent.set(self.spent.get() + cost);
    }

    /// The entries that the data stores in the columns at `places`, or a bound on them.
    pub(super) fn entries(&self, places: &[usize]) -> usize {
        let data = self.objective.data;
        match &self.copies {
            _ if !data.is_sparse() => data.rows() * places.len(),
            Some(_) => places.iter().map(|&a| self.counts[self.columns[a]] as usize).sum(),
            None => data.stored(),
        }
    }

    /// The cost of reading the columns at `places` once.
    pub(super) fn reading_cost(&self, places: &[usize]) -> f64 {
        match &self.copies {
            Some(copies) => places.iter().map(|&a| cost::reading(copies[a].transposed())).sum(),
            None => cost::pass(self.objective.data),
        }
    }

    /// The weights of all columns, given those at `places`.
    pub(super) fn spread(&self, places: &[usize], v: &[f64]) -> Vec<f64> {
        let mut spread = vec![0.0; self.objective.data.columns()];
        places.iter().zip(v).for_each(|(&a, &v)| spread[self.columns[a]] = v);
        spread
    }

    fn gathered(&self, places: &[usize], all: &[f64]) -> Vec<f64> {
        places.iter().map(|&a| all[self.columns[a]]).collect()
    }

    /// Xv, on the columns at `places`.
    pub(super) fn scores(&self, places: &[usize], v: &[f64]) -> Vec<f64> {
        self.charge(self.reading_cost(places));
        let Some(copies) = &self.copies else {
            return passes::predictions(self.objective.data, &self.spread(places, v));
        };
        let mut scores = vec![0.0; self.objective.data.rows()];
        in_turn(copies, places).zip(v).for_each(|(column, &v)| column.add_to_f64(v, &mut scores));
        scores
    }

    /// Xᵀu/n.
    pub(super) fn correlations(&self, places: &[usize], u: &[f64]) -> Vec<f64> {
        self.charge(self.reading_cost(places));
        match &self.copies {
            Some(copies) => in_turn(copies, places).map(|column| column.dot_f64(u) / u.len() as f64).collect(),
            None => self.gathered(places, &passes::mean_row(self.objective.data, |i, _| u[i])),
        }
    }

    /// The diagonal of XᵀDX/n, where D holds the `curvatures`.
    pub(super) fn diagonal(&self, places: &[usize], curvatures: &[f64]) -> Vec<f64> {
        if self.objective.loss == StandardLoss::Squared {
            return places.iter().map(|&a| self.sizes[a]).collect();
        }
        self.charge(self.reading_cost(places));
        let Some(copies) = &self.copies else {
            return self.gathered(places, &passes::mean_squares(self.objective.data, |i| curvatures[i]));
        };
        let sum = |column: Row<'_, T>| column.reduce(curvatures, |x, curvature| curvature * x * x);
        in_turn(copies, places).map(|column| sum(column) / curvatures.len() as f64).collect()
    }

    /// XᵀDXv/n.
    pub(super) fn product(&self, places: &[usize], curvatures: &[f64], v: &[f64]) -> Vec<f64> {
        if self.copies.is_some() {
            let mut scores = self.scores(places, v);
            vector::update(&mut scores, curvatures, |score, curvature| score * curvature);
            return self.correlations(places, &scores);
        }
        self.charge(2.0 * self.reading_cost(places));
        let spread = self.spread(places, v);
        let image = passes::mean_row(self.objective.data, |i, row| match curvatures[i] {
            0.0 => 0.0,
            curvature => curvature * row.dot_f64(&spread),
        });
        self.gathered(places, &image)
    }
}
