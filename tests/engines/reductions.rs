//! The paper's two lower bounds as generators: Boolean matrix multiplication as instances of the
//! Active Prefixes problem, and triangle detection as a search. The benchmark uses them too.

/// A Boolean matrix, by rows.
pub type Matrix = Vec<Vec<bool>>;
/// A set of strings.
pub type Segment = Vec<Vec<u8>>;

/// Each entry is true with this `chance`.
pub fn random_matrix(rng: &mut fastrand::Rng, rows: usize, columns: usize, chance: f64) -> Matrix {
    (0..rows).map(|_| (0..columns).map(|_| rng.f64() < chance).collect()).collect()
}

/// The row and column of each true entry.
pub fn ones(matrix: &Matrix) -> impl Iterator<Item = (usize, usize)> {
    let rows = matrix.iter().enumerate();
    rows.flat_map(|(i, row)| (0..row.len()).filter(|&j| row[j]).map(move |j| (i, j)))
}

/// Prefix lengths as the words that a matcher takes.
pub fn prefix_words(pattern_length: usize, lengths: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut words = vec![0; pattern_length.div_ceil(64)];
    lengths.into_iter().for_each(|length| words[(length - 1) / 64] |= 1 << ((length - 1) % 64));
    words
}

/// An instance of the Active Prefixes problem.
pub struct ActivePrefixes {
    pub pattern: Vec<u8>,
    pub active: Vec<u64>,
    pub strings: Segment,
}

/// The product of `a`, with L columns, and `b`, which is L x L. The pattern has a gadget
/// a^L b a^L for each row i. Entry (i, j) of the product says whether the prefix that ends j + 1
/// letters after the gadget's b is in the answer.
pub fn matrix_product(a: &Matrix, b: &Matrix) -> ActivePrefixes {
    let side = b.len();
    let gadget = [b"a".repeat(side), b"b".to_vec(), b"a".repeat(side)].concat();
    let pattern = gadget.repeat(a.len());
    let active = prefix_words(pattern.len(), ones(a).map(|(i, k)| i * gadget.len() + k + 1));
    let strings = ones(b).map(|(k, j)| gadget[k + 1..side + j + 2].to_vec()).collect();
    ActivePrefixes { pattern, active, strings }
}

/// A pattern and a text in which it occurs exactly when there are i, j and k with `a[i][j]`,
/// `b[j][k]` and `c[k][i]`. The matrices' side is a power of two up to 2^14, and so is `blocks`,
/// the paper's s, up to 32.
pub fn triangle_detection([a, b, c]: [&Matrix; 3], blocks: usize) -> (Vec<u8>, Vec<Segment>) {
    let width = a.len() / blocks;
    // Five disjoint alphabets. A node takes two bytes, where the paper has a letter for each.
    let run = |length: usize| b"a".repeat(length);
    let node = |i: usize| vec![0x80 | (i >> 7) as u8, 0x80 | i as u8];
    let (left, right) = (|x: usize| vec![x as u8], |y: usize| vec![0x40 + y as u8]);
    let middle = |x: usize, y: usize| [left(x), b"$$".to_vec(), right(y)].concat();

    let triples = (0..a.len() * blocks * blocks)
        .map(|t| (t / blocks / blocks, t / blocks % blocks, t % blocks));
    let parts: Vec<Vec<u8>> = triples
        .map(|(i, x, y)| {
            [node(i), left(x), run(width), middle(x, y), run(width), right(y), node(i)].concat()
        })
        .collect();

    let (used, left_over) = (|j: usize| run(j % width + 1), |j: usize| run(width - 1 - j % width));
    let mut centre: [Segment; 3] = [
        ones(a).map(|(i, j)| [node(i), left(j / width), used(j)].concat()).collect(),
        ones(b)
            .map(|(j, k)| [left_over(j), middle(j / width, k / width), left_over(k)].concat())
            .collect(),
        ones(c).map(|(k, i)| [used(k), right(k / width), node(i)].concat()).collect(),
    ];
    // A matrix of zeros must not leave its segment empty.
    centre.iter_mut().for_each(|segment| segment.push(b"z".to_vec()));

    // Any number of first parts is a sum of powers of two, and so is any number of last ones.
    let halves = |level: u32, which: usize| -> Segment {
        let pieces = parts.chunks(1 << level).skip(which).step_by(2).map(<[_]>::concat);
        pieces.chain([Vec::new()]).collect()
    };
    let levels = 0..parts.len().ilog2();
    let before = levels.clone().rev().map(|level| halves(level, 0));
    let text = before.chain(centre).chain(levels.map(|level| halves(level, 1))).collect();
    (parts.concat(), text)
}
