//! Calls, graphs and the search. It uses std alone, and does no input or output.

pub mod calls;
pub mod error;
pub mod journey;
pub mod kernel;
pub mod network;
pub mod questions;
pub mod union_find;
