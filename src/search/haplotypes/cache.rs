//! Keeps what was used lately, within a budget.

use std::{hash::Hash, rc::Rc};

use hashbrown::HashMap;

use crate::Result;

/// Two generations: what is used moves to the young one, and the old one is dropped whole.
pub(super) struct Cache<Key, Value> {
    young: HashMap<Key, (Rc<Value>, usize)>,
    old: HashMap<Key, (Rc<Value>, usize)>,
    young_bytes: usize,
    budget: usize,
}

impl<Key: Copy + Eq + Hash, Value> Cache<Key, Value> {
    pub(super) fn new(budget: usize) -> Self {
        Self { young: HashMap::new(), old: HashMap::new(), young_bytes: 0, budget }
    }

    pub(super) fn get(&mut self, key: Key) -> Result<Option<Rc<Value>>> {
        if let Some((value, _)) = self.young.get(&key) {
            return Ok(Some(Rc::clone(value)));
        }
        self.old.remove(&key).map(|(value, bytes)| self.insert(key, value, bytes)).transpose()
    }

    pub(super) fn insert(&mut self, key: Key, value: Rc<Value>, bytes: usize) -> Result<Rc<Value>> {
        self.young.try_reserve(1).map_err(|_| crate::Error::OutOfMemory)?;
        self.young.insert(key, (Rc::clone(&value), bytes));
        self.young_bytes += bytes;
        Ok(value)
    }

    /// Nothing is dropped between two calls of this.
    pub(super) fn trim(&mut self) {
        if self.young_bytes > self.budget {
            (self.old, self.young_bytes) = (std::mem::take(&mut self.young), 0);
        }
    }

    pub(super) fn clear(&mut self) {
        *self = Self::new(self.budget);
    }
}
