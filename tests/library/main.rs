//! The library, through its public interface alone.

mod fitting;
mod readers;
