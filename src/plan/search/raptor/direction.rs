//! Searching forwards or backwards.
//!
//! A backward search runs on a negated clock and meets a pattern's stops in reverse, so that it too
//! looks for the earliest time. It boards where the traveller gets off, and alights where they get on.

use crate::plan::model::timetable::Pattern;
use crate::plan::search::clock::Moment;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        self.order(Direction::Backward, Direction::Forward).0
    }

    /// Two things in the traveller's order become the same in the search's, or back.
    #[inline]
    pub fn order<T>(self, first: T, second: T) -> (T, T) {
        match self {
            Direction::Forward => (first, second),
            Direction::Backward => (second, first),
        }
    }

    /// From the traveller's clock to the search's, or back.
    #[inline]
    pub fn span(self, span: Range<Moment>) -> Range<Moment> {
        match self {
            Direction::Forward => span,
            Direction::Backward => -span.end..-span.start,
        }
    }

    /// From a position along a pattern to a step of the search, or back.
    #[inline]
    pub fn step(self, pattern: &Pattern, position: usize) -> usize {
        match self {
            Direction::Forward => position,
            Direction::Backward => pattern.visits.len() - 1 - position,
        }
    }
}
