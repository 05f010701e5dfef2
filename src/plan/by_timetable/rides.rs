//! What the timetable says of one ride.

use super::feeds::Feeds;
use crate::plan::model::timetable::patterns::{Halting, Pattern, Visit};
use crate::plan::model::timetable::shapes;
use crate::plan::model::timetable::tables::{FeedTrip, Tables};
use crate::plan::notes::{FeedCaveat, Note, RideCaveat};
use crate::plan::search::raptor::journey::{Connection, Ride};
use crate::plan::tools::geo::Point;
use crate::plan::transit::Transit;

pub struct RideDetails<'a> {
    tables: &'a Tables,
    ride: &'a Ride,
    pattern: &'a Pattern,
    trip: &'a FeedTrip,
    pub on: &'a Visit,
    pub off: &'a Visit,
}

impl<'a> RideDetails<'a> {
    pub fn new(tables: &'a Tables, ride: &'a Ride) -> Self {
        let (pattern, trip) = (&tables.patterns[ride.run.pattern], &tables.trips[tables.run(ride.run).trip]);
        RideDetails {
            tables,
            ride,
            pattern,
            trip,
            on: &pattern.visits[ride.on],
            off: &pattern.visits[ride.off],
        }
    }

    pub fn transit(&self) -> Transit {
        let RideDetails { tables, pattern, trip, on, off, .. } = *self;
        let last_stop = pattern.visits[pattern.visits.len() - 1].stop;
        let headsigns = [tables.text(on.headsign), tables.text(trip.headsign), tables.stop_name(last_stop)];
        Transit {
            route: self.line().to_owned(),
            headsign: headsigns.into_iter().find(|text| !text.is_empty()).unwrap_or_default().to_owned(),
            vehicle: tables.routes[pattern.route].vehicle,
            trip_id: tables.text(trip.id).to_owned(),
            from_stop_id: tables.text(tables.stops[on.stop].id).to_owned(),
            to_stop_id: tables.text(tables.stops[off.stop].id).to_owned(),
            is_estimated: self.is_estimated(),
            stays_aboard: self.ride.connection == Connection::StayAboard,
        }
    }

    /// The names of the stops between its two ends.
    pub fn via(&self) -> Vec<String> {
        let passed = &self.pattern.visits[self.ride.on + 1..self.ride.off];
        passed.iter().map(|visit| self.tables.stop_name(visit.stop).to_owned()).collect()
    }

    pub fn path_through_stops(&self) -> Vec<Point> {
        self.points(&self.pattern.visits[self.ride.on..=self.ride.off])
    }

    /// `None` if its trip has no shape that fits.
    pub fn path_along_shape(&self, feeds: &Feeds) -> Result<Option<Vec<Point>>, Note> {
        let feed = self.tables.stops[self.on.stop].feed;
        let shape = feeds.reports[feed].shapes.shape(self.tables.texts.bytes(self.trip.shape));
        let shape = shape.map_err(|error| feeds.note(feed, FeedCaveat::NoShapes(error.to_string())))?;
        Ok(shapes::cut(&shape, &self.points(&self.pattern.visits), self.ride.on, self.ride.off))
    }

    pub fn notes(&self) -> Vec<Note> {
        let mut caveats = Vec::new();
        let headway = self.tables.run(self.ride.run).headway;
        if headway > 0 {
            caveats.push(RideCaveat::Headway(headway));
        } else if self.is_estimated() {
            caveats.push(RideCaveat::Estimated);
        }
        for (how, is_getting_on, stop) in
            [(self.on.pickup, true, self.on.stop), (self.off.drop_off, false, self.off.stop)]
        {
            if matches!(how, Halting::ByPhone | Halting::ByAskingTheDriver) {
                caveats.push(RideCaveat::OnRequest {
                    how,
                    is_getting_on,
                    stop: self.tables.stop_name(stop).to_owned(),
                });
            }
        }
        caveats.into_iter().map(|caveat| Note::Ride { line: self.line().to_owned(), caveat }).collect()
    }

    fn line(&self) -> &str {
        self.tables.text(self.tables.routes[self.pattern.route].name)
    }

    fn is_estimated(&self) -> bool {
        self.pattern.is_loose || self.on.is_interpolated || self.off.is_interpolated
    }

    fn points(&self, visits: &[Visit]) -> Vec<Point> {
        visits.iter().map(|visit| self.tables.stops[visit.stop].point).collect()
    }
}
