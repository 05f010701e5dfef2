//! The rules for `--follow`, one small case each. `following_towns.rs` has them together.

use super::feed::{Feed, HEADWAYS, LINE, PATHWAYS};
use super::live::line;
use super::message::*;
use crate::calendars::{MEET, calendar, event};
use crate::following_streets::tampered;
use crate::harness::leaveby;
use crate::running::serve;
use crate::seeded::seeded;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

const DUE: &str = "--to stop:C --arrive 9:00";

/// On Friday 15 January 2027, at a time such as `08:05`. The other files may be live data or calendars.
#[track_caller]
pub fn ask(feed: &Feed, files: &[Vec<u8>], now: &str, options: &str) -> Value {
    let (folder, elsewhere) = (feed.folder(), tempfile::tempdir().unwrap());
    let mut words = vec!["plan".to_owned(), folder.path().to_str().unwrap().to_owned()];
    for (index, bytes) in files.iter().enumerate() {
        let path = elsewhere.path().join(index.to_string());
        std::fs::write(&path, bytes).unwrap();
        words.push(path.to_str().unwrap().to_owned());
    }
    let boarding = if options.contains("--boarding") { "" } else { "--boarding 0" };
    let options = format!("--from stop:A --format json --now 2027-01-15T{now}:00Z {boarding} {options}");
    words.extend(shlex::split(&options).unwrap());
    let reply = leaveby(&Vec::from_iter(words.iter().map(String::as_str)), "");
    serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
}

pub fn follow(journey: &Value, options: &str) -> String {
    format!("{options} --follow {}", journey["id"].as_str().unwrap())
}

/// Such as `holds before 08:25-08:55 t2:A-C`.
fn outline(answer: &Value) -> String {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let clock = |name: &str| text(&answer[name]).get(11..16).unwrap_or("none").to_owned();
    let rides = answer["legs"].as_array().unwrap().iter().filter(|leg| leg["mode"] == "ride");
    let rides = rides.map(|leg| {
        format!(" {}:{}-{}", text(&leg["trip_id"]), text(&leg["from_stop_id"]), text(&leg["to_stop_id"]))
    });
    let verdict = if answer["followed"]["holds"] == true { "holds" } else { "broken" };
    format!(
        "{verdict} {} {}-{}{}",
        text(&answer["followed"]["stage"]),
        clock("depart"),
        clock("arrive"),
        String::from_iter(rides)
    )
}

#[track_caller]
fn check(answer: &Value, expected: &str, first_note: &str) {
    assert_eq!(outline(answer), expected, "{answer}");
    assert!(answer["notes"][0].as_str().unwrap_or_default().contains(first_note), "{}", answer["notes"]);
}

/// By 9:00 it is t0 and t1, by way of D.
fn with_a_change() -> Feed {
    Feed::new(&[
        "A 8:00, B 8:10, D 8:20",
        "D 8:25, C 8:50",
        "B 8:15, C 9:05",
        "D 8:45, C 9:20",
        "A 7:30, C 8:00",
    ])
}

#[test]
fn a_journey_is_kept_until_it_breaks_and_the_first_note_says_what_did() {
    let (feed, chosen) = (with_a_change(), ask(&with_a_change(), &[], "07:20", DUE));
    let cancelled = |trip| of_kind(CANCELED, trip, "");
    for (now, news, more, expected, note) in [
        ("07:50", update("t1", "C +5"), "", "holds before 08:00-08:55 t0:A-D t1:D-C", ""),
        ("07:50", update("t0", "A -2, B +0"), "", "holds before 07:58-08:50 t0:A-D t1:D-C", ""),
        (
            "07:59",
            update("t0", "A -2, B +0"),
            "",
            "broken before 07:58-08:50 t0:A-D t1:D-C",
            "too soon to be reached",
        ),
        (
            "07:25",
            cancelled("t1"),
            "",
            "broken before 07:30-08:00 t4:A-C",
            "08:25 (bus 1 from Stop D) is cancelled",
        ),
        ("07:25", update("t1", "C +15"), "", "broken before 07:30-08:00 t4:A-C", "would now arrive at 09:05"),
        (
            "07:25",
            update("t4", "C +1"),
            "--call 8:30-8:35",
            "broken before 07:30-08:01 t4:A-C",
            "runs into a call",
        ),
        (
            "07:25",
            update("t4", "C +1"),
            "--busy 8:21-8:22",
            "broken before 07:30-08:01 t4:A-C",
            "runs into a call",
        ),
        ("08:05", cancelled("t1"), "", "broken under-way 08:00-09:05 t0:A-B t2:B-C", "is cancelled"),
        ("08:12", cancelled("t1"), "", "broken under-way 08:00-09:20 t0:A-D t3:D-C", "is cancelled"),
        ("08:30", cancelled("t1"), "", "broken under-way 08:00-09:20 t0:A-D t3:D-C", "is cancelled"),
        (
            "08:18",
            update("t0", "D +9"),
            "",
            "broken under-way 08:00-09:20 t0:A-D t3:D-C",
            "change to the 08:25",
        ),
        (
            "08:05",
            update("t0", "D skipped"),
            "",
            "broken under-way 08:00-09:05 t0:A-B t2:B-C",
            "lets nobody off",
        ),
        (
            "08:30",
            update("t1", "C +15"),
            "",
            "broken under-way 08:00-09:05 t0:A-D t1:D-C",
            "would now arrive",
        ),
        (
            "08:05",
            update("t4", "C +1"),
            "--call 8:12-8:14",
            "broken under-way 08:00-09:05 t0:A-B t2:B-C",
            "a call",
        ),
        ("08:22", update("t4", "C +1"), "--call 8:12-8:14", "holds under-way 08:00-08:50 t0:A-D t1:D-C", ""),
        ("08:46", cancelled("t1"), "--max-rides 1", "broken under-way none-none", "is cancelled"),
        ("09:10", update("t4", "C +1"), "", "holds over 08:00-08:50 t0:A-D t1:D-C", ""),
    ] {
        let answer = ask(&feed, &[message(now, &[news])], now, &follow(&chosen, &format!("{DUE} {more}")));
        check(&answer, expected, note);
        assert!(answer["too_late"] == false || expected.starts_with("broken before"));
    }
}

#[test]
fn a_new_plan_has_a_new_id_which_holds_though_it_is_late() {
    let (feed, live) = (with_a_change(), [message("", &[of_kind(CANCELED, "t1", "")])]);
    let chosen = ask(&feed, &[], "07:20", DUE);
    let new = ask(&feed, &live, "08:05", &follow(&chosen, DUE));
    assert_ne!(new["id"], chosen["id"]);
    check(
        &ask(&feed, &live, "08:30", &follow(&new, DUE)),
        "holds under-way 08:00-09:05 t0:A-B t2:B-C",
        "arrives 5 min late",
    );
}

#[test]
fn the_boarding_time_and_the_margin_are_used_up_on_the_way() {
    let options = format!("{DUE} --boarding 2 --margin 4");
    let chosen = ask(&line(), &[], "07:20", &options);
    let live = |text| [message("", &[update("t2", text)])];
    check(
        &ask(&line(), &live("A -1, C +3"), "08:24", &follow(&chosen, &options)),
        "holds under-way 08:23-08:58 t2:A-C",
        "",
    );
    check(
        &ask(&line(), &live("C +3"), "07:50", &follow(&chosen, &options)),
        "broken before 07:58-08:30 t1:A-C",
        "08:58",
    );
}

#[test]
fn whoever_waits_for_an_overdue_vehicle_may_take_another() {
    let feed = Feed::new(&["A 8:00, C 8:50", "A 8:10, C 9:05"]);
    let live = [message("", &[update("t0", "A +30")])];
    let answer = ask(&feed, &live, "08:05", &follow(&ask(&feed, &[], "07:20", DUE), DUE));
    check(&answer, "broken under-way 08:00-09:05 t1:A-C", "would now arrive at 09:20");
}

#[test]
fn the_id_settles_the_day_what_now_meant_and_the_fitted_call() {
    for (options, now, expected) in [
        (DUE, "09:10", "holds over 08:25-08:55 t2:A-C"),
        ("--to stop:C --arrive 'in 100 min'", "08:10", "holds before 08:25-08:55 t2:A-C"),
        ("--to stop:C --depart now", "07:40", "holds under-way 07:30-08:00 t0:A-C"),
        ("--to stop:C --depart 7:55", "08:10", "holds under-way 08:00-08:30 t1:A-C"),
        ("--to stop:C --arrive 9:00 --fit-call 20", "08:15", "holds before 08:25-08:55 t2:A-C"),
    ] {
        let chosen = ask(&line(), &[], "07:20", options);
        let again = ask(&line(), &[], now, &follow(&chosen, options));
        check(&again, expected, "");
        for name in ["id", "depart", "deadline", "calls"] {
            assert_eq!(again[name], chosen[name], "{options}");
        }
    }
}

#[test]
fn with_no_deadline_a_delay_breaks_a_journey_only_if_another_is_sooner() {
    let options = "--to stop:C --depart now";
    let chosen = ask(&line(), &[], "07:20", options);
    let delayed =
        |text| ask(&line(), &[message("", &[update("t0", text)])], "07:25", &follow(&chosen, options));
    check(&delayed("C +10"), "holds before 07:30-08:10 t0:A-C", "");
    check(&delayed("C +40"), "broken before 08:00-08:30 t1:A-C", "would now arrive at 08:40");
}

#[test]
fn the_way_on_may_stay_aboard_for_longer_and_keeps_to_the_rules_for_changes() {
    let trips =
        ["A 8:00, B 8:10, D 8:20", "B 8:25, C 8:50", "D 8:30, C 9:05", "B 8:14, C 9:10", "B 8:40, C 9:20"];
    let feed = Feed::new(&trips)
        .with("transfers", "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nB,B,2,300\n");
    let (chosen, live) = (ask(&feed, &[], "07:20", DUE), [message("", &[of_kind(CANCELED, "t1", "")])]);
    let on_the_way = |now| ask(&feed, &live, now, &follow(&chosen, DUE));
    check(&on_the_way("08:05"), "broken under-way 08:00-09:05 t0:A-D t2:D-C", "is cancelled");
    // The 8:14 leaves before the five minutes that a change at B takes.
    check(&on_the_way("08:11"), "broken under-way 08:00-09:20 t0:A-B t4:B-C", "is cancelled");
}

#[test]
fn a_walk_onwards_may_start_where_the_walk_under_way_ends() {
    // A and C share pathways that lead only out of C, so no walk goes from one to the other. One from B does.
    let stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n\
        S,Station,10,20,1,\nA,Stop A,10,20,0,S\nE,Gate,10.001,20,2,S\nC,Stop C,10.004,20,0,S\n\
        B,Stop B,10.002,20,0,\nD,Stop D,10.005,20,0,\n";
    let feed = Feed::new(&["B 8:50, D 8:52"])
        .with("stops", stops)
        .with("pathways", format!("{PATHWAYS}A,E,1,,300\nC,E,0,,60\n"));
    let (chosen, live) = (ask(&feed, &[], "07:20", DUE), [message("", &[of_kind(CANCELED, "t0", "")])]);
    check(&ask(&feed, &live, "08:45", &follow(&chosen, DUE)), "broken under-way 08:43-08:53", "is cancelled");
}

#[test]
fn each_run_of_a_headway_is_a_journey_of_its_own() {
    let feed =
        Feed::new(&["A 6:00, C 6:30"]).with("frequencies", format!("{HEADWAYS}t0,6:00:00,10:00:00,600,1\n"));
    let answer = ask(&feed, &[], "07:20", &format!("{DUE} --list 1"));
    let (earlier, live) =
        (&answer["departures"][0], [message("", &[of_kind(CANCELED, "t0 start=8:20:00", "")])]);
    check(&ask(&feed, &[], "07:50", &follow(earlier, DUE)), "holds before 08:20-08:50 t0:A-C", "");
    check(&ask(&feed, &live, "07:50", &follow(earlier, DUE)), "broken before 08:30-09:00 t0:A-C", "08:20");
    check(&ask(&feed, &live, "07:50", &follow(&answer, DUE)), "holds before 08:30-09:00 t0:A-C", "");
}

#[test]
fn the_first_vehicle_of_a_loose_headway_is_not_waited_for() {
    let feed =
        Feed::new(&["A 6:00, C 6:30"]).with("frequencies", format!("{HEADWAYS}t0,8:30:00,10:00:00,600,0\n"));
    let chosen = ask(&feed, &[], "07:20", DUE);
    check(&ask(&feed, &[], "07:50", &follow(&chosen, DUE)), "holds before 08:30-09:00 t0:A-C", "");
}

#[test]
fn an_id_is_good_while_the_feed_has_its_trips_and_for_its_own_question() {
    let chosen = ask(&line(), &[], "07:20", DUE);
    let renewed = |third| Feed::new(&[LINE[0], LINE[1], third, "A 8:29, C 8:59"]);
    for (feed, options, expected) in [
        (renewed(LINE[2]), DUE, "holds before 08:25-08:55 t2:A-C"),
        (renewed("D 8:15, A 8:27, C 8:57"), DUE, "holds before 08:27-08:57 t2:A-C"),
        (renewed("A 7:40, C 8:10"), DUE, "broken before 08:29-08:59 t3:A-C"),
        (renewed("A 8:25, B 8:40"), DUE, "broken before 08:29-08:59 t3:A-C"),
        (line(), "--to stop:B --arrive 9:00", "broken before 08:40-08:55 t3:A-B"),
        (line(), "--to stop:C --arrive 8:40", "broken before 08:00-08:30 t1:A-C"),
        (line(), "--to stop:C --arrive 9:00 --date 2027-01-16", "broken before 08:25-08:55 t2:A-C"),
    ] {
        let note = if expected.starts_with("holds") { "" } else { "not in these files" };
        check(&ask(&feed, &[], "07:50", &follow(&chosen, options)), expected, note);
    }
    let id = chosen["id"].as_str().unwrap();
    for nonsense in ["", "-", &id[..id.len() - 3], &"A".repeat(50_000)] {
        let answer = ask(&line(), &[], "07:50", &format!("{DUE} --follow '{nonsense}'"));
        check(&answer, "broken before 08:25-08:55 t2:A-C", "not in these files");
    }
}

#[test]
fn an_appointment_that_moves_or_goes_breaks_the_journey() {
    let client = |lines: &str| event(&format!("UID:1|SUMMARY:Client|{lines}"));
    let as_planned = client("DTSTART:20270115T090000Z|LOCATION:Stop C");
    let dentist = event("UID:2|DTSTART:20270115T084500Z|LOCATION:Stop B");
    let chosen = ask(&line(), &[calendar(&as_planned).into()], "07:20", "");
    for (now, events, expected, note) in [
        ("09:10", as_planned.replace("Client", "Renamed"), "holds over 08:25-08:55 t2:A-C", ""),
        (
            "07:40",
            client("DTSTART:20270115T084000Z|LOCATION:Stop C"),
            "broken before 08:00-08:30 t1:A-C",
            "moved to 08:40",
        ),
        (
            "08:30",
            as_planned.replace("Stop C", "Stop B"),
            "broken under-way 08:25-08:40 t2:A-B",
            "another place",
        ),
        ("07:40", dentist.clone(), "broken before 08:25-08:40 t2:A-B", "no longer in the calendar"),
        ("08:30", dentist, "broken under-way 08:25-08:55 t2:A-C", "no longer in the calendar"),
        ("07:40", event("UID:3|SUMMARY:Lunch"), "broken before 08:25-08:55 t2:A-C", "where it was"),
    ] {
        check(&ask(&line(), &[calendar(&events).into()], now, &follow(&chosen, "")), expected, note);
    }
}

#[test]
fn one_event_can_be_no_call_and_still_be_the_appointment_beside_its_namesake() {
    let calls = [("1", "083000Z"), ("2", "070000Z"), ("3", "090000Z|LOCATION:Stop C")];
    let events = calls.map(|(uid, rest)| event(&format!("UID:{uid}|{MEET}|DTSTART:20270115T{rest}")));
    let answer = ask(&line(), &[calendar(&events.concat()).into()], "06:00", "--no-call 1 --no-call 3");
    assert_eq!([&answer["depart"], &answer["event"]["title"]], ["2027-01-15T08:25:00+00:00", "Budget"]);
    assert_eq!(answer["calls"].as_array().unwrap().len(), 1);
}

#[test]
fn an_id_that_is_made_up_gives_no_ride_that_the_feed_lacks() {
    let folder = with_a_change().folder();
    let (server, asked) =
        (serve(&[folder.path()]), "from=stop:A&to=stop:C&arrive=9:00&date=2027-01-15&boarding=0");
    let id = server.plan(asked)["id"].as_str().unwrap().to_owned();
    assert_eq!(tampered(&id, &[]), id);
    let timetable = [
        "t0 A 08:00",
        "t0 B 08:10",
        "t0 D 08:20",
        "t1 D 08:25",
        "t1 C 08:50",
        "t2 B 08:15",
        "t2 C 09:05",
        "t3 D 08:45",
        "t3 C 09:20",
        "t4 A 07:30",
        "t4 C 08:00",
    ];
    proptest!(seeded(500), |(changes in prop::collection::vec((any::<Index>(), 0..8u8, any::<u8>()), 1..3), hour in 7..10)| {
        let answer = server.plan(&format!("{asked}&now=2027-01-15T0{hour}:05:00Z&follow={}", tampered(&id, &changes)));
        let legs = answer["legs"].as_array().unwrap();
        prop_assert!(legs.windows(2).all(|pair| pair[0]["end"] == pair[1]["start"] && pair[0]["to"] == pair[1]["from"]));
        for leg in legs.iter().filter(|leg| leg["mode"] == "ride") {
            for (stop, time) in [("from_stop_id", "start"), ("to_stop_id", "end")] {
                let [trip, stop, time] = ["trip_id", stop, time].map(|name| leg[name].as_str().unwrap());
                let visit = format!("{trip} {stop} {}", &time[11..16]);
                prop_assert!(timetable.contains(&&visit[..]), "{}", answer);
            }
        }
    });
}
