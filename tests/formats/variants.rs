//! FASTA with VCF or BCF, read whole.

use edsm::formats::{Report, WarningKind};

use crate::support::*;

const FASTA: &str = ">c\nGGGGACGTTTTTCCCC\n";

fn counts(report: &Report) -> Vec<(WarningKind, u64)> {
    report.warnings().iter().map(|warning| (warning.kind, warning.count)).collect()
}

#[test]
fn alleles_are_trimmed_to_edits() {
    for (record, wanted) in [
        ("c 5 ACG A,*", &["5-7: 5:ACG>A"][..]),
        ("c 5 acg <NON_REF>,A,ACG", &["5-7: 5:acg>A"]),
        ("c 5 AC TC,AA", &["4-5:T 5:AC>TC", "5-6:A 5:AC>AA"]),
        ("c 8 TTT TT,TTTT", &["8-8:T 8:TTT>TTTT", "8-9: 8:TTT>TT"]),
        ("c 1 G AG", &["0-0:A 1:G>AG"]),
        ("c 16 C CA", &["16-16:A 16:C>CA"]),
        ("c 5 A t,G", &["4-5:t 5:A>t", "4-5:G 5:A>G"]),
        ("c 5 N <DEL> CIEND=1,2;SVLEN=9;END=7", &["5-7: 5:N><DEL>"]),
        ("c 5 A T,<DEL> END=.;SVLEN=-2", &["4-5:T 5:A>T", "5-7: 5:A><DEL>"]),
        ("c 0 N <DEL> END=16", &["0-16: 0:N><DEL>"]),
    ] {
        let (contigs, report) = read(FASTA, &[vcf(&[record])], &options(|_| ())).unwrap();
        assert_eq!(
            (edits(&contigs[0]), report),
            (wanted.iter().map(|&e| e.into()).collect(), Report::default())
        );
    }
}

#[test]
fn odd_records_are_used_or_counted_alike_in_vcf_and_bcf() {
    use WarningKind::*;
    let folder = Folder::new();
    let fasta = folder.write("ref.fa", format!(">c\n{}", "ACGT".repeat(10)));
    for file in ["odd-records.vcf", "odd-records.bcf"] {
        let read = |options| {
            let (contigs, report) = read_files(&fasta, &[data(file)], &options, 1).unwrap();
            let spans = edits(&contigs[0])
                .into_iter()
                .map(|edit| edit.split(':').next().unwrap().to_owned());
            (spans.collect::<Vec<_>>().join(" "), counts(&report))
        };
        let skipped =
            vec![(SymbolicAllele, 1), (Breakend, 2), (DeletionWithoutLength, 1), (PastContig, 1)];
        assert_eq!(
            read(options(|_| ())),
            ("0-1 2-3 3-5 8-12 9-11 9-12 17-17 17-33".into(), skipped)
        );
        assert_eq!(read(options(|o| o.pass_only = true)).0, "0-1 8-12 9-11 9-12 17-17 17-33");
        let (common, counts) = read(options(|o| o.min_af = Some(0.1)));
        assert_eq!(
            (common.as_str(), counts.last()),
            ("0-1 3-5 9-11 9-12 17-17 17-33", Some(&(UnknownFrequency, 2)))
        );
    }
}

#[test]
fn the_sample_is_the_same_in_vcf_and_bcf_in_blocks_of_any_size() {
    let read = |file, threads| {
        let found = read_files(&data("chr20-sample.fa.gz"), &[file], &options(|_| ()), threads);
        found.map(|(contigs, _)| edits(&contigs[0]))
    };
    let wanted = read(data("chr20-sample.vcf.gz"), 1).unwrap();
    assert_eq!(wanted.len(), 680);
    let mut bcf = Vec::new();
    let file = std::fs::File::open(data("chr20-sample.bcf")).unwrap();
    std::io::copy(&mut flate2::read::MultiGzDecoder::new(file), &mut bcf).unwrap();
    let folder = Folder::new();
    // Each gzip member arrives as a chunk of its own, so records straddle chunks in every way.
    for (size, threads) in [(97, 1), (1000, 2), (60_000, 1)] {
        let members: Vec<u8> = bcf.chunks(size).flat_map(gzip).collect();
        assert_eq!(read(folder.write("t.bcf", members), threads).unwrap(), wanted);
    }
    assert_refused(
        read(folder.write("t.bcf", &bcf[..bcf.len() - 1]), 1),
        &["record 680", "truncated"],
    );
    assert_refused(read(folder.write("t.bcf", &bcf[..100]), 1), &["truncated"]);
}

#[test]
fn order_and_packing_of_records_change_nothing() {
    let mut random = fastrand::Rng::with_seed(4);
    let references = [(); 3].map(|()| letters(&mut random, 5000));
    let fasta: String =
        references.iter().enumerate().map(|(c, text)| format!(">{c}\n{text}\n")).collect();
    let (mut records, mut wanted) = (Vec::new(), vec![Vec::new(); 3]);
    for _ in 0..3000 {
        let (contig, at, span) = (random.usize(..3), random.usize(..4990), random.usize(1..5));
        let reference = &references[contig][at..at + span];
        let info = "x".repeat(if random.u8(..200) == 0 { 9000 } else { random.usize(1..99) });
        records.push(format!("{contig} {} {reference} N {info}", at + 1));
        wanted[contig].push(((at, span), format!("{at}-{}:N {}:{reference}>N", at + span, at + 1)));
    }
    wanted.iter_mut().for_each(|edits| edits.sort_by_key(|edit| edit.0));
    let folder = Folder::new();
    let fasta = folder.write("ref.fa", fasta);
    let (text, bad) = (vcf(&records), vcf(&[&records[..2500], &["0 x A C".into()]].concat()));
    let packings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.trim_end().into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| bgzf_blocks(text.as_bytes(), 3000).concat(),
        |text| text.as_bytes().chunks(777).flat_map(gzip).collect(),
    ];
    for (pack, threads) in packings.into_iter().flat_map(|pack| [(pack, 1), (pack, 3)]) {
        let read = |text| {
            read_files(&fasta, &[folder.write("t.vcf", pack(text))], &options(|_| ()), threads)
        };
        for (contig, wanted) in read(&text).unwrap().0.iter().zip(&wanted) {
            assert!(edits(contig).iter().eq(wanted.iter().map(|edit| &edit.1)));
        }
        assert_refused(read(&bad), &["t.vcf, line 2503", "POS 'x'"]);
    }
}

#[test]
fn a_wrong_ref_is_an_error_or_a_counted_skip() {
    let file = [vcf(&["c 1 G A", "c 5 TTT T,TT", "c 6 G .", "c 7 N C", "c 16 CC C"])];
    assert_refused(read(FASTA, &file, &options(|_| ())), &["0.vcf, line 4", "c:5", "TTT", "ACG"]);
    let (contigs, report) = read(FASTA, &file, &options(|o| o.skip_ref_mismatches = true)).unwrap();
    assert_eq!(edits(&contigs[0]), ["0-1:A 1:G>A", "6-7:C 7:N>C"]);
    assert_eq!(counts(&report), [(WarningKind::ReferenceMismatch, 3)]);
    assert_refused(read(FASTA, &[vcf(&["c 17 A C"])], &options(|_| ())), &["c ends at 16"]);
    let ambiguous = |record| read(">c\nnRa", &[vcf(&[record])], &options(|_| ()));
    assert_eq!(edits(&ambiguous("c 1 TAA T").unwrap().0[0]), ["1-3: 1:TAA>T"]);
    assert_refused(ambiguous("c 2 C T"), &["has R"]);
}

#[test]
fn contigs_pair_across_files_and_by_chr() {
    let files = [
        vcf(&["2 1 C A", "decoy 1 A C", "decoy 2 A C"]),
        vcf(&["chr1 1 A G", "chr2 1 C T"]),
        vcf(&[""; 0]),
    ];
    let (contigs, report) = read(">1\nA\n>chr2\nC\n>3\nG", &files, &options(|_| ())).unwrap();
    let found: Vec<_> = contigs.iter().map(|contig| edits(contig).join(" ")).collect();
    assert_eq!(found, ["0-1:G 1:A>G", "0-1:A 1:C>A 0-1:T 1:C>T", ""]);
    assert_eq!((counts(&report), report.notes().len()), (vec![(WarningKind::UnknownContig, 2)], 1));

    let read = |fasta, records: &[&str]| read(fasta, &[vcf(records)], &options(|_| ()));
    let (both, _) = read(">chr1\nA\n>1\nC", &["1 1 C T", "chr1 1 A G"]).unwrap();
    assert_eq!([edits(&both[0]), edits(&both[1])], [["0-1:G 1:A>G"], ["0-1:T 1:C>T"]]);
    assert_refused(read(">chr1\nC\n>1\nC", &["1 1 C T"]), &["line 3", "rename"]);
    assert_refused(read(">1\nC\n>1\nC", &["1 1 C T"]), &["line 3", "called 1 too"]);
    assert_refused(read(">x\nC", &["1 1 C T"]), &["0.vcf", "none of its contigs"]);
}

#[test]
fn sloppy_files_are_read_and_cut_ones_refused() {
    let read = |file: &[u8]| read(FASTA, &[file], &options(|_| ()));
    let header = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tA\tB\n";
    let record = "c\t5\t.\tA\tT\t.\t.\t.\tGT\t0|1\t0|0";
    for file in [
        &b"c\t5\t\xff\0\tA\tT\t\t\t"[..],
        b"\n##contig=<ID=c,length=x\n##INFO=\n#CHROM POS\n\n  \nc\t5\t.\tA\tT\t.\t.\t.\tGT\n#late\n",
        format!("{header}{record}\t\r\n").as_bytes(),
    ] {
        assert_eq!(edits(&read(file).unwrap().0[0]), ["4-5:T 5:A>T"]);
    }
    for (file, words) in [
        (String::new(), ["0.vcf", "empty"]),
        ("##fileformat=VCFv4.2\n".into(), ["line 1", "truncated"]),
        (format!("{header}{}", &record[..record.len() - 4]), ["line 2", "10 columns"]),
        (format!("{header}{}", &record[..record.len() - 3]), ["line 2", "truncated"]),
        (format!("{header}{record}{record}\n"), ["line 2", "21 columns"]),
        (format!("{header}{record}\n").replace('\n', "\r"), ["line 1", "CR alone"]),
        (vcf(&["c 5 A T"]).replace('\n', "\r"), ["line 1", "CR alone"]),
        ("c\t5\t.\tA\tT".into(), ["line 1", "5 of the 8"]),
        ("c 5 . A T . . .".into(), ["line 1", "tabs"]),
        (vcf(&["c 5 A T,"]), ["line 3", "ALT allele ''"]),
        (vcf(&["c 5 A E"]), ["line 3", "--alphabet bytes"]),
        (vcf(&["c 5 - T"]), ["line 3", "REF '-'"]),
        (vcf(&["c 99999999999999999999 A T"]), ["line 3", "POS"]),
    ] {
        assert_refused(read(file.as_bytes()), &words);
    }
}
