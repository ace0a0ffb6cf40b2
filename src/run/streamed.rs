//! One search of a text, holding as little of it as its format allows.

use std::ops::ControlFlow;

use super::{OpenText, check_alphabet};
use crate::Result;
use crate::formats::{EdsReader, Format, Report};
use crate::memory;
use crate::search::{Blocks, PieceScan, Searcher, SegmentStream, Sink, search_contigs};
use crate::text::Hit;

impl OpenText {
    /// Hands each hit to `sink`, in text order and on this thread, until that breaks.
    ///
    /// EDS without sources is streamed, a reference is held a contig at a time, and other texts are held whole.
    /// An error can follow hits: those were right, but they are not all.
    pub fn search(
        self,
        searcher: &Searcher,
        mut sink: impl FnMut(&Hit<'_>) -> ControlFlow<()>,
    ) -> Result<Report> {
        self.search_into(searcher, &mut sink)
    }

    fn search_into(self, searcher: &Searcher, sink: &mut Sink<'_>) -> Result<Report> {
        let (alphabet, threads) = (self.source.alphabet, self.source.input.threads);
        check_alphabet(searcher, alphabet)?;
        match self.format {
            Format::Fasta if self.source.haplotypes => self.search_carried(searcher, sink),
            Format::Eds if !self.source.haplotypes => {
                let _ = search_eds(EdsReader::new(self.input, alphabet), searcher, threads, sink)?;
                Ok(Report::default())
            }
            Format::Fasta => {
                let mut reader = self.reference(searcher.set().longest())?;
                let region = reader.region().cloned();
                let share = |contig| memory::shared(Blocks::new(contig).into());
                let next = |finished: Option<_>| {
                    finished.into_iter().for_each(|contig| reader.recycle(contig));
                    reader.next_contig()?.map(share).transpose()
                };
                let _ = search_contigs(searcher, next, region.as_ref(), threads, sink)?;
                reader.finish()
            }
            Format::Eds | Format::Msa | Format::Gfa => {
                let text = self.load()?;
                text.search(searcher, threads, sink)?;
                Ok(text.report().clone())
            }
        }
    }
}

pub(crate) fn search_eds(
    reader: EdsReader,
    searcher: &Searcher,
    threads: usize,
    sink: &mut Sink<'_>,
) -> Result<ControlFlow<()>> {
    let mut stream = SegmentStream::new(searcher, reader.text_name());
    let flow = reader.work_on_pieces(
        threads,
        |piece, scan: &mut PieceScan| scan.run(searcher, piece),
        |piece, first, scan| stream.add(piece, first, scan, sink),
    )?;
    Ok(if flow.is_break() { flow } else { stream.finish(sink) })
}
