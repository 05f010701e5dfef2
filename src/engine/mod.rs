//! Calls, graphs and the search. It uses std alone, and does no input or output.

// The contest's path. `leaveby bundle` prints these, so they must also build as
// edition 2015, and use nothing from the second group.
pub mod city;
pub mod crossing;
pub mod graph;
mod hamlet;
mod queue;
mod search;
mod skeleton;
mod words;

// The library's face.
pub mod calls;
pub mod error;
pub mod journey;
pub mod network;
pub mod questions;
pub mod street;

#[cfg(test)]
mod work_tests;
