//! Which event is the appointment, and where it is.

use super::{Planned, TABLE, calendar, call, event, plan, planned};
use serde_json::json;

const MAP: &str = "examples/town.osm";

fn dentist(lines: &str) -> String {
    event(&format!("SUMMARY:Dentist|DTSTART:20270115T100000Z|{lines}"))
}

#[track_caller]
fn next(parts: &str, arguments: &[&str]) -> Planned {
    planned(&[calendar(parts)], arguments)
}

#[test]
fn it_is_the_next_event_with_a_place() {
    let begun = event("LOCATION:Market|DTSTART:20270115T060000Z");
    let later = event("LOCATION:Market|DTSTART:20270115T100100Z");
    let found = next(&[later, begun, call(""), dentist("LOCATION:Office")].concat(), &[TABLE]);
    let start = "2027-01-15T10:00:00+00:00";
    assert_eq!(found.0["event"], json!({"title": "Dentist", "start": start, "location": "Office"}));
    assert_eq!([&found.0["deadline"], &found.0["to"]["name"]], [start, "Office"]);
    found.has("08:30-08:45", &["at Market, but it starts elsewhere"]);
}

#[test]
fn it_is_within_a_week_or_on_the_day_given() {
    let at = |start: &str| event(&format!("LOCATION:Office|DTSTART:2027{start}00Z"));
    assert_eq!(next(&at("0122T0600"), &[TABLE]).0["deadline"], "2027-01-22T06:00:00+00:00");
    plan(&[calendar(&at("0122T0601"))], &[TABLE]).refusal(&["no appointment in the next 7 days"]);

    let parts = [at("0115T0500"), at("0116T0900"), at("0122T0500"), at("0304T2330")].concat();
    for (options, deadline) in [
        (["--date=friday", "--tz=UTC"], "2027-01-22T05:00:00+00:00"),
        (["--date=2027-03-05", "--tz=Asia/Tokyo"], "2027-03-05T08:30:00+09:00"),
    ] {
        assert_eq!(next(&parts, &[&options[..], &[TABLE]].concat()).0["deadline"], deadline);
    }
    plan(&[calendar(&parts)], &[TABLE, "--date=today"])
        .refusal(&["no appointment still to come on 2027-01-15"]);
    plan(&[calendar(&parts)], &[TABLE, "--date=2027-01-01"]).refusal(&["no appointment", "has passed"]);
}

#[test]
fn a_refusal_says_what_may_have_hidden_the_appointment() {
    let parts = dentist("LOCATION:Office|RRULE:FREQ=HOURLY|DTSTAMP:20260101T000000Z");
    plan(&[calendar(&parts)], &[TABLE]).refusal(&["no appointment", "\"Dentist\", at line 2", "out of date"]);
}

#[test]
fn a_typed_time_still_needs_a_place_and_takes_no_appointment() {
    let parts = dentist("LOCATION:Office");
    for time in ["--arrive=9:00", "--depart=9:00"] {
        plan(&[calendar(&parts)], &[TABLE, time]).refusal(&["--to is missing"]);
        assert_eq!(next(&parts, &[TABLE, time, "--to=Market"]).0.get("event"), None);
    }
    plan(&[""; 0], &[TABLE]).refusal(&["--to is missing"]);
    plan(&[""; 0], &[TABLE, "--to=Market"]).refusal(&["either --arrive or --depart"]);
}

#[test]
fn a_typed_call_is_read_beside_the_appointment() {
    next(&event("LOCATION:Office|DTSTART:20270118T150000Z"), &[TABLE, "--call=2:30-2:45"])
        .has("14:30-14:45", &[]);
}

#[test]
fn a_hybrid_and_a_rival_are_noted() {
    let hybrid = next(&dentist("LOCATION:Microsoft Teams Meeting\\; Library"), &[TABLE]);
    assert_eq!(hybrid.has("", &["may be a call too"]).0["event"]["location"], "Library");
    let (first, rival) = (dentist("LOCATION:Office"), event("LOCATION:Library|DTSTART:20270115T100000Z"));
    let parts = [&first[..], &rival, &first].concat();
    assert_eq!(
        next(&parts, &[TABLE]).has("", &["\"Budget\" (Fri 10:00) starts at the same time"]).0["to"]["name"],
        "Office"
    );
    assert_eq!(next(&parts, &[TABLE, "--ignore=Dentist"]).has("", &[]).0["to"]["name"], "Library");
}

#[test]
fn its_place_is_the_one_given_or_else_its_coordinates() {
    let apple = "X-APPLE-STRUCTURED-LOCATION;VALUE=URI;X-TITLE=\"Gate: east\":geo:30.016,-39.95";
    for lines in [
        &format!("LOCATION:Gate: east\\nQuay Street|X-APPLE-TRAVEL-START;VALUE=URI:geo:30.0,-40.0|{apple}")[..],
        "GEO:30.016;-39.95",
        "LOCATION:https://maps.example.org/?q=30.016\\,-39.95",
        "LOCATION:30.016\\, -39.95",
    ] {
        let to = &next(&dentist(lines), &[MAP]).0["to"];
        assert_eq!([&to["lat"], &to["lon"]], [30.016, -39.95], "{lines}");
    }
    let both = dentist("LOCATION:Market|GEO:30.016;-39.95");
    assert_eq!(next(&both, &[TABLE]).0["to"]["name"], "Market");
    assert_eq!(next(&both, &[MAP, "--to=Mill Lane"]).0["to"]["name"], "Mill Lane");
    assert_eq!(next(&dentist("GEO:30.016;-39.95"), &[MAP]).0["event"]["location"], json!(null));
}

#[test]
fn its_text_is_tried_whole_and_then_by_pieces_that_are_no_town() {
    let town = r#"<node id="99" lat="30.012" lon="-39.98"><tag k="place" v="town"/><tag k="name" v="Easton"/></node><node "#;
    let map = std::fs::read_to_string(MAP).unwrap().replacen("<node ", town, 1);
    let later = event("LOCATION:Office|DTSTART:20270115T110000Z");
    let files = |location: &str| [map.clone(), calendar(&(dentist(location) + &later))];
    for (location, notes) in [
        ("LOCATION:Office\\, 12345 Easton", &[][..]),
        ("LOCATION:Smile Clinic\\nEaston\\, Office", &["is taken to be \"Office\""]),
    ] {
        assert_eq!(planned(&files(location), &[]).has("", notes).0["to"]["name"], "Office");
    }
    planned(&files("LOCATION:Easton"), &[]).has("", &["only a town"]);
    // `Bridge` is no more than a part of `Bridge Street`.
    for location in
        ["LOCATION:Smile Clinic\\, 12345 Easton", "LOCATION:Smile Clinic\\, Bridge", "GEO:48.1;11.5"]
    {
        plan(&files(location), &[]).refusal(&["the place of \"Dentist\"", "--to"]);
    }
    plan(&[calendar(&dentist("GEO:30.016;-39.95"))], &[TABLE]).refusal(&[
        "\"Dentist\"",
        "--to",
        "only coordinates",
    ]);
}

/// The title of the appointment, with this event at 8:30 before the dentist's.
#[track_caller]
fn before_the_dentist(first: &str, calls: &str, notes: &[&str]) -> String {
    let found = next(&[first, &dentist("LOCATION:Office")].concat(), &[TABLE]);
    found.has(calls, notes).0["event"]["title"].as_str().unwrap().to_owned()
}

#[test]
fn a_sure_call_whose_place_is_not_found_is_in_a_meeting_room() {
    let in_a_room = call("LOCATION:Microsoft Teams Meeting\\; Conf Room 4.12 (8)");
    assert_eq!(
        before_the_dentist(&in_a_room, "08:30-08:45", &["\"Conf Room 4.12 (8)\", is not found"]),
        "Dentist"
    );
    assert_eq!(before_the_dentist(&call("LOCATION:Market"), "", &["may be a call too"]), "Budget");
    assert_eq!(next(&in_a_room, &[TABLE, "--to=Office"]).0["event"]["title"], "Budget");
    plan(&[calendar(&in_a_room)], &[TABLE]).refusal(&["no appointment", "Conf Room"]);
    plan(&[calendar(&event("LOCATION:Conf Room 4.12"))], &[TABLE]).refusal(&["the place of \"Budget\""]);
    let far_away = [call("GEO:48.85;2.29"), dentist("LOCATION:Office")].concat();
    next(&far_away, &[MAP]).has("08:30-08:45", &["its place is not found"]);
}

#[test]
fn every_event_with_a_location_that_is_passed_over_gets_one_note() {
    for (lines, calls, notes) in [
        ("LOCATION:Market|DURATION:PT27H", "", &["a whole day or more"][..]),
        ("LOCATION:Market|SUMMARY:Abgesagt: Sync", "", &["it is cancelled"]),
        ("LOCATION:Market|SUMMARY:ANNULÉ\u{A0}: Sync", "", &["it is cancelled"]),
        ("LOCATION:Market|SUMMARY:キャンセル済み：会議", "", &["it is cancelled"]),
        ("LOCATION:Market|SUMMARY:Declined: Sync", "", &["it is declined"]),
        ("LOCATION:Phone", "08:30-08:45", &["its location says \"phone\""]),
        ("LOCATION:Passcode: 1234", "", &["names no place"]),
        ("LOCATION:https://zoom.us/j/1", "08:30-08:45", &[]),
        ("LOCATION:Market|STATUS:CANCELLED", "", &[]),
        ("LOCATION:Market|DTSTART;VALUE=DATE:20270116", "", &[]),
        ("LOCATION:Phone|DTSTART:20270115T100100Z", "", &[]),
    ] {
        assert_eq!(before_the_dentist(&event(lines), calls, notes), "Dentist", "{lines}");
    }
    assert_eq!(
        before_the_dentist(&event("LOCATION:Market|SUMMARY:Cancelled flights: what now"), "", &[]),
        "Cancelled flights: what now"
    );
}

#[test]
fn a_word_for_a_call_is_no_sign_in_the_whole_name_of_a_place() {
    let table =
        "from,to,ride,walk\nHome,Call Lane,5,\nHome,Bergen op Zoom,5,\nHome,Online,5,\nHome,Office,5,\n";
    for (location, goal, calls) in [
        ("call lane", "Call Lane", 0),
        ("Bergen op Zoom", "Bergen op Zoom", 0),
        ("Zoom", "Office", 1),
        ("Online", "Office", 1),
    ] {
        let parts = [event(&format!("LOCATION:{location}")), dentist("LOCATION:Office")].concat();
        let found = planned(&[calendar(&parts), table.to_owned()], &[]).0;
        let count = |key: &str| found[key].as_array().unwrap().len();
        assert_eq!(
            (found["to"]["name"].as_str(), count("calls"), count("notes")),
            (Some(goal), calls, calls)
        );
    }
}

#[test]
fn a_short_link_to_a_map_is_a_place_that_cannot_be_found() {
    for first in [event, call].map(|kind| kind("LOCATION:https://maps.app.goo.gl/AbC123")) {
        let refusal = plan(&[calendar(&(first + &dentist("LOCATION:Office")))], &[MAP])
            .refusal(&["Budget", "never opened"]);
        assert!(!refusal.err.contains("AbC123"));
    }
    next(&dentist("LOCATION:Office https://goo.gl/maps/AbC123"), &[MAP]).has("", &[]);
}

#[test]
fn places_are_read_as_outlook_and_apple_write_them() {
    const APPLES: &str = "X-APPLE-STRUCTURED-LOCATION;VALUE=URI";
    let office = next(&dentist("LOCATION:Office"), &[MAP]).0["to"]["lat"].as_f64().unwrap();
    for (lines, lat, notes) in [
        (
            "LOCATION:Chez Nous|X-MICROSOFT-LATITUDE:30.006|X-MICROSOFT-LONGITUDE:-40.0".to_owned(),
            30.006,
            &[][..],
        ),
        (
            format!(
                "LOCATION:Chez Nous|{APPLES};X-ADDRESS=\"1 Quay|Flat: 2|Easton\";X-TITLE=Chez Nous:geo:30.006,-40"
            ),
            30.006,
            &[],
        ),
        (
            format!("LOCATION:Chez Nous\\, Quay|{APPLES};X-TITLE=\"Chez Nous\\\\nQuay\":geo:30.006,-40"),
            30.006,
            &[],
        ),
        (
            "ATTENDEE;CN=\"Open:mailto:a@example.org|LOCATION:Office|ATTENDEE;CN=Shut\":mailto:b@example.org"
                .to_owned(),
            office,
            &[],
        ),
        (
            format!("LOCATION:Office|{APPLES};X-TITLE=Chez Nous:geo:30.006,-40"),
            office,
            &["Its text is taken"],
        ),
        (
            format!("LOCATION:Xylophone|{APPLES};X-TITLE=Chez Nous:geo:30.006,-40"),
            30.006,
            &["so those are taken"],
        ),
        ("LOCATION:Office (Xylophone Quay)".to_owned(), office, &["Office"]),
    ] {
        assert_eq!(next(&dentist(&lines), &[MAP]).has("", notes).0["to"]["lat"], lat, "{lines}");
    }
    let by_address = next(&dentist("LOCATION:Acme Dental (12 Ring Road)"), &[MAP]);
    assert!(by_address.0["to"]["name"].as_str().unwrap().contains("Ring Road"), "{by_address:?}");
}
