//! Staying aboard, by a rule of type 4 or in a block.

use super::feed::{CALENDAR, Feed, HEADWAYS, NO_JOURNEY, TRANSFERS};

/// With 20 minutes to board, only staying aboard gets from one trip to the next.
const ONE_RIDE: &str = "--boarding 20 --max-rides 1";

fn in_one_block(trips: &[&str]) -> Feed {
    Feed::new(trips).with_column("trips", "block_id", &vec!["x"; trips.len()])
}

fn with_rule(feed: Feed, rule: &str) -> Feed {
    feed.with("transfers", format!("{TRANSFERS}{rule}\n"))
}

#[track_caller]
fn stays_aboard(feed: &Feed, options: &str) -> bool {
    let found = feed.json(&format!("{ONE_RIDE} {options}"));
    found["depart"].as_str().is_some_and(|time| time.contains("T07:40:00"))
}

#[test]
fn a_block_joins_trips_that_meet_at_one_stop_within_ten_minutes() {
    for (second, is_joined) in [
        ("B 8:20, C 8:50", true),
        ("B 8:30, C 8:50", true),
        ("B 8:25 no-on, C 8:50", true),
        ("B 8:31, C 8:50", false),
        ("B 8:19, C 8:50", false),
        ("D 8:25, C 8:50", false),
    ] {
        assert_eq!(stays_aboard(&in_one_block(&["A 8:00, B 8:20", second]), ""), is_joined, "{second}");
    }
    let a_second_too_late =
        in_one_block(&["A 8:00, B 8:20", "B 8:30, C 8:50"]).replacing("stop_times", "8:30:00,B", "8:30:01,B");
    assert!(!stays_aboard(&a_second_too_late, ""));
    let trips = ["A 8:00, B 8:20", "B 8:25, C 8:50"];
    assert!(!stays_aboard(&Feed::new(&trips).with_column("trips", "block_id", &["x", "y"]), ""));
    assert!(!stays_aboard(&Feed::new(&trips).with_column("trips", "block_id", &[]), ""));
}

#[test]
fn a_rule_that_names_both_trips_overrules_their_block() {
    let feed = in_one_block(&["A 8:00, B 8:20", "B 8:25, C 8:50"]);
    for (rule, is_joined) in [
        (",,5,,,,t0,t1", false),
        ("B,B,3,,,,t0,t1", false),
        ("B,B,2,60,,,t0,t1", false),
        ("B,B,3,,,,t0,", true),
        ("B,B,3,,,,,", true),
    ] {
        assert_eq!(stays_aboard(&with_rule(feed.clone(), rule), ""), is_joined, "{rule}");
    }
}

#[test]
fn the_next_trip_of_a_block_is_that_of_the_day() {
    // On Saturdays the vehicle leaves for D before the trip to C is due.
    let feed = in_one_block(&["A 8:00, B 8:20", "B 8:28, C 8:50", "B 8:21, D 8:27"])
        .replacing("trips", "r2,all", "r2,saturdays")
        .with(
            "calendar",
            format!(
                "{CALENDAR}all,1,1,1,1,1,1,1,20270101,20271231\nsaturdays,0,0,0,0,0,1,0,20270101,20271231\n"
            ),
        );
    assert!(stays_aboard(&feed, "--date 2027-01-15"));
    assert!(!stays_aboard(&feed, "--date 2027-01-16"));
}

#[test]
fn a_block_is_not_trusted_if_one_of_its_trips_could_be_anywhere() {
    let feed = in_one_block(&["A 8:00, B 8:20", "B 8:28, C 8:50", "E 6:00, F 6:10"]);
    assert!(stays_aboard(&feed, ""));
    assert!(!stays_aboard(&feed.clone().replacing("stop_times", "6:10:00,6:10:00", "soon,soon"), ""));
    assert!(!stays_aboard(&feed.with("frequencies", format!("{HEADWAYS}t2,6:00:00,9:00:00,600,1\n")), ""));
}

#[test]
fn a_rule_of_type_4_holds_at_the_stops_that_it_names() {
    let divides = Feed::new(&["A 8:00, B 8:20, E 8:24, F 8:28", "B 8:30, C 8:50"]);
    let at_b = with_rule(divides.clone(), "B,B,4,,,,t0,t1");
    assert!(stays_aboard(&at_b, ""));
    at_b.gives("--from stop:E", NO_JOURNEY, &["connect"]);
    let joins = with_rule(Feed::new(&["A 8:00, B 8:20", "D 8:00, B 8:25, C 8:50"]), "B,B,4,,,,t0,t1");
    assert!(stays_aboard(&joins, ""));
    with_rule(divides, "D,B,4,,,,t0,t1").gives("", "08:00", &["transfers.txt, line 2"]);
}

#[test]
fn staying_aboard_is_two_legs_and_one_ride() {
    let feed = in_one_block(&["A 8:00, B 8:20", "B 8:22, D 8:30", "D 8:30, C 8:50"]);
    let found = feed.json("--max-rides 1");
    let rides = found["legs"].as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride");
    let rides =
        Vec::from_iter(rides.map(|leg| (leg["trip_id"].as_str().unwrap(), leg["stays_aboard"] == true)));
    assert_eq!(rides, [("t0", false), ("t1", true), ("t2", true)]);
    assert_eq!(found["fewer_rides"], serde_json::json!([]));
    assert!(feed.plan("--format text").success().contains("aboard"));
}

#[test]
fn a_call_cannot_be_taken_aboard_between_two_trips() {
    let feed = in_one_block(&["A 8:00, B 8:20", "B 8:28, C 8:50"]);
    assert!(!stays_aboard(&feed, "--call 8:22-8:26"));
    assert!(stays_aboard(&feed, "--call 8:22-8:26 --talk-on bus"));
    feed.gives("--call 8:22-8:26", "08:00", &[]);
}

#[test]
fn a_vehicle_is_stayed_aboard_though_a_later_one_of_its_line_is_of_no_use() {
    let trips =
        ["A 8:00, B 8:05 no-off", "B 8:05 no-on, C 8:15", "A 8:20, B 8:35 no-off", "B 8:35 no-on, C 8:50"];
    let feed = Feed::new(&trips).with_column("trips", "block_id", &["x", "x", "y", "y"]);
    let feed = feed.replacing("trips", "r2,", "r0,").replacing("trips", "r3,", "r1,");
    feed.gives("--call 8:22-8:25", "08:00", &[]);

    // The later one goes on from B, where the trip starts, and so carries nobody.
    let trips = ["A 8:20, B 8:30, D 8:40", "E 8:35, C 8:55", "A 8:00, B 8:10, D 8:20", "E 8:25, C 8:45"];
    let feed = Feed::new(&trips).replacing("trips", "r2,", "r0,").replacing("trips", "r3,", "r1,");
    with_rule(feed, "B,E,4,,,,t0,t1\nD,E,4,,,,t2,t3").gives("--from stop:B", "08:10", &[]);
}
