mod branches;
pub(super) mod cases;
mod parts;

use cases::{Case, tunings};

use super::Engine;
use crate::VectorLevel;

const ENGINES: [Engine; 4] =
    [Engine::Auto, Engine::BitParallel, Engine::Occurrences, Engine::Matrix];

#[test]
fn every_engine_agrees_with_the_definition() {
    let levels: Vec<_> = VectorLevel::available().collect();
    for seed in 0..400 {
        let case = Case::random(seed);
        let level = levels[seed as usize % levels.len()];
        for (number, tuning) in tunings().into_iter().enumerate() {
            let engines = if number == 0 { &ENGINES[..] } else { &[Engine::Auto, Engine::Matrix] };
            for &engine in engines {
                case.check(engine, level, tuning);
            }
        }
    }
}
