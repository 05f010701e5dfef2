//! Bus and train timetables to plan on.

use super::answer::Answer;
use super::answering;
use super::by_timetable::feeds::Feeds;
use super::by_timetable::{self, TripMemory, avoiding};
use super::error::{Cause, Error};
use super::itinerary::Itinerary;
use super::live::{Live, LiveFile};
use super::map::Map;
use super::model::places::gazetteer::Gazetteer;
use super::model::places::index::{LazyIndex, PlaceData};
use super::model::places::saved::SavedPlaces;
use super::model::timetable::StopLocations;
use super::place::Candidate;
use super::read::gtfs;
use super::router::{Routable, Work};
use super::search::clock::unix_time;
use super::tools::Point;
use super::tools::memory::Pool;
use super::trip::Trip;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

/// One or more GTFS feeds and, if wanted, a map to walk on. It answers any number of trips, on any
/// number of threads. It keeps the memory of as many searches as have run at once, and the walks that they
/// have worked out, for those to come.
///
/// The only rides are the feeds' vehicles. The limits for one feed are 16 GiB for the tables
/// that are read, 100 million rows in a table, 1 MiB for a line, and 10 million departures
/// from headways.
///
/// ```
/// use leaveby::plan::{Map, Timetable, Trip};
/// use std::time::{Duration, SystemTime};
///
/// let timetable = Timetable::open(["examples/town-feed"])?.with_map(Map::open("examples/town.osm")?)?;
/// let nine_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
/// let itinerary = timetable.plan(&Trip::new("Home", "Office", nine_o_clock))?.expect("buses run");
/// let lines: Vec<&str> = itinerary.legs().iter().filter_map(|leg| Some(leg.transit()?.route())).collect();
/// assert_eq!(lines, ["1", "T"]);
/// # Ok::<(), leaveby::plan::Error>(())
/// ```
pub struct Timetable {
    /// No other has it, so live data cannot be laid over the wrong one.
    number: u64,
    feeds: Feeds,
    map: Option<Map>,
    locations: StopLocations,
    /// Where the stops join the step-free streets, once a trip has asked.
    step_free_locations: OnceLock<StopLocations>,
    index: LazyIndex,
    pub(crate) saved: Arc<SavedPlaces>,
    memory: Pool<TripMemory>,
}

impl Timetable {
    /// Whether a path is a folder or a ZIP archive, and so is no [`Map`].
    pub fn is_feed(path: impl AsRef<Path>) -> bool {
        gtfs::is_feed(path.as_ref())
    }

    /// Reads feeds, each a ZIP archive or a folder. What cannot be read is left out,
    /// and every plan then has a note on it.
    ///
    /// # Errors
    ///
    /// If a feed cannot be read, is damaged, lacks a table or a column, or is past a limit; or
    /// if there is no timetabled trip at all.
    pub fn open(feeds: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Timetable, Error> {
        Timetable::open_with_progress(feeds, |_, _| {})
    }

    /// Like [`open`](Timetable::open), but now and then tells `progress` how many bytes of
    /// the feed in hand are read, and how many it has.
    ///
    /// # Errors
    ///
    /// As for [`open`](Timetable::open).
    pub fn open_with_progress(
        feeds: impl IntoIterator<Item = impl AsRef<Path>>,
        progress: impl Fn(u64, u64),
    ) -> Result<Timetable, Error> {
        let named = |path: &Path| (path.to_owned(), path.to_string_lossy().into_owned());
        Timetable::open_as(&Vec::from_iter(feeds.into_iter().map(|path| named(path.as_ref()))), &progress)
    }

    /// Each feed comes with what an error is to call it.
    pub(crate) fn open_as(
        feeds: &[(PathBuf, String)],
        progress: &dyn Fn(u64, u64),
    ) -> Result<Timetable, Error> {
        let feeds = Feeds::read(feeds, progress)?;
        let locations = StopLocations::new(&feeds.tables, None);
        static OPENED: AtomicU64 = AtomicU64::new(0);
        let number = OPENED.fetch_add(1, Ordering::Relaxed);
        Ok(Timetable {
            number,
            feeds,
            map: None,
            locations,
            step_free_locations: OnceLock::new(),
            index: LazyIndex::default(),
            saved: Arc::default(),
            memory: Pool::default(),
        })
    }

    /// Walks along this map's streets, and finds places on it.
    ///
    /// # Errors
    ///
    /// If it is a street table, which has no coordinates.
    pub fn with_map(self, map: Map) -> Result<Timetable, Error> {
        let streets = map.streets().ok_or(Cause::TableBesideFeed)?;
        let locations = StopLocations::new(&self.feeds.tables, Some(streets.terrain(false)));
        Ok(Timetable {
            locations,
            step_free_locations: OnceLock::new(),
            map: Some(map),
            index: LazyIndex::default(),
            memory: Pool::default(),
            ..self
        })
    }

    /// Fits live data to it. For one run, only the last update of the newest file counts. A file with no
    /// stamp counts as made `now`. What fits no run is left out, and every plan then has a note on it.
    ///
    /// ```
    /// use leaveby::plan::{LiveFile, Timetable, Trip};
    /// use std::time::{Duration, SystemTime};
    ///
    /// let timetable = Timetable::open(["examples/town-feed"])?;
    /// let nine_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    /// let file = LiveFile::read("town", std::fs::File::open("examples/town-live.pb")?)?;
    /// let live = timetable.live(&[file], nine_o_clock - Duration::from_secs(3600))?;
    ///
    /// let trip = Trip::new("Orchard Gate", "Station", nine_o_clock - Duration::from_secs(1200));
    /// let usual = timetable.plan(&trip)?.expect("buses run");
    /// let today = timetable.plan(&trip.live(&live))?.expect("only one is cancelled");
    /// assert_eq!(usual.depart().duration_since(today.depart())?, Duration::from_secs(600));
    /// assert_eq!(live.alerts(&[today.legs()]).len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the files would take far more work to fit than any real ones do.
    pub fn live(&self, files: &[LiveFile], now: SystemTime) -> Result<Live, Error> {
        Live::new(&self.feeds.tables, self.number, files, now)
    }

    /// The map that it walks on.
    pub fn map(&self) -> Option<&Map> {
        self.map.as_ref()
    }

    /// The name of the first feed's time zone, such as `Europe/Berlin`.
    pub fn time_zone(&self) -> &str {
        let tables = &self.feeds.tables;
        tables.feeds.first().and_then(|feed| tables.zones[feed.zone].iana_name()).unwrap_or("UTC")
    }

    /// Plans a trip. `None` if no journey leaves in the 24 hours before its deadline.
    ///
    /// # Errors
    ///
    /// If a place cannot be found, the trip's settings are out of range, or no feed covers its date.
    pub fn plan(&self, trip: &Trip) -> Result<Option<Itinerary>, Error> {
        Ok(self.answer(trip)?.outcome.ok())
    }

    /// Like [`plan`](Timetable::plan), but also says why there is no journey, and how a call fits.
    ///
    /// # Errors
    ///
    /// As for [`plan`](Timetable::plan).
    pub fn answer(&self, trip: &Trip) -> Result<Answer, Error> {
        trip.check(Some(self.number))?;
        answering::answer(self, trip, self.feeds.check_dates(unix_time(trip.deadline))?)
    }

    /// At most `limit` places that `text` may mean, whose last word may be unfinished. The best come
    /// first, and among equals those nearest to `near`. The first name that is asked for, here or in a
    /// [`Trip`], builds the index of all names.
    ///
    /// ```
    /// use leaveby::plan::{Timetable, Trip};
    /// use std::time::{Duration, SystemTime};
    ///
    /// let timetable = Timetable::open(["examples/town-feed"])?;
    /// let found = timetable.places("orch", None, 5)?;
    /// assert_eq!(found[0].name(), "Orchard Gate");
    ///
    /// let nine_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
    /// assert!(timetable.plan(&Trip::new(found[0].value(), "Station", nine_o_clock))?.is_some());
    /// # Ok::<(), leaveby::plan::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the index of names does not fit in memory.
    pub fn places(&self, text: &str, near: Option<Point>, limit: usize) -> Result<Vec<Candidate>, Error> {
        let choices = self.gazetteer().complete(text, near, limit).map_err(Cause::Lookup)?;
        Ok(choices.into_iter().map(Candidate).collect())
    }

    #[cfg(feature = "cli")]
    pub(crate) fn follow(&self, trip: &Trip, keeping: &super::following::Keeping) -> Result<Answer, Error> {
        trip.check(Some(self.number))?;
        super::following::answer(self, trip, keeping, self.feeds.check_dates(unix_time(trip.deadline))?)
    }

    /// All that is wrong with a trip's date, places, call to fit and lines to avoid.
    pub(crate) fn faults(&self, trip: &Trip) -> Vec<Error> {
        let of_the_date = self.feeds.check_dates(unix_time(trip.deadline)).err().map(Error::from);
        // Planning stops at the places, so it is asked about the rest apart.
        let to_avoid = avoiding::routes(&self.feeds.tables, &trip.avoided).err().map(Error::from);
        let others = answering::faults(self, &Trip { avoided: Vec::new(), ..trip.clone() });
        of_the_date.into_iter().chain(others).chain(to_avoid).collect()
    }

    pub(crate) fn feeds(&self) -> &Feeds {
        &self.feeds
    }

    pub(crate) fn gazetteer(&self) -> Gazetteer<'_> {
        let map = self.map.as_ref().and_then(Map::streets);
        Gazetteer {
            sources: PlaceData { tables: Some(&self.feeds.tables), map, street_table: None },
            index: &self.index,
            saved: &self.saved,
        }
    }
}

impl Routable for Timetable {
    fn has_runs(&self) -> bool {
        true
    }

    fn with_router<R>(&self, trip: &Trip, work: impl Work<R>) -> Result<R, Error> {
        let locations = match self.gazetteer().sources.map.filter(|_| trip.is_step_free()) {
            Some(map) => self
                .step_free_locations
                .get_or_init(|| StopLocations::new(&self.feeds.tables, Some(map.terrain(true)))),
            None => &self.locations,
        };
        self.memory.with(|memory| {
            by_timetable::with_router(&self.feeds, self.gazetteer(), locations, trip, memory, work)
        })
    }
}

impl fmt::Debug for Timetable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stops, trips) = (self.feeds.tables.stops.len(), self.feeds.tables.trips.len());
        f.debug_struct("Timetable").field("stops", &stops).field("trips", &trips).finish_non_exhaustive()
    }
}
