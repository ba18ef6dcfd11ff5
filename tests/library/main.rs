//! The library, through its public interface alone.

mod checking;
mod documents;
mod fitting;
mod laws;
mod proofs;
mod readers;
mod solvers;
