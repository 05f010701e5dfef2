//! Lengths of time, and kinds of vehicle.

use crate::planning::remarks::Misread;
use leaveby::plan::Vehicle;
use std::time::Duration;

const VEHICLES: [Vehicle; 6] =
    [Vehicle::Tram, Vehicle::Subway, Vehicle::Rail, Vehicle::Bus, Vehicle::Ferry, Vehicle::Other];

pub fn minutes(text: &str) -> Result<Duration, Misread> {
    match text.parse::<f64>() {
        Ok(minutes @ 0.0..=1440.0) => Ok(Duration::from_millis((minutes * 60_000.0).round() as u64)),
        _ => Err(Misread::Minutes),
    }
}

/// With commas between them.
pub fn vehicles(text: &str) -> Result<Vec<Vehicle>, Misread> {
    let named = |name: &str| {
        VEHICLES.into_iter().find(|vehicle| vehicle.to_string().eq_ignore_ascii_case(name.trim()))
    };
    text.split(',').map(|name| named(name).ok_or(Misread::Vehicle(&VEHICLES))).collect()
}
