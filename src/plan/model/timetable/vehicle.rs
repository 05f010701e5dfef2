//! Kinds of vehicle.

use std::fmt;

/// A kind of vehicle. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Vehicle {
    /// A tram or light rail, also on a cable.
    Tram,
    /// A subway or metro.
    Subway,
    /// A train.
    Rail,
    /// A bus, coach or trolleybus.
    Bus,
    /// A boat.
    Ferry,
    /// Anything else, such as a funicular or a cable car.
    Other,
}

impl Vehicle {
    /// In km/h, with room to spare. "Anything else" may fly.
    pub(crate) fn top_speed(self) -> f64 {
        match self {
            Vehicle::Ferry => 110.0,
            Vehicle::Tram | Vehicle::Subway | Vehicle::Bus => 150.0,
            Vehicle::Rail => 500.0,
            Vehicle::Other => 1000.0,
        }
    }
}

impl fmt::Display for Vehicle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Vehicle::Tram => "tram",
            Vehicle::Subway => "subway",
            Vehicle::Rail => "rail",
            Vehicle::Bus => "bus",
            Vehicle::Ferry => "ferry",
            Vehicle::Other => "other",
        })
    }
}
