//! The soonest arrival from halfway through a journey: on foot, or aboard a vehicle.

use super::direction::Direction;
use super::footpaths::Node;
use super::labels::{Aboard, Label, LabelId, Ready, RideTaken};
use super::query::{Avoided, Connection, Constraints, Ride, TransitJourney, TransitQuery};
use super::rounds::Raptor;
use super::searcher::Searcher;
use super::staying::continuations;
use super::view::PatternView;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::Moment;
use crate::plan::tools::Id;

/// Where the traveller is when the window opens.
pub enum Origin<'a> {
    /// At a stop, a door or a junction.
    OnFoot(Node),
    /// Still where this ride ended, so that the rules for changes from it apply.
    GotOff(&'a Ride),
    /// On this ride, or sure to catch it. It may end at any stop that is still ahead.
    Aboard(&'a Ride),
}

impl Searcher<'_> {
    /// The journey's first ride is the origin's, if that has one. It does not count against the constraints.
    pub fn earliest_arrival_from(
        &mut self,
        origin: &Origin,
        constraints: &Constraints,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        let query = self.query;
        let mut search = Raptor::new(query, self.memory, Direction::Forward, constraints);
        match *origin {
            Origin::OnFoot(node) => search.run(&[node], &query.ends.goal)?,
            Origin::GotOff(ride) => {
                let reached_by = Some(RideTaken { ride: ride.clone(), after: search.label_before(ride) });
                let node = query.left_at(ride);
                let label = Label { time: search.start, node, walked: 0, longest_walk: 0, reached_by };
                search.memory.new_labels.push(search.memory.labels.push(label));
                search.go_on(&[], &query.ends.goal)?;
            }
            Origin::Aboard(ride) => {
                search.label_stops_ahead(ride)?;
                search.go_on(&[], &query.ends.goal)?;
            }
        }
        Ok(search.journeys.pop())
    }
}

impl Raptor<'_> {
    /// One at which tracing a journey back ends. Nothing else goes on from it.
    fn label_before(&mut self, ride: &Ride) -> LabelId {
        let node = self.query.boarded_at(ride);
        self.memory.labels.push(Label {
            time: ride.aboard.start,
            node,
            walked: 0,
            longest_walk: 0,
            reached_by: None,
        })
    }

    fn label_stops_ahead(&mut self, ride: &Ride) -> Result<(), Interrupted> {
        let Some(view) = view_of(self.query, self.avoided, ride) else { return Ok(()) };
        let catch = view.catch_leaving(ride.run.index as usize, ride.on, ride.aboard.start);
        let after = self.label_before(ride);
        self.first_new_label = LabelId::new(self.memory.labels.len());
        let ready =
            Ready { time: ride.aboard.start, after, connection: ride.connection, walked: 0, longest_walk: 0 };
        let aboard = Aboard { catch, boarded_at: ride.on, first_boarded_at: ride.on, ready };

        let now = self.start;
        let ahead =
            Vec::from_iter((ride.on + 1..=view.last_step()).filter(|&step| view.arrival(catch, step) >= now));
        let from = now.max(ride.aboard.start);
        let gap = self.gaps_for(view.id).iter().rfind(|gap| gap.start <= from);
        let mut gap_end: Moment = gap.map_or(from, |gap| gap.end);
        // Whoever is aboard as a call starts can do no better than to get off at the first chance.
        if ride.aboard.start <= now || ride.connection == Connection::StayAboard {
            let first_chance = ahead.iter().find(|&&step| view.can_alight(step));
            gap_end = first_chance.map_or(gap_end, |&step| gap_end.max(view.arrival(catch, step)));
        }
        for step in ahead {
            if self.arrive(&view, &aboard, step, gap_end) && self.stay_positions(&view).contains(&step) {
                self.take_seat(&view, aboard, step, gap_end);
            }
        }
        self.stay_aboard()
    }
}

impl TransitQuery<'_> {
    /// Whether the vehicle of one ride goes on as the other, by the feed and in time.
    pub fn goes_on_as(&self, first: &Ride, second: &Ride) -> bool {
        let Some(view) = view_of(self, Avoided::default(), first) else { return false };
        first.aboard.end <= second.aboard.start
            && continuations(self, Direction::Forward, &view, first.run, first.off).iter().any(|next| {
                self.schedule.in_place_of(next.run, self.days[next.day].date) == Some(second.run)
                    && (self.days[next.day].date, next.position) == (second.service_day, second.on)
            })
    }
}

fn view_of<'a>(query: &'a TransitQuery, avoided: Avoided<'a>, ride: &Ride) -> Option<PatternView<'a>> {
    let day = query.days.iter().position(|day| day.date == ride.service_day)?;
    Some(PatternView::new(query, Direction::Forward, avoided, ride.run.pattern, day))
}
