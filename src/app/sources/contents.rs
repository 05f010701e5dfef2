//! What the files hold, each recognised by its content.

use super::city::City;
use super::faults::{FileKind, SourceFault};
use crate::app::calendars::diary::Calendars;
use crate::app::calendars::file::{self, CalendarFile};
use crate::app::calendars::syntax;
use crate::app::console::loading::LoadingBar;
use crate::app::console::{Input, inert};
use crate::plan::{LiveFile, Map, Timetable};
use jiff::Timestamp;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Enough to tell live data and calendars from a map.
const HEAD_BYTES: u64 = 4096;

/// A file on this machine.
pub struct Stored {
    pub path: PathBuf,
    /// What a message calls it.
    pub name: String,
    pub is_a_download: bool,
}

impl Stored {
    pub fn download(path: &Path, name: String) -> Stored {
        Stored { path: path.to_owned(), name, is_a_download: true }
    }
}

#[derive(Clone)]
pub struct LiveSource {
    /// It has no folder or address in it.
    pub name: String,
    pub file: LiveFile,
    pub feeds_before: usize,
}

#[derive(Default)]
pub struct Contents {
    pub city: Option<City>,
    pub live: Vec<LiveSource>,
    pub calendars: Calendars,
    /// Of each file, in order.
    pub kinds: Vec<FileKind>,
}

/// A pipe can be read only once, so what was looked at is kept.
struct Opened {
    path: PathBuf,
    is_a_download: bool,
    head: Vec<u8>,
    input: Input,
}

impl FileKind {
    /// For a file that can be read again.
    pub fn of(path: &Path) -> FileKind {
        let file = &Stored { path: path.to_owned(), name: String::new(), is_a_download: false };
        FileKind::of_collection(path)
            .unwrap_or_else(|| Opened::new(file).map_or(FileKind::Map, |file| file.kind()))
    }

    /// `None` unless it is an archive or a folder.
    fn of_collection(path: &Path) -> Option<FileKind> {
        if path == Path::new("-") || !Timetable::is_feed(path) {
            return None;
        }
        Some(if file::is_archive_of_calendars(path) { FileKind::Calendar } else { FileKind::Feed })
    }
}

impl Contents {
    pub fn read(files: &[Stored]) -> Result<Contents, SourceFault> {
        let (mut contents, mut feeds, mut maps) = (Contents::default(), Vec::new(), Vec::new());
        for file in files {
            if let Some(kind) = FileKind::of_collection(&file.path) {
                contents.kinds.push(kind);
                match kind {
                    FileKind::Calendar => contents.calendars.push(read_calendars_in(file)?),
                    _ => feeds.push((file.path.clone(), file.name.clone())),
                }
                continue;
            }
            let file = Opened::new(file)?;
            let kind = file.kind();
            contents.kinds.push(kind);
            match kind {
                FileKind::Live => contents.live.push(file.read_live(feeds.len())?),
                FileKind::Calendar => contents.calendars.push(file.read_calendar()?),
                _ => maps.push(file),
            }
        }
        let map = read_the_one_map(&maps).map_err(|fault| {
            // What is wrong with a file that is named as a calendar is that it is none.
            let is_so_named =
                |file: &&Opened| file.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ics"));
            maps.iter().find(is_so_named).and_then(|file| file.read_calendar().err()).unwrap_or(fault)
        })?;
        contents.city =
            if feeds.is_empty() { map.map(City::Streets) } else { Some(read_feeds(&feeds, map)?) };
        Ok(contents)
    }

    /// For a file that must be live data.
    pub fn read_live(file: &Stored) -> Result<Contents, SourceFault> {
        let live = Opened::new(file)?.read_live(0)?;
        Ok(Contents { live: vec![live], kinds: vec![FileKind::Live], ..Contents::default() })
    }

    /// For a file that must be a calendar.
    pub fn read_calendar(file: &Stored) -> Result<Contents, SourceFault> {
        let calendar = match FileKind::of_collection(&file.path) {
            Some(FileKind::Calendar) => read_calendars_in(file)?,
            _ => Opened::new(file)?.read_calendar()?,
        };
        Ok(Contents { calendars: vec![calendar], kinds: vec![FileKind::Calendar], ..Contents::default() })
    }
}

impl Opened {
    fn new(file: &Stored) -> Result<Opened, SourceFault> {
        let input = Input::open_as(&file.path, &file.name).map_err(SourceFault::Unopened)?;
        input.prompt("Paste a street table and press Ctrl-D");
        let mut head = Vec::new();
        // A terminal's end of input comes only once, and nobody types live data.
        if !input.is_terminal {
            let read = (&input).take(HEAD_BYTES).read_to_end(&mut head);
            read.map_err(|error| SourceFault::Unreadable(input.name.clone(), error))?;
        }
        Ok(Opened { path: file.path.clone(), is_a_download: file.is_a_download, head, input })
    }

    fn kind(&self) -> FileKind {
        if LiveFile::is_live(&self.head) {
            FileKind::Live
        } else if syntax::is_calendar(&self.head) || syntax::is_web_page(&self.head) {
            FileKind::Calendar
        } else {
            FileKind::Map
        }
    }

    fn whole(&self) -> impl Read + Send {
        Cursor::new(&self.head).chain(&self.input)
    }

    fn read_calendar(&self) -> Result<Arc<CalendarFile>, SourceFault> {
        let file = CalendarFile::read(&short_name(&self.path), self.whole(), self.input.length());
        file.map(|file| shared(file, self.is_a_download))
            .map_err(|fault| SourceFault::Calendar(self.input.name.clone(), fault))
    }

    fn read_live(&self, feeds_before: usize) -> Result<LiveSource, SourceFault> {
        let name = short_name(&self.path);
        let file = LiveFile::read(&name, self.whole()).map_err(SourceFault::Timetable)?;
        Ok(LiveSource { name, file, feeds_before })
    }

    fn read_map(&self) -> Result<Map, SourceFault> {
        let (bar, length) = (LoadingBar::new("map"), self.input.length());
        Map::read_sized(bar.watch(self.whole(), length), length).map_err(|error| {
            if self.is_a_download && error.is_of_an_unknown_kind() {
                SourceFault::UnknownKind(self.input.name.clone())
            } else {
                SourceFault::Map(self.input.name.clone(), error)
            }
        })
    }
}

/// Whether a message that has just come is older than the one `in_use`. A stamp that is ahead of the clock proves nothing.
pub fn is_outdated_by(new: &LiveFile, in_use: &LiveFile, now: Timestamp) -> bool {
    let stamps = new.stamp().zip(in_use.stamp());
    stamps.is_some_and(|(new, in_use)| {
        new < in_use && Timestamp::try_from(in_use).is_ok_and(|stamp| stamp <= now)
    })
}

fn shared(mut file: CalendarFile, is_fetched: bool) -> Arc<CalendarFile> {
    file.is_fetched = is_fetched;
    Arc::new(file)
}

/// It has no folder in it.
fn short_name(path: &Path) -> String {
    let name = path.file_name().filter(|name| *name != "-");
    name.map_or("standard input".to_owned(), |name| inert(&name.to_string_lossy()))
}

fn read_calendars_in(archive: &Stored) -> Result<Arc<CalendarFile>, SourceFault> {
    let name = inert(&archive.name);
    let file = File::open(&archive.path).map_err(|error| SourceFault::Unreadable(name.clone(), error))?;
    let read = CalendarFile::read_archive(&short_name(&archive.path), file);
    read.map(|file| shared(file, archive.is_a_download)).map_err(|fault| SourceFault::Calendar(name, fault))
}

fn read_the_one_map(maps: &[Opened]) -> Result<Option<Map>, SourceFault> {
    if let [first, second, ..] = maps {
        for download in maps.iter().filter(|file| file.is_a_download) {
            download.read_map()?;
        }
        return Err(SourceFault::TwoMaps(first.input.name.clone(), second.input.name.clone()));
    }
    maps.first().map(Opened::read_map).transpose()
}

fn read_feeds(feeds: &[(PathBuf, String)], map: Option<Map>) -> Result<City, SourceFault> {
    let bar = LoadingBar::new("timetable");
    let mut timetable =
        Timetable::open_as(feeds, &|done, total| bar.show(done, total)).map_err(SourceFault::Timetable)?;
    if let Some(map) = map {
        timetable = timetable.with_map(map).map_err(SourceFault::Timetable)?;
    }
    Ok(City::Timetable(Box::new(timetable)))
}
