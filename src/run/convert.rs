//! A text written as EDS, or measured.

use std::io::Write;

use super::OpenText;
use crate::formats::{EdsReader, EdsWriter, Format, Report, TextStats, read_alignment, read_gfa};
use crate::{Error, Result};

/// Named counts that describe a text. Which there are depends on its format.
pub type Measures = Vec<(&'static str, u64)>;

impl OpenText {
    /// Writes the text to `out`, which errors call `name`, as [`EdsWriter`] does. A cluster of
    /// variants may have `cap` combinations. A graph has no such form.
    pub fn write_eds(self, out: impl Write, name: &str, cap: usize) -> Result<Report> {
        let (alphabet, threads) = (self.source.alphabet, self.source.input.threads);
        let (mut writer, mut report) = (EdsWriter::new(out, name, alphabet), Report::default());
        match self.format {
            Format::Eds => writer.rewrite(EdsReader::new(self.input, alphabet), threads)?,
            Format::Msa => {
                writer.write_text(&read_alignment(self.input, alphabet)?.to_ed_text()?)?
            }
            Format::Fasta => {
                let mut reader = self.reference(0)?;
                while let Some(contig) = reader.next_contig()? {
                    writer.write_contig(&contig, cap, &mut report)?;
                }
                report.merge(reader.finish()?);
            }
            Format::Gfa => {
                let cause = format!("{} is a graph, which EDS cannot hold", self.input.name());
                return Err(Error::InvalidOption(cause));
            }
        }
        writer.finish(&mut report)?;
        Ok(report)
    }

    /// Measures the text. A reference counts as the EDS that [`Self::write_eds`] would write,
    /// without the Ns between its contigs.
    pub fn measure(self, cap: usize) -> Result<(Measures, Report)> {
        let (alphabet, threads) = (self.source.alphabet, self.source.input.threads);
        let (mut stats, mut report) = (TextStats::default(), Report::default());
        let mut measures = match self.format {
            Format::Eds => {
                EdsReader::new(self.input, alphabet)
                    .for_each_piece(threads, |piece, first| stats.add_piece(piece, first))?;
                Vec::new()
            }
            Format::Msa => {
                let alignment = read_alignment(self.input, alphabet)?;
                stats.add_text(&alignment.to_ed_text()?)?;
                let columns = alignment.rows().next().map_or(0, |row| row.1.len());
                vec![("rows", alignment.rows().len() as u64), ("columns", columns as u64)]
            }
            Format::Fasta => {
                let (mut reader, [mut contigs, mut letters, mut edits]) =
                    (self.reference(0)?, [0; 3]);
                while let Some(contig) = reader.next_contig()? {
                    stats.add_contig(&contig, cap, &mut report)?;
                    contigs += 1;
                    letters += contig.sequence().backbone().len() as u64;
                    edits += contig.sequence().edits().len() as u64;
                }
                report.merge(reader.finish()?);
                vec![("contigs", contigs), ("reference_letters", letters), ("alleles", edits)]
            }
            Format::Gfa => {
                let (graph, report) = read_gfa(self.input, alphabet, false)?;
                let nodes = graph.node_count();
                let letters = (0..nodes).map(|node| graph.sequence(node).len()).sum();
                let counts =
                    [("nodes", nodes), ("links", graph.link_count()), ("letters", letters)];
                return Ok((counts.map(|(name, count)| (name, count as u64)).into(), report));
            }
        };
        measures.extend([
            ("segments", stats.segments),
            ("size", stats.size),
            ("sets", stats.sets),
            ("strings", stats.strings),
            ("empty_strings", stats.empty_strings),
            ("largest_set", stats.largest_set),
            ("longest_string", stats.longest_string),
        ]);
        Ok((measures, report))
    }
}
