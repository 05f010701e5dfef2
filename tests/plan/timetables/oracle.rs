//! The rules for timetables, followed by trying every ride after every other. Times are seconds.

use super::live_town::{Counted, DatedRun};
use super::town::{
    EASTERN_ROUTE, Kind, PATHWAY_KINDS, ROUND_BY_THE_RAMP, Rule, SPACING, Side, Town, code_of,
};
use std::ops::Range;

const RADIUS: f64 = 500.0;
const SECONDS_PER_METRE: f64 = 0.72;
const DAY: f64 = 86_400.0;
const NO_WAY: f64 = f64::INFINITY;

/// From each place to each.
type Matrix = Vec<Vec<f64>>;

/// One way to ride, which may start at any time in a window.
pub struct Ride {
    pub trip: usize,
    pub day: f64,
    pub on: usize,
    pub off: usize,
    /// Those two visits, as any live data leaves them.
    visits: [Counted; 2],
    pub starts: Range<f64>,
    pub lasts: f64,
    pub is_too_fast: bool,
    has_a_step_free_vehicle: Option<bool>,
}

/// Between every two places, at 5 km/h and with no limit.
struct Walks {
    times: Matrix,
    /// What no rule for changes can undercut.
    least_by_rule: Matrix,
    has_pathways: Vec<bool>,
}

/// What the traveller asks of a journey, besides the town's own calls.
#[derive(Clone, Debug, Default)]
pub struct Wishes {
    pub seated_calls: Vec<Range<f64>>,
    pub change_time: f64,
    pub avoided_routes: Vec<usize>,
    pub must_be_sure: bool,
}

pub struct Oracle<'a> {
    pub town: &'a Town,
    walks: Walks,
    max_walk: f64,
    wishes: Wishes,
    /// Those of the last three service days, with times counted from today's midnight.
    pub rides: Vec<Ride>,
}

/// Floyd and Warshall's shortest paths, through the places that `is_passable`.
fn shortest(
    count: usize,
    direct: impl Fn(usize, usize) -> f64,
    is_passable: impl Fn(usize) -> bool,
) -> Matrix {
    let row = |from| (0..count).map(|to| if from == to { 0.0 } else { direct(from, to) }).collect();
    let mut times: Matrix = (0..count).map(row).collect();
    for via in (0..count).filter(|&via| is_passable(via)) {
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
            times[from][to] = times[from][to].min(times[from][via] + times[via][to]);
        }
    }
    times
}

impl Town {
    fn metres(&self, from: usize, to: usize) -> f64 {
        let [from, to] = [from, to].map(|place| self.places[place]);
        let is_known = from.kind != Kind::StopWithNoPosition && to.kind != Kind::StopWithNoPosition;
        if is_known { SPACING * f64::from(from.spacings.abs_diff(to.spacings)) } else { NO_WAY }
    }

    fn is_area_in_use(&self, area: usize, platform: usize) -> bool {
        self.places[area].kind == Kind::AreaOf(platform)
            && self.pathways.iter().any(|way| way.from == area || way.to == area)
    }

    /// What the feed says of a stop or an entrance.
    fn is_step_free(&self, place: usize) -> Option<bool> {
        let code = match (self.places[place].kind, code_of(&self.steps.of_places, place)) {
            (Kind::Node | Kind::AreaOf(_) | Kind::Door, _) => 0,
            (Kind::Platform | Kind::Entrance, 0) => self.steps.of_the_station,
            (_, code) => code,
        };
        (code > 0).then_some(code == 1)
    }

    fn is_barred(&self, place: usize) -> bool {
        self.steps.are_barred && self.is_step_free(place) == Some(false)
    }

    fn metres_by_street(&self, from: usize, to: usize) -> f64 {
        let stairs = self.steps.on_the_street.filter(|_| self.steps.are_barred);
        let is_before =
            |place: usize| stairs.is_some_and(|(spacings, _)| self.places[place].spacings <= spacings);
        self.metres(from, to) + if is_before(from) == is_before(to) { 0.0 } else { ROUND_BY_THE_RAMP }
    }

    /// The quickest that leads straight from one to the other.
    fn pathway(&self, from: usize, to: usize, takes_steps: bool) -> f64 {
        if !takes_steps && (self.is_barred(from) || self.is_barred(to)) {
            return NO_WAY;
        }
        if self.is_area_in_use(from, to) || self.is_area_in_use(to, from) {
            return 0.0;
        }
        let is_usable = |index: usize| {
            takes_steps || PATHWAY_KINDS[usize::from(code_of(&self.steps.of_pathways, index))].1
        };
        let usable = self.pathways.iter().enumerate().filter(|&(index, _)| is_usable(index));
        let fitting = usable.map(|(_, way)| way).filter(|way| {
            (way.from, way.to) == (from, to) || way.is_two_way && (way.to, way.from) == (from, to)
        });
        let times = fitting
            .map(|way| f64::from(way.amount) * if way.is_timed { 60.0 } else { SPACING * SECONDS_PER_METRE });
        times.fold(NO_WAY, f64::min)
    }

    fn walks(&self) -> Walks {
        let (count, kind) = (self.places.len(), |place: usize| self.places[place].kind);
        // A pathway with steps still says how the station is laid out.
        let any_pathway = |from, to| self.pathway(from, to, true);
        let own_pathway = |from, to| self.pathway(from, to, !self.steps.are_barred);
        let leads = shortest(count, any_pathway, |_| true);
        let joined = shortest(count, |from, to| any_pathway(from, to).min(any_pathway(to, from)), |_| true);
        let has_pathways = Vec::from_iter(
            (0..count).map(|place| (0..count).any(|other| other != place && joined[place][other] < NO_WAY)),
        );
        let has_areas = |platform| (0..count).any(|area| self.is_area_in_use(area, platform));
        let entrances = || (0..count).filter(|&place| kind(place) == Kind::Entrance);
        let has_exit = |place: usize| entrances().any(|entrance| leads[place][entrance] < NO_WAY);
        let has_entry = |place: usize| entrances().any(|entrance| leads[entrance][place] < NO_WAY);
        let is_outside = |place, has_a_way: bool| match kind(place) {
            _ if self.is_barred(place) => false,
            Kind::Entrance => true,
            Kind::Node | Kind::AreaOf(_) => false,
            _ => !has_a_way,
        };
        let outside = |from: usize, to: usize| {
            let (metres, kinds) = (self.metres(from, to), [kind(from), kind(to)]);
            let are_entrances = kinds == [Kind::Entrance; 2];
            let are_siblings =
                kinds.iter().all(|kind| matches!(kind, Kind::Platform | Kind::Entrance)) && !are_entrances;
            let is_near = metres <= RADIUS && !self.has_map;
            let may_hop = (is_near || are_siblings) && (are_entrances || joined[from][to] == NO_WAY);
            let by_street = if self.has_map { self.metres_by_street(from, to) } else { NO_WAY };
            if !is_outside(from, has_exit(from)) || !is_outside(to, has_entry(to)) {
                NO_WAY
            } else {
                by_street.min(if may_hop { 1.3 * metres } else { NO_WAY }) * SECONDS_PER_METRE
            }
        };
        let is_passable = |place| match kind(place) {
            Kind::Door => place == self.start || place == self.goal,
            Kind::Entrance => has_pathways[place],
            _ => !has_areas(place),
        };
        let inside = shortest(count, own_pathway, is_passable);
        let mut walks = shortest(count, |from, to| outside(from, to).min(own_pathway(from, to)), is_passable);
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
            let may_go_round = inside[from][to] == NO_WAY && has_exit(from) && has_entry(to);
            if joined[from][to] < NO_WAY && !may_go_round {
                walks[from][to] = inside[from][to];
            }
        }
        let by_rule = |from: usize, to: usize| {
            let are_on_the_map = self.has_map && self.metres(from, to) < NO_WAY;
            if !self.steps.are_barred || !(has_pathways[from] || has_pathways[to] || are_on_the_map) {
                return 0.0;
            }
            if joined[from][to] < NO_WAY || walks[from][to] < NO_WAY {
                return walks[from][to];
            }
            let exits = (0..count).filter(|&exit| is_outside(exit, has_exit(exit)));
            let entries = (0..count).filter(|&entry| is_outside(entry, has_entry(entry)));
            exits.map(|exit| inside[from][exit]).fold(NO_WAY, f64::min)
                + entries.map(|entry| inside[entry][to]).fold(NO_WAY, f64::min)
        };
        let least_by_rule = shortest(count, by_rule, |_| false);
        Walks { times: walks, least_by_rule, has_pathways }
    }

    pub fn runs_on(&self, trip: usize, day: f64) -> bool {
        self.trips[trip]
            .services
            .iter()
            .any(|&service| service == "daily" || (service == "today") == (day == 0.0))
    }

    fn rides(&self) -> Vec<Ride> {
        let mut rides = Vec::new();
        for (trip, run) in self.trips.iter().enumerate() {
            let windows = match run.repeats {
                Some((span, every, true)) => {
                    (0..span).step_by(every as usize).map(|shift| (shift, shift, 0)).collect()
                }
                Some((span, every, false)) if span >= every => vec![(0, 0, 0), (0, span - every, every)],
                _ => vec![(0, 0, 0)],
            };
            let days = [0.0, -DAY, -2.0 * DAY].into_iter().filter(|&day| self.runs_on(trip, day));
            for (day, &(first, last, extra)) in
                days.flat_map(|day| windows.iter().map(move |window| (day, window)))
            {
                let Some(mut visits) = self.counted_visits(trip, day as i64, first) else { continue };
                let has_a_step_free_vehicle =
                    self.has_a_step_free_vehicle(DatedRun { trip, day: day as i64, shift: first });
                if self.steps.are_barred && has_a_step_free_vehicle == Some(false) {
                    continue;
                }
                for visit in visits.iter_mut().filter(|visit| self.is_barred(visit.stop)) {
                    (visit.on, visit.off) = (false, false);
                }
                for (on, off) in (0..visits.len()).flat_map(|off| (0..off).map(move |on| (on, off))) {
                    let is_too_fast = self.is_too_fast(trip, &visits, on, off);
                    let (start, visits) =
                        (visits[on].depart as f64, [visits[on].clone(), visits[off].clone()]);
                    let lasts = visits[1].arrive as f64 + f64::from(extra) - start;
                    rides.push(Ride {
                        trip,
                        day,
                        on,
                        off,
                        visits,
                        starts: start..start + f64::from(last - first),
                        lasts,
                        is_too_fast,
                        has_a_step_free_vehicle,
                    });
                }
            }
        }
        rides
    }

    /// By the timetable, with a minute to spare.
    fn is_too_fast(&self, trip: usize, counted: &[Counted], on: usize, off: usize) -> bool {
        let run = &self.trips[trip];
        let is_over = |(from, to): (usize, usize)| {
            let metres = self.metres(counted[from].stop, counted[to].stop);
            let seconds = f64::from(run.visits[to].arrive - run.visits[from].depart + 60);
            metres < NO_WAY && 3.6 * metres / seconds > if run.route % 2 == 1 { 500.0 } else { 150.0 }
        };
        (on..off).map(|from| (from, from + 1)).chain([(on, off)]).any(is_over)
    }

    /// The next trip of its block on a day.
    fn next_in_block(&self, trip: usize, day: f64) -> Option<usize> {
        let (block, is_eastern) =
            (self.trips[trip].block?, |trip: usize| self.trips[trip].route == EASTERN_ROUTE);
        let members = (0..self.trips.len()).filter(|&other| self.trips[other].block == Some(block));
        if members.clone().any(|other| self.trips[other].repeats.is_some()) {
            return None;
        }
        let order = |trip: usize| {
            (self.trips[trip].visits[0].depart, self.trips[trip].visits.last().unwrap().arrive, trip)
        };
        let running =
            members.filter(|&other| self.runs_on(other, day) && is_eastern(other) == is_eastern(trip));
        running.filter(|&other| order(other) > order(trip)).min_by_key(|&other| order(other))
    }
}

impl<'a> Oracle<'a> {
    pub fn new(town: &'a Town) -> Self {
        Oracle { town, walks: town.walks(), max_walk: NO_WAY, wishes: Wishes::default(), rides: town.rides() }
    }

    /// Allows no longer walk.
    pub fn walking(self, max_walk: f64) -> Self {
        Oracle { max_walk, ..self }
    }

    pub fn wishing(mut self, wishes: Wishes) -> Self {
        self.rides.retain(|ride| !wishes.avoided_routes.contains(&self.town.trips[ride.trip].route));
        self.rides.retain(|ride| !(wishes.must_be_sure && ride.is_too_fast));
        Oracle { wishes, ..self }
    }

    /// Whether a journey between these times is clear of the seated calls.
    pub fn is_free(&self, depart: f64, arrive: f64) -> bool {
        self.wishes.seated_calls.iter().all(|call| arrive <= call.start + 1e-3 || call.end <= depart + 1e-3)
    }

    /// The latest of those for each time by which one might have to arrive.
    fn around_seated_calls(
        &self,
        deadline: f64,
        latest: impl Fn(f64) -> Vec<Option<f64>>,
    ) -> Vec<Option<f64>> {
        let starts = self.wishes.seated_calls.iter().map(|call| call.start).filter(|&start| start < deadline);
        let if_free = |due: f64| {
            latest(due).into_iter().map(|time| time.filter(|&time| self.is_free(time, due))).collect()
        };
        let later = |one: Vec<Option<f64>>, other: Vec<_>| {
            one.into_iter().zip(other).map(|(one, other)| if one > other { one } else { other }).collect()
        };
        starts.map(if_free).fold(if_free(deadline), later)
    }

    fn limited(&self, walk: f64) -> f64 {
        if walk <= self.max_walk { walk } else { NO_WAY }
    }

    pub fn walk(&self, from: usize, to: usize) -> f64 {
        self.limited(self.walks.times[from][to])
    }

    pub fn on<'r>(&self, ride: &'r Ride) -> &'r Counted {
        &ride.visits[0]
    }

    pub fn off<'r>(&self, ride: &'r Ride) -> &'r Counted {
        &ride.visits[1]
    }

    /// `doors` says whether one gets on, and off.
    pub fn is_step_free(&self, ride: &Ride, doors: [bool; 2]) -> Option<bool> {
        let stops = ride.visits.iter().zip(doors).filter(|(_, is_used)| *is_used);
        let mut all = Vec::from_iter(stops.map(|(visit, _)| self.town.is_step_free(visit.stop)));
        all.push(ride.has_a_step_free_vehicle);
        [Some(false), None].into_iter().find(|word| all.contains(word)).unwrap_or(Some(true))
    }

    fn is_quiet(&self, trip: usize) -> bool {
        !(self.town.talks_on_trains && self.town.trips[trip].route % 2 == 1)
    }

    pub fn allows(&self, ride: &Ride, start: f64) -> bool {
        let overlaps = |call: &Range<f64>| start < call.end - 1e-6 && start + ride.lasts > call.start + 1e-6;
        ride.starts.start <= start + 1e-6
            && start <= ride.starts.end + 1e-6
            && !(self.is_quiet(ride.trip) && self.town.calls.iter().any(overlaps))
    }

    pub fn can_stay_aboard(&self, first: &Ride, second: &Ride) -> bool {
        let (town, trips) = (self.town, [first.trip, second.trip]);
        let (end, start) = (first.starts.start + first.lasts, second.starts.start);
        let is_listed =
            || town.seats.iter().any(|seat| seat.trips == trips && seat.visits == [first.off, second.on]);
        let is_overruled = || {
            town.seats.iter().any(|seat| seat.trips == trips)
                || town
                    .rules
                    .iter()
                    .any(|rule| rule.sides.each_ref().map(|side| side.trip) == trips.map(Some))
        };
        // The timetable says which trips are joined.
        let (ends, starts) =
            (&town.trips[first.trip].visits[first.off], &town.trips[second.trip].visits[second.on]);
        let is_in_a_block = || {
            (first.off + 1, second.on) == (town.trips[first.trip].visits.len(), 0)
                && ends.stop == starts.stop
                && (ends.arrive..=ends.arrive + 600).contains(&starts.depart)
                && town.next_in_block(first.trip, first.day) == Some(second.trip)
                && !is_overruled()
        };
        let is_bound = self.is_quiet(first.trip) || self.is_quiet(second.trip);
        first.day == second.day
            && end <= start
            && (is_listed() || is_in_a_block())
            && !(is_bound && town.calls.iter().any(|call| end < call.end && start > call.start))
    }

    /// The least time from getting off one ride to getting on the next.
    pub fn change(&self, first: &Ride, second: &Ride) -> f64 {
        self.change_and_walk(first, second).0
    }

    /// The same, and how long a walk that counts as.
    pub fn change_and_walk(&self, first: &Ride, second: &Ride) -> (f64, f64) {
        let (town, off, on) = (self.town, self.off(first), self.on(second));
        if !off.off || !on.on {
            return (NO_WAY, NO_WAY);
        }
        let fits = |side: &Side, stop: usize, trip: usize| {
            side.stop.map_or(town.places[stop].kind == Kind::Platform, |named| named == stop)
                && side.trip.is_none_or(|named| named == trip)
                && side.route.is_none_or(|named| named == town.trips[trip].route)
        };
        let rank = |rule: &&Rule| {
            let count = |test: fn(&Side) -> bool| rule.sides.iter().filter(|side| test(side)).count();
            let strictness =
                (rule.kind == 3, rule.seconds, [1, 5, 0, 2].iter().position(|&kind| kind == rule.kind));
            (
                count(|side| side.trip.is_some()),
                count(|side| side.route.is_some()),
                count(|side| side.stop.is_some()),
                strictness,
            )
        };
        let applying = town.rules.iter().filter(|rule| {
            fits(&rule.sides[0], off.stop, first.trip) && fits(&rule.sides[1], on.stop, second.trip)
        });
        let (walk, least) =
            (self.walks.times[off.stop][on.stop], self.walks.least_by_rule[off.stop][on.stop]);
        let walk_by_rule = |has_a_time: bool| {
            let is_known =
                walk < NO_WAY && (self.walks.has_pathways[off.stop] || self.walks.has_pathways[on.stop]);
            let straight = town.metres(off.stop, on.stop) * 1.3 * SECONDS_PER_METRE;
            let straight = if straight == NO_WAY && has_a_time { 0.0 } else { straight };
            self.limited(least.max(if is_known { walk } else { walk.min(straight) }))
        };
        let more = self.wishes.change_time;
        match applying.max_by_key(rank).map_or((5, 0.0), |rule| (rule.kind, rule.seconds.into())) {
            (0, seconds) => {
                let walk = walk_by_rule(seconds > 0.0);
                ((walk + town.boarding).max(seconds) + more, walk)
            }
            (1, _) if walk_by_rule(true) < NO_WAY => (least, walk_by_rule(true)),
            (2, seconds) if off.stop == on.stop => (town.boarding.max(seconds) + more, 0.0),
            (2, seconds) if self.limited(least.max(seconds)) < NO_WAY => {
                ((least + town.boarding).max(seconds) + more, least.max(seconds))
            }
            (1..=3, _) => (NO_WAY, NO_WAY),
            _ => (self.limited(walk) + town.boarding + more, walk),
        }
    }

    /// With at most 0, 1, 2 ... rides.
    pub fn latest_departures(&self, deadline: f64, most_rides: usize) -> Vec<Option<f64>> {
        self.around_seated_calls(deadline, |due| {
            let on_foot = due - self.walk(self.town.start, self.town.goal);
            let better = |riding: Option<f64>| {
                Some(riding.unwrap_or(-NO_WAY).max(on_foot)).filter(|&time| time >= deadline - DAY)
            };
            self.latest_riding(due, most_rides).into_iter().map(better).collect()
        })
    }

    /// The same, with one ride at least. It may leave over a day before the deadline, as an earlier alternative may.
    pub fn latest_with_a_ride(&self, deadline: f64, most_rides: usize) -> Vec<Option<f64>> {
        self.around_seated_calls(deadline, |due| self.latest_riding(due, most_rides))
    }

    fn latest_riding(&self, deadline: f64, most_rides: usize) -> Vec<Option<f64>> {
        let (Town { start, goal, calls, boarding, .. }, rides) = (self.town, &self.rides);
        let latest_start = |ride: &Ride, due: f64| {
            let ends = calls.iter().map(|call| call.start).chain([due, ride.starts.end + ride.lasts]);
            let ends = ends.filter(|&end| end <= due && self.allows(ride, end - ride.lasts));
            ends.map(|end| end - ride.lasts).fold(-NO_WAY, f64::max)
        };
        let pairs = (0..rides.len()).flat_map(|first| (0..rides.len()).map(move |second| (first, second)));
        let stays = Vec::from_iter(
            pairs.filter(|&(first, second)| self.can_stay_aboard(&rides[first], &rides[second])),
        );
        // For each ride, its latest start that leads to the goal in time.
        let (mut starts, mut departures) = (vec![-NO_WAY; rides.len()], Vec::new());
        for _ in 0..=most_rides {
            let firsts = rides.iter().zip(&starts).filter(|(ride, _)| self.on(ride).on);
            let leaving = firsts.map(|(ride, time)| time - boarding - self.walk(*start, self.on(ride).stop));
            let best = leaving.fold(-NO_WAY, f64::max);
            departures.push(Some(best).filter(|best| best.is_finite()));
            let with_one_more = |ride: &Ride| {
                let on_foot = if self.off(ride).off {
                    deadline - self.walk(self.off(ride).stop, *goal)
                } else {
                    -NO_WAY
                };
                let onwards = rides.iter().zip(&starts).filter(|(_, time)| time.is_finite());
                latest_start(
                    ride,
                    onwards.map(|(next, time)| time - self.change(ride, next)).fold(on_foot, f64::max),
                )
            };
            starts = rides.iter().map(with_one_more).collect();
            // Staying aboard adds no ride, however often it is done.
            for &(first, second) in stays.iter().cycle().take(stays.len() * stays.len()) {
                starts[first] = starts[first].max(latest_start(&rides[first], starts[second]));
            }
        }
        departures
    }
}
