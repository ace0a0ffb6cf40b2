//! Finds the lines of VCF text and their tabs, 64 bytes at a time.

use super::header::FIXED_COLUMNS;
use crate::simd::Simd;

/// The places of the tabs that end the columns before INFO.
pub(super) type Tabs = [usize; FIXED_COLUMNS - 1];

const CAPACITY: usize = 256;

/// Gives each line's end and its count of tabs. They are found many at once, and with few
/// branches, so that parsing a line need not wait for the length of the one before.
pub(super) struct LineEnds<'a> {
    text: &'a [u8],
    scanned: usize,
    tabs: usize,
    found: [LineEnd; CAPACITY],
}

#[derive(Clone, Copy, Default)]
pub(super) struct LineEnd {
    pub(super) at: usize,
    /// In the whole text before this end.
    pub(super) tabs: usize,
}

impl<'a> LineEnds<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, scanned: 0, tabs: 0, found: [LineEnd::default(); CAPACITY] }
    }

    /// The next ends; none only once the text is done. Its last line may lack its line break.
    #[inline(always)]
    pub(super) fn next<S: Simd>(&mut self, simd: S) -> &[LineEnd] {
        let (text, mut scanned, mut tabs, mut count) = (self.text, self.scanned, self.tabs, 0);
        while scanned < text.len() && count < CAPACITY - 64 {
            let block = match text[scanned..].first_chunk() {
                Some(whole) => simd.load_bytes(whole),
                None => simd.load_partial(&text[scanned..]),
            };
            let tab_mask = simd.equal(block, simd.splat(b'\t'));
            let mut ends = simd.equal(block, simd.splat(b'\n'));
            // A block without an end writes one too, but does not count it.
            loop {
                let before = (tab_mask & ends.wrapping_sub(1) & !ends).count_ones() as usize;
                let at = scanned + ends.trailing_zeros() as usize;
                self.found[count % CAPACITY] = LineEnd { at, tabs: tabs + before };
                count += usize::from(ends != 0);
                ends &= ends.wrapping_sub(1);
                if ends == 0 {
                    break;
                }
            }
            (scanned, tabs) = (scanned + 64, tabs + tab_mask.count_ones() as usize);
        }
        if self.scanned < text.len() && scanned >= text.len() && !text.ends_with(b"\n") {
            self.found[count] = LineEnd { at: text.len(), tabs };
            count += 1;
        }
        (self.scanned, self.tabs) = (scanned, tabs);
        &self.found[..count]
    }
}

/// The places of the lowest bits of a mask; 64 for those that it lacks.
#[inline(always)]
pub(super) fn first_places(mut mask: u64) -> Tabs {
    let mut places = Tabs::default();
    for place in &mut places {
        *place = mask.trailing_zeros() as usize;
        mask &= mask.wrapping_sub(1);
    }
    places
}

/// The first tabs of a line that has enough.
#[inline(always)]
pub(super) fn first_tabs<S: Simd>(simd: S, line: &[u8]) -> Tabs {
    let (mut places, mut count) = (Tabs::default(), 0);
    for (index, block) in line.chunks(64).enumerate() {
        let mask = simd.equal(simd.load_partial(block), simd.splat(b'\t'));
        for (place, found) in places[count..].iter_mut().zip(first_places(mask)) {
            *place = 64 * index + found;
        }
        count += mask.count_ones() as usize;
        if count >= places.len() {
            break;
        }
    }
    places
}
