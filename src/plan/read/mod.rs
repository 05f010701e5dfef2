//! From files to models.

mod csv;
pub mod fault;
pub mod gtfs;
pub mod map;
mod osm;
pub mod realtime;
pub mod table;
