//! Runs each job on a rayon pool of its own, so that no job waits for another to finish.
//!
//! In a shared pool, a long job keeps every thread from a short one, and a thread that steals from
//! another job cannot return to its own when that is cancelled. Between pools, the operating system
//! shares the processors fairly.

use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tokio::time::timeout;

use super::fault::{Code, Fault, Outcome};
use super::lock;
use crate::base::{Control, Watcher, memory};

/// The most jobs that run at once in a lane. Further ones wait.
const MAX_JOBS: usize = 64;

/// The most jobs that are in their first [`SHORT`] at once, and the most pools kept idle. So a
/// flood of short jobs goes through a few pools, while long ones let the next job in.
const FRESH_JOBS: usize = 4;

const SHORT: Duration = Duration::from_millis(20);

/// What a main thread has by default.
const STACK_BYTES: usize = 8 << 20;

/// The job that a pool is at.
struct Running {
    control: Control,
    is_exhausted: bool,
    _permit: OwnedSemaphorePermit,
    /// Dropping it tells that the job has returned, or never will.
    _ended: oneshot::Sender<Infallible>,
}

#[derive(Default)]
struct Post(Mutex<Option<Running>>);

impl Watcher for Post {
    fn exhausted(&self) {
        if let Some(job) = &mut *lock(&self.0) {
            job.is_exhausted = true;
            job.control.cancel();
        }
    }

    fn abandoned(&self) {
        drop(lock(&self.0).take());
    }
}

struct Pool {
    threads: ThreadPool,
    post: Arc<Post>,
}

fn out_of_memory() -> Fault {
    Fault::new(Code::Limit, "the limit on memory was reached")
}

/// Jobs of one kind, which wait only for each other.
pub(super) struct Lane {
    threads: usize,
    running: Arc<Semaphore>,
    fresh: Semaphore,
    idle: Arc<Mutex<Vec<Arc<Pool>>>>,
}

impl Lane {
    /// Each job gets `threads` threads; 0 leaves the number to rayon.
    pub fn new(threads: usize) -> Self {
        Self {
            threads,
            running: Arc::new(Semaphore::new(MAX_JOBS)),
            fresh: Semaphore::new(FRESH_JOBS),
            idle: Arc::default(),
        }
    }

    /// The jobs that have not returned, cancelled ones among them.
    pub fn running(&self) -> usize {
        MAX_JOBS - self.running.available_permits()
    }

    /// Runs `job` under `control`, which dropping the future cancels. A panic becomes a fault, and
    /// so does a lack of memory.
    pub async fn run<T: Send + 'static>(
        &self,
        control: Control,
        job: impl FnOnce(&Control) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let _cancel = CancelOnDrop(control.clone());
        let fresh = self.fresh.acquire().await;
        let permit = self.running.clone().acquire_owned().await;
        let pool = self.pool()?;
        memory::keep_reserve();
        let (ended, mut end) = oneshot::channel();
        *lock(&pool.post.0) = Some(Running {
            control: control.clone(),
            is_exhausted: false,
            _permit: permit.expect("the semaphore is never closed"),
            _ended: ended,
        });
        let idle = self.idle.clone();
        let (sender, mut receiver) = oneshot::channel();
        pool.clone().threads.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job(&control)));
            // A pool that has lost a thread is not used again.
            let Some(running) = lock(&pool.post.0).take() else {
                return;
            };
            let _ = sender.send(match outcome {
                Ok(Err(_)) if running.is_exhausted => Err(out_of_memory()),
                Ok(outcome) => outcome,
                Err(panic) => Err(Fault::panicked(&*panic)),
            });
            let mut idle = lock(&idle);
            if idle.len() < FRESH_JOBS {
                idle.push(pool);
            }
        });
        let is_long = timeout(SHORT, &mut end).await.is_err();
        drop(fresh);
        if is_long {
            let _ = end.await;
        }
        receiver.try_recv().unwrap_or_else(|_| Err(out_of_memory()))
    }

    fn pool(&self) -> Outcome<Arc<Pool>> {
        if let Some(pool) = lock(&self.idle).pop() {
            return Ok(pool);
        }
        let post = Arc::<Post>::default();
        let build = || {
            let post = post.clone();
            ThreadPoolBuilder::new()
                .num_threads(self.threads)
                .stack_size(STACK_BYTES)
                .start_handler(move |_| memory::watch_thread(post.clone()))
                .build()
        };
        let threads = build().or_else(|_| {
            memory::release_reserve();
            build()
        });
        let failed = |error| Fault::new(Code::Limit, format!("cannot start a thread: {error}"));
        let threads = threads.map_err(failed)?;
        Ok(Arc::new(Pool { threads, post }))
    }
}

struct CancelOnDrop(Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Frees `garbage`, which holds about `bytes`. Much of it is freed aside, where that delays no
/// answer, and is given back to the operating system.
pub(super) fn discard(garbage: impl Send + 'static, bytes: usize) {
    if bytes >= 4 << 20 {
        // If no thread can be had, the closure is dropped here, and the garbage with it.
        let _ = std::thread::Builder::new().spawn(move || {
            drop(garbage);
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            // SAFETY: it has no precondition.
            unsafe {
                libc::malloc_trim(0);
            }
        });
    }
}
