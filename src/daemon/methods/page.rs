//! Pages of an N x N matrix.

use std::ops::Range;

use serde::Serialize;

use super::check_entries;
use crate::base::Control;
use crate::daemon::fault::{Fault, Outcome};
use crate::daemon::request::{Request, index};

/// The most entries in a page whose size the client leaves open, unless one row has more.
pub(super) const PAGE_ENTRIES: usize = 1 << 18;

/// The rows that a request asks for.
pub(super) struct Page {
    first: usize,
    count: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Rows<R> {
    first: usize,
    pub rows: R,
    next: Option<usize>,
}

impl Page {
    pub fn take(request: &mut Request) -> Outcome<Self> {
        let first = request.optional("first")?.unwrap_or(1);
        match request.optional("count")? {
            Some(0) => Err(Fault::params("`count` must be at least 1")),
            count => Ok(Self { first, count }),
        }
    }

    /// The page whose rows `make` gives for a range of points.
    pub fn fill<R>(
        &self,
        degree: usize,
        control: &Control,
        make: impl FnOnce(Range<u32>) -> R,
    ) -> Outcome<Rows<R>> {
        let start = index(self.first, degree, "`first`")?;
        let fitting = PAGE_ENTRIES.min(control.limits().output_entries) / degree;
        let count = self.count.unwrap_or(fitting.max(1)).min(degree - start);
        let instead = "ask for fewer rows, or for single entries";
        check_entries(count * degree, instead, control)?;
        let end = start + count;
        Ok(Rows {
            first: self.first,
            rows: make(start as u32..end as u32),
            next: (end < degree).then_some(end + 1),
        })
    }
}
