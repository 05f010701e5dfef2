//! Cities of a few very long roads, which the solver crosses in pieces.

use crate::certify::{Case, certify, write};
use crate::seeded::seeded;
use crate::solve;
use proptest::prelude::*;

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
