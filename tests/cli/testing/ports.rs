//! SAGA, written from the manual, with two conventions and a bug to switch on.

use serde_json::{Value, from_value};

#[derive(Clone, Copy, Default)]
pub struct Saga {
    pub averages_rows_seen: bool,
    pub decays: bool,
    /// A step at which the weights wrongly stay.
    pub skips: Option<usize>,
}

pub fn saga(case: &Value, port: Saga) -> Vec<Vec<f64>> {
    let problem = &case["problem"];
    let (x, y): (Vec<Vec<f64>>, Vec<f64>) =
        (from_value(problem["rows"].clone()).unwrap(), from_value(problem["targets"].clone()).unwrap());
    let [l1, l2, eta] = [&problem["l1"], &problem["l2"], &case["solver"]["eta"]].map(|v| v.as_f64().unwrap());
    let slope = |p: f64, y: f64| match problem["loss"].as_str().unwrap() {
        "squared" => p - y,
        "logistic" => -y / (1.0 + (y * p).exp()),
        _ => -y * (1.0 - y * p).clamp(0.0, 1.0),
    };
    let (mut w, mut table, mut points) = (vec![0.0; x[0].len()], vec![None; x.len()], Vec::new());
    for ([i], t) in from_value::<Vec<[usize; 1]>>(case["samples"].clone()).unwrap().into_iter().zip(1..) {
        let fresh = slope(x[i].iter().zip(&w).map(|(x, w)| x * w).sum(), y[i]);
        let old = *table[i].get_or_insert(0.0);
        let count = if port.averages_rows_seen { table.iter().flatten().count() } else { x.len() };
        for (j, w) in w.iter_mut().enumerate().filter(|_| port.skips != Some(t)) {
            let sum: f64 = table.iter().zip(&x).map(|(slope, x)| slope.unwrap_or(0.0) * x[j]).sum();
            let (decay, ridge) = if port.decays { (l2, 0.0) } else { (0.0, l2) };
            let v: f64 = *w - eta * ((fresh - old) * x[i][j] + sum / count as f64 + decay * *w);
            *w = v.signum() * (v.abs() - eta * l1).max(0.0) / (1.0 + eta * ridge);
        }
        table[i] = Some(fresh);
        points.push(w.clone());
    }
    points
}
