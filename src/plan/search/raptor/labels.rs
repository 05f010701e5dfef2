//! The ways of being somewhere that a search keeps. All times are on its own clock.

use super::journey::{Connection, Ride};
use super::node::Node;
use super::view::Catch;
use crate::plan::model::timetable::ids::{PatternId, RouteId, TripId};
use crate::plan::search::clock::{Moment, NEVER};
use crate::plan::tools::index::ids;

ids!(LabelId);

/// Being at a node by some time: at a source, or having just alighted.
pub struct Label {
    pub time: Moment,
    pub node: Node,
    /// The time spent walking so far, which breaks ties.
    pub walked: Moment,
    pub longest_walk: Moment,
    /// `None` at a source.
    pub reached_by: Option<RideTaken>,
}

pub struct RideTaken {
    /// Its connection is to the ride that the search met before it.
    pub ride: Ride,
    pub after: LabelId,
}

/// The end of a walk from a label.
#[derive(Clone, Copy, PartialEq)]
pub struct OnFoot {
    pub time: Moment,
    pub after: LabelId,
}

impl Default for OnFoot {
    fn default() -> Self {
        OnFoot { time: NEVER, after: LabelId::default() }
    }
}

/// The same, where walks are limited.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct LimitedWalk {
    pub time: Moment,
    /// How much of the limit is used up.
    pub walked: Moment,
    pub node: Node,
    pub after: LabelId,
}

/// Being ready to board, with the change from a label made.
#[derive(Clone, Copy, PartialEq)]
pub struct Ready {
    pub time: Moment,
    pub after: LabelId,
    pub connection: Connection,
    pub walked: Moment,
    pub longest_walk: Moment,
}

/// What a round can board at a stop that no round before it could.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Boarding {
    #[default]
    Nothing,
    AnyRide(Ready),
    /// The rules there tell one ride from another.
    ByClass,
}

/// Where a round's boardings lie along a pattern, and how soon the first is.
#[derive(Clone, Copy, PartialEq)]
pub struct Queued {
    pub first_step: usize,
    pub last_step: usize,
    pub ready_from: Moment,
}

impl Queued {
    #[inline]
    pub fn with(self, other: Queued) -> Queued {
        Queued {
            first_step: self.first_step.min(other.first_step),
            last_step: self.last_step.max(other.last_step),
            ready_from: self.ready_from.min(other.ready_from),
        }
    }
}

/// The paper's current trip, and how it was boarded.
#[derive(Clone, Copy)]
pub struct Aboard {
    pub catch: Catch,
    pub boarded_at: usize,
    /// Where the scan boarded first, before it found any better run.
    pub first_boarded_at: usize,
    pub ready: Ready,
}

/// Being aboard a run as it reaches a step where its vehicle may go on as another.
#[derive(Clone, Copy)]
pub struct Seated {
    pub pattern: PatternId,
    /// An index into the query's days.
    pub day: usize,
    pub aboard: Aboard,
    pub step: usize,
}

/// All that the rules at a stop can tell of a ride, so that rides of one class need one label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RuleClass {
    Source,
    AnyRide,
    Ride(RouteId, Option<TripId>),
}

/// What is known of boarding one class of ride at a stop with rules.
pub struct RuledBoarding {
    pub earliest: Moment,
    pub sought_in_round: usize,
    /// What that round found, if it beat the rounds before.
    pub improvement: Option<Ready>,
}
