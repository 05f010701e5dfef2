//! Step-free trips on a map: each tag, and random towns against the same with their steps taken out.

use crate::seeded::seeded;
use crate::timetables::feed::{Feed, plan};
use crate::tiny_map::{TinyMap, at};
use leaveby::plan::{Answer, Map, Timetable, Trip};
use proptest::prelude::*;
use proptest::{collection::vec, sample::select};
use std::time::{Duration, SystemTime};

/// 09:00 on 15 January 2027.
pub fn trip(from: (i32, i32), to: (i32, i32)) -> Trip {
    let deadline = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    Trip::new(at(from.0, from.1), at(to.0, to.1), deadline)
}

fn metres(answer: &Answer) -> Option<f64> {
    Some(answer.itinerary()?.legs().iter().filter_map(|leg| leg.metres()).sum::<f64>().round())
}

/// From (0, -100) to (0, 160) it is 260 m by the short cut, and 660 m round it.
fn short_cut(way: &str, node: &str) -> TinyMap {
    TinyMap::default()
        .node((0, 30), node)
        .way(&[(0, -100), (0, 0), (200, 0), (200, 60), (0, 60), (0, 160)], "highway=footway")
        .way(&[(0, 0), (0, 30), (0, 60)], way)
}

#[test]
fn each_tag_bars_a_way_or_a_node_or_does_not() {
    let ways = [
        ("highway=steps", false),
        ("highway=steps,conveying=yes", false),
        ("highway=steps,ramp=yes", false),
        ("highway=steps,wheelchair=limited", false),
        ("highway=steps,wheelchair=yes", true),
        ("highway=steps,ramp:wheelchair=yes", true),
        ("highway=steps,ramp:wheelchair=yes,wheelchair=no", false),
        ("highway=footway,wheelchair=no", false),
        ("highway=elevator,wheelchair=no", false),
        ("highway=footway,incline=8%", true),
        ("highway=footway,incline=-8.5 %", false),
        ("highway=footway,incline=4°", true),
        ("highway=footway,incline=5°", false),
        ("highway=footway,incline=1:12", true),
        ("highway=footway,incline=1:10", false),
        ("highway=footway,incline=15", false),
        ("highway=footway,incline=5%;12%", false),
        ("highway=footway,incline=up", true),
        ("highway=footway,incline=15%,wheelchair=yes", true),
        ("highway=footway,smoothness=bad", true),
        ("highway=footway,smoothness=very_bad", false),
        ("highway=footway,smoothness=impassable", false),
        ("highway=footway,smoothness=horrible,wheelchair=designated", true),
    ];
    let nodes = [
        ("barrier=kerb,kerb=raised", false),
        ("kerb=raised", false),
        ("barrier=kerb,kerb=lowered", true),
        ("barrier=stile", false),
        ("barrier=turnstile", false),
        ("barrier=full-height_turnstile", false),
        ("barrier=kissing_gate", false),
        ("barrier=kissing_gate,wheelchair=yes", true),
        ("barrier=gate", true),
        ("barrier=gate,wheelchair=no", false),
        ("highway=elevator", true),
        ("highway=elevator,wheelchair=no", false),
        ("shop=bakery,wheelchair=no", true),
    ];
    let ways = ways.map(|(way, is_used)| (way, "", is_used));
    for (way, node, is_used) in
        ways.into_iter().chain(nodes.map(|(node, is_used)| ("highway=footway", node, is_used)))
    {
        let (map, trip) = (short_cut(way, node).read(), trip((0, -100), (0, 160)));
        assert_eq!(metres(&map.answer(&trip).unwrap()), Some(260.0), "{way} {node}");
        let step_free = metres(&map.answer(&trip.step_free()).unwrap());
        assert_eq!(step_free, Some(if is_used { 260.0 } else { 660.0 }), "{way} {node}");
    }
}

#[test]
fn a_way_can_be_used_up_to_its_kerb_from_either_end() {
    let map = short_cut("highway=footway", "kerb=raised").read();
    for (from, to, expected) in [(20, -100, 120.0), (20, 160, 580.0), (40, 160, 120.0), (20, 40, 500.0)] {
        let answer = map.answer(&trip((0, from), (0, to)).step_free()).unwrap();
        assert_eq!((metres(&answer), answer.notes()), (Some(expected), &[][..]));
    }
}

#[test]
fn a_door_is_not_joined_by_steps_and_says_so() {
    let answer = short_cut("highway=steps", "").read().answer(&trip((0, 35), (0, 160)).step_free()).unwrap();
    assert_eq!(metres(&answer), Some(125.0));
    let notes = answer.notes().concat();
    assert!(notes.contains("is not step-free") && notes.contains("Nothing is known of steps"), "{notes}");
}

#[test]
fn with_no_journey_the_reason_names_the_street() {
    let map = TinyMap::default()
        .way(&[(0, 0), (0, 100)], "highway=footway")
        .way(&[(0, 100), (0, 130)], "highway=steps,name=Church Stairs")
        .way(&[(0, 130), (0, 230)], "highway=footway");
    let answer = map.read().answer(&trip((0, 0), (0, 230)).step_free()).unwrap();
    assert!(answer.notes()[0].ends_with(r#"one with steps. In the way: stairs on "Church Stairs"."#));
}

#[test]
fn a_taxi_may_take_a_steep_street_and_nothing_is_known_of_it() {
    let map = TinyMap::default().way(&[(0, 0), (0, 100)], "highway=residential,incline=20%").read();
    let answer = map.answer(&trip((0, 0), (0, 100)).step_free()).unwrap();
    assert_eq!(answer.itinerary().unwrap().legs().last().unwrap().mode(), leaveby::Mode::Ride);
    assert_eq!(answer.notes(), ["The data does not say whether a wheelchair can use the taxi."]);

    let table = Map::read("from,to,ride,walk\nHome,Office,10,45\n".as_bytes()).unwrap();
    let answer = table.answer(&Trip::new("Home", "Office", SystemTime::now()).step_free()).unwrap();
    assert!(answer.notes()[0].contains("says nothing of steps"));
}

#[test]
fn the_steps_name_a_lift_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (way, node) in [("highway=elevator", ""), ("highway=footway", "highway=elevator")] {
        let map = short_cut(&format!("{way},name=Quay Bridge"), node);
        // A side path makes a junction of it.
        std::fs::write(&file, map.way(&[(0, 30), (-50, 30)], "highway=footway").xml()).unwrap();
        let options =
            format!("--step-free --tz UTC --format text --from {} --to {}", at(0, -100), at(0, 160));
        let text = plan(&[file.path().to_str().unwrap()], &options).success();
        assert!(text.contains(". Take the lift on Quay Bridge\n"), "{text}");
    }
}

pub const SIDE: i32 = 5;
const BLOCK: i32 = 150;

/// The tags of each side of each block, and whether those bar it. A side with none is not there.
pub const SIDES: [(&str, bool); 7] = [
    ("highway=footway", false),
    ("highway=footway", false),
    ("highway=residential", false),
    ("highway=footway,access=private", false),
    ("", false),
    ("highway=steps", true),
    ("highway=path,incline=20%", true),
];

pub fn grid(sides: &[(&str, bool)], has_steps: bool) -> Map {
    let corners = (0..SIDE * SIDE).map(|number| (BLOCK * (number / SIDE), BLOCK * (number % SIDE)));
    let ends = corners.flat_map(|(x, y)| [[(x, y), (x + BLOCK, y)], [(x, y), (x, y + BLOCK)]]);
    let mut map = TinyMap::default();
    for (ends, &(tags, is_barred)) in ends.zip(sides) {
        // Each corner stays a junction, and the ways keep their order.
        map = map.way(&ends, if is_barred && !has_steps { "" } else { tags });
    }
    map.read()
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Plain trips come in between on the same map, so that nothing that one kind keeps is of use to the other.
    #[test]
    fn the_answer_is_the_plain_one_with_the_steps_taken_out(
        sides in vec(select(&SIDES[..]), 2 * (SIDE * SIDE) as usize),
        stops in [(0..700, 0..700), (0..700, 0..700)],
        trips in vec([(0..700, 0..700), (0..700, 0..700)], 4),
    ) {
        let [first, last] = stops.map(|(east, north)| at(east, north));
        let table = format!("stop_id,stop_lat,stop_lon\nA,{first}\nC,{last}\n");
        let folder = Feed::new(&["A 8:54, C 8:55"]).with("stops", table).folder();
        let load = |has_steps| Timetable::open([folder.path()]).unwrap().with_map(grid(&sides, has_steps)).unwrap();
        let (used, whole, without_steps) = (load(true), load(true), load(false));
        let depart = |timetable: &Timetable, trip: &Trip| timetable.plan(trip).unwrap().map(|found| found.depart());
        for [from, to] in trips {
            let plain = trip(from, to).boarding(Duration::ZERO);
            prop_assert_eq!(depart(&used, &plain), depart(&whole, &plain));
            prop_assert_eq!(depart(&used, &plain.clone().step_free()), depart(&without_steps, &plain));
        }
    }
}
