//! What Linux's `/proc` says of processes. Elsewhere it knows of none.

use std::fs;
use std::path::Path;
use std::time::Duration;

/// `/proc` counts in hundredths of a second, whatever the kernel's own tick.
const TICK: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub struct Process {
    pub id: u32,
    pub parent: u32,
    pub group: u32,
    /// Its own, and that of the children that it has waited for.
    pub processor_time: Duration,
    wants_to_run: bool,
}

fn read(folder: &Path) -> Option<Process> {
    let id = folder.file_name()?.to_str()?.parse().ok()?;
    let stat = fs::read(folder.join("stat")).ok()?;
    // The name, in brackets, may hold anything.
    let fields: Vec<&str> =
        std::str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?.split_whitespace().collect();
    let number = |index: usize| fields.get(index)?.parse::<u32>().ok();
    let ticks = (11..=14).filter_map(number).fold(0, u32::saturating_add);
    Some(Process {
        id,
        parent: number(1)?,
        group: number(2)?,
        processor_time: TICK * ticks,
        wants_to_run: matches!(fields[0], "R" | "D"),
    })
}

fn listed(folder: impl AsRef<Path>) -> Vec<Process> {
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|entry| read(&entry.path())).collect()
}

pub fn all() -> Vec<Process> {
    listed("/proc")
}

impl Process {
    /// Whether any of its threads is running, or is waiting for its turn or for a disk.
    pub fn is_working(&self) -> bool {
        listed(format!("/proc/{}/task", self.id)).iter().any(|thread| thread.wants_to_run)
    }
}

/// As under `nohup`. `None` if that cannot be told.
#[cfg(unix)]
pub fn is_ignored(signal: i32) -> Option<bool> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u64::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}
