//! The split of a set of strings into classes of similar length.

use crate::{Result, memory};

/// The lengths from one power of two up to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LengthClass(u32);

impl LengthClass {
    /// More than any pattern within the limits has.
    pub(super) const COUNT: usize = 32;

    /// The class of a length that is not 0.
    pub(super) fn of(length: usize) -> Self {
        Self(length.ilog2())
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether the strings are too short for anchors to pay.
    pub(super) fn is_short(self) -> bool {
        self.window() < 16
    }

    /// The paper's ℓ. The strings have at least 2ℓ letters and fewer than 4ℓ.
    pub(super) fn window(self) -> usize {
        (1 << self.0) / 2
    }
}

/// The strings that can make a prefix longer, by class.
pub(super) struct ByClass<'a> {
    strings: Vec<&'a [u8]>,
    /// Class i is `strings[bounds[i]..bounds[i + 1]]`.
    bounds: [usize; LengthClass::COUNT + 1],
}

impl<'a> ByClass<'a> {
    pub(super) fn new(strings: &[&'a [u8]], pattern_length: usize) -> Result<Self> {
        let usable = || strings.iter().filter(|string| (1..pattern_length).contains(&string.len()));
        let mut bounds = [0; LengthClass::COUNT + 1];
        usable().for_each(|string| bounds[LengthClass::of(string.len()).index()] += 1);
        (1..bounds.len()).for_each(|class| bounds[class] += bounds[class - 1]);
        let mut sorted = memory::filled(&[][..], bounds[LengthClass::COUNT])?;
        for string in usable().rev() {
            let bound = &mut bounds[LengthClass::of(string.len()).index()];
            *bound -= 1;
            sorted[*bound] = string;
        }
        Ok(Self { strings: sorted, bounds })
    }

    /// The classes that have strings, shortest first.
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (LengthClass, &[&'a [u8]])> {
        let classes = (0..LengthClass::COUNT as u32).map(LengthClass).zip(self.bounds.windows(2));
        classes
            .filter(|(_, bounds)| bounds[0] < bounds[1])
            .map(|(class, bounds)| (class, &self.strings[bounds[0]..bounds[1]]))
    }
}
