//! The searches: RAPTOR on a timetable, and the engine's on streets. They read no file, start no
//! thread, and word nothing.

pub mod clock;
pub mod interrupt;
pub mod raptor;
pub mod taxi;
mod time_queue;
