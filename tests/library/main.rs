//! The library, through its public interface alone.

mod readers;
