//! Splits a row into cells.

use std::borrow::Cow;

use crate::memory;

/// A tab if the line has one outside quotes; else its last comma or semicolon before a cell,
/// since a name may have either and a sequence has neither.
pub(super) fn delimiter(line: &[u8]) -> Option<u8> {
    let (mut is_quoted, mut latest, mut found, mut has_tab) = (false, None, None, false);
    for &byte in line.trim_ascii() {
        match byte {
            b'\t' if !is_quoted => has_tab = true,
            b',' | b';' if !is_quoted => latest = Some(byte),
            b' ' => {}
            _ => (is_quoted, found) = (is_quoted ^ (byte == b'"'), latest),
        }
    }
    let leading_tab = line.starts_with(b"\t").then_some(b'\t');
    has_tab.then_some(b'\t').or(found).or(latest).or(leading_tab)
}

/// Splits a line as a spreadsheet would, and drops the empty cells at its end.
pub(super) fn split_cells<'a>(
    line: &'a [u8],
    delimiter: Option<u8>,
    trims: bool,
    cells: &mut Vec<Cow<'a, [u8]>>,
) -> Result<(), String> {
    let mut is_quoted = false;
    let raw_cells = line.split(|&byte| {
        is_quoted ^= byte == b'"';
        !is_quoted && Some(byte) == delimiter
    });
    cells.clear();
    for raw in raw_cells {
        cells.try_reserve(1).map_err(|_| "this row has too many columns to hold")?;
        let tidy = |cell: &'a [u8]| if trims { cell.trim_ascii() } else { cell };
        cells.push(match raw.trim_ascii() {
            [b'"', inner @ .., b'"'] if inner.contains(&b'"') => {
                let mut is_second = true;
                let undoubled = tidy(inner).iter().copied().filter(|&byte| {
                    is_second ^= byte == b'"';
                    byte != b'"' || is_second
                });
                Cow::Owned(
                    memory::collected(undoubled).map_err(|_| "this cell is too long to hold")?,
                )
            }
            [b'"', inner @ .., b'"'] => Cow::Borrowed(tidy(inner)),
            _ => Cow::Borrowed(tidy(raw)),
        });
    }
    if is_quoted {
        return Err("a quote is not closed on its line".into());
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(())
}
