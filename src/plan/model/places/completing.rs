//! The places that text may mean while it is still being typed.

use super::index::grouping::ONE_PLACE;
use super::index::site::Site;
use super::outcome::Choice;
use super::readings::{Form, Lookup, Spot};
use super::text::fit::Fit;
use super::text::names::Match;
use crate::plan::tools::geo::{Plane, Point};

/// Namesakes of several kinds are listed once, so more than the limit are looked at.
const SPARE: usize = 4;

impl<'a> Lookup<'a> {
    /// The best first, and among equals the nearest.
    pub fn complete(&self, text: &str, near: Option<Point>, limit: usize) -> Vec<Choice> {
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
fn standing(found: &Match) -> (Fit, bool) {
    (found.fit.max(Fit::Abbreviated), !found.starts_alike)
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
