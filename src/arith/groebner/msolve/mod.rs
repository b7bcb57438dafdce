//! The second engine: msolve's F4, in worker processes.
//!
//! The library may print, call `exit` or crash, is not thread-safe and cannot be cancelled. So it
//! is only ever loaded by a worker, which serves one system at a time and is killed when unwanted.

mod library;
#[cfg(test)]
pub(crate) mod tests;
mod wire;
mod worker;

use std::io::{self, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use self::wire::Arrays;
pub(crate) use self::worker::serve_msolve;
use super::meter::out_of_work;
use super::polynomial::Polynomial;
use crate::base::{Control, Error, Result};

/// The time between two looks at the cancellation flag.
const POLL: Duration = Duration::from_millis(10);

/// The time that a worker has to load the library.
const START_TIME: Duration = Duration::from_secs(60);

/// The time that a system may take beyond its budget, so that a busy machine fails no small one.
const GRACE: Duration = Duration::from_secs(1);

/// The settings and idle workers of [`Engine::msolve`](super::Engine::msolve). Clones share them.
#[derive(Debug, Clone)]
pub struct Msolve {
    library: Option<PathBuf>,
    program: PathBuf,
    idle: Arc<Mutex<Vec<Worker>>>,
}

impl Msolve {
    pub(super) fn new(library: Option<PathBuf>, program: PathBuf) -> Self {
        Self {
            library,
            program,
            idle: Arc::default(),
        }
    }

    /// msolve does not count its work, so a unit of `budget` is a nanosecond of waiting for it.
    pub(super) fn reduced_basis(
        &self,
        variables: usize,
        prime: u32,
        system: &[Polynomial<u32>],
        budget: &mut u64,
        control: &Control,
    ) -> Result<Vec<Polynomial<u32>>> {
        if *budget == 0 {
            return Err(out_of_work());
        }
        let mut worker = self.worker(control)?;
        let start = Instant::now();
        // If the worker is gone, waiting for its reply will say why.
        let _ = worker.requests.send(Arrays::new(variables, prime, system));
        let reply = worker.wait(Duration::from_nanos(*budget) + GRACE, control);
        *budget = u128::from(*budget).saturating_sub(start.elapsed().as_nanos()) as u64;
        let reply = reply?.ok_or_else(out_of_work)?;
        let basis = reply.into_basis(variables, prime, control)?;
        self.idle().push(worker);
        Ok(basis)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// An idle worker that is still alive, or else a new one.
    fn worker(&self, control: &Control) -> Result<Worker> {
        while let Some(mut worker) = self.idle().pop() {
            if matches!(worker.child.try_wait(), Ok(None)) {
                return Ok(worker);
            }
        }
        let mut command = Command::new(&self.program);
        command.arg("msolve-worker");
        if let Some(library) = &self.library {
            let mut flag = std::ffi::OsString::from("--library=");
            flag.push(library);
            command.arg(flag);
        }
        let mut worker = Worker::spawn(command).map_err(|error| {
            let program = self.program.display();
            Error::Failed(format!("cannot start the msolve worker {program}: {error}"))
        })?;
        match worker.wait(START_TIME, control)? {
            Some(_) => Ok(worker),
            None => Err(Error::Failed(format!(
                "the msolve worker did not start within {START_TIME:?}"
            ))),
        }
    }
}

/// A worker process. Dropping it kills the process.
#[derive(Debug)]
struct Worker {
    child: Child,
    requests: Sender<Arrays>,
    replies: Receiver<io::Result<wire::Reply>>,
}

impl Worker {
    /// The pipes are served by a thread, so that a stuck worker can never block the caller.
    fn spawn(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn()?;
        let mut input = child.stdin.take().expect("it is piped");
        let mut output = BufReader::new(child.stdout.take().expect("it is piped"));
        let (requests, outbox) = mpsc::channel::<Arrays>();
        let (inbox, replies) = mpsc::channel();
        let worker = Self {
            child,
            requests,
            replies,
        };
        let thread = std::thread::Builder::new().name("msolve".into());
        thread.spawn(move || {
            let _ = inbox.send(wire::read_reply(&mut output));
            for request in outbox {
                let sent = request.write(&mut input);
                let _ = inbox.send(sent.and_then(|()| wire::read_reply(&mut output)));
            }
        })?;
        Ok(worker)
    }

    /// The next reply, or `None` if `time` runs out first.
    fn wait(&mut self, time: Duration, control: &Control) -> Result<Option<Arrays>> {
        let start = Instant::now();
        while start.elapsed() < time {
            match self.replies.recv_timeout(POLL) {
                Ok(Ok(reply)) => return reply.map(Some).map_err(Error::Input),
                Ok(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    return Err(wire::malformed());
                }
                Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => return Err(self.death()),
                Err(RecvTimeoutError::Timeout) => control.check()?,
            }
        }
        Ok(None)
    }

    fn death(&mut self) -> Error {
        // A process that has closed its pipes by exiting keeps its own status, despite the kill.
        let _ = self.child.kill();
        let status = self.child.wait();
        let cause = status.map_or_else(|e| e.to_string(), |status| status.to_string());
        Error::Failed(format!(
            "the msolve worker died ({cause}); it may have crashed, or passed its {} GiB of memory",
            worker::MEMORY_BYTES >> 30
        ))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
