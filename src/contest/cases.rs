//! The cases of an input as values, for programs that want more than the answers.

use super::solver::city::Trip;
use super::solver::error::Error;
use super::solver::limits::TRUSTED_STREETS;
use super::solver::read::Reader;
use crate::engine::kernel::graph::Edge;
use crate::engine::network::Street;
use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::ops::Range;

/// One case: a trip from the first intersection to the last.
#[derive(Clone, Debug)]
pub struct Case {
    trip: Trip,
    streets: Vec<Edge>,
}

impl Case {
    /// How many intersections there are; at least 1.
    pub fn intersections(&self) -> usize {
        self.trip.last as usize
    }

    /// When the traveller is due.
    pub fn deadline(&self) -> u64 {
        self.trip.deadline.into()
    }

    /// The phone call, which may be empty.
    pub fn call(&self) -> Range<u64> {
        self.trip.call.start.into()..self.trip.call.end.into()
    }

    /// The streets in the file's order. As in a [`Network`](crate::Network), their
    /// intersections are numbered from 0: one less than in the file.
    pub fn streets(&self) -> impl ExactSizeIterator<Item = Street> + '_ {
        self.streets
            .iter()
            .map(|&Edge { from, to, ride, walk }| Street::new(from as usize - 1, to as usize - 1, ride, walk))
    }
}

/// Reads the cases of an input one at a time, as [`solve`](super::solve) does.
///
/// A fault is the last item. Data after the last case is such a fault.
pub struct Cases<R> {
    reader: Reader<R>,
    unread: u32,
    /// Cases that were read ahead, to learn whether an odd line was a mistake.
    held: VecDeque<Case>,
    finished: bool,
}

impl<R: Read> Cases<R> {
    /// Reads the number of cases.
    ///
    /// # Errors
    ///
    /// If the input does not start with one.
    pub fn new(input: R) -> Result<Cases<R>, Error> {
        let reader = Reader::new(input)?;
        Ok(Cases { unread: reader.total, reader, held: VecDeque::new(), finished: false })
    }

    /// How many cases the input says that it has.
    pub fn total(&self) -> usize {
        self.reader.total as usize
    }

    fn read_until_certain(&mut self) -> Result<(), Error> {
        while self.unread > 0 {
            self.unread -= 1;
            let case = self.read_case()?;
            self.held.push_back(case);
            if !self.reader.line_breaks.is_doubtful() {
                return Ok(());
            }
        }
        self.finished = true;
        self.reader.finish()
    }

    fn read_case(&mut self) -> Result<Case, Error> {
        let (trip, count) = self.reader.header()?;
        let mut streets = Vec::new();
        while streets.len() < count {
            let read = streets.len();
            let more = TRUSTED_STREETS.min(count - read);
            let reserved = streets.try_reserve(more);
            reserved.map_err(|_| self.reader.out_of_memory(count))?;
            streets.resize(read + more, Edge::default());
            self.reader.streets(&mut streets[read..])?;
        }
        Ok(Case { trip, streets })
    }
}

impl<R: Read> Iterator for Cases<R> {
    type Item = Result<Case, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.held.is_empty()
            && !self.finished
            && let Err(fault) = self.read_until_certain()
        {
            self.finished = true;
            self.held.clear();
            return Some(Err(fault));
        }
        self.held.pop_front().map(Ok)
    }
}

impl<R> fmt::Debug for Cases<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Cases");
        fields.field("unread", &self.unread).finish_non_exhaustive()
    }
}
