//! The fast parser of a piece of EDS. It only says whether the piece is sound.

use std::ops::Range;

use crate::memory::TryGrow;
use crate::pattern::{Alphabet, dna};
use crate::simd::{Kernel, Simd, low_bits, set_bits};
use crate::text::{EdText, Edit};
use crate::{Result, limits};

/// Opening braces after the text: they end a group that is not closed, and let every load be whole.
const SENTINELS: [u8; 256] = [b'{'; 256];

/// A group writes this many edits, needed or not, as their number predicts badly.
const EDITS_AT_ONCE: usize = 9;
/// The same for the opening braces of a vector.
const OPENS_AT_ONCE: usize = 5;
/// The bytes whose groups are found together.
const BATCH_BYTES: usize = if cfg!(any(test, fuzzing)) { 1 << 7 } else { 1 << 12 };

/// Whether the format passes over this byte.
pub(super) fn is_ignored(alphabet: Alphabet, byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r') || (alphabet == Alphabet::Dna && matches!(byte, b' ' | b'\t'))
}

/// What a first pass counts, and the parse must then account for.
#[derive(Default)]
pub(super) struct Survey {
    opens: usize,
    /// Commas and closing braces.
    stops: usize,
    /// Bytes that are no IUPAC code. Each must be an `E` that stands alone.
    foreign: usize,
    pub(super) ignored: usize,
}

/// Surveys bytes, and with `kept`, appends to it those that are not ignored.
pub(super) struct Look<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) alphabet: Alphabet,
    pub(super) kept: Option<&'a mut Vec<u8>>,
}

impl Kernel for Look<'_> {
    type Output = Survey;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Survey {
        let mut survey = Survey::default();
        let (whole, rest) = self.bytes.as_chunks::<64>();
        for block in whole {
            self.block(simd, simd.load_bytes(block), block, &mut survey);
        }
        self.block(simd, simd.load_partial(rest), rest, &mut survey);
        survey
    }
}

impl Look<'_> {
    #[inline(always)]
    fn block<S: Simd>(&mut self, simd: S, vector: S::Vector, block: &[u8], survey: &mut Survey) {
        let opens = simd.equal(vector, simd.splat(b'{'));
        let stops = simd.equal(vector, simd.splat(b'}')) | simd.equal(vector, simd.splat(b','));
        survey.opens += opens.count_ones() as usize;
        survey.stops += stops.count_ones() as usize;
        let others = !(dna::codes_among(simd, vector) | opens | stops) & low_bits(block.len());
        let mut ignored = 0;
        if others != 0 {
            ignored = simd.equal(vector, simd.splat(b'\n')) | simd.equal(vector, simd.splat(b'\r'));
            if self.alphabet == Alphabet::Dna {
                ignored |=
                    simd.equal(vector, simd.splat(b' ')) | simd.equal(vector, simd.splat(b'\t'));
                survey.foreign += (others & !ignored).count_ones() as usize;
            }
            survey.ignored += ignored.count_ones() as usize;
        }
        if let Some(kept) = &mut self.kept {
            let mut from = 0;
            for skip in set_bits(ignored) {
                kept.extend_from_slice(&block[from..skip]);
                from = skip + 1;
            }
            kept.extend_from_slice(&block[from..]);
        }
    }
}

/// Parses the pool of `text`, which has no ignored bytes, into the rest of it. The edits point
/// into the pool, so only the backbone is copied. False if the piece is malformed.
pub(super) struct Parse<'a> {
    pub(super) text: &'a mut EdText,
    pub(super) survey: Survey,
}

impl Kernel for Parse<'_> {
    type Output = Result<bool>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<bool> {
        let Self { text: EdText { sequence, segment_ends, may_adjoin, .. }, survey } = self;
        let length = sequence.pool.len();
        sequence.pool.try_extend(&SENTINELS)?;
        sequence.backbone.try_resize(length + 128, 0)?;
        // With these counts there is a slot for every edit and segment, sound piece or not.
        sequence.edits.try_resize(survey.stops + EDITS_AT_ONCE, Edit::default())?;
        segment_ends.try_resize(2 * survey.opens + 2, 0)?;
        let mut parser = Parser {
            bytes: &sequence.pool,
            backbone: &mut sequence.backbone,
            edits: &mut sequence.edits,
            segment_ends,
            at: 0,
            letters: 0,
            edit_count: 0,
            segments: 0,
            stops: 0,
            foreign: survey.foreign,
            has_lone_string: false,
        };
        let closed = parser.all(simd, length)?;
        let Parser { letters, edit_count, segments, stops, foreign, has_lone_string, .. } = parser;
        *may_adjoin = has_lone_string;
        sequence.pool.truncate(length);
        sequence.backbone.truncate(letters);
        sequence.edits.truncate(edit_count);
        segment_ends.truncate(segments);
        Ok(closed && stops == survey.stops && foreign == 0)
    }
}

struct Parser<'a> {
    bytes: &'a [u8],
    backbone: &'a mut [u8],
    edits: &'a mut [Edit],
    segment_ends: &'a mut [usize],
    at: usize,
    letters: usize,
    edit_count: usize,
    segments: usize,
    stops: usize,
    /// Those not yet accounted for.
    foreign: usize,
    /// Whether a group has made no edit.
    has_lone_string: bool,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn block(&self, at: usize) -> &'a [u8; 64] {
        self.bytes[at..].first_chunk().expect("the sentinels pad the text")
    }

    /// The groups are found first, so that none has to wait for the end of the one before.
    #[inline(always)]
    fn all<S: Simd>(&mut self, simd: S, length: usize) -> Result<bool> {
        let mut opens = [0; BATCH_BYTES + OPENS_AT_ONCE];
        for first in (0..length).step_by(BATCH_BYTES) {
            let count = self.find_opens(simd, first..length.min(first + BATCH_BYTES), &mut opens);
            for open in opens[..count].iter().map(|&offset| first + usize::from(offset)) {
                self.solid_run(open);
                if !self.substitution() && !self.short_group(simd) && !self.group(simd)? {
                    return Ok(false);
                }
                self.segment_ends[self.segments] = self.letters;
                self.segments += 1;
            }
        }
        self.solid_run(length);
        Ok(true)
    }

    /// Writes the offsets of the opening braces in `range`, and gives their number.
    #[inline(always)]
    fn find_opens<S: Simd>(&self, simd: S, range: Range<usize>, opens: &mut [u16]) -> usize {
        let mut count = 0;
        for at in range.clone().step_by(64) {
            let braces = simd.equal(simd.load_bytes(self.block(at)), simd.splat(b'{'));
            let (mut left, mut slot) = (braces & low_bits(range.end - at), count);
            count += left.count_ones() as usize;
            loop {
                for open in &mut opens[slot..][..OPENS_AT_ONCE] {
                    *open = (at - range.start) as u16 + left.trailing_zeros() as u16;
                    left &= left.wrapping_sub(1);
                }
                slot += OPENS_AT_ONCE;
                if left == 0 {
                    break;
                }
            }
        }
        count
    }

    /// Copies up to `end`.
    #[inline(always)]
    fn solid_run(&mut self, end: usize) {
        let length = end - self.at;
        // Two vectors hold nearly every run.
        self.copy::<128>(self.at, length);
        self.segment_ends[self.segments] = self.letters;
        (self.at, self.segments) = (end, self.segments + usize::from(length > 0));
    }

    /// Takes `{X,Y}`, which is nearly every group of a real text.
    #[inline(always)]
    fn substitution(&mut self) -> bool {
        let word = u64::from_le_bytes(self.block(self.at).as_chunks().0[0]);
        let [_, main, _, other, ..] = word.to_le_bytes();
        // One test for both marks, as in a dense text either alone is a coin toss.
        let has_marks = word & 0xff_00ff_0000 == u64::from_le_bytes(*b"\0\0,\0}\0\0\0");
        if !has_marks || dna::bases(main) == 0 || dna::bases(other) == 0 {
            return false;
        }
        self.backbone[self.letters] = main;
        self.edits[self.edit_count] =
            Edit { start: self.letters, span: 1, alt_length: 1, alt_offset: self.at + 3 };
        self.at += 5;
        self.letters += 1;
        self.edit_count += 1;
        self.stops += 2;
        true
    }

    /// Takes a group that fits a vector and has letters, in a piece with no `E`.
    #[inline(always)]
    fn short_group<S: Simd>(&mut self, simd: S) -> bool {
        let first = self.at + 1;
        let (mut stops, closed, nested) = self.stops_from(simd, first);
        // The strings before the first letter are empty, and so are their stops alone.
        let main = stops.trailing_ones();
        let later_stops = stops.unbounded_shr(main);
        if !closed || nested || later_stops == 0 || self.foreign > 0 {
            return false;
        }
        let (start, span) = (self.letters, later_stops.trailing_zeros());
        let others = stops.count_ones() as usize - 1;
        self.copy::<64>(first + main as usize, span as usize);
        self.at = first + 1 + stops.ilog2() as usize;
        let mut starts = (stops << 1 | 1) ^ 1 << main;
        stops ^= 1 << (main + span);
        let mut slot = self.edit_count;
        while stops != 0 {
            for edit in &mut self.edits[slot..][..EDITS_AT_ONCE] {
                let from = starts.trailing_zeros();
                let alt_length = stops.trailing_zeros().wrapping_sub(from);
                *edit = Edit { start, span, alt_length, alt_offset: first + from as usize };
                (starts, stops) = (starts & starts.wrapping_sub(1), stops & stops.wrapping_sub(1));
            }
            slot += EDITS_AT_ONCE;
        }
        self.edit_count += others;
        self.has_lone_string |= others == 0;
        self.stops += others + 1;
        true
    }

    /// A vector's commas and closing brace, as far as that, and whether the group is closed
    /// there, and whether another opens in it.
    #[inline(always)]
    fn stops_from<S: Simd>(&self, simd: S, at: usize) -> (u64, bool, bool) {
        let vector = simd.load_bytes(self.block(at));
        let closes = simd.equal(vector, simd.splat(b'}'));
        let inside = closes ^ closes.wrapping_sub(1);
        let stops = (simd.equal(vector, simd.splat(b',')) | closes) & inside;
        (stops, closes != 0, simd.equal(vector, simd.splat(b'{')) & inside != 0)
    }

    /// Takes any group. False if it is not closed.
    #[inline(always)]
    fn group<S: Simd>(&mut self, simd: S) -> Result<bool> {
        let (first_edit, start) = (self.edit_count, self.letters);
        let (mut from, mut span) = (self.at + 1, 0);
        let mut block = from;
        loop {
            let (stops, closed, nested) = self.stops_from(simd, block);
            if nested {
                return Ok(false);
            }
            self.stops += stops.count_ones() as usize;
            for stop in set_bits(stops).map(|bit| block + bit) {
                let mut length = stop - from;
                if self.foreign > 0 && length == 1 && self.bytes[from].eq_ignore_ascii_case(&b'E') {
                    (length, self.foreign) = (0, self.foreign - 1);
                }
                limits::check(length, limits::ALLELE_LETTERS, "letters in one allele")?;
                if span == 0 && length > 0 {
                    span = length as u32;
                    self.copy::<64>(from, length);
                    self.edits[first_edit..self.edit_count].iter_mut().for_each(|e| e.span = span);
                } else {
                    self.edits[self.edit_count] =
                        Edit { start, span, alt_length: length as u32, alt_offset: from };
                    self.edit_count += 1;
                }
                from = stop + 1;
            }
            if closed {
                break;
            }
            block += 64;
        }
        if span == 0 {
            self.edit_count = first_edit;
        }
        self.has_lone_string |= self.edit_count == first_edit;
        self.at = from;
        Ok(true)
    }

    /// Copies `USUAL` bytes if that is enough, as a move of fixed size is no call.
    #[inline(always)]
    fn copy<const USUAL: usize>(&mut self, from: usize, length: usize) {
        let (source, target) = (&self.bytes[from..], &mut self.backbone[self.letters..]);
        target[..USUAL].copy_from_slice(&source[..USUAL]);
        if length > USUAL {
            target[USUAL..length].copy_from_slice(&source[USUAL..length]);
        }
        self.letters += length;
    }
}
