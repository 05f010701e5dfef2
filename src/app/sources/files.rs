//! The files that were named, from first reading them to reading them again.

use super::contents::{Contents, Stored};
use super::download::{Address, Keys};
use super::faults::{FileKind, Problem, SourceFault};
use super::remote::RemoteFile;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

/// A feed or map that has changed is read once it has lain still for this long.
const SETTLING: Duration = Duration::from_millis(500);

/// How often a publisher is asked for a feed or a map.
const DAY: Duration = Duration::from_secs(24 * 3600);

pub struct Files {
    /// In the order given.
    files: Vec<File>,
    keys: Keys,
    /// `None` until they are split.
    part: Option<Part>,
    /// Whether something has changed that was not yet tried.
    is_outdated: bool,
    /// Why they could not be read again.
    failure: Option<Problem>,
}

enum File {
    Local(LocalFile),
    Remote(Box<RemoteFile>),
}

/// Files that are read again together.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The feeds and the map.
    City,
    /// These two have an index among the files of their kind.
    Live(usize),
    Calendar(usize),
}

impl Files {
    /// Each is a path or a web address. Nothing is read yet.
    pub fn new(named: &[PathBuf], headers: &[String]) -> Result<Files, SourceFault> {
        let mut files = Vec::new();
        for name in named {
            files.push(match Address::recognise(name) {
                Some(address) => File::Remote(Box::new(RemoteFile::new(address?)?)),
                None => File::Local(LocalFile::new(name)),
            });
        }
        Ok(Files::of_part(files, Keys::read(headers)?, None))
    }

    fn of_part(files: Vec<File>, keys: Keys, part: Option<Part>) -> Files {
        Files { files, keys, part, is_outdated: false, failure: None }
    }

    pub fn load(&mut self) -> Result<Contents, SourceFault> {
        self.have_changed();
        self.fetch(|_| true);
        self.read()
    }

    /// The feeds and the map together, and then each other file by itself, so that none waits for another.
    /// `kinds` are those that loading found.
    pub fn split(self, kinds: &[FileKind]) -> Vec<(Part, Files)> {
        let mut parts = vec![(Part::City, Vec::new())];
        for (index, file) in self.files.into_iter().enumerate() {
            let among_its_kind = kinds[..index].iter().filter(|&&kind| kind == kinds[index]).count();
            match kinds[index] {
                FileKind::Live => parts.push((Part::Live(among_its_kind), vec![file])),
                FileKind::Calendar => parts.push((Part::Calendar(among_its_kind), vec![file])),
                FileKind::Feed | FileKind::Map => parts[0].1.push(file),
            }
        }
        let with_keys = |(part, files)| (part, Files::of_part(files, self.keys.clone(), Some(part)));
        parts.into_iter().map(with_keys).collect()
    }

    /// Reads them again, if one has changed. If that fails, it is among the [`problems`](Files::problems).
    /// `refresh` is how often to ask for live data.
    pub fn reload(&mut self, refresh: Duration) -> Option<Contents> {
        let usual_pause = match self.part {
            Some(Part::Live(_)) => refresh,
            Some(Part::Calendar(_)) => 10 * refresh,
            _ => DAY,
        };
        self.fetch(|file| file.is_due(usual_pause));
        self.is_outdated |= self.have_changed() || self.remote().any(RemoteFile::is_on_trial);
        if !self.is_outdated {
            return None;
        }
        if self.part == Some(Part::City) {
            thread::sleep(SETTLING);
            if self.have_changed() {
                return None;
            }
        }
        // A copy is safe to delete at any time.
        self.fetch(|file| !file.is_in_hand());
        let has_a_stream = self.local().any(|file| file.is_stream);
        let read = if has_a_stream { Err(SourceFault::PipeAgain) } else { self.read() };
        if let Ok(Contents { city: Some(city), .. }) = &read {
            city.prepare();
        }
        // Half of a folder can look like a whole feed, so what changed while it was read is not used.
        if self.have_changed() {
            return None;
        }
        self.is_outdated = false;
        let (contents, failure) = match read {
            Ok(contents) => (Some(contents), None),
            Err(fault) => (None, Some(Problem::Unreadable(Arc::new(fault)))),
        };
        self.failure = failure;
        contents
    }

    /// Why what was read may be out of date.
    pub fn problems(&self) -> Vec<Problem> {
        self.remote().filter_map(RemoteFile::problem).chain(self.failure.clone()).collect()
    }

    /// Downloads are read together with the rest, so that a good one is read only once.
    fn read(&mut self) -> Result<Contents, SourceFault> {
        let part = self.part;
        let read = self.stored().and_then(|files| read_as(part, &files));
        if read.is_ok() || !self.remote().any(RemoteFile::is_on_trial) {
            self.remote_mut().for_each(RemoteFile::accept);
            return read;
        }
        for file in self.remote_mut() {
            file.judge_alone(|stored| read_as(part, &[stored]).map(drop));
        }
        read_as(part, &self.stored()?)
    }

    fn stored(&self) -> Result<Vec<Stored>, SourceFault> {
        let stored = |file: &File| match file {
            File::Local(file) => Ok(file.stored(self.part.is_some())),
            File::Remote(file) => file.stored(),
        };
        self.files.iter().map(stored).collect()
    }

    fn fetch(&mut self, is_wanted: impl Fn(&RemoteFile) -> bool) {
        for file in &mut self.files {
            match file {
                File::Remote(file) if is_wanted(file) => file.fetch(&self.keys),
                _ => {}
            }
        }
    }

    /// Whether any on this machine has, since this was last asked.
    fn have_changed(&mut self) -> bool {
        let mut have_changed = false;
        for file in &mut self.files {
            if let File::Local(file) = file {
                have_changed |= file.has_changed();
            }
        }
        have_changed
    }

    fn local(&self) -> impl Iterator<Item = &LocalFile> {
        self.files.iter().filter_map(|file| if let File::Local(file) = file { Some(file) } else { None })
    }

    fn remote(&self) -> impl Iterator<Item = &RemoteFile> {
        self.files.iter().filter_map(|file| if let File::Remote(file) = file { Some(&**file) } else { None })
    }

    fn remote_mut(&mut self) -> impl Iterator<Item = &mut RemoteFile> {
        self.files
            .iter_mut()
            .filter_map(|file| if let File::Remote(file) = file { Some(&mut **file) } else { None })
    }
}

/// A file must stay of the kind that it was.
fn read_as(part: Option<Part>, files: &[Stored]) -> Result<Contents, SourceFault> {
    match part {
        None => Contents::read(files),
        Some(Part::Live(_)) => Contents::read_live(&files[0]),
        Some(Part::Calendar(_)) => Contents::read_calendar(&files[0]),
        Some(Part::City) => {
            let contents = Contents::read(files)?;
            match contents.kinds.iter().position(|kind| matches!(kind, FileKind::Live | FileKind::Calendar)) {
                Some(index) => Err(SourceFault::OtherKind {
                    name: files[index].name.clone(),
                    found: contents.kinds[index],
                }),
                None => Ok(contents),
            }
        }
    }
}

// A file or folder on this machine, and whether it has changed.

/// A feed's tables are looked for no deeper, and among no more files.
const MOST_DEPTH: usize = 4;
const MOST_FILES: usize = 100_000;

pub struct LocalFile {
    path: PathBuf,
    /// Standard input or a pipe, which can be read only once.
    pub is_stream: bool,
    stamp: u64,
}

impl LocalFile {
    pub fn new(path: &Path) -> LocalFile {
        let is_stream = path == Path::new("-") || (path.exists() && !path.is_file() && !path.is_dir());
        LocalFile { path: path.to_owned(), is_stream, stamp: 0 }
    }

    /// Since this was last asked.
    fn has_changed(&mut self) -> bool {
        let stamp = if self.is_stream { 0 } else { stamp(&self.path) };
        std::mem::replace(&mut self.stamp, stamp) != stamp
    }

    /// A name that `is_for_others` to see has no folder in it.
    fn stored(&self, is_for_others: bool) -> Stored {
        let name = self.path.file_name().filter(|_| is_for_others).unwrap_or(self.path.as_os_str());
        Stored { path: self.path.clone(), name: name.to_string_lossy().into_owned() }
    }
}

/// A hash of the name, size and times of everything there.
fn stamp(root: &Path) -> u64 {
    let (mut hasher, mut to_visit) = (DefaultHasher::new(), vec![(root.to_owned(), 0)]);
    for _ in 0..MOST_FILES {
        let Some((path, depth)) = to_visit.pop() else { break };
        let Ok(about) = path.metadata() else { continue };
        if about.is_file() {
            (&path, about.len(), about.modified().ok()).hash(&mut hasher);
            // A copy may be given its original's time, but not this one.
            #[cfg(unix)]
            {
                use std::os::unix::fs::MetadataExt;
                (about.ino(), about.ctime(), about.ctime_nsec()).hash(&mut hasher);
            }
        } else if depth < MOST_DEPTH {
            let entries = path.read_dir().into_iter().flatten().flatten();
            let shown = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
            let mut inside = Vec::from_iter(shown.map(|entry| (entry.path(), depth + 1)));
            inside.sort();
            to_visit.extend(inside);
        }
    }
    hasher.finish()
}
