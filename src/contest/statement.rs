//! The limits that the problem's statement guarantees.

/// The most cases in an input.
pub const MAX_CASES: u32 = 10_000;
/// The most intersections, in one case and in all cases together.
pub const MAX_INTERSECTIONS: u32 = 100_000;
/// The most streets, in one case and in all cases together.
pub const MAX_STREETS: u32 = 100_000;
/// The latest deadline, and the longest ride or walk.
pub const MAX_MINUTES: u32 = 1_000_000_000;
