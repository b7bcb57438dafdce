//! `permsplit serve`: JSON-RPC on standard input and output, as `protocol/openrpc.json` describes.
//!
//! A reader thread cuts the input into messages (`framing`, `message`), and a writer thread sends
//! the answers (`output`). Between them, one tokio thread runs the `session` and the `methods`,
//! and never computes: that is done by `workers`. `handles` names the open groups, `stages` finds
//! what a request needs of one, and `cache` holds it.

mod cache;
mod fault;
mod flags;
mod framing;
mod handles;
mod keys;
mod message;
mod methods;
mod output;
mod process;
mod progress;
mod request;
mod session;
mod skim;
mod stages;
#[cfg(test)]
mod tests;
mod workers;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::time::{MissedTickBehavior, interval, timeout};

use self::cache::Cache;
pub(crate) use self::flags::Flags;
use self::handles::Handles;
use self::output::Output;
use self::process::{Client, Received};
use self::session::Session;
use self::workers::Lane;
use crate::arith::Engine;
use crate::base::{Bound, Control, Error, LISTED_RANK, Limits, Result};

/// The time between two looks at the client's life, and at SIGINT.
const TICK: Duration = Duration::from_millis(50);

/// The time that unanswered requests are given after `exit`, before they are cancelled.
const GRACE: Duration = Duration::from_millis(250);

/// All that the methods share.
struct Daemon {
    limits: Limits,
    max_listed_rank: usize,
    max_message: usize,
    msolve: Engine,
    client: Client,
    cache: Cache,
    handles: Mutex<Handles>,
    /// For work that can take long.
    computations: Lane,
    /// For reading what is held, which must not wait for computations.
    queries: Lane,
}

impl Daemon {
    fn new(flags: &Flags) -> Self {
        let program = std::env::current_exe().unwrap_or_else(|_| "permsplit".into());
        Self {
            limits: flags.limits(),
            max_listed_rank: flags.max_rank.unwrap_or(LISTED_RANK),
            max_message: flags.max_message,
            msolve: Engine::msolve(flags.msolve_library.clone(), program),
            client: Client::new(),
            cache: Cache::new(flags.memory),
            handles: Mutex::new(Handles::new()),
            computations: Lane::new(flags.threads.map_or(0, usize::from)),
            queries: Lane::new(1),
        }
    }

    fn control(&self) -> Control {
        Control::default().with_limits(self.limits.clone())
    }
}

/// Serves one client, and gives the exit status. The caller must then end the process, which is
/// what stops the reader thread and any msolve worker.
pub(crate) fn serve(flags: Flags) -> Result<u8> {
    Bound::name_settings([
        "PERMSPLIT_MAX_RANK",
        "PERMSPLIT_MAX_TABLE",
        "PERMSPLIT_MAX_OUTPUT",
    ]);
    if flags.ignore_sigint {
        process::ignore_sigint();
    } else if flags.cancel_on_sigint {
        process::note_sigint();
    }
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    let status = runtime.and_then(|runtime| runtime.block_on(run(Arc::new(Daemon::new(&flags)))));
    status.map_err(|error| Error::Failed(format!("cannot start the daemon: {error}")))
}

async fn run(daemon: Arc<Daemon>) -> io::Result<u8> {
    let (sender, mut inbox) = mpsc::channel(64);
    let (output, outbox) = Output::new();
    let mut written = process::connect(daemon.max_message, sender, outbox)?;
    let mut session = Session::new(methods::all(daemon.clone()), output.clone());
    let mut ticks = interval(TICK);
    ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
    let (mut listening, mut answering) = (true, true);
    loop {
        tokio::select! {
            input = inbox.recv(), if listening => match input {
                Some(Received::Message(message)) => {
                    // A signal that came before this message must not cancel it.
                    if process::take_sigint() {
                        session.cancel_all();
                    }
                    session.accept(message);
                    if session.is_over() {
                        listening = false;
                        let _ = timeout(GRACE, session.drain()).await;
                        session.cancel_all();
                    }
                }
                Some(Received::Failed) => break,
                None => listening = false,
            },
            () = session.drain(), if !listening && answering => {
                answering = false;
                output.close();
            }
            _ = &mut written => break,
            _ = ticks.tick() => {
                if process::take_sigint() {
                    session.cancel_all();
                }
                if daemon.client.is_gone() {
                    break;
                }
            }
        }
    }
    Ok(session.exit_status())
}

/// No lock is held while a computation runs, so a panic leaves nothing half changed behind one.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frames and parses `bytes`, and panics if reading them in pieces gives other frames.
#[cfg(any(test, fuzzing))]
pub fn fuzz_framing(bytes: &[u8]) {
    const LIMIT: usize = 300;
    let cut = |piece: usize| {
        let mut deframer = framing::Deframer::new(LIMIT);
        let mut frames: Vec<_> = bytes
            .chunks(piece)
            .flat_map(|part| deframer.feed(part))
            .collect();
        frames.extend(deframer.finish());
        (frames, deframer.framing())
    };
    let whole = cut(usize::MAX);
    for piece in [1, 2 + bytes.len() % 13] {
        assert_eq!(cut(piece), whole);
    }
    for frame in whole.0 {
        message::Message::parse(frame, LIMIT);
    }
}
