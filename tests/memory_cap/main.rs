//! Under a rising cap on its address space, the program either says that memory ran out and leaves
//! no file, or gives the answer that it gives without one. It never aborts.
#![cfg(target_os = "linux")]

use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs, path::Path};

use tempfile::TempDir;

const COLUMNS: &str = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";
const MANY: usize = 30_000;

/// Leaves room to load the program and read its arguments, in KiB.
static LEAST_CAP: LazyLock<usize> = LazyLock::new(|| {
    let starts = |&cap: &usize| run(Path::new("."), cap, "search --help").status.success();
    (1..1000).map(|steps| 512 * steps).find(starts).unwrap() + 512
});

fn run(folder: &Path, cap: usize, arguments: &str) -> Output {
    let script = format!("ulimit -c 0 && ulimit -v {cap} && exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_edsm")]).current_dir(folder).output().unwrap()
}

/// `EDSM_CAP_STEP` asks for a finer sweep, in KiB.
fn sweep(files: &[(&str, &[u8])], commands: &[&str]) {
    let step: Option<usize> = env::var("EDSM_CAP_STEP").ok().map(|step| step.parse().unwrap());
    let temporary = TempDir::new().unwrap();
    let (folder, out) = (temporary.path(), temporary.path().join("out"));
    files.iter().for_each(|(name, content)| fs::write(folder.join(name), content).unwrap());
    for command in commands.iter().map(|command| format!("{command} -o out")) {
        let uncapped = run(folder, 1 << 30, &command);
        assert!(uncapped.status.success(), "{command}: {uncapped:?}");
        let wanted = fs::read(&out).unwrap();
        fs::remove_file(&out).unwrap();
        let (mut room, mut refusals) = (0, 0);
        loop {
            let output = run(folder, *LEAST_CAP + room, &command);
            if output.status.success() {
                break;
            }
            let message = String::from_utf8_lossy(&output.stderr);
            let is_clear = output.status.code() == Some(1) && message.contains("out of memory");
            assert!(is_clear, "{command}, with {room} KiB to spare: {}: {message}", output.status);
            assert_eq!(
                fs::read_dir(folder).unwrap().count(),
                files.len(),
                "{command} leaves a file"
            );
            (room, refusals) = (room + step.unwrap_or(1000 + room / 5), refusals + 1);
        }
        assert!(refusals > 0 && fs::read(&out).unwrap() == wanted, "{command}");
        fs::remove_file(&out).unwrap();
    }
}

fn letters(seed: usize, length: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed as u64);
    (0..length).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]).collect()
}

fn many(item: impl Fn(usize) -> String) -> String {
    (0..MANY).map(item).collect()
}

#[test]
fn many_patterns() {
    let patterns = many(|index| format!("p{index}\t{}\n", letters(index, 24)));
    sweep(
        &[("patterns", patterns.as_bytes()), ("eds", b"AC{G,T}A"), ("gfa", b"S\t1\tACGT\n")],
        &["search -f patterns --count eds", "search -f patterns -k 1 gfa"],
    );
}

#[test]
fn a_long_pattern() {
    let pattern = letters(0, 1 << 19);
    let fasta = format!(">c\n{pattern}\n");
    sweep(
        &[("pattern", pattern.as_bytes()), ("fasta", fasta.as_bytes())],
        &["search -f pattern --forward fasta", "search -f pattern --forward --pretty fasta"],
    );
}

#[test]
fn many_hits() {
    let eds = many(|index| format!("{}{{A,CT,}}", letters(index, 9)));
    let (zstd, fasta) = (zstd::encode_all(eds.as_bytes(), 1).unwrap(), letters(0, 1 << 19));
    sweep(
        &[("eds", &zstd), ("fasta", format!(">c\n{fasta}").as_bytes())],
        &["search -p ACG -t 2 eds", "convert eds", "search -p AC -t 2 fasta"],
    );
}

#[test]
fn many_contigs() {
    let fasta = many(|index| format!(">contig{index}\nACGTACGT\n"));
    let vcf = many(|index| format!("##contig=<ID=contig{index},length=8>\n"))
        + &many(|index| format!("contig{index}\t2\t.\tC\tT\t.\t.\t.\n"));
    sweep(
        &[("fasta", fasta.as_bytes()), ("vcf", vcf.as_bytes())],
        &["search -p CCC --vcf vcf fasta", "search -p ATG --region contig7 --vcf vcf fasta"],
    );
}

#[test]
fn many_samples() {
    let (names, calls) =
        (many(|index| format!("\tS{index}")), many(|it| format!("\t0/{}", it % 2)));
    let vcf = format!("{COLUMNS}{names}\nc\t2\t.\tC\tT\t.\t.\t.\tGT{calls}\n");
    let rows = many(|index| format!(">S{index}\nA-{}\n", letters(index, 4)));
    let samples = many(|index| format!("S{index}\n"));
    sweep(
        &[
            ("fasta", b">c\nACGT"),
            ("vcf", vcf.as_bytes()),
            ("rows", rows.as_bytes()),
            ("samples", samples.as_bytes()),
        ],
        &[
            "search -p ATG --haplotypes --samples-file samples --vcf vcf fasta",
            "search -p ATG --haplotypes rows",
        ],
    );
}

#[test]
fn a_large_graph() {
    let gfa = many(|node| {
        let (letters, next) = (letters(node, 5), (node + 1) % MANY);
        format!(
            "S\tn{node}\t{letters}\nL\tn{node}\t+\tn{next}\t+\t0M\nP\tp{node}\tn{node}+,n{next}+\t*\n"
        )
    });
    sweep(
        &[("gfa", gfa.as_bytes())],
        &["search -p ACGT --haplotypes gfa", "search -p ACG -t 2 gfa"],
    );
}
