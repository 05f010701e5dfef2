//! The page's timeline: rides, walks and waits beside the calls. Positions are in percent.

use super::chart::Band;
use super::plan::Plan;
use super::times::instant;
use crate::Mode;
use jiff::Timestamp;
use std::ops::Range;

/// Narrower than this, a leg would not be seen.
const NARROWEST: f64 = 0.6;

pub struct Timeline {
    pub lanes: [(Mode, Vec<Band>); 3],
    pub calls: Vec<Band>,
    pub deadline: f64,
    pub first_label: String,
    pub last_label: String,
}

impl Timeline {
    pub fn new(plan: &Plan) -> Timeline {
        let (first, deadline) = (instant(plan.journey.depart()), plan.agenda.deadline);
        let is_late = instant(plan.journey.arrive()) > deadline;
        let last = if is_late { plan.times.arrival(plan.journey.arrive()) } else { deadline };
        let percent = |time: Timestamp| {
            100.0 * time.clamp(first, last).duration_since(first).as_secs_f64()
                / last.duration_since(first).as_secs_f64().max(1.0)
        };
        let band = |span: &Range<Timestamp>| Band {
            left: percent(span.start),
            width: percent(span.end) - percent(span.start),
        };
        let lanes = [Mode::Ride, Mode::Walk, Mode::Wait].map(|mode| {
            let legs = plan.journey.legs().iter().filter(|leg| leg.mode() == mode);
            let bands = legs.map(|leg| band(&(instant(leg.start())..instant(leg.end()))));
            (mode, bands.map(|band| Band { width: band.width.max(NARROWEST), ..band }).collect())
        });
        Timeline {
            lanes,
            calls: plan.calls().iter().map(|call| band(&call.span)).filter(|band| band.width > 0.0).collect(),
            deadline: percent(deadline),
            first_label: plan.times.clock(first),
            last_label: format!("{} {}", if is_late { "arrive" } else { "due" }, plan.times.clock(last)),
        }
    }
}
