//! Who has which allele. Readers decode this a record at a time, when a hit asks for it.

use super::{Bookmark, Contig, Copies};
use crate::Result;
use crate::memory::TryGrow;

/// The samples of a text, and a way to their calls.
pub(crate) trait Genotypes: Send + Sync {
    /// The samples that were asked for, in the order of their files.
    fn names(&self) -> &[String];

    /// How many copies each sample has where no record says otherwise.
    fn ploidy(&self) -> &[u16];

    /// A reader for one thread.
    fn reader(&self) -> Box<RecordReader<'_>>;
}

pub(crate) type RecordReader<'a> = dyn FnMut(RecordKey) -> Result<Record> + 'a;

/// Names a record of a VCF or BCF file, or a segment of an ED text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RecordKey {
    pub(crate) file: usize,
    pub(crate) start: Bookmark,
    /// The records between `start` and this one, or the index of the segment's first edit.
    pub(crate) record: u64,
}

impl RecordKey {
    /// The record behind an edit, and the edit's allele there.
    pub(crate) fn of_edit(contig: &Contig, edit: usize) -> (Self, u32) {
        let edit = &contig.sequence.edits[edit];
        let (run, origin) = (contig.run(edit).expect("it came from a file"), contig.note(edit).1);
        (Self { file: run.file, start: run.start, record: origin.record }, origin.allele as u32 + 1)
    }

    /// The segment whose edits start at this index. Its backbone string is allele 0.
    pub(crate) fn of_segment(first_edit: usize) -> Self {
        Self { record: first_edit as u64, ..Self::default() }
    }
}

/// One allele of a call. The reference is 0, and so is a missing allele.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Allele {
    pub(crate) index: u32,
    /// If not, it may trade places with the call's other unphased alleles.
    pub(crate) is_phased: bool,
}

/// One sample's alleles in one record.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) sample: usize,
    pub(crate) alleles: &'a [Allele],
    /// The phase set, or 0 for the one that needs no name.
    pub(crate) set: u64,
}

impl Call<'_> {
    /// Whether each allele lies on the copy that its place says, whatever else is near.
    pub(crate) fn is_firm(&self) -> bool {
        self.set == 0 && self.alleles.iter().all(|allele| allele.is_phased)
    }
}

/// The calls of one record. Those of nothing but the reference are left out.
#[derive(Default)]
pub(crate) struct Record {
    /// Sorted by sample.
    calls: Vec<Entry>,
    alleles: Vec<Allele>,
    /// None where every sample is haploid by the nature of the text.
    pub(crate) ploidy: Option<Ploidy>,
}

/// The copies that a record's calls speak of.
pub(crate) struct Ploidy {
    pub(crate) stated: Copies,
    /// With a guess for the samples whose call is a lone `.`.
    pub(crate) assumed: Copies,
}

struct Entry {
    sample: u32,
    length: u32,
    start: usize,
    set: u64,
}

impl Record {
    /// Adds a call. Call [`Self::sort`] last, unless samples come in order.
    #[inline]
    pub(crate) fn push(&mut self, sample: u32, alleles: &[Allele], mut set: u64) -> Result<()> {
        if alleles.iter().all(|allele| allele.index == 0) {
            return Ok(());
        }
        let start = self.alleles.len();
        self.alleles.try_extend(alleles)?;
        let mut unphased = alleles.iter().filter(|allele| !allele.is_phased);
        let first = unphased.next();
        // Equal alleles gain nothing by trading places.
        if unphased.all(|other| Some(other) == first) {
            self.alleles[start..].iter_mut().for_each(|allele| allele.is_phased = true);
        }
        if alleles.iter().all(|allele| allele.index == alleles[0].index)
            || alleles.iter().all(|allele| !allele.is_phased)
        {
            set = 0;
        }
        self.calls.try_push(Entry { sample, length: alleles.len() as u32, start, set })
    }

    /// The record in which each sample has one allele.
    pub(crate) fn haploid(alleles: impl IntoIterator<Item = u32>) -> Result<Self> {
        let mut record = Self::default();
        for (sample, index) in (0..).zip(alleles) {
            record.push(sample, &[Allele { index, is_phased: true }], 0)?;
        }
        Ok(record)
    }

    pub(crate) fn sort(&mut self) {
        self.calls.sort_unstable_by_key(|entry| entry.sample);
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        self.calls.iter().map(|entry| self.view(entry))
    }

    pub(crate) fn call(&self, sample: usize) -> Option<Call<'_>> {
        let at = self.calls.binary_search_by_key(&sample, |entry| entry.sample as usize).ok()?;
        Some(self.view(&self.calls[at]))
    }

    pub(crate) fn bytes(&self) -> usize {
        let ploidy = self.ploidy.as_ref().map_or(0, |it| it.stated.bytes() + it.assumed.bytes());
        size_of::<Self>()
            + self.calls.capacity() * size_of::<Entry>()
            + self.alleles.capacity() * size_of::<Allele>()
            + ploidy
    }

    fn view(&self, entry: &Entry) -> Call<'_> {
        let alleles = &self.alleles[entry.start..][..entry.length as usize];
        Call { sample: entry.sample as usize, alleles, set: entry.set }
    }
}
