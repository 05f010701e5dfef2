//! Reads OpenStreetMap's binary format. Field numbers are those of its two `.proto` files.

use super::assemble::assemble;
use super::collect::{Collector, MOST_MEMBERS};
use super::tags::{Key, Tags};
use crate::plan::model::streets::StreetMap;
use crate::plan::read::fault::{BlockDamage, Damage, MapFault, Measure, ReadError};
use crate::plan::tools::memory;
use crate::plan::tools::threads::ahead;
use crate::plan::tools::wire::Value::{Bytes, Number};
use crate::plan::tools::wire::{Malformed, Wire, signed};
use flate2::{Decompress, FlushDecompress, Status};
use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};

/// The format's own limits.
const MOST_HEADER_BYTES: u64 = 64 << 10;
const MOST_BLOCK_BYTES: u64 = 32 << 20;

const MOST_UNPACKED_BYTES: u64 = 16 << 30;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// Ways to pack a block that are not read, by their fields.
const OTHER_PACKINGS: [(u64, &str); 4] = [(4, "lzma"), (5, "bzip2"), (6, "lz4"), (7, "zstd")];

pub fn read(input: impl Read + Send) -> Result<StreetMap, ReadError> {
    let mut blocks = Blocks { input: BufReader::with_capacity(64 << 10, input), count: 0, unpacked: 0 };
    let mut collector = Collector::default();
    ahead(
        || blocks.next_data(),
        |mut blocks| blocks.try_for_each(|block| Block::read(&block?, &mut collector)),
    )?;
    assemble(collector)
}

struct Blocks<R> {
    input: BufReader<R>,
    count: u64,
    unpacked: u64,
}

impl<R: Read> Blocks<R> {
    fn next_data(&mut self) -> Result<Option<Vec<u8>>, ReadError> {
        while !self.input.fill_buf()?.is_empty() {
            self.count += 1;
            let length = self.take(4, 4)?.iter().fold(0, |length, &byte| length << 8 | u64::from(byte));
            let header = self.take(length, MOST_HEADER_BYTES)?;
            let (mut fields, mut kind, mut length) = (Wire(&header), &[][..], None);
            while let Some(field) = fields.field()? {
                match field {
                    (1, Bytes(bytes)) => kind = bytes,
                    (3, Number(number)) => length = Some(number),
                    _ => {}
                }
            }
            let blob = self.take(length.ok_or(Malformed)?, MOST_BLOCK_BYTES)?;
            match (kind, self.count) {
                (b"OSMHeader", _) => check_features(&self.unpack(&blob)?)?,
                (_, 1) => return Err(self.damaged(BlockDamage::NoHeader)),
                (b"OSMData", _) => return self.unpack(&blob).map(Some),
                // Other types are to be skipped, but this one is a data block that was damaged.
                _ if strsim::generic_levenshtein(&kind.to_vec(), &b"OSMData".to_vec()) == 1 => {
                    return Err(self.damaged(BlockDamage::MisspeltType));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn take(&mut self, length: u64, most: u64) -> Result<Vec<u8>, ReadError> {
        let mut bytes = self.room(length, most)?;
        self.input.by_ref().take(length).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(self.damaged(BlockDamage::CutShort)) }
    }

    fn room(&mut self, length: u64, most: u64) -> Result<Vec<u8>, ReadError> {
        if length > most {
            return Err(self.damaged(BlockDamage::Overlong { claimed: length, most }));
        }
        self.unpacked += length;
        if self.unpacked > MOST_UNPACKED_BYTES {
            return Err(ReadError::too_large(MOST_UNPACKED_BYTES >> 30, Measure::UnpackedGibibytes));
        }
        let mut bytes = Vec::new();
        memory::make_room(&mut bytes, length as usize + 1)?;
        Ok(bytes)
    }

    fn unpack(&mut self, blob: &[u8]) -> Result<Vec<u8>, ReadError> {
        let (mut fields, mut length, mut packed) = (Wire(blob), MOST_BLOCK_BYTES, None);
        while let Some(field) = fields.field()? {
            match (field, OTHER_PACKINGS.iter().find(|packing| packing.0 == field.0)) {
                ((1, Bytes(raw)), _) => return Ok(raw.to_vec()),
                ((2, Number(number)), _) => length = number,
                ((3, Bytes(bytes)), _) => packed = Some(bytes),
                (_, Some((_, name))) => return Err(MapFault::UnknownPacking(name).into()),
                _ => {}
            }
        }
        let mut bytes = self.room(length, MOST_BLOCK_BYTES)?;
        match Decompress::new(true).decompress_vec(
            packed.ok_or(Malformed)?,
            &mut bytes,
            FlushDecompress::Finish,
        ) {
            Ok(Status::StreamEnd) => Ok(bytes),
            _ => Err(self.damaged(BlockDamage::WrongSize)),
        }
    }

    fn damaged(&self, damage: BlockDamage) -> ReadError {
        Damage::Block(self.count, damage).into()
    }
}

fn check_features(header: &[u8]) -> Result<(), ReadError> {
    let mut fields = Wire(header);
    while let Some(field) = fields.field()? {
        if let (4, Bytes(feature)) = field
            && !KNOWN_FEATURES.iter().any(|known| known.as_bytes() == feature)
        {
            return Err(MapFault::UnknownFeature(String::from_utf8_lossy(feature).into_owned()).into());
        }
    }
    Ok(())
}

/// What the elements of one block share.
struct Block<'a> {
    strings: Vec<(Option<Key>, Cow<'a, str>)>,
    /// In billionths of a degree.
    granularity: i64,
    lat_offset: i64,
    lon_offset: i64,
}

/// The fields of a node, way or relation.
#[derive(Default)]
struct Fields<'a> {
    numbers: [u64; 11],
    lists: [Wire<'a>; 11],
}

impl<'a> Fields<'a> {
    #[inline]
    fn read(bytes: &'a [u8], lists: &[u64]) -> Result<Self, Malformed> {
        let (mut fields, mut element) = (Wire(bytes), Fields::default());
        while let Some((field, value)) = fields.field()? {
            match value {
                // A list that is not packed, or comes in parts, would be misread.
                Bytes(bytes) if lists.contains(&field) && element.lists[field as usize].is_empty() => {
                    element.lists[field as usize] = Wire(bytes)
                }
                _ if lists.contains(&field) => return Err(Malformed),
                Number(number) if field <= 10 => element.numbers[field as usize] = number,
                _ => {}
            }
        }
        Ok(element)
    }
}

impl<'a> Block<'a> {
    fn read(bytes: &'a [u8], collector: &mut Collector) -> Result<(), ReadError> {
        let mut block = Block { strings: Vec::new(), granularity: 100, lat_offset: 0, lon_offset: 0 };
        let mut fields = Wire(bytes);
        while let Some(field) = fields.field()? {
            match field {
                (1, Bytes(table)) => {
                    let mut strings = Wire(table);
                    while let Some((1, Bytes(string))) = strings.field()? {
                        let text = std::str::from_utf8(string)
                            .map_or_else(|_| String::from_utf8_lossy(string), Cow::from);
                        memory::push(&mut block.strings, (Key::of(&text), text))?;
                    }
                }
                (17, Number(number)) => block.granularity = number as i64,
                (19, Number(number)) => block.lat_offset = number as i64,
                (20, Number(number)) => block.lon_offset = number as i64,
                _ => {}
            }
        }
        let (mut fields, mut tags, mut members) = (Wire(bytes), Tags::new(), Vec::new());
        while let Some(field) = fields.field()? {
            let (2, Bytes(group)) = field else { continue };
            let mut elements = Wire(group);
            while let Some(element) = elements.field()? {
                match element {
                    (1, Bytes(node)) => block.node(node, &mut tags, collector)?,
                    (2, Bytes(nodes)) => block.dense_nodes(nodes, &mut tags, collector)?,
                    (3, Bytes(way)) => block.way(way, &mut tags, &mut members, collector)?,
                    (4, Bytes(relation)) => block.relation(relation, &mut tags, &mut members, collector)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn degrees(&self, lat: i64, lon: i64) -> (f64, f64) {
        let scaled =
            |units: i64, offset: i64| 1e-9 * (units as f64 * self.granularity as f64 + offset as f64);
        (scaled(lat, self.lat_offset), scaled(lon, self.lon_offset))
    }

    #[inline]
    fn string(&self, index: u64) -> Result<&(Option<Key>, Cow<'a, str>), Malformed> {
        self.strings.get(index as usize).ok_or(Malformed)
    }

    #[inline]
    fn add_tag<'b>(&'b self, key: u64, value: u64, tags: &mut Tags<'b>) -> Result<(), Malformed> {
        if let (Some(key), _) = self.string(key)? {
            tags.add(*key, &self.string(value)?.1);
        }
        Ok(())
    }

    fn read_tags<'b>(&'b self, element: &Fields, tags: &mut Tags<'b>) -> Result<(), Malformed> {
        let [_, _, mut keys, mut values, ..] = element.lists;
        tags.clear();
        while !keys.is_empty() || !values.is_empty() {
            self.add_tag(keys.number()?, values.number()?, tags)?;
        }
        Ok(())
    }

    fn node<'b>(
        &'b self,
        bytes: &[u8],
        tags: &mut Tags<'b>,
        collector: &mut Collector,
    ) -> Result<(), ReadError> {
        let element = Fields::read(bytes, &[2, 3])?;
        self.read_tags(&element, tags)?;
        let [_, id, .., lat, lon, _] = element.numbers.map(signed);
        let (lat, lon) = self.degrees(lat, lon);
        collector.node(id, lat, lon, tags)
    }

    fn dense_nodes<'b>(
        &'b self,
        bytes: &[u8],
        tags: &mut Tags<'b>,
        collector: &mut Collector,
    ) -> Result<(), ReadError> {
        let [_, mut ids, .., mut lats, mut lons, mut pairs] = Fields::read(bytes, &[1, 8, 9, 10])?.lists;
        let (mut id, mut lat, mut lon) = (0, 0, 0);
        while !ids.is_empty() {
            tags.clear();
            while !pairs.is_empty()
                && let key @ 1.. = pairs.number()?
            {
                self.add_tag(key, pairs.number()?, tags)?;
            }
            let (lat, lon) = self.degrees(lats.step(&mut lat)?, lons.step(&mut lon)?);
            collector.node(ids.step(&mut id)?, lat, lon, tags)?;
        }
        if lats.is_empty() && lons.is_empty() { Ok(()) } else { Err(Malformed.into()) }
    }

    fn way<'b>(
        &'b self,
        bytes: &[u8],
        tags: &mut Tags<'b>,
        nodes: &mut Vec<i64>,
        collector: &mut Collector,
    ) -> Result<(), ReadError> {
        let element = Fields::read(bytes, &[2, 3, 8, 9, 10])?;
        let ([_, way, ..], [.., mut ids, mut lats, mut lons]) = (element.numbers, element.lists);
        let (mut id, mut lat, mut lon) = (0, 0, 0);
        tags.clear();
        nodes.clear();
        while !ids.is_empty() && nodes.len() <= MOST_MEMBERS {
            nodes.push(ids.step(&mut id)?);
            if !lats.is_empty() {
                // A node that is missing has a location off the Earth here.
                let (lat, lon) = self.degrees(lats.step(&mut lat)?, lons.step(&mut lon)?);
                if lat.abs() <= 90.0 {
                    collector.node(id, lat, lon, tags)?;
                }
            }
        }
        self.read_tags(&element, tags)?;
        collector.way(way as i64, nodes, tags)
    }

    fn relation<'b>(
        &'b self,
        bytes: &[u8],
        tags: &mut Tags<'b>,
        ways: &mut Vec<i64>,
        collector: &mut Collector,
    ) -> Result<(), ReadError> {
        const WAY: u64 = 1;
        let element = Fields::read(bytes, &[2, 3, 8, 9, 10])?;
        let ([.., mut roles, mut ids, mut kinds], mut id) = (element.lists, 0);
        ways.clear();
        while !ids.is_empty() && ways.len() <= MOST_MEMBERS {
            let (member, (_, role)) = (ids.step(&mut id)?, self.string(roles.number()?)?);
            if kinds.number()? == WAY && role != "inner" {
                ways.push(member);
            }
        }
        self.read_tags(&element, tags)?;
        collector.relation(ways, tags)
    }
}
