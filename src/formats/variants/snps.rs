//! The short way through the lines that make up most of a VCF file: plain, two-allele SNPs.

use std::ops::RangeInclusive;

use super::batch::Rules;
use super::calls::Piece;
use super::lines::{LineEnd, first_places};
use super::vcf::has_passed;
use crate::Result;
use crate::pattern::dna;
use crate::simd::{Simd, low_bits};

/// A line's columns up to FILTER must lie in its first 64 bytes. The rest lets words be loaded
/// from any of those.
const HEAD_BYTES: usize = 64 + 16;

pub(super) struct Snps<'a> {
    pub(super) lines: &'a [u8],
    pub(super) rules: &'a Rules,
    /// The counts of columns that need no second look.
    pub(super) columns: RangeInclusive<usize>,
    /// The number in its batch of the first line.
    pub(super) record: u64,
}

impl Snps<'_> {
    /// Adds lines from `next` on to `piece` for as long as they are SNPs of its contig, and
    /// counts them. Anything else, every fault included, is left to the general parser.
    #[inline(always)]
    pub(super) fn push<S: Simd>(
        self,
        simd: S,
        ends: &[LineEnd],
        next: &mut LineEnd,
        piece: &mut Piece,
    ) -> Result<usize> {
        let Self { lines, rules, columns, record } = self;
        let (name, name_length) = (simd.load_partial(&piece.name), piece.name.len());
        let (name_mask, last_position) = (low_bits(name_length), rules.until.unwrap_or(usize::MAX));
        let (mut start, mut count) = (*next, 0);
        for (end, record) in ends.iter().zip(record..=u16::MAX.into()) {
            let Some(head) = lines[start.at..].first_chunk::<HEAD_BYTES>() else { break };
            let block = simd.load_bytes(&head.as_chunks().0[0]);
            let tabs = first_places(simd.equal(block, simd.splat(b'\t')));
            let (old, new) = (head[tabs[2] + 1], head[tabs[2] + 3]);
            let position = short_number(&head[tabs[0] + 1..], tabs[1].wrapping_sub(tabs[0] + 1));
            let is_plain = columns.contains(&(end.tabs - start.tabs + 1))
                && tabs[0] == name_length
                && name_mask & !simd.equal(block, name) == 0
                && (tabs[3], tabs[4]) == (tabs[2] + 2, tabs[2] + 4)
                && tabs[6] < 64
                && dna::bases(old) != 0
                && dna::bases(new) != 0
                && (old ^ new) & !0x20 != 0
                && (1..=last_position).contains(&position)
                && (!rules.pass_only || has_passed(&head[tabs[5] + 1..tabs[6]]));
            if !is_plain {
                break;
            }
            piece.push_snp(record as u16, position as u64, old, new)?;
            (start, count) = (LineEnd { at: end.at + 1, ..*end }, count + 1);
        }
        (*next, piece.records) = (start, piece.records + count as u64);
        Ok(count)
    }
}

/// The number that the first `digits` bytes spell, if those are 1 to 9 digits; else 0.
#[inline(always)]
fn short_number(bytes: &[u8], digits: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let ninth = usize::from(digits == 9);
    let (1..=9, Some(&word)) = (digits, bytes[ninth..].first_chunk()) else { return 0 };
    let leading = usize::from(bytes[0].wrapping_sub(b'0')) * ninth;
    // The shift drops what follows the digits, and brings in leading zeros.
    let word = (u64::from_le_bytes(word) ^ (ONES * 0x30)) << (64 - 8 * (digits - ninth));
    if leading > 9 || (word | word.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0 {
        return 0;
    }
    let pairs = (word * 10 + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    leading * 100_000_000 + (fours as u32 * 10_000 + (fours >> 32) as u32) as usize
}
