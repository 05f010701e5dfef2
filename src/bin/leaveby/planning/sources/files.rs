//! All the files that were named, from first reading them to reading them again.

use super::address::Address;
use super::keys::Keys;
use super::loaded::{Sources, Stored};
use super::local::LocalFile;
use super::remote::RemoteFile;
use crate::console::{Failure, inert};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

/// A file that has changed is read once it has lain still for this long.
const SETTLING: Duration = Duration::from_millis(500);

pub struct Files {
    /// In the order given.
    files: Vec<File>,
    keys: Keys,
    /// Whether something has changed that was not yet tried.
    is_outdated: bool,
    /// Why they could not be read again.
    failure: Option<String>,
}

enum File {
    Local(LocalFile),
    Remote(Box<RemoteFile>),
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
        Ok(Files { files, keys: Keys::read(headers)?, is_outdated: false, failure: None })
    }

    pub fn load(&mut self) -> Result<Sources, Failure> {
        self.have_changed();
        self.fetch(|_| true);
        self.read()
    }

    /// Reads them again, if one has changed. If that fails, it is among the [`problems`](Files::problems).
    pub fn reload(&mut self) -> Option<Sources> {
        self.fetch(RemoteFile::is_due);
        self.is_outdated |= self.have_changed() || self.remote().any(RemoteFile::is_on_trial);
        if !self.is_outdated {
            return None;
        }
        thread::sleep(SETTLING);
        if self.have_changed() {
            return None;
        }
        // A copy is safe to delete at any time.
        self.fetch(|file| !file.is_in_hand());
        let has_a_stream = self.local().any(|file| file.is_stream);
        let read =
            if has_a_stream { Err(Failure::new("a pipe cannot be read a second time")) } else { self.read() };
        let read = read.inspect(Sources::prepare);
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
            format!("The files have changed, but cannot be read ({why}). The old ones are used, and may be out of date.")
        });
        self.remote().filter_map(RemoteFile::problem).chain(failure).map(|problem| inert(&problem)).collect()
    }

    /// Downloads are read together with the rest, so that a good one is read only once.
    fn read(&mut self) -> Result<Sources, Failure> {
        let read = self.stored().and_then(|files| Sources::read(&files));
        if read.is_ok() || !self.remote().any(RemoteFile::is_on_trial) {
            self.remote_mut().for_each(RemoteFile::accept);
            return read;
        }
        self.remote_mut().for_each(RemoteFile::judge_alone);
        Sources::read(&self.stored()?)
    }

    fn stored(&self) -> Result<Vec<Stored>, Failure> {
        let stored = |file: &File| match file {
            File::Local(file) => Ok(file.stored()),
            File::Remote(file) => file.stored(),
        };
        self.files.iter().map(stored).collect()
    }

    fn fetch(&mut self, is_wanted: fn(&RemoteFile) -> bool) {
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
