//! The places of a street table, by name.

use super::gazetteer::Gazetteer;
use super::index::{LazyIndex, Sources};
use super::outcome::{Place, PlaceFault, Target};
use super::text::words;
use crate::plan::model::street_table::StreetTable;
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::tools::strings::Strings;

pub struct NamedTable {
    pub table: StreetTable,
    /// The [`words::key`] of each place.
    keys: Strings<JunctionId>,
    index: LazyIndex,
    /// Two names that may be one, with a slip of the hand.
    pub look_alikes: Option<[String; 2]>,
}

impl NamedTable {
    pub fn new(table: StreetTable, keys: Strings<JunctionId>) -> NamedTable {
        let look_alikes = words::look_alikes(table.places.iter().map(String::as_str));
        let look_alikes = look_alikes.map(|names| names.map(str::to_owned));
        NamedTable { look_alikes, table, keys, index: LazyIndex::default() }
    }

    pub fn gazetteer(&self) -> Gazetteer<'_> {
        Gazetteer {
            sources: Sources { street_table: Some(&self.table), ..Sources::default() },
            index: &self.index,
        }
    }

    pub fn find_exactly(&self, name: &str) -> Option<JunctionId> {
        self.keys.find(words::key(name).as_bytes())
    }

    pub fn find(&self, name: &str) -> Result<(JunctionId, Place), PlaceFault> {
        let place = match self.find_exactly(name) {
            Some(id) => Place {
                name: self.table.places[id].clone(),
                target: Target::TablePlace(id),
                guesses: Vec::new(),
            },
            None => self.gazetteer().find(name)?,
        };
        let Target::TablePlace(id) = place.target else { unreachable!("a table has no other places") };
        Ok((id, place))
    }
}
