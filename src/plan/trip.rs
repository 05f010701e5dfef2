//! The question to be planned.

use super::error::{Error, ErrorKind};
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// Where from, where to, by when, and with which calls.
#[derive(Clone, Debug)]
pub struct Trip {
    pub(super) places: [String; 2],
    pub(super) deadline: SystemTime,
    pub(super) calls: Vec<Range<SystemTime>>,
    pub(super) walk_speed: f64,
    pub(super) boarding: Option<Duration>,
}

impl Trip {
    /// A trip with no calls yet.
    ///
    /// In a street table a place is a name. On a geographic map it is `lat,lon`, or the
    /// name of a street or feature. Case and Unicode normal form do not matter.
    pub fn new(from: impl Into<String>, to: impl Into<String>, deadline: SystemTime) -> Trip {
        Trip {
            places: [from.into(), to.into()],
            deadline,
            calls: Vec::new(),
            walk_speed: 5.0,
            boarding: None,
        }
    }

    /// Adds a time in which one may walk or wait, but not ride. Calls may overlap.
    #[must_use]
    pub fn call(mut self, during: Range<SystemTime>) -> Trip {
        self.calls.push(during);
        self
    }

    /// Sets the walking speed on a geographic map, from 0.5 to 30 km/h. The default is 5.
    #[must_use]
    pub fn walk_speed(self, kilometres_per_hour: f64) -> Trip {
        Trip { walk_speed: kilometres_per_hour, ..self }
    }

    /// Sets how long catching a ride takes, up to a day. The default is two minutes on
    /// a geographic map, and no time in a street table.
    #[must_use]
    pub fn boarding(self, time: Duration) -> Trip {
        Trip { boarding: Some(time), ..self }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let fault = if !(0.5..=30.0).contains(&self.walk_speed) {
            format!("the walking speed: found {}, expected 0.5 to 30 km/h", self.walk_speed)
        } else if let Some(time) = self.boarding.filter(|time| time.as_secs() > 24 * 3600) {
            format!("the boarding time: found {} minutes, expected at most a day", time.as_secs() / 60)
        } else if self.calls.iter().any(|call| call.end < call.start) {
            "a call ends before it starts".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Trip, fault))
    }
}
