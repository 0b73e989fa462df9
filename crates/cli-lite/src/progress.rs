//! The progress bar on standard error. It shows only on a terminal, and only after a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Anything quicker than this needs no bar.
const DELAY: Duration = Duration::from_secs(1);

/// The time between two drawings.
const TICK: Duration = Duration::from_millis(200);

/// The characters of a full bar.
const LENGTH: usize = 30;

struct Bar {
    label: String,
    start: Instant,
    fraction: f64,
    detail: String,
}

impl Bar {
    /// The bar as a line that fits in `columns`, with room for the cursor.
    fn line(&self, seconds: u64, columns: usize) -> String {
        let Self { label, detail, .. } = self;
        let fraction = self.fraction.clamp(0.0, 1.0);
        let (done, percent) =
            ("=".repeat((fraction * LENGTH as f64) as usize), (100.0 * fraction) as u8);
        let line = format!("{label} [{done:LENGTH$}] {percent:>3}% {seconds}s {detail}");
        line.chars().take(columns.saturating_sub(1)).collect()
    }
}

struct Screen {
    bar: Option<Bar>,
    /// The characters of the bar that are on the screen.
    drawn: usize,
    /// How many threads are printing, which keeps the bar off the screen.
    printing: usize,
}

impl Screen {
    fn lock() -> MutexGuard<'static, Self> {
        static SCREEN: Mutex<Screen> = Mutex::new(Screen { bar: None, drawn: 0, printing: 0 });
        SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&mut self) {
        if let Some(bar) = self.bar.as_ref().filter(|_| self.printing == 0) {
            let size = terminal_size::terminal_size_of(io::stderr());
            let line = bar
                .line(bar.start.elapsed().as_secs(), size.map_or(80, |(width, _)| width.0.into()));
            self.drawn = self.drawn.max(line.chars().count());
            io::stderr().write_all(format!("\r{line:0$}", self.drawn).as_bytes()).ok();
        }
    }

    fn clear(&mut self) {
        if self.drawn > 0 {
            io::stderr().write_all(format!("\r{}\r", " ".repeat(self.drawn)).as_bytes()).ok();
            self.drawn = 0;
        }
    }
}

/// Whether there is a terminal to show a bar on.
pub(crate) fn is_visible() -> bool {
    static TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
    *TERMINAL
}

/// Runs `print` with the bar off the screen.
pub(crate) fn suspend<R>(print: impl FnOnce() -> R) -> R {
    // The lock is not held while printing, which can block on a full pipe.
    let mut screen = Screen::lock();
    screen.clear();
    screen.printing += 1;
    drop(screen);
    let result = print();
    Screen::lock().printing -= 1;
    result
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
        Self { label: label.into(), start: is_visible().then(Instant::now) }
    }

    /// Reports that `fraction` of the task is done, with a `detail` to show beside the bar.
    pub(crate) fn report(&self, fraction: f64, detail: impl FnOnce() -> String) {
        let Some(start) = self.start.filter(|start| start.elapsed() >= DELAY) else { return };
        start_ticking();
        let mut screen = Screen::lock();
        if screen.bar.as_ref().is_none_or(|bar| bar.label == self.label) {
            screen.bar = Some(Bar { label: self.label.clone(), start, fraction, detail: detail() });
        }
    }
}

/// The bar has a thread of its own, so that its clock runs through a long step.
fn start_ticking() {
    static STARTED: Once = Once::new();
    let tick = || loop {
        Screen::lock().draw();
        thread::sleep(TICK);
    };
    // If the system has no thread to spare, there is no bar.
    STARTED.call_once(|| drop(thread::Builder::new().spawn(tick)));
}

impl Drop for Task {
    fn drop(&mut self) {
        if self.start.is_some() {
            let mut screen = Screen::lock();
            if screen.bar.take_if(|bar| bar.label == self.label).is_some() {
                screen.clear();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_fits_the_terminal() {
        let bar = Bar {
            label: "word 2".into(),
            start: Instant::now(),
            fraction: 0.5,
            detail: "step 3".into(),
        };
        assert_eq!(bar.line(7, 80), format!("word 2 [{:30}]  50% 7s step 3", "=".repeat(15)));
        assert_eq!(bar.line(7, 11), "word 2 [==");
    }
}
