//! Holds the two threads to the one.

use crate::contest::{solve, solve_file};
use proptest::prelude::*;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

/// Just over the size at which a file is cut. Every street of a case is on its only route.
fn input(cases: u32, line_end: &str, case_end: &str) -> String {
    let streets = 21_000 / cases;
    let case = |case: u32| {
        let street = |at: u32| format!("{at} {} {} 1{}{line_end}", at + 1, at % 7 + 101, at % 900 + 100);
        let header = format!("{} {streets}{line_end}{} 50 900{line_end}", streets + 1, 9_000_000 + case);
        header + &String::from_iter((1..=streets).map(street)) + case_end
    };
    format!("{cases}{line_end}{}", String::from_iter((0..cases).map(case)))
}

fn file_of(bytes: &[u8]) -> File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).and_then(|()| file.rewind()).unwrap();
    file
}

fn one_thread(bytes: &[u8]) -> (Vec<u8>, Result<(), String>) {
    let mut answers = Vec::new();
    let outcome = solve(bytes, &mut answers);
    (answers, outcome.map_err(|error| error.to_string()))
}

#[test]
fn ordinary_files_are_answered_in_pieces() {
    for cases in [14, 40, 7000] {
        for (line_end, case_end) in [("\n", ""), ("\r\n", ""), (" \n", "\n")] {
            let text = input(cases, line_end, case_end);
            let expected = one_thread(text.as_bytes()).0;
            assert_eq!(super::answer(&file_of(text.as_bytes())), Some(expected), "{cases} {line_end:?}");
        }
    }
}

#[test]
fn a_file_is_read_from_its_cursor_to_its_end() {
    let text = input(40, "\n", "");
    for skipped in ["", "1\n"] {
        let (mut file, mut answers) = (file_of(format!("{skipped}{text}").as_bytes()), Vec::new());
        file.seek(SeekFrom::Start(skipped.len() as u64)).unwrap();
        solve_file(&file, &mut answers).unwrap();
        assert_eq!(answers, one_thread(text.as_bytes()).0);
        assert_eq!(file.read(&mut [0]).unwrap(), 0);
    }
}

proptest! {
    #![proptest_config(crate::seeded::seeded(400))]

    #[test]
    fn damage_at_the_ends_or_a_cut_gives_the_same_answers_and_errors(
        cases in prop::sample::select(&[700, 7000][..]),
        (sixteenths, offset) in (prop::sample::select(&[0, 4, 7, 16][..]), 0..60usize),
        removed in prop_oneof![0..3usize, 0..40usize],
        inserted in "|[0-9 \n\rx]{1,3}|\n1 2 3 4\n|\n2 1\n9 1 2\n1 2 3 4\n|\n1 0\n5 1 2\n",
    ) {
        let mut bytes = input(cases, "\n", "").into_bytes();
        let at = (bytes.len() * sixteenths / 16).min(bytes.len() - 59) + offset;
        bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        let mut answers = Vec::new();
        let outcome = solve_file(&file_of(&bytes), &mut answers).map_err(|error| error.to_string());
        prop_assert!((answers, outcome) == one_thread(&bytes));
    }
}
