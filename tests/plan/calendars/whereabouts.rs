//! In `plan`: where the calendar has one before a trip, and what is said if the question has one elsewhere.

use super::MEET;
use super::day::{Life, at, client, lunch, now};
use serde_json::Value;

/// There is one note for each of `notes`, which holds it.
#[track_caller]
fn gives(life: &Life, options: &str, (from, depart): (&str, &str), notes: &[&str]) -> Value {
    let found = life.json("plan", options);
    let said = found["notes"].as_array().unwrap();
    let are_said = said.len() == notes.len()
        && said.iter().zip(notes).all(|(said, part)| said.as_str().unwrap().contains(part));
    assert!(
        found["from"]["name"] == from && found["depart"].to_string().contains(depart) && are_said,
        "{found}"
    );
    found
}

#[test]
fn with_no_start_it_is_where_the_calendar_has_one_that_day_or_else_home() {
    let unplaced = at("Odd", "1130-1140", "LOCATION:Xylophone");
    let life =
        Life::new(&[client(), unplaced, lunch(), lunch().replace("0115", "0116").replace("UID:", "UID:2")]);
    gives(&life, "", ("Home", "09:30"), &[]);
    let found = gives(
        &life,
        &now(15, "12:00"),
        ("Stop C", "12:45"),
        &["starts at Stop C, where you have \"Client\""],
    );
    gives(&life, &now(15, "15:00"), ("Home", "16T12:30"), &[]);
    gives(&life, &format!("{} --to=Stop_B --arrive=13:00", now(15, "12:00")), ("Home", "12:30"), &[]);

    let followed =
        life.json("plan", &format!("{} --follow={}", now(15, "12:50"), found["id"].as_str().unwrap()));
    assert_eq!((&followed["followed"]["holds"], &followed["legs"]), (&true.into(), &found["legs"]));

    life.write("settings.toml", "files = ['feed.zip', 'work.ics']");
    gives(&life, &now(15, "12:00"), ("Stop C", "12:43"), &["starts at Stop C"]);
    life.run("plan", "").refusal(&["--from is missing"]);
}

#[test]
fn an_end_that_is_elsewhere_gets_a_note() {
    let life = Life::new(&[client(), lunch()]);
    let noon = now(15, "12:00");
    gives(
        &life,
        &format!("{noon} --from=Home"),
        ("Home", "12:30"),
        &["\"Client\" (Fri 10:00) at Stop C, but it starts elsewhere"],
    );
    gives(&life, &format!("{noon} --from=stop:C"), ("Stop C", "12:45"), &[]);
    gives(
        &life,
        "--to=Stop_B",
        ("Home", "09:30"),
        &[
            "due at the start of \"Client\" (Fri 10:00), though that is elsewhere, at Stop C. To leave now instead, add --depart now",
        ],
    );
    gives(&life, "--to=stop:C", ("Home", "09:30"), &[]);
}

#[test]
fn leaving_before_another_appointment_ends_is_a_clash() {
    let early_lunch = at("Lunch", "1110-1200", "LOCATION:Stop B");
    let life = Life::new(&[client(), early_lunch.clone()]);
    let clash = "clashes with \"Client\" (Fri 10:00): you would have to leave before that ends, at 11:00";
    gives(&life, &now(15, "10:05"), ("Stop C", "10:45"), &[clash, "starts at Stop C"]);
    gives(&life, "--from=Stopp_C --to=Home --arrive=11:05", ("Stop C", "10:45"), &[clash, "Stopp C"]);
    // One that has just ended is none. Nor is the one that the trip goes to, or a call in a meeting room.
    let ended = Life::new(&[at("Client", "1000-1045", "LOCATION:Stop C"), early_lunch.clone()]);
    gives(&ended, &now(15, "10:05"), ("Stop C", "10:45"), &["starts at"]);
    gives(&life, "--to=Stop_C --depart=10:00", ("Home", "10:00"), &["not taken for a call"]);
    let room = Life::new(&[at("Sync", "1020-1100", &format!("LOCATION:Room 4.12|{MEET}")), early_lunch]);
    assert!(!room.run("plan", &format!("{} --talk-on=bus", now(15, "10:25"))).err.contains("clash"));
}
