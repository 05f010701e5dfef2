//! Who may use an OpenStreetMap way, in which direction, and how fast.
//!
//! Every rule is a row of a table here. They follow the wiki's pages on `highway`, `access`,
//! `oneway`, `conveying`, `maxspeed`, `barrier`, `locked`, `wheelchair`, `ramp`, `incline`, `smoothness` and `kerb`.
//! A ride counts as a taxi: `psv`, then `motorcar`.

use super::tags::Key::{self, *};
use super::tags::Tags;
use crate::plan::model::streets::{Fixture, Rank, Riding, Right, Roadside, STEEPEST_RAMP, map as model};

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
/// The flag says whether a key can open what is closed by default; `access=yes` does not
/// put buses on a footway.
type Keys<'a> = &'a [(Key, bool)];

const FOOT_ACCESS: Keys = &[(Foot, true), (Access, false)];

struct Direction {
    access: Keys<'static>,
    speed: [Key; 3],
}

#[rustfmt::skip]
const FORWARD: Direction = Direction {
    access: &[
        (PsvForward, true), (Psv, true), (MotorcarForward, true), (Motorcar, true), (MotorForward, true), (Motor, true),
        (VehicleForward, false), (Vehicle, false), (AccessForward, false), (Access, false),
    ],
    speed: [MaxspeedPsv, MaxspeedForward, Maxspeed],
};

#[rustfmt::skip]
const BACKWARD: Direction = Direction {
    access: &[
        (PsvBackward, true), (Psv, true), (MotorcarBackward, true), (Motorcar, true), (MotorBackward, true), (Motor, true),
        (VehicleBackward, false), (Vehicle, false), (AccessBackward, false), (Access, false),
    ],
    speed: [MaxspeedPsv, MaxspeedBackward, Maxspeed],
};

const ONE_WAY: [Key; 5] = [OnewayPsv, OnewayMotorcar, OnewayMotor, OnewayVehicle, Oneway];

#[rustfmt::skip]
const RIGHTS: [(Right, &[&str]); 3] = [
    (Right::Open, &["yes", "designated", "official", "permissive", "destination", "customers", "discouraged"]),
    (Right::Private, &["private"]),
    (Right::Closed, &["no", "permit", "delivery", "agricultural", "forestry", "military", "emergency", "use_sidepath"]),
];

/// Any one of these tags makes it so.
type Signs = &'static [(Key, &'static [&'static str])];

const TOO_ROUGH: Signs =
    &[(Tracktype, &["grade4", "grade5"]), (Smoothness, &["horrible", "very_horrible", "impassable"])];
const HAS_SIDEWALK: Signs = &[
    (Sidewalk, &["both", "left", "right", "yes"]),
    (SidewalkBoth, &["yes"]),
    (SidewalkLeft, &["yes"]),
    (SidewalkRight, &["yes"]),
];
const IS_MOTORWAY: Signs = &[(Highway, &["motorway", "motorway_link"]), (Motorroad, &["yes"])];
const IS_MAIN_ROAD: Signs = &[(Highway, &["motorway", "trunk", "primary", "secondary"])];
const IS_ONE_WAY: Signs = &[(Highway, &["motorway"]), (Junction, &["roundabout", "circular"])];
const IS_AREA: Signs = &[(Area, &["yes"]), (Type, &["multipolygon"])];
const IS_PLATFORM: Signs =
    &[(Highway, &["platform"]), (Railway, &["platform"]), (PublicTransport, &["platform"])];
const NO_WALKING_FORWARD: Signs =
    &[(Conveying, &["backward"]), (OnewayFoot, &["-1", "reverse"]), (FootForward, &["no"])];
const NO_WALKING_BACKWARD: Signs =
    &[(Conveying, &["forward"]), (OnewayFoot, &["yes", "true", "1"]), (FootBackward, &["no"])];
const IS_WATER: Signs = &[
    (Natural, &["water", "coastline"]),
    (Waterway, &["river", "canal", "riverbank", "tidal_channel", "dock"]),
    (Landuse, &["reservoir"]),
];

const TOO_ROUGH_FOR_A_WHEELCHAIR: Signs =
    &[(Smoothness, &["very_bad", "horrible", "very_horrible", "impassable"])];
const IS_STILE: Signs = &[(Barrier, &["stile", "turnstile", "full-height_turnstile", "kissing_gate"])];
const IS_FIT_FOR_A_WHEELCHAIR: Signs = &[(Wheelchair, &["yes", "designated"])];
const HAS_A_RAMP: Signs = &[(RampWheelchair, &["yes"])];

/// Values of `tunnel` that leave a way at street level.
const NO_TUNNEL: [&str; 4] = ["no", "building_passage", "passage", "covered"];

/// Barriers that everyone may pass unless they are tagged otherwise, and those that nobody
/// may. Any other, such as a bollard, lets walkers by and stops rides.
#[rustfmt::skip]
const OPEN_BARRIERS: [&str; 16] = [
    "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "hampshire_gate", "cattle_grid", "toll_booth",
    "border_control", "checkpoint", "entrance", "sally_port", "arch", "height_restrictor", "kerb", "no",
];
const SOLID_BARRIERS: [&str; 6] = ["wall", "fence", "hedge", "ditch", "retaining_wall", "city_wall"];

#[rustfmt::skip]
const SETTLEMENTS: [&str; 10] =
    ["city", "town", "village", "hamlet", "municipality", "borough", "suburb", "quarter", "neighbourhood", "island"];

/// `maxspeed=walk`, in km/h.
const WALKING_PACE: f32 = 6.0;
const UNITS: [(&str, f32); 6] =
    [("mph", 1.609_344), ("knots", 1.852), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("", 1.0)];

/// What a barrier leaves of the rights on the ways that it stands on.
#[derive(Clone, Copy)]
pub struct Passage {
    walk: Right,
    ride: Right,
}

impl Passage {
    pub fn narrow(self, way: model::Access) -> model::Access {
        let riding = |riding: Riding| Riding { right: riding.right.min(self.ride), ..riding };
        model::Access {
            walk: way.walk.min(self.walk),
            forward: riding(way.forward),
            backward: riding(way.backward),
            ..way
        }
    }
}

impl Tags<'_> {
    /// `None` unless this is a street that can be used somehow.
    pub fn access(&self) -> Option<model::Access> {
        let is_platform = self.shows(IS_PLATFORM);
        // One that is also a bus stop has `highway=bus_stop`.
        let highway =
            self.get(Highway).filter(|&class| class != "bus_stop").or(is_platform.then_some("platform"))?;
        let &(_, foot, ride, usual_speed) = CLASSES.iter().find(|class| class.0 == highway)?;
        let walk = self.right(FOOT_ACCESS, foot && !self.shows(IS_MOTORWAY) || self.shows(HAS_SIDEWALK));
        let riding = |direction: Direction, is_open: bool| {
            // A busway is mapped with `access=no`, which its own kind of traffic is exempt from.
            let is_exempt = highway == "busway" && !self.is(Access, &["private"]);
            let right = self.right(if is_exempt { &direction.access[..2] } else { direction.access }, ride);
            let speed =
                direction.speed.iter().find_map(|&key| speed_limit(self.get(key)?)).unwrap_or(usual_speed);
            let right = if is_open && !self.shows(TOO_ROUGH) { right } else { Right::Closed };
            Riding { right, millimetres_per_hour: (f64::from(speed) * 1e6).round() as u32 }
        };
        let (forward, backward) = self.directions();
        let is_contraflow = self.is(PsvBackward, &["yes", "designated"]);
        let (forward, backward) = (riding(FORWARD, forward), riding(BACKWARD, backward || is_contraflow));
        let is_motorway =
            self.shows(IS_MOTORWAY) && (walk == Right::Closed || highway.starts_with("motorway"));
        let roadside = if self.is_underground() {
            Roadside::Tunnel
        } else if is_motorway {
            Roadside::Motorway
        } else {
            Roadside::Open
        };
        let (is_area, is_main_road) = (self.shows(IS_AREA), self.shows(IS_MAIN_ROAD));
        let (walks_forward, walks_backward) =
            (!self.shows(NO_WALKING_FORWARD), !self.shows(NO_WALKING_BACKWARD));
        let walk = if walks_forward || walks_backward { walk } else { Right::Closed };
        Some(model::Access {
            walk,
            walks_forward,
            walks_backward,
            forward,
            backward,
            roadside,
            fixture: self.fixture_of_way(),
            is_area,
            is_platform,
            is_main_road,
        })
        .filter(model::Access::is_usable)
    }

    /// `None` unless this node is a barrier that stops someone.
    pub fn passage(&self) -> Option<Passage> {
        let barrier = self.get(Barrier)?;
        let right = |keys: Keys, by_default: bool| match self.is(Locked, &["yes"]) {
            // Whoever it is private for has the key.
            true if self.right(keys, by_default) == Right::Private => Right::Private,
            is_locked => self.right(keys, by_default && !is_locked),
        };
        let walk = right(FOOT_ACCESS, !SOLID_BARRIERS.contains(&barrier));
        let ride = right(FORWARD.access, OPEN_BARRIERS.contains(&barrier));
        (walk.min(ride) != Right::Open).then_some(Passage { walk, ride })
    }

    fn fixture_of_way(&self) -> Option<Fixture> {
        let (is_fit, is_steps) = (self.shows(IS_FIT_FOR_A_WHEELCHAIR), self.is(Highway, &["steps"]));
        let is_steep = self.get(Incline).and_then(gradient).is_some_and(|gradient| gradient > STEEPEST_RAMP);
        let is_moving = self.get(Conveying).is_some_and(|value| value != "no");
        let has_only_steps = is_steps && !is_fit && !self.shows(HAS_A_RAMP);
        first_that_holds([
            (has_only_steps && is_moving, Fixture::Escalator),
            (has_only_steps, Fixture::Stairs),
            (is_steep && !is_fit, Fixture::Slope),
            (self.shows(TOO_ROUGH_FOR_A_WHEELCHAIR) && !is_fit, Fixture::RoughGround),
            (self.is(Wheelchair, &["no"]), Fixture::NoWheelchairs),
            (self.is(Highway, &["elevator"]), Fixture::Lift),
        ])
    }

    /// On any other node, such as a shop, `wheelchair=no` is about that place and not about the way past it.
    pub fn fixture_of_node(&self) -> Option<Fixture> {
        let is_a_lift = self.is(Highway, &["elevator"]);
        first_that_holds([
            (self.is(Kerb, &["raised"]), Fixture::Kerb),
            (self.shows(IS_STILE) && !self.shows(IS_FIT_FOR_A_WHEELCHAIR), Fixture::Stile),
            (
                self.is(Wheelchair, &["no"]) && (is_a_lift || self.get(Barrier).is_some()),
                Fixture::NoWheelchairs,
            ),
            (is_a_lift, Fixture::Lift),
        ])
    }

    pub fn is_water(&self) -> bool {
        self.shows(IS_WATER) && !self.is_underground() && !self.is(Amenity, &["fountain"])
    }

    /// Also a wall, a hedge or a ditch.
    pub fn is_fence(&self) -> bool {
        self.is(Barrier, &SOLID_BARRIERS) && !self.is_underground()
    }

    /// Whether it can be walked only because it is a platform. Its name is then a place's, and no street's.
    pub fn is_only_a_platform(&self) -> bool {
        self.shows(IS_PLATFORM) && self.get(Highway).is_none_or(|class| class == "bus_stop")
    }

    pub fn rank(&self) -> Rank {
        match self.get(Place) {
            Some(place) if SETTLEMENTS.contains(&place) => Rank::Settlement,
            Some("square") => Rank::Square,
            _ if self.shows(IS_AREA) && self.is(Highway, &["pedestrian"]) => Rank::Square,
            Some(_) => Rank::Locality,
            None => Rank::Landmark,
        }
    }

    fn shows(&self, signs: Signs) -> bool {
        signs.iter().any(|&(key, values)| self.is(key, values))
    }

    fn is_underground(&self) -> bool {
        self.get(Tunnel).is_some_and(|kind| !NO_TUNNEL.contains(&kind))
            || self.is(Location, &["underground"])
            || self.get(Level).is_some_and(|levels| levels.split(';').all(|level| level.starts_with('-')))
    }

    fn right(&self, keys: Keys, by_default: bool) -> Right {
        let verdict = |&(key, can_open): &(Key, bool)| {
            let values = self.get(key)?.split(';').map(str::trim);
            let &(right, _) =
                RIGHTS.iter().find(|(_, known)| values.clone().any(|value| known.contains(&value)))?;
            Some(if can_open || by_default { right } else { Right::Closed })
        };
        keys.iter().find_map(verdict).unwrap_or(if by_default { Right::Open } else { Right::Closed })
    }

    /// Whether rides may go forwards, and backwards.
    fn directions(&self) -> (bool, bool) {
        let tagged = ONE_WAY.iter().find_map(|&key| match self.get(key)? {
            "yes" | "true" | "1" => Some((true, false)),
            "-1" | "reverse" => Some((false, true)),
            "no" | "false" | "0" | "alternating" => Some((true, true)),
            // Its direction depends on the hour, so neither can be counted on.
            "reversible" => Some((false, false)),
            _ => None,
        });
        tagged.unwrap_or((true, !self.shows(IS_ONE_WAY)))
    }
}

fn first_that_holds<const N: usize>(rules: [(bool, Fixture); N]) -> Option<Fixture> {
    rules.into_iter().find(|(holds, _)| *holds).map(|(_, fixture)| fixture)
}

/// The rise for each metre, up or down; the steepest of a list. A bare number is per cent. `up` and `down` give no figure.
fn gradient(incline: &str) -> Option<f64> {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok().map(f64::abs);
    let one = |value: &str| match (value.trim().strip_suffix('°'), value.split_once(':')) {
        (Some(degrees), _) => Some(number(degrees)?.min(90.0).to_radians().tan()),
        (_, Some((rise, run))) => Some(number(rise)? / number(run)?),
        _ => Some(number(value.trim().trim_end_matches('%'))? / 100.0),
    };
    incline.split(';').filter_map(one).reduce(f64::max)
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
