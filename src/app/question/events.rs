//! What a question takes from the calendars: its calls, and what is to be said of the other events.

use super::agenda::{Agenda, Appointment, Call};
use super::remarks::{CalendarRemark, Doubts, Fault, Mention, NoCall, Remark};
use super::typed::date::Day;
use crate::app::calendars::diary::{Calendars, Diary, Occurrence, is_ignored_by};
use crate::app::calendars::event::Standing;
use crate::app::calendars::location::Sign;
use crate::app::calendars::time::after;
use crate::app::sources::Sources;
use crate::plan::error;
use crate::plan::model::places::suggestions::labelled;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

const DAY: SignedDuration = SignedDuration::from_hours(24);

/// A calendar with nothing newer than this may be an old export.
const STALE_AFTER: SignedDuration = SignedDuration::from_hours(7 * 24);

/// In the days around one trip.
pub const MOST_EVENTS: usize = 10_000;

pub struct Events<'a> {
    files: &'a Calendars,
    diary: Diary<'a>,
    ignored: &'a [String],
    zone: TimeZone,
}

impl<'a> Events<'a> {
    /// `None` with no calendars.
    pub fn new(files: &'a Calendars, ignored: &'a [String], zone: &TimeZone) -> Option<Events<'a>> {
        let events = || Events { files, diary: Diary::new(files, zone.clone()), ignored, zone: zone.clone() };
        (!files.is_empty()).then(events)
    }

    /// Less those that the traveller says to ignore.
    pub(super) fn during(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        let mut found = self.all_during(window)?;
        found.retain(|occurrence| !self.is_ignored(&occurrence.event.title));
        Ok(found)
    }

    fn all_during(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        self.diary.during(window).ok().filter(|found| found.len() <= MOST_EVENTS).ok_or(Fault::TooManyEvents)
    }

    fn is_ignored(&self, title: &str) -> bool {
        self.ignored.iter().any(|text| is_ignored_by(title, text))
    }

    pub(super) fn add_calls(&self, agenda: &mut Agenda) -> Result<(), Fault> {
        let window = window_of_calls(agenda);
        // A journey that cannot be in time is offered too, and must keep clear of what follows the deadline.
        let end = if agenda.leaves_from.is_some() { window.end } else { after(window.end, DAY) };
        let is_the_appointment = |call: &Call| {
            let appointment = agenda.appointment.as_ref().map(|appointment| &appointment.title);
            call.span.start == agenda.deadline && call.title.as_ref() == appointment
        };
        let (mut calls, mut later, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
        for found in once_each(self.all_during(&(window.start..end))?).iter().filter(|found| found.is_call())
        {
            let call = Call { span: found.span.clone(), title: Some(found.event.title.clone()) };
            let is_ignored = self.is_ignored(&found.event.title);
            if found.overlaps(&window) && is_ignored {
                ignored.push(call);
            } else if found.overlaps(&window) {
                calls.push(call);
            } else if !is_ignored && !is_the_appointment(&call) {
                later.push(call);
            }
        }
        agenda.add_calls(calls);
        (agenda.later_calls, agenda.ignored_calls) = (later, ignored);
        Ok(())
    }

    /// On the events between leaving and the deadline, and then on the files.
    pub fn remarks(&self, agenda: &Agenda, depart: Option<Timestamp>) -> Result<Vec<Remark>, Fault> {
        let (of_calls, mut remarks) = (window_of_calls(agenda), Vec::new());
        let on_the_way = depart.map_or(of_calls.clone(), |depart| depart..agenda.deadline);
        for found in once_each(self.during(&on_the_way)?) {
            let remark = self.remark_on(&found, &of_calls);
            // With no journey, only a call can be the reason.
            remarks.extend(remark.filter(|_| depart.is_some() || found.is_call()));
        }
        let looked_at = match agenda.appointment {
            Some(_) => agenda.now.min(of_calls.start)..of_calls.end,
            None => of_calls,
        };
        remarks.extend(self.remarks_on_the_files(&looked_at, agenda.now)?);
        Ok(remarks.into_iter().map(Remark::Calendar).collect())
    }

    fn remark_on(&self, found: &Occurrence, of_calls: &Range<Timestamp>) -> Option<CalendarRemark> {
        let event = found.event;
        let why = match (event.standing, event.sign) {
            (_, None) if event.is_all_day => return None,
            (Standing::CancelledInTitle, _) => NoCall::Cancelled,
            (Standing::Declined, _) => NoCall::Declined,
            _ if found.lasts_all_day() => NoCall::AllDay,
            (_, None) => NoCall::NoSign,
            _ if !found.overlaps(of_calls) => NoCall::TooEarly,
            (_, Some(sign)) => {
                let doubts = Doubts {
                    sign,
                    has_a_place: event.location.is_a_place(),
                    has_no_end: found.is_length_a_guess,
                };
                let is_sure = sign == Sign::MeetingLink && !doubts.has_a_place && !doubts.has_no_end;
                return (!is_sure).then(|| CalendarRemark::GuessedCall(self.mention(found), doubts));
            }
        };
        Some(CalendarRemark::NoCall(self.mention(found), why))
    }

    /// Why they may not tell the truth about this window.
    fn remarks_on_the_files(
        &self,
        window: &Range<Timestamp>,
        now: Timestamp,
    ) -> Result<Vec<CalendarRemark>, Fault> {
        let zones = self.diary.unknown_zones(window).or(Err(Fault::TooManyEvents))?;
        let mut remarks = Vec::from_iter(zones.into_iter().map(CalendarRemark::UnknownZone));
        remarks.extend(self.remark_on_two_zones(window)?);
        let mut left_out = self.diary.left_out.iter().filter(|event| !self.is_ignored(&event.title));
        if let Some(first) = left_out.next().cloned() {
            remarks.push(CalendarRemark::LeftOut { first, count: 1 + left_out.count() });
        }
        for file in self.files {
            let name = file.name.clone();
            if file.is_empty() {
                remarks.push(CalendarRemark::Empty(name));
            } else if let Some(stamp) = file.stamp.filter(|&stamp| now.duration_since(stamp) > STALE_AFTER) {
                remarks.push(CalendarRemark::Stale(name, self.zone.to_datetime(stamp).date()));
            }
        }
        Ok(remarks)
    }

    fn remark_on_two_zones(&self, window: &Range<Timestamp>) -> Result<Option<CalendarRemark>, Fault> {
        let mut found = self.diary.in_two_zones(window).or(Err(Fault::TooManyEvents))?;
        found.retain(|found| found.is_call() || found.can_be_the_appointment());
        found.retain(|found| !self.is_ignored(&found.event.title));
        let titles = HashSet::<_>::from_iter(found.iter().map(|found| &found.event.title));
        Ok(found
            .first()
            .map(|first| CalendarRemark::TwoZones { first: self.mention(first), count: titles.len() }))
    }

    fn mention(&self, found: &Occurrence) -> Mention {
        let start = (!found.event.is_all_day).then(|| self.zone.to_datetime(found.span.start));
        Mention { title: found.event.title.clone(), start }
    }
}

/// The day before the deadline, or the day after leaving.
fn window_of_calls(agenda: &Agenda) -> Range<Timestamp> {
    match agenda.leaves_from {
        Some(depart) => depart..after(depart, DAY),
        None => after(agenda.deadline, -DAY)..agenda.deadline,
    }
}

/// Of an event's copies, the one that is most surely a call stands for all.
fn once_each(mut found: Vec<Occurrence>) -> Vec<Occurrence> {
    found.sort_by_key(|found| (found.span.start, Reverse(found.is_call()), found.event.sign));
    let mut seen = HashSet::new();
    found.retain(|found| seen.insert(found.identity()));
    found
}

// The event that gives a question its deadline, and where that event is.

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
        Err(fault) => error::Cause::Lookup(fault).into(),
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
