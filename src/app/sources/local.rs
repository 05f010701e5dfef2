//! A file or folder on this machine, and whether it has changed.

use super::contents::Stored;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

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
    pub fn has_changed(&mut self) -> bool {
        let stamp = if self.is_stream { 0 } else { stamp(&self.path) };
        std::mem::replace(&mut self.stamp, stamp) != stamp
    }

    pub fn stored(&self) -> Stored {
        Stored { path: self.path.clone(), name: self.path.to_string_lossy().into_owned() }
    }

    /// For a message that others may see.
    pub fn without_its_path(&self, message: &str) -> String {
        match (self.path.to_str(), self.path.file_name()) {
            (Some(path), Some(name)) => message.replace(path, &name.to_string_lossy()),
            _ => message.to_owned(),
        }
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
