//! Who carries a hit.

use std::fmt;

use super::Copies;
use crate::simd::set_bits;

/// The haplotypes that spell a hit.
#[derive(Clone, Copy)]
pub struct Carriers<'a> {
    pub(crate) names: &'a [String],
    /// The copies that spell it under every phasing.
    pub(crate) sure: &'a Copies,
    /// The samples with another copy that spells it under some.
    pub(crate) unsure: Option<&'a Copies>,
    pub(crate) is_everyone: bool,
    pub(crate) has_copies: bool,
}

/// One carrier. It displays as `NAME:1`, `NAME:?` or `NAME`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Carrier<'a> {
    /// Its index among the samples searched, which are in the order of their files.
    pub sample: usize,
    /// The name of the sample or the alignment's row, or the number of the source.
    pub name: &'a str,
    /// Which of its haplotypes.
    pub haplotype: Haplotype,
}

/// One haplotype of a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Haplotype {
    /// The copy in this place of the sample's genotypes, from 1.
    Copy(usize),
    /// The calls leave open which copy spells the hit, or whether any does.
    Unphased,
    /// The sample is one sequence: a row of an alignment, or a source.
    Only,
}

impl<'a> Carriers<'a> {
    /// How many [`Self::iter`] gives.
    pub fn count(&self) -> usize {
        self.sure.count() + self.unsure.map_or(0, Copies::count)
    }

    /// Whether every haplotype that the samples have at this place surely spells the hit.
    pub fn is_everyone(&self) -> bool {
        self.is_everyone
    }

    /// The carriers by sample, then copy, with [`Haplotype::Unphased`] last.
    pub fn iter(&self) -> impl Iterator<Item = Carrier<'a>> + use<'a> {
        let Self { names, sure, unsure, has_copies, .. } = *self;
        (0..names.len().div_ceil(64)).flat_map(move |word| {
            let unsure = unsure.map_or(0, |unsure| unsure.sample_bits(word));
            set_bits(sure.sample_bits(word) | unsure).flat_map(move |bit| {
                let sample = 64 * word + bit;
                let numbered = move |copy| {
                    if has_copies { Haplotype::Copy(copy + 1) } else { Haplotype::Only }
                };
                sure.of_sample(sample)
                    .map(numbered)
                    .chain((unsure >> bit & 1 == 1).then_some(Haplotype::Unphased))
                    .map(move |haplotype| Carrier { sample, name: &names[sample], haplotype })
            })
        })
    }
}

impl fmt::Debug for Carriers<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Display for Carrier<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.haplotype {
            Haplotype::Copy(copy) => write!(out, "{}:{copy}", self.name),
            Haplotype::Unphased => write!(out, "{}:?", self.name),
            Haplotype::Only => out.write_str(self.name),
        }
    }
}
