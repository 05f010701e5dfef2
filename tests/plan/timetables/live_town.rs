//! Live data for a random town: how it is drawn, its message, and what the oracle makes of it.

use super::message::{self, CANCELED, NEW, Proto, proto};
use super::town::{EASTERN_ROUTE, Kind, MIDNIGHT, Run, Town, Visit};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::{collection::vec, option::weighted};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct LiveData {
    pub updates: Vec<Update>,
    pub closures: Vec<Closure>,
    pub trusts_delays: bool,
    pub is_stale: bool,
}

#[derive(Clone, Debug)]
pub struct Update {
    pub trip: usize,
    /// The start of its service day: 0, or yesterday's.
    pub day: i64,
    /// Which of a trip's exact headways.
    pub shift: u32,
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
        any::<bool>(),
        vec((news, weighted(0.06, 0..stops)), 4),
    );
    let closure = (
        weighted(0.4, 0..3usize),
        weighted(0.2, 0..town.trips.len()),
        weighted(0.7, weighted(0.8, 0..stops)),
        5..70i64,
        1..25i64,
    );
    let parts =
        (vec(update, 1..10), vec(extra, 0..3), vec(closure, 0..3), any::<bool>(), prop::bool::weighted(0.1));
    parts.prop_map(move |(drawn, extra, closures, trusts_delays, is_stale)| {
        let mut town = town.clone();
        let update = |([trip, shift], is_cancelled, has_times, stops): ([Index; 2], bool, bool, Vec<_>)| {
            let (trip, run) = (trip.index(town.trips.len()), trip.get(&town.trips));
            let shift = run
                .repeats
                .map_or(0, |(span, every, _)| every * shift.index(span.div_ceil(every) as usize) as u32);
            let day = if run.visits[0].depart >= 86_400 { -86_400 } else { 0 };
            Update { trip, day, shift, is_cancelled, has_times, stops: stops[..run.visits.len()].to_vec() }
        };
        // With no such run, an update's times would be taken for another day's.
        let updates = drawn
            .into_iter()
            .map(update)
            .filter(|update| town.runs_on(update.trip, update.day as f64))
            .collect();
        let closures = closures.into_iter().map(|(route, trip, stop, start, length)| Closure {
            route,
            trip,
            stop,
            period: 60 * start..60 * (start + length),
        });
        town.live = Some(LiveData { updates, closures: closures.collect(), trusts_delays, is_stale });
        for run in extra.into_iter().filter(|run| run.visits[0].depart < 86_400) {
            let visits =
                run.visits.iter().map(|visit| Visit { on: true, off: true, ..visit.clone() }).collect();
            town.trips.push(Run { visits, repeats: None, services: &["today"], is_extra: true, ..run });
        }
        town
    })
}

impl Town {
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
        let update =
            live.updates.iter().rfind(|update| (update.trip, update.day, update.shift) == (trip, day, shift));
        if update.is_some_and(|update| update.is_cancelled) || (run.is_extra && live.is_stale) {
            return None;
        }
        let stops = update.map_or(vec![(News::None, None); visits.len()], |update| update.stops.clone());
        let news =
            Vec::from_iter(stops.iter().map(|&(news, _)| if live.is_stale { News::None } else { news }));
        let expected = expected_times(&visits, &news);
        for ((visit, (news, moved)), [arrive, depart]) in visits.iter_mut().zip(stops).zip(expected) {
            visit.stop = moved.unwrap_or(visit.stop);
            let is_open = |time| {
                news != News::Skipped
                    && !live.closures.iter().any(|closure| self.closes(closure, trip, visit.stop, time))
            };
            (visit.on, visit.off) = (visit.on && is_open(visit.depart), visit.off && is_open(visit.arrive));
            (visit.arrive, visit.depart) = if live.trusts_delays {
                (arrive, depart)
            } else {
                (arrive.max(visit.arrive), depart.min(visit.depart))
            };
        }
        Some(visits)
    }

    fn closes(&self, closure: &Closure, trip: usize, stop: usize, time: i64) -> bool {
        (closure.route.is_some() || closure.trip.is_some() || closure.stop.is_some())
            && closure.route.is_none_or(|route| route == self.trips[trip].route)
            && closure.trip.is_none_or(|named| named == trip)
            && closure.stop.is_none_or(|named| {
                named.map_or(self.places[stop].kind == Kind::Platform, |named| named == stop)
            })
            && closure.period.contains(&time)
    }

    pub fn live_message(&self, live: &LiveData) -> Vec<u8> {
        let mut entities =
            Vec::from_iter(live.updates.iter().map(|update| message::entity(self.trip_update(update))));
        for (trip, run) in self.trips.iter().enumerate().filter(|(_, run)| run.is_extra) {
            let named = proto().text(1, &trip.to_string()).text(5, &run.route.to_string()).number(4, NEW);
            let event = |time: i64| proto().number(2, MIDNIGHT + time);
            let stop = |visit: Counted| {
                proto()
                    .text(4, &visit.stop.to_string())
                    .part(2, event(visit.arrive))
                    .part(3, event(visit.depart))
            };
            let stops = self.timetabled(trip, 0, 0).into_iter().map(stop);
            entities.push(message::entity(
                stops.fold(proto().part(1, named), |update, stop| update.part(2, stop)),
            ));
        }
        for Closure { route, trip, stop, period } in &live.closures {
            let id = |number: Option<usize>| number.map_or(String::new(), |number| number.to_string());
            let stop =
                stop.map_or(String::new(), |stop| stop.map_or("S".to_owned(), |stop| stop.to_string()));
            let selector = proto().text(2, &id(*route)).part(4, proto().text(1, &id(*trip))).text(5, &stop);
            let period = proto().number(1, MIDNIGHT + period.start).number(2, MIDNIGHT + period.end);
            entities.push(message::alert_entity(proto().part(1, period).part(5, selector).number(7, 1)));
        }
        // With no stamp, it is fresh whenever it is asked.
        message::stamped(live.is_stale.then_some(MIDNIGHT - 5 * 86_400), &entities)
    }

    fn trip_update(&self, update: &Update) -> Proto {
        let run = &self.trips[update.trip];
        let start = run.visits[0].depart + update.shift + if run.route == EASTERN_ROUTE { 3600 } else { 0 };
        let named = proto()
            .text(1, &update.trip.to_string())
            .text(2, &format!("{}:{:02}:00", start / 3600, start / 60 % 60))
            .text(3, if update.day == 0 { "19700210" } else { "19700209" })
            .number(4, update.is_cancelled.then_some(CANCELED));
        let event = |scheduled: i64, delay: i64| match update.has_times {
            true => proto().number(2, MIDNIGHT + scheduled + delay),
            false => proto().number(1, delay),
        };
        let mut written = proto().part(1, named);
        let visits = self.timetabled(update.trip, update.day, update.shift);
        for (sequence, (visit, &(news, moved))) in (0..).zip(visits.iter().zip(&update.stops)) {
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

/// For each visit by itself, from the nearest news before it.
fn expected_times(visits: &[Counted], news: &[News]) -> Vec<[i64; 2]> {
    let first_arrival = |news: &[News]| {
        news.iter().find_map(|news| if let News::Delays(arrival, _) = news { Some(*arrival) } else { None })
    };
    let delays = |index: usize| match (news[index], first_arrival(&news[..index])) {
        (News::Delays(arrival, departure), _) => [arrival, departure],
        (_, None) => [first_arrival(news).unwrap_or(0).min(0); 2],
        _ => match news[..=index].iter().rfind(|news| matches!(news, News::Delays(..) | News::NoData)) {
            Some(&News::Delays(_, departure)) => [departure; 2],
            _ => [0; 2],
        },
    };
    let times = Vec::from_iter((0..visits.len()).flat_map(|index| {
        [visits[index].arrive + delays(index)[0], visits[index].depart + delays(index)[1]]
    }));
    let raised = |last: usize| *times[..=last].iter().max().unwrap();
    (0..visits.len()).map(|index| [raised(2 * index), raised(2 * index + 1)]).collect()
}
