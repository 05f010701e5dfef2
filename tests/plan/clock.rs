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
    for arrive in [
        "25",
        "25:00",
        "9:60",
        "9:5",
        "13pm",
        "0am",
        "9:00:00:00",
        "+9:00",
        "noonish",
        "9.5",
        "0975",
        "24:01",
    ] {
        plan(&format!("--arrive {arrive}")).refusal(&["--arrive", "such as 9:00"]);
    }
    for (option, words) in [
        ("--call 8:15", "a start and an end"),
        ("--call 8:40-8:15", "ends before"),
        ("--call 8:40-8:15am", "ends before"),
        ("--date 01/02/2027", "2027-02-01 or 2027-01-02"),
        ("--date Mon,15.1.2027", "Friday"),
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

#[test]
fn a_bare_time_is_in_the_half_of_the_day_that_is_meant() {
    for (arrive, call, start, end, is_noted) in [
        ("3pm", "2:30-2:55", "15T14:30", "15T14:55", false),
        ("3pm", "02:30-02:55", "15T14:30", "15T14:55", true),
        ("3pm", "4:00-4:30", "15T16:00", "15T16:30", false),
        ("1:15pm", "12:30-1:00", "15T12:30", "15T13:00", false),
        ("1pm", "11:30-11:50", "15T11:30", "15T11:50", false),
        ("1pm", "11:30-12:15pm", "15T11:30", "15T12:15", false),
        ("9:30am", "8-9am", "15T08:00", "15T09:00", false),
        ("12:30am", "11:45-12:10", "14T23:45", "15T00:10", false),
        ("3pm", "2:30am-2:55", "16T02:30", "16T02:55", false),
        ("15:00", "02:30-02:55", "16T02:30", "16T02:55", false),
        ("15:00", "2:30-2:55", "16T02:30", "16T02:55", true),
        ("13:15", "12:30-1:00", "15T12:30", "15T13:00", true),
        ("12:00", "11.15–noon", "15T11:15", "15T12:00", false),
    ] {
        let reply = plan(&format!("--format json --date 15.1.2027 --tz UTC --arrive {arrive} --call {call}"));
        let found: Value = serde_json::from_str(&reply.out).unwrap();
        let expected = [start, end].map(|time| format!("2027-01-{time}:00+00:00"));
        assert!(
            found["calls"][0]["start"] == expected[0] && found["calls"][0]["end"] == expected[1],
            "{call}: {found}"
        );
        assert_eq!(!reply.err.is_empty(), is_noted, "{call}");
    }
}

#[test]
fn a_deadline_may_bring_its_own_date_and_offset() {
    assert_eq!(departure("--arrive 2027-01-15T09:30:00+01:00 --tz UTC-5"), "2027-01-15T03:00:00-05:00");
    assert_eq!(departure("--arrive 24:00 --date 2027-01-15 --tz UTC"), "2027-01-15T23:30:00+00:00");
    plan("--arrive 2027-01-16T09:30 --date 2027-01-15").refusal(&["2027-01-16", "2027-01-15"]);
    plan("--arrive midnight --date 2027-01-15").refusal(&["0:00 or 24:00"]);
}

#[test]
fn on_streets_too_one_may_leave_at_a_time_keep_a_margin_or_be_too_late() {
    let plan = |options: &str| {
        let command = format!("plan - --from=a --to=b --tz=UTC --now=2027-01-15T08:00:00Z {options}");
        leaveby(&Vec::from_iter(command.split(' ')), "from,to,ride,walk\nA,B,30,1500\n")
    };
    for (options, start) in [
        ("--arrive 9am --margin 5", "Leave by 08:25\n"),
        ("--arrive 9am --margin 5 --call 8:50-9:00", "Leave by 08:15\n"),
        ("--depart now", "Leave by 08:00\nFrom A to B, leaving from 08:00"),
        ("--depart 8:10 --call 8:30-8:45", "Leave by 08:45\n"),
        (
            "--arrive 8:20",
            "It is too late: the time to leave has already passed. The soonest you can arrive is 08:30, 10 min late.",
        ),
        ("--arrive 7:00 --date yesterday", "Leave by 06:30\n"),
    ] {
        let text = plan(options).out;
        assert!(text.starts_with(start), "{options}: {text}");
    }
    let far = leaveby(&["plan", "-", "--from=a", "--to=b", "--depart=now"], "from,to,ride,walk\nA,B,,1500\n");
    assert!(far.code == Some(1) && far.out.contains("would take over 24 hours"), "{far:?}");
}
