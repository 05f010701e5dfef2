//! The question to be planned.

use super::error::{TripFault, WALK_RADII, WALK_SPEEDS};
use super::live::Live;
use super::model::timetable::Vehicle;
use super::search::Interrupt;
use super::search::clock::{Moment, NEVER, YEAR};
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
    pub(super) calls: Vec<Range<SystemTime>>,
    /// One may ride in these, but no call can be fitted into them.
    pub(super) busy: Vec<Range<SystemTime>>,
    pub(super) walk_speed: f64,
    pub(super) boarding: Option<Duration>,
    pub(super) walk_radius: f64,
    pub(super) max_rides: usize,
    pub(super) max_walk: Option<Duration>,
    pub(super) wants_alternatives: bool,
    pub(super) talk_on: Vec<Vehicle>,
    pub(super) movable_call: Option<MovableCall>,
    pub(super) follows_shapes: bool,
    pub(super) live: Option<Live>,
    pub(super) trusts_delays: bool,
    pub(super) interrupt: Interrupt,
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
            busy: Vec::new(),
            walk_speed: 5.0,
            boarding: None,
            walk_radius: 500.0,
            max_rides: usize::MAX,
            max_walk: None,
            wants_alternatives: false,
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
        self.calls.push(during);
        self
    }

    /// Asks when to hold one more call: it starts on a whole minute, overlaps no other call, and lies inside
    /// `window`, which is at most two days long. See [`Answer::fit`](super::Answer::fit).
    #[must_use]
    pub fn fit_call(self, length: Duration, window: Range<SystemTime>) -> Trip {
        Trip { movable_call: Some(MovableCall { length, window }), ..self }
    }

    /// Adds a time into which no call can be fitted.
    pub(crate) fn busy(mut self, during: Range<SystemTime>) -> Trip {
        self.busy.push(during);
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
        } else if self.leaves_from.is_some() && self.movable_call.is_some() {
            Err(TripFault::CallToFitWithoutADeadline)
        } else if self.calls.iter().any(|call| call.end < call.start) {
            Err(TripFault::CallEndsFirst)
        } else {
            Ok(())
        }
    }

    pub(super) fn boarding_or(&self, default: Moment) -> Moment {
        self.boarding.map_or(default, |time| time.as_millis() as Moment)
    }

    /// `NEVER` if there is no limit.
    pub(super) fn walk_limit(&self) -> Moment {
        self.max_walk.map_or(NEVER, |time| time.as_millis().min(YEAR as u128) as Moment)
    }

    /// The moment from which a journey may leave, if the trip says so.
    pub(super) fn earliest_departure(&self) -> Option<Moment> {
        self.leaves_from.map(|time| self.moments(&(time..time)).end)
    }

    /// The calls that are not empty.
    pub(super) fn call_spans(&self) -> Vec<Range<Moment>> {
        self.calls.iter().filter(|call| !call.is_empty()).map(|call| self.span(call)).collect()
    }

    /// The time in which a call forbids riding.
    pub(super) fn span(&self, call: &Range<SystemTime>) -> Range<Moment> {
        self.moments(&(before(call.start, self.margin)..after(call.end, self.margin)))
    }

    /// Rounded outwards, and cut off a year before the deadline and just after it.
    fn moments(&self, call: &Range<SystemTime>) -> Range<Moment> {
        let nanoseconds = |time: SystemTime| match self.deadline.duration_since(time) {
            Ok(before) => -(before.as_nanos().min(YEAR as u128 * 1_000_000) as i64),
            Err(_) => 1,
        };
        nanoseconds(call.start).div_euclid(1_000_000)..-(-nanoseconds(call.end)).div_euclid(1_000_000)
    }

    /// `None` before the system's clock begins.
    pub(super) fn time(&self, moment: Moment) -> Option<SystemTime> {
        self.deadline.checked_sub(Duration::from_millis(moment.unsigned_abs()))
    }
}

/// Past the ends of the system's clock, the time stays as it is.
pub(super) fn before(time: SystemTime, length: Duration) -> SystemTime {
    time.checked_sub(length).unwrap_or(time)
}

pub(super) fn after(time: SystemTime, length: Duration) -> SystemTime {
    time.checked_add(length).unwrap_or(time)
}
