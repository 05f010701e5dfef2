//! The routes for programs.

use super::{A_TO_C, COMMUTE, TOWN};
use crate::harness::leaveby;
use crate::running::{escaped, serve};
use crate::timetables::feed::Feed;
use serde_json::{Value, json};
use std::collections::BTreeSet;

#[test]
fn a_plan_is_what_the_command_prints() {
    for files in [&TOWN[..], &TOWN[1..], &["examples/streets.csv"]] {
        let server = serve(&[files, &["--tz", "UTC"]].concat());
        for more in
            ["", "&call=8:40-8:50&call=8:10-8:12", "&fit-call=15&between=8:25-9:00", "&margin=5&boarding=0"]
        {
            let query = format!("{COMMUTE}{more}");
            let flags = Vec::from_iter(query.split('&').map(|pair| format!("--{pair}")));
            let flags = Vec::from_iter(flags.iter().map(String::as_str));
            let same_clock = ["--tz", "UTC", "--now", "2026-01-01T00:00:00Z"];
            for (format, kind) in [("json", "application/json"), ("ics", "text/calendar")] {
                let printed =
                    leaveby(&[&["plan", "--format", format], files, &flags, &same_clock].concat(), "");
                let reply = server.get(&format!("/api/plan?{query}&format={format}"));
                assert_eq!((reply.status, &reply.text), (200, &printed.out), "{query}");
                assert!(reply.header("content-type").starts_with(kind));
            }
        }
    }
}

#[test]
fn a_question_overrides_the_servers_zone_and_no_journey_is_an_answer() {
    let server = serve(&[TOWN[0], TOWN[1], "--tz", "Asia/Tokyo"]);
    assert_eq!(server.plan(COMMUTE)["deadline"], "2027-01-15T09:00:00+09:00");
    assert_eq!(server.plan(&format!("{COMMUTE}&tz=UTC%2B1"))["deadline"], "2027-01-15T09:00:00+01:00");
    let stranded = format!("/api/plan?{COMMUTE}&max-rides=0&max-walk=5");
    assert_eq!((server.get(&stranded).status, &server.get(&stranded).json()["depart"]), (200, &Value::Null));
    assert_eq!(
        server.get(&format!("{stranded}&format=geojson")).header("content-type"),
        "application/geo+json"
    );
    assert_eq!(server.get(&format!("{stranded}&format=ics")).json()["parameter"], "format");
}

#[test]
fn a_refusal_names_its_parameter_and_no_flag() {
    let server = serve(&TOWN);
    let commute = |more: &str| format!("plan?{COMMUTE}&{more}");
    for (path, parameter) in [
        ("plan?to=Office&arrive=9am".to_owned(), "from"),
        ("plan?from=Home&to=Office".to_owned(), "arrive"),
        ("plan?from=Home&to=Xylophone&arrive=9am".to_owned(), "to"),
        ("plan?from=Xylophone&to=Zeppelin&arrive=9am".to_owned(), "from"),
        ("plan?from=Home&to=Office&arrive=25:99".to_owned(), "arrive"),
        ("plan?from=Home&to=Office&arrive=9am&date=1999-01-01".to_owned(), "date"),
        ("plan?from=Home&to=Office&depart=1999-01-01T09:00".to_owned(), "depart"),
        // A plus sign that is not escaped is a space, and must not lose its offset in silence.
        ("plan?from=Home&to=Office&arrive=2027-01-15T09:00+01:00".to_owned(), "arrive"),
        (commute("tz=UTC+1"), "tz"),
        (commute("tz=/etc/localtime"), "tz"),
        (commute("to=Station"), "to"),
        (commute("by=10am"), "arrive"),
        (commute("depart=8am"), "depart"),
        (commute("walk-speed=NaN"), "walk-speed"),
        (commute("walk-radius=1e9"), "walk-radius"),
        (commute("fit-call=3h"), "fit-call"),
        (commute("between=8-9"), "between"),
        (commute("call="), "call"),
        (commute(&["call=8:00-8:01"; 101].join("&")), "call"),
        (commute("calll=8-9"), "calll"),
        (commute("header=a%3Db:c"), "header"),
        (commute("format=html"), "format"),
        ("places".to_owned(), "q"),
        ("places?q=a&limit=0".to_owned(), "limit"),
        ("places?q=a&near=91,0".to_owned(), "near"),
        ("places?q=a&q=b".to_owned(), "q"),
        ("status?all=1".to_owned(), "all"),
    ] {
        let reply = server.get(&format!("/api/{path}"));
        assert_eq!((reply.status, reply.header("content-type")), (400, "application/problem+json"), "{path}");
        assert!(
            reply.json()["parameter"] == parameter && !reply.text.contains("--"),
            "{path}: {}",
            reply.text
        );
    }
    assert_eq!(server.get(&format!("/api/{}", commute(&["call=8:00-8:01"; 100].join("&")))).status, 200);
}

#[test]
fn namesakes_come_as_candidates_and_completions_that_work() {
    let feed = Feed::new(&["A 8:00, B 8:10, C 8:30"]).replacing("stops", "Stop A", "Church");
    let folder = feed.replacing("stops", "Stop B", "Church").folder();
    let server = serve(&[folder.path()]);
    let from = |text: &str| server.plan(&A_TO_C.replace("stop:A", &escaped(text)));
    let departures = |places: &Value| {
        let depart = |place: &Value| {
            from(place["value"].as_str().unwrap())["depart"].as_str().unwrap()[11..16].to_owned()
        };
        Vec::from_iter(places.as_array().unwrap().iter().map(depart))
    };
    assert_eq!(
        BTreeSet::from_iter(departures(&from("Church")["candidates"])),
        ["08:00".into(), "08:10".into()].into()
    );
    assert_eq!(departures(&server.get("/api/places?q=chu&near=10,20").json()), ["08:00", "08:10"]);
    assert_eq!(departures(&server.get("/api/places?q=chu&near=11,20&limit=1").json()), ["08:10"]);
    assert_eq!(server.get("/api/places?q=").json(), json!([]));
}

#[test]
fn the_status_gives_each_feeds_days() {
    let feeds = json!([{"name": "town-feed", "first_day": "2020-01-01", "last_day": "2079-12-31"}]);
    assert_eq!(serve(&TOWN).get("/api/status").json()["feeds"], feeds);
    assert_eq!(serve(&TOWN[1..]).get("/api/status").json()["feeds"], json!([]));
}

#[test]
fn every_flag_of_a_question_is_a_parameter_and_is_described() {
    let server = serve(&TOWN);
    let help = leaveby(&["plan", "--help"], "").success();
    let words = help.split(|sign: char| !sign.is_ascii_lowercase() && sign != '-');
    let flags = BTreeSet::from_iter(words.filter_map(|word| word.strip_prefix("--")));
    let document = server.get("/api/openapi.json").json();
    let parameters = document["paths"]["/api/plan"]["get"]["parameters"].as_array().unwrap();
    let described =
        BTreeSet::from_iter(parameters.iter().map(|parameter| parameter["name"].as_str().unwrap()));
    assert_eq!(&flags - &["header", "help", "settings"].into(), described);
    for name in described {
        assert!(!server.get(&format!("/api/plan?{name}=1")).text.contains("no parameter"), "{name}");
    }
}

#[test]
fn many_at_once_each_get_their_own_answer() {
    let server = serve(&TOWN);
    let queries = Vec::from_iter((8..20).map(|hour| COMMUTE.replace("9am", &format!("{hour}:00"))));
    let alone = Vec::from_iter(queries.iter().map(|query| server.plan(query)));
    assert_ne!(alone[0]["depart"], alone[1]["depart"]);
    std::thread::scope(|scope| {
        for (query, expected) in queries.iter().zip(&alone).cycle().take(64) {
            scope.spawn(|| assert_eq!(server.plan(query), *expected));
        }
    });
}

#[test]
fn every_option_is_a_flag_a_parameter_and_a_field_of_the_page() {
    let server = serve(&[TOWN[0], TOWN[1], "examples/town-live.pb", "examples/work.ics"]);
    let (help, page) = (crate::harness::leaveby(&["plan", "--help"], "").success(), server.get("/").text);
    let document = server.get("/api/openapi.json").json();
    let parameters = document["paths"]["/api/plan"]["get"]["parameters"].as_array().unwrap();
    let names = Vec::from_iter(parameters.iter().map(|parameter| parameter["name"].as_str().unwrap()));
    assert!(names.len() >= 21);
    for name in &names {
        assert!(help.contains(&format!("--{name}")), "{name}");
        let has_no_field_of_its_own =
            ["arrive", "by", "depart", "wheelchair", "now", "format", "follow"].contains(name);
        assert!(has_no_field_of_its_own || page.contains(&format!("name=\"{name}\"")), "{name}");
    }
    for flag in help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split([' ', '[']).next()) {
        assert!(names.contains(&flag) || ["header", "settings"].contains(&flag), "{flag}");
    }
}

#[test]
fn a_refusal_lists_every_fault() {
    let query = "from=Home&to=Xylophone&arrive=25:70&call=8:00-8:15&call=soonish&call=23:00-22:00&colour=red&format=pdf";
    let refusal = serve(&TOWN).plan(query);
    let named =
        |error: &serde_json::Value| format!("{} {}", error["parameter"].as_str().unwrap(), error["index"]);
    let errors = refusal["errors"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(errors.iter().map(named)),
        ["format null", "colour null", "arrive null", "call 1", "call 2", "to null"]
    );
    assert!(refusal["detail"] == errors[0]["detail"] && errors[5]["candidates"].is_array());
}
