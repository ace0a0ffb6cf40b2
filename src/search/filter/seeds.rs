//! The filter for many queries: looks windows of the track up in a hash table of their seeds.
//!
//! The table outgrows the caches, so building and looking up both work in stages. Each is a
//! short loop with no branch on what it loads, and its misses overlap.

use super::WINDOW;
use super::judge::Judge;
use super::keys::{self, MOST_KEYS};
use super::plan::Shape;
use super::planes::Window;
use super::probe::Probe;
use crate::memory::{self, TryGrow};
use crate::simd::{Kernel, Simd};
use crate::{Result, limits};

/// The keys that go through the stages together.
const BATCH: usize = 1024;

pub(super) struct Seeds {
    shape: Shape,
    /// A hash moved down by this is a slot; each bucket has 32 slots.
    shift: u32,
    /// For each bucket, the slots that some seed has. Most look-ups end here.
    occupied: Vec<u32>,
    /// Where each bucket's entries begin.
    bounds: Vec<u32>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    hash: u32,
    /// `query * WINDOW + offset`.
    seed: u32,
}

#[inline(always)]
fn hash(key: u64) -> u32 {
    ((key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl Seeds {
    pub(super) fn new(
        probes: &[Probe],
        queries: &[u32],
        shape: Shape,
        allowed: usize,
    ) -> Result<Self> {
        let (mut unsorted, mut spellings) = (Vec::new(), [0; MOST_KEYS]);
        let seeds = memory::collected(shape.seeds(allowed))?;
        for &query in queries {
            for &(offset, budget) in &seeds {
                let letters = probes[query as usize].letters.part(offset, shape.letters);
                let count = keys::expand(letters, &mut spellings).expect("the plan bounds these");
                let seed = query * WINDOW as u32 + offset as u32;
                for &key in &spellings[..count] {
                    unsorted.try_push(Entry { hash: hash(key), seed })?;
                    keys::each_neighbour(key, shape.letters, budget, &mut |key| {
                        unsorted.try_push(Entry { hash: hash(key), seed })
                    })?;
                }
            }
        }
        limits::check(unsorted.len(), u32::MAX as usize, "seeds in one pattern set")?;
        let buckets = (unsorted.len() / 3).next_power_of_two().clamp(1 << 11, 1 << 27);
        let mut table = Self {
            shape,
            shift: 27 - buckets.trailing_zeros(),
            occupied: memory::filled(0, buckets)?,
            bounds: memory::filled(0, buckets + 1)?,
            entries: memory::filled(Entry::default(), unsorted.len())?,
        };
        for entry in &unsorted {
            let (bucket, slot) = table.place(entry.hash);
            table.occupied[bucket] |= 1 << slot;
            table.bounds[bucket] += 1;
        }
        let mut total = 0;
        for bound in &mut table.bounds {
            total += *bound;
            *bound = total;
        }
        for batch in unsorted.chunks(BATCH) {
            let mut targets = [0; BATCH];
            for (entry, target) in batch.iter().zip(&mut targets) {
                let bucket = table.place(entry.hash).0;
                table.bounds[bucket] -= 1;
                *target = table.bounds[bucket];
            }
            for (&entry, &target) in batch.iter().zip(&targets) {
                table.entries[target as usize] = entry;
            }
        }
        Ok(table)
    }

    /// The bucket, and the slot in it.
    #[inline(always)]
    fn place(&self, hash: u32) -> (usize, u32) {
        let slot = hash >> self.shift;
        (slot as usize / 32, slot % 32)
    }
}

/// A key of the track on its way through the stages.
#[derive(Clone, Copy, Default)]
pub(super) struct Inquiry {
    position: usize,
    hash: u32,
    /// Its bucket's entries, and the first of them.
    from: u32,
    to: u32,
    first: Entry,
}

/// Gives the judge every position at which a seed occurs. False if the judge got swamped.
pub(super) struct LookUp<'a, 'b> {
    pub(super) table: &'a Seeds,
    pub(super) inquiries: &'a mut Vec<Inquiry>,
    pub(super) judge: &'a mut Judge<'b>,
}

impl Kernel for LookUp<'_, '_> {
    type Output = Result<bool>;

    // Scalar code, but each level brings its bit-counting and shifting instructions.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Result<bool> {
        let Self { table, inquiries, judge } = self;
        inquiries.try_resize(BATCH + MOST_KEYS, Inquiry::default())?;
        let mut position = 0;
        while position < judge.layout.track.len() {
            let count = gather(table.shape, &mut position, inquiries, judge)?;
            let mut kept = 0;
            for index in 0..count {
                let Inquiry { position, hash, .. } = inquiries[index];
                let (bucket, slot) = table.place(hash);
                (inquiries[kept].position, inquiries[kept].hash) = (position, hash);
                kept += (table.occupied[bucket] >> slot & 1) as usize;
            }
            for inquiry in &mut inquiries[..kept] {
                let bucket = table.place(inquiry.hash).0;
                (inquiry.from, inquiry.to) = (table.bounds[bucket], table.bounds[bucket + 1]);
            }
            for inquiry in &mut inquiries[..kept] {
                inquiry.first = table.entries[inquiry.from as usize];
            }
            for &Inquiry { position, hash, from, to, first } in &inquiries[..kept] {
                for entry in
                    [&first].into_iter().chain(&table.entries[from as usize + 1..to as usize])
                {
                    let start = position.checked_sub(entry.seed as usize % WINDOW);
                    if let Some(start) = start.filter(|_| entry.hash == hash) {
                        judge.try_query(start, entry.seed / WINDOW as u32)?;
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

/// Hashes the keys of the windows from `position` on, until there is a batch of them.
#[inline(always)]
fn gather(
    shape: Shape,
    position: &mut usize,
    inquiries: &mut [Inquiry],
    judge: &mut Judge<'_>,
) -> Result<usize> {
    let (track, allowed) = (&judge.layout.track, judge.set.options().mismatches);
    let (mut spellings, mut count) = ([0; MOST_KEYS], 0);
    while *position < track.len() && count < BATCH {
        let (here, window) = (*position, track.window(*position).part(0, shape.letters));
        *position += shape.stride;
        // Runs of N would otherwise look like runs of A.
        if window.meets(Window::ANYTHING).count_ones() as usize + allowed < shape.letters {
            continue;
        }
        let mut add = |keys: &[u64], wanted: usize| {
            for (inquiry, &key) in inquiries[count..].iter_mut().zip(keys) {
                (inquiry.position, inquiry.hash) = (here, hash(key));
            }
            count += wanted;
        };
        if let Some((keys, wanted)) = keys::expand_few(window) {
            add(&keys, wanted);
        } else if let Some(wanted) = keys::expand(window, &mut spellings) {
            add(&spellings[..wanted], wanted);
        } else {
            // Too many variants meet here: every start that has a seed here is in doubt.
            for (offset, _) in shape.seeds(allowed).filter(|&(offset, _)| offset <= here) {
                judge.give_up(here - offset)?;
            }
        }
    }
    Ok(count)
}
