//! A feed's tables as bytes, from a ZIP archive or a folder.

use crate::plan::read::fault::{FeedFault, Foreign, Measure, ReadError};
use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// For all the tables that are read. A national feed has a quarter of this.
pub const MOST_BYTES: u64 = 16 << 30;

const MOST_FILES: usize = 100_000;
const MOST_DEPTH: usize = 3;

pub const TABLES: [&str; 10] = [
    "agency.txt",
    "stops.txt",
    "routes.txt",
    "calendar.txt",
    "calendar_dates.txt",
    "trips.txt",
    "frequencies.txt",
    "transfers.txt",
    "stop_times.txt",
    "shapes.txt",
];

pub struct Source {
    archive: Option<ZipArchive<FileReader>>,
    tables: Vec<Table>,
}

struct Table {
    name: &'static str,
    folder: String,
    bytes: u64,
    place: Place,
}

enum Place {
    File(PathBuf),
    Entry { wayfinder: ZipArchiveEntryWayfinder, method: CompressionMethod, crc: u32, is_encrypted: bool },
}

/// Holds a file to its stated size and checksum, with the inflater's own quick CRC.
struct Checked<'a> {
    input: CrcReader<Box<dyn Read + Send + 'a>>,
    crc: u32,
    bytes_left: u64,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        match self.bytes_left.checked_sub(count as u64) {
            Some(left)
                if count > 0 || buffer.is_empty() || left == 0 && self.input.crc().sum() == self.crc =>
            {
                self.bytes_left = left
            }
            _ => return Err(io::Error::other("a file does not have its stated size and checksum")),
        }
        Ok(count)
    }
}

pub fn is_feed(path: &Path) -> bool {
    let mut head = [0; 4];
    // Only a regular file can be looked into without using it up.
    path.is_dir()
        || path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
            && matches!(head, [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6])
}

fn damaged(error: impl ToString) -> ReadError {
    FeedFault::DamagedArchive(error.to_string()).into()
}

/// The table that a file holds, in any case, and also if it was saved as `.csv`.
fn table_name(file: &str) -> Option<&'static str> {
    let file = file.to_ascii_lowercase().replace(".csv", ".txt");
    TABLES.into_iter().find(|name| *name == file)
}

impl Source {
    pub fn open(path: &Path) -> Result<Source, ReadError> {
        let mut source = Source { archive: None, tables: Vec::new() };
        if path.is_dir() {
            source.list_folder(path, 0, &mut 0)?;
        } else {
            source.list_archive(File::open(path)?)?;
        }
        // The feed is in the outermost folder with stops or their times.
        let folders = source
            .tables
            .iter()
            .filter(|table| table.name.starts_with("stop"))
            .map(|table| (table.folder.matches('/').count(), table.folder.clone()));
        let folders = Vec::from_iter(BTreeSet::from_iter(folders));
        if let [(depth, first), (other_depth, second), ..] = &folders[..]
            && depth == other_depth
        {
            return Err(FeedFault::TwoFeeds(first.clone(), second.clone()).into());
        }
        source.tables.retain(|table| folders.first().is_none_or(|(_, folder)| *folder == table.folder));
        // Of stops.txt and stops.csv, the first is the feed's own.
        source.tables.sort_by_key(|table| matches!(&table.place, Place::File(path) if path.extension().is_some_and(|end| end == "csv")));
        if source.bytes() > MOST_BYTES {
            return Err(ReadError::too_large(MOST_BYTES >> 30, Measure::UnpackedGibibytes));
        }
        Ok(source)
    }

    /// Unpacked, less the shapes, which are read apart.
    pub fn bytes(&self) -> u64 {
        self.tables
            .iter()
            .filter(|table| table.name != "shapes.txt")
            .fold(0, |sum, table| sum.saturating_add(table.bytes))
    }

    /// `None` if the feed lacks the table. Otherwise its bytes, and how many there are.
    pub fn table(&self, name: &str) -> Result<Option<(Bytes<'_>, u64)>, ReadError> {
        let Some(table) = self.tables.iter().find(|table| table.name == name) else { return Ok(None) };
        if table.bytes > MOST_BYTES {
            return Err(ReadError::too_large(MOST_BYTES >> 30, Measure::UnpackedGibibytes));
        }
        let reader: Bytes = match (&table.place, &self.archive) {
            (Place::File(path), _) => Box::new(File::open(path)?.take(table.bytes)),
            (&Place::Entry { wayfinder, method, crc, is_encrypted: false }, Some(archive)) => {
                let entry = archive.get_entry(wayfinder).map_err(damaged)?;
                let checked =
                    |input| Box::new(Checked { input: CrcReader::new(input), crc, bytes_left: table.bytes });
                match method {
                    CompressionMethod::STORE => checked(Box::new(entry.reader())),
                    CompressionMethod::DEFLATE => checked(Box::new(DeflateDecoder::new(entry.reader()))),
                    _ => return Err(FeedFault::UnknownPacking(method.to_string()).into()),
                }
            }
            _ => return Err(FeedFault::Encrypted.into()),
        };
        Ok(Some((reader, table.bytes)))
    }

    pub fn blame(&self, error: io::Error) -> ReadError {
        if self.archive.is_some() { damaged(error) } else { error.into() }
    }

    fn list_folder(&mut self, folder: &Path, depth: usize, count: &mut usize) -> io::Result<()> {
        let mut folders = Vec::new();
        for entry in fs::read_dir(folder)?.take(MOST_FILES.saturating_sub(*count)) {
            let (path, file) =
                entry.map(|entry| (entry.path(), entry.file_name().to_string_lossy().into_owned()))?;
            *count += 1;
            match table_name(&file) {
                Some(name) if path.is_file() => {
                    let (folder, bytes) = (folder.to_string_lossy().into_owned(), path.metadata()?.len());
                    self.tables.push(Table { name, folder, bytes, place: Place::File(path) });
                }
                _ if path.is_dir() && !file.starts_with(['.', '_']) => folders.push(path),
                _ => {}
            }
        }
        let is_here = self
            .tables
            .iter()
            .any(|table| Path::new(&table.folder) == folder && table.name.starts_with("stop"));
        folders
            .iter()
            .filter(|_| !is_here && depth < MOST_DEPTH)
            .try_for_each(|inner| self.list_folder(inner, depth + 1, count))
    }

    fn list_archive(&mut self, file: File) -> Result<(), ReadError> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_file(file, &mut buffer).map_err(damaged)?;
        let (mut entries, mut count, mut inner_archive) = (archive.entries(&mut buffer), 0, None);
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            let path = format!("/{}", String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/"));
            let (folder, file) = path.rsplit_once('/').unwrap_or_default();
            count += 1;
            if count > MOST_FILES {
                return Err(ReadError::too_large(MOST_FILES as u64, Measure::Files));
            } else if ["/[Content_Types].xml", "/content.xml"].contains(&&path[..]) {
                return Err(Foreign::Workbook.into());
            } else if let Some(name) = table_name(file).filter(|_| !folder.contains("__MACOSX")) {
                let place = Place::Entry {
                    wayfinder: entry.wayfinder(),
                    method: entry.compression_method(),
                    crc: entry.crc32(),
                    is_encrypted: entry.flags().is_encrypted(),
                };
                self.tables.push(Table {
                    name,
                    folder: folder.to_owned(),
                    bytes: entry.uncompressed_size_hint(),
                    place,
                });
            } else if file.ends_with(".zip") {
                inner_archive = Some(path[1..].to_owned());
            }
        }
        if let Some(inner) = inner_archive.filter(|_| self.tables.is_empty()) {
            return Err(FeedFault::InnerArchive(inner).into());
        }
        self.archive = Some(archive);
        Ok(())
    }
}
