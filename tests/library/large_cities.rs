//! Cities that are large enough for each way of cutting one down, against the certifier.

use crate::certify::{Case, certify, write};
use crate::seeded::seeded;
use crate::solve;
use proptest::prelude::*;

// Cities large enough to be searched many streets at a time, where the processor can.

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

// Cities of a few very long roads, which the solver crosses in pieces.

/// One road through everything, with a few cross streets, dead ends, loops and gaps.
fn long_road() -> impl Strategy<Value = Case> {
    (4500..7000u64, prop::sample::select(&[2, 40, 400_000][..])).prop_flat_map(|(last, longest)| {
        let order = Just(Vec::from_iter(2..last))
            .prop_shuffle()
            .prop_map(move |middle| [vec![1], middle, vec![last]].concat());
        let paces = prop::collection::vec([1..=longest, 1..=3 * longest], last as usize + 8);
        // Pieces end at round numbers, so those meet every oddity too.
        let place = move || prop_oneof![1..=last, (1..4u64).prop_map(|piece| 128 * piece)];
        let extra = prop::collection::vec([place(), place()], 0..8);
        let gaps = prop::option::weighted(0.2, 0..4000usize);
        (order, paces, extra, gaps, [0..1000u64, 0..1000, 0..1000]).prop_map(
            move |(order, paces, extra, gaps, mut shares)| {
                let parallel = [[1, order[1]]; 2];
                let ends = order.windows(2).map(|pair| [pair[0], pair[1]]).chain(extra).chain(parallel);
                let mut streets = Vec::from_iter(ends.zip(paces).map(|([u, v], [l1, l2])| [u, v, l1, l2]));
                gaps.into_iter().for_each(|gap| _ = streets.remove(gap));
                shares.sort_unstable();
                let t0 = last * longest;
                let before = |share: u64| t0 - t0 * share / 4000;
                Case { last, times: [t0, before(shares[2]), before(shares[0])], streets }
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn long_roads_are_certified(case in long_road()) {
        let cases = [case];
        certify(&cases, &solve(&write(&cases)));
    }

    /// One street at an end takes nearly all the time that there is, or more.
    #[test]
    fn a_long_road_with_one_slow_end_is_certified(
        is_first in any::<bool>(),
        paces in [900..1100u64, 900..1400],
        deadline in 950..1400u64,
        call in (0..1400u64, prop_oneof![Just(0), 0..200u64]),
    ) {
        let last = 40;
        let mut streets = Vec::from_iter((1..last).map(|from| [from, from + 1, 1, 1]));
        streets[if is_first { 0 } else { last as usize - 2 }][2..].copy_from_slice(&paces);
        let cases = [Case { last, times: [deadline, call.0, call.0 + call.1], streets }];
        certify(&cases, &solve(&write(&cases)));
    }
}

// Bushy cities, which lose their dead ends before the search.

/// A random tree with gaps, and some more streets within a core of any density.
fn bush() -> impl Strategy<Value = Case> {
    (260..700u64, 1..30u64, prop::sample::select(&[2u64, 700][..])).prop_flat_map(|(last, core, hubs)| {
        let pace = || [1..30u64, 1..60];
        let names = Just(Vec::from_iter(1..=last)).prop_shuffle();
        let tree = prop::collection::vec((0..hubs, prop::bool::weighted(0.99), pace()), last as usize - 1);
        let more = prop::collection::vec((0..core, 0..core, pace()), 0..last as usize / 4);
        (names, tree, more, 0..200u64, 0..60u64).prop_map(move |(names, tree, more, before, length)| {
            let tree = (1..).zip(tree).filter(|(_, (_, is_kept, _))| *is_kept);
            let ends = tree.map(|(at, (parent, _, pace))| (at, parent % at, pace)).chain(more);
            let streets =
                ends.map(|(u, v, [l1, l2])| [names[u as usize], names[v as usize], l1, l2]).collect();
            Case { last, times: [400, 400 - before, 400 - before + length], streets }
        })
    })
}

#[test]
fn a_hub_is_no_dead_end_however_many_streets_it_has() {
    for count in [257, 511, 512, 513, 65_537] {
        let streets = (1..=count + 1).filter(|&at| at != 2).map(|at| [2, at, 3, 9]).collect();
        assert_eq!(solve(&write(&[Case { last: count + 1, times: [10, 0, 0], streets }])), "4\n", "{count}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn bushes_are_certified(cases in prop::collection::vec(bush(), 3)) {
        certify(&cases, &solve(&write(&cases)));
    }
}
