//! Holds an implementation against the recorded iterates of `fixtures/cases`.

use ratecheck::check::{AsgaSolver, RdaSolver, RdaVariant, SadagradSolver, SageSolver, SageVariant};
use ratecheck::data::Dataset;
use ratecheck::problem::{Batch, ElasticNet, Risk, StandardLoss};
use serde_json::{Value, from_value};

use crate::sadagrad::Plan;
use crate::{asga, faults, rda, sadagrad, sage};

/// The iterate after one step on a batch, or `None` once the solver has finished.
type Advance = Box<dyn FnMut(&Batch<'_, f64>) -> Option<Vec<f64>>>;

struct Case {
    json: Value,
    data: Dataset<f64>,
    net: ElasticNet<f64>,
}

impl Case {
    fn name(&self) -> &str {
        self.json["solver"]["name"].as_str().unwrap()
    }

    /// The solver's parameter, or `otherwise` if it has none of that name.
    fn get_or(&self, name: &str, otherwise: f64) -> f64 {
        self.json["solver"][name].as_f64().unwrap_or(otherwise)
    }

    fn get(&self, name: &str) -> f64 {
        self.get_or(name, 0.0)
    }

    fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.data.columns()]
    }
}

/// Whether every case of the `solvers` is matched. `start` also gives the terms that belong to f.
fn matches(solvers: &[&str], start: impl Fn(&Case) -> (ElasticNet<f64>, Advance)) -> bool {
    let files = solvers.iter().flat_map(|name| {
        [1, 2].map(|copy| format!("{}/fixtures/cases/{name}-{copy}.json", env!("CARGO_MANIFEST_DIR")))
    });
    files.into_iter().all(|file| {
        let json: Value = serde_json::from_str(&std::fs::read_to_string(file).unwrap()).unwrap();
        let table = |value: &Value| from_value::<Vec<Vec<f64>>>(value.clone()).unwrap();
        let (problem, iterates) = (&json["problem"], table(&json["iterates"]));
        let data =
            Dataset::from_rows(&table(&problem["rows"]), &from_value::<Vec<f64>>(problem["targets"].clone()).unwrap())
                .unwrap();
        let loss: StandardLoss = problem["loss"].as_str().unwrap().parse().unwrap();
        let net = ElasticNet::new(problem["l1"].as_f64().unwrap(), problem["l2"].as_f64().unwrap()).unwrap();
        let samples: Vec<Vec<usize>> = from_value(json["samples"].clone()).unwrap();

        let case = Case { json, data, net };
        let (in_f, mut advance) = start(&case);
        let risk = Risk::new(&case.data, &loss).unwrap().including(in_f);
        let ours: Vec<Vec<f64>> = samples.iter().map_while(|rows| advance(&risk.batch(rows).unwrap())).collect();
        ours.len() == iterates.len() && ours.concat().iter().zip(iterates.concat()).all(|(a, b)| (a - b).abs() <= 1e-9)
    })
}

pub fn sage(fault: Option<faults::Sage>) -> bool {
    matches(&["sage", "sage-strong", "sage-online"], |case| {
        let variant = match case.name() {
            "sage" => SageVariant::Convex(case.get("b")),
            "sage-strong" => SageVariant::Strong,
            _ => SageVariant::Online(case.get("a")),
        };
        let psi = ElasticNet::new(case.net.l1(), 0.0).unwrap();
        let mut solver = sage::Sage::new(fault, variant, [case.get("L"), case.get("mu")], psi, &case.zeros());
        (
            ElasticNet::new(0.0, case.net.l2()).unwrap(),
            Box::new(move |batch| Some(solver.step(batch).unwrap().y.to_vec())),
        )
    })
}

pub fn asga(fault: Option<faults::Asga>) -> bool {
    matches(&["asga"], |case| {
        let mut solver = asga::Asga::new(fault, [case.get("M"), 1.0, 1.0], &case.zeros());
        (ElasticNet::none(), Box::new(move |batch| Some(solver.step(batch).unwrap().ag.to_vec())))
    })
}

pub fn rda(fault: Option<faults::Rda>) -> bool {
    matches(&["rda", "rda-strong"], |case| {
        let variant = match case.json["solver"]["beta"].as_str() {
            None => RdaVariant::Sqrt(case.get("gamma")),
            Some("zero") => RdaVariant::Zero,
            Some("constant") => RdaVariant::Constant,
            Some(_) => RdaVariant::Log,
        };
        let mut solver = rda::Rda::at_zero(fault, variant, case.net, case.get("rho"), case.data.columns());
        (ElasticNet::none(), Box::new(move |batch| Some(solver.step(batch).unwrap().next.to_vec())))
    })
}

pub fn sadagrad(fault: Option<faults::Sadagrad>) -> bool {
    matches(&["adagrad", "adagrad-prox", "sadagrad", "sadagrad-prox", "rsadagrad", "rsadagrad-prox"], |case| {
        let [eta, theta, lambda, eps0, eps, lipschitz] =
            ["eta", "theta", "lambda", "eps0", "eps", "G"].map(|name| case.get(name));
        let (calls, tau) = (case.get_or("calls", 1.0) as usize, case.get_or("tau", 1.0));
        let plan = if eta > 0.0 {
            Plan::Alone { eta }
        } else {
            Plan::Staged { theta, lambda, eps0, eps, lipschitz, calls, tau }
        };
        let proximal = case.name().ends_with("prox");
        let (in_f, phi) = if proximal { (ElasticNet::none(), case.net) } else { (case.net, ElasticNet::none()) };
        let mut solver = sadagrad::Sadagrad::new(fault, plan, proximal, case.get("gamma"), phi, &case.zeros());
        (
            in_f,
            Box::new(move |batch| {
                solver.step(batch).unwrap().map(|step| if step.ends_stage { step.average } else { step.next }.to_vec())
            }),
        )
    })
}
