//! The progress bar on standard error. It shows only on a terminal, and only after a second.

use std::io::{self, IsTerminal};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Anything quicker than this needs no bar.
const DELAY: Duration = Duration::from_secs(1);

/// The steps of a full bar.
const STEPS: u64 = 1000;

/// The bar on the screen, and the label of the task that it shows.
static SHOWN: Mutex<Option<(ProgressBar, String)>> = Mutex::new(None);

fn shown() -> MutexGuard<'static, Option<(ProgressBar, String)>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `print` with the bar off the screen.
pub(crate) fn suspend<R>(print: impl FnOnce() -> R) -> R {
    // The lock is not held while printing, which can block on a full pipe.
    let bar: Option<ProgressBar> = shown().as_ref().map(|(bar, _)| bar.clone());
    match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// A task that may take long. Of several at once, the first to pass the delay has the bar.
pub(crate) struct Task {
    label: String,
    /// When it started, if standard error is a terminal.
    start: Option<Instant>,
}

impl Task {
    /// Starts the clock. Tasks that run at once need different labels.
    pub(crate) fn new(label: impl Into<String>) -> Self {
        static TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
        Self { label: label.into(), start: TERMINAL.then(Instant::now) }
    }

    /// Reports that `fraction` of the task is done, with a `detail` to show beside the bar.
    pub(crate) fn report(&self, fraction: f64, detail: impl FnOnce() -> String) {
        let Some(elapsed) = self.start.map(|start| start.elapsed()).filter(|&time| time >= DELAY)
        else {
            return;
        };
        let mut shown = shown();
        let (bar, label) = shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(
                "{prefix} [{bar:30}] {percent:>3}% {elapsed} {wide_msg}",
            )
            .expect("the template is valid")
            .progress_chars("=> ");
            let bar = ProgressBar::new(STEPS).with_style(style).with_elapsed(elapsed);
            bar.enable_steady_tick(DELAY / 4);
            (bar.with_prefix(self.label.clone()), self.label.clone())
        });
        if *label == self.label {
            bar.set_position((fraction * STEPS as f64) as u64);
            bar.set_message(detail());
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if self.start.is_some()
            && let Some((bar, _)) = shown().take_if(|(_, label)| *label == self.label)
        {
            bar.finish_and_clear();
        }
    }
}
