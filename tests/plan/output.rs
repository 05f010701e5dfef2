//! The command's four formats.

use crate::harness::{Reply, leaveby};
use crate::tiny_map::{TinyMap, at};
use serde_json::{Value, json};

const TOWN: &str = include_str!("../../examples/town.osm");
const STREETS: &str = include_str!("../../examples/streets.csv");

fn plan(map: &str, format: &str) -> Reply {
    let command =
        "plan - --from home --to office --arrive 9am --call 8:45-8:57 --date 2027-01-15 --tz UTC --format";
    leaveby(&command.split(' ').chain([format]).collect::<Vec<_>>(), map)
}

#[test]
fn the_readme_shows_what_its_examples_print() {
    let examples: Vec<&str> = include_str!("../../README.md").split("$ leaveby ").skip(1).collect();
    // The first is of `stress`, which needs a compiler.
    assert_eq!(examples.len(), 3);
    for example in &examples[1..] {
        let example = example.split("```").next().unwrap().replace("\\\n", "");
        let (options, shown) = example.split_once('\n').unwrap();
        let now = (!options.contains("--now")).then_some("--now=2027-01-14T12:00:00Z");
        let arguments = Vec::from_iter(options.split_whitespace().chain(now));
        let printed = leaveby(&arguments, "").success();
        assert!(
            shown.strip_suffix("...\n").map_or(printed == shown, |start| printed.starts_with(start)),
            "{printed}"
        );
    }
}

#[test]
fn minutes_are_rounded_so_that_following_them_is_never_late() {
    // Leaving at 08:34:54 and arriving at 08:46:06.
    let text =
        plan("from,to,ride,walk\nhome,mid,10.1,\nmid,office,,1.1\nhome,office,11.3,\n", "text").success();
    assert!(text.starts_with("Leave by 08:34\n") && text.contains("08:47  arrive"), "{text}");
    // Each row's minutes lead to the next row's time.
    assert!(text.contains("08:34  ride    11 min") && text.contains("08:45  walk    2 min"), "{text}");
}

#[test]
fn json_has_the_documented_form() {
    let found: Value =
        serde_json::from_str(&plan("from,to,ride,walk,name\nHome,Office,5,99,Long Lane\n", "json").success())
            .unwrap();
    let time = |clock| format!("2027-01-15T{clock}:00+00:00");
    let leg = json!({"mode": "ride", "from": "Home", "to": "Office", "start": time("08:40"), "end": time("08:45"), "streets": ["Long Lane"], "via": [], "step_free": null});
    let expected = json!({
        "depart": time("08:40"), "arrive": time("08:45"), "legs": [leg], "deadline": time("09:00"),
        "calls": [{"start": time("08:45"), "end": time("08:57"), "seated": false}], "depart_without_calls": time("08:55"), "notes": [],
        "from": {"name": "Home"}, "to": {"name": "Office"}, "too_late": false, "id": found["id"].as_str().unwrap(),
    });
    assert_eq!(found, expected);
}

#[test]
fn geojson_joins_up_and_matches_the_json() {
    let [plain, geographic]: [Value; 2] =
        ["json", "geojson"].map(|format| serde_json::from_str(&plan(TOWN, format).success()).unwrap());
    let features = geographic["features"].as_array().unwrap();
    assert_eq!(Value::from_iter(features.iter().map(|feature| feature["properties"].clone())), plain["legs"]);
    let mut position = json!([-40.0, 30.006]);
    for feature in features {
        let (coordinates, leg) = (&feature["geometry"]["coordinates"], &feature["properties"]);
        if leg["mode"] == "wait" {
            assert_eq!((coordinates, &leg["metres"]), (&position, &json!(0)));
        } else {
            assert!(coordinates[0] == position && leg["metres"].as_u64() > Some(0));
            position = coordinates.as_array().unwrap().last().unwrap().clone();
        }
    }
    assert_eq!(position, json!([-39.95, 30.016]));
    plan(STREETS, "geojson").refusal(&["street table"]);
}

#[test]
fn the_page_loads_nothing_and_credits_its_map() {
    let (with_map, without) = (plan(TOWN, "html").success(), plan(STREETS, "html").success());
    assert!(with_map.contains("class=\"sketch\"") && with_map.contains("OpenStreetMap contributors"));
    assert!(
        without.contains("Leave by")
            && !without.contains("class=\"sketch\"")
            && !without.contains("OpenStreetMap")
    );
    for page in [with_map, without] {
        assert!(
            ["<script", "src=", "url(", "@import", "stylesheet"].iter().all(|loader| !page.contains(loader))
        );
    }
}

#[test]
fn markup_and_escapes_in_names_stay_text() {
    let table = "from,to,ride,walk,name\nhome,office,5,,\"<b onclick=\"\"x\"\">\u{1B}[2J\nnext\"\n";
    let page = plan(table, "html").success();
    assert!(!page.contains("<b onclick") && page.contains("b onclick="));
    assert!(plan(table, "text").success().contains("<b onclick=\"x\">\\u{1b}[2J\\nnext"));
    let parsed: Value = serde_json::from_str(&plan(table, "json").success()).unwrap();
    assert_eq!(parsed["legs"][0]["streets"][0], "<b onclick=\"x\">\u{1B}[2J\nnext");
}

#[test]
fn no_journey_is_a_negative_finding() {
    let apart = "from,to,ride,walk,oneway\noffice,home,5,,yes\n";
    let [text, json] = ["text", "json"].map(|format| plan(apart, format));
    assert!(text.code == Some(1) && text.out.starts_with("No journey"));
    assert_eq!(
        (json.code, &json.out[..]),
        (
            Some(1),
            &format!(
                "{}\n",
                json!({"depart": null, "arrive": null, "legs": [], "notes": [text.out[12..].trim()], "from": {"name": "home"}, "to": {"name": "office"}, "too_late": false})
            )[..]
        )
    );
}

#[test]
fn a_trip_that_goes_nowhere_leaves_at_the_deadline_in_every_format() {
    let (map, here) = (TinyMap::default().way(&[(0, 0), (900, 0)], "highway=path").xml(), at(5, 0));
    for (format, words) in [
        ("text", "Leave by 09:00"),
        ("json", "\"legs\":[]"),
        ("geojson", "\"features\":[]"),
        ("html", "Leave by 09:00"),
    ] {
        let arguments = [
            "plan",
            "-",
            "--from",
            &here,
            "--to",
            &here,
            "--arrive",
            "9am",
            "--date",
            "2027-01-15",
            "--format",
            format,
        ];
        assert!(leaveby(&arguments, &map).success().contains(words));
    }
}
