//! The worker process: it answers systems on standard input with their bases on standard output.

use std::fs::File;
use std::io::{self, BufWriter};
use std::os::fd::{AsFd, AsRawFd};
use std::path::Path;
use std::sync::mpsc;

use super::library::Neogb;
use super::wire::{Arrays, write_reply};
use crate::base::{Error, Result};

/// The address space that a worker may use.
pub(super) const MEMORY_BYTES: u64 = 4 << 30;

/// Runs this process as a worker until its standard input closes. This is `permsplit msolve-worker`.
pub(crate) fn serve_msolve(library: Option<&Path>) -> Result<()> {
    serve(library).map_err(|error| Error::Failed(format!("the msolve worker failed: {error}")))
}

fn serve(library: Option<&Path>) -> io::Result<()> {
    let mut output = BufWriter::new(take_standard_output()?);
    confine();

    // The pipe closes however the parent ends, and this thread sees that even while msolve is busy.
    let (inbox, requests) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        while let Ok(request) = Arrays::read(&mut io::stdin().lock()) {
            let _ = inbox.send(request);
        }
        // SAFETY: it ends the process, and runs no exit handler that could race with the library.
        unsafe { libc::_exit(0) }
    })?;

    let neogb = match Neogb::load(library) {
        Ok(neogb) => neogb,
        Err(message) => return write_reply(&mut output, &Err(message)),
    };
    write_reply(&mut output, &Ok(Arrays::default()))?;
    for request in requests {
        write_reply(&mut output, &Ok(neogb.reduced_basis(request)?))?;
    }
    Ok(())
}

/// Moves standard output to a descriptor of its own, and discards whatever the library prints.
fn take_standard_output() -> io::Result<File> {
    let output = io::stdout().as_fd().try_clone_to_owned()?;
    let null = File::options().write(true).open("/dev/null")?;
    // SAFETY: both descriptors are open.
    if unsafe { libc::dup2(null.as_raw_fd(), libc::STDOUT_FILENO) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(output.into())
}

/// Bounds the memory, forbids core dumps, and leaves Ctrl-C to the parent.
fn confine() {
    for (resource, most) in [(libc::RLIMIT_AS, MEMORY_BYTES), (libc::RLIMIT_CORE, 0)] {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: `limit` outlives both calls.
        unsafe {
            if libc::getrlimit(resource, &raw mut limit) == 0 {
                limit.rlim_cur = limit.rlim_cur.min(most as libc::rlim_t);
                libc::setrlimit(resource, &raw const limit);
            }
        }
    }
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_IGN) };
}
