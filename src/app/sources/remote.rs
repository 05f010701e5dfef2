//! A file on the web: its last good copy, a newer one on trial, and when to ask again.

use super::address::{Address, Keys};
use super::contents::{Stored, is_outdated_by};
use super::download::{self, Incoming, Validators};
use super::faults::{FileKind, Problem, Setback, SourceFault};
use crate::plan::LiveFile;
use etcetera::BaseStrategy;
use jiff::Timestamp;
use serde_json::{Value, json};
use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use tempfile::{NamedTempFile, TempDir};

const HOUR: Duration = Duration::from_secs(3600);
const DAY: Duration = Duration::from_secs(24 * 3600);

/// How long a download may take; and how long with a copy of live data or a calendar, which a traveller waits for.
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(2 * 3600);
const LONGEST_RENEWAL: Duration = Duration::from_secs(10);

pub struct RemoteFile {
    address: Address,
    copy: CachedCopy,
    /// The copy's kind, and when it was downloaded. A server may still be using one that has been deleted.
    last_copy: Option<(FileKind, Timestamp)>,
    on_trial: Option<Download>,
    /// Of the last attempt, if it failed.
    setback: Option<Setback>,
    failures_in_a_row: u32,
    last_asked: SystemTime,
}

impl RemoteFile {
    pub fn new(address: Address) -> Result<RemoteFile, SourceFault> {
        let copy = CachedCopy::of(&address).ok_or(SourceFault::NoCacheFolder)?;
        let last_asked = SystemTime::UNIX_EPOCH;
        Ok(RemoteFile {
            address,
            last_copy: copy.description(),
            copy,
            on_trial: None,
            setback: None,
            failures_in_a_row: 0,
            last_asked,
        })
    }

    /// By the wall clock, which goes on while a laptop sleeps.
    pub fn is_due(&self, usual_pause: Duration) -> bool {
        let retry_after =
            if let Some(Setback::Status { retry_after, .. }) = self.setback { retry_after } else { None };
        let pause = pause(usual_pause, self.failures_in_a_row, retry_after);
        self.last_asked.elapsed().ok().is_none_or(|since| since >= pause)
    }

    pub fn host(&self) -> &str {
        self.address.host()
    }

    pub fn is_in_hand(&self) -> bool {
        self.on_trial.is_some() || self.copy.path().exists()
    }

    /// Whether it is not worth waiting long for.
    pub fn is_renewed_quickly(&self) -> bool {
        matches!(self.last_copy, Some((FileKind::Live | FileKind::Calendar, _)))
    }

    /// Whether its publisher has nothing to give for now, and never had. Some send no live data at night.
    pub fn is_empty(&self) -> bool {
        matches!(self.setback, Some(Setback::Empty)) && self.last_copy.is_none()
    }

    pub fn is_on_trial(&self) -> bool {
        self.on_trial.is_some()
    }

    /// Puts a newer file on trial, if the publisher has one.
    pub fn fetch(&mut self, keys: &Keys, now: Timestamp) {
        self.last_asked = SystemTime::now();
        match self.download(keys, now) {
            Ok(None) => self.succeed(),
            Ok(download) => self.on_trial = download,
            Err(setback) => self.fail(setback),
        }
    }

    fn download(&self, keys: &Keys, now: Timestamp) -> Result<Option<Download>, Setback> {
        let (patience, bar) = if self.is_renewed_quickly() {
            (LONGEST_RENEWAL, None)
        } else {
            (LONGEST_DOWNLOAD, Some(self.address.host()))
        };
        let Some(incoming) = download::ask(&self.address, keys, &self.copy.validators(), patience)? else {
            return Ok(None);
        };
        let download = self.copy.receive(incoming, bar)?;
        let message = |path: &Path| LiveFile::read("", fs::File::open(path).ok()?).ok();
        match (self.last_copy.map(|(kind, _)| kind), FileKind::of(download.path())) {
            (Some(FileKind::Live), FileKind::Live) => {
                let both = message(download.path()).zip(message(&self.copy.path()));
                Ok(Some(download).filter(|_| !both.is_some_and(|(new, old)| is_outdated_by(&new, &old, now))))
            }
            // A page of text may pass for a street table.
            (Some(before), found) if before != found && before != FileKind::Map => {
                Err(Setback::NoLonger(before))
            }
            _ => Ok(Some(download)),
        }
    }

    /// The file on trial, or else the copy.
    pub fn stored(&self) -> Result<Stored, SourceFault> {
        let name = self.address.host().to_owned();
        match (&self.on_trial, &self.setback) {
            (Some(download), _) => Ok(Stored::download(download.path(), name)),
            (None, Some(setback)) if !self.is_in_hand() => Err(SourceFault::Download(name, setback.clone())),
            (None, _) => Ok(Stored::download(&self.copy.path(), name)),
        }
    }

    /// Makes the file on trial the last good copy.
    pub fn accept(&mut self) {
        match self.on_trial.take().map(|download| self.copy.keep(download)) {
            Some(Ok(())) => {
                self.last_copy = self.copy.description();
                self.succeed();
            }
            Some(Err(error)) => self.fail(Setback::storing(error)),
            None => {}
        }
    }

    /// Accepts the file on trial if it can be read by itself, and otherwise throws it away.
    pub fn judge_alone(&mut self, read: impl Fn(Stored) -> Result<(), SourceFault>) {
        let Some(download) = &self.on_trial else { return };
        match read(Stored::download(download.path(), "what it sent".to_owned())) {
            Ok(()) => self.accept(),
            Err(fault) => {
                self.on_trial = None;
                self.fail(Setback::Unusable(Arc::new(fault)));
            }
        }
    }

    pub fn problem(&self) -> Option<Problem> {
        let (host, setback) = (self.address.host().to_owned(), self.setback.clone()?);
        Some(match self.last_copy {
            Some((kind, downloaded_at)) => Problem::NotRenewed { host, setback, kind, downloaded_at },
            None => Problem::LeftOut { host, setback },
        })
    }

    fn succeed(&mut self) {
        (self.setback, self.failures_in_a_row) = (None, 0);
    }

    fn fail(&mut self, setback: Setback) {
        (self.setback, self.failures_in_a_row) = (Some(setback), self.failures_in_a_row.saturating_add(1));
    }
}

/// How long to leave a publisher alone. Each failure doubles it, from at most an hour to ten times the usual.
fn pause(usual: Duration, failures: u32, retry_after: Option<Duration>) -> Duration {
    if failures == 0 {
        return usual;
    }
    let backed_off = usual.min(HOUR).saturating_mul(2u32.saturating_pow(failures)).min(10 * usual);
    backed_off.max(retry_after.unwrap_or_default().min(10 * DAY))
}

// The last good copy of a download, in the user's cache folder.
//
// Each address has a folder that is named for its hash. The copy in it is named for the host,
// since notes call a feed by its file's name.

const VALIDATORS: &str = ".validators";
const UNFINISHED: &str = ".download-";

/// A download that is older than this was left by a process that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);

pub struct CachedCopy {
    folder: PathBuf,
    name: String,
}

/// A file that is not yet known to be usable. Unless it is kept, it is deleted.
pub struct Download {
    file: NamedTempFile,
    validators: Validators,
    _folder: TempDir,
}

impl Download {
    pub fn path(&self) -> &Path {
        self.file.path()
    }
}

impl CachedCopy {
    /// `None` if the user has no cache folder.
    pub fn of(address: &Address) -> Option<CachedCopy> {
        let given =
            std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
        // The crate asks for a home folder even where it needs none.
        let caches = etcetera::choose_base_strategy().map(|usual| usual.cache_dir()).ok().or(given)?;
        let folder = caches.join("leaveby").join(&address.hash()[..32]);
        let is_unsafe = |sign: char| !sign.is_ascii_alphanumeric() && sign != '.' && sign != '-';
        Some(CachedCopy { folder, name: address.host().trim_matches('.').replace(is_unsafe, "_") })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
    }

    /// Its kind, and when it was downloaded. `None` if there is no copy.
    fn description(&self) -> Option<(FileKind, Timestamp)> {
        let downloaded_at = self.path().metadata().ok()?.modified().ok()?;
        Some((FileKind::of(&self.path()), downloaded_at.try_into().ok()?))
    }

    /// None count unless they were stored for this very copy.
    pub fn validators(&self) -> Validators {
        let stored = fs::read(self.folder.join(VALIDATORS)).unwrap_or_default();
        let stored: Value = serde_json::from_slice(&stored).unwrap_or_default();
        if identity(&self.path()).is_none_or(|copy| stored["copy"] != copy) {
            return Validators::default();
        }
        let text = |key: &str| stored[key].as_str().map(str::to_owned);
        Validators {
            address: text("address").unwrap_or_default(),
            etag: text("etag"),
            last_modified: text("last_modified"),
        }
    }

    fn receive(&self, incoming: Incoming, host: Option<&str>) -> Result<Download, Setback> {
        let (folder, mut file) = self.make_room().map_err(Setback::storing)?;
        let validators = incoming.save(host, &mut file)?;
        Ok(Download { file, validators, _folder: folder })
    }

    /// Puts it in place of the copy, in one step.
    pub fn keep(&self, download: Download) -> io::Result<()> {
        let Validators { address, etag, last_modified } = download.validators;
        let stored = json!({"copy": identity(download.file.path()), "address": address, "etag": etag, "last_modified": last_modified});
        download.file.as_file().sync_all()?;
        download.file.persist(self.path())?;
        let mut file = NamedTempFile::new_in(&self.folder)?;
        file.write_all(stored.to_string().as_bytes())?;
        file.persist(self.folder.join(VALIDATORS))?;
        Ok(())
    }

    /// Temporary files are readable by their owner alone, and stay so when they are kept.
    fn make_room(&self) -> io::Result<(TempDir, NamedTempFile)> {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        for entry in fs::read_dir(&self.folder)?.flatten() {
            let age =
                entry.metadata().and_then(|about| about.modified()).ok().and_then(|time| time.elapsed().ok());
            if entry.file_name().to_string_lossy().starts_with(UNFINISHED) && age > Some(ABANDONED) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        let folder = TempDir::with_prefix_in(UNFINISHED, &self.folder)?;
        let file = tempfile::Builder::new().prefix(&self.name).rand_bytes(0).tempfile_in(&folder)?;
        Ok((folder, file))
    }
}

/// It changes if the file is replaced or cut short, but not if it is moved.
fn identity(file: &Path) -> Option<String> {
    let about = file.metadata().ok()?;
    let modified = about.modified().ok()?.duration_since(SystemTime::UNIX_EPOCH).ok()?;
    Some(format!("{} {}", about.len(), modified.as_nanos()))
}

#[cfg(test)]
#[test]
fn failures_lengthen_the_pause_and_a_publisher_may_ask_for_more() {
    let hours =
        |failures, asked: Option<u32>| pause(DAY, failures, asked.map(|hours| hours * HOUR)).as_secs() / 3600;
    assert_eq!([0, 1, 2, 3, 8, u32::MAX].map(|failures| hours(failures, None)), [24, 2, 4, 8, 240, 240]);
    let seconds = |failures| pause(Duration::from_secs(30), failures, None).as_secs();
    assert_eq!([0, 1, 2, 3, 4, 5].map(seconds), [30, 60, 120, 240, 300, 300]);
    assert_eq!([1, 30, 100_000].map(|asked| hours(1, Some(asked))), [2, 30, 240]);
}
