//! The bracket of the optimum is narrow on the papers' instances.

use super::asga::AsgaParameters;
use super::rda::RdaParameters;
use super::sage::SageParameters;
use crate::engine::{Algorithm, Losses, generator, optimum_of};

#[test]
fn the_bracket_is_narrow_on_most_random_instances() {
    fn narrow_of_100<A: Algorithm>(losses: Losses) -> usize {
        let optima = generator::drawn(A::NAME, losses, false, A::draw).take(100).map(|instance| optimum_of(&instance));
        optima.filter(|best| best.gap <= 1e-4 * best.value + 1e-12).count()
    }
    let counts = [
        narrow_of_100::<SageParameters>(Losses::Smooth),
        narrow_of_100::<AsgaParameters>(Losses::Smooth),
        narrow_of_100::<RdaParameters>(Losses::Any),
    ];
    assert!(counts.iter().all(|&narrow| narrow >= 90), "{counts:?}");
}
