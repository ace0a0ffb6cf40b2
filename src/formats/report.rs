//! What reading passed over or assumed, for the caller to show.

use std::fmt;

/// The warnings and notes of a reader or writer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    warnings: Vec<Warning>,
    notes: Vec<String>,
}

/// Everything of one kind that was skipped. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was skipped.
    pub kind: WarningKind,
    /// How many.
    pub count: u64,
    /// Where the first one is.
    pub first: String,
}

/// Why something was skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum WarningKind {
    /// A symbolic allele that is no deletion, such as `<INS:ME:ALU>`.
    SymbolicAllele,
    /// A breakend.
    Breakend,
    /// A symbolic deletion whose END or SVLEN is missing or deletes nothing.
    DeletionWithoutLength,
    /// An allele, usually a symbolic deletion, that reaches past an end of its contig.
    PastContig,
    /// A record whose REF disagrees with the FASTA file, when those are to be skipped.
    ReferenceMismatch,
    /// A record on a contig that the FASTA file lacks.
    UnknownContig,
    /// An allele with no frequency, when a least frequency is asked for.
    UnknownFrequency,
    /// A cluster of variants with more combinations than an EDS file is given.
    ClusterOverCap,
    /// A call that is unphased or has a phase set, when a sources file is written.
    UnknownPhase,
    /// A GFA line that is no node, link or path, such as a jump or a containment.
    GraphLine,
}

impl WarningKind {
    /// A word for tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::SymbolicAllele => "skipped_symbolic_alleles",
            Self::Breakend => "skipped_breakends",
            Self::DeletionWithoutLength => "skipped_deletions_without_length",
            Self::PastContig => "skipped_alleles_past_contig",
            Self::ReferenceMismatch => "skipped_ref_mismatches",
            Self::UnknownContig => "skipped_records_on_unknown_contigs",
            Self::UnknownFrequency => "alleles_without_frequency",
            Self::ClusterOverCap => "clusters_past_cap",
            Self::UnknownPhase => "calls_of_unknown_phase",
            Self::GraphLine => "skipped_graph_lines",
        }
    }
}

impl Report {
    /// One warning for each kind that occurred.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Assumptions made and filters applied, a sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Adds the warnings and notes of what was read later.
    pub fn merge(&mut self, later: Self) {
        for Warning { kind, count, first } in later.warnings {
            self.warn(kind, count, || first);
        }
        self.notes.extend(later.notes);
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, count: u64, place: impl FnOnce() -> String) {
        match self.warnings.binary_search_by_key(&kind, |warning| warning.kind) {
            Ok(known) => self.warnings[known].count += count,
            Err(at) => self.warnings.insert(at, Warning { kind, count, first: place() }),
        }
    }

    pub(crate) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Notes `start` followed by `example`, unless an earlier note starts so.
    pub(crate) fn note_once(&mut self, start: &str, example: fmt::Arguments<'_>) {
        if !self.notes.iter().any(|note| note.starts_with(start)) {
            self.note(format!("{start}{example}"));
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use WarningKind::*;
        let (verb, noun, why) = match self.kind {
            SymbolicAllele => ("skipped", "symbolic allele", " whose letters are not given"),
            Breakend => ("skipped", "breakend", ""),
            DeletionWithoutLength => ("skipped", "deletion", " with no usable END or SVLEN"),
            PastContig => ("skipped", "allele", " reaching past an end of the contig"),
            ReferenceMismatch => ("skipped", "record", " whose REF disagrees with the FASTA"),
            UnknownContig => ("skipped", "record", " on contigs that the FASTA lacks"),
            UnknownFrequency => ("kept", "allele", " with neither AF nor AC and AN to filter by"),
            UnknownPhase => {
                ("took the phase as written for", "allele", " unphased or in a phase set")
            }
            GraphLine => ("skipped", "GFA line", " of a type other than H, S, L, P and W"),
            ClusterOverCap => ("left out combinations in", "cluster", " past the cap"),
        };
        let Self { count, first, .. } = self;
        match count {
            1 => write!(out, "{verb} 1 {noun}{why} ({first})"),
            _ => write!(out, "{verb} {count} {noun}s{why} (first: {first})"),
        }
    }
}
