//! What a program that answers many trips relies on.

use leaveby::plan::{Answer, Error, ErrorKind, Map, Subject, Timetable, Trip};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, SystemTime};

fn minutes(count: u64) -> Duration {
    Duration::from_secs(60 * count)
}

/// 09:00 on 15 January 2027.
fn nine() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600)
}

type Planner = Box<dyn Fn(&Trip) -> Result<Answer, Error> + Sync>;

/// Each loads its files afresh.
const LOADERS: [fn() -> Planner; 3] = [
    || {
        let timetable = Timetable::open(["examples/town-feed"]).unwrap();
        let timetable = timetable.with_map(Map::open("examples/town.osm").unwrap()).unwrap();
        Box::new(move |trip| timetable.answer(trip))
    },
    || on_map("examples/town.osm"),
    || on_map("examples/streets.csv"),
];

fn on_map(path: &str) -> Planner {
    let map = Map::open(path).unwrap();
    Box::new(move |trip| map.answer(trip))
}

fn varied_trips() -> Vec<Trip> {
    let trip = |index: u64| {
        let places = ["Home", "Office", "Station"];
        let due = nine() + minutes(37 * index);
        let trip = Trip::new(places[index as usize % 3], places[index as usize / 3 % 3], due).follow_shapes();
        match index % 4 {
            0 => trip.call(due - minutes(25)..due - minutes(index % 20)),
            1 => trip.fit_call(minutes(15), due - minutes(45)..due),
            2 => trip.max_rides(index as usize % 3).walk_speed(3.0),
            _ => trip,
        }
    };
    (0..36).map(trip).collect()
}

#[test]
fn threads_that_share_what_is_loaded_get_the_answers_of_a_fresh_load() {
    let trips = varied_trips();
    for load in LOADERS {
        let expected: Vec<String> = trips.iter().map(|trip| format!("{:?}", load()(trip))).collect();
        assert!(expected.iter().filter(|answer| answer.contains("Ride")).count() > 5);
        let (shared, trips, expected) = (&load(), &trips, &expected);
        thread::scope(|scope| {
            for stride in [1, 5, 7, 11] {
                scope.spawn(move || {
                    for index in (0..3 * trips.len()).map(|count| count * stride % trips.len()) {
                        assert_eq!(format!("{:?}", shared(&trips[index])), expected[index]);
                    }
                });
            }
        });
    }
}

#[test]
fn a_timetable_that_has_answered_trips_can_still_be_given_a_map() {
    let trip = Trip::new("Orchard Gate", "Station", nine()).max_rides(0);
    let timetable = Timetable::open(["examples/town-feed"]).unwrap();
    timetable.answer(&trip).unwrap();
    let timetable = timetable.with_map(Map::open("examples/town.osm").unwrap()).unwrap();
    let answer = timetable.answer(&trip);
    assert!(answer.as_ref().unwrap().itinerary().is_some());
    assert_eq!(format!("{answer:?}"), format!("{:?}", LOADERS[0]()(&trip)));
}

#[test]
fn a_search_that_is_told_to_stop_fails_and_spoils_no_later_one() {
    let trip = Trip::new("Home", "Office", nine()).fit_call(minutes(15), nine() - minutes(24 * 60)..nine());
    for load in LOADERS {
        let (planner, flag) = (load(), Arc::new(AtomicBool::new(false)));
        let stoppable = trip.clone().interrupt_on(flag.clone());
        let expected = format!("{:?}", planner(&trip).unwrap());
        // The flag is set at some point within one of these searches.
        let error = thread::scope(|scope| {
            scope.spawn(|| {
                thread::sleep(Duration::from_millis(5));
                flag.store(true, Ordering::Relaxed);
            });
            loop {
                let was_set = flag.load(Ordering::Relaxed);
                match planner(&stoppable) {
                    Ok(answer) => assert!(!was_set && format!("{answer:?}") == expected),
                    Err(error) => break error,
                }
            }
        });
        assert_eq!(error.kind(), ErrorKind::Interrupted);
        assert_eq!(format!("{:?}", planner(&trip).unwrap()), expected);
    }
}

#[test]
fn shapes_are_read_once() {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir("examples/town-feed").unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let timetable = Timetable::open([folder.path()]).unwrap();
    let (out, back) = (Trip::new("stop:ORC", "stop:STA", nine()), Trip::new("stop:STA", "stop:ORC", nine()));
    let path = |trip: Trip| timetable.plan(&trip).unwrap().unwrap().legs().last().unwrap().path().to_vec();
    assert_ne!(path(out.clone().follow_shapes()), path(out));
    folder.close().unwrap();
    assert_ne!(path(back.clone().follow_shapes()), path(back));
}

#[test]
fn a_refused_place_comes_with_candidates_that_can_be_asked_for() {
    for load in LOADERS {
        let planner = load();
        let error = planner(&Trip::new("Home", "Iffice", nine())).unwrap_err();
        let candidate = &error.candidates()[0];
        assert_eq!((error.kind(), candidate.name()), (ErrorKind::Place, "Office"));
        assert!(planner(&Trip::new("Home", candidate.value(), nine())).unwrap().itinerary().is_some());
    }
}

#[test]
fn an_error_says_which_part_of_the_trip_is_at_fault() {
    let commute = || Trip::new("Home", "Office", nine());
    for load in LOADERS {
        let answer = load();
        for (trip, subjects) in [
            (Trip::new("Xylophone", "Office", nine()), &[Subject::From][..]),
            (Trip::new("Home", "Xylophone", nine()), &[Subject::To]),
            (Trip::new("Xylophone", "Zeppelin", nine()), &[Subject::From, Subject::To]),
            (commute().walk_speed(f64::NAN), &[Subject::WalkSpeed]),
            (commute().walk_radius(-1.0), &[Subject::WalkRadius]),
            (commute().boarding(minutes(2000)), &[Subject::Boarding]),
            (commute().margin(minutes(2000)), &[Subject::Margin]),
            (commute().call(nine()..nine() - minutes(1)), &[Subject::Call]),
            (commute().fit_call(minutes(20), nine() - minutes(5)..nine()), &[Subject::FitCall]),
        ] {
            let error = answer(&trip).unwrap_err();
            assert_eq!(error.subject(), Some(subjects[0]));
            let whole = error.to_string();
            let parts = error.split();
            assert_eq!(Vec::from_iter(parts.iter().filter_map(Error::subject)), subjects);
            assert_eq!(Vec::from_iter(parts.iter().map(Error::to_string)).join("\nand "), whole);
        }
    }
}
