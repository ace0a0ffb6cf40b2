//! Holds the calls of every contig, in memory or in a temporary file, until the FASTA reaches it.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};

use super::calls::{Calls, Piece, Source, temporary_fault};
use super::names::bare;
use crate::Result;
use crate::memory::{self, TryGrow};

/// What the contigs that are not being added to may hold in memory together.
const MEMORY_BYTES: usize = if cfg!(fuzzing) { 1 << 8 } else { 32 << 20 };

/// The records under one name.
pub(in crate::formats) struct Entry {
    pub(in crate::formats) name: String,
    /// The files that have them, in order.
    pub(in crate::formats) files: Vec<usize>,
    pub(in crate::formats) records: u64,
    /// The FASTA record that they went to.
    pub(in crate::formats) taken_by: Option<String>,
    /// Where the earlier calls lie in the temporary file.
    spilled: Vec<u64>,
    calls: Calls,
}

pub(in crate::formats) struct Store {
    /// In the order of their first records.
    pub(in crate::formats) entries: Vec<Entry>,
    by_bare_name: HashMap<Vec<u8>, Vec<usize>>,
    temporary: Option<File>,
    bytes: usize,
    most_bytes: usize,
}

impl Default for Store {
    fn default() -> Self {
        let (entries, by_bare_name) = Default::default();
        Self { entries, by_bare_name, temporary: None, bytes: 0, most_bytes: MEMORY_BYTES }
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
        self.bytes -= entry.calls.bytes();
        entry.calls.push(piece, source)?;
        let others = self.bytes;
        self.bytes += entry.calls.bytes();
        if others > self.most_bytes { self.spill_all_but(index) } else { Ok(()) }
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

    /// Hands an entry's calls to the FASTA record `name`.
    pub(in crate::formats) fn take(&mut self, index: usize, name: &str) -> Result<Calls> {
        // The contig that was read last is still in memory, however large.
        if self.bytes - self.entries[index].calls.bytes() > self.most_bytes {
            self.spill_all_but(index)?;
        }
        let entry = &mut self.entries[index];
        entry.taken_by = Some(memory::string(name)?);
        let mut calls = Calls::default();
        if let Some(file) = &mut self.temporary {
            for offset in entry.spilled.drain(..) {
                file.seek(SeekFrom::Start(offset)).map_err(temporary_fault)?;
                calls.absorb(Calls::load(file)?)?;
            }
        }
        self.bytes -= entry.calls.bytes();
        calls.absorb(std::mem::take(&mut entry.calls))?;
        Ok(calls)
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

    fn spill_all_but(&mut self, kept: usize) -> Result<()> {
        let file = match &mut self.temporary {
            Some(file) => file,
            none => none.insert(tempfile::tempfile().map_err(temporary_fault)?),
        };
        file.seek(SeekFrom::End(0)).map_err(temporary_fault)?;
        let mut out = BufWriter::new(file);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if index != kept && entry.calls.bytes() > 0 {
                entry.spilled.try_push(out.stream_position().map_err(temporary_fault)?)?;
                std::mem::take(&mut entry.calls).save(&mut out)?;
            }
        }
        self.bytes = self.entries[kept].calls.bytes();
        out.flush().map_err(temporary_fault)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::variants::{Rules, VariantFile};
    use crate::formats::{Input, ReferenceOptions};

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
                let (calls, mut claims) = (store.take(index, "").unwrap(), Vec::new());
                let visited = calls.for_each_claim(|claim| {
                    claims.try_push((claim.number, claim.position, claim.reference.to_vec()))
                });
                format!("{visited:?} {claims:?} {:?}", calls.contig)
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
            let (contig, mut input) = (store.take(0, "").unwrap().contig, open(&bytes));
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
