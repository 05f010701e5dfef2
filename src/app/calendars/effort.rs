//! A bound on the work of following rules, since a few lines can repeat for thousands of years.

/// A step is one day held against one rule. So many take about a second.
const MOST_STEPS: usize = 20_000_000;

#[derive(Debug)]
pub struct TooManyRepeats;

#[derive(Default)]
pub struct Effort {
    steps: usize,
}

impl Effort {
    pub fn spend(&mut self, steps: usize) -> Result<(), TooManyRepeats> {
        self.steps += steps;
        if self.steps > MOST_STEPS { Err(TooManyRepeats) } else { Ok(()) }
    }
}
