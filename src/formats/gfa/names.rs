//! Finds a node by its name.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::text::Strings;
use crate::{Error, Result};

/// Most graphs number their nodes consecutively, and then need no table.
#[derive(Default)]
pub(super) struct NameIndex {
    /// The number that names node 0.
    first: u64,
    /// How many nodes from there are named by consecutive numbers.
    numbered: usize,
    others: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl NameIndex {
    #[inline]
    pub(super) fn find(&self, names: &Strings, name: &[u8]) -> Option<usize> {
        let numbered = number(name).and_then(|number| number.checked_sub(self.first));
        match numbered.filter(|&node| node < self.numbered as u64) {
            Some(node) => Some(node as usize),
            None if self.others.is_empty() => None,
            None => {
                let is_it = |&node: &u32| names.get(node as usize) == name;
                self.others.find(self.hasher.hash_one(name), is_it).map(|&node| node as usize)
            }
        }
    }

    /// Adds a name that is not there yet.
    #[inline]
    pub(super) fn add(&mut self, names: &mut Strings, name: &[u8]) -> Result<()> {
        let (node, number) = (names.len(), number(name));
        names.push(name)?;
        if node == 0 {
            self.first = number.unwrap_or(0);
        }
        if node == self.numbered && number == Some(self.first + node as u64) {
            self.numbered += 1;
            return Ok(());
        }
        let hash = |&node: &u32| self.hasher.hash_one(names.get(node as usize));
        self.others.try_reserve(1, hash).map_err(|_| Error::OutOfMemory)?;
        self.others.insert_unique(self.hasher.hash_one(name), node as u32, hash);
        Ok(())
    }
}

/// The number that is written in just this way.
#[inline]
fn number(name: &[u8]) -> Option<u64> {
    if !matches!(name, [b'1'..=b'9', ..] | b"0") || name.len() > 18 {
        return None;
    }
    name.iter().try_fold(0, |value, digit| {
        digit.is_ascii_digit().then(|| value * 10 + u64::from(digit - b'0'))
    })
}
