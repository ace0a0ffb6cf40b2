//! Time against m on logarithmic axes, one panel for each family.

use std::fmt::{Error, Write};

use crate::measure::{ENGINES, Series};

const COLUMNS: usize = 3;
const PANEL: (f64, f64) = (330.0, 330.0);
/// The axes' box within a panel.
const LEFT: f64 = 62.0;
const RIGHT: f64 = 315.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = 234.0;
/// In the order of the engines. `auto` is a broad band, as another line usually runs on it.
const STROKES: [(&str, f64); 4] =
    [("#f2c14e", 8.0), ("#777777", 2.0), ("#0072b2", 2.0), ("#c8372d", 2.0)];

pub fn svg(all: &[Series]) -> Result<String, Error> {
    let width = PANEL.0 * all.len().min(COLUMNS) as f64;
    let height = PANEL.1 * all.len().div_ceil(COLUMNS) as f64;
    let mut out = String::new();
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}""#)?;
    writeln!(out, r#" font-family="sans-serif" font-size="12" stroke-linecap="round">"#)?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    for (number, series) in all.iter().enumerate() {
        let (x, y) = (PANEL.0 * (number % COLUMNS) as f64, PANEL.1 * (number / COLUMNS) as f64);
        writeln!(out, r#"<g transform="translate({x} {y})">"#)?;
        panel(&mut out, series)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")?;
    Ok(out)
}

fn panel(out: &mut String, series: &Series) -> Result<(), Error> {
    let lines = [0, 1, 2, 3].map(|engine| series.logarithms(engine));
    let bounds = |of: fn(&(f64, f64)) -> f64| {
        let values = || lines.iter().flatten().map(of);
        (values().fold(f64::MAX, f64::min) - 0.15, values().fold(f64::MIN, f64::max) + 0.15)
    };
    let ((x_low, x_high), (y_low, y_high)) = (bounds(|point| point.0), bounds(|point| point.1));
    let (y_low, y_high) = (y_low.floor(), y_high.ceil());
    let to_x = |x: f64| LEFT + (RIGHT - LEFT) * (x - x_low) / (x_high - x_low);
    let to_y = |y: f64| BOTTOM - (BOTTOM - TOP) * (y - y_low) / (y_high - y_low);

    writeln!(
        out,
        r#"<text x="{LEFT}" y="22" font-size="14" font-weight="bold">{}</text>"#,
        series.title
    )?;
    for power in x_low.ceil() as i32..=x_high.floor() as i32 {
        let x = to_x(power.into());
        line(out, &[(x, TOP), (x, BOTTOM)], ("#e4e4e4", 1.0))?;
        text(out, (x, BOTTOM + 16.0), "middle", &with_unit(power, 0, &["", "k", "M", "G"]))?;
    }
    for power in y_low as i32..=y_high as i32 {
        let y = to_y(power.into());
        line(out, &[(LEFT, y), (RIGHT, y)], ("#e4e4e4", 1.0))?;
        text(
            out,
            (LEFT - 6.0, y + 4.0),
            "end",
            &with_unit(power, -9, &[" ns", " µs", " ms", " s", " ks"]),
        )?;
    }
    text(out, (LEFT.midpoint(RIGHT), BOTTOM + 32.0), "middle", "pattern length m")?;
    for (engine, points) in lines.iter().enumerate() {
        line(
            out,
            &Vec::from_iter(points.iter().map(|&(x, y)| (to_x(x), to_y(y)))),
            STROKES[engine],
        )?;
        let (x, y) =
            (18.0 + 150.0 * (engine / 2) as f64, BOTTOM + 52.0 + 18.0 * (engine % 2) as f64);
        line(out, &[(x, y - 4.0), (x + 14.0, y - 4.0)], STROKES[engine])?;
        let exponent = series.exponent(engine).map(|exponent| format!(", m^{exponent:.2}"));
        text(
            out,
            (x + 22.0, y),
            "start",
            &(ENGINES[engine].1.to_owned() + &exponent.unwrap_or_default()),
        )?;
    }
    Ok(())
}

/// A power of ten, in `units` that are a thousand times apart, the first being 10^`lowest`.
fn with_unit(power: i32, lowest: i32, units: &[&str]) -> String {
    let steps = (power - lowest) as usize;
    format!("{}{}", ["1", "10", "100"][steps % 3], units[steps / 3])
}

fn line(
    out: &mut String,
    points: &[(f64, f64)],
    (colour, width): (&str, f64),
) -> Result<(), Error> {
    let points = Vec::from_iter(points.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
    writeln!(
        out,
        r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
    )
}

fn text(out: &mut String, (x, y): (f64, f64), anchor: &str, words: &str) -> Result<(), Error> {
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}
