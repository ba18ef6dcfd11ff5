//! One folder a paper, and the one list of methods that cases, claims and tests all come from.

pub mod adaptive;
pub(crate) mod asga;
mod average;
pub mod finite_sums;
pub(crate) mod gradient_methods;
pub(crate) mod method;
pub(crate) mod rda;
mod recorded;
pub(crate) mod sadagrad;
pub(crate) mod sage;
#[cfg(test)]
mod tuned_tests;

use self::method::Listed;
use crate::Real;
use crate::proof::Proof;

/// Every method, in the order of the reports.
pub(crate) fn methods<T: Real>() -> Vec<Listed<T>> {
    vec![
        Listed::of::<sage::SageParameters>(),
        Listed::of::<asga::AsgaParameters>(),
        Listed::of::<rda::RdaParameters>(),
        Listed::of::<rda::GeneralRdaParameters>(),
        Listed::of::<sadagrad::AdagradParameters>(),
        Listed::of::<sadagrad::StrongAdagradParameters>(),
        Listed::of::<gradient_methods::gd::GdParameters>(),
        Listed::of::<gradient_methods::sgd::SgdParameters>(),
        Listed::of::<gradient_methods::fobos::FobosParameters>(),
        Listed::of::<gradient_methods::fista::FistaParameters>(),
        Listed::of::<gradient_methods::momentum::MomentumParameters>(),
        Listed::of::<finite_sums::sdca::SdcaParameters>(),
        Listed::of::<finite_sums::prox_sdca::ProxSdcaParameters>(),
        Listed::of::<finite_sums::accelerated_sdca::AcceleratedSdcaParameters>(),
        Listed::of::<finite_sums::svrg::SvrgParameters>(),
        Listed::of::<finite_sums::saga::SagaParameters>(),
        Listed::of::<finite_sums::sag::SagParameters>(),
        Listed::of::<finite_sums::finito::FinitoParameters>(),
        Listed::of::<adaptive::adagrad_mirror::AdagradMirrorParameters>(),
        Listed::of::<adaptive::ftrl::FtrlParameters>(),
        Listed::of::<adaptive::adam::AdamParameters>(),
        Listed::of::<adaptive::amsgrad::AmsgradParameters>(),
    ]
}

/// Every proof, in the order of the claims.
pub(crate) fn proofs() -> Vec<Proof> {
    let of_methods = [
        sage::proofs(),
        asga::proofs(),
        rda::proofs(),
        gradient_methods::gd::proofs(),
        gradient_methods::sgd::proofs(),
        gradient_methods::fista::proofs(),
        finite_sums::sdca::proofs(),
        finite_sums::svrg::proofs(),
        finite_sums::saga::proofs(),
    ];
    of_methods.concat()
}

/// The stored counterexample to the claim with this id.
macro_rules! witness {
    ($id:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/witnesses/", $id, ".json"))
    };
}
use witness;
