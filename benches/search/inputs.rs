//! The benchmark's files: those given, and seeded stand-ins for the rest.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::baseline::Segments;

const GENOME_LETTERS: usize = 63_000_000;
const DENSE_POSITIONS: usize = 16_000_000;
const COHORT_SITES: usize = 25_000;
const COHORT_SAMPLES: usize = 300;
const VCF_HEADER: &str = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";

#[derive(Default)]
pub struct Inputs {
    pub genome: Option<PathBuf>,
    pub dense: Option<PathBuf>,
    pub cohort: Option<PathBuf>,
}

pub fn work_file(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("search-benchmark");
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

/// A file of the work folder, kept from earlier runs.
fn made(name: &str, make: impl FnOnce() -> Vec<u8>) -> PathBuf {
    let path = work_file(name);
    if !path.exists() {
        fs::write(work_file("draft"), make()).unwrap();
        fs::rename(work_file("draft"), &path).unwrap();
    }
    path
}

/// Tells apart what is made from different files.
fn tag(path: &Path) -> String {
    let name = path.file_name().unwrap().to_string_lossy();
    format!("{name}-{}", fs::metadata(path).unwrap().len())
}

impl Inputs {
    /// The genome as `eds`, `fa` or `vcf.gz`.
    pub fn genome(&self, kind: &str) -> PathBuf {
        match &self.genome {
            Some(stem) => stem.with_added_extension(kind),
            None => made(&format!("genome.{kind}"), || Genome::new().write(kind)),
        }
    }

    /// Phased calls on the genome's reference, unless a genome was given without any.
    pub fn cohort(&self) -> Option<PathBuf> {
        let make = || made("cohort.vcf.gz", || Genome::new().write("cohort"));
        self.cohort.clone().or_else(|| self.genome.is_none().then(make))
    }

    /// One position in ten is a set of 2 to 10 strings of 0 to 10 letters.
    pub fn dense(&self) -> PathBuf {
        let make = || {
            let (rng, mut eds) = (&mut Rng::with_seed(2), Vec::new());
            for _ in 0..DENSE_POSITIONS {
                if rng.usize(..10) > 0 {
                    eds.push(base(rng));
                    continue;
                }
                let strings: Vec<_> =
                    (0..rng.usize(2..=10)).map(|_| letters(rng, 0..=10)).collect();
                eds.extend([b"{", &strings.join(&b',')[..], b"}"].concat());
            }
            eds
        };
        let given = self.dense.as_ref().map(|stem| stem.with_added_extension("eds"));
        given.unwrap_or_else(|| made("dense.eds", make))
    }
}

/// A FASTA file of one contig and its VCF, with that contig `count` times under other names.
pub fn copied_contigs(fasta: &Path, vcf: &Path, count: usize) -> [PathBuf; 2] {
    let fasta = made(&format!("{}.{count}.fa", tag(fasta)), || {
        let text = fs::read_to_string(fasta).unwrap();
        let letters = text.split_once('\n').unwrap().1.trim_end();
        (0..count).map(|copy| format!(">c{copy}\n{letters}\n")).collect::<String>().into()
    });
    let vcf = made(&format!("{}.{count}.vcf.gz", tag(vcf)), || {
        let packed = flate2::read::MultiGzDecoder::new(fs::File::open(vcf).unwrap());
        let text = std::io::read_to_string(packed).unwrap();
        let (header, records): (Vec<_>, Vec<_>) = text.lines().partition(|it| it.starts_with('#'));
        let mut bgzf = noodles_bgzf::io::Writer::new(Vec::new());
        writeln!(bgzf, "{}", header.join("\n")).unwrap();
        for copy in 0..count {
            for record in &records {
                writeln!(bgzf, "c{copy}\t{}", record.split_once('\t').unwrap().1).unwrap();
            }
        }
        bgzf.finish().unwrap()
    });
    [fasta, vcf]
}

/// `unit` over and over, with a substitution every 37 letters.
pub fn repeat_text(unit: &str) -> PathBuf {
    let piece = format!("{}{{G,T}}", unit.repeat(36 / unit.len()));
    made(&format!("repeat-{unit}.eds"), || piece.repeat(GENOME_LETTERS / 37).into_bytes())
}

/// `STEM.COUNTxLENGTH.txt` beside `STEM.eds`, or else random walks of the text.
pub fn patterns(eds: &Path, count: usize, length: usize) -> PathBuf {
    let given = eds.with_extension(format!("{count}x{length}.txt"));
    if given.exists() {
        return given;
    }
    made(&format!("{}.{count}x{length}.txt", tag(eds)), || {
        let (text, rng) = (Segments::read(eds), &mut Rng::with_seed(3));
        let walks = std::iter::repeat_with(|| {
            let mut walk = Vec::new();
            for segment in rng.usize(..text.segments.len())..text.segments.len() {
                walk.extend(rng.choice(text.strings(segment)).unwrap());
                if walk.len() >= length {
                    return Some([&walk[..length], b"\n"].concat());
                }
            }
            None
        });
        walks.flatten().filter(|walk| !walk.contains(&b'N')).take(count).flatten().collect()
    })
}

/// The first `1 / divisor` of an ED text as GFA: a node for each string, and a link for each
/// pair that can follow one another.
pub fn graph(eds: &Path, divisor: usize) -> PathBuf {
    made(&format!("{}.{divisor}.gfa", tag(eds)), || {
        let text = Segments::read(eds);
        let (mut gfa, mut open, mut node) = (b"H\tVN:Z:1.0\n".to_vec(), Vec::new(), 0);
        for segment in 0..text.segments.len() / divisor {
            let mut next = Vec::new();
            for string in text.strings(segment).filter(|string| !string.is_empty()) {
                node += 1;
                writeln!(gfa, "S\t{node}\t{}", string.escape_ascii()).unwrap();
                open.iter().for_each(|from| writeln!(gfa, "L\t{from}\t+\t{node}\t+\t0M").unwrap());
                next.push(node);
            }
            if text.strings(segment).any(<[u8]>::is_empty) {
                next.extend(&open);
            }
            open = next;
        }
        gfa
    })
}

fn base(rng: &mut Rng) -> u8 {
    b"ACGT"[rng.usize(..4)]
}

fn letters(rng: &mut Rng, length: std::ops::RangeInclusive<usize>) -> Vec<u8> {
    (0..rng.usize(length)).map(|_| base(rng)).collect()
}

/// Random letters with a site every 37 on average, 3% of them indels.
struct Genome {
    reference: Vec<u8>,
    /// Start, end and ALT.
    sites: Vec<(usize, usize, Vec<u8>)>,
}

impl Genome {
    fn new() -> Self {
        let rng = &mut Rng::with_seed(1);
        let reference = letters(rng, GENOME_LETTERS..=GENOME_LETTERS);
        let (mut sites, mut start) = (Vec::new(), 10);
        while start + 10 < reference.len() {
            let first = reference[start];
            let (span, alt) = match rng.usize(..200) {
                0..3 => (rng.usize(2..8), vec![first]),
                3..6 => (1, [vec![first], letters(rng, 1..=6)].concat()),
                _ => (
                    1,
                    std::iter::repeat_with(|| base(rng)).filter(|&b| b != first).take(1).collect(),
                ),
            };
            sites.push((start, start + span, alt));
            start += span + (-36.0 * (1.0 - rng.f64()).ln()) as usize;
        }
        Self { reference, sites }
    }

    fn write(&self, kind: &str) -> Vec<u8> {
        match kind {
            "fa" => {
                [b">genome\n".to_vec(), self.reference.chunks(60).collect::<Vec<_>>().join(&b'\n')]
                    .concat()
            }
            "eds" => self.eds(),
            "cohort" => self.vcf(COHORT_SITES, COHORT_SAMPLES),
            _ => self.vcf(self.sites.len(), 0),
        }
    }

    fn eds(&self) -> Vec<u8> {
        let (mut eds, mut done) = (Vec::new(), 0);
        for &(start, end, ref alt) in &self.sites {
            let parts =
                [&self.reference[done..start], b"{", alt, b",", &self.reference[start..end], b"}"];
            eds.extend(parts.concat());
            done = end;
        }
        [&eds, &self.reference[done..]].concat()
    }

    fn vcf(&self, sites: usize, samples: usize) -> Vec<u8> {
        let rng = &mut Rng::with_seed(4);
        let mut vcf = VCF_HEADER.as_bytes().to_vec();
        let format = |value| if samples > 0 { value } else { "" };
        vcf.extend(
            format("\tFORMAT")
                .bytes()
                .chain((0..samples).flat_map(|s| format!("\tS{s}").into_bytes())),
        );
        for &(start, end, ref alt) in &self.sites[..sites] {
            let (reference, alt) = (self.reference[start..end].escape_ascii(), alt.escape_ascii());
            let (frequency, depth) = (rng.f64().powi(8), rng.usize(10_000..30_000));
            write!(vcf, "\ngenome\t{}\t.\t{reference}\t{alt}\t100\tPASS\t", start + 1).unwrap();
            write!(vcf, "AF={frequency:.4};AN=5008;NS=2504;DP={depth}{}", format("\tGT")).unwrap();
            let mut call = || b'0' + u8::from(rng.f64() < frequency);
            (0..samples).for_each(|_| vcf.extend([b'\t', call(), b'|', call()]));
        }
        let mut bgzf = noodles_bgzf::io::Writer::new(Vec::new());
        bgzf.write_all(&vcf).and_then(|()| bgzf.write_all(b"\n")).unwrap();
        bgzf.finish().unwrap()
    }
}
