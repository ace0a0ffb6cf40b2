//! Compiled pattern sets.

use std::ffi::c_char;

use super::guard::{Outcome, guard};
use super::pointers::{self, Strings, c_string, invalid, offer, shared};
use super::status::edsm_status;
use super::values::{self, edsm_string};
use crate::formats::{Input, InputOptions, read_patterns};
use crate::pattern::{Pattern, PatternOptions, PatternSet};
use crate::search::Searcher;
use crate::{Result, memory};

/// A compiled set of patterns, with the rules by which they match. It never changes.
pub struct edsm_patterns(pub(super) Searcher);

/// For `edsm_pattern_options.flags`: skips the reverse complement.
pub const EDSM_FORWARD_ONLY: u32 = 1;

/// What counts as an occurrence. The default is exact DNA on both strands.
#[repr(C)]
pub struct edsm_pattern_options {
    /// sizeof(edsm_pattern_options).
    pub size: usize,
    /// One of the `EDSM_ALPHABET_` values.
    pub alphabet: i32,
    /// EDSM_FORWARD_ONLY, or 0.
    pub flags: u32,
    /// The substitutions that a hit may have.
    pub mismatches: usize,
    /// How many letters at a pattern's 5' end must match, on either strand.
    pub exact_first: usize,
    /// How many letters at a pattern's 3' end must match, on either strand.
    pub exact_last: usize,
}

unsafe fn pattern_options(given: *const edsm_pattern_options) -> Outcome<PatternOptions> {
    // SAFETY: the header's conventions, and the struct holds only integers.
    let given = unsafe { values::options(given) }?;
    values::check_flags(given.flags.into(), EDSM_FORWARD_ONLY.into())?;
    Ok(PatternOptions {
        alphabet: values::alphabet(given.alphabet)?,
        forward_only: given.flags & EDSM_FORWARD_ONLY != 0,
        mismatches: given.mismatches,
        exact_first: given.exact_first,
        exact_last: given.exact_last,
    })
}

fn compile(patterns: Vec<Pattern>, options: PatternOptions) -> Outcome<edsm_patterns> {
    Ok(edsm_patterns(Searcher::new(PatternSet::new(patterns, options)?)?))
}

/// [`Pattern::unnamed`], with allocations that can fail.
fn unnamed(letters: &[u8]) -> Result<Pattern> {
    let mut name = String::new();
    name.try_reserve_exact(letters.len())?;
    name.extend(letters.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }));
    Ok(Pattern { name, letters: memory::copied(letters)? })
}

/// Compiles a set of strings as patterns, numbered from 0 in the order given. Each is named by
/// its own letters, with ? for any that is not ASCII.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_patterns_new(
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    options: *const edsm_pattern_options,
    out: *mut *mut edsm_patterns,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let strings = Strings { strings, lengths, count }.checked()?;
        let options = pattern_options(options)?;
        pointers::create(out, || {
            let mut patterns = memory::with_capacity(count)?;
            for letters in strings {
                patterns.push(unnamed(letters)?);
            }
            compile(patterns, options)
        })
    })
}

/// Compiles the patterns of a file: one a line, FASTA, or a table of names and sequences.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_patterns_read(
    path: *const c_char,
    options: *const edsm_pattern_options,
    out: *mut *mut edsm_patterns,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let (path, options) = (values::path(c_string(path, "path")?), pattern_options(options)?);
        pointers::create(out, || {
            let input = Input::open(&path, &InputOptions::default())?;
            compile(read_patterns(input, options.alphabet)?, options)
        })
    })
}

/// Frees a pattern set. Its streams go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_patterns_free(patterns: *mut edsm_patterns) {
    // SAFETY: the header's conventions.
    unsafe { pointers::destroy(patterns) }
}

/// The number of patterns, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_patterns_count(patterns: *const edsm_patterns) -> usize {
    // SAFETY: the header's conventions.
    unsafe { patterns.as_ref() }.map_or(0, |patterns| patterns.0.set().patterns().len())
}

/// Lends a pattern's name and letters until the set is freed. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_patterns_get(
    patterns: *const edsm_patterns,
    index: usize,
    name: *mut edsm_string,
    letters: *mut edsm_string,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let pattern = shared(patterns, "patterns")?.0.set().patterns().get(index);
        let pattern =
            pattern.ok_or_else(|| invalid(format_args!("there is no pattern {index}")))?;
        offer(name, edsm_string::lend(&pattern.name));
        offer(letters, edsm_string::lend(&pattern.letters));
        Ok(())
    })
}
