//! Holds this folder to its safe twins. Without AVX-512, each test says that it is skipped.

use super::Avx512;
use super::incidence::Incidence;
use crate::contest::solver::answer_case;
use crate::contest::solver::memory::{Arena, Words};
use crate::contest::solver::read::{Reader, lines};
use crate::contest::solver::twin_tests::{LAST, PADDING, damaged, padded, street_line};
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::{Edge, Graph};
use crate::engine::kernel::queue::{Batches, Label};
use proptest::prelude::*;
use std::cell::Cell;
use std::io::{self, Read, Write};
use std::thread;

fn detect_or_say_skipped() -> Option<Avx512> {
    // Each test has a thread of its own, and asks once for each of its cases.
    thread_local!(static HAS_SAID: Cell<bool> = const { Cell::new(false) });
    let found = Avx512::detect();
    if found.is_none() && !HAS_SAID.replace(true) {
        let test = thread::current().name().unwrap_or("a test").to_owned();
        // The harness would hide what `eprintln!` writes in a test that passes.
        writeln!(io::stderr(), "{test} is skipped: this processor lacks AVX-512").unwrap();
    }
    found
}

const INTERSECTIONS: u32 = 150;

/// One case, of up to 17 streets among few intersections, with times that tie or nearly overflow.
fn tiny_case() -> impl Strategy<Value = Vec<u8>> {
    let travel = || time().prop_map(|time| time.min(1_000_000_000));
    let streets = prop::collection::vec((0..60u32, 0..60u32, travel(), travel()), 0..=17);
    (1..7u32, [time(), time(), time()], streets, " ?\r?\n").prop_map(
        |(last, [deadline, a, b], streets, end)| {
            let header = format!("{last} {}{end}{deadline} {} {}{end}", streets.len(), a.min(b), a.max(b));
            let line = |(u, v, ride, walk)| format!("{} {} {ride} {walk}{end}", u % last + 1, v % last + 1);
            (header + &String::from_iter(streets.into_iter().map(line))).into_bytes()
        },
    )
}

/// The answers to the first cases of `text`, and the line after them.
fn plain_answers(text: &[u8], count: usize) -> (Vec<Option<u32>>, u64) {
    let (mut reader, mut arena) = (Reader::new(b"9\n".chain(text)).unwrap(), Arena::default());
    let answers = (0..count).map(|_| answer_case(&mut reader, &mut arena).unwrap()).collect();
    (answers, reader.scanner.line())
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
    #![proptest_config(crate::seeded::seeded(3000))]

    #[test]
    fn street_parsers_agree_wherever_the_buffer_ends(text in damaged(street_line()), room in 0..6usize) {
        let Some(avx512) = detect_or_say_skipped() else { return Ok(()) };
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
    fn every_clean_line_is_taken(streets in prop::collection::vec(street_line(), 7)) {
        let Some(avx512) = detect_or_say_skipped() else { return Ok(()) };
        let text = padded(&streets.concat());
        let taken = avx512.streets(&text, PADDING, LAST, &mut [Edge::default(); 8]);
        prop_assert_eq!(taken, (7, text.len() - PADDING));
    }

    #[test]
    fn every_clean_tiny_case_is_answered_alike(cases in prop::collection::vec(tiny_case(), 3), most in 0..5usize) {
        let Some(avx512) = detect_or_say_skipped() else { return Ok(()) };
        let is_tiny = |case: &&Vec<u8>| case.iter().filter(|&&byte| byte == b'\n').count() <= 18;
        let (text, mut answers) = (cases.concat(), Vec::new());
        let taken = &cases[..cases.iter().take(most).take_while(is_tiny).count()];
        let passed = avx512.tiny_cases(&padded(&text), PADDING, most as u32, |answer| answers.push(answer));
        prop_assert_eq!((passed.cases as usize, passed.next), (taken.len(), PADDING + taken.concat().len()));
        prop_assert_eq!((answers, 2 + passed.lines as u64), plain_answers(&text, taken.len()));
    }

    #[test]
    fn a_damaged_case_is_answered_alike_or_left_alone(text in damaged(tiny_case()), cut: prop::sample::Index) {
        let Some(avx512) = detect_or_say_skipped() else { return Ok(()) };
        let mut answers = Vec::new();
        let passed = avx512.tiny_cases(&padded(&text[..cut.index(text.len())]), PADDING, 9, |answer| answers.push(answer));
        prop_assert_eq!((answers, 2 + passed.lines as u64), plain_answers(&text, passed.cases as usize));
    }
}

proptest! {
    #![proptest_config(crate::seeded::seeded(300))]

    /// All of the batch is ready at one time, so none of it can improve the rest.
    #[test]
    fn leaving_together_is_leaving_one_by_one(
        streets in streets(),
        batch in Just(Vec::from_iter(0..30u32)).prop_shuffle(),
        (ready, start, length) in (time(), time(), time()),
    ) {
        let Some(avx512) = detect_or_say_skipped() else { return Ok(()) };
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
