//! Cities large enough to be searched many streets at a time, where the processor can.

use crate::certify::{Case, certify, write};
use crate::seeded::seeded;
use crate::solve;
use proptest::prelude::*;

/// Streets join numbers at most `reach` apart, so a short reach makes a long trip.
fn large_city() -> impl Strategy<Value = Case> {
    let scales = prop::sample::select(&[(2u64, 40u64), (50, 900), (1_000_000_000, 4_000_000_000)][..]);
    (200..3000u64, 20..3000u64, scales).prop_flat_map(|(last, reach, (longest, deadline))| {
        let street = (0..last, 0..reach, 1..=longest, 1..=longest);
        let streets = prop::collection::vec(street, 4200..6000);
        (streets, 0..deadline / 2, 0..deadline / 4).prop_map(move |(streets, before, length)| {
            let streets = streets.into_iter().map(|(u, gap, l1, l2)| [u + 1, last.min(u + gap + 1), l1, l2]);
            let end = deadline - before;
            Case { last, times: [deadline, end - length, end], streets: streets.collect() }
        })
    })
}

/// Rows of crossroads with some streets missing, and perhaps a street too many for that.
fn lattice() -> impl Strategy<Value = Case> {
    let last = 3000;
    let streets = prop::collection::vec((prop::bool::weighted(0.9), 1..30u64, 1..90u64), 2 * last as usize);
    let extra = prop::option::of((1..=last, 1..=last));
    (3..90u64, streets, extra, 0..900u64).prop_map(move |(width, streets, extra, before)| {
        let ends = (1..=last).flat_map(|at| [(at, at + 1), (at, at + width)]);
        let streets = ends
            .zip(streets)
            .filter(|&((u, v), (is_kept, ..))| is_kept && v <= last && (v - u > 1 || u % width > 0));
        let streets =
            streets.map(|((u, v), (_, l1, l2))| [u, v, l1, l2]).chain(extra.map(|(u, v)| [u, v, 9, 99]));
        Case { last, times: [40_000, 39_000 - before, 40_000 - before], streets: streets.collect() }
    })
}

/// A chain, with a slow street from the goal to each link, turns the search to its heap.
#[test]
fn a_large_fan_is_followed_along_its_chain() {
    let streets =
        (1..5000).flat_map(|at| [[at, at + 1, 1, 2], [at, 5000, 9 * (5000 - at), 50_000]]).collect();
    assert_eq!(solve(&write(&[Case { last: 5000, times: [9000, 7000, 7100], streets }])), "3951\n");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn large_cities_are_certified(case in prop_oneof![large_city(), lattice()]) {
        let cases = [case];
        certify(&cases, &solve(&write(&cases)));
    }
}
