//! The places of a street table, by name.

use super::names::{self, Wanted};
use super::outcome::{PlaceFault, Searched};
use crate::plan::model::street_table::StreetTable;
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::tools::strings::Strings;

pub struct NamedTable {
    pub table: StreetTable,
    /// The [`names::key`] of each place.
    keys: Strings<JunctionId>,
    /// Two names that may be one, with a slip of the hand.
    pub look_alikes: Option<[String; 2]>,
}

impl NamedTable {
    pub fn new(table: StreetTable, keys: Strings<JunctionId>) -> NamedTable {
        let look_alikes = names::look_alikes(table.places.iter().map(String::as_str));
        NamedTable { look_alikes: look_alikes.map(|names| names.map(str::to_owned)), table, keys }
    }

    pub fn find_exactly(&self, name: &str) -> Option<JunctionId> {
        self.keys.find(names::key(name).as_bytes())
    }

    pub fn find(&self, name: &str) -> Result<JunctionId, PlaceFault> {
        if let Some(place) = self.find_exactly(name) {
            return Ok(place);
        }
        let places = &self.table.places;
        if let Some((_, fitting)) =
            Wanted::new(name).best(places.entries().map(|(id, place)| (id, &place[..])))
            && let [(only, _)] = fitting[..]
        {
            return Ok(only);
        }
        let examples = places.iter().take(5).cloned().collect();
        Err(names::unknown(name, places.iter().map(String::as_str), Searched::Table { examples }))
    }
}
