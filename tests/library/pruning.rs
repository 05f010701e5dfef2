//! Bushy cities, which lose their dead ends before the search.

use crate::certify::{Case, certify, write};
use crate::seeded::seeded;
use crate::solve;
use proptest::prelude::*;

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
