//! Mirror-descent AdaGrad, FTRL-Proximal, Adam and AMSGrad written a second time, with a switch for each mistake.
//!
//! Their operations are in another order than the library's, so that the correct ones also test the slack for rounding.

use std::fmt::Write;

use ratecheck::Result;
use ratecheck::algorithm::{Setup, Solver};
use ratecheck::check::{Verdict, Verifier};
use ratecheck::problem::{Batch, ElasticNet, Oracle};

use self::Fault::*;

/// Every kind of hard instance comes up among this many.
const STEP_INSTANCES: usize = 25;
const REGRET_INSTANCES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    Ascent,
    NoRoot,
    OffsetUnderRoot,
    SumStartsAboveZero,
    SumLagsAStep,
    ThresholdIgnoresMetric,
    L2InGradient,
    SigmaSign,
    SigmaWithoutAlpha,
    ShrinkageInSum,
    L1Grows,
    L2Doubled,
    StaleInsideThreshold,
    DecaySign,
    DecoupledDecay,
    FirstMomentsUnweighted,
    Uncorrected,
    CorrectionOffByOne,
    EpsBeforeCorrection,
    SkipsZeroGradients,
    CounterWraps,
    MaximumNotKept,
    MaximumAfterCorrection,
}

const ADAGRAD: &[(Fault, &str)] = &[
    (Ascent, "the step goes uphill"),
    (NoRoot, "H = γ + Σg², with no root"),
    (OffsetUnderRoot, "H = √(γ + Σg²)"),
    (SumStartsAboveZero, "Σg² starts at 0.1"),
    (SumLagsAStep, "H lacks the latest gradient"),
    (ThresholdIgnoresMetric, "the threshold of w is η·l1, not η·l1/H"),
    (L2InGradient, "l2 enters the gradient, not the prox map"),
];

const FTRL: &[(Fault, &str)] = &[
    (SigmaSign, "z ← z + g + σw"),
    (SigmaWithoutAlpha, "σ is not divided by α"),
    (OffsetUnderRoot, "√(β + n) stands for β + √n"),
    (ShrinkageInSum, "n includes the shrinkage l2·w (tensorflow #18317)"),
    (L1Grows, "the threshold is t·l1"),
    (L2Doubled, "the denominator has 2·l2"),
    (StaleInsideThreshold, "w keeps its last value when |z| ≤ l1"),
];

const ADAM: &[(Fault, &str)] = &[
    (Ascent, "the step goes uphill"),
    (DecaySign, "weight decay has the wrong sign (chainer #261)"),
    (DecoupledDecay, "weight decay bypasses the moments, as in AdamW"),
    (FirstMomentsUnweighted, "the first m and v lack 1 − β (pennylane #1928)"),
    (Uncorrected, "the bias is not corrected"),
    (CorrectionOffByOne, "the corrections use t + 1"),
    (OffsetUnderRoot, "ε stands under the root"),
    (EpsBeforeCorrection, "ε is added before v is corrected"),
    (SkipsZeroGradients, "a coordinate with no gradient is skipped"),
    (CounterWraps, "t is kept in 16 bits"),
];

const AMSGRAD: &[(Fault, &str)] = &[
    (Ascent, "the step goes uphill"),
    (DecaySign, "weight decay has the wrong sign (chainer #261)"),
    (MaximumNotKept, "the maximum is not kept (pytorch #78807)"),
    (MaximumAfterCorrection, "the maximum is taken after the correction"),
];

/// What a coordinate remembers: Σg² or v, then z or m, then AMSGrad's maximum.
#[derive(Clone, Copy, Default)]
struct Memory {
    squares: f64,
    linear: f64,
    largest: f64,
}

/// A method with its parameters and its fault.
struct Rule<'a> {
    fault: Option<Fault>,
    setup: Setup<'a>,
    psi: ElasticNet<f64>,
    /// The weight of an ℓ₂² term that belongs to f.
    decay: f64,
}

fn soft(v: f64, threshold: f64) -> f64 {
    (v.abs() - threshold).max(0.0).copysign(v)
}

impl Rule<'_> {
    fn has(&self, suspect: Fault) -> bool {
        self.fault == Some(suspect)
    }

    fn get(&self, name: &str) -> f64 {
        self.setup.parameter(name).unwrap()
    }

    fn root_plus(&self, squares: f64, offset: f64) -> f64 {
        match self.fault {
            Some(NoRoot) => squares + offset,
            Some(OffsetUnderRoot) => (squares + offset).sqrt(),
            Some(SumStartsAboveZero) => (squares + 0.1).sqrt() + offset,
            _ => squares.sqrt() + offset,
        }
    }

    fn adagrad(&self, memory: &mut Memory, w: f64, g: f64) -> f64 {
        let (g, l2) = if self.has(L2InGradient) { (g + self.psi.l2() * w, 0.0) } else { (g, self.psi.l2()) };
        let before = memory.squares;
        memory.squares += g * g;
        let h = self.root_plus(if self.has(SumLagsAStep) { before } else { memory.squares }, self.get("gamma"));
        if h == 0.0 {
            return w;
        }
        let step = self.get("eta") / h;
        let threshold = self.psi.l1() * if self.has(ThresholdIgnoresMetric) { self.get("eta") } else { step };
        soft(w - step * g, threshold) / (1.0 + step * l2)
    }

    fn ftrl(&self, memory: &mut Memory, t: usize, w: f64, g: f64) -> f64 {
        let (alpha, before) = (self.get("alpha"), memory.squares);
        memory.squares += if self.has(ShrinkageInSum) { g + self.psi.l2() * w } else { g }.powi(2);
        let sigma = (memory.squares.sqrt() - before.sqrt()) / if self.has(SigmaWithoutAlpha) { 1.0 } else { alpha };
        memory.linear = memory.linear + g - if self.has(SigmaSign) { -sigma } else { sigma } * w;

        let l1 = self.psi.l1() * if self.has(L1Grows) { t as f64 } else { 1.0 };
        let l2 = self.psi.l2() * if self.has(L2Doubled) { 2.0 } else { 1.0 };
        let root = self.root_plus(memory.squares, self.get("beta"));
        if root == 0.0 || (self.has(StaleInsideThreshold) && memory.linear.abs() <= l1) {
            return w;
        }
        -alpha * soft(memory.linear, l1) / (root + alpha * l2)
    }

    fn adam(&self, memory: &mut Memory, t: usize, w: f64, g: f64) -> f64 {
        let optional = |name, otherwise| self.setup.parameter(name).unwrap_or(otherwise);
        let (beta1, beta2, eps) = (self.get("beta1"), self.get("beta2"), self.get("eps"));
        let t = if self.has(CounterWraps) { (t - 1) % (1 << 16) + 1 } else { t } as i32;
        let eta = self.get("eta") / f64::from(t).powf(optional("power", 0.0));
        let (g, w) = match self.fault {
            Some(SkipsZeroGradients) if g == 0.0 => return w,
            Some(DecaySign) => (g - 2.0 * self.decay * w, w),
            Some(DecoupledDecay) => (g - self.decay * w, w - eta * self.decay * w),
            _ => (g, w),
        };

        memory.linear += (1.0 - beta1 * optional("lambda", 1.0).powi(t - 1)) * (g - memory.linear);
        memory.squares = beta2 * memory.squares + (1.0 - beta2) * (g * g);
        if self.has(FirstMomentsUnweighted) && t == 1 {
            (memory.linear, memory.squares) = (g, g * g);
        }

        let corrects = optional("debias", 1.0) == 1.0 && !self.has(Uncorrected);
        let exponent = t + i32::from(self.has(CorrectionOffByOne));
        let [of_m, of_v] = [beta1, beta2].map(|beta| if corrects { 1.0 - beta.powi(exponent) } else { 1.0 });
        let early = if self.has(MaximumAfterCorrection) { of_v } else { 1.0 };
        let keeps = self.setup.name() == "amsgrad" && !self.has(MaximumNotKept);
        memory.largest = (memory.squares / early).max(if keeps { memory.largest } else { 0.0 });

        let eps = if self.has(EpsBeforeCorrection) { eps / of_v.sqrt() } else { eps };
        let root = self.root_plus(memory.largest * early / of_v, eps);
        if root == 0.0 { w } else { w - eta / of_m * (memory.linear / root) }
    }
}

struct Rewritten<'a> {
    rule: Rule<'a>,
    t: usize,
    w: Vec<f64>,
    g: Vec<f64>,
    memory: Vec<Memory>,
}

impl<'a> Rewritten<'a> {
    fn new(fault: Option<Fault>, setup: &Setup<'a>) -> Option<Self> {
        let (w, psi) = (setup.start.clone(), setup.psi.as_elastic_net()?);
        let rule = Rule { fault, setup: setup.clone(), psi, decay: weight_decay(setup)? };
        Some(Self { rule, t: 0, g: w.clone(), memory: vec![Memory::default(); w.len()], w })
    }
}

/// The l2 inside f: what f's gradient has beyond that of the bare loss, at w = (1, …, 1).
fn weight_decay(setup: &Setup<'_>) -> Option<f64> {
    let ones = vec![1.0; setup.start.len()];
    let (mut whole, mut bare) = (ones.clone(), ones.clone());
    setup.f.gradient(&ones, &mut whole).ok()?;
    setup.f.including(ElasticNet::none()).gradient(&ones, &mut bare).ok()?;
    Some(whole[0] - bare[0])
}

impl Solver for Rewritten<'_> {
    fn step(&mut self, batch: &Batch<'_, f64>) -> Result<()> {
        let Self { rule, t, w, g, memory } = self;
        batch.gradient(w, g)?;
        *t += 1;
        for ((w, &g), memory) in w.iter_mut().zip(&*g).zip(memory) {
            let g = if rule.has(Ascent) { -g } else { g };
            let next = match rule.setup.name() {
                "adagrad-mirror" => rule.adagrad(memory, *w, g),
                "ftrl" => rule.ftrl(memory, *t, *w, g),
                _ => rule.adam(memory, *t, *w, g),
            };
            *w = rule.psi.domain().as_box().map_or(next, |(lower, upper)| next.clamp(lower, upper));
        }
        Ok(())
    }

    fn output(&self) -> &[f64] {
        &self.w
    }
}

fn verdict(method: &str, claim: &str, fault: Option<Fault>) -> Verdict {
    let verifier = Verifier::<f64>::new().solver(method, move |setup| Some(Box::new(Rewritten::new(fault, setup)?)));
    let instances = if claim == "step" { STEP_INSTANCES } else { REGRET_INSTANCES };
    verifier.claims(&[&format!("{method}.{claim}")]).instances(instances).fail_fast().run().unwrap()[0].verdict
}

#[test]
fn the_update_rules_catch_every_mistake_and_each_regret_bound_catches_some() {
    let methods = [
        ("adagrad-mirror", "regret.amended", ADAGRAD),
        ("ftrl", "regret", FTRL),
        ("adam", "regret.amended", ADAM),
        ("amsgrad", "regret", AMSGRAD),
    ];
    let mut table = "regret  step  mistake\n".to_owned();
    for (method, regret, faults) in methods {
        let verdicts = |fault| [regret, "step"].map(|claim| verdict(method, claim, fault));
        assert_eq!(verdicts(None), [Verdict::Holds; 2], "the correct {method} must pass");

        let mut caught_by_regret = 0;
        for &(fault, mistake) in faults {
            let [by_regret, by_step] = verdicts(Some(fault)).map(|verdict| verdict == Verdict::Violated);
            assert!(by_step, "{method}.step misses that {mistake}");
            caught_by_regret += usize::from(by_regret);
            writeln!(table, "{:8}{:6}{method}: {mistake}", if by_regret { "yes" } else { "-" }, "yes").unwrap();
        }
        assert!(caught_by_regret > 0, "{method}.{regret} catches nothing");
    }
    insta::assert_snapshot!("adaptive", table);
}
