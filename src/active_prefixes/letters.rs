//! How far two strings agree.

/// Letters compared by one test, which the compiler turns into vector instructions.
const BLOCK: usize = 32;

/// The length of the longest common prefix.
#[inline(always)]
pub(super) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let length = a.len().min(b.len());
    let (a, b) = (&a[..length], &b[..length]);
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks().0);
    let mut same = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    for (a, b) in a[same..].as_chunks().0.iter().zip(b[same..].as_chunks().0) {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if difference != 0 {
            return same + difference.trailing_zeros() as usize / 8;
        }
        same += 8;
    }
    // One word that overlaps the previous one saves a loop of unpredictable length.
    if let (Some(a), Some(b)) = (a.last_chunk(), b.last_chunk()) {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        return length - 8 + difference.trailing_zeros() as usize / 8;
    }
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// The length of the longest common suffix.
#[inline(always)]
pub(super) fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let length = a.len().min(b.len());
    let (a, b) = (&a[a.len() - length..], &b[b.len() - length..]);
    let blocks = a.as_rchunks::<BLOCK>().1.iter().zip(b.as_rchunks().1).rev();
    let mut same = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    let words = a[..length - same].as_rchunks().1.iter().zip(b[..length - same].as_rchunks().1);
    for (a, b) in words.rev() {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if difference != 0 {
            return same + difference.leading_zeros() as usize / 8;
        }
        same += 8;
    }
    if let (Some(a), Some(b)) = (a.first_chunk(), b.first_chunk()) {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        return length - 8 + difference.leading_zeros() as usize / 8;
    }
    a.iter().zip(b).rev().take_while(|(a, b)| a == b).count()
}
