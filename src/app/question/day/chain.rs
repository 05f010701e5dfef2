//! From a day's stays to its trips. Each is one question, as `plan` would be asked it.

use super::stays::Stay;
use crate::app::question::agenda::instant;
use crate::app::question::options::{ARRIVE, DEPART, Defaults, FROM, Field, NO_CALL, TO};
use crate::app::question::remarks::Fault;
use crate::app::question::reply::{Circumstances, Reply};
use crate::app::question::{Format, InADay, Question};
use crate::app::sources::city::Site;
use crate::plan::answering::whole_second_from;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::ops::Range;

pub struct DayTrip<'a> {
    /// The place among the day's stays of the one that it is for. `None` for the way back.
    pub stay: Option<usize>,
    /// When the stays before it are over. `None` if there are none.
    pub free_from: Option<Timestamp>,
    pub question: TripQuestion,
    pub reply: Reply<'a>,
    /// If no journey is in time. The reply is then the soonest.
    pub clash: Option<Clash>,
}

#[derive(Clone, Copy)]
pub struct Clash {
    /// When one would have to leave to be in time, if any time would do.
    pub leave_by: Option<Timestamp>,
}

/// One trip's question, which can be asked again.
#[derive(Clone)]
pub struct TripQuestion {
    pub options: Vec<(Field, String)>,
    in_a_day: Option<InADay>,
}

impl TripQuestion {
    /// Of a trip that is no part of a day.
    pub fn plain(options: Vec<(Field, String)>) -> TripQuestion {
        TripQuestion { options, in_a_day: None }
    }

    pub fn read(&self, more: &[(Field, &str)], defaults: &Defaults, format: Format) -> Question {
        let own = self.options.iter().map(|(field, text)| (*field, &text[..]));
        let given = Vec::from_iter(own.chain(more.iter().copied()));
        Question { in_a_day: self.in_a_day.clone(), ..Question::read(&given, defaults, format) }
    }
}

impl DayTrip<'_> {
    pub fn depart(&self) -> Option<Timestamp> {
        self.reply.answer.itinerary().map(|found| instant(found.depart()))
    }

    /// Rounded up to a second.
    pub fn arrive(&self) -> Option<Timestamp> {
        self.reply.answer.itinerary().map(|found| instant(whole_second_from(found.arrive())))
    }
}

/// Stays in a row that need no trip between them.
struct Group {
    stays: Range<usize>,
    /// Where the last of them is.
    left_from: Site,
}

/// The trip into a group, before it is asked.
struct Passage<'s> {
    from: &'s Site,
    to: &'s Site,
    /// The stay that starts first, with its place among the day's.
    stay: (usize, &'s Stay),
    group: &'s [Stay],
}

/// What all of a day's trips are asked with.
pub struct Chain<'q, 'a> {
    pub options: Vec<(Field, String)>,
    pub defaults: &'q Defaults,
    pub format: Format,
    pub is_bare: bool,
    pub zone: &'q TimeZone,
    pub given: &'q Circumstances<'a>,
    pub start: &'q Site,
    pub back: Option<&'q Site>,
    pub day_starts: Timestamp,
}

impl<'a> Chain<'_, 'a> {
    /// Settles the stays that have windows, and adds the trips in order. It stops at one that is refused.
    pub fn plan(&self, stays: &mut [Stay], trips: &mut Vec<DayTrip<'a>>) -> Result<(), Vec<Fault>> {
        let groups = self.groups(stays);
        let mut known = self.settle_windows(stays, &groups)?;
        let mut free_from = last_end(&stays[groups[0].stays.clone()]);
        for (index, pair) in groups.windows(2).enumerate() {
            let passage = passage(stays, &pair[0], &pair[1]);
            let trip = match known[index].take().filter(|trip| is_possible(trip, free_from)) {
                Some(trip) => DayTrip { free_from, ..trip },
                None => self.in_time_or_soonest(&passage, free_from)?,
            };
            free_from = free_from.max(last_end(passage.group)).max(trip.arrive());
            trips.push(trip);
        }
        let from = &groups.last().expect("there is one for the start").left_from;
        let has_been_out = stays.iter().any(|stay| stay.site.is_ok());
        if let Some(back) = self.back.filter(|back| has_been_out && !back.is_next_to(from)) {
            let question = self.question([from, back], (DEPART, free_from.unwrap_or(self.day_starts)));
            trips.push(self.ask(question, None, free_from)?);
        }
        Ok(())
    }

    /// The first is where the day starts, and may have no stays. One whose place is not found joins the group before it.
    fn groups(&self, stays: &[Stay]) -> Vec<Group> {
        let mut groups = vec![Group { stays: 0..0, left_from: self.start.clone() }];
        for (index, stay) in stays.iter().enumerate() {
            let last = groups.last_mut().expect("there is one for the start");
            match &stay.site {
                Ok(site) if !site.is_next_to(&last.left_from) => {
                    groups.push(Group { stays: index..index + 1, left_from: site.clone() });
                }
                Ok(site) => (last.stays.end, last.left_from) = (index + 1, site.clone()),
                Err(_) => last.stays.end = index + 1,
            }
        }
        groups
    }

    /// Puts each as late as the trip out of its group allows. That trip is due at a stay which may have a window too,
    /// so this goes backwards. It gives the trips that it has asked for, by the group that they leave.
    fn settle_windows(
        &self,
        stays: &mut [Stay],
        groups: &[Group],
    ) -> Result<Vec<Option<DayTrip<'a>>>, Vec<Fault>> {
        let mut known = Vec::from_iter(groups.iter().map(|_| None));
        for (index, group) in groups.iter().enumerate().rev() {
            if stays[group.stays.clone()].iter().all(|stay| stay.window.is_none()) {
                continue;
            }
            stays[group.stays.clone()].iter_mut().for_each(|stay| stay.end_by(Timestamp::MIN));
            let mut leave_by = Timestamp::MAX;
            if let Some(next) = groups.get(index + 1) {
                let trip =
                    self.latest(&passage(stays, group, next), last_end(&stays[group.stays.clone()]))?;
                leave_by = trip.depart().unwrap_or(Timestamp::MIN);
                known[index] = Some(trip);
            }
            stays[group.stays.clone()].iter_mut().for_each(|stay| stay.end_by(leave_by));
        }
        Ok(known)
    }

    fn in_time_or_soonest(
        &self,
        passage: &Passage,
        free_from: Option<Timestamp>,
    ) -> Result<DayTrip<'a>, Vec<Fault>> {
        let latest = self.latest(passage, free_from)?;
        if is_possible(&latest, free_from) {
            return Ok(latest);
        }
        let mut question =
            self.question([passage.from, passage.to], (DEPART, free_from.unwrap_or(self.day_starts)));
        // Whoever is late for a meeting that is a call too may still ride to it.
        for event in passage.group.iter().flat_map(|stay| &stay.event).filter(|event| event.is_a_call_too) {
            self.add_value(&mut question, NO_CALL, &event.key);
        }
        let soonest = self.ask(question, Some(passage.stay.0), free_from)?;
        Ok(DayTrip { clash: Some(Clash { leave_by: latest.depart() }), ..soonest })
    }

    fn latest(&self, passage: &Passage, free_from: Option<Timestamp>) -> Result<DayTrip<'a>, Vec<Fault>> {
        let (index, stay) = passage.stay;
        let appointment = stay.event.as_ref().map(|event| event.appointment.clone());
        let question = self.question([passage.from, passage.to], (ARRIVE, stay.span.start));
        self.ask(
            TripQuestion { in_a_day: Some(InADay { appointment, free_from }), ..question },
            Some(index),
            free_from,
        )
    }

    fn question(&self, [from, to]: [&Site; 2], (field, time): (Field, Timestamp)) -> TripQuestion {
        let own = [(FROM, from.text.clone()), (TO, to.text.clone()), (field, written(time, self.zone))];
        TripQuestion {
            options: own.into_iter().chain(self.options.clone()).collect(),
            in_a_day: Some(InADay::default()),
        }
    }

    /// An option that is given overrules all of its saved values, so those are given too.
    fn add_value(&self, question: &mut TripQuestion, field: Field, value: &str) {
        let own = question.options.iter().map(|(field, text)| (*field, &text[..]));
        let values = self.defaults.overruled_by(own).0.into_iter().filter(|(other, _)| *other == field);
        question.options.retain(|(other, _)| *other != field);
        question.options.extend(values.chain([(field, value.to_owned())]));
    }

    fn ask(
        &self,
        question: TripQuestion,
        stay: Option<usize>,
        free_from: Option<Timestamp>,
    ) -> Result<DayTrip<'a>, Vec<Fault>> {
        let reply = Question { is_bare: self.is_bare, ..question.read(&[], self.defaults, self.format) }
            .answer(self.given)?;
        Ok(DayTrip { stay, free_from, question, reply, clash: None })
    }
}

fn passage<'s>(stays: &'s [Stay], from: &'s Group, to: &Group) -> Passage<'s> {
    let placed = to.stays.clone().filter_map(|index| Some((index, stays[index].site.as_ref().ok()?)));
    let (index, site) =
        placed.min_by_key(|&(index, _)| stays[index].span.start).expect("its first stay has a place");
    Passage { from: &from.left_from, to: site, stay: (index, &stays[index]), group: &stays[to.stays.clone()] }
}

fn is_possible(trip: &DayTrip, free_from: Option<Timestamp>) -> bool {
    trip.depart().is_some() && trip.depart() >= free_from
}

fn last_end(stays: &[Stay]) -> Option<Timestamp> {
    stays.iter().map(|stay| stay.span.end).max()
}

/// On the traveller's clock, with the offset only where that reads so twice.
fn written(time: Timestamp, zone: &TimeZone) -> String {
    let is_repeated = zone.to_ambiguous_timestamp(zone.to_datetime(time)).is_ambiguous();
    let format = if is_repeated { "%Y-%m-%dT%H:%M:%S%:z" } else { "%Y-%m-%dT%H:%M:%S" };
    time.to_zoned_datetime(zone.clone()).strftime(format).to_string()
}
