//! The library, through its public interface alone.

mod fitting;
mod laws;
mod readers;
mod solvers;
