//! How well typed text fits a name. Nothing here knows where anything is.

pub mod fit;
pub mod names;
mod spelling;
pub mod words;
