//! Real trips: on a [`Timetable`] of buses and trains, with or without [`Live`] data, or on a
//! [`Map`] of streets.
//!
//! On a map, as in the contest, a ride can be caught at any intersection at any time. It
//! knows no traffic or turn restrictions.
//!
//! ```
//! use leaveby::plan::{Map, Trip};
//! use std::time::{Duration, SystemTime};
//!
//! let map = Map::read("from,to,ride,walk\nHome,Office,10,45\n".as_bytes())?;
//! let minutes = |count: u64| Duration::from_secs(60 * count);
//! let deadline = SystemTime::now() + minutes(120);
//! let trip = Trip::new("home", "office", deadline).call(deadline - minutes(20)..deadline);
//!
//! let itinerary = map.plan(&trip)?.expect("the two places are connected");
//! assert_eq!(itinerary.depart(), deadline - minutes(30));
//! assert_eq!(itinerary.call_cost(), minutes(20));
//! # Ok::<(), leaveby::plan::Error>(())
//! ```

pub(crate) mod answer;
pub(crate) mod answering;
mod by_taxi;
pub(crate) mod by_timetable;
pub(crate) mod chosen;
pub(crate) mod error;
pub(crate) mod following;
mod itinerary;
pub(crate) mod live;
mod map;
pub(crate) mod model;
mod movable_call;
pub(crate) mod notes;
mod place;
mod read;
mod router;
mod search;
mod step_free;
mod timetable;
pub(crate) mod tools;
mod trip;
pub(crate) mod wording;

pub use answer::{Alternative, Answer, Fit, Why};
pub use error::{Error, ErrorKind, Subject};
#[cfg(feature = "cli")]
pub(crate) use itinerary::Lift;
pub use itinerary::{Itinerary, Leg, Transit};
pub use live::{Alert, Live, LiveFile};
pub use map::{Map, StreetLine};
#[cfg(feature = "cli")]
pub(crate) use model::timetable::Colour;
pub use model::timetable::Vehicle;
pub use place::{Candidate, Place};
pub use timetable::Timetable;
pub use tools::geo::Point;
pub use trip::Trip;
