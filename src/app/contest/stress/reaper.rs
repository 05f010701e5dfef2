//! Makes sure that no process of a solution outlives its run, and that no other is touched.

use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{fs, io};

/// The stack that a solution may use, as on Codeforces.
pub const STACK_MEBIBYTES: u64 = 256;

/// The solution that is running. Locked while starting or killing one, so that an
/// interrupt finds it either whole or gone.
static RUNNING: Mutex<Option<u32>> = Mutex::new(None);

/// Our own process group, and those of the children that we were started with, such as a shell's `tee`.
static BYSTANDERS: OnceLock<Vec<u32>> = OnceLock::new();

fn running() -> MutexGuard<'static, Option<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, Ctrl-C kills the solution, calls `tidy_up` and exits.
pub fn install(tidy_up: impl Fn() + Send + 'static) -> io::Result<()> {
    let own_id = std::process::id();
    let present =
        all_processes().into_iter().filter(|process| process.id == own_id || process.parent == own_id);
    BYSTANDERS.get_or_init(|| present.map(|process| process.group).collect());
    system::prepare(move || {
        let running = running();
        if let Some(id) = *running {
            system::kill_family(id);
        }
        system::kill_orphans();
        tidy_up();
        std::process::exit(130);
    })
}

pub fn start(command: &mut Command) -> io::Result<Child> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut running = running();
    let child = command.spawn()?;
    *running = Some(child.id());
    Ok(child)
}

/// For a helper. Like a solution, it must not die of Ctrl-C before we do, which would read as a failure.
pub fn run_to_end(command: &mut Command) -> io::Result<Output> {
    let output = start(command.stderr(Stdio::piped()))?.wait_with_output();
    sweep();
    output
}

/// Kills the solution and its process group.
pub fn kill() {
    if let Some(id) = *running() {
        system::kill_family(id);
    }
}

/// After the solution has been waited for, kills all that it left behind.
pub fn sweep() {
    let mut running = running();
    if let Some(id) = running.take() {
        system::kill_group(id);
    }
    system::kill_orphans();
}

/// The solution and all that it has started.
pub fn family() -> Vec<Process> {
    let all = all_processes();
    let mut family: Vec<Process> = all.iter().copied().filter(is_our_ward).collect();
    let mut next = 0;
    while let Some(&Process { id, .. }) = family.get(next).filter(|_| next < all.len()) {
        family.extend(all.iter().filter(|process| process.parent == id));
        next += 1;
    }
    family
}

fn is_our_ward(process: &Process) -> bool {
    process.parent == std::process::id()
        && !BYSTANDERS.get().is_some_and(|groups| groups.contains(&process.group))
}

#[cfg(unix)]
mod system {
    use super::{STACK_MEBIBYTES, all_processes, is_ignored, is_our_ward};
    use rustix::io::Errno;
    use rustix::process::{self, Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, WaitOptions};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use std::io::{self, IsTerminal};

    pub fn prepare(on_interrupt: impl Fn() + Send + 'static) -> io::Result<()> {
        // On Linux, descendants that left the process group become our children when their parents die.
        #[cfg(target_os = "linux")]
        let _ = process::set_child_subreaper(Some(process::getpid()));
        // Solutions inherit this.
        let maximum = process::getrlimit(Resource::Stack).maximum;
        let _ = process::setrlimit(
            Resource::Stack,
            Rlimit { current: Some(maximum.unwrap_or(u64::MAX).min(STACK_MEBIBYTES << 20)), maximum },
        );
        let is_detached = is_ignored(SIGHUP).unwrap_or(!io::stderr().is_terminal());
        let mut signals = signal_hook::iterator::Signals::new(
            [SIGINT, SIGTERM].into_iter().chain((!is_detached).then_some(SIGHUP)),
        )?;
        std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| on_interrupt())).map(drop)
    }

    pub fn kill_group(id: u32) {
        Pid::from_raw(id as i32).map(|id| process::kill_process_group(id, Signal::KILL));
    }

    pub fn kill_family(id: u32) {
        kill_group(id);
        // It may have left its own group.
        Pid::from_raw(id as i32).map(|id| process::kill_process(id, Signal::KILL));
    }

    /// Killing one generation hands us the next, so this goes on until none is left.
    pub fn kill_orphans() {
        let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        while process::waitid(WaitId::All, peek).is_ok() {
            let wards = all_processes()
                .into_iter()
                .filter(is_our_ward)
                .filter_map(|ward| Pid::from_raw(ward.id as i32));
            // One that another thread has just waited for may have handed us children since the list was made.
            let has_ended =
                |&ward: &Pid| matches!(process::kill_process(ward, Signal::KILL), Ok(()) | Err(Errno::SRCH));
            let killed: Vec<Pid> = wards.filter(has_ended).collect();
            if killed.is_empty() {
                return;
            }
            for ward in killed {
                let _ = process::waitpid(Some(ward), WaitOptions::empty());
            }
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;
    use std::process::Command;

    pub fn prepare(on_interrupt: impl Fn() + Send + 'static) -> io::Result<()> {
        ctrlc::set_handler(on_interrupt).map_err(io::Error::other)
    }

    pub fn kill_family(id: u32) {
        let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &id.to_string()]).output();
    }

    /// Here a family is known only by its living parent.
    pub fn kill_group(_id: u32) {}

    pub fn kill_orphans() {}
}

// What Linux's `/proc` says of processes. Elsewhere it knows of none.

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

fn all_processes() -> Vec<Process> {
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
