//! Where the calendar has the traveller before a trip, and what is to be said if the question has them elsewhere.

use super::agenda::{Agenda, whole_day};
use super::appointment::{appointments_among, site_of};
use super::events::Events;
use super::remarks::{CalendarRemark, Fault, Remark};
use crate::app::calendars::diary::Occurrence;
use crate::app::calendars::time::after;
use crate::app::sources::city::{City, Site};
use jiff::{SignedDuration, Timestamp};

/// Where a trip to the agenda's appointment starts, if the question leaves that to the calendar.
/// `given` is the question's own start.
pub fn start(
    given: Option<&str>,
    events: &Events,
    city: &City,
    agenda: &mut Agenda,
) -> Result<Option<String>, Fault> {
    let earlier = earlier_that_day(events, city, agenda)?;
    let placed = |found| Some((found, site_of(found, city, &mut Vec::new()).ok()?));
    let Some((last, site)) = earlier.iter().rev().find_map(placed) else { return Ok(None) };
    let (event, place) = (events.mention(last), site.name.clone());
    let remark = match given {
        None => Some(CalendarRemark::StartsAt { event, place }),
        Some(text) => {
            is_elsewhere(text, &site, city).then_some(CalendarRemark::StartsElsewhere { event, place })
        }
    };
    agenda.remarks.extend(remark.map(Remark::Calendar));
    Ok(given.is_none().then_some(site.text))
}

/// On a goal that is given, if the appointment is elsewhere.
pub fn remark_on_the_goal(given: &str, found: &Occurrence, events: &Events, city: &City) -> Option<Remark> {
    let site = site_of(found, city, &mut Vec::new()).ok().filter(|site| is_elsewhere(given, site, city))?;
    Some(Remark::Calendar(CalendarRemark::EndsElsewhere { event: events.mention(found), place: site.name }))
}

/// The other appointment that one would have to walk out of, or to miss, in order to leave then for the `goal`.
pub fn clashing<'a>(
    depart: Timestamp,
    goal: &str,
    events: &Events<'a>,
    city: &City,
    agenda: &Agenda,
) -> Result<Option<Occurrence<'a>>, Fault> {
    let at_that_time = events.during(&(depart..after(depart, SignedDuration::from_secs(1))))?;
    let mut others = appointments_among(at_that_time, city);
    if agenda.appointment.is_some() {
        others.extend(earlier_that_day(events, city, agenda)?);
    }
    let is_the_goal = |found: &Occurrence| {
        let is_its_own = agenda.appointment.is_some() && found.span.start == agenda.deadline;
        is_its_own || site_of(found, city, &mut Vec::new()).is_ok_and(|site| !is_elsewhere(goal, &site, city))
    };
    others.retain(|found| found.span.end > depart && !is_the_goal(found));
    Ok(others.into_iter().max_by_key(|found| found.span.end))
}

/// The appointments that start before the deadline on its day, in order.
fn earlier_that_day<'a>(
    events: &Events<'a>,
    city: &City,
    agenda: &Agenda,
) -> Result<Vec<Occurrence<'a>>, Fault> {
    let window =
        whole_day(agenda.zone.to_datetime(agenda.deadline).date(), &agenda.zone).start..agenda.deadline;
    Ok(appointments_among(events.starting_in(&window)?, city))
}

/// A place that is not found gets a fault of its own.
fn is_elsewhere(text: &str, site: &Site, city: &City) -> bool {
    city.locate(text).is_ok_and(|other| !other.is_next_to(site))
}
