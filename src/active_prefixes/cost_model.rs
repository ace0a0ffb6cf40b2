//! What each method is expected to take, in nanoseconds on a current x86-64 core.
//!
//! Only the ratios matter, and only for speed: every choice gives the same answer.

use super::{
    PrefixSet,
    length_classes::LengthClass,
    matrix::{EdgeCount, StringType},
    products,
};

/// The bit-parallel engine, for one string and one word of prefixes.
pub(super) const WORD_VISIT: f64 = 4.5;
/// The same, for each vector comparison.
pub(super) const COMPARISON: f64 = 0.45;
/// Sorting a step's strings into classes and choosing an engine for each.
pub(super) const CHOOSING: f64 = 150.0;
/// Building the suffix array, for each letter of the pattern.
pub(super) const INDEXING: f64 = 25.0;
/// Testing whether an occurrence follows an active prefix.
const OCCURRENCE: f64 = 0.8;
/// Ranking an active prefix, and sorting it among the others.
const RANKING: f64 = 14.0;
/// Writing one word of extended prefixes.
pub(super) const WRITE: f64 = 1.1;
/// Finding the type of a string, at worst, for each letter.
pub(super) const TYPING: f64 = 2.0;
/// Setting up one length class in the matrix engine.
pub(super) const MATRIX_CLASS: f64 = 1000.0;

/// The figures that tests change, to reach on small inputs what takes huge ones otherwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// One multiplication and addition in a product of `f32` matrices.
    pub float_operation: f64,
    /// One point of a Fourier transform, for each of its stages.
    pub fourier_operation: f64,
    pub strassen_cut_over: usize,
    /// An `f32` holds every integer up to this.
    pub exact_integers: usize,
    /// How far from an integer a computed coefficient may be. Below 1/2, rounding is exact.
    pub rounding_error: f64,
    /// What `auto` lets a direct method spend, for each letter of the pattern and the strings.
    pub direct_limit: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            float_operation: 0.02,
            fourier_operation: 0.3,
            strassen_cut_over: products::STRASSEN_CUT_OVER,
            exact_integers: 1 << f32::MANTISSA_DIGITS,
            rounding_error: 0.25,
            direct_limit: 100.0,
        }
    }
}

impl Tuning {
    /// A Boolean product in floating point, with the conversions.
    pub(super) fn float_product(&self, shape: [usize; 3]) -> f64 {
        let [rows, inner, columns] = shape.map(|side| side as f64);
        let entries = rows * inner + inner * columns + rows * columns;
        self.float_operation * (50_000.0 + 1000.0 * rows + 100.0 * entries + self.operations(shape))
    }

    /// A product of polynomial matrices of this shape, with transforms of `points` points.
    pub(super) fn fourier_product(&self, shape: [usize; 3], points: usize) -> f64 {
        let [rows, inner, columns] = shape.map(|side| side as f64);
        let entries = rows * inner + inner * columns + rows * columns;
        let at_each_point = entries * f64::from(points.ilog2() + 6) + 2.0 * self.operations(shape);
        self.fourier_operation * (20_000.0 + points as f64 * (100.0 + at_each_point))
    }

    /// The multiplications in a matrix product, of which each of Strassen's steps saves an eighth.
    fn operations(&self, shape: [usize; 3]) -> f64 {
        let levels = products::strassen_levels(shape, self.strassen_cut_over);
        shape.iter().map(|&side| side as f64).product::<f64>() * 0.875f64.powi(levels as i32)
    }
}

pub(super) fn sparse_product(sites: usize, ones: usize) -> f64 {
    2.5 * sites as f64 * ones as f64
}

/// One tile of a bit-packed product.
pub(super) fn packed_product(sites: usize) -> f64 {
    150.0 + 15.0 * sites as f64
}

/// Shifting polynomials of `length` coefficients, once for each term.
pub(super) fn shifts(terms: f64, length: f64) -> f64 {
    terms * (5.0 + length / 600.0)
}

/// Looking up strings with `letters` letters in all, when they occur rarely.
pub(super) fn look_ups(pattern_length: usize, strings: usize, letters: usize) -> f64 {
    let cache_misses = f64::from(pattern_length.ilog2().saturating_sub(17));
    strings as f64 * (35.0 + 15.0 * cache_misses) + letters as f64 / 40.0
}

/// Whether to walk the active prefixes, and not this many occurrences.
pub(super) fn active_prefixes_are_fewer(active: &PrefixSet, occurrences: usize) -> bool {
    let limit = (occurrences as f64 * OCCURRENCE / RANKING) as usize;
    let mut count = 0;
    active.nonzero_word_count() < limit
        && active.nonzero_words().all(|(_, word)| {
            count += word.count_ones() as usize;
            count < limit
        })
}

/// What a length class takes in the occurrences engine.
#[derive(Clone, Copy, Default)]
pub(super) struct Walk {
    pub own: f64,
    /// Visiting the positions, which one walk does for all the classes at once.
    pub shared: f64,
}

/// A length class, if all its strings were like one that was looked up.
pub(super) struct Sample {
    pub class: LengthClass,
    pub strings: usize,
    pub length: usize,
    pub occurrences: usize,
    /// The share of the occurrences that follow an active prefix.
    pub active_share: f64,
    pub pattern_length: usize,
    pub active_prefixes: usize,
}

impl Sample {
    /// The pairs of a string and one of its occurrences.
    fn pairs(&self) -> f64 {
        self.strings as f64 * self.occurrences as f64
    }

    /// The positions at which some string occurs.
    fn covered(&self) -> f64 {
        self.pairs().min(self.pattern_length as f64)
    }

    fn look_ups(&self) -> f64 {
        // Finding the edges of the range compares the whole string at each step.
        let steps = f64::from((self.occurrences + 1).ilog2());
        look_ups(self.pattern_length, self.strings, self.strings * self.length)
            + self.strings as f64 * steps * (10.0 + self.length as f64 / 30.0)
    }

    pub(super) fn by_occurrences(&self) -> Walk {
        let visits = (self.covered() * OCCURRENCE).min(self.active_prefixes as f64 * RANKING);
        let words_of_lengths = (self.class.window() / 32).max(1) as f64;
        let words = self.pairs().min(self.covered() * words_of_lengths) * self.active_share;
        // The first word of a position costs the most, and all short strings are in it.
        let first_words = self.covered() * self.active_share;
        let own_words = if self.class.is_short() { 0.0 } else { words };
        Walk { own: self.look_ups() + own_words * WRITE, shared: visits + first_words * WRITE }
    }

    /// `edges` matters only for type 2.
    pub(super) fn by_matrix(&self, kind: StringType, edges: EdgeCount, tuning: &Tuning) -> f64 {
        let (strings, length) = (self.strings as f64, self.length as f64);
        let products = |sites: f64| {
            let tiles = (length / 256.0).max(1.0) * (length / 512.0).max(1.0);
            sparse_product(self.strings, self.occurrences)
                .min(tiles * packed_product(sites as usize))
        };
        let work = match kind {
            StringType::Aperiodic => {
                let degree = (self.class.window() / 4) as f64;
                let sites = self.pairs().min(3.0 * self.pattern_length as f64 / degree);
                let graph = strings * length * 0.3 + strings.min(self.covered()) * degree * 15.0;
                self.look_ups() + graph + sites * (60.0 + length / 8.0) + products(sites)
            }
            StringType::PartlyPeriodic(_) => {
                let sites = self.pairs().min(edges.sites as f64);
                let anchors = self.strings.min(edges.anchors) as f64;
                // Sites with the same contexts are one point. Varied anchors suggest varied contexts.
                let points = sites.min(anchors * anchors);
                strings * (60.0 + length / 10.0)
                    + anchors * 800.0
                    + points * 150.0
                    + sites * 5.0
                    + products(sites)
            }
            StringType::Periodic(run) => {
                let rows = self.occurrences + self.length / run.period;
                let letters = (rows * run.period) as f64;
                let per_letter = (0.17 * run.period as f64).min(2.0);
                let points = (6 * self.class.window() / run.period).next_power_of_two();
                let shape = [rows.div_ceil(points), run.period, run.period];
                let product =
                    shifts(strings, rows as f64).min(tuning.fourier_product(shape, points));
                strings * (60.0 + length / 25.0) + letters * per_letter + product
            }
        };
        MATRIX_CLASS + work
    }
}
