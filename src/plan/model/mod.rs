//! What is known of a city. It is built once, and from then on only read.

pub mod places;
pub mod street_table;
pub mod streets;
pub mod timetable;
