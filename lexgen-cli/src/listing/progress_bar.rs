//! The progress bar on standard error. It appears only for a long input, and only on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::escape::visible;

/// An input of at least this many bytes takes long enough for a bar to be seen.
const LONG_INPUT: u64 = 4 << 20;

pub struct Progress {
    name: String,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(name: &str) -> Self {
        Self { name: visible(name).into_owned(), bar: None }
    }

    /// Shows that `done` of `len` bytes have been read. A pipe has no length, and gets a bar once it has
    /// proved long.
    pub fn update(&mut self, (done, len): (u64, Option<u64>)) {
        if len.unwrap_or(done) >= LONG_INPUT {
            self.bar.get_or_insert_with(|| new_bar(&self.name, len)).set_position(done);
        }
    }

    /// Takes the bar off the screen while `print` writes.
    pub fn hide_during<R>(&self, print: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

/// indicatif hides the bar by itself if standard error is not a terminal.
fn new_bar(name: &str, len: Option<u64>) -> ProgressBar {
    let template = match len {
        Some(_) => "{msg} {wide_bar} {bytes}/{total_bytes}, {eta} left",
        None => "{msg} {spinner} {bytes}",
    };
    ProgressBar::with_draw_target(len, ProgressDrawTarget::stderr())
        .with_style(ProgressStyle::with_template(template).expect("both templates are valid"))
        .with_message(name.to_owned())
        .with_finish(ProgressFinish::AndClear)
}
