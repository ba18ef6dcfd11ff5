//! SAGA, SAG and SVRG as libraries have them. All three correct a gradient with a table of earlier ones.

use super::Convention;
use super::variant::{Setting, Update};
use crate::Real;
use crate::vector::{self, soft_threshold};

pub(super) const OF_SAGA: &[Convention] = &[ROWS_SEEN, TABLE_AT_GRADIENTS, L2_AS_DECAY, L2_IN_TABLE, SPARSE];
pub(super) const OF_SAG: &[Convention] = &[ROWS_SEEN, SAG_TABLE_AT_GRADIENTS, SAG_L2_IN_PROX, L2_IN_TABLE];
pub(super) const OF_SVRG: &[Convention] = &[SVRG_L2_AS_DECAY, SPARSE];

const ROWS_SEEN: Convention = Convention {
    name: "rows-seen",
    part: "table",
    says: "the table is averaged over the rows seen so far, and not over all n",
    is_covered: false,
    because: "the steps differ until every row has been drawn, and the proof applies only from then on",
};

const TABLE_AT_GRADIENTS: Convention = Convention {
    name: "table-at-gradients",
    part: "table",
    says: "the table starts at the rows' gradients at w = 0, and not at 0",
    is_covered: true,
    because: "the potential falls from any table, and this is the paper's own start",
};

const SAG_TABLE_AT_GRADIENTS: Convention = Convention {
    is_covered: false,
    because: "the potential still falls, but the constant of Theorem 1 is for a table of zeros",
    ..TABLE_AT_GRADIENTS
};

const L2_AS_DECAY: Convention = Convention {
    name: "l2-as-decay",
    part: "l2",
    says: "l2 multiplies w by 1 − η·l2, outside the prox map",
    is_covered: false,
    because: "the proof has l2 in the prox map or in the table",
};

const SVRG_L2_AS_DECAY: Convention = Convention {
    is_covered: true,
    because: "it is SVRG with l2 counted in each row's loss, and so in L",
    ..L2_AS_DECAY
};

const L2_IN_TABLE: Convention = Convention {
    name: "l2-in-table",
    part: "l2",
    says: "each stored gradient includes the l2 term",
    is_covered: true,
    because: "it counts l2 in each row's loss, and so in L, as the paper does",
};

const SAG_L2_IN_PROX: Convention = Convention {
    name: "l2-in-prox",
    part: "l2",
    says: "l2 divides w by 1 + η·l2 after the step",
    is_covered: false,
    because: "SAG's proof has no prox map",
};

const SPARSE: Convention = Convention {
    name: "sparse",
    part: "support",
    says: "a step changes only the weights of its rows' entries, and scales the table's mean and the penalty by n \
           over the column's number of entries",
    is_covered: false,
    because: "it is the method of Pedregosa, Leblond and Lacoste-Julien (2017), whose own analysis of SAGA needs \
              a shorter step",
};

pub(super) fn update<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let (form, data, eta) = (setting.solver.name(), setting.risk.data, setting.parameter("eta"));
    let (n, inner) = (data.rows(), setting.solver.number("inner").map(|inner| inner as usize));
    let (stored_l2, other_l2) = setting.split_l2(setting.follows(L2_IN_TABLE));
    let decays = setting.follows(L2_AS_DECAY) || form == "sag" && !setting.follows(SAG_L2_IN_PROX);
    let (decay_l2, prox_l2) = if decays { (other_l2, T::zero()) } else { (T::zero(), other_l2) };

    let has_entry = move |i: usize, j: usize| !data.row(i).values[j].is_zero();
    let entries: Vec<usize> = (0..data.columns()).map(|j| (0..n).filter(|&i| has_entry(i, j)).count()).collect();
    let (mut table, mut sum, mut is_seen) = (vec![setting.zeros(); n], setting.zeros(), vec![false; n]);

    Box::new(move |t, rows, w| {
        let store = |i: usize, table: &mut [Vec<T>], sum: &mut [T]| {
            let fresh = setting.gradient(&[i], stored_l2, w);
            vector::update_from_two(sum, &fresh, &table[i], |sum, fresh, old| sum + fresh - old);
            table[i] = fresh;
        };
        let renews = inner.map_or(t == 1 && setting.follows(TABLE_AT_GRADIENTS), |inner| (t - 1).is_multiple_of(inner));
        if renews {
            (0..n).for_each(|i| store(i, &mut table, &mut sum));
        }
        rows.iter().for_each(|&i| is_seen[i] = true);
        let count = if setting.follows(ROWS_SEEN) { is_seen.iter().filter(|&&is_seen| is_seen).count() } else { n };

        // SAG steps along the new mean. The others step along the old one, corrected by ∇fᵢ(w) − tableᵢ.
        let mut correction = setting.zeros();
        if form == "sag" {
            rows.iter().for_each(|&i| store(i, &mut table, &mut sum));
        } else {
            correction = setting.gradient(rows, stored_l2, w);
            rows.iter().for_each(|&i| vector::add_scaled(&mut correction, -T::count(rows.len()).recip(), &table[i]));
        }
        let mean: Vec<T> = sum.iter().map(|&sum| sum / T::count(count)).collect();
        if form == "saga" {
            rows.iter().for_each(|&i| store(i, &mut table, &mut sum));
        }

        for (j, w) in w.iter_mut().enumerate() {
            let weight = match setting.follows(SPARSE) {
                false => T::one(),
                true if rows.iter().any(|&i| has_entry(i, j)) => T::count(n) / T::count(entries[j]),
                true => continue,
            };
            let moved = *w - eta * (correction[j] + weight * (mean[j] + decay_l2 * *w));
            *w = soft_threshold(moved, eta * weight * setting.l1) / (T::one() + eta * weight * prox_l2);
        }
    })
}
