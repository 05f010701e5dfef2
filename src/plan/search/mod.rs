//! The searches: RAPTOR on a timetable, and the engine's on streets. They read no file, start no
//! thread, and word nothing.

pub mod clock;
pub mod raptor;
pub mod taxi;
mod time_queue;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

// How another thread tells a search to give up.

/// The default never comes.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub Option<Arc<AtomicBool>>);

#[derive(Clone, Copy, Debug)]
pub struct Interrupted;

impl Interrupt {
    /// Cheap enough for an inner loop.
    #[inline]
    pub fn check(&self) -> Result<(), Interrupted> {
        match &self.0 {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Interrupted),
            _ => Ok(()),
        }
    }
}
