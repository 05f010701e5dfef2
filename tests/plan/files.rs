//! The file formats, whole and damaged.

use crate::tiny_map::{TinyMap, at};
use crate::{seconds, trip};
use flate2::Compression;
use flate2::read::GzEncoder;
use leaveby::plan::{ErrorKind, Map};
use std::io::{self, Read};

const XML: &str = include_str!("../../examples/town.osm");
/// `osmium cat` of that file.
const PBF: &[u8] = include_bytes!("../cases/town.osm.pbf");
/// The same with a relation added, and without compression or dense nodes.
const PLAIN_PBF: &[u8] = include_bytes!("../cases/town-uncompressed.osm.pbf");

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    GzEncoder::new(bytes, Compression::fast()).read_to_end(&mut packed).unwrap();
    packed
}

fn commute(bytes: &[u8]) -> Result<Option<f64>, leaveby::plan::Error> {
    Ok(Map::read(bytes)?.plan(&trip("Home", "Office"))?.as_ref().map(seconds))
}

#[test]
fn every_format_gives_the_same_plan() {
    let expected = commute(XML.as_bytes()).unwrap().unwrap();
    let utf16: Vec<u8> = format!("\u{FEFF}{XML}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = XML.replace("UTF-8", "ISO-8859-1").replace("Quay", "Quäy").chars().map(|c| c as u8).collect();
    for bytes in
        [PBF.into(), PLAIN_PBF.into(), gzipped(XML.as_bytes()), format!("\u{FEFF}{XML}").into(), utf16, latin]
    {
        assert_eq!(commute(&bytes).unwrap(), Some(expected));
    }
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for bytes in [PBF, PLAIN_PBF, XML.trim_end().as_bytes(), &gzipped(XML.as_bytes())] {
        let accepted = (0..bytes.len()).filter(|&cut| Map::read(&bytes[..cut]).is_ok()).count();
        // PBF has no end mark, so the cut just before the block of relations cannot be told.
        assert_eq!(accepted, usize::from(bytes == PLAIN_PBF));
    }
}

#[test]
fn a_changed_byte_is_refused_or_harmless_where_there_are_checksums() {
    let expected = commute(PBF).unwrap();
    for bytes in [PBF, &gzipped(XML.as_bytes())] {
        for (place, flip) in (0..bytes.len()).flat_map(|place| [(place, 1), (place, 0x80)]) {
            let mut damaged = bytes.to_vec();
            damaged[place] ^= flip;
            assert!(commute(&damaged).map_or(true, |found| found == expected), "byte {place}");
        }
    }
}

#[test]
fn a_changed_byte_never_panics_where_there_are_none() {
    let mut refusals = String::new();
    for (place, flip) in (0..PLAIN_PBF.len()).flat_map(|place| [(place, 4), (place, 0x80)]) {
        let mut damaged = PLAIN_PBF.to_vec();
        damaged[place] ^= flip;
        refusals.extend(commute(&damaged).err().map(|error| error.to_string()));
    }
    assert!(refusals.contains("an impossible value"));
}

#[test]
fn faults_in_xml_name_their_line() {
    for (good, bad, words) in [
        ("lat=\"30.0060\"", "lat=\"north\"", "\"north\""),
        ("lat=\"30.0060\"", "lat=\"95\"", "not on Earth"),
        ("</way>", "</wag>", "wag"),
    ] {
        let line = XML.lines().position(|line| line.contains(good)).unwrap() as u64 + 1;
        let error = Map::read(XML.replacen(good, bad, 1).as_bytes()).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn what_an_editor_deleted_is_gone() {
    let xml = TinyMap::default().way(&[(0, 0), (900, 0)], "highway=path").xml();
    assert!(Map::read(xml.as_bytes()).unwrap().plan(&trip(&at(0, 0), &at(900, 0))).unwrap().is_some());
    let error = Map::read(xml.replace("<way ", "<way action='delete' ").as_bytes()).unwrap_err();
    assert!(error.to_string().contains("no streets"));
}

#[test]
fn other_files_are_named_for_what_they_are() {
    for (bytes, words) in [
        (&b"PK\x03\x04"[..], "workbook"),
        (b"BZh91AY", "bzip2"),
        (b"<?xml version='1.0'?><gpx/>", "\"gpx\""),
        (b"", "empty"),
    ] {
        assert!(Map::read(bytes).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn size_limits_hold() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len((1 << 30) + 1).unwrap();
    assert_eq!(Map::open(huge.path()).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(Map::read(io::repeat(b'a')).unwrap_err().kind(), ErrorKind::TooLarge);
    assert!(Map::read(b"<osm>".chain(io::repeat(b' '))).unwrap_err().to_string().contains("over 1 MiB"));
}
