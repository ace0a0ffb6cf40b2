//! Timing, and the check that the engines agree.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    hint::black_box,
    time::Instant,
};

use edsm::{Engine, search::Matcher};

use crate::{Result, families::Work};

pub const ENGINES: [(Engine, &str); 4] = [
    (Engine::Auto, "auto"),
    (Engine::BitParallel, "bit-parallel"),
    (Engine::Occurrences, "occurrences"),
    (Engine::Matrix, "matrix"),
];

/// An engine that took this many seconds, and twenty times the best, is left out at larger sizes.
const HOPELESS: f64 = 0.1;
/// The engines take turns until each has run for this many seconds, and at least five times.
const SECONDS_EACH: f64 = 0.15;

/// One input. Times are in the order of [`ENGINES`].
pub struct Point {
    pub pattern_length: usize,
    pub letters: usize,
    /// The fastest run, with the pattern's indexes built.
    pub seconds: [Option<f64>; 4],
    /// The first run, which builds them.
    pub first_seconds: [Option<f64>; 4],
}

pub struct Series {
    pub title: &'static str,
    pub points: Vec<Point>,
}

impl Series {
    pub fn worth_timing(&self) -> [bool; 4] {
        let Some(Point { seconds, .. }) = self.points.last() else { return [true; 4] };
        let best = seconds.iter().flatten().fold(f64::INFINITY, |a, &b| a.min(b));
        seconds.map(|time| time.is_some_and(|time| time < HOPELESS.max(20.0 * best)))
    }

    /// The decimal logarithms of m and of an engine's seconds.
    pub fn logarithms(&self, engine: usize) -> Vec<(f64, f64)> {
        let of = |point: &Point| {
            Some(((point.pattern_length as f64).log10(), point.seconds[engine]?.log10()))
        };
        self.points.iter().filter_map(of).collect()
    }

    /// The e of time = c m^e, by least squares.
    pub fn exponent(&self, engine: usize) -> Option<f64> {
        let points = self.logarithms(engine);
        let mean = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
        let spread: f64 = points.iter().map(|(x, _)| (x - mean).powi(2)).sum();
        (spread > 0.0).then(|| points.iter().map(|(x, y)| (x - mean) * y).sum::<f64>() / spread)
    }
}

/// Times the chosen engines. It is an error if their answers differ.
pub fn time(work: &Work, chosen: &[bool; 4]) -> Result<Point> {
    let (pattern, letters) = match work {
        Work::Solve(instance) => (&instance.pattern, instance.strings.iter().map(Vec::len).sum()),
        Work::Search { pattern, text } => (pattern, text.iter().flatten().map(Vec::len).sum()),
    };
    let mut point = Point {
        pattern_length: pattern.len(),
        letters,
        seconds: [None; 4],
        first_seconds: [None; 4],
    };
    let (mut contenders, mut agreed) = (Vec::new(), None);
    for (number, (engine, name)) in
        ENGINES.into_iter().enumerate().filter(|&(number, _)| chosen[number])
    {
        let mut matcher = Matcher::new(pattern)?;
        matcher.set_engine(engine);
        point.first_seconds[number] = Some(run(work, &mut matcher)?);
        let answer = answer(work, &mut matcher)?;
        if *agreed.get_or_insert(answer) != answer {
            return Err(format!("{name} disagrees at m = {}", pattern.len()).into());
        }
        contenders.push((number, matcher, 0.0));
    }
    while contenders.iter().any(|&(_, _, spent)| spent < SECONDS_EACH) {
        for (number, matcher, spent) in
            contenders.iter_mut().filter(|contender| contender.2 < SECONDS_EACH)
        {
            let seconds = run(work, matcher)?;
            *spent += seconds.min(SECONDS_EACH / 4.5);
            point.seconds[*number] =
                Some(point.seconds[*number].map_or(seconds, |best| best.min(seconds)));
        }
    }
    Ok(point)
}

fn run(work: &Work, matcher: &mut Matcher) -> Result<f64> {
    matcher.reset();
    let start = Instant::now();
    match work {
        Work::Solve(instance) => {
            black_box(
                matcher
                    .solve_words(&instance.active, instance.strings.iter().map(Vec::as_slice))?,
            );
        }
        Work::Search { text, .. } => {
            for segment in text {
                black_box(matcher.feed(segment)?);
            }
        }
    }
    Ok(start.elapsed().as_secs_f64())
}

/// A digest of the extended prefixes; or of all hits, and the state at up to 200 places.
fn answer(work: &Work, matcher: &mut Matcher) -> Result<u64> {
    let digest = &mut DefaultHasher::new();
    matcher.reset();
    match work {
        Work::Solve(instance) => {
            matcher
                .solve_words(&instance.active, instance.strings.iter().map(Vec::as_slice))?
                .hash(digest);
        }
        Work::Search { text, .. } => {
            let mut state = vec![0; matcher.word_count()];
            for stretch in text.chunks(text.len().div_ceil(200)) {
                for segment in stretch {
                    matcher.feed(segment)?.hash(digest);
                }
                matcher.active_words(&mut state)?;
                state.hash(digest);
            }
        }
    }
    Ok(digest.finish())
}
