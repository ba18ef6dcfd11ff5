//! Means, spreads and tests of their differences.

use statrs::distribution::{ContinuousCDF, FisherSnedecor, StudentsT};
use statrs::statistics::Statistics;

/// The level below which a p-value counts as a difference.
pub(super) const SIGNIFICANCE: f64 = 0.05;

/// One quantity over at least two runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    /// Infinite if any run's value is.
    pub(super) mean: f64,
    /// The standard deviation between runs.
    pub(super) spread: f64,
    runs: f64,
}

impl Summary {
    pub(super) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        let runs = values.len() as f64;
        if values.iter().all(|value| value.is_finite()) {
            // Equal values have no spread, whatever the rounding of their sums.
            let spread = if values.windows(2).all(|pair| pair[0] == pair[1]) { 0.0 } else { values.iter().std_dev() };
            Self { mean: values.iter().mean(), spread, runs }
        } else {
            Self { mean: f64::INFINITY, spread: f64::NAN, runs }
        }
    }

    /// A quantity that no sampling affects.
    pub(super) fn exact(value: f64) -> Self {
        Self::of([value; 2])
    }

    /// The two-sided p-value of Welch's test for equal means.
    pub(super) fn p_value(self, other: Self) -> f64 {
        let (a, b) = (self.spread.powi(2) / self.runs, other.spread.powi(2) / other.runs);
        let t = (self.mean - other.mean).abs() / (a + b).sqrt();
        let share = a / (a + b);
        let freedom = 1.0 / (share.powi(2) / (self.runs - 1.0) + (1.0 - share).powi(2) / (other.runs - 1.0));
        match StudentsT::new(0.0, 1.0, freedom) {
            Ok(distribution) if t.is_finite() => 2.0 * distribution.sf(t),
            // No spread, or no finite one: the means alone decide.
            _ => f64::from(self.mean == other.mean),
        }
    }

    /// The two-sided p-value of the F-test for equal spreads.
    pub(super) fn spread_p_value(self, other: Self) -> f64 {
        let ratio = (self.spread / other.spread).powi(2);
        match FisherSnedecor::new(self.runs - 1.0, other.runs - 1.0) {
            Ok(distribution) if ratio.is_finite() => 2.0 * distribution.cdf(ratio).min(distribution.sf(ratio)),
            _ => f64::from(ratio.is_nan()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Summary;

    #[test]
    fn p_values_agree_with_scipy() {
        let (a, b) = (Summary::of([1.0, 2.0, 4.0, 7.0]), Summary::of([5.0, 8.0, 9.0, 13.0, 20.0]));
        approx::assert_relative_eq!(a.spread_p_value(b), 0.229076052334, max_relative = 1e-8);
        approx::assert_relative_eq!(a.p_value(b), 0.042852627066, max_relative = 1e-8);
    }

    #[test]
    fn without_a_finite_spread_the_means_decide() {
        let [one, two, lost] = [[1.0, 1.0], [2.0, 2.0], [1.0, f64::INFINITY]].map(Summary::of);
        assert_eq!([one.p_value(one), one.p_value(two), one.p_value(lost)], [1.0, 0.0, 0.0]);
    }
}
