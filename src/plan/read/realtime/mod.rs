//! Reads GTFS-Realtime messages, and fits them to a timetable as a [`Layer`].

mod alerts;
pub mod decode;
mod effort;
mod extra;
mod matching;
pub mod message;
mod predictions;
mod stops;
mod updates;

use super::fault::ReadError;
use crate::plan::model::live::layer::{FileReport, Layer};
use crate::plan::model::timetable::calendar::UnixTime;
use crate::plan::model::timetable::ids::FeedId;
use crate::plan::model::timetable::tables::{Feed, Tables};
use crate::plan::tools::index::Id;
use effort::Effort;
use hashbrown::HashSet;
use matching::Matcher;
use message::Message;
use updates::Updates;

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a str,
    pub message: &'a Message,
    /// How many feeds were named before it.
    pub feeds_before: usize,
}

/// A file with no stamp counts as made `now`.
pub fn read(tables: &Tables, files: &[File], now: UnixTime) -> Result<Layer, ReadError> {
    let (mut layer, effort) = (Layer::default(), &Effort::default());
    let feeds = Vec::from_iter(files.iter().map(|file| feed_of(tables, file)));
    for (file, &feed) in files.iter().zip(&feeds) {
        layer.files.push(FileReport {
            name: file.name.to_owned(),
            stamp: file.message.stamp,
            is_differential: file.message.is_differential,
            is_empty: file.message.updates.is_empty() && file.message.alerts.is_empty(),
            left_out: None,
        });
        for alert in &file.message.alerts {
            alerts::add(tables, feed, alert, &mut layer, effort).map_err(|error| error.within(file.name))?;
        }
    }

    // The newest comes last, so that its updates take the place of any others for the same runs.
    let stamp = |file: usize| files[file].message.stamp.unwrap_or(now);
    let mut by_age = Vec::from_iter(0..files.len());
    by_age.sort_by_key(|&file| stamp(file));
    let mut updates = Updates::default();
    for file in by_age {
        let matcher = Matcher::new(tables, feeds[file], stamp(file), effort);
        for update in &files[file].message.updates {
            if !updates.take(&matcher, file, update) {
                let first = || (0, String::from_utf8_lossy(&update.trip.trip_id).into_owned());
                layer.files[file].left_out.get_or_insert_with(first).0 += 1;
            }
            effort.check().map_err(|error| error.within(files[file].name))?;
        }
    }
    updates.add_to(&mut layer);
    alerts::close_live_runs(tables, &mut layer, effort)?;
    Ok(layer)
}

/// The one that knows most of its ids. Among equals, the last that was named before it, or else the first.
fn feed_of(tables: &Tables, file: &File) -> FeedId {
    if tables.feeds.len() == 1 {
        return FeedId::default();
    }
    let [mut trips, mut routes, mut stops]: [HashSet<&[u8]>; 3] = Default::default();
    let selectors = || file.message.alerts.iter().flat_map(|alert| &alert.selectors);
    let descriptors = file.message.updates.iter().map(|update| &update.trip);
    for trip in descriptors.chain(selectors().map(|selector| &selector.trip)) {
        trips.insert(&trip.trip_id);
        routes.insert(&trip.route_id);
    }
    routes.extend(selectors().map(|selector| &*selector.route_id));
    stops.extend(selectors().map(|selector| &*selector.stop_id));
    stops.extend(file.message.updates.iter().flat_map(|update| &update.stops).map(|stop| &*stop.stop_id));
    let agencies: HashSet<&[u8]> = selectors().map(|selector| &*selector.agency_id).collect();

    let merit = |(id, feed): &(FeedId, &Feed)| {
        let known = trips.iter().filter(|id| feed.ids.trips.find(id).is_some()).count()
            + routes.iter().filter(|id| feed.ids.routes.find(id).is_some()).count()
            + stops.iter().filter(|id| feed.ids.stops.find(id).is_some()).count();
        // Alerts for a whole agency name nothing else.
        let has_agency = tables.routes.0[feed.routes.clone()]
            .iter()
            .map(|route| tables.texts.bytes(route.agency))
            .any(|agency| known == 0 && !agency.is_empty() && agencies.contains(agency));
        let place = id.position() as i64;
        (known, has_agency, if id.position() < file.feeds_before { place } else { -1 - place })
    };
    tables.feeds.entries().max_by_key(merit).map_or(FeedId::default(), |(id, _)| id)
}
