//! Gathers the calls of one record, whichever format it was in.

use std::hash::{DefaultHasher, Hasher};

use super::SampleFile;
use crate::text::{Allele, Copies, Ploidy, Record};
use crate::{Error, Result, limits, memory};

pub(super) struct RecordBuilder<'a> {
    file: &'a SampleFile,
    /// `CHROM:POS`, for errors.
    pub(super) site: String,
    /// REF and the ALT alleles.
    pub(super) allele_count: u32,
    record: Record,
    /// By sample; 0 where no call states it.
    ploidy: Vec<u16>,
    /// Over all columns, so that a sample's answer does not depend on who else is searched.
    highest: u16,
}

impl<'a> RecordBuilder<'a> {
    pub(super) fn new(file: &'a SampleFile, samples: usize) -> Result<Self> {
        let (site, record, ploidy) =
            (String::new(), Record::default(), memory::filled(0, samples)?);
        Ok(Self { file, site, allele_count: 0, record, ploidy, highest: 0 })
    }

    pub(super) fn columns(&self) -> usize {
        self.file.samples.len()
    }

    /// Takes a call of nothing but the reference.
    #[inline(always)]
    pub(super) fn push_reference(&mut self, column: usize, ploidy: u16) {
        self.highest = self.highest.max(ploidy);
        if let Some(sample) = self.file.samples[column] {
            self.ploidy[sample as usize] = ploidy;
        }
    }

    /// Takes any call but a lone `.`.
    #[inline]
    pub(super) fn push(&mut self, column: usize, alleles: &[Allele], set: u64) -> Result<()> {
        let what =
            format_args!("alleles in one call at {} in {}", self.site, self.file.description.name);
        limits::check(alleles.len(), limits::PLOIDY, what)?;
        if let Some(Allele { index, .. }) = alleles.iter().find(|it| it.index >= self.allele_count)
        {
            let last = self.allele_count - 1;
            return Err(self.fault(column, format!("has allele {index}, but the last is {last}")));
        }
        self.push_reference(column, alleles.len() as u16);
        self.file.samples[column].map_or(Ok(()), |sample| self.record.push(sample, alleles, set))
    }

    #[cold]
    pub(super) fn fault(&self, column: usize, cause: String) -> Error {
        let cause = format!("at {}, the GT of sample number {} {cause}", self.site, column + 1);
        self.file.description.fault(None, cause)
    }

    #[cold]
    pub(super) fn corrupt(&self) -> Error {
        self.file.description.fault(None, format!("the genotypes at {} are corrupt", self.site))
    }

    pub(super) fn usual_ploidy(&self) -> u16 {
        if self.highest > 0 { self.highest } else { self.file.ploidy }
    }

    pub(super) fn assumed_ploidy(&self) -> Result<Vec<u16>> {
        let mut ploidy = memory::copied(&self.ploidy)?;
        for &sample in self.file.samples.iter().flatten() {
            if ploidy[sample as usize] == 0 {
                ploidy[sample as usize] = self.usual_ploidy();
            }
        }
        Ok(ploidy)
    }

    pub(super) fn finish(mut self) -> Result<Record> {
        let stated = Copies::first(&self.ploidy)?;
        let assumed = match self.ploidy.contains(&0) {
            true => Copies::first(&self.assumed_ploidy()?)?,
            false => stated.try_clone()?,
        };
        self.record.ploidy = Some(Ploidy { stated, assumed });
        self.record.sort();
        Ok(self.record)
    }
}

/// The phase set that a PS or PSL value names, or 0 if it is missing.
pub(super) fn phase_set(value: &[u8]) -> u64 {
    if value.iter().all(|byte| b".,".contains(byte)) {
        return 0;
    }
    let number = str::from_utf8(value).ok().and_then(|text| text.parse().ok());
    number.map(numbered_phase_set).unwrap_or_else(|| {
        let mut hasher = DefaultHasher::new();
        hasher.write(value);
        hasher.finish() | 1 << 63
    })
}

pub(super) fn numbered_phase_set(number: i32) -> u64 {
    u64::from(number as u32) + 1
}
