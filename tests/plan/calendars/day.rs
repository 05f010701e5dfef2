//! `leaveby day`, on Friday 15 January 2027 unless a test says otherwise. `timetables/day_towns.rs` has random days.

use super::{MEET, calendar, event};
use crate::harness::{Reply, leaveby};
use crate::timetables::feed::Feed;
use serde_json::{Value, json};
use tempfile::TempDir;

/// From A to C on the hour and the half hour, and back a quarter later, from 6:00 to 2:00. Each hop takes 10 minutes.
pub fn shuttle() -> Feed {
    let run = |start: u32| {
        let stops = if start.is_multiple_of(30) { "ABC" } else { "CBA" };
        let visit = |(stop, time): (char, u32)| format!("{stop} {}:{:02}", time / 60, time % 60);
        Vec::from_iter(stops.chars().zip((start..).step_by(10)).map(visit)).join(", ")
    };
    let runs = Vec::from_iter((6 * 60..26 * 60).step_by(15).map(run));
    Feed::new(&Vec::from_iter(runs.iter().map(String::as_str)))
}

/// `hours` is such as `1000-1100`. `lines` are as for [`event`].
pub fn at(title: &str, hours: &str, lines: &str) -> String {
    let minutes = |time: &str| time[..2].parse::<i32>().unwrap() * 60 + time[2..4].parse::<i32>().unwrap();
    let length = (minutes(&hours[5..]) - minutes(hours)).rem_euclid(24 * 60);
    event(&format!(
        "UID:{title}|SUMMARY:{title}|DTSTART:20270115T{}00Z|DURATION:PT{length}M|{lines}",
        &hours[..4]
    ))
}

pub fn client() -> String {
    at("Client", "1000-1100", "LOCATION:Stop C")
}

pub fn lunch() -> String {
    at("Lunch", "1300-1400", "LOCATION:Stop B")
}

/// A feed, a calendar, and settings that have both and a home at A.
pub struct Life(pub TempDir);

impl Life {
    pub fn new(events: &[String]) -> Life {
        Life::on(&shuttle(), events)
    }

    pub fn on(feed: &Feed, events: &[String]) -> Life {
        let life = Life(tempfile::tempdir().unwrap());
        life.write("feed.zip", feed.zipped("", |length| length as u32));
        life.write("work.ics", calendar(&events.concat()));
        life.save("");
        life
    }

    /// A reader never sees it half written.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let mut file = tempfile::NamedTempFile::new_in(&self.0).unwrap();
        std::io::Write::write_all(&mut file, bytes.as_ref()).unwrap();
        file.persist(self.path(name)).unwrap();
    }

    /// `more` comes under `[options]`.
    pub fn save(&self, more: &str) {
        let files = "files = ['feed.zip', 'work.ics']";
        self.write(
            "settings.toml",
            format!("{files}\n[places]\nHome = 'stop:A'\n[options]\nboarding = 0\n{more}"),
        );
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// In the `options`, `_` is a space. It is 7:20, and the format is JSON, unless they say otherwise.
    pub fn run(&self, command: &str, options: &str) -> Reply {
        // Ids and paths have their own.
        let spaced = |word: &str| {
            if word.starts_with("--follow") || !word.starts_with("--") {
                word.to_owned()
            } else {
                word.replace('_', " ")
            }
        };
        let usual = ["--now=2027-01-15T07:20:00Z", "--format=json"]
            .into_iter()
            .filter(|usual| !options.contains(&usual[..6]));
        let words = Vec::from_iter(usual.chain(options.split_whitespace()).map(spaced));
        let settings = self.path("settings.toml");
        leaveby(
            &Vec::from_iter(
                [command, "--settings", &settings].into_iter().chain(words.iter().map(String::as_str)),
            ),
            "",
        )
    }

    #[track_caller]
    pub fn json(&self, command: &str, options: &str) -> Value {
        let reply = self.run(command, options);
        serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
    }

    /// The first day, whose trips leave at these times, with a dash for none.
    #[track_caller]
    fn gives(&self, options: &str, departures: &str, status: i32) -> Value {
        let day = self.json("day", options)["days"][0].take();
        assert_eq!(
            (&clocks(&day["trips"], "depart")[..], self.run("day", options).code),
            (departures, Some(status)),
            "{day}"
        );
        day
    }
}

fn clocks(list: &Value, key: &str) -> String {
    let clock = |item: &Value| item[key].as_str().map_or("-".to_owned(), |time| time[11..16].to_owned());
    Vec::from_iter(list.as_array().unwrap().iter().map(clock)).join(" ")
}

pub fn now(day: u8, clock: &str) -> String {
    format!("--now=2027-01-{day}T{clock}:00Z")
}

#[track_caller]
fn holds(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part:?} is not in its place in {text}")).1;
    }
}

#[test]
fn each_trip_is_what_plan_prints_for_it() {
    let life = Life::new(&[lunch(), client(), at("Sync", "1240-1250", MEET)]);
    let mut day = life.gives("--margin=3 --list=1", "09:30 12:15 14:25", 0);
    assert_eq!(day["stays"][1]["place"], json!({"name": "Stop B", "lat": 10.044966, "lon": 20.0}));
    for (index, question, purpose) in [
        (0, "--to=Stop_C --arrive=10:00", json!("Client")),
        (1, "--from=Stop_C --to=Stop_B --arrive=13:00", json!("Lunch")),
        (2, "--from=Stop_B --to=Home --depart=14:00", Value::Null),
    ] {
        let mut alone = life.json("plan", &format!("{question} --margin=3 --list=1"));
        let trip = day["trips"][index].as_object_mut().unwrap();
        assert_eq!(
            [trip.remove("for").unwrap(), trip.remove("clash").unwrap()],
            [purpose.clone(), Value::Null]
        );
        assert_eq!(trip.remove("event").map_or(Value::Null, |event| event["title"].clone()), purpose);
        // An id holds the appointment too.
        for answer in [&mut day["trips"][index], &mut alone] {
            forget_ids(answer);
        }
        assert_eq!(day["trips"][index], alone);
    }
}

fn forget_ids(value: &mut Value) {
    match value {
        Value::Object(object) => {
            object.remove("id");
            object.values_mut().for_each(forget_ids);
        }
        Value::Array(items) => items.iter_mut().for_each(forget_ids),
        _ => {}
    }
}

#[test]
fn stays_within_a_hundred_metres_need_no_trip() {
    for (metres, departures) in [(99.0, "09:30 12:13"), (101.0, "09:30 11:08 12:13")] {
        let next_door =
            format!("LOCATION:Cafe|GEO:{};20", crate::timetables::feed::latitude(10_000.0 + metres));
        Life::new(&[client(), at("Tea", "1110-1200", &next_door)]).gives("", departures, 0);
    }
    let cafe = format!("LOCATION:Cafe|GEO:{};20", crate::timetables::feed::latitude(10_099.0));
    Life::new(&[client(), at("Tea", "1110-1200", &cafe), lunch()]).gives("", "09:30 12:43 14:25", 0);
    let inside = [at("Fair", "1000-1500", "LOCATION:Stop C"), at("Talk", "1100-1200", "LOCATION:Stop C")];
    Life::new(&inside).gives("", "09:30 15:15", 0);
    Life::new(&[at("Plumber", "0800-0900", "LOCATION:Home")]).gives("--date=today", "", 0);
    Life::new(&[at("Plumber", "0900-0940", "LOCATION:Home"), client()]).gives("", "10:00 11:15", 1);
}

#[test]
fn a_clash_says_how_late_one_would_be_and_how_early_one_would_have_to_go() {
    let life = Life::new(&[
        client(),
        at("Lunch", "1110-1120", "LOCATION:Stop B"),
        at("Tea", "1130-1200", "LOCATION:Stop C"),
    ]);
    let day = life.gives("", "09:30 11:15 11:40 12:15", 1);
    assert_eq!(day["trips"][1]["clash"], json!({"leave_by": "2027-01-15T10:45:00+00:00"}));
    let first =
        "reach \"Lunch\" at 11:25, 15 min late. To be in time, leave by 10:45, 15 min before \"Client\" ends";
    let second = "20 min late. To be in time, leave by 11:10, 15 min before you can be at Stop B";
    for format in ["text", "html", "ics"] {
        let text =
            life.run("day", &format!("--format={format}")).out.replace("\r\n ", "").replace("\\,", ",");
        holds(&text.replace("&#34;", "\""), &[first, second]);
    }
    holds(&day["notes"].to_string().replace('\\', ""), &[first, second]);

    let tight = Life::new(&[client(), at("Lunch", "1130-1200", "LOCATION:Stop B")]).gives(
        "--margin=10",
        "09:30 11:15 12:25",
        1,
    );
    holds(&tight["notes"].to_string(), &["at 11:25, with less time in hand than --margin"]);
}

#[test]
fn a_trip_with_no_journey_spoils_no_other() {
    let life = Life::new(&[at("Far", "0700-0800", "LOCATION:Stop F"), client(), lunch()]);
    let day = life.gives("", "- - 12:45 14:25", 1);
    assert_eq!(day["trips"][0]["clash"], json!({"leave_by": null}));
    holds(&life.run("day", "--format=ics").out, &["SUMMARY:No journey to Far", "SUMMARY:Leave for Lunch"]);

    // The way back still waits for the stay that ends last.
    let feed = Feed::new(&["A 9:00, C 9:20", "F 12:30, A 12:50", "F 15:30, A 15:50"]);
    let stays = [at("Fair", "1000-1500", "LOCATION:Stop C"), at("Far", "1100-1200", "LOCATION:Stop F")];
    Life::on(&feed, &stays).gives("", "09:00 - 15:30", 1);
    // And a visit before it is as soon as can be.
    let day = Life::on(&feed, &stays[1..]).gives("--visit=Stop_C_@_9:30-10:30_for_5_min", "09:00 - 12:30", 1);
    assert_eq!(clocks(&day["stays"], "start"), "09:30 11:00");
}

#[test]
fn a_change_is_not_spared_by_leaving_before_one_is_free() {
    let feed = Feed::new(&["A 9:00, C 9:20", "C 10:55, E 11:40", "C 11:05, D 11:20", "D 11:25, E 11:45"]);
    let lunch = at("Lunch", "1200-1300", "LOCATION:Stop E");
    for (hours, departures) in [("1000-1055", "09:00 10:55"), ("1000-1100", "09:00 11:05")] {
        let life = Life::on(&feed, &[at("Client", hours, "LOCATION:Stop C"), lunch.clone()]);
        life.gives("--change-cost=15 --back=none", departures, 0);
    }
}

#[test]
fn one_may_ride_to_a_meeting_that_is_a_call_too_though_it_has_begun() {
    let hybrid = at("Board", "1110-1300", &format!("LOCATION:Stop B|{MEET}"));
    let life = Life::new(&[client(), hybrid, at("Sync", "1115-1120", MEET), at("Chat", "1145-1150", MEET)]);
    life.gives("", "09:30 12:15 13:25", 1);
    life.save("no-call = ['Sync']");
    life.gives("", "09:30 11:15 13:25", 1);
}

#[test]
fn one_bad_event_spoils_no_other() {
    for (lines, note, status) in [
        ("LOCATION:Xylophone", "\"Xylophone\" = \"12 Mill Street\" under [places]", 1),
        ("LOCATION:Paris|GEO:48.85;2.29", "is not found", 1),
        ("LOCATION:https://maps.app.goo.gl/abc", "Give it an address", 1),
        ("LOCATION:Stop B|RRULE:FREQ=SECONDLY", "left out", 0),
        (&format!("LOCATION:Room 4.12|{MEET}"), "add it as --visit", 0),
    ] {
        let day = Life::new(&[at("Odd", "0800-0830", lines), client()]).gives("", "09:30 11:15", status);
        assert!(day["notes"][0].as_str().unwrap().contains(note), "{day}");
        assert_eq!(day["stays"][0]["place"].is_null(), status == 1);
    }
    // Wherever it is, one is busy until it ends.
    Life::new(&[client(), at("Review", "1500-1600", "LOCATION:Room 4.12")]).gives("", "09:30 16:15", 1);
}

#[test]
fn a_visit_in_a_window_is_as_late_as_the_next_trip_allows() {
    let life = Life::new(&[client()]);
    for (visits, departures, starts, status) in [
        ("Stop_B_@_8:15-8:25", "08:00 09:40 11:15", "08:15 10:00", 0),
        ("Stop_B_@_8:15_for_10_min", "08:00 09:40 11:15", "08:15 10:00", 0),
        ("Stop_B_@_8:00-9:30_for_5_min", "09:00 09:40 11:15", "09:25 10:00", 0),
        ("Stop_B_@_8:00-9:55_for_5_min", "09:00 09:40 11:15", "09:35 10:00", 0),
        ("Stop_B_@_9:38-9:55_for_5_min", "09:00 10:10 11:15", "09:38 10:00", 1),
        ("Stop_C_@_8:00-12:00_for_5_min", "09:30 12:15", "10:00 11:55", 0),
        (
            "Stop_C_@_7:00-9:55_for_5_min --visit=Stop_B_@_7:30-9:55_for_5_min",
            "08:30 09:15 09:40 11:15",
            "09:10 09:35 10:00",
            0,
        ),
        ("Stop_B_@_11pm-1am", "09:30 22:45 01:25", "10:00 23:00", 0),
    ] {
        assert_eq!(
            clocks(&life.gives(&format!("--visit={visits}"), departures, status)["stays"], "start"),
            starts
        );
    }
    life.write("settings.toml", "files = ['feed.zip']\n[places]\nHome = 'stop:A'\n'Me @ work' = 'stop:C'");
    assert_eq!(
        life.gives("--visit=Me_@_work_@_9:00-17:00", "08:28 17:13", 0)["trips"][0]["for"],
        "Me @ work"
    );
    holds(&life.run("day", "--visit=Stop_B_@_2:30-3:00 --date=tomorrow").err, &["read as 02:30-03:00"]);
}

#[test]
fn the_way_back_may_lead_elsewhere_or_be_left_out() {
    let life = Life::new(&[client()]);
    assert_eq!(life.gives("--back=Stop_B", "09:30 11:15", 0)["trips"][1]["to"]["name"], "Stop B");
    life.gives("--back=None", "09:30", 0);
    life.gives("--back=Stop_C", "09:30", 0);
    assert_eq!(life.gives("--from=Stop_B", "09:40 11:15", 0)["trips"][1]["to"]["name"], "Stop B");
}

#[test]
fn it_is_today_until_the_last_trip_has_arrived_and_then_the_next_day_with_a_stay() {
    let party = at("Party", "2200-0100", "LOCATION:Stop C").replace("0115", "0118");
    let life = Life::new(&[client(), party, lunch().replace("0115", "0126")]);
    for (day, clock, date, next) in [
        (14, "12:00", 15, "15T09:30"),
        (15, "09:30", 15, "15T09:30"),
        (15, "09:31", 15, "15T11:15"),
        (15, "11:34", 15, ""),
        (15, "11:35", 18, "18T21:30"),
        (19, "00:30", 18, "19T01:15"),
        (19, "01:35", 26, "26T12:30"),
        (27, "12:00", 27, ""),
    ] {
        let found = life.json("day", &now(day, clock));
        let depart = found["next"]["depart"].as_str().map_or("", |time| &time[8..16]);
        assert_eq!(
            (found["days"][0]["date"].clone(), depart),
            (json!(format!("2027-01-{date}")), next),
            "{day} {clock}"
        );
    }
    let eight_days_off = Life::new(&[client().replace("0115", "0123")]);
    holds(&eight_days_off.run("day", "--format=text").out, &["No trips", "15 January", "nowhere to be"]);
    eight_days_off.gives("", "", 0);
    holds(
        &life.run("day", &format!("--format=text {}", now(15, "18:00"))).out,
        &["Leave by 21:30 on Monday 18 January for Party"],
    );
    holds(
        &life.run("day", &format!("--format=text {}", now(15, "09:40"))).out,
        &["was 09:30", "arrive is 10:20, 20 min late"],
    );
}

#[test]
fn each_day_starts_from_home_and_one_past_the_timetable_spoils_no_other() {
    let daily = at("Client", "1000-1100", "LOCATION:Stop C|RRULE:FREQ=DAILY;INTERVAL=2");
    let life = Life::on(&shuttle().replacing("calendar", "20271231", "20270118"), &[daily]);
    let found = life.json("day", "--days=7 --back=none");
    let days =
        Vec::from_iter(found["days"].as_array().unwrap().iter().map(|day| clocks(&day["trips"], "depart")));
    assert_eq!(days[..4], ["09:30", "", "09:30", ""]);
    holds(&found["days"][6]["notes"].to_string(), &["This day is not planned"]);
    assert_eq!(life.run("day", "--days=7").code, Some(1));
    life.run("day", "--date=2027-01-21").refusal(&["2027-01-18"]);
}

#[test]
fn on_a_night_when_the_clocks_go_back_the_second_half_past_two_is_an_hour_later() {
    let feed = Feed::new(&["A 25:30, C 25:50", "C 26:40, A 26:55", "C 27:40, A 27:55"]).replacing(
        "agency",
        "UTC",
        "Europe/Berlin",
    );
    for (length, back) in [("PT30M", "2027-10-31T02:40:00+02:00"), ("PT90M", "2027-10-31T02:40:00+01:00")] {
        let life =
            Life::on(&feed, &[event(&format!("LOCATION:Stop C|DTSTART:20271031T000000Z|DURATION:{length}"))]);
        let day = life.gives("--date=2027-10-31", "01:30 02:40", 0);
        assert_eq!(day["trips"][1]["depart"], back);
    }
}

#[test]
fn a_call_is_fitted_once_and_then_binds_every_trip() {
    let life = Life::new(&[client(), lunch()]);
    let day = life.gives("--fit-call=20 --between=12:35-13:00", "09:30 12:15 14:25", 0);
    holds(&day["notes"].to_string(), &["Hold the call from 12:35 to 12:55"]);
    holds(
        &life.gives("--fit-call=20 --between=10:10-10:50", "09:30 12:45 14:25", 1)["notes"].to_string(),
        &["No time for the call"],
    );
    life.gives("--call=9:40-9:45 --busy=14:20-14:30", "09:00 12:45 14:55", 0);
}

#[test]
fn what_cannot_be_planned_is_refused_with_the_reason() {
    let life = Life::new(&[client()]);
    for (options, words) in [
        ("--days=0", "from 1 to 14"),
        ("--days=15", "from 1 to 14"),
        ("--visit=Stop_B", "an @ and two times"),
        ("--visit=@_8:00-9:00", "an @ and two times"),
        ("--visit=Stop_B_@_soon", "a start and an end"),
        ("--visit=Stop_B_@_8:00-8:04_for_5_min", "longer than its window"),
        ("--back=Xylophone", "--back: no place"),
        ("--from=", "no place is saved as Home"),
        ("--avoid=Z", "\"Z\""),
        ("--to=Stop_B", "--to"),
    ] {
        life.run("day", options).refusal(&[words]);
    }
    let many = |count: usize| {
        Life::new(&Vec::from_iter(
            (0..count).map(|index| at(&index.to_string(), "1000-1100", "LOCATION:Stop C")),
        ))
    };
    many(50).gives("", "09:30 11:15", 0);
    many(51).run("day", "").refusal(&["51 stays on 2027-01-15", "at most 50"]);
}

fn uids(life: &Life) -> Vec<String> {
    life.run("day", "--format=ics --days=2")
        .out
        .lines()
        .filter(|line| line.starts_with("UID:"))
        .map(str::to_owned)
        .collect()
}

#[test]
fn an_event_keeps_its_uid_when_its_times_change_and_is_nothing_when_it_comes_back() {
    let daily = |hours| at("Zoom Lane call", hours, "LOCATION:Stop C|RRULE:FREQ=DAILY");
    let life = Life::new(&[daily("1000-1100")]);
    let before = uids(&life);
    assert_eq!(std::collections::BTreeSet::from_iter(&before).len(), 4);
    assert_eq!(uids(&Life::new(&[daily("1500-1700"), at("Sync", "1440-1445", MEET)])), before);

    life.write("trips.ics", life.run("day", "--format=ics --days=2").out);
    let files = ["feed.zip", "work.ics", "trips.ics"].map(|name| life.path(name)).join(" ");
    assert_eq!(life.json("day", &format!("{files} --days=2")), life.json("day", "--days=2"));
}

#[test]
fn titles_stay_text() {
    let life = Life::new(&[
        at("<b>A\u{1b}[2J\\nEND:VEVENT", "1000-1100", "LOCATION:Stop C"),
        at("<b>B", "1010-1020", "LOCATION:<b>Xylophone"),
    ]);
    for format in ["text", "html", "ics"] {
        let Reply { out, err, .. } = life.run("day", &format!("--format={format}"));
        assert!(
            !(out.clone() + &err).contains('\u{1b}')
                && (format != "html" || out.matches("&#60;b&#62;").count() > 4 && !out.contains("<b>B"))
        );
        assert_eq!(out.matches("\nEND:VEVENT").count(), if format == "ics" { 2 } else { 0 });
    }
}

#[test]
fn it_works_on_streets_too() {
    for (files, count) in [("examples/town.osm", 2), ("examples/streets.csv", 2)] {
        let question = format!(
            "day {files} --from=Home --visit=Office@9:00-17:00 --tz=UTC --format=json {}",
            now(15, "07:00")
        );
        let answer: Value =
            serde_json::from_str(&leaveby(&Vec::from_iter(question.split(' ')), "").success()).unwrap();
        let trips = &answer["days"][0]["trips"];
        assert_eq!(
            (trips.as_array().unwrap().len(), &clocks(trips, "arrive")[..2], &clocks(trips, "depart")[6..]),
            (count, "09", "17:00")
        );
    }
}
