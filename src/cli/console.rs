//! Standard error: notes, errors, and a progress bar once work on a terminal has taken a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::{Control, Progress};

/// Work that is done sooner shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);

/// Writes to standard error. If no one reads that, the results still matter.
pub(super) fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) struct Console {
    quiet: bool,
    bar: ProgressBar,
    /// The thread that draws, and the channel whose closing stops it.
    painter: Mutex<Option<(Sender<()>, JoinHandle<()>)>>,
    latest: Arc<Mutex<Option<Progress>>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self {
            quiet,
            bar: ProgressBar::hidden(),
            painter: Mutex::default(),
            latest: Arc::default(),
        }
    }

    fn shows_progress(&self) -> bool {
        !self.quiet && io::stderr().is_terminal()
    }

    /// Makes `control` report here. A report only leaves its figures for the thread that draws.
    pub fn watch(&self, control: Control) -> Control {
        if !self.shows_progress() {
            return control;
        }
        let latest = self.latest.clone();
        control.with_progress(move |progress| {
            if let Ok(mut latest) = latest.try_lock() {
                *latest = Some(progress);
            }
        })
    }

    /// Starts to show progress. It is not called while the user may still be typing the input.
    pub fn start_progress(&self) {
        if !self.shows_progress() || self.painter.lock().is_ok_and(|painter| painter.is_some()) {
            return;
        }
        let (bar, latest) = (self.bar.clone(), self.latest.clone());
        let (stop, stopped) = mpsc::channel();
        let paint = move || {
            let mut wait = DELAY;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                if wait == DELAY {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                wait = REDRAW;
                if let Some(progress) = latest.lock().ok().and_then(|latest| *latest) {
                    draw(&bar, progress);
                }
            }
            bar.finish_and_clear();
        };
        if let (Ok(thread), Ok(mut painter)) =
            (thread::Builder::new().spawn(paint), self.painter.lock())
        {
            *painter = Some((stop, thread));
        }
    }

    /// Takes the bar off the screen for good.
    pub fn stop_progress(&self) {
        let painter = self
            .painter
            .lock()
            .ok()
            .and_then(|mut painter| painter.take());
        if let Some((stop, thread)) = painter {
            drop(stop);
            let _ = thread.join();
        }
    }

    /// Writes `text` above the bar.
    pub fn tell(&self, text: &str) {
        self.bar.suspend(|| tell(text));
    }

    pub fn note(&self, note: &str) {
        if !self.quiet {
            self.tell(&format!("permsplit: note: {note}\n"));
        }
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.stop_progress();
    }
}

fn draw(bar: &ProgressBar, progress: Progress) {
    let template = match progress.total {
        0 => "{spinner} {msg} ({elapsed})",
        _ => "{spinner} {msg} [{bar:30}] {pos}/{len} ({elapsed})",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are well formed");
    bar.set_style(style.progress_chars("=> "));
    bar.update(|state| {
        state.set_len(progress.total);
        state.set_pos(progress.done);
    });
    bar.set_message(progress.stage);
    bar.tick();
}
