//! Live data for a random town: how it is drawn, its message, and what the oracle makes of it.

use super::message::{self, CANCELED, DUPLICATED, NEW, Proto, proto};
use super::town::{EASTERN_ROUTE, Kind, MIDNIGHT, MIRRORED, Run, SecondFeed, Town, Visit, code_of};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::{collection::vec, option::weighted};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct LiveData {
    pub updates: Vec<Update>,
    pub detours: Vec<Detour>,
    pub extras: Vec<Extra>,
    pub closures: Vec<Closure>,
    pub trusts_delays: bool,
    pub is_stale: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DatedRun {
    pub trip: usize,
    /// The start of its service day: 0, or yesterday's.
    pub day: i64,
    /// Which of a trip's exact headways.
    pub shift: u32,
}

#[derive(Clone, Debug)]
pub struct Detour {
    pub run: DatedRun,
    pub is_mirrored: bool,
    /// Positions along the run.
    pub replaced: Range<usize>,
    pub replacement_count: usize,
    pub delay: i64,
}

/// More of a trip that `is_extra`.
#[derive(Clone, Debug)]
pub struct Extra {
    pub trip: usize,
    pub copy_of: Option<usize>,
    pub delay: i64,
    /// Whether its timetable is sent as `scheduled_time`, or as its delay.
    pub has_scheduled_times: bool,
}

#[derive(Clone, Debug)]
pub struct Update {
    pub run: DatedRun,
    /// Whether it has the ids of the town's mirror, if there is one.
    pub is_mirrored: bool,
    /// Whether it names a run that has a detour by `modified_trip`.
    pub is_modified: bool,
    pub is_cancelled: bool,
    /// Whether predictions are sent as times, or as delays.
    pub has_times: bool,
    /// For each visit, with the stop that it is moved to.
    pub stops: Vec<(News, Option<usize>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum News {
    None,
    /// Of its arrival and its departure.
    Delays(i64, i64),
    NoData,
    Skipped,
}

#[derive(Clone, Debug)]
pub struct Closure {
    pub is_mirrored: bool,
    pub route: Option<usize>,
    pub trip: Option<usize>,
    /// Within it, `None` is the station.
    pub stop: Option<Option<usize>>,
    pub period: Range<i64>,
}

/// A visit as it is counted on, with its times from today's midnight.
#[derive(Clone)]
pub struct Counted {
    pub stop: usize,
    pub arrive: i64,
    pub depart: i64,
    pub on: bool,
    pub off: bool,
}

/// Adds live data to a town, and some extra runs to its trips. Trips call at its first `stops` places.
pub fn with_live_data(
    town: Town,
    stops: usize,
    extra: impl Strategy<Value = Run>,
) -> impl Strategy<Value = Town> {
    let minutes = || prop_oneof![3 => -4..8i64, 1 => -15..40i64].prop_map(|minutes| 60 * minutes);
    let news = prop_oneof![
        6 => Just(News::None),
        3 => minutes().prop_map(|delay| News::Delays(delay, delay)),
        2 => (minutes(), minutes()).prop_map(|(arrival, departure)| News::Delays(arrival, departure)),
        1 => Just(News::NoData),
        1 => Just(News::Skipped),
    ];
    let update = (
        any::<[Index; 2]>(),
        prop::bool::weighted(0.15),
        any::<[bool; 3]>(),
        vec((news, weighted(0.06, 0..stops)), 4),
    );
    // Half are for the run of an update.
    let detour =
        (any::<[Index; 2]>(), any::<Option<Index>>(), any::<([Index; 2], bool)>(), 0..3usize, minutes());
    let extra = (extra, weighted(0.4, any::<Index>()), prop_oneof![Just(0), minutes()], any::<bool>());
    let closure = (
        (
            weighted(0.4, 0..3usize),
            weighted(0.2, 0..town.trips.len()),
            weighted(0.7, weighted(0.8, 0..stops)),
        ),
        (5..70i64, 1..25i64),
        any::<bool>(),
    );
    let parts = (vec(update, 1..10), vec(detour, 0..5), vec(extra, 0..3), vec(closure, 0..3));
    (parts, any::<bool>(), prop::bool::weighted(0.1)).prop_map(move |(parts, trusts_delays, is_stale)| {
        let ((updates, detours, extras, closures), mut town) = (parts, town.clone());
        let has_a_mirror = matches!(town.second_feed, Some((SecondFeed::Mirror, _)));
        let mut live = LiveData { trusts_delays, is_stale, ..LiveData::default() };
        for (run, is_cancelled, [has_times, is_mirrored, is_modified], mut stops) in updates {
            let Some(run) = town.dated_run(run) else { continue };
            stops.truncate(town.trips[run.trip].visits.len());
            // A closure goes by the stops that a mirror's run is timetabled at.
            stops.iter_mut().for_each(|(_, moved)| *moved = moved.filter(|_| !has_a_mirror));
            let is_mirrored = is_mirrored && has_a_mirror;
            live.updates.push(Update { run, is_mirrored, is_modified, is_cancelled, has_times, stops });
        }
        for (run, updated, ([first, count], is_mirrored), replacement_count, delay) in detours {
            let updated =
                updated.filter(|_| !live.updates.is_empty()).map(|index| index.get(&live.updates).run);
            let Some(run) = updated.or(town.dated_run(run)).filter(|&run| live.detour(run).is_none()) else {
                continue;
            };
            let length = town.trips[run.trip].visits.len();
            let first = first.index(length);
            let replaced = first..first + count.index(length - first + 1).min(2);
            live.detours.push(Detour {
                run,
                is_mirrored: is_mirrored && has_a_mirror,
                replaced,
                replacement_count,
                delay,
            });
        }
        for ((route, trip, stop), (start, length), is_mirrored) in closures {
            let (period, is_mirrored) = (60 * start..60 * (start + length), is_mirrored && has_a_mirror);
            live.closures.push(Closure { is_mirrored, route, trip, stop, period });
        }
        let timetabled_count = town.trips.len();
        for (run, copy_of, delay, has_scheduled_times) in
            extras.into_iter().filter(|(run, ..)| run.visits[0].depart < 86_400)
        {
            let copy_of = copy_of
                .map(|index| index.index(timetabled_count))
                .filter(|&trip| town.trips[trip].repeats.is_none());
            live.extras.push(Extra { trip: town.trips.len(), copy_of, delay, has_scheduled_times });
            town.trips.push(extra_run(run, copy_of.map(|trip| &town.trips[trip])));
        }
        Town { live: Some(live), ..town }
    })
}

/// A copy has the stops of its original, and times of its own.
fn extra_run(drawn: Run, original: Option<&Run>) -> Run {
    let mut run = Run { repeats: None, services: &["today"], is_extra: true, ..drawn };
    let Some(original) = original else {
        run.visits.iter_mut().for_each(|visit| (visit.on, visit.off) = (true, true));
        return run;
    };
    let times = (run.visits[0].depart..).step_by(120);
    let visit = |(visit, time): (&Visit, u32)| Visit { arrive: time, depart: time, ..visit.clone() };
    Run { route: original.route, visits: original.visits.iter().zip(times).map(visit).collect(), ..run }
}

impl LiveData {
    fn detour(&self, run: DatedRun) -> Option<&Detour> {
        self.detours.iter().find(|detour| detour.run == run)
    }
}

impl Detour {
    fn delay_at(&self, position: usize) -> i64 {
        if position >= self.replaced.start { self.delay } else { 0 }
    }
}

fn id(number: usize, is_mirrored: bool) -> String {
    format!("{}{number}", if is_mirrored { MIRRORED } else { "" })
}

impl Town {
    /// `None` if it does not run. An update's times would then be taken for another day's.
    fn dated_run(&self, [trip, shift]: [Index; 2]) -> Option<DatedRun> {
        let (trip, run) = (trip.index(self.trips.len()), trip.get(&self.trips));
        let shift = run
            .repeats
            .map_or(0, |(span, every, _)| every * shift.index(span.div_ceil(every) as usize) as u32);
        let day = if run.visits[0].depart >= 86_400 { -86_400 } else { 0 };
        self.runs_on(trip, day as f64).then_some(DatedRun { trip, day, shift })
    }

    /// A trip's arrival at its first stop is not read, and nor is its departure from its last.
    fn timetabled(&self, trip: usize, day: i64, shift: u32) -> Vec<Counted> {
        let (visits, origin) = (&self.trips[trip].visits, day + i64::from(shift));
        let counted = |(index, &Visit { stop, arrive, depart, on, off }): (usize, &Visit)| Counted {
            stop,
            arrive: origin + i64::from(if index == 0 { depart } else { arrive }),
            depart: origin + i64::from(if index + 1 == visits.len() { arrive } else { depart }),
            on,
            off,
        };
        visits.iter().enumerate().map(counted).collect()
    }

    /// `None` if it does not run.
    pub fn counted_visits(&self, trip: usize, day: i64, shift: u32) -> Option<Vec<Counted>> {
        let (mut visits, run) = (self.timetabled(trip, day, shift), &self.trips[trip]);
        let Some(live) = self.live.as_ref().filter(|_| !matches!(run.repeats, Some((_, _, false)))) else {
            return (!run.is_extra).then_some(visits);
        };
        let dated = DatedRun { trip, day, shift };
        let (update, detour) = (live.updates.iter().rfind(|update| update.run == dated), live.detour(dated));
        if update.is_some_and(|update| update.is_cancelled) || (run.is_extra && live.is_stale) {
            return None;
        }
        let extra = live.extras.iter().find(|extra| extra.trip == trip);
        let usual = extra.map_or(News::None, |extra| News::Delays(extra.delay, extra.delay));
        let mut stops = update.map_or(vec![(usual, None); visits.len()], |update| update.stops.clone());
        detour.into_iter().for_each(|detour| stops[detour.replaced.clone()].fill((News::Skipped, None)));
        let news =
            Vec::from_iter(stops.iter().map(|&(news, _)| if live.is_stale { News::None } else { news }));
        let expected = expected_times(&visits, &news, detour);
        let diverted = expected_times(&visits, &vec![News::None; visits.len()], detour);
        for (index, (visit, (news, moved))) in visits.iter_mut().zip(stops).enumerate() {
            visit.stop = moved.unwrap_or(visit.stop);
            let is_open = |time| {
                news != News::Skipped
                    && !live.closures.iter().any(|closure| self.closes(closure, trip, visit.stop, time))
            };
            (visit.on, visit.off) = (visit.on && is_open(visit.depart), visit.off && is_open(visit.arrive));
            let ([arrive, depart], diverted) = (expected[index], diverted[index]);
            (visit.arrive, visit.depart) = if live.trusts_delays {
                (arrive, depart)
            } else {
                (arrive.max(visit.arrive).max(diverted[0]), depart.min(visit.depart).min(diverted[1]))
            };
        }
        Some(visits)
    }

    /// For a run that is not cancelled.
    pub fn has_a_step_free_vehicle(&self, run: DatedRun) -> Option<bool> {
        let live =
            self.live.as_ref().filter(|_| !matches!(self.trips[run.trip].repeats, Some((_, _, false))));
        let update = live.and_then(|live| live.updates.iter().rposition(|update| update.run == run));
        let extra = live.and_then(|live| live.extras.iter().find(|extra| extra.trip == run.trip));
        let in_the_feed = extra.map_or(Some(run.trip), |extra| extra.copy_of);
        // An update's codes are one more than the feed's, since its 0 says nothing.
        let code = match update.map_or(0, |index| code_of(&self.steps.of_updates, index)) {
            0 => in_the_feed.map_or(0, |trip| code_of(&self.steps.of_trips, trip)),
            code => code - 1,
        };
        (code > 0).then_some(code == 1)
    }

    fn closes(&self, closure: &Closure, trip: usize, stop: usize, time: i64) -> bool {
        (closure.route.is_some() || closure.trip.is_some() || closure.stop.is_some())
            && !(closure.is_mirrored && self.trips[trip].is_extra)
            && closure.route.is_none_or(|route| route == self.trips[trip].route)
            && closure.trip.is_none_or(|named| named == trip)
            && closure.stop.is_none_or(|named| {
                named.map_or(self.places[stop].kind == Kind::Platform, |named| named == stop)
            })
            && closure.period.contains(&time)
    }
}

/// For each visit by itself, from the nearest news before it.
fn expected_times(visits: &[Counted], news: &[News], detour: Option<&Detour>) -> Vec<[i64; 2]> {
    let of_the_detour = |index| detour.map_or(0, |detour| detour.delay_at(index));
    let first_arrival = |news: &[News]| {
        news.iter().find_map(|news| if let News::Delays(arrival, _) = news { Some(*arrival) } else { None })
    };
    let delays = |index: usize| match (news[index], first_arrival(&news[..index])) {
        (News::Delays(arrival, departure), _) => [arrival, departure],
        (_, None) => [first_arrival(news).unwrap_or(i64::MAX).min(of_the_detour(index)); 2],
        _ => {
            let last = news[..=index]
                .iter()
                .rposition(|news| matches!(news, News::Delays(..) | News::NoData))
                .unwrap();
            match news[last] {
                News::Delays(_, departure) => [departure + of_the_detour(index) - of_the_detour(last); 2],
                _ => [of_the_detour(index); 2],
            }
        }
    };
    let times = Vec::from_iter((0..visits.len()).flat_map(|index| {
        [visits[index].arrive + delays(index)[0], visits[index].depart + delays(index)[1]]
    }));
    // The first stop's arrival raises nothing.
    let raised = |last: usize| *times[last.min(1)..=last].iter().max().unwrap();
    (0..visits.len()).map(|index| [raised(2 * index), raised(2 * index + 1)]).collect()
}

// The message.

impl Town {
    pub fn live_message(&self, live: &LiveData) -> Vec<u8> {
        let updates = live.updates.iter().enumerate().map(|(index, update)| {
            let vehicle = proto().number(4, i64::from(code_of(&self.steps.of_updates, index)));
            self.trip_update(update, live.detour(update.run)).part(3, vehicle)
        });
        let extras = live.extras.iter().map(|extra| self.extra_update(extra));
        let mut entities = Vec::from_iter(updates.chain(extras).map(message::entity));
        entities.extend(live.detours.iter().map(|detour| proto().part(8, self.trip_modifications(detour))));
        for &Closure { is_mirrored, route, trip, stop, ref period } in &live.closures {
            let id = |number: Option<usize>| number.map_or(String::new(), |number| id(number, is_mirrored));
            let stop =
                stop.map_or(String::new(), |stop| if stop.is_some() { id(stop) } else { "S".to_owned() });
            let selector = proto().text(2, &id(route)).part(4, proto().text(1, &id(trip))).text(5, &stop);
            let period = proto().number(1, MIDNIGHT + period.start).number(2, MIDNIGHT + period.end);
            entities.push(message::alert_entity(proto().part(1, period).part(5, selector).number(7, 1)));
        }
        // With no stamp, it is fresh whenever it is asked.
        message::stamped(live.is_stale.then_some(MIDNIGHT - 5 * 86_400), &entities)
    }

    /// Its start time and its start date.
    fn start(&self, dated: DatedRun) -> (String, &'static str) {
        let run = &self.trips[dated.trip];
        let start = run.visits[0].depart + dated.shift + if run.route == EASTERN_ROUTE { 3600 } else { 0 };
        (
            format!("{}:{:02}:00", start / 3600, start / 60 % 60),
            if dated.day == 0 { "19810210" } else { "19810209" },
        )
    }

    fn extra_update(&self, &Extra { trip, copy_of, delay, has_scheduled_times }: &Extra) -> Proto {
        let (start, date) = self.start(DatedRun { trip, day: 0, shift: 0 });
        let mut update = match copy_of {
            Some(original) => proto()
                .part(1, proto().text(1, &original.to_string()).number(4, DUPLICATED))
                .part(6, proto().text(1, &trip.to_string()).text(2, date).text(3, &start)),
            None => {
                let route = self.trips[trip].route.to_string();
                proto().part(1, proto().text(1, &trip.to_string()).text(5, &route).number(4, NEW))
            }
        };
        let event = |time: i64| match has_scheduled_times {
            true => proto().number(2, MIDNIGHT + time + delay).number(4, MIDNIGHT + time),
            false => proto().number(2, MIDNIGHT + time + delay).number(1, delay),
        };
        for (sequence, visit) in (0..).zip(self.timetabled(trip, 0, 0)) {
            let stop = proto().number(1, sequence).text(4, &visit.stop.to_string());
            update = update.part(2, stop.part(2, event(visit.arrive)).part(3, event(visit.depart)));
        }
        update
    }

    fn trip_modifications(&self, detour: &Detour) -> Proto {
        let stop = |position: usize| proto().number(1, position as i64);
        let mut change = proto().part(1, stop(detour.replaced.start)).number(3, detour.delay);
        change = detour
            .replaced
            .clone()
            .last()
            .into_iter()
            .fold(change, |change, last| change.part(2, stop(last)));
        change =
            (0..detour.replacement_count).fold(change, |change, _| change.part(4, proto().text(2, "new")));
        let (trips, (start, date)) =
            (proto().text(1, &id(detour.run.trip, detour.is_mirrored)), self.start(detour.run));
        proto().part(1, trips).text(2, &start).text(3, date).part(4, change)
    }

    fn trip_update(&self, update: &Update, detour: Option<&Detour>) -> Proto {
        let (detour, (start, date)) = (detour.filter(|_| update.is_modified), self.start(update.run));
        let trip_id = id(update.run.trip, update.is_mirrored);
        let named = match detour {
            Some(_) => proto().part(7, proto().text(2, &trip_id).text(3, &start).text(4, date)),
            None => proto().text(1, &trip_id).text(2, &start).text(3, date),
        };
        let mut written = proto().part(1, named.number(4, update.is_cancelled.then_some(CANCELED)));
        let visits = self.timetabled(update.run.trip, update.run.day, update.run.shift);
        // A modified trip's stops are numbered from 1, with those that replace others.
        let mut sequence = i64::from(detour.is_some()) - 1;
        for (position, (visit, &(news, moved))) in visits.iter().zip(&update.stops).enumerate() {
            if let Some(detour) = detour.filter(|detour| detour.replaced.start == position) {
                sequence += detour.replacement_count as i64;
            }
            if detour.is_some_and(|detour| detour.replaced.contains(&position)) {
                continue;
            }
            sequence += 1;
            let event = |scheduled: i64, delay: i64| match update.has_times {
                true => proto().number(2, MIDNIGHT + scheduled + delay),
                false => proto().number(1, delay - detour.map_or(0, |detour| detour.delay_at(position))),
            };
            let moved = moved.map_or(String::new(), |stop| stop.to_string());
            let stop = proto().number(1, sequence).part(6, proto().text(1, &moved));
            written = written.part(
                2,
                match news {
                    News::None => stop,
                    News::Skipped => stop.number(5, 1),
                    News::NoData => stop.number(5, 2),
                    News::Delays(arrival, departure) => {
                        stop.part(2, event(visit.arrive, arrival)).part(3, event(visit.depart, departure))
                    }
                },
            );
        }
        written
    }
}
