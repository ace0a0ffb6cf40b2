//! Allocation that fails with [`Error::OutOfMemory`](crate::Error) instead of aborting.
//! Every allocation sized by the input goes through here or through `try_reserve`.

mod lazy;
mod pages;

use std::sync::Arc;

pub(crate) use lazy::Lazy;
pub(crate) use pages::can_map;

use crate::Result;

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(count)?;
    items.resize(count, value);
    Ok(items)
}

pub(crate) fn copied<T: Clone>(source: &[T]) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len())?;
    items.extend_from_slice(source);
    Ok(items)
}

pub(crate) fn collected<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let source = source.into_iter();
    let mut items = with_capacity(source.size_hint().0)?;
    for item in source {
        items.try_push(item)?;
    }
    Ok(items)
}

/// Text, with U+FFFD for what is not UTF-8.
pub(crate) fn string(bytes: impl AsRef<[u8]>) -> Result<String> {
    let mut text = String::new();
    for chunk in bytes.as_ref().utf8_chunks() {
        let replacement = if chunk.invalid().is_empty() { "" } else { "\u{fffd}" };
        text.try_reserve(chunk.valid().len() + replacement.len())?;
        text.extend([chunk.valid(), replacement]);
    }
    Ok(text)
}

pub(crate) fn strings<'a>(all: impl ExactSizeIterator<Item = &'a String>) -> Result<Vec<String>> {
    let mut copies = with_capacity(all.len())?;
    for text in all {
        copies.push(string(text)?);
    }
    Ok(copies)
}

/// Sees that `bytes` can be had, just before code that aborts if they cannot: another crate's, or
/// that of `Box` and `Arc`.
pub(crate) fn headroom(bytes: usize) -> Result<()> {
    // Allocators keep a smaller block for requests of just its size.
    const LEAST_BYTES: usize = 1 << 13;
    drop(std::hint::black_box(with_capacity::<u8>(bytes.max(LEAST_BYTES))?));
    Ok(())
}

pub(crate) fn shared<T>(value: T) -> Result<Arc<T>> {
    headroom(size_of::<T>()).map(|()| Arc::new(value))
}

/// Makes room in a vector that may grow to many megabytes, and will then be read from end to end.
pub(crate) fn reserve_long<T>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    const LONG_BYTES: usize = 4 << 20;
    let before = items.capacity();
    items.try_reserve(additional)?;
    if items.capacity() > before && items.capacity() * size_of::<T>() >= LONG_BYTES {
        pages::prefer_huge_pages(items);
    }
    Ok(())
}

/// The growing methods of [`Vec`], made fallible.
pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, item: T) -> Result<()>;
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Clone;
    fn try_resize(&mut self, length: usize, value: T) -> Result<()>
    where
        T: Clone;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, item: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Clone,
    {
        self.try_reserve(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, length: usize, value: T) -> Result<()>
    where
        T: Clone,
    {
        self.try_reserve(length.saturating_sub(self.len()))?;
        self.resize(length, value);
        Ok(())
    }
}
