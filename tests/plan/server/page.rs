//! The page as the server renders it, and what its map asks for. `tests/browser/` has it in a browser.

use super::{A_TO_C, COMMUTE, TOWN};
use crate::running::{escaped, serve};
use crate::timetables::feed::{Feed, LINE};
use crate::timetables::message::{alert_body, alert_entity, message, translated};
use serde_json::{Value, json};

#[test]
fn the_forms_own_fields_ask_the_same_as_the_apis() {
    let server = serve(&TOWN);
    let heading = |query: &str| {
        let page = server.get(&format!("/?{query}")).text;
        page.split_once("<h1>").unwrap().1.split_once('<').unwrap().0.to_owned()
    };
    let form = "from=Home&to=Office&date=2027-01-15&call=8:40-8:50&call=&fit-call=&between=+&margin=";
    assert_eq!(heading(&format!("{COMMUTE}&call=8:40-8:50")), "Leave by 08:21");
    assert_eq!(heading(&format!("{form}&when=arrive&time=9am")), "Leave by 08:21");
    assert_eq!(heading(&format!("{form}&when=depart&time=8:05")), "Leave by 08:11");
    assert_eq!(heading(&format!("{COMMUTE}&max-rides=0&max-walk=5")), "No journey");
    assert_eq!(
        (heading("from=Home"), server.get("/?from=Home").status),
        ("How late can I leave?".into(), 200)
    );
}

#[test]
fn an_alternative_has_its_own_page_and_event() {
    let folder = Feed::new(&LINE).folder();
    let server = serve(&[folder.path()]);
    let late = "now=2027-01-15T08:30:00Z";
    for (more, time) in [
        ("", "0825"),
        ("pick=earlier", "0800"),
        ("pick=less-walking", "0825"),
        // It has left by then.
        ("pick=earlier&now=2027-01-15T08:10:00Z", "0825"),
        (&format!("pick=soonest&{late}"), "0840"),
    ] {
        let heading = format!(">Leave by {}:{}</h1>", &time[..2], &time[2..]);
        assert!(server.get(&format!("/?{A_TO_C}&{more}")).text.contains(&heading), "{more}");
        let event = server.get(&format!("/page/event.ics?{A_TO_C}&{more}")).text;
        assert!(event.contains(&format!("DTSTART:20270115T{time}00Z")), "{more}");
    }
    assert!(server.get(&format!("/?{A_TO_C}&pick=soonest&{late}")).text.contains("09:10, 10 min late"));
}

#[test]
fn every_fault_is_shown_and_keeps_what_was_typed() {
    let server = serve(&TOWN);
    for (query, words) in [
        ("from=Xylophone&to=Zeppelin&arrive=9am", &["from-complaint\" role", "to-complaint\" role"][..]),
        ("from=Home&to=Office&when=arrive&time=", &["“Arrive by”"]),
        ("from=Home&to=Office&depart=25:99", &["“Leave at”", "value=\"25:99\""]),
        (&format!("{COMMUTE}&walk-speed=99"), &["<details id=\"options\" open>", "0.5 to 30"]),
        (&format!("{COMMUTE}&talk-on=zeppelin"), &["value=\"zeppelin\" checked", "expected any of"]),
        (&format!("{COMMUTE}&now=soon"), &["“Now”"]),
    ] {
        let page = server.get(&format!("/?{query}"));
        assert!(
            page.status == 400 && words.iter().all(|word| page.text.contains(word)),
            "{query}: {}",
            page.text
        );
        assert!(!page.text.contains("--") && !page.text.contains("Leave by"));
    }
}

#[test]
fn text_stays_text() {
    let markup = "'><img src=x>";
    let feed =
        Feed::new(&LINE).replacing("stops", "Stop C", markup).replacing("routes", "r2,2", "r2,<img src=x>");
    let folder = feed.folder();
    let server = serve(&[folder.path()]);
    let typed = escaped(&format!("\"{markup}\u{202E}"));
    let fields = ["from", "to", "arrive", "call", "talk-on", "tz", "now", "pick", &typed];
    let with = |name: &str| {
        let others = A_TO_C.split('&').filter(|pair| !pair.starts_with(name));
        format!("{}&{name}={typed}", Vec::from_iter(others).join("&"))
    };
    for query in fields.map(with).into_iter().chain([A_TO_C.to_owned()]) {
        let page = server.get(&format!("/?{query}")).text;
        assert!(page.contains("img src=x"), "{query}");
        assert!(["<img src=x", "\u{202E}", " style="].iter().all(|text| !page.contains(text)), "{query}");
    }
}

#[test]
fn a_tile_has_the_streets_where_mercator_puts_them() {
    // At zoom 13, Home (30.006, -40) is 3185.778 tiles east and 3379.658 south. Orchard Road goes 0.015° east from it.
    let tile = serve(&TOWN).get("/page/tiles/0/13/3185/3379").json();
    let labels = Vec::from_iter(tile["labels"].as_array().unwrap().iter().map(|label| &label["name"]));
    assert!(
        tile["lines"]["road"].as_array().unwrap().contains(&json!([1593, 1349, 1942, 1349, 2292, 1349])),
        "{tile}"
    );
    assert!(labels.contains(&&json!("Orchard Road")) && !labels.contains(&&json!("Ring Road")));

    let without_a_map = serve(&TOWN[..1]).get("/page/tiles/0/13/3185/3379").json();
    assert!(without_a_map["lines"]["road"] == json!([]) && without_a_map["lines"]["bus-line"] != json!([]));
}

#[test]
fn a_tapped_point_is_named_and_can_be_asked_with() {
    let server = serve(&TOWN);
    let spot: Value = server.get("/page/spot?at=30.0118,-39.99").json();
    let plan = server.plan(&COMMUTE.replace("Home", &escaped(spot["value"].as_str().unwrap())));
    assert_eq!(plan["from"], json!({"name": "Near High Street", "lat": 30.0118, "lon": -39.99}));
}

#[test]
fn an_unknown_parameter_is_passed_over_with_a_note_if_it_is_nearly_ours() {
    let server = serve(&TOWN);
    for (more, is_noted) in [("calll=8-9", true), ("utm_source=mail&pick=earlier", false)] {
        let page = server.get(&format!("/?{COMMUTE}&{more}"));
        assert_eq!((page.status, page.text.contains("is passed over")), (200, is_noted), "{more}");
    }
}

#[test]
fn the_page_shows_an_alert_in_the_browsers_language_and_the_api_in_english() {
    let texts = translated(&[("Travaux", "fr"), ("Roadworks", "en"), ("Werken", "nl")]);
    let (folder, live) = (Feed::new(&LINE).folder(), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&live, message("", &[alert_entity(alert_body("", "route=r2", "").part(10, texts))]))
        .unwrap();
    let server = serve(&[folder.path(), live.path()]);
    for (route, languages, expected) in [
        ("/", "nl-BE,fr;q=0.8", "Werken"),
        ("/", "nl;q=0.5, de, fr ; q=0.7", "Travaux"),
        ("/", "fr;q=0,nl;q=NaN,,*", "Roadworks"),
        ("/api/plan", "fr", "Roadworks"),
    ] {
        let reply = server.get_with(&format!("{route}?{A_TO_C}"), &[("accept-language", languages)]);
        assert!(reply.text.contains(expected), "{languages}");
    }
}

#[test]
fn there_is_an_earlier_departure_though_one_with_a_change_arrives_sooner_and_leaves_later() {
    let folder =
        Feed::new(&["A 7:30, C 8:10", "A 8:00, C 8:55", "A 8:03, B 8:15", "B 8:20, C 8:40"]).folder();
    let server = serve(&[folder.path()]);
    let page = |more: &str| server.get(&format!("/?{A_TO_C}&change-cost=5{more}")).text;
    assert!(page("").contains("Leave by 08:00") && page("").contains("pick=before-1"));
    assert!(page("&pick=before-1").contains("Leave by 07:30"));
}
