//! Random instances for ASGA's claims.

use super::{Statement, THM1, THM2};
use crate::check::instance::{Custom, Draft, Genome, Instance, Needs, Sampling, round_up};
use crate::solver::method::{AsgaParameters, Method};

fn instance(
    genome: &mut Genome,
    custom: Custom<'_>,
    statement: Statement,
    plan: fn(&mut Draft<'_>) -> (Sampling, usize),
) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Exactly(statement.loss))?;
    draft.scatter_start(6.0);
    let m = round_up(draft.sizes.mean_squared_norm * draft.looseness("loose M"));
    let mut eighths = |name, least: usize| {
        let value = (8 - draft.genome.index(name, 0, 9 - least)) as f64 / 8.0;
        (value < 1.0).then_some(value)
    };
    let (p, c) = if statement.corollary { (None, None) } else { (eighths("p", 0), eighths("c", 1)) };
    let plan = plan(&mut draft);
    Some(draft.finish(Method::Asga(AsgaParameters { m, p, c }), plan))
}

/// Short runs on single samples, so that the expectation is exact.
pub(super) fn noisy(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    instance(genome, custom, statement, |draft| draft.enumerable(1024))
}

pub(super) fn full_gradients(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    instance(genome, custom, statement, |draft| (Sampling::Full, draft.genome.count("horizon", 256)))
}

/// Short enough that a run which blows up still fits an `f32`.
pub(super) fn any_samples(genome: &mut Genome, custom: Custom<'_>, statement: Statement) -> Option<Instance> {
    instance(genome, custom, statement, |draft| draft.arbitrary(32))
}

pub(super) fn any_run(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let statement = Statement { corollary: !genome.chance("schedule", 0.5), ..genome.pick("loss", &[THM1, THM2]) };
    any_samples(genome, custom, statement)
}
