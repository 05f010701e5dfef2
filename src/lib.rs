//! How late can I leave and still be on time, when I can't ride during a phone call?
//!
//! Build a [`Network`] of [`Street`]s, list the [`Calls`], and ask for the
//! [`latest_departure`]. A [`Search`] answers many questions, and gives the [`Journey`].
//! Times are whole numbers from 0, in any one unit.
//!
//! ```
//! use leaveby::{Calls, Mode, Network, Search, Street, latest_departure};
//!
//! // 0 --- ride 10, walk 40 --- 1 --- walk 5 --- 2
//! let network = Network::new(3, [Street::new(0, 1, 10, 40), Street::walk_only(1, 2, 5)])?;
//! let calls = Calls::new([50..70, 20..25])?;
//!
//! // To arrive by 80, the ride has to be over when the second call starts.
//! assert_eq!(latest_departure(&network, 0, 2, 80, &calls)?, Some(40));
//!
//! let journey = Search::new(&network).journey_arriving_by(0, 2, 80, &calls)?.unwrap();
//! let modes: Vec<Mode> = journey.legs().iter().map(|leg| leg.mode()).collect();
//! assert_eq!((journey.arrive(), modes), (55, vec![Mode::Ride, Mode::Walk]));
//! # Ok::<(), leaveby::Error>(())
//! ```
//!
//! [`contest`] reads the format of Codeforces 2000G, "Call During the Journey". The module
//! `plan`, behind the feature of that name, plans on timetables, OpenStreetMap and street tables.
//! With `default-features = false` the crate has no dependencies.

#[cfg(feature = "contest")]
#[doc(hidden)]
pub mod app;
pub mod contest;
#[cfg_attr(not(unix), allow(dead_code))]
mod cores;
mod engine;
#[cfg(any(feature = "contest", feature = "plan"))]
mod inert;
#[cfg(feature = "plan")]
// Some of it serves only the command.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub mod plan;
#[cfg(test)]
mod seeded;

pub use engine::calls::Calls;
pub use engine::error::Error;
pub use engine::journey::{Journey, Leg, Mode};
pub use engine::network::{Network, Street};
pub use engine::questions::{Search, latest_departure};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
