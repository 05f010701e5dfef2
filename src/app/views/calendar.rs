//! A plan as one event for a calendar, after RFC 5545.

use super::plan::Plan;
use super::text;
use crate::app::calendars::event::OUR_OWN;
use crate::app::console::inert;
use crate::app::question::agenda::instant;
use jiff::Timestamp;

const ALARM_MINUTES: u32 = 10;

/// A folded line's leading space counts too.
const MOST_OCTETS: usize = 75;

pub fn render(plan: &Plan) -> String {
    let (from, to) = (plan.reply.answer.from().name(), plan.reply.answer.to().name());
    let utc = |time: Timestamp| time.strftime("%Y%m%dT%H%M%SZ");
    let (depart, arrive) = (instant(plan.journey.depart()), instant(plan.journey.arrive()));
    let summary = escaped(&format!("Leave for {}", inert(to)));
    let description = plan.caveats().iter().fold(text::render(plan), |text, note| text + note + "\n");
    let lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//leaveby//leaveby//EN",
        "BEGIN:VEVENT",
        &format!("UID:{:032x}{OUR_OWN}", identity(plan)),
        &format!("DTSTAMP:{}", utc(plan.reply.agenda.now)),
        &format!("SEQUENCE:{}", sequence(plan.reply.agenda.now)),
        &format!("DTSTART:{}", utc(depart)),
        // An end must be after the start. Without one, the event takes no time.
        &if arrive > depart { format!("DTEND:{}", utc(arrive)) } else { String::new() },
        &format!("SUMMARY:{summary}"),
        &format!("LOCATION:{}", escaped(&inert(from))),
        &format!("DESCRIPTION:{}", escaped(description.trim_end())),
        "BEGIN:VALARM",
        "ACTION:DISPLAY",
        &format!("DESCRIPTION:{summary}"),
        &format!("TRIGGER:-PT{ALARM_MINUTES}M"),
        "END:VALARM",
        "END:VEVENT",
        "END:VCALENDAR",
    ];
    lines.into_iter().filter(|line| !line.is_empty()).map(folded).collect()
}

/// A calendar takes a new version of an event only if this has risen. Seconds from 2000 on fit its 31 bits until 2068.
fn sequence(now: Timestamp) -> i64 {
    const START_OF_2000: i64 = 946_684_800;
    (now.as_second() - START_OF_2000).clamp(0, i32::MAX.into())
}

/// The same for the same places and deadline, so that a new plan replaces the old event.
/// It is FNV-1a, which no upgrade can change.
fn identity(plan: &Plan) -> u128 {
    let trip = format!(
        "{}\0{}\0{}",
        plan.reply.answer.from().name(),
        plan.reply.answer.to().name(),
        plan.reply.agenda.deadline.as_second()
    );
    let step = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13B);
    trip.bytes().fold(0x6C62_272E_07BB_0142_62B8_2175_6295_C58D, step)
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,").replace('\n', "\\n")
}

fn folded(line: &str) -> String {
    let (mut text, mut octets) = (String::new(), 0);
    for character in line.chars() {
        if octets + character.len_utf8() > MOST_OCTETS {
            text += "\r\n ";
            octets = 1;
        }
        text.push(character);
        octets += character.len_utf8();
    }
    text + "\r\n"
}
