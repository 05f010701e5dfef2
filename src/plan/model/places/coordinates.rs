//! Coordinates as they are typed, or copied from a phone or a map's address bar.

use super::outcome::CoordinateFlaw;
use crate::plan::tools::Point;

/// Where an address holds a position. A marker comes before the middle of the view.
const IN_ADDRESS: [Holder; 17] = [
    Holder::Apart("mlat=", "mlon="),
    Holder::Apart("!3d", "!4d"),
    Holder::Pair("destination="),
    Holder::Pair("daddr="),
    Holder::Pair("coordinate="),
    Holder::Pair("q="),
    Holder::Pair("query="),
    Holder::Pair("/place/"),
    Holder::Pair("/search/"),
    Holder::Pair("geo:"),
    Holder::Pair("ll="),
    Holder::Apart("lat=", "lon="),
    Holder::Apart("lat=", "lng="),
    Holder::Pair("/@"),
    Holder::Pair("center="),
    Holder::Pair("cp="),
    Holder::AfterZoom("map="),
];

enum Holder {
    Pair(&'static str),
    Apart(&'static str, &'static str),
    AfterZoom(&'static str),
}

/// Words and signs, the longer of two that start alike first.
#[rustfmt::skip]
const SIGNS: [(&str, Token); 30] = {
    use {Axis::*, Token::*};
    [
        ("latitude", Label(Lat)), ("lat", Label(Lat)),
        ("longitude", Label(Lon)), ("long", Label(Lon)), ("lon", Label(Lon)), ("lng", Label(Lon)),
        ("n", Side(Lat, 1.0)), ("s", Side(Lat, -1.0)), ("e", Side(Lon, 1.0)), ("w", Side(Lon, -1.0)),
        ("°", Unit(0)), ("º", Unit(0)), ("˚", Unit(0)),
        ("''", Unit(2)), ("′′", Unit(2)), ("\"", Unit(2)), ("″", Unit(2)), ("”", Unit(2)),
        ("'", Unit(1)), ("′", Unit(1)), ("’", Unit(1)),
        (",", Comma), (";", Comma), ("/", Comma),
        ("(", Filler), (")", Filler), ("[", Filler), ("]", Filler), (":", Filler), ("=", Filler),
    ]
};

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Lat,
    Lon,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Number(f64),
    /// Degrees, minutes or seconds, from 0.
    Unit(usize),
    Side(Axis, f64),
    Label(Axis),
    Comma,
    Filler,
}

/// `None` unless the text is meant as coordinates.
pub fn parse(text: &str) -> Option<Result<Point, CoordinateFlaw>> {
    let plain = text.trim().to_lowercase().replace(['\u{2212}', '\u{2013}'], "-");
    let is_address =
        ["http://", "https://", "geo:", "www.", "maps."].iter().any(|start| plain.starts_with(start));
    let found = if is_address {
        in_address(&unescaped(&plain)).unwrap_or(Err(CoordinateFlaw::NoneInAddress))
    } else {
        written(&plain)?
    };
    let on_earth = |(lat, lon)| {
        Point::new(lat, lon).ok_or(CoordinateFlaw::OffTheEarth { swapped: Point::new(lon, lat) })
    };
    Some(found.and_then(on_earth))
}

/// Latitude and longitude.
type Reading = Result<(f64, f64), CoordinateFlaw>;

fn in_address(address: &str) -> Option<Reading> {
    // The middle of a route's view is neither of its ends.
    if address.contains("/dir/") && !address.contains("destination=") {
        return None;
    }
    let after = |key: &str, ends: &[char]| {
        let starts_a_word = |at: usize| {
            !(key.starts_with(char::is_alphabetic) && address[..at].ends_with(char::is_alphabetic))
        };
        let (at, _) = address.rmatch_indices(key).find(|&(at, _)| starts_a_word(at))?;
        address[at + key.len()..].split(ends).next()
    };
    let first_two = |text: &str| {
        let mut numbers = text.split([',', '~', '/']).map(|number| number.trim().parse::<f64>().ok());
        Some(Ok((numbers.next()??, numbers.next()??)))
    };
    let reading = IN_ADDRESS.iter().find_map(|holder| match *holder {
        Holder::Apart(lat, lon) => {
            let number = |key| after(key, &['&', '#', '!', '?'])?.parse().ok();
            Some(Ok((number(lat)?, number(lon)?)))
        }
        Holder::Pair(key) => {
            let value = after(key, &['&', '#', '/', '?', ';', '('])?.trim_start_matches("loc:");
            first_two(value).or_else(|| written(value))
        }
        Holder::AfterZoom(key) => first_two(after(key, &['&'])?.split_once('/')?.1),
    });
    // Phones write 0,0 where the place is given by name.
    reading.filter(|reading| *reading != Ok((0.0, 0.0)))
}

fn unescaped(address: &str) -> String {
    let mut parts = address.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(part.bytes().skip(2))),
            None => bytes.extend(part.bytes()),
        }
    }
    String::from_utf8_lossy(&bytes).replace('+', " ")
}

fn written(text: &str) -> Option<Reading> {
    let bare = text.trim_matches(['(', ')', '[', ']']);
    if let Some((Ok(lat), Ok(lon))) =
        bare.split_once(',').map(|(lat, lon)| (lat.trim().parse(), lon.trim().parse()))
    {
        return Some(Ok((lat, lon)));
    }
    let tokens = tokens(&with_decimal_points(text))?;
    let nth = |count: usize, test: fn(&Token) -> bool| {
        tokens.iter().enumerate().filter(|(_, token)| test(token)).nth(count).map(|(at, _)| at)
    };
    let is_side = |token: &Token| matches!(token, Token::Side(..));
    let middle = match tokens.first()? {
        Token::Label(_) => nth(1, |token| matches!(token, Token::Label(_)))?,
        Token::Side(..) => nth(1, is_side)?,
        _ => (nth(1, is_side).and(nth(0, is_side)).map(|at| at + 1))
            .or(nth(0, |token| *token == Token::Comma))
            .or(nth(1, |token| *token == Token::Unit(0)).map(|at| at - 1))
            .or((tokens.len() == 2 && (text.contains('.') || text.contains(','))).then_some(1))?,
    };
    let (first, second) = (angle(&tokens[..middle])?, angle(&tokens[middle..])?);
    Some(first.and_then(|first| match (first, second?) {
        ((lon, Some(Axis::Lon)), (lat, Some(Axis::Lat))) => Ok((lat, lon)),
        ((lat, None | Some(Axis::Lat)), (lon, None | Some(Axis::Lon))) => Ok((lat, lon)),
        _ => Err(CoordinateFlaw::SameAxis),
    }))
}

/// `48,85 2,29` has two commas between digits, and no point.
fn with_decimal_points(text: &str) -> String {
    let bytes = text.as_bytes();
    let is_decimal = |at: usize| {
        at > 0 && bytes[at - 1].is_ascii_digit() && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
    };
    if text.contains('.') || text.match_indices(',').filter(|&(at, _)| is_decimal(at)).count() != 2 {
        return text.to_owned();
    }
    text.char_indices().map(|(at, sign)| if sign == ',' && is_decimal(at) { '.' } else { sign }).collect()
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while !rest.is_empty() {
        let digits = rest.strip_prefix(['-', '+']).unwrap_or(rest);
        let length =
            rest.len() - digits.trim_start_matches(|sign: char| sign.is_ascii_digit() || sign == '.').len();
        let (length, token) = match SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            Some(&(sign, token)) => (sign.len(), token),
            None => (length, Token::Number(rest[..length].parse().ok()?)),
        };
        if token != Token::Filler {
            tokens.push(token);
        }
        rest = rest[length..].trim_start();
    }
    Some(tokens)
}

/// Degrees, and their axis if it is named.
fn angle(tokens: &[Token]) -> Option<Result<(f64, Option<Axis>), CoordinateFlaw>> {
    let (mut parts, mut axis, mut side) = (Vec::new(), None, None);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            Token::Number(value) if parts.len() < 3 => parts.push(value),
            Token::Unit(unit) if unit + 1 == parts.len() => {}
            Token::Side(named, sign) if side.is_none() => (axis, side) = (Some(named), Some(sign)),
            Token::Label(named) => axis = Some(named),
            Token::Comma if index == 0 || index + 1 == tokens.len() => {}
            _ => return None,
        }
    }
    let (degrees, finer) = parts.split_first()?;
    let size = degrees.abs() + finer.iter().zip([60.0, 3600.0]).map(|(part, per)| part / per).sum::<f64>();
    Some(if finer.iter().any(|part| part.is_sign_negative() || *part >= 60.0) {
        Err(CoordinateFlaw::Sixtieths)
    } else if parts[..parts.len() - 1].iter().any(|part| part.fract() != 0.0) {
        Err(CoordinateFlaw::EarlyDecimals)
    } else if degrees.is_sign_negative() && side == Some(1.0) {
        Err(CoordinateFlaw::TwoSigns)
    } else {
        Ok((size.copysign(side.unwrap_or(*degrees)), axis))
    })
}
