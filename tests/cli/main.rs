//! The command, run as a user runs it.
#![cfg(feature = "cli")]

mod cases;
mod checking;
mod command;
mod conclusions;
mod files;
mod fitting;
mod folder;
mod reproduce;
mod testing;
mod trajectories;
