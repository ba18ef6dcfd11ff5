//! The checkers, aimed at the library's solvers and at a user's own code.

mod assumptions;
mod double_double;
mod exact;
mod failures;
mod generators;
mod new_algorithm;
mod own_code;
mod reports;
mod searching;
mod undamped;
mod wide;
