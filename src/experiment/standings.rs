//! The results of a race as table rows, curves and findings.

use super::prepare::Data;
use super::race::{Race, Run, Standing};
use super::report::{Figure, Report, Row, Table, Verdict, rounded};
use super::statistics::Summary;
use crate::plot::{Axis, Chart, Scale, Series};

impl Standing {
    pub(super) fn error(&self) -> Summary {
        Summary::of(self.runs.iter().map(Run::final_error))
    }

    /// Errors spread over orders of magnitude, so the test is on their logarithms.
    fn ends_below(&self, rival: &Self) -> Verdict {
        let logs = |it: &Self| Summary::of(it.runs.iter().map(|run| run.final_error().max(f64::MIN_POSITIVE).ln()));
        let verdict = Verdict::lower(logs(self), logs(rival));
        if verdict == Verdict::of(self.error().mean < rival.error().mean) { verdict } else { Verdict::Unclear }
    }

    pub(super) fn non_zeros(&self) -> Summary {
        Summary::of(self.runs.iter().filter_map(|run| run.non_zeros.last()).map(|&count| count as f64))
    }

    pub(super) fn diverged(&self) -> usize {
        self.runs.iter().filter(|run| run.diverged).count()
    }

    /// The mean over all runs, diverged ones included, of `value` at each checkpoint.
    pub(super) fn curve(&self, race: &Race<'_>, value: fn(&Run, usize) -> f64) -> Vec<(f64, f64)> {
        let mean = |k| Summary::of(self.runs.iter().map(|run| value(run, k))).mean;
        race.checkpoints.iter().enumerate().map(|(k, &step)| (step as f64, mean(k))).collect()
    }
}

pub(super) fn error_at(run: &Run, checkpoint: usize) -> f64 {
    run.errors[checkpoint]
}

/// The x axis of a race's chart.
pub(super) struct Clock {
    pub(super) axis: Axis,
    /// The axis's units in one step of the race.
    pub(super) per_step: f64,
}

impl Clock {
    pub(super) fn new(label: &str, scale: Scale, per_step: f64) -> Self {
        Self { axis: Axis::new(label, scale), per_step }
    }
}

impl Race<'_> {
    /// A row for each method, with the final error under `key`, then the cells that `extend` adds.
    pub(super) fn table(
        &self,
        standings: &[Standing],
        key: &'static str,
        extend: impl Fn(Row, &Standing) -> Row,
    ) -> Table {
        let row = |standing: &Standing| {
            let edge = if standing.at_edge { " (edge)" } else { "" };
            let shown = format!("{} = {}{edge}", standing.symbol, rounded(standing.value));
            let shown = if standing.value.is_nan() { "-".into() } else { shown };
            let mut row = Row::default().text("method", standing.name).cell("parameter", standing.value, shown);
            row.values.insert("at_edge".into(), standing.at_edge.into());
            extend(row.summary(key, standing.error()), standing).count("diverged", standing.diverged())
        };
        Table { title: self.title.clone(), runs: self.runs, rows: standings.iter().map(row).collect() }
    }

    /// The mean of `value` against time. Methods at a paper's own settings are dashed.
    pub(super) fn chart(&self, standings: &[Standing], clock: &Clock, y: Axis, value: fn(&Run, usize) -> f64) -> Chart {
        let series = |standing: &Standing| Series {
            label: format!("{}{}", standing.name, if standing.diverged() > 0 { " (diverged)" } else { "" }),
            points: standing.curve(self, value).into_iter().map(|(step, y)| (step * clock.per_step, y)).collect(),
            dashed: standing.as_printed,
        };
        Chart { title: self.title.clone(), x: clock.axis.clone(), y, series: standings.iter().map(series).collect() }
    }

    /// The mean error against time, on an axis called `label` that is logarithmic if the error falls tenfold.
    pub(super) fn figure(&self, name: &str, standings: &[Standing], clock: &Clock, label: &str) -> Figure {
        let (scale, ceiling) = if standings.iter().any(|standing| standing.error().mean < self.start_error / 10.0) {
            (Scale::Log, 10_f64.powf(self.start_error.log10().ceil() + 1.0))
        } else {
            (Scale::Linear, (15.0 * self.start_error).ceil() / 10.0)
        };
        Figure { name: name.into(), chart: self.chart(standings, clock, Axis::new(label, scale), error_at), ceiling }
    }
}

impl Data {
    /// The percentage of test rows that a method classifies rightly, if there are labelled test rows.
    /// A run that overflowed has no weights, and counts as all wrong.
    pub(super) fn accuracy(&self, standing: &Standing) -> Option<Summary> {
        self.test.as_ref().filter(|test| test.targets().iter().all(|y| y.abs() == 1.0))?;
        let error = |run: &Run| run.weights.as_ref().and_then(|w| self.test_error(w)).unwrap_or(100.0);
        Some(Summary::of(standing.runs.iter().map(|run| 100.0 - error(run))))
    }

    /// `row` with the accuracy on the test rows, or for numeric targets the mean squared error.
    pub(super) fn add_accuracy(&self, row: Row, standing: &Standing) -> Row {
        match (self.accuracy(standing), &self.test) {
            (Some(accuracy), _) => row.summary("test_accuracy_percent", accuracy),
            (None, Some(test)) => {
                let error = |w: &Vec<f64>| Summary::of(test.iter().map(|(x, y)| (x.dot(w) - y).powi(2))).mean;
                let errors = standing.runs.iter().map(|run| run.weights.as_ref().map_or(f64::INFINITY, error));
                row.summary("test_squared_error", Summary::of(errors))
            }
            (None, None) => row,
        }
    }
}

impl Report {
    /// Records whether `hero` ends with a lower error than each of `rivals`.
    pub(super) fn compare<'a>(
        &mut self,
        claim: impl Into<String>,
        hero: &Standing,
        rivals: impl IntoIterator<Item = &'a Standing> + Clone,
    ) {
        let verdict = rivals.clone().into_iter().map(|rival| hero.ends_below(rival)).min();
        let best = rivals.into_iter().min_by(|a, b| a.error().mean.total_cmp(&b.error().mean));
        if let Some((verdict, best)) = verdict.zip(best) {
            let (ours, theirs) = (rounded(hero.error().mean), rounded(best.error().mean));
            self.find(claim, verdict, format!("{ours} against {theirs} for {}", best.name));
        }
    }
}
