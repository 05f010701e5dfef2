//! A feed's tables as bytes, from a ZIP archive or a folder.

use crate::plan::read::fault::{FeedFault, Foreign, Measure, ReadError};
use crate::plan::tools::archive::{Archive, ArchiveFault, Bytes, Entry, MOST_FILES, is_archive};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// For all the tables that are read. A national feed has a quarter of this.
const MOST_BYTES: u64 = 16 << 30;

const MOST_DEPTH: usize = 3;

#[derive(Default)]
pub struct Source {
    archive: Option<Archive>,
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
    Entry(Entry),
}

pub fn is_feed(path: &Path) -> bool {
    // Only a regular file can be looked into without using it up.
    if !path.is_file() {
        return path.is_dir();
    }
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(8).read_to_end(&mut head)).is_ok() && is_archive(&head)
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
            source.list_folder(path, "", &mut 0)?;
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
        let mut files = self.others.iter().map(|(_, file)| file);
        files.find(|file| is_near(file, table) || after_a_prefix(file) == Some(table)).cloned()
    }

    /// The files whose names are a prefix and then a table's, such as `tram_stops.txt`.
    pub fn with_a_prefix(&self, table: &str) -> Vec<String> {
        let files = self.others.iter().map(|(_, file)| file);
        files.filter(|file| after_a_prefix(file) == Some(table)).cloned().collect()
    }

    /// Why a feed is refused that lacks this table.
    pub fn lack_of(&self, table: &'static str) -> FeedFault {
        if self.with_a_prefix(table).is_empty() {
            return FeedFault::MissingTable(table, self.near_miss(table));
        }
        FeedFault::Prefixed(table, TABLES.iter().flat_map(|table| self.with_a_prefix(table)).collect())
    }

    /// `None` if the feed lacks the table. Otherwise its bytes, and how many there are.
    pub fn table(&self, name: &str) -> Result<Option<(Bytes<'_>, u64)>, ReadError> {
        let Some(table) = self.tables.iter().find(|table| table.name == name) else { return Ok(None) };
        check_size(table.bytes)?;
        let reader: Bytes = match &table.storage {
            Storage::File(path) => Box::new(File::open(path)?.take(table.bytes)),
            Storage::Entry(entry) => {
                self.archive.as_ref().expect("it has listed this entry").unpack(entry)?
            }
        };
        Ok(Some((reader, table.bytes)))
    }

    pub fn blame(&self, error: io::Error) -> ReadError {
        if self.archive.is_some() { ArchiveFault::damaged(error).into() } else { error.into() }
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
        match table(file) {
            Some((name, spelling)) => {
                self.tables.push(StoredTable { name, spelling, folder: folder.to_owned(), bytes, storage })
            }
            // A Mac adds a hidden file beside each.
            None if file.starts_with('.') => {}
            None => self.others.push((folder.to_owned(), file.to_owned())),
        }
    }

    /// `name` is its path within the feed's own folder, as in an archive.
    fn list_folder(&mut self, folder: &Path, name: &str, count: &mut usize) -> io::Result<()> {
        let entries = fs::read_dir(folder)?.take(MOST_FILES.saturating_sub(*count));
        let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        *count += paths.len();
        // Lower case comes last, and so counts.
        paths.sort();
        let mut folders = Vec::new();
        for path in paths {
            let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if path.is_file() {
                self.add(name, &file, path.metadata()?.len(), Storage::File(path));
            } else if path.is_dir() && !file.starts_with(['.', '_']) {
                folders.push((path, format!("{name}/{file}")));
            }
        }
        let is_here = self.tables.iter().any(|table| table.folder == name && table.name.starts_with("stop"));
        if !is_here && name.matches('/').count() < MOST_DEPTH {
            for (inner, name) in folders {
                self.list_folder(&inner, &name, count)?;
            }
        }
        Ok(())
    }

    fn list_archive(&mut self, file: File) -> Result<(), ReadError> {
        let (archive, entries) = Archive::open(file)?;
        for entry in entries {
            let (folder, name) = (entry.folder.clone(), entry.name.clone());
            if folder.is_empty() && ["[Content_Types].xml", "content.xml"].contains(&&name[..]) {
                return Err(Foreign::Workbook.into());
            }
            self.add(&folder, &name, entry.bytes, Storage::Entry(entry));
        }
        self.archive = Some(archive);
        Ok(())
    }
}

// Which table a file's name means.

const TABLES: [&str; 13] = [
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
    "pathways.txt",
    "translations.txt",
    "feed_info.txt",
];

/// How surely a file is its table. Of several, the surest is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// Such as `Stop Times.txt.txt`, or with no ending.
    Mangled,
    Csv,
    Txt,
}

/// The table that a file holds, in any case.
pub fn table(file: &str) -> Option<(&'static str, Spelling)> {
    let file = file.to_ascii_lowercase();
    let wanted = stem(&file).replace([' ', '-', '_'], "");
    let table = TABLES.into_iter().find(|table| stem(table).replace('_', "") == wanted)?;
    let spelling = match file.strip_prefix(stem(table)) {
        Some(".txt") => Spelling::Txt,
        Some(".csv") => Spelling::Csv,
        _ => Spelling::Mangled,
    };
    Some((table, spelling))
}

/// The table that a file's name ends with, after a sign.
fn after_a_prefix(file: &str) -> Option<&'static str> {
    let mut ends = file.match_indices(['_', '-', ' ', '.']).map(|(sign, _)| &file[sign + 1..]);
    ends.find_map(table).map(|(table, _)| table)
}

/// Whether a file that holds no table may have been meant as this one, such as `transfer (1).txt`.
pub fn is_near(file: &str, table: &str) -> bool {
    let letters = |name: &str| {
        let name = name.to_ascii_lowercase();
        String::from_iter(
            name.split('.').next().unwrap_or_default().chars().filter(char::is_ascii_lowercase).take(40),
        )
    };
    let (found, wanted) = (letters(file), letters(table));
    strsim::damerau_levenshtein(&found, &wanted) <= wanted.len() / 4 + 1
}

/// Less the endings that saving it again adds.
fn stem(mut file: &str) -> &str {
    while let Some(rest) = file.strip_suffix(".txt").or(file.strip_suffix(".csv")) {
        file = rest;
    }
    file
}
