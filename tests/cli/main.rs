//! The command, run as a user runs it.
#![cfg(feature = "cli")]

mod cases;
mod fitting;
mod reproduce;
