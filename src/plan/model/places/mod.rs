//! From what people type for a place to a point, stops, or a place of a table.

mod coordinates;
pub mod gazetteer;
pub mod names;
mod namesakes;
pub mod outcome;
pub mod place;
pub mod stops;
pub mod table;
