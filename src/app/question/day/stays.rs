//! Where the traveller has to be on a day, and when: the calendars' appointments, and the visits that are typed.

use super::options::VISIT;
use crate::app::calendars::diary::Occurrence;
use crate::app::question::agenda::{Agenda, Appointment, whole_day};
use crate::app::question::appointment::{appointments_among, pass_over, site_of};
use crate::app::question::events::Events;
use crate::app::question::journey_id::AppointmentMark;
use crate::app::question::remarks::{CalendarRemark, Fault, Remark, Unplaced};
use crate::app::question::typed::visit::Visit;
use crate::app::sources::city::{City, Site};
use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// In one day.
pub const MOST_STAYS: usize = 50;

pub struct Stay {
    pub title: String,
    pub span: Range<Timestamp>,
    pub site: Result<Site, Unplaced>,
    /// Its place as it is looked up. An event may have only coordinates.
    pub location: Option<String>,
    /// No other stay of its day has the same, and it does not change with its times.
    pub key: String,
    /// If it may lie anywhere in this.
    pub window: Option<Range<Timestamp>>,
    /// `None` for a visit.
    pub event: Option<StayEvent>,
}

pub struct StayEvent {
    pub(super) key: String,
    pub(super) is_a_call_too: bool,
    pub(super) appointment: (Appointment, AppointmentMark),
}

impl Stay {
    pub fn length(&self) -> SignedDuration {
        self.span.end.duration_since(self.span.start)
    }

    /// Moves one that has a window so that it ends by then, or else as soon as it can.
    pub(super) fn end_by(&mut self, time: Timestamp) {
        if let Some(window) = &self.window {
            let end = time.clamp(window.start + self.length(), window.end);
            self.span = end - self.length()..end;
        }
    }

    fn of_event(found: &Occurrence, events: &Events, city: &City, remarks: &mut Vec<CalendarRemark>) -> Stay {
        let site = site_of(found, city, remarks);
        remarks.extend(found.is_call().then(|| CalendarRemark::HybridAppointment(events.mention(found))));
        let mark = AppointmentMark::of(found, site.as_ref().map_or(String::new(), |site| site.text.clone()));
        let key = found.event.key().to_owned();
        Stay {
            title: found.event.title.clone(),
            span: found.span.clone(),
            site,
            location: found.location.readings().into_iter().find(|text| !text.is_empty()),
            key: format!("event {key}"),
            window: None,
            event: Some(StayEvent {
                key,
                is_a_call_too: found.is_call(),
                appointment: (Appointment::of(found), mark),
            }),
        }
    }

    /// One with a window starts with it, for now.
    fn of_visit(visit: &Visit, city: &City, agenda: &mut Agenda) -> Result<Stay, Fault> {
        let given = agenda.resolve_on_the_day(&visit.span, VISIT)?;
        let end = visit.length.map_or(Ok(given.end), |length| given.start.checked_add(length));
        let Some(end) = end.ok().filter(|&end| end <= given.end) else {
            return Err(Fault::WindowTooShort { field: VISIT, place: visit.place.clone() });
        };
        Ok(Stay {
            title: visit.place.clone(),
            span: given.start..end,
            site: city.locate(&visit.place).map_err(Unplaced::Refused),
            location: Some(visit.place.clone()),
            key: format!("visit {}", visit.place),
            window: visit.length.map(|_| given),
            event: None,
        })
    }
}

/// In order of their starts. The agenda gains the calendars' calls, and what is to be said of the other events.
pub fn of_day(
    date: Date,
    visits: &[Visit],
    events: Option<Events>,
    city: &City,
    agenda: &mut Agenda,
) -> Result<Vec<Stay>, Fault> {
    let day = whole_day(date, &agenda.zone);
    let mut others = events.as_ref().map_or(Ok(Vec::new()), |events| events.starting_in(&day))?;
    let appointments = appointments_among(others.clone(), city);
    let count = appointments.len() + visits.len();
    if count > MOST_STAYS {
        return Err(Fault::TooManyStays { date, count });
    }
    let mut stays = Vec::new();
    if let Some(mut events) = events {
        let mut remarks = Vec::new();
        stays.extend(appointments.iter().map(|found| Stay::of_event(found, &events, city, &mut remarks)));
        let taken = HashSet::<_>::from_iter(appointments.iter().map(Occurrence::identity));
        let calls = events.calls_during(&day)?.into_iter().filter(|found| !taken.contains(&found.identity()));
        agenda.add_calls(Vec::from_iter(calls.map(|found| agenda.call_of(&found))));
        others.retain(|found| !taken.contains(&found.identity()));
        remarks.extend(pass_over(&mut events, others));
        remarks.extend(events.remarks_on_the_files(&day, agenda.now)?);
        agenda.remarks.extend(remarks.into_iter().map(Remark::Calendar));
    }
    for (index, visit) in visits.iter().enumerate() {
        stays.push(Stay::of_visit(visit, city, agenda).map_err(|fault| fault.at(index))?);
    }
    stays.sort_by_key(|stay| stay.span.start);
    number_namesakes(&mut stays);
    Ok(stays)
}

/// One place may be visited twice, and events with no `UID` may share a title.
fn number_namesakes(stays: &mut [Stay]) {
    let mut counts = HashMap::new();
    for stay in stays {
        let count = counts.entry(stay.key.clone()).and_modify(|count| *count += 1).or_insert(1);
        stay.key = format!("{count} {}", stay.key);
    }
}
