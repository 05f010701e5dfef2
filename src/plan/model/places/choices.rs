//! Places to choose from, each with something to know it by and the text to type for it.

use super::index::nearby::Nearby;
use super::index::site::Thing;
use super::outcome::{Choice, Kind};
use super::readings::{Lookup, Spot};
use super::{coordinates, stop_ids};
use crate::plan::model::streets::map::Rank;
use crate::plan::model::timetable::ids::StopId;
use crate::plan::tools::geo::Point;

/// A refusal lists the best few.
const MOST_CHOICES: usize = 8;
const MOST_NEAR_NAMES: usize = 4;

/// Further than these many metres, a landmark and a town say nothing of where a place is.
const NEAR_A_LANDMARK: f64 = 1500.0;
const NEAR_A_TOWN: f64 = 5000.0;
const MOST_NEIGHBOURS: usize = 20;

impl<'a> Lookup<'a> {
    pub fn choices(&self, spots: &[Spot]) -> Vec<Choice> {
        let mut shown: Vec<&Spot> = Vec::new();
        for spot in spots {
            if shown.len() == MOST_CHOICES {
                break;
            }
            // One place may fit under several of its names.
            if shown.iter().all(|other| !other.is_same_as(spot)) {
                shown.push(spot);
            }
        }
        shown.into_iter().map(|spot| self.choice(spot)).collect()
    }

    /// Places whose names come close to a text that fits none.
    pub fn near_names(&self, text: &str) -> Vec<Choice> {
        let mut spots = Vec::new();
        for name in self.search.near(text).into_iter().take(MOST_NEAR_NAMES) {
            let sites = self.index.sites(name).iter().filter(|site| !site.thing.is_by_code());
            let first = sites.clone().map(|site| site.thing.rank()).min();
            let namesakes = sites.filter(|site| Some(site.thing.rank()) == first);
            spots.extend(namesakes.take(MOST_CHOICES / MOST_NEAR_NAMES).map(|site| self.spot(site)));
        }
        self.choices(&spots)
    }

    pub fn choice(&self, spot: &Spot) -> Choice {
        let kind = match spot.thing {
            Thing::Stops(..) => Kind::Stop,
            Thing::Feature { rank: Rank::Settlement, .. } => Kind::Town,
            Thing::Feature { rank: Rank::Square, .. } | Thing::Street { .. } => Kind::Street,
            Thing::Feature { .. } | Thing::TablePlace(_) => Kind::Place,
            Thing::House => Kind::Address,
            Thing::Junction => Kind::Junction,
        };
        let stops = self.stops_of(std::slice::from_ref(spot));
        Choice {
            name: spot.name.to_string(),
            value: self.value(spot, &stops),
            point: spot.point,
            kind,
            category: self.category(spot.thing).to_owned(),
            lines: self.lines(&stops),
            landmark: self
                .neighbour(spot, self.index.landmarks(), NEAR_A_LANDMARK)
                .filter(|_| kind != Kind::Town),
            town: self.neighbour(spot, self.index.settlements(), NEAR_A_TOWN),
        }
    }

    /// The name of the nearest of these that is called something else.
    fn neighbour(&self, spot: &Spot, sites: &Nearby, most_metres: f64) -> Option<String> {
        let near =
            sites.around(spot.point?).take(MOST_NEIGHBOURS).take_while(|(_, metres)| *metres <= most_metres);
        let mut names = near
            .filter(|(site, _)| site.point != spot.point)
            .map(|(site, _)| self.index.names.text(site.name));
        names.find(|name| !name.eq_ignore_ascii_case(&spot.name)).map(str::to_owned)
    }

    /// In order, each once.
    pub fn stops_of(&self, spots: &[Spot]) -> Vec<StopId> {
        let mut stops = Vec::new();
        for spot in spots {
            if let Thing::Stops(list, _) = spot.thing {
                stops.extend(&self.index.stops[list]);
            }
        }
        stops.sort_unstable();
        stops.dedup();
        stops
    }

    /// Its name, if nothing else has that. Otherwise its ids, or its name with its position.
    fn value(&self, spot: &Spot, stops: &[StopId]) -> String {
        let sites = self.index.names.find(&spot.name).map_or(&[][..], |name| self.index.sites(name));
        let is_alone = matches!(sites, [only] if self.spot(only).is_same_as(spot));
        let is_plain = !spot.name.contains(char::is_control) && stop_ids::typed(&spot.name).is_none();
        match (self.sources.tables, spot.point) {
            _ if is_alone && is_plain => spot.name.to_string(),
            (Some(tables), _) if !stops.is_empty() => stop_ids::written(tables, stops),
            (_, Some(point)) if is_plain => labelled(&spot.name, point),
            (_, Some(point)) => point.to_string(),
            (_, None) => spot.name.to_string(),
        }
    }

    fn lines(&self, stops: &[StopId]) -> Vec<String> {
        self.sources.tables.map(|tables| tables.lines_at(stops)).unwrap_or_default()
    }
}

pub fn labelled(name: &str, point: Point) -> String {
    format!("{name} ({point})")
}

/// The name and the point of a text that is written as [`Lookup::choice`] writes it.
pub fn unlabelled(text: &str) -> Option<(&str, Point)> {
    let (name, position) = text.trim().strip_suffix(')')?.rsplit_once(" (")?;
    let point = coordinates::parse(position)?.ok()?;
    (point.to_string() == position).then_some((name, point))
}
