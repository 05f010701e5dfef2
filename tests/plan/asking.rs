//! Calls and times as they are typed: on which day they are, when it is too late, and what a refusal lists.

use crate::calendars::{calendar, event};
use crate::seeded::seeded;
use crate::timetables::feed::{self, Feed, LINE, NO_JOURNEY};
use proptest::prelude::*;
use serde_json::{Value, json};
use std::ops::Range;

/// Times here are minutes from the start of 15 January 2027.
const DAY: i64 = 1440;
const AT_7_20: &str = "--now 2027-01-15T07:20:00Z";

fn clock(minute: i64) -> String {
    format!("{:02}:{:02}", minute / 60, minute % 60)
}

fn minute(time: &Value) -> Option<i64> {
    Some((time.as_str()?.parse::<jiff::Timestamp>().unwrap().as_second() - 1_799_971_200) / 60)
}

fn span(object: &Value) -> Range<i64> {
    minute(&object["start"]).unwrap()..minute(&object["end"]).unwrap()
}

fn overlap(one: &Range<i64>, other: &Range<i64>) -> bool {
    one.start < other.end && other.start < one.end
}

fn on_every_day(span: &Range<i64>) -> impl Iterator<Item = Range<i64>> {
    (-3..=3).map(|days| span.start + days * DAY..span.end + days * DAY)
}

fn spans(starts: Range<i64>, lengths: Range<i64>) -> impl Strategy<Value = Range<i64>> {
    (starts, lengths).prop_map(|(start, length)| start..start + length)
}

fn daily_rides(rides: &[Range<i64>]) -> Feed {
    let trips =
        Vec::from_iter(rides.iter().map(|ride| format!("A {}, C {}", clock(ride.start), clock(ride.end))));
    Feed::new(&Vec::from_iter(trips.iter().map(String::as_str)))
}

/// What a calendar may say of an event, and whether a call can then be fitted into it.
const STANDINGS: [(&str, bool); 8] = [
    ("SUMMARY:Workshop", false),
    ("STATUS:TENTATIVE", false),
    ("TRANSP:TRANSPARENT", true),
    ("X-MICROSOFT-CDO-BUSYSTATUS:FREE", true),
    ("STATUS:CANCELLED", true),
    ("SUMMARY:Rifiutato: Sync", true),
    ("SUMMARY:Dull", true),
    ("UID:1@leaveby", true),
];

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn no_ride_overlaps_a_typed_call_on_any_day_that_it_could_mean(
        rides in prop::collection::vec(spans(0..DAY, 10..300), 1..6),
        call in spans(0..DAY, 5..400),
        time in 0..DAY,
        leaves: bool,
    ) {
        let flag = if leaves { "--depart" } else { "--arrive" };
        let options = format!("{flag} {} --call {}-{}", clock(time), clock(call.start), clock(call.end % DAY));
        let found = daily_rides(&rides).json(&options);
        let under_way = on_every_day(&call).find(|call| call.start < time && time < call.end);
        let meant = under_way.map_or(on_every_day(&call).collect(), |call| vec![call]);
        let is_clear = |ride: &Range<i64>| meant.iter().all(|call| !overlap(ride, call));
        let clear = rides.iter().flat_map(on_every_day).filter(is_clear);
        if leaves {
            let soonest = clear.filter(|ride| ride.start >= time && ride.end <= time + DAY).map(|ride| ride.end).min();
            prop_assert_eq!(minute(&found["arrive"]), soonest, "{}", options);
        } else {
            let latest = clear.filter(|ride| ride.start >= time - DAY && ride.end <= time).map(|ride| ride.start).max();
            prop_assert_eq!(minute(&found["depart"]), latest, "{}", options);
        }
        for other in found["alternatives"].as_array().unwrap() {
            let legs = other["legs"].as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride");
            prop_assert!(legs.map(span).all(|ride| is_clear(&ride) || ride.end > time + DAY), "{}", options);
        }
        if let Some((depart, deadline)) = minute(&found["depart"]).zip(minute(&found["deadline"])) {
            let shown = Vec::from_iter(found["calls"].as_array().unwrap().iter().map(span));
            let mut on_the_way = meant.iter().filter(|call| overlap(call, &(depart..deadline)));
            prop_assert!(!shown.is_empty() && on_the_way.all(|call| shown.contains(call)), "{}", options);
        }
    }

    #[test]
    fn no_fitted_call_overlaps_another_call_or_a_busy_event_or_has_passed(
        rides in prop::collection::vec(spans(420..510, 10..30), 1..5),
        call in spans(440..540, 1..30),
        events in prop::collection::vec((spans(420..540, 1..50), 0..STANDINGS.len()), 0..4),
        length in 1..25i64,
        now in 400..500i64,
    ) {
        let written = |(span, standing): &(Range<i64>, usize)| {
            let (start, length) = (clock(span.start).replace(':', ""), span.end - span.start);
            event(&format!("DTSTART:20270115T{start}00Z|DURATION:PT{length}M|{}", STANDINGS[*standing].0))
        };
        let (folder, file) = (daily_rides(&rides).folder(), tempfile::NamedTempFile::new().unwrap());
        std::fs::write(&file, calendar(&String::from_iter(events.iter().map(written)))).unwrap();
        let options = format!(
            "--call {}-{} --fit-call {length} --between 07:30-09:00 --ignore dull --now 2027-01-15T{}:00Z",
            clock(call.start), clock(call.end), clock(now)
        );
        let reply = feed::plan(&[folder.path(), file.path()].map(|path| path.to_str().unwrap()), &options);
        let found: Value = serde_json::from_str(&reply.out).unwrap();

        let busy = events.iter().filter(|(_, standing)| !STANDINGS[*standing].1).map(|(span, _)| span).chain([&call]);
        let option = |start: i64| {
            let fitted = start..start + length;
            let is_taken = busy.clone().any(|busy| overlap(busy, &fitted));
            let clear = rides.iter().filter(|ride| !overlap(ride, &call) && !overlap(ride, &fitted));
            (start, is_taken, clear.map(|ride| ride.start).max().filter(|_| !is_taken))
        };
        let expected = Vec::from_iter((now.max(450)..=540 - length).map(option));
        let given = |one: &Value| (minute(&one["start"]).unwrap(), one["taken"] == true, minute(&one["depart"]));
        prop_assert_eq!(&Vec::from_iter(found["fit"]["options"].as_array().unwrap().iter().map(given)), &expected);
        let best = expected.iter().rev().filter(|option| option.2.is_some()).max_by_key(|option| option.2);
        prop_assert_eq!(minute(&found["fit"]["start"]), best.map(|option| option.0));
        let has_no_free_start = found["notes"][0].as_str().is_some_and(|note| note.contains("no free start"));
        prop_assert_eq!(has_no_free_start, expected.iter().all(|option| option.1));
    }
}

#[test]
fn a_call_is_shown_on_the_day_on_which_it_is_in_the_way() {
    let long = Feed::new(&["A 5:00, C 7:30", "A 8:00, C 10:30"]);
    long.gives("--arrive 21:00 --call 08:30-09:00", "15T05:00", &["in the way on Fri 15 Jan", "a wait of"]);
    let later = Feed::new(&LINE).json("--call 14:00-15:00");
    assert_eq!((span(&later["calls"][0]), &later["notes"]), (840..900, &json!([])));
    Feed::new(&LINE).gives("--call 8:40-8:40", "08:25", &["8:40-8:40 has no length"]);
}

#[test]
fn the_advice_leads_with_a_range_where_any_start_in_it_will_do() {
    for (options, advice) in [
        (
            "--fit-call 10",
            "Hold the call any time before 08:25\nStart it by 08:15. The steps show it at 07:20.\n",
        ),
        ("--fit-call 10 --between 7:30-8:00", "Hold the call any time between 07:30 and 08:00\n"),
        ("--fit-call 10 --call 7:00-7:50", "Hold the call any time between 07:50 and 08:25\n"),
    ] {
        let text = Feed::new(&LINE).plan(&format!("{options} {AT_7_20} --format text")).success();
        assert!(text.starts_with(advice) && !text.contains("no journey"), "{text}");
    }
}

#[test]
fn it_is_too_late_until_twelve_hours_after_the_deadline() {
    let feed = Feed::new(&["A 8:25, C 8:55", "A 9:30, C 10:00", "A 21:30, C 22:00"]);
    for (now, soonest) in
        [("08:25", None), ("08:26", Some(570)), ("09:05", Some(570)), ("20:59", Some(1290)), ("21:00", None)]
    {
        let found = feed.json(&format!("--now 2027-01-15T{now}:00Z"));
        let is_said = found["notes"][0].as_str().is_some_and(|note| note.starts_with("It is too late"));
        assert_eq!([found["too_late"] == true, is_said], [soonest.is_some(); 2], "{now}");
        assert_eq!(minute(&found["alternatives"][0]["depart"]), soonest, "{now}");
    }
    assert_eq!(Feed::new(&["A 8:25, B 8:55"]).json(AT_7_20)["too_late"], false);
}

#[test]
fn whoever_is_too_late_is_told_when_to_hold_the_call_instead() {
    let feed = Feed::new(&["A 8:00, C 8:30", "A 8:20, C 9:05", "A 9:00, C 9:35"]);
    let options = "--fit-call 15 --between 8:10-9:30 --now 2027-01-15T08:10:00Z";
    let found = feed.json(options);
    assert_eq!((span(&found["fit"]), span(&found["alternatives"][0]["fit"])), (510..525, 545..560));
    let text = feed.plan(&format!("{options} --format text")).out;
    assert!(text.contains("leave 08:20, bus 1, with the call at 09:05, arrive 09:05"), "{text}");
}

#[test]
fn the_real_cause_is_given() {
    let feed = Feed::new(&["A 8:00, C 8:30", "A 22:00, C 22:30"]);
    feed.gives("--arrive 8:15", "14T22:00", &["first service of the day itself comes too late", "a wait of"]);
    feed.gives("--call 8:10-8:20", "14T22:00", &["a call is in the way", "a wait of"]);
    feed.gives("--arrive 0:10", "14T22:00", &[]);

    let two_ways = Feed::new(&["A 8:00, C 8:30", "A 7:00, B 7:10", "B 7:20, C 7:30"]);
    two_ways.gives("--call 8:10-8:20 --max-rides 1", NO_JOURNEY, &["the calls and the limit of 1 ride rule"]);
    two_ways.gives("--call 7:00-9:00 --max-rides 1", NO_JOURNEY, &["The calls leave no time"]);

    let options = "--depart 7:55 --call 8:10-8:20";
    assert_eq!(minute(&Feed::new(&LINE).json(options)["arrive_without_calls"]), Some(510));
    let text = Feed::new(&LINE).plan(&format!("{options} --format text")).success();
    assert!(text.contains("The call costs 25 minutes: without it you could arrive at 08:30."), "{text}");
}

#[test]
fn every_fault_is_told_at_once_and_none_that_only_follows_from_another() {
    let feed = Feed::new(&LINE);
    for (options, faults) in [
        (
            "--arrive 25:70 --date 31_Feb --call soonish --call 23:00-22:00 --to Xylophone",
            &["25:70", "soonish", "31 Feb", "23:00-22:00", "Xylophone"][..],
        ),
        (
            "--date 2030-01-01 --from Xylophone --to Zeppelin --fit-call 3h",
            &["2030-01-01", "Xylophone", "Zeppelin", "180 minutes"],
        ),
        ("--walk-speed 99 --walk-radius 1,500 --fit-call 3h --between soon", &["soon", "0.5 to 30", "comma"]),
        ("--date Thu_15_Jan --now 2027-01-14T00:00:00Z", &["2027-01-15 is a Friday"]),
        ("--date do", &["\"sunday\" in Spanish, and \"thursday\" in German"]),
        ("missing.ics --date 01/02", &["1 February or 2 January", "missing.ics"]),
    ] {
        let refusal = feed.plan(options).refusal(faults).err;
        assert_eq!(refusal.matches("leaveby: ").count(), faults.len(), "{refusal}");
    }
}

#[test]
fn more_forms_of_a_day_and_a_number_are_read() {
    for options in [
        "--date 15/01",
        "--date Fri_15_Jan",
        "--date 15_de_enero_de_2027",
        "--arrive morgen_9_Uhr",
        "--margin 4,5",
    ] {
        Feed::new(&LINE).gives(&format!("{options} --now 2027-01-14T10:00:00Z"), "15T08:25", &[]);
    }
}

#[test]
fn a_time_that_happens_twice_is_shown_with_its_zone() {
    let arguments = ["plan", "-", "--from=a", "--to=b", "--arrive=2027-10-31T03:10", "--tz=Europe/Berlin"];
    let text = crate::harness::leaveby(&arguments, "from,to,ride,walk\na,b,30,\n").success();
    assert!(text.starts_with("Leave by 02:40 CET\n") && text.contains("  03:10  "), "{text}");
}

#[test]
fn our_event_has_a_sequence_that_rises_with_the_clock() {
    let sequence = |now: &str| {
        let text = Feed::new(&LINE).plan(&format!("--format ics --now {now}Z")).out;
        text.lines().find_map(|line| line.strip_prefix("SEQUENCE:")).unwrap().parse::<i32>().unwrap()
    };
    assert!(
        ["2018-01-01T00:00:00", "2027-01-15T07:20:00", "2027-01-15T07:20:01"]
            .map(sequence)
            .is_sorted_by(|a, b| a < b)
    );
}
