//! A GTFS-Realtime message, as far as it is used. Names follow `gtfs-realtime.proto`. Empty ids are missing ones.

use crate::plan::model::timetable::{Halting, UnixTime};
use std::ops::Range;

pub type RawId = Box<[u8]>;

#[derive(Default)]
pub struct Message {
    pub stamp: Option<UnixTime>,
    pub is_differential: bool,
    pub updates: Vec<TripUpdate>,
    pub alerts: Vec<Alert>,
}

#[derive(Default)]
pub struct TripUpdate {
    pub trip: TripDescriptor,
    pub stops: Vec<StopUpdate>,
    pub delay: Option<i64>,
    /// From `trip_properties`: the id, date and start of a copy.
    pub copy: TripDescriptor,
}

#[derive(Default)]
pub struct TripDescriptor {
    pub trip_id: RawId,
    pub route_id: RawId,
    pub direction: Option<u32>,
    pub start_time: RawId,
    pub start_date: RawId,
    pub relationship: TripRelationship,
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
pub struct Alert {
    /// With none, it is always active.
    pub periods: Vec<Range<UnixTime>>,
    pub selectors: Vec<EntitySelector>,
    pub means_no_service: bool,
    pub header: Option<String>,
    pub description: Option<String>,
    pub url: Option<String>,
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
