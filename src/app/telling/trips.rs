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
    /// Those about its day's events, such as at a place.
    pub guesses: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Hindrance {
    /// There is none at all, or only one that clashes.
    NoJourneyInTime,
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
        let guesses = day_notes::on_events(&day, Door::Terminal).pressing;
        let mut all = Vec::from_iter(
            day.trips.iter().map(|trip| Watched { guesses: guesses.clone(), ..of_a_day(&day, trip) }),
        );
        for stay in &day.stays {
            let unplaced = |why| {
                unasked(
                    day.key_of_the_way_to(Some(stay)),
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
        asked(key, time, errand, &reply, why_not.map(|why| (Hindrance::NoJourneyInTime, why.to_string())))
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
        let (Ticket { errand, id, .. }, now) = (&journey.ticket, self.given.clock);
        let question = errand.question.read(&[(FOLLOW, id)], self.defaults, Format::Json);
        let (Ok(reply), Some(as_it_is_now)) = (question.bare().answer(self.given), &watched.errand) else {
            watched.trip.fate = Some(Fate::Broken { instead: None, is_by_delay: false });
            return;
        };
        let breach = reply.answer.followed.as_ref().and_then(|followed| followed.breach.as_ref());
        let broken = |instead| Fate::Broken { instead, is_by_delay: breach.is_some_and(is_a_delay) };
        let found = journey_of(&reply, &Errand { due: as_it_is_now.due, ..errand.clone() }, false);

        let has_left = journey.leave < now;
        // It may hold for its own question though the day around it has changed, or though it now leaves too soon.
        let can_still_be_taken = |found: &Journey<Ticket>| {
            as_it_is_now.question.options == errand.question.options
                && (found.leave >= now || found.is_much_like(journey))
        };
        watched.trip.fate = Some(match found {
            Some(found) if breach.is_none() && (has_left || can_still_be_taken(&found)) => Fate::Holds(found),
            way_on if has_left && reply.stage() != Some(Stage::Before) => broken(way_on),
            _ => broken(
                watched
                    .trip
                    .best
                    .clone()
                    .filter(|best| best.leave >= now)
                    .or_else(|| self.soonest(as_it_is_now)),
            ),
        });
        watched.breach = Breakage::of(&reply).map(|breakage| breakage.what);
    }

    /// Whether its time to leave has passed only by the live data, so that the traveller may well be waiting still.
    pub fn is_overtaken(self, watched: &Watched) -> bool {
        let now = self.given.clock;
        let has_passed =
            watched.trip.best.as_ref().is_some_and(|best| best.leave < now) && now < watched.trip.time;
        let errand = watched.errand.as_ref().filter(|_| has_passed && self.given.sources.live.is_some());
        let comparison = errand.and_then(|errand| self.in_full(&errand.question, None)?.comparison);
        comparison.and_then(|both| both.by_timetable).is_some_and(|usual| instant(usual.depart()) >= now)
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
    let hindrance =
        day_notes::on_trip(day, trip, Door::Terminal).map(|why| (Hindrance::NoJourneyInTime, why));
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
        is_overtaken: false,
        fate: None,
    };
    Watched {
        trip,
        purpose: errand.purpose.clone(),
        errand: Some(errand),
        hindrance,
        breach: None,
        guesses: Vec::new(),
    }
}

fn unasked(key: String, purpose: &str, time: Timestamp, hindrance: (Hindrance, String)) -> Watched {
    let trip = Trip { key, time, best: None, can_be_made: false, is_overtaken: false, fate: None };
    Watched {
        trip,
        purpose: purpose.to_owned(),
        errand: None,
        hindrance: Some(hindrance),
        breach: None,
        guesses: Vec::new(),
    }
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
