//! Times each engine on each family of inputs, and checks that they agree.
//!
//! `cargo bench --bench engines -- [FAMILY]... [--eds FILE] [--plot FILE.svg]`
//!
//! With no family named it runs them all. `--eds` replaces the generated text of `real`.
//! `strassen` is no family: it compares one Strassen step with a plain product.

mod cut_over;
mod families;
mod measure;
mod plot;
#[path = "../../tests/engines/reductions.rs"]
mod reductions;

use std::{error::Error, path::PathBuf};

use families::FAMILIES;
use measure::{ENGINES, Point, Series};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let (mut names, mut eds, mut plot) = (Vec::new(), None, None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut path =
            || arguments.next().map(PathBuf::from).ok_or(format!("{argument} needs a file"));
        match argument.as_str() {
            "--bench" => {}
            "--eds" => eds = Some(path()?),
            "--plot" => plot = Some(path()?),
            "strassen" => return cut_over::print(),
            name if FAMILIES.iter().any(|family| family.name == name) => names.push(argument),
            _ => {
                let known = FAMILIES.map(|family| family.name).join(", ");
                return Err(
                    format!("{argument} is none of {known}, strassen, --eds, --plot").into()
                );
            }
        }
    }

    let mut all = Vec::new();
    for family in &FAMILIES {
        if !names.is_empty() && !names.iter().any(|name| name == family.name) {
            continue;
        }
        println!("\n{}: {} (milliseconds)", family.name, family.title);
        print_row(
            ["m", "N"],
            ENGINES.map(|(_, name)| name),
            ["auto/best", "occ./matrix", "first auto"],
        );
        let mut series = Series { title: family.title, points: Vec::new() };
        for &size in family.sizes {
            let work = (family.generate)(size, eds.as_deref())?;
            series.points.push(measure::time(&work, &series.worth_timing())?);
            series.points.last().into_iter().for_each(print_point);
        }
        let exponents = [0, 1, 2, 3].map(|engine| show(series.exponent(engine), 2));
        print_row(["exponent", ""], exponents, [""; 3]);
        all.push(series);
    }
    plot.map_or(Ok(()), |path| Ok(std::fs::write(path, plot::svg(&all)?)?))
}

fn print_point(point: &Point) {
    let [auto, forced @ ..] = point.seconds;
    let [_, occurrences, matrix] = forced;
    let ratio = |a: Option<f64>, b: Option<f64>| show(a.zip(b).map(|(a, b)| a / b), 2);
    let best = forced.into_iter().flatten().reduce(f64::min);
    let milliseconds = |seconds: Option<f64>| show(seconds.map(|seconds| 1e3 * seconds), 3);
    print_row(
        [point.pattern_length, point.letters],
        point.seconds.map(milliseconds),
        [ratio(auto, best), ratio(occurrences, matrix), milliseconds(point.first_seconds[0])],
    );
}

fn show(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

fn print_row(sizes: [impl ToString; 2], engines: [impl ToString; 4], rest: [impl ToString; 3]) {
    let cells = (sizes.map(|cell| cell.to_string()).into_iter())
        .chain(engines.map(|cell| cell.to_string()))
        .chain(rest.map(|cell| cell.to_string()));
    println!("{}", cells.map(|cell| format!("{cell:>13}")).collect::<String>().trim_end());
}
