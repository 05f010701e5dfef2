//! A whole day: which day is meant, its stays, and the chain of trips between them.

pub mod chain;
pub mod options;
pub mod stays;

use super::agenda::{Agenda, Call, days_after, instants, whole_day};
use super::events::Events;
use super::options::{BETWEEN, BUSY, CALL, DATE, Defaults, FIT_CALL, FROM, Field, SEATED, Typed};
use super::remarks::Fault;
use super::reply::Circumstances;
use super::{Format, kept, read_with_defaults, zone};
use crate::app::sources::Sources;
use crate::app::sources::city::Site;
use crate::app::sources::faults::Problem;
use chain::{Chain, DayTrip};
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use options::{BACK, NOWHERE};
use stays::Stay;
use std::ops::Range;

/// Once today is over, a day with a stay is looked for this far ahead.
const DAYS_AHEAD: i64 = 7;

/// For this long after its last stay, one may still be on the way back from yesterday.
const LONGEST_WAY_BACK: SignedDuration = SignedDuration::from_hours(6);

pub struct DayQuestion {
    typed: Typed,
    /// As they are given.
    options: Vec<(Field, String)>,
    defaults: Defaults,
    format: Format,
    is_bare: bool,
    faults: Vec<Fault>,
}

/// A day question's answer, ready for any view.
pub struct Days<'a> {
    pub sources: &'a Sources,
    pub problems: &'a [Problem],
    /// There is one at least.
    pub days: Vec<Day<'a>>,
}

pub struct Day<'a> {
    pub date: Date,
    /// The traveller's clock, the day's calls, and the remarks on its events.
    pub agenda: Agenda,
    pub stays: Vec<Stay>,
    pub trips: Vec<DayTrip<'a>>,
    /// When to hold the call to fit. It is `None` inside if it fits nowhere.
    pub fitted_call: Option<Option<Range<Timestamp>>>,
    /// Why the rest of it could not be planned.
    pub faults: Vec<Fault>,
}

impl<'a> Days<'a> {
    pub fn now(&self) -> Timestamp {
        self.days[0].agenda.now
    }

    pub fn trips(&self) -> impl Iterator<Item = (&Day<'a>, &DayTrip<'a>)> {
        self.days.iter().flat_map(|day| day.trips.iter().map(move |trip| (day, trip)))
    }

    /// The first whose time to leave has not passed.
    pub fn next(&self) -> Option<(&Day<'a>, &DayTrip<'a>)> {
        let now = self.now().as_second();
        self.trips().find(|(_, trip)| trip.depart().is_some_and(|depart| depart.as_second() >= now))
    }

    /// Whether there is no clash, no trip without a journey, and no place that is not found.
    pub fn can_be_done(&self) -> bool {
        let is_whole = |day: &Day| {
            day.faults.is_empty()
                && day.fitted_call != Some(None)
                && day.stays.iter().all(|stay| stay.site.is_ok())
        };
        self.days.iter().all(is_whole)
            && self.trips().all(|(_, trip)| trip.clash.is_none() && trip.depart().is_some())
    }
}

impl Day<'_> {
    /// `None` for the way back.
    pub fn stay_of(&self, trip: &DayTrip) -> Option<&Stay> {
        trip.stay.map(|index| &self.stays[index])
    }

    /// When it leaves; or with no journey, when its stay starts or the last one ends.
    pub fn time_of(&self, trip: &DayTrip) -> Timestamp {
        let due = self.stay_of(trip).map(|stay| stay.span.start);
        trip.depart().or(due).or(trip.free_from).unwrap_or(self.agenda.deadline)
    }

    /// No other trip has the same, and it does not change with the trip's times.
    pub fn key_of(&self, trip: &DayTrip) -> String {
        self.key_of_the_way_to(self.stay_of(trip))
    }

    /// The same, whether or not there is such a trip. With no stay, it is the way back.
    pub fn key_of_the_way_to(&self, stay: Option<&Stay>) -> String {
        format!("{} {}", self.date, stay.map_or("back", |stay| &stay.key))
    }

    /// Whether its last trip has arrived, and no stay is still to come whose place is not found.
    fn is_over(&self) -> bool {
        let now = self.agenda.now;
        self.faults.is_empty()
            && self.trips.last().is_none_or(|last| last.arrive().is_some_and(|arrive| arrive <= now))
            && self.stays.iter().all(|stay| stay.site.is_ok() || stay.span.start <= now)
    }
}

/// Whether a day can be planned with no options: there is a calendar, and a place to start from.
pub fn is_known(defaults: &Defaults, sources: &Sources) -> bool {
    !defaults.of(FROM).is_empty() && !sources.calendars.is_empty()
}

impl DayQuestion {
    /// Any faults are kept, to be told with those that the files show.
    pub fn read(given: &[(Field, &str)], defaults: &Defaults, format: Format) -> DayQuestion {
        let (typed, mut faults) = read_with_defaults(given, defaults);
        if !typed.has(FROM) {
            faults.push(Fault::NoHome);
        }
        let options = given.iter().map(|&(field, text)| (field, text.to_owned())).collect();
        DayQuestion { typed, options, defaults: defaults.clone(), format, is_bare: false, faults }
    }

    /// With each trip asked [for its journey alone](super::Question::bare).
    pub fn bare(self) -> DayQuestion {
        DayQuestion { is_bare: true, ..self }
    }

    /// Those that can be told without the files.
    pub fn into_faults(self) -> Vec<Fault> {
        self.faults
    }

    /// What stands in for the clock, if anything does.
    pub fn given_now(&self) -> Option<Timestamp> {
        self.typed.now
    }

    pub fn answer<'a>(mut self, given: &Circumstances<'a>) -> Result<Days<'a>, Vec<Fault>> {
        let faults = std::mem::take(&mut self.faults);
        let planner = Planner::new(&self, given, faults)?;
        let first = planner.first_day()?;
        if first.trips.is_empty() && !first.faults.is_empty() {
            return Err(first.faults);
        }
        let dates =
            Vec::from_iter((1..self.typed.days.unwrap_or(1)).map(|days| days_after(first.date, days as i64)));
        let mut days = vec![first];
        for date in dates {
            days.push(planner.plan(planner.unplanned(date)?)?);
        }
        Ok(Days { sources: given.sources, problems: given.problems, days })
    }
}

/// A day question whose zone and two ends are settled.
struct Planner<'q, 'a> {
    question: &'q DayQuestion,
    given: &'q Circumstances<'a>,
    zone: TimeZone,
    now: Timestamp,
    start: Site,
    back: Option<Site>,
}

impl<'q, 'a> Planner<'q, 'a> {
    fn new(
        question: &'q DayQuestion,
        given: &'q Circumstances<'a>,
        mut faults: Vec<Fault>,
    ) -> Result<Self, Vec<Fault>> {
        let (typed, city) = (&question.typed, &given.sources.city);
        let zone = kept(zone(typed, given.sources), &mut faults);
        let mut locate = |field, text: &str| {
            kept(city.locate(text).map_err(|error| Fault::PlaceOfDay { field, error }), &mut faults)
        };
        let start = typed.from.as_deref().and_then(|text| locate(FROM, text));
        let back = match typed.back.as_deref() {
            None => start.clone(),
            Some(text) if text.eq_ignore_ascii_case(NOWHERE) => None,
            Some(text) => locate(BACK, text),
        };
        match zone.zip(start).filter(|_| faults.is_empty()) {
            Some((zone, start)) => {
                Ok(Planner { question, given, zone, now: typed.now.unwrap_or(given.clock), start, back })
            }
            None => Err(faults),
        }
    }

    fn first_day(&self) -> Result<Day<'a>, Vec<Fault>> {
        let today = self.zone.to_datetime(self.now).date();
        if let Some(day) = self.question.typed.date {
            let mut reading = Agenda::new(self.zone.clone(), self.now);
            let date = reading.date_of((DATE, day), &|_| true).map_err(|fault| vec![fault])?;
            let mut day = self.plan(self.unplanned(date)?)?;
            day.agenda.remarks.extend(reading.remarks);
            return Ok(day);
        }
        let today = self.plan(self.unplanned(today)?)?;
        if let Some(yesterday) = self.night_before(&today) {
            return Ok(yesterday);
        }
        if today.is_over() {
            for days in 1..=DAYS_AHEAD {
                let day = self.unplanned(days_after(today.date, days))?;
                if !day.stays.is_empty() {
                    return self.plan(day);
                }
            }
        }
        Ok(today)
    }

    /// Yesterday, if it has run past midnight and one is not yet back; unless today's first trip comes sooner.
    fn night_before(&self, today: &Day) -> Option<Day<'a>> {
        let is_recent = |stay: &Stay| self.now.duration_since(stay.span.end) < LONGEST_WAY_BACK;
        let day =
            self.unplanned(days_after(today.date, -1)).ok().filter(|day| day.stays.iter().any(is_recent))?;
        let day = self.plan(day).ok()?;
        let back_at = day.trips.last()?.arrive().filter(|&arrive| arrive > self.now)?;
        today.trips.iter().filter_map(DayTrip::depart).all(|depart| back_at <= depart).then_some(day)
    }

    /// With its stays and its calls, but no trips as yet.
    fn unplanned(&self, date: Date) -> Result<Day<'a>, Vec<Fault>> {
        let (typed, sources) = (&self.question.typed, self.given.sources);
        let agenda = Agenda::of_day(self.zone.clone(), self.now, date);
        let mut day =
            Day { date, agenda, stays: Vec::new(), trips: Vec::new(), fitted_call: None, faults: Vec::new() };
        day.agenda.seats_every_call = typed.has(SEATED);
        let events = Events::new(sources, typed, &self.zone);
        match stays::of_day(date, &typed.visits, events, &sources.city, &mut day.agenda) {
            Ok(stays) => day.stays = stays,
            Err(fault) => day.faults.push(fault),
        }
        for (field, index, call) in typed.calls() {
            match day.agenda.resolve_on_the_day(call, field) {
                Ok(span) => {
                    let is_seated = day.agenda.seats_every_call || field == BUSY;
                    day.agenda.add_calls([Call { span, title: None, event: None, is_seated }]);
                }
                Err(fault) => day.faults.push(fault.at(index)),
            }
        }
        refused_or_kept(day)
    }

    fn plan(&self, mut day: Day<'a>) -> Result<Day<'a>, Vec<Fault>> {
        if day.faults.is_empty() {
            day.faults = self.add_trips(&mut day).err().unwrap_or_default();
        }
        refused_or_kept(day)
    }

    fn add_trips(&self, day: &mut Day<'a>) -> Result<(), Vec<Fault>> {
        let DayQuestion { options, defaults, format, typed, .. } = self.question;
        let mut chain = Chain {
            options: options.iter().filter(|(field, _)| options::is_for_every_trip(field)).cloned().collect(),
            defaults,
            format: *format,
            is_bare: self.question.is_bare,
            zone: &self.zone,
            given: self.given,
            start: &self.start,
            back: self.back.as_ref(),
            day_starts: whole_day(day.date, &self.zone).start,
        };
        chain.plan(&mut day.stays, &mut day.trips)?;
        if !typed.has(FIT_CALL) || day.trips.is_empty() {
            return Ok(());
        }
        day.fitted_call = Some(self.fit_the_call(day)?);
        let Some(Some(span)) = day.fitted_call.clone() else { return Ok(()) };
        let [start, end] =
            [span.start, span.end].map(|time| self.zone.to_datetime(time).strftime("%H:%M:%S").to_string());
        chain.options.push((CALL, format!("{start}-{end}")));
        let is_seated = day.agenda.seats_every_call;
        day.agenda.add_calls([Call { span, title: None, event: None, is_seated }]);
        day.trips.clear();
        chain.plan(&mut day.stays, &mut day.trips)
    }

    /// As it is best for the first trip that is due after its window opens, or else for the last that is in time.
    fn fit_the_call(&self, day: &mut Day) -> Result<Option<Range<Timestamp>>, Vec<Fault>> {
        let DayQuestion { options, defaults, format, typed, .. } = self.question;
        let window = typed.between.as_ref().map(|span| day.agenda.resolve_on_the_day(span, BETWEEN));
        let opens = window.transpose().map_err(|fault| vec![fault])?.map(|window| window.start);
        let in_time = || day.trips.iter().filter(|trip| trip.stay.is_some() && trip.clash.is_none());
        let Some(trip) =
            in_time().find(|trip| Some(trip.reply.agenda.deadline) > opens).or(in_time().next_back())
        else {
            return Ok(None);
        };
        let fitting = options.iter().filter(|(field, _)| [FIT_CALL, BETWEEN].contains(field));
        let fitting = Vec::from_iter(fitting.map(|(field, text)| (*field, &text[..])));
        let answer = trip.question.read(&fitting, defaults, *format).answer(self.given)?.answer;
        Ok(answer.itinerary().and(answer.fit()).map(|fit| instants(fit.call())))
    }
}

/// A fault of one date, such as the end of the timetable, spoils no other day. Any other refuses the question.
fn refused_or_kept(day: Day) -> Result<Day, Vec<Fault>> {
    if day.faults.iter().all(Fault::is_of_a_date) { Ok(day) } else { Err(day.faults) }
}
