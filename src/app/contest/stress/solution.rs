//! Runs someone's solution once, and never waits on it for longer than allowed.

use super::program::Program;
use super::reaper;
use crate::app::console::Failure;
use std::fs::File;
use std::io::{Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};
use wait4::Wait4;

/// About forty times the longest right output.
pub const MOST_OUTPUT_BYTES: usize = 4 << 20;

/// Enough for a sanitizer's report, with the long names of templates.
const ERROR_TAIL_BYTES: usize = 256 << 10;

/// How long a pipe may stay open after the solution's end, if something escaped.
const PIPE_GRACE: Duration = Duration::from_secs(2);

/// Past its limit on the clock, a solution is looked at this often.
const GLANCE: Duration = Duration::from_millis(100);

/// On the busiest machine, it may take this many times its limit on the clock.
const MOST_STRETCH: u32 = 50;

#[derive(Clone, Copy)]
pub struct Solution<'a> {
    pub program: &'a Program,
    pub time_limit: Duration,
    pub memory_limit_bytes: u64,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Exited(ExitStatus),
    TimedOut,
    /// Past the limit on the clock, but not working: asleep, or held up by something else.
    Stalled,
    Flooded,
}

#[derive(Clone)]
pub struct Run {
    pub ending: Ending,
    pub output: Vec<u8>,
    pub error_tail: Vec<u8>,
    /// On the clock or on a processor, whichever is less.
    pub time: Duration,
    pub clock_time: Duration,
    pub peak_bytes: u64,
}

impl Solution<'_> {
    /// The input is a file, as on a judge: a solution that never reads then blocks nobody.
    pub fn run(&self, mut input: File) -> Result<Run, Failure> {
        let unusable = |error| Failure::new(format!("cannot read the input again: {error}"));
        let run = self.run_once(input.try_clone().map_err(unusable)?)?;
        if !matches!(run.ending, Ending::Stalled) {
            return Ok(run);
        }
        // The machine may have been suspended. A solution that sleeps by itself does so again.
        input.rewind().map_err(unusable)?;
        self.run_once(input)
    }

    fn run_once(&self, input: File) -> Result<Run, Failure> {
        let mut command = Command::new(&self.program.words[0]);
        command
            .args(&self.program.words[1..])
            .env("ONLINE_JUDGE", "true")
            .envs(self.program.environment.iter().copied());
        command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped());
        if let Some(folder) = &self.program.folder {
            command.current_dir(folder);
        }
        let started = Instant::now();
        let mut child = reaper::start(&mut command).map_err(|error| self.program.cannot_start(&error))?;
        let (output, errors) = (child.stdout.take(), child.stderr.take());
        let output = in_background(move || output.map(read_up_to_flood).unwrap_or_default());
        let error_tail = in_background(move || errors.map(read_tail).unwrap_or_default());
        let exit = in_background(move || (child.wait4(), started.elapsed()));

        let in_time = self.wait(&exit, started);
        let overrun = in_time.as_ref().err().copied();
        let exit = in_time.ok().or_else(|| {
            reaper::kill();
            exit.recv_timeout(10 * PIPE_GRACE).ok()
        });
        reaper::sweep();
        let Some((Ok(usage), clock_time)) = exit else {
            return Err(Failure::new("the solution could not be stopped and waited for"));
        };
        let output = output.recv_timeout(PIPE_GRACE).unwrap_or_default();
        let time = clock_time.min(usage.rusage.utime + usage.rusage.stime);
        let ending = match overrun {
            _ if output.len() > MOST_OUTPUT_BYTES => Ending::Flooded,
            Some(ending) => ending,
            None if time > self.time_limit => Ending::TimedOut,
            None => Ending::Exited(usage.status),
        };
        let error_tail = error_tail.recv_timeout(PIPE_GRACE).unwrap_or_default();
        Ok(Run { ending, output, error_tail, time, clock_time, peak_bytes: usage.rusage.maxrss })
    }

    /// Waits out the limit, and longer while the solution works but has not had that much of a processor.
    fn wait<T>(&self, exit: &Receiver<T>, started: Instant) -> Result<T, Ending> {
        let (mut patience, mut used_before) = (self.time_limit, None);
        loop {
            if let Ok(exit) = exit.recv_timeout(patience) {
                return Ok(exit);
            }
            let family = reaper::family();
            let used: Duration = family.iter().map(|process| process.processor_time).sum();
            if used >= self.time_limit {
                return Err(Ending::TimedOut);
            }
            let is_idle = used_before == Some(used) && !family.iter().any(|process| process.is_working());
            if is_idle || started.elapsed() > MOST_STRETCH * self.time_limit.max(GLANCE) {
                return Err(Ending::Stalled);
            }
            (patience, used_before) = (GLANCE, Some(used));
        }
    }
}

fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = channel();
    thread::spawn(move || sender.send(work()));
    receiver
}

fn read_up_to_flood(pipe: impl Read) -> Vec<u8> {
    let mut output = Vec::new();
    let _ = pipe.take(MOST_OUTPUT_BYTES as u64 + 1).read_to_end(&mut output);
    if output.len() > MOST_OUTPUT_BYTES {
        reaper::kill();
    }
    output
}

fn read_tail(mut pipe: impl Read) -> Vec<u8> {
    let (mut tail, mut chunk) = (Vec::new(), [0; 16 << 10]);
    while let Ok(count @ 1..) = pipe.read(&mut chunk) {
        tail.extend_from_slice(&chunk[..count]);
        // Dropping the start moves the rest, so it is done seldom.
        if tail.len() > 2 * ERROR_TAIL_BYTES {
            tail.drain(..tail.len() - ERROR_TAIL_BYTES);
        }
    }
    tail
}
