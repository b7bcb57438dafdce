//! Hidden files and folders that hold a result until it is whole. They go when they are dropped, and also when
//! a signal or a lack of memory ends the program.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, c_int};
use signal_hook::iterator::Signals;

/// Whoever makes or publishes one holds this lock, and so is not cut short.
static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(path: &Path) {
    // Another thread may still be adding files to a folder.
    for _ in 0..100 {
        match fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)) {
            Err(error) if error.kind() == io::ErrorKind::DirectoryNotEmpty => {}
            _ => return,
        }
    }
}

/// For a program that is about to end. No other is made or published after this.
pub(crate) fn remove_all() {
    // The wait has an end, since memory can run out in the thread that holds the lock.
    for _ in 0..1000 {
        if let Ok(paths) = LIVE.try_lock() {
            paths.iter().for_each(|path| remove(path));
            return std::mem::forget(paths);
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn ends_the_program(signal: &c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads the current one.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(*signal, std::ptr::null(), &raw mut current) == 0
            && current.sa_sigaction == libc::SIG_DFL
    }
}

/// A signal that would end the program still does, after the removal. If no thread can be had, it does at once.
fn watch_signals() {
    let (ready, wait) = std::sync::mpsc::channel::<()>();
    let watch = move || {
        let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU];
        let signals = Signals::new(fatal.into_iter().filter(ends_the_program));
        drop(ready);
        if let Some(signal) = signals
            .ok()
            .and_then(|mut signals| signals.forever().next())
        {
            remove_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    let _ = std::thread::Builder::new()
        .name("signals".into())
        .spawn(watch);
    let _ = wait.recv();
}

pub(crate) struct Temporary(PathBuf);

impl Temporary {
    fn new<T>(
        make: impl FnOnce(&mut tempfile::Builder) -> io::Result<(T, PathBuf)>,
    ) -> io::Result<(T, Self)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            // A limit on the size of files is then an error like a full disk.
            // SAFETY: ignoring a signal installs no handler.
            unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
            watch_signals();
        });
        crate::base::memory::keep_reserve();
        let mut paths = live();
        let (made, path) = make(tempfile::Builder::new().prefix(".permsplit-"))?;
        paths.push(path.clone());
        Ok((made, Self(path)))
    }

    pub fn file_in(folder: &Path) -> io::Result<(File, Self)> {
        Self::new(|builder| {
            let builder = builder.permissions(Permissions::from_mode(0o666));
            Ok(builder.tempfile_in(folder)?.keep()?)
        })
    }

    pub fn folder_in(folder: &Path) -> io::Result<Self> {
        Ok(Self::new(|builder| Ok(((), builder.tempdir_in(folder)?.keep())))?.1)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Lets `moves` put it or its files in their places, with no signal in between.
    pub fn publish<T>(self, moves: impl FnOnce(&Path) -> T) -> T {
        let paths = live();
        let outcome = moves(&self.0);
        drop(paths);
        outcome
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        remove(&self.0);
        live().retain(|path| *path != self.0);
    }
}
