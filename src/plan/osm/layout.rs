//! The streets with one trip's two ends cut into them, and timed.

use super::places::Place;
use super::snap::{ON_THE_STREET, Snap};
use super::tags::Access;
use super::{StreetMap, Stretch};
use crate::plan::geo::Point;
use crate::plan::route::{Layout, Link};
use std::time::Duration;

/// A snap within this many metres of a junction, or of the other snap, is at it.
const SAME_SPOT: f64 = 0.5;

pub struct TripLayout<'a> {
    map: &'a StreetMap,
    places: &'a [Place; 2],
    walk_speed: f64,
    spot_count: usize,
    ends: [usize; 2],
    links: Vec<Link>,
    /// What each of `links` is.
    pieces: Vec<Piece<'a>>,
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    /// Between two distances along a stretch.
    Street(&'a Stretch, [f64; 2]),
    /// In a straight line from a place to the street.
    Approach([Point; 2]),
}

impl<'a> TripLayout<'a> {
    pub fn new(map: &'a StreetMap, places: &'a [Place; 2], snaps: [Snap; 2], walk_speed: f64) -> Self {
        let (links, pieces) =
            (Vec::with_capacity(map.stretches.len() + 4), Vec::with_capacity(map.stretches.len() + 4));
        let mut layout = TripLayout {
            map,
            places,
            walk_speed,
            spot_count: map.junction_count,
            ends: [0; 2],
            links,
            pieces,
        };
        let in_order = if snaps[0].along <= snaps[1].along { [0, 1] } else { [1, 0] };
        for (index, stretch) in map.stretches.iter().enumerate() {
            let [mut spot, last] = stretch.ends.map(|end| end as usize);
            let mut passed = 0.0;
            for end in in_order.into_iter().filter(|&end| snaps[end].stretch == index) {
                let along = snaps[end].along;
                if along > stretch.metres - SAME_SPOT {
                    layout.ends[end] = last;
                    continue;
                }
                if along > passed + SAME_SPOT {
                    let cut = layout.new_spot();
                    layout.add([spot, cut], Piece::Street(stretch, [passed, along]));
                    (spot, passed) = (cut, along);
                }
                layout.ends[end] = spot;
            }
            layout.add([spot, last], Piece::Street(stretch, [passed, stretch.metres]));
        }
        if places[0].point != places[1].point {
            for end in (0..2).filter(|&end| snaps[end].distance > ON_THE_STREET) {
                let door = layout.new_spot();
                layout.add([door, layout.ends[end]], Piece::Approach([places[end].point, snaps[end].point]));
                layout.ends[end] = door;
            }
        }
        layout
    }

    fn new_spot(&mut self) -> usize {
        self.spot_count += 1;
        self.spot_count - 1
    }

    fn add(&mut self, ends: [usize; 2], piece: Piece<'a>) {
        let (metres, access) = match piece {
            Piece::Street(stretch, [from, to]) => (to - from, self.map.way(stretch).access),
            Piece::Approach([from, to]) => (from.metres_to(to), Access { walk: true, speeds: [None; 2] }),
        };
        // Rounded once for a whole stretch, to the nearest millisecond, so errors cancel.
        // One that would take over 49 days saturates to the engine's "impossible".
        let time = |kilometres_per_hour: f64| ((metres * 3600.0 / kilometres_per_hour).round() as u32).max(1);
        let walk = access.walk.then(|| time(self.walk_speed));
        self.links.push(Link {
            ends,
            walk,
            rides: access.speeds.map(|speed| speed.map(|speed| time(speed.into()))),
        });
        self.pieces.push(piece);
    }
}

impl Layout for TripLayout<'_> {
    const DEFAULT_BOARDING: Duration = Duration::from_secs(120);
    const NAMES_EVERY_SPOT: bool = false;

    fn spot_count(&self) -> usize {
        self.spot_count
    }

    fn links(&self) -> &[Link] {
        &self.links
    }

    fn ends(&self) -> [(usize, &str); 2] {
        [0, 1].map(|end| (self.ends[end], &self.places[end].name[..]))
    }

    /// The streets that meet there, or else its coordinates.
    fn spot_name(&self, spot: usize) -> String {
        let (mut names, mut point) = (Vec::new(), None);
        for (index, link) in self.links.iter().enumerate().filter(|(_, link)| link.ends.contains(&spot)) {
            names.extend(self.street_name(index).filter(|name| names.len() < 2 && !names.contains(name)));
            let path = self.path(index);
            point = Some(if link.ends[0] == spot { path[0] } else { path[path.len() - 1] });
        }
        match (point, &names[..]) {
            (Some(point), []) => point.to_string(),
            _ => names.join(" / "),
        }
    }

    fn street_name(&self, link: usize) -> Option<&str> {
        match self.pieces[link] {
            Piece::Street(stretch, _) => self.map.way(stretch).names.first().map(AsRef::as_ref),
            Piece::Approach(_) => None,
        }
    }

    fn path(&self, link: usize) -> Vec<Point> {
        match self.pieces[link] {
            Piece::Street(stretch, [from, to]) if from == 0.0 && to == stretch.metres => {
                self.map.path(stretch).to_vec()
            }
            Piece::Street(stretch, span) => part_of(self.map.path(stretch), span),
            Piece::Approach(ends) => ends.to_vec(),
        }
    }
}

fn part_of(path: &[Point], [from, to]: [f64; 2]) -> Vec<Point> {
    let (mut part, mut passed) = (Vec::new(), 0.0);
    for pair in path.windows(2) {
        let metres = pair[0].metres_to(pair[1]);
        let at = |along: f64| pair[0].towards(pair[1], ((along - passed) / metres).clamp(0.0, 1.0));
        if metres > 0.0 && passed < to && passed + metres > from {
            if part.is_empty() {
                part.push(at(from));
            }
            part.push(at(to));
        }
        passed += metres;
    }
    part
}
