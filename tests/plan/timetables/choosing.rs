//! Choosing a journey and telling it, one small case each. `choosing_towns.rs` has the options together.

use super::feed::{Feed, LINE, NO_JOURNEY, PATHWAYS, TRANSFERS, latitude};
use super::live::{ask, fresh, line};
use super::message::update;
use serde_json::{Value, json};

fn clocks(journeys: &Value) -> String {
    Vec::from_iter(journeys.as_array().unwrap().iter().map(|one| &one["depart"].as_str().unwrap()[8..16]))
        .join(" ")
}

/// Such as `t0:A-B t1:B-E`.
fn rides(journey: &Value) -> String {
    let rides = journey["legs"].as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride");
    let ride = |leg: &Value| {
        format!("{}:{}-{}", leg["trip_id"], leg["from_stop_id"], leg["to_stop_id"]).replace('"', "")
    };
    Vec::from_iter(rides.map(ride)).join(" ")
}

fn alternative<'a>(found: &'a Value, why: &str) -> &'a Value {
    found["alternatives"].as_array().unwrap().iter().find(|other| other["why"] == why).unwrap_or(&Value::Null)
}

fn text(feed: &Feed, options: &str) -> String {
    feed.plan(&format!("--format text {options}")).out
}

#[test]
fn one_changes_where_there_is_most_time_and_else_at_the_first_stop() {
    let there_and_back = Feed::new(&["A 8:00, B 8:10, C 8:14", "C 8:20, B 8:24, E 8:50"]);
    let alongside = Feed::new(&["A 8:00, B 8:10, C 8:15, D 8:20", "B 8:12, C 8:24, D 8:35, E 8:50"]);
    let in_step = Feed::new(&["A 8:00, B 8:10, C 8:15, D 8:20", "B 8:13, C 8:18, D 8:23, E 8:50"]);
    let going_on = Feed::new(&["A 8:00, B 8:10, C 8:12", "C 8:12, D 8:14", "D 8:20, C 8:22, B 8:24, E 8:50"])
        .with_column("trips", "block_id", &["one", "one"]);
    let forbidden = alongside.clone().with("transfers", format!("{TRANSFERS}D,D,3,,,,,\n"));
    for (feed, options, expected) in [
        (&there_and_back, "", "t0:A-B t1:B-E"),
        (&alongside, "", "t0:A-D t1:D-E"),
        (&alongside, "--call 8:16-8:22", "t0:A-C t1:C-E"),
        (&alongside, "--call 8:16-8:22 --talk-on bus", "t0:A-D t1:D-E"),
        (&forbidden, "", "t0:A-C t1:C-E"),
        (&in_step, "", "t0:A-B t1:B-E"),
        (&going_on, "", "t0:A-B t2:B-E"),
    ] {
        assert_eq!(rides(&feed.json(&format!("--to stop:E {options}"))), expected, "{options}");
    }
}

#[test]
fn a_seated_call_is_among_the_calls_and_no_part_of_the_journey_falls_in_it() {
    let with_a_pause = Feed::new(&["A 7:30, C 7:55", "A 8:00, B 8:10", "B 8:40, C 8:55"]);
    for (options, depart, seated) in [
        ("--call 8:15-8:35", "08:00", json!([false])),
        ("--busy 8:15-8:35", "07:30", json!([true])),
        ("--call 8:15-8:35 --seated", "07:30", json!([true])),
        ("--call 8:15-8:35 --busy 7:00-8:00", "08:00", json!([true, false])),
        ("--fit-call 20 --between 8:10-8:40 --seated", "07:30", json!([true])),
    ] {
        let found = with_a_pause.json(options);
        assert_eq!(&found["depart"].as_str().unwrap()[11..16], depart, "{options}");
        assert_eq!(
            Value::from_iter(found["calls"].as_array().unwrap().iter().map(|call| call["seated"].clone())),
            seated
        );
    }
    line().gives("--busy 8:00-8:25 --boarding 2", "07:28", &[]);
    line().gives("--busy 8:00-8:25 --margin 1", NO_JOURNEY, &["The calls leave no time"]);
    assert!(text(&line(), "--busy 8:50-8:58").contains("The call costs 25 minutes"));
    line().plan("--busy 8:00-8:25 --busy 9:00-8:00").refusal(&["--busy", "9:00-8:00"]);
}

#[test]
fn a_change_may_cost_minutes_or_take_more() {
    let direct_or_not = Feed::new(&["A 8:10, C 8:50", "A 8:13, B 8:20", "B 8:25, C 8:55"]);
    direct_or_not.gives("--change-cost 2", "08:13", &[]);
    let found = direct_or_not.json("--change-cost 3");
    assert_eq!([rides(&found), rides(alternative(&found, "latest"))], ["t0:A-C", "t1:A-B t2:B-C"]);
    assert_eq!(found["depart_without_calls"], found["depart"]);

    let change =
        Feed::new(&["A 8:10, B 8:30", "B 8:33, C 8:50"]).replacing("calendar", "20270101", "20270115");
    change.gives("--change-time 3", "08:10", &[]);
    change.gives("--change-time 4", NO_JOURNEY, &["ruled out by the 4 more minutes at each change"]);
    change.clone().with("transfers", format!("{TRANSFERS}B,B,1,,,,,\n")).gives(
        "--change-time 10",
        "08:10",
        &[],
    );
    change.plan("--change-time 1441").refusal(&["--change-time", "0 to 1440"]);
}

#[test]
fn a_line_is_avoided_by_either_name_or_its_kind() {
    let feed = line().replacing("routes", "r2,2,3", "r2,2,2").with_column(
        "routes",
        "route_long_name",
        &["", "", "\"Hill, East\""],
    );
    for what in ["2", "hill,_EAST", "train", "Rail_2", "2,3"] {
        feed.gives(&format!("--avoid {what}"), "08:00", &[]);
    }
    feed.gives("--avoid 2 --avoid 1", "07:30", &[]);
    feed.gives("--avoid bus --avoid train", NO_JOURNEY, &["ruled out by the lines to avoid"]);
    for what in ["22", "ferry", "other", "bus_2", "r2"] {
        feed.plan(&format!("--avoid {what}")).refusal(&[&what.replace('_', " "), "rail or bus"]);
    }
    feed.plan("--avoid 22 --to Nowhere").refusal(&["\"22\"", "Nowhere"]);
}

#[test]
fn departures_are_listed_around_the_answer() {
    let with_slow_ones =
        Feed::new(&[&LINE[..], &["A 7:55, C 8:35", "A 8:35, C 9:20", "A 9:00, C 9:30"]].concat());
    // The walks from D and E to C end within one second.
    let at = |metres: f64| format!("{:.7}", latitude(metres));
    let nearly_as_soon = Feed::new(&["A 8:00, C 8:30", "A 8:40, D 9:10", "A 8:45, E 9:10"])
        .replacing("stops", &at(15_000.0), &at(10_010.0))
        .replacing("stops", &at(20_000.0), &at(10_010.3));
    for (feed, options, expected) in [
        (&nearly_as_soon, "--list 1", "14T08:45 15T08:00 15T08:45"),
        (&line(), "--list 0", "15T08:25"),
        (&line(), "--list 1", "15T08:00 15T08:25 15T08:40"),
        (&line(), "--list 1 --margin 6", "15T07:30 15T08:00 15T08:25"),
        (&line(), "--list 1 --depart 8:10", "15T08:00 15T08:25 15T08:40"),
        (&line(), "--list 1 --busy 9:05-9:10", "15T08:00 15T08:25 16T07:30"),
        (
            &line(),
            "--list 10",
            "14T08:25 14T08:40 15T07:30 15T08:00 15T08:25 15T08:40 16T07:30 16T08:00 16T08:25",
        ),
        (&with_slow_ones, "--list 2", "15T07:30 15T08:00 15T08:25 15T08:40 15T09:00"),
        (&line(), "--list 1 --to stop:F", ""),
    ] {
        assert_eq!(clocks(&feed.json(options)["departures"]), expected, "{options}");
    }
    assert!(line().json("").get("departures").is_none());
    assert!(
        text(&line(), "--list 1")
            .contains("> leave 08:25, bus 2, arrive 08:55\n  leave 08:40, bus 3, arrive 09:10, 10 min late")
    );
    line().plan("--list 11").refusal(&["--list", "0 to 10"]);
}

#[test]
fn the_alternative_that_most_would_prefer_stands_under_the_headline() {
    let night = Feed::new(&["A 0:30, B 1:00", "B 5:00, C 5:50", "A 5:30, C 6:10"]);
    let slow = |leaves: &str| Feed::new(&[&format!("A {leaves}, C 8:50"), "A 8:30, C 9:10"]);
    let too_fast = Feed::new(&["A 8:00, C 8:30", "A 8:40, C 8:41", "A 8:50, C 8:51"]);
    let direct =
        |leaves: &str| Feed::new(&[&format!("A {leaves}, C 8:56"), "A 8:13, B 8:20", "B 8:25, C 8:55"]);
    for (feed, options, third_line) in [
        (&night, "--arrive 6:00", "Much quicker: leave 05:30, bus 2, arrive 06:10, 10 min late."),
        (&slow("7:10"), "", "Much quicker: leave 08:30, bus 1, arrive 09:10, 10 min late."),
        (&slow("7:11"), "", ""),
        (&too_fast, "", "Surer: leave 08:00, bus 0, arrive 08:30."),
        (&direct("8:08"), "", "Fewer rides: leave 08:08, bus 0, arrive 08:56."),
        (&direct("8:07"), "", ""),
    ] {
        assert_eq!(text(feed, options).lines().nth(2), Some(third_line));
    }
    // Only the rule makes it quick to get from B to D.
    for rule in ["B,D,2,120,,,,", ",,4,,,,t1,t2"] {
        let joined = Feed::new(&["A 7:00, C 8:50", "A 8:30, B 8:40", "D 8:45, C 9:10"]);
        let found = joined.with("transfers", format!("{TRANSFERS}{rule}\n")).json("");
        assert_eq!(rides(alternative(&found, "late")), "t1:A-B t2:D-C", "{rule}");
    }
    let roundabout = Feed::new(&["A 8:20, C 8:50", "A 8:00, B 8:10", "B 8:15, C 8:40"]);
    assert!(
        !alternative(&roundabout.json(""), "earlier").is_null() && !text(&roundabout, "").contains("Earlier")
    );
}

#[test]
fn the_surer_journey_takes_the_ferry_that_the_answer_walks_beside() {
    let stops = "stop_id,stop_lat,stop_lon\nA,10,20\nB,10.003,20\nC,10.1,20\n";
    let feed = Feed::new(&["A 8:00, B 8:05", "B 8:30, C 8:50"])
        .with("stops", stops)
        .replacing("routes", "r0,0,3", "r0,0,4");
    let found = feed.json("");
    assert_eq!(rides(&found), "t1:B-C");
    assert!(
        found["alternatives"].as_array().unwrap().iter().any(|other| rides(other) == "t0:A-B t1:B-C"),
        "{found}"
    );
    assert!(text(&feed, "").contains("Surer: leave 08:00"));
}

#[test]
fn a_line_has_the_name_on_its_signs_and_a_colour_that_is_one() {
    let named = |short: &str, long: &str, colour: &str| {
        let routes = format!(
            "route_id,route_short_name,route_long_name,route_type,route_color\nr0,{short},{long},1,{colour}\n"
        );
        Feed::new(&["A 8:00, C 8:30"]).with("routes", routes)
    };
    for (long, shown) in
        [("Red", "on the Red subway line to"), ("Red Line", "on subway R to"), ("Broadway", "on subway R to")]
    {
        assert!(text(&named("R", long, ""), "").contains(shown), "{long}");
        assert_eq!(named("R", long, "").json("")["legs"][0]["route"], "R");
    }
    for (cell, colour, ink) in [
        ("c80f2d", Some("#C80F2D"), "#FFFFFF"),
        ("#FCCC0A", Some("#FCCC0A"), "#000000"),
        ("red;x}", None, ""),
        ("+12345", None, ""),
        ("FFF", None, ""),
    ] {
        let feed = named("R", "", cell);
        assert_eq!(feed.json("")["legs"][0]["colour"].as_str(), colour);
        let page = feed.plan("--format html").out;
        assert_eq!(page.contains("colour-"), colour.is_some());
        assert!(colour.is_none_or(|colour| page.contains(&format!("--own: {colour}; --on-own: {ink}"))));
    }
}

#[test]
fn the_steps_say_what_a_stranger_needs_and_no_more() {
    let steps = text(&line(), "--boarding 2 --call 7:00-7:10 --from 10,20");
    let expected = "  08:25  ride    30 min on bus 2 towards Stop C: 2 stops to Stop C\n                 Be at Stop A by 08:23\n  08:55  arrive";
    assert!(
        steps.contains(&format!("UTC)\n\n{expected}")) && steps.contains("The call costs nothing"),
        "{steps}"
    );
    assert!(
        line()
            .plan("--format html")
            .out
            .contains("<summary>Stops on the way</summary><ol><li>Stop B</li><li>Stop C</li></ol>")
    );
    assert!(
        text(&line().replacing("stops", "Stop B", "Stop C"), "")
            .contains("The stop before it has the same name")
    );

    let late = ask(&line(), &fresh(&[update("t2", "A +3")]), "--format text").out;
    assert!(
        late.contains("08:25  ride    30 min on")
            && late.contains("Live: 3 min late. Expected 08:28 to 08:58"),
        "{late}"
    );

    let stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nS,North,10,20,1,\nA,North,10,20,0,S\n\
        E,Mill Street,10.001,20,2,S\nT,South,10.1,20,1,\nC,South,10.1,20,0,T\nF,Park Side,10.101,20,2,T\n";
    let stations = Feed::new(&["A 8:00, C 8:30"])
        .with("stops", stops)
        .with("pathways", format!("{PATHWAYS}E,A,1,,60\nF,C,1,,60\n"));
    let steps = text(&stations, "--from 10.002,20 --to 10.102,20");
    assert!(
        steps.contains("to North. Go in by Mill Street\n") && steps.contains("20. Come out by Park Side\n"),
        "{steps}"
    );
}
