//! The plain search of haplotypes: each is spelled out, under every phasing.

use super::Doubt::Open;
use super::compare::Expected;
use super::plain::{Letters, Query};
use super::records::{Edit, Record, Vcf};
use super::variation::Contig;
use super::{Case, Verdict, all_differ, number, require};

const MOST_UNPHASED: usize = 3;

struct Call {
    alleles: Vec<usize>,
    is_phased: bool,
}

pub fn search(case: &Case, contigs: &[Contig], vcf: &Vcf) -> Verdict<Expected> {
    let has_calls = !vcf.samples.is_empty() && !vcf.records.is_empty();
    let is_named = |name: &&str| !name.is_empty() && name.trim() == *name;
    require(has_calls && all_differ(&vcf.samples) && vcf.samples.iter().all(is_named), Open)?;
    let (queries, mut expected) =
        (Query::all(&case.patterns, &case.options()), Expected::default());
    for (sample, &name) in vcf.samples.iter().enumerate() {
        let calls = vcf.records.iter().map(|it| call(it, sample)).collect::<Verdict<Vec<_>>>()?;
        let ploidy = calls[0].alleles.len();
        let unphased = calls.iter().filter(|call| !call.is_phased).count();
        if calls.iter().any(|call| call.alleles.len() != ploidy || ploidy == 0)
            || unphased > if ploidy == 2 { MOST_UNPHASED } else { 0 }
        {
            expected.left_out.insert(name.into());
            continue;
        } else if unphased > 0 {
            expected.unphased.insert(name.into());
        }
        // A bit for each unphased call says whether its alleles trade places.
        for (phasing, copy) in
            (0..1 << unphased).flat_map(|it| (0..ploidy).map(move |copy| (it, copy)))
        {
            for contig in contigs {
                let (mut swaps, mut alleles): (usize, _) = (phasing, Vec::new());
                for record in &contig.records {
                    let call = call(record, sample)?;
                    alleles
                        .push(call.alleles[if call.is_phased { copy } else { copy ^ (swaps & 1) }]);
                    swaps >>= usize::from(!call.is_phased);
                }
                let carrier = (name, if unphased > 0 { 0 } else { copy + 1 });
                expected.rows.extend(spell(contig, &alleles).search_for(&queries, case, carrier));
            }
        }
    }
    Ok(expected)
}

/// It has no alleles if it is a lone `.` or in a phase set.
fn call(record: &Record, sample: usize) -> Verdict<Call> {
    require(["GT", "GT:DP", "GT:PS"].contains(&record.calls[0]), Open)?;
    let column = record.calls[1 + sample];
    let (text, more) = column.split_once(':').unwrap_or((column, "."));
    let allele = |text| if text == "." { Some(0) } else { number(text) };
    let alleles =
        text.split(['|', '/']).map(|it| allele(it).filter(|&it| it <= record.edits.len()));
    let mut alleles = alleles.collect::<Option<Vec<_>>>().ok_or(Open)?;
    if text == "." || (record.calls[0] == "GT:PS" && more != ".") {
        alleles.clear();
    }
    Ok(Call { alleles, is_phased: !text.contains('/') })
}

/// The haplotype that has these alleles of the contig's records.
fn spell(contig: &Contig, alleles: &[usize]) -> Letters {
    let clash = |a: &Edit, b: &Edit| {
        (a.start < b.end && b.start < a.end) || [a.end, b.start, b.end] == [a.start; 3]
    };
    let (length, mut taken) = (contig.letters.len(), Vec::<&Edit>::new());
    for (record, allele) in contig.records.iter().zip(alleles).filter(|pair| *pair.1 > 0) {
        let edit = record.edits[allele - 1].as_ref().filter(|edit| edit.end <= length);
        taken.extend(edit.filter(|edit| !taken.iter().any(|other| clash(edit, other))));
    }
    taken.sort();
    let spots = |start, end| [(contig.name.clone(), start), (contig.name.clone(), end)];
    let (mut line, mut done) = (Vec::new(), 0);
    for edit in taken.into_iter().chain([&Edit { start: length, end: length, letters: Vec::new() }])
    {
        line.extend((done..edit.start).map(|at| (contig.letters[at], spots(at, at + 1))));
        line.extend(edit.letters.iter().map(|&letter| (letter, spots(edit.start, edit.end))));
        done = edit.end;
    }
    Letters::line(line)
}
