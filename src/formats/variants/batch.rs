//! Turns records into edits, whichever format they were in.

use super::allele::{self, Effect, Info};
use super::calls::Piece;
use super::names::bare;
use crate::error::show_field;
use crate::formats::{ReferenceOptions, Report, WarningKind};
use crate::pattern::Alphabet;
use crate::text::{Origin, Variant};
use crate::{Error, Result, limits, memory::TryGrow};

/// Which records and alleles count.
#[derive(Clone)]
pub(in crate::formats) struct Rules {
    alphabet: Alphabet,
    pub(super) pass_only: bool,
    least_frequency: Option<f32>,
    /// Contigs that do not pair with this one are only counted.
    pub(in crate::formats) contig: Option<String>,
    /// In a sorted file: stop at the first record past this position, or on another contig.
    pub(super) until: Option<usize>,
}

impl Rules {
    pub(in crate::formats) fn new(options: &ReferenceOptions) -> Self {
        let &ReferenceOptions { alphabet, pass_only, min_af, .. } = options;
        let least_frequency = min_af.map(|least| least as f32);
        Self { alphabet, pass_only, least_frequency, contig: None, until: None }
    }
}

/// What reading a file passed over.
#[derive(Clone, Default)]
pub(in crate::formats) struct Tally {
    pub(in crate::formats) report: Report,
    pub(in crate::formats) failed_records: u64,
    pub(in crate::formats) rare_alleles: u64,
}

impl Tally {
    pub(in crate::formats) fn merge(&mut self, later: Self) {
        self.report.merge(later.report);
        self.failed_records += later.failed_records;
        self.rare_alleles += later.rare_alleles;
    }
}

/// The fields of a record, besides ALT, that matter here.
pub(super) struct Site<'a, I> {
    pub(super) contig: &'a [u8],
    pub(super) position: usize,
    pub(super) reference: &'a [u8],
    pub(super) info: I,
}

/// Why a batch ended before its last record.
pub(super) enum Halt {
    /// All that was wanted has been read.
    Done,
    /// The current record is malformed, for this cause.
    Malformed(String),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The outcome of parsing consecutive records.
#[derive(Default)]
pub(super) struct Batch {
    /// Those from `used` on are kept for their capacity.
    pieces: Vec<Piece>,
    used: usize,
    is_wanted: bool,
    /// The lines of VCF, or records of BCF, that are done.
    pub(super) records: u64,
    pub(super) tally: Tally,
    pub(super) halt: Option<Halt>,
}

impl Batch {
    pub(super) fn pieces(&self) -> &[Piece] {
        &self.pieces[..self.used]
    }

    pub(super) fn clear(&mut self) {
        (self.used, self.records, self.tally, self.halt) = (0, 0, Tally::default(), None);
    }

    /// The piece of the latest record, if all plain SNPs on its contig count.
    #[inline(always)]
    pub(super) fn open_piece(&mut self, rules: &Rules) -> Option<&mut Piece> {
        let is_open = self.is_wanted && rules.least_frequency.is_none();
        self.pieces[..self.used].last_mut().filter(|_| is_open)
    }

    #[inline(always)]
    pub(super) fn push<'a>(
        &mut self,
        file: &str,
        rules: &Rules,
        site: Site<'a, impl Info>,
        alternates: impl Iterator<Item = &'a [u8]>,
        has_passed: impl FnOnce() -> bool,
    ) -> Result<(), Halt> {
        let Site { contig, position, reference, info } = site;
        if !self.pieces().last().is_some_and(|piece| same_name(&piece.name, contig)) {
            self.start_piece(contig, rules)?;
        }
        let piece = &mut self.pieces[self.used - 1];
        piece.records += 1;
        match rules.until {
            Some(until) if !self.is_wanted || position > until => return Err(Halt::Done),
            _ if !self.is_wanted => return Ok(()),
            _ => {}
        }
        if !allele::is_sequence(reference, rules.alphabet) {
            return Err(malformed("REF", reference));
        }
        if rules.pass_only && !has_passed() {
            self.tally.failed_records += 1;
            return Ok(());
        }
        let mut is_claimed = false;
        for (index, alternate) in alternates.enumerate() {
            let variant = Variant { position: position as u64, reference, alternate };
            let effect = match allele::is_sequence(alternate, rules.alphabet) {
                true => allele::trim(position, reference, alternate),
                false => allele::symbolic(position, alternate, index, &info),
            };
            let mut warn = |kind| self.tally.report.warn(kind, 1, || place(file, contig, variant));
            match effect {
                Effect::Nothing => {}
                Effect::Malformed => return Err(malformed("the ALT allele", alternate)),
                Effect::Skipped(kind) => warn(kind),
                // No contig that such an END fits has been seen, and the limit would end the run.
                Effect::Edit(span, []) if span.len() > limits::ALLELE_LETTERS => {
                    warn(WarningKind::PastContig);
                }
                Effect::Edit(span, letters) => {
                    match rules
                        .least_frequency
                        .map(|least| (allele::frequency(index, &info), least))
                    {
                        Some((Some(frequency), least)) if frequency < least => {
                            self.tally.rare_alleles += 1;
                            continue;
                        }
                        Some((None, _)) => warn(WarningKind::UnknownFrequency),
                        _ => {}
                    }
                    if let (0, &[old], &[new], Ok(record)) =
                        (index, reference, alternate, self.records.try_into())
                    {
                        piece.push_snp(record, position as u64, old, new)?;
                        is_claimed = true;
                    } else {
                        let origin = Origin { record: self.records, allele: index };
                        piece.push_allele(span, letters, variant, origin)?;
                    }
                }
            }
        }
        if !is_claimed {
            piece.push_claim(self.records, position as u64, reference)?;
        }
        Ok(())
    }

    #[cold]
    fn start_piece(&mut self, contig: &[u8], rules: &Rules) -> Result<(), Halt> {
        if contig.is_empty() {
            return Err(Halt::Malformed("CHROM is empty".into()));
        }
        if self.used == self.pieces.len() {
            self.pieces.try_push(Piece::default())?;
        }
        self.pieces[self.used].reset(contig)?;
        self.used += 1;
        self.is_wanted =
            rules.contig.as_ref().is_none_or(|name| bare(name.as_bytes()) == bare(contig));
        Ok(())
    }
}

/// Names are a few bytes, for which a loop beats a call.
#[inline(always)]
fn same_name(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

/// Where an allele is, for a warning.
#[cold]
pub(in crate::formats) fn place(file: &str, contig: &[u8], variant: Variant<'_>) -> String {
    let Variant { position, reference, alternate } = variant;
    format!(
        "{file}, {}:{position} {}>{}",
        show_field(contig),
        show_field(reference),
        show_field(alternate)
    )
}

#[cold]
fn malformed(what: &str, allele: &[u8]) -> Halt {
    let is_other_alphabet = allele::is_sequence(allele, Alphabet::Bytes);
    let hint = if is_other_alphabet { "; for other alphabets use --alphabet bytes" } else { "" };
    Halt::Malformed(format!("{what} '{}' is not a sequence of bases{hint}", show_field(allele)))
}
