//! Which events are calls, and what is said of them.

use super::{COMMUTE, TABLE, calendar, call, commute, event, plan, planned};

const USUAL: &str = "08:30-08:45";

#[test]
fn a_call_from_a_calendar_is_planned_as_a_typed_one_is() {
    let typed = planned(
        &[calendar(&event("DTSTART:20270116T083000Z"))],
        &[&COMMUTE[..], &["--call=8:30-8:45"]].concat(),
    );
    let mut found = commute(&call("")).0;
    assert_eq!(found["calls"][0].as_object_mut().unwrap().remove("title").unwrap(), "Budget");
    assert_eq!((&found, &found["depart"]), (&typed.0, &"2027-01-15T08:20:00+00:00".into()));
}

#[test]
fn a_meetings_link_is_a_sure_sign() {
    for line in [
        "CONFERENCE;VALUE=URI;LABEL=\"Join: here\":https://video.example.org/1",
        "X-MICROSOFT-SKYPETEAMSMEETINGURL:https://example.org/1",
        "X-MICROSOFT-ONLINEMEETINGCONFLINK:conf:sip:1",
        "URL:https://cloud.example.org/call/abc",
        "DESCRIPTION:<https://safe.example.org/?url=https%3A%2F%2Fus02web.ZOOM.us%2Fj%2F1>",
        "LOCATION:Join at https://meet.jit.si/abc",
        "LOCATION:Zoom\\, https://zoom.us/j/1\\, Passcode: sesame",
        "LOCATION:Microsoft Teams Meeting|CONFERENCE:x|GEO:0;0",
    ] {
        commute(&event(line)).has(USUAL, &[]);
    }
}

#[test]
fn any_other_sign_is_a_guess_and_says_how_to_overrule_it() {
    for (line, why) in [
        ("LOCATION:https://video.example.org/budget", "its location has a link."),
        ("LOCATION:video.example.org/budget", "its location has a link."),
        ("LOCATION:+1 (555) 010-0100\\,\\,1234#", "its location has a phone number."),
        ("LOCATION:Tel. 01 23 45 67 89", "its location has a phone number."),
        ("LOCATION:555.010.0100", "its location has a phone number."),
        ("LOCATION:Google  Meet", "its location says \"google meet\"."),
        ("LOCATION:Teams-Besprechung", "its location says \"teams\"."),
        ("SUMMARY:CALL the bank", "its title says \"call\"."),
        ("SUMMARY:定例Zoom会議", "its title says \"zoom\"."),
        ("LOCATION:Phone Shop\\, Mill Lane", "its location says \"phone\", though it has a place too."),
        ("LOCATION:Room 4|CONFERENCE:x", "it has a meeting's link, though it has a place too."),
    ] {
        commute(&event(line)).has(USUAL, &[&format!("since {why} To drop it, give its title to --ignore.")]);
    }
}

#[test]
fn an_event_with_no_sign_is_never_a_call() {
    for line in [
        "SUMMARY:Recall the telephones",
        "X-MICROSOFT-ONLINEMEETINGEXTERNALLINK:",
        "DESCRIPTION:Call me. https://example.org/slides",
        "LOCATION:1002 + 1003",
        "LOCATION:300-1-200",
        "LOCATION:Hauptstr./Ringstr. 12\\, 94103-1234",
        "LOCATION:30.016000\\, -39.950000",
        "LOCATION:https://maps.example.org/?q=30.016\\,-39.95",
    ] {
        commute(&event(line)).has("", &["is not taken for a call: it shows no sign of one"]);
    }
}

#[test]
fn some_events_are_neither_call_nor_appointment() {
    let (owner, declined) =
        ("X-WR-CALNAME:Me@example.org\n", "ATTENDEE;CN=\"a: b; c\";PARTSTAT=DECLINED:mailto:");
    for (parts, notes) in [
        (call("STATUS:CANCELLED"), &[][..]),
        (format!("METHOD:CANCEL\n{}", call("")), &[]),
        (call("UID:0f@leaveby"), &[]),
        (event("DTSTART;VALUE=DATE:20270115|DURATION:"), &[]),
        (call("SUMMARY:Canceled: Budget"), &["says that it is cancelled"]),
        (call(&format!("{declined}me@example.org")) + owner, &["you have declined it"]),
        (call("DTSTART;VALUE=DATE:20270115|DURATION:"), &["a whole day"]),
        (call("DURATION:PT23H|X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"), &["a whole day"]),
        (event("DURATION:PT24H"), &["a whole day"]),
    ] {
        commute(&parts).has("", notes);
        let with_a_place = parts.replace("END:VEVENT", "LOCATION:Office\nEND:VEVENT");
        plan(&[calendar(&with_a_place)], &[TABLE]).refusal(&["no appointment"]);
    }
    for parts in [
        call("STATUS:TENTATIVE|TRANSP:TRANSPARENT"),
        call(&format!("{declined}you@example.org|ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:me@example.org"))
            + owner,
        format!("METHOD:PUBLISH\n{}METHOD:CANCEL\n", call("")),
    ] {
        commute(&parts).has(USUAL, &[]);
    }
}

#[test]
fn the_calls_are_those_of_24_hours_whole_and_once() {
    let starts = ["14T0845", "14T0850", "15T0855", "15T0855", "15T0900", "16T0750", "16T0800"];
    let file = [calendar(&starts.map(|start| call(&format!("DTSTART:202701{start}00Z"))).concat())];
    planned(&file, &COMMUTE).has("08:50-09:05 08:55-09:10", &[]);
    let leaving = planned(&file, &["--to=Office", "--depart=8:00", TABLE]);
    leaving.has("08:55-09:10 09:00-09:15 07:50-08:05", &[]);
    // The steps list only those that are near the journey.
    let text = plan(&file, &[&COMMUTE[..], &["--format=text"]].concat()).success();
    assert_eq!(text.matches(": Budget").count(), 1, "{text}");
}

#[test]
fn a_journey_that_is_late_keeps_clear_of_a_call_after_the_deadline() {
    let file = [calendar(&call("DTSTART:20270115T090000Z"))];
    let late = planned(&file, &[&COMMUTE[..], &["--now=2027-01-15T08:50:00Z"]].concat()).0;
    let legs = late["alternatives"][0]["legs"].as_array().unwrap().iter();
    let rides = Vec::from_iter(legs.filter(|leg| leg["mode"] == "ride"));
    let clock = |time: &serde_json::Value| time.as_str().unwrap()[11..16].to_owned();
    assert!(!rides.is_empty() && late["alternatives"][0]["why"] == "soonest");
    assert!(
        rides.iter().all(|ride| &*clock(&ride["end"]) <= "09:00" || &*clock(&ride["start"]) >= "09:15"),
        "{late}"
    );
}

#[test]
fn only_what_overlaps_the_journey_is_noted() {
    let before = event("SUMMARY:Phone home|DTSTART:20270115T081400Z");
    commute(&(before + &event("DTSTART:20270115T090000Z"))).has("08:14-08:29", &[]);
    commute(&event("DTSTART:20270115T084000Z|DURATION:")).has("", &["\"Budget\" (Fri 08:40)"]);
    // A copy that is declined, or less sure, does not speak for the one that counts.
    commute(&(event("LOCATION:online") + &event("") + &call(""))).has(USUAL, &[]);
}

#[test]
fn events_can_be_ignored_by_title() {
    let parts =
        call("") + &call("SUMMARY:Budget review|DTSTART:20270115T070000Z") + &call("RRULE:FREQ=HOURLY");
    let ignoring = |text: &str| {
        planned(&[calendar(&parts)], &[&COMMUTE[..], &["--ignore=x", "--ignore", text]].concat())
    };
    ignoring("budge").has("", &[]);
    ignoring("review").has(USUAL, &["left out"]);
    ignoring("\"Budget\"").has("07:00-07:15", &[]);
    plan(&[calendar(&parts)], &[TABLE, "--ignore= "]).refusal(&["--ignore", "part of an event's title"]);
    planned(&[""; 0], &[&COMMUTE[..], &["--ignore=x"]].concat()).has("", &["no effect without a calendar"]);
}

#[test]
fn no_format_shows_a_passcode_or_lets_a_title_act() {
    let secrets = "DESCRIPTION:sesame|ATTENDEE:mailto:sesame@example.org|\
        LOCATION:https://zoom.us/j/1?a=sesame\\, Office\\, PIN: sesame\\;pwd=sesame\\;no password but PIN: sesame";
    let title = "SUMMARY:Budget <img src=x>\x1b[2J\u{9b} https://example.org/sesame";
    let parts =
        event(&format!("{secrets}|{title}")) + &event(&format!("{secrets}|{title}|DTSTART:20270115T090000Z"));
    for format in ["text", "json", "html", "ics"] {
        let reply = plan(&[calendar(&parts)], &[TABLE, "--now=2027-01-15T08:35:00Z", "--format", format]);
        let all = reply.out.replace("\r\n ", "") + &reply.err;
        assert!(reply.code == Some(0) && all.contains(" [2J  (link)"), "{all}");
        assert!(
            !all.contains("sesame")
                && !all.contains('\x1b')
                && (format != "html" || !reply.out.contains("<img")),
            "{all}"
        );
    }
}

#[test]
fn a_word_for_a_call_counts_in_each_language() {
    for title in [
        "Llamada de ventas",
        "Ligacao com o cliente",
        "Appel fournisseur",
        "Kundentelefonat",
        "Chiamata con il cliente",
        "Bellen met de bank",
        "Rozmowa telefoniczna",
        "Созвон с командой",
        "営業部と電話会議",
    ] {
        commute(&event(&format!("SUMMARY:{title}"))).has("08:30-08:45", &["is taken for a call"]);
    }
    for title in ["Recall notice", "Telefónica results", "Appeltaart", "電車"] {
        commute(&event(&format!("SUMMARY:{title}"))).has("", &["is not taken for a call"]);
    }
}

#[test]
fn a_link_that_has_lost_its_scheme_is_hidden_too() {
    assert_eq!(commute(&call("SUMMARY:Budget ://sesame")).0["calls"][0]["title"], "Budget (link)");
}
