//! From what was typed to a point: coordinates, or the name of a street or feature.

use super::StreetMap;
use crate::plan::error::{Error, ErrorKind, quoted};
use crate::plan::geo::Point;
use crate::plan::names;
use std::collections::{BTreeMap, BTreeSet};

/// Things of one name belong together if they lie in touching squares of this many metres.
const STREET_SQUARE: f64 = 600.0;
const FEATURE_SQUARE: f64 = 300.0;

/// A street this many times longer than any namesake is taken to be the one meant.
const CLEARLY_LONGER: f64 = 3.0;

pub struct Place {
    pub name: String,
    pub point: Point,
    pub is_coordinates: bool,
    pub note: Option<String>,
}

/// A point of something with the wanted name, and how much of that thing it stands for.
type Sighting = (Point, f64);

pub fn find(map: &StreetMap, text: &str) -> Result<Place, Error> {
    if let Some(point) = coordinates(text) {
        return Ok(Place { name: text.trim().to_owned(), point: point?, is_coordinates: true, note: None });
    }
    let key = names::key(text);
    let mut spelling = None;
    let mut is_called = |names: &[Box<str>]| {
        let found = names.iter().find(|name| names::key(name) == key);
        spelling = spelling.take().or_else(|| found.map(ToString::to_string));
        found.is_some()
    };
    let ways: Vec<bool> = map.ways.iter().map(|way| is_called(&way.names)).collect();
    let features: Vec<_> = map.features.iter().filter(|feature| is_called(&feature.names)).collect();
    let stretches = map.stretches.iter().filter(|stretch| ways[stretch.way as usize]);
    let streets: Vec<Sighting> =
        stretches.flat_map(|stretch| map.path(stretch).windows(2)).flat_map(along).collect();
    let settlements: Vec<_> = features.iter().copied().filter(|feature| feature.is_settlement).collect();

    let is_street = settlements.is_empty() && !streets.is_empty();
    let groups = if is_street {
        grouped(&streets, STREET_SQUARE)
    } else {
        let features = if settlements.is_empty() { features } else { settlements };
        grouped(&features.iter().map(|feature| (feature.point, 1.0)).collect::<Vec<_>>(), FEATURE_SQUARE)
    };
    let name = spelling.unwrap_or_default();
    let note = match groups[..] {
        [] => {
            let known = map
                .ways
                .iter()
                .map(|way| &way.names)
                .chain(map.features.iter().map(|feature| &feature.names));
            let known: BTreeSet<&str> =
                known.flatten().map(AsRef::as_ref).filter(|&known| known != name).collect();
            return Err(names::unknown(
                text,
                known.into_iter(),
                "give a street or feature as the map names it, or lat,lon such as 48.8584,2.2945",
            ));
        }
        [_] => None,
        [(point, longest), (_, next), ..] if is_street && longest >= CLEARLY_LONGER * next => Some(format!(
            "{} streets are called {}. The longest, around {point}, is used.",
            groups.len(),
            quoted(&name)
        )),
        _ => {
            let points: Vec<String> = groups.iter().take(8).map(|(point, _)| point.to_string()).collect();
            let message = format!(
                "{} places are called {}\nhint: give the coordinates of one: {}",
                groups.len(),
                quoted(&name),
                points.join(" or ")
            );
            return Err(Error::new(ErrorKind::Place, message));
        }
    };
    Ok(Place { name, point: groups[0].0, is_coordinates: false, note })
}

/// `None` unless the text is two numbers.
fn coordinates(text: &str) -> Option<Result<Point, Error>> {
    let plain = text.replace('\u{2212}', "-").replace(['(', ')', '°'], "");
    let (lat, lon) =
        plain.split_once(',').or_else(|| plain.trim().split_once(' ').filter(|_| plain.contains('.')))?;
    let (lat, lon): (f64, f64) = (lat.trim().parse().ok()?, lon.trim().parse().ok()?);
    Some(Point::new(lat, lon).ok_or_else(|| {
        let hint = Point::new(lon, lat)
            .map_or(String::new(), |point| format!("\nhint: they look swapped; try {point}"));
        let message = format!(
            "found {}, expected a latitude from -90 to 90, then a longitude from -180 to 180{hint}",
            quoted(text)
        );
        Error::new(ErrorKind::Place, message)
    }))
}

/// Points along one straight piece of street, close enough together to be grouped.
fn along(ends: &[Point]) -> impl Iterator<Item = Sighting> {
    let metres = ends[0].metres_to(ends[1]);
    let count = (metres / 20.0).ceil().clamp(1.0, 1000.0);
    (0..count as u32)
        .map(move |step| (ends[0].towards(ends[1], (f64::from(step) + 0.5) / count), metres / count))
}

/// The middle and the weight of each group, the heaviest first.
fn grouped(sightings: &[Sighting], square: f64) -> Vec<Sighting> {
    let mut squares: BTreeMap<[i64; 2], Vec<Sighting>> = BTreeMap::new();
    for &sighting in sightings {
        let offset = sighting.0.offset_from(sightings[0].0);
        squares.entry(offset.map(|metres| (metres / square).floor() as i64)).or_default().push(sighting);
    }
    let mut groups = Vec::new();
    while let Some((first, mut members)) = squares.pop_first() {
        let mut open = vec![first];
        while let Some([x, y]) = open.pop() {
            for near in (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| [x + dx, y + dy])) {
                if let Some(more) = squares.remove(&near) {
                    members.extend(more);
                    open.push(near);
                }
            }
        }
        // The mean of a curved street is off it, so take the member nearest to the mean.
        let centre = Point::centre(members.iter().copied()).unwrap_or(members[0].0);
        let middle = members
            .iter()
            .map(|member| member.0)
            .min_by(|a, b| centre.metres_to(*a).total_cmp(&centre.metres_to(*b)));
        groups.extend(middle.map(|middle| (middle, members.iter().map(|member| member.1).sum::<f64>())));
    }
    groups.sort_by(|a, b| b.1.total_cmp(&a.1));
    groups
}
