//! A hit, as a callback receives it.

use std::ptr;

use super::values::{self, edsm_string};
use crate::Result;
use crate::memory::TryGrow;
use crate::text::{Carriers, Haplotype, Hit, Place};

/// One allele of a VCF record, as the file wrote it.
#[repr(C)]
pub struct edsm_variant {
    /// POS.
    pub position: u64,
    /// REF.
    pub reference: edsm_string,
    /// This allele of ALT.
    pub alternate: edsm_string,
}

/// A node of a graph in one orientation.
#[repr(C)]
pub struct edsm_step {
    /// The node's name in its file.
    pub node: edsm_string,
    /// Whether the step reads the node's reverse complement.
    pub reverse: bool,
}

/// Where one of a graph's paths spells a hit.
#[repr(C)]
pub struct edsm_path_position {
    /// The name of a P line, or sample#haplotype#sequence for a W line.
    pub path: edsm_string,
    /// The hit's leftmost letter on the path, from 0.
    pub start: u64,
    /// Whether the path spells the hit's reverse complement.
    pub reverse: bool,
}

/// For `edsm_carrier.copy`: the calls leave open which copy spells the hit, or whether any does.
pub const EDSM_COPY_UNPHASED: u32 = 0;

/// A haplotype that spells a hit.
#[repr(C)]
pub struct edsm_carrier {
    /// The name of the sample or of the alignment's row, or the number of the source.
    pub name: edsm_string,
    /// Its index among the samples searched, which are in the order of their files.
    pub sample: u32,
    /// Its place in the sample's genotypes, from 1, or EDSM_COPY_UNPHASED. Rows and sources
    /// have just copy 1.
    pub copy: u32,
}

/// One row of a search's answer. It and all that it points to last only as long as the callback.
/// Fields that its kind of text lacks are 0 or empty.
#[repr(C)]
pub struct edsm_hit {
    /// The bytes that the library has filled in. Later versions add fields at the end.
    pub size: usize,
    /// The pattern's index in its set.
    pub pattern: usize,
    /// One of the `EDSM_STRAND_` values. In a graph it is forward, and the steps have the
    /// orientation.
    pub strand: i32,
    /// The fewest mismatches with which the pattern occurs here, or those of the carried path.
    pub mismatches: u32,
    /// The contig, or the name of the ED text or the alignment.
    pub name: edsm_string,
    /// In an ED text or an alignment, the segment that has the last letter, from 0.
    pub segment: u64,
    /// With `end`, a half-open range from 0: positions in a reference, the segment's columns in
    /// an alignment, or letters along the steps in a graph.
    pub start: u64,
    pub end: u64,
    /// In a reference, what the hit spells on the forward strand.
    pub sequence: edsm_string,
    /// In a reference, the alleles that the hit uses, from left to right.
    pub variants: *const edsm_variant,
    pub variant_count: usize,
    /// In a graph, the walk from the node of the first letter to that of the last.
    pub steps: *const edsm_step,
    pub step_count: usize,
    /// In a graph loaded with EDSM_HAPLOTYPES, where its paths spell the hit.
    pub paths: *const edsm_path_position,
    pub path_count: usize,
    /// In any other text loaded with EDSM_HAPLOTYPES, who spells the hit, by sample.
    pub carriers: *const edsm_carrier,
    pub carrier_count: usize,
    /// Whether those are all the haplotypes that the samples have here, and none is unphased.
    pub everyone: bool,
}

/// The arrays of the latest hit.
#[derive(Default)]
pub(super) struct HitArrays {
    variants: Vec<edsm_variant>,
    steps: Vec<edsm_step>,
    paths: Vec<edsm_path_position>,
    carriers: Vec<edsm_carrier>,
}

impl HitArrays {
    /// The result points into `hit` and into these arrays.
    pub(super) fn lend(&mut self, hit: &Hit<'_>) -> Result<edsm_hit> {
        let mut lent = edsm_hit {
            size: size_of::<edsm_hit>(),
            pattern: hit.pattern,
            strand: values::strand(hit.strand),
            mismatches: hit.mismatches,
            name: edsm_string::lend(""),
            segment: 0,
            start: 0,
            end: 0,
            sequence: edsm_string::lend(""),
            variants: ptr::null(),
            variant_count: 0,
            steps: ptr::null(),
            step_count: 0,
            paths: ptr::null(),
            path_count: 0,
            carriers: ptr::null(),
            carrier_count: 0,
            everyone: hit.carriers.is_some_and(|carriers| carriers.is_everyone()),
        };
        let span = match &hit.place {
            Place::Segment { text, index, columns, .. } => {
                (lent.name, lent.segment) = (edsm_string::lend(text), *index as u64);
                columns.clone().unwrap_or_default()
            }
            Place::Reference { contig, span, sequence, edits, .. } => {
                lent.name = edsm_string::lend(contig.name());
                lent.sequence = edsm_string::lend(sequence);
                (lent.variants, lent.variant_count) =
                    refill(&mut self.variants, *edits, |&edit| {
                        let variant = contig.variant(edit);
                        edsm_variant {
                            position: variant.position,
                            reference: edsm_string::lend(variant.reference),
                            alternate: edsm_string::lend(variant.alternate),
                        }
                    })?;
                span.clone()
            }
            Place::Graph { graph, steps, span, paths, .. } => {
                (lent.steps, lent.step_count) =
                    refill(&mut self.steps, *steps, |step| edsm_step {
                        node: edsm_string::lend(graph.name(step.node())),
                        reverse: step.is_reverse(),
                    })?;
                (lent.paths, lent.path_count) =
                    refill(&mut self.paths, *paths, |place| edsm_path_position {
                        path: edsm_string::lend(graph.path_name(place.path)),
                        start: place.start as u64,
                        reverse: place.is_reverse,
                    })?;
                span.clone()
            }
        };
        (lent.start, lent.end) = (span.start as u64, span.end as u64);
        let carriers = hit.carriers.iter().flat_map(Carriers::iter);
        (lent.carriers, lent.carrier_count) =
            refill(&mut self.carriers, carriers, |carrier| edsm_carrier {
                name: edsm_string::lend(carrier.name),
                sample: carrier.sample as u32,
                copy: match carrier.haplotype {
                    Haplotype::Copy(copy) => copy as u32,
                    Haplotype::Unphased => EDSM_COPY_UNPHASED,
                    Haplotype::Only => 1,
                },
            })?;
        Ok(lent)
    }
}

fn refill<T, U>(
    array: &mut Vec<U>,
    items: impl IntoIterator<Item = T>,
    convert: impl Fn(T) -> U,
) -> Result<(*const U, usize)> {
    array.clear();
    items.into_iter().try_for_each(|item| array.try_push(convert(item)))?;
    Ok((array.first().map_or(ptr::null(), |_| array.as_ptr()), array.len()))
}
