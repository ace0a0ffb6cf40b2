//! The pieces that the engines share, each against a plain reference.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::cases::{piece, random_letters, repetitive};
use crate::Error;
use crate::active_prefixes::{
    PrefixSet,
    letters::{common_prefix, common_suffix},
    suffix_array::SuffixArray,
};

#[test]
fn common_prefixes_and_suffixes_end_at_the_first_difference() {
    for length in 0..110 {
        let a = random_letters(&mut Rng::with_seed(1), b"\0\x80\xff", length);
        assert_eq!(common_prefix(&a, &[&a[..], b"\0"].concat()), length);
        assert_eq!(common_suffix(&a, &[b"\0", &a[..]].concat()), length);
        for place in 0..length {
            let mut b = a.clone();
            b[place] ^= 1 << (place % 8);
            assert_eq!((common_prefix(&a, &b), common_suffix(&a, &b)), (place, length - 1 - place));
        }
    }
}

#[test]
fn the_suffix_array_finds_all_occurrences() {
    let rng = &mut Rng::with_seed(2);
    for length in (1..40).chain((40..3000).step_by(37)) {
        let letters = repetitive(rng, length);
        let index = SuffixArray::new(&letters).unwrap();
        let starts =
            |ranks| index.starts(ranks).map(|start| start as usize).collect::<BTreeSet<_>>();
        let plainly =
            |string: &[u8]| (0..length).filter(|&at| letters[at..].starts_with(string)).collect();
        for longest in [2, 10, 100].repeat(5) {
            let string = piece(rng, &letters, longest);
            assert_eq!(starts(index.find(&letters, &string)), plainly(&string));
            let (start, window) = (rng.usize(..length), 1 << rng.u8(..7));
            if let Some(string) = letters.get(start..start + window) {
                let rank = index.ranks().unwrap()[start] as usize;
                assert_eq!(starts(index.sharing(&letters, rank, window).unwrap()), plainly(string));
            }
        }
    }
}

#[test]
fn a_prefix_set_refuses_a_bad_vector_and_stays_as_it_was() {
    let mut set = PrefixSet::new(70).unwrap();
    set.load(&[1, 1 << 5, 0]).unwrap();
    assert!(matches!(set.load(&[0]), Err(Error::ShortBuffer { needed: 2, given: 1 })));
    assert!(matches!(set.load(&[0, 1 << 6]), Err(Error::PrefixPastEnd { prefix: 71, .. })));
    assert!(matches!(set.load(&[0, 0, 1]), Err(Error::PrefixPastEnd { prefix: 129, .. })));
    assert_eq!(set.lengths().collect::<Vec<_>>(), [1, 70]);
    assert_eq!([0, 1, 7, 71].map(|first| set.bits_from(first)), [2, 1, 1 << 63, 0]);
}
