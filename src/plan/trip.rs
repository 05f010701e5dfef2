//! The question to be planned.

use super::error::{MOST_LISTED, TripFault, WALK_RADII, WALK_SPEEDS};
use super::live::Live;
use super::model::timetable::Vehicle;
use super::search::Interrupt;
use super::search::clock::{CallTimes, Moment, NEVER, YEAR};
use super::step_free::Steps;
use super::tools::Ends;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, SystemTime};

/// Where from, where to, by when, and with which calls.
#[derive(Clone, Debug)]
pub struct Trip {
    pub(super) places: Ends<String>,
    pub(super) deadline: SystemTime,
    /// If there is one, the deadline is the soonest arrival from then on, and is found first.
    pub(super) leaves_from: Option<SystemTime>,
    pub(super) now: Option<SystemTime>,
    pub(super) margin: Duration,
    pub(super) calls: Vec<Call>,
    pub(super) seats_every_call: bool,
    /// One may ride in these, but no call can be fitted into them.
    pub(super) engagements: Vec<Range<SystemTime>>,
    pub(super) walk_speed: f64,
    pub(super) boarding: Option<Duration>,
    pub(super) walk_radius: f64,
    pub(super) max_rides: usize,
    pub(super) max_walk: Option<Duration>,
    pub(super) change_cost: Duration,
    /// No journey that leaves before this is preferred for its fewer changes.
    pub(super) free_from: Option<SystemTime>,
    pub(super) change_time: Duration,
    pub(super) avoided: Vec<String>,
    pub(super) steps: Steps,
    /// Whether to do without rides at an impossible speed, and walks where a ferry sails.
    pub(super) must_be_sure: bool,
    pub(super) wants_alternatives: bool,
    /// How many departures to list on each side of the answer.
    pub(super) listed: Option<usize>,
    /// Whether it keeps to a chosen journey. Its rides may then lie a day beyond the 24 hours before the deadline.
    pub(super) is_followed: bool,
    pub(super) talk_on: Vec<Vehicle>,
    pub(super) movable_call: Option<MovableCall>,
    pub(super) follows_shapes: bool,
    pub(super) live: Option<Live>,
    pub(super) trusts_delays: bool,
    pub(super) interrupt: Interrupt,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub during: Range<SystemTime>,
    pub is_seated: bool,
}

#[derive(Clone, Debug)]
pub struct MovableCall {
    pub length: Duration,
    pub window: Range<SystemTime>,
}

impl Trip {
    /// A trip with no calls yet.
    ///
    /// In a street table a place is a name. On a geographic map it is coordinates, an
    /// address, a junction, or the name of a street or feature. On a timetable it may also
    /// be a stop's name, or `stop:ID`. A name may be given in part, or with a slip: if one place
    /// fits clearly best it is taken, with a note. A [`Candidate::value`](super::Candidate::value) is exactly that place.
    pub fn new(from: impl Into<String>, to: impl Into<String>, deadline: SystemTime) -> Trip {
        Trip {
            places: Ends { start: from.into(), goal: to.into() },
            deadline,
            leaves_from: None,
            now: None,
            margin: Duration::ZERO,
            calls: Vec::new(),
            seats_every_call: false,
            engagements: Vec::new(),
            walk_speed: 5.0,
            boarding: None,
            walk_radius: 500.0,
            max_rides: usize::MAX,
            max_walk: None,
            change_cost: Duration::ZERO,
            free_from: None,
            change_time: Duration::ZERO,
            avoided: Vec::new(),
            steps: Steps::Ignored,
            must_be_sure: false,
            wants_alternatives: false,
            listed: None,
            is_followed: false,
            talk_on: Vec::new(),
            movable_call: None,
            follows_shapes: false,
            live: None,
            trusts_delays: false,
            interrupt: Interrupt::default(),
        }
    }

    /// A trip that leaves at `depart` or later. The soonest arrival within 24 hours is found, and the
    /// trip is then planned as if it were due at that time, plus any [margin](Trip::margin). See
    /// [`Answer::deadline`](super::Answer::deadline). No call can be [fitted](Trip::fit_call) into it.
    pub fn leaving(from: impl Into<String>, to: impl Into<String>, depart: SystemTime) -> Trip {
        Trip { leaves_from: Some(depart), ..Trip::new(from, to, depart) }
    }

    /// Arrives this much early, and keeps rides this far from each call. It is at most a day, and none by default.
    #[must_use]
    pub fn margin(self, time: Duration) -> Trip {
        Trip { margin: time, ..self }
    }

    /// Says what time it is. If the time to leave has passed, and the deadline is ahead or passed less than
    /// 12 hours ago, the first note then says so. Without it, planning never looks at a clock.
    #[must_use]
    pub fn now(self, time: SystemTime) -> Trip {
        Trip { now: Some(time), ..self }
    }

    /// Also works out [`Answer::alternatives`](super::Answer::alternatives), which takes a few more searches.
    #[must_use]
    pub fn with_alternatives(self) -> Trip {
        Trip { wants_alternatives: true, ..self }
    }

    /// Adds a time in which one may walk or wait, but not ride. Calls may overlap.
    #[must_use]
    pub fn call(mut self, during: Range<SystemTime>) -> Trip {
        self.calls.push(Call { during, is_seated: false });
        self
    }

    /// Adds a call that one must sit down for, or any time in which one cannot travel. The whole journey lies
    /// before it or after it.
    #[must_use]
    pub fn busy(mut self, during: Range<SystemTime>) -> Trip {
        self.calls.push(Call { during, is_seated: true });
        self
    }

    /// Makes every call [one to sit down for](Trip::busy), and so any that is [fitted](Trip::fit_call) too.
    #[must_use]
    pub fn seated(self) -> Trip {
        Trip { seats_every_call: true, ..self }
    }

    /// Asks when to hold one more call: it starts on a whole minute, overlaps no other call, and lies inside
    /// `window`, which is at most two days long. See [`Answer::fit`](super::Answer::fit).
    #[must_use]
    pub fn fit_call(self, length: Duration, window: Range<SystemTime>) -> Trip {
        Trip { movable_call: Some(MovableCall { length, window }), ..self }
    }

    /// Adds a time into which no call can be fitted.
    pub(crate) fn engaged(mut self, during: Range<SystemTime>) -> Trip {
        self.engagements.push(during);
        self
    }

    /// Sets the walking speed, from 0.5 to 30 km/h. The default is 5. A street table ignores it.
    #[must_use]
    pub fn walk_speed(self, kilometres_per_hour: f64) -> Trip {
        Trip { walk_speed: kilometres_per_hour, ..self }
    }

    /// Sets how long catching a ride takes, up to a day. The default is two minutes,
    /// but no time in a street table.
    #[must_use]
    pub fn boarding(self, time: Duration) -> Trip {
        Trip { boarding: Some(time), ..self }
    }

    /// On a timetable, sets how far one straight walk off the map may go, from 0 to
    /// 10,000 metres. The default is 500.
    #[must_use]
    pub fn walk_radius(self, metres: f64) -> Trip {
        Trip { walk_radius: metres, ..self }
    }

    /// On a timetable, allows at most this many rides. By default there is no limit.
    #[must_use]
    pub fn max_rides(self, rides: usize) -> Trip {
        Trip { max_rides: rides, ..self }
    }

    /// On a timetable, allows no walk to be longer: before the first ride, between two, or after the last.
    /// By default there is no limit.
    ///
    /// Under any limit, a journey with a walk of over 20 minutes also yields to one that leaves as late without.
    #[must_use]
    pub fn max_walk(self, time: Duration) -> Trip {
        Trip { max_walk: Some(time), ..self }
    }

    /// On a timetable, says what one less change is worth. Of the latest journeys with each number of rides, the
    /// answer is then the one whose departure, less this for each change, is latest; and among equals, the one with
    /// fewer rides. A call is fitted as without it.
    #[must_use]
    pub fn change_cost(self, time: Duration) -> Trip {
        Trip { change_cost: time, ..self }
    }

    /// Says that the traveller cannot leave sooner than this to [spare a change](Trip::change_cost).
    #[cfg(feature = "cli")]
    pub(crate) fn free_from(self, time: SystemTime) -> Trip {
        Trip { free_from: Some(time), ..self }
    }

    /// On a timetable, keeps this much more time in hand at each change, up to a day. It does not apply where the
    /// next vehicle waits, or where one stays aboard.
    #[must_use]
    pub fn change_time(self, time: Duration) -> Trip {
        Trip { change_time: time, ..self }
    }

    /// On a timetable, takes no ride on a line, by its short or its long name, or on a kind of [`Vehicle`], by the
    /// name that it displays as. Case does not matter. Planning fails if the feeds have no such thing.
    #[must_use]
    pub fn avoid(mut self, line_or_vehicle: impl Into<String>) -> Trip {
        self.avoided.push(line_or_vehicle.into());
        self
    }

    /// Uses no vehicle, stop, pathway or street that the data says a wheelchair cannot. What the data is silent on is
    /// used, and a note names those vehicles and stops. See [`Transit::is_step_free`](super::Transit::is_step_free).
    #[must_use]
    pub fn step_free(self) -> Trip {
        Trip { steps: Steps::Barred, ..self }
    }

    /// On a timetable, also works out [`Answer::departures`](super::Answer::departures), with up to this many on
    /// each side of the answer. It is at most 10.
    #[must_use]
    pub fn list(self, count: usize) -> Trip {
        Trip { listed: Some(count), ..self }
    }

    /// Asks for the answer alone.
    pub(crate) fn with_nothing_else(self) -> Trip {
        Trip { wants_alternatives: false, listed: None, ..self }
    }

    /// On a timetable, allows calls aboard this kind of vehicle.
    #[must_use]
    pub fn talk_on(mut self, vehicle: Vehicle) -> Trip {
        self.talk_on.push(vehicle);
        self
    }

    /// On a timetable, draws each ride's [`path`](super::Leg::path) along the feed's
    /// `shapes.txt`, which is read once, for the first trip that needs it. By default it joins the stops.
    #[must_use]
    pub fn follow_shapes(self) -> Trip {
        Trip { follows_shapes: true, ..self }
    }

    /// Plans on live data, which must be [fitted](super::Timetable::live) to the timetable that is asked.
    ///
    /// A late vehicle may catch up, so the plan counts on the worse of timetable and prediction: a vehicle leaves
    /// each stop at the earlier of the two, and reaches it at the later. A file that is stamped over ten minutes
    /// from [now](Trip::now) loses its predictions and extra runs. By default, now is when the data was fitted.
    #[must_use]
    pub fn live(self, live: &Live) -> Trip {
        Trip { live: Some(live.clone()), now: self.now.or(Some(live.now)), ..self }
    }

    /// With [live](Trip::live) data, counts on the predictions alone.
    #[must_use]
    pub fn trust_delays(self) -> Trip {
        Trip { trusts_delays: true, ..self }
    }

    /// Lets another thread stop the search by setting `flag`. Planning then fails, with
    /// [`ErrorKind::Interrupted`](super::ErrorKind::Interrupted), unless it is as good as done.
    #[must_use]
    pub fn interrupt_on(self, flag: Arc<AtomicBool>) -> Trip {
        Trip { interrupt: Interrupt(Some(flag)), ..self }
    }

    /// `timetable` is the number of the one that is asked, if one is.
    pub(super) fn check(&self, timetable: Option<u64>) -> Result<(), TripFault> {
        if self.live.as_ref().is_some_and(|live| Some(live.timetable) != timetable) {
            Err(TripFault::LiveOfAnotherTimetable)
        } else if !WALK_SPEEDS.contains(&self.walk_speed) {
            Err(TripFault::WalkSpeed(self.walk_speed))
        } else if !WALK_RADII.contains(&self.walk_radius) {
            Err(TripFault::WalkRadius(self.walk_radius))
        } else if let Some(time) = self.boarding.filter(|time| time.as_secs() > 24 * 3600) {
            Err(TripFault::Boarding(time))
        } else if self.margin.as_secs() > 24 * 3600 {
            Err(TripFault::Margin(self.margin))
        } else if self.change_time.as_secs() > 24 * 3600 {
            Err(TripFault::ChangeTime(self.change_time))
        } else if let Some(count) = self.listed.filter(|&count| count > MOST_LISTED) {
            Err(TripFault::ListTooLong(count))
        } else if self.leaves_from.is_some() && self.movable_call.is_some() {
            Err(TripFault::CallToFitWithoutADeadline)
        } else if self.calls.iter().any(|call| call.during.end < call.during.start) {
            Err(TripFault::CallEndsFirst)
        } else {
            Ok(())
        }
    }

    pub(super) fn is_step_free(&self) -> bool {
        self.steps == Steps::Barred
    }

    pub(super) fn boarding_or(&self, default: Moment) -> Moment {
        self.boarding.map_or(default, |time| time.as_millis() as Moment)
    }

    /// `NEVER` if there is no limit.
    pub(super) fn walk_limit(&self) -> Moment {
        self.max_walk.map_or(NEVER, milliseconds)
    }

    /// The moment from which a journey may leave, if the trip says so.
    pub(super) fn earliest_departure(&self) -> Option<Moment> {
        self.leaves_from.map(|time| self.moments(&(time..time)).end)
    }

    /// The moment from which a journey may leave to spare a change.
    pub(super) fn free_moment(&self) -> Moment {
        self.free_from.map_or(Moment::MIN, |time| self.moments(&(time..time)).end)
    }

    pub(super) fn call_times(&self) -> CallTimes {
        let mut times = CallTimes::default();
        for call in self.calls.iter().filter(|call| !call.during.is_empty()) {
            times.add(self.span(&call.during), call.is_seated || self.seats_every_call);
        }
        times
    }

    /// The time in which a call forbids riding.
    pub(super) fn span(&self, call: &Range<SystemTime>) -> Range<Moment> {
        self.moments(&(before(call.start, self.margin)..after(call.end, self.margin)))
    }

    /// Rounded outwards, and cut off a year from the deadline.
    fn moments(&self, call: &Range<SystemTime>) -> Range<Moment> {
        let within_a_year = |length: Duration| length.as_nanos().min(YEAR as u128 * 1_000_000) as i64;
        let nanoseconds = |time: SystemTime| match self.deadline.duration_since(time) {
            Ok(before) => -within_a_year(before),
            Err(after) => within_a_year(after.duration()),
        };
        nanoseconds(call.start).div_euclid(1_000_000)..-(-nanoseconds(call.end)).div_euclid(1_000_000)
    }

    /// `None` past the ends of the system's clock.
    pub(super) fn time(&self, moment: Moment) -> Option<SystemTime> {
        let length = Duration::from_millis(moment.unsigned_abs());
        if moment < 0 { self.deadline.checked_sub(length) } else { self.deadline.checked_add(length) }
    }
}

/// Up to a year.
pub(super) fn milliseconds(time: Duration) -> Moment {
    time.as_millis().min(YEAR as u128) as Moment
}

/// Past the ends of the system's clock, the time stays as it is.
pub(super) fn before(time: SystemTime, length: Duration) -> SystemTime {
    time.checked_sub(length).unwrap_or(time)
}

pub(super) fn after(time: SystemTime, length: Duration) -> SystemTime {
    time.checked_add(length).unwrap_or(time)
}
