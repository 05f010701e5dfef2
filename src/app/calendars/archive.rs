//! A ZIP archive of calendars, as Google exports one.

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipFileHeaderRecord};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A feed may come with a calendar too, but it has stops.
pub fn is_archive_of_calendars(path: &Path) -> bool {
    let look = || {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_file(File::open(path).ok()?, &mut buffer).ok()?;
        let (mut entries, mut has_a_calendar) = (archive.entries(&mut buffer), false);
        while let Some(entry) = entries.next_entry().ok()? {
            let name = file_name(&entry);
            if name.to_ascii_lowercase().starts_with("stop") && !is_a_calendar(&name) {
                return None;
            }
            has_a_calendar |= is_a_calendar(&name);
        }
        Some(has_a_calendar)
    };
    path.is_file() && look() == Some(true)
}

/// `read` is given each one's name, bytes and length.
pub fn for_each_calendar(
    file: File,
    mut read: impl FnMut(&str, &mut dyn Read, u64) -> Result<(), String>,
) -> Result<(), String> {
    let damaged = |error: rawzip::Error| format!("the archive is damaged: {error}");
    let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_file(file, &mut buffer).map_err(damaged)?;
    let mut entries = archive.entries(&mut buffer);
    while let Some(record) = entries.next_entry().map_err(damaged)? {
        let name = file_name(&record);
        if !is_a_calendar(&name) {
            continue;
        }
        if record.flags().is_encrypted() {
            return Err(
                "the archive has a password\nhint: unpack it, and give the calendars in it".to_owned()
            );
        }
        let entry = archive.get_entry(record.wayfinder()).map_err(damaged)?;
        let unpacked: Box<dyn Read> = match record.compression_method() {
            CompressionMethod::STORE => Box::new(entry.reader()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.reader())),
            other => {
                return Err(format!("found packing by {other}, expected Deflate\nhint: unpack it first"));
            }
        };
        read(&name, &mut entry.verifying_reader(unpacked), record.uncompressed_size_hint())?;
    }
    Ok(())
}

fn file_name(entry: &ZipFileHeaderRecord) -> String {
    let path = entry.file_path();
    String::from_utf8_lossy(path.as_ref()).rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

/// A Mac adds a hidden file beside each.
fn is_a_calendar(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".ics") && !name.starts_with("._")
}
