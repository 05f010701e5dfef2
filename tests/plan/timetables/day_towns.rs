//! Random days in random towns, through the real command. Each trip is held to the oracle.

use super::any_town::town;
use super::command::{SLACK, files_and_options, instant, seconds};
use super::oracle::Oracle;
use super::random_towns::{EVENING, MOST_RIDES};
use super::town::{Kind, MIDNIGHT, Town};
use crate::calendars::{MEET, calendar, event};
use crate::harness::leaveby;
use crate::seeded::seeded;
use jiff::Timestamp;
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;
use std::ops::Range;

/// The traveller's clock, the day that is asked for, and when that day ends. The town's vehicles run from 00:00 in UTC.
const CLOCKS: [(&str, &str, f64); 5] = [
    ("UTC", "1981-02-10", 86_400.0),
    ("UTC", "1981-02-10", 86_400.0),
    ("-00:50", "1981-02-09", 3000.0),
    // These two change at 00:40 in UTC, forwards and back.
    ("AAA-2BBB,J41/2:40,J300", "1981-02-10", 75_600.0),
    ("AAA-2BBB,J1,J41/3:40", "1981-02-10", 79_200.0),
];

#[derive(Clone, Debug)]
struct Stay {
    /// `None` is not found.
    place: Option<usize>,
    span: Range<f64>,
    /// With one, it is a visit of this length, and the span is its window.
    length: Option<f64>,
    is_in_tokyo_time: bool,
}

#[derive(Clone, Debug)]
struct Day {
    town: Town,
    stays: Vec<Stay>,
    clock: (&'static str, &'static str, f64),
    change_cost: f64,
}

prop_compose! {
    fn day()(
        mut town in town(),
        drawn in vec((weighted(0.93, any::<Index>()), 4..28u32, prop_oneof![3 => 0..8u32, 1 => 0..40u32], weighted(0.3, 1..6u32), any::<bool>()), 1..5),
        clock in select(CLOCKS.to_vec()),
        change_cost in weighted(0.3, 1..20u32),
    ) -> Day {
        let has_a_position = |&place: &usize| matches!(town.places[place].kind, Kind::Stop | Kind::Platform | Kind::Door);
        let places = Vec::from_iter((0..town.places.len()).filter(has_a_position));
        if !places.contains(&town.start) {
            town.start = places[0];
        }
        let (mut stays, mut start) = (Vec::new(), 0.0);
        for (place, gap, minutes, visit, is_in_tokyo_time) in drawn {
            start += f64::from(60 * gap);
            let length = visit.filter(|_| clock.0 == "UTC").map(|minutes| f64::from(60 * minutes));
            let end = start + f64::from(60 * minutes) + length.map_or(0.0, |length| length + 600.0);
            stays.push(Stay { place: place.map(|index| *index.get(&places)), span: start..end, length, is_in_tokyo_time });
        }
        // No two departures differ by just that much, so rounding cannot matter.
        Day { town, stays, clock, change_cost: change_cost.map_or(0.0, |minutes| f64::from(60 * minutes) + 3.0) }
    }
}

fn times(span: &Range<f64>, is_in_tokyo_time: bool) -> String {
    let written = |seconds: f64| {
        let time = Timestamp::from_second(MIDNIGHT + seconds as i64).unwrap();
        match is_in_tokyo_time {
            true => {
                format!(";TZID=Asia/Tokyo:{}", time.in_tz("Asia/Tokyo").unwrap().strftime("%Y%m%dT%H%M%S"))
            }
            false => format!(":{}", time.strftime("%Y%m%dT%H%M%SZ")),
        }
    };
    format!("DTSTART{}|DURATION:PT{}S", written(span.start), span.end - span.start)
}

impl Day {
    fn ask(&self) -> (Value, Option<i32>) {
        let (folder, town) = (tempfile::tempdir().unwrap(), &self.town);
        let mut words = files_and_options(town, folder.path());
        let calls = town.calls.iter().filter(|call| !call.is_empty());
        let mut events =
            String::from_iter(calls.map(|call| event(&format!("{MEET}|{}", times(call, false)))));
        for (index, Stay { place, span, length, is_in_tokyo_time }) in self.stays.iter().enumerate() {
            let place = place.map_or("Xylophone".to_owned(), |place| town.text(place));
            let [start, end] = [span.start, span.end].map(|time| instant(time)[11..16].to_owned());
            match length {
                Some(length) => {
                    words.push(format!("--visit={place} @ {start}-{end} for {} min", length / 60.0))
                }
                None => {
                    events += &event(&format!(
                        "SUMMARY:{index}|LOCATION:{place}|{}",
                        times(span, *is_in_tokyo_time)
                    ))
                }
            }
        }
        let path = folder.path().join("work.ics");
        std::fs::write(&path, calendar(&events)).unwrap();
        words.extend([
            path.to_str().unwrap().to_owned(),
            format!("--tz={}", self.clock.0),
            format!("--date={}", self.clock.1),
            format!("--now={}", instant(-200_000.0)),
            format!("--change-cost={}", self.change_cost / 60.0),
            format!("--max-rides={MOST_RIDES}"),
        ]);
        let reply = leaveby(&Vec::from_iter(["day"].into_iter().chain(words.iter().map(String::as_str))), "");
        let mut answer: Value = serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"));
        (answer["days"][0].take(), reply.code)
    }

    fn is_one_place(&self, one: usize, other: usize) -> bool {
        self.town.places[one].spacings == self.town.places[other].spacings
    }

    /// With each number of rides.
    fn latest_of_each(&self, (start, goal): (usize, usize), due: f64) -> Vec<Option<f64>> {
        Oracle::new(&Town { start, goal, ..self.town.clone() }).latest_departures(due, MOST_RIDES)
    }

    fn latest(&self, ends: (usize, usize), due: f64) -> Option<f64> {
        self.latest_of_each(ends, due)[MOST_RIDES]
    }

    /// Of those that leave from `free` on, the one that the cost of a change prefers.
    fn preferred(&self, ends: (usize, usize), due: f64, free: f64) -> Option<f64> {
        let possible = self.latest_of_each(ends, due).into_iter().enumerate();
        let possible = possible
            .filter_map(|(rides, depart)| Some((rides, depart.filter(|&depart| depart > free - 0.01)?)));
        let worth =
            |&(rides, depart): &(usize, f64)| depart - self.change_cost * rides.saturating_sub(1) as f64;
        possible.max_by(|one, other| worth(one).total_cmp(&worth(other))).map(|(_, depart)| depart)
    }

    /// The runs of stays that need no trip between them, after one for those at the start.
    fn groups(&self) -> Vec<Vec<Stay>> {
        let (mut groups, mut here) = (vec![Vec::new()], self.town.start);
        for stay in self.stays.iter().filter(|stay| stay.span.start < self.clock.2) {
            if stay.place.is_some_and(|place| !self.is_one_place(here, place)) {
                groups.push(Vec::new());
            }
            here = stay.place.unwrap_or(here);
            groups.last_mut().unwrap().push(stay.clone());
        }
        groups
    }

    fn left_from(&self, group: &[Stay]) -> usize {
        group.iter().rev().find_map(|stay| stay.place).unwrap_or(self.town.start)
    }

    /// With each visit as late in its window as the next trip allows.
    fn settled(&self) -> Vec<Vec<Stay>> {
        let mut groups = self.groups();
        for index in (0..groups.len()).rev() {
            let soonest_end =
                |stay: &Stay| stay.length.map_or(stay.span.end, |length| stay.span.start + length);
            let free = groups[index].iter().map(soonest_end).fold(f64::MIN, f64::max);
            let leave = groups.get(index + 1).map_or(f64::MAX, |next| {
                let (goal, due) = first_of(next);
                let ends = (self.left_from(&groups[index]), goal);
                self.preferred(ends, due, free).or(self.latest(ends, due)).unwrap_or(f64::MIN)
            });
            for stay in &mut groups[index] {
                if let Some(length) = stay.length {
                    let end = (leave + 0.001).floor().clamp(stay.span.start + length, stay.span.end);
                    stay.span = end - length..end;
                }
            }
        }
        groups
    }

    /// It leaves from `free` on, and nothing that does so arrives sooner. False if it lies beyond what the oracle knows.
    fn check_soonest(&self, trip: &Value, ends: (usize, usize), free: f64) -> bool {
        // After a late arrival, `free` is rounded down.
        let leaves_in_time = |due: f64| {
            self.latest(ends, due)
                .is_some_and(|depart| depart > free + 1.01 * f64::from(free % 60.0 != 0.0) - 0.01)
        };
        if trip["arrive"].is_null() || seconds(&trip["arrive"]) > EVENING {
            assert!(!leaves_in_time(EVENING.min(free + 86_000.0)), "{trip}");
            return false;
        }
        let (depart, arrive) = (seconds(&trip["depart"]), seconds(&trip["arrive"]));
        assert!(depart >= free && !leaves_in_time(arrive - SLACK), "{trip}");
        assert!(self.latest(ends, arrive + SLACK).is_some_and(|latest| latest > depart - SLACK), "{trip}");
        true
    }

    fn check_ends(&self, trip: &Value, ends: (usize, usize)) {
        for (end, place) in [("from", ends.0), ("to", ends.1)] {
            let metres = (trip[end]["lat"].as_f64().unwrap() - 10.0) * 111_195.08;
            assert!(
                (metres - 130.0 * f64::from(self.town.places[place].spacings)).abs() < 1.0,
                "{end}: {trip}"
            );
        }
    }
}

/// The place and the start of the stay that the trip into a group is for.
fn first_of(group: &[Stay]) -> (usize, f64) {
    let placed = group.iter().filter_map(|stay| Some((stay.place?, stay.span.start)));
    placed.min_by(|one, other| one.1.total_cmp(&other.1)).unwrap()
}

fn is_near(time: &Value, expected: Option<f64>) -> bool {
    expected.map_or(time.is_null(), |expected| !time.is_null() && (seconds(time) - expected).abs() < SLACK)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn each_trip_follows_from_the_stay_before_and_a_clash_is_told_exactly_when_there_is_one(day in day()) {
        let ((found, status), mut groups) = (day.ask(), day.settled());
        let mut stays = Vec::from_iter(groups.iter_mut().flatten());
        stays.sort_by(|one, other| one.span.start.total_cmp(&other.span.start));
        let listed = found["stays"].as_array().unwrap();
        prop_assert_eq!(listed.len(), stays.len());
        for (listed, stay) in listed.iter().zip(&mut stays) {
            // Positions are rounded, so each visit in a window may be a second off, and then the one before it.
            let (off, most) = (seconds(&listed["start"]) - stay.span.start, stay.length.map_or(0.0, |_| 3.0));
            prop_assert!(off.abs() <= most, "{} is not {:?}", listed, stay);
            stay.span = stay.span.start + off..stay.span.end + off;
        }
        let stays = groups.concat();
        prop_assert_eq!(listed.iter().filter(|stay| stay["place"].is_null()).count(), stays.iter().filter(|stay| stay.place.is_none()).count());

        let mut trips = found["trips"].as_array().unwrap().iter();
        let (mut free, mut is_whole) = (f64::MIN, stays.iter().all(|stay| stay.place.is_some()));
        for (index, group) in groups.iter().enumerate() {
            free = group.iter().map(|stay| stay.span.end).fold(free, f64::max);
            let (goal, due) = groups.get(index + 1).map(|next| first_of(next)).unzip();
            let ends = (day.left_from(group), goal.unwrap_or(day.town.start));
            if goal.is_none() && day.is_one_place(ends.0, ends.1) {
                break;
            }
            let trip = trips.next().expect("a trip is missing");
            day.check_ends(trip, ends);
            prop_assert_eq!(trip["for"].is_null(), goal.is_none());
            let in_time = due.and_then(|due| day.preferred(ends, due, free));
            prop_assert_eq!(trip["clash"].is_null(), in_time.is_some() || goal.is_none(), "{}", trip);
            is_whole &= trip["clash"].is_null() && !trip["depart"].is_null();
            if in_time.is_some() {
                prop_assert!(is_near(&trip["depart"], in_time), "{:?} {}", in_time, trip);
                continue;
            }
            prop_assert!(due.is_none_or(|due| is_near(&trip["clash"]["leave_by"], day.latest(ends, due))), "{}", trip);
            // With no stay before it, it is sought from the start of the day, which is before the oracle's.
            if free == f64::MIN || !day.check_soonest(trip, ends, free) {
                prop_assert!(is_whole || status == Some(1));
                return Ok(());
            }
            free = free.max(seconds(&trip["arrive"]));
        }
        prop_assert!(trips.next().is_none());
        prop_assert_eq!(status, Some(i32::from(!is_whole)));
    }
}
