//! An alignment, in aligned FASTA or Clustal.

use edsm::formats::Format;
use fastrand::Rng;

use super::Doubt::{Malformed, Open};
use super::compare::{Expected, Trial};
use super::eds::{Segments, check_conversion, search_carriers};
use super::fasta::{self, Records};
use super::plain::{Letters, is_dna};
use super::random::{self, letters, one_in, pick, saved, size, wrapped};
use super::{Case, Verdict, number, require};

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let (pool, columns) = (random::pool(random), 1 + size(random, 70));
    let (common, rarity) = (letters(random, pool, columns), pick(random, &[2, 10, 60]));
    let changes = format!("{pool}---.");
    let rows = Vec::from_iter((0..pick(random, &[1, 2, 3, 5, 12])).map(|_| -> String {
        let vary = |it: char| {
            if one_in(random, rarity) { letters(random, &changes, 1) } else { it.into() }
        };
        common.chars().map(vary).collect()
    }));
    let (mut text, width) = (String::new(), random.usize(10..80));
    if random.bool() {
        for (index, row) in rows.iter().enumerate() {
            text += &format!(">row{index} more\n{}", wrapped(row, width));
        }
    } else {
        text += "CLUSTAL W (1.83) multiple sequence alignment\n\n";
        for start in (0..columns).step_by(width) {
            let end = columns.min(start + width);
            let count = if random.bool() { format!(" {end}") } else { String::new() };
            for (index, row) in rows.iter().enumerate() {
                text += &format!("row{index}   {}{count}\n", &row[start..end]);
            }
            text += "       ** :.\n\n";
        }
    }
    let spelled = rows[random.usize(..rows.len())].replace(['-', '.'], "");
    let (settings, file) = (pick(random, &["", "haplotypes"]), saved(random, text));
    random::input(random, settings, &spelled, &[file])
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let trial = Trial::new(case, Format::Msa);
    let rows = case.text(0).and_then(|text| parse(&text, case.is_dna()));
    let expected = rows.clone().map(|rows| {
        let segments = segments(&rows);
        if !trial.source.haplotypes {
            return Expected::from(Letters::of_segments(&segments).search(case));
        }
        let own = |row: usize| segments.iter().map(|strings| vec![strings[row].clone()]).collect();
        let carriers = rows.iter().enumerate().map(|(row, (name, _))| (name.clone(), own(row)));
        search_carriers(case, &Vec::from_iter(carriers)).into()
    });
    let has_hits = trial.compare(&expected).is_some_and(|answer| answer.has_hits());
    if let (Ok(rows), true) = (rows, case.has("show") && !trial.source.haplotypes) {
        check_conversion(case, &trial, &segments(&rows));
    }
    has_hits && expected.is_ok()
}

fn parse(text: &str, under_dna: bool) -> Verdict<Records> {
    let first = text.trim_start().lines().next().unwrap_or_default();
    let mut rows = if first.starts_with("CLUSTAL") {
        parse_clustal(text.trim_start(), under_dna)?
    } else {
        require(first.starts_with('>'), Open)?;
        fasta::parse(text, under_dna, &['-', '.'])?
    };
    require(rows.iter().all(|row| row.1.len() == rows[0].1.len()), Malformed)?;
    for letter in rows.iter_mut().flat_map(|row| &mut row.1).filter(|_| under_dna) {
        *letter = if *letter == b'.' { b'-' } else { letter.to_ascii_uppercase() };
    }
    Ok(rows)
}

fn parse_clustal(text: &str, under_dna: bool) -> Verdict<Records> {
    let mut rows = Records::new();
    for line in text.lines().skip(1).filter(|line| !line.chars().all(|it| " \t*:.".contains(it))) {
        let (name, letters) = match Vec::from_iter(line.split_whitespace())[..] {
            [name, letters] => (name, letters),
            [name, letters, count] if number(count).is_some() => (name, letters),
            [_] => return Err(Malformed),
            _ => return Err(Open),
        };
        require(!under_dna || is_dna(letters.replace(['-', '.'], "").as_bytes()), Malformed)?;
        match rows.iter_mut().find(|row| row.0 == name) {
            Some(row) => row.1.extend(letters.bytes()),
            None => rows.push((name.into(), letters.into())),
        }
    }
    require(!rows.is_empty(), Malformed).map(|()| rows)
}

/// Each segment has a string for each row.
fn segments(rows: &Records) -> Segments {
    let agrees = |column: usize| rows.iter().all(|row| row.1[column] == rows[0].1[column]);
    let columns = Vec::from_iter(0..rows[0].1.len());
    let strings = |run: &[usize]| {
        let letters = |row: &[u8]| run.iter().map(|&at| row[at]).filter(|&it| it != b'-').collect();
        rows.iter().map(|row| letters(&row.1)).collect()
    };
    columns.chunk_by(|&left, &right| agrees(left) == agrees(right)).map(strings).collect()
}
