//! What must hold of any answer, whatever the file was.

use leaveby::plan::{Error, Itinerary, Trip};
use std::time::{Duration, SystemTime};

/// Asks for a trip with a call, due at 09:00 UTC on 15 January 2027.
pub fn check(from: &str, to: &str, plan: impl FnOnce(&Trip) -> Result<Option<Itinerary>, Error>) {
    let deadline = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    let call = deadline - Duration::from_secs(50 * 60)..deadline - Duration::from_secs(45 * 60);
    let itinerary = match plan(&Trip::new(from, to, deadline).call(call.clone())) {
        Ok(Some(itinerary)) => itinerary,
        Ok(None) => return,
        Err(error) => return check_error(&error),
    };
    let mut now = itinerary.depart();
    for leg in itinerary.legs() {
        assert!(leg.start() == now && leg.end() >= now, "a leg is out of step: {itinerary:?}");
        let is_clear = leg.end() <= call.start || leg.start() >= call.end;
        assert!(is_clear || leg.mode() != leaveby::Mode::Ride, "a ride overlaps the call: {itinerary:?}");
        now = leg.end();
    }
    assert!(now <= deadline, "it is late: {itinerary:?}");
}

/// A file's bytes must not reach a terminal as commands.
pub fn check_error(error: &Error) {
    let message = error.to_string();
    assert!(!message.is_empty() && !message.contains(|sign: char| sign.is_control() && sign != '\n'));
}
