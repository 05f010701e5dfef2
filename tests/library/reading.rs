//! The reader: what it takes, and what it says about the rest.

use crate::seeded::seeded;
use crate::{naive, solve};
use leaveby::contest::{self, ErrorKind};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::io::{self, Read};

const SAMPLE: &str = include_str!("../../examples/sample.in");
const ANSWERS: &str = include_str!("../../examples/sample.out");

fn refusal(input: impl Read) -> (String, String) {
    let mut answers = Vec::new();
    let error = contest::solve(input, &mut answers).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    (String::from_utf8(answers).unwrap(), error.to_string())
}

fn encode(text: &str, encoding: u8) -> Vec<u8> {
    match encoding {
        0 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    }
}

#[test]
fn any_spacing_and_encoding_gives_the_same_answers_across_many_buffers() {
    let body = SAMPLE.split_once('\n').unwrap().1;
    let large = format!("{}\n{}", 7 * 800, body.repeat(800));
    let padded = |width: usize, fill: &str| {
        let word = |word: &str| fill.repeat(width - word.len()) + word;
        let line = |line: &str| line.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n";
        large.lines().map(line).collect::<String>()
    };
    let mut variants = vec![padded(6, " "), padded(10, "0"), padded(16, "0"), padded(40, "0")];
    variants.extend(["\r\n", "\r", " \n", "\n\n", " ", "\u{2028}"].map(|end| large.replace('\n', end)));
    variants.extend(["\t", "\n", "\u{A0}", "\u{2003}", "\u{3000}"].map(|gap| large.replace(' ', gap)));
    for (index, variant) in variants.iter().enumerate() {
        for encoding in 0..3 {
            let mut answers = Vec::new();
            contest::solve(&encode(variant, encoding)[..], &mut answers).unwrap();
            assert!(answers == ANSWERS.repeat(800).as_bytes(), "variant {index}, {encoding}");
        }
    }
}

#[test]
fn lines_are_counted_across_many_buffers() {
    for end in ["\n", "\r\n", "\r"] {
        for (street, line) in [("1 2 3 4\n", 50_004), ("1 2 3 4\n\n \t\n", 150_004)] {
            let input = format!("1\n2 50001\n9 1 2\n{}1 2 x 4\n", street.repeat(50_000));
            let (_, message) = refusal(input.replace('\n', end).as_bytes());
            assert!(message.starts_with(&format!("line {line}, case 1: l1")), "{message}");
        }
    }
}

#[test]
fn a_missing_or_extra_number_is_blamed_on_its_line_and_prints_no_wrong_answer() {
    let lines: Vec<&str> = SAMPLE.lines().collect();
    for (index, line) in lines.iter().enumerate().skip(1) {
        let words: Vec<&str> = line.split(' ').collect();
        let shorter = (1..words.len()).map(|kept| words[..kept].join(" "));
        for damaged in shorter.chain([format!("{line} 1")]) {
            let input = [&lines[..index], &[&damaged[..]], &lines[index + 1..]].concat().join("\n");
            let (answers, message) = refusal(input.as_bytes());
            let place = message.split([',', ':']).next().unwrap();
            assert_eq!(place, format!("line {}", index + 1), "{damaged}: {message}");
            assert!(ANSWERS.starts_with(&answers), "{damaged}: {answers}");
        }
    }
}

#[test]
fn a_street_wrapped_onto_a_line_of_its_own_is_read() {
    assert_eq!(solve("1\n2 1\n9 2 6\n1 2\n1 10\n"), "8\n");
    assert_eq!(solve("1\n2 1 9 2 6\n1 2 1 10\n"), "8\n");
}

#[test]
fn common_causes_get_a_hint() {
    let pasted = format!("{SAMPLE}\n{ANSWERS}");
    for (input, answers, start, hint) in [
        ("1\n2 1\n9 2 6\n0 1 1 10\n", "", "line 4, case 1: u", "numbered from 1"),
        ("2 1\n9 2 6\n1 2 1 10\n", "", "line 1: ", "number of cases seems to be missing"),
        (SAMPLE.split_once('\n').unwrap().1, "", "line 1: ", "number of cases seems to be missing"),
        (&pasted, ANSWERS, "line 38: found \"0\" after", "answers are pasted"),
        ("2\n2 2\n9 2 6\n1 2 1 10\n2 1\n9 2 6\n1 2 1 10\n", "", "line 5, case 1", "m is too large"),
        ("2\n2 1\n9 2 6\n1 2 1 10\n1 2 1 10\n2 1\n9 2 6\n1 2 1 10\n", "8\n", "line 5", "m is too small"),
        ("2\n2 1\n9 2 6\n1 2 1 10\n", "8\n", "line 5, case 2: n", "fewer cases"),
        ("1\n2 1\n1e9 2 6\n", "", "line 3, case 1: t0", "plain digits"),
        ("\u{7F}ELF\u{1B}[2J", "", "line 1: t", "binary data"),
    ] {
        let (printed, message) = refusal(input.as_bytes());
        assert_eq!(printed, answers, "{message}");
        assert!(message.starts_with(start) && message.contains(hint), "{message}");
        assert!(!message.contains('\u{1B}'));
    }
}

#[test]
fn each_limit_is_accepted_and_one_more_is_not() {
    let input =
        |[last, deadline, ride]: [u64; 3]| format!("1\n{last} 1\n{deadline} 0 0\n1 {last} {ride} {ride}\n");
    let limits = [20_000_000, 4_000_000_000, 1_000_000_000];
    assert_eq!(solve(&input(limits)), "3000000000\n");
    for index in 0..3 {
        let mut past = limits;
        past[index] += 1;
        assert!(refusal(input(past).as_bytes()).1.contains(&format!("found {}", past[index])));
    }
}

#[test]
fn an_endless_token_is_refused() {
    for byte in [b'0', b'7', b'x', 0] {
        assert!(refusal(io::repeat(byte)).1.starts_with("line 1: t"));
        assert!(contest::validate(io::repeat(byte)).unwrap().count() > 0);
    }
}

#[test]
fn typed_input_is_answered_without_reading_past_its_last_line() {
    struct NothingTypedYet;
    impl Read for NothingTypedYet {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("this read would wait for ever"))
        }
    }
    let mut answers = Vec::new();
    contest::solve_interactive(SAMPLE.as_bytes().chain(NothingTypedYet), &mut answers).unwrap();
    assert_eq!(answers, ANSWERS.as_bytes());
    let error = contest::solve(SAMPLE.as_bytes().chain(NothingTypedYet), io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Read);
}

fn damaged_sample() -> impl Strategy<Value = Vec<u8>> {
    let pieces = ["", " ", "\n", "\r", "\r\n", "\t", "0", "7", "000000000", "+", "-", "\u{A0}", "\u{1A}"];
    let piece = prop_oneof![
        4 => select(pieces.to_vec()).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..3),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..2usize, piece), 0..4);
    (edits, 0..12u8, select(vec!["\n", "\r\n", " ", "\n\n", "\r\n \r\n"])).prop_map(
        |(edits, encoding, end)| {
            let mut bytes = encode(&SAMPLE.replace('\n', end), encoding);
            for (place, removed, piece) in edits {
                let at = place.index(bytes.len());
                bytes.splice(at..at + removed, piece);
            }
            bytes
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn damaged_input_is_read_as_the_naive_reader_does_wherever_it_is_split(bytes in damaged_sample()) {
        naive::check(&bytes, 1..bytes.len());
    }
}
