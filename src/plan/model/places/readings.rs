//! What one piece of text may mean: a name, a house, a junction, or a street that lacks the house.

use super::index::site::{self, Naming, ONE_PLACE, Site, Thing};
use super::index::{PlaceData, PlaceIndex};
use super::outcome::PlaceGuess;
use super::text::fit::{Closeness, Demand};
use super::text::names::{Match, NameId, NameSearch};
use super::text::words::{self, NUMBER_SIGNS, Role, STOP_CATEGORIES};
use crate::plan::model::streets::Rank;
use crate::plan::tools::Point;
use hashbrown::HashSet;
use std::borrow::Cow;

/// What may stand between the two streets of a junction.
const JUNCTION_SIGNS: [&str; 12] =
    ["&", " and ", "/", " at ", " x ", "@", "+", " com ", " e ", " y ", " et ", " und "];

/// No junction is written with more of them.
const MOST_SIGNS: usize = 4;

/// One look-up in an index.
pub struct Lookup<'a> {
    pub sources: PlaceData<'a>,
    pub index: &'a PlaceIndex,
    pub search: NameSearch<'a>,
}

/// A place that may be meant.
#[derive(Clone)]
pub struct Spot<'a> {
    pub name: Cow<'a, str>,
    pub point: Option<Point>,
    pub thing: Thing,
}

impl Spot<'_> {
    /// Whether it is the same place, under any of its names.
    pub fn is_same_as(&self, other: &Spot) -> bool {
        (self.point, self.thing) == (other.point, other.thing)
    }

    /// Infinite if either has no position.
    pub fn metres_to(&self, other: &Spot) -> f64 {
        self.point.zip(other.point).map_or(f64::INFINITY, |(a, b)| a.metres_to(b))
    }
}

/// Among readings that fit equally, the first of these is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Name,
    House,
    Junction,
    StreetWithoutTheHouse,
}

#[derive(Clone)]
pub struct Reading<'a> {
    pub form: Form,
    pub fit: Closeness,
    /// One at least. They fit equally well.
    pub spots: Vec<Spot<'a>>,
    pub guesses: Vec<PlaceGuess>,
}

impl Reading<'_> {
    /// The least is the best. Fits that are no guess count alike.
    pub fn order(&self) -> (bool, Closeness) {
        (
            self.form == Form::StreetWithoutTheHouse && self.fit.is_a_guess(),
            self.fit.max(Closeness::Abbreviated),
        )
    }
}

impl<'a> Lookup<'a> {
    pub fn new(sources: PlaceData<'a>, index: &'a PlaceIndex) -> Self {
        Lookup { sources, index, search: NameSearch::new(&index.names) }
    }

    pub fn read(&self, text: &str) -> Option<Reading<'a>> {
        let name = self.name(text);
        if name.as_ref().is_some_and(|name| !name.fit.is_a_guess()) {
            return name;
        }
        // A name that has the number in it accounts for more than a street without the house does.
        let others = [self.address(text, false), self.junction(text, false)].into_iter().flatten();
        let others = others.filter(|other| other.form != Form::StreetWithoutTheHouse || name.is_none());
        let others = Vec::from_iter(others);
        name.into_iter().chain(others).min_by_key(|reading| (reading.order(), reading.form))
    }

    pub fn name(&self, text: &str) -> Option<Reading<'a>> {
        let matches = self.search.matches(text, false);
        let (sure, guessed) = matches.split_at(matches.partition_point(|found| !found.fit.is_a_guess()));
        if let Some(reading) = self.namesakes(sure) {
            return Some(reading);
        }
        guessed.chunk_by(|a, b| (a.fit, a.demand.is_some()) == (b.fit, b.demand.is_some())).find_map(
            |equals| {
                let readings = equals.iter().filter_map(|found| self.namesakes(std::slice::from_ref(found)));
                readings.reduce(|mut all, more| {
                    all.spots.extend(more.spots);
                    all.guesses.clear();
                    all
                })
            },
        )
    }

    /// The sites that a match stands for.
    pub fn sites(&self, found: &Match) -> impl Iterator<Item = &'a Site> + Clone {
        let is_meant = move |site: &&Site| match (&found.demand, site.thing) {
            (_, Thing::Stops(_, Naming::Code)) => found.fit == Closeness::Exact,
            (None, _) | (Some(Demand::Stop), Thing::Stops(..) | Thing::TablePlace(_)) => true,
            (Some(Demand::Stop), thing) => STOP_CATEGORIES.contains(&self.category(thing)),
            (Some(Demand::Category(word)), thing) => self.category(thing) == &word[..],
        };
        self.index.sites(found.name).iter().filter(is_meant)
    }

    /// Empty if it has none.
    pub fn category(&self, thing: Thing) -> &'a str {
        match (thing, self.sources.map) {
            (Thing::Feature { category, .. }, Some(map)) => map.names.text(category),
            _ => "",
        }
    }

    pub fn spot(&self, site: &Site) -> Spot<'a> {
        let name = match (site.thing, self.sources.tables) {
            (Thing::Stops(stops, _), Some(tables)) => tables.stop_name(self.index.stops[stops][0]),
            _ => self.index.names.text(site.name),
        };
        Spot { name: name.into(), point: site.point, thing: site.thing }
    }

    /// Of all that bears these names, those of the kind that comes first.
    fn namesakes(&self, matches: &[Match]) -> Option<Reading<'a>> {
        let sites = matches.iter().flat_map(|found| self.sites(found).map(|site| (found.fit, site)));
        let first = sites.clone().map(|(fit, site)| precedence(fit, site.thing)).min()?;
        let (meant, others): (Vec<_>, Vec<_>) =
            sites.partition(|(fit, site)| precedence(*fit, site.thing) == first);
        let (fit, spots) = (meant[0].0, Vec::from_iter(meant.iter().map(|(_, site)| self.spot(site))));

        let mut guesses = Vec::new();
        if let Some(rank) = spots[0].thing.rank() {
            // Stops and shops are named after their town, so passing them over is no guess.
            let is_a_rival =
                |site: &Site| rank != Rank::Settlement || site.thing.rank() <= Some(Rank::Street);
            let is_elsewhere = |point: &Point| {
                let is_far = |spot: &Spot| {
                    spot.point.is_some_and(|own| own.metres_to(*point) > ONE_PLACE + spot.thing.reach())
                };
                spots.iter().take(50).all(is_far)
            };
            let rivals = others
                .iter()
                .filter(|(other, site)| *other == fit && site.thing.rank().is_some() && is_a_rival(site));
            if let Some(rival) = rivals.filter_map(|(_, site)| site.point).find(is_elsewhere) {
                guesses.push(PlaceGuess::FirstInRank { name: spots[0].name.to_string(), rank, rival });
            }
        }
        Some(Reading { form: Form::Name, fit, spots, guesses })
    }

    /// The names of streets that fit best, in the order of their fits. Where some fit as a whole, all
    /// that do are given, since one street may be spelled in several ways.
    fn streets(&self, text: &str, is_unfinished: bool) -> Vec<Match> {
        let mut matches = self.search.matches(text, is_unfinished);
        matches.retain(|found| {
            let is_street = self.index.sites(found.name).iter().any(|site| is_a_street(site.thing));
            found.demand.is_none() && (is_street || self.index.on_map.has_houses(found.name))
        });
        // `Paulista` is as much `Avenida Paulista` as it is a street of just that name.
        let has_its_kind = words::has_a_street_kind(&words::of(text));
        let as_good = if has_its_kind && !is_unfinished { Closeness::Whole } else { Closeness::Part };
        let worst = matches.first().map(|best| best.fit.max(as_good));
        matches.retain(|found| Some(found.fit) <= worst);
        matches
    }

    pub fn address(&self, text: &str, is_unfinished: bool) -> Option<Reading<'a>> {
        self.sources.map?;
        let mut readings = Vec::new();
        for (number, street) in numbers_and_streets(text) {
            let streets = self.streets(&street, is_unfinished && text.ends_with(&street));
            let mut equals = streets.chunk_by(|a, b| a.fit == b.fit);
            let house = equals.find_map(|equals| self.houses(equals, &number));
            readings.extend(house.or_else(|| self.street_without(&streets, &number)));
        }
        readings.into_iter().min_by_key(|reading| (reading.form, reading.fit))
    }

    fn houses(&self, streets: &[Match], number: &str) -> Option<Reading<'a>> {
        let mut spots = Vec::new();
        for street in streets {
            let houses = self.index.on_map.houses(street.name, number);
            if let Some(first) = houses.first() {
                let name = format!("{} {number}", self.index.names.text(first.street));
                spots.extend(grouped(
                    &name,
                    Vec::from_iter(houses.iter().map(|house| house.point)),
                    Thing::House,
                ));
            }
        }
        (!spots.is_empty()).then(|| Reading {
            form: Form::House,
            fit: streets[0].fit,
            spots,
            guesses: Vec::new(),
        })
    }

    fn street_without(&self, streets: &[Match], number: &str) -> Option<Reading<'a>> {
        let fit = streets.first()?.fit;
        let sites = streets
            .iter()
            .filter(|street| street.fit == fit)
            .flat_map(|street| self.index.sites(street.name));
        let sites = sites.filter(|site| is_a_street(site.thing));
        let rank = sites.clone().map(|site| site.thing.rank()).min()?;
        let sites = sites.filter(|site| fit.is_a_guess() || site.thing.rank() == rank);
        let spots = Vec::from_iter(sites.map(|site| self.spot(site)));
        let guess =
            PlaceGuess::MiddleOfStreet { street: spots[0].name.to_string(), number: number.to_owned() };
        Some(Reading { form: Form::StreetWithoutTheHouse, fit, spots, guesses: vec![guess] })
    }

    pub fn junction(&self, text: &str, is_unfinished: bool) -> Option<Reading<'a>> {
        let map = self.sources.map?;
        self.pairs_of_streets(text, is_unfinished).into_iter().find_map(|[first, second]| {
            let others = HashSet::<NameId>::from_iter(second.iter().map(|street| street.name));
            let (mut spots, mut fit) = (Vec::new(), Closeness::Exact);
            for street in &first {
                let mut corners = self.index.on_map.corners(map, street.name, &others);
                corners.sort_by_key(|corner| corner.0);
                for with_one in corners.chunk_by(|a, b| a.0 == b.0) {
                    let [own, other] = [street.name, with_one[0].0].map(|name| self.index.names.text(name));
                    let points = with_one.iter().map(|corner| corner.1).collect();
                    if spots.is_empty() {
                        let partner = second.iter().find(|other| other.name == with_one[0].0)?;
                        fit = street.fit.max(partner.fit);
                    }
                    spots.extend(grouped(&format!("{own} & {other}"), points, Thing::Junction));
                }
            }
            (!spots.is_empty()).then_some(Reading { form: Form::Junction, fit, spots, guesses: Vec::new() })
        })
    }

    /// For each junction sign with a street on both sides, the streets that fit each.
    pub fn pairs_of_streets(&self, text: &str, is_unfinished: bool) -> Vec<[Vec<Match>; 2]> {
        let text = text.to_lowercase();
        let signs = JUNCTION_SIGNS.iter().flat_map(|sign| text.match_indices(sign)).take(MOST_SIGNS);
        let pairs = signs.map(|(at, sign)| {
            [self.streets(&text[..at], false), self.streets(&text[at + sign.len()..], is_unfinished)]
        });
        pairs.filter(|pair| pair.iter().all(|streets| !streets.is_empty())).collect()
    }
}

/// A stop's exact name beats the map's. That beats any other way to find a stop, and those the map's loose names.
fn precedence(fit: Closeness, thing: Thing) -> impl Ord {
    let (level, naming) = match (thing, fit) {
        (Thing::Stops(_, Naming::Own), Closeness::Exact) => (0, None),
        (Thing::Stops(_, naming), _) => (2, Some(naming)),
        (_, Closeness::Exact) => (1, None),
        _ => (3, None),
    };
    (level, fit, naming, thing.rank())
}

fn is_a_street(thing: Thing) -> bool {
    matches!(thing.rank(), Some(Rank::Street | Rank::Square))
}

fn grouped(name: &str, points: Vec<Point>, thing: Thing) -> Vec<Spot<'static>> {
    let spot = |group: site::Group| Spot { name: name.to_owned().into(), point: Some(group.middle), thing };
    site::points(&points).into_iter().map(spot).collect()
}

/// Each way to take the start or the end of a text as a house number, and the rest as its street.
fn numbers_and_streets(text: &str) -> Vec<(String, String)> {
    let words = text
        .split([' ', ','])
        .filter(|word| !word.is_empty() && !NUMBER_SIGNS.contains(&&word.to_lowercase()[..]));
    let words = Vec::from_iter(words.map(|word| word.trim_start_matches('#')));
    // A number may have a second word, as in `7 a` or `12 bis`.
    let splits = [1, 2].into_iter().filter(|&length| length < words.len()).flat_map(|length| {
        let ((first, after), (before, last)) = (words.split_at(length), words.split_at(words.len() - length));
        [(first, after), (last, before)]
    });
    let is_number = |words: &[&str]| {
        let suffix = words[0].trim_start_matches(|sign: char| sign.is_ascii_digit()).to_lowercase();
        let is_ordinal = ["st", "nd", "rd", "th"].contains(&&suffix[..]);
        suffix.len() < words[0].len()
            && !is_ordinal
            && words[1..].iter().all(|word| is_a_numbers_suffix(word))
    };
    splits
        .filter(|(number, _)| is_number(number))
        .map(|(number, street)| (number.join(" "), street.join(" ")))
        .collect()
}

/// `43 St` and `12 N` are no house numbers.
fn is_a_numbers_suffix(word: &str) -> bool {
    let word = word.trim_end_matches('.').to_lowercase();
    word.len() <= 3 && (word == "ter" || !matches!(words::role(&word), Role::StreetKind | Role::Compass))
}
