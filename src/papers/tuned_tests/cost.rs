//! The work of a step does not grow with the number of columns.

use super::*;
use crate::papers::sadagrad::tuned::adagrad::Adagrad;
use crate::tuned::Twin;

/// With O(d) steps each run here would take 10¹¹ operations, and the test would not finish.
#[test]
fn a_million_columns_give_the_same_weights_and_cost_no_more_a_step() {
    const STRIDE: usize = 1 << 17;
    let narrow = random_rows(10, 8, false, 1).to_sparse();
    let (mut offsets, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for (row, _) in narrow.iter() {
        indices.extend(row.entries().map(|(j, _)| (j * STRIDE) as u32));
        values.extend(row.values);
        offsets.push(values.len());
    }
    let wide = Dataset::sparse(8 * STRIDE, offsets, indices, values, narrow.targets().to_vec()).unwrap();

    let long = Stages { eps0: 2e-3, eps: 1e-5, ..stages(Some(30.0), None) };
    // With this l2 the scale runs out every few hundred steps.
    let (eta, both) = (0.3, (1e-3, 1.0));
    for (solver, (l1, l2)) in [
        (named(RdaParameters::Convex { gamma: 1.0, rho: 0.01 }), both),
        (named(AdagradParameters::SadagradProx(long)), both),
        (named(AdagradParameters::Adagrad { eta, gamma: 1.0 }), (0.0, 0.0)),
        (named(SdcaParameters { eta: 0.05 }), (0.0, 1.0)),
        (named(SvrgParameters { eta, inner: 50_000 }), both),
        (named(SagaParameters { eta }), both),
        (named(SagParameters { eta }), both),
        (Solver::Sgd(Decay::InverseRoot(eta)), both),
        (Solver::Fobos(Decay::Constant(eta)), both),
    ] {
        let [narrow, wide] = [&narrow, &wide].map(|data| Setting::<f64>::new(data, StandardLoss::Logistic, l1, l2));
        let (mut reference, mut twin) = (narrow.start(solver, false), wide.start(solver, true));
        let rows = narrow.draw(100_000, 2);
        assert_eq!([reference.steps(&rows, 1), twin.steps(&rows, 1)].map(Result::unwrap), [rows.len(); 2]);
        let used = |w: &[f64]| w.iter().step_by(STRIDE).copied().collect::<Vec<_>>();
        assert_close(&used(twin.iterate()), reference.iterate(), 1e-9, solver);
        assert_close(&used(twin.average()), reference.average(), 1e-9, solver);
    }
}

/// A stage that waits for t ≥ c·distance must learn when that happens from few O(d) measurements.
#[test]
fn the_bound_on_the_distance_holds_and_is_rarely_too_weak() {
    let data = random_rows(3000, 300, false, 3).to_sparse();
    for (l1, l2) in [(0.0, 0.0), (2e-3, 0.0), (0.0, 0.05), (2e-3, 0.05)] {
        let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, l1, l2);
        let mut twin = Adagrad::new(setting.risk(), 0.1, 1.0, setting.penalty, true);
        let (mut w, mut measurements, mut ended) = (vec![0.0; 300], 0, false);
        for (t, i) in setting.draw(50_000, 4).into_iter().enumerate() {
            twin.advance(&[i]);
            twin.write_iterate(&mut w);
            let (bound, allowed) = (twin.least_distance_moved(), t as f64 / 1000.0);
            assert!(bound <= vector::norm(&w), "step {t}");
            if bound <= allowed {
                measurements += 1;
                ended = twin.distance_moved() <= allowed && t > 100;
            }
            if ended {
                assert!(t > 500 && measurements <= 30, "{measurements} measurements in {t} steps");
                break;
            }
        }
        assert!(ended);
    }
}

/// So the tables stay within the room that they were given.
#[test]
fn after_the_first_step_nothing_is_allocated() {
    let dense = random_rows(20, 40, false, 5);
    for (data, l1) in [(dense.to_sparse(), 0.0), (dense.to_sparse(), 0.01), (dense, 0.01)] {
        let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, l1, 0.01);
        let rows = setting.draw(3000, 6);
        for solver in penalised_solvers(0.2) {
            // SVRG's snapshot is a pass over all rows, with buffers of its own.
            let takes_snapshots = matches!(solver, Solver::Named(method) if method.name() == "svrg");
            let lacks_twin = matches!(solver, Solver::Named(method) if parse(method).twin(setting.risk(), setting.penalty).unwrap().is_none());
            if !takes_snapshots && !lacks_twin {
                let mut twin = setting.start(solver, true);
                twin.step(&rows[..2]).unwrap();
                let run = || assert!(twin.steps(&rows, 2).is_ok());
                assert_eq!(allocation_counter::measure(run).count_total, 0, "{solver:?}");
            }
        }
    }
}
