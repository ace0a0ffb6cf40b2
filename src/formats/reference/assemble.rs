//! Joins a contig's letters and its calls, checking each against the other.

use std::ops::Range;

use crate::error::show_field;
use crate::formats::variants::{Calls, Claim, Description, for_each_claim, place};
use crate::formats::{ReferenceOptions, Report, WarningKind};
use crate::pattern::{Alphabet, dna};
use crate::text::{Contig, Edit, Variant};
use crate::{Result, memory};

/// The letters of a FASTA record, or of a stretch of it.
pub(super) struct Backbone {
    pub(super) name: String,
    pub(super) letters: Vec<u8>,
    /// The position of the first letter, from 0.
    pub(super) offset: usize,
    /// The length of the whole record.
    pub(super) length: usize,
}

pub(super) struct Assembler<'a> {
    pub(super) fasta: &'a str,
    pub(super) files: &'a [Description],
    pub(super) options: &'a ReferenceOptions,
    pub(super) report: &'a mut Report,
}

impl Assembler<'_> {
    /// The sorted edits, less those that reach past a contig of `length` letters.
    /// `spare` lends its memory.
    pub(super) fn prepare(
        &mut self,
        calls: Calls,
        spare: Vec<Edit>,
        name: &str,
        length: usize,
    ) -> Result<Contig> {
        let (mut contig, end) = calls.into_contig(spare)?;
        contig.sort_edits();
        if end <= length {
            return Ok(contig);
        }
        let mut edits = std::mem::take(&mut contig.sequence.edits);
        edits.retain(|edit| {
            // A REF with letters past the end is reported as a mismatch instead.
            if edit.end() > length && !has_letters_past(contig.note(edit).0, length) {
                let file = contig.run(edit).map_or("", |run| &self.files[run.file].name);
                let first = || place(file, name.as_bytes(), contig.note(edit).0);
                self.report.warn(WarningKind::PastContig, 1, first);
            }
            edit.end() <= length
        });
        contig.sequence.edits = edits;
        Ok(contig)
    }

    /// Checks each REF against the letters. No prepared edit may straddle an end of the backbone.
    pub(super) fn assemble(&mut self, backbone: Backbone, mut contig: Contig) -> Result<Contig> {
        let alphabet = self.options.alphabet;
        let mut has_mismatches = false;
        for_each_claim(
            &contig,
            #[inline(always)]
            |claim| {
                if backbone.agrees(claim.position, claim.reference, alphabet) {
                    return Ok(());
                }
                has_mismatches = true;
                self.mismatch(&backbone, claim)
            },
        )?;
        let mut edits = std::mem::take(&mut contig.sequence.edits);
        if has_mismatches {
            edits.retain(|edit| {
                let variant = contig.note(edit).0;
                backbone.agrees(variant.position as usize, variant.reference, alphabet)
            });
        }
        let Backbone { name, letters, offset, length } = backbone;
        if letters.len() < length {
            let end = offset + letters.len();
            let within = edits.iter().filter(|edit| edit.start >= offset && edit.end() <= end);
            edits =
                memory::collected(within.map(|edit| Edit { start: edit.start - offset, ..*edit }))?;
        }
        (contig.name, contig.offset) = (name, offset);
        (contig.sequence.backbone, contig.sequence.edits) = (letters, edits);
        Ok(contig)
    }

    #[cold]
    fn mismatch(&mut self, backbone: &Backbone, claim: Claim<'_>) -> Result<()> {
        let Claim { position, reference, file, number } = claim;
        let (file, name, stated) = (&self.files[file], &backbone.name, show_field(reference));
        if self.options.skip_ref_mismatches {
            let first = || format!("{}, {name}:{position} {stated}", file.name);
            self.report.warn(WarningKind::ReferenceMismatch, 1, first);
            return Ok(());
        }
        let found = backbone.clip(position.saturating_sub(1)..position + reference.len() - 1);
        let found = match position + reference.len() - 1 > backbone.length {
            true => format!("{name} ends at {} in {}", backbone.length, self.fasta),
            false => format!("{} has {}", self.fasta, show_field(found)),
        };
        let cause = format!(
            "REF at {name}:{position} is {stated}, but {found}; is it the same assembly? \
             --skip-ref-mismatches leaves such records out"
        );
        Err(file.fault(number, cause))
    }
}

fn has_letters_past(variant: Variant<'_>, length: usize) -> bool {
    let mut letters = variant.reference.iter().zip(variant.position..);
    letters
        .any(|(letter, position)| position > length as u64 && !letter.eq_ignore_ascii_case(&b'N'))
}

impl Backbone {
    fn clip(&self, span: Range<usize>) -> &[u8] {
        let local = |at: usize| at.saturating_sub(self.offset).min(self.letters.len());
        &self.letters[local(span.start)..local(span.end)]
    }

    /// Whether a REF at `position`, from 1, fits the letters that are here.
    #[inline(always)]
    fn agrees(&self, position: usize, reference: &[u8], alphabet: Alphabet) -> bool {
        let first = self.letters.get(position.wrapping_sub(self.offset + 1));
        matches!((reference, first), ([stated], Some(found)) if stated & !0x20 == found & !0x20)
            || self.agrees_by_letter(position, reference, alphabet)
    }

    fn agrees_by_letter(&self, position: usize, reference: &[u8], alphabet: Alphabet) -> bool {
        let is_unknown = |letter: u8| letter.eq_ignore_ascii_case(&b'N');
        reference.iter().zip(position..).all(|(&stated, position)| {
            match self.letters.get(position.wrapping_sub(self.offset + 1)) {
                _ if is_unknown(stated) => true,
                // VCF has no ambiguity codes, and writes one of a code's bases in its place.
                Some(&found) if alphabet == Alphabet::Dna => {
                    dna::bases(stated) & dna::bases(found) != 0
                }
                Some(&found) => is_unknown(found) || stated.eq_ignore_ascii_case(&found),
                None => position <= self.length,
            }
        })
    }
}
