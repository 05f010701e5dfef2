//! When an event is: zones, lengths, repeats and versions. `repeats_tests.rs` in the source has the rules' oracle.

use super::{COMMUTE, TABLE, calendar, call, commute, planned};

const USUAL: &str = "08:30-08:45";

/// It is two hours ahead of UTC, and three in summer.
fn own_zone(name: &str) -> String {
    let observance = |kind: &str, hour: u8, from: u8, to: u8, month: u8| {
        format!(
            "BEGIN:{kind}\nDTSTART:16010101T0{hour}0000\nTZOFFSETFROM:+0{from}00\nTZOFFSETTO:+0{to}00\n\
            RRULE:FREQ=YEARLY;BYHOUR={hour};BYMINUTE=0;BYDAY=-1SU;BYMONTH={month}\nEND:{kind}\n"
        )
    };
    let (winter, summer) = (observance("STANDARD", 4, 3, 2, 10), observance("DAYLIGHT", 3, 2, 3, 3));
    format!("BEGIN:VTIMEZONE\nTZID:{name}\n{winter}{summer}END:VTIMEZONE\n")
}

fn calls_on(date: &str, parts: &str) -> String {
    planned(&[calendar(parts)], &["--to=Office", "--arrive=9:00", &format!("--date={date}"), TABLE]).calls()
}

#[test]
fn a_zone_is_known_by_any_of_its_names() {
    for start in [
        "America/Los_Angeles:20270115T003000",
        "\"Pacific Standard Time\":20270115T003000",
        "/mozilla.org/20070129_1/America/Argentina/Salta:20270115T053000",
        "UTC:20270115T083000",
        "Etc/UTC:20270115T083000Z",
    ] {
        commute(&call(&format!("DTSTART;TZID={start}"))).has(USUAL, &[]);
    }
    let name = "(UTC+02:00) Athens, Bucharest";
    let defined_after =
        call(&format!("DTSTART;TZID=\"{name}\":20270115T103000")) + &own_zone(&name.replace(',', "\\,"));
    commute(&defined_after).has(USUAL, &[]);
    // A file's definition yields to a city's name, but not to an abbreviation.
    commute(&(own_zone("Europe/Rome") + &call("DTSTART;TZID=Europe/Rome:20270115T093000"))).has(USUAL, &[]);
    commute(&(own_zone("EST") + &call("DTSTART;TZID=EST:20270115T103000"))).has(USUAL, &[]);
}

#[test]
fn a_colon_in_a_zones_name_needs_no_quotes() {
    let zone = own_zone("GMT+02:00");
    let daily =
        "DTSTART;TZID=GMT+02:00:20270101T103000|DTEND;TZID=GMT+02:00:20270101T104500|RRULE:FREQ=DAILY";
    commute(&(call(daily) + &zone)).has(USUAL, &[]);
    commute(&(call(&format!("{daily}|EXDATE;TZID=GMT+02:00:20270115T103000")) + &zone)).has("", &[]);
}

#[test]
fn a_files_own_zone_changes_its_clocks_as_the_real_one_does() {
    for date in ["2027-03-27", "2027-03-28", "2027-10-30", "2027-10-31", "2040-07-01"] {
        let calls = |zone: &str| {
            let at = |time| {
                call(&format!("DTSTART;TZID={zone}:20260105T{time}00|RRULE:FREQ=DAILY|SUMMARY:{time}"))
            };
            calls_on(date, &(own_zone("Own") + &["0259", "0300", "0330", "0400", "0430"].map(at).concat()))
        };
        assert_eq!(calls("Own"), calls("Europe/Athens"), "{date}");
        assert_eq!(calls("Own").split(' ').count(), 5);
    }
}

#[test]
fn with_no_known_zone_a_time_is_on_the_travellers_clock() {
    let in_chicago =
        |start| planned(&[calendar(&call(start))], &[&COMMUTE[..], &["--tz=America/Chicago"]].concat());
    in_chicago("DTSTART:20270115T083000").has(USUAL, &[]);
    in_chicago("DTSTART;TZID=Nowhere:20270115T083000").has(USUAL, &["\"Nowhere\" is unknown"]);
    // In its true zone, this one could be before the deadline.
    in_chicago("DTSTART;TZID=Nowhere:20270115T200000").has("", &["\"Nowhere\" is unknown"]);
    in_chicago("DTSTART;TZID=Nowhere:20200115T083000").has("", &[]);
}

#[test]
fn a_time_in_two_zones_is_in_utc_as_a_guess() {
    let note = "is given both in UTC and in another zone";
    for line in [
        "DTSTART;TZID=Asia/Tokyo:20270115T083000Z",
        "DTSTART;TZID=Nowhere:20270115T083000Z",
        "DTSTART;TZID=Europe/London:20260115T083000Z|RRULE:FREQ=YEARLY",
        "DTEND;TZID=Asia/Tokyo:20270115T084500Z",
        "DTSTART:20260115T083000Z|RDATE;TZID=Asia/Tokyo:20270115T083000Z",
    ] {
        commute(&call(line)).has(USUAL, &[note]);
    }
    // In Tokyo, this one is before the deadline.
    let later = "DTSTART;TZID=Asia/Tokyo:20270115T173000Z";
    commute(&call(later)).has("", &[&format!("\"Budget\" (Fri 17:30) {note}")]);
    commute(&(call(later) + &call(&format!("{later}|SUMMARY:Plans"))))
        .has("", &["2 events, from \"Budget\""]);
    planned(&[calendar(&call(later))], &[&COMMUTE[..], &["--ignore=budget"]].concat()).has("", &[]);
    commute(&call("DTSTART;TZID=Asia/Tokyo:20200115T083000Z")).has("", &[]);
    // The end of a rule is always in UTC.
    commute(&call("DTSTART;TZID=Asia/Tokyo:20260115T173000|RRULE:FREQ=YEARLY;UNTIL=20280101T000000Z"))
        .has(USUAL, &[]);
}

#[test]
fn a_call_with_no_length_lasts_half_an_hour() {
    commute(&call("DTEND;TZID=Europe/Paris:20270115T095000")).has("08:30-08:50", &[]);
    commute(&call("DTEND:20270115T083000Z")).has("08:30-09:00", &["given 30 minutes"]);
    commute(&call("DTSTART:20270114T084000Z|DURATION:")).has("08:40-09:10", &[]);
}

#[test]
fn a_series_keeps_to_its_own_wall_clock() {
    let weekly =
        call("DTSTART;TZID=America/New_York:20270104T033000|RRULE:FREQ=WEEKLY;UNTIL=99991231T235959Z");
    assert_eq!([calls_on("2027-03-08", &weekly), calls_on("2027-03-15", &weekly)], [USUAL, "07:30-07:45"]);
}

#[test]
fn a_series_is_ended_added_to_and_taken_from() {
    for (lines, calls) in [
        ("RRULE:FREQ=DAILY;UNTIL=20270115T083000Z", USUAL),
        ("RRULE:FREQ=DAILY;UNTIL=20270115T082959Z", ""),
        ("RRULE:FREQ=DAILY;UNTIL=20270115", USUAL),
        ("RRULE:FREQ=DAILY;UNTIL=20270114", ""),
        ("RRULE:RSCALE=GREGORIAN;SKIP=OMIT;FREQ=DAILY;COUNT=4;", USUAL),
        ("RRULE:FREQ=DAILY;COUNT=3|EXDATE:20270113T083000Z", ""),
        ("RRULE:FREQ=DAILY|EXDATE:20270113T083000Z,20270115T083000Z", ""),
        ("RRULE:FREQ=DAILY|EXDATE:20270115T173000", ""),
        ("RRULE:FREQ=DAILY|EXDATE;VALUE=DATE:20270115", ""),
        ("RRULE:FREQ=DAILY|EXDATE:20270115T173000Z", USUAL),
        ("RDATE:20270113T100000Z,20270115T083000Z", USUAL),
        ("RDATE;VALUE=DATE:20270115", USUAL),
        (
            "RDATE;VALUE=PERIOD:20270115T070000Z/PT5M,20270115T080000Z/20270115T082000Z",
            "07:00-07:05 08:00-08:20",
        ),
    ] {
        commute(&call(&format!("DTSTART;TZID=Asia/Tokyo:20270112T173000|{lines}"))).has(calls, &[]);
    }
}

#[test]
fn an_occurrence_is_replaced_wherever_it_moves_to() {
    let series = call("UID:s|DTSTART:20270104T083000Z|RRULE:FREQ=DAILY");
    for (lines, calls) in [
        ("UID:s|RECURRENCE-ID:20270115T083000Z|DTSTART:20270115T070000Z|RRULE:FREQ=DAILY", "07:00-07:15"),
        ("UID:s|RECURRENCE-ID;TZID=Europe/Rome:20270115T093000|DTSTART:20270120T070000Z", ""),
        ("UID:s|RECURRENCE-ID:20270120T083000Z|DTSTART:20270115T070000Z", "07:00-07:15 08:30-08:45"),
        ("UID:s|RECURRENCE-ID:20270115T083000Z|DTSTART:|STATUS:CANCELLED", ""),
        ("UID:other|RECURRENCE-ID:20270115T083000Z|DTSTART:20270115T070000Z", "07:00-07:15 08:30-08:45"),
    ] {
        commute(&(call(lines) + &series)).has(calls, &[]);
    }
}

#[test]
fn the_latest_version_in_any_file_wins_and_equals_are_both_kept() {
    let old = calendar(&call("UID:u|SEQUENCE:1|DTSTART:20270115T070000Z"));
    for (new, calls) in [
        (call("UID:u|SEQUENCE:2"), USUAL),
        (call("UID:u|SEQUENCE:1"), "07:00-07:15 08:30-08:45"),
        (call("UID:u"), "07:00-07:15"),
        (format!("METHOD:CANCEL\n{}", call("UID:u|SEQUENCE:2")), ""),
    ] {
        planned(&[&old, &calendar(&new)], &COMMUTE).has(calls, &[]);
        planned(&[&calendar(&new), &old], &COMMUTE).has(calls, &[]);
    }
}

#[test]
fn an_event_that_cannot_be_placed_in_time_is_counted_in_a_note() {
    for (lines, why) in [
        ("DTSTART:20270132T083000Z", "its DTSTART"),
        ("DTSTART:20270115T083000+0100", "its DTSTART"),
        ("DURATION:soon", "its DURATION"),
        ("DTEND:20270115T080000Z", "it ends before it starts"),
        ("RRULE:FREQ=HOURLY", "it repeats by a rule"),
        ("RRULE:FREQ=DAILY;BYHOUR=8,9", "it repeats by a rule"),
        ("RRULE:FREQ=DAILY;INTERVAL=0", "it repeats by a rule"),
        ("RRULE:FREQ=DAILY|EXRULE:FREQ=WEEKLY", "it repeats by a rule"),
        ("RRULE:FREQ=DAILY|EXDATE:never", "its EXDATE"),
        ("RECURRENCE-ID:never", "its RECURRENCE-ID"),
        ("RECURRENCE-ID;RANGE=THISANDFUTURE:20270115T083000Z", "it changes the rest of a series"),
    ] {
        let folded = "X-WR-CALDESC:a\n b\n";
        let note = format!(
            "2 events are left out, and may be calls. The first is \"Budget\", at line 4 of work0.ics: {why}"
        );
        commute(&[folded, &call(lines), &call(lines)].concat()).has("", &[&note]);
    }
}

#[test]
fn the_files_own_zone_beats_windows_with_a_note_where_they_differ() {
    let zone = |offset: &str| {
        let standard = format!("DTSTART:16010101T000000\nTZOFFSETFROM:{offset}\nTZOFFSETTO:{offset}");
        format!(
            "BEGIN:VTIMEZONE\nTZID:Eastern Standard Time\nBEGIN:STANDARD\n{standard}\nEND:STANDARD\nEND:VTIMEZONE\n"
        )
    };
    let at = |day: &str| call(&format!("DTSTART;TZID=Eastern Standard Time:2027{day}T033000"));
    commute(&(zone("-0400") + &at("0115")))
        .has("07:30-07:45", &["defines the time zone \"Eastern Standard Time\""]);
    // Windows has summer time in July, but that is not near.
    commute(&(zone("-0500") + &at("0115") + &at("0715"))).has("08:30-08:45", &[]);
}

#[test]
fn a_zone_is_known_by_what_outlook_shows_for_it() {
    for start in ["(UTC+01:00)", "(GMT+01.00)"] {
        let zone = format!("\"{start} Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna\"");
        commute(&call(&format!("DTSTART;TZID={zone}:20270115T093000"))).has("08:30-08:45", &[]);
    }
}
