//! Times the program and the library against a plain Shift-Or, and against any peer on PATH.
//!
//!     cargo bench --bench search -- [--genome STEM] [--dense STEM] [--cohort VCF] [WORD]...
//!
//! `docs/performance.md` describes the inputs. Words select the cases whose names have them.
//! Each case first checks that its contenders agree, and a disagreement ends the run.

mod baseline;
mod ed_cases;
mod inputs;
mod measure;
mod peers;
mod reference_cases;

use inputs::Inputs;

fn main() {
    let mut inputs = Inputs::default();
    let mut words = Vec::new();
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut path = || Some(arguments.next().expect("the option needs a path").into());
        match argument.as_str() {
            "--genome" => inputs.genome = path(),
            "--dense" => inputs.dense = path(),
            "--cohort" => inputs.cohort = path(),
            "--bench" => {}
            option if option.starts_with("--") => panic!("unknown option {option}"),
            _ => words.push(argument),
        }
    }
    println!("vector level: {}", edsm::VectorLevel::default().name());
    let selected = |name: &str| {
        let is_selected = words.is_empty() || words.iter().any(|word| name.contains(word));
        if is_selected {
            println!("\n{name}");
        }
        is_selected
    };
    ed_cases::run(&inputs, &selected);
    reference_cases::run(&inputs, &selected);
}
