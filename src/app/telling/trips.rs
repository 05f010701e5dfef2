//! The trips that are watched, as the files have them at one moment: those of the days around it, and the regular ones.

use super::due::{Fate, Journey, Trip};
use crate::app::question::Format;
use crate::app::question::agenda::instant;
use crate::app::question::day::chain::{DayTrip, TripQuestion};
use crate::app::question::day::{Day, DayQuestion};
use crate::app::question::options::{DATE, Defaults, FOLLOW};
use crate::app::question::regular::RegularTrip;
use crate::app::question::remarks::Fault;
use crate::app::question::reply::{Circumstances, Reply};
use crate::app::views::day::notes as day_notes;
use crate::app::views::following::Breakage;
use crate::app::views::plan::usual_fit;
use crate::app::views::words::Door;
use crate::plan::answer::{Breach, Stage};
use crate::plan::chosen::fingerprint;
use crate::plan::live::Disruption;
use crate::plan::{Itinerary, Why};
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use std::ops::Range;
use std::time::SystemTime;

/// All that it takes to ask about a journey again.
#[derive(Clone)]
pub struct Ticket {
    pub errand: Errand,
    pub id: String,
    /// If not, it takes the id to get this journey.
    pub is_the_answer: bool,
}

#[derive(Clone)]
pub struct Errand {
    pub question: TripQuestion,
    /// What it is for, such as an appointment's title.
    pub purpose: String,
    /// `None` for the way back, and for a regular trip that leaves at a time.
    pub due: Option<Timestamp>,
}

/// A trip, with what a message may have to say of it.
pub struct Watched {
    pub trip: Trip<Ticket>,
    pub purpose: String,
    /// `None` if it could not even be asked.
    pub errand: Option<Errand>,
    /// Why it cannot be made.
    pub hindrance: Option<(Hindrance, String)>,
    /// Why the journey from before no longer holds.
    pub breach: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Hindrance {
    Clash,
    NoJourney,
    PlaceNotFound,
    Refused,
}

/// What every question of one look is asked with.
#[derive(Clone, Copy)]
pub struct Asker<'q, 'a> {
    pub defaults: &'q Defaults,
    pub given: &'q Circumstances<'a>,
    pub zone: &'q TimeZone,
}

impl<'a> Asker<'_, 'a> {
    /// Its trips, its stays whose places are not found, and why any of it is not planned.
    pub fn day(self, date: Date) -> Vec<Watched> {
        let text = date.to_string();
        let question = DayQuestion::read(&[(DATE, &text)], self.defaults, Format::Json).bare();
        let of_the_whole = |faults: &[Fault]| self.refused(format!("{date} whole"), "your day", date, faults);
        let day = match question.answer(self.given) {
            Ok(mut days) => days.days.remove(0),
            Err(faults) => return vec![of_the_whole(&faults)],
        };
        let mut all = Vec::from_iter(day.trips.iter().map(|trip| of_a_day(&day, trip)));
        for stay in &day.stays {
            let unplaced = |why| {
                unasked(
                    format!("{date} {}", stay.key),
                    &stay.title,
                    stay.span.start,
                    (Hindrance::PlaceNotFound, why),
                )
            };
            all.extend(day_notes::on_stay(stay).map(unplaced));
        }
        all.extend((!day.faults.is_empty()).then(|| of_the_whole(&day.faults)));
        all
    }

    /// `index` is its place among the regular trips.
    pub fn regular(self, regular: &RegularTrip, index: usize, date: Date) -> Watched {
        let (key, question) = (format!("{date} regular {index}"), regular.question_on(date));
        let reply = match question.read(&[], self.defaults, Format::Json).bare().answer(self.given) {
            Ok(reply) => reply,
            Err(faults) => return self.refused(key, &regular.name, date, &faults),
        };
        let (time, due) = match reply.agenda.leaves_from {
            Some(depart) => (depart, None),
            None => (reply.agenda.deadline, Some(reply.agenda.deadline)),
        };
        let why_not =
            reply.answer.typed_notes().bad_news.as_ref().filter(|_| reply.answer.itinerary().is_none());
        let errand = Errand { question, purpose: regular.name.clone(), due };
        asked(key, time, errand, &reply, why_not.map(|why| (Hindrance::NoJourney, why.to_string())))
    }

    /// It is told of on the day before, and until the day is over.
    fn refused(self, key: String, purpose: &str, date: Date, faults: &[Fault]) -> Watched {
        let why = Vec::from_iter(
            faults
                .iter()
                .map(|fault| format!("It is not planned: {}.", fault.message(Door::Terminal).statement)),
        );
        let noon = self.zone.to_timestamp(date.at(12, 0, 0, 0)).unwrap_or(self.given.clock);
        let is_today = self.zone.to_datetime(self.given.clock).date() == date;
        let time = if is_today { noon.max(self.given.clock + SignedDuration::from_hours(1)) } else { noon };
        unasked(key, purpose, time, (Hindrance::Refused, why.join(" ")))
    }

    /// Finds out what has become of a journey that was seen before.
    pub fn follow(self, journey: &Journey<Ticket>, watched: &mut Watched) {
        let Ticket { errand, id, .. } = &journey.ticket;
        let question = errand.question.read(&[(FOLLOW, id)], self.defaults, Format::Json);
        let reply = question.bare().answer(self.given).ok();
        let followed = reply.as_ref().and_then(|reply| reply.answer.followed.as_ref());
        let breach = followed.and_then(|followed| followed.breach.as_ref());
        watched.breach = reply.as_ref().and_then(Breakage::of).map(|breakage| breakage.what);

        let has_left = journey.leave < self.given.clock;
        // The journey may well hold for its own question, while the day around it has changed.
        let is_another_question =
            watched.errand.as_ref().is_none_or(|now| now.question.options != errand.question.options);
        let errand = &Errand { due: watched.errand.as_ref().and_then(|now| now.due), ..errand.clone() };
        let found = reply.as_ref().and_then(|reply| journey_of(reply, errand, false));
        let is_in_reach =
            |found: &Journey<Ticket>| found.leave >= self.given.clock || found.is_much_like(journey);
        watched.trip.fate = Some(match found {
            Some(found)
                if breach.is_none() && (has_left || (!is_another_question && is_in_reach(&found))) =>
            {
                Fate::Holds(found)
            }
            found => {
                let is_on_the_way =
                    has_left && followed.is_some_and(|followed| followed.stage != Stage::Before);
                let has_none_to_take =
                    watched.trip.best.as_ref().is_none_or(|best| best.leave < self.given.clock);
                let instead = match &watched.errand {
                    _ if is_on_the_way => found,
                    Some(errand) if has_none_to_take => self.soonest(errand),
                    _ => watched.trip.best.clone(),
                };
                Fate::Broken { instead, is_by_delay: breach.is_some_and(is_a_delay) }
            }
        });
    }

    /// From now on, for a trip that can no longer be in time.
    fn soonest(self, errand: &Errand) -> Option<Journey<Ticket>> {
        let reply = self.in_full(&errand.question, None)?;
        let soonest = reply.answer.alternatives().iter().find(|other| other.why() == Why::Soonest)?;
        Some(journey(&reply, &soonest.itinerary, soonest.fitted_call(), errand, false))
    }

    /// As `plan` answers it, following the journey with this id.
    pub fn in_full(self, question: &TripQuestion, id: Option<&str>) -> Option<Reply<'a>> {
        let follow = Vec::from_iter(id.map(|id| (FOLLOW, id)));
        question.read(&follow, self.defaults, Format::Json).answer(self.given).ok()
    }
}

fn of_a_day(day: &Day, trip: &DayTrip) -> Watched {
    let due = day.stay_of(trip).map(|stay| stay.span.start);
    let errand =
        Errand { question: trip.question.clone(), purpose: day_notes::purpose(day, trip).to_owned(), due };
    let kind = if trip.depart().is_some() { Hindrance::Clash } else { Hindrance::NoJourney };
    let hindrance = day_notes::on_trip(day, trip, Door::Terminal).map(|why| (kind, why));
    asked(
        day.key_of(trip),
        due.or(trip.free_from).unwrap_or(day.time_of(trip)),
        errand,
        &trip.reply,
        hindrance,
    )
}

fn asked(
    key: String,
    time: Timestamp,
    errand: Errand,
    reply: &Reply,
    hindrance: Option<(Hindrance, String)>,
) -> Watched {
    let trip = Trip {
        key,
        time,
        best: journey_of(reply, &errand, true),
        can_be_made: hindrance.is_none(),
        fate: None,
    };
    Watched { trip, purpose: errand.purpose.clone(), errand: Some(errand), hindrance, breach: None }
}

fn unasked(key: String, purpose: &str, time: Timestamp, hindrance: (Hindrance, String)) -> Watched {
    let trip = Trip { key, time, best: None, can_be_made: false, fate: None };
    Watched { trip, purpose: purpose.to_owned(), errand: None, hindrance: Some(hindrance), breach: None }
}

fn journey_of(reply: &Reply, errand: &Errand, is_the_answer: bool) -> Option<Journey<Ticket>> {
    Some(journey(reply, reply.answer.itinerary()?, usual_fit(reply), errand, is_the_answer))
}

fn journey(
    reply: &Reply,
    found: &Itinerary,
    fitted_call: Option<Range<SystemTime>>,
    errand: &Errand,
    is_the_answer: bool,
) -> Journey<Ticket> {
    let arrive = instant(found.arrive());
    Journey {
        leave: instant(found.depart()),
        arrive,
        way: fingerprint(format!("{:?} {}", found.chosen.steps, found.to()).into_bytes()),
        is_late: errand.due.is_some_and(|due| arrive > due),
        ticket: Ticket { errand: errand.clone(), id: reply.id_of(found, fitted_call), is_the_answer },
    }
}

fn is_a_delay(breach: &Breach) -> bool {
    matches!(
        breach,
        Breach::Ride(_, Disruption::ArrivesLate(_) | Disruption::LeavesEarly(_))
            | Breach::OutOfReach(_)
            | Breach::ChangeLost(_)
            | Breach::Late(_)
    )
}
