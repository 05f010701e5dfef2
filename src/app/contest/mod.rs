//! What the contest's commands do, less their flags.

pub mod bundle;
pub mod explain;
pub mod generate;
pub mod problem;
pub mod random;
pub mod stress;

use super::console::{Failure, Input};
use crate::contest::{Error, ErrorKind};
use std::error::Error as _;

/// Puts an input's name to a fault in it.
pub fn blame(input: &Input, error: &Error) -> Failure {
    match error.source().and_then(|source| source.downcast_ref()) {
        Some(source) if error.kind() == ErrorKind::Write => Failure::writing(source),
        _ => Failure::new(format!("{}: {error}", input.name)),
    }
}
