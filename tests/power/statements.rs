//! Mistakes aimed at the lemmas about the objective, the further regularisers, RDA with any sequence,
//! SADAGRAD's counts and growth, and AdaGrad without the root. The snapshot records which claims trip.

use ratecheck::Result;
use ratecheck::algorithm::{Setup, Solver};
use ratecheck::check::{Penalty, SadagradSetup, SadagradVariant, SageVariant, Verdict, Verifier};
use ratecheck::problem::{Batch, Berhu, Domain, ElasticNet, L1MaxNorm, Loss, MaxNorm, Oracle, Regulariser};
use ratecheck::solver::rda::{Euclidean, Rda};
use ratecheck::solver::sadagrad::{Sadagrad, Schedule};
use ratecheck::solver::sage::{ConvexSchedule, Sage};

const INSTANCES: usize = 40;

/// The squared loss, with the constants that it states.
#[derive(Clone)]
struct Squared {
    smoothness: f64,
    modulus: f64,
}

impl Loss<f64> for Squared {
    fn value(&self, p: f64, y: f64) -> f64 {
        0.5 * (p - y).powi(2)
    }

    fn derivative(&self, p: f64, y: f64) -> f64 {
        p - y
    }

    fn conjugate(&self, u: f64, y: f64) -> f64 {
        u * y + 0.5 * u * u
    }

    fn smoothness(&self) -> Option<f64> {
        Some(self.smoothness)
    }

    fn lipschitz(&self) -> Option<f64> {
        None
    }

    fn modulus(&self) -> f64 {
        self.modulus
    }
}

fn with_loss(smoothness: f64, modulus: f64) -> Verifier<f64> {
    Verifier::new().loss(Squared { smoothness, modulus })
}

/// SAGE with the prox map that `build` makes from the penalty's terms.
fn with_prox<P: 'static, R: Regulariser<f64> + 'static>(
    terms: fn(&Penalty<f64>) -> Option<P>,
    build: fn(P) -> Result<R>,
) -> Verifier<f64> {
    Verifier::new().sage(move |setup| {
        let SageVariant::Convex(b) = setup.variant else { return None };
        Sage::new(ConvexSchedule::new(setup.l, b).ok()?, build(terms(&setup.psi)?).ok()?, &setup.start).ok()
    })
}

/// RDA that takes `beta(list, t)` for βₜ.
fn with_sequence(beta: fn(&[f64], usize) -> f64) -> Verifier<f64> {
    Verifier::new().solver("rda-general", move |setup| {
        let (list, h) = (setup.list("beta")?, Euclidean::new(setup.psi.as_elastic_net()?, setup.parameter("rho")?));
        Some(Box::new(Rda::new(h.ok()?, move |t: usize| beta(&list, t), setup.start.len()).ok()?))
    })
}

fn listed(list: &[f64], t: usize) -> f64 {
    list[t.min(list.len()) - 1]
}

/// SADAGRAD with λ multiplied by `factor`, and with its domain only if it `constrains`.
fn with_stages(factor: f64, constrains: bool) -> Verifier<f64> {
    Verifier::new().sadagrad(move |setup: &SadagradSetup<f64>| {
        let SadagradVariant::Staged(given) = setup.variant else { return None };
        let schedule = Schedule::new(given.theta, factor * given.lambda, given.epsilon_0, given.epsilon).ok()?;
        let schedule = schedule.restarted(given.calls, given.tau).ok()?;
        let phi = if constrains { setup.phi } else { setup.phi.within(Domain::unbounded()) };
        match setup.proximal {
            true => Sadagrad::proximal(schedule, setup.gamma, given.lipschitz, phi, &setup.start).ok(),
            false => Sadagrad::new(schedule, setup.gamma, phi.domain(), &setup.start).ok(),
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    Root,
    StaleMetric,
    EuclideanBall,
    AverageShifted,
    ShortStep,
}

/// AdaGrad without the root, written a second time.
struct Strong {
    slip: Slip,
    alpha: f64,
    delta: f64,
    domain: ElasticNet<f64>,
    t: f64,
    w: Vec<f64>,
    v: Vec<f64>,
    average: Vec<f64>,
}

impl Strong {
    fn start(slip: Slip, setup: &Setup<'_>) -> Option<Self> {
        let (alpha, delta, w) = (setup.parameter("alpha")?, setup.parameter("delta")?, setup.start.clone());
        let (v, average) = (vec![0.0; w.len()], w.clone());
        Some(Self { slip, alpha, delta, domain: setup.psi.as_elastic_net()?, t: 0.0, w, v, average })
    }
}

impl Solver for Strong {
    fn step(&mut self, batch: &Batch<'_, f64>) -> Result<()> {
        let (before, mut g) = (self.w.clone(), self.w.clone());
        batch.gradient(&before, &mut g)?;
        let alpha = if self.slip == Slip::ShortStep { self.alpha / 4.0 } else { self.alpha };
        let mut metric = Vec::new();
        for (j, g) in g.into_iter().enumerate() {
            let seen = match self.slip {
                Slip::Root => (self.v[j] + g * g).sqrt(),
                Slip::StaleMetric => self.v[j],
                _ => self.v[j] + g * g,
            };
            metric.push(self.delta + seen);
            (self.v[j], self.w[j]) = (self.v[j] + g * g, before[j] - alpha * g / metric[j]);
        }
        if self.slip == Slip::EuclideanBall {
            metric.fill(1.0);
        }
        self.w.iter_mut().zip(&metric).for_each(|(w, metric)| *w *= metric);
        self.domain.minimise_quadratic(1.0, |j| metric[j], &mut self.w);

        self.t += 1.0;
        let averaged = if self.slip == Slip::AverageShifted { &self.w } else { &before };
        self.average.iter_mut().zip(averaged).for_each(|(average, w)| *average += (w - *average) / self.t);
        Ok(())
    }

    fn output(&self) -> &[f64] {
        &self.average
    }

    fn iterate(&self) -> &[f64] {
        &self.w
    }

    fn vector(&self, symbol: &str) -> Option<&[f64]> {
        (symbol == "v").then_some(&self.v)
    }
}

fn with_slip(slip: Slip) -> Verifier<f64> {
    Verifier::new().solver("adagrad-strong", move |setup| Some(Box::new(Strong::start(slip, setup)?)))
}

fn tripped(claims: &[&str], verifier: Verifier<f64>) -> Vec<&'static str> {
    let reports = verifier.claims(claims).instances(INSTANCES).fail_fast().run().unwrap();
    reports.iter().filter(|report| report.verdict == Verdict::Violated).map(|report| report.claim.id).collect()
}

/// The lines of the snapshot for one family. Its `correct` member must trip none of the `claims`.
fn family(claims: &[&str], correct: Verifier<f64>, mistakes: Vec<(&str, Verifier<f64>)>) -> String {
    assert_eq!(tripped(claims, correct), [""; 0]);
    let line = |(mistake, verifier)| {
        let tripped = tripped(claims, verifier);
        assert!(!tripped.is_empty(), "nothing notices that {mistake}");
        format!("{mistake}: {}\n", tripped.join(", "))
    };
    mistakes.into_iter().map(line).collect()
}

#[test]
fn each_mistake_trips_a_claim() {
    let (berhu, matrix) = (Penalty::<f64>::as_berhu, Penalty::<f64>::as_l1_max_norm);
    let table = [
        family(
            &["sage.lemma1", "sage.lemma2"],
            with_loss(1.0, 1.0),
            vec![
                ("the loss understates its smoothness by 1%", with_loss(0.99, 0.0)),
                ("the loss overstates its modulus by 10%", with_loss(1.1, 1.1)),
            ],
        ),
        family(
            &["sage.step", "sage.lemma3.amended"],
            with_prox(berhu, |(weight, knee)| Berhu::new(weight, knee)),
            vec![
                ("Berhu is taken for ℓ₁", with_prox(berhu, |(weight, _)| ElasticNet::new(weight, 0.0))),
                ("Berhu's knee is doubled", with_prox(berhu, |(weight, knee)| Berhu::new(weight, 2.0 * knee))),
            ],
        ),
        family(
            &["sage.step", "sage.lemma3.amended"],
            with_prox(matrix, |(weight, columns)| L1MaxNorm::new(weight, columns)),
            vec![
                ("ℓ₁/ℓ∞ is taken for ℓ∞", with_prox(matrix, |(weight, _)| MaxNorm::new(weight))),
                ("ℓ₁/ℓ∞ is taken for ℓ₁", with_prox(matrix, |(weight, _)| L1MaxNorm::new(weight, 1))),
            ],
        ),
        family(
            &["rda-general."],
            with_sequence(listed),
            vec![
                ("β_(t+1) stands for β_t", with_sequence(|list, t| listed(list, t + 1))),
                ("β stays at β_1", with_sequence(|list, _| list[0])),
                ("h has the weight β_t, not β_t/t", with_sequence(|list, t| t as f64 * listed(list, t))),
            ],
        ),
        family(
            &["sadagrad.count.", "sadagrad.eq2", "sadagrad.thm1.growth", "sadagrad.thm2.growth"],
            with_stages(1.0, true),
            vec![
                ("the stages take λ/2 for λ", with_stages(0.5, true)),
                ("the stages take 64λ for λ", with_stages(64.0, true)),
                ("the domain is left out", with_stages(1.0, false)),
            ],
        ),
        family(
            &["adagrad-strong.step", "adagrad-strong.eq4.amended"],
            with_slip(Slip::None),
            vec![
                ("the metric keeps AdaGrad's root", with_slip(Slip::Root)),
                ("the metric leaves out the latest gradient", with_slip(Slip::StaleMetric)),
                ("the ball is a Euclidean projection", with_slip(Slip::EuclideanBall)),
                ("the average is of w_2 … w_(t+1)", with_slip(Slip::AverageShifted)),
                ("the step is α/4", with_slip(Slip::ShortStep)),
            ],
        ),
    ];
    insta::assert_snapshot!("statements", table.concat());
}
