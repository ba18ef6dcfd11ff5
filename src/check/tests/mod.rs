//! Tests that need the generators or the engine. Those of the public interface are in `tests/`.

mod generators;
mod optimum;
