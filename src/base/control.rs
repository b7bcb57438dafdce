//! Progress, cancellation and limits: the one argument that every long computation takes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use super::error::{Error, Result};

/// Bounds on the size of a problem. Passing one gives [`Error::Limit`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The largest rank for which a multiplication table is built.
    pub rank: usize,
    /// The largest number of non-zero structure constants.
    pub table_entries: usize,
    /// The largest number of entries in one answer, such as a matrix or a basis.
    pub output_entries: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            rank: 2000,
            table_entries: 400_000_000,
            output_entries: 25_000_000,
        }
    }
}

/// How far a computation has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `"multiplication table"`.
    pub stage: &'static str,
    /// The units of this stage that are finished.
    pub done: u64,
    /// The units in this stage, or 0 where that is not known.
    pub total: u64,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// Carries progress, cancellation and limits. Clones share the cancellation flag.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
    limits: Limits,
}

impl Control {
    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Reports progress to `listener`, which may be called often and from any thread.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self
        }
    }

    /// The same limits and cancellation, for one of many small tasks whose stages are of no interest.
    pub(crate) fn without_progress(self) -> Self {
        Self {
            listener: None,
            ..self
        }
    }

    /// The same, with a limit on the rank of at least `rank`.
    pub(crate) fn with_rank_at_least(&self, rank: usize) -> Self {
        let mut raised = self.clone();
        raised.limits.rank = raised.limits.rank.max(rank);
        raised
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Makes every computation under this control return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once cancelled. Loops call this at least every few tens of milliseconds.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        Ok(())
    }

    /// Does the `work` for all the `items` in parallel, starting them in their order, so that a
    /// caller can put the long ones first. The error is that of the first item that has one.
    pub(crate) fn each_in_turn<T: Sync, R: Send>(
        &self,
        stage: &'static str,
        items: &[T],
        work: impl Fn(&T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        self.report(stage, 0, items.len())?;
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let task = |_| {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let outcome = self.check().and_then(|()| work(&items[index]));
            let reported =
                self.report(stage, done.fetch_add(1, Ordering::Relaxed) + 1, items.len());
            (index, reported.and(outcome))
        };
        let mut outcomes: Vec<_> = (0..items.len())
            .into_par_iter()
            .with_max_len(1)
            .map(task)
            .collect();
        outcomes.sort_by_key(|outcome| outcome.0);
        outcomes.into_iter().map(|outcome| outcome.1).collect()
    }

    /// Reports progress, and fails once cancelled.
    pub(crate) fn report(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if let Some(listener) = &self.listener {
            listener(Progress {
                stage,
                done: done as u64,
                total: total as u64,
            });
        }
        self.check()
    }
}

/// Does the `work` for all the `items` in parallel, and reports how many are done.
pub(crate) fn each<T: Sync, R: Send>(
    stage: &'static str,
    items: &[T],
    control: &Control,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    control.report(stage, 0, items.len())?;
    let done = AtomicUsize::new(0);
    let task = |item: &T| {
        let result = work(item)?;
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        control.report(stage, done, items.len())?;
        Ok(result)
    };
    items.par_iter().map(task).collect()
}

/// The items for [`each`], where a task needs only its place.
pub(crate) fn indices(count: usize) -> Vec<usize> {
    (0..count).collect()
}
