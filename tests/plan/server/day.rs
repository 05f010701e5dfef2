//! The day from the server: its API, its page, and the calendar that can be subscribed to.

use crate::calendars::calendar;
use crate::calendars::day::{Life, at, client, lunch};
use crate::harness;
use crate::running::{Running, start, wait_until};

fn serve(life: &Life, more: &[&str]) -> Running {
    let settings = life.path("settings.toml");
    start(
        harness::command()
            .args(["serve", "--settings", &settings, "--now=2027-01-15T10:30:00Z", "--refresh=1"])
            .args(more),
    )
}

/// The first link after some words, from the root.
fn link_after(page: &str, words: &str) -> String {
    let rest = page.split_once(words).unwrap_or_else(|| panic!("{page}")).1;
    let address = rest.split_once("href=\"").unwrap().1.split('"').next().unwrap();
    format!("/{}", address.trim_start_matches("./").replace("&#38;", "&"))
}

#[test]
fn the_api_gives_what_the_command_prints() {
    let life = Life::new(&[client(), lunch()]);
    let server = serve(&life, &[]);
    let printed = life.json("day", "--now=2027-01-15T10:30:00Z --days=2 --visit=Stop_C_@_16:00-17:00");
    assert_eq!(server.get("/api/day?days=2&visit=Stop+C+@+16:00-17:00").json(), printed);
    assert_eq!(server.get("/api/day?format=geojson").json()["features"].as_array().unwrap().len(), 3);

    let refused = server.get("/api/day?days=1000&visit=a@8-9&visit=b&to=Home");
    let faults = refused.json()["errors"].as_array().unwrap().clone();
    let blamed =
        Vec::from_iter(faults.iter().map(|fault| format!("{} {}", fault["parameter"], fault["index"])));
    assert_eq!((refused.status, &blamed.join(", ")[..]), (400, r#""to" null, "days" null, "visit" 1"#));
}

#[test]
fn the_bare_address_is_the_day_if_there_is_a_calendar_and_a_home() {
    let life = Life::new(&[client(), lunch()]);
    let server = serve(&life, &[]);
    for address in ["/", "/?utm_source=x", "/day"] {
        assert!(server.get(address).text.contains("<h1>Leave by 12:45</h1>"), "{address}");
    }
    assert!(
        server.get(&link_after(&server.get("/").text, "leaveby</a>")).text.contains("How late can I leave?")
    );

    life.write("settings.toml", "files = ['feed.zip', 'work.ics']");
    let homeless = serve(&life, &[]);
    assert!(homeless.get("/").text.contains("How late can I leave?"));
    assert!(homeless.get("/day").status == 400 && homeless.get("/day").text.contains("[places]"));
    assert!(homeless.get("/day?from=Stop+A").text.contains("Leave by 12:43"));
}

#[test]
fn a_trip_opens_its_own_page_which_moves_with_the_appointment() {
    let life = Life::new(&[client(), lunch()]);
    let server = serve(&life, &[]);
    let trip = link_after(&server.get("/day").text, "for Lunch at 13:00</p>");
    let page = server.get(&trip).text;
    assert!(
        page.contains("Lunch, today at 13:00")
            && page.contains("<h1>Leave by 12:45</h1>")
            && !page.contains("breakage")
    );

    life.write("work.ics", calendar(&[client(), at("Lunch", "1300-1400", "LOCATION:Home")].concat()));
    wait_until(|| server.get(&trip).text.contains("moved to another place"));
    assert!(server.get(&trip).text.contains("Leave by 12:15"));
}

#[test]
fn the_calendars_address_holds_the_token_and_a_public_server_has_none() {
    let life = Life::new(&[client(), lunch()]);
    let server = serve(&life, &["--token=a&b"]);
    assert_eq!(["/day", "/api/day?format=ics"].map(|address| server.get(address).status), [401, 401]);
    assert!(server.get("/day").text.contains("action=\"./day\""));
    let page = server.get("/day?token=a%26b&margin=5&date=today");
    assert!(page.header("set-cookie").contains("HttpOnly") && page.text.contains("holds the server's token"));
    let address = link_after(&page.text, ">Copy<");
    assert_eq!(address, "/api/day?margin=5&format=ics&days=7&token=a%26b");
    let feed = server.get(&address);
    assert!(
        feed.header("content-type").starts_with("text/calendar")
            && feed.text.matches("BEGIN:VALARM").count() == 3
    );
    assert!(!feed.text.contains("a&b") && !server.get("/?token=a%26b").text.contains("a%26b"));

    let public = serve(&life, &["--public", &life.path("feed.zip")]);
    let question = "from=stop:A&visit=stop:C@12:00-13:00";
    assert_eq!(
        ["json", "ics"].map(|format| public.get(&format!("/api/day?{question}&format={format}")).status),
        [200, 400]
    );
    assert!(!public.get(&format!("/day?{question}")).text.contains("format=ics"));
}
