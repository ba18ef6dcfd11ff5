//! What every checker shares: the problem as it sees it, comparisons, and expectations.

mod draws;
mod finding;
mod halt;
mod interval;
mod mean;
mod optimum;
mod rate;
mod regret;
mod scene;
mod subgradient;
mod tally;

pub(super) use draws::{Draws, all_batches};
#[cfg(feature = "cli")]
pub(crate) use finding::CurvePoint;
pub(crate) use finding::Finding;
pub use finding::{Comparison, Constant};
pub(super) use halt::{Halt, Outcome, assume, assume_at_most, shaped};
pub(super) use interval::Interval;
pub(super) use mean::{expectation, with_exact_gradients};
pub(crate) use optimum::Optimum;
pub(super) use rate::{Checkpoints, Recorder, check_rate};
pub(super) use regret::{Ledger, hindsight_point};
pub(super) use scene::Scene;
pub(super) use subgradient::{check_argmin, nearest_subgradient};
pub(super) use tally::{Origin, Tally};
