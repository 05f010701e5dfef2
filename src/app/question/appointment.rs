//! The event that gives a question its deadline, where that event is, and those that are passed over for it.

use super::agenda::{Agenda, Appointment, whole_day};
use super::events::{Events, doubts, once_each, why_it_does_not_count};
use super::options::DATE;
use super::remarks::{CalendarRemark, Fault, NoAppointment, Remark, Unplaced};
use super::typed::date::Day;
use crate::app::calendars::diary::Occurrence;
use crate::app::calendars::location::Location;
use crate::app::calendars::signs::Sign;
use crate::app::calendars::time::after;
use crate::app::sources::city::{City, Site};
use crate::plan::error::Cause;
use crate::plan::model::places::exact::labelled;
use jiff::{SignedDuration, Timestamp};
use std::collections::HashSet;
use std::ops::Range;

/// With no day given, an appointment is looked for this far ahead.
const WEEK: SignedDuration = SignedDuration::from_hours(7 * 24);

/// No address has more.
const MOST_PIECES: usize = 12;

/// Makes the next event with a place the agenda's deadline. There is a `city` if that place is to be the goal.
pub fn take_next<'a>(
    events: &mut Events<'a>,
    day: Option<Day>,
    city: Option<&City>,
    agenda: &mut Agenda,
) -> Result<Occurrence<'a>, Fault> {
    let (now, zone) = (agenda.now, agenda.zone.clone());
    let starting_in = |window: &Range<Timestamp>| -> Result<_, Fault> {
        let mut found = events.starting_in(window)?;
        found.retain(|found| found.span.start > now);
        Ok(found)
    };
    let is_a_candidate = |found: &Occurrence| {
        found.can_be_the_appointment() && !city.is_some_and(|city| is_in_a_meeting_room(found, city))
    };
    let whole = |date| whole_day(date, &zone);
    let today = zone.to_datetime(now).date();
    let is_ahead =
        |date| date > today || starting_in(&whole(date)).is_ok_and(|all| all.iter().any(is_a_candidate));
    let date = day.map(|day| agenda.date_of((DATE, day), &is_ahead)).transpose()?;
    // An event in exactly a week is within it.
    let window = date.map_or(now..after(now, WEEK + SignedDuration::from_secs(1)), whole);

    // The candidates that start first, and all else that starts by then.
    let (mut rivals, mut others): (Vec<Occurrence>, Vec<Occurrence>) = (Vec::new(), Vec::new());
    for found in starting_in(&window)? {
        if rivals.first().is_some_and(|first| first.span.start < found.span.start) {
            break;
        } else if is_a_candidate(&found) {
            rivals.push(found);
        } else {
            others.push(found);
        }
    }
    // Another calendar may have a poorer copy of the appointment.
    others.retain(|other| rivals.iter().all(|rival| rival.identity() != other.identity()));
    let mut remarks = pass_over(events, others);
    let Some(first) = rivals.first().cloned() else {
        remarks.extend(events.remarks_on_the_files(&window, now)?);
        return Err(Fault::NoAppointment {
            date,
            is_past: date.is_some_and(|date| date < today),
            caveats: remarks,
        });
    };
    let title = &first.event.title;
    let mut seen = HashSet::from([(title, first.location.text())]);
    for rival in rivals {
        if seen.insert((&rival.event.title, rival.location.text())) {
            remarks.push(CalendarRemark::Rival { rival: events.mention(&rival), taken: title.clone() });
        }
    }
    agenda.remarks.extend(remarks.into_iter().map(Remark::Calendar));
    take(&first, events, agenda);
    Ok(first)
}

/// Makes its start the agenda's deadline.
pub fn take(found: &Occurrence, events: &Events, agenda: &mut Agenda) {
    if found.sign.is_some() {
        agenda.remarks.push(Remark::Calendar(CalendarRemark::HybridAppointment(events.mention(found))));
    }
    agenda.set_by_appointment(found.span.start, Appointment::of(found));
}

/// Those that one travels to, with one of each event's copies.
pub fn appointments_among<'a>(mut found: Vec<Occurrence<'a>>, city: &City) -> Vec<Occurrence<'a>> {
    found.retain(|found| found.can_be_the_appointment() && !is_in_a_meeting_room(found, city));
    once_each(found)
}

/// Whether it is surely a call, with a place that is not found. A link to a map is meant to be gone to.
fn is_in_a_meeting_room(found: &Occurrence, city: &City) -> bool {
    found.sign == Some(Sign::MeetingLink)
        && match place_of(found, city, &mut Vec::new()) {
            Ok(place) => city.locate(&place).is_err(),
            Err(why) => !matches!(why, Unplaced::OnlyALinkToAMap),
        }
}

/// A remark on each that could be taken for an appointment. A series gets one.
pub fn pass_over<'a>(events: &mut Events<'a>, mut others: Vec<Occurrence<'a>>) -> Vec<CalendarRemark> {
    others.retain(|found| found.location.is_given && !found.event.is_all_day);
    let (mut remarks, mut seen) = (Vec::new(), HashSet::new());
    for found in once_each(others) {
        let why = match (why_it_does_not_count(&found), doubts(&found)) {
            (_, Some(doubts)) if doubts.sign == Sign::MeetingLink && !doubts.has_a_place => continue,
            (Some(why), _) => NoAppointment::DoesNotCount(why),
            (None, Some(doubts)) if doubts.has_a_place => {
                NoAppointment::MeetingRoom(found.location.text(), doubts)
            }
            (None, Some(doubts)) => NoAppointment::Remote(doubts),
            (None, None) => NoAppointment::NoPlace,
        };
        if seen.insert(std::ptr::from_ref(found.event)) {
            events.passed_over.insert(found.identity());
            remarks.push(CalendarRemark::PassedOver(events.mention(&found), why));
        }
    }
    remarks
}

pub fn site_of(found: &Occurrence, city: &City, remarks: &mut Vec<CalendarRemark>) -> Result<Site, Unplaced> {
    city.locate(&place_of(found, city, remarks)?).map_err(Unplaced::Refused)
}

/// The text that a trip takes for an event's place.
pub fn place_of(
    found: &Occurrence,
    city: &City,
    remarks: &mut Vec<CalendarRemark>,
) -> Result<String, Unplaced> {
    let (title, location) = (&found.event.title, &*found.location);
    let is_saved = |text: &String| !text.is_empty() && city.gazetteer().saved.resolve(text).is_some();
    if let Some(name) = location.readings().into_iter().find(is_saved) {
        return Ok(name);
    }
    let Some(point) = location.point.filter(|_| !city.is_table()) else {
        return place_by_text(title, location, city, remarks);
    };
    let Some(former_name) = location.former_name.clone() else {
        return Ok(labelled(location.pieces().first().unwrap_or(title), point));
    };
    let by_text = place_by_text(title, location, city, remarks).ok();
    let is_the_text_taken = by_text.is_some();
    let place = by_text.unwrap_or_else(|| labelled(&former_name, point));
    remarks.push(CalendarRemark::EditedPlace { title: title.clone(), former_name, is_the_text_taken });
    Ok(place)
}

fn place_by_text(
    title: &str,
    location: &Location,
    city: &City,
    remarks: &mut Vec<CalendarRemark>,
) -> Result<String, Unplaced> {
    let (gazetteer, pieces) = (city.gazetteer(), location.pieces());
    let mut why_not =
        if location.point.is_some() { Unplaced::OnlyCoordinates } else { Unplaced::OnlyALinkToAMap };
    if pieces.is_empty() {
        return Err(why_not);
    }
    for whole in location.readings() {
        match gazetteer.find(&whole) {
            Ok(place) => {
                // A loose fit has a note already, and may be an address that follows the town.
                if !place.is_a_loose_fit() && gazetteer.names_a_town(&pieces[0]) {
                    remarks.push(CalendarRemark::OnlyATown { title: title.to_owned(), town: whole.clone() });
                }
                return Ok(whole);
            }
            Err(fault) => why_not = Unplaced::Refused(Cause::Lookup(fault).into()),
        }
    }
    // A later piece may be a town or a country that the files do not know, and part of some other place's name.
    let is_found = |(index, piece): &(usize, String)| {
        let fits = gazetteer.find(piece).is_ok_and(|place| *index == 0 || !place.is_a_loose_fit());
        fits && !gazetteer.names_a_town(piece)
    };
    let Some((_, piece)) = pieces.into_iter().take(MOST_PIECES).enumerate().find(is_found) else {
        return Err(why_not);
    };
    remarks.push(CalendarRemark::PieceOfThePlace { piece: piece.clone(), why_not });
    Ok(piece)
}
