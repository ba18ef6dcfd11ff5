//! Random instances for SADAGRAD's claims.

use super::guarantees::Statement;
use crate::check::instance::{Custom, Draft, Genome, Goal, Instance, Needs, Sampling, round_down, round_up};
use crate::problem::{ElasticNet, Oracle, Risk};
use crate::solver::method::{Method, Stages};
use crate::vector::squared_norm;

/// Steps that the stages of a random instance would take if every gradient were as large as γ.
const NOISY_BUDGET: f64 = 3000.0;

/// The same for exact gradients, where one run stands for all.
const EXACT_BUDGET: f64 = 30_000.0;

/// A problem with bounds on its gradients.
struct Bounded<'a> {
    draft: Draft<'a>,
    proximal: bool,
    gamma: f64,
    lipschitz: f64,
}

impl<'a> Bounded<'a> {
    /// A `pace` asks for stages, and so for strong convexity. Hasty runs start at 0 with no ℓ₁ term,
    /// where a row of zeros has no gradient.
    fn new(genome: &'a mut Genome, custom: Custom<'a>, proximal: bool, pace: Option<Pace>) -> Option<Self> {
        let hasty = pace == Some(Pace::Hasty);
        let mut draft = Draft::new(genome, custom, Needs::Any)?;
        if !hasty {
            draft.maybe_l1();
        }
        if pace.is_some() || draft.genome.chance("ridge", 0.5) {
            draft.terms.l2 = draft.ridge("l2", -5.0, 5.0);
        }
        // Gradients are bounded on all of ℝᵈ only if they are those of a Lipschitz loss.
        let slope = draft.loss().lipschitz();
        let unbounded = slope.is_none() || (!proximal && draft.terms.l2 > 0.0);
        if unbounded || draft.terms.l1 + draft.terms.l2 == 0.0 || draft.genome.chance("constraint", 0.4) {
            draft.constrain();
        }
        if !hasty {
            draft.scatter_start(3.0);
        }

        let (sizes, reach) = (draft.sizes, draft.terms.domain::<f64>().ok()?.reach(draft.dimension()).unwrap_or(0.0));
        let furthest = reach * sizes.largest_squared_norm.sqrt();
        let steepest =
            |&y: &f64| draft.loss().derivative(furthest, y).abs().max(draft.loss().derivative(-furthest, y).abs());
        let slope = slope.unwrap_or_else(|| draft.data.targets().iter().map(steepest).fold(0.0, f64::max));
        let from_terms = if proximal { 0.0 } else { draft.terms.l1 + draft.terms.l2 * reach };
        let gamma = round_up((slope * sizes.largest_entry + from_terms) * draft.looseness("loose gamma"));
        Some(Self { proximal, gamma, lipschitz: round_up(slope * sizes.mean_squared_norm.sqrt()), draft })
    }

    fn adagrad(mut self) -> Instance {
        let (eta, gamma, plan) = (self.draft.genome.scale("eta", -6.0, 6.0), self.gamma, self.draft.arbitrary(128));
        self.draft.finish(
            if self.proximal { Method::AdagradProx { eta, gamma } } else { Method::Adagrad { eta, gamma } },
            plan,
        )
    }

    /// The growth constant λ, and a bound on F(w₀) − F\*: the lesser of F(w₀) and ‖∂F(w₀)‖²/(2λ).
    fn growth_and_gap(&self) -> Option<(f64, f64)> {
        let Draft { data, terms, spectrum, start, .. } = &self.draft;
        let lambda = round_down(self.draft.loss().modulus() * spectrum.lower + terms.l2);
        let whole = Risk::new(data, self.draft.loss()).ok()?.including(ElasticNet::new(terms.l1, terms.l2).ok()?);
        let start = start
            .clone()
            .map_or_else(|| terms.whole(data.columns()).map(|(_, psi)| psi.anchor(data.columns())), Ok)
            .ok()?;
        let mut gradient = start.clone();
        whole.gradient(&start, &mut gradient).ok()?;
        Some((lambda, whole.value(&start).ok()?.min(squared_norm(&gradient) / (2.0 * lambda))))
    }

    /// Stages that end within a budget, with λ₁ = 2^`doublings`·λ, and the sampling to run them on.
    fn stages(&mut self, doublings: usize, pace: Pace) -> Option<(Stages, (Sampling, usize))> {
        let (lambda, gap) = self.growth_and_gap()?;
        let (d, genome) = (self.draft.dimension() as f64, &mut *self.draft.genome);
        let (theta, count) =
            (round_up(genome.scale("theta", -1.5, 1.5) * (2.0 / d).sqrt()), 1 + genome.index("stages", 0, 3));
        let (sampling, budget) =
            if pace == Pace::Noisy { (self.draft.independent(), NOISY_BUDGET) } else { (Sampling::Full, EXACT_BUDGET) };

        // With sᵢ = γ√t a stage lasts about (cγ·max{2/θ, θd})²/(λεₖ), and all add up to under 4 times the last.
        let length =
            (if self.proximal { 3.0 } else { 2.0 } * self.gamma * (2.0 / theta).max(theta * d)).powi(2) / lambda;
        let least = (length * if doublings > 0 { 4.0 } else { 2.0 } / budget) * f64::from(1 << count);
        let eps0 = round_up(gap.max(least));
        // Half of the time ε is no power of two times ε₀, so that K is rounded up.
        let eps =
            eps0 / f64::from(1 << count) * if count > 1 { self.draft.genome.pick("eps", &[1.0, 1.5]) } else { 1.0 };
        let (calls, tau) = if doublings > 0 { (Some(doublings + 1), Some(1.0)) } else { (None, None) };
        let lipschitz = self.proximal.then_some(self.lipschitz);
        let stages = Stages {
            theta,
            lambda: lambda * f64::from(1 << doublings),
            eps0,
            eps,
            gamma: self.gamma,
            lipschitz,
            calls,
            tau,
        };
        Some((stages, (sampling, 4 * budget as usize)))
    }

    /// One stage, whose condition t ≥ 2cγ/(θ√(λε₁)) a run without gradients meets at t = 1.
    fn hasty_stage(&mut self) -> Option<(Stages, (Sampling, usize))> {
        let (lambda, gap) = self.growth_and_gap()?;
        let (eps0, gamma) = (round_up(gap.max(1e-6)), self.gamma);
        let theta = (8.0 * gamma / (lambda * eps0 / 2.0).sqrt()).log2().ceil().exp2();
        let lipschitz = self.proximal.then_some(self.lipschitz);
        let stages = Stages { theta, lambda, eps0, eps: eps0 / 2.0, gamma, lipschitz, calls: None, tau: None };
        Some((stages, self.draft.enumerable(8)))
    }

    fn staged(self, stages: Stages, plan: (Sampling, usize)) -> Instance {
        let solver = match (self.proximal, stages.calls.is_some()) {
            (false, false) => Method::Sadagrad(stages),
            (true, false) => Method::SadagradProx(stages),
            (false, true) => Method::Rsadagrad(stages),
            (true, true) => Method::RsadagradProx(stages),
        };
        self.draft.finish(solver, plan)
    }
}

pub(super) fn any_adagrad(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let proximal = genome.chance("proximal", 0.5);
    Some(Bounded::new(genome, custom, proximal, None)?.adagrad())
}

pub(super) fn proximal_adagrad(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    Some(Bounded::new(genome, custom, true, None)?.adagrad())
}

/// How a run of stages samples, and how long it lasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pace {
    Exact,
    Noisy,
    /// θ is so large that a stage ends at once unless it sees a gradient. The other runs would
    /// last for ages, so only the first steps of every path are followed.
    Hasty,
}

fn guarantee(genome: &mut Genome, custom: Custom<'_>, statement: Statement, pace: Pace) -> Option<Instance> {
    let (proximal, doublings) = match statement {
        Statement::Thm3 if pace != Pace::Hasty => (genome.chance("proximal", 0.3), genome.count("calls", 12)),
        _ => (statement == Statement::Thm2, 0),
    };
    let mut problem = Bounded::new(genome, custom, proximal, Some(pace))?;
    let (mut stages, plan) =
        if pace == Pace::Hasty { problem.hasty_stage()? } else { problem.stages(doublings, pace)? };
    match statement {
        Statement::Thm3 => (stages.calls, stages.tau) = (Some(doublings + 1), Some(1.0)),
        Statement::Thm1 | Statement::Thm2 => {}
        // AdaGrad with the first stage's η, and the goal of the second at most.
        Statement::Prop1 => {
            let Stages { theta, lambda, eps0, eps, gamma, .. } = stages;
            let eta = round_up(theta * (eps0 / (2.0 * lambda)).sqrt());
            let mut instance = problem.draft.finish(Method::Adagrad { eta, gamma }, plan);
            instance.run.goal = Some(Goal { lambda, eps0, eps: eps.max(eps0 / 4.0) });
            return Some(instance);
        }
    }
    Some(problem.staged(stages, plan))
}

/// Hasty runs are rare, since those that show no violation are inconclusive.
pub(super) fn any_noise(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    let pace = match genome.gene("sampling", 0) {
        ..0.4 => Pace::Exact,
        ..0.46 => Pace::Hasty,
        _ => Pace::Noisy,
    };
    guarantee(genome, custom, statement, pace)
}

pub(super) fn to_the_end(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    let pace = genome.pick("sampling", &[Pace::Exact, Pace::Noisy, Pace::Noisy]);
    guarantee(genome, custom, statement, pace)
}

pub(super) fn full_gradients(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    guarantee(genome, custom, statement, Pace::Exact)
}

/// Plain, proximal and restarted. The stage rule needs no assumption, so Ω, τ and G vary freely.
pub(super) fn any_stages(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let (proximal, doublings) = (genome.chance("proximal", 0.5), genome.pick("calls", &[0, 0, 1, 3]));
    let pace = genome.pick("sampling", &[Pace::Exact, Pace::Noisy, Pace::Noisy]);
    let mut problem = Bounded::new(genome, custom, proximal, Some(pace))?;
    let (mut stages, (sampling, steps)) = problem.stages(doublings, pace)?;
    let Draft { genome, terms, .. } = &mut problem.draft;
    stages.tau = stages.tau.map(|_| genome.pick("tau", &[1.0, 0.75, 0.5]));
    // A large G makes the distance moved, and not the metric, decide the end of a stage.
    stages.lipschitz = stages.lipschitz.map(|g| g * genome.pick("loose G", &[1.0, 32.0]));
    if genome.chance("all of space", 0.3) {
        terms.domain = None;
    }
    Some(problem.staged(stages, (sampling, steps.min(6000))))
}
