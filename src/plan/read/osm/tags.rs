//! The tags of one element, as far as they matter.

/// OpenStreetMap allows 255 characters. A longer value is no name that anyone types.
const MOST_VALUE_BYTES: usize = 1024;

/// A capital has a few hundred names.
const MOST_TRANSLATIONS: usize = 1000;

macro_rules! keys {
    ($($name:ident = $text:literal),+ $(,)?) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Key {
            $($name,)+
            /// `name:sv`, `name:zh-Hant` and the like.
            Translation,
        }

        impl Key {
            /// `None` for a key that does not matter.
            pub fn of(text: &str) -> Option<Key> {
                match text {
                    $($text => Some(Key::$name),)+
                    _ => is_translation(text).then_some(Key::Translation),
                }
            }
        }
    };
}

keys! {
    Highway = "highway", Area = "area", Type = "type", Junction = "junction", Motorroad = "motorroad",
    Tunnel = "tunnel", Location = "location", Level = "level", Tracktype = "tracktype", Smoothness = "smoothness",
    Barrier = "barrier", Locked = "locked", Foot = "foot",
    FootForward = "foot:forward", FootBackward = "foot:backward", OnewayFoot = "oneway:foot", Conveying = "conveying",
    Sidewalk = "sidewalk", SidewalkBoth = "sidewalk:both", SidewalkLeft = "sidewalk:left", SidewalkRight = "sidewalk:right",
    Psv = "psv", PsvForward = "psv:forward", PsvBackward = "psv:backward",
    Motorcar = "motorcar", MotorcarForward = "motorcar:forward", MotorcarBackward = "motorcar:backward",
    Motor = "motor_vehicle", MotorForward = "motor_vehicle:forward", MotorBackward = "motor_vehicle:backward",
    Vehicle = "vehicle", VehicleForward = "vehicle:forward", VehicleBackward = "vehicle:backward",
    Access = "access", AccessForward = "access:forward", AccessBackward = "access:backward",
    Oneway = "oneway", OnewayPsv = "oneway:psv", OnewayMotorcar = "oneway:motorcar",
    OnewayMotor = "oneway:motor_vehicle", OnewayVehicle = "oneway:vehicle",
    Maxspeed = "maxspeed", MaxspeedPsv = "maxspeed:psv",
    MaxspeedForward = "maxspeed:forward", MaxspeedBackward = "maxspeed:backward",
    Name = "name", NameEn = "name:en", OfficialName = "official_name", ShortName = "short_name",
    AltName = "alt_name", LocName = "loc_name", IntName = "int_name", Ref = "ref", Place = "place",
    Street = "addr:street", AddressPlace = "addr:place", HouseNumber = "addr:housenumber", City = "addr:city",
    Postcode = "addr:postcode", Interpolation = "addr:interpolation", Iata = "iata", Aeroway = "aeroway",
    Railway = "railway", Amenity = "amenity", Tourism = "tourism", Leisure = "leisure", Shop = "shop",
    Natural = "natural", Waterway = "waterway", Landuse = "landuse", Route = "route",
    PublicTransport = "public_transport",
    Wheelchair = "wheelchair", RampWheelchair = "ramp:wheelchair", Incline = "incline", Kerb = "kerb",
}

/// The keys by whose values a place can be asked for, the one to show first.
const NAME_KEYS: [Key; 7] =
    [Key::Name, Key::NameEn, Key::OfficialName, Key::ShortName, Key::AltName, Key::LocName, Key::IntName];

/// The keys whose values say what a feature is, the most telling first.
const CATEGORY_KEYS: [Key; 8] = [
    Key::Place,
    Key::Railway,
    Key::Amenity,
    Key::Tourism,
    Key::Leisure,
    Key::Shop,
    Key::Highway,
    Key::Aeroway,
];

fn is_translation(key: &str) -> bool {
    let language = key
        .strip_prefix("name:")
        .filter(|code| !code.contains(':'))
        .and_then(|code| code.split(['-', '_']).next());
    language.is_some_and(|code| {
        (2..=3).contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_lowercase())
    })
}

pub struct Tags<'a> {
    /// A bit for each key, so that clearing is quick.
    present: u128,
    values: [&'a str; Key::Translation as usize],
    translations: Vec<&'a str>,
}

const _: () = assert!((Key::Translation as u32) < u128::BITS);

impl<'a> Tags<'a> {
    pub fn new() -> Self {
        Tags { present: 0, values: [""; Key::Translation as usize], translations: Vec::new() }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.present = 0;
        self.translations.clear();
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.present == 0
    }

    pub fn add(&mut self, key: Key, value: &'a str) {
        let value = value.trim();
        if value.is_empty() || value.len() > MOST_VALUE_BYTES {
            return;
        }
        match key {
            Key::Translation => {
                if self.translations.len() < MOST_TRANSLATIONS {
                    self.translations.push(value);
                }
            }
            _ => self.values[key as usize] = self.get(key).unwrap_or(value),
        }
        self.present |= 1 << key as u32;
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<&'a str> {
        (self.present & (1 << key as u32) != 0).then(|| self.values[key as usize])
    }

    pub fn is(&self, key: Key, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }

    pub fn category(&self) -> Option<&'a str> {
        CATEGORY_KEYS.iter().filter_map(|&key| self.get(key)).find(|&value| value != "yes")
    }

    /// For a line of houses, how far apart their numbers are. `None` also for one whose houses have letters.
    pub fn step_of_numbers(&self) -> Option<u32> {
        match self.get(Key::Interpolation)? {
            "odd" | "even" => Some(2),
            "all" => Some(1),
            step => step.parse().ok().filter(|&step| step > 0),
        }
    }

    pub fn names(&self, is_street: bool) -> impl Iterator<Item = &'a str> {
        let road_number = self.get(Key::Ref).filter(|_| is_street);
        NAME_KEYS
            .iter()
            .filter_map(|&key| self.get(key))
            .chain(road_number)
            .chain(self.translations.iter().copied())
    }
}
