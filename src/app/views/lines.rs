//! What a line is called.

use crate::plan::{Transit, Vehicle};

/// Such as `bus 12`.
pub fn line_name(transit: &Transit) -> String {
    match transit.vehicle() {
        _ if transit.route().is_empty() => "an extra service".to_owned(),
        Vehicle::Rail => format!("train {}", transit.route()),
        Vehicle::Other => format!("line {}", transit.route()),
        vehicle => format!("{vehicle} {}", transit.route()),
    }
}

/// With its long name, where that tells it from another line.
pub fn full_line_name(transit: &Transit) -> String {
    transit.long_name().map_or(line_name(transit), |long| format!("{} ({long})", line_name(transit)))
}
