//! Staying aboard while the vehicle goes on as another trip.

use super::direction::Direction;
use super::journey::Connection;
use super::scan::Aboard;
use super::state::{Label, LabelId, Raptor, Ready};

impl Raptor<'_> {
    /// From a label at the end of a run, rides each run that its vehicle becomes.
    pub fn stay_aboard(&mut self, label: LabelId) {
        let Label { time, walked, reached_by: Some(ref taken), .. } = self.memory.labels[label] else {
            return;
        };
        let (pattern, day, stays) = (taken.ride.run.pattern, taken.day, &self.query.tables.stays);
        for stay in self.direction.order(&stays.after, &stays.before).0.of(pattern) {
            let day = match self.direction {
                Direction::Forward => day.checked_add(stay.days_apart),
                Direction::Backward => day.checked_sub(stay.days_apart),
            };
            let Some(day) = day.filter(|&day| day < self.query.days.len()) else { continue };
            let view = self.view(stay.other, day);
            let Some(catch) = view.earliest_run(0, time) else { continue };
            let departure = view.departure(catch, 0);
            let can_talk = self.query.allows_calls(pattern) && self.query.allows_calls(stay.other);
            if !can_talk && !self.gaps.iter().any(|gap| gap.start <= time && departure <= gap.end) {
                continue;
            }
            let Some(gap) = self.gaps_for(stay.other).iter().rfind(|gap| gap.start <= departure) else {
                continue;
            };
            let ready = Ready { time, after: label, connection: Connection::StayAboard, walked };
            for step in 1..=view.last_step() {
                self.arrive(&view, &Aboard { catch, boarded_at: 0, ready }, step, gap.end);
            }
        }
    }
}
