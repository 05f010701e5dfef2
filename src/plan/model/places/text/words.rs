//! From a name, or from typed text, to its words in plain letters.

use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Latin, Greek and Cyrillic end here. Other scripts lose too much when they are written in ASCII.
const END_OF_ALPHABETS: char = '\u{530}';

/// A name with more is found only as it is written.
pub const MOST_WORDS: usize = 32;

/// A word as it stands in one text. `T` is its letters, or their id.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word<T> {
    pub text: T,
    pub marks: Marks,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    pub role: Role,
    /// `Main St @ Oak Av` and `Harbour - Pier 4` each have two segments.
    pub segment: u8,
    pub is_dotted: bool,
    pub is_possessive: bool,
    pub is_ordinal: bool,
    /// It is written as one with the word before it.
    pub is_attached: bool,
}

/// The same for names that differ only in case, normal form, spacing or curly apostrophes.
pub fn key(name: &str) -> String {
    let folded = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        let decomposed: String = name.replace('\u{2019}', "'").nfkd().collect();
        caseless::default_case_fold_str(&decomposed).nfkd().collect()
    };
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The words of any text, as [`split`] gives them.
pub fn of(text: &str) -> Vec<Word<String>> {
    split(&key(text))
}

pub fn has_a_street_kind(words: &[Word<String>]) -> bool {
    words.iter().any(|word| word.marks.role == Role::StreetKind)
}

/// The words of a [`key`], with the [`ENDINGS`] of compounds apart.
pub fn split(key: &str) -> Vec<Word<String>> {
    let mut words = Vec::new();
    for word in as_written(key) {
        let stem =
            ENDINGS.iter().find_map(|ending| word.text.strip_suffix(ending)).filter(|stem| stem.len() > 2);
        match stem.map(str::len) {
            Some(length) => words.extend(halves(&word, length)),
            None => words.push(word),
        }
    }
    words
}

/// A word as two, of which the first has so many bytes.
pub fn halves(word: &Word<String>, length: usize) -> [Word<String>; 2] {
    let (first, second) = word.text.split_at(length);
    let half = |text: &str, marks| Word { text: text.to_owned(), marks: Marks { role: role(text), ..marks } };
    [
        half(first, Marks { is_dotted: false, is_possessive: false, ..word.marks }),
        half(second, Marks { is_attached: true, ..word.marks }),
    ]
}

/// The words of a [`key`], with compounds whole.
pub fn as_written(key: &str) -> Vec<Word<String>> {
    let mut splitter = Splitter::default();
    let letters: Vec<char> =
        key.chars().filter(|&letter| letter.is_ascii() || !is_combining_mark(letter)).collect();
    for (index, &letter) in letters.iter().enumerate() {
        let is_between_spaces =
            index > 0 && letters[index - 1] == ' ' && letters.get(index + 1) == Some(&' ');
        match letter {
            '\'' => splitter.apostrophe(&letters[index + 1..]),
            '.' => {
                splitter.marks.is_dotted = true;
                splitter.end_word();
            }
            '&' => {
                splitter.end_word();
                splitter.letters += "and";
                splitter.end_word();
            }
            '@' | '+' | '/' | '(' | ')' | '[' | ']' | ',' | ':' | '|' => splitter.end_segment(),
            '-' | '\u{2013}' | '\u{2014}' if is_between_spaces => splitter.end_segment(),
            _ if !letter.is_alphanumeric() => splitter.end_word(),
            _ if letter.is_ascii() => splitter.letters.push(letter),
            _ if letter < END_OF_ALPHABETS => {
                let plain = any_ascii::any_ascii_char(letter).chars().filter(char::is_ascii_alphanumeric);
                splitter.letters.extend(plain.map(|letter| letter.to_ascii_lowercase()));
            }
            _ if is_written_without_spaces(letter) => splitter.word_of_its_own(letter),
            _ => splitter.letters.push(letter),
        }
    }
    splitter.end_word();
    splitter.words
}

/// Kana and Chinese characters.
fn is_written_without_spaces(letter: char) -> bool {
    matches!(letter, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{20000}'..='\u{323AF}')
}

#[derive(Default)]
struct Splitter {
    words: Vec<Word<String>>,
    /// Of the word in hand.
    letters: String,
    marks: Marks,
}

impl Splitter {
    fn apostrophe(&mut self, rest: &[char]) {
        let length_after = rest.iter().take(3).take_while(|letter| letter.is_alphanumeric()).count();
        if length_after == 1 && rest[0] == 's' {
            self.marks.is_possessive = true;
        } else if length_after > 1 && ["l", "d", "dell"].contains(&&self.letters[..]) {
            // An elided article, as in `l'Hôtel`.
            self.push(Role::Small);
        }
    }

    fn word_of_its_own(&mut self, letter: char) {
        let is_attached = self.marks.is_attached && self.letters.is_empty();
        self.end_word();
        self.marks.is_attached = is_attached;
        self.letters.push(letter);
        self.end_word();
        self.marks.is_attached = true;
    }

    fn end_word(&mut self) {
        let digits = self.letters.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 && ORDINAL_ENDINGS.contains(&&self.letters[digits..]) {
            self.letters.truncate(digits);
            self.marks.is_ordinal = true;
        } else if let Some(position) = ORDINALS.iter().position(|ordinal| *ordinal == self.letters) {
            self.letters = (position + 1).to_string();
            self.marks.is_ordinal = true;
        }
        if let Some(value) = roman_numeral(&self.letters) {
            self.letters = value.to_string();
        }
        let is_junction = JUNCTION_WORDS.contains(&&self.letters[..]);
        self.push(role(&self.letters));
        if is_junction {
            self.end_segment();
        }
    }

    fn end_segment(&mut self) {
        self.end_word();
        if let Some(last) = self.words.last() {
            self.marks.segment = last.marks.segment.saturating_add(1);
        }
    }

    fn push(&mut self, role: Role) {
        if !self.letters.is_empty() {
            self.words
                .push(Word { text: std::mem::take(&mut self.letters), marks: Marks { role, ..self.marks } });
        }
        self.marks = Marks { segment: self.marks.segment, ..Marks::default() };
    }
}

/// Two of these names that differ only in accents or punctuation, as by a slip of the hand.
pub fn look_alikes<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<[&'a str; 2]> {
    let mut seen = HashMap::new();
    names.find_map(|name| {
        let plain = key(name).replace(is_combining_mark, "");
        let bare = plain.trim_matches(|c: char| ".,;:'\"".contains(c)).replace('-', " ");
        Some([seen.insert(bare, name)?, name])
    })
}

// What is known of words before any data is read. All are in lower case, without accents.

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
const JUNCTION_WORDS: [&str; 2] = ["and", "at"];

/// They count as words, so that `Hafenstraße` is also `Hafen Str.` and only `Hafen` has to be spelled well.
#[rustfmt::skip]
pub const ENDINGS: [&str; 17] = [
    "strasse", "straat", "str", "platz", "pl", "gasse", "weg", "laan", "plein", "katu", "kuja", "tie", "gatan", "vagen",
    "gade", "vej", "veien",
];

/// What follows the digits of an ordinal.
pub const ORDINAL_ENDINGS: [&str; 7] = ["st", "nd", "rd", "th", "er", "ere", "eme"];

#[rustfmt::skip]
const ORDINALS: [&str; 20] = [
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
fn roman_numeral(word: &str) -> Option<usize> {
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
