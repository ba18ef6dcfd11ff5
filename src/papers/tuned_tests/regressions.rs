//! The ways in which lazy updates go wrong while the loss still looks right.

use super::*;
use crate::Error;

/// Rows with one entry each, as (target, column, value, copies).
fn single_entries(columns: usize, lines: &[(f64, usize, f64, usize)]) -> Dataset<f64> {
    let rows = lines.iter().flat_map(|&(y, j, x, copies)| std::iter::repeat_n((y, (j as u32, x)), copies));
    let (targets, (indices, values)): (Vec<_>, (Vec<_>, Vec<_>)) = rows.unzip();
    Dataset::sparse(columns, (0..=targets.len()).collect(), indices, values, targets).unwrap()
}

/// In the rows' own order and in a random one.
fn assert_all_twins(setting: &Setting<f64>, solvers: &[Solver]) {
    let in_order: Vec<_> = (0..setting.data.rows()).cycle().take(300).collect();
    for &solver in solvers {
        setting.assert_twins(solver, &in_order, 1);
        setting.assert_twins(solver, &setting.draw(300, 1), 1);
    }
}

#[test]
fn the_catch_up_follows_a_changing_scale() {
    let data = single_entries(2, &[(1.0, 0, 1.0, 1), (-1.0, 1, 1.0, 1), (1.0, 1, 2.0, 1)]);
    for l2 in [0.5, 20.0] {
        let setting = Setting::new(&data, StandardLoss::Logistic, 0.0, l2);
        assert_all_twins(&setting, &[penalised_solvers(0.04), strong_rdas().to_vec()].concat());
    }
}

#[test]
fn a_weight_crosses_zero_while_it_is_skipped() {
    let data = single_entries(2, &[(5.0, 0, 1.0, 1), (-5.0, 0, 2.0, 1), (1.0, 1, 1.0, 8)]);
    let setting = Setting::new(&data, StandardLoss::Squared, 0.1, 0.0);
    assert_all_twins(&setting, &penalised_solvers(0.1));

    // Only rows 0 and 1 hold column 0, and its sign changes after they have gone by.
    let saga = named(SagaParameters { eta: 0.1 });
    let rows = [&[0][..], &[2; 90], &[1], &[3; 20]].concat();
    setting.assert_twins(saga, &rows, 1);
    let mut twin = setting.start(saga, true);
    twin.steps(&rows[..92], 1).unwrap();
    let before = twin.iterate()[0];
    twin.steps(&rows[92..], 1).unwrap();
    assert!(before * twin.iterate()[0] < 0.0, "{before} became {}", twin.iterate()[0]);
}

#[test]
fn svrg_keeps_the_decay_of_a_skipped_weight() {
    let data = single_entries(2, &[(1.0, 0, 1.0, 1), (-1.0, 1, 1.0, 9)]);
    let svrg = named(SvrgParameters { eta: 0.1, inner: 10 });
    let setting = Setting::new(&data, StandardLoss::Squared, 0.0, 1.0);
    assert_all_twins(&setting, &[vec![svrg], penalised_solvers(0.1)].concat());

    // Never sampled, w₀ follows w ← (w + 0.1·0.1)/1.1 from 0.
    let mut twin = setting.start(svrg, true);
    twin.steps(&[1, 2, 3, 4, 5, 6, 7, 8, 9], 1).unwrap();
    assert_close(&twin.iterate()[..1], &[0.1 * (1.0 - 1.1_f64.powi(-9))], 1e-15, "closed form");
}

#[test]
fn a_scale_factor_that_would_underflow_does_no_harm() {
    // The scale would reach 10⁻³⁰⁸ within 2,000 steps, and rare columns sleep through several eras.
    let data = random_rows(150, 300, false, 2).to_sparse();
    for l1 in [0.0, 1e-4] {
        let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, l1, 1.5);
        for solver in gradient_methods(0.4) {
            setting.assert_twins(solver, &setting.draw(2500, 3), 1);
        }
    }
}

#[test]
fn the_step_times_l2_may_reach_or_pass_one() {
    let data = random_rows(12, 9, true, 4).to_sparse();
    for (l1, l2) in [(0.0, 2.0), (0.01, 2.0), (0.0, 3.0), (0.01, 3.0)] {
        let mut setting = Setting::new(&data, StandardLoss::Logistic, l1, l2);
        setting.penalty.intercept = true;
        assert_all_twins(&setting, &penalised_solvers(0.5));
    }
    // By the prox map, any size is stable.
    let by_prox = [named(SagaParameters { eta: 0.5 }), Solver::Fobos(Decay::Constant(0.5))];
    for l2 in [1e3, 1e40, 1e300] {
        assert_all_twins(&Setting::new(&data, StandardLoss::Logistic, 0.01, l2), &by_prox);
    }
}

#[test]
fn a_huge_first_step_does_not_drown_the_later_ones() {
    let data = single_entries(2, &[(1.0, 0, 0.0, 1), (1.0, 0, 0.1, 1), (-1.0, 1, 0.1, 6)]);
    let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, 1e-3, 0.0);
    setting.assert_twins(Solver::Fobos(Decay::Inverse(1e15)), &Vec::from_iter((0..8).cycle().take(99)), 1);
}

#[test]
fn columns_never_touched_stay_exactly_zero() {
    let data = single_entries(6, &[(1.0, 1, 1.0, 2), (-1.0, 3, 0.5, 3)]);
    let setting = Setting::new(&data, StandardLoss::Logistic, 0.01, 0.3);
    for solver in [penalised_solvers(0.3), strong_rdas().to_vec()].concat() {
        assert_all_twins(&setting, &[solver]);
        let mut twin = setting.start(solver, true);
        assert_eq!((twin.iterate().to_vec(), twin.average()), (vec![0.0; 6], &[0.0; 6][..]));
        twin.steps(&setting.draw(600, 5), 1).unwrap();
        for w in [twin.iterate().to_vec(), twin.average().to_vec()] {
            assert_eq!(w.iter().map(|&w| w != 0.0).collect::<Vec<_>>(), [false, true, false, true, false, false]);
        }
    }
}

#[test]
fn a_long_run_stays_accurate_in_both_types() {
    let data = random_rows(20, 8, false, 6).to_sparse();
    let narrow = Setting::<f32>::new(&data, StandardLoss::Logistic, 2e-3, 1e-3);
    let wide = Setting::<f64>::new(&data, StandardLoss::Logistic, 2e-3, 1e-3);
    let rows = wide.draw(200_000, 7);
    let methods = [
        named(RdaParameters::Convex { gamma: 1.0, rho: 0.0 }),
        named(AdagradParameters::AdagradProx { eta: 1.0, gamma: 1.0 }),
        named(SagaParameters { eta: 0.3 }),
    ];
    for solver in methods.into_iter().chain([Solver::Fobos(Decay::InverseRoot(1.0))]) {
        let [mut reference, mut twin] = [false, true].map(|tuned| wide.start(solver, tuned));
        let mut single = narrow.start(solver, true);
        assert_eq!(
            [reference.steps(&rows, 1), twin.steps(&rows, 1), single.steps(&rows, 1)].map(Result::unwrap),
            [rows.len(); 3]
        );
        assert_close(twin.iterate(), reference.iterate(), 1e-9, solver);
        assert_close(twin.average(), reference.average(), 1e-9, solver);
        assert_close(&vector::convert(single.iterate()), reference.iterate(), 1e-5, solver);
        assert_close(&vector::convert(single.average()), reference.average(), 1e-5, solver);
    }
}

fn assert_same_divergence<T: Real>(setting: &Setting<T>, solver: Solver) {
    let rows = setting.draw(5000, 8);
    let [expected, ours] = [false, true].map(|tuned| match setting.start(solver, tuned).steps(&rows, 1) {
        Err(Error::Diverged { step, hint }) => (step, hint),
        other => panic!("{solver:?} in {} gave {other:?}", T::NAME),
    });
    // An intermediate result of one of them can overflow a step or two before the weights do.
    assert!(ours.0.abs_diff(expected.0) <= 3 && ours.1 == expected.1, "{solver:?}: {ours:?}, not {expected:?}");
}

#[test]
fn divergence_is_reported_with_its_step() {
    let dense = Dataset::from_rows(&[[1.0, 0.0], [-1.0, 0.5], [0.5, 1.0]], &[1.0, -1.0, 1.0]).unwrap();
    let rda = named(RdaParameters::Convex { gamma: 1e-4, rho: 0.0 });
    let listed = [
        named(SdcaParameters { eta: 90.0 }),
        named(SagaParameters { eta: 90.0 }),
        named(SagParameters { eta: 90.0 }),
        rda,
    ];
    let others = [named(SvrgParameters { eta: 90.0, inner: 5 }), Solver::Fobos(Decay::Constant(90.0))];
    for data in [dense.to_sparse(), dense] {
        for solver in listed.into_iter().chain(others) {
            assert_same_divergence(&Setting::<f64>::new(&data, StandardLoss::Squared, 0.0, 1e-6), solver);
            assert_same_divergence(&Setting::<f32>::new(&data, StandardLoss::Squared, 0.0, 1e-6), solver);
        }
        // The gradient of the ℓ₂² term alone blows the weights up, whether or not a row holds them.
        let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, 0.0, 3.0);
        assert_same_divergence(&setting, named(SagParameters { eta: 1.0 }));
        assert_same_divergence(&setting, Solver::Sgd(Decay::Constant(1.0)));
    }
    let huge = Setting::<f64>::new(&single_entries(9, &[(1.0, 0, 1e200, 1)]), StandardLoss::Logistic, 0.1, 0.0);
    proximal_adagrads(1.0, 1.0).into_iter().for_each(|solver| assert_same_divergence(&huge, solver));
}

#[test]
fn skipping_the_average_leaves_the_last_iterate_alone() {
    let dense = random_rows(20, 40, false, 9);
    for data in [dense.to_sparse(), dense] {
        let setting = Setting::<f64>::new(&data, StandardLoss::Logistic, 0.01, 0.0);
        let [mut both, mut last] =
            [(); 2].map(|()| setting.start(named(RdaParameters::Convex { gamma: 1.0, rho: 0.0 }), true));
        last.skip_average();
        let rows = setting.draw(600, 1);
        assert_eq!(both.steps(&rows, 2).unwrap(), last.steps(&rows, 2).unwrap());
        assert_eq!(both.iterate(), last.iterate());
    }
}

#[test]
fn problems_without_a_twin_get_the_reference_and_its_refusals() {
    let setting = Setting::<f64>::new(&random_rows(20, 90, false, 9).to_sparse(), StandardLoss::Logistic, 0.01, 0.1);
    let (risk, penalty, rows) = (setting.risk(), setting.penalty, setting.draw(50, 1));
    let (ball, step_size) = (penalty.within(Domain::ball(0.1).unwrap()), StepSize::constant(0.1).unwrap());
    let listed =
        |method: &dyn AnyMethod<f64>, penalty| (tuned(method, risk, penalty), reference(method, risk, penalty));
    let gradient =
        |risk, penalty| (tuned_gradient(step_size, risk, penalty), reference_gradient(step_size, risk, penalty));
    for (ours, reference) in [
        listed(&AdagradParameters::Adagrad { eta: 0.1, gamma: 1.0 }, penalty),
        listed(&AdagradParameters::Sadagrad(stages(None, None)), penalty),
        listed(&AdagradParameters::AdagradProx { eta: 0.1, gamma: 1.0 }, ball),
        listed(&SagaParameters { eta: 0.1 }, ball),
        gradient(risk.including(penalty), ElasticNet::none()),
        gradient(risk, ball),
    ] {
        let (mut ours, mut reference) = (ours.unwrap(), reference.unwrap());
        assert_eq!(ours.steps(&rows, 1).unwrap(), reference.steps(&rows, 1).unwrap());
        assert_eq!(ours.iterate(), reference.iterate());
    }
    let refusal = tuned(&SagaParameters { eta: -1.0 }, risk, penalty).err().unwrap();
    assert_eq!(refusal.to_string(), "eta must be finite and above 0, but is -1.0");
    let refusal =
        tuned(&SagaParameters { eta: 1.0 }, risk, penalty).unwrap().steps(&[0, 1, 2, 3, 4, 5, 20], 1).unwrap_err();
    assert_eq!(refusal.to_string(), "a sampled row must be below 20, but is 20");
}

#[test]
fn with_no_gamma_a_weight_waits_for_its_first_gradient() {
    let data = random_rows(20, 30, false, 3).to_sparse();
    let undamped = |lipschitz| Stages { gamma: 0.0, ..stages(lipschitz, Some(2)) };
    let plain = [AdagradParameters::alone(false, 0.2, 0.0), AdagradParameters::staged(undamped(None))].map(named);
    let proximal =
        [AdagradParameters::alone(true, 0.2, 0.0), AdagradParameters::staged(undamped(Some(1.0)))].map(named);
    let bare = Setting::new(&data, StandardLoss::Logistic, 0.0, 0.0);
    assert_all_twins(&bare, &[plain, proximal].concat());
    assert_all_twins(&Setting { penalty: bare.penalty.within(Domain::boxed(-0.1, 0.2).unwrap()), ..bare }, &plain);
    for (l1, l2) in [(0.01, 0.0), (0.0, 0.1), (0.01, 0.1)] {
        assert_all_twins(&Setting::new(&data, StandardLoss::Logistic, l1, l2), &proximal);
    }
}
