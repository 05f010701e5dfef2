//! Junctions and the stretches of street between them, on a map or in a street table.

use crate::plan::tools::index::{Id, Lists, ids};

ids! {
    /// Where streets meet or end.
    JunctionId,
    /// A street from one junction to the next.
    StretchId,
}

/// A stretch, in one of its two directions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Course(u32);

impl Course {
    pub fn new(stretch: StretchId, is_reversed: bool) -> Course {
        Course(2 * stretch.position() as u32 + u32::from(is_reversed))
    }

    #[inline]
    pub fn stretch(self) -> StretchId {
        StretchId::new(self.0 as usize / 2)
    }

    #[inline]
    pub fn is_reversed(self) -> bool {
        self.0 % 2 == 1
    }
}

/// The courses that leave each junction, given each stretch's two ends.
pub fn exits(
    junction_count: usize,
    stretches: impl Iterator<Item = (StretchId, JunctionId, JunctionId)> + Clone,
) -> Lists<JunctionId, Course> {
    let both = |(stretch, from, to)| [(from, Course::new(stretch, false)), (to, Course::new(stretch, true))];
    Lists::new(junction_count, stretches.flat_map(both))
}
