//! Points on the Earth, and distances between them.

use std::fmt;

/// The Earth's mean radius, times one degree in radians.
const METRES_PER_DEGREE: f64 = 6_371_008.8 * std::f64::consts::PI / 180.0;

/// A position in degrees. It displays as `lat,lon`, which a [`Trip`](super::Trip) accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub(super) lat: f64,
    pub(super) lon: f64,
}

impl Point {
    /// Degrees north of the equator.
    pub fn lat(&self) -> f64 {
        self.lat
    }

    /// Degrees east of Greenwich.
    pub fn lon(&self) -> f64 {
        self.lon
    }

    /// Metres east and north of `origin`, on a flat map centred there. Good for some
    /// hundreds of kilometres, also across the 180th meridian.
    pub fn offset_from(&self, origin: Point) -> [f64; 2] {
        let east = turn(self.lon - origin.lon) * origin.lat.to_radians().cos();
        [east * METRES_PER_DEGREE, (self.lat - origin.lat) * METRES_PER_DEGREE]
    }

    pub(super) fn new(lat: f64, lon: f64) -> Option<Point> {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(Point { lat, lon })
    }

    /// Along the great circle.
    pub(super) fn metres_to(self, other: Point) -> f64 {
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = self.lat.to_radians().cos() * other.lat.to_radians().cos();
        let chord = haversine(other.lat - self.lat) + narrowing * haversine(other.lon - self.lon);
        2.0 * chord.sqrt().min(1.0).asin().to_degrees() * METRES_PER_DEGREE
    }

    pub(super) fn towards(self, other: Point, share: f64) -> Point {
        let lon = turn(self.lon + share * turn(other.lon - self.lon));
        Point { lat: self.lat + share * (other.lat - self.lat), lon }
    }

    /// How far from `a` to `b` the nearest point between them is, as a share.
    pub(super) fn nearest_share(self, a: Point, b: Point) -> f64 {
        let ([ax, ay], [bx, by]) = (a.offset_from(self), b.offset_from(self));
        let (dx, dy) = (bx - ax, by - ay);
        (-(ax * dx + ay * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    /// The weighted mean of some points.
    pub(super) fn centre(points: impl Iterator<Item = (Point, f64)>) -> Option<Point> {
        let merge = |(mean, total): (Point, f64), (point, weight): (Point, f64)| {
            (mean.towards(point, weight / (total + weight).max(f64::MIN_POSITIVE)), total + weight)
        };
        points.reduce(merge).map(|(mean, _)| mean)
    }
}

/// In metres.
pub fn length(path: &[Point]) -> f64 {
    // `sum` would give -0.0 for a single point.
    path.windows(2).fold(0.0, |total, pair| total + pair[0].metres_to(pair[1]))
}

/// The same angle, from -180 to 180 degrees.
fn turn(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { degrees - 360f64.copysign(degrees) }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.5},{:.5}", self.lat, self.lon)
    }
}
