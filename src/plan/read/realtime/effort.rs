//! A bound on the work and the memory that live files may take. A few bytes can name a trip of
//! thousands of stops, or every line of a feed, so their size alone bounds neither.

use crate::plan::read::fault::{Measure, ReadError};
use std::cell::Cell;

/// Some seconds' worth. An update of 25 stops takes about 4,000.
const MOST_STEPS: u64 = 4_000_000_000;

/// What a byte that is kept is worth.
pub const BYTE: usize = 4;

#[derive(Default)]
pub struct Effort(Cell<u64>);

impl Effort {
    /// A step is about one comparison. False once there have been too many.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_add(steps as u64));
        self.0.get() <= MOST_STEPS
    }

    pub fn check(&self) -> Result<(), ReadError> {
        if self.spend(0) { Ok(()) } else { Err(ReadError::too_large(MOST_STEPS, Measure::LiveSteps)) }
    }
}
