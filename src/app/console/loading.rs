//! Signs of life while a large file is read or downloaded.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::io::{self, Read};
use std::time::{Duration, Instant};

/// It shows only on a terminal, and only once the wait is noticeable.
pub struct LoadingBar {
    bar: ProgressBar,
    started: Instant,
}

impl LoadingBar {
    pub fn new(what: &'static str) -> LoadingBar {
        LoadingBar::styled("reading the {prefix} {wide_bar} {bytes} of {total_bytes}", what)
    }

    pub fn downloading(host: &str, length: Option<u64>) -> LoadingBar {
        let Some(length) = length else {
            return LoadingBar::styled("downloading from {prefix}: {bytes}", host);
        };
        let loading =
            LoadingBar::styled("downloading from {prefix} {wide_bar} {bytes} of {total_bytes}", host);
        loading.bar.set_length(length);
        loading
    }

    fn styled(template: &str, prefix: &str) -> LoadingBar {
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style).with_prefix(prefix.to_owned());
        LoadingBar { bar: bar.with_finish(ProgressFinish::AndClear), started: Instant::now() }
    }

    pub fn show(&self, done: u64, total: u64) {
        if total > 0 {
            self.bar.set_length(total);
            self.advance_to(done);
        }
    }

    pub fn advance_to(&self, done: u64) {
        if self.started.elapsed() > Duration::from_millis(150) {
            self.bar.set_position(done);
            if self.bar.is_hidden() {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
        }
    }

    pub fn watch(&self, input: impl Read + Send, total: u64) -> impl Read + Send {
        Watched { input, bar: self, done: 0, total }
    }
}

struct Watched<'a, R> {
    input: R,
    bar: &'a LoadingBar,
    done: u64,
    total: u64,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.done += count as u64;
        self.bar.show(self.done, self.total);
        Ok(count)
    }
}
