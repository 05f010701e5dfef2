//! Reads OpenStreetMap's XML, as its API, Overpass and JOSM write it.

use super::assemble::assemble;
use super::collect::{Collector, MOST_MEMBERS};
use super::tags::{Key, Tags};
use crate::plan::model::streets::StreetMap;
use crate::plan::read::fault::{Damage, MapFault, Measure, ReadError};
use crate::plan::tools::memory;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::io::{BufReader, Read};
use std::str::FromStr;

const MOST_BYTES: u64 = 2 << 30;

/// One tag, or the text between two, is held in memory whole.
const MOST_BYTES_AT_ONCE: u64 = 1 << 20;
const MOST_DEPTH: usize = 16;

/// For one element, counting only the tags that matter.
const MOST_TAG_BYTES: usize = 1 << 20;

/// The encoding of a file that starts with `head`, if it is XML.
pub fn encoding(head: &[u8]) -> Option<&'static Encoding> {
    let unmarked = match head {
        [b'<', 0, ..] => UTF_16LE,
        [0, b'<', ..] => UTF_16BE,
        _ => UTF_8,
    };
    let (text, found, _) = unmarked.decode(head);
    let first_tag = text.trim_start().split('>').next()?;
    if !["<?xml", "<osm", "<!"].iter().any(|start| first_tag.starts_with(start)) {
        return None;
    }
    let label = first_tag.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    Some(declared.filter(|declared| found == UTF_8 && declared.is_ascii_compatible()).unwrap_or(found))
}

pub fn read(input: impl Read, encoding: &'static Encoding) -> Result<StreetMap, ReadError> {
    let mut decoder = DecodeReaderBytesBuilder::new();
    // UTF-8 passes through as it is, so that a bad byte is reported and not replaced.
    decoder
        .encoding(Some(encoding).filter(|&encoding| encoding != UTF_8))
        .utf8_passthru(true)
        .strip_bom(true);
    let mut reader = Reader::from_reader(BufReader::with_capacity(64 << 10, decoder.build(input)).take(0));
    let (mut document, mut buffer, mut line) = (Document::default(), Vec::new(), 1);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MOST_BYTES_AT_ONCE);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            return Err(ReadError::from(Damage::OverlongXml).at_line(line));
        }
        if reader.buffer_position() > MOST_BYTES {
            return Err(ReadError::too_large(MOST_BYTES >> 30, Measure::XmlGibibytes));
        }
        let handled = match event {
            Ok(Event::Start(tag)) => document.open(&tag),
            Ok(Event::Empty(tag)) => document.open(&tag).and_then(|()| document.close()),
            Ok(Event::End(_)) => document.close(),
            Ok(Event::Eof) if document.depth == 0 => return document.finish(),
            Ok(Event::Eof) => Err(Damage::UnclosedXml.into()),
            Ok(Event::Text(text)) if matches!(document.element, Some(Element::Remark)) => remark(&text),
            Ok(_) => Ok(()),
            Err(error) => Err(reported(error)),
        };
        handled.map_err(|error| error.at_line(line))?;
        line += buffer.iter().filter(|&&byte| byte == b'\n').count() as u64;
    }
}

#[derive(Default)]
struct Document {
    collector: Collector,
    depth: usize,
    /// The child of `<osm>` that is open.
    element: Option<Element>,
    tags: Vec<(Key, String)>,
    tag_bytes: usize,
    members: Vec<i64>,
    /// The kind, id and version of every element that has one.
    versions: Vec<(u8, i64, u32)>,
}

enum Element {
    Node {
        id: i64,
        lat: f64,
        lon: f64,
    },
    Way {
        id: i64,
    },
    Relation,
    /// Where a server says that it gave up.
    Remark,
}

impl Document {
    fn open(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        self.depth += 1;
        match (self.depth, tag.name().0, &self.element) {
            (1, "osm", _) => {}
            (1, other, _) => return Err(MapFault::UnknownRoot(other.to_owned()).into()),
            (2, "remark" | "error", _) => self.element = Some(Element::Remark),
            (2, kind @ ("node" | "way" | "relation"), _) => {
                if let Some(version) = attribute(tag, "version")?.and_then(|version| version.parse().ok()) {
                    memory::push(&mut self.versions, (kind.as_bytes()[0], number(tag, "id")?, version))?;
                }
                if is_deleted(tag)? {
                    return Ok(());
                }
                self.element = Some(match kind {
                    "node" => Element::Node {
                        id: number(tag, "id")?,
                        lat: number(tag, "lat")?,
                        lon: number(tag, "lon")?,
                    },
                    "way" => Element::Way { id: number(tag, "id")? },
                    _ => Element::Relation,
                });
            }
            (3, "tag", Some(_)) => {
                if let Some(key) = attribute(tag, "k")?.and_then(|key| Key::of(&key)) {
                    let value = attribute(tag, "v")?.unwrap_or_default();
                    self.tag_bytes += value.len() + size_of::<(Key, String)>();
                    self.tags.push((key, value.into_owned()));
                }
            }
            (3, "nd", Some(Element::Way { .. })) => {
                let id = number(tag, "ref")?;
                self.members.push(id);
                // Overpass can put a node's position right here.
                if attribute(tag, "lat")?.is_some() {
                    self.collector.node(id, number(tag, "lat")?, number(tag, "lon")?, &Tags::new())?;
                }
            }
            (3, "member", Some(Element::Relation))
                if attribute(tag, "type")?.as_deref() == Some("way")
                    && attribute(tag, "role")?.as_deref() != Some("inner") =>
            {
                self.members.push(number(tag, "ref")?);
            }
            (MOST_DEPTH.., ..) => return Err(Damage::DeepXml.into()),
            _ => {}
        }
        match (self.members.len(), self.tag_bytes) {
            (..=MOST_MEMBERS, ..=MOST_TAG_BYTES) => Ok(()),
            (..=MOST_MEMBERS, _) => {
                Err(ReadError::too_large(MOST_TAG_BYTES as u64 >> 20, Measure::TagMebibytes))
            }
            _ => Err(ReadError::too_large(MOST_MEMBERS as u64, Measure::Members)),
        }
    }

    fn finish(mut self) -> Result<StreetMap, ReadError> {
        self.versions.sort_unstable();
        let is_history = |pair: &&[(u8, i64, u32)]| matches!(**pair, [(kind, id, old), (other_kind, other_id, new)] if (kind, id) == (other_kind, other_id) && old != new);
        if let Some(&[(_, id, old), (_, _, new)]) = self.versions.windows(2).find(is_history) {
            return Err(MapFault::History { id, old, new }.into());
        }
        drop(self.versions);
        assemble(self.collector)
    }

    fn close(&mut self) -> Result<(), ReadError> {
        self.depth -= 1;
        let Some(element) = self.element.take_if(|_| self.depth == 1) else {
            return Ok(());
        };
        let mut tags = Tags::new();
        self.tags.iter().for_each(|(key, value)| tags.add(*key, value));
        match element {
            Element::Node { id, lat, lon } => self.collector.node(id, lat, lon, &tags)?,
            Element::Way { id } => self.collector.way(id, &self.members, &tags)?,
            Element::Relation => self.collector.relation(&self.members, &tags)?,
            Element::Remark => {}
        }
        self.tags.clear();
        self.tag_bytes = 0;
        self.members.clear();
        Ok(())
    }
}

/// Overpass and the API end a download that failed with a whole document, and these words.
fn remark(text: &str) -> Result<(), ReadError> {
    match text.trim() {
        "" => Ok(()),
        words => Err(Damage::ServerGaveUp(words.to_owned()).into()),
    }
}

/// JOSM keeps what was deleted in the file until it is uploaded.
fn is_deleted(tag: &BytesStart) -> Result<bool, ReadError> {
    Ok(attribute(tag, "action")?.as_deref() == Some("delete")
        || attribute(tag, "visible")?.as_deref() == Some("false"))
}

fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>, ReadError> {
    let found = tag.try_get_attribute(name).map_err(reported)?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
    value.transpose().map_err(reported)
}

fn number<T: FromStr>(tag: &BytesStart, name: &'static str) -> Result<T, ReadError> {
    let value = attribute(tag, name)?;
    value.as_ref().and_then(|value| value.trim().parse().ok()).ok_or_else(|| {
        Damage::NoNumber {
            element: tag.name().0.to_owned(),
            attribute: name,
            found: value.map(Cow::into_owned),
        }
        .into()
    })
}

fn reported(error: impl ToString) -> ReadError {
    Damage::Reported(error.to_string()).into()
}
