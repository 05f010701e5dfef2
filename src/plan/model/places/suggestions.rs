//! Places to choose from, each with something to know it by and the text to type for it.

use super::coordinates;
use super::index::site::{Nearby, Thing};
use super::outcome::{FoundPlace, PlaceFault, PlaceKind, Suggestion, Target};
use super::readings::{Lookup, Spot};
use crate::plan::model::streets::Rank;
use crate::plan::model::timetable::{StopId, Tables};
use crate::plan::tools::{Id, Point};

/// A refusal lists the best few.
const MOST_CHOICES: usize = 8;
const MOST_NEAR_NAMES: usize = 4;

/// Further than these many metres, a landmark and a town say nothing of where a place is.
const NEAR_A_LANDMARK: f64 = 1500.0;
const NEAR_A_TOWN: f64 = 5000.0;
const MOST_NEIGHBOURS: usize = 20;

impl<'a> Lookup<'a> {
    pub fn choices(&self, spots: &[Spot]) -> Vec<Suggestion> {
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
    pub fn near_names(&self, text: &str) -> Vec<Suggestion> {
        let mut spots = Vec::new();
        for name in self.search.near(text).into_iter().take(MOST_NEAR_NAMES) {
            let sites = self.index.sites(name).iter().filter(|site| !site.thing.is_by_code());
            let first = sites.clone().map(|site| site.thing.rank()).min();
            let namesakes = sites.filter(|site| Some(site.thing.rank()) == first);
            spots.extend(namesakes.take(MOST_CHOICES / MOST_NEAR_NAMES).map(|site| self.spot(site)));
        }
        self.choices(&spots)
    }

    pub fn choice(&self, spot: &Spot) -> Suggestion {
        let kind = match spot.thing {
            Thing::Stops(..) => PlaceKind::Stop,
            Thing::Feature { rank: Rank::Settlement, .. } => PlaceKind::Town,
            Thing::Feature { rank: Rank::Square, .. } | Thing::Street { .. } => PlaceKind::Street,
            Thing::Feature { .. } | Thing::TablePlace(_) => PlaceKind::Place,
            Thing::House => PlaceKind::Address,
            Thing::Junction => PlaceKind::Junction,
        };
        let stops = self.stops_of(std::slice::from_ref(spot));
        Suggestion {
            name: spot.name.to_string(),
            value: self.value(spot, &stops),
            point: spot.point,
            kind,
            category: self.category(spot.thing).to_owned(),
            lines: self.lines(&stops),
            landmark: self
                .neighbour(spot, self.index.landmarks(), NEAR_A_LANDMARK)
                .filter(|_| kind != PlaceKind::Town),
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
        let is_plain = !spot.name.contains(char::is_control) && typed(&spot.name).is_none();
        match (self.sources.tables, spot.point) {
            _ if is_alone && is_plain => spot.name.to_string(),
            (Some(tables), _) if !stops.is_empty() => written(tables, stops),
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

// Stops by their ids: `stop:1234`, `stop:2:1234` for the second feed's, and `stop:1234+1235` for several as one place.

/// The ids, if the text gives some.
pub fn typed(text: &str) -> Option<&str> {
    let (prefix, ids) = text.trim().split_once(':')?;
    prefix.eq_ignore_ascii_case("stop").then_some(ids.trim())
}

pub fn written(tables: &Tables, stops: &[StopId]) -> String {
    let ids = stops.iter().map(|&stop| {
        let (stop, id) = (&tables.stops[stop], tables.text(tables.stops[stop].id));
        let is_shared = in_each_feed(tables, id).count() > 1;
        if is_shared { format!("{}:{id}", stop.feed.position() + 1) } else { id.to_owned() }
    });
    format!("stop:{}", Vec::from_iter(ids).join("+"))
}

pub fn find(tables: &Tables, ids: &str) -> Result<FoundPlace, PlaceFault> {
    // An id may have a plus sign of its own.
    let stops = match find_one(tables, ids) {
        Err(unknown @ PlaceFault::UnknownStopId { .. }) => {
            let several: Result<Vec<_>, _> =
                ids.splitn(1000, '+').map(|id| find_one(tables, id.trim())).collect();
            several.map_err(|_| unknown)?.concat()
        }
        one => one?,
    };
    Ok(FoundPlace {
        name: tables.stop_name(stops[0]).to_owned(),
        target: Target::Stops(stops),
        guesses: Vec::new(),
    })
}

/// One stop, in each version of its feed.
fn find_one(tables: &Tables, id: &str) -> Result<Vec<StopId>, PlaceFault> {
    let mut stops = Vec::from_iter(in_each_feed(tables, id));
    if stops.is_empty()
        && let Some((feed, id)) = id.split_once(':')
    {
        stops.extend(
            in_each_feed(tables, id)
                .filter(|&stop| feed.parse() == Ok(tables.stops[stop].feed.position() + 1)),
        );
    }
    let choice = |&stop: &StopId| {
        let value = written(tables, &[stop]);
        Suggestion::of_target(tables.stop_name(stop), value, &Target::Stops(vec![stop]), Some(tables))
    };
    match stops[..] {
        [] => Err(PlaceFault::UnknownStopId { id: id.to_owned() }),
        [first, ref others @ ..]
            if others.iter().all(|&other| tables.is_one_stop_in_two_versions(first, other)) =>
        {
            Ok(stops)
        }
        _ => Err(PlaceFault::SharedStopId { id: id.to_owned(), choices: stops.iter().map(choice).collect() }),
    }
}

fn in_each_feed<'a>(tables: &'a Tables, id: &'a str) -> impl Iterator<Item = StopId> {
    // An id that is not UTF-8 is typed as it was decoded.
    let decoded =
        tables.decoded.iter().filter(move |(_, text)| *text == id).map(|(text, _)| tables.texts.bytes(*text));
    let spellings = [id.as_bytes()].into_iter().chain(decoded);
    spellings.flat_map(|id| tables.feeds.iter().filter_map(move |feed| feed.ids.stops.find(id)))
}
