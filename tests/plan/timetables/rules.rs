//! Days, headways, places, reasons and formats, through the command.

use super::feed::{CALENDAR, DATES, Feed, HEADWAYS, LINE, TRANSFERS, latitude, plan};
use leaveby::plan::{Timetable, Trip};
use serde_json::{Value, json};
use std::time::{Duration, SystemTime};

const PLATFORMS: &str = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nA,North,10,20,0,\nC,South,10.2,20,0,\n\
    S,Central,10.1,20,1,\nB,Central 1,10.1,20,0,S\nD,Central 2,,,0,S\nE,Central Exit,10.1,20,2,S\n";

fn zoned(trips: &[&str], zone: &str) -> Feed {
    Feed::new(trips).replacing("agency", "UTC", zone)
}

fn weekly(trip: &str, days: &str) -> Feed {
    Feed::new(&[trip]).with("calendar", format!("{CALENDAR}all,{days},20270101,20271231\n"))
}

fn repeating(spans: &str) -> Feed {
    Feed::new(&["A 0:00, C 0:20"]).with("frequencies", format!("{HEADWAYS}{spans}"))
}

#[test]
fn each_rule_gives_its_departure_and_note() {
    let line = Feed::new(&LINE);
    let station = Feed::new(&["A 8:00, B 8:20", "D 8:33, C 8:50"]).with("stops", PLATFORMS);
    let by_shape = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\nt0,8:00,,A,1,0\nt0,,,B,2,7.5\nt0,,8:40,C,3,10\n";
    let overnight = Feed::new(&["A 23:30, B 23:59", "B 0:01, C 0:20"])
        .with("transfers", format!("{TRANSFERS},,4,,,,t0,t1\n"));
    for (feed, options, depart, note) in [
        (line.clone(), "--boarding 2", "15T08:23:00", ""),
        (line.clone(), "--call 8:20-8:35", "15T08:00:00", ""),
        (line.clone(), "--call 8:20-8:35 --talk-on bus,Ferry", "15T08:25:00", ""),
        (line.clone(), &format!("--from {:.7},20", latitude(-300.0)), "15T08:20:19", "estimates"),
        (line.clone(), "--from stop-a --to STOP_C", "15T08:25:00", ""),
        (Feed::new(&["A 8:00, B -, C 8:40"]), "--from stop:B", "15T08:20:00", "estimate"),
        (
            Feed::new(&["A 8:00, C 8:40"]).with("stop_times", by_shape),
            "--from stop:B",
            "15T08:30:00",
            "estimate",
        ),
        (Feed::new(&["A 8:00 ask-on, C 8:40"]), "", "15T08:00:00", "driver"),
        (Feed::new(&["A 23:00, C 23:30"]), "", "14T23:00:00", "the day before|9 h 30 min at the goal"),
        (Feed::new(&["A 9:00, C 9:30"]), "", "14T09:00:00", "the day before|at the goal"),
        (Feed::new(&["A 5:00, B 5:30", "B 8:00, C 8:30"]), "", "15T05:00:00", "2 h 30 min at \"Stop B\""),
        (weekly("A 25:10, C 25:30", "0,0,0,1,0,0,0"), "--arrive 2:00", "15T01:10:00", ""),
        (weekly("D 20:00, A 55:00, C 56:00", "0,0,1,0,0,0,0"), "", "15T07:00:00", ""),
        (weekly("A 24:10, C 24:30", "1,1,1,1,1,1,1"), "--date 2028-01-01 --arrive 1:00", "01T00:10:00", ""),
        (
            weekly(LINE[1], "0,0,0,0,0,0,0").with("calendar_dates", format!("{DATES}all,20270115,1\n")),
            "",
            "15T08:00:00",
            "",
        ),
        (zoned(&LINE, "Asia/Tokyo"), "", "15T08:25:00+09:00", ""),
        (zoned(&LINE, "Asia/Tokyo"), "--tz UTC --arrive 0:00", "14T23:25:00+00:00", ""),
        (
            zoned(&["A 1:10, C 1:30"], "America/New_York"),
            "--date 2027-03-14 --arrive 1:45",
            "14T00:10:00-05:00",
            "",
        ),
        (repeating("t0,6:00:00,8:00:00,900,1\n"), "", "15T07:45:00", ""),
        (repeating("t0,6:05:00,8:00:00,600,\n"), "", "15T07:50:00", "every 10 min"),
        (
            repeating("t0,7:00:00,7:59:00,600,\nt0,8:00:00,9:00:00,1800,\n"),
            "--arrive 8:25",
            "15T07:55:00",
            "every 10 min",
        ),
        (
            repeating("t0,7:00:00,7:58:00,600,\nt0,8:00:00,9:00:00,1800,\n"),
            "--arrive 8:25",
            "15T08:00:00",
            "estimate",
        ),
        (
            repeating("t0,7:00:00,7:58:00,600,\nt0,8:10:00,9:00:00,1800,\n"),
            "--arrive 8:25",
            "15T07:48:00",
            "every 10 min",
        ),
        (repeating("t0,8:10:00,8:15:00,600,\n"), "", "15T08:10:00", "estimate"),
        (station.clone(), "--from Central --to South", "15T08:33:00", ""),
        (station.clone(), "--from stop:E", "15T08:33:00", ""),
        (station.clone(), "--walk-radius 0", "15T08:00:00", ""),
        (overnight, "--arrive 0:30 --boarding 5", "14T23:25:00", ""),
    ] {
        feed.gives(options, depart, &Vec::from_iter(note.split_terminator('|')));
    }
}

#[test]
fn no_journey_says_why() {
    let (line, change) = (Feed::new(&LINE), Feed::new(&["A 8:00, B 8:20", "B 8:31, C 8:50"]));
    let holiday = line
        .clone()
        .with("calendar_dates", "service_id,date,exception_type\nall,20270115,2\nall,20270114,2\n");
    for (feed, options, reason) in [
        (&line, "--call 7:00-9:00", "The calls"),
        (&holiday, "", "No service"),
        (&line, "--from stop:C --to stop:A", "connect"),
        (&change, "--max-rides 1", "at least 2 rides"),
        (&line, "--from 10.01,20", "1112 m away"),
    ] {
        let reply = feed.plan(options);
        let found: Value = serde_json::from_str(&reply.out).unwrap();
        assert!(
            reply.code == Some(1)
                && found["notes"][0].as_str().unwrap().contains(reason)
                && reply.err.contains(reason),
            "{reply:?}"
        );
    }
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let line = Feed::new(&LINE);
    line.plan("--date 2026-12-31").refusal(&["2027-01-01 to 2027-12-31"]);
    line.plan("--date 2028-01-01").refusal(&["2027-01-01 to 2027-12-31"]);
    line.plan("--from stop:Z").refusal(&["\"Z\""]);
    line.plan("--from Stob_A").refusal(&["did you mean \"Stop A\""]);
    line.plan("--from 20,10").refusal(&["swapped"]);
    line.plan("--talk-on rocket").refusal(&["tram, subway, rail, bus, ferry, other"]);
    line.plan("--walk-radius -1").refusal(&["0 to 10000"]);
    line.replacing("stops", "Stop B", "Stop A").plan("--from Stop_A").refusal(&["stop:A", "stop:B"]);
    plan(&["examples/streets.csv"], "--talk-on rail").refusal(&["--talk-on", "feed"]);
    plan(&["examples/town-feed", "examples/streets.csv"], "").refusal(&["street table"]);
    plan(&["examples/town.osm", "examples/town.osm"], "").refusal(&["one map"]);
}

#[test]
fn ids_that_clash_between_feeds_stay_apart() {
    let second = Feed::new(&["A 8:30, B 8:50"]).with(
        "stops",
        format!("stop_id,stop_name,stop_lat,stop_lon\nA,Halt,{},20\nB,Port,11,20\n", latitude(5010.0)),
    );
    let folders = [Feed::new(&["A 8:00, B 8:20"]).folder(), second.folder()];
    let files = folders.each_ref().map(|folder| folder.path().to_str().unwrap());
    plan(&files, "--to Port").refusal(&["stop:1:A", "stop:2:A"]);
    let due = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    let error = Timetable::open(files).unwrap().plan(&Trip::new("stop:A", "Port", due)).unwrap_err();
    let candidates =
        error.candidates().iter().map(|found| (found.value(), found.name(), found.point().unwrap().lon()));
    assert_eq!(Vec::from_iter(candidates), [("stop:1:A", "Stop A", 20.0), ("stop:2:A", "Halt", 20.0)]);
    assert!(plan(&files, "--from stop:1:A --to stop:2:B").out.contains("\"depart\":\"2027-01-15T08:00:00"));
}

#[test]
fn a_ride_has_the_documented_fields() {
    let feed = Feed::new(&["A 7:00, C 8:00", "A 8:10, B 8:30", "B 8:30, D 8:40, C 8:50"]).replacing(
        "routes",
        "r2,2,3",
        "r2,S1,109",
    );
    let (found, time) = (feed.json(""), |clock| format!("2027-01-15T{clock}:00+00:00"));
    let ride = json!({
        "mode": "ride", "from": "Stop B", "to": "Stop C", "start": time("08:30"), "end": time("08:50"), "streets": [], "metres": 15000,
        "via": ["Stop D"], "route": "S1", "long_name": null, "colour": null, "headsign": "Stop C", "vehicle": "rail", "trip_id": "t2", "from_stop_id": "B", "to_stop_id": "C", "estimated": false,
        "stays_aboard": false, "step_free": null, "trip_name": null, "from_platform": null, "to_platform": null,
    });
    assert_eq!((&found["legs"][1]["mode"], &found["legs"][2]), (&json!("wait"), &ride));
    assert_eq!(found["fewer_rides"], json!([{"rides": 1, "depart": time("07:00")}]));
}

#[test]
fn a_ride_is_drawn_along_its_own_pass_of_a_looping_shape() {
    let [a, b] = [0.0, 5000.0].map(latitude);
    let shape = format!(
        "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,{a},20,1\ns,10.02,20.01,2\ns,{b},20,3\ns,10.02,19.99,4\ns,{a},20,5\ns,10.05,19.9,6\ns,{},20,7\n",
        latitude(10_000.0)
    );
    let feed = Feed::new(&["A 8:00, B 8:10, A 8:20, C 8:30"])
        .with("trips", "route_id,service_id,trip_id,shape_id\nr0,all,t0,s\n");
    let longitudes = |feed: &Feed| {
        let line = feed.json("--format geojson")["features"][0]["geometry"]["coordinates"].clone();
        Vec::from_iter(line.as_array().unwrap().iter().map(|point| point[0].as_f64().unwrap()))
    };
    assert_eq!(longitudes(&feed), [20.0, 20.0]);
    assert_eq!(longitudes(&feed.with("shapes", shape)), [20.0, 19.9, 20.0]);
}

#[test]
fn names_from_a_feed_stay_text_in_every_format() {
    let hostile = "<b>Mill\u{1B}[2J\u{9B}\u{202E}";
    let feed = Feed::new(&LINE).replacing("stops", "Stop C", hostile).replacing(
        "routes",
        "r2,2",
        &format!("r2,{hostile}"),
    );
    for format in ["text", "json", "geojson", "html", "ics"] {
        let shown = feed.plan(&format!("--format {format}")).success();
        assert!(shown.contains("Mill") && !shown.contains(['\u{1B}', '\u{9B}', '\u{202E}']), "{shown}");
        assert!(format != "html" || !shown.contains("<b>Mill"));
    }
}

// Fitting a call where it forces a journey that a search without the call would pass over.

/// The latest departure with a call of five minutes in a window of as many.
#[track_caller]
fn assert_leaves(feed: &Feed, options: &str, depart: &str) {
    let found = feed.json(&format!("--boarding 2 --fit-call 5 {options}"));
    let option = found["fit"]["options"][0]["depart"].as_str();
    assert!(option.is_some_and(|time| time.contains(depart)), "{found}");
}

#[test]
fn a_line_is_boarded_at_a_stop_before_the_best_one() {
    let trips = ["A 7:50, B 8:10, C 8:20", "A 8:10, B 8:30, C 8:40", "D 7:45, A 7:50", "D 7:50, B 8:05"];
    let feed = Feed::new(&trips).replacing("trips", "r1,", "r0,");
    assert_leaves(&feed, "--from stop:D --between 7:55-8:00", "07:43");
}

#[test]
fn a_line_is_ridden_only_to_stay_aboard() {
    let trips = ["A 8:00, B 8:20", "B 8:20 no-on, C 8:30", "A 8:10, C 8:50"];
    let feed = Feed::new(&trips).with_column("trips", "block_id", &["x", "x"]);
    assert_leaves(&feed, "--between 8:35-8:40", "07:58");
}
