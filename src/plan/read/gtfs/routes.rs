//! `agency.txt` and `routes.txt`.

use super::cells::{self, first_filled};
use super::flaws::{Refusal, flaw, shown};
use super::ids::{Added, check_repeat};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, RouteId, TextId};
use crate::plan::model::timetable::tables::{Route, Tables};
use crate::plan::model::timetable::vehicle::Vehicle;
use crate::plan::read::fault::{Expected, FeedFault, ReadError};
use crate::plan::tools::memory;
use hashbrown::HashMap;

/// Returns a route with no name, which it adds last. It has the first agency's zone.
pub fn read(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<RouteId, ReadError> {
    let (mut other_zones, mut first) = (HashMap::new(), None);
    let mut first_id = None;
    let columns = [Optional("agency_id"), Optional("agency_name"), Required("agency_timezone")];
    reader.require("agency.txt", columns, |[id, agency, name], _| {
        memory::push(&mut tables.agency_names, tables.texts.add(agency)?)?;
        first_id = first_id.or(Some(tables.texts.add(id)?));
        let zone = match cells::zone(name) {
            Some(zone) => tables.add_zone(zone),
            // By the reference, all agencies of a feed have the same.
            None if first.is_some() => return Err(flaw("agency_timezone", name, Expected::Zone)),
            None => return Err(Refusal::Fatal(FeedFault::UnknownZone(shown(name)).into())),
        };
        if *first.get_or_insert(zone) != zone && other_zones.len() < 100_000 {
            other_zones.insert(id[..id.len().min(256)].to_vec(), zone);
        }
        Ok(())
    })?;
    let (first, first_id) = first.zip(first_id).ok_or(FeedFault::NoAgency)?;

    let columns = [
        Required("route_id"),
        Optional("agency_id"),
        Optional("route_short_name"),
        Optional("route_long_name"),
        Optional("route_type"),
    ];
    reader.require("routes.txt", columns, |[id, agency, short_name, long_name, kind], _| {
        let route = Route {
            name: tables.texts.add(first_filled(&[short_name, long_name, id]))?,
            long_name: tables.texts.add(long_name)?,
            agency: if agency.is_empty() { first_id } else { tables.texts.add(agency)? },
            route_type: cells::whole(kind),
            vehicle: cells::vehicle(kind),
            is_on_demand: cells::is_on_demand(kind),
            zone: other_zones.get(agency).copied().unwrap_or(first),
        };
        match ids.routes.add("route_id", id)? {
            Added::New(_) => Ok(memory::push(&mut tables.routes.0, route)?),
            Added::Again(earlier) => check_repeat(tables.routes[earlier] == route, "route_id", id),
        }
    })?;
    Ok(tables.routes.push(Route {
        name: TextId::default(),
        long_name: TextId::default(),
        agency: first_id,
        route_type: None,
        vehicle: Vehicle::Other,
        is_on_demand: false,
        zone: first,
    }))
}
