//! A GTFS-Realtime message, as far as it is used. Names follow `gtfs-realtime.proto`. Empty ids are missing ones.

use crate::plan::model::timetable::{Halting, UnixTime};
use std::ops::Range;

pub type RawId = Box<[u8]>;

#[derive(Default)]
pub struct Message {
    pub stamp: Option<UnixTime>,
    pub is_differential: bool,
    pub updates: Vec<TripUpdate>,
    pub detours: Vec<TripModifications>,
    pub alerts: Vec<Alert>,
}

#[derive(Default)]
pub struct TripUpdate {
    pub trip: TripDescriptor,
    pub stops: Vec<StopUpdate>,
    pub delay: Option<i64>,
    /// From `trip_properties`: the id, date and start of a copy.
    pub copy: TripDescriptor,
    /// Its vehicle's `wheelchair_accessible`, if it has one. That may say that nothing is known.
    pub is_step_free: Option<Option<bool>>,
}

#[derive(Default)]
pub struct TripDescriptor {
    pub trip_id: RawId,
    pub route_id: RawId,
    pub direction: Option<u32>,
    pub start_time: RawId,
    pub start_date: RawId,
    pub relationship: TripRelationship,
    /// Whether it is named by `modified_trip`. Its stop sequences and delays are then those of its detour.
    pub is_modified: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum TripRelationship {
    #[default]
    Scheduled,
    /// Also `ADDED`.
    New,
    /// Also `DELETED`.
    Canceled,
    Replacement,
    Duplicated,
    /// `UNSCHEDULED`, or a later addition to the format.
    Other,
}

#[derive(Default)]
pub struct StopUpdate {
    pub stop_id: RawId,
    pub sequence: Option<u32>,
    pub arrival: Event,
    pub departure: Event,
    pub relationship: StopRelationship,
    pub assigned_stop_id: RawId,
    pub pickup: Option<Halting>,
    pub drop_off: Option<Halting>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum StopRelationship {
    #[default]
    Scheduled,
    Skipped,
    NoData,
}

/// A time of 0 is a missing one.
#[derive(Clone, Copy, Default)]
pub struct Event {
    pub delay: Option<i64>,
    pub time: Option<UnixTime>,
    pub scheduled_time: Option<UnixTime>,
}

#[derive(Default)]
pub struct TripModifications {
    pub trip_ids: Vec<RawId>,
    pub start_times: Vec<RawId>,
    pub service_dates: Vec<RawId>,
    pub modifications: Vec<Modification>,
}

/// Its stops are given as updates that say nothing but where they are.
#[derive(Default)]
pub struct Modification {
    pub first_stop: StopUpdate,
    /// With none, no stop is replaced.
    pub last_stop: Option<StopUpdate>,
    pub delay: i64,
    pub replacement_count: usize,
}

#[derive(Default)]
pub struct Alert {
    /// With none, it is always active.
    pub periods: Vec<Range<UnixTime>>,
    pub selectors: Vec<EntitySelector>,
    pub means_no_service: bool,
    pub is_about_access: bool,
    pub header: TranslatedString,
    pub description: TranslatedString,
    pub url: TranslatedString,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TranslatedString(pub Vec<Translation>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Translation {
    /// It is not empty.
    pub text: String,
    /// A tag such as `en-gb`, in lower case. It may be empty.
    pub language: String,
}

#[derive(Default)]
pub struct EntitySelector {
    pub agency_id: RawId,
    pub route_id: RawId,
    pub route_type: Option<u32>,
    pub direction: Option<u32>,
    pub trip: TripDescriptor,
    pub stop_id: RawId,
}

impl TranslatedString {
    /// The one in the first of these languages that it has; or else in English, or with no language, or else the first.
    /// Within a language, plain text comes before markup, and then the region that is asked for.
    pub fn best(&self, languages: &[String]) -> Option<&str> {
        let rank = |translation: &&Translation| {
            let wanted = languages.iter().map(String::as_str).chain(["en", "eng", ""]);
            let is_of_its_language =
                |tag: &str| primary_subtag(tag).eq_ignore_ascii_case(primary_subtag(&translation.language));
            let (place, tag) =
                wanted.enumerate().find(|(_, tag)| is_of_its_language(tag)).unwrap_or((usize::MAX, ""));
            let is_of_its_region = place < languages.len() && tag.eq_ignore_ascii_case(&translation.language);
            (place, translation.language.ends_with("-html"), !is_of_its_region)
        };
        self.0.iter().min_by_key(rank).map(|translation| &translation.text[..])
    }
}

fn primary_subtag(tag: &str) -> &str {
    tag.split('-').next().unwrap_or_default()
}

impl TripUpdate {
    pub fn first_time(&self) -> Option<UnixTime> {
        self.stops.iter().find_map(StopUpdate::first_time)
    }
}

impl StopUpdate {
    pub fn first_time(&self) -> Option<UnixTime> {
        self.arrival.time.or(self.departure.time)
    }
}
