//! The library, through its public interface alone.

mod checking;
mod fitting;
mod laws;
mod readers;
mod solvers;
