//! Writes the strings that haplotypes have, with a sources file that says who has which.

use std::collections::HashMap;
use std::io::{BufWriter, Write};
use std::ops::Range;

use super::{Sink, clusters::clusters};
use crate::formats::{Report, WarningKind};
use crate::memory::{self, TryGrow};
use crate::text::{Contig, Genotypes, Record, RecordKey, RecordReader};
use crate::{Error, Location, Result};

/// Writes a sources file. Copy `c` of sample `s`, both from 0, is source `s * ploidy + c`.
pub(crate) struct SourcesWriter<'a, W: Write> {
    out: BufWriter<W>,
    name: &'a str,
    read: Box<RecordReader<'a>>,
    ploidy: usize,
    count: usize,
}

/// A set of edits that some source has had so far: those of `parent`, and one more.
struct Combination {
    parent: usize,
    edit: usize,
}

impl<'a, W: Write> SourcesWriter<'a, W> {
    /// Writes to `out`, which errors call `name`.
    pub(crate) fn new(out: W, name: &'a str, genotypes: &'a dyn Genotypes) -> Result<Self> {
        let ploidy = genotypes.ploidy().iter().copied().max().unwrap_or(1).into();
        let (mut out, count) = (BufWriter::new(out), genotypes.names().len() * ploidy);
        writeln!(out, "{count}").map_err(|error| Error::io(name, error))?;
        Ok(Self { out, name, read: genotypes.reader(), ploidy, count })
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        let written = self.out.write_all(b"\n").and_then(|()| self.out.flush());
        written.map_err(|error| Error::io(self.name, error))
    }

    /// Writes the lists of one set, given the string of each source. The last string needs none.
    fn set(&mut self, strings: &[usize]) -> Result<()> {
        let last = strings.iter().copied().max().unwrap_or(0);
        let listed = strings.iter().copied().zip(0usize..).filter(|pair| pair.0 < last);
        let mut pairs = memory::collected(listed)?;
        pairs.sort_unstable();
        let mut write = |text: &str| self.out.write_all(text.as_bytes());
        let mut before = None;
        let written = pairs.into_iter().try_for_each(|(string, source)| {
            write(match before.replace(string) {
                None => "{{",
                Some(before) if before == string => ",",
                Some(_) => "}{",
            })?;
            write(itoa::Buffer::new().format(source))
        });
        written.and_then(|()| write("}}")).map_err(|error| Error::io(self.name, error))
    }

    /// Writes the lists of a set of an alignment's text, whose edits start at this index.
    pub(super) fn segment(&mut self, first_edit: usize, edits: usize) -> Result<()> {
        let mut strings = memory::filled(edits, self.count)?;
        for call in (self.read)(RecordKey::of_segment(first_edit))?.calls() {
            strings[call.sample] = call.alleles[0].index as usize - 1;
        }
        self.set(&strings)
    }

    /// Writes the list of a set that holds one string twice.
    pub(super) fn twins(&mut self) -> Result<()> {
        self.set(&[0, 1])
    }

    /// Passes a contig to `sink`, each cluster as the combinations that some source has.
    pub(super) fn pass_contig(
        &mut self,
        contig: &Contig,
        report: &mut Report,
        sink: &mut impl Sink,
    ) -> Result<()> {
        let (text, mut first, mut done) = (&contig.sequence, 0, 0);
        let solid = |sink: &mut _, letters: &[u8]| {
            if letters.is_empty() { Ok(()) } else { Sink::solid(sink, letters) }
        };
        for (cluster, span) in clusters(&text.edits) {
            let edits = first..first + cluster.len();
            first = edits.end;
            let (combinations, mut held) = self.combine(contig, edits, report)?;
            let mut carried = memory::copied(&held)?;
            // The reference, which is combination 0, comes last.
            carried.sort_unstable_by_key(|combination| combination.wrapping_sub(1));
            carried.dedup();
            solid(sink, &text.backbone[std::mem::replace(&mut done, span.end)..span.start])?;
            for &combination in &carried {
                let mut edits = memory::collected(members(&combinations, combination))?;
                edits.sort_unstable();
                let (mut parts, mut at) = (Vec::new(), span.start);
                for edit in edits.into_iter().map(|edit| &text.edits[edit]) {
                    parts.try_extend(&[&text.backbone[at..edit.start], text.alt(edit)])?;
                    at = edit.end();
                }
                parts.try_push(&text.backbone[at..span.end])?;
                match carried.len() {
                    1 => parts.iter().try_for_each(|part| solid(sink, part))?,
                    _ => sink.string(&parts)?,
                }
            }
            if carried.len() > 1 {
                sink.end_set()?;
                for held in &mut held {
                    *held = carried.partition_point(|it| it.wrapping_sub(1) < held.wrapping_sub(1));
                }
                self.set(&held)?;
            }
        }
        solid(sink, &text.backbone[done..])
    }

    /// Applies a cluster's edits in file order, and gives the combination of each source.
    fn combine(
        &mut self,
        contig: &Contig,
        edits: Range<usize>,
        report: &mut Report,
    ) -> Result<(Vec<Combination>, Vec<usize>)> {
        let all = &contig.sequence.edits;
        let mut edits = memory::collected(edits)?;
        edits.sort_unstable_by_key(|&edit| all[edit].alt_offset);
        let mut combinations = vec![Combination { parent: 0, edit: 0 }];
        let mut held = memory::filled(0, self.count)?;
        let mut latest: Option<(RecordKey, Record)> = None;
        for edit in edits {
            let (key, wanted) = RecordKey::of_edit(contig, edit);
            let place = || format!("{}:{}", contig.name, contig.variant(edit));
            let record = match latest.take().filter(|latest| latest.0 == key) {
                Some((_, record)) => record,
                None => (self.read)(key)?,
            };
            let mut outcomes = HashMap::new();
            for call in record.calls().filter(|it| it.alleles.iter().any(|it| it.index == wanted)) {
                if call.alleles.len() > self.ploidy {
                    let (found, ploidy) = (call.alleles.len(), self.ploidy);
                    let cause = format!(
                        "a call of {} has {found} alleles, but the first records have {ploidy}, \
                         which fixed the number of sources",
                        place()
                    );
                    return Err(Error::bad_input(self.name, Location::File, cause));
                } else if !call.is_firm() {
                    report.warn(WarningKind::UnknownPhase, 1, place);
                }
                let sources = &mut held[call.sample * self.ploidy..][..self.ploidy];
                // A haploid call fills all its sample's sources, so that none is made up.
                let times = if call.alleles.len() == 1 { self.ploidy } else { 1 };
                let alleles = std::iter::repeat_n(call.alleles, times).flatten();
                for (held, _) in sources.iter_mut().zip(alleles).filter(|it| it.1.index == wanted) {
                    outcomes.try_reserve(1)?;
                    combinations.try_reserve(1)?;
                    *held = *outcomes.entry(*held).or_insert_with(|| {
                        if members(&combinations, *held).any(|it| all[it].clashes_with(&all[edit]))
                        {
                            return *held;
                        }
                        combinations.push(Combination { parent: *held, edit });
                        combinations.len() - 1
                    });
                }
            }
            latest = Some((key, record));
        }
        Ok((combinations, held))
    }
}

fn members(combinations: &[Combination], index: usize) -> impl Iterator<Item = usize> {
    let chain = std::iter::successors(Some(index), |&index| Some(combinations[index].parent));
    chain.take_while(|&index| index > 0).map(|index| combinations[index].edit)
}
