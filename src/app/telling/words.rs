//! The title and the text of a message.

use super::due::{Due, Journey, Kind};
use super::trips::{Hindrance, Ticket, Watched};
use crate::app::question::agenda::{Agenda, instant};
use crate::app::question::reply::Reply;
use crate::app::views::live::{self, Bulletin, Notice};
use crate::app::views::notes::{self, Caveats};
use crate::app::views::phrases;
use crate::app::views::plan::Plan;
use crate::app::views::words::{Door, TimeStyle};
use crate::plan::Leg;
use jiff::Timestamp;

/// All that a message is made of.
pub struct Subject<'a> {
    pub due: &'a Due<Ticket>,
    /// `None` if the trip is no longer in the files.
    pub watched: Option<&'a Watched>,
    /// For its journey, or with none for its question.
    pub reply: Option<&'a Reply<'a>>,
    /// What is out of date.
    pub troubles: &'a [String],
    /// It has the traveller's clock.
    pub agenda: &'a Agenda,
}

impl Subject<'_> {
    pub fn title(&self) -> String {
        let purpose = self.purpose();
        let Some(journey) = &self.due.journey else { return self.title_with_no_journey() };
        let lateness = journey
            .ticket
            .errand
            .due
            .filter(|_| journey.is_late)
            .map(|due| self.times().between(due, self.arrival(journey)));
        let late = lateness.as_ref().map_or(String::new(), |time| format!(", and be {time} late"));
        let leave = format!("by {} for {purpose}", self.when(journey.leave));
        match self.due.kind {
            Kind::Changed if self.due.is_under_way => {
                let arrive = format!("arrive at {}", self.when(self.arrival(journey)));
                let late = lateness.map_or(String::new(), |time| format!(", {time} late"));
                format!(
                    "Change of plan for {purpose}: {}{late}",
                    self.next_step().map_or(arrive.clone(), |step| format!("{step}; {arrive}"))
                )
            }
            Kind::Changed if lateness.is_none() => format!("Leave {leave}{}", self.shift(journey)),
            Kind::Leave => format!("Go now: leave {leave}{late}"),
            Kind::Clash => format!("A clash: leave {leave}{late}"),
            Kind::Trouble => format!("Leave {leave}{late}, but the data is out of date"),
            _ => format!("Leave {leave}{late}"),
        }
    }

    fn title_with_no_journey(&self) -> String {
        let purpose = self.purpose();
        let Some(Watched { trip, hindrance, .. }) = self.watched else {
            return format!("The trip for {purpose} is off");
        };
        let when = self.when(trip.time);
        match hindrance {
            _ if self.due.is_under_way => format!("There is no way on to {purpose}"),
            Some((Hindrance::PlaceNotFound, _)) => format!("The place of {purpose}, at {when}, is not found"),
            Some((Hindrance::Refused, _)) => {
                format!("No plan for {purpose} {}", phrases::day_of(trip.time, self.agenda))
            }
            Some((Hindrance::NoJourneyInTime, _)) => format!("No journey to {purpose} for {when}"),
            None => format!("It is too late to reach {purpose} by {when}"),
        }
    }

    /// Why it is sent, and then the journey and any doubt about it.
    pub fn text(&self) -> Vec<String> {
        let mut lines = match self.due.kind {
            Kind::Changed => Vec::from_iter(self.why_it_has_changed()),
            Kind::Trouble => self.troubles.to_vec(),
            _ => Vec::new(),
        };
        let hindrance =
            self.watched.and_then(|watched| watched.hindrance.as_ref()).filter(|_| !self.due.is_under_way);
        lines.extend(hindrance.map(|(_, why)| why.clone()));
        let Some(reply) = self.reply else { return lines };
        match Plan::of_answer(reply, Door::Api).filter(|_| self.due.journey.is_some()) {
            Some(plan) => {
                let [on_access, alerts] = Notice::headlines(&plan.bulletin().alerts);
                lines.extend([on_access, self.steps(&plan), alerts, self.doubts(&plan)].concat());
            }
            None if hindrance.is_none() => {
                lines.extend(self.live_news().filter(|_| self.due.kind == Kind::Clash));
                lines.extend(notes::bad_news(reply));
            }
            None => lines.extend(notes::soonest(&reply.answer, TimeStyle::of(&reply.agenda))),
        }
        lines
    }

    fn why_it_has_changed(&self) -> Option<String> {
        let before = self.due.before.as_ref()?;
        let Some(watched) = self.watched else {
            let ending =
                if self.due.is_under_way { "so you need not go on" } else { "so you need not leave" };
            return Some(format!("It is no longer a trip of your day, {ending}."));
        };
        let options = |journey: &Journey<Ticket>| journey.ticket.errand.question.options.clone();
        let why = match &self.due.journey {
            _ if watched.breach.is_some() => return watched.breach.clone(),
            Some(journey) if options(journey) != options(before) => "Your day has changed.",
            Some(journey) if journey.leave > before.leave => "A later journey will now do.",
            // A drift in small steps has broken nothing in the last of them.
            Some(journey) if journey.leave < before.leave => match self.live_news() {
                Some(news) => return Some(news),
                None => "A sooner journey is now the best.",
            },
            Some(_) => "This journey can now be made.",
            None => "Your day has changed.",
        };
        Some(why.to_owned())
    }

    fn live_news(&self) -> Option<String> {
        Bulletin::new(self.reply?, Door::Terminal).news.into_iter().next()
    }

    /// Whatever could make it wrong.
    fn doubts(&self, plan: &Plan) -> Vec<String> {
        let own = &plan.journey.notes.on_journey;
        let mut lines = Vec::from_iter(own.iter().filter(|note| note.casts_doubt()).map(ToString::to_string));
        // A message of trouble has said what is out of date.
        if self.due.kind != Kind::Trouble {
            lines.extend(Caveats::new(own, plan.reply, Door::Terminal).pressing);
            let guesses = self.watched.iter().flat_map(|watched| &watched.guesses);
            lines.extend(Vec::from_iter(guesses.filter(|guess| !lines.contains(guess)).cloned()));
        }
        lines
    }

    /// Those that are still to come.
    fn steps(&self, plan: &Plan) -> Vec<String> {
        let (times, now) = (self.times(), self.agenda.now);
        let is_ahead = |leg: &&Leg| instant(leg.end()) > now || !self.due.is_under_way;
        let mut lines = Vec::new();
        for leg in plan.moves().filter(is_ahead) {
            lines.push(phrases::move_in_short(leg, times).to_string());
            lines.extend(leg.transit().and_then(|ride| live::running(ride, times)));
        }
        let arrival = times.arrival(plan.journey.arrive());
        lines.push(format!("{} arrive at {}", times.clock(arrival), plan.reply.answer.to().name()));
        lines
    }

    /// For whoever is under way: the next ride to catch, or else where to get off.
    fn next_step(&self) -> Option<String> {
        let (now, times) = (self.agenda.now, self.times());
        let legs = self.reply?.answer.itinerary()?.legs();
        let is_boarded = |leg: &&Leg| leg.transit().is_some_and(|ride| !ride.stays_aboard());
        if let Some(ride) = legs.iter().filter(is_boarded).find(|leg| instant(leg.start()) >= now) {
            return Some(format!("take the {}", live::ride_name(ride, times)?));
        }
        let aboard = legs.iter().rfind(|leg| leg.transit().is_some() && instant(leg.end()) > now);
        Some(aboard.map_or("go on foot".to_owned(), |ride| format!("get off at {}", ride.to())))
    }

    /// Such as `, 10 minutes sooner`.
    fn shift(&self, journey: &Journey<Ticket>) -> String {
        let Some(before) = &self.due.before else { return String::new() };
        let minute = |time: Timestamp| time.as_second().div_euclid(60);
        match minute(journey.leave) - minute(before.leave) {
            0 if journey.way == before.way => ", after all".to_owned(),
            0 => ", by another way".to_owned(),
            ..0 => format!(", {} sooner", phrases::difference(before.leave, journey.leave)),
            _ => format!(", {} later", phrases::difference(journey.leave, before.leave)),
        }
    }

    fn purpose(&self) -> &str {
        let of_before = self.due.before.as_ref().map(|before| &before.ticket.errand.purpose[..]);
        self.watched.map(|watched| &watched.purpose[..]).or(of_before).unwrap_or_default()
    }

    fn times(&self) -> TimeStyle<'_> {
        TimeStyle::of(self.agenda)
    }

    fn arrival(&self, journey: &Journey<Ticket>) -> Timestamp {
        let exact = self
            .reply
            .and_then(|reply| reply.answer.itinerary())
            .map(|found| self.times().arrival(found.arrive()));
        exact.unwrap_or(journey.arrive)
    }

    /// With its day, unless that is today.
    fn when(&self, time: Timestamp) -> String {
        match phrases::day_of(time, self.agenda) {
            day if day == "today" => self.times().clock_alone(time),
            day => format!("{} {day}", self.times().clock_alone(time)),
        }
    }
}
