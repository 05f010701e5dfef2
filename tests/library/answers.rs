//! The contest solver's answers.

use crate::certify::{Case, certify, write};
use crate::oracle::{Road, Town};
use crate::seeded::seeded;
use crate::solve;
use proptest::prelude::*;

fn by_the_minute(case: &Case) -> String {
    let road = |&[from, to, ride, walk]: &[u64; 4]| Road {
        from: from as usize - 1,
        to: to as usize - 1,
        ride: Some(ride as u32),
        walk: Some(walk as u32),
        one_way: false,
    };
    let [deadline, start, end] = case.times;
    let roads = case.streets.iter().map(road).collect();
    let town = Town { size: case.last as usize, roads, calls: std::iter::once(start..end).collect() };
    town.latest_departure(deadline).map_or("-1".to_owned(), |time| time.to_string())
}

#[test]
fn a_ride_may_end_exactly_as_the_call_starts() {
    assert_eq!(solve("1\n2 1\n11 5 10\n1 2 3 99\n"), "2\n");
}

#[test]
fn a_ride_may_start_exactly_as_the_call_ends() {
    assert_eq!(solve("2\n2 1\n13 5 10\n1 2 3 99\n2 1\n12 5 10\n1 2 3 99\n"), "10\n2\n");
}

#[test]
fn leaving_at_zero_is_not_failure() {
    assert_eq!(solve("2\n2 1\n9 3 8\n1 2 3 99\n2 1\n9 2 8\n1 2 3 99\n"), "0\n-1\n");
}

#[test]
fn leaving_after_the_call_beats_walking() {
    assert_eq!(solve("1\n2 1\n9 2 6\n1 2 1 10\n"), "8\n");
}

#[test]
fn waiting_out_the_call_midway_beats_walking() {
    // 1 --ride 5..10-- 2, wait 10..20, 2 --ride 20..25-- 3
    assert_eq!(solve("1\n3 2\n25 10 20\n1 2 5 99\n2 3 5 99\n"), "5\n");
}

#[test]
fn sums_past_32_bits_do_not_wrap() {
    // 2^32 + 4 minutes in all, through each way of holding a city.
    for (last, filler) in [(6, 0), (60, 0), (60, 100), (60, 2000)] {
        let mut streets: Vec<_> = (1..5).map(|at| [at, at + 1, 999_999_999, 1_000_000_000]).collect();
        streets.push([5, last, 294_967_304, 294_967_305]);
        streets.extend(vec![[1, 2, 999_999_999, 1_000_000_000]; filler]);
        let case = |deadline| Case { last, times: [deadline, 1, 2], streets: streets.clone() };
        assert_eq!(solve(&write(&[case(1_000_000_000), case(4_000_000_000)])), "-1\n-1\n");
    }
}

#[test]
fn a_small_case_after_a_large_one_sees_none_of_it() {
    let streets = (1..300_000).map(|at| [at, at + 1, 1, 2]).collect();
    let large = Case { last: 300_000, times: [400_000, 1, 2], streets };
    let small = Case { last: 3, times: [50, 1, 2], streets: vec![[1, 2, 1, 2]] };
    assert_eq!(solve(&write(&[large.clone(), small, large])), "100001\n-1\n100001\n");
}

#[test]
fn a_slow_street_that_shortens_a_dense_citys_trip_is_found() {
    // 1 --1-- 2 ==== 39 --1-- 40, by a chain of 37 quick streets or one slow street.
    let chain = (1..40).map(|at| [at, at + 1, 1, 1]);
    for (shortcut, answer) in [(20, "78\n"), (36, "62\n"), (38, "61\n")] {
        let streets =
            chain.clone().chain(vec![[3, 4, shortcut, 99]; 1000]).chain([[2, 39, shortcut, 99]]).collect();
        assert_eq!(solve(&write(&[Case { last: 40, times: [100, 0, 0], streets }])), answer);
    }
}

#[test]
fn every_smallest_city_matches_the_oracle() {
    let streets = [None, Some((1, 2)), Some((1, 3)), Some((1, 4)), Some((2, 3)), Some((2, 5)), Some((3, 4))];
    let mut cases = Vec::new();
    for choice in 0..streets.len().pow(3) {
        let pick = |(place, (u, v))| {
            let (ride, walk) = streets[choice / streets.len().pow(place) % streets.len()]?;
            Some([u, v, ride, walk])
        };
        let city: Vec<_> = (0..).zip([(1, 2), (3, 2), (1, 3)]).filter_map(pick).collect();
        for deadline in 0..=8 {
            for start in 0..=deadline {
                for end in start..=deadline + 1 {
                    cases.push(Case { last: 3, times: [deadline, start, end], streets: city.clone() });
                }
            }
        }
    }
    let answers = solve(&write(&cases));
    assert_eq!(answers.lines().count(), 343 * 210);
    for (case, answer) in cases.iter().zip(answers.lines()) {
        assert_eq!(answer, by_the_minute(case), "{case:?}");
    }
}

/// A thin tree with `extra` more streets. Any street may be a loop, parallel or missing.
fn city(last: u64, extra: usize, longest: u64, horizon: u64) -> impl Strategy<Value = Case> {
    let times = move || (1..=longest, 1..=2 * longest);
    let tree = prop::collection::vec((1..4u64, 0..200, times()), last as usize - 1);
    let more = prop::collection::vec((1..=last, 1..=last, times()), 0..=extra);
    (tree, more, 0..horizon, 0..horizon, 0..horizon / 4).prop_map(
        move |(tree, more, deadline, start, length)| {
            let tree = (2..).zip(tree).filter(|(_, (_, keep, _))| *keep > 0);
            let tree =
                tree.map(|(at, (back, _, times)): (u64, _)| (at, at.saturating_sub(back).max(1), times));
            let streets = tree.chain(more).map(|(u, v, (ride, walk))| [u, v, ride, walk]).collect();
            let start = deadline.saturating_sub(start / 2);
            Case { last, times: [deadline, start, start + length], streets }
        },
    )
}

/// A chain with a slower street from the goal to each link: this makes the search turn to its heap.
fn fan() -> impl Strategy<Value = Case> {
    let links = prop::collection::vec((1..4u64, 0..9u64, 1..5u64), 300);
    (links, 0..900u64).prop_map(|(links, call)| {
        let streets = (1..).zip(links).flat_map(|(at, (step, noise, skip))| {
            let direct = 6 * (301 - at) + noise;
            [
                [at, at + 1, step, 2 * step],
                [at, 301.min(at + skip), 2 * skip, 9],
                [at, 301, direct, direct + 1],
            ]
        });
        Case { last: 301, times: [5000, 4000 + call, 4050 + call], streets: streets.collect() }
    })
}

fn larger_city() -> impl Strategy<Value = Case> {
    let unused_numbers = |mut case: Case| {
        let spread = |at: u64| 1 + (at - 1) * 1000;
        case.streets.iter_mut().for_each(|s| (s[0], s[1]) = (spread(s[0]), spread(s[1])));
        Case { last: spread(case.last), ..case }
    };
    prop_oneof![
        fan(),
        (30..200u64).prop_flat_map(|last| city(last, 25, 50, 1500)),
        (30..200u64).prop_flat_map(|last| city(last, 400, 50, 200)),
        (1..25u64).prop_flat_map(|last| city(last, 1200, 1000, 200)),
        (1..25u64).prop_flat_map(|last| city(last, 1200, 3, 12)),
        (45..60u64, 2..300u64).prop_flat_map(|(last, longest)| city(last, 2500, longest, longest + 9)),
        (2..80u64).prop_flat_map(|last| city(last, 20, 500_000_000, 3_000_000_000)),
        (2..80u64).prop_flat_map(|last| city(last, 20, 50, 800)).prop_map(unused_numbers),
    ]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn small_cities_match_the_oracle(case in (1..45u64).prop_flat_map(|last| city(last, 25, 5, 40))) {
        prop_assert_eq!(solve(&write(std::slice::from_ref(&case))), by_the_minute(&case) + "\n");
    }

    #[test]
    fn larger_cities_are_certified(cases in prop::collection::vec(larger_city(), 3)) {
        certify(&cases, &solve(&write(&cases)));
    }
}

#[test]
fn a_file_large_enough_for_two_threads_is_answered_in_order() {
    let case = |deadline| Case { last: 2, times: [deadline, 0, 0], streets: vec![[1, 2, 7, 1_000_000_000]] };
    let deadlines = 1_000_000..1_150_000;
    let (input, mut answers) = (write(&Vec::from_iter(deadlines.clone().map(case))), Vec::new());
    assert!(input.len() > 4 << 20);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    leaveby::contest::solve_file(file.as_file(), &mut answers).unwrap();
    assert!(answers == String::from_iter(deadlines.map(|deadline| format!("{}\n", deadline - 7))).as_bytes());
}
