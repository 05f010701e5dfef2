//! Trips on streets, where a ride can be caught anywhere.

mod legs;
pub mod on_map;
pub mod on_table;
