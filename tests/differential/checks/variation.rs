//! The plain search of a reference with variants.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Doubt::{Malformed, Open};
use super::compare::Expected;
use super::fasta::Records;
use super::plain::{Letters, bases};
use super::records::{Edit, Record, Vcf};
use super::{Case, Verdict, all_differ, genotypes, require};

/// A FASTA record with the VCF records that belong to it, in the order of their files.
pub struct Contig<'a> {
    pub name: Rc<str>,
    pub letters: &'a [u8],
    pub records: Vec<&'a Record<'a>>,
}

pub fn bare(name: &str) -> &str {
    if name.len() > 3 && name[..3].eq_ignore_ascii_case("chr") { &name[3..] } else { name }
}

pub fn search(case: &Case, fasta: &Records, vcfs: &[Vcf]) -> Verdict<Expected> {
    let records = || vcfs.iter().flat_map(|vcf| &vcf.records);
    let called = BTreeSet::from_iter(records().map(|record| record.contig));
    require(all_differ(called.into_iter().map(bare)), Open)?;
    require(all_differ(fasta.iter().map(|contig| bare(&contig.0))), Open)?;
    let is_placed = |record: &Record| fasta.iter().any(|it| bare(&it.0) == bare(record.contig));
    let fits = |vcf: &Vcf| vcf.records.is_empty() || vcf.records.iter().any(is_placed);
    require(vcfs.iter().all(fits), Malformed)?;

    let mut contigs = Vec::new();
    for (name, letters) in fasta {
        let own = records().filter(|record| record.is_kept && bare(record.contig) == bare(name));
        let (records, wrong): (_, Vec<_>) = own.partition(|it| agrees(it, letters, case.is_dna()));
        require(wrong.is_empty() || case.has("skip"), Malformed)?;
        contigs.push(Contig { name: name.as_str().into(), letters, records });
    }
    match vcfs {
        _ if !case.has("haplotypes") => {
            Ok(Vec::from_iter(contigs.iter().flat_map(|it| it.all_letters().search(case))).into())
        }
        [vcf] => genotypes::search(case, &contigs, vcf),
        _ => Err(Open),
    }
}

fn agrees(record: &Record, letters: &[u8], under_dna: bool) -> bool {
    record.reference.iter().zip(record.position - 1..).all(|(stated, at)| {
        match (stated.to_ascii_uppercase(), letters.get(at).map(u8::to_ascii_uppercase)) {
            (b'N', _) | (_, Some(b'N')) => true,
            (stated, Some(found)) if under_dna => bases(stated) & bases(found) != 0,
            (stated, found) => Some(stated) == found,
        }
    })
}

impl Contig<'_> {
    /// The graph that spells every choice of edits that do not clash.
    fn all_letters(&self) -> Letters {
        let (length, mut graph) = (self.letters.len(), Letters::default());
        let spots = |start, end| [(self.name.clone(), start), (self.name.clone(), end)];
        if length > 0 {
            graph.chain(self.letters, |at| spots(at, at + 1));
        }
        // By position: the first letters of insertions and of replacements, and deletions' ends.
        let [mut inserted, mut replaced, mut deleted] =
            [(); 3].map(|()| vec![Vec::new(); length + 1]);
        let mut exits = Vec::from_iter((0..length).map(|at| (at, at + 1, true)));
        let edits = self.records.iter().flat_map(|record| record.edits.iter().flatten());
        for &Edit { start, end, ref letters } in edits.filter(|edit| edit.end <= length) {
            if letters.is_empty() {
                deleted[start].push(end);
                continue;
            }
            let [first, last] = graph.chain(letters, |_| spots(start, end));
            graph.0[first..].iter_mut().for_each(|letter| letter.edits = 1);
            let firsts = if start == end { &mut inserted } else { &mut replaced };
            firsts[start].push(first);
            exits.push((last, end, start != end));
        }
        // What may come next at each position, without and with an insertion there.
        let mut entries = vec![[const { Vec::<(usize, usize)>::new() }; 2]; length + 1];
        for at in (0..=length).rev() {
            let mut next = BTreeMap::from_iter(replaced[at].iter().map(|&first| (first, 1)));
            next.extend((at < length).then_some((at, 0)));
            for &(letter, edits) in deleted[at].iter().flat_map(|&end| &entries[end][1]) {
                let known = next.entry(letter).or_insert(usize::MAX);
                *known = (edits + 1).min(*known);
            }
            entries[at][0] = Vec::from_iter(next.clone());
            next.extend(inserted[at].iter().map(|&first| (first, 1)));
            entries[at][1] = Vec::from_iter(next);
        }
        for (letter, at, may_insert) in exits {
            graph.0[letter].next = entries[at][usize::from(may_insert)].clone();
        }
        graph
    }
}
