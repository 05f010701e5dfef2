//! What is known of a city. It is built once, and from then on only read.

pub mod live;
pub mod places;
#[allow(missing_docs)]
pub mod scenery;
pub mod streets;
pub mod timetable;
