//! Which claims about SVRG, SAGA, SAG and Finito notice which mistakes.
//!
//! A mistake with a number is modelled on that public report.

use std::fmt::Write;

use ratecheck::Result;
use ratecheck::algorithm::{Setup, Solver};
use ratecheck::check::{Verdict, Verifier, Witness};
use ratecheck::problem::{Batch, ElasticNet, Oracle, Regulariser, Risk};

use self::Fault::*;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    HalfStep,
    LongStep,
    Uphill,
    NoCorrection,
    BiasedCorrection,
    Unbiased,
    OneSnapshot,
    StaleGradients,
    SumForMean,
    DecaySign,
    LazyDecay,
    LazyThreshold,
    StopsAtZero,
    FromLastPoint,
    TableOfZeros,
    DroppedProx,
    ReturnsLast,
}

/// Row i's gradient at `w`.
fn gradient(f: &Risk<'_, f64>, i: usize, w: &[f64]) -> Result<Vec<f64>> {
    let mut gradient = vec![0.0; w.len()];
    f.batch(&[i])?.gradient(w, &mut gradient)?;
    Ok(gradient)
}

/// A vector for each row, and their mean.
struct Table {
    rows: Vec<Vec<f64>>,
    mean: Vec<f64>,
}

impl Table {
    fn filled(n: usize, with: &[f64]) -> Self {
        Self { rows: vec![with.to_vec(); n], mean: with.to_vec() }
    }

    fn of_gradients(f: &Risk<'_, f64>, w: &[f64]) -> Result<Self> {
        let mut table = Self::filled(f.data().rows(), &vec![0.0; w.len()]);
        for i in 0..f.data().rows() {
            table.store(i, gradient(f, i, w)?);
        }
        Ok(table)
    }

    fn store(&mut self, i: usize, new: Vec<f64>) {
        let n = self.rows.len() as f64;
        (0..new.len()).for_each(|j| self.mean[j] += (new[j] - self.rows[i][j]) / n);
        self.rows[i] = new;
    }
}

/// SVRG, SAGA or SAG, for one row a step.
struct Corrected {
    name: &'static str,
    fault: Option<Fault>,
    eta: f64,
    inner: usize,
    psi: ElasticNet<f64>,
    t: usize,
    table: Table,
    w: Vec<f64>,
    /// For each weight, its value when a row or a snapshot last touched it, and the steps since.
    idle: Vec<(f64, i32)>,
    /// How many passes in a row have ended at w = 0. The start counts as the end of one.
    passes_at_zero: usize,
}

impl Corrected {
    fn new(name: &'static str, fault: Option<Fault>, setup: &Setup<'_>) -> Option<Self> {
        let factor = match fault {
            Some(HalfStep) => 0.5,
            Some(LongStep) => 8.0,
            Some(Uphill) => -1.0,
            Some(SumForMean) => setup.f.data().rows() as f64,
            _ => 1.0,
        };
        Some(Self {
            name,
            fault,
            eta: factor * setup.parameter("eta")?,
            inner: setup.parameter("inner").map_or(0, |inner| inner as usize),
            psi: setup.psi.as_elastic_net()?,
            t: 0,
            table: Table::filled(setup.f.data().rows(), &vec![0.0; setup.start.len()]),
            w: setup.start.clone(),
            idle: setup.start.iter().map(|&w| (w, 0)).collect(),
            passes_at_zero: setup.start.iter().all(|&w| w == 0.0).into(),
        })
    }

    /// Where a faulty closed form takes weight j over all its idle steps at once. Each is right for one step.
    fn caught_up(&self, j: usize) -> Option<f64> {
        let ((from, steps), l1, l2) = (self.idle[j], self.eta * self.psi.l1(), self.eta * self.psi.l2());
        let drift = f64::from(steps) * self.eta * self.table.mean[j];
        match self.fault? {
            LazyDecay if self.name == "sag" => Some(from * (1.0 - l2).powi(steps) - drift),
            LazyDecay if l1 == 0.0 => Some(from / (1.0 + l2).powi(steps) - drift / (1.0 + l2)),
            LazyThreshold if l2 == 0.0 => {
                Some(((from - drift).abs() - f64::from(steps) * l1).max(0.0).copysign(from - drift))
            }
            _ => None,
        }
    }
}

impl Solver for Corrected {
    fn step(&mut self, batch: &Batch<'_, f64>) -> Result<()> {
        let (f, i, n, fault) = (batch.risk(), batch.rows()[0], self.table.rows.len(), self.fault);
        let has = |suspect| fault == Some(suspect);
        if has(StopsAtZero) && self.passes_at_zero == 2 {
            return Ok(());
        }
        if self.name == "svrg" && self.t.is_multiple_of(self.inner) && !(has(OneSnapshot) && self.t > 0) {
            self.table = Table::of_gradients(f, &self.w)?;
            self.idle = self.w.iter().map(|&w| (w, 0)).collect();
        }
        self.t += 1;

        let is_sag = self.name == "sag";
        let weight = if (is_sag && !has(Unbiased)) || has(BiasedCorrection) { 1.0 / n as f64 } else { 1.0 };
        let decay = if is_sag { self.psi.l2() * if has(DecaySign) { -1.0 } else { 1.0 } } else { 0.0 };
        let fresh = gradient(f, i, &self.w)?;
        for (j, w) in self.w.iter_mut().enumerate() {
            let corrected = weight * (fresh[j] - self.table.rows[i][j]) + self.table.mean[j];
            *w -= self.eta * (if has(NoCorrection) { fresh[j] } else { corrected } + decay * *w);
        }
        if !is_sag {
            self.psi.prox(self.eta.abs(), &mut self.w);
        }

        self.idle.iter_mut().for_each(|(_, steps)| *steps += 1);
        let (row, _) = f.data().iter().nth(i).unwrap();
        row.entries().filter(|&(_, x)| x != 0.0).for_each(|(j, _)| self.idle[j] = (self.w[j], 0));
        for j in 0..self.w.len() {
            self.w[j] = self.caught_up(j).unwrap_or(self.w[j]);
        }
        if self.name != "svrg" && !(has(StaleGradients) && self.t > n) {
            self.table.store(i, fresh);
        }
        if self.t.is_multiple_of(n) {
            self.passes_at_zero = if self.w.iter().all(|&w| w == 0.0) { self.passes_at_zero + 1 } else { 0 };
        }
        Ok(())
    }

    fn output(&self) -> &[f64] {
        &self.w
    }
}

/// Finito, with a whole gradient stored for each row.
struct Finito {
    fault: Option<Fault>,
    length: f64,
    psi: ElasticNet<f64>,
    points: Table,
    gradients: Table,
    w: Vec<f64>,
}

impl Finito {
    fn new(fault: Option<Fault>, setup: &Setup<'_>) -> Option<Self> {
        let (n, w) = (setup.f.data().rows(), setup.start.clone());
        let factor = match fault {
            Some(HalfStep) => 0.5,
            Some(Uphill) => -1.0,
            Some(SumForMean) => n as f64,
            _ => 1.0,
        };
        let gradients = match fault {
            Some(TableOfZeros) => Table::filled(n, &vec![0.0; w.len()]),
            _ => Table::of_gradients(&setup.f, &w).ok()?,
        };
        let length = factor / (setup.parameter("alpha")? * setup.parameter("s")?);
        Some(Self { fault, length, psi: setup.psi.as_elastic_net()?, points: Table::filled(n, &w), gradients, w })
    }
}

impl Solver for Finito {
    fn step(&mut self, batch: &Batch<'_, f64>) -> Result<()> {
        let (i, fault) = (batch.rows()[0], self.fault);
        let has = |suspect| fault == Some(suspect);
        for (j, w) in self.w.iter_mut().enumerate() {
            *w = if has(FromLastPoint) { *w } else { self.points.mean[j] } - self.length * self.gradients.mean[j];
        }
        if !has(DroppedProx) {
            self.psi.prox(self.length.abs(), &mut self.w);
        }
        let at = if has(StaleGradients) { &self.points.rows[i] } else { &self.w };
        self.gradients.store(i, gradient(batch.risk(), i, at)?);
        self.points.store(i, self.w.clone());
        Ok(())
    }

    fn output(&self) -> &[f64] {
        if self.fault == Some(ReturnsLast) { &self.w } else { &self.points.mean }
    }

    fn iterate(&self) -> &[f64] {
        &self.w
    }
}

fn is_violated(name: &'static str, claim: &str, fault: Option<Fault>, instances: usize) -> bool {
    let verifier = Verifier::<f64>::new().solver(name, move |setup| match name {
        "finito" => Some(Box::new(Finito::new(fault, setup)?)),
        _ => Some(Box::new(Corrected::new(name, fault, setup)?)),
    });
    verifier.claims(&[claim]).instances(instances).fail_fast().run().unwrap()[0].verdict == Verdict::Violated
}

/// A table of the `guarantees` that notice each mistake. The update rule must notice them all, and
/// each guarantee at least one.
fn measure(name: &'static str, guarantees: &[&str], faults: &[(Fault, &str)]) -> String {
    let follows_rule = |fault, instances| !is_violated(name, &format!("{name}.step"), fault, instances);
    let notices = |guarantee: &str, fault| is_violated(name, &format!("{name}.{guarantee}"), fault, 32);
    assert!(follows_rule(None, 25) && !guarantees.iter().any(|guarantee| notices(guarantee, None)));

    let (mut table, mut idle) = (format!("{}  mistake in {name}\n", guarantees.join("  ")), guarantees.to_vec());
    for &(fault, mistake) in faults {
        assert!(!follows_rule(Some(fault), 200), "{name}.step missed: {mistake}");
        for guarantee in guarantees {
            let is_noticed = notices(guarantee, Some(fault));
            idle.retain(|other| !(is_noticed && other == guarantee));
            write!(table, "{:6}", if is_noticed { "yes" } else { "-" }).unwrap();
        }
        writeln!(table, "{mistake}").unwrap();
    }
    assert!(idle.is_empty(), "{idle:?} noticed nothing:\n{table}");
    table
}

#[test]
fn mistakes_in_svrg_are_caught() {
    let faults = [
        (HalfStep, "the step is half as long"),
        (LongStep, "the step is 8 times as long"),
        (NoCorrection, "the sampled gradient is not corrected"),
        (BiasedCorrection, "the correction is divided by n"),
        (OneSnapshot, "the first snapshot is kept for ever"),
        (LazyDecay, "missed steps skip the ℓ₂² decay (lightning #120)"),
    ];
    insta::assert_snapshot!("svrg", measure("svrg", &["rate", "thm1"], &faults));
}

#[test]
fn mistakes_in_saga_are_caught() {
    let faults = [
        (HalfStep, "the step is half as long"),
        (LongStep, "the step is 8 times as long"),
        (NoCorrection, "the sampled gradient is not corrected"),
        (BiasedCorrection, "the correction is divided by n"),
        (StaleGradients, "the table is frozen after n steps"),
        (LazyThreshold, "missed steps share one soft threshold (lightning #49)"),
        (StopsAtZero, "a pass from 0 to 0 counts as convergence (scikit-learn #13021)"),
    ];
    insta::assert_snapshot!("saga", measure("saga", &["rate", "thm1", "thm2"], &faults));
}

#[test]
fn mistakes_in_sag_are_caught() {
    let faults = [
        (HalfStep, "the step is half as long"),
        (Uphill, "the step has the wrong sign"),
        (SumForMean, "the table is summed, not averaged"),
        (NoCorrection, "the sampled gradient stands for the table's mean"),
        (Unbiased, "the correction is not divided by n, as in SAGA"),
        (StaleGradients, "the table is frozen after n steps"),
        (LazyDecay, "missed steps take the scale for constant (lightning #36)"),
        (DecaySign, "the weight decay has the wrong sign (chainer #261)"),
    ];
    insta::assert_snapshot!("sag", measure("sag", &["rate", "thm1"], &faults));
}

#[test]
fn mistakes_in_finito_are_caught() {
    let faults = [
        (HalfStep, "the step is half as long"),
        (Uphill, "the step has the wrong sign"),
        (SumForMean, "the gradients are summed, not averaged"),
        (FromLastPoint, "the step starts at the last w, not at the mean point"),
        (StaleGradients, "the gradient is taken at the row's old point"),
        (TableOfZeros, "the gradients start at 0"),
        (DroppedProx, "the prox map is left out"),
        (ReturnsLast, "w is returned for the mean point"),
    ];
    insta::assert_snapshot!("finito", measure("finito", &["rate", "thm1"], &faults));
}

/// In exact arithmetic this instance meets the bound with equality, and w₀ − w\* has only three digits in `f32`.
#[test]
fn rounding_near_the_minimiser_is_not_taken_for_a_mistake() {
    let near = r#"{"format": 1, "claim": "saga.thm1", "precision": "f32", "instance": {
        "problem": {"rows": [[1.0625]], "targets": [-2.3310546875], "loss": "squared"}, "penalty": {},
        "run": {"solver": {"name": "saga", "eta": 0.1877155303955078}, "start": [-2.194091796875],
                "sampling": {"independent": {"batch": 1, "seed": 0}}, "steps": 1}}}"#;
    let report = Verifier::<f32>::new().replay(&Witness::from_json(near).unwrap()).unwrap();
    assert_eq!(report.verdict, Verdict::Holds, "{report}");
}
