//! Live data, as a layer over the timetable: runs that are cancelled, changed or added, and alerts.

pub mod alerts;
pub mod layer;
pub mod runs;
