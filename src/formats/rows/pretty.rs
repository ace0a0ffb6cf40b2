//! The view for people: the pattern over the text, with the variants marked.

use std::ops::Range;

use super::{Buffer, table};
use crate::memory;
use crate::pattern::{Alphabet, PatternSet};
use crate::text::{Contig, Hit, Place};

const COLUMNS_PER_LINE: usize = 80;
/// Reference letters that an edit drops are cut short past this many.
const MOST_DROPPED: usize = 24;
const MOST_CARRIERS: usize = 12;
const ELLIPSIS: &[u8] = b"...";
const GAP: u8 = b'-';

const BOLD: &str = "\x1b[1m";
const GREEN: &str = "\x1b[32m";
const RED: &str = "\x1b[1;31m";
const YELLOW: &str = "\x1b[1;33m";
const PLAIN: &str = "\x1b[0m";

/// A letter of the path over the reference letter that it stands for.
#[derive(Clone, Copy)]
struct Column {
    path: Option<u8>,
    reference: u8,
    is_edited: bool,
}

pub(super) fn show(out: &mut Buffer, set: &PatternSet, hit: &Hit<'_>, colour: bool) {
    let paint = |code| if colour { code } else { "" };
    let alphabet = set.options().alphabet;
    out.put(paint(BOLD)).name(&set.patterns()[hit.pattern].name).put(paint(PLAIN)).put("  ");
    let Ok(mut columns) = memory::with_capacity(most_columns(hit)) else { return out.fail() };
    let mut footer = Buffer::default();
    match &hit.place {
        Place::Segment { text, index, columns } => {
            out.name(text).put(", segment ").number(*index);
            if let Some(columns) = columns {
                out.put(", columns ").number(columns.start + 1).put("-").number(columns.end);
            }
        }
        Place::Reference { contig, span, sequence, edits, skipped } => {
            out.name(contig.name()).put(":").number(span.start + 1).put("-").number(span.end);
            align(&mut columns, contig, span, edits, *skipped, sequence.len());
            if !edits.is_empty() {
                table::variants(footer.put("  variants   ").put(paint(YELLOW)), contig, edits);
                footer.put(paint(PLAIN)).put("\n");
            }
        }
        Place::Graph { graph, steps, span, paths } => {
            table::walk(out, graph, steps);
            out.put(", letters ").number(span.start + 1).put("-").number(span.end);
            let offsets = (0..).zip(*steps).flat_map(|(index, &step)| {
                (if index == 0 { span.start } else { 0 }..graph.length(step))
                    .map(move |at| (step, at))
            });
            columns.extend(
                offsets.take(span.len()).map(|(step, at)| unedited(graph.letter(step, at))),
            );
            if !paths.is_empty() {
                table::path_positions(footer.put("  paths      "), graph, paths);
                footer.put("\n");
            }
        }
    }
    if let Some(carriers) = &hit.carriers {
        footer.put("  carriers   ").number(carriers.count()).put(": ");
        table::carriers(&mut footer, carriers, MOST_CARRIERS);
        let is_cut = carriers.count() > MOST_CARRIERS && !carriers.is_everyone();
        footer.put(if is_cut { ",...\n" } else { "\n" });
    }
    out.put("  strand ").put([hit.strand.symbol() as u8]);
    match hit.mismatches as usize {
        0 => out.put("  exact\n"),
        1 => out.put("  1 mismatch\n"),
        count => out.put("  ").number(count).put(" mismatches\n"),
    };
    let mut pattern = set.oriented(hit.pattern, hit.strand).iter().copied();
    let has_reference = matches!(hit.place, Place::Reference { .. });
    for line in columns.chunks(COLUMNS_PER_LINE) {
        draw(out, line, &mut pattern, alphabet, has_reference, paint);
    }
    out.append(&footer);
    out.put(if columns.is_empty() { "" } else { "\n" });
}

fn most_columns(hit: &Hit<'_>) -> usize {
    match &hit.place {
        Place::Segment { .. } => 0,
        Place::Reference { sequence, edits, .. } => {
            sequence.len() + edits.len() * (MOST_DROPPED + ELLIPSIS.len())
        }
        Place::Graph { span, .. } => span.len(),
    }
}

fn unedited(letter: u8) -> Column {
    Column { path: Some(letter), reference: letter, is_edited: false }
}

/// Adds the columns of a path of `length` letters.
fn align(
    columns: &mut Vec<Column>,
    contig: &Contig,
    span: &Range<usize>,
    edits: &[usize],
    mut skipped: usize,
    mut length: usize,
) {
    let text = contig.sequence();
    let mut position = span.start - contig.offset();
    for edit in edits.iter().map(|&index| &text.edits()[index]) {
        columns.extend(text.backbone()[position..edit.start()].iter().copied().map(unedited));
        length -= edit.start() - position;
        let alt = &text.alt(edit)[skipped..];
        let alt = &alt[..alt.len().min(length)];
        let replaced = text.backbone()[edit.start()..edit.end()].get(skipped..).unwrap_or_default();
        let shown = &replaced[..replaced.len().min(alt.len() + MOST_DROPPED)];
        let ellipsis = if shown.len() < replaced.len() { ELLIPSIS } else { &[] };
        let mut reference = shown.iter().chain(ellipsis);
        columns.extend((0..alt.len().max(shown.len() + ellipsis.len())).map(|at| Column {
            path: alt.get(at).copied(),
            reference: reference.next().copied().unwrap_or(GAP),
            is_edited: true,
        }));
        (position, skipped, length) = (edit.end(), 0, length - alt.len());
    }
    columns.extend(text.backbone()[position..][..length].iter().copied().map(unedited));
}

fn draw(
    out: &mut Buffer,
    columns: &[Column],
    pattern: &mut impl Iterator<Item = u8>,
    alphabet: Alphabet,
    has_reference: bool,
    paint: impl Fn(&'static str) -> &'static str,
) {
    let mut lines = <[Buffer; 5]>::default();
    for (line, label) in lines.iter_mut().zip(["  pattern", "", "  path", "  reference", ""]) {
        line.put(label).put(&[b' '; 13][label.len()..]);
    }
    let mut colours = [""; 5];
    for &Column { path, reference, is_edited } in columns {
        let wanted = path.and_then(|_| pattern.next());
        let (bar, colour) = match wanted.zip(path) {
            Some((wanted, letter)) if alphabet.matches(wanted, letter) => (b'|', GREEN),
            Some(_) => (b'x', RED),
            None => (b' ', YELLOW),
        };
        let edited = |otherwise| if is_edited { YELLOW } else { otherwise };
        let cells = [
            (wanted.unwrap_or(GAP), colour),
            (bar, colour),
            (path.unwrap_or(GAP), edited(colour)),
            (reference, edited(PLAIN)),
            (if is_edited { b'^' } else { b' ' }, YELLOW),
        ];
        for (index, (letter, colour)) in cells.into_iter().enumerate() {
            if std::mem::replace(&mut colours[index], colour) != colour {
                lines[index].put(paint(PLAIN)).put(paint(colour));
            }
            let letter = if index == 1 { letter } else { alphabet.shown(letter) };
            let is_printable = letter.is_ascii_graphic() || letter == b' ';
            lines[index].put([if is_printable { letter } else { b'?' }]);
        }
    }
    let shown = match (columns.iter().any(|column| column.is_edited), has_reference) {
        (true, _) => &[0, 1, 2, 3, 4][..],
        (false, true) => &[0, 1, 3],
        (false, false) => &[0, 1, 2],
    };
    for &index in shown {
        out.append(lines[index].trim());
        out.put(paint(PLAIN)).put("\n");
    }
}
