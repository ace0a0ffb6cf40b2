//! Compression and the detection of formats.

use edsm::Result;
use edsm::formats::{Format, Input, ReferenceReader};

use crate::support::*;

fn content(input: Result<Input>) -> Result<Vec<u8>> {
    let (mut input, mut content, mut buffer) = (input?, Vec::new(), [0; 5000]);
    while let count @ 1.. = input.read(&mut buffer)? {
        content.extend(&buffer[..count]);
    }
    Ok(content)
}

fn zstd(content: &[u8]) -> Vec<u8> {
    let mut compressor = zstd::bulk::Compressor::new(1).unwrap();
    compressor.include_checksum(true).unwrap();
    compressor.compress(content).unwrap()
}

#[test]
fn every_packing_gives_the_same_content() {
    let text = letters(&mut fastrand::Rng::with_seed(1), 900_000).into_bytes();
    let (front, back) = text.split_at(300_001);
    let bgzf = |content| bgzf_blocks(content, 60_000).concat();
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0hi".to_vec();
    let folder = Folder::new();
    for packed in [
        text.clone(),
        [b"\xef\xbb\xbf", &text[..]].concat(),
        [gzip(b"\xef"), gzip(b"\xbb\xbf"), gzip(front), gzip(b""), gzip(back)].concat(),
        [bgzf(front), bgzf(back)].concat(),
        [bgzf(front), gzip(back)].concat(),
        [gzip(front), bgzf(back)].concat(),
        [skippable.clone(), zstd(front), skippable.clone(), zstd(back), skippable].concat(),
    ] {
        let path = folder.write("misleading.txt", packed);
        for threads in [1, 3] {
            assert!(content(Input::open(&path, &on_threads(threads))).unwrap() == text);
        }
    }
}

#[test]
fn no_cut_and_no_flipped_bit_gives_other_content() {
    let text = letters(&mut fastrand::Rng::with_seed(2), 300).into_bytes();
    for packed in [gzip(&text), bgzf_blocks(&text, 100).concat(), zstd(&text)] {
        for at in 4..packed.len() {
            let cut = content(Input::from_bytes("t.gz", packed[..at].to_vec()));
            assert_refused(cut, &["t.gz, byte", "truncated"]);
            let mut flipped = packed.clone();
            flipped[at] ^= 1 << (at % 8);
            assert!(
                content(Input::from_bytes("t.gz", flipped)).map_or(true, |found| found == text)
            );
        }
    }
    let trailed = [gzip(&text), b"junk".to_vec()].concat();
    assert_refused(content(Input::from_bytes("t.gz", trailed)), &["followed by something else"]);
}

#[test]
fn other_compression_is_refused_by_name() {
    assert_refused(Input::from_bytes("t", b"\xfd7zXZ\0\0".to_vec()), &["xz -dc"]);
    assert_refused(Input::from_bytes("t", b"BZh91AY&SY".to_vec()), &["bzip2 -dc"]);
}

#[test]
fn formats_are_told_from_content() {
    let late_gap = format!(">a\n{}-\n>b\n", "ACGT\n".repeat(100_000));
    for (name, text, format) in [
        ("t.fa", "AC{G,T}", Format::Eds),
        ("t", "C\t{G,T}", Format::Eds),
        ("t.eds", "\r\n; old comment\n>a-b\nACGT\n;a-b\nA\n>c\nA-", Format::Fasta),
        ("dir.aln/t.fa", ">a\nACGT", Format::Fasta),
        ("t.ALN.gz", ">a\nACGT", Format::Msa),
        ("t", &late_gap, Format::Msa),
        ("t", "CLUSTAL W (1.83)\n\na AC\n", Format::Msa),
        ("t", "H\tVN:Z:1.0\n", Format::Gfa),
        ("t", "# a graph\nL\t1\t+\t2\t+\t0M\n", Format::Gfa),
    ] {
        let mut input = input(name, text);
        assert_eq!(Format::detect(&mut input).unwrap(), format, "{name}");
        assert!(content(Ok(input)).unwrap() == text.as_bytes());
    }
    for (text, hint) in [
        ("", "empty"),
        ("##fileformat=VCFv4.2\n", "--vcf"),
        ("@r\nAC\n+\nII\n", "FASTQ"),
        ("BAM\x01", "samtools"),
    ] {
        assert_refused(Format::detect(&mut input("t", text)), &[hint]);
    }
}

#[test]
fn a_record_that_detection_read_ahead_arrives_whole() {
    let first = letters(&mut fastrand::Rng::with_seed(3), 1_000_000);
    let lines: Vec<&[u8]> = first.as_bytes().chunks(61).collect();
    let mut fasta = input("t.fa", [b">a\n", &lines.join(&b'\n')[..], b"\n>b\nacgt"].concat());
    assert_eq!(Format::detect(&mut fasta).unwrap(), Format::Fasta);
    let mut reader = ReferenceReader::open(fasta, &[], &options(|_| ()), &on_threads(1)).unwrap();
    for wanted in [first.as_str(), "acgt"] {
        assert!(reader.next_contig().unwrap().unwrap().sequence().backbone() == wanted.as_bytes());
    }
}

#[test]
fn bad_fasta_is_refused_with_its_place() {
    let read = |fasta: &str| read(fasta, &[""; 0], &options(|_| ()));
    assert_refused(
        read(">a\r\nACGT\r\nAC!T\r\n"),
        &["line 3, column 3", "'!'", "--alphabet bytes"],
    );
    assert_refused(read(">a\nACGT>b\nAC\n"), &["line 2, column 5", "joined"]);
    assert_refused(read(">a\nAC\n>b\nA-\n"), &["line 4, column 2", "--format msa"]);
    assert_refused(read(">a\nAC\n>b\n"), &["line 3", "ends before"]);
    assert_refused(read("\n>\nAC\n"), &["line 2", "no name"]);
    assert_refused(read("ACGT\n"), &["line 1", "'>'"]);
}

#[test]
fn a_block_whose_size_takes_in_the_next_is_refused() {
    let mut blocks = bgzf_blocks(b"AAAACCCCGGGG", 4);
    let size = (blocks[0].len() + blocks[1].len() - 1) as u16;
    blocks[0][16..18].copy_from_slice(&size.to_le_bytes());
    assert_refused(content(Input::from_bytes("t.gz", blocks.concat())), &["byte 0", "corrupt"]);
}
