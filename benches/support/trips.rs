//! Random trips between the stops of a real timetable.

use leaveby::plan::{Map, Point, Timetable};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::collections::BTreeSet;
use std::time::{Duration, SystemTime};

pub const TRIPS: usize = 200;

pub fn minutes(count: u64) -> Duration {
    Duration::from_secs(60 * count)
}

pub fn load(files: &[String]) -> Timetable {
    let (feeds, maps): (Vec<_>, Vec<_>) = files.iter().partition(|path| Timetable::is_feed(path));
    let timetable = Timetable::open(feeds).unwrap();
    match maps.first() {
        Some(map) => timetable.with_map(Map::open(map).unwrap()).unwrap(),
        None => timetable,
    }
}

/// The named stops. With a map, only those in the area that holds most of its streets.
fn stops(timetable: &Timetable) -> Vec<String> {
    let corners =
        Vec::from_iter(timetable.map().into_iter().flat_map(Map::street_lines).map(|line| line.path()[0]));
    let most_of = |degrees: fn(&Point) -> f64| {
        let mut all = Vec::from_iter(corners.iter().map(degrees));
        all.sort_by(f64::total_cmp);
        if all.is_empty() {
            f64::MIN..=f64::MAX
        } else {
            all[all.len() / 20]..=all[all.len() - 1 - all.len() / 20]
        }
    };
    let (lats, lons) = (most_of(Point::lat), most_of(Point::lon));
    let places = ('a'..='z').flat_map(|letter| timetable.places(&letter.to_string(), None, 2000).unwrap());
    let points = places.filter(|place| place.kind() == "stop").filter_map(|stop| stop.point());
    let inside = points.filter(|point| lats.contains(&point.lat()) && lons.contains(&point.lon()));
    BTreeSet::from_iter(inside.map(|point| point.to_string())).into_iter().collect()
}

/// The coordinates of their ends, and when they are due, which is from 13:00 to 15:00.
pub fn random_trips(timetable: &Timetable, date: &str) -> Vec<([String; 2], SystemTime)> {
    let stops = stops(timetable);
    let afternoon =
        date.parse::<jiff::civil::Date>().unwrap().at(13, 0, 0, 0).in_tz(timetable.time_zone()).unwrap();
    let afternoon = SystemTime::try_from(afternoon.timestamp()).unwrap();

    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let trip = |_| {
        let ends = [(); 2].map(|()| stops[random.random_range(0..stops.len())].clone());
        let due = afternoon + minutes(random.random_range(0..120));
        (ends, due)
    };
    (0..TRIPS).map(trip).collect()
}
