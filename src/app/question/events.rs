//! What a question takes from the calendars: its calls, and what is to be said of the other events.

use super::agenda::{Agenda, Call};
use super::options::Typed;
use super::remarks::{CalendarRemark, Doubts, Fault, Mention, NoCall, Remark};
use crate::app::calendars::diary::{Calendars, Diary, Identity, Occurrence, is_ignored_by};
use crate::app::calendars::event::Standing;
use crate::app::calendars::signs::Sign;
use crate::app::calendars::time::after;
use crate::app::sources::Sources;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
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
    /// The keys of those that the traveller says are no calls.
    no_calls: &'a [String],
    zone: TimeZone,
    /// Those that have a remark already, such as on why they are not the appointment.
    pub(super) passed_over: HashSet<Identity<'a>>,
    /// If so, the appointments are the day's stays, and it is the day that tells of them.
    pub(super) is_for_a_day: bool,
}

impl<'a> Events<'a> {
    /// `None` with no calendars.
    pub fn new(sources: &'a Sources, typed: &'a Typed, zone: &TimeZone) -> Option<Events<'a>> {
        let files = Some(&sources.calendars).filter(|files| !files.is_empty())?;
        let known = RefCell::new(HashMap::new());
        let is_a_name = move |text: &str| {
            let gazetteer = sources.city.gazetteer();
            let look_up = || {
                gazetteer.saved.resolve(text).is_some()
                    || gazetteer.find(text).is_ok_and(|place| !place.is_a_loose_fit())
            };
            *known.borrow_mut().entry(text.to_owned()).or_insert_with(look_up)
        };
        let diary = Diary::new(files, zone.clone(), Box::new(is_a_name));
        let (ignored, no_calls) = (&typed.ignored, &typed.no_calls);
        Some(Events {
            files,
            diary,
            ignored,
            no_calls,
            zone: zone.clone(),
            passed_over: HashSet::new(),
            is_for_a_day: false,
        })
    }

    /// Less those that the traveller says to ignore.
    pub(super) fn during(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        let mut found = self.all_during(window)?;
        found.retain(|occurrence| !self.is_ignored(&occurrence.event.title));
        Ok(found)
    }

    /// Of those, the ones that start in the window.
    pub fn starting_in(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        let mut found = self.during(window)?;
        found.retain(|occurrence| window.contains(&occurrence.span.start));
        Ok(found)
    }

    fn all_during(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        self.diary.during(window).ok().filter(|found| found.len() <= MOST_EVENTS).ok_or(Fault::TooManyEvents)
    }

    fn is_ignored(&self, title: &str) -> bool {
        self.ignored.iter().any(|text| is_ignored_by(title, text))
    }

    fn is_no_call(&self, found: &Occurrence) -> bool {
        self.no_calls.iter().any(|key| key == found.event.key())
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
            let call = agenda.call_of(found);
            let is_ignored = self.is_ignored(&found.event.title) || self.is_no_call(found);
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
        let titled = |key: &String| (key.clone(), self.diary.title_of(key).map(str::to_owned));
        agenda.no_calls = self.no_calls.iter().map(titled).collect();
        Ok(())
    }

    /// Those that count.
    pub(super) fn calls_during(&self, window: &Range<Timestamp>) -> Result<Vec<Occurrence<'a>>, Fault> {
        let mut calls = once_each(self.during(window)?);
        calls.retain(|found| found.is_call() && !self.is_no_call(found));
        Ok(calls)
    }

    /// The times in this window into which no call can be fitted.
    pub(super) fn busy_times(&self, window: &Range<Timestamp>) -> Result<Vec<Range<Timestamp>>, Fault> {
        let within = |found: Occurrence| found.span.start.max(window.start)..found.span.end.min(window.end);
        Ok(self.during(window)?.into_iter().filter(Occurrence::is_busy).map(within).collect())
    }

    /// On the events between leaving and the deadline, and then on the files.
    pub fn remarks(&self, agenda: &Agenda, depart: Option<Timestamp>) -> Result<Vec<Remark>, Fault> {
        let (of_calls, mut remarks) = (window_of_calls(agenda), Vec::new());
        let on_the_way = depart.map_or(of_calls.clone(), |depart| depart..agenda.deadline.max(depart));
        for found in once_each(self.during(&on_the_way)?) {
            let remark = self
                .remark_on(&found, &of_calls)
                .filter(|_| !self.passed_over.contains(&found.identity()) && !self.is_no_call(&found));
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
        let why = match (why_it_does_not_count(found), doubts(found)) {
            (_, None) if found.event.is_all_day => return None,
            (Some(why), _) => why,
            (None, None) if self.is_for_a_day && found.can_be_the_appointment() => return None,
            (None, None) => NoCall::NoSign,
            _ if !found.overlaps(of_calls) => NoCall::TooEarly,
            (None, Some(doubts)) => {
                let is_sure = doubts.sign == Sign::MeetingLink && !doubts.has_a_place && !doubts.has_no_end;
                return (!is_sure).then(|| CalendarRemark::GuessedCall(self.mention(found), doubts));
            }
        };
        Some(CalendarRemark::NoCall(self.mention(found), why))
    }

    /// Why they may not tell the truth about this window.
    pub(super) fn remarks_on_the_files(
        &self,
        window: &Range<Timestamp>,
        now: Timestamp,
    ) -> Result<Vec<CalendarRemark>, Fault> {
        let zones = self.diary.unknown_zones(window).or(Err(Fault::TooManyEvents))?;
        let mut remarks = Vec::from_iter(zones.into_iter().map(CalendarRemark::UnknownZone));
        let zones = self.diary.redefined_zones(window).or(Err(Fault::TooManyEvents))?;
        remarks.extend(zones.into_iter().map(CalendarRemark::RedefinedZone));
        remarks.extend(self.remark_on_two_zones(window)?);
        let mut left_out = self.diary.left_out.iter().filter(|event| !self.is_ignored(&event.title));
        if let Some(first) = left_out.next().cloned() {
            remarks.push(CalendarRemark::LeftOut { first, count: 1 + left_out.count() });
        }
        for file in self.files {
            let name = file.name.clone();
            let is_stale = |stamp: &Timestamp| !file.is_fetched && now.duration_since(*stamp) > STALE_AFTER;
            if file.is_empty() {
                remarks.push(CalendarRemark::Empty(name));
            } else if let Some(stamp) = file.stamp.filter(is_stale) {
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

    pub(super) fn mention(&self, found: &Occurrence) -> Mention {
        let start = (!found.event.is_all_day).then(|| found.span.start.to_zoned_datetime(self.zone.clone()));
        Mention { title: found.event.title.clone(), start }
    }
}

/// `None` unless it can be neither a call nor the appointment.
pub fn why_it_does_not_count(found: &Occurrence) -> Option<NoCall> {
    match found.event.standing {
        Standing::CancelledInTitle | Standing::Void => Some(NoCall::Cancelled),
        Standing::DeclinedInTitle => Some(NoCall::DeclinedInTitle),
        Standing::Declined => Some(NoCall::Declined),
        Standing::Holds => found.lasts_all_day().then_some(NoCall::AllDay),
    }
}

/// `None` if it shows no sign of a call.
pub fn doubts(found: &Occurrence) -> Option<Doubts> {
    Some(Doubts {
        sign: found.sign?,
        has_a_place: found.location.is_a_place(),
        has_no_end: found.is_length_a_guess,
    })
}

/// The day before the deadline, or the day after leaving.
fn window_of_calls(agenda: &Agenda) -> Range<Timestamp> {
    match agenda.leaves_from {
        Some(depart) => depart..after(depart, DAY),
        None => after(agenda.deadline, -DAY)..agenda.deadline,
    }
}

/// Of an event's copies, the one that is most surely a call stands for all.
pub fn once_each(mut found: Vec<Occurrence>) -> Vec<Occurrence> {
    found.sort_by_key(|found| (found.span.start, Reverse(found.is_call()), found.sign));
    let mut seen = HashSet::new();
    found.retain(|found| seen.insert(found.identity()));
    found
}
