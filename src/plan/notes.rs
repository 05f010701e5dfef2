//! Every guess and caveat that an answer can come with. `wording/` has their sentences.

use super::model::live::Unused;
use super::model::places::outcome::PlaceGuess;
use super::model::streets::{Crossing, Fixture, Roadside, Snap, StreetMap};
use super::model::timetable::{Coverage, Halting, Seconds};
use super::read::fault::ReadError;
use super::read::gtfs::flaws::Flaws;
use super::search::clock::Moment;
use super::tools::Ends;
use jiff::civil::{Date, DateTime};
use std::mem::discriminant;
use std::sync::{Arc, OnceLock};

/// The traveller is told of a walk off the streets of more than this many metres.
const NOTABLE_APPROACH: f64 = 150.0;

/// A door or a stop that is more metres than this from its street is not just beside it.
const BESIDE_THE_STREET: f64 = 20.0;

/// All that is to be said of an answer, or of one of its journeys.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub bad_news: Option<BadNews>,
    pub on_journey: Vec<Note>,
    /// They hold whichever journey is taken.
    pub general: Vec<Note>,
    /// They are worded only if a program asks for them, and so once they are complete.
    pub(super) sentences: OnceLock<Vec<String>>,
}

impl Notes {
    pub fn on_journey(notes: Vec<Note>) -> Notes {
        Notes { on_journey: notes, ..Notes::default() }
    }
}

#[derive(Clone, Debug)]
pub enum BadNews {
    NoJourney(Ends<String>, Obstacle),
    TooLate {
        /// The deadline has passed too.
        is_overdue: bool,
    },
}

#[derive(Clone, Debug)]
pub enum Note {
    /// The deadline is long past, and live data is of the present.
    InThePast,
    Place(PlaceGuess),
    Approach {
        place: String,
        caveat: ApproachCaveat,
    },
    Ride {
        line: String,
        caveat: RideCaveat,
    },
    Feed {
        feed: String,
        caveat: FeedCaveat,
    },
    Live {
        file: String,
        caveat: LiveCaveat,
    },
    LookAlikes([String; 2]),
    TableCodePage(&'static str),
    EstimatedWalks {
        has_map: bool,
    },
    EstimatedPathways,
    /// These three are for a step-free trip.
    StepsUnknown(Unknown),
    StepsUnknownOffTheMap,
    StepsUnknownInTable,
    InTheWay(Barrier),
    /// A straight walk goes where a ferry of the feed sails.
    WalkForFerry {
        places: Ends<String>,
        ferry: String,
    },
    /// The walk of a timed change takes longer than the timetable leaves for it.
    VehicleWaits(Ends<String>),
    NoPosition {
        stop: String,
    },
    OtherZone {
        place: String,
        zone: String,
        deadline: DateTime,
    },
    /// The journey leaves on the day before the deadline's. With no limits, that day's first service is too late.
    TheDayBefore(Vec<Limit>),
    /// The journey is on foot or on the day before, for this reason.
    DayWithNothing(EmptyDay),
    /// With no stop, it is at the goal.
    LongWait {
        length: Moment,
        stop: Option<String>,
    },
}

/// Why there is no journey.
#[derive(Clone, Debug)]
pub enum Obstacle {
    Calls,
    TooFewRides {
        needed: usize,
        allowed: usize,
    },
    FarFromStops {
        place: String,
        metres: f64,
        radius: f64,
    },
    WalkLimit(Moment),
    /// Each of these has a part in ruling every journey out.
    Limits(Vec<Limit>),
    /// For the call to fit.
    NoFreeStart {
        have_all_passed: bool,
    },
    NotServed {
        stop: String,
    },
    /// `runs_later` says that a journey was sought after the deadline, and found.
    NoService {
        runs_later: bool,
    },
    DayWithNothing(EmptyDay),
    OverADay,
    /// From where a traveller is whose journey has broken.
    NoWayOnwards,
    NoLines,
    /// A ferry's name may be empty.
    NoStreets {
        ferry: Option<String>,
    },
    AccessRules,
    NoStreetsInTable,
    OneWayStreets,
    OverAYear,
    /// There is a journey, but it has these. If a `limit` were lifted, there would be a step-free one.
    Steps {
        in_the_way: Vec<Barrier>,
        limit: Option<Box<Obstacle>>,
    },
    /// For a step-free trip.
    EvenWithSteps(Box<Obstacle>),
}

/// Something that is said not to be step-free.
#[derive(Clone, Debug, PartialEq)]
pub enum Barrier {
    Line(String),
    Stop(String),
    Pathway(Fixture, Ends<String>),
    /// With its street's name.
    OnTheMap(Fixture, Option<String>),
    /// A rule for changes stands in for its way, which may be why.
    Change(Ends<String>),
}

/// Something that is used, though nothing says whether it is step-free.
#[derive(Clone, Debug)]
pub enum Unknown {
    Line(String),
    Stop(String),
    Taxi,
}

/// A day on which no trip at all runs, with the nearest on which some do.
#[derive(Clone, Copy, Debug)]
pub struct EmptyDay {
    pub date: Date,
    pub before: Option<Date>,
    pub after: Option<Date>,
}

/// What a trip asks of a journey on a timetable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Calls,
    Rides(usize),
    Walk(Moment),
    ChangeTime(Moment),
    Avoided,
    Steps,
}

/// About the way between a place and the street that it joins.
#[derive(Clone, Debug)]
pub enum ApproachCaveat {
    Long {
        metres: f64,
    },
    CrossesWater,
    CrossesFence,
    /// Its name may be empty.
    InPlaceOfFerry(String),
    Motorway,
    Tunnel,
    SkirtsSteps,
}

#[derive(Clone, Debug)]
pub enum RideCaveat {
    Headway(Seconds),
    Estimated,
    OnDemand,
    TooFast {
        kilometres_per_hour: f64,
        stops: Ends<String>,
    },
    /// With the delay that it has caused by the ride's end.
    Detour {
        skipped: Vec<String>,
        delay: Seconds,
    },
    OnRequest {
        how: Halting,
        is_getting_on: bool,
        stop: String,
    },
}

#[derive(Clone, Debug)]
pub enum FeedCaveat {
    Flaws(Flaws),
    /// The trip is before the first date, or after the last, for which the publisher vouches.
    NotYetValid(Date),
    NoLongerValid(Date),
    /// It is a version of this other feed, which alone is vouched for on that day.
    Superseded(String, Date),
    /// It is a version of this other feed, and both run on that day.
    RunsBeside(String, Date),
    OnDemandRows(u64),
    CodePage(&'static str),
    Uncovered(Uncovered),
    NoShapes(Arc<ReadError>),
}

#[derive(Clone, Debug)]
pub enum LiveCaveat {
    /// In seconds, and below 0 if its stamp is ahead.
    Stale {
        age: i64,
    },
    NoStamp,
    Differential,
    Empty,
    UnusedUpdates(Unused),
    UnusedDetours(Unused),
    UnusedAlerts(Unused),
}

/// A feed does not cover the trip's date.
#[derive(Clone, Debug)]
pub struct Uncovered {
    pub coverage: Option<Coverage>,
    /// `None` past the end of the calendar.
    pub date: Option<Date>,
}

impl Note {
    pub fn is_of_one_kind_with(&self, other: &Note) -> bool {
        match (self, other) {
            (Note::Place(a), Note::Place(b)) => discriminant(a) == discriminant(b),
            (Note::Approach { caveat: a, .. }, Note::Approach { caveat: b, .. }) => {
                discriminant(a) == discriminant(b)
            }
            (Note::Ride { caveat: a, .. }, Note::Ride { caveat: b, .. }) => {
                discriminant(a) == discriminant(b)
            }
            (Note::Feed { caveat: a, .. }, Note::Feed { caveat: b, .. }) => {
                discriminant(a) == discriminant(b)
            }
            (Note::Live { caveat: a, .. }, Note::Live { caveat: b, .. }) => {
                discriminant(a) == discriminant(b)
            }
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Whether it only says how far times can be trusted, or what the times show anyway.
    pub fn is_routine(&self) -> bool {
        matches!(
            self,
            Note::Ride { caveat: RideCaveat::Estimated | RideCaveat::Headway(_), .. }
                | Note::EstimatedWalks { .. }
                | Note::EstimatedPathways
                | Note::LongWait { .. }
        )
    }

    /// Whether it says that a place is guessed at, that the data is out of date, or that there may be steps.
    #[cfg(feature = "cli")]
    pub fn is_pressing(&self) -> bool {
        matches!(
            self,
            Note::Place(_)
                | Note::StepsUnknown(_)
                | Note::StepsUnknownOffTheMap
                | Note::StepsUnknownInTable
                | Note::Approach { caveat: ApproachCaveat::SkirtsSteps, .. }
                | Note::Live { caveat: LiveCaveat::Stale { .. }, .. }
                | Note::Feed {
                    caveat: FeedCaveat::NotYetValid(_)
                        | FeedCaveat::NoLongerValid(_)
                        | FeedCaveat::Uncovered(_),
                    ..
                }
        )
    }

    /// Whether it says that a part of the journey may well be impossible, and a surer one can be sought.
    pub fn casts_doubt(&self) -> bool {
        matches!(self, Note::WalkForFerry { .. } | Note::Ride { caveat: RideCaveat::TooFast { .. }, .. })
    }

    /// What the traveller should know of how `place` joins the streets at a snap.
    pub fn on_approach(map: &StreetMap, snap: &Snap, place: &str, is_step_free: bool) -> Vec<Note> {
        let mut caveats = Vec::from_iter(snap.skirts_steps.then_some(ApproachCaveat::SkirtsSteps));
        let is_long = snap.distance > NOTABLE_APPROACH;
        if is_long {
            caveats.push(ApproachCaveat::Long { metres: snap.distance });
        }
        let crosses_water = snap.crossing == Crossing::Water;
        if (is_long || crosses_water)
            && let Some(ferry) = map.ferry_to(snap.island, snap.point, snap.distance)
        {
            caveats.push(ApproachCaveat::InPlaceOfFerry(ferry.to_owned()));
        } else if crosses_water {
            caveats.push(ApproachCaveat::CrossesWater);
        } else if snap.crossing == Crossing::Fence {
            caveats.push(ApproachCaveat::CrossesFence);
        }
        let access = map.access_on(snap.stretch);
        match access.roadside {
            Roadside::Motorway => caveats.push(ApproachCaveat::Motorway),
            Roadside::Tunnel if !access.is_platform => caveats.push(ApproachCaveat::Tunnel),
            Roadside::Tunnel | Roadside::Open => {}
        }
        let unknown =
            (is_step_free && snap.distance > BESIDE_THE_STREET).then_some(Note::StepsUnknownOffTheMap);
        caveats
            .into_iter()
            .map(|caveat| Note::Approach { place: place.to_owned(), caveat })
            .chain(unknown)
            .collect()
    }
}
