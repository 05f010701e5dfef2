//! From one feed's ids to our own indexes, so that ids which clash between feeds stay apart.

use super::rows::{Refusal, flaw};
use crate::plan::error::Error;
use crate::plan::index::Id;
use crate::plan::memory;
use crate::plan::strings::{Strings, is_same};
use crate::plan::timetable::model::{RouteId, ServiceId, StopId, TripId};

pub struct Names<I> {
    /// Numbered from 0 within the feed.
    own: Strings<I>,
    /// How many the feeds before it have.
    offset: usize,
}

/// Finds ids that mostly come in an order seen before, as the stops of a line do.
pub struct Sequence<'a, I> {
    names: &'a Names<I>,
    /// What last came after each id; blank at first.
    followers: Vec<(&'a [u8], I)>,
    latest: usize,
}

pub struct Ids {
    pub stops: Names<StopId>,
    pub routes: Names<RouteId>,
    pub services: Names<ServiceId>,
    pub trips: Names<TripId>,
}

impl<I: Id + Default> Names<I> {
    pub fn after(offset: usize) -> Self {
        Names { own: Strings::default(), offset }
    }

    #[inline]
    pub fn find(&self, column: &'static str, id: &[u8]) -> Result<I, Refusal> {
        let own = self.own.find(id).ok_or_else(|| flaw(column, id, "an id that the feed defines"))?;
        Ok(I::new(self.offset + own.position()))
    }

    pub fn in_sequence(&self) -> Result<Sequence<'_, I>, Error> {
        memory::expect_to_use(self.own.len() * size_of::<(&[u8], I)>())?;
        Ok(Sequence { names: self, followers: vec![(&[][..], I::default()); self.own.len()], latest: 0 })
    }

    /// `None` for a blank cell.
    pub fn find_any(&self, column: &'static str, id: &[u8]) -> Result<Option<I>, Refusal> {
        (!id.is_empty()).then(|| self.find(column, id)).transpose()
    }

    pub fn find_or_add(&mut self, id: &[u8]) -> Result<I, Error> {
        Ok(I::new(self.offset + self.own.add(id)?.position()))
    }

    /// The caller then adds the item itself.
    pub fn add(&mut self, column: &'static str, id: &[u8]) -> Result<I, Refusal> {
        if id.is_empty() || self.own.find(id).is_some() {
            return Err(flaw(column, id, "an id that no earlier row has"));
        }
        Ok(self.find_or_add(id)?)
    }
}

impl<I: Id + Default> Sequence<'_, I> {
    #[inline]
    pub fn find(&mut self, column: &'static str, id: &[u8]) -> Result<I, Refusal> {
        let offset = self.names.offset;
        let found = match self.followers.get(self.latest) {
            Some(&(text, found)) if !id.is_empty() && is_same(text, id) => found,
            _ => {
                let found = self.names.find(column, id)?;
                self.followers[self.latest] =
                    (self.names.own.bytes(I::new(found.position() - offset)), found);
                found
            }
        };
        self.latest = found.position() - offset;
        Ok(found)
    }
}
