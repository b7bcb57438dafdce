//! The daemon as a Unix process: its standard streams, its signals, and its client's life.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, RawFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;

use tokio::sync::mpsc::Sender;
use tokio::sync::oneshot;

use super::framing::{Deframer, Framing};
use super::message::Message;
use super::output::Outbox;

/// The capacity of a pipe on Linux.
const BUFFER_BYTES: usize = 1 << 16;

/// What the reader hands on. At the end of input it closes the channel.
#[derive(Debug)]
pub(super) enum Received {
    Message(Message),
    /// Reading failed, as it does with EIO when the client closes a pty.
    Failed,
}

/// Starts the threads that read standard input and write standard output. The receiver resolves
/// when the writer has written its last message, or can write no more.
pub(super) fn connect(
    limit: usize,
    inbox: Sender<Received>,
    outbox: Outbox,
) -> io::Result<oneshot::Receiver<()>> {
    let input = Stream(io::stdin().as_fd().try_clone_to_owned()?.into());
    let output = Stream(io::stdout().as_fd().try_clone_to_owned()?.into());
    let framing = Arc::new(OnceLock::new());
    let (first, (finished, written)) = (framing.clone(), oneshot::channel());
    let named = |name: &str| thread::Builder::new().name(name.into());
    named("reader").spawn(move || read(input, limit, &first, &inbox))?;
    named("writer").spawn(move || {
        let _ = write(output, &framing, &outbox);
        let _ = finished.send(());
    })?;
    Ok(written)
}

fn read(mut input: Stream, limit: usize, framing: &OnceLock<Framing>, inbox: &Sender<Received>) {
    let (mut deframer, mut buffer) = (Deframer::new(limit), vec![0; BUFFER_BYTES]);
    loop {
        let Ok(count) = input.read(&mut buffer) else {
            let _ = inbox.blocking_send(Received::Failed);
            return;
        };
        let frames = match count {
            0 => deframer.finish(),
            _ => deframer.feed(&buffer[..count]),
        };
        for frame in frames {
            framing.get_or_init(|| deframer.framing());
            let _ = inbox.blocking_send(Received::Message(Message::parse(frame, limit)));
        }
        if count == 0 {
            return;
        }
    }
}

fn write(output: Stream, framing: &OnceLock<Framing>, outbox: &Outbox) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, output);
    while let Ok(Some(message)) = outbox.recv() {
        message.write(*framing.wait(), &mut output)?;
        output.flush()?;
    }
    Ok(())
}

/// A standard stream that blocks, even if the client made it non-blocking, and ignores signals.
struct Stream(File);

impl Stream {
    fn retry(
        &self,
        events: i16,
        mut call: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match call(&self.0) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    poll(self.0.as_raw_fd(), events, -1);
                }
                outcome => return outcome,
            }
        }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(libc::POLLIN, |mut file| file.read(buffer))
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(libc::POLLOUT, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The events on `fd` within `milliseconds`. An error or a hang-up is reported unasked, but on macOS only
/// if some event is asked for.
fn poll(fd: RawFd, events: i16, milliseconds: i32) -> i16 {
    let mut entry = libc::pollfd {
        fd,
        events,
        revents: 0,
    };
    // SAFETY: `entry` is the one entry, and outlives the call.
    unsafe { libc::poll(&raw mut entry, 1, milliseconds) };
    entry.revents
}

/// The processes that the daemon serves. They are watched by looking, since Linux sends its
/// parent-death signal when the thread that started the daemon ends, though the parent lives on.
#[derive(Debug)]
pub(super) struct Client {
    parent: u32,
    named: OnceLock<libc::pid_t>,
}

impl Client {
    pub fn new() -> Self {
        Self {
            parent: std::os::unix::process::parent_id(),
            named: OnceLock::new(),
        }
    }

    /// Watches `process` too. One that cannot be seen from here, as from a container, is ignored.
    pub fn watch(&self, process: libc::pid_t) {
        if process > 0 && exists(process) {
            let _ = self.named.set(process);
        }
    }

    /// Whether the client has ended, or no one is left to read an answer.
    pub fn is_gone(&self) -> bool {
        std::os::unix::process::parent_id() != self.parent
            || self.named.get().is_some_and(|&process| !exists(process))
            || poll(libc::STDOUT_FILENO, libc::POLLOUT, 0) & (libc::POLLERR | libc::POLLHUP) != 0
    }
}

fn exists(process: libc::pid_t) -> bool {
    // SAFETY: signal 0 is not sent; the call only looks the process up.
    let found = unsafe { libc::kill(process, 0) } == 0;
    found || io::Error::last_os_error().raw_os_error() != Some(libc::ESRCH)
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) fn ignore_sigint() {
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_IGN) };
}

/// Makes SIGINT do nothing but show in [`take_sigint`].
pub(super) fn note_sigint() {
    extern "C" fn note(_: libc::c_int) {
        INTERRUPTED.store(true, Ordering::SeqCst);
    }
    let handler = note as extern "C" fn(libc::c_int) as libc::sighandler_t;
    // SAFETY: the handler only stores to an atomic.
    unsafe { libc::signal(libc::SIGINT, handler) };
}

/// Whether SIGINT has come since the last call.
pub(super) fn take_sigint() -> bool {
    INTERRUPTED.swap(false, Ordering::SeqCst)
}
