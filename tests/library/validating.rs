//! The strict validator.

use leaveby::contest::validate;

const VALID: &str = "1\n3 2\n9 2 6\n1 2 1 10\n2 3 4 5\n";

fn violations(input: &str) -> Vec<String> {
    validate(input.as_bytes()).unwrap().violations().iter().map(ToString::to_string).collect()
}

fn path_case(last: u32, chords: u32) -> String {
    let street = |from, to| format!("{from} {to} 999999999 1000000000\n");
    let streets = (1..last).map(|at| street(at, at + 1)).chain((0..chords).map(|at| street(1, at + 3)));
    format!("{last} {}\n1000000000 1 2\n{}", last - 1 + chords, streets.collect::<String>())
}

#[test]
fn valid_inputs_pass_right_up_to_the_limits() {
    let full = format!("1\n{}", path_case(100_000, 1));
    let many = format!("10000\n{}", path_case(10, 1).repeat(10_000));
    for input in [VALID, &VALID.replace('\n', "\r\n"), &full, &many] {
        assert_eq!(violations(input), [""; 0]);
    }
}

#[test]
fn each_rule_is_reported_alone_and_on_its_line() {
    for (good, bad, line, words) in [
        ("9 2 6", "9 0 6", 3, "t1 (the call's start): found 0"),
        ("9 2 6", "9 6 6", 3, "less than t2"),
        ("9 2 6", "6 2 6", 3, "less than t0"),
        ("9 2 6", "1000000001 2 6", 3, "t0 (the deadline): found 1000000001"),
        ("2 3 4 5", "2 4 4 5", 5, "found 4, expected 1 to 3"),
        ("2 3 4 5", "0 3 4 5", 5, "found 0, expected 1 to 3"),
        ("4 5", "0 5", 5, "l1 (the ride time): found 0"),
        ("4 5", "5 5", 5, "less than l2"),
        ("4 5", "4 1000000001", 5, "l2 (the walk time): found 1000000001"),
        ("3 2\n9 2 6\n", "3 3\n9 2 6\n2 2 1 2\n", 4, "from 2 to itself"),
        ("3 2\n9 2 6\n", "3 3\n9 2 6\n2 1 1 2\n", 5, "only the one on line 4"),
        ("3 2\n9 2 6\n", "4 3\n9 2 6\n1 3 1 2\n", 2, "no route from 1 to 4"),
        ("3 2\n", "4 2\n", 2, "connected"),
        ("4 5", "4  5", 5, "several spaces"),
        ("4 5", "4\t5", 5, "a tab"),
        ("4 5", "4 5 ", 5, "end of the line"),
        ("2 3 4", " 2 3 4", 5, "start of the line"),
        ("4 5", "04 5", 5, "leading zeros"),
        ("4 5", "+4 5", 5, "no sign"),
        ("4 5", "4 x", 5, "plain digits"),
        ("4 5", "4", 5, "found 3 numbers"),
        ("4 5", "4 5 6", 5, "found 5 numbers"),
        ("4 5\n", "4 5", 5, "final newline"),
        ("4 5\n", "4 5\r\n", 5, "CRLF"),
        ("4 5\n", "4 5\n\n", 6, "blank line after the last case"),
        ("4 5\n", "4 5\n8\n", 6, "after the last case"),
        ("6\n", "6\n\n", 4, "blank line"),
        ("2 3 4 5\n", "", 5, "end of the input"),
        ("1\n3", "\u{FEFF}1\n3", 1, "byte-order mark"),
        (VALID, "0\n", 1, "found 0, expected 1 to 10000"),
    ] {
        let found = violations(&VALID.replacen(good, bad, 1));
        assert_eq!(found.len(), 1, "{bad:?}: {found:?}");
        assert!(found[0].starts_with(&format!("line {line}")) && found[0].contains(words), "{found:?}");
    }
}

#[test]
fn sizes_and_their_sums_are_checked() {
    for (input, words) in [
        (format!("2\n{}{}", path_case(50_000, 0), path_case(50_001, 0)), "the sum of n"),
        (format!("2\n{}{}", path_case(50_000, 1), path_case(50_000, 2)), "the sum of m"),
        (format!("1\n{}", path_case(100_001, 0)), "found 100001, expected 2 to 100000"),
        (format!("1\n{}", path_case(100_000, 2)), "found 100001, expected 1 to 100000"),
        (format!("10001\n{}", path_case(2, 0).repeat(10_001)), "found 10001"),
    ] {
        let found = violations(&input);
        assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
    }
    assert_eq!(violations("1\n1 0\n9 2 6\n").len(), 2);
}

#[test]
fn the_first_twenty_are_listed_and_all_are_counted() {
    let input = format!("1\n{}", path_case(51, 0)).replace("999999999 ", "0 ").replace("51 50", "52 50");
    let report = validate(input.as_bytes()).unwrap();
    let lines: Vec<u64> = report.violations().iter().map(|found| found.line().unwrap()).collect();
    assert_eq!((report.count(), lines), (51, [2].into_iter().chain(4..23).collect()));
}
