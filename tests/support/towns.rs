//! Random towns for property tests.

use super::oracle::{Road, Town};
use proptest::prelude::*;

/// Streets of every kind, and up to six calls that may overlap, touch or be empty.
pub fn town() -> impl Strategy<Value = Town> {
    let road = (0..420usize, 0..420usize, 1..7u32, 1..16u32, 0..6, prop::bool::weighted(0.3));
    let call = (0..45u64, 0..9u64).prop_map(|(start, length)| start..start + length);
    (1..8usize, prop::collection::vec(road, 0..14), prop::collection::vec(call, 0..7)).prop_map(
        |(size, roads, calls)| {
            let roads = roads.into_iter().map(|(from, to, ride, walk, kind, one_way)| Road {
                from: from % size,
                to: to % size,
                ride: (kind != 0).then_some(ride),
                walk: (kind != 1).then_some(walk),
                one_way,
            });
            Town { size, roads: roads.collect(), calls }
        },
    )
}
