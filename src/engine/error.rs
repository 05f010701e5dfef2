//! What the library refuses.

use std::fmt;

/// The most intersections in a network, and the most streets.
pub const MAX_SIZE: usize = 100_000_000;
pub const MAX_TRAVEL_TIME: u32 = 4_000_000_000;
/// Low enough that no journey from this time on overflows.
pub const MAX_TIME: u64 = 1_000_000_000_000_000_000;

/// An invalid argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A network has more than 10^8 intersections, or more than 10^8 streets.
    NetworkTooLarge,
    /// A street or a question names an intersection that the network lacks.
    #[non_exhaustive]
    NoSuchIntersection {
        /// The number that was given.
        found: usize,
        /// How many intersections the network has.
        intersections: usize,
    },
    /// A ride or walk time is not from 1 to 4·10^9.
    #[non_exhaustive]
    TravelTimeOutOfRange {
        /// The street's position among those given, from 0.
        street: usize,
        /// The time that was given.
        found: u32,
    },
    /// A deadline, a departure or a call is later than 10^18.
    #[non_exhaustive]
    TimeOutOfRange {
        /// The time that was given.
        found: u64,
    },
    /// A call ends before it starts.
    #[non_exhaustive]
    CallEndsFirst {
        /// The start that was given.
        start: u64,
        /// The end that was given.
        end: u64,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NetworkTooLarge => {
                write!(f, "a network holds at most {MAX_SIZE} intersections and as many streets")
            }
            Error::NoSuchIntersection { found, intersections } => {
                write!(f, "found intersection {found}, expected a number below {intersections}")
            }
            Error::TravelTimeOutOfRange { street, found } => {
                write!(f, "street {street}: found travel time {found}, expected 1 to {MAX_TRAVEL_TIME}")
            }
            Error::TimeOutOfRange { found } => {
                write!(f, "found time {found}, expected at most {MAX_TIME}")
            }
            Error::CallEndsFirst { start, end } => {
                write!(f, "a call ends at {end}, before it starts at {start}")
            }
        }
    }
}

impl std::error::Error for Error {}

pub fn check_time(found: u64) -> Result<(), Error> {
    match found {
        0..=MAX_TIME => Ok(()),
        _ => Err(Error::TimeOutOfRange { found }),
    }
}

pub fn check_intersection(found: usize, intersections: usize) -> Result<u32, Error> {
    if found < intersections {
        return Ok(found as u32);
    }
    Err(Error::NoSuchIntersection { found, intersections })
}
