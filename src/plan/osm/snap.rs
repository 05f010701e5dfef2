//! Where a trip joins the streets and leaves them.

use super::places::Place;
use super::{StreetMap, Stretch};
use crate::plan::error::{Error, ErrorKind, quoted};
use crate::plan::geo::Point;
use std::collections::BTreeMap;

/// A place must be within this many metres of a street.
const REACH: f64 = 1000.0;

/// A place within this many metres of a street's centre line counts as on the street.
pub const ON_THE_STREET: f64 = 20.0;

/// An island with fewer metres of street may be passed over for a clearly larger one.
const SMALL_ISLAND: f32 = 5000.0;
const CLEARLY_LARGER: f32 = 1.2;

/// How many metres further is worth it to be able to go on walking during a call.
const WALKING_IS_WORTH: f64 = 50.0;

/// The point of a stretch that is nearest to a place.
#[derive(Clone, Copy)]
pub struct Snap {
    pub stretch: usize,
    /// Metres from the stretch's start.
    pub along: f64,
    pub point: Point,
    /// Metres from the place.
    pub distance: f64,
}

/// Whether a stretch can be walked, and its island: on foot if so, by any means if not.
type Island = (bool, u32);

/// Where a trip could start and end.
#[derive(Clone, Copy)]
pub struct Pair {
    pub snaps: [Snap; 2],
    /// Whether one can walk all the way between them.
    pub is_walkable: bool,
}

/// Pairs of snaps for the two ends that may have a route between them, the best first.
pub fn pairs(map: &StreetMap, places: &[Place; 2]) -> Result<Vec<Pair>, Error> {
    let (starts, goals) = (candidates(map, &places[0])?, candidates(map, &places[1])?);
    let mut pairs = Vec::new();
    for (start_island, start) in &starts {
        for (goal_island, goal) in
            goals.iter().filter(|(_, goal)| whole_island(map, goal) == whole_island(map, start))
        {
            let is_walkable = start_island.0 && start_island == goal_island;
            let cost = start.distance + goal.distance + if is_walkable { 0.0 } else { WALKING_IS_WORTH };
            pairs.push((cost, Pair { snaps: [*start, *goal], is_walkable }));
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(pairs.into_iter().map(|(_, pair)| pair).collect())
}

/// The nearest street, and others to fall back on if that one is stranded.
fn candidates(map: &StreetMap, place: &Place) -> Result<Vec<(Island, Snap)>, Error> {
    let mut snaps = Vec::from_iter(nearest_on_each_island(map, place.point));
    snaps.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
    let (nearest, _) = *snaps.first().ok_or_else(|| too_far(map, place))?;
    let size = |(on_foot, island): Island| {
        if on_foot { &map.islands.on_foot } else { &map.islands.by_any_means }.metres(island)
    };
    let (nearest_whole, nearest_distance) = (whole_island(map, &snaps[0].1), snaps[0].1.distance);
    snaps.retain(|(island, snap)| {
        let is_mainland = size(nearest) < SMALL_ISLAND && size(*island) >= CLEARLY_LARGER * size(nearest);
        // Beside a motorway or above a tunnel, the street that was meant is close by.
        let is_beside = !nearest.0
            && (whole_island(map, snap) == nearest_whole
                || snap.distance <= nearest_distance + WALKING_IS_WORTH);
        *island == nearest || is_mainland || is_beside
    });
    Ok(snaps)
}

fn nearest_on_each_island(map: &StreetMap, point: Point) -> BTreeMap<Island, Snap> {
    let mut nearest = BTreeMap::new();
    for (index, stretch) in map.stretches.iter().enumerate() {
        if point.metres_to(map.path(stretch)[0]) > REACH + stretch.metres {
            continue;
        }
        let snap = nearest_on(map.path(stretch), index, point);
        if snap.distance <= REACH {
            let best: &mut Snap = nearest.entry(island(map, stretch)).or_insert(snap);
            if snap.distance < best.distance {
                *best = snap;
            }
        }
    }
    nearest
}

fn island(map: &StreetMap, stretch: &Stretch) -> Island {
    let on_foot = map.way(stretch).access.walk;
    (on_foot, if on_foot { &map.islands.on_foot } else { &map.islands.by_any_means }.island(stretch))
}

fn whole_island(map: &StreetMap, snap: &Snap) -> u32 {
    map.islands.by_any_means.island(&map.stretches[snap.stretch])
}

fn nearest_on(path: &[Point], stretch: usize, place: Point) -> Snap {
    let mut best = Snap { stretch, along: 0.0, point: path[0], distance: f64::INFINITY };
    let mut passed = 0.0;
    for pair in path.windows(2) {
        let (share, metres) = (place.nearest_share(pair[0], pair[1]), pair[0].metres_to(pair[1]));
        let point = pair[0].towards(pair[1], share);
        let distance = place.metres_to(point);
        if distance < best.distance {
            best = Snap { stretch, along: passed + share * metres, point, distance };
        }
        passed += metres;
    }
    best
}

fn too_far(map: &StreetMap, place: &Place) -> Error {
    let distances =
        map.stretches.iter().map(|stretch| nearest_on(map.path(stretch), 0, place.point).distance);
    let kilometres = distances.fold(f64::INFINITY, f64::min) / 1000.0;
    let swapped = Point::new(place.point.lon, place.point.lat);
    let hint = match swapped
        .filter(|&point| place.is_coordinates && !nearest_on_each_island(map, point).is_empty())
    {
        Some(point) => format!("latitude and longitude look swapped; try {point}"),
        None => format!(
            "the map's streets are around {}",
            Point::centre(map.points.iter().map(|&point| (point, 1.0))).unwrap_or(map.points[0])
        ),
    };
    let message = format!(
        "{} is {kilometres:.1} km from the nearest street, expected at most {} km\nhint: {hint}",
        quoted(&place.name),
        REACH / 1000.0
    );
    Error::new(ErrorKind::Place, message)
}
