//! FASTA and a BCF file, which the reference turns into VCF.

use fastrand::Rng;

use super::Doubt::{Malformed, Open};
use super::random::{self, one_in, pick};
use super::vcf::{self, COLUMNS, Cohort};
use super::{Case, Verdict, require};

/// The FILTER, INFO and FORMAT IDs, by their numbers.
const IDS: [&str; 10] = ["PASS", "low", "END", "SVLEN", "AF", "AC", "AN", "GT", "DP", "PS"];
const SAMPLES: usize = 3;
const FLOAT: u8 = 5;
const TEXT: u8 = 7;
/// Added to the least number of a type.
const MISSING: i64 = 0;
const NO_MORE: i64 = 1;

fn header() -> Vec<u8> {
    let mut text = "##fileformat=VCFv4.3\n".to_owned();
    for (number, id) in IDS.iter().enumerate() {
        let kind = ["FILTER", "INFO", "FORMAT"][usize::from(number > 1) + usize::from(number > 6)];
        text += &format!("##{kind}=<ID={id}>\n");
    }
    text += &format!("##contig=<ID=c0>\n##contig=<ID=c1>\n##contig=<ID=c2>\n{COLUMNS}\0");
    [b"BCF\x02\x02", &(text.len() as u32).to_le_bytes()[..], text.as_bytes()].concat()
}

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let Cohort { fasta, mut records, settings, spelled } = Cohort::new(random);
    if one_in(random, 3) {
        random.shuffle(&mut records);
    }
    let mut file = header();
    for line in records {
        file.extend(encode(line.trim_end(), pick(random, &[1, 1, 2, 3])));
    }
    random::input(random, &settings, &spelled, &[fasta.into(), file])
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let texts = (1..case.files.len()).map(|index| decode(case.file(index))).collect();
    vcf::check_as(case, texts).is_some_and(|(_, answer)| answer.has_hits())
}

fn least(kind: u8) -> i64 {
    -1 << ((4 << kind) - 1)
}

fn descriptor(kind: u8, count: usize) -> Vec<u8> {
    match count {
        ..15 => vec![(count as u8) << 4 | kind],
        _ => [vec![0xf0 | kind], integers(2, 1, &[count as i64])].concat(),
    }
}

/// Vectors of `count` numbers each.
fn integers(kind: u8, count: usize, numbers: &[i64]) -> Vec<u8> {
    let bytes = numbers.iter().flat_map(|it| it.to_le_bytes().into_iter().take(1 << (kind - 1)));
    descriptor(kind, count).into_iter().chain(bytes).collect()
}

/// Small numbers get the type `kind`.
fn encode(line: &str, kind: u8) -> Vec<u8> {
    let fields = Vec::from_iter(line.split('\t'));
    let id = |name| integers(kind, 1, &[IDS.iter().position(|&id| id == name).unwrap() as i64]);
    let alleles = Vec::from_iter([fields[3]].into_iter().chain(fields[4].split(',')));
    let pairs = Vec::from_iter(fields[7].split(';').filter_map(|pair| pair.split_once('=')));
    let keys = Vec::from_iter(fields[8].split(':'));
    let [contig, position] = [&fields[0][1..], fields[1]].map(|it| it.parse::<usize>().unwrap());
    let counts = [alleles.len() << 16 | pairs.len(), keys.len() << 24 | SAMPLES];
    let fixed = [contig, position - 1, alleles[0].len(), 0, counts[0], counts[1]];
    let mut site = fixed.map(|word| (word as u32).to_le_bytes()).concat();
    for text in [""].iter().chain(&alleles) {
        site.extend(descriptor(TEXT, text.len()).into_iter().chain(text.bytes()));
    }
    site.extend(if fields[6] == "." { vec![0] } else { id(fields[6]) });
    for (key, values) in pairs {
        let values = Vec::from_iter(values.split(',').map(|it| it.parse::<f32>().unwrap()));
        site.extend(id(key));
        if key == "AF" {
            site.extend(descriptor(FLOAT, values.len()));
            site.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        } else {
            let values = Vec::from_iter(values.iter().map(|&value| value as i64));
            site.extend(integers(kind.max(2), values.len(), &values));
        }
    }
    let mut calls = Vec::new();
    for (index, key) in keys.into_iter().enumerate() {
        let (count, mut numbers) = (if key == "GT" { 3 } else { 1 }, Vec::new());
        for text in fields[9..].iter().map(|column| column.split(':').nth(index).unwrap()) {
            let end = numbers.len() + count;
            numbers.extend(text.split(['|', '/']).enumerate().map(|(at, item)| match key {
                "GT" => {
                    2 * item.parse().map_or(0, |it: i64| it + 1)
                        + i64::from(at > 0 && text.contains('|'))
                }
                _ => item.parse().unwrap_or(least(kind) + MISSING),
            }));
            numbers.resize(end, least(kind) + NO_MORE);
        }
        calls.extend([id(key), integers(kind, count, &numbers)].concat());
    }
    let lengths = [&site, &calls].map(|part| (part.len() as u32).to_le_bytes());
    [lengths.concat(), site, calls].concat()
}

/// Only a file with the usual header has a verdict.
fn decode(file: &[u8]) -> Verdict<String> {
    let (mut rest, mut text) = (file.strip_prefix(&header()[..]).ok_or(Open)?, COLUMNS.to_owned());
    while !rest.is_empty() {
        let lengths = [word(&mut rest), word(&mut rest)];
        let [site, calls] = lengths.map(|length| rest.split_off(..length?).ok_or(Malformed).ok());
        text += &line(site.ok_or(Malformed)?, calls.ok_or(Malformed)?).ok_or(Open)?;
    }
    require(text.bytes().all(|byte| byte.is_ascii_graphic() || b"\t\n".contains(&byte)), Open)?;
    Ok(text)
}

fn word(rest: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize)
}

/// The items of `vectors` typed vectors, as VCF writes them.
fn values(rest: &mut &[u8], vectors: usize) -> Option<Vec<Vec<String>>> {
    let descriptor = *rest.split_off_first()?;
    let count = match descriptor >> 4 {
        15 => {
            single(rest.first().filter(|&&it| it >> 4 == 1).and(Some(&mut *rest))?)?.parse().ok()?
        }
        count => usize::from(count),
    };
    let vector = |_| match descriptor & 15 {
        0 if count == 0 => Some(Vec::new()),
        kind @ 1..=3 => {
            let width = 1 << (kind - 1);
            let numbers = rest.split_off(..count * width)?.chunks(width).map(|bytes| {
                let (high, low) = bytes.split_last().unwrap();
                low.iter()
                    .rev()
                    .fold(i64::from(*high as i8), |sum, &byte| sum << 8 | i64::from(byte))
            });
            let numbers = Vec::from_iter(numbers);
            let end =
                numbers.iter().rposition(|&it| it != least(kind) + NO_MORE).map_or(0, |at| at + 1);
            let item = |&number: &i64| match number - least(kind) {
                MISSING => Some(".".into()),
                ..8 => None,
                _ => Some(number.to_string()),
            };
            numbers[..end].iter().map(item).collect()
        }
        FLOAT => (0..count)
            .map(|_| Some(f64::from(f32::from_bits(word(rest)? as u32)).to_string()))
            .collect(),
        TEXT => {
            let text = str::from_utf8(rest.split_off(..count)?).ok()?;
            (!text.contains([',', ';', '\t', '\n'])).then(|| vec![text.into()])
        }
        _ => None,
    };
    (0..vectors).map(vector).collect()
}

fn single(rest: &mut &[u8]) -> Option<String> {
    let [item] = values(rest, 1)?.remove(0).try_into().ok()?;
    Some(item)
}

fn line(mut site: &[u8], mut calls: &[u8]) -> Option<String> {
    let (site, calls) = (&mut site, &mut calls);
    let [contig, position, _, _, sizes, columns] = [(); 6].map(|()| word(site));
    let (contig, position, sizes, columns) =
        (contig.filter(|&it| it < 3)?, position? + 1, sizes?, columns?);
    let id = |number: &String| IDS.get(number.parse::<usize>().ok()?).copied();
    let typed =
        |rest: &mut &[u8], kinds: &[u8]| kinds.contains(&(rest.first()? & 15)).then_some(());
    single(site)?;
    let allele = |_| typed(site, &[TEXT]).and_then(|()| single(site)).filter(|it| !it.is_empty());
    let alleles =
        (0..sizes >> 16).map(allele).collect::<Option<Vec<_>>>().filter(|it| it.len() > 1)?;
    typed(site, &[0, 1, 2, 3])?;
    let filters = values(site, 1)?[0].iter().map(id).collect::<Option<Vec<_>>>()?;
    let filter = if filters.iter().all(|&filter| filter == "PASS") { "PASS" } else { "low" };
    let mut info = ".".to_owned();
    for _ in 0..sizes & 0xffff {
        info += &format!(";{}={}", id(&single(site)?)?, values(site, 1)?[0].join(","));
    }
    (site.is_empty() && columns & 0xff_ffff == SAMPLES).then_some(())?;
    let (mut keys, mut samples) = (Vec::new(), [const { Vec::new() }; SAMPLES]);
    for _ in 0..columns >> 24 {
        keys.push(id(&single(calls)?)?);
        typed(calls, &[1, 2, 3])?;
        for (sample, items) in samples.iter_mut().zip(values(calls, SAMPLES)?) {
            sample.push(if keys.last() == Some(&"GT") {
                genotype(&items)?
            } else {
                items.join(",")
            });
        }
    }
    let samples = samples.map(|sample| sample.join(":")).join("\t");
    let (reference, alternates, keys) = (&alleles[0], alleles[1..].join(","), keys.join(":"));
    Some(format!(
        "c{contig}\t{position}\t.\t{reference}\t{alternates}\t.\t{filter}\t{info}\t{keys}\t{samples}\n"
    ))
}

fn genotype(codes: &[String]) -> Option<String> {
    let mut text = String::new();
    for (at, code) in codes.iter().enumerate() {
        let code: u32 = code.parse().ok().filter(|code| at > 0 || code & 1 == 0)?;
        text += if at == 0 { "" } else { ["/", "|"][code as usize & 1] };
        text += &(code >> 1).checked_sub(1).map_or(".".into(), |allele| allele.to_string());
    }
    Some(text)
}
