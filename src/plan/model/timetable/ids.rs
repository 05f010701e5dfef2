//! Our own indexes, and the way to them from a feed's ids.

use crate::plan::tools::strings::Strings;
use crate::plan::tools::{Id, OutOfMemory, ids};
use std::sync::OnceLock;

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
    /// Its own, in the order of their spellings read backwards. Only live data asks for it.
    by_ending: OnceLock<Vec<I>>,
}

impl<I: Id + Default> IdIndex<I> {
    pub fn after(offset: usize) -> Self {
        IdIndex { own: Strings::default(), offset, by_ending: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.own.len()
    }

    pub fn all(&self) -> impl Iterator<Item = I> {
        (self.offset..self.offset + self.len()).map(I::new)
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

    /// Those whose spelling ends so.
    pub fn ending_with(&self, end: &[u8]) -> impl Iterator<Item = I> {
        let backwards = |id: I| self.own.bytes(id).iter().rev();
        let sorted = self.by_ending.get_or_init(|| {
            let mut all = Vec::from_iter((0..self.len()).map(I::new));
            all.sort_unstable_by(|&one, &other| backwards(one).cmp(backwards(other)));
            all
        });
        let first = sorted.partition_point(|&id| backwards(id).lt(end.iter().rev()));
        let fitting = sorted[first..].iter().take_while(move |&&id| self.own.bytes(id).ends_with(end));
        fitting.map(|id| I::new(self.offset + id.position()))
    }
}
