//! Clock times, through the command.

use crate::harness::{Reply, leaveby};
use serde_json::Value;

/// One ride of 30 minutes, with no way to walk.
fn plan(options: &str) -> Reply {
    let command = format!("plan - --from a --to b {options}");
    leaveby(&command.split(' ').collect::<Vec<_>>(), "from,to,ride,walk\nA,B,30,\n")
}

fn departure(options: &str) -> String {
    let plan: Value = serde_json::from_str(&plan(&format!("--format json {options}")).success()).unwrap();
    plan["depart"].as_str().unwrap().to_owned()
}

#[test]
fn times_are_read_in_each_form() {
    for (arrive, expected) in [
        ("9:00", "15T08:30:00"),
        ("09:00:30", "15T08:30:30"),
        ("9am", "15T08:30:00"),
        ("9:15PM", "15T20:45:00"),
        ("12pm", "15T11:30:00"),
        ("12am", "14T23:30:00"),
    ] {
        assert_eq!(
            departure(&format!("--date 2027-01-15 --tz Europe/Berlin --arrive {arrive}")),
            format!("2027-01-{expected}+01:00")
        );
    }
    assert_eq!(departure("--date 2027-01-15 --tz -03:30 --arrive 9am"), "2027-01-15T08:30:00-03:30");
}

#[test]
fn unclear_times_are_refused() {
    for arrive in ["9", "25:00", "9:60", "9:5", "13pm", "0am", "9:00:00:00", "+9:00", "noonish"] {
        plan(&format!("--arrive {arrive}")).refusal(&["--arrive", "such as 9:00"]);
    }
    for (option, words) in [
        ("--call 8:15", "a start and an end"),
        ("--call 8:40-8:15", "ends before"),
        ("--call 8:15-8:40pm", "on both"),
        ("--tz Mars/Base", "Europe/Berlin"),
        ("--date 2027-02-30", "--date"),
        ("--boarding -1", "minutes"),
    ] {
        plan(&format!("--arrive 9am {option}")).refusal(&[words]);
    }
}

#[test]
fn a_call_is_the_occurrence_nearest_to_the_deadline() {
    for (arrive, call, expected) in [
        ("0:10", "23:50-23:55", "14T23:20"),
        ("0:20", "23:50-0:05", "14T23:20"),
        ("23:58", "23:50-0:05", "15T23:20"),
        ("23:58", "0:00-0:30", "15T23:28"),
        ("9:00", "9:00-10:00", "15T08:30"),
        ("9:00", "8:45-8:45", "15T08:30"),
        ("9:00", "00:00-24:00", "14T23:30"),
        ("9:00", "03:00-24:00", "15T02:30"),
    ] {
        assert_eq!(
            departure(&format!("--date 2027-01-15 --tz UTC --arrive {arrive} --call {call}")),
            format!("2027-01-{expected}:00+00:00")
        );
    }
}

#[test]
fn clock_changes_are_exact_or_refused() {
    let spring = "--tz Europe/Berlin --date 2027-03-28";
    let autumn = "--tz Europe/Berlin --date 2027-10-31";
    assert_eq!(departure(&format!("{spring} --arrive 3:10")), "2027-03-28T01:40:00+01:00");
    assert_eq!(departure(&format!("{autumn} --arrive 3:10 --call 1:50-3:00")), "2027-10-31T01:20:00+02:00");
    assert!(plan(&format!("{spring} --arrive 3:10")).success().starts_with("Leave by 01:40 CET\n"));
    plan(&format!("{spring} --arrive 2:30")).refusal(&["does not exist"]);
    plan(&format!("{autumn} --arrive 2:30")).refusal(&["happens twice"]);
    plan(&format!("{autumn} --arrive 4:00 --call 2:30-3:30")).refusal(&["--call", "happens twice"]);
}
