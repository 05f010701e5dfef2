//! Holds the vector parser, the arena and its rows to their safe twins.

use super::memory::{Arena, Words};
use super::read::{lines, vector};
use crate::engine::kernel::graph::{Arc, Edge};
use proptest::prelude::*;

pub const PADDING: usize = 64;
pub const LAST: u32 = 20_000_000;

pub fn padded(text: &[u8]) -> Vec<u8> {
    [&[0; PADDING], text, &[0; PADDING]].concat()
}

pub fn street_line() -> impl Strategy<Value = Vec<u8>> {
    let number = |most: u32| (1..=most, 0..30u32).prop_map(|(value, shift)| (value >> shift).max(1));
    let numbers = [LAST, LAST, 1_000_000_000, 1_000_000_000].map(number);
    (numbers, "\n|\r\n").prop_map(|([a, b, c, d], end)| format!("{a} {b} {c} {d}{end}").into_bytes())
}

/// A few of `lines`, with a few stray bytes.
pub fn damaged(lines: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"0019 \n\r\t/:"[..])];
    let insertions = prop::collection::vec((any::<prop::sample::Index>(), byte, 1..12usize), 0..3);
    (prop::collection::vec(lines, 1..5), insertions).prop_map(|(lines, insertions)| {
        let mut text = lines.concat();
        for (place, byte, repeats) in insertions {
            let at = place.index(text.len());
            text.splice(at..at, vec![byte; repeats.saturating_sub(3).max(1)]);
        }
        text
    })
}

proptest! {
    #![proptest_config(crate::seeded::seeded(3000))]

    #[test]
    fn both_parsers_agree_wherever_the_buffer_ends(text in damaged(street_line())) {
        for cut in 0..=text.len() {
            let text = padded(&text[..cut]);
            let (mut wide, mut plain) = ([Edge::default(); 8], [Edge::default(); 8]);
            let expected = lines::streets(&text, PADDING, LAST, &mut plain);
            let (taken, at) = vector::streets(&text, PADDING, LAST, &mut wide);
            let (more, at) = lines::streets(&text, at, LAST, &mut wide[taken..]);
            prop_assert_eq!((taken + more, at), expected);
            prop_assert_eq!(wide, plain);
        }
    }

    #[test]
    fn the_vector_parser_takes_every_clean_line(lines in prop::collection::vec(street_line(), 8)) {
        let text = lines.concat();
        let mut streets = [Edge::default(); 8];
        let taken = vector::streets(&padded(&text), PADDING, LAST, &mut streets);
        prop_assert_eq!(taken, (8, PADDING + text.len()));
        let words = std::str::from_utf8(&text).unwrap().split_whitespace();
        let expected: Vec<u32> = words.map(|word| word.parse().unwrap()).collect();
        prop_assert_eq!(streets.map(|street| [street.from, street.to, street.ride, street.walk]).concat(), expected);
    }
}

#[test]
fn the_arena_grows_like_a_vector_of_zeros() {
    let (mut arena, mut twin) = (Arena::default(), Vec::new());
    for words in [1, 1000, 199_999, 200_000, 3_000_000] {
        arena.reserve(words, twin.len()).unwrap();
        twin.resize(words, 0);
        assert!(arena.words()[..words] == twin, "at {words} words");
        for word in [0, words / 2, words - 1] {
            (arena.words()[word], twin[word]) = (words as u32, words as u32);
        }
    }
    assert_eq!(arena.reserve(usize::MAX / 2, 0), None);
}

#[test]
fn rows_are_the_words_that_they_are_cut_from() {
    let mut block: Vec<u32> = (0..12).collect();
    let mut words = Words(&mut block);
    let (arcs, edges) = (words.take::<Arc>(1), words.take::<Edge>(2));
    assert_eq!((arcs.len(), arcs[0].head, arcs[0].ride, arcs[0].walk), (1, 0, 1, 2));
    assert_eq!(edges[1..], [Edge { from: 7, to: 8, ride: 9, walk: 10 }]);
    edges[0].walk = 99;
    assert_eq!(words.0, [11]);
    assert_eq!(words.take_bytes(3), &11u32.to_ne_bytes()[..3]);
    assert_eq!(block[6], 99);
}
