//! Several feeds that say the same, or have the same ids; and days and tables that a feed lacks.

use super::feed::{CALENDAR, DATES, Feed, LINE, NO_JOURNEY, plan};
use super::live::{fresh, line};
use super::message::*;
use serde_json::Value;

/// The time to leave and the notes, with the feeds and then one live file, if there are `entities`.
#[track_caller]
fn ask(feeds: &[Feed], entities: &[Proto], options: &str) -> (String, Value) {
    let (folders, live) =
        (Vec::from_iter(feeds.iter().map(Feed::folder)), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&live, &fresh(entities)[0]).unwrap();
    let paths =
        folders.iter().map(|folder| folder.path()).chain((!entities.is_empty()).then_some(live.path()));
    let paths = Vec::from_iter(paths.map(|path| path.to_str().unwrap()));
    let reply = plan(&paths, &format!("--now 2027-01-15T07:20:00Z {options}"));
    let found: Value = serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"));
    (found["depart"].as_str().map_or(NO_JOURNEY, |time| &time[11..16]).to_owned(), found)
}

fn version(trips: &[&str], runs: &str, vouched: &str) -> Feed {
    Feed::new(trips)
        .with("calendar", format!("{CALENDAR}all,1,1,1,1,1,1,1,{runs}\n"))
        .with("feed_info", format!("feed_start_date,feed_end_date\n{vouched}\n"))
}

#[test]
fn one_message_serves_several_feeds() {
    let other = || Feed::new(&["D 8:00, E 8:10", "D 8:20, E 8:30"]).with_ids_after("x");
    let mostly_the_others = [update("xt0", "xD +0"), update("xt1", "xD +0"), alert("Works", "route=xr0", "")];
    for ours in [of_kind(CANCELED, "t2", ""), closure("route=r2", ""), detour("t2", "C-C +0")] {
        let (depart, found) = ask(&[line(), other()], &[&mostly_the_others[..], &[ours]].concat(), "");
        assert_eq!((&depart[..], found["notes"].to_string()), ("08:00", "[]".to_owned()));
    }
    // The other publisher's trip has one of our ids by chance.
    let (depart, found) = ask(&[line(), other()], &[of_kind(CANCELED, "t2 route=xr0", "xD +0")], "");
    assert!(depart == "08:25" && found["notes"].to_string().contains("left out"), "{found}");
}

#[test]
fn live_data_goes_to_the_version_that_runs() {
    let (now, next) = (version(&LINE, "20270101,20270131", ""), version(&LINE, "20270201,20270228", ""));
    for feeds in [[now.clone(), next.clone()], [next, now]] {
        for entity in [of_kind(CANCELED, "t2", ""), closure("route=r2", ""), detour("t2", "B +9")] {
            assert_eq!(ask(&feeds, &[entity], "").0, "08:00");
        }
        assert_eq!(ask(&feeds, &[closure("route=r2", "")], "--date 2027-02-10").0, "08:00");
    }
}

#[test]
fn a_version_yields_to_one_that_alone_is_vouched_for_and_runs() {
    let always = "20261201,20270630";
    for (old, (new_runs, new), depart, note) in [
        (",20270110", (always, "20270111,"), "08:00", "is not used"),
        ("", (always, "20270111,20270630"), "08:00", "is not used"),
        (",20270115", (always, "20270111,"), "08:25", "both run"),
        ("", (always, ""), "08:25", "both run"),
        (",20270110", ("20270116,20270630", "20270111,"), "08:25", "only until"),
    ] {
        let (found, answer) =
            ask(&[version(&LINE, always, old), version(&LINE[..2], new_runs, new)], &[], "");
        assert!(found == depart && answer["notes"].to_string().contains(note), "{old} {new}: {answer}");
    }
    // Other routes, or the same ids in another town, make no version.
    let (old, new) = (version(&LINE, always, ",20270110"), version(&LINE[..2], always, "20270111,"));
    let elsewhere = new.text("stops").replace(",20\n", ",20.005\n");
    let other_routes = new.clone().replacing("routes", "r0", "q0").replacing("trips", "r0", "q0");
    for other in [new.with("stops", elsewhere), other_routes] {
        assert_eq!(ask(&[old.clone(), other], &[], "--from stop:1:A --to stop:1:C").0, "08:25");
    }
}

#[test]
fn what_live_data_says_of_a_vehicle_holds_in_every_feed_that_has_it() {
    let moved =
        |degrees: &str| line().with("stops", line().text("stops").replace(",20\n", &format!(",{degrees}\n")));
    let by_another_clock = Feed::new(&["A 0:00, C 0:01", "A 0:00, C 0:01", "A 33:25, B 33:40, C 33:55"])
        .replacing("agency", "UTC", "Europe/Berlin");
    let slower = Feed::new(&[LINE[0], LINE[1], "A 8:25, B 8:41, C 8:55"]);
    for (other, is_the_same) in [
        (line(), true),
        (moved("20.0004"), true),
        (by_another_clock, true),
        (moved("20.0005"), false),
        (line().replacing("routes", "r2,2", "r2,2X"), false),
        (slower, false),
    ] {
        let feeds = [line(), other.with_ids_after("x")];
        let ends = "--from stop:A+xA --to stop:C+xC";
        for entity in [
            of_kind(CANCELED, "t2", ""),
            update("t2", "B +6"),
            detour("t2", "A-A +0"),
            closure("route=r2", ""),
        ] {
            assert_eq!(ask(&feeds, &[entity], ends).0, if is_the_same { "08:00" } else { "08:25" });
        }
        let (_, found) = ask(
            &feeds,
            &[alert("Works", "route=r2 stop=B", "")],
            "--from stop:xA --to stop:xC --walk-radius 0",
        );
        assert_eq!(found["alerts"][0]["header"] == "Works", is_the_same);
    }
}

#[test]
fn a_day_with_nothing_is_said_with_the_nearest_days_that_have_service() {
    let feed = version(&LINE, "20270101,20270110", "")
        .with("calendar_dates", format!("{DATES}all,20270120,1\nall,20270110,2\n"));
    let reason = "No service at all runs on Fri 15 Jan 2027. \
        The nearest days with service are Sat 9 Jan 2027 and Wed 20 Jan 2027.";
    feed.gives("", NO_JOURNEY, &[reason]);
    feed.gives("--depart 8:00", NO_JOURNEY, &[reason]);
    feed.gives(
        "--date 2027-01-10 --arrive 8:00",
        "01-09T08:40",
        &["No service at all runs on Sun 10 Jan", "wait"],
    );
}

#[test]
fn tables_with_a_prefix_are_named_and_an_unreadable_route_type_is_a_flaw() {
    let prefixed = Feed(line().0.into_iter().map(|(name, bytes)| (format!("tram_{name}"), bytes)).collect());
    prefixed.plan("").refusal(&["tram_agency.txt", "tram_stop_times.txt", "no prefix"]);
    line().with("tram_stop_times", "trip_id\nx\n").gives("", "08:25", &["tram_stop_times.txt"]);
    line().with("tram-transfers", "from_stop_id\nx\n").gives("", "08:25", &["tram-transfers.txt"]);
    let unreadable = line().replacing("routes", "r2,2,3", "r2,2,bus");
    unreadable.gives("", "08:25", &["route_type"]);
    assert_eq!(unreadable.json("")["legs"][0]["vehicle"], "other");
}
