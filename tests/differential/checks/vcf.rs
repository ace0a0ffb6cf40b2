//! FASTA and any number of VCF files, whole and by region, with filters and genotypes.

use edsm::formats::Format;
use edsm::text::Region;
use fastrand::Rng;

use super::compare::{Answer, Trial, assert_same_table};
use super::random::{self, letters, one_in, pick, saved, size, wrapped};
use super::{Case, Verdict, fasta, number, records, variation};

pub(super) const COLUMNS: &str =
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tS0\tS1\tS2\n";

/// A reference with variants on its contigs `c0`, `c1` and so on.
pub(super) struct Cohort {
    pub(super) fasta: String,
    /// The lines of VCF, sorted.
    pub(super) records: Vec<String>,
    pub(super) settings: String,
    /// What some haplotype spells.
    pub(super) spelled: String,
}

impl Cohort {
    pub(super) fn new(random: &mut Rng) -> Self {
        let (pool, count) = (random::pool(random), random.usize(1..4));
        let (fasta, records, settings, spelled) = Default::default();
        let mut cohort = Self { fasta, records, settings, spelled };
        let ploidies = [2, pick(random, &[1, 2, 2, 3]), pick(random, &[2, 2, 0])];
        for contig in 0..count {
            let usual = pick(random, &[10, 60, 400]);
            let length = 1 + size(random, usual);
            let reference = letters(random, pool, length);
            cohort.fasta +=
                &format!(">c{contig} more\n{}", wrapped(&reference, random.usize(20..90)));
            let mut starts =
                Vec::from_iter((0..size(random, 10).min(50)).map(|_| random.usize(..length)));
            starts.sort();
            let mut done = 0;
            for start in starts {
                let end = length.min(start + pick(random, &[1, 1, 1, 1, 2, 3, 6, 40]));
                let (site, alleles) = site(random, pool, &reference[start..end], start);
                if start >= done && alleles[0].bytes().all(|it| it.is_ascii_alphabetic()) {
                    cohort.spelled += &format!("{}{}", &reference[done..start], alleles[0]);
                    done = end;
                }
                let calls = calls(random, ploidies, alleles.len());
                cohort.records.push(format!("c{contig}\t{site}\t{calls}\n"));
            }
            cohort.spelled += &reference[done..];
            if contig == 0 || random.bool() {
                let from = random.usize(1..=length);
                cohort.settings = format!("region=c{contig}:{from}-{}", from + size(random, 30));
            }
        }
        for (setting, rarity) in [(" haplotypes", 3), (" pass", 5), (" af=3", 5), (" skip", 4)] {
            if one_in(random, rarity) {
                cohort.settings += setting;
            }
        }
        cohort
    }
}

/// The columns from POS to INFO, and the ALT alleles.
fn site(random: &mut Rng, pool: &str, old: &str, start: usize) -> (String, Vec<String>) {
    let alleles = Vec::from_iter((0..pick(random, &[1, 1, 1, 2, 3])).map(|_| {
        let length = pick(random, &[1, 1, 1, 1, 2, 4, 20]);
        match random.u8(..10) {
            0 => pick(random, &["<DEL>", "<DEL>", "<CN0>", "*", "<NON_REF>", "<INS>", "A[c:1["])
                .into(),
            1 | 2 if old.len() > 1 => old[..1].into(),
            3 => old[..1].to_owned() + &letters(random, pool, length),
            4 => letters(random, pool, length) + old,
            _ => letters(random, pool, length),
        }
    }));
    let info = match random.u8(..if alleles.concat().contains('<') { 3 } else { 8 }) {
        0 => format!("END={}", start + size(random, 12)),
        1 => format!("AF=0.5;SVLEN=-{}", size(random, 12)),
        2 => "AC=1,4;AN=6".into(),
        3 => "AF=0.25,0.5".into(),
        _ => ".".into(),
    };
    let filter = pick(random, &["PASS", "PASS", ".", "low"]);
    (format!("{}\t.\t{old}\t{}\t.\t{filter}\t{info}", start + 1, alleles.join(",")), alleles)
}

/// The columns from FORMAT on. A sample of ploidy 0 has any calls at all.
fn calls(random: &mut Rng, ploidies: [usize; 3], alleles: usize) -> String {
    let format = pick(random, &["GT", "GT", "GT:DP", "GT:PS"]);
    let mut columns = format.to_owned();
    for (sample, ploidy) in ploidies.into_iter().enumerate() {
        let joint = if sample > 0 && one_in(random, 5) { "/" } else { "|" };
        let call =
            Vec::from_iter((0..if ploidy > 0 { ploidy } else { random.usize(1..4) }).map(|_| {
                if one_in(random, 20) { ".".into() } else { random.usize(..=alleles).to_string() }
            }));
        columns += &format!("\t{}", call.join(joint));
        columns += match format {
            "GT" => "",
            "GT:PS" if ploidy > 0 => ":.",
            _ => pick(random, &[":1", ":2"]),
        };
    }
    columns
}

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let Cohort { mut fasta, mut records, settings, spelled } = Cohort::new(random);
    if one_in(random, 3) {
        random.shuffle(&mut records);
    }
    if one_in(random, 8) {
        fasta = fasta.replace(">c", ">chrc");
    }
    let mut files = vec![saved(random, fasta)];
    let per_file = records.len() / pick(random, &[1, 1, 1, 1, 2, 3]) + 1;
    for records in records.chunks(per_file) {
        files.push(saved(random, format!("##fileformat=VCFv4.3\n{COLUMNS}{}", records.concat())));
    }
    random::input(random, &settings, &spelled, &files)
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let texts = (1..case.files.len()).map(|index| case.text(index)).collect();
    check_as(case, texts).is_some_and(|(_, answer)| answer.has_hits())
}

/// Checks a case whose files of variants say what `texts` do. If the reference has an answer, this
/// gives the files and the table.
pub(super) fn check_as<'a>(
    case: &'a Case,
    texts: Verdict<Vec<String>>,
) -> Option<(Trial<'a>, Answer)> {
    let mut trial = Trial::new(case, Format::Fasta);
    trial.source.vcfs = (1..case.files.len()).map(|index| trial.path(index)).collect();
    if case.files.len() > 1 {
        trial.source.pass_only = case.has("pass");
        trial.source.min_af = records::least_frequency(case);
        trial.source.skip_ref_mismatches = case.has("skip");
    }
    let expected = texts.and_then(|texts| {
        let vcfs =
            texts.iter().map(|text| records::parse(text, case)).collect::<Verdict<Vec<_>>>()?;
        variation::search(case, &fasta::parse(&case.text(0)?, case.is_dna(), &[])?, &vcfs)
    });
    case.pattern_set()?;
    let whole = trial.compare(&expected).filter(|_| expected.is_ok());
    check_region(case, &trial, whole.as_ref());
    Some((trial, whole?))
}

/// The region's rows must be those of the `whole` table that end in it, if there is one.
pub(super) fn check_region(case: &Case, trial: &Trial, whole: Option<&Answer>) {
    let Some(text) = case.value("region") else { return };
    let Ok(region) = text.parse::<Region>() else { return };
    let mut source = trial.source.clone();
    (source.region, source.input.threads) = (Some(region.clone()), case.number("threads", 4));
    let answer = trial.search(&source, true);
    let Some(whole) = whole else { return };
    let contigs = fasta::parse(&case.text(0).unwrap(), case.is_dna(), &[]).unwrap();
    let named = |name| contigs.iter().find(|it| variation::bare(&it.0) == variation::bare(name));
    if !text.is_ascii() || (text != region.name && named(text).is_some()) {
        return;
    }
    let Some((name, _)) = named(&region.name) else {
        return assert!(answer.is_err(), "a region on no contig is accepted");
    };
    let lines = whole.table.split_inclusive(|&byte| byte == b'\n').enumerate().filter(|line| {
        let line_text = String::from_utf8_lossy(line.1);
        let fields = Vec::from_iter(line_text.split('\t'));
        let is_within = |end: usize| (region.from..=region.to).contains(&end.max(1));
        line.0 == 0 || (fields[0] == name && number(fields[2]).is_some_and(is_within))
    });
    assert_same_table(&answer.unwrap().table, &Vec::from_iter(lines.map(|it| it.1)).concat());
}
