//! When two names mean one contig.

/// A contig's name without `chr`. Names that agree in this are paired.
pub(in crate::formats) fn bare(name: &[u8]) -> &[u8] {
    match name.split_at_checked(3) {
        Some((prefix, rest @ [_, ..])) if prefix.eq_ignore_ascii_case(b"chr") => rest,
        _ => name,
    }
}
