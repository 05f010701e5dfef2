//! Step-free trips on a timetable, one small case for each rule. A third of the random towns have them together.

use super::feed::{Feed, LINE, NO_JOURNEY, TRANSFERS, plan};
use super::following;
use super::live::{answer, ask, fresh};
use super::message::*;
use crate::harness::leaveby;
use crate::tiny_map::{TinyMap, at};
use serde_json::{Value, json};

const ON: &str = "--step-free";
const UNKNOWN: &str = "does not say whether a wheelchair can use";
const STRAIGHT: &str = "Nothing is known of steps";
const STAIRS: &str = "P,Q,2,60,,\n";
const LIFTS: &str = "P,L,5,200,,\nL,Q,5,200,,\n";

/// Stop B is only ridden through. The 8:25 is an old bus.
fn line() -> Feed {
    Feed::new(&LINE).with_column("stops", "wheelchair_boarding", &["1", "2", "1"]).with_column(
        "trips",
        "wheelchair_accessible",
        &["1", "1", "2", "1"],
    )
}

/// The 8:20 leaves 3 minutes for the change from P to Q, the 8:10 leaves 13, and the 7:30 needs none.
fn station(pathways: &str) -> Feed {
    let stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding\n\
        A,North,10,20,0,,1\nC,South,10.2,20,0,,1\nS,Central,10.1,20,1,,1\nP,Central 1,10.1,20,0,S,\n\
        Q,Central 2,10.1,20,0,S,0\nL,Lobby,10.1,20,3,S,2\nE,East Gate,10.1,20,2,S,\nW,West Gate,10.1,20,2,S,\n\
        B,Central 1 front,,,4,P,\n";
    let head = "from_stop_id,to_stop_id,pathway_mode,traversal_time,stair_count,max_slope";
    Feed::new(&["A 8:20, P 8:30", "A 8:10, P 8:20", "Q 8:33, C 8:50", "A 7:30, C 8:00"])
        .with_column("trips", "wheelchair_accessible", &["1"; 4])
        .with("stops", stops)
        .with("pathways", format!("{head}\n{pathways}"))
}

fn with_rule(feed: Feed, rule: &str) -> Feed {
    feed.with("transfers", format!("{TRANSFERS}{rule},,,,\n"))
}

fn said_of_rides(found: &Value) -> Vec<Value> {
    let rides = found["legs"].as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride");
    rides.map(|ride| ride.get("step_free").unwrap().clone()).collect()
}

fn with_vehicle(trip_id: &str, code: i64) -> Proto {
    entity(stops(trip(trip_id), "").part(3, proto().number(4, code)))
}

#[test]
fn a_vehicle_that_takes_no_wheelchair_is_not_ridden() {
    line().gives(ON, "08:00", &[]);
    line().gives("--wheelchair", "08:00", &[]);
    line().gives("", "08:25", &[]);
    line().replacing("trips", "r2,", "r1,").gives(ON, "08:00", &[]);
    assert_eq!(said_of_rides(&line().json(ON)), [true]);
    assert_eq!(said_of_rides(&line().json("")), [false]);
    let fitted = line().json("--step-free --fit-call 10 --between 8:10-9:00");
    assert_eq!(fitted["fit"]["start"], "2027-01-15T08:30:00+00:00");
}

#[test]
fn what_the_feed_does_not_say_is_used_and_named_in_one_note() {
    let unknown = r#"can use lines "0" and "1", or the stops "Stop A", "Stop B" and "Stop C"."#;
    let two_rides = Feed::new(&["A 8:10, B 8:20", "B 8:25, C 8:55"]);
    two_rides.gives(ON, "08:10", &[unknown]);
    two_rides.gives("", "08:10", &[]);
    assert_eq!(said_of_rides(&two_rides.json(ON)), [Value::Null, Value::Null]);
    // A value that the reference lacks says nothing.
    let odd = line().replacing("trips", "t2,2", "t2,yes");
    odd.gives(ON, "08:25", &[r#"can use line "2"."#]);
    assert_eq!(said_of_rides(&odd.json(ON)), [Value::Null]);
}

#[test]
fn a_stop_with_steps_is_only_ridden_through() {
    line().gives(
        "--step-free --to stop:B",
        NO_JOURNEY,
        &[r#"there is one with steps. In the way: the stop "Stop B""#],
    );
    let closed = station("").replacing("stops", "1,,1\n", "1,,2\n");
    closed.gives(ON, "07:30", &[]);
    // A platform's own word comes before its station's.
    let open = closed.replacing("stops", "0,S,\n", "0,S,1\n").replacing("stops", "0,S,0", "0,S,1");
    open.gives(ON, "08:20", &[STRAIGHT]);
}

#[test]
fn a_change_is_not_moved_to_a_stop_with_steps() {
    // There is more time in hand at B.
    let feed = Feed::new(&["A 8:00, B 8:10, E 8:30", "E 8:31, B 8:45, C 8:55"]);
    let feed = feed.with_column("stops", "wheelchair_boarding", &["1", "2", "1", "1", "1"]);
    let change = |options: &str| feed.json(options)["legs"][0]["to_stop_id"].clone();
    assert_eq!([change(""), change(ON)], ["B", "E"]);
}

#[test]
fn a_change_keeps_to_the_step_free_pathways() {
    for (pathways, depart) in [
        (STAIRS, "07:30"),
        ("P,Q,4,60,,\n", "07:30"),
        ("P,Q,1,60,-2,\n", "07:30"),
        ("P,Q,1,60,0,\n", "08:20"),
        ("P,Q,1,60,,-0.084\n", "07:30"),
        ("P,Q,1,60,,0.083\n", "08:20"),
        ("P,Q,6,60,,\n", "08:20"),
        // The lobby's own `wheelchair_boarding` counts for nothing.
        (&format!("{STAIRS}{LIFTS}"), "08:10"),
    ] {
        station(pathways).gives(ON, depart, &[]);
        station(pathways).gives("", "08:20", &[]);
    }
}

#[test]
fn one_may_go_outside_from_one_entrance_to_another() {
    let by_the_street = station(&format!("{STAIRS}P,E,5,200,,\nW,Q,5,200,,\n"));
    by_the_street.gives(ON, "08:10", &[STRAIGHT]);
    by_the_street.replacing("stops", "West Gate,10.1,20,2,S,", "West Gate,10.1,20,2,S,2").gives(
        ON,
        "07:30",
        &[],
    );
}

#[test]
fn no_rule_for_changes_stands_in_for_a_step_free_way_or_undercuts_it() {
    for rule in ["P,Q,0,", "P,Q,1,", "P,Q,2,120", "S,S,2,60"] {
        with_rule(station(STAIRS), rule).gives(ON, "07:30", &[]);
        with_rule(station(&format!("{STAIRS}{LIFTS}")), rule).gives(ON, "08:10", &[]);
    }
    // Nor does one that leads out of the station, however far.
    let outside = |pathways| {
        let feed =
            station(pathways).replacing("stops", "Central 2,10.1,20,0,S,0", "Coach Park,10.11,20,0,,1");
        with_rule(feed, "P,Q,2,120")
    };
    outside("P,E,2,60,,\n").gives(ON, "07:30", &[]);
    outside("P,E,5,400,,\n").gives(ON, "08:10", &[STRAIGHT]);
    outside("P,E,5,60,,\n").gives(ON, "08:20", &[STRAIGHT]);
}

#[test]
fn with_no_journey_the_reason_says_whether_there_is_one_with_steps() {
    let no_through_train = |feed: Feed| feed.replacing("trips", "t3,1", "t3,2");
    let stairs = no_through_train(station(STAIRS));
    stairs.gives(ON, NO_JOURNEY, &[r#"In the way: stairs from "Central 1" to "Central 2"."#]);
    with_rule(stairs.clone(), "P,Q,2,60").gives(
        ON,
        NO_JOURNEY,
        &[r#"the change from "Central 1" to "Central 2""#],
    );
    stairs.gives("--step-free --depart 8:00", NO_JOURNEY, &["stairs from"]);
    stairs.gives(
        "--step-free --max-rides 1",
        NO_JOURNEY,
        &[r#"line "3", whose vehicle takes no wheelchair"#],
    );
    stairs.gives(
        "--step-free --from stop:C --to stop:A",
        NO_JOURNEY,
        &["no journey with steps either. No lines"],
    );
    let lifts = no_through_train(station(LIFTS));
    lifts.gives("--step-free --max-rides 1", NO_JOURNEY, &["Of the step-free ways: Getting from"]);
    let only_yesterday = line().replacing("trips", "t0,1", "t0,2");
    only_yesterday.gives("--step-free --arrive 8:10", "14T08:40", &["allows for a step-free way", "wait"]);
}

#[test]
fn the_steps_name_each_lift() {
    let text = station(LIFTS).plan("--step-free --format text").success();
    assert!(
        text.contains("Take the lift from Central 1 to Lobby, then the lift from Lobby to Central 2"),
        "{text}"
    );
}

#[test]
fn a_live_update_has_the_last_word_on_its_vehicle() {
    for (trip_id, code, depart, said) in [
        ("t2", 2, "08:25", json!(true)),
        ("t2", 1, "08:25", Value::Null),
        ("t2", 0, "08:00", json!(true)),
        ("t1", 3, "07:30", json!(true)),
    ] {
        let found = answer(&line(), &fresh(&[with_vehicle(trip_id, code)]), ON);
        assert!(found["depart"].as_str().unwrap().contains(depart), "{found}");
        assert_eq!(said_of_rides(&found), [said]);
    }
    let text = ask(&line(), &fresh(&[with_vehicle("t1", 3)]), "--step-free --format text").success();
    assert!(text.contains("is not step-free, so leave 30 minutes sooner"), "{text}");
}

#[test]
fn a_journey_that_is_followed_breaks_where_it_is_no_longer_step_free() {
    let broken = |feed: &Feed, entity: Proto, depart: &str, why: &str| {
        let options = "--step-free --to stop:C --arrive 9:00";
        let chosen = following::ask(feed, &[], "07:20", options);
        let found = following::ask(feed, &fresh(&[entity]), "07:20", &following::follow(&chosen, options));
        assert_eq!(found["followed"]["holds"], false);
        assert!(found["depart"].as_str().unwrap().contains(depart), "{found}");
        assert!(found["notes"][0].as_str().unwrap().contains(why), "{found}");
    };
    broken(&line(), with_vehicle("t1", 3), "07:30", "is not step-free");
    broken(&line(), update("t1", "A >B"), "07:30", "leaves from a stop that is not step-free");
    broken(&line(), update("t1", "C >B"), "07:30", "has no step-free way off at Stop C");
}

#[test]
fn an_alert_on_access_to_any_part_of_a_station_comes_before_the_steps() {
    let lift_out = |stop: &str, periods: &str| {
        fresh(&[alert_entity(alert_body("Lift out", &format!("stop={stop}"), periods).number(7, 11))])
    };
    let (feed, count) = (station(LIFTS), |found: Value| found["alerts"].as_array().unwrap().len());
    for stop in ["L", "E", "B", "S", "P", "A"] {
        assert_eq!(count(answer(&feed, &lift_out(stop, ""), ON)), 1, "{stop}");
    }
    // Only the walk is within this period.
    assert_eq!(count(answer(&feed, &lift_out("L", "8:22-8:25"), ON)), 1);
    assert_eq!(count(answer(&feed, &lift_out("L", "10:00-"), ON)), 0);
    assert_eq!(count(answer(&feed, &lift_out("L", ""), "")), 0);
    assert_eq!(count(answer(&feed, &lift_out("L", ""), "--step-free --arrive 8:10")), 0);
    assert_eq!(count(answer(&feed, &fresh(&[alert("Shop shut", "stop=L", "")]), ON)), 0);
    for (format, steps) in [("text", "08:10  ride"), ("html", "<ol class=\"steps\">")] {
        let shown = ask(&feed, &lift_out("L", ""), &format!("--step-free --format {format}")).success();
        assert!(shown.rfind("Alert: Lift out").unwrap() < shown.find(steps).unwrap(), "{shown}");
    }
}

#[test]
fn a_day_is_step_free_and_tells_of_its_lifts() {
    let (folder, live) = (station(LIFTS).folder(), tempfile::NamedTempFile::new().unwrap());
    let lift_out = alert_entity(alert_body("Lift out", "stop=L", "").number(7, 11));
    std::fs::write(&live, message("7:20", &[lift_out])).unwrap();
    let files = [folder.path(), live.path()].map(|path| path.to_str().unwrap());
    let options =
        ["--from=North", "--visit=South @ 9:00-10:00", "--boarding=0", "--now=2027-01-15T07:20:00Z", ON];
    let text = leaveby(&[&["day"][..], &files, &options].concat(), "").out;
    let places =
        ["Alert: Lift out", "08:10 bus 1", "Take the lift from Central 1"].map(|words| text.find(words));
    assert!(places[0].is_some() && places.is_sorted(), "{text}");
}

#[test]
fn a_stop_joins_the_streets_by_a_step_free_way() {
    // The stop lies beside steps, 30 m from the street that they lead to.
    let map = TinyMap::default()
        .way(&[(0, 0), (0, 400), (0, 500)], "highway=residential")
        .way(&[(0, 400), (60, 400)], "highway=steps");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, map.xml()).unwrap();
    let folder = line().replacing("stops", "10.0000000,20", &at(30, 405)).folder();
    let files = [folder.path(), file.path()].map(|path| path.to_str().unwrap());
    let found = plan(&files, &format!("--step-free --from {}", at(0, 0))).out;
    assert!(
        found.contains("\"metres\":435")
            && found.contains("The nearest way to \\\"Stop A\\\" is not step-free"),
        "{found}"
    );
    assert!(found.contains(STRAIGHT) && !found.contains(UNKNOWN), "{found}");
}
