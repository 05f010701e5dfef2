//! What follows a place in an address and says where it is: a town, a quarter, a street or a landmark.

use super::index::site::{Site, Thing};
use super::readings::Lookup;
use super::text::fit::Fit;
use super::text::lexicon::Role;
use super::text::words;
use crate::plan::model::streets::map::Rank;
use crate::plan::tools::geo::Point;

/// Within this many metres of a town's middle, a place is in that town whatever else is near.
pub const IN_TOWN: f64 = 2000.0;

/// The metres within which a place may be in a town of unknown size, and beside a street or a landmark.
const AROUND_A_TOWN: f64 = 15_000.0;
const BESIDE: f64 = 1000.0;

/// For each value of `place`, the metres within which something may be in it. Any other is a quarter.
#[rustfmt::skip]
const REACHES: [(&str, f64); 11] = [
    ("country", 5e6), ("state", 1e6), ("province", 1e6), ("region", 1e6), ("county", 1e5), ("city", 40_000.0),
    ("island", 40_000.0), ("municipality", AROUND_A_TOWN), ("town", AROUND_A_TOWN), ("borough", AROUND_A_TOWN),
    ("village", 8000.0),
];
const AROUND_A_QUARTER: f64 = 5000.0;

pub struct Area {
    pub name: String,
    pub kind: AreaKind,
    /// One at least.
    circles: Vec<Circle>,
}

/// Where a text may be several, the first of these is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AreaKind {
    /// Or a quarter, or a country.
    Town,
    Street,
    /// It may only share its name with what is meant, so it counts only where it agrees.
    Landmark,
}

struct Circle {
    middle: Point,
    metres: f64,
    /// Whether a nearer town of its size takes a place away from it.
    has_rivals: bool,
}

impl Area {
    pub fn metres_to(&self, point: Point) -> f64 {
        self.circles.iter().map(|circle| circle.middle.metres_to(point)).fold(f64::INFINITY, f64::min)
    }
}

impl Lookup<'_> {
    pub fn area(&self, text: &str) -> Option<Area> {
        let matches = self.search.matches(text, false);
        let (mut town, mut street, mut landmark) = (None, None, None);
        for found in matches.iter().filter(|found| found.demand.is_none()) {
            let sites = self.index.sites(found.name).iter().filter(|site| !site.thing.is_by_code());
            let area = |kind, circles: Vec<Circle>| {
                (!circles.is_empty()).then(|| Area {
                    name: self.index.names.text(found.name).to_owned(),
                    kind,
                    circles,
                })
            };
            // `Krems` will do for `Krems an der Donau`, but `Washington` is not `Washington Hill`.
            let goes_on_with_a_small_word = || {
                let [typed, name] = [text, self.index.names.text(found.name)].map(words::of);
                name.get(typed.len())
                    .is_some_and(|next| next.marks.role == Role::Small || next.marks.segment > 0)
            };
            if found.fit.is_whole() || (found.starts_alike && goes_on_with_a_small_word()) {
                let mut circles = Vec::from_iter(sites.clone().filter_map(|site| self.as_town(site)));
                let metres = if circles.is_empty() { AROUND_A_TOWN } else { IN_TOWN };
                let postal = self.index.on_map.postal_town(found.name);
                circles.extend(postal.map(|middle| Circle { middle, metres, has_rivals: false }));
                town = town.or(area(AreaKind::Town, circles));
            }
            if found.fit.is_whole() {
                let is_street = |site: &&Site| matches!(site.thing, Thing::Street { .. });
                street = street
                    .or(area(AreaKind::Street, sites.clone().filter(is_street).filter_map(beside).collect()));
                landmark = landmark.or(area(AreaKind::Landmark, sites.filter_map(beside).collect()));
            }
            if found.fit <= Fit::Whole && town.is_some() {
                break;
            }
        }
        town.or(street).or(landmark)
    }

    fn as_town(&self, site: &Site) -> Option<Circle> {
        let listed = REACHES.iter().find(|(category, _)| *category == self.category(site.thing));
        let metres = match site.thing.rank()? {
            Rank::Settlement | Rank::Locality => listed.map_or(AROUND_A_QUARTER, |(_, metres)| *metres),
            _ => return None,
        };
        Some(Circle { middle: site.point?, metres, has_rivals: site.thing.rank() == Some(Rank::Settlement) })
    }

    pub fn is_in(&self, area: &Area, point: Point) -> bool {
        area.circles.iter().any(|circle| {
            let metres = circle.middle.metres_to(point);
            let has_a_nearer_rival = || {
                let mut nearer = self
                    .index
                    .settlements()
                    .around(point)
                    .take_while(|(_, to_rival)| 2.0 * to_rival < metres);
                nearer
                    .any(|(rival, _)| self.as_town(rival).is_some_and(|rival| rival.metres >= circle.metres))
            };
            metres <= circle.metres && !(circle.has_rivals && metres > IN_TOWN && has_a_nearer_rival())
        })
    }

    /// A feed has no towns, but its agency's name, and those of its stops, tell of the town that it serves.
    pub fn feed_speaks_of(&self, town: &str, point: Point) -> bool {
        let Some(tables) = self.sources.tables else { return false };
        let spaced = |text: &str| {
            String::from_iter(
                words::as_written(&words::key(text)).iter().map(|word| format!(" {} ", word.text)),
            )
        };
        let wanted = spaced(town);
        let is_nearby = |site: &Site| {
            matches!(site.thing, Thing::Stops(..))
                && site.point.is_some_and(|stop| stop.metres_to(point) <= 2.0 * AROUND_A_TOWN)
        };
        let matches = self.search.matches(town, false);
        let mut in_stops =
            matches.iter().filter(|found| found.fit <= Fit::Part && found.demand.is_none()).filter(|found| {
                // `Boston Rd` says nothing of Boston. Beside a map, only a quarter's name before a stop's counts.
                let name = words::of(self.index.names.text(found.name));
                (found.starts_alike || self.sources.map.is_none()) && !words::has_a_street_kind(&name)
            });
        tables.agency_names.iter().any(|&agency| spaced(tables.text(agency)).contains(&wanted))
            || in_stops.any(|found| self.index.sites(found.name).iter().any(is_nearby))
    }

    /// Whether its map names no town at all, and so cannot tell where it is.
    pub fn is_nowhere(&self) -> bool {
        self.sources.map.is_some()
            && self.index.settlements().is_empty()
            && !self.index.on_map.has_postal_towns()
    }
}

fn beside(site: &Site) -> Option<Circle> {
    Some(Circle { middle: site.point?, metres: BESIDE + site.thing.reach(), has_rivals: false })
}
