//! Finding places, and joining them to the streets.

use crate::tiny_map::{TinyMap, at};
use crate::{assert_near, metres, minute, modes, on_foot, trip};
use leaveby::plan::{ErrorKind, Map};
use std::time::Duration;

fn town() -> TinyMap {
    TinyMap::default().way(&[(0, 0), (2000, 0), (4000, 0)], "highway=residential,name=Große Allee")
}

fn walked(map: &Map, from: &str, to: &str) -> Option<f64> {
    map.plan(&on_foot(from, to)).unwrap().as_ref().map(metres)
}

fn refusal(map: &Map, to: &str) -> String {
    let error = map.plan(&trip(&at(0, 0), to)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Place);
    error.to_string()
}

#[test]
fn a_point_joins_the_nearest_point_of_a_street() {
    let map = town().read();
    assert_near(walked(&map, &at(300, 10), &at(700, -10)).unwrap(), 400.0);
    assert_near(walked(&map, &at(300, 100), &at(2700, -50)).unwrap(), 2550.0);
    assert_eq!(walked(&map, &at(300, 100), &at(300, 100)), Some(0.0));
    let far = map.plan(&trip(&at(300, 600), &at(4000, 0))).unwrap().unwrap();
    assert!(modes(&far) == "walk wait ride" && far.notes()[0].contains("600 m"), "{far:?}");
}

#[test]
fn a_stranded_island_is_passed_over_but_works_within_itself() {
    let map = town().way(&[(1000, 300), (1200, 300)], "highway=footway").read();
    assert_near(walked(&map, &at(1000, 300), &at(0, 0)).unwrap(), 1300.0);
    assert_near(walked(&map, &at(0, 0), &at(1000, 300)).unwrap(), 1300.0);
    assert_near(walked(&map, &at(1000, 300), &at(1150, 300)).unwrap(), 150.0);
}

#[test]
fn no_journey_is_invented_between_two_real_islands() {
    let map = town().way(&[(0, 400), (4000, 400)], "highway=residential").read();
    assert_eq!(walked(&map, &at(0, 0), &at(0, 400)), None);
}

#[test]
fn a_point_above_a_tunnel_joins_the_street_beside_it() {
    let map = town().way(&[(0, 0), (1000, 30), (3000, 30), (4000, 0)], "highway=motorway").read();
    assert_near(walked(&map, &at(1000, 25), &at(1500, 0)).unwrap(), 525.0);
}

#[test]
fn a_point_near_a_motorway_or_on_it_walks_to_a_street() {
    let map = town().way(&[(0, 0), (1000, 300), (3000, 300), (4000, 0)], "highway=motorway").read();
    assert_near(walked(&map, &at(1500, 250), &at(4000, 0)).unwrap(), 2750.0);
    assert_near(walked(&map, &at(1500, 300), &at(4000, 0)).unwrap(), 2800.0);
}

#[test]
fn a_point_far_from_any_street_is_refused() {
    let map = town().read();
    assert!(refusal(&map, &at(0, 5000)).contains("5.0 km from the nearest street"));
    assert!(!refusal(&map, &at(0, 5000)).contains("swapped"));
    assert!(refusal(&map, "20.01,0").contains("swapped; try 0.00000,20.01000"));
    assert!(refusal(&map, "120,10").contains("swapped"));
    assert!(refusal(&map, "NaN,0").contains("expected a latitude"));
}

#[test]
fn names_of_streets_nodes_outlines_and_areas_are_found() {
    let outline = [(2990, -10), (3010, -10), (3010, 10), (2990, 10), (2990, -10)];
    let map = town()
        .node((500, 5), "name=Café,name:en=Coffee House")
        .way(&outline, "building=yes,name=Museum")
        .node((3500, 5), "")
        .raw(r#"<way id="-5"><nd ref="3500000005"/></way>"#)
        .raw(r#"<relation id="1"><member type="way" ref="-5"/><tag k="type" v="multipolygon"/><tag k="name" v="Park"/></relation>"#)
        .read();
    for (name, expected) in [
        ("GROSSE  allee", 2000.0),
        ("cafe\u{301}", 500.0),
        ("coffee house", 500.0),
        ("Museum", 3000.0),
        ("park", 3500.0),
    ] {
        assert!((walked(&map, &at(0, 0), name).unwrap() - expected).abs() < 12.0, "{name}");
    }
    assert!(refusal(&map, "Nuseum").contains("did you mean \"Museum\""));
    assert!(refusal(&map, "Große Gasse").contains("did you mean \"Große Allee\""));
}

#[test]
fn namesakes_are_refused_unless_one_stands_out() {
    let map = town()
        .node((100, 5), "name=Bakery")
        .node((3900, 5), "name=Bakery")
        .node((200, 5), "name=Upton,shop=gift")
        .node((3000, 5), "name=Upton,place=village")
        .way(&[(0, 5000), (100, 5000)], "highway=path,name=Große Allee")
        .read();
    assert!(refusal(&map, "bakery").contains("2 places are called \"Bakery\""));
    assert_near(walked(&map, &at(0, 0), "Upton").unwrap(), 3000.0);
    assert!(map.plan(&trip("Große Allee", "Upton")).unwrap().unwrap().notes()[0].contains("The longest"));
}

#[test]
fn a_street_across_the_180th_meridian_is_short() {
    let map = TinyMap::default()
        .raw(r#"<node id="1" lat="0" lon="179.99"/><node id="2" lat="0" lon="-179.99"/>"#)
        .raw(r#"<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way>"#);
    assert_near(walked(&map.read(), "0,179.995", "0,-179.995").unwrap(), 1112.0);
}

#[test]
fn settings_out_of_range_are_refused() {
    let (map, trip) = (town().read(), || trip(&at(0, 0), &at(9, 0)));
    for bad in [
        trip().walk_speed(0.0),
        trip().walk_speed(f64::NAN),
        trip().boarding(Duration::MAX),
        trip().call(minute(2)..minute(1)),
    ] {
        assert_eq!(map.plan(&bad).unwrap_err().kind(), ErrorKind::Trip);
    }
}
