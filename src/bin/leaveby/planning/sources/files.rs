//! The files that were named, from first reading them to reading them again.

use super::address::Address;
use super::contents::{Contents, Kind, Stored};
use super::keys::Keys;
use super::local::LocalFile;
use super::remote::RemoteFile;
use crate::console::{Failure, inert};
use std::path::PathBuf;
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
    role: Role,
    /// Whether something has changed that was not yet tried.
    is_outdated: bool,
    /// Why they could not be read again.
    failure: Option<String>,
}

enum File {
    Local(LocalFile),
    Remote(Box<RemoteFile>),
}

/// What the files are known to be.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Unknown,
    Ground,
    /// With how often to ask for it.
    Live(Duration),
}

impl Files {
    /// Each is a path or a web address. Nothing is read yet.
    pub fn new(named: &[PathBuf], headers: &[String]) -> Result<Files, Failure> {
        let mut files = Vec::new();
        for name in named {
            files.push(match Address::recognise(name) {
                Some(address) => File::Remote(Box::new(RemoteFile::new(address?)?)),
                None => File::Local(LocalFile::new(name)),
            });
        }
        Ok(Files::in_role(files, Keys::read(headers)?, Role::Unknown))
    }

    fn in_role(files: Vec<File>, keys: Keys, role: Role) -> Files {
        Files { files, keys, role, is_outdated: false, failure: None }
    }

    pub fn load(&mut self) -> Result<Contents, Failure> {
        self.have_changed();
        self.fetch(|_| true);
        self.read()
    }

    /// The feeds and the map together, and each live file by itself, so that none waits for another.
    /// `kinds` are those that loading found.
    pub fn split(self, kinds: &[Kind], refresh: Duration) -> (Files, Vec<Files>) {
        let (mut ground, mut live) = (Vec::new(), Vec::new());
        for (file, kind) in self.files.into_iter().zip(kinds) {
            match kind {
                Kind::Live => live.push(Files::in_role(vec![file], self.keys.clone(), Role::Live(refresh))),
                _ => ground.push(file),
            }
        }
        (Files::in_role(ground, self.keys, Role::Ground), live)
    }

    /// Reads them again, if one has changed. If that fails, it is among the [`problems`](Files::problems).
    pub fn reload(&mut self) -> Option<Contents> {
        let usual_pause = if let Role::Live(refresh) = self.role { refresh } else { DAY };
        self.fetch(|file| file.is_due(usual_pause));
        self.is_outdated |= self.have_changed() || self.remote().any(RemoteFile::is_on_trial);
        if !self.is_outdated {
            return None;
        }
        if self.role == Role::Ground {
            thread::sleep(SETTLING);
            if self.have_changed() {
                return None;
            }
        }
        // A copy is safe to delete at any time.
        self.fetch(|file| !file.is_in_hand());
        let has_a_stream = self.local().any(|file| file.is_stream);
        let read =
            if has_a_stream { Err(Failure::new("a pipe cannot be read a second time")) } else { self.read() };
        if let Ok(Contents { ground: Some(ground), .. }) = &read {
            ground.loaded().prepare();
        }
        // Half of a folder can look like a whole feed, so what changed while it was read is not used.
        if self.have_changed() {
            return None;
        }
        self.is_outdated = false;
        self.failure = read.as_ref().err().map(|failure| {
            self.local().fold(failure.first_line(), |message, file| file.without_its_path(&message))
        });
        read.ok()
    }

    /// Why what was read may be out of date, in sentences that hold no path or address.
    pub fn problems(&self) -> Vec<String> {
        let failure = self.failure.iter().map(|why| {
            format!("A file has changed, but cannot be read ({why}). What was read before is used, and may be out of date.")
        });
        self.remote().filter_map(RemoteFile::problem).chain(failure).map(|problem| inert(&problem)).collect()
    }

    /// Downloads are read together with the rest, so that a good one is read only once.
    fn read(&mut self) -> Result<Contents, Failure> {
        let role = self.role;
        let read = self.stored().and_then(|files| role.read(&files));
        if read.is_ok() || !self.remote().any(RemoteFile::is_on_trial) {
            self.remote_mut().for_each(RemoteFile::accept);
            return read;
        }
        for file in self.remote_mut() {
            file.judge_alone(|stored| role.read(&[stored]).map(drop));
        }
        role.read(&self.stored()?)
    }

    fn stored(&self) -> Result<Vec<Stored>, Failure> {
        let stored = |file: &File| match file {
            File::Local(file) => Ok(file.stored()),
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

impl Role {
    fn read(self, files: &[Stored]) -> Result<Contents, Failure> {
        let contents =
            if let Role::Live(_) = self { Contents::read_live(files) } else { Contents::read(files) }?;
        match contents.live.first() {
            Some(live) if self == Role::Ground => Err(Failure::new(format!(
                "{}: found live data, expected a feed or a map as before",
                live.name
            ))),
            _ => Ok(contents),
        }
    }
}
