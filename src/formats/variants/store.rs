//! Holds the calls of every contig, in memory or in a temporary file, until the FASTA reaches it.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::calls::{Calls, Piece, Source};
use super::names::bare;
use crate::memory::{self, TryGrow};
use crate::{Error, Result};

/// What the calls of several contigs may hold in memory together. Those of one have no bound.
const MEMORY_BYTES: usize = if cfg!(fuzzing) { 1 << 8 } else { 8 << 20 };

/// The records under one name.
pub(in crate::formats) struct Entry {
    pub(in crate::formats) name: String,
    /// The files that have them, in order.
    pub(in crate::formats) files: Vec<usize>,
    pub(in crate::formats) records: u64,
    /// The FASTA record that they went to.
    pub(in crate::formats) taken_by: Option<String>,
    /// Where the earlier calls lie in the temporary file.
    spilled: Vec<Range<u64>>,
    calls: Calls,
}

pub(in crate::formats) struct Store {
    /// In the order of their first records.
    pub(in crate::formats) entries: Vec<Entry>,
    by_bare_name: HashMap<Vec<u8>, Vec<usize>>,
    temporary: Option<File>,
    /// The memory of the largest calls that were spilled, for the first to come back.
    spare: Calls,
    bytes: usize,
    most_bytes: usize,
}

impl Default for Store {
    fn default() -> Self {
        let (entries, by_bare_name, spare) = Default::default();
        Self { entries, by_bare_name, temporary: None, spare, bytes: 0, most_bytes: MEMORY_BYTES }
    }
}

impl Store {
    pub(super) fn push(&mut self, piece: &Piece, source: Source) -> Result<()> {
        let index = self.entry_for(memory::string(&piece.name)?)?;
        let entry = &mut self.entries[index];
        if entry.files.last() != Some(&source.file) {
            entry.files.try_push(source.file)?;
        }
        entry.records += piece.records;
        let before = entry.calls.0.len();
        entry.calls.push(piece, source)?;
        self.bytes += entry.calls.0.len() - before;
        let most_bytes = match self.temporary {
            None => self.most_bytes,
            // Small writes stay in the cache, but each costs something for every contig.
            Some(_) => (self.most_bytes / 8).max(self.entries.len() * size_of::<Entry>()),
        };
        if self.bytes > most_bytes && self.entries.len() > 1 {
            self.spill()?;
        }
        Ok(())
    }

    /// The entries that belong to the FASTA record `name`: its own, and those that differ by
    /// `chr`, unless a file has both names.
    pub(in crate::formats) fn paired(&self, name: &str) -> Result<Vec<usize>> {
        let known = self.by_bare_name.get(bare(name.as_bytes()));
        let mut indexes = memory::copied(known.map_or(&[][..], Vec::as_slice))?;
        let own =
            indexes.iter().map(|&index| &self.entries[index]).find(|entry| entry.name == name);
        indexes.retain(|&index| {
            let entry = &self.entries[index];
            let shares_file = |own: &Entry| own.files.iter().any(|file| entry.files.contains(file));
            entry.name == name || !own.is_some_and(shares_file)
        });
        Ok(indexes)
    }

    /// Appends an entry's calls to those of the FASTA record `name`.
    pub(in crate::formats) fn take(
        &mut self,
        index: usize,
        name: &str,
        calls: &mut Calls,
    ) -> Result<()> {
        let entry = &mut self.entries[index];
        entry.taken_by = Some(memory::string(name)?);
        if let Some(mut file) = self.temporary.as_ref() {
            if calls.0.capacity() == 0 {
                std::mem::swap(calls, &mut self.spare);
            }
            for Range { start, end } in entry.spilled.drain(..) {
                memory::reserve_long(&mut calls.0, (end - start) as usize)?;
                file.seek(SeekFrom::Start(start)).map_err(fault)?;
                let count = file.take(end - start).read_to_end(&mut calls.0).map_err(fault)?;
                if (count as u64) < end - start {
                    return Err(fault(io::ErrorKind::UnexpectedEof.into()));
                }
            }
        }
        self.bytes -= entry.calls.0.len();
        calls.absorb(std::mem::take(&mut entry.calls))
    }

    fn entry_for(&mut self, name: String) -> Result<usize> {
        let key = bare(name.as_bytes());
        let mut known = self.by_bare_name.get(key).into_iter().flatten();
        if let Some(&index) = known.find(|&&index| self.entries[index].name == name) {
            return Ok(index);
        }
        let (files, spilled, calls) = Default::default();
        let key = memory::copied(key)?;
        let entry = Entry { name, files, records: 0, taken_by: None, spilled, calls };
        self.entries.try_push(entry)?;
        self.by_bare_name.try_reserve(1)?;
        self.by_bare_name.entry(key).or_default().try_push(self.entries.len() - 1)?;
        Ok(self.entries.len() - 1)
    }

    /// Moves all calls to the file.
    fn spill(&mut self) -> Result<()> {
        let file = match &mut self.temporary {
            Some(file) => file,
            none => none.insert(tempfile::tempfile().map_err(fault)?),
        };
        let mut end = file.seek(SeekFrom::End(0)).map_err(fault)?;
        let mut out = BufWriter::new(file);
        for Entry { calls, spilled, .. } in &mut self.entries {
            let mut calls = std::mem::take(calls);
            if !calls.0.is_empty() {
                out.write_all(&calls.0).map_err(fault)?;
                spilled.try_push(end..end + calls.0.len() as u64)?;
                end += calls.0.len() as u64;
            }
            if calls.0.capacity() > self.spare.0.capacity() {
                calls.0.clear();
                self.spare = calls;
            }
        }
        self.bytes = 0;
        out.flush().map_err(fault)
    }
}

fn fault(error: io::Error) -> Error {
    Error::io(&format!("a temporary file of variants in {}", std::env::temp_dir().display()), error)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::variants::{Rules, VariantFile, for_each_claim};
    use crate::formats::{Input, ReferenceOptions};
    use crate::text::Contig;

    fn take(store: &mut Store, index: usize) -> Contig {
        let mut calls = Calls::default();
        store.take(index, "", &mut calls).unwrap();
        calls.into_contig(Vec::new()).unwrap().0
    }

    #[test]
    fn spilled_calls_come_back_as_they_were() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut vcf = String::new();
        for _ in 0..2000 {
            let (contig, position) = (random.u8(..5), random.u64(1..1 << 33));
            let alleles = ["A\tC", "ACG\tA,TCG", "A\t.", "A\t<DEL>"][random.usize(..4)];
            vcf += &format!("{contig}\t{position}\t.\t{alleles}\t.\t.\tSVLEN=900\n");
        }
        let [kept, spilled] = [usize::MAX, 3000].map(|most_bytes| {
            let mut store = Store { most_bytes, ..Store::default() };
            let input = Input::from_bytes("t.vcf", vcf.clone().into()).unwrap();
            let rules = Rules::new(&ReferenceOptions::default());
            VariantFile::new(input, 0, 1).unwrap().read(&rules, &mut store).unwrap();
            assert_eq!(store.temporary.is_some(), most_bytes < usize::MAX);
            [0, 1, 2, 3, 4].map(|index| {
                let (contig, mut claims) = (take(&mut store, index), Vec::new());
                let visited = for_each_claim(&contig, |claim| {
                    claims.try_push((claim.number, claim.position, claim.reference.to_vec()))
                });
                format!("{visited:?} {claims:?} {contig:?}")
            })
        });
        assert!(kept == spilled);
    }

    #[test]
    fn each_edit_leads_back_to_its_record() {
        let sample = include_bytes!("../../../tests/data/chr20-sample.vcf.gz").repeat(5);
        let open = |bytes: &[u8]| Input::from_bytes("t.vcf", bytes.to_vec()).unwrap();
        let plain = [b"\xef\xbb\xbf", &open(&sample).read_to_end().unwrap()[..]].concat();
        for bytes in [sample, zstd::encode_all(&plain[..], 1).unwrap(), plain] {
            let (mut store, rules) = (Store::default(), Rules::new(&ReferenceOptions::default()));
            VariantFile::new(open(&bytes), 0, 2).unwrap().read(&rules, &mut store).unwrap();
            let (contig, mut input) = (take(&mut store, 0), open(&bytes));
            let edits = &contig.sequence.edits;
            let run_starts = edits.iter().filter(|edit| contig.note(edit).1.record == 0);
            for edit in edits.iter().step_by(97).chain(run_starts) {
                let ((variant, origin), mut line) = (contig.note(edit), Vec::new());
                input.seek(contig.run(edit).unwrap().start).unwrap();
                (0..=origin.record).for_each(|_| input.read_line(&mut line).unwrap());
                assert!(line.starts_with(format!("sample\t{}\t", variant.position).as_bytes()));
            }
        }
    }
}
