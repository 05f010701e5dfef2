//! Lists the streets at each intersection by their places in the input.
//!
//! The lists are a third the size of `Adjacency`, and are built in half the time.

use crate::contest::solver::memory::{Words, prefetch};
use crate::engine::kernel::graph::{Edge, find_group_ends};

/// How far past a list's end its reader may look.
pub const PADDING: usize = 8;

/// Where no intersection is more than a crossroads, each gets this many slots.
const CROSSROADS: usize = 4;

/// How many streets before its use a list is fetched.
const AHEAD: usize = 12;

pub struct Lists<'a> {
    pub places: &'a [u32],
    layout: Layout<'a>,
}

enum Layout<'a> {
    /// Needs no counting beforehand, and no lookup to find a list.
    Slots {
        lengths: &'a [u8],
    },
    Packed {
        first_out: &'a [u32],
    },
}

impl<'a> Lists<'a> {
    pub fn new(intersections: usize, streets: &[Edge], words: &mut Words<'a>) -> Self {
        let (slots, ends) = (CROSSROADS * intersections, 2 * streets.len());
        // Slots are tried only if the streets could fit, and would fill half.
        let room = if (ends..=2 * ends).contains(&slots) { slots } else { ends };
        let (index, places) = (words.take(intersections + 1), words.take(room + PADDING));
        if room == slots && fill_slots(streets, Words(index).take_bytes(intersections), places) {
            return Lists {
                places,
                layout: Layout::Slots { lengths: Words(index).take_bytes(intersections) },
            };
        }
        pack(streets, index, places);
        Lists { places, layout: Layout::Packed { first_out: index } }
    }

    /// Where in `places` its list starts, and its length.
    #[inline]
    pub fn find(&self, at: u32) -> (usize, usize) {
        let at = at as usize;
        match self.layout {
            Layout::Slots { lengths } => (CROSSROADS * at, lengths[at].into()),
            Layout::Packed { first_out } => {
                let (next, first) = (first_out[at + 1], first_out[at]);
                (first as usize, (next - first) as usize)
            }
        }
    }

    /// A hint that its list will be wanted after a while.
    #[inline]
    pub fn expect(&self, at: u32) {
        match self.layout {
            Layout::Slots { .. } => self.fetch(at),
            Layout::Packed { first_out } => prefetch(first_out, at as usize),
        }
    }

    /// A hint that its list is about to be read.
    #[inline]
    pub fn fetch(&self, at: u32) {
        match self.layout {
            Layout::Slots { .. } => prefetch(self.places, CROSSROADS * at as usize),
            Layout::Packed { first_out } => {
                let first = first_out[at as usize] as usize;
                prefetch(self.places, first);
                prefetch(self.places, first + PADDING - 1);
            }
        }
    }
}

/// Each end of each street, with the street's place and an end that is to come. It goes
/// backwards, to start with the streets that are still in the cache.
#[inline]
fn each_end(streets: &[Edge], mut put: impl FnMut(usize, u32, usize) -> bool) -> bool {
    streets.iter().enumerate().rev().all(|(place, street)| {
        let soon = streets[place.saturating_sub(AHEAD)];
        put(street.from as usize, place as u32, soon.from as usize)
            && put(street.to as usize, place as u32, soon.to as usize)
    })
}

/// False at the first intersection with too many streets.
fn fill_slots(streets: &[Edge], lengths: &mut [u8], places: &mut [u32]) -> bool {
    lengths.fill(0);
    let slots = places.as_chunks_mut::<CROSSROADS>().0;
    each_end(streets, |at, place, soon| {
        prefetch(slots, soon);
        let length = usize::from(lengths[at]);
        lengths[at] += 1;
        slots[at].get_mut(length).map(|slot| *slot = place).is_some()
    })
}

fn pack(streets: &[Edge], first_out: &mut [u32], places: &mut [u32]) {
    find_group_ends(streets.iter().flat_map(|street| [street.from, street.to]), first_out);
    each_end(streets, |at, place, soon| {
        prefetch(places, (first_out[soon] as usize).wrapping_sub(1));
        first_out[at] -= 1;
        places[first_out[at] as usize] = place;
        true
    });
}
