//! What agencies publish beside, or against, the GTFS reference.

use super::feed::{CALENDAR, DATES, Feed, HEADWAYS, LINE, NO_JOURNEY, TRANSFERS};

const CHANGE: [&str; 3] = ["A 8:00, B 8:20", "A 8:10, B 8:30", "B 8:31, C 8:50"];

#[test]
fn an_end_in_another_zone_is_noted_and_times_stay_the_agencys() {
    let feed = Feed::new(&LINE).replacing("agency", "UTC", "America/New_York");
    let zoned = |zones: &[&str]| feed.clone().with_column("stops", "stop_timezone", zones);
    let west = zoned(&["America/Los_Angeles"]);
    west.gives("", "08:25:00-05:00", &["America/Los_Angeles. Its own clocks read 06:00"]);
    west.gives("--from 10,20", "08:25:00-05:00", &["America/Los_Angeles"]);
    west.gives("--from stop:B", "08:40:00-05:00", &[]);
    zoned(&["", "", "America/Chicago"]).gives("", "08:25:00-05:00", &["America/Chicago"]);
    zoned(&["America/Toronto"]).gives("", "08:25:00-05:00", &[]);
    // F is made the station of A, whose own zone then does not count.
    let in_a_station = zoned(&["Asia/Tokyo", "", "", "", "", "America/Denver"]).with_column(
        "stops",
        "parent_station",
        &["F"],
    );
    in_a_station.gives("", "08:25:00-05:00", &["America/Denver"]);
}

#[test]
fn what_is_listed_twice_loses_nothing() {
    let line = Feed::new(&LINE)
        .with("transfers", format!("{TRANSFERS}B,B,2,60,,,,\n"))
        .with("calendar_dates", format!("{DATES}all,20270101,2\n"))
        .with("frequencies", format!("{HEADWAYS}t0,5:00:00,6:00:00,600,1\n"));
    for table in line.0.keys().map(|name| name.trim_end_matches(".txt")) {
        let text = line.text(table);
        line.clone().with(table, format!("{text}{}", text.split_once('\n').unwrap().1)).gives(
            "",
            "08:25",
            &[],
        );
    }
    let seasons = Feed::new(&["A 8:00, C 8:30"])
        .with(
            "calendar",
            format!("{CALENDAR}old,1,1,1,1,1,1,1,20260101,20261231\nnew,1,1,1,1,1,1,1,20270101,20271231\n"),
        )
        .with("trips", "route_id,service_id,trip_id\nr0,old,t0\nr0,new,t0\n");
    seasons.gives("--date 2026-06-01", "2026-06-01T08:00", &[]);
    seasons.gives("--date 2027-06-01", "2027-06-01T08:00", &[]);
    line.replacing("stops", "D,Stop D", "B,Stop D").gives("", "08:25", &["stops.txt, line 5: stop_id"]);
}

#[test]
fn a_clock_that_starts_again_at_midnight_runs_on() {
    Feed::new(&["A 23:50, B 23:59/0:01, C 0:10"]).gives("--arrive 0:30", "14T23:50", &[]);
    Feed::new(&["D 23:50, A 0:05, C 0:10"]).gives("--date 2028-01-01 --arrive 0:30", "2028-01-01T00:05", &[]);
    Feed::new(&["A 23:00/8:00, C 8:30/0:00"]).gives("", "15T08:00", &[]);
    let all_day =
        Feed::new(&["A 0:00, C 0:20"]).with("frequencies", format!("{HEADWAYS}t0,6:00:00,0:30:00,900,1\n"));
    all_day.gives("", "15T08:30", &[]);
    all_day.gives("--arrive 1:00", "15T00:15", &[]);
}

#[test]
fn the_first_vehicle_of_loose_headways_leaves_at_their_start() {
    let feed = Feed::new(&["A 0:00, B 0:10, C 0:20"])
        .with("frequencies", format!("{HEADWAYS}t0,8:30:00,20:00:00,3600,0\n"));
    feed.gives("", "15T08:30", &["estimate"]);
    feed.gives("--from stop:B", "15T08:40", &["estimate"]);
    feed.gives("--arrive 12:00", "15T10:40", &["every 60 min"]);
}

#[test]
fn a_row_that_cannot_be_read_never_makes_a_journey_possible() {
    let (line, change) = (Feed::new(&LINE), Feed::new(&CHANGE));
    let holiday = |row: &str| line.clone().with("calendar_dates", format!("{DATES}all,20270114,2\n{row}\n"));
    holiday("all,20270115,2,Founders' Day").gives("", NO_JOURNEY, &["No service"]);
    holiday("all,20270115,off").gives("", NO_JOURNEY, &["No service", "calendar_dates.txt, line 3"]);
    holiday("all,15th,2").plan("").refusal(&["calendar_dates.txt, line 3", "not counted on for any day"]);
    for rule in ["B,B,2,5 min,,,,", "B,B,never,,,,,"] {
        change.clone().with("transfers", format!("{TRANSFERS}{rule}\n")).gives(
            "",
            NO_JOURNEY,
            &["lines", "that change is not counted on"],
        );
    }
    // A repeating trip's own times are no departure.
    line.clone().with("frequencies", format!("{HEADWAYS}t2,6:00:00,late,600,1\n")).gives(
        "",
        "08:00",
        &["frequencies.txt, line 2"],
    );
    // Headways count from the first stop, even if that is unknown.
    Feed::new(&["Z 0:00, A 0:25, C 0:45"])
        .with("frequencies", format!("{HEADWAYS}t0,6:00:00,10:00:00,3600,1\n"))
        .gives("", "08:25", &["stop_times.txt, line 2"]);
    // Many flaws in one table do not hide another's.
    let both = holiday("all,20270116,off").replacing("stops", "Stop F,", "Stop F,x");
    assert!(
        ["stops.txt, line 7", "calendar_dates.txt, line 3"]
            .iter()
            .all(|place| both.plan("").err.contains(place))
    );
}

#[test]
fn a_row_that_affects_no_journey_gets_no_note() {
    Feed::new(&[LINE[2], "B 8:00"]).gives("", "08:25", &[]);
    Feed::new(&LINE).replacing("stop_times", "8:25:00,A,0,0,0", "8:25:00,A,0,0,0,late,again").gives(
        "",
        "08:25",
        &[],
    );
    Feed::new(&CHANGE).with("transfers", format!("{TRANSFERS}B,Z,3,,,,,\n")).gives("", "08:10", &[]);
    Feed::new(&CHANGE).with("transfers", format!("{TRANSFERS}B,B,3,,r9,,,\n")).gives(
        "",
        "08:10",
        &["transfers.txt, line 2"],
    );
}

#[test]
fn each_caveat_gets_its_note() {
    let line = Feed::new(&LINE);
    let vouched = line.clone().with("feed_info", "feed_start_date,feed_end_date\n20270110,20270115\n");
    vouched.gives("", "08:25", &[]);
    vouched.gives("--date 2027-01-16", "08:25", &["only until 2027-01-15"]);
    vouched.gives("--date 2027-01-09", "08:25", &["only from 2027-01-10"]);
    for route_type in ["715", "1500", "1507"] {
        line.clone().replacing("routes", "r2,2,3", &format!("r2,2,{route_type}")).gives(
            "",
            "08:25",
            &["on demand"],
        );
    }
    line.clone().replacing("routes", "r1,1,3", "r1,1,715").gives("", "08:25", &[]);
    // 10 km in 2 minutes are too much for a bus, but not for a train.
    let quick = Feed::new(&["A 8:00, C 8:02"]);
    quick.gives("", "08:00", &["km/h"]);
    quick.replacing("routes", "r0,0,3", "r0,0,2").gives("", "08:00", &[]);
    let rough =
        Feed::new(&["A 8:00, B 8:10, C 8:30"]).with_column("stop_times", "timepoint", &["1", "0", ""]);
    rough.gives("", "08:00", &[]);
    rough.gives("--from stop:B", "08:10", &["estimate"]);
    assert_eq!(rough.json("--to stop:B")["legs"][0]["estimated"], true);
}

#[test]
fn a_stop_is_found_by_its_translations_and_its_code() {
    let columns = "table_name,field_name,language,translation,record_id,field_value\n";
    for table in [
        format!("{columns}stops,stop_name,fr,Vieux Port,B,\n"),
        format!("{columns}stops,stop_name,fr,Vieux Port,,Stop B\n"),
        "trans_id,lang,translation\nStop B,fr,Vieux Port\n".to_owned(),
    ] {
        Feed::new(&LINE).with("translations", table).gives("--from vieux_port", "08:40", &[]);
    }
    let of_a_route =
        Feed::new(&LINE).with("translations", format!("{columns}routes,route_long_name,fr,Vieux Port,B,\n"));
    of_a_route.plan("--from vieux_port").refusal(&["vieux port"]);
    let coded = Feed::new(&LINE).with_column("stops", "stop_code", &["", "51234", "", "Stop A"]);
    coded.gives("--from 51234", "08:40", &[]);
    coded.gives("--from Stop_A", "08:25", &[]);
}

#[test]
fn optional_columns_and_empty_optional_tables_are_never_refused() {
    let line = Feed::new(&LINE);
    for table in
        ["calendar_dates", "frequencies", "transfers", "pathways", "translations", "feed_info", "shapes"]
    {
        for text in ["", "\u{FEFF}\r\n", ",,\n"] {
            line.clone().with(table, text).gives("", "08:25", &[]);
        }
    }
    line.clone().with("frequencies", "trip_id\n").gives("", "08:25", &[]);
    for column in ["arrival_time", "departure_time"] {
        let times =
            format!("trip_id,{column},stop_id,stop_sequence\nt0,8:00:00,A,1\nt0,8:30:00,C,20270115083000\n");
        line.clone().with("stop_times", times).gives("", "08:00", &[]);
    }
    Feed::new(&CHANGE).with("transfers", "from_stop_id,to_stop_id\nB,B\n").gives("", "08:10", &[]);
}

#[test]
fn a_misspelt_table_is_read_or_named() {
    let feed = Feed::new(&CHANGE).with("transfers", format!("{TRANSFERS}B,B,2,300,,,,\n"));
    for name in ["Transfers.TXT", "transfers.csv", "transfers.txt.txt", "transfers"] {
        feed.clone().renaming("transfers.txt", name).gives("", "08:00", &[]);
    }
    feed.clone().renaming("stop_times.txt", "Stop Times.txt").gives("", "08:00", &[]);
    feed.clone().renaming("transfers.txt", "transfer.txt").gives(
        "",
        "08:10",
        &["\"transfer.txt\" is not read"],
    );
    feed.renaming("stop_times.txt", "stop_time.txt")
        .plan("")
        .refusal(&["stop_times.txt is missing", "\"stop_time.txt\""]);
}
