//! GD, SGD, FOBOS, FISTA and momentum written a second time, with a switch for each mistake.
//!
//! The snapshot lists the claims that each mistake violates.

use std::collections::BTreeSet;
use std::fmt::Write;

use ratecheck::Result;
use ratecheck::algorithm::{Setup, Solver};
use ratecheck::check::{Penalty, Verdict, Verifier, claims};
use ratecheck::problem::{Batch, ElasticNet, Oracle, Regulariser};

use self::Fault::*;

const METHODS: [&str; 5] = ["gd", "sgd", "fobos", "fista", "momentum"];
const INSTANCES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    NeverMoves,
    SumForMean,
    FirstRowOnly,
    HalfStep,
    NoDecay,
    ScheduleFromTwo,
    DroppedProx,
    ProxFirst,
    ProxStepOfOne,
    ProxWithNextStep,
    DecaySign,
    DecoupledDecay,
    MisplacedBracket,
    MomentumFromAhead,
    ReturnsAhead,
    GradientAtW,
    NoMomentum,
    NewTInNumerator,
    Dampened,
    StaleBuffer,
    OtherForm,
}

const FAULTS: &[(&str, Fault, &str)] = &[
    ("gd", SumForMean, "the gradients are summed, not averaged"),
    ("gd", HalfStep, "the step is η/2"),
    ("gd", DroppedProx, "the prox map is left out"),
    ("gd", ProxFirst, "the prox map comes before the gradient step"),
    ("gd", ProxStepOfOne, "the prox map gets step 1, not η"),
    ("sgd", NeverMoves, "the iterate stays at its start"),
    ("sgd", DecaySign, "weight decay has the wrong sign"),
    ("sgd", SumForMean, "a batch's gradients are summed, not averaged"),
    ("sgd", FirstRowOnly, "only a batch's first row counts"),
    ("sgd", NoDecay, "the step size does not decay"),
    ("sgd", ScheduleFromTwo, "the step size is that of t + 1"),
    ("sgd", DroppedProx, "the projection is left out"),
    ("fobos", NeverMoves, "the iterate stays at its start"),
    ("fobos", DroppedProx, "the prox map is left out"),
    ("fobos", ProxFirst, "the prox map comes before the gradient step"),
    ("fobos", ProxStepOfOne, "the prox map gets step 1, not η_t"),
    ("fobos", ProxWithNextStep, "the prox map gets η_(t+1), as in the batch analysis"),
    ("fobos", NoDecay, "the step size does not decay"),
    ("fista", MisplacedBracket, "t = 1 + √(1 + 4t²)/2, a fault once in lightning"),
    ("fista", MomentumFromAhead, "the momentum is w − v, a fault once in RegularizedLeastSquares.jl"),
    ("fista", ReturnsAhead, "v is returned for w"),
    ("fista", GradientAtW, "the gradient is taken at w, not at v"),
    ("fista", NoMomentum, "the momentum is left out"),
    ("fista", NewTInNumerator, "the momentum is (t_(k+1) − 1)/t_(k+1)"),
    ("fista", ProxStepOfOne, "the prox map gets step 1, not η"),
    ("momentum", DecaySign, "weight decay has the wrong sign"),
    ("momentum", DecoupledDecay, "weight decay bypasses the buffer"),
    ("momentum", Dampened, "b = βb + (1 − β)g"),
    ("momentum", StaleBuffer, "the step uses the last b"),
    ("momentum", OtherForm, "the heavy ball and Nesterov's form are swapped"),
];

/// The state of any of the five. Each uses only some of the fields.
struct Planted {
    fault: Option<Fault>,
    form: String,
    eta: f64,
    mu: f64,
    beta: f64,
    psi: Penalty<f64>,
    steps: f64,
    w: Vec<f64>,
    /// FISTA's extrapolated point, and its sequence.
    v: Vec<f64>,
    t: f64,
    /// The momentum buffer.
    b: Vec<f64>,
}

/// a + scale·b.
fn plus(a: &[f64], scale: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + scale * b).collect()
}

impl Planted {
    fn new(fault: Option<Fault>, setup: &Setup<'_>) -> Self {
        let [eta, mu, beta] = ["eta", "mu", "beta"].map(|name| setup.parameter(name).unwrap_or(f64::NAN));
        let (form, psi, w) = (setup.name().to_owned(), setup.psi.clone(), setup.start.clone());
        Self { fault, form, eta, mu, beta, psi, steps: 0.0, v: w.clone(), t: 1.0, b: vec![0.0; w.len()], w }
    }

    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn step_size(&self, t: f64) -> f64 {
        match self.form.as_str() {
            "sgd-root" | "fobos-root" => self.eta / t.sqrt(),
            "sgd-strong" => 2.0 / self.mu / (t + 1.0),
            "fobos-strong" => 1.0 / self.mu / t,
            _ => self.eta,
        }
    }

    /// The gradient of the loss at `w`, and that of the penalties in f.
    fn gradients(&self, batch: &Batch<'_, f64>, w: &[f64]) -> Result<(Vec<f64>, Vec<f64>)> {
        let rows = if self.has(FirstRowOnly) { &batch.rows()[..1] } else { batch.rows() };
        let (mut whole, mut of_loss) = (vec![0.0; w.len()], vec![0.0; w.len()]);
        batch.risk().batch(rows)?.gradient(w, &mut whole)?;
        batch.risk().including(ElasticNet::none()).batch(rows)?.gradient(w, &mut of_loss)?;
        let decay = plus(&whole, -1.0, &of_loss);
        if self.has(SumForMean) {
            of_loss.iter_mut().for_each(|g| *g *= rows.len() as f64);
        }
        Ok((of_loss, decay))
    }

    fn gradient(&self, batch: &Batch<'_, f64>, w: &[f64]) -> Result<Vec<f64>> {
        let (of_loss, decay) = self.gradients(batch, w)?;
        Ok(plus(&of_loss, if self.has(DecaySign) { -1.0 } else { 1.0 }, &decay))
    }

    fn prox_step(&self, from: &[f64], g: &[f64]) -> Vec<f64> {
        let eta = match self.fault {
            Some(NeverMoves) => return from.to_vec(),
            Some(HalfStep) => self.step_size(self.steps) / 2.0,
            Some(NoDecay) => self.step_size(1.0),
            Some(ScheduleFromTwo) => self.step_size(self.steps + 1.0),
            _ => self.step_size(self.steps),
        };
        let prox = |step: f64, mut point: Vec<f64>| {
            self.psi.prox(step, &mut point);
            point
        };
        match self.fault {
            Some(DroppedProx) => plus(from, -eta, g),
            Some(ProxFirst) => plus(&prox(eta, from.to_vec()), -eta, g),
            Some(ProxStepOfOne) => prox(1.0, plus(from, -eta, g)),
            Some(ProxWithNextStep) => prox(self.step_size(self.steps + 1.0), plus(from, -eta, g)),
            _ => prox(eta, plus(from, -eta, g)),
        }
    }

    fn fista(&mut self, batch: &Batch<'_, f64>) -> Result<Vec<f64>> {
        let w = self.prox_step(&self.v, &self.gradient(batch, if self.has(GradientAtW) { &self.w } else { &self.v })?);
        let root = (2.0 * self.t).hypot(1.0);
        let next = if self.has(MisplacedBracket) { 1.0 + root / 2.0 } else { 0.5 + root / 2.0 };
        let momentum = match self.fault {
            Some(NoMomentum) => 0.0,
            Some(NewTInNumerator) => (next - 1.0) / next,
            _ => (self.t - 1.0) / next,
        };
        let change = plus(&w, -1.0, if self.has(MomentumFromAhead) { &self.v } else { &self.w });
        (self.v, self.t) = (plus(&w, momentum, &change), next);
        Ok(w)
    }

    fn momentum(&mut self, batch: &Batch<'_, f64>) -> Result<Vec<f64>> {
        let (g, from) = if self.has(DecoupledDecay) {
            let (of_loss, decay) = self.gradients(batch, &self.w)?;
            (of_loss, plus(&self.w, -self.eta, &decay))
        } else {
            (self.gradient(batch, &self.w)?, self.w.clone())
        };
        let share = if self.has(Dampened) { 1.0 - self.beta } else { 1.0 };
        let fresh = self.b.iter().zip(&g).map(|(b, g)| self.beta * b + share * g).collect();
        let stale = std::mem::replace(&mut self.b, fresh);
        let b = if self.has(StaleBuffer) { &stale } else { &self.b };
        let looks_ahead = (self.form == "momentum-nesterov") != self.has(OtherForm);
        Ok(if looks_ahead { plus(&from, -self.eta, &plus(&g, self.beta, b)) } else { plus(&from, -self.eta, b) })
    }
}

impl Solver for Planted {
    fn step(&mut self, batch: &Batch<'_, f64>) -> Result<()> {
        self.steps += 1.0;
        self.w = match self.form.as_str() {
            "fista" => self.fista(batch)?,
            "momentum" | "momentum-nesterov" => self.momentum(batch)?,
            _ => self.prox_step(&self.w, &self.gradient(batch, &self.w)?),
        };
        Ok(())
    }

    fn output(&self) -> &[f64] {
        if self.has(ReturnsAhead) { &self.v } else { &self.w }
    }
}

fn claims_of(method: &str) -> Vec<&'static str> {
    claims().iter().map(|claim| claim.id).filter(|id| id.split('.').next() == Some(method)).collect()
}

fn violated(method: &str, fault: Option<Fault>) -> Vec<&'static str> {
    let verifier = Verifier::new().solver(method, move |setup| Some(Box::new(Planted::new(fault, setup))));
    let reports = verifier.claims(&claims_of(method)).instances(INSTANCES).fail_fast().run().unwrap();
    reports.iter().filter(|report| report.verdict == Verdict::Violated).map(|report| report.claim.id).collect()
}

#[test]
fn the_correct_solvers_violate_nothing() {
    for method in METHODS {
        assert_eq!(violated(method, None), [""; 0]);
    }
}

#[test]
fn every_mistake_violates_the_update_rule_and_every_claim_catches_one() {
    let (mut table, mut idle) = (String::new(), BTreeSet::from_iter(METHODS.into_iter().flat_map(claims_of)));
    for &(method, fault, description) in FAULTS {
        let violated = violated(method, Some(fault));
        assert!(violated.contains(&format!("{method}.step").as_str()), "{method}: {description}");
        idle.retain(|id| !violated.contains(id));
        writeln!(table, "{method}: {description}\n    {}", violated.join(" ")).unwrap();
    }
    assert!(idle.is_empty(), "no mistake violates {idle:?}\n{table}");
    insta::assert_snapshot!("gradient_methods", table);
}
