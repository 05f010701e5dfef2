//! Points on the Earth, and distances between them.

use super::index::{Id, Lists, ids};
use std::fmt;

/// The Earth's mean radius, times one degree in radians.
const METRES_PER_DEGREE: f64 = 6_371_008.8 * std::f64::consts::PI / 180.0;

/// OpenStreetMap's own precision: about a centimetre.
const UNITS_PER_DEGREE: f64 = 1e7;

/// A position in degrees. It displays as `lat,lon`, which a [`Trip`](crate::plan::Trip) accepts.
#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub(crate) north: i32,
    pub(crate) east: i32,
}

impl Point {
    /// Degrees north of the equator.
    pub fn lat(&self) -> f64 {
        f64::from(self.north) / UNITS_PER_DEGREE
    }

    /// Degrees east of Greenwich.
    pub fn lon(&self) -> f64 {
        f64::from(self.east) / UNITS_PER_DEGREE
    }

    /// Metres east and north of `origin`, on a flat map centred there. Good for some
    /// hundreds of kilometres, also across the 180th meridian.
    pub fn offset_from(&self, origin: Point) -> [f64; 2] {
        let Offset { east, north } = Plane::around(origin).place(*self);
        [east, north]
    }

    /// `None` unless the latitude is from -90 to 90, and the longitude from -180 to 180.
    #[inline]
    pub fn new(lat: f64, lon: f64) -> Option<Point> {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0).then(|| Point::nearest(lat, lon))
    }

    #[inline]
    fn nearest(lat: f64, lon: f64) -> Point {
        let units = |degrees: f64| (degrees * UNITS_PER_DEGREE + 0.5f64.copysign(degrees)) as i32;
        Point { north: units(lat), east: units(lon) }
    }

    /// Along the great circle.
    pub(crate) fn metres_to(self, other: Point) -> f64 {
        let (up, across) = (other.lat() - self.lat(), other.lon() - self.lon());
        // This close, the flat formula is off by less than a tenth of a millimetre.
        if up.abs() + across.abs() < 0.02 {
            let across = across * ((self.lat() + other.lat()) / 2.0).to_radians().cos();
            return (up * up + across * across).sqrt() * METRES_PER_DEGREE;
        }
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = self.lat().to_radians().cos() * other.lat().to_radians().cos();
        let chord = haversine(up) + narrowing * haversine(across);
        2.0 * chord.sqrt().min(1.0).asin().to_degrees() * METRES_PER_DEGREE
    }

    /// How many degrees of latitude, and of longitude, hold all that is within `metres` of it.
    fn degrees_around(self, metres: f64) -> (f64, f64) {
        let up = 1.01 * metres / METRES_PER_DEGREE;
        (up, (up / (self.lat().abs() + up).min(90.0).to_radians().cos()).min(180.0))
    }

    /// Measures how far a point is, if it is within `metres`. It rules most others out with no trigonometry.
    pub(crate) fn measure_within(self, metres: f64) -> impl Fn(Point) -> Option<f64> {
        let (up, across) = self.degrees_around(metres);
        move |other| {
            let apart = (other.lon() - self.lon()).abs();
            if (other.lat() - self.lat()).abs() > up || apart.min(360.0 - apart) > across {
                return None;
            }
            Some(self.metres_to(other)).filter(|&found| found <= metres)
        }
    }

    /// Its place in space, in metres. Nearer here is nearer on the ground.
    pub(crate) fn in_space(self) -> [f64; 3] {
        let (lat, lon, radius) =
            (self.lat().to_radians(), self.lon().to_radians(), METRES_PER_DEGREE.to_degrees());
        [radius * lat.cos() * lon.cos(), radius * lat.cos() * lon.sin(), radius * lat.sin()]
    }

    pub(crate) fn towards(self, other: Point, share: f64) -> Point {
        let lon = turn(self.lon() + share * turn(other.lon() - self.lon()));
        Point::nearest(self.lat() + share * (other.lat() - self.lat()), lon)
    }

    /// The weighted mean of some points.
    pub(crate) fn centre(mut points: impl Iterator<Item = (Point, f64)>) -> Option<Point> {
        let (first, mut total) = points.next()?;
        let (mut up, mut across) = (0.0, 0.0);
        for (point, weight) in points {
            up += weight * (point.lat() - first.lat());
            across += weight * turn(point.lon() - first.lon());
            total += weight;
        }
        let total = total.max(f64::MIN_POSITIVE);
        Some(Point::nearest(first.lat() + up / total, turn(first.lon() + across / total)))
    }
}

/// A flat map around one point.
#[derive(Clone, Copy)]
pub struct Plane {
    origin: Point,
    narrowing: f64,
}

/// Metres from a plane's origin.
#[derive(Clone, Copy)]
pub struct Offset {
    pub east: f64,
    pub north: f64,
}

/// The point of a line that is nearest to a plane's origin.
#[derive(Clone, Copy)]
pub struct Foot {
    /// It lies between this point of the line and the next.
    pub segment: usize,
    pub share: f64,
    pub metres_away: f64,
}

impl Plane {
    pub fn around(origin: Point) -> Plane {
        Plane { origin, narrowing: origin.lat().to_radians().cos() }
    }

    #[inline]
    pub fn place(self, point: Point) -> Offset {
        let degrees = |to: i32, from: i32| (f64::from(to) - f64::from(from)) * (1.0 / UNITS_PER_DEGREE);
        Offset {
            east: turn(degrees(point.east, self.origin.east)) * self.narrowing * METRES_PER_DEGREE,
            north: degrees(point.north, self.origin.north) * METRES_PER_DEGREE,
        }
    }

    /// The square of the metres from the origin, for comparing.
    #[inline]
    pub fn remoteness(self, point: Point) -> f64 {
        let Offset { east, north } = self.place(point);
        east * east + north * north
    }

    /// Infinitely far for a line of one point.
    pub fn foot_on(self, line: &[Point]) -> Foot {
        let (mut segment, mut share, mut least) = (0, 0.0, f64::INFINITY);
        for (index, pair) in line.windows(2).enumerate() {
            let (a, b) = (self.place(pair[0]), self.place(pair[1]));
            let (dx, dy) = (b.east - a.east, b.north - a.north);
            let along = -(a.east * dx + a.north * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE);
            let along = along.clamp(0.0, 1.0);
            let square = (a.east + along * dx).powi(2) + (a.north + along * dy).powi(2);
            if square < least {
                (segment, share, least) = (index, along, square);
            }
        }
        Foot { segment, share, metres_away: least.sqrt() }
    }
}

impl Foot {
    pub fn point(self, line: &[Point]) -> Point {
        line[self.segment].towards(line[self.segment + 1], self.share)
    }
}

/// In metres.
pub fn length(path: &[Point]) -> f64 {
    // `sum` would give -0.0 for a single point.
    path.windows(2).fold(0.0, |total, pair| total + pair[0].metres_to(pair[1]))
}

/// The same angle, from -180 to 180 degrees.
#[inline]
fn turn(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { degrees - 360f64.copysign(degrees) }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.5},{:.5}", self.lat(), self.lon())
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Point").field("lat", &self.lat()).field("lon", &self.lon()).finish()
    }
}

// Finds what lies near a point.
//
// Cells have one size everywhere and share buckets by a hash, so a stray point on the
// other side of the Earth costs nothing.

ids!(Bucket);

/// In a point's units: about 440 m from south to north.
const CELL: i32 = 40_000;
const CELLS_AROUND: i32 = (360.0 * UNITS_PER_DEGREE / CELL as f64) as i32;

/// An item that covers more cells is listed apart, and offered to every question.
const MOST_CELLS: usize = 256;

#[derive(Default)]
pub struct Grid<I> {
    buckets: Lists<Bucket, I>,
    /// A power of two.
    bucket_count: usize,
    wide: Vec<I>,
}

#[derive(Clone, Copy)]
struct CellRange {
    south: i32,
    north: i32,
    west: i32,
    east: i32,
}

impl CellRange {
    fn around(line: &[Point]) -> CellRange {
        let none = CellRange { south: i32::MAX, north: i32::MIN, west: i32::MAX, east: i32::MIN };
        line.iter().fold(none, |cells, point| {
            let (row, column) = (point.north.div_euclid(CELL), point.east.div_euclid(CELL));
            CellRange {
                south: cells.south.min(row),
                north: cells.north.max(row),
                west: cells.west.min(column),
                east: cells.east.max(column),
            }
        })
    }

    fn count(self) -> usize {
        ((self.north - self.south + 1) as usize).saturating_mul((self.east - self.west + 1) as usize)
    }

    fn for_each_bucket(self, bucket_count: usize, mut visit: impl FnMut(Bucket)) {
        for row in self.south..=self.north {
            for column in self.west..=self.east {
                let mixed = (row as u32).wrapping_mul(0x9E37_79B1).rotate_left(16);
                let hash = mixed.wrapping_add(column.rem_euclid(CELLS_AROUND) as u32);
                visit(Bucket::new(hash as usize & (bucket_count - 1)));
            }
        }
    }
}

impl<I: Id + Default + Ord> Grid<I> {
    /// Each item comes with a line of at least one point.
    pub fn new<'a>(items: impl Iterator<Item = (I, &'a [Point])>) -> Self {
        let bucket_count = (items.size_hint().1.unwrap_or(0) / 8).next_power_of_two();
        let (mut pairs, mut wide) = (Vec::new(), Vec::new());
        for (id, line) in items {
            match CellRange::around(line) {
                // The second test keeps memory in step with the number of items.
                cells if cells.count() > MOST_CELLS || pairs.len() > 64 * bucket_count + 4096 => {
                    wide.push(id)
                }
                cells => cells.for_each_bucket(bucket_count, |bucket| pairs.push((bucket, id))),
            }
        }
        Grid { buckets: Lists::new(bucket_count, pairs.iter().copied()), bucket_count, wide }
    }

    /// In order: every item within `metres` of the point, and some others.
    pub fn near(&self, point: Point, metres: f64) -> Vec<I> {
        let (up, across) = point.degrees_around(metres);
        let cell = |degrees: f64| (degrees * UNITS_PER_DEGREE / f64::from(CELL)).floor() as i32;
        let (south, north) = (cell(point.lat() - up), cell(point.lat() + up));
        let cells =
            CellRange { south, north, west: cell(point.lon() - across), east: cell(point.lon() + across) };
        let mut found = self.wide.clone();
        let add = |bucket| found.extend_from_slice(self.buckets.of(bucket));
        if cells.count() > self.bucket_count {
            (0..self.bucket_count).map(Bucket::new).for_each(add);
        } else {
            cells.for_each_bucket(self.bucket_count, add);
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
