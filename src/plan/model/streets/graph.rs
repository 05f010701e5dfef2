//! Junctions and the stretches of street between them, on a map or in a street table.

use crate::engine::union_find::UnionFind;
use crate::plan::tools::{Id, IdVec, Lists, ids};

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

// Which streets hang together.

ids!(Island);

/// Public streets of this many metres are no private estate, whatever else they join.
const SURELY_MAINLAND: f32 = 50_000.0;

/// Two junctions, and the metres of street between them.
pub type Join = (JunctionId, JunctionId, f32);

#[derive(Default)]
pub struct Partition {
    island_of: IdVec<JunctionId, Island>,
    metres: IdVec<Island, f32>,
}

impl Partition {
    pub fn new(junction_count: usize, joins: impl Iterator<Item = Join> + Clone) -> Partition {
        let mut joined = UnionFind::new(junction_count);
        joins.clone().for_each(|(from, to, _)| joined.join(from.position() as u32, to.position() as u32));
        let (mut island_of, mut metres) = (IdVec::default(), IdVec::default());
        for junction in 0..junction_count {
            // A root is the least of its set, so it has been met already.
            let root = joined.root(junction as u32) as usize;
            let island = if root == junction { metres.push(0.0) } else { island_of[JunctionId::new(root)] };
            island_of.push(island);
        }
        joins.for_each(|(from, _, length)| metres[island_of[from]] += length);
        Partition { island_of, metres }
    }

    pub fn island(&self, junction: JunctionId) -> Island {
        self.island_of[junction]
    }

    /// The length of the streets on a junction's island.
    pub fn metres(&self, junction: JunctionId) -> f32 {
        self.metres[self.island(junction)]
    }
}

/// The junctions of the public network proper, as against those behind a private way.
#[derive(Default)]
pub struct Mainland(IdVec<JunctionId, bool>);

impl Mainland {
    /// `whole` counts the private ways too.
    pub fn new(public: &Partition, whole: &Partition) -> Mainland {
        let mut largest = IdVec::filled(0f32, whole.metres.len());
        for (junction, &island) in whole.island_of.entries() {
            largest[island] = public.metres(junction).max(largest[island]);
        }
        let is_mainland = |(junction, &island)| {
            public.metres(junction) > 0.0 && public.metres(junction) >= largest[island].min(SURELY_MAINLAND)
        };
        Mainland(whole.island_of.entries().map(is_mainland).collect())
    }

    /// The default, for a map with no private ways, has every junction.
    pub fn has(&self, junction: JunctionId) -> bool {
        self.0.get(junction.position()).is_none_or(|&has| has)
    }
}
