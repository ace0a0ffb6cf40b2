//! Every contig of a reference, one after another.

use std::{panic::resume_unwind, path::PathBuf, thread};

use super::assemble::{Assembler, Backbone};
use super::{ReferenceOptions, no_shared_contig, note_pairing, report_tally};
use crate::formats::fasta::{FastaReader, Letters};
use crate::formats::variants::{Calls, Description, Rules, Store, Tally, VariantFile};
use crate::formats::{Input, InputOptions, Report, WarningKind};
use crate::text::{Contig, EditedSequence};
use crate::{Result, memory, parallel};

pub(super) struct WholeReference {
    fasta: FastaReader,
    /// The first record, if it was read while the variants were.
    ahead: Option<Backbone>,
    first_name: Option<String>,
    files: Vec<Description>,
    store: Store,
    options: ReferenceOptions,
    /// The memory of an earlier contig. Fresh pages cost a tenth of the whole search.
    pub(super) spare: EditedSequence,
}

impl WholeReference {
    pub(super) fn open(
        fasta: Input,
        vcfs: &[PathBuf],
        options: &ReferenceOptions,
        input_options: &InputOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let letters = Letters { alphabet: options.alphabet, with_gaps: false };
        let mut fasta = FastaReader::new(fasta, letters);
        let (mut files, mut store, mut tally) = (Vec::new(), Store::default(), Tally::default());
        let mut read_variants = || {
            for (index, path) in vcfs.iter().enumerate() {
                let input = Input::open(path, input_options)?;
                let mut file = VariantFile::new(input, index, input_options.threads)?;
                tally.merge(file.read(&Rules::new(options), &mut store)?);
                files.push(file.description);
            }
            Ok(())
        };
        let ahead = match input_options.threads > 1 && !vcfs.is_empty() {
            true => read_first_during(&mut fasta, read_variants)?,
            false => read_variants().map(|()| None)?,
        };
        report_tally(tally, report);
        Ok(Self {
            fasta,
            ahead,
            first_name: None,
            files,
            store,
            options: options.clone(),
            spare: EditedSequence::default(),
        })
    }

    pub(super) fn next_contig(&mut self, report: &mut Report) -> Result<Option<Contig>> {
        let EditedSequence { backbone, edits, mut pool } = std::mem::take(&mut self.spare);
        let backbone = match self.ahead.take() {
            None => read_backbone(&mut self.fasta, backbone)?,
            ahead => ahead,
        };
        let Some(backbone) = backbone else { return Ok(None) };
        if self.first_name.is_none() {
            self.first_name = Some(memory::string(&backbone.name)?);
        }
        pool.clear();
        let calls = self.take_calls(&backbone, Calls(pool), report)?;
        if self.fasta.is_finished()? {
            self.count_leftovers(report)?;
        }
        let (fasta, files, options) = (self.fasta.file(), &self.files, &self.options);
        let mut assembler = Assembler { fasta, files, options, report };
        let mut contig = assembler.prepare(calls, edits, &backbone.name, backbone.length)?;
        contig.sequence.edits.shrink_to_fit();
        contig.sequence.pool.shrink_to_fit();
        assembler.assemble(backbone, contig).map(Some)
    }

    fn take_calls(
        &mut self,
        backbone: &Backbone,
        mut calls: Calls,
        report: &mut Report,
    ) -> Result<Calls> {
        let name = &backbone.name;
        for index in self.store.paired(name)? {
            let entry = &self.store.entries[index];
            match &entry.taken_by {
                None => {}
                Some(earlier) if earlier == name => {
                    return Err(self.fasta.fault(format!(
                        "an earlier record is called {name} too, so its variants could belong to either"
                    )));
                }
                Some(earlier) if entry.name == *name => {
                    return Err(self.fasta.fault(format!(
                        "the variants of {name} were paired with the earlier record {earlier}; \
                         rename one of the two"
                    )));
                }
                Some(_) => continue,
            }
            for &file in &entry.files {
                note_pairing(&self.files[file], &entry.name, name, backbone.length, report);
            }
            self.store.take(index, name, &mut calls)?;
        }
        Ok(calls)
    }

    fn count_leftovers(&self, report: &mut Report) -> Result<()> {
        let mut is_used = vec![false; self.files.len()];
        let [taken, left] = [true, false].map(|is_taken| {
            self.store.entries.iter().filter(move |entry| entry.taken_by.is_some() == is_taken)
        });
        taken.flat_map(|entry| &entry.files).for_each(|&file| is_used[file] = true);
        for entry in left {
            if let Some(&file) = entry.files.iter().find(|&&file| !is_used[file]) {
                let first = self.first_name.as_deref().unwrap_or_default();
                return Err(no_shared_contig(
                    &self.files[file].name,
                    &entry.name,
                    self.fasta.file(),
                    first,
                ));
            }
            let first = || format!("{}, {}", self.files[entry.files[0]].name, entry.name);
            report.warn(WarningKind::UnknownContig, entry.records, first);
        }
        Ok(())
    }
}

fn read_backbone(fasta: &mut FastaReader, spare: Vec<u8>) -> Result<Option<Backbone>> {
    let Some(name) = fasta.next_name()? else { return Ok(None) };
    let letters = fasta.read_letters(spare)?;
    Ok(Some(Backbone { name, offset: 0, length: letters.len(), letters }))
}

/// Reads the first record on another thread, if one can be had, while this one does `work`.
fn read_first_during(
    fasta: &mut FastaReader,
    work: impl FnOnce() -> Result<()>,
) -> Result<Option<Backbone>> {
    thread::scope(|scope| {
        let reader = parallel::spawn(scope, || read_backbone(fasta, Vec::new()));
        let worked = work();
        let first = reader.map(|reader| reader.join().unwrap_or_else(|panic| resume_unwind(panic)));
        worked.and(first.unwrap_or(Ok(None)))
    })
}
