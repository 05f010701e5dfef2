//! Reads OpenStreetMap's binary format.

use super::StreetMap;
use super::collect::Collector;
use super::tags::Tags;
use crate::plan::error::{Error, ErrorKind, quoted};
use osmpbf::{BlobDecode, BlobReader, Element, HeaderBlock, PrimitiveBlock, RelMemberType};
use std::io::{self, BufRead, BufReader, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn read(input: impl Read + Send) -> Result<StreetMap, Error> {
    let mut input = BufReader::with_capacity(64 << 10, input);
    let mut collector = Collector::default();
    let mut block = 0;
    while !input.fill_buf().map_err(|error| Error::reading(&error))?.is_empty() {
        block += 1;
        let damaged = |detail: &dyn std::fmt::Display| Error::damaged(format!("block {block}: {detail}"));
        // The crate takes a file that ends inside a block for one that has ended.
        let mut watched = Watched { input: &mut input, has_ended: false };
        let blob = BlobReader::new(&mut watched).next().filter(|_| !watched.has_ended);
        let blob =
            blob.ok_or_else(|| damaged(&"the file ends inside it"))?.map_err(|error| damaged(&error))?;
        match (blob.decode().map_err(|error| damaged(&error))?, block) {
            (BlobDecode::OsmHeader(header), _) => check_features(&header)?,
            (_, 1) => return Err(damaged(&"it is not the header of an OpenStreetMap file")),
            (BlobDecode::OsmData(data), _) => {
                // The crate panics on a relation's member of an unknown type.
                let collected = catch_unwind(AssertUnwindSafe(|| collect(&data, &mut collector)));
                collected.map_err(|_| damaged(&"it holds an impossible value"))??;
            }
            (BlobDecode::Unknown(kind), _) => {
                return Err(damaged(&format!("it is of the unknown type {}", quoted(kind))));
            }
        }
    }
    collector.finish()
}

struct Watched<R> {
    input: R,
    has_ended: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.has_ended |= count == 0 && !buffer.is_empty();
        Ok(count)
    }
}

fn check_features(header: &HeaderBlock) -> Result<(), Error> {
    let known = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
    match header.required_features().iter().find(|feature| !known.contains(&&feature[..])) {
        Some(feature) => {
            let message = format!(
                "the file needs the feature {}, expected a plain extract of today's map",
                quoted(feature)
            );
            Err(Error::new(ErrorKind::Map, message))
        }
        None => Ok(()),
    }
}

fn collect(block: &PrimitiveBlock, collector: &mut Collector) -> Result<(), Error> {
    let (mut tags, mut ids) = (Vec::new(), Vec::new());
    for element in block.elements() {
        tags.clear();
        ids.clear();
        match element {
            Element::Node(node) => {
                tags.extend(node.tags());
                collector.node(node.id(), node.lat(), node.lon(), Tags(&tags))?;
            }
            Element::DenseNode(node) => {
                tags.extend(node.tags());
                collector.node(node.id(), node.lat(), node.lon(), Tags(&tags))?;
            }
            Element::Way(way) => {
                tags.extend(way.tags());
                ids.extend(way.refs());
                // A node that is missing has a location off the Earth here.
                for (&id, at) in ids.iter().zip(way.node_locations()).filter(|(_, at)| at.lat().abs() <= 90.0)
                {
                    collector.node(id, at.lat(), at.lon(), Tags(&[]))?;
                }
                collector.way(way.id(), &ids, Tags(&tags))?;
            }
            Element::Relation(relation) => {
                tags.extend(relation.tags());
                let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
                ids.extend(ways.map(|member| member.member_id));
                collector.relation(&ids, Tags(&tags));
            }
        }
    }
    Ok(())
}
