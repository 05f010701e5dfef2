//! Fitting a call, and the calendar.

use crate::harness::{Reply, leaveby};
use crate::seeded::seeded;
use crate::tiny_map::{TinyMap, at};
use crate::{DUE, minute, trip};
use leaveby::plan::{Answer, Itinerary, Map, Trip};
use proptest::prelude::*;
use serde_json::Value;
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// Each option that is clear of the trip's `fixed` calls is what that one call gives, and the plan is that of the first best one.
pub fn check(
    answer: impl Fn(&Trip) -> Answer,
    trip: &Trip,
    fixed: &[Range<SystemTime>],
    minutes: u64,
    window: Range<SystemTime>,
) {
    let length = Duration::from_secs(60 * minutes);
    let starts = (0..)
        .map(|count| window.start + Duration::from_secs(60 * count))
        .take_while(|&start| start + length <= window.end);
    let depart = |answer: &Answer| answer.itinerary().map(Itinerary::depart);
    let is_free =
        |start| fixed.iter().all(|call| call.is_empty() || call.end <= start || start + length <= call.start);
    let with_the_call =
        |start| is_free(start).then(|| depart(&answer(&trip.clone().call(start..start + length))))?;
    let expected = Vec::from_iter(starts.map(|start| (start, with_the_call(start))));
    let fitted = answer(&trip.clone().fit_call(length, window));
    assert_eq!(Vec::from_iter(fitted.fit().unwrap().options()), expected);
    let &(start, best) = expected.iter().rev().max_by_key(|option| option.1).unwrap();
    assert!(
        depart(&fitted) == best
            && (best.is_none() || fitted.fit().unwrap().call() == (start..start + length))
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn on_a_map_each_option_is_what_that_call_gives(kinds in prop::collection::vec(0..5usize, 24), minutes in 1..25u64, fixed in 0..30u64, seated in 0..3) {
        let tags = ["highway=residential", "highway=primary,oneway=yes", "highway=footway", "highway=motorway,oneway=no", "highway=primary,foot=no"];
        let streets = (0..4).flat_map(|x| (0..3).flat_map(move |y| [[(x, y), (x, y + 1)], [(y, x), (y + 1, x)]]));
        let map = streets.zip(kinds).fold(TinyMap::default(), |map, (ends, kind)| map.way(&ends.map(|(x, y)| (900 * x, 700 * y)), tags[kind])).read();
        let fixed = minute(DUE - fixed - 3)..minute(DUE - fixed);
        let trip = trip(&at(40, 300), &at(2600, 2060));
        let trip = [trip.clone().call(fixed.clone()), trip.clone().busy(fixed.clone()), trip.call(fixed.clone()).seated()][seated as usize].clone();
        check(|trip| map.answer(trip).unwrap(), &trip, &[fixed], minutes, minute(DUE - 50)..minute(DUE + 5));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Against plain trips that are due, or that leave, at each minute in turn.
    #[test]
    fn on_streets_a_journey_lies_wholly_before_or_after_a_seated_call(busy in prop::collection::vec((0..120u64, 1..20u64), 1..4), call in 0..90u64) {
        let map = Map::open("examples/streets.csv").unwrap();
        let busy = Vec::from_iter(busy.iter().map(|(start, length)| minute(DUE - start)..minute(DUE - start + length)));
        let plan = |trip: Trip| {
            let found = map.plan(&trip.call(minute(DUE - call - 9)..minute(DUE - call))).unwrap().unwrap();
            found.depart()..found.arrive()
        };
        let seated = |trip: Trip| plan(busy.iter().cloned().fold(trip, Trip::busy));
        let is_free = |journey: &Range<SystemTime>| busy.iter().all(|busy| journey.end <= busy.start || busy.end <= journey.start);
        let latest = (0..).map(|sooner| plan(Trip::new("Home", "Office", minute(DUE - sooner)))).find(is_free);
        prop_assert_eq!(Some(seated(trip("Home", "Office"))), latest);
        let leaving = |later: u64| Trip::leaving("Home", "Office", minute(DUE - 100 + later));
        let soonest = (0..).map(|later| plan(leaving(later))).find(is_free);
        prop_assert_eq!(Some(seated(leaving(0)).end), soonest.map(|journey| journey.end));
    }
}

#[test]
fn in_a_table_each_option_is_what_that_call_gives() {
    let (map, fixed) = (Map::open("examples/streets.csv").unwrap(), minute(DUE - 20)..minute(DUE - 12));
    check(
        |trip| map.answer(trip).unwrap(),
        &trip("Home", "Office").call(fixed.clone()),
        &[fixed],
        15,
        minute(DUE - 90)..minute(DUE),
    );
}

fn plan(options: &str) -> Reply {
    let command =
        format!("plan - --from Home --to Café --arrive 9am --date 2027-01-15 --tz +01:00 {options}");
    leaveby(
        &command.split(' ').collect::<Vec<_>>(),
        format!("from,to,ride,walk,name\nHome,Mid,10,,\"{}; a, b\\\"\nMid,Café,10,,\n", "é".repeat(60)),
    )
}

#[test]
fn the_advice_comes_first_in_every_format() {
    let options = "--fit-call 5 --between 8:38-8:58";
    let expected = "Hold the call from 08:45 to 08:50\nNo other start is as good.\nThe worst start, 08:46, costs 9 minutes more: you would leave by 08:26.\n\nLeave by 08:35\n";
    let text = plan(&options.replace("8:38", "8:41")).success();
    assert!(text.starts_with(expected), "{text}");
    let found: Value = serde_json::from_str(&plan(&format!("{options} --format json")).success()).unwrap();
    assert_eq!(
        (found["fit"]["options"].as_array().unwrap().len(), &found["fit"]["start"]),
        (16, &found["calls"][0]["start"])
    );
    let page = plan(&format!("{options} --format html")).success();
    assert!(
        page.contains("lead\">Hold the call") && page.contains("class=\"best\"") && !page.contains("NaN")
    );
}

#[test]
fn a_call_that_cannot_fit_is_refused() {
    plan("--fit-call 3h").refusal(&["180 minutes", "120 minutes"]);
    plan("--between 8:00-9:00").refusal(&["--fit-call"]);
    plan("--fit-call 20 --between 8:00-8:19").refusal(&["20 minutes", "19 minutes"]);
    plan("--fit-call 0 --between 8:00-9:00").refusal(&["some time"]);
}

#[test]
fn the_event_keeps_to_its_standard() {
    let event = plan("--format ics").success();
    assert!(
        event.ends_with("\r\n")
            && event.split("\r\n").all(|line| line.len() <= 75 && !line.contains(['\r', '\n']))
    );
    let unfolded = event.replace("\r\n ", "");
    for line in
        ["DTSTART:20270115T074000Z", "DTEND:20270115T080000Z", "SUMMARY:Leave for Café", "TRIGGER:-PT10M"]
    {
        assert!(unfolded.lines().any(|found| found == line), "{unfolded}");
    }
    assert!(unfolded.contains(&format!("{}\\; a\\, b\\\\\\n", "é".repeat(60))), "{unfolded}");
    let uid = |text: String| text.lines().find(|line| line.starts_with("UID:")).unwrap().to_owned();
    let other = leaveby(
        &[
            "plan",
            "examples/streets.csv",
            "--from=Home",
            "--to=Office",
            "--arrive=9am",
            "--date=2027-01-15",
            "--format=ics",
        ],
        "",
    );
    assert!(uid(event.clone()) == uid(plan("--format ics").success()) && uid(event) != uid(other.success()));
}
