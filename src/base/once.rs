//! A value that is computed on first need, by work that can fail or be cancelled.

use std::sync::OnceLock;

use super::error::Result;

/// No caller waits for another: one that is cancelled must not take the others with it, and a
/// thread of the pool must not block. So the work may be done twice, and the first value is kept.
#[derive(Debug)]
pub(crate) struct Once<T>(OnceLock<T>);

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> From<T> for Once<T> {
    fn from(value: T) -> Self {
        Self(value.into())
    }
}

impl<T> Once<T> {
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    pub fn get_or_try(&self, work: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(value) = self.0.get() {
            return Ok(value);
        }
        let value = work()?;
        Ok(self.0.get_or_init(|| value))
    }
}
