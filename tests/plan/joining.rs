//! Where a trip joins the map: tunnels, motorways, water, fences, platforms, private ways and barriers.

use crate::timetables::feed::Feed;
use crate::tiny_map::{TinyMap, at};
use crate::{DUE, assert_near, metres, minute, modes, on_foot, trip};
use leaveby::plan::{Map, Timetable, Trip};

fn notes(map: &Map, trip: &Trip) -> String {
    map.answer(trip).unwrap().notes().join("\n")
}

#[test]
fn a_trip_starts_beside_a_tunnel_and_not_in_it() {
    for (tags, expected) in [
        ("tunnel=yes", 1040.0),
        ("level=-1", 1040.0),
        ("tunnel=building_passage", 1042.0),
        ("bridge=yes", 1042.0),
    ] {
        let map = TinyMap::default()
            .way(&[(-900, 0), (1000, 0)], "highway=path")
            .way(&[(0, 42), (1000, 42), (1000, 0)], &format!("highway=path,{tags}"));
        let found = map.read().plan(&on_foot(&at(0, 40), &at(1000, 0))).unwrap().unwrap();
        assert!((metres(&found) - expected).abs() < 0.5, "{tags}: {}", metres(&found));
    }
}

#[test]
fn a_ride_neither_starts_nor_stands_on_a_motorway() {
    let map = TinyMap::default()
        .way(&[(-500, 0), (0, 0)], "highway=primary")
        .way(&[(0, 0), (10_000, 0)], "highway=motorway")
        .way(&[(10_000, 0), (20_000, 0)], "highway=motorway")
        .way(&[(20_000, 0), (20_500, 0)], "highway=primary")
        .way(&[(10_000, 0), (10_000, 100), (-500, 100), (-500, 0)], "highway=footway")
        .read();
    // Each half of the motorway takes 6 minutes, and would fit on its side of the call.
    let found = map
        .plan(&trip(&at(-500, 0), &at(20_500, 0)).call(minute(DUE - 17)..minute(DUE - 7)))
        .unwrap()
        .unwrap();
    assert_eq!(found.legs()[1].end(), minute(DUE - 17));
    assert_near(found.legs()[1].metres().unwrap(), 20_500.0);
    assert_near(metres(&map.plan(&trip(&at(10_000, 50), &at(20_500, 0))).unwrap().unwrap()), 31_650.0);
    assert!(notes(&map, &trip(&at(15_000, 10), &at(20_500, 0))).contains("motorway"));
}

#[test]
fn water_is_gone_round_or_said() {
    let south = TinyMap::default()
        .way(&[(-3000, 0), (3000, 0)], "highway=path")
        .way(&[(-4000, 55), (4000, 55)], "waterway=river");
    assert!(notes(&south.read(), &on_foot(&at(0, 110), &at(500, 0))).contains("crosses water"));
    assert_eq!(notes(&south.read(), &on_foot(&at(0, 40), &at(500, 0))), "");
    let both = south.way(&[(3000, 0), (3000, 250), (-3000, 250)], "highway=path").read();
    assert_near(metres(&both.plan(&on_foot(&at(0, 110), &at(500, 0))).unwrap().unwrap()), 5890.0);
}

#[test]
fn a_fountain_or_a_pond_is_no_water_and_a_ferry_is_named() {
    let street = || TinyMap::default().way(&[(-6000, 0), (0, 0), (6000, 0)], "highway=path");
    let around = |size: i32| [(-size, 40), (size, 40), (size, 60), (-size, 60), (-size, 40)];
    for (size, tags, is_water) in [
        (10, "natural=water", false),
        (90, "natural=water,amenity=fountain", false),
        (90, "natural=water", true),
    ] {
        let said = notes(&street().way(&around(size), tags).read(), &on_foot(&at(0, 110), &at(500, 0)));
        assert_eq!(said.contains("water"), is_water, "{size} {tags}");
    }
    let island = street()
        .way(&[(0, 600), (100, 600)], "highway=path")
        .way(&[(0, 0), (0, 600)], "route=ferry,name=Puffin");
    assert!(
        notes(&island.read(), &on_foot(&at(50, 600), &at(500, 0)))
            .contains("stands in for a ferry (\"Puffin\")")
    );
}

#[test]
fn no_journey_gives_its_reason() {
    let islands = TinyMap::default()
        .way(&[(0, 0), (900, 0)], "highway=path")
        .way(&[(0, 3000), (900, 3000)], "highway=path");
    assert!(
        notes(&islands.read(), &trip(&at(0, 0), &at(0, 3000))).ends_with("and \"0.0269796,20.0000000\".")
    );
    assert!(
        notes(
            &islands.way(&[(0, 0), (0, 3000)], "route=ferry,name=Gull").read(),
            &trip(&at(0, 0), &at(0, 3000))
        )
        .contains("ferry (\"Gull\")")
    );
    let table = Map::read("from,to,ride,walk,oneway\nA,B,5,,yes\nC,D,5,5,\n".as_bytes()).unwrap();
    assert!(
        notes(&table, &trip("B", "A")).contains("One-way")
            && notes(&table, &trip("A", "D")).contains("connect")
    );
}

/// Whether a short cut with these tags, on it and on a node in its middle, is walked and is ridden.
fn short_cut(way: &str, node: &str) -> (bool, bool) {
    let map = TinyMap::default()
        .node((1700, 0), node)
        .way(&[(0, 0), (200, 0), (200, 3000), (3200, 3000), (3200, 0), (3400, 0)], "highway=residential")
        .way(&[(200, 0), (1700, 0), (3200, 0)], &format!("highway=unclassified,{way}"))
        .read();
    let [walk, ride] = [on_foot, trip].map(|ask| map.plan(&ask(&at(0, 0), &at(3400, 0))).unwrap().unwrap());
    (metres(&walk) < 4000.0, metres(&ride) < 4000.0 && modes(&ride) == "wait ride")
}

#[test]
fn private_ways_and_barriers_are_no_short_cuts() {
    for (way, node, expected) in [
        ("", "", (true, true)),
        ("access=private", "", (false, false)),
        ("motorcar=private", "", (true, false)),
        ("", "barrier=gate", (true, true)),
        ("", "barrier=cattle_grid", (true, true)),
        ("", "barrier=bollard", (true, false)),
        ("", "barrier=bollard,access=yes", (true, false)),
        ("", "barrier=bollard,psv=yes", (true, true)),
        ("", "barrier=unheard_of", (true, false)),
        ("", "barrier=wall", (false, false)),
        ("", "barrier=gate,locked=yes", (false, false)),
        ("", "barrier=gate,access=private", (false, false)),
        ("", "barrier=gate,access=private,foot=yes", (true, false)),
        ("", "barrier=lift_gate,motor_vehicle=no", (true, false)),
    ] {
        assert_eq!(short_cut(way, node), expected, "{way}{node}");
    }
}

#[test]
fn private_ways_and_gates_are_used_to_leave_a_house_and_reach_it() {
    for (drive, gate) in [("access=private", ""), ("", "barrier=gate,access=private,locked=yes")] {
        let map = TinyMap::default()
            .node((0, 20), gate)
            .way(&[(-3000, 0), (0, 0), (4000, 0)], "highway=primary")
            .way(&[(0, 0), (0, 20), (0, 1300)], &format!("highway=service,{drive}"))
            .way(&[(0, 1300), (0, 1500)], "highway=residential")
            .read();
        for (from, to) in [(at(0, 1500), at(4000, 0)), (at(4000, 0), at(0, 1500))] {
            let found = map.plan(&trip(&from, &to)).unwrap().unwrap();
            assert!(modes(&found) == "wait ride" && (metres(&found) - 5500.0).abs() < 1.0, "{found:?}");
        }
    }
}

#[test]
fn a_square_of_several_ways_is_walked_along_its_edge() {
    let corners = [(0, 0), (300, 0), (300, 300), (0, 300)];
    let map = corners.iter().fold(TinyMap::default(), |map, &corner| map.node(corner, ""));
    let map = map.raw(r#"<way id="-1"><nd ref="0"/><nd ref="300000000"/><nd ref="300000300"/></way><way id="-2"><nd ref="300000300"/><nd ref="300"/><nd ref="0"/></way>"#);
    let map = map.raw(r#"<relation id="1"><member type="way" ref="-1"/><member type="way" ref="-2"/><tag k="type" v="multipolygon"/><tag k="highway" v="pedestrian"/></relation>"#);
    assert_near(metres(&map.read().plan(&on_foot(&at(0, 0), &at(300, 300))).unwrap().unwrap()), 600.0);
}

#[test]
fn a_fence_is_gone_round_or_said() {
    let street = || TinyMap::default().way(&[(-3000, 0), (3000, 0)], "highway=path");
    let from_the_garden = on_foot(&at(0, 12), &at(500, 0));
    for (line, tags, is_in_the_way) in [
        (6, "barrier=fence", true),
        (6, "barrier=wall", true),
        (6, "barrier=hedge", true),
        (6, "barrier=kerb", false),
        (6, "barrier=wall,level=-1", false),
        // It only touches the street, or the place.
        (0, "barrier=wall", false),
        (12, "barrier=wall", false),
    ] {
        let fenced = street().way(&[(-2900, line), (2900, line)], tags);
        assert_eq!(notes(&fenced.read(), &from_the_garden).contains("fence"), is_in_the_way, "{line} {tags}");
        let with_a_lane = fenced.way(&[(3000, 0), (3000, 30), (0, 30)], "highway=path").read();
        let found = with_a_lane.plan(&from_the_garden).unwrap().unwrap();
        assert_near(metres(&found), if is_in_the_way { 5530.0 } else { 500.0 });
        assert!(found.notes().is_empty());
    }
}

/// Stops A and B are at the first two spots, and a vehicle of this `route_type` goes on from each.
fn timetable_on(map: &TinyMap, stops: [(i32, i32); 2], route_type: u32) -> Timetable {
    let [a, b] = stops.map(|(east, north)| at(east, north));
    let feed = Feed::new(&["A 8:00, C 8:30", "B 8:00, C 8:30"])
        .with("stops", format!("stop_id,stop_lat,stop_lon\nA,{a}\nB,{b}\nC,1,20\n"))
        .with("routes", format!("route_id,route_type\nr0,{route_type}\nr1,{route_type}\n"))
        .replacing("calendar", "20270101", "19700101");
    Timetable::open([feed.folder().path()]).unwrap().with_map(map.read()).unwrap()
}

#[test]
fn a_stop_joins_a_platform_that_leads_somewhere_before_a_nearer_road() {
    let (bus, subway) = (3, 1);
    for (north, platform, way_off, route_type, is_joined) in [
        (8, "railway=platform", "highway=footway", bus, true),
        (29, "public_transport=platform,highway=bus_stop,name=Quay", "highway=steps", bus, true),
        (31, "railway=platform", "highway=footway", bus, false),
        (8, "railway=platform", "railway=rail", bus, false),
        (8, "railway=platform", "highway=footway,access=private", bus, false),
        (8, "railway=platform", "highway=steps,conveying=forward", bus, false),
        (8, "railway=platform,level=-1", "highway=steps", bus, false),
        (8, "railway=platform,level=-1", "highway=steps", subway, true),
    ] {
        let map = TinyMap::default()
            .way(&[(-600, -6), (400, -6)], "highway=residential")
            .way(&[(-100, north), (100, north)], platform)
            .way(&[(100, north), (400, north), (400, -6)], way_off);
        let timetable = timetable_on(&map, [(0, 0), (-500, -6)], route_type);
        let answer = timetable.answer(&trip("stop:B", "stop:A").max_rides(0)).unwrap();
        let round_by_the_platform = 900 + (north + 6) + 400 + north;
        assert_near(
            metres(answer.itinerary().unwrap()),
            if is_joined { round_by_the_platform.into() } else { 506.0 },
        );
        assert!(answer.notes().is_empty(), "{:?}", answer.notes());
    }
}

#[test]
fn an_escalator_binds_walkers_by_taxi_and_on_a_timetable() {
    for (tags, expected) in [
        ("conveying=forward", [260.0, 660.0]),
        ("conveying=backward", [660.0, 260.0]),
        ("oneway:foot=yes", [260.0, 660.0]),
        ("oneway:foot=-1", [660.0, 260.0]),
        ("foot:backward=no", [260.0, 660.0]),
        ("conveying=reversible,oneway=yes", [260.0, 260.0]),
    ] {
        let map = TinyMap::default()
            .way(&[(0, -100), (0, 0), (200, 0), (200, 60), (0, 60), (0, 160)], "highway=footway")
            .way(&[(0, 0), (0, 60)], &format!("highway=steps,{tags}"));
        let timetable = timetable_on(&map, [(0, -100), (0, 160)], 3);
        let ways = [
            ([at(0, -100), at(0, 160)], ["stop:A", "stop:B"]),
            ([at(0, 160), at(0, -100)], ["stop:B", "stop:A"]),
        ];
        for (([from, to], [from_stop, to_stop]), expected) in ways.into_iter().zip(expected) {
            assert_near(metres(&map.read().plan(&on_foot(&from, &to)).unwrap().unwrap()), expected);
            for trip in [trip(&from, &to), trip(from_stop, to_stop)] {
                let found = timetable.plan(&trip).unwrap().unwrap();
                assert_near(metres(&found), expected);
                assert_eq!(found.arrive(), minute(DUE));
            }
        }
    }
}
