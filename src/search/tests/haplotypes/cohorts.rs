//! Random cohorts, and every way to phase a sample.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt::Write, fs, path::Path};

use fastrand::Rng;

use super::{Answer, Key, letters, occurrences, pick};
use crate::pattern::PatternSet;
use crate::run::Source;

type Edit = (usize, usize, Vec<u8>);

pub struct Cohort {
    pub reference: Vec<u8>,
    pub ploidy: Vec<usize>,
    records: Vec<Record>,
}

struct Record {
    position: usize,
    span: usize,
    /// With their edits; `*` has none.
    alternates: Vec<(Vec<u8>, Option<Edit>)>,
    calls: Vec<Call>,
}

struct Call {
    /// None is missing. The flag says whether the allele is phased.
    alleles: Vec<(Option<usize>, bool)>,
    set: usize,
}

const SETS: usize = 3;

fn permutations(count: usize) -> Vec<Vec<usize>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let insertions = |order: Vec<usize>| {
        (0..count).map(move |at| [&order[..at], &[last], &order[at..]].concat())
    };
    permutations(last).into_iter().flat_map(insertions).collect()
}

impl Cohort {
    /// The reference is of A and C. New letters are G, so an allele's edit is plain to see.
    pub fn random(
        rng: &mut Rng,
        length: usize,
        records: usize,
        ploidy: Vec<usize>,
        is_phased: bool,
    ) -> Self {
        let reference = letters(rng, b"AC", length);
        let mut record = |_| {
            let position = rng.usize(1..=length);
            let span = pick(rng, &[1, 1, 1, 2, 3, 9]).min(length + 1 - position);
            let (old, end) = (&reference[position - 1..][..span], position - 1 + span);
            let alternate = |_| {
                let new = vec![b'G'; rng.usize(1..=3)];
                match rng.u8(..6) {
                    0 => (b"*".to_vec(), None),
                    1 | 2 if span > 1 => (old[..1].to_vec(), Some((position, end, Vec::new()))),
                    1..=3 => ([old, &new].concat(), Some((end, end, new))),
                    _ => (new.clone(), Some((position - 1, end, new))),
                }
            };
            let alternates: Vec<_> = (0..1 + position % 2).map(alternate).collect();
            let call = |&ploidy: &usize| {
                let (style, set) =
                    if is_phased { (0, 0) } else { (rng.u8(..3), rng.usize(..SETS)) };
                let allele = |_| {
                    let index =
                        (ploidy == 1 || rng.u8(..9) > 0).then(|| rng.usize(..=alternates.len()));
                    (index, style == 0 || style == 1 && rng.bool())
                };
                Call {
                    alleles: (0..ploidy).map(allele).collect(),
                    set: if ploidy > 1 { set } else { 0 },
                }
            };
            Record { position, span, calls: ploidy.iter().map(call).collect(), alternates }
        };
        let mut records: Vec<Record> = (0..records).map(&mut record).collect();
        if rng.bool() {
            records.sort_by_key(|record| record.position);
        }
        Self { reference, ploidy, records }
    }

    /// The records go to one file or two.
    pub fn write(&self, rng: &mut Rng, folder: &Path) -> Source {
        let mut source = Source::new(folder.join("c.fa"));
        source.haplotypes = true;
        fs::write(&source.path, [b">c\n", &self.reference[..]].concat()).unwrap();
        for records in
            self.records.chunks(rng.usize(self.records.len().div_ceil(2)..40 + self.records.len()))
        {
            let mut text = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT".to_owned();
            let mut columns: Vec<usize> = (0..self.ploidy.len()).collect();
            if !source.vcfs.is_empty() {
                rng.shuffle(&mut columns);
            }
            columns.iter().for_each(|sample| write!(text, "\tS{sample}").unwrap());
            for Record { position, span, alternates, calls } in records {
                let old = self.reference[position - 1..][..*span].escape_ascii();
                let new: Vec<_> =
                    alternates.iter().map(|it| it.0.escape_ascii().to_string()).collect();
                write!(text, "\nc\t{position}\t.\t{old}\t{}\t.\t.\t.\tGT:DP:PS", new.join(","))
                    .unwrap();
                columns
                    .iter()
                    .for_each(|&sample| write!(text, "\t{}", calls[sample].written(rng)).unwrap());
            }
            source.vcfs.push(folder.join(format!("{}.vcf", source.vcfs.len())));
            fs::write(source.vcfs.last().unwrap(), text).unwrap();
        }
        source
    }

    /// For each hit of a sample, its answers under the phase sets that leave most copies sure.
    pub fn answers(&self, sample: usize, set: &PatternSet) -> BTreeMap<Key, Vec<Answer>> {
        let (ploidy, mut spelled) = (self.ploidy[sample], BTreeMap::new());
        let mut answers: BTreeMap<Key, Vec<Answer>> = BTreeMap::new();
        let sets: BTreeSet<usize> = self.records.iter().map(|it| it.calls[sample].set).collect();
        for &anchor in &sets {
            let phasings = self.phasings(sample, &sets, anchor);
            let mut counts: BTreeMap<Key, Vec<usize>> = BTreeMap::new();
            for (copy, alleles) in phasings.iter().flat_map(|phasing| phasing.iter().enumerate()) {
                for key in
                    &*spelled.entry(alleles.clone()).or_insert_with(|| self.hits(alleles, set))
                {
                    counts.entry(key.clone()).or_insert(vec![0; ploidy])[copy] += 1;
                }
            }
            for (key, counts) in counts {
                let sure = (0..ploidy).filter(|&copy| counts[copy] == phasings.len()).collect();
                let is_open = counts.iter().any(|count| (1..phasings.len()).contains(count));
                answers.entry(key).or_default().push((sure, is_open));
            }
        }
        for answers in answers.values_mut() {
            let most = answers.iter().map(|answer| answer.0.len()).max();
            answers.retain(|answer| Some(answer.0.len()) == most);
        }
        answers
    }

    /// Each phasing gives each copy an allele of each record.
    fn phasings(
        &self,
        sample: usize,
        sets: &BTreeSet<usize>,
        anchor: usize,
    ) -> BTreeSet<Vec<Vec<usize>>> {
        let ploidy = self.ploidy[sample];
        let mut orders = vec![[(); SETS].map(|()| (0..ploidy).collect::<Vec<_>>())];
        for &set in sets.iter().filter(|&&set| set != anchor) {
            let turn = |orders: [Vec<usize>; SETS]| {
                permutations(ploidy).into_iter().map(move |order| {
                    let mut orders = orders.clone();
                    orders[set] = order;
                    orders
                })
            };
            orders = orders.into_iter().flat_map(turn).collect();
        }
        let phasings = |orders: [Vec<usize>; SETS]| {
            let mut phasings = vec![vec![Vec::new(); ploidy]];
            for call in self.records.iter().map(|record| &record.calls[sample]) {
                let allowed = |moves: &Vec<usize>| {
                    (0..ploidy).all(|at| moves[at] == at || !call.alleles[at].1)
                };
                let columns = |moves: Vec<usize>| -> Vec<usize> {
                    orders[call.set]
                        .iter()
                        .map(|&at| call.alleles[moves[at]].0.unwrap_or(0))
                        .collect()
                };
                let choices: BTreeSet<_> =
                    permutations(ploidy).into_iter().filter(allowed).map(columns).collect();
                let extend = |so_far: Vec<Vec<usize>>| {
                    choices.iter().map(move |choice| {
                        so_far
                            .iter()
                            .zip(choice)
                            .map(|(copy, &new)| [copy, &[new][..]].concat())
                            .collect()
                    })
                };
                phasings = phasings.into_iter().flat_map(extend).collect();
            }
            phasings
        };
        orders.into_iter().flat_map(phasings).collect()
    }

    fn hits(&self, alleles: &[usize], set: &PatternSet) -> BTreeSet<Key> {
        let mut applied: Vec<Edit> = Vec::new();
        let clash = |a: &Edit, b: &Edit| a.0 < b.1 && b.0 < a.1 || [a.0, a.1, b.0] == [b.1; 3];
        for (record, allele) in self.records.iter().zip(alleles) {
            let edit = allele.checked_sub(1).and_then(|at| record.alternates[at].1.clone());
            applied.extend(edit.filter(|edit| !applied.iter().any(|other| clash(edit, other))));
        }
        applied.sort();
        // Each letter has its span, and the edits before it and up to it.
        let (mut text, mut places, mut at) = (Vec::new(), Vec::new(), 0);
        let last = (self.reference.len(), self.reference.len(), Vec::new());
        for (index, (start, end, new)) in applied.iter().chain([&last]).enumerate() {
            text.extend([&self.reference[at..*start], new].concat());
            places.extend((at..*start).map(|at| (at, at + 1, index, index)));
            places.extend(new.iter().map(|_| (*start, *end, index, index + 1)));
            at = *end;
        }
        let key = |(pattern, strand, at, _): (usize, _, usize, _)| {
            let end = at + set.patterns()[pattern].letters.len();
            let (first, last) = (places[at], places[end - 1]);
            (
                last.1,
                first.0,
                pattern,
                strand,
                applied[first.2..last.3].to_vec(),
                text[at..end].to_vec(),
            )
        };
        occurrences(set, &text).into_iter().map(key).collect()
    }
}

impl Call {
    fn written(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for (index, is_phased) in &self.alleles {
            text.push(if *is_phased { '|' } else { '/' });
            text += &index.map_or(".".into(), |index| index.to_string());
        }
        if self.alleles[0].1 == self.alleles[1..].iter().all(|it| it.1) && rng.u8(..4) > 0 {
            text.remove(0);
        }
        match self.set {
            0 => text + pick(rng, &["", "", ":7", ":7:."]),
            set => format!("{text}:.:{}", set - 1),
        }
    }
}
