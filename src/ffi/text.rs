//! Texts that are loaded once and searched many times.

use std::ffi::{CString, c_char, c_void};
use std::{fmt::Display, ops::ControlFlow, ptr};

use super::guard::{Outcome, guard_with_workers};
use super::hit::{HitArrays, edsm_hit};
use super::patterns::edsm_patterns;
use super::pointers::{self, array, c_string, invalid, null, shared};
use super::status::edsm_status;
use super::values;
use crate::formats::Format;
use crate::memory::TryGrow;
use crate::run::{LoadedText, Source};

/// A text in memory, laid out for searching. It never changes.
pub struct edsm_text {
    text: LoadedText,
    warnings: Vec<CString>,
    notes: Vec<CString>,
}

/// Tells the format from the content.
pub const EDSM_FORMAT_AUTO: i32 = 0;
/// An elastic-degenerate text, with its sets in braces.
pub const EDSM_FORMAT_EDS: i32 = 1;
/// Reference sequences, with or without variants.
pub const EDSM_FORMAT_FASTA: i32 = 2;
/// An alignment, in aligned FASTA or Clustal.
pub const EDSM_FORMAT_MSA: i32 = 3;
/// A graph.
pub const EDSM_FORMAT_GFA: i32 = 4;

/// For `edsm_text_options.flags`: keeps only records whose FILTER is PASS or missing.
pub const EDSM_PASS_ONLY: u64 = 1;
/// Likewise: counts a REF that disagrees with the FASTA in a warning, in place of an error.
pub const EDSM_SKIP_REF_MISMATCHES: u64 = 2;
/// Likewise: keeps only the hits that a haplotype really spells, and says which do.
pub const EDSM_HAPLOTYPES: u64 = 4;

/// How a text is read. The default is one file of DNA, on the calling thread.
#[repr(C)]
pub struct edsm_text_options {
    /// sizeof(edsm_text_options).
    pub size: usize,
    /// One of the `EDSM_FORMAT_` values.
    pub format: i32,
    /// One of the `EDSM_ALPHABET_` values. It must be that of the patterns.
    pub alphabet: i32,
    /// Any of EDSM_PASS_ONLY, EDSM_SKIP_REF_MISMATCHES and EDSM_HAPLOTYPES, joined by OR.
    pub flags: u64,
    /// The paths of VCF or BCF files with the variants of a FASTA file.
    pub vcfs: *const *const c_char,
    pub vcf_count: usize,
    /// Leaves out alleles whose AF, or else AC over AN, is lower.
    pub min_af: f64,
    /// The threads that may inflate and parse.
    pub threads: usize,
    /// With EDSM_HAPLOTYPES, the samples, rows or sources to search. None means all.
    pub samples: *const *const c_char,
    pub sample_count: usize,
    /// With EDSM_HAPLOTYPES, the path of an ED text's sources file, in SOPanG's format.
    pub sources: *const c_char,
}

/// Receives a hit, and returns 0 to go on or anything else to stop the search. It may call the
/// library, but must return: neither longjmp nor an exception may leave it.
pub type edsm_hit_callback =
    Option<unsafe extern "C" fn(hit: *const edsm_hit, context: *mut c_void) -> i32>;

unsafe fn source(path: *const c_char, given: *const edsm_text_options) -> Outcome<Source> {
    // SAFETY: the header's conventions, and the struct holds only numbers and raw pointers.
    let (path, given) = unsafe { (c_string(path, "path")?, values::options(given)?) };
    values::check_flags(given.flags, EDSM_PASS_ONLY | EDSM_SKIP_REF_MISMATCHES | EDSM_HAPLOTYPES)?;
    let mut source = Source::new(values::path(path));
    source.format = match given.format {
        EDSM_FORMAT_AUTO => None,
        EDSM_FORMAT_EDS => Some(Format::Eds),
        EDSM_FORMAT_FASTA => Some(Format::Fasta),
        EDSM_FORMAT_MSA => Some(Format::Msa),
        EDSM_FORMAT_GFA => Some(Format::Gfa),
        unknown => return Err(invalid(format_args!("there is no format {unknown}"))),
    };
    source.alphabet = values::alphabet(given.alphabet)?;
    source.pass_only = given.flags & EDSM_PASS_ONLY != 0;
    source.skip_ref_mismatches = given.flags & EDSM_SKIP_REF_MISMATCHES != 0;
    source.haplotypes = given.flags & EDSM_HAPLOTYPES != 0;
    source.min_af = (given.min_af != 0.0).then_some(given.min_af);
    source.input.threads = given.threads;
    // SAFETY: the header's conventions.
    unsafe {
        for &vcf in array(given.vcfs, given.vcf_count, "options.vcfs")? {
            source.vcfs.try_push(values::path(c_string(vcf, "options.vcfs[]")?))?;
        }
        for &sample in array(given.samples, given.sample_count, "options.samples")? {
            let name = crate::memory::string(c_string(sample, "options.samples[]")?.to_bytes())?;
            source.samples.try_push(name)?;
        }
        if !given.sources.is_null() {
            source.sources = Some(values::path(c_string(given.sources, "options.sources")?));
        }
    }
    Ok(source)
}

fn sentences(all: &[impl Display]) -> Vec<CString> {
    let c_string = |sentence| CString::new(format!("{sentence}").replace('\0', "?"));
    all.iter().flat_map(c_string).collect()
}

/// Reads a whole text: EDS, FASTA with or without variants, an alignment or GFA, each plain or
/// compressed with gzip, BGZF or zstd. The path "-" is standard input. Genotypes and sources are
/// read again at hits, so their files must stay as they are until the text is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_load(
    path: *const c_char,
    options: *const edsm_text_options,
    out: *mut *mut edsm_text,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard_with_workers(|| unsafe {
        pointers::create(out, || {
            let text = source(path, options)?.open()?.load()?;
            let warnings = sentences(text.report().warnings());
            Ok(edsm_text { warnings, notes: sentences(text.report().notes()), text })
        })
    })
}

/// Frees a text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_free(text: *mut edsm_text) {
    // SAFETY: the header's conventions.
    unsafe { pointers::destroy(text) }
}

/// The `EDSM_FORMAT_` value of the format that was read, or EDSM_FORMAT_AUTO for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_format(text: *const edsm_text) -> i32 {
    // SAFETY: the header's conventions.
    match unsafe { text.as_ref() }.map(|text| text.text.format()) {
        None => EDSM_FORMAT_AUTO,
        Some(Format::Eds) => EDSM_FORMAT_EDS,
        Some(Format::Fasta) => EDSM_FORMAT_FASTA,
        Some(Format::Msa) => EDSM_FORMAT_MSA,
        Some(Format::Gfa) => EDSM_FORMAT_GFA,
    }
}

/// A sentence that counts something which reading skipped, for `index` from 0, or NULL after the
/// last. Show these to your users: hits there are not found. It lasts as long as the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_warning(text: *const edsm_text, index: usize) -> *const c_char {
    // SAFETY: the header's conventions.
    let warning = unsafe { text.as_ref() }.and_then(|text| text.warnings.get(index));
    warning.map_or(ptr::null(), |warning| warning.as_ptr())
}

/// Like edsm_text_warning(), for what reading assumed or filtered out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_note(text: *const edsm_text, index: usize) -> *const c_char {
    // SAFETY: the header's conventions.
    let note = unsafe { text.as_ref() }.and_then(|text| text.notes.get(index));
    note.map_or(ptr::null(), |note| note.as_ptr())
}

/// Hands each hit to `callback`, with `context`, which may be NULL. The hits come in text order
/// and on the calling thread, however many `threads` search; 0 and 1 both start none. A search
/// that the callback stops has succeeded. One that fails may already have given some hits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_text_search(
    text: *const edsm_text,
    patterns: *const edsm_patterns,
    threads: usize,
    callback: edsm_hit_callback,
    context: *mut c_void,
) -> edsm_status {
    // SAFETY: the header's conventions, and a lent hit outlives the callback.
    guard_with_workers(|| unsafe {
        let (text, searcher) = (&shared(text, "text")?.text, &shared(patterns, "patterns")?.0);
        let callback = callback.ok_or_else(|| null("callback"))?;
        let (mut arrays, mut verdict) = (HitArrays::default(), Ok(0));
        text.search(searcher, threads, |hit| {
            verdict = arrays.lend(hit).map(|lent| callback(&lent, context));
            if let Ok(0) = verdict { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(verdict.map(drop)?)
    })
}
