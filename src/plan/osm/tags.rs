//! Who may use an OpenStreetMap way, in which direction, and how fast.
//!
//! The rules follow the wiki's pages on `highway`, `access`, `oneway` and `maxspeed`.
//! A ride counts as a public service vehicle, `psv`.

/// A value of `highway`: whether it is open on foot and to rides unless tagged
/// otherwise, and a ride's km/h if it has no usable `maxspeed`.
#[rustfmt::skip]
const CLASSES: [(&str, bool, bool, f32); 26] = [
    // highway         foot   ride   km/h
    ("motorway",       false, true,  100.0),
    ("motorway_link",  false, true,  60.0),
    ("trunk",          true,  true,  70.0),
    ("trunk_link",     true,  true,  50.0),
    ("primary",        true,  true,  50.0),
    ("primary_link",   true,  true,  40.0),
    ("secondary",      true,  true,  45.0),
    ("secondary_link", true,  true,  35.0),
    ("tertiary",       true,  true,  40.0),
    ("tertiary_link",  true,  true,  30.0),
    ("unclassified",   true,  true,  30.0),
    ("residential",    true,  true,  30.0),
    ("road",           true,  true,  25.0),
    ("service",        true,  true,  15.0),
    ("track",          true,  true,  15.0),
    ("living_street",  true,  true,  10.0),
    ("busway",         false, true,  40.0),
    ("pedestrian",     true,  false, 10.0),
    ("footway",        true,  false, 10.0),
    ("path",           true,  false, 10.0),
    ("steps",          true,  false, 10.0),
    ("corridor",       true,  false, 10.0),
    ("elevator",       true,  false, 10.0),
    ("platform",       true,  false, 10.0),
    ("cycleway",       false, false, 10.0),
    ("bridleway",      false, false, 10.0),
];

/// Keys from the most specific to the most general: the first with a known value decides.
/// The flag says whether a key can open a class that is closed by default; `access=yes`
/// does not put buses on a footway.
const FOOT_ACCESS: [(&str, bool); 2] = [("foot", true), ("access", false)];
const RIDE_ACCESS: [(&str, bool); 4] =
    [("psv", true), ("motor_vehicle", true), ("vehicle", false), ("access", false)];
const ONE_WAY: [&str; 4] = ["oneway:psv", "oneway:motor_vehicle", "oneway:vehicle", "oneway"];
const SPEED: [[&str; 3]; 2] =
    [["maxspeed:psv", "maxspeed:forward", "maxspeed"], ["maxspeed:psv", "maxspeed:backward", "maxspeed"]];

const OPEN: [&str; 7] =
    ["yes", "designated", "official", "permissive", "destination", "customers", "discouraged"];
const CLOSED: [&str; 9] = [
    "no",
    "private",
    "permit",
    "delivery",
    "agricultural",
    "forestry",
    "military",
    "emergency",
    "use_sidepath",
];

/// `maxspeed=walk`, in km/h.
const WALKING_PACE: f32 = 6.0;
const UNITS: [(&str, f32); 6] =
    [("mph", 1.609_344), ("knots", 1.852), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("", 1.0)];

/// The keys by whose values a place can be asked for.
pub const NAME_KEYS: [&str; 5] = ["name", "name:en", "official_name", "short_name", "alt_name"];

#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

#[derive(Clone, Copy)]
pub struct Access {
    pub walk: bool,
    /// A ride's km/h along the way and against it, where it is allowed.
    pub speeds: [Option<f32>; 2],
}

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1.trim()).filter(|value| !value.is_empty())
    }

    /// `None` unless the way is a street that can be used somehow.
    pub fn access(self) -> Option<Access> {
        let highway = self.get("highway")?;
        let &(_, foot, ride, usual_speed) = CLASSES.iter().find(|class| class.0 == highway)?;
        let walk = self.allows(&FOOT_ACCESS, foot && self.get("motorroad") != Some("yes"));
        // A busway is mapped with `access=no`, which its own kind of traffic is exempt from.
        let ride_keys = if highway == "busway" { &RIDE_ACCESS[..1] } else { &RIDE_ACCESS };
        let ride = self.allows(ride_keys, ride);
        let open = self.directions(highway);
        let speeds = [0, 1].map(|direction| {
            let limit = || SPEED[direction].iter().find_map(|key| speed_limit(self.get(key)?));
            (ride && open[direction]).then(|| limit().unwrap_or(usual_speed))
        });
        (walk || speeds != [None; 2]).then_some(Access { walk, speeds })
    }

    fn allows(self, keys: &[(&str, bool)], by_default: bool) -> bool {
        let verdict = |&(key, can_open): &(&str, bool)| {
            let values = self.get(key)?.split(';').map(str::trim);
            let is_any_of = |known: &[&str]| values.clone().any(|value| known.contains(&value));
            if is_any_of(&OPEN) { Some(can_open || by_default) } else { is_any_of(&CLOSED).then_some(false) }
        };
        keys.iter().find_map(verdict).unwrap_or(by_default)
    }

    fn directions(self, highway: &str) -> [bool; 2] {
        let tagged = ONE_WAY.iter().find_map(|key| match self.get(key)? {
            "yes" | "true" | "1" => Some([true, false]),
            "-1" | "reverse" => Some([false, true]),
            "no" | "false" | "0" | "alternating" => Some([true, true]),
            // Its direction depends on the hour, so neither can be counted on.
            "reversible" => Some([false, false]),
            _ => None,
        });
        let is_implied =
            highway == "motorway" || matches!(self.get("junction"), Some("roundabout" | "circular"));
        tagged.unwrap_or([true, !is_implied])
    }
}

/// In km/h; the lowest of a list. `none`, `signals` and zones such as `DE:urban` give no figure.
fn speed_limit(value: &str) -> Option<f32> {
    let one = |value: &str| match value.trim() {
        "walk" => Some(WALKING_PACE),
        value => UNITS
            .iter()
            .find_map(|(unit, factor)| Some(value.strip_suffix(unit)?.trim().parse::<f32>().ok()? * factor)),
    };
    value.split([';', '|']).filter_map(one).filter(|speed| (1.0..=300.0).contains(speed)).reduce(f32::min)
}
