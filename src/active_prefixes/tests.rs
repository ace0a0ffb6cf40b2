use std::{collections::BTreeSet, sync::Arc};

use super::*;
use crate::VectorLevel;

#[test]
fn the_solver_agrees_with_the_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    for level in VectorLevel::available().flat_map(|level| [level; 300]) {
        let m = rng.usize(1..300);
        let letters: Vec<u8> = (0..m).map(|_| u8::from(rng.u8(..8) == 0)).collect();
        let mut active = PrefixSet::new(m).unwrap();
        (0..rng.usize(..m)).for_each(|_| active.insert(rng.usize(1..=m)));
        let starts = [0; 4].map(|_| rng.usize(..m));
        let strings = starts.map(|start| &letters[start..rng.usize(start..=m.min(start + 20))]);
        let mut expected = BTreeSet::new();
        for length in active.lengths() {
            let fitting = strings.iter().filter(|string| letters[length..].starts_with(string));
            expected.extend(fitting.map(|string| length + string.len()));
        }
        let mut solver = Solver::new(Arc::new(PreparedPattern::new(&letters).unwrap()), level);
        let mut extended = active.try_clone().unwrap();
        solver.extend(&active, &strings, &mut extended).unwrap();
        assert_eq!(extended.lengths().collect::<BTreeSet<_>>(), expected);
    }
}
