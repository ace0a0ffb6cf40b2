//! The fast parser of a piece of EDS. It only says whether the piece is sound.

use crate::memory::TryGrow;
use crate::pattern::{Alphabet, dna};
use crate::simd::{Kernel, Simd, low_bits, set_bits};
use crate::text::{EdText, Edit};
use crate::{Result, limits};

/// Opening braces after the text: they end the last run, and let every load be whole.
const SENTINELS: [u8; 256] = [b'{'; 256];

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
        sequence.edits.try_resize(survey.stops + 1, Edit::default())?;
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

    #[inline(always)]
    fn all<S: Simd>(&mut self, simd: S, length: usize) -> Result<bool> {
        loop {
            self.solid_run(simd);
            if self.at == length {
                return Ok(true);
            }
            if !self.substitution() && !self.short_group(simd) && !self.group(simd)? {
                return Ok(false);
            }
            self.segment_ends[self.segments] = self.letters;
            self.segments += 1;
        }
    }

    /// Copies up to the next opening brace.
    #[inline(always)]
    fn solid_run<S: Simd>(&mut self, simd: S) {
        let before = self.letters;
        loop {
            // Two vectors hold nearly every run, so the loop's end is predicted.
            let (near, far) = (self.block(self.at), self.block(self.at + 64));
            let [near_opens, far_opens] = [
                simd.equal(simd.load_bytes(near), simd.splat(b'{')),
                simd.equal(simd.load_bytes(far), simd.splat(b'{')),
            ];
            self.backbone[self.letters..][..128].copy_from_slice(&self.bytes[self.at..][..128]);
            let opens = u128::from(far_opens) << 64 | u128::from(near_opens);
            let count = opens.trailing_zeros() as usize;
            (self.at, self.letters) = (self.at + count, self.letters + count);
            if opens != 0 {
                break;
            }
        }
        self.segment_ends[self.segments] = self.letters;
        self.segments += usize::from(self.letters > before);
    }

    /// Takes `{X,Y}`, which is nearly every group of a real text.
    #[inline(always)]
    fn substitution(&mut self) -> bool {
        let [_, main, comma, other, close, ..] = *self.block(self.at);
        let is_code = |letter| dna::bases(letter) != 0;
        if !((comma == b',') & (close == b'}') & is_code(main) & is_code(other)) {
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

    /// Takes a group that fits a vector and starts with letters, in a piece with no `E`.
    #[inline(always)]
    fn short_group<S: Simd>(&mut self, simd: S) -> bool {
        let first = self.at + 1;
        let (stops, closed, nested) = self.stops_from(simd, first);
        let span = stops.trailing_zeros();
        if !closed || nested || span == 0 || self.foreign > 0 {
            return false;
        }
        let (start, others) = (self.letters, stops.count_ones() as usize - 1);
        self.copy(first, span as usize);
        let (mut stops, mut from) = (stops, span + 1);
        for edit in &mut self.edits[self.edit_count..][..others] {
            stops &= stops - 1;
            let stop = stops.trailing_zeros();
            *edit =
                Edit { start, span, alt_length: stop - from, alt_offset: first + from as usize };
            from = stop + 1;
        }
        self.at = first + from as usize;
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
                    self.copy(from, length);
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

    #[inline(always)]
    fn copy(&mut self, from: usize, length: usize) {
        if length <= 64 {
            self.backbone[self.letters..][..64].copy_from_slice(&self.bytes[from..][..64]);
        } else {
            self.backbone[self.letters..][..length].copy_from_slice(&self.bytes[from..][..length]);
        }
        self.letters += length;
    }
}
