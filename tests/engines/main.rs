//! The engines through the public matcher: the paper's examples, its two reductions, and the
//! choices that `auto` makes.

mod choices;
mod lower_bounds;
mod paper_examples;
mod reductions;

use edsm::{Engine, search::Matcher};
use reductions::ActivePrefixes;

const ENGINES: [Engine; 4] =
    [Engine::Auto, Engine::BitParallel, Engine::Occurrences, Engine::Matrix];

fn matcher(pattern: &[u8], engine: Engine) -> Matcher {
    let mut matcher = Matcher::new(pattern).unwrap();
    matcher.set_engine(engine);
    matcher
}

/// The lengths of the extended prefixes, and the matcher that found them.
fn solve(instance: &ActivePrefixes, engine: Engine) -> (Vec<usize>, Matcher) {
    let mut matcher = matcher(&instance.pattern, engine);
    let strings = instance.strings.iter().map(Vec::as_slice);
    let words = matcher.solve_words(&instance.active, strings).unwrap();
    let bits = (0..64 * words.len()).filter(|bit| words[bit / 64] >> (bit % 64) & 1 == 1);
    (bits.map(|bit| bit + 1).collect(), matcher)
}
