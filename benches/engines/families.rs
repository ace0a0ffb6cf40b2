//! The inputs. All are seeded.

use std::path::Path;

use edsm::{
    formats::{EdsReader, Input, InputOptions},
    pattern::Alphabet,
};
use fastrand::Rng;

use crate::{
    Result,
    reductions::{
        ActivePrefixes, Segment, matrix_product, prefix_words, random_matrix, triangle_detection,
    },
};

pub enum Work {
    Solve(ActivePrefixes),
    Search { pattern: Vec<u8>, text: Vec<Segment> },
}

#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    pub title: &'static str,
    pub sizes: &'static [usize],
    /// Takes one of the sizes, and the EDS file if one was given.
    pub generate: fn(usize, Option<&Path>) -> Result<Work>,
}

const PATTERN_LENGTHS: &[usize] = &[1 << 14, 1 << 16, 1 << 18, 1 << 20, 1 << 22];

pub const FAMILIES: [Family; 6] = [
    Family {
        name: "bmm",
        title: "Boolean matrix product",
        sizes: &[16, 32, 64, 128, 256],
        generate: |side, _| Ok(bmm(side)),
    },
    Family {
        name: "triangle",
        title: "Triangle detection",
        sizes: &[32, 64, 128, 256, 512],
        generate: |nodes, _| Ok(triangle(nodes)),
    },
    Family {
        name: "poly-a",
        title: "Periodic, root A",
        sizes: PATTERN_LENGTHS,
        generate: |length, _| Ok(periodic(b"A", length)),
    },
    Family {
        name: "telomere",
        title: "Periodic, root TTAGGG",
        sizes: PATTERN_LENGTHS,
        generate: |length, _| Ok(periodic(b"TTAGGG", length)),
    },
    Family {
        name: "satellite",
        title: "Repeats of a long unit",
        sizes: PATTERN_LENGTHS,
        generate: |length, _| Ok(satellite(length)),
    },
    Family {
        name: "real",
        title: "Genome with variants",
        sizes: &[100, 1000, 10_000, 100_000, 1_000_000],
        generate: real,
    },
];

/// 64 L gadgets of side L, with half of each matrix true.
fn bmm(side: usize) -> Work {
    let rng = &mut Rng::with_seed(1);
    Work::Solve(matrix_product(
        &random_matrix(rng, 64 * side, side, 0.5),
        &random_matrix(rng, side, side, 0.5),
    ))
}

/// Half of each matrix true, and s = 2.
fn triangle(nodes: usize) -> Work {
    let rng = &mut Rng::with_seed(2);
    let [a, b, c] = [0.5; 3].map(|chance| random_matrix(rng, nodes, nodes, chance));
    let (pattern, text) = triangle_detection([&a, &b, &c], 2);
    Work::Search { pattern, text }
}

/// A power of `root`, and 4√m of its substrings with up to 8√m letters.
fn periodic(root: &[u8], length: usize) -> Work {
    let pattern = root.iter().cycle().take(length).copied().collect();
    pieces(&mut Rng::with_seed(3), pattern, 4 * length.isqrt(), 8 * length.isqrt())
}

/// Copies of a random unit of √m letters, one in four with a letter changed, and m/64 substrings
/// that are no longer than the unit. Nearly all are of type 1.
fn satellite(length: usize) -> Work {
    let rng = &mut Rng::with_seed(4);
    let unit = length.isqrt();
    let mut pattern = dna(rng, unit).repeat(unit);
    (0..unit / 4).for_each(|_| pattern[rng.usize(..length)] = b'N');
    pieces(rng, pattern, length / 64, unit)
}

/// Random substrings, after half of the prefixes.
fn pieces(rng: &mut Rng, pattern: Vec<u8>, count: usize, longest: usize) -> Work {
    let mut piece =
        || pattern[rng.usize(..pattern.len() - longest)..][..rng.usize(1..=longest)].to_vec();
    let strings = (0..count).map(|_| piece()).collect();
    let active = prefix_words(pattern.len(), (1..=pattern.len()).filter(|_| rng.bool()));
    Work::Solve(ActivePrefixes { pattern, active, strings })
}

fn dna(rng: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| b"ACGT"[rng.usize(..4)]).collect()
}

/// Segments in the text of `real`.
const SEGMENTS: usize = 200_000;

/// A pattern that the text spells from a quarter of the way in.
fn real(length: usize, eds: Option<&Path>) -> Result<Work> {
    let rng = &mut Rng::with_seed(5);
    let text = eds.map_or_else(|| Ok(genome(rng)), read_eds)?;
    let path =
        text[text.len() / 4..].iter().flat_map(|segment| &segment[rng.usize(..segment.len())]);
    let pattern = path.take(length).copied().collect();
    Ok(Work::Search { pattern, text })
}

/// A variant every 36 letters, one in 30 an indel, with some short tandem repeats between them.
fn genome(rng: &mut Rng) -> Vec<Segment> {
    let mut segment = |number: usize| {
        let (length, short) = (rng.usize(1..72), rng.usize(1..5));
        match (number % 2, rng.usize(..30)) {
            (0, 0) => vec![dna(rng, short).repeat(length.div_ceil(short))],
            (0, _) => vec![dna(rng, length)],
            (_, 0) => vec![dna(rng, short), Vec::new()],
            _ => rng.choose_multiple(*b"ACGT", 2).into_iter().map(|base| vec![base]).collect(),
        }
    };
    (0..SEGMENTS).map(&mut segment).collect()
}

/// The last segments of a file: chromosomes tend to begin with a long run of N.
fn read_eds(path: &Path) -> Result<Vec<Segment>> {
    let text =
        EdsReader::new(Input::open(path, &InputOptions::default())?, Alphabet::Dna).read_all(1)?;
    let last = text.segment_count().saturating_sub(SEGMENTS)..text.segment_count();
    Ok(last.map(|index| text.segment(index).map(Vec::from).collect()).collect())
}
