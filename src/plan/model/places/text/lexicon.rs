//! What is known of words before any data is read. All are in lower case, without accents.

/// What a word does in a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    Number,
    Compass,
    /// Street, avenue, square and the like.
    StreetKind,
    /// An article, a preposition or a conjunction.
    Small,
    /// It says that vehicles stop there.
    Station,
}

/// Each abbreviation, and the words that it may stand for. It stands for no others.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, &[&str])] = &[
    ("al", &["alameda", "allee", "aleja"]), ("apts", &["apartments"]), ("av", &["avenue", "avenida", "avinguda"]),
    ("avda", &["avenida"]), ("ave", &["avenue", "avenida"]), ("avs", &["avenues"]), ("bd", &["boulevard"]),
    ("bf", &["bahnhof"]), ("bhf", &["bahnhof"]), ("bldg", &["building"]), ("blvd", &["boulevard"]),
    ("c", &["calle", "carrer"]), ("cir", &["circle"]), ("cl", &["close"]), ("cres", &["crescent"]), ("ct", &["court"]),
    ("ctr", &["center", "centre"]), ("ctra", &["carretera"]), ("dr", &["drive", "doctor", "doutor", "doktor"]),
    ("e", &["east"]), ("estr", &["estrada"]), ("expy", &["expressway"]), ("ft", &["fort"]), ("fwy", &["freeway"]),
    ("gdns", &["gardens"]), ("hbf", &["hauptbahnhof"]), ("hosp", &["hospital"]), ("hts", &["heights"]),
    ("hwy", &["highway"]), ("imp", &["impasse"]), ("intl", &["international"]), ("jct", &["junction"]),
    ("jd", &["jardim"]), ("jr", &["junior"]), ("ln", &["lane"]), ("mt", &["mount", "mountain", "mont"]),
    ("n", &["north"]), ("natl", &["national"]), ("ne", &["northeast"]), ("nw", &["northwest"]), ("pca", &["praca"]),
    ("pk", &["park"]), ("pkwy", &["parkway"]), ("pl", &["place", "platz", "plaza", "placa", "plac"]),
    ("pq", &["parque"]), ("pr", &["praca"]), ("prof", &["professor"]), ("pt", &["point", "port"]),
    ("pza", &["plaza", "piazza"]), ("r", &["rua", "rue"]), ("rd", &["road"]), ("rte", &["route"]),
    ("s", &["south", "sao", "san"]), ("se", &["southeast"]), ("sq", &["square"]),
    ("st", &["street", "saint", "sankt", "sant", "sint"]), ("sta", &["santa", "station"]), ("ste", &["sainte"]),
    ("stn", &["station"]), ("sto", &["santo"]), ("str", &["strasse", "street", "strada", "straat"]),
    ("sts", &["streets", "street"]), ("sw", &["southwest"]), ("ter", &["terrace"]), ("tpke", &["turnpike"]),
    ("trav", &["travessa"]), ("tv", &["travessa"]), ("ul", &["ulica", "ulice", "ulitsa"]),
    ("univ", &["university", "universidade", "universidad", "universite"]), ("w", &["west"]),
];

#[rustfmt::skip]
const ROLES: [(Role, &[&str]); 4] = [
    (Role::Compass, &[
        "n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west", "northeast", "northwest",
        "southeast", "southwest", "northbound", "southbound", "eastbound", "westbound", "nord", "sud", "est", "ouest",
        "ovest", "ost", "noord", "zuid", "oost", "norte", "sul", "sur", "leste", "este", "oeste", "norra", "sodra",
        "ostra", "vastra", "pohjoinen", "etelainen", "itainen", "lantinen",
    ]),
    (Role::StreetKind, &[
        "st", "sts", "street", "streets", "rd", "road", "av", "ave", "avs", "avenue", "avenues", "blvd", "bd",
        "boulevard", "dr", "drive", "ln", "lane", "way", "ct", "court", "pl", "place", "sq", "square", "ter", "terrace",
        "hwy", "highway", "pkwy", "parkway", "cir", "circle", "cres", "crescent", "close", "row", "alley", "r", "rua",
        "rue", "avda", "avenida", "avinguda", "alameda", "travessa", "estrada", "praca", "largo", "calle", "carrer",
        "carretera", "plaza", "placa", "via", "viale", "piazza", "corso", "allee", "chemin", "impasse", "quai", "promenade", "str",
        "strasse", "gasse", "weg", "platz", "straat", "laan", "plein", "katu", "kuja", "tie", "gatan", "vagen", "gade",
        "vej", "veien", "ul", "ulica", "ulice", "ulitsa",
    ]),
    (Role::Small, &[
        "the", "of", "and", "at", "in", "on", "de", "da", "do", "das", "dos", "del", "dels", "della", "di", "du", "des",
        "la", "le", "les", "el", "los", "las", "il", "et", "der", "die", "dem", "den", "am", "an", "im", "und", "zum",
        "zur", "het", "en",
    ]),
    (Role::Station, &[
        "station", "stn", "stop", "metro", "subway", "train", "rail", "railway", "bus", "tram", "estacao", "estacion",
        "estacio", "parada", "gare", "arret", "bahnhof", "bf", "bhf", "haltestelle", "stazione", "fermata", "halte",
        "terminal", "asema", "pysakki", "stantsiya", "駅", "站",
    ]),
];

/// They stand between the two streets of a junction, as `&`, `@`, `+` and `/` do.
pub const JUNCTION_WORDS: [&str; 2] = ["and", "at"];

/// They count as words, so that `Hafenstraße` is also `Hafen Str.` and only `Hafen` has to be spelled well.
#[rustfmt::skip]
pub const ENDINGS: [&str; 17] = [
    "strasse", "straat", "str", "platz", "pl", "gasse", "weg", "laan", "plein", "katu", "kuja", "tie", "gatan", "vagen",
    "gade", "vej", "veien",
];

/// What follows the digits of an ordinal.
pub const ORDINAL_ENDINGS: [&str; 7] = ["st", "nd", "rd", "th", "er", "ere", "eme"];

#[rustfmt::skip]
pub const ORDINALS: [&str; 20] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh", "twelfth",
    "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth", "eighteenth", "nineteenth", "twentieth",
];

/// What may stand before a house number.
pub const NUMBER_SIGNS: [&str; 8] = ["no", "no.", "nr", "nr.", "nº", "n°", "n.", "#"];

/// With a number, they name a part of a building.
#[rustfmt::skip]
pub const UNITS: [&str; 22] = [
    "apt", "apartment", "suite", "ste", "unit", "flat", "floor", "fl", "room", "rm", "sala", "andar", "apto", "conjunto",
    "loja", "piso", "etage", "stock", "zimmer", "top", "krs", "kerros",
];

/// The categories of OpenStreetMap's features at which vehicles stop.
#[rustfmt::skip]
pub const STOP_CATEGORIES: [&str; 9] = [
    "station", "halt", "stop", "tram_stop", "platform", "subway_entrance", "bus_stop", "bus_station", "ferry_terminal",
];

pub fn role(word: &str) -> Role {
    static BY_WORD: std::sync::LazyLock<hashbrown::HashMap<&str, Role>> = std::sync::LazyLock::new(|| {
        ROLES.iter().flat_map(|&(role, words)| words.iter().map(move |&word| (word, role))).collect()
    });
    match BY_WORD.get(word) {
        Some(&role) => role,
        None if word.contains(char::is_numeric) => Role::Number,
        None => Role::Plain,
    }
}

/// The value of one of two letters or more, up to 39, which is enough for kings and popes.
pub fn roman_numeral(word: &str) -> Option<usize> {
    let units = word.trim_start_matches('x');
    let tens = word.len() - units.len();
    let units = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
        .iter()
        .position(|known| *known == units)?;
    (word.len() > 1 && tens <= 3).then_some(10 * tens + units)
}

pub fn is_abbreviation(word: &str) -> bool {
    ABBREVIATIONS.iter().any(|(short, _)| *short == word)
}

/// What it stands for, what stands for it, and other abbreviations of the same.
pub fn equivalents(word: &str) -> Vec<&'static str> {
    let meanings = ABBREVIATIONS.iter().find(|(short, _)| *short == word).map_or(&[][..], |(_, long)| long);
    let is_related = |long: &&str| *long == word || meanings.contains(long);
    let shorts = ABBREVIATIONS.iter().filter(|(_, long)| long.iter().any(is_related));
    shorts.map(|(short, _)| *short).chain(meanings.iter().copied()).filter(|other| *other != word).collect()
}
