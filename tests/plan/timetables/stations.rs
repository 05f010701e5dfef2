//! Pathways, positions, and rules that join two stops.

use super::feed::{Feed, HEADWAYS, NO_JOURNEY, PATHWAYS, TRANSFERS, latitude};

/// A station with the platforms P and Q, the entrances E and F, a node, and two boarding areas of P.
/// All but F are in one spot, so that only a pathway takes time.
const STATION: &str = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n\
    A,North,10,20,0,\nC,South,10.2,20,0,\nS,Central,10.1,20,1,\nP,Central 1,10.1,20,0,S\nQ,Central 2,10.1,20,0,S\n\
    E,Gate,10.1,20,2,S\nF,Far Gate,10.1018,20,2,S\nN,,,,3,S\nP1,,,,4,P\nP2,,,,4,P\n";

/// The trips from A leave 3, 6 and 13 minutes for the change from P to Q.
fn station() -> Feed {
    Feed::new(&["A 8:10, P 8:30", "A 8:05, P 8:27", "A 8:00, P 8:20", "Q 8:33, C 8:50"])
        .with("stops", STATION)
}

fn with_pathways(rows: &str) -> Feed {
    station().with("pathways", format!("{PATHWAYS}{rows}"))
}

#[test]
fn a_change_takes_the_quickest_path_that_the_pathways_give() {
    for (rows, options, depart) in [
        ("P,Q,1,,180\n", "", "08:10"),
        ("P,Q,1,,181\n", "", "08:05"),
        ("Q,P,1,,420\n", "", "08:00"),
        ("P,Q,1,,120\n", "--boarding 2", "08:03"),
        // A time beats a length, and only a length depends on the pace.
        ("P,Q,1,900,60\n", "", "08:10"),
        ("P,Q,1,300,\n", "", "08:05"),
        ("P,Q,1,300,\n", "--walk-speed 7", "08:10"),
        ("P,Q,1,300,0\n", "", "08:05"),
        ("P,Q,1,,420\nP,N,1,,100\nN,Q,1,,100\n", "", "08:05"),
        ("P,Q,0,,420\nQ,P,0,,10\n", "", "08:00"),
        // One may get off at any boarding area.
        ("P1,Q,1,,420\nP2,Q,1,,200\n", "", "08:05"),
    ] {
        with_pathways(rows).gives(options, depart, &[]);
    }
}

#[test]
fn nothing_undercuts_a_pathway() {
    with_pathways("Q,P,0,,10\n").gives("", NO_JOURNEY, &["North"]);
    // Neither a bus stop just outside, nor a rule that recommends the change.
    let slow = with_pathways("P,Q,1,,420\n");
    slow.clone().replacing("stops", "N,,,,3,S", "X,Forecourt,10.1,20,0,").gives("", "08:00", &[]);
    slow.clone().with("transfers", format!("{TRANSFERS}P,Q,0,,,,,\n")).gives("", "08:00", &[]);

    let (folder, map) = (slow.folder(), tempfile::NamedTempFile::new().unwrap());
    let street = r#"<osm><node id="1" lat="10.09" lon="20"/><node id="2" lat="10.11" lon="20"/>
        <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>"#;
    std::fs::write(&map, street).unwrap();
    let found =
        super::feed::plan(&[folder.path(), map.path()].map(|path| path.to_str().unwrap()), "").success();
    assert!(found.contains("\"depart\":\"2027-01-15T08:00:00"), "{found}");
}

#[test]
fn a_platform_is_reached_by_way_of_its_entrances() {
    let feed = with_pathways("E,N,1,,400\nN,Q,1,,64\nF,Q,0,,60\nE,P,1,,30\n");
    feed.gives("--from Far_Gate", "08:32:00", &[]);
    feed.gives("--from Central", "08:33:00", &[]);
    // From the nearer entrance the way is long, so a door 100 m from it takes the other: 300 m, times 1.3.
    feed.gives(&format!("--from {:.7},20", 10.1 - (latitude(100.0) - 10.0)), "08:27:19", &["estimates"]);
    with_pathways("E,N,1,,400\nN,Q,1,,64\n").gives("--from Gate", "08:25:16", &[]);
    with_pathways("P,E,1,,300\n").gives("--to Gate --arrive 8:32", "08:05", &[]);
}

#[test]
fn a_pathway_that_does_not_say_how_long_it_takes_is_noted() {
    with_pathways("P,Q,1,,\n").gives("", "08:10", &["no time or length"]);
    with_pathways("P,Q,1,,\n").with_column("pathways", "stair_count", &["-200"]).gives(
        "",
        "08:05",
        &["no time or length"],
    );
    with_pathways("P,Q,1,,soon\n").gives("", NO_JOURNEY, &["North", "pathways.txt, line 2: traversal_time"]);
}

#[test]
fn a_missing_position_comes_from_the_station_or_its_platforms() {
    for nowhere in ["0,0", ",", "0.000,-0.0"] {
        station().replacing("stops", "Central 2,10.1,20", &format!("Central 2,{nowhere}")).gives(
            "",
            "08:10",
            &[],
        );
        let feed = station().replacing("stops", "Central,10.1,20", &format!("Central,{nowhere}"));
        feed.clone().with("transfers", format!("{TRANSFERS}S,S,2,300,,,,\n")).gives("", "08:05", &[]);
        let both = feed.replacing("stops", "Central 2,10.1,20", &format!("Central 2,{nowhere}"));
        both.gives("--from 10.1,20", "08:33:00", &[]);
    }
}

#[test]
fn a_stop_with_no_position_keeps_its_times_and_rules_but_has_no_walks() {
    let stops =
        "stop_id,stop_name,stop_lat,stop_lon\nA,North,10,20\nC,South,10.2,20\nP,Farm,0,0\nQ,Mill,0,0\n";
    let feed = Feed::new(&["A 7:00, C 7:50", "A 8:20, P 8:30", "Q 8:31, C 8:50"]).with("stops", stops);
    feed.gives("", "07:00", &[]);
    feed.clone().with("transfers", format!("{TRANSFERS}P,Q,2,60,,,,\n")).gives("", "08:20", &[]);
    feed.gives("--from Mill", "08:31", &["no position for \"Mill\""]);
    let repeating = Feed::new(&["P 0:00, A 0:25, C 0:45"]).with("stops", stops);
    repeating.with("frequencies", format!("{HEADWAYS}t0,6:00:00,10:00:00,3600,1\n")).gives("", "08:25", &[]);
}

#[test]
fn every_format_shows_a_journey_among_stops_with_no_position() {
    let trips = Feed::new(&["A 8:00, B 8:20", "B 8:30, C 8:50"]);
    for placed in 0..8 {
        let row = |(bit, id)| {
            format!(
                "{id},Stop {id},{}\n",
                if placed >> bit & 1 == 1 { format!("10.{bit},20") } else { ",".into() }
            )
        };
        let stops = String::from_iter(['A', 'B', 'C'].into_iter().enumerate().map(row));
        let feed = trips.clone().with("stops", format!("stop_id,stop_name,stop_lat,stop_lon\n{stops}"));
        for format in ["text", "json", "geojson", "html", "ics"] {
            let shown = feed.plan(&format!("--format {format}"));
            assert!(
                shown.code == Some(0) && shown.out.contains("Stop C") && !shown.out.contains("NaN"),
                "{shown:?}"
            );
        }
    }
}

#[test]
fn types_0_and_1_join_their_stops_at_any_distance() {
    // 1,000 m count as 1,300, which take 15 min 36 s.
    let trips = ["A 7:40, B 8:00", "A 7:50, B 8:14", "A 8:00, B 8:30", "D 8:30, C 8:50"];
    let apart = Feed::new(&trips).replacing(
        "stops",
        &format!("{:.7}", latitude(15_000.0)),
        &format!("{:.7}", latitude(6000.0)),
    );
    apart.gives("", NO_JOURNEY, &["connect"]);
    for (rule, options, depart, notes) in [
        ("B,D,0,", "", "07:50", &["estimates"][..]),
        ("B,D,,", "", "07:50", &["estimates"]),
        ("B,D,0,", "--boarding 1", "07:39", &["estimates"]),
        ("B,D,0,961", "", "07:40", &["estimates"]),
        ("B,D,1,", "--boarding 5", "07:55", &["estimates", "the vehicle waits"]),
        ("D,B,1,", "", NO_JOURNEY, &["connect"]),
    ] {
        apart.clone().with("transfers", format!("{TRANSFERS}{rule},,,,\n")).gives(options, depart, notes);
    }
}

#[test]
fn a_ride_shows_its_platforms_and_its_number() {
    let feed = station().with_column("stops", "platform_code", &["", "9", "", "17a", "23b"]).with_column(
        "trips",
        "trip_short_name",
        &["", "", "", "IC 517"],
    );
    let legs = feed.json("")["legs"].clone();
    let signs = |leg: &serde_json::Value| {
        ["from_platform", "to_platform", "trip_name"].map(|field| leg[field].as_str().map(str::to_owned))
    };
    let rides =
        Vec::from_iter(legs.as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride").map(signs));
    assert_eq!(serde_json::json!(rides), serde_json::json!([[null, "17a", null], ["23b", "9", "IC 517"]]));
    for format in ["text", "html"] {
        let shown = feed.plan(&format!("--format {format}")).success();
        let shown = Vec::from_iter(shown.split_whitespace()).join(" ");
        assert!(
            ["platform 17a", "from platform 23b", "IC 517"].iter().all(|sign| shown.contains(sign)),
            "{shown}"
        );
    }
}
