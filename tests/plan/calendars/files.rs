//! Calendars as people save them, and files that are refused.

use super::{COMMUTE, MEET, calendar, call, commute, event, plan, planned};
use crate::harness::leaveby;
use crate::timetables::feed::Feed;

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let files = files.iter().map(|&(name, text)| (name.to_owned(), text.as_bytes().to_vec()));
    Feed(files.collect()).zipped("", |bytes| bytes as u32)
}

#[test]
fn any_encoding_line_end_case_or_fold_will_do() {
    let plain = calendar(&call("SUMMARY:Größe\\, 予算\\nübermorgen"));
    let marked = format!("\u{FEFF}{plain}");
    let folded = plain.lines().map(|line| Vec::from_iter(line.as_bytes().chunks(3)).join(&b"\r\n\t"[..]));
    let versions: [Vec<u8>; 10] = [
        marked.clone().into(),
        plain.replace('\r', "").into(),
        plain.replace('\n', "").into(),
        plain.replace('\r', "\r\r").into(),
        format!("\n   {}", plain.trim_end()).into(),
        plain.replace("BEGIN:V", "begin:v").replace("DTSTART", "DtStart").replace("000Z", "000z").into(),
        Vec::from_iter(folded).join(&b"\r\n"[..]),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    for bytes in versions {
        let plan = planned(&[bytes], &COMMUTE);
        assert_eq!(plan.has("08:30-08:45", &[]).0["calls"][0]["title"], "Größe, 予算 übermorgen");
    }
    let latin = Vec::from_iter(calendar(&call("SUMMARY:Größere Übung")).chars().map(|letter| letter as u8));
    assert_eq!(planned(&[latin], &COMMUTE).0["calls"][0]["title"], "Größere Übung");
}

#[test]
fn several_may_be_zipped_joined_or_piped() {
    let [early, late] = ["DTSTART:20270115T070000Z", ""].map(|start| calendar(&call(start)));
    let archive =
        zip(&[("a/Me.ICS", &early), ("readme.html", "<html>"), ("._b.ics", "\0"), ("b.ics", &late)]);
    planned(&[archive], &COMMUTE).has("07:00-07:15 08:30-08:45", &[]);
    planned(&[format!("\u{FEFF}{early}\u{FEFF}{late}")], &COMMUTE).has("07:00-07:15 08:30-08:45", &[]);
    let piped = leaveby(&[&["plan", "-", "--from=Home", "--tz=UTC"], &COMMUTE[..]].concat(), late);
    assert!(piped.out.contains("until 08:45: Budget"), "{piped:?}");
}

#[test]
fn a_feed_with_a_calendar_in_it_is_still_a_feed() {
    let mut feed = Feed::new(&["A 8:00, C 8:50"]);
    feed.0.extend([("holidays.ics".to_owned(), calendar("").into_bytes())]);
    let question = ["--from=stop:A", "--to=stop:C", "--arrive=9:00", "--boarding=0"];
    assert_eq!(
        planned(&[feed.zipped("", |bytes| bytes as u32)], &question).0["depart"],
        "2027-01-15T08:00:00+00:00"
    );
}

#[test]
fn only_an_events_own_properties_count() {
    let alarm = format!("BEGIN:VALARM|{MEET}|STATUS:CANCELLED|END:VALARM");
    commute(&event(&alarm)).has("", &["no sign"]);
    commute(&call(&alarm)).has("08:30-08:45", &[]);
    commute(&call("").replace("VEVENT", "VTODO")).has("", &["work0.ics has no events"]);
}

#[test]
fn a_description_that_was_not_folded_still_shows_its_link() {
    commute(&event("DESCRIPTION:Agenda|End: 10:00|https://zoom.us/j/1")).has("08:30-08:45", &[]);
}

#[test]
fn a_file_with_nothing_from_the_last_week_is_noted() {
    commute(&call("DTSTAMP:20270108T060000Z")).has("08:30-08:45", &[]);
    commute(&call("DTSTAMP:20270108T055959Z"))
        .has("08:30-08:45", &["work0.ics has nothing that was written after 2027-01-08"]);
    commute(&(call("DTSTAMP:20200101T000000Z") + &call(""))).has("08:30-08:45", &[]);
}

#[test]
fn a_file_that_may_have_lost_an_event_is_refused() {
    let whole = calendar(&call(""));
    for length in ["BEGIN:VCALENDAR".len(), 60, whole.len() - 20, whole.len() - 3] {
        plan(&[&whole[..length]], &COMMUTE).refusal(&["work0.ics", "cut short"]);
    }
    let mut damaged = zip(&[("a.ics", &whole)]);
    damaged[100] ^= 1;
    let refusals: [(Vec<u8>, &str); 8] = [
        (format!("{whole}BEGIN:VCALENDAR\n").into(), "cut short"),
        (zip(&[("a.ics", &whole[..60])]), "a.ics: the calendar is cut short"),
        (damaged, "a.ics: cannot read it"),
        (
            whole.replace("BEGIN:VEVENT\r\n", "").into(),
            "line 8: found \"END:VEVENT\", expected END:VCALENDAR",
        ),
        (
            calendar(&(call("").replace("END:VEVENT", "") + &call(""))).into(),
            "line 10: found \"BEGIN:VEVENT\"",
        ),
        ("\n<!doctype html><title>Sign in</title>".into(), "found a web page"),
        (Vec::new(), "it is empty"),
        ("Subject,Start Date\n".into(), "found \"Subject,Start Date\", expected BEGIN:VCALENDAR"),
    ];
    for (bytes, words) in refusals {
        plan(&[bytes], &COMMUTE).refusal(&["work0.ics", words]);
    }
    plan(&[whole], &COMMUTE[..3]).refusal(&["work0.ics: found a calendar, but nothing to plan on"]);
}

#[test]
fn past_a_limit_it_is_refused() {
    let lines = [("a.ics".to_owned(), calendar("").into_bytes())];
    plan(&[Feed(lines.into()).zipped("", |_| 1 << 30)], &COMMUTE).refusal(&["limit of 256 MiB"]);
    let since_ever = event("DTSTART:00010101T070000Z|RRULE:FREQ=YEARLY;BYMONTH=6;COUNT=999999");
    commute(&since_ever).has("", &[]);
    plan(&[calendar(&since_ever.repeat(40))], &COMMUTE).refusal(&["repeat too often"]);
    plan(&[calendar(&call("").repeat(10_001))], &COMMUTE).refusal(&["over 10000 events"]);
}
