//! What earlier trips leave behind, to make later ones quicker, changes no answer.

use crate::seeded::seeded;
use crate::step_free_streets::{SIDE, SIDES, grid, trip};
use crate::timetables::feed::{Feed, LINE, TRANSFERS};
use crate::timetables::message::{closure, message, update};
use crate::tiny_map::at;
use leaveby::plan::{LiveFile, Timetable, Trip};
use proptest::prelude::*;
use proptest::{collection::vec, option::weighted, sample::select};
use std::time::{Duration, SystemTime};

fn spot() -> impl Strategy<Value = (i32, i32)> {
    (0..700, 0..700)
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Some trips across the whole map get its streets contracted.
    #[test]
    fn contracted_streets_give_the_same_journeys(
        sides in vec(select([&SIDES[..], &[("highway=footway,oneway:foot=yes", false)]].concat()), 2 * (SIDE * SIDE) as usize),
        stops in vec(spot(), 5),
        is_step_free: bool,
        trips in vec((spot(), spot(), weighted(0.5, 60..400u64)), 6),
    ) {
        let rows = ('A'..).zip(stops).map(|(id, (east, north))| format!("{id},{}\n", at(east, north)));
        let folder = Feed::new(&["A 8:45, B 8:46, C 8:47", "D 8:54, E 8:55", "C 8:51, E 8:53, A 8:56"])
            .with("stops", format!("stop_id,stop_lat,stop_lon\n{}", String::from_iter(rows)))
            .with("transfers", format!("{TRANSFERS}B,D,3,,,,,\n"))
            .folder();
        let load = || Timetable::open([folder.path()]).unwrap().with_map(grid(&sides, true)).unwrap();
        let ask = |timetable: &Timetable, trip: Trip| {
            let trip = if is_step_free { trip.step_free() } else { trip };
            format!("{:?}", timetable.answer(&trip.boarding(Duration::ZERO).with_alternatives()))
        };
        let used = load();
        for _ in 0..12 {
            ask(&used, trip((0, 0), (700, 700)));
        }
        for (from, to, limit) in trips {
            let trip = limit.map(Duration::from_secs).into_iter().fold(trip(from, to), Trip::max_walk);
            prop_assert_eq!(ask(&used, trip.clone()), ask(&load(), trip));
        }
    }
}

#[test]
fn one_message_serves_trips_of_any_day_trust_and_time_of_asking() {
    let folder = Feed::new(&LINE).folder();
    let timetable = Timetable::open([folder.path()]).unwrap();
    let nine_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    let minutes = |count: u64| Duration::from_secs(60 * count);
    // The 8:25 is too late today, the 8:00 leaves later if its delay holds, and in ten days only the 7:30 takes anyone on.
    let entities = [update("t2", "A +10"), update("t1", "A +5"), closure("stop=A", "247:45-250:00")];
    let file = LiveFile::read("live", &message("7:20", &entities)[..]).unwrap();
    let live = timetable.live(&[file], nine_o_clock - minutes(100)).unwrap();
    let in_hand = |days: u64, asked_before: u64, trusts_delays: bool| {
        let deadline = nine_o_clock + minutes(1440 * days);
        let trip = Trip::new("stop:A", "stop:C", deadline).boarding(Duration::ZERO);
        let trip = trip.now(nine_o_clock - minutes(asked_before)).live(&live);
        let found = timetable.plan(&if trusts_delays { trip.trust_delays() } else { trip }).unwrap().unwrap();
        deadline.duration_since(found.depart()).unwrap().as_secs() / 60
    };
    for _ in 0..2 {
        let asked = [(0, 100, false), (0, 100, true), (0, 80, false), (10, 100, false), (20, 100, false)];
        assert_eq!(asked.map(|(days, before, trusts)| in_hand(days, before, trusts)), [60, 55, 35, 90, 35]);
    }
}
