//! A shared value that is built on first need, by a function that may fail.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::{Error, Result, memory};

/// Threads that ask while the value is being built wait for it. After a failure the next one
/// to ask tries again.
#[derive(Debug)]
pub(super) struct Lazy<T> {
    /// Boxed, as most are never built; in an array, as only a vector can be allocated fallibly.
    value: OnceLock<Box<[T; 1]>>,
    building: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), building: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    #[inline]
    pub(super) fn get(&self) -> Option<&T> {
        self.value.get().map(|boxed| &boxed[0])
    }

    #[inline]
    pub(super) fn get_or_build(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.get().map_or_else(|| self.build(build), Ok)
    }

    #[cold]
    fn build(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        let _alone = self.building.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let boxed = memory::collected([build()?])?.try_into().map_err(|_| Error::OutOfMemory)?;
        Ok(&self.value.get_or_init(|| boxed)[0])
    }
}
