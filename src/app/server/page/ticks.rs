//! A calendar's calls as a list of ticks. To untick one is to ask again, ignoring its title.

use crate::app::calendars::diary::is_ignored_by;
use crate::app::question::options::Field;
use crate::app::question::reply::Reply;
use crate::app::server::parameters::Parameters;
use crate::app::views::html::Tick;
use crate::app::views::times::{Times, instant};

/// In order. Those that are over are left out, unless they bear on the journey.
pub fn of(reply: &Reply, question: &Parameters) -> Vec<Tick> {
    let (agenda, times) = (&reply.agenda, Times::of(&reply.agenda));
    let depart = reply.answer.itinerary().map(|found| instant(found.depart()));
    let since = depart.map_or(agenda.now, |depart| depart.min(agenda.now));
    let ticked = agenda.calls.iter().map(|call| (call, true));
    let mut calls = Vec::from_iter(ticked.chain(agenda.ignored_calls.iter().map(|call| (call, false))));
    calls.retain(|(call, _)| call.span.end > since);
    // Unticking one must not move it.
    calls.sort_by_key(|(call, _)| (call.span.start, call.span.end, &call.title));

    let mut ticks = Vec::new();
    for (call, is_ticked) in calls {
        let Some(title) = call.title.clone() else { continue };
        let (key, mut toggled) = (Field::Ignore.key(), question.clone());
        // Without the quotes it would drop every event whose title holds this one.
        let whole_title = format!("\"{title}\"");
        if is_ticked {
            toggled.0.push((key.to_owned(), whole_title.clone()));
        } else {
            toggled.0.retain(|(name, text)| name != key || !is_ignored_by(&title, text));
        }
        let times = format!("{}–{}", times.clock(call.span.start), times.clock(call.span.end));
        let drops_the_appointment = agenda
            .appointment
            .as_ref()
            .is_some_and(|appointment| is_ignored_by(&appointment.title, &whole_title));
        let toggled = format!("?{}", toggled.query());
        ticks.push(Tick { title, times, is_ticked, drops_the_appointment, toggled });
    }
    ticks
}
