//! Looking up the ids in a feed's cells.

use super::flaws::{Refusal, flaw};
use crate::plan::model::timetable::ids::{IdIndex, StopId};
use crate::plan::read::fault::Expected;
use crate::plan::tools::index::{Id, IdVec};
use crate::plan::tools::memory::{self, OutOfMemory};
use crate::plan::tools::strings::is_same;

pub enum Added<I> {
    New(I),
    Again(I),
}

/// A row that is there twice is one row. Another under the same id is a flaw.
pub fn check_repeat(is_identical: bool, column: &'static str, id: &[u8]) -> Result<(), Refusal> {
    if is_identical { Ok(()) } else { Err(flaw(column, id, Expected::NewId)) }
}

impl<I: Id + Default> IdIndex<I> {
    #[inline]
    pub fn known(&self, column: &'static str, id: &[u8]) -> Result<I, Refusal> {
        self.find(id).ok_or_else(|| flaw(column, id, Expected::KnownId))
    }

    /// Adds an id, whose item the caller then adds. If an earlier row has it, gives that row's index.
    pub fn add(&mut self, column: &'static str, id: &[u8]) -> Result<Added<I>, Refusal> {
        if id.is_empty() {
            return Err(flaw(column, id, Expected::NewId));
        }
        let count = self.len();
        let index = self.find_or_add(id)?;
        Ok(if self.len() > count { Added::New(index) } else { Added::Again(index) })
    }
}

/// Finds the stops of `stop_times.txt`, which mostly come in an order seen before. Guessing the
/// next one saves hashing its id.
pub struct StopGuesser<'a> {
    ids: &'a IdIndex<StopId>,
    /// What last came after each stop, and its id; blank at first.
    followers: IdVec<StopId, (StopId, &'a [u8])>,
    latest: StopId,
}

impl<'a> StopGuesser<'a> {
    pub fn new(ids: &'a IdIndex<StopId>, stop_count: usize) -> Result<Self, OutOfMemory> {
        memory::expect_to_use(stop_count * size_of::<(StopId, &[u8])>())?;
        let followers = IdVec::filled(Default::default(), stop_count.max(1));
        Ok(StopGuesser { ids, followers, latest: StopId::default() })
    }

    #[inline]
    pub fn known(&mut self, id: &[u8]) -> Result<StopId, Refusal> {
        let (mut stop, spelling) = self.followers[self.latest];
        if id.is_empty() || !is_same(spelling, id) {
            stop = self.ids.known("stop_id", id)?;
            self.followers[self.latest] = (stop, self.ids.spelling(stop));
        }
        self.latest = stop;
        Ok(stop)
    }
}
