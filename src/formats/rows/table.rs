//! Tab-separated rows: ED columns, BED6+ or GAF.

use super::Buffer;
use crate::formats::Format;
use crate::pattern::PatternSet;
use crate::text::{Carriers, Contig, Graph, Haplotype, Hit, PathPosition, Place, Step};

pub(super) fn header(out: &mut Buffer, format: Format, haplotypes: bool) {
    out.put(match format {
        Format::Eds => "#text\tsegment\tpattern\tmismatches\tstrand",
        Format::Msa => "#text\tsegment\tpattern\tmismatches\tstrand\tcolumn_start\tcolumn_end",
        Format::Fasta => "#chrom\tstart\tend\tpattern\tmismatches\tstrand\tsequence\tvariants",
        Format::Gfa => return,
    });
    out.put(if haplotypes { "\thaplotypes\tcarriers\n" } else { "\n" });
}

pub(super) fn row(out: &mut Buffer, set: &PatternSet, hit: &Hit<'_>) {
    let (pattern, mismatches) = (&set.patterns()[hit.pattern], hit.mismatches as usize);
    let pattern_columns = |out: &mut Buffer| {
        out.tab()
            .name(&pattern.name)
            .tab()
            .number(mismatches)
            .tab()
            .put([hit.strand.symbol() as u8]);
    };
    match &hit.place {
        Place::Segment { text, index, columns } => {
            pattern_columns(out.name(text).tab().number(*index));
            if let Some(columns) = columns {
                out.tab().number(columns.start).tab().number(columns.end);
            }
        }
        Place::Reference { contig, span, sequence, edits, .. } => {
            pattern_columns(
                out.name(contig.name()).tab().number(span.start).tab().number(span.end),
            );
            variants(out.tab().name(sequence).tab(), contig, edits);
        }
        Place::Graph { graph, steps, span, paths } => {
            let length = span.len();
            out.name(&pattern.name).tab().number(length).put("\t0\t").number(length).put("\t+\t");
            walk(out, graph, steps);
            out.tab().number(steps.iter().map(|&step| graph.length(step)).sum());
            out.tab().number(span.start).tab().number(span.end).tab().number(length - mismatches);
            out.tab().number(length).put("\t255\tNM:i:").number(mismatches);
            if !paths.is_empty() {
                path_positions(out.put("\thc:i:").number(paths.len()).put("\thp:Z:"), graph, paths);
            }
        }
    }
    if let Some(found) = &hit.carriers {
        carriers(out.tab().number(found.count()).tab(), found, usize::MAX);
    }
    out.put("\n");
}

/// `all`, or the first `most` carriers.
pub(super) fn carriers(out: &mut Buffer, carriers: &Carriers<'_>, most: usize) {
    if carriers.is_everyone() {
        out.put("all");
        return;
    }
    carriers.iter().take(most).for_each(|carrier| {
        out.item(carrier.name, b",");
        match carrier.haplotype {
            Haplotype::Copy(1) => out.put(":1,"),
            Haplotype::Copy(2) => out.put(":2,"),
            Haplotype::Copy(copy) => out.put(":").number(copy).put(","),
            Haplotype::Unphased => out.put(":?,"),
            Haplotype::Only => out.put(","),
        };
    });
    out.pop();
}

pub(super) fn variants(out: &mut Buffer, contig: &Contig, edits: &[usize]) {
    if edits.is_empty() {
        out.put(".");
    }
    for (index, &edit) in edits.iter().enumerate() {
        let variant = contig.variant(edit);
        out.put(if index > 0 { "," } else { "" }).number(variant.position as usize).put(":");
        out.name(variant.reference).put(">").name(variant.alternate);
    }
}

pub(super) fn walk(out: &mut Buffer, graph: &Graph, steps: &[Step]) {
    for step in steps {
        out.put(if step.is_reverse() { "<" } else { ">" }).item(graph.name(step.node()), b"<> ");
    }
}

pub(super) fn path_positions(out: &mut Buffer, graph: &Graph, paths: &[PathPosition]) {
    for (index, position) in paths.iter().enumerate() {
        out.put(if index > 0 { "," } else { "" })
            .item(graph.path_name(position.path), b",")
            .put(":");
        out.number(position.start).put(if position.is_reverse { ":-" } else { ":+" });
    }
}
