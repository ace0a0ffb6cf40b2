//! One file's calls near a region: through its index if that fits, or else by reading it all.

use std::{collections::HashSet, ops::Range, path::Path, path::PathBuf};

use super::no_shared_contig;
use crate::Result;
use crate::formats::variants::{
    Calls, Description, Rules, Store, Tally, VariantFile, VariantIndex, bare,
};
use crate::formats::{Input, InputOptions, Report, sidecar};
use crate::memory;

pub(super) struct NearbyCalls {
    opener: Opener,
    /// The contigs that have records.
    contigs: Vec<String>,
    /// The one of them that pairs with the region's.
    called: Option<usize>,
    state: State,
}

enum State {
    Indexed(VariantIndex),
    Loaded(Calls, Tally),
}

/// What it takes to read a file again. Files are not kept open, as there may be thousands.
struct Opener {
    path: PathBuf,
    file: usize,
    rules: Rules,
    options: InputOptions,
}

impl Opener {
    fn open(&self) -> Result<VariantFile> {
        VariantFile::new(Input::open(&self.path, &self.options)?, self.file, self.options.threads)
    }

    fn load(&self, file: &mut VariantFile) -> Result<(Store, Tally)> {
        let mut store = Store::default();
        let tally = file.read(&self.rules, &mut store)?;
        Ok((store, tally))
    }
}

impl NearbyCalls {
    /// `rules` name the region's contig, and `fasta_names` all of them.
    pub(super) fn open(
        path: &Path,
        file: usize,
        rules: &Rules,
        fasta_names: &HashSet<String>,
        options: &InputOptions,
        report: &mut Report,
    ) -> Result<(Self, Description)> {
        let opener =
            Opener { path: path.into(), file, rules: rules.clone(), options: options.clone() };
        let name = rules.contig.as_deref().unwrap_or_default();
        let choose = |contigs: &[String]| {
            let pairs = |called: &String| {
                bare(called.as_bytes()) == bare(name.as_bytes()) && !fasta_names.contains(called)
            };
            contigs
                .iter()
                .position(|called| called == name)
                .or_else(|| contigs.iter().position(pairs))
        };
        let mut file = opener.open()?;
        match VariantIndex::find(&mut file, report) {
            Ok(Some(index)) => {
                let contigs = memory::strings(index.contigs.iter().map(|contig| &contig.name))?;
                let (called, state) = (choose(&contigs), State::Indexed(index));
                return Ok((Self { opener, contigs, called, state }, file.description));
            }
            Ok(None) => {}
            Err(index) => {
                sidecar::pass_over(&index, "does not fit its file", report);
                file = opener.open()?;
            }
        }
        let (mut store, tally) = opener.load(&mut file)?;
        let contigs = memory::strings(store.entries.iter().map(|entry| &entry.name))?;
        let called = choose(&contigs);
        let mut calls = Calls::default();
        called.map_or(Ok(()), |entry| store.take(entry, name, &mut calls))?;
        Ok((Self { opener, contigs, called, state: State::Loaded(calls, tally) }, file.description))
    }

    /// What the file calls the region's contig, if it has records there.
    pub(super) fn called(&self) -> Option<&str> {
        self.called.map(|at| self.contigs[at].as_str())
    }

    /// Refuses a file that shares no contig with the FASTA, and notes one that has others too.
    pub(super) fn check_contigs(
        &self,
        file: &str,
        fasta: &str,
        names: &HashSet<String>,
        first_name: &str,
        report: &mut Report,
    ) -> Result<()> {
        let mut bare_names = HashSet::new();
        bare_names.try_reserve(names.len())?;
        bare_names.extend(names.iter().map(|name| bare(name.as_bytes())));
        let is_known = |called: &String| bare_names.contains(bare(called.as_bytes()));
        let Some(unknown) = self.contigs.iter().find(|called| !is_known(called)) else {
            return Ok(());
        };
        if !self.contigs.iter().any(is_known) {
            return Err(no_shared_contig(file, unknown, fasta, first_name));
        }
        report.note_once(
            "some variants lie on contigs that the FASTA lacks",
            format_args!(", as {unknown} in {file} is"),
        );
        Ok(())
    }

    pub(super) fn is_indexed(&self) -> bool {
        matches!(self.state, State::Indexed(_))
    }

    /// Appends at least the calls that touch `span`. With `is_last`, none is kept for a later call.
    pub(super) fn append_to(
        &mut self,
        calls: &mut Calls,
        tally: &mut Tally,
        span: Range<usize>,
        is_last: bool,
        report: &mut Report,
    ) -> Result<()> {
        let Some(called) = self.called else { return Ok(()) };
        let take = |mut store: Store, calls: &mut Calls| {
            let entry = store.entries.iter().position(|entry| entry.name == self.contigs[called]);
            entry.map_or(Ok(()), |entry| store.take(entry, "", calls))
        };
        if let State::Indexed(index) = &self.state {
            let (mut file, mut store) = (self.opener.open()?, Store::default());
            if let Some(read) =
                index.read(&mut file, &index.contigs[called], span, &self.opener.rules, &mut store)
            {
                tally.merge(read);
                return take(store, calls);
            }
            // If the fault is the file's own, this meets it again, and can name its line.
            let (store, read) = self.opener.load(&mut self.opener.open()?)?;
            sidecar::pass_over(&index.path, "does not fit its file", report);
            let mut loaded = Calls::default();
            take(store, &mut loaded)?;
            self.state = State::Loaded(loaded, read);
        }
        if let State::Loaded(loaded, read) = &mut self.state {
            tally.merge(read.clone());
            if is_last { calls.absorb(std::mem::take(loaded))? } else { calls.append(loaded)? }
        }
        Ok(())
    }
}
