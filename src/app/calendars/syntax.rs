//! Components and their properties. Both are slices of the unfolded text.

use super::fault::CalendarFault;
use crate::plan::tools::encoding;
use std::iter;
use std::ops::Range;

const LAST_LINE: &str = "END:VCALENDAR";

/// The properties that may name a zone.
const TIMES: [&str; 5] = ["DTSTART", "DTEND", "EXDATE", "RDATE", "RECURRENCE-ID"];

/// Real files nest four deep at most.
const MOST_DEPTH: usize = 16;

/// What lies between a `BEGIN` and its `END`.
#[derive(Clone, Copy)]
pub struct Component<'a> {
    name: &'a str,
    /// That of its `BEGIN`, from 1.
    pub line: usize,
    body: &'a str,
}

/// Such as `DTSTART;TZID=Europe/Rome:20270115T083000`.
#[derive(Clone, Copy)]
pub struct Property<'a> {
    /// It is empty on a line that is no property, such as the rest of one that was not folded.
    pub name: &'a str,
    parameters: &'a str,
    pub value: &'a str,
}

enum Part<'a> {
    Property(Property<'a>),
    Component(Component<'a>),
}

impl<'a> Component<'a> {
    /// The whole file, whose components are calendars.
    pub fn root(text: &'a str) -> Result<Component<'a>, CalendarFault> {
        let is = |line: &str, wanted: &str| line.trim().eq_ignore_ascii_case(wanted);
        let last_bound = text.lines().rfind(|line| is(line, FIRST_LINE) || is(line, LAST_LINE));
        if !last_bound.is_some_and(|line| is(line, LAST_LINE)) {
            return Err(CalendarFault::CutShort);
        }
        check_nesting(text)?;
        Ok(Component { name: "", line: 0, body: text })
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// Not those of the components within it.
    pub fn properties(self) -> impl Iterator<Item = Property<'a>> {
        self.parts()
            .filter_map(|part| if let Part::Property(property) = part { Some(property) } else { None })
    }

    pub fn components(self) -> impl Iterator<Item = Component<'a>> {
        self.parts().filter_map(|part| if let Part::Component(inner) = part { Some(inner) } else { None })
    }

    fn parts(self) -> impl Iterator<Item = Part<'a>> {
        let mut lines = numbered(self.body).filter(|(_, _, line)| !line.trim_end().is_empty());
        iter::from_fn(move || {
            let (number, offset, line) = lines.next()?;
            let Some(name) = opened_by(line) else { return Some(Part::Property(Property::on(line))) };
            let mut depth = 1;
            let (_, end, _) = lines.find(|(_, _, line)| {
                depth += i32::from(opened_by(line).is_some()) - i32::from(closed_by(line).is_some());
                depth == 0
            })?;
            let body = &self.body[offset + line.len()..end];
            Some(Part::Component(Component { name, line: self.line + number, body }))
        })
    }
}

/// Each line with its number and its offset in bytes.
fn numbered(text: &str) -> impl Iterator<Item = (usize, usize, &str)> {
    let mut end = 0;
    text.split_inclusive('\n').zip(1..).map(move |(line, number)| {
        end += line.len();
        (number, end - line.len(), line)
    })
}

/// An event that is in the wrong place would be lost in silence.
fn check_nesting(text: &str) -> Result<(), CalendarFault> {
    let mut open: Vec<&str> = Vec::new();
    for (number, _, line) in numbered(text) {
        let innermost = open.last().copied();
        let is_in_place = if let Some(name) = opened_by(line) {
            let depth = open.len();
            open.push(name);
            match &name.to_ascii_uppercase()[..] {
                "VCALENDAR" => depth == 0,
                "VEVENT" => depth == 1,
                _ => (1..MOST_DEPTH).contains(&depth),
            }
        } else if let Some(name) = closed_by(line) {
            open.pop().is_some_and(|open| open.eq_ignore_ascii_case(name))
        } else {
            true
        };
        if !is_in_place {
            return Err(CalendarFault::Misplaced {
                line: number,
                found: excerpt(line),
                open: innermost.map(excerpt),
            });
        }
    }
    Ok(())
}

pub fn excerpt(line: &str) -> String {
    line.trim().chars().take_while(|character| !character.is_control()).take(30).collect()
}

fn opened_by(line: &str) -> Option<&str> {
    name_after("BEGIN:", line)
}

fn closed_by(line: &str) -> Option<&str> {
    name_after("END:", line)
}

/// Text that was not folded may have a line such as `End: 10:00`, which ends nothing.
fn name_after<'a>(word: &str, line: &'a str) -> Option<&'a str> {
    let (start, rest) = line.trim_start().split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then(|| rest.trim()).filter(|name| is_a_name(name))
}

fn is_a_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

impl<'a> Property<'a> {
    fn on(line: &'a str) -> Property<'a> {
        let line = line.trim_end();
        let colon = colon_before_the_value(line);
        let (head, value) = colon.map_or(("", line), |colon| (&line[..colon], &line[colon + 1..]));
        let (name, parameters) = head.split_once(';').unwrap_or((head, ""));
        if is_a_name(name) && !value.starts_with("//") {
            Property { name, parameters, value: value.trim_start() }
        } else {
            Property { name: "", parameters: "", value: line }
        }
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn has_value(&self, value: &str) -> bool {
        self.value.eq_ignore_ascii_case(value)
    }

    pub fn parameter(&self, name: &str) -> Option<&'a str> {
        let mut pairs = self.parameters.split(outside_quotes(';')).filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value.trim_matches(['"', ' ']))
    }

    pub fn text(&self) -> String {
        unescaped(self.value)
    }
}

fn colon_before_the_value(line: &str) -> Option<usize> {
    let (name, _) = line.split_once(';').unwrap_or_default();
    // A time holds no colon, but a zone may, and Google does not quote it: `TZID=GMT+05:30`.
    if TIMES.iter().any(|time| time.eq_ignore_ascii_case(name)) {
        return line.rfind(':');
    }
    // If a quotation mark is left open, the value is most likely after the last colon.
    line.find(outside_quotes(':')).or_else(|| line.rfind(':'))
}

pub fn unescaped(value: &str) -> String {
    let (mut text, mut characters) = (String::with_capacity(value.len()), value.chars());
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        match characters.next() {
            Some('n' | 'N') => text.push('\n'),
            Some(sign @ (',' | ';' | ':' | '"' | '\\')) => text.push(sign),
            other => text.extend(iter::once('\\').chain(other)),
        }
    }
    text
}

/// A pattern for searching a text from its start.
fn outside_quotes(wanted: char) -> impl FnMut(char) -> bool {
    let mut is_quoted = false;
    move |character| {
        is_quoted ^= character == '"';
        character == wanted && !is_quoted
    }
}

// From a file's bytes to text with one whole property on each line.

const FIRST_LINE: &str = "BEGIN:VCALENDAR";

/// By the first bytes of a file.
pub fn is_calendar(head: &[u8]) -> bool {
    opening(head).starts_with(FIRST_LINE)
}

pub fn is_web_page(head: &[u8]) -> bool {
    let opening = opening(head);
    let has_a_tag = ["<!DOCTYPE HTML", "<HTML", "<HEAD>"].iter().any(|tag| opening.contains(tag));
    opening.starts_with('<') && has_a_tag && !opening.contains("<OSM")
}

fn opening(head: &[u8]) -> String {
    unfolded(head.to_vec()).trim_start().to_ascii_uppercase()
}

/// Lines end in LF. Blank lines follow one that was folded, so that each keeps its number.
pub fn unfolded(bytes: Vec<u8>) -> String {
    let mut bytes = from_wide(&bytes).map_or(bytes, String::into_bytes);
    // A fold may lie inside a character, so this comes before decoding.
    unfold(&mut bytes);
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| encoding::decoded(error.as_bytes()));
    // Files that were joined have a byte-order mark each.
    if text.contains('\u{FEFF}') {
        text.retain(|character| character != '\u{FEFF}');
    }
    mend_parameters(&mut text);
    text
}

/// Apple puts raw line breaks into quoted parameters. Each becomes a space, and a blank line follows for it.
fn mend_parameters(text: &mut String) {
    let mut broken: Vec<Range<usize>> = Vec::new();
    for (_, offset, line) in numbered(text) {
        let is_left_open = line.contains("=\"") && line.find(outside_quotes(':')).is_none();
        if is_left_open && broken.last().is_none_or(|last| last.end <= offset) {
            broken.extend(length_of_a_broken_property(&text[offset..]).map(|length| offset..offset + length));
        }
    }
    if broken.is_empty() {
        return;
    }
    let (mut mended, mut done) = (String::with_capacity(text.len()), 0);
    for span in broken {
        let property = &text[span.clone()];
        mended += &text[done..span.start];
        mended += &Vec::from_iter(property.lines().filter(|line| !line.is_empty())).join(" ");
        mended.extend(property.matches('\n'));
        done = span.end;
    }
    *text = mended + &text[done..];
}

/// `None` unless a later line closes the quote and has the value, before any line that is a property of its own.
fn length_of_a_broken_property(text: &str) -> Option<usize> {
    const MOST_LINES: usize = 100;
    let is_a_property = |line: &str| {
        let name = line.split([':', ';']).next().unwrap_or_default();
        name.len() < line.len() && is_a_name(name) && !name.contains(char::is_lowercase)
    };
    let mut starts_the_value = outside_quotes(':');
    for (number, offset, line) in numbered(text).take(MOST_LINES) {
        if is_a_property(line) != (number == 1) {
            return None;
        }
        if line.chars().any(&mut starts_the_value) {
            return Some(offset + line.len());
        }
    }
    None
}

/// In place, since the result is never longer.
fn unfold(bytes: &mut Vec<u8>) {
    let (mut length, mut pending_ends) = (0, 0);
    let mut previous = 0;
    for index in 0..bytes.len() {
        let byte = bytes[index];
        let starts_a_line = matches!(previous, b'\r' | b'\n');
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\r' | b'\n' => pending_ends += 1,
            b' ' | b'\t' if starts_a_line => {}
            _ => {
                if starts_a_line {
                    bytes[length..length + pending_ends].fill(b'\n');
                    length += std::mem::take(&mut pending_ends);
                }
                bytes[length] = byte;
                length += 1;
            }
        }
        previous = byte;
    }
    bytes.truncate(length);
}

/// `None` unless it is in UTF-16 or UTF-32.
fn from_wide(bytes: &[u8]) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        char::decode_utf16(units).map(|read| read.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, ..] => Some(utf32(u32::from_be_bytes)),
        [0xFF, 0xFE, ..] | [_, 0, ..] => Some(utf16(u16::from_le_bytes)),
        [0xFE, 0xFF, ..] | [0, ..] => Some(utf16(u16::from_be_bytes)),
        _ => None,
    }
}
