//! Takes the one place that is meant, or refuses; and lists those that unfinished text may mean.

use super::index::site::{ONE_PLACE, Site, Thing, are_one_place};
use super::outcome::{FoundPlace, PlaceFault, PlaceGuess, Suggestion, Target};
use super::postal::{Area, IN_TOWN};
use super::readings::{Form, Lookup, Reading, Spot};
use super::text::fit::Closeness;
use super::text::names::Match;
use crate::plan::tools::{Plane, Point};

/// A street this many times longer than any namesake is taken to be the one meant.
const CLEARLY_LONGER: f32 = 3.0;

/// More than this many are not held against one another.
const MOST_SPELLINGS: usize = 100;

impl<'a> Lookup<'a> {
    /// `text` is what was typed for it, and `area` where it was said to be.
    pub fn choose(
        &self,
        reading: Reading<'a>,
        text: &str,
        area: Option<&Area>,
    ) -> Result<FoundPlace, PlaceFault> {
        let Reading { fit, mut spots, mut guesses, .. } = reading;
        // Of one place's names, the map gives the usual one first.
        spots.dedup_by(|a, b| a.is_same_as(b));
        // Stops, then the longest streets, then the shortest names.
        let length = |spot: &Spot| spot.thing.street_metres().unwrap_or(0.0);
        spots.sort_by(|a, b| {
            let by_name = || a.name.len().cmp(&b.name.len());
            a.thing.rank().cmp(&b.thing.rank()).then(length(b).total_cmp(&length(a))).then_with(by_name)
        });
        if fit.is_whole() {
            join_spellings_of_streets(&mut spots);
        }
        let are_namesakes = !fit.is_a_guess() || spots.iter().all(|spot| spot.name == spots[0].name);
        let (name, count) = (spots[0].name.to_string(), spots.len());

        if !is_one_place(&spots) {
            if let Some(area) = area {
                let metres = |spot: &Spot| spot.point.map_or(f64::INFINITY, |point| area.metres_to(point));
                spots.sort_by(|a, b| metres(a).total_cmp(&metres(b)));
                if metres(&spots[1]) < IN_TOWN.max(2.0 * metres(&spots[0])) {
                    // One side of a town is no likelier than the other, so only an exact name on a map is settled so.
                    let point =
                        spots[0].point.filter(|_| !fit.is_a_guess() && spots[0].thing.rank().is_some());
                    let point = point.ok_or_else(|| self.several(text, &spots, are_namesakes))?;
                    guesses.push(PlaceGuess::NearestToTown { name, town: area.name.clone(), count, point });
                }
            } else if let Some(point) = clearly_longest(&spots).filter(|_| are_namesakes) {
                guesses.push(PlaceGuess::LongestStreet { name, count, point });
            } else {
                return Err(self.several(text, &spots, are_namesakes));
            }
            spots.truncate(1);
        }

        let Spot { name, point, thing } = &spots[0];
        if let (Thing::Feature { is_scattered: true, .. }, Some(point)) = (thing, *point) {
            guesses.push(PlaceGuess::MiddleOfChain { name: name.to_string(), point });
        }
        let target = match (*thing, *point) {
            (Thing::TablePlace(place), _) => Target::TablePlace(place),
            (Thing::Stops(..), _) | (_, None) => Target::Stops(self.stops_of(&spots)),
            (_, Some(point)) => Target::Point(point),
        };
        let place = FoundPlace { name: name.to_string(), target, guesses };
        Ok(if fit.is_a_guess() { place.taken_for(text) } else { place })
    }

    fn several(&self, text: &str, spots: &[Spot], are_namesakes: bool) -> PlaceFault {
        let name = are_namesakes.then(|| spots[0].name.to_string());
        PlaceFault::Several { text: text.to_owned(), name, count: spots.len(), choices: self.choices(spots) }
    }
}

fn is_one_place(spots: &[Spot]) -> bool {
    let points: Option<Vec<Point>> = spots.iter().map(|spot| spot.point).collect();
    spots.len() == 1 || points.is_some_and(|points| are_one_place(&points))
}

/// The middle of the first, if all are streets and it is by far the longest.
fn clearly_longest(spots: &[Spot]) -> Option<Point> {
    let lengths = spots.iter().map(|spot| spot.thing.street_metres()).collect::<Option<Vec<f32>>>()?;
    spots[0].point.filter(|_| lengths[0] >= CLEARLY_LONGER * lengths[1])
}

/// Leaves out each street that goes on from a longer one, under another spelling.
fn join_spellings_of_streets(spots: &mut Vec<Spot>) {
    let goes_on_from = |spot: &Spot, longer: &Spot| {
        let is_street = |spot: &Spot| spot.thing.street_metres().is_some();
        is_street(spot)
            && is_street(longer)
            && spot.name != longer.name
            && spot.metres_to(longer) <= ONE_PLACE + spot.thing.reach() + longer.thing.reach()
    };
    for index in (1..spots.len().min(MOST_SPELLINGS)).rev() {
        if spots[..index].iter().any(|longer| goes_on_from(&spots[index], longer)) {
            spots.remove(index);
        }
    }
}

// The places that text may mean while it is still being typed.

/// Namesakes of several kinds are listed once, so more than the limit are looked at.
const SPARE: usize = 4;

impl<'a> Lookup<'a> {
    /// The best first, and among equals the nearest.
    pub fn complete(&self, text: &str, near: Option<Point>, limit: usize) -> Vec<Suggestion> {
        let is_unfinished = text.ends_with(char::is_alphanumeric);
        let plane = near.map(Plane::around);
        let remoteness = |point: Option<Point>| {
            plane.map_or(0.0, |plane| point.map_or(f64::INFINITY, |point| plane.remoteness(point)))
        };

        let mut matches = self.search.matches(text, is_unfinished);
        matches.sort_by_key(standing);
        let (sure, guessed) = matches.split_at(matches.partition_point(|found| !found.fit.is_a_guess()));
        let mut list = List { spots: Vec::new(), limit };
        self.list_names(sure, &remoteness, &mut list);
        for reading in
            [self.address(text, is_unfinished), self.junction(text, is_unfinished)].into_iter().flatten()
        {
            if reading.form != Form::StreetWithoutTheHouse || matches.is_empty() {
                let mut spots = reading.spots;
                spots.sort_by(|a, b| remoteness(a.point).total_cmp(&remoteness(b.point)));
                spots.into_iter().for_each(|spot| list.add(spot));
            }
        }
        self.list_names(guessed, &remoteness, &mut list);
        list.spots.iter().map(|spot| self.choice(spot)).collect()
    }

    fn list_names(&self, matches: &[Match], remoteness: &impl Fn(Option<Point>) -> f64, list: &mut List<'a>) {
        for equals in matches.chunk_by(|a, b| standing(a) == standing(b)) {
            if list.spots.len() == list.limit {
                return;
            }
            // With nothing else to go by, stops and towns come first, and then short names.
            let mut sites: Vec<(f64, usize, &Site)> = Vec::new();
            for found in equals {
                let length = self.index.names.text(found.name).len();
                sites.extend(self.sites(found).map(|site| (remoteness(site.point), length, site)));
            }
            let order = |a: &(f64, usize, &Site), b: &(f64, usize, &Site)| {
                let rest = |(_, length, site): &(f64, usize, &Site)| {
                    (site.thing.rank(), *length, std::ptr::from_ref(*site))
                };
                a.0.total_cmp(&b.0).then_with(|| rest(a).cmp(&rest(b)))
            };
            let enough = list.limit.saturating_mul(SPARE);
            if sites.len() > enough {
                sites.select_nth_unstable_by(enough, order);
                sites.truncate(enough);
            }
            sites.sort_by(order);
            sites.into_iter().for_each(|(_, _, site)| list.add(self.spot(site)));
        }
    }
}

/// A name that is spelled another way is as good, and one that starts as typed is better.
fn standing(found: &Match) -> (Closeness, bool) {
    (found.fit.max(Closeness::Abbreviated), !found.starts_alike)
}

struct List<'a> {
    spots: Vec<Spot<'a>>,
    limit: usize,
}

impl<'a> List<'a> {
    fn add(&mut self, spot: Spot<'a>) {
        let is_the_same = |listed: &Spot| {
            listed.is_same_as(&spot)
                || (listed.name.eq_ignore_ascii_case(&spot.name) && listed.metres_to(&spot) <= ONE_PLACE)
        };
        match self.spots.iter().position(is_the_same) {
            // A feed's stop is worth more than the map's node for it.
            Some(same) if spot.thing.rank() < self.spots[same].thing.rank() => self.spots[same] = spot,
            None if self.spots.len() < self.limit => self.spots.push(spot),
            _ => {}
        }
    }
}
