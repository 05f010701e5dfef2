//! The rules for live data, one small case each. `random_towns.rs` has them together.

use super::feed::{Feed, HEADWAYS, LINE, NO_JOURNEY, PATHWAYS, TRANSFERS, plan};
use super::message::*;
use crate::harness::Reply;
use serde_json::{Value, json};
use std::fs;

/// By the timetable it is t2, at 8:25.
pub fn line() -> Feed {
    Feed::new(&LINE)
}

/// At 7:20 on the day, unless the options differ. The files are called `live0`, `live1` and so on.
pub fn ask(feed: &Feed, files: &[Vec<u8>], options: &str) -> Reply {
    let (folder, elsewhere) = (feed.folder(), tempfile::tempdir().unwrap());
    let mut paths = vec![folder.path().to_owned()];
    for (index, bytes) in files.iter().enumerate() {
        paths.push(elsewhere.path().join(format!("live{index}")));
        fs::write(&paths[index + 1], bytes).unwrap();
    }
    let now = if options.contains("--now") { "" } else { "--now 2027-01-15T07:20:00Z" };
    plan(&Vec::from_iter(paths.iter().map(|path| path.to_str().unwrap())), &format!("{now} {options}"))
}

#[track_caller]
pub fn answer(feed: &Feed, files: &[Vec<u8>], options: &str) -> Value {
    let reply = ask(feed, files, options);
    serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
}

pub fn fresh(entities: &[Proto]) -> [Vec<u8>; 1] {
    [message("7:20", entities)]
}

fn clock(time: &Value) -> &str {
    time.as_str().map_or(NO_JOURNEY, |time| &time[11..16])
}

/// `expected` is when to leave, and then the same if the delays hold, where that differs.
#[track_caller]
fn check(feed: &Feed, entities: &[Proto], options: &str, expected: &str) -> Value {
    let found = answer(feed, &fresh(entities), options);
    let (depart, hoped) = expected.split_once(", ").unwrap_or((expected, expected));
    assert_eq!([clock(&found["depart"]), clock(&found["depart_if_delays_hold"])], [depart, hoped], "{found}");
    found
}

fn ride(found: &Value) -> &Value {
    found["legs"].as_array().unwrap().iter().find(|leg| leg["mode"] == "ride").unwrap()
}

fn station() -> Feed {
    let stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nA,North,10,20,0,\nC,South,10.2,20,0,\n\
        S,Central,10.1,20,1,\nP,Central 1,10.1,20,0,S\nQ,Central 2,10.1018,20,0,S\n";
    Feed::new(&["A 8:00, P 8:20", "A 8:10, P 8:30", "P 8:31, C 8:50"]).with("stops", stops)
}

#[test]
fn a_plan_counts_on_the_worse_of_timetable_and_prediction() {
    for (stops, expected) in [
        ("A +3", "08:25, 08:28"),
        ("A -3", "08:22"),
        ("B +6", "08:00"),
        ("B +4", "08:25"),
        ("B -4", "08:21"),
        ("C 9:01+0", "08:00"),
        ("A 0-2", "08:23"),
        ("A 8:26, C 40:00+6", "08:00"),
        ("A +1441", "08:25"),
        ("C -/+6", "08:00"),
        ("A +9/+1", "08:25, 08:26"),
        ("A +6, B no-data", "08:25, 08:31"),
        ("A +6, B skipped", "08:00"),
        ("A +2, B skipped +30", "08:25, 08:27"),
        ("C +0, Z +30, A +9, A +3", "08:25, 08:28"),
        ("#0 +2", "08:25, 08:27"),
        ("A#6 +2", "08:25, 08:27"),
        ("F#6 +6", "08:00"),
        ("A skipped", "08:00"),
        ("C skipped", "08:00"),
        ("A no-on", "08:00"),
        ("A -1/-4", "08:21"),
    ] {
        check(&line(), &[update("t2", stops)], "", expected);
    }
    let late = check(&line(), &[entity(stops(trip("t2"), "C +1").number(5, 420))], "", "08:25, 08:32");
    let fields = ["start", "end", "scheduled_start", "scheduled_end", "expected_start", "expected_end"];
    assert_eq!(
        fields.map(|field| clock(&ride(&late)[field])),
        ["08:25", "08:56", "08:25", "08:55", "08:32", "08:56"]
    );
    assert_eq!(
        (&ride(&late)["live"], &late["notes"], clock(&late["depart_by_timetable"])),
        (&json!(true), &json!([]), "08:25")
    );
    check(&line(), &[update("t2", "A +3")], "--trust-delays", "08:28");
    check(&Feed::new(&["A 8:00, C 8:30", "A 8:20 no-on, C 8:50"]), &[update("t1", "A on")], "", "08:20");
}

#[test]
fn no_change_is_trusted_to_wait_and_no_delay_clears_a_call() {
    let change = Feed::new(&["A 8:00, B 8:20", "A 8:10, B 8:30", "B 8:33, C 8:50"]);
    let both_late = [update("t1", "B +4"), update("t2", "B +5")];
    check(&change, &both_late, "", "08:00, 08:10");
    check(&change.with("transfers", format!("{TRANSFERS}B,B,1,,,,,\n")), &both_late[..1], "", "08:00");
    // A rule that names a trip binds its live run too.
    let forbidden = Feed::new(&["A 8:00, B 8:20", "A 8:10, B 8:30", "B 8:33, C 8:50"])
        .with("transfers", format!("{TRANSFERS}B,B,3,,,,t1,t2\n"));
    check(&forbidden, &[update("t1", "A +0")], "", "08:00");
    check(&line(), &[update("t2", "A +4")], "--call 8:00-8:28", "07:30, 08:29");
    check(&line(), &[update("t1", "B +2")], "--call 8:30-9:00", "07:30");
}

#[test]
fn a_stop_that_is_visited_twice_is_told_by_number_time_or_order() {
    let round = Feed::new(&["A 8:00, B 8:10, A 8:20, C 8:30"]);
    for (stops, expected) in
        [("A#6 +4", "08:10"), ("A#0 +4", "08:10, 08:14"), ("A 8:23", "08:10"), ("A 8:03", "08:10, 08:13")]
    {
        check(&round, &[update("t0", stops)], "--from stop:B", expected);
    }
    check(&round, &[update("t0", "B +1, A +5")], "", "08:20, 08:25");
}

#[test]
fn an_update_finds_its_trip_and_its_day() {
    let cancelled = |run: &str| [of_kind(CANCELED, run, "")];
    let directed = line().with(
        "trips",
        "route_id,service_id,trip_id,direction_id\nr0,all,t0,0\nr0,all,t1,0\nr0,all,t2,1\nr0,all,t3,0\n",
    );
    for (run, expected) in [
        ("t2", "08:00"),
        ("t2 start=11:11:11", "08:00"),
        ("t2 date=", "08:00"),
        ("t2 date=20270116", "08:25"),
        ("t2 date=20290115", "08:25"),
        ("route=r0 dir=1 start=08:25:00", "08:00"),
        ("route=r0 dir=0 start=08:25:00", "08:25"),
    ] {
        check(&directed, &cancelled(run), "", expected);
    }
    check(&line(), &cancelled("t2 date="), "--date 2027-01-16", "08:25");
    check(&line(), &[of_kind(DELETED, "t2", "A 9999:00")], "", "08:00");
    let twins = Feed::new(&["A 8:25, C 8:50", "A 8:25, C 8:55"]).replacing("trips", "r1,all", "r0,all");
    let unsure = check(&twins, &[update("route=r0 start=8:25:00", "A -5")], "", "08:25");
    assert!(unsure["notes"][0].as_str().unwrap().contains("left out"));

    let repeating = |exact: u8| {
        Feed::new(&["A 0:00, C 0:20"])
            .with("frequencies", format!("{HEADWAYS}t0,6:05:00,10:00:00,900,{exact}\n"))
    };
    check(&repeating(1), &cancelled("t0 start=8:35:00"), "", "08:20");
    check(&repeating(1), &cancelled("t0"), "", "08:35");
    check(&repeating(0), &[of_kind(CANCELED, "t0 start=6:05:00", ""), closure("route=r0", "")], "", "08:25");

    let night = Feed::new(&["A 24:10, C 24:30", "A 24:40, C 25:00"]);
    for late in [update("t1 date=", "C +6"), update("t1", "C 1:06"), update("t1 date=20270114", "C +6")] {
        let found = answer(&night, &[message("0:05", &[late])], "--arrive 1:05 --now 2027-01-15T00:05:00Z");
        assert_eq!(clock(&found["depart"]), "00:10");
    }
}

#[test]
fn an_unknown_trip_id_is_the_end_of_one_or_else_has_a_route_and_a_start() {
    let long_ids = |ids: [&str; 4], services: [&str; 4]| {
        let trips = (0..4).map(|trip| format!("r{trip},{},{}\n", services[trip], ids[trip]));
        let times = (0..4).fold(line().text("stop_times"), |text, trip| {
            text.replace(&format!("t{trip},"), &format!("{},", ids[trip]))
        });
        line()
            .with("trips", format!("route_id,service_id,trip_id\n{}", String::from_iter(trips)))
            .with("stop_times", times)
            .with("calendar_dates", "service_id,date,exception_type\nsunday,20270117,1\n")
    };
    let (daily, one_on_sunday) = (["all"; 4], ["all", "all", "all", "sunday"]);
    for (ids, services, run, expected) in [
        (["a", "b", "Day_07_1..S", "d"], daily, "07_1..S", "08:00"),
        (["a", "b", "Day_07_1..S", "d"], daily, "07_1..S date=", "08:00"),
        (["a", "b", "Day_07_1..S", "d"], daily, "7_1..S", "08:25"),
        (["a", "b", "Day_7", "Sun-7"], daily, "7", "08:25"),
        (["a", "b", "Day_7", "Sun-7"], one_on_sunday, "7", "08:00"),
        (["a", "b", "Day_7", "Sun-7"], daily, "7 route=r2 start=8:25:00", "08:00"),
        (["a", "b", "Day_7", "7"], one_on_sunday, "7 route=r2 start=8:25:00", "08:25"),
        (["a", "b", "c", "d"], daily, "x route=r2 start=8:25:00", "08:00"),
        (["a", "b", "c", "d"], daily, "x route=r2 start=8:26:00", "08:25"),
    ] {
        let feed = long_ids(ids, services);
        for entity in [of_kind(CANCELED, run, ""), closure(&format!("trip={}", run.replace(' ', ";")), "")] {
            check(&feed, &[entity], "", expected);
        }
    }
}

#[test]
fn a_detour_skips_stops_and_delays_the_later_ones() {
    let by_two_minutes = || detour("t2", "B-B +2");
    for (entities, options, expected) in [
        (vec![detour("t2", "B-B +6")], "", "08:00"),
        (vec![detour("t2 date=", "B-B +6")], "", "08:00"),
        (vec![detour("t2 date=20270116", "B-B +6")], "", "08:25"),
        (vec![detour("t2", "B +3, C +3")], "", "08:00"),
        (vec![detour("t2", "B +3"), detour("t2", "C +3")], "", "08:00"),
        (vec![detour("t2 t2", "B +3")], "", "08:25"),
        (vec![by_two_minutes()], "--from stop:B", "08:15"),
        (vec![by_two_minutes(), update("t2", "B on")], "--from stop:B", "08:15"),
        // Its delay is an estimate, so nobody counts on it to get on later.
        (vec![detour("t2", "A-A +2")], "--from stop:B", "08:40, 08:42"),
        (vec![by_two_minutes(), update("t2", "A +4")], "", "08:00"),
        (vec![by_two_minutes(), update("t2", "C +4")], "", "08:25"),
        (vec![by_two_minutes(), update("modified=t2", "C +4")], "", "08:00"),
        (vec![by_two_minutes(), update("modified=t2", "#2 9:01")], "", "08:00"),
        (vec![update("modified=t2", "C 9:01")], "", "08:00"),
    ] {
        check(&line(), &entities, options, expected);
    }
    let found = check(&line(), &[by_two_minutes()], "", "08:25");
    assert_eq!(clock(&found["arrive"]), "08:57");
    assert_eq!(
        found["notes"],
        json!([r#"Line "2" is on a detour, which makes it 2 min later. It does not stop at "Stop B"."#])
    );
}

#[test]
fn a_run_that_is_almost_a_day_late_is_still_found() {
    let once = Feed::new(&["A 0:10, C 0:30"]).replacing("calendar", "20270101,20271231", "20270113,20270113");
    let once = once.with("calendar_dates", "service_id,date,exception_type\nall,20270120,1\n");
    let options = "--date 2027-01-14 --arrive 23:00 --trust-delays";
    check(&once, &[update("t0 date=20270113", "A +1430")], options, "00:00");
}

#[test]
fn a_delayed_run_may_be_overtaken_by_another_that_is_live() {
    let feed = Feed::new(&["A 8:00, C 8:30", "A 8:10, C 8:40", "A 8:20, C 8:50", "A 8:30, C 9:00"]);
    let feed = (1..4).fold(feed, |feed, trip| feed.replacing("trips", &format!("r{trip},"), "r0,"));
    for (late, expected) in [(&[0, 1, 2][..], "08:30"), (&[0, 1, 3], "08:20"), (&[0, 2, 3], "08:10")] {
        let delay = |trip| if late.contains(&trip) { "A +0, C +70" } else { "A +0" };
        check(
            &feed,
            &Vec::from_iter((0..4).map(|trip| update(&format!("t{trip}"), delay(trip)))),
            "",
            expected,
        );
    }
}

#[test]
fn one_may_stay_aboard_through_a_stop_that_has_moved() {
    let feed = Feed::new(&["A 8:00, B 8:20", "B 8:25, C 8:50"]).with_column("trips", "block_id", &["x", "x"]);
    for moved in ["t0", "t1"] {
        check(&feed, &[update(moved, "B >F")], "--max-rides 1 --boarding 0", "08:00");
    }
    // It is then quicker than anything that the timetable allows for.
    let early = [update("t0", "A +0, B -15 >F"), update("t1", "B -15")];
    let found = check(&feed, &early, "--max-rides 1 --boarding 0 --trust-delays", "08:00");
    assert_eq!(clock(&found["arrive"]), "08:35");
}

#[test]
fn a_stop_may_move_to_another_platform() {
    check(&station(), &[update("t2", "#0 no-data >Q")], "", "08:00");
    check(&station(), &[update("t2", "#0 >nowhere"), update("t1", "S +0")], "", "08:10");
    assert_eq!(ride(&check(&station(), &[update("t1", "Q +0")], "--to Central", "08:10"))["to_stop_id"], "Q");
}

#[test]
fn extra_runs_are_made_replaced_copied_and_cancelled() {
    let copy = proto().text(1, "x").text(2, "20270115").text(3, "08:28:00");
    let copied = entity(stops(trip("t0").number(4, DUPLICATED), "#0 +1").part(6, copy));
    for (entity, expected, [id, route, vehicle]) in [
        (of_kind(NEW, "x route=r1", "A 8:33, C 8:57"), "08:33", ["x", "1", "bus"]),
        (of_kind(NEW, "x route=r1", "C#2 8:57@8:54, A#1 8:33@8:30"), "08:30, 08:33", ["x", "1", "bus"]),
        (of_kind(ADDED, "x date=", "A 8:33, Z 8:40, B +3, C 8:57"), "08:33", ["x", "", "other"]),
        (of_kind(REPLACEMENT, "t2", "A 8:20, C 8:59"), "08:20", ["t2", "2", "bus"]),
        (copied, "08:28, 08:29", ["x", "0", "bus"]),
        (of_kind(ADDED, "x route=r1", "A 8:35+5, C 8:58+5"), "08:30, 08:35", ["x", "1", "bus"]),
        (of_kind(REPLACEMENT, "t2", "A 8:29+4, C 8:59+4"), "08:25, 08:29", ["t2", "2", "bus"]),
        (of_kind(DUPLICATED, "t0 start=8:28:00", "A 8:29"), "08:28, 08:29", ["t0", "0", "bus"]),
        (of_kind(DUPLICATED, "t0 start=8:28:00", "A 8:29+2"), "08:27, 08:29", ["t0", "0", "bus"]),
    ] {
        let found = check(&line(), &[entity], "", expected);
        assert_eq!(
            ["trip_id", "route", "vehicle"].map(|field| ride(&found)[field].as_str().unwrap()),
            [id, route, vehicle]
        );
        assert_eq!(ride(&found)["live"], true);
    }
    // A copy's own timetable carries on to the stops that it does not list.
    check(&line(), &[of_kind(DUPLICATED, "t0 start=8:28:00", "B no-data @8:46")], "", "08:25");
    let extra = of_kind(NEW, "x", "A 8:33, C 8:57");
    check(&line(), &[extra.clone(), of_kind(CANCELED, "x", "")], "", "08:25");
    check(&line(), &[extra, of_kind(NEW, "x", "A 8:30, C 8:57")], "", "08:30");
    check(&line(), &[of_kind(REPLACEMENT, "t2", "A 8:30, C 8:59"), update("t2", "A +0")], "", "08:25");
}

#[test]
fn an_extra_run_may_use_a_platform_with_pathways_that_no_trip_does() {
    // From Q, the way to P's train is long. The way out to X is short, but leads to two more rides.
    let stops = "stop_id,stop_lat,stop_lon,location_type,parent_station\nA,10,20,0,\nC,10.2,20,0,\nD,10.15,20,0,\n\
        X,10.1,20,0,\nS,10.1,20,1,\nQ,10.1,20,0,S\nE,10.1,20,2,S\nP,10.101,20,0,S\nF,10.101,20,2,S\n";
    let feed = Feed::new(&["P 8:40, C 8:55", "X 8:30, D 8:35", "D 8:40, C 8:55"])
        .with("stops", stops)
        .with("pathways", format!("{PATHWAYS}Q,E,1,,30\nP,F,1,,30\nQ,P,1,,1200\n"));
    check(&feed, &[of_kind(NEW, "x", "A 8:10, Q 8:25")], "", "08:10");
}

#[test]
fn what_is_left_out_or_doubtful_is_noted_by_its_file() {
    let (late, gone) = ([update("t2", "B +6")], [of_kind(CANCELED, "t2", "")]);
    let extra = |kind, run| [of_kind(kind, run, "A 8:33, C 8:57")];
    let differential = proto()
        .part(1, proto().text(1, "2.0").number(2, 1).number(3, 1_799_997_600))
        .part(2, late[0].clone());
    for (file, depart, note) in [
        (message("7:10", &late), "08:00", ""),
        (message("7:09:59", &late), "08:25", "10 minutes old"),
        (message("7:31", &late), "08:25", "ahead of now"),
        (message("5:00", &gone), "08:00", "2 hours old"),
        (message("5:00", &[update("t2", "A skipped")]), "08:00", "2 hours old"),
        (message("5:00", &extra(NEW, "x")), "08:25", "2 hours old"),
        (message("", &late), "08:00", "when it was made"),
        (differential.0, "08:00", "only changes"),
        (message("7:20", &[]), "08:25", "neither"),
        (message("7:20", &[late[0].clone().number(2, 1)]), "08:25", "neither"),
        (message("7:20", &[update("ghost", ""), update("other", ""), late[0].clone()]), "08:00", "2 updates"),
        (message("7:20", &extra(UNSCHEDULED, "empty")), "08:25", "\"empty\""),
        (message("7:20", &[update("t2", "Y +10, Z +10")]), "08:25", "\"t2\""),
        (message("7:20", &[detour("t2 t9", "F-F +9")]), "08:25", "2 detours"),
        (message("7:20", &[alert("Strike", "route=X:r2, agency=a stop=Z", "")]), "08:25", "\"Strike\""),
        (message("5:00", &[detour("t2", "B-B +6")]), "08:00", "2 hours old"),
        (message("7:20", &extra(99, "t2")), "08:25", "\"t2\""),
        (message("7:20", &extra(NEW, "x route=unknown")), "08:25", "\"x\""),
    ] {
        let found = answer(&line(), &[file], "");
        let notes = found["notes"].to_string().replace("\\\"", "\"");
        let is_noted =
            if note.is_empty() { notes == "[]" } else { notes.contains(note) && notes.contains("live0") };
        assert!(clock(&found["depart"]) == depart && is_noted, "{note}: {found}");
    }
    for now in ["08:26", "09:26"] {
        let found =
            answer(&line(), &[message(now, &[update("t0", "A +0")])], &format!("--now 2027-01-15T{now}:00Z"));
        assert!(found["notes"][0].as_str().unwrap().contains("passed"), "{found}");
    }
    assert!(ask(&line(), &[], "--trust-delays").err.contains("no effect"));
}

#[test]
fn only_the_last_update_of_the_newest_file_counts() {
    let (early, gone) = (update("t2", "A -1"), of_kind(CANCELED, "t2", ""));
    check(&line(), &[gone.clone(), early.clone()], "", "08:24");
    for (stamp, expected) in [("7:15", "08:24"), ("7:20", "08:00"), ("7:21", "08:00")] {
        let files =
            [message("7:20", std::slice::from_ref(&early)), message(stamp, std::slice::from_ref(&gone))];
        assert_eq!(clock(&answer(&line(), &files, "")["depart"]), expected);
    }
}

#[test]
fn an_alert_is_shown_if_a_selector_fits_a_ride_while_it_is_active() {
    let feed =
        line().with_column("agency", "agency_id", &["a"]).with_column("trips", "direction_id", &["0"; 4]);
    for (selectors, periods, is_shown) in [
        ("agency=a", "", true),
        ("agency=b", "", false),
        ("route=r2 dir=0", "", true),
        ("route=r2 dir=1", "", false),
        ("route=r1", "", false),
        ("route=r1, stop=C", "", true),
        ("route=r1 stop=A", "", false),
        ("stop=B", "", false),
        ("agency=a stop=B", "", false),
        ("route=r2 stop=B", "", true),
        ("trip=t2 stop=B", "", true),
        ("route=r2 stop=D", "", false),
        ("agency=b route=r2", "", true),
        ("agency=b stop=C", "", true),
        ("agency=b trip=t2", "", true),
        ("stop=unknown", "", false),
        ("type=3", "", true),
        ("type=0", "", false),
        ("trip=t2", "", true),
        ("trip=t2;date=20270116", "", false),
        ("", "", false),
        ("route=r2", "7:00-8:25 8:56-", false),
        ("route=r2", "7:00-8:00 8:55-", true),
        ("route=r2", "-8:26", true),
    ] {
        let twice = [alert("Works", selectors, periods), alert("Works", selectors, periods)];
        let alerts = check(&feed, &twice, "", "08:25")["alerts"].take();
        let expected =
            Vec::from_iter(is_shown.then(|| json!({"header": "Works", "description": null, "url": null})));
        assert_eq!(alerts, json!(expected), "{selectors} {periods}");
    }
    assert_eq!(check(&station(), &[alert("Lift", "stop=S", "")], "", "08:10")["alerts"][0]["header"], "Lift");
    for texts in [
        &[("no", "fr"), ("no", ""), ("yes", "EN-gb")][..],
        &[("no", "fr"), ("yes", ""), ("", "en")],
        &[("yes", "enm"), ("no", "de")],
        &[("no", "en-html"), ("yes", "en_US"), ("no", "en")],
    ] {
        let alert = alert_entity(alert_body("", "route=r2", "").part(11, translated(texts)));
        assert_eq!(
            check(&line(), &[alert], "", "08:25")["alerts"],
            json!([{"header": null, "description": "yes", "url": null}])
        );
    }
}

#[test]
fn no_service_closes_what_it_names_and_the_reason_is_shown() {
    for (selectors, periods, expected) in [
        ("route=r2", "", "08:00"),
        ("trip=t2", "", "08:00"),
        ("stop=C", "8:30-9:30", "07:30"),
        ("stop=C", "8:31-9:30", "08:00"),
        ("stop=A", "8:00-8:25:01", "07:30"),
        ("route=r2, stop=B", "", "08:25"),
        ("agency=any", "", NO_JOURNEY),
    ] {
        assert_eq!(
            check(&line(), &[closure(selectors, periods)], "", expected)["alerts"][0]["header"],
            "Closed"
        );
    }
    // Runs of one line may be barred at different stops.
    let one_line =
        line().with("trips", "route_id,service_id,trip_id\nr0,all,t0\nr0,all,t1\nr0,all,t2\nr0,all,t3\n");
    check(&one_line, &[closure("stop=B", "7:40-7:50"), closure("stop=C", "8:50-9:00")], "", "08:00");
    // Next week's closure, which is told of today, by each field for its periods.
    let from = |days: i64| proto().number(1, 1_799_971_200 + 86_400 * days);
    for (told, in_force) in [(2, 3), (1, 3), (2, 1)] {
        let body =
            alert_body("Soon", "route=r2", "").number(7, 1).part(told, from(0)).part(in_force, from(7));
        check(&line(), &[alert_entity(body.clone())], "", "08:25");
        check(&line(), &[alert_entity(body)], "--date 2027-01-22", "08:00");
    }
    // It goes by the timetabled time, and binds extra runs too.
    check(&line(), &[update("t2", "A +3"), closure("stop=A", "8:26-8:30")], "", "08:25, 08:28");
    check(&line(), &[of_kind(NEW, "x", "A 8:33, C 8:57"), closure("stop=A", "8:30-")], "", "08:25");
}

#[test]
fn both_comparisons_are_for_the_call_that_was_fitted() {
    // With t2 gone, the call is best held from 8:30. By the timetable, that call would rule t2 out too.
    let found = check(&line(), &[of_kind(CANCELED, "t2", "")], "--fit-call 10 --between 8:10-9:00", "08:00");
    assert_eq!([clock(&found["fit"]["start"]), clock(&found["depart_by_timetable"])], ["08:30", "08:00"]);
}
