//! Holds this folder to its safe twins. Without AVX-512 there is nothing to hold.

use super::Avx512;
use super::incidence::Incidence;
use super::tiny;
use crate::contest::solver::read::lines;
use crate::contest::solver::twin_tests::{LAST, PADDING, damaged, padded, seeded, street_line};
use crate::contest::solver::words::Words;
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::{Adjacency, Arc, Edge, Graph, both_ways, group_by_tail};
use crate::engine::kernel::queue::{Batches, Label};
use crate::engine::kernel::search::{Pace, Query, Scratch, search};
use proptest::prelude::*;

const INTERSECTIONS: u32 = 150;

fn header_lines() -> impl Strategy<Value = Vec<u8>> {
    let lines = " ?[0-9]{1,8} {1,2}[0-9]{1,8} ?\r?\n([0-9]{1,10} ){2}[0-9]{1,10}\r?\n";
    lines.prop_map(String::into_bytes)
}

fn plain_header(text: &[u8]) -> Option<([u64; 5], usize)> {
    let ([last, streets], at) = lines::line(text, PADDING)?;
    let ([deadline, start, end], at) = lines::line(text, at)?;
    Some(([last, streets, deadline, start, end], at))
}

/// Small, so that times tie with the call's ends, or close to overflowing.
fn time() -> impl Strategy<Value = u32> {
    prop_oneof![1..30u32, 1..1_000_000_000u32, 3_500_000_000..4_000_000_000u32]
}

/// Intersection 0 may have more streets than one sweep takes.
fn streets() -> impl Strategy<Value = Vec<Edge>> {
    let street = (0..INTERSECTIONS, 0..INTERSECTIONS, time(), time());
    (prop::collection::vec(street, 0..2500), any::<bool>()).prop_map(|(streets, has_hub)| {
        let tail = |from: u32| if has_hub && from > 50 { 0 } else { from };
        streets.into_iter().map(|(from, to, ride, walk)| Edge { from: tail(from), to, ride, walk }).collect()
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn street_parsers_agree_wherever_the_buffer_ends(text in damaged(street_line()), room in 0..6usize) {
        let Some(avx512) = Avx512::detect() else { return Ok(()) };
        for cut in 0..=text.len() {
            let text = padded(&text[..cut]);
            let (mut wide, mut plain) = (vec![Edge::default(); room], vec![Edge::default(); room]);
            let expected = lines::streets(&text, PADDING, LAST, &mut plain);
            let (taken, at) = avx512.streets(&text, PADDING, LAST, &mut wide);
            let (more, at) = lines::streets(&text, at, LAST, &mut wide[taken..]);
            prop_assert_eq!(((taken + more, at), wide), (expected, plain));
        }
    }

    #[test]
    fn a_tiny_city_is_searched_alike(
        streets in prop::collection::vec((1..7u32, 1..7u32, time(), time()), 0..=17),
        (last, too_late, start, length) in (1..7u32, time(), time(), time()),
    ) {
        let streets = Vec::from_iter(streets.into_iter().map(|(from, to, ride, walk)| Edge { from, to, ride, walk }));
        let call = Call { start, end: start.saturating_add(length) };
        let query = Query { start: last, goal: 1, ready: 0, too_late, last_street: Pace::default() };
        let (first_out, arcs) = (&mut [0; 8], &mut vec![Arc::default(); 2 * streets.len()]);
        group_by_tail(both_ways(&streets), first_out, arcs);
        let scratch = Scratch { labels: &mut [Label::default(); 7], waiting: &mut [0; 8], batch: &mut [0; 8] };
        let expected = search(&Adjacency { first_out, arcs }, &call, query, scratch);
        let fits = Avx512::detect().is_some() && streets.len() <= 16;
        prop_assert_eq!(tiny::search(&streets, call, query), fits.then_some(expected));
    }

    #[test]
    fn a_header_is_read_alike_or_left_alone(text in damaged(header_lines())) {
        let Some(avx512) = Avx512::detect() else { return Ok(()) };
        for cut in 0..=text.len() {
            let text = padded(&text[..cut]);
            let wide = avx512.header(&text, PADDING);
            prop_assert!(wide.is_none() || wide == plain_header(&text));
        }
    }

    #[test]
    fn every_clean_line_is_taken(header in header_lines(), streets in prop::collection::vec(street_line(), 7)) {
        let Some(avx512) = Avx512::detect() else { return Ok(()) };
        let text = padded(&[header, streets.concat()].concat());
        let (numbers, at) = plain_header(&text).unwrap();
        prop_assert_eq!(avx512.header(&text, PADDING), Some((numbers, at)));
        let taken = avx512.streets(&text, at, LAST, &mut [Edge::default(); 8]);
        prop_assert_eq!(taken, (7, text.len() - PADDING));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// All of the batch is ready at one time, so none of it can improve the rest.
    #[test]
    fn leaving_together_is_leaving_one_by_one(
        streets in streets(),
        batch in Just(Vec::from_iter(0..30u32)).prop_shuffle(),
        (ready, start, length) in (time(), time(), time()),
    ) {
        let Some(avx512) = Avx512::detect() else { return Ok(()) };
        let call = Call { start, end: start.saturating_add(length) };
        let mut block = vec![u32::MAX; 20_000];
        let graph = Incidence::new(avx512, INTERSECTIONS as usize, &streets, &mut Words(&mut block));
        let mut labels = [Label { best: u32::MAX, left: u32::MAX }; INTERSECTIONS as usize];
        for &at in &batch {
            labels[at as usize] = Label { best: ready, left: u32::MAX - at % 2 };
        }
        let (mut expected, mut room, mut waste) = (labels.map(|label| label.best), [0; 151], 0);
        let rest = graph.leave_together(&batch, &mut labels, u32::MAX, &call, &mut Batches::new(&mut room), &mut waste);
        prop_assert!(rest.first().is_none_or(|&at| graph.streets_at(at).len() > 1000));

        let mut repeated = 0;
        for &at in &batch[..batch.len() - rest.len()] {
            let work = graph.leave(at, ready, &call, |head, time| expected[head as usize] = expected[head as usize].min(time));
            let ends = streets.iter().flat_map(|street| [street.from, street.to]);
            prop_assert_eq!((work, labels[at as usize].left), (ends.filter(|&end| end == at).count(), ready));
            repeated += work * (at % 2) as usize;
        }
        prop_assert_eq!((labels.map(|label| label.best), waste), (expected, repeated));
    }
}
