//! Our own indexes, and the way to them from a feed's ids.

use crate::plan::tools::strings::Strings;
use crate::plan::tools::{Id, OutOfMemory, ids};

ids! {
    FeedId, StopId, RouteId, TripId, ServiceId, PatternId, ZoneId, SequencesId, BlockId,
    /// The default is the empty text.
    TextId,
}

impl StopId {
    /// No stop has it.
    pub const NONE: StopId = StopId(u32::MAX);
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RunId {
    pub pattern: PatternId,
    /// Its place among the pattern's runs.
    pub index: u32,
}

/// Each feed has its own, so ids that clash between feeds stay apart.
pub struct FeedIds {
    pub stops: IdIndex<StopId>,
    pub routes: IdIndex<RouteId>,
    pub services: IdIndex<ServiceId>,
    pub trips: IdIndex<TripId>,
}

/// One feed's ids of one kind.
pub struct IdIndex<I> {
    /// Numbered from 0 within the feed.
    own: Strings<I>,
    /// How many the feeds before it have.
    offset: usize,
}

impl<I: Id + Default> IdIndex<I> {
    pub fn after(offset: usize) -> Self {
        IdIndex { own: Strings::default(), offset }
    }

    pub fn len(&self) -> usize {
        self.own.len()
    }

    #[inline]
    pub fn find(&self, id: &[u8]) -> Option<I> {
        Some(I::new(self.offset + self.own.find(id)?.position()))
    }

    /// New ids count on from the offset.
    pub fn find_or_add(&mut self, id: &[u8]) -> Result<I, OutOfMemory> {
        Ok(I::new(self.offset + self.own.add(id)?.position()))
    }

    pub fn spelling(&self, index: I) -> &[u8] {
        self.own.bytes(I::new(index.position() - self.offset))
    }
}
