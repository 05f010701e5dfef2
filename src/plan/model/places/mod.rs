//! From what people type for a place to a point, stops, or a place of a table.
//!
//! `gazetteer.rs` is the way in. `postal.rs` takes the text apart, `readings.rs` finds what each
//! piece may mean in the `index/`, and `choosing.rs` takes one place or refuses.

mod choosing;
pub mod coordinates;
pub mod ends;
pub mod gazetteer;
pub mod index;
pub mod outcome;
mod postal;
mod readings;
pub mod suggestions;
pub mod text;
