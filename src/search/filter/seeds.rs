//! The filter for many queries: looks windows of the track up in a hash table of their seeds.

use super::WINDOW;
use super::judge::Judge;
use super::keys::{self, MOST_KEYS};
use super::plan::Shape;
use super::planes::Window;
use super::probe::Probe;
use crate::simd::{Kernel, Simd};
use crate::{Result, memory};

/// The windows that are gathered before their buckets are read, so that cache misses overlap.
const BATCH: usize = 512;

pub(super) struct Seeds {
    shape: Shape,
    /// A hash moved down by this is a slot; each bucket has 16 slots.
    shift: u32,
    /// For each bucket, the slots that some seed has. Most look-ups end here.
    occupied: Vec<u16>,
    /// Where each bucket's entries begin.
    bounds: Vec<u32>,
    /// `query * WINDOW + offset` for each seed.
    entries: Vec<u32>,
}

impl Seeds {
    pub(super) fn new(
        probes: &[Probe],
        queries: &[u32],
        shape: Shape,
        allowed: usize,
    ) -> Result<Self> {
        let each_seed = |visit: &mut dyn FnMut(u64, u32)| {
            let mut spellings = [0; MOST_KEYS];
            for &query in queries {
                for (offset, budget) in shape.seeds(allowed) {
                    let seed = probes[query as usize].letters.part(offset, shape.letters);
                    let count = keys::expand(seed, &mut spellings).expect("the plan bounds these");
                    let entry = query * WINDOW as u32 + offset as u32;
                    for &key in &spellings[..count] {
                        keys::each_neighbour(key, shape.letters, budget, &mut |key| {
                            visit(key, entry)
                        });
                    }
                }
            }
        };
        let mut count = 0usize;
        each_seed(&mut |_, _| count += 1);
        crate::limits::check(count, u32::MAX as usize, "seeds in one pattern set")?;
        let buckets = count.next_power_of_two().max(1 << 10);
        let mut table = Self {
            shape,
            shift: 60 - buckets.trailing_zeros(),
            occupied: memory::filled(0, buckets)?,
            bounds: memory::filled(0, buckets + 1)?,
            entries: memory::filled(0, count)?,
        };
        each_seed(&mut |key, _| {
            let slot = table.slot(key);
            table.occupied[slot / 16] |= 1 << (slot % 16);
            table.bounds[slot / 16] += 1;
        });
        let mut total = 0;
        for bound in &mut table.bounds {
            total += *bound;
            *bound = total;
        }
        each_seed(&mut |key, entry| {
            let bucket = table.slot(key) / 16;
            table.bounds[bucket] -= 1;
            table.entries[table.bounds[bucket] as usize] = entry;
        });
        Ok(table)
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        ((key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }
}

/// Gives the judge every position at which a seed occurs. False if the judge got swamped.
pub(super) struct LookUp<'a, 'b> {
    pub(super) table: &'a Seeds,
    pub(super) judge: &'a mut Judge<'b>,
}

impl Kernel for LookUp<'_, '_> {
    type Output = Result<bool>;

    // Scalar code, but each level brings its bit-counting and shifting instructions.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Result<bool> {
        let Self { table, judge } = self;
        let (track, Shape { letters, stride, .. }) = (&judge.layout.track, table.shape);
        let allowed = judge.set.options().mismatches;
        let mut spellings = [0; MOST_KEYS];
        let mut found = [(0, 0); BATCH + MOST_KEYS];
        let mut position = 0;
        while position < track.len() {
            let mut count = 0;
            while position < track.len() && count < BATCH {
                let window = track.window(position).part(0, letters);
                // Runs of N would otherwise look like runs of A.
                let known = window.meets(Window::ANYTHING).count_ones() as usize;
                if known + allowed >= letters {
                    match keys::expand(window, &mut spellings) {
                        Some(keys) => {
                            for &key in &spellings[..keys] {
                                let slot = table.slot(key);
                                found[count] = (position, slot / 16);
                                count += usize::from(table.occupied[slot / 16] >> (slot % 16) & 1);
                            }
                        }
                        None => give_up(table.shape, position, judge)?,
                    }
                }
                position += stride;
            }
            for &(position, bucket) in &found[..count] {
                let entries = table.bounds[bucket] as usize..table.bounds[bucket + 1] as usize;
                for &entry in &table.entries[entries] {
                    if let Some(start) = position.checked_sub(entry as usize % WINDOW) {
                        judge.try_query(start, entry / WINDOW as u32)?;
                    }
                }
            }
            if judge.is_swamped(position) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Hands over every start that has a seed at this position.
#[cold]
fn give_up(shape: Shape, position: usize, judge: &mut Judge<'_>) -> Result<()> {
    let offsets = shape.seeds(judge.set.options().mismatches).map(|(offset, _)| offset);
    offsets.filter_map(|offset| position.checked_sub(offset)).try_for_each(|at| judge.give_up(at))
}
