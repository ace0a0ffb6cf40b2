//! Numbers in as few bytes as they need: seven bits a byte, lowest first.

/// The most bytes that one number takes.
pub(crate) const MOST_BYTES: usize = 10;

/// Appends a number. Reserve [`MOST_BYTES`] first, so that this cannot abort.
#[inline(always)]
pub(crate) fn push(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Takes the number that [`push`] wrote from the front of `bytes`.
#[inline(always)]
pub(crate) fn take(bytes: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}

/// Appends a length, then that many bytes.
#[inline(always)]
pub(crate) fn push_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    match *bytes {
        [only] => out.extend_from_slice(&[1, only]),
        _ => {
            push(out, bytes.len() as u64);
            out.extend_from_slice(bytes);
        }
    }
}

#[inline(always)]
pub(crate) fn take_bytes<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    let length = take(bytes) as usize;
    let taken;
    (taken, *bytes) = bytes.split_at(length);
    taken
}

/// Appends `number` as a step from `base`, which is short when they are close either way.
#[inline(always)]
pub(crate) fn push_step(out: &mut Vec<u8>, base: u64, number: u64) {
    let step = number.wrapping_sub(base) as i64;
    push(out, ((step << 1) ^ (step >> 63)) as u64);
}

#[inline(always)]
pub(crate) fn take_step(bytes: &mut &[u8], base: u64) -> u64 {
    let folded = take(bytes);
    base.wrapping_add((folded >> 1) ^ (folded & 1).wrapping_neg())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_of_any_size_come_back() {
        let numbers = [0, 1, 63, 64, 127, 128, 1 << 32, 1 << 63, u64::MAX];
        for (base, number) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
            let mut bytes = Vec::new();
            push_step(&mut bytes, base, number);
            assert!(bytes.len() <= MOST_BYTES);
            let rest = &mut &bytes[..];
            assert_eq!((take_step(rest, base), rest.len()), (number, 0));
        }
    }
}
