//! Files to read, and plain views of what was read.

use std::io::Write;
use std::path::{Path, PathBuf};

use edsm::Result;
use edsm::formats::{Input, InputOptions, ReferenceOptions, ReferenceReader, Report};
use edsm::text::Contig;
use flate2::{Compression, GzBuilder};
use tempfile::TempDir;

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn input(name: &str, bytes: impl AsRef<[u8]>) -> Input {
    Input::from_bytes(name, bytes.as_ref().to_vec()).unwrap()
}

pub fn on_threads(threads: usize) -> InputOptions {
    let mut options = InputOptions::default();
    options.threads = threads;
    options
}

pub fn options(change: impl FnOnce(&mut ReferenceOptions)) -> ReferenceOptions {
    let mut options = ReferenceOptions::default();
    change(&mut options);
    options
}

pub fn letters(random: &mut fastrand::Rng, length: usize) -> String {
    (0..length).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]).collect()
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    member(GzBuilder::new(), content)
}

fn member(builder: GzBuilder, content: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// The BGZF blocks of `content`, the end-of-file marker included.
pub fn bgzf_blocks(content: &[u8], block_bytes: usize) -> Vec<Vec<u8>> {
    let block = |content: &[u8]| {
        let mut block = member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), content);
        let size = (block.len() - 1) as u16;
        block[16..18].copy_from_slice(&size.to_le_bytes());
        block
    };
    content.chunks(block_bytes).chain([&[][..]]).map(block).collect()
}

/// Records of the first five columns and INFO, with blanks for tabs.
pub fn vcf(records: &[impl AsRef<str>]) -> String {
    let mut text =
        "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n".to_owned();
    for record in records {
        let fields: Vec<&str> = record.as_ref().split(' ').collect();
        let (alleles, info) = (fields[2..4].join("\t"), fields.get(4).unwrap_or(&"."));
        text += &format!("{}\t{}\t.\t{alleles}\t.\t.\t{info}\n", fields[0], fields[1]);
    }
    text
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }
}

pub type Read = Result<(Vec<Contig>, Report)>;

pub fn read_files(
    fasta: &Path,
    vcfs: &[PathBuf],
    options: &ReferenceOptions,
    threads: usize,
) -> Read {
    let fasta = Input::open(fasta, &on_threads(threads))?;
    let mut reader = ReferenceReader::open(fasta, vcfs, options, &on_threads(threads))?;
    let contigs = std::iter::from_fn(|| reader.next_contig().transpose()).collect::<Result<_>>()?;
    Ok((contigs, reader.finish()?))
}

pub fn read(fasta: &str, vcfs: &[impl AsRef<[u8]>], options: &ReferenceOptions) -> Read {
    let folder = Folder::new();
    let write = |(index, content)| folder.write(&format!("{index}.vcf"), content);
    let vcfs: Vec<_> = vcfs.iter().enumerate().map(write).collect();
    read_files(&folder.write("ref.fa", fasta), &vcfs, options, 1)
}

/// Each edit as `START-END:LETTERS POS:REF>ALT`, in reference positions.
pub fn edits(contig: &Contig) -> Vec<String> {
    let (sequence, offset) = (contig.sequence(), contig.offset());
    let edits = sequence.edits().iter().enumerate().map(|(index, edit)| {
        let (start, end, alt) = (offset + edit.start(), offset + edit.end(), sequence.alt(edit));
        format!("{start}-{end}:{} {}", alt.escape_ascii(), contig.variant(index))
    });
    edits.collect()
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T>, words: &[&str]) {
    let Err(error) = outcome else { panic!("accepted, but expected {words:?}") };
    let message = error.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "'{message}' lacks one of {words:?}");
}
