//! The last good copy of a download, in the user's cache folder.
//!
//! Each address has a folder that is named for its hash. The copy in it is named for the host,
//! since notes call a feed by its file's name.

use super::address::Address;
use super::download::{Incoming, Setback, Validators};
use etcetera::BaseStrategy;
use ring::digest::{SHA256, digest};
use serde_json::{Value, json};
use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::{NamedTempFile, TempDir};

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
        let hash = &sha256(address.whole())[..32];
        let folder = etcetera::choose_base_strategy().ok()?.cache_dir().join("leaveby").join(hash);
        let is_unsafe = |sign: char| !sign.is_ascii_alphanumeric() && sign != '.' && sign != '-';
        Some(CachedCopy { folder, name: address.host().trim_matches('.').replace(is_unsafe, "_") })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
    }

    /// `None` if there is no copy.
    pub fn downloaded_at(&self) -> Option<SystemTime> {
        self.path().metadata().ok()?.modified().ok()
    }

    /// None count unless they were stored for this very copy.
    pub fn validators(&self) -> Validators {
        let stored = fs::read(self.folder.join(VALIDATORS)).unwrap_or_default();
        let stored: Value = serde_json::from_slice(&stored).unwrap_or_default();
        if identity(&self.path()).is_none_or(|copy| stored["copy"] != copy) {
            return Validators::default();
        }
        let text = |key: &str| stored[key].as_str().map(str::to_owned);
        Validators { etag: text("etag"), last_modified: text("last_modified") }
    }

    pub fn receive(&self, incoming: Incoming, host: &str) -> Result<Download, Setback> {
        let (folder, mut file) = self.make_room().map_err(Setback::storing)?;
        let validators = incoming.save(host, &mut file)?;
        Ok(Download { file, validators, _folder: folder })
    }

    /// Puts it in place of the copy, in one step.
    pub fn keep(&self, download: Download) -> io::Result<()> {
        let Validators { etag, last_modified } = download.validators;
        let stored =
            json!({"copy": identity(download.file.path()), "etag": etag, "last_modified": last_modified});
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

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    digest(&SHA256, bytes.as_ref()).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}
