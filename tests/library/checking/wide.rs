//! Solvers and checkers in a user's own float type, wider than `f64`.

use ratecheck::Real;
use ratecheck::check::{Verdict, Verifier};
use ratecheck::solver::asga::{Asga, StandardSchedule};

use super::double_double::Wide;

#[test]
fn every_claim_comes_out_as_expected_with_a_slack_of_1e_minus_28() {
    Verifier::<Wide>::new().instances(12).assert();
}

/// The verdict on an ASGA whose M is off by one part in 10²⁰.
fn slightly_wrong<T: Real>() -> Verdict {
    let verifier = Verifier::<T>::new().asga(|setup| {
        let schedule = StandardSchedule::general(setup.m * (T::one() + T::of(1e-20)), setup.p, setup.c).ok()?;
        Asga::new(schedule, &setup.start).ok()
    });
    verifier.claims(&["asga.step"]).instances(4).run().unwrap()[0].verdict
}

#[test]
fn the_wide_type_sees_an_error_that_f64_cannot() {
    assert_eq!((slightly_wrong::<f64>(), slightly_wrong::<Wide>()), (Verdict::Holds, Verdict::Violated));
}
