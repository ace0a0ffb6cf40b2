//! A region's stretch, with and without indexes.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use edsm::formats::ReferenceOptions;
use edsm::text::Contig;
use noodles_core::Position;
use noodles_csi::binning_index::index::{header, reference_sequence::bin::Chunk};

use crate::support::*;

const BLOCK_BYTES: usize = 1000;

fn region(text: &str, context: usize) -> ReferenceOptions {
    options(|o| (o.region, o.context) = (Some(text.parse().unwrap()), context))
}

/// The stored offset of each block.
fn block_offsets(blocks: &[Vec<u8>]) -> Vec<u64> {
    blocks
        .iter()
        .scan(0, |at, block| Some(std::mem::replace(at, *at + block.len() as u64)))
        .collect()
}

/// Writes a VCF with a .tbi that knows only the span of REF, as tabix 1.16 does without END.
fn write_indexed_vcf(folder: &Folder, text: &str) -> PathBuf {
    let blocks = bgzf_blocks(text.as_bytes(), BLOCK_BYTES);
    let (path, offsets) = (folder.write("t.vcf.gz", blocks.concat()), block_offsets(&blocks));
    let virtual_offset =
        |at: usize| (offsets[at / BLOCK_BYTES] << 16 | (at % BLOCK_BYTES) as u64).into();
    let mut indexer = noodles_tabix::index::Indexer::default();
    indexer.set_header(header::Builder::vcf().build());
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        if let [contig, position, _, reference, ..] = line.split('\t').collect::<Vec<_>>()[..]
            && let Ok(start) = position.parse::<Position>()
        {
            let end = start.checked_add(reference.len() - 1).unwrap();
            let chunk = Chunk::new(virtual_offset(at), virtual_offset(at + line.len()));
            indexer.add_record(contig, start, end, chunk).unwrap();
        }
        at += line.len();
    }
    noodles_tabix::fs::write(path.with_added_extension("tbi"), &indexer.build()).unwrap();
    path
}

/// Writes the records `before` and `c` with a .fai, and with a .gzi if they are compressed.
fn write_indexed_fasta(folder: &Folder, letters: &str, compress: bool) -> PathBuf {
    let lines: Vec<&[u8]> = letters.as_bytes().chunks(70).collect();
    let text = [b">before\nAC\n>c x\r\n", &lines.join(&b"\r\n"[..])[..], b"\r\n"].concat();
    let blocks = bgzf_blocks(&text, BLOCK_BYTES);
    let path = folder.write("t.fa", if compress { blocks.concat() } else { text });
    folder.write("t.fa.fai", format!("before\t2\t8\t2\t3\nc\t{}\t17\t70\t72\n", letters.len()));
    let offsets = &block_offsets(&blocks)[1..blocks.len() - 1];
    let pairs = offsets.iter().zip(1..).flat_map(|(&stored, n)| [stored, n * BLOCK_BYTES as u64]);
    let numbers = [offsets.len() as u64].into_iter().chain(pairs);
    folder.write("t.fa.gzi", numbers.flat_map(u64::to_le_bytes).collect::<Vec<_>>());
    path
}

/// The leftmost position that a path of `context` letters ending in `from..=to` touches.
fn leftmost(whole: &Contig, from: usize, to: usize, context: usize) -> usize {
    let sequence = whole.sequence();
    let mut by_end: Vec<_> = sequence.edits().iter().filter(|edit| edit.end() <= to).collect();
    by_end.sort_by_key(|edit| edit.end());
    let mut left = vec![0; to + 1];
    left[from..].fill(context);
    let mut reached = from;
    for at in (1..=to).rev() {
        while let Some(edit) = by_end.pop_if(|edit| edit.end() == at) {
            if left[at] > 0 {
                let after = left[at].saturating_sub(sequence.alt(edit).len());
                (left[edit.start()], reached) =
                    (left[edit.start()].max(after), reached.min(edit.start()));
            }
        }
        if left[at] > 0 {
            (left[at - 1], reached) = (left[at - 1].max(left[at] - 1), reached.min(at - 1));
        }
    }
    reached
}

#[track_caller]
fn assert_stretch(stretch: &Contig, whole: &Contig, from: usize, to: usize, context: usize) {
    let span = stretch.offset()..stretch.offset() + stretch.sequence().backbone().len();
    assert!(
        span.start <= leftmost(whole, from, to, context) && to <= span.end,
        "{span:?} for {from}-{to}"
    );
    assert!(stretch.sequence().backbone() == &whole.sequence().backbone()[span.clone()]);
    let touching = whole.sequence().edits().iter().zip(edits(whole)).filter(|(edit, _)| {
        let is_within = span.start <= edit.start() && edit.end() <= span.end;
        is_within || (edit.start() < span.end && span.start < edit.end())
    });
    assert_eq!(edits(stretch), touching.map(|(_, shown)| shown).collect::<Vec<_>>());
}

#[test]
fn a_stretch_holds_all_that_a_hit_can_touch() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..8 {
        let (length, has_symbolic) = (90_000, round % 2 == 1);
        let reference = letters(&mut random, length);
        let (mut records, mut at) = (vec!["before 1 A T".to_owned()], 0);
        while at < length - 20_000 {
            let span =
                [1, 1, 2, 9, 40, 300][random.usize(..6)] * if random.u8(..) < 5 { 60 } else { 1 };
            let (old, position) = (&reference[at..=at + span], at + 1);
            records.push(match random.u8(..4) {
                0 if has_symbolic => format!("c {position} N <DEL> SVLEN=-{span}"),
                0 | 1 => format!("c {position} {old} {}", &old[..1]),
                _ => format!("c {position} {0} {0}NN,N", &old[..1]),
            });
            // A step of the deletion's length chains it to the next.
            at += [span.min(300), random.usize(..400)][random.usize(..2)];
        }
        let declared = if has_symbolic { ["SVLEN", ""][round / 2 % 2] } else { "AF" };
        let header =
            if declared.is_empty() { String::new() } else { format!("##INFO=<ID={declared}>\n") };
        let (plain, indexed, text) = (Folder::new(), Folder::new(), header + &vcf(&records));
        let files = [
            (
                plain.write("t.fa", format!(">before\nAC\n>c\n{reference}")),
                plain.write("t.vcf", &text),
            ),
            (
                write_indexed_fasta(&indexed, &reference, round >= 4),
                write_indexed_vcf(&indexed, &text),
            ),
        ];
        let whole =
            &read_files(&files[0].0, &[files[0].1.clone()], &options(|_| ()), 1).unwrap().0[1];
        for _ in 0..12 {
            let (from, context) = (random.usize(1..=length), [1, 20, 3000][random.usize(..3)]);
            let to = length.min(from + [0, 50, 5000][random.usize(..3)]);
            for (fasta, vcf) in files.clone() {
                let options = region(&format!("c:{from}-{to}"), context);
                let (stretch, report) =
                    read_files(&fasta, &[vcf], &options, 1 + round % 3).unwrap();
                assert_stretch(&stretch[0], whole, from, to, context);
                assert_eq!(report.notes(), [""; 0]);
            }
        }
    }
}

#[test]
fn indexes_spare_reading_the_rest() {
    let (folder, reference) = (Folder::new(), "A".repeat(50_000) + "!" + &"A".repeat(50_000));
    let text = "##INFO=<ID=AF>\n".to_owned() + &vcf(&["c 5 A ?", "c 70000 A C", "c 99000 A ?"]);
    for compress in [false, true] {
        let (fasta, vcf) = (
            write_indexed_fasta(&folder, &reference, compress),
            [write_indexed_vcf(&folder, &text)],
        );
        let read = |text| read_files(&fasta, &vcf, &region(text, 10), 1);
        assert_eq!(edits(&read("c:70000-70005").unwrap().0[0]), ["69999-70000:C 70000:A>C"]);
        assert_refused(read("c:1-9"), &["t.vcf.gz, line 4"]);
        assert_refused(read("c:50000-50009"), &["t.fa, line 718, column 21"]);
    }
}

#[test]
fn a_csi_index_of_bcf_is_used() {
    let (folder, fasta) = (Folder::new(), data("chr20-sample.fa.gz"));
    let [bcf, _] = ["chr20-sample.bcf", "chr20-sample.bcf.csi"]
        .map(|name| folder.write(name, fs::read(data(name)).unwrap()));
    let read = |options| read_files(&fasta, std::slice::from_ref(&bcf), &options, 1).unwrap();
    let whole = read(options(|_| ())).0;
    for (from, to) in [(1, 100), (16_380, 16_390), (40_000, 50_000), (59_990, 60_000)] {
        let (stretch, report) = read(region(&format!("sample:{from}-{to}"), 500));
        assert_stretch(&stretch[0], &whole[0], from, to, 500);
        assert_eq!(report.notes(), [""; 0]);
    }
}

fn set_age(path: &Path, seconds: u64) {
    let time = SystemTime::now() - Duration::from_secs(seconds);
    File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

#[test]
fn a_stale_index_is_passed_over() {
    for (index_age, why) in [(200, "older"), (0, "does not fit")] {
        let folder = Folder::new();
        let (fasta, file) = (
            write_indexed_fasta(&folder, "AAAA", false),
            write_indexed_vcf(&folder, &vcf(&["before 1 A C"])),
        );
        folder.write("t.fa", ">before\nAC\n>c\nAAAAAAGG\n");
        let blocks = bgzf_blocks(vcf(&["before 1 A C", "c 7 G T"]).as_bytes(), BLOCK_BYTES);
        folder.write("t.vcf.gz", blocks.concat());
        for (path, suffix) in [(&fasta, "fai"), (&file, "tbi")] {
            set_age(path, 100);
            set_age(&path.with_added_extension(suffix), index_age);
        }
        let (stretch, report) = read_files(&fasta, &[file], &region("c:7", 2), 1).unwrap();
        assert_eq!(edits(&stretch[0]), ["6-7:T 7:G>T"]);
        assert_eq!(report.notes().iter().filter(|note| note.contains(why)).count(), 2);
    }
}

#[test]
fn the_index_of_a_file_like_this_one_is_passed_over() {
    let folder = Folder::new();
    let fasta = folder.write("t.fa", ">c\nAAAA\n>d\nAAAA\n");
    let file = write_indexed_vcf(&folder, &vcf(&["d 2 A C"]));
    folder.write("t.vcf.gz", bgzf_blocks(vcf(&["c 2 A C"]).as_bytes(), BLOCK_BYTES).concat());
    set_age(&file, 100);
    let (stretch, report) = read_files(&fasta, &[file], &region("c", 2), 1).unwrap();
    assert_eq!(edits(&stretch[0]), ["1-2:C 2:A>C"]);
    assert!(report.notes()[0].contains("does not fit"));
}

#[test]
fn a_region_finds_its_contig() {
    let fasta = ">chr1\nAAAA\n>A*01\nCCCC\n>A*01:02\nGGGG\n>chr2\nTT\n>2\nTTT\n";
    let read = |text| read(fasta, &[vcf(&["1 2 A C"])], &region(text, 0));
    for (text, name, letters, edit_count) in [
        ("1:2-3", "chr1", "AA", 1),
        ("A*01:02", "A*01:02", "GGGG", 0),
        ("{A*01}:02", "A*01", "CCC", 0),
        ("A*01:02:4-99", "A*01:02", "G", 0),
        ("2", "2", "TTT", 0),
        ("chr2:9", "chr2", "", 0),
    ] {
        let contig = &read(text).unwrap().0[0];
        let found = (contig.name(), contig.sequence().backbone(), edits(contig).len());
        assert_eq!(found, (name, letters.as_bytes(), edit_count));
    }
    assert_refused(read("chr9:1-2"), &["ref.fa", "chr9"]);
}
