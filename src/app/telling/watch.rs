//! One look at the files: from the trips as they now are to the messages that are due. It reads no clock.

use super::due::{Due, Moment, Told};
use super::message::Message;
use super::trips::{Asker, Ticket, Watched};
use super::words::Subject;
use crate::app::console::inert;
use crate::app::question::agenda::{Agenda, days_after, instant};
use crate::app::question::options::Defaults;
use crate::app::question::regular::RegularTrip;
use crate::app::question::reply::Circumstances;
use crate::app::question::{day, usual_zone};
use crate::app::sources::faults::{FileKind, Problem};
use crate::app::views::day::html::query;
use crate::app::views::json;
use crate::app::views::words::Door;
use crate::plan::wording::text::age_in_words;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

/// Data that is out of date for this long is trouble. It is a second more than the planner counts on predictions.
const TROUBLE_AFTER: SignedDuration = SignedDuration::from_secs(601);

/// What to watch, and how to tell of it.
#[derive(Clone)]
pub struct Wishes {
    pub defaults: Defaults,
    pub regular_trips: Vec<RegularTrip>,
    pub warning: SignedDuration,
    /// Where a phone reaches the page. It ends in a slash.
    pub public_url: Option<String>,
}

pub struct Watch {
    wishes: Wishes,
    told: Told<Ticket>,
    /// A day before today, all of whose trips are over.
    finished: Option<Date>,
    /// Since when a live file or a calendar could not be renewed.
    failing_since: Option<Timestamp>,
    /// The last look, and the next that is needed if the files stay as they are.
    looks: Option<(Timestamp, Timestamp)>,
}

impl Watch {
    pub fn new(wishes: Wishes) -> Watch {
        Watch { wishes, told: Told::default(), finished: None, failing_since: None, looks: None }
    }

    /// By the clock alone, which may have jumped either way.
    pub fn wants_a_look(&self, now: Timestamp) -> bool {
        self.looks.is_none_or(|(last, next)| now < last || now >= next)
    }

    pub fn look(&mut self, given: &Circumstances) -> Vec<Message> {
        let (now, defaults) = (given.clock, &self.wishes.defaults.clone());
        let zone = &usual_zone(defaults, given.sources);
        let asker = Asker { defaults, given, zone };
        let mut watched = self.trips(asker);
        for one in &mut watched {
            one.trip.is_overtaken = !self.told.knows(&one.trip.key) && asker.is_overtaken(one);
            if let Some(journey) = self.told.journey(&one.trip.key, one.trip.best.as_ref(), now) {
                asker.follow(journey, one);
            }
        }
        let troubles = self.troubles(given, zone);
        let present = Vec::from_iter(
            troubles.iter().filter(|(since, _)| *since <= now).map(|(_, words)| words.clone()),
        );

        let moment = Moment { now, warning: self.wishes.warning, is_out_of_date: !present.is_empty() };
        let trips = Vec::from_iter(watched.iter().map(|one| one.trip.clone()));
        let (told, due) = std::mem::take(&mut self.told).after(&trips, moment);
        let coming = troubles.iter().map(|(since, _)| *since).filter(|&since| since > now);
        self.looks = Some((now, coming.fold(told.next_look(moment), Timestamp::min)));
        self.told = told;
        let message =
            |due| self.message(due, watched.iter().find(|one| one.trip.key == due.key), &present, asker);
        due.iter().map(message).collect()
    }

    /// Those of yesterday may run past midnight, and a clash is told a day ahead.
    fn trips(&mut self, asker: Asker) -> Vec<Watched> {
        let now = asker.given.clock;
        let today = asker.zone.to_datetime(now).date();
        let yesterday = days_after(today, -1);
        let mut all = Vec::new();
        if self.finished != Some(yesterday) {
            all = self.trips_on(yesterday, asker);
            // A journey that is followed may end a good deal later than the best.
            let is_over = |one: &Watched| {
                one.trip.best.as_ref().is_none_or(|best| now.duration_since(best.arrive).as_hours() >= 3)
            };
            self.finished = all.iter().all(is_over).then_some(yesterday);
        }
        all.extend([today, days_after(today, 1)].into_iter().flat_map(|date| self.trips_on(date, asker)));
        all
    }

    fn trips_on(&self, date: Date, asker: Asker) -> Vec<Watched> {
        let has_a_day = day::is_known(asker.defaults, asker.given.sources);
        let mut all = if has_a_day { asker.day(date) } else { Vec::new() };
        let regular = self.wishes.regular_trips.iter().enumerate().filter(|(_, trip)| trip.is_made_on(date));
        all.extend(regular.map(|(index, trip)| asker.regular(trip, index, date)));
        all
    }

    /// Each source that is or may get out of date, with when that is trouble.
    fn troubles(&mut self, given: &Circumstances, zone: &TimeZone) -> Vec<(Timestamp, String)> {
        let now = given.clock;
        let failing = Vec::from_iter(given.problems.iter().filter(|problem| is_of_fresh_data(problem)));
        let copied_at = |problem: &&Problem| match problem {
            // The server may have started long into an outage.
            Problem::NotRenewed { downloaded_at, .. } if self.looks.is_none() => *downloaded_at,
            _ => now,
        };
        self.failing_since =
            failing.iter().map(copied_at).min().map(|since| self.failing_since.unwrap_or(since));

        let mut troubles = Vec::new();
        if let Some(since) = self.failing_since {
            troubles.extend(failing.iter().map(|problem| (since + TROUBLE_AFTER, problem.worded(zone))));
        }
        for live in &given.sources.live_files {
            let Some(stamp) = live.file.stamp().and_then(|stamp| Timestamp::try_from(stamp).ok()) else {
                continue;
            };
            let age = age_in_words(now.duration_since(stamp).as_secs());
            // One that is stamped far ahead is not counted on either.
            let since = if stamp > now + TROUBLE_AFTER { now } else { stamp + TROUBLE_AFTER };
            troubles
                .push((since, format!("The live data in {} is {age}, so delays are not known.", live.name)));
        }
        troubles
    }

    fn message(
        &self,
        due: &Due<Ticket>,
        watched: Option<&Watched>,
        troubles: &[String],
        asker: Asker,
    ) -> Message {
        let ticket = due.journey.as_ref().map(|journey| &journey.ticket);
        let errand =
            ticket.map(|ticket| &ticket.errand).or(watched.and_then(|watched| watched.errand.as_ref()));
        let id_to_follow = match ticket {
            Some(ticket) => (!ticket.is_the_answer).then_some(&ticket.id[..]),
            None => due.before.as_ref().filter(|_| due.is_under_way).map(|before| &before.ticket.id[..]),
        };
        let reply = errand.and_then(|errand| asker.in_full(&errand.question, id_to_follow));
        let now = asker.given.clock;
        let leave = reply
            .as_ref()
            .and_then(|reply| reply.answer.itinerary())
            .map_or(now, |found| instant(found.depart()));
        let agenda = &Agenda::of_day(asker.zone.clone(), now, asker.zone.to_datetime(leave).date());
        let subject = Subject { due, watched, reply: reply.as_ref(), troubles, agenda };
        let page = match errand {
            Some(errand) => {
                format!("?{}", query(&errand.question, ticket.map(|ticket| &ticket.id[..]).or(id_to_follow)))
            }
            None => "day".to_owned(),
        };
        Message {
            kind: due.kind,
            key: due.key.clone(),
            title: inert(&subject.title()),
            text: Vec::from_iter(subject.text().iter().map(|line| inert(line))).join("\n"),
            url: self.wishes.public_url.as_ref().map(|root| format!("{root}{page}")),
            trip: reply.as_ref().map_or(Value::Null, |reply| json::object(reply, Door::Api)),
            until: due.until,
        }
    }

    #[cfg(test)]
    pub fn size(&self) -> usize {
        self.told.size()
    }
}

/// Whether it is of live data or a calendar, or may be.
fn is_of_fresh_data(problem: &Problem) -> bool {
    let kind = match problem {
        Problem::NotRenewed { kind, .. } | Problem::Unusable { before: Some((kind, _)), .. } => *kind,
        Problem::LeftOut { .. } | Problem::Unusable { .. } | Problem::NoLongerWatched => return true,
    };
    matches!(kind, FileKind::Live | FileKind::Calendar)
}
