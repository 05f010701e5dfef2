//! The event that gives a question its deadline, and where that event is.

use super::agenda::{Agenda, Appointment};
use super::events::Events;
use super::remarks::{CalendarRemark, Fault, Remark};
use super::typed::date::Day;
use crate::app::calendars::occurrence::Occurrence;
use crate::app::calendars::time::after;
use crate::app::sources::ready::Sources;
use crate::plan::faults;
use crate::plan::model::places::choices::labelled;
use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp};
use std::collections::HashSet;
use std::ops::Range;

/// With no day given, an appointment is looked for this far ahead.
const WEEK: SignedDuration = SignedDuration::from_hours(7 * 24);

/// No address has more.
const MOST_PIECES: usize = 12;

/// Makes the next event with a place the agenda's deadline.
pub fn take_next<'a>(
    events: &Events<'a>,
    day: Option<Day>,
    agenda: &mut Agenda,
) -> Result<Occurrence<'a>, Fault> {
    let (now, zone) = (agenda.now, agenda.zone.clone());
    let candidates = |window: &Range<Timestamp>| -> Result<_, Fault> {
        let mut found = events.during(window)?;
        found.retain(|found| {
            found.can_be_the_appointment() && found.span.start > now && window.contains(&found.span.start)
        });
        Ok(found)
    };
    let start_of = |date: Date| zone.to_timestamp(date.into()).unwrap_or(Timestamp::MAX);
    let whole = |date: Date| start_of(date)..date.tomorrow().map_or(Timestamp::MAX, start_of);
    let today = zone.to_datetime(now).date();
    let is_ahead = |date| date > today || candidates(&whole(date)).is_ok_and(|found| !found.is_empty());
    let date = day.map(|day| agenda.date_of(day, &is_ahead));
    // An event in exactly a week is within it.
    let window = date.map_or(now..after(now, WEEK + SignedDuration::from_secs(1)), whole);

    let mut candidates = candidates(&window)?.into_iter();
    let Some(first) = candidates.next() else {
        let is_past = date.is_some_and(|date| date < today);
        return Err(Fault::NoAppointment {
            date,
            is_past,
            caveats: events.remarks_on_the_files(&window, now)?,
        });
    };
    let (event, mut remarks) = (first.event, Vec::new());
    if event.sign.is_some() {
        remarks.push(CalendarRemark::HybridAppointment(events.mention(&first)));
    }
    let mut seen = HashSet::from([(&event.title, event.location.text())]);
    for rival in candidates.take_while(|rival| rival.span.start == first.span.start) {
        if seen.insert((&rival.event.title, rival.event.location.text())) {
            remarks.push(CalendarRemark::Rival { rival: events.mention(&rival), taken: event.title.clone() });
        }
    }
    agenda.remarks.extend(remarks.into_iter().map(Remark::Calendar));
    agenda.set_by_appointment(
        first.span.start,
        Appointment { title: event.title.clone(), location: event.location.text() },
    );
    Ok(first)
}

/// The text that a trip takes for the appointment's place.
pub fn place_of(
    appointment: &Occurrence,
    sources: &Sources,
    remarks: &mut Vec<Remark>,
) -> Result<String, Fault> {
    let (title, location) = (&appointment.event.title, &appointment.event.location);
    let (gazetteer, pieces, whole) = (sources.city.gazetteer(), location.pieces(), location.as_typed());
    if let Some(point) = location.point.filter(|_| !sources.city.is_table()) {
        return Ok(labelled(pieces.first().unwrap_or(title), point));
    }
    let not_found = |error| Fault::PlaceOfAppointment { title: title.clone(), error };
    if pieces.is_empty() {
        return Err(not_found(None));
    }
    let error = match gazetteer.find(&whole) {
        // A loose fit has a note already, and may be an address that follows the town.
        Ok(place) if !place.is_a_loose_fit() && gazetteer.names_a_town(&pieces[0]) => {
            remarks.push(Remark::Calendar(CalendarRemark::OnlyATown {
                title: title.clone(),
                town: whole.clone(),
            }));
            return Ok(whole);
        }
        Ok(_) => return Ok(whole),
        Err(fault) => faults::Fault::Lookup(fault).into(),
    };
    // A later piece may be a town or a country that the files do not know, and part of some other place's name.
    let is_found = |(index, piece): &(usize, String)| {
        let fits = gazetteer.find(piece).is_ok_and(|place| *index == 0 || !place.is_a_loose_fit());
        fits && !gazetteer.names_a_town(piece)
    };
    let Some((_, piece)) = pieces.into_iter().take(MOST_PIECES).enumerate().find(is_found) else {
        return Err(not_found(Some(error)));
    };
    remarks.push(Remark::Calendar(CalendarRemark::PieceOfThePlace { piece: piece.clone(), error }));
    Ok(piece)
}
