//! A shared value that is built on first need, by a function that may fail.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::{Error, Result};

/// Threads that ask while the value is being built wait for it. After a failure the next one
/// to ask tries again.
#[derive(Debug)]
pub(crate) struct Lazy<T> {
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
    pub(crate) fn get(&self) -> Option<&T> {
        self.value.get().map(|boxed| &boxed[0])
    }

    #[inline]
    pub(crate) fn get_or_build(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.get().map_or_else(|| self.build(build), Ok)
    }

    #[cold]
    fn build(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        let _alone = self.building.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let boxed = super::collected([build()?])?.try_into().map_err(|_| Error::OutOfMemory)?;
        Ok(&self.value.get_or_init(|| boxed)[0])
    }
}

#[test]
fn a_lazy_value_is_built_once_and_tried_again_after_a_failure() {
    let lazy = Lazy::default();
    assert!(lazy.get_or_build(|| Err(Error::OutOfMemory)).is_err());
    let builds = std::sync::atomic::AtomicUsize::new(0);
    let build = || Ok(builds.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(lazy.get_or_build(build).unwrap(), &0));
        }
    });
    assert_eq!(builds.into_inner(), 1);
}
