//! A feed's tables as bytes, from a ZIP archive or a folder.

use super::file_names::{self, Spelling};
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
const MOST_BYTES: u64 = 16 << 30;

const MOST_FILES: usize = 100_000;
const MOST_DEPTH: usize = 3;

/// No system unpacks a longer path, and keeping such names would only cost memory.
const MOST_PATH_BYTES: usize = 1024;

#[derive(Default)]
pub struct Source {
    archive: Option<ZipArchive<FileReader>>,
    tables: Vec<StoredTable>,
    /// The files that hold no table: the folder and the name of each.
    others: Vec<(String, String)>,
}

struct StoredTable {
    name: &'static str,
    spelling: Spelling,
    folder: String,
    bytes: u64,
    storage: Storage,
}

enum Storage {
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
    // Only a regular file can be looked into without using it up.
    if !path.is_file() {
        return path.is_dir();
    }
    let mut head = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(8).read_to_end(&mut head)).is_ok();
    // A program that can span disks may put a mark first, even if one was enough.
    let start = head.strip_prefix(b"PK00").or(head.strip_prefix(b"PK\x07\x08")).unwrap_or(&head);
    is_read && (start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06"))
}

fn damaged(error: impl ToString) -> ReadError {
    FeedFault::DamagedArchive(error.to_string()).into()
}

fn check_size(bytes: u64) -> Result<(), ReadError> {
    if bytes > MOST_BYTES {
        Err(ReadError::too_large(MOST_BYTES >> 30, Measure::UnpackedGibibytes))
    } else {
        Ok(())
    }
}

impl Source {
    pub fn open(path: &Path) -> Result<Source, ReadError> {
        let mut source = Source::default();
        if path.is_dir() {
            source.list_folder(path, 0, &mut 0)?;
        } else {
            source.list_archive(File::open(path)?)?;
        }
        if let Some(folder) = source.feed_folder()? {
            source.tables.retain(|table| table.folder == folder);
            source.others.retain(|(other, _)| *other == folder);
        }
        // Of several files for one table, the best spelled counts, and among those the last.
        source.tables.sort_by_key(|table| (table.name, table.spelling));
        source.tables.reverse();
        source.tables.dedup_by_key(|table| table.name);
        check_size(source.bytes())?;
        Ok(source)
    }

    /// Unpacked, less the shapes, which are read apart.
    pub fn bytes(&self) -> u64 {
        let tables = self.tables.iter().filter(|table| table.name != "shapes.txt");
        tables.fold(0, |sum, table| sum.saturating_add(table.bytes))
    }

    /// If the feed lacks a table, a file that may have been meant as it.
    pub fn near_miss(&self, table: &str) -> Option<String> {
        if self.tables.iter().any(|stored| stored.name == table) {
            return None;
        }
        self.others.iter().map(|(_, file)| file).find(|file| file_names::is_near(file, table)).cloned()
    }

    /// `None` if the feed lacks the table. Otherwise its bytes, and how many there are.
    pub fn table(&self, name: &str) -> Result<Option<(Bytes<'_>, u64)>, ReadError> {
        let Some(table) = self.tables.iter().find(|table| table.name == name) else { return Ok(None) };
        check_size(table.bytes)?;
        let reader: Bytes = match (&table.storage, &self.archive) {
            (Storage::File(path), _) => Box::new(File::open(path)?.take(table.bytes)),
            (&Storage::Entry { wayfinder, method, crc, is_encrypted: false }, Some(archive)) => {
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

    /// The outermost folder with stops or their times, if there is one.
    fn feed_folder(&self) -> Result<Option<String>, FeedFault> {
        let with_stops = self.tables.iter().filter(|table| table.name.starts_with("stop"));
        let folders =
            BTreeSet::from_iter(with_stops.map(|table| (table.folder.matches('/').count(), &table.folder)));
        let archives = self
            .others
            .iter()
            .map(|(_, file)| file)
            .filter(|file| file.to_ascii_lowercase().ends_with(".zip"));
        let archives: Vec<String> = archives.cloned().collect();
        match Vec::from_iter(folders)[..] {
            [] if archives.is_empty() => Ok(None),
            [] => Err(FeedFault::InnerArchives(archives)),
            [(depth, first), (other_depth, second), ..] if depth == other_depth => {
                Err(FeedFault::TwoFeeds(first.clone(), second.clone()))
            }
            [(_, outermost), ..] => Ok(Some(outermost.clone())),
        }
    }

    fn add(&mut self, folder: &str, file: &str, bytes: u64, storage: Storage) {
        match file_names::table(file) {
            Some((name, spelling)) => {
                self.tables.push(StoredTable { name, spelling, folder: folder.to_owned(), bytes, storage })
            }
            // A Mac adds a hidden file beside each.
            None if file.starts_with('.') => {}
            None => self.others.push((folder.to_owned(), file.to_owned())),
        }
    }

    fn list_folder(&mut self, folder: &Path, depth: usize, count: &mut usize) -> io::Result<()> {
        let entries = fs::read_dir(folder)?.take(MOST_FILES.saturating_sub(*count));
        let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        *count += paths.len();
        // Lower case comes last, and so counts.
        paths.sort();
        let (name, mut folders) = (folder.to_string_lossy(), Vec::new());
        for path in paths {
            let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if path.is_file() {
                self.add(&name, &file, path.metadata()?.len(), Storage::File(path));
            } else if path.is_dir() && !file.starts_with(['.', '_']) {
                folders.push(path);
            }
        }
        let is_here = self.tables.iter().any(|table| table.folder == name && table.name.starts_with("stop"));
        if !is_here && depth < MOST_DEPTH {
            for inner in folders {
                self.list_folder(&inner, depth + 1, count)?;
            }
        }
        Ok(())
    }

    fn list_archive(&mut self, file: File) -> Result<(), ReadError> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_file(file, &mut buffer).map_err(damaged)?;
        let (mut entries, mut count) = (archive.entries(&mut buffer), 0);
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            let path = format!("/{}", String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/"));
            let (folder, file) = path.rsplit_once('/').unwrap_or_default();
            count += 1;
            if count > MOST_FILES {
                return Err(ReadError::too_large(MOST_FILES as u64, Measure::Files));
            }
            if ["/[Content_Types].xml", "/content.xml"].contains(&&path[..]) {
                return Err(Foreign::Workbook.into());
            }
            let storage = Storage::Entry {
                wayfinder: entry.wayfinder(),
                method: entry.compression_method(),
                crc: entry.crc32(),
                is_encrypted: entry.flags().is_encrypted(),
            };
            if !folder.contains("__MACOSX") && path.len() <= MOST_PATH_BYTES {
                self.add(folder, file, entry.uncompressed_size_hint(), storage);
            }
        }
        self.archive = Some(archive);
        Ok(())
    }
}
