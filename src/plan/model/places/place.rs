//! A point that a text has been found to mean.

use super::coordinates;
use super::outcome::{Clue, PlaceFault, PlaceGuess};
use crate::plan::tools::geo::Point;

/// Namesakes that are all within this many metres of one another are one place.
const ONE_PLACE: f64 = 500.0;

pub struct Place {
    pub name: String,
    pub point: Point,
    pub is_coordinates: bool,
    pub guesses: Vec<PlaceGuess>,
}

impl Place {
    /// `None` unless the text is meant as coordinates.
    pub fn at_coordinates(text: &str) -> Option<Result<Place, PlaceFault>> {
        let place = |point: Point| {
            let is_long = text.contains([':', '/']);
            let name = if is_long { point.to_string() } else { text.trim().to_owned() };
            Place { name, point, is_coordinates: true, guesses: Vec::new() }
        };
        Some(
            coordinates::parse(text)?
                .map(place)
                .map_err(|flaw| PlaceFault::Coordinates { text: text.to_owned(), flaw }),
        )
    }

    /// For a place that is out of reach of all the `known` points.
    pub fn clue(&self, is_in_reach: impl Fn(Point) -> bool, known: impl Iterator<Item = Point>) -> Clue {
        match Point::new(self.point.lon(), self.point.lat()) {
            Some(swapped) if self.is_coordinates && is_in_reach(swapped) => Clue::Swapped(swapped),
            _ => Clue::Centre(Point::centre(known.map(|point| (point, 1.0))).unwrap_or(self.point)),
        }
    }
}

pub fn are_one_place(points: &[Point]) -> bool {
    let is_near_all = |a: &Point| points.iter().all(|b| a.metres_to(*b) <= ONE_PLACE);
    // Past some hundreds, a sample keeps this linear.
    points.iter().step_by(points.len() / 300 + 1).all(is_near_all)
}

pub fn is_far_from_all(point: Point, mut others: impl Iterator<Item = Point>) -> bool {
    others.all(|other| point.metres_to(other) > ONE_PLACE)
}
