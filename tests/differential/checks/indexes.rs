//! A region through .fai, .gzi and .csi or .tbi indexes. True ones must change no row. Then each
//! `INDEX:OFFSET:BYTE` of the setting `damage` changes one, which must do no harm.

use std::fs;

use fastrand::Rng;

use super::packing::bgzf_blocks;
use super::random::{self, pick};
use super::vcf::{self, COLUMNS, Cohort};
use super::{Case, all_differ, number};

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let Cohort { fasta, mut records, mut settings, spelled } = Cohort::new(random);
    let mut header = String::new();
    if random.bool() {
        header += "##INFO=<ID=AF>\n";
        records.retain(|line| !line.contains('<'));
    }
    let damage = Vec::from_iter((0..random.usize(1..4)).map(|_| {
        let byte = pick(random, b"\0\x01\x02\x7f\x80\xff0123456789\t\n");
        format!("{}:{}:{byte}", random.u8(..3), random.u8(..))
    }));
    let kinds = [pick(random, &["bgzf", ""]), pick(random, &["tbi", ""])].join(" ");
    settings += &format!(" {kinds} damage={}", damage.join(","));
    let vcf = format!("{header}{COLUMNS}{}", records.concat());
    random::input(random, &settings, &spelled, &[fasta.into(), vcf.into()])
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let ([fasta, vcf], Ok(text)) = (&case.files[..], case.text(1)) else { return false };
    let Some((trial, whole)) = vcf::check_as(case, Ok(vec![text.clone()])) else { return false };
    let (fasta_blocks, vcf_blocks) =
        (bgzf_blocks(fasta, trial.piece()), bgzf_blocks(vcf, trial.piece()));
    let Some(variants) = variant_index(vcf, &vcf_blocks, trial.piece(), case.has("tbi")) else {
        return false;
    };
    fs::write(trial.path(0), if case.has("bgzf") { fasta_blocks.concat() } else { fasta.to_vec() })
        .unwrap();
    fs::write(trial.path(1), vcf_blocks.concat()).unwrap();
    let write = |[fai, gzi, variants]: &[Vec<u8>; 3]| {
        let suffix = if case.has("tbi") { "tbi" } else { "csi" };
        fs::write(trial.path(0).with_extension("fai"), fai).unwrap();
        fs::write(trial.path(0).with_extension("gzi"), gzi).unwrap();
        fs::write(trial.path(1).with_extension(suffix), bgzf_blocks(variants, 1 << 15).concat())
            .unwrap();
    };
    let Some(fai) = fai(fasta) else { return false };
    let mut indexes = [fai, gzi(&fasta_blocks, trial.piece()), variants];
    write(&indexes);
    // The manual asks this of a header that declares INFO fields.
    let hides_deletions =
        text.contains("##INFO") && ["<DEL", "<CN0"].iter().any(|it| text.contains(it));
    vcf::check_region(case, &trial, Some(&whole).filter(|_| !hides_deletions));

    for change in case.value("damage").unwrap_or_default().split(',') {
        if let [index, offset, byte] = Vec::from_iter(change.split(':').filter_map(number))[..] {
            let index = &mut indexes[index % 3];
            let at = offset % index.len();
            index[at] = byte as u8;
        }
    }
    write(&indexes);
    vcf::check_region(case, &trial, None);
    whole.has_hits()
}

/// None where `samtools faidx` would refuse the file.
fn fai(fasta: &[u8]) -> Option<Vec<u8>> {
    let (mut index, mut offset) = (String::new(), 0);
    for record in str::from_utf8(fasta).ok()?.strip_prefix('>')?.split('>') {
        let (header, body) = record.split_once('\n')?;
        let lines = Vec::from_iter(body.split_inclusive('\n'));
        let (last, full) = lines.split_last()?;
        let (bytes, width) = (lines[0].len(), lines[0].trim_end().len());
        let is_regular =
            full.iter().all(|line| (line.len(), line.trim_end().len()) == (bytes, width))
                && (1..=width).contains(&last.trim_end().len())
                && !body.contains([' ', '\t', ';']);
        let name = header.split_whitespace().next().filter(|_| is_regular)?;
        let length = full.len() * width + last.trim_end().len();
        index += &format!("{name}\t{length}\t{}\t{width}\t{bytes}\n", offset + header.len() + 2);
        offset += record.len() + 1;
    }
    Some(index.into())
}

fn gzi(blocks: &[Vec<u8>], piece: usize) -> Vec<u8> {
    let later = 1..blocks.len() - 1;
    let pairs = later.clone().flat_map(|block| [blocks[..block].concat().len(), block * piece]);
    [later.len()].into_iter().chain(pairs).flat_map(|it| (it as u64).to_le_bytes()).collect()
}

/// An index that has all of a contig in the bin that covers everything. None if it is unsorted.
fn variant_index(vcf: &[u8], blocks: &[Vec<u8>], piece: usize, is_tbi: bool) -> Option<Vec<u8>> {
    let virtual_offset = |at: usize| match at == vcf.len() {
        true => (blocks[..blocks.len() - 1].concat().len() as u64) << 16,
        false => (blocks[..at / piece].concat().len() << 16 | (at % piece)) as u64,
    };
    let (mut contigs, mut at, mut last) = (Vec::<(&str, [usize; 2])>::new(), 0, 0);
    for line in str::from_utf8(vcf).ok()?.split_inclusive('\n') {
        at += line.len();
        if line.starts_with('#') && contigs.is_empty() {
            continue;
        }
        let mut fields = line.split('\t');
        let (name, position) =
            (fields.next().filter(|it| !it.starts_with('#'))?, number(fields.next()?)?);
        match contigs.last_mut().filter(|contig| contig.0 == name && last <= position) {
            Some(contig) => contig.1[1] = at,
            None => contigs.push((name, [at - line.len(), at])),
        }
        last = position;
    }
    all_differ(contigs.iter().map(|contig| contig.0)).then_some(())?;
    let words =
        |words: &[usize]| Vec::from_iter(words.iter().flat_map(|&it| (it as u32).to_le_bytes()));
    let names: String = contigs.iter().map(|contig| format!("{}\0", contig.0)).collect();
    let columns = [words(&[2, 1, 2, 0, b'#'.into(), 0, names.len()]), names.into()].concat();
    let mut index = match is_tbi {
        true => [b"TBI\x01".into(), words(&[contigs.len()]), columns].concat(),
        false => {
            [b"CSI\x01".into(), words(&[14, 5, columns.len()]), columns, words(&[contigs.len()])]
                .concat()
        }
    };
    for (_, extent) in contigs {
        let [start, end] = extent.map(|at| virtual_offset(at).to_le_bytes().to_vec());
        let (bin, one) = (words(&[1, 0]), words(&[1]));
        index.extend(match is_tbi {
            true => [bin, one.clone(), start.clone(), end, one, start].concat(),
            false => [bin, start.clone(), one, start, end].concat(),
        });
    }
    Some(index)
}
