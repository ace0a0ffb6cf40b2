use edsm::VectorLevel;

use crate::support::{Folder, PAPER_TEXT, SAMPLE};

const FASTA: (&str, &str) = ("ref.fa", ">c\nGGGGACGTTTTTCCCC\n");
const VCF: (&str, &str) =
    ("calls.vcf", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nc\t5\t.\tACG\tA\t.\t.\t.\n");

/// With blanks for tabs.
fn table(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("edsm search {arguments}")).replace('\t', " ")
}

#[test]
fn the_papers_example_ends_in_three_segments_however_it_arrives() {
    let folder = Folder::with(&[("t", PAPER_TEXT)]);
    let rows =
        "#text segment pattern mismatches strand\nt 1 GTAT 0 +\nt 5 GTAT 0 +\nt 6 GTAT 0 +\n";
    assert_eq!(table(&folder, "-p GTAT t"), rows);
    assert_eq!(table(&folder, "-p GTAT - < <(gzip < t)"), rows.replace("\nt ", "\nstdin "));
    assert_eq!(table(&folder, "-p GTAT t -o out && cat out"), rows);
    assert_eq!(folder.names(), ["out", "t"]);
}

#[test]
fn a_deletion_makes_one_hit_and_not_another() {
    let rows = table(&Folder::with(&[FASTA, VCF]), "-p GGATTT -p GACGCGTT --vcf calls.vcf ref.fa");
    assert_eq!(
        rows,
        "#chrom start end pattern mismatches strand sequence variants\nc 2 10 GGATTT 0 + GGATTT 5:ACG>A\n"
    );
}

#[test]
fn counts_list_every_pattern_and_a_palindrome_on_both_strands() {
    let rows = table(&Folder::with(&[FASTA]), "--count -p ACGT -p GAGAG -p GGG ref.fa");
    assert_eq!(rows, "#pattern hits forward reverse\nACGT 2 1 1\nGAGAG 0 0 0\nGGG 4 2 2\n");
}

#[test]
fn an_exact_end_follows_the_pattern_to_the_other_strand() {
    let folder = Folder::with(&[("r.fa", ">c\nAAGGCTCATTTTTGAGCCTT\n")]);
    let hits = |options| table(&folder, &format!("-c -k 1 -p AAGGCTCC {options} r.fa | tail -1"));
    assert_eq!(hits("--exact-first 7"), "AAGGCTCC 2 1 1\n");
    assert_eq!(hits("--exact-last 1"), "AAGGCTCC 0 0 0\n");
}

#[test]
fn alignments_add_their_columns() {
    let rows =
        table(&Folder::with(&[("a", ">x\nAC-GTA\n>y\nACTGCA\n")]), "--forward -p CTGT a | tail -1");
    assert_eq!(rows, "a 3 CTGT 0 + 4 5\n");
}

#[test]
fn graphs_give_gaf_and_name_the_paths_that_spell_a_hit() {
    let gfa = "S a GGAC\nS b TT\nS c CAG\nL a + b - 0M\nL b - c + 0M\nL a + c + 0M\nW s 1 x 100 109 <c>b<a\n".replace(' ', "\t");
    let folder = Folder::with(&[("g", &gfa)]);
    let inverted = "ACAAC 5 0 5 + >a<b>c 9 2 7 5 5 255 NM:i:0";
    assert_eq!(
        table(&folder, "-p ACAAC -p ACCA g"),
        format!("{inverted}\nACCA 4 0 4 + >a>c 7 2 6 4 4 255 NM:i:0\n")
    );
    assert_eq!(
        table(&folder, "-p ACAAC -p ACCA --haplotypes g"),
        format!("{inverted} hc:i:1 hp:Z:s#1#x:102:-\n")
    );
    assert_eq!(table(&folder, "-p TGGT g | cut -f 6"), "<c<a\n");
    assert_eq!(table(&folder, "-p TGGT --forward g"), "");
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let node = |id| {
        format!(
            "S\t{id}\t{}\nL\t{}\t+\t{id}\t+\t0M\n",
            if id == 250_000 { 'C' } else { 'A' },
            id - 1
        )
    };
    let gfa: String = ["S\t1\tA\n".to_owned()].into_iter().chain((2..300_000).map(node)).collect();
    let rows = Folder::with(&[("g", &gfa)]).run("ulimit -s 512; edsm search -p ACA g | cut -f 6");
    assert_eq!(rows, ">249999>250000>250001\n");
}

#[test]
fn tabs_and_line_breaks_in_names_cannot_break_a_row() {
    let folder = Folder::with(&[("a\nb", "x\ty"), ("r.fa", ">c\nx\x01y\n")]);
    let rows = folder.run(r"edsm search --alphabet bytes -p $'x\ty' $'a\nb' | tail -n +2");
    assert_eq!(rows, "a\\nb\t0\tx\\ty\t0\t+\n");
}

#[test]
fn the_view_for_people_lines_the_path_up_with_the_reference() {
    let folder = Folder::with(&[FASTA, VCF]);
    let script = "edsm search --pretty -k 1 --forward -p GGGATTA --vcf calls.vcf ref.fa";
    let view = "GGGATTA  c:2-10  strand +  1 mismatch\n  pattern    GGGA--TTA\n             ||||  ||x\n  \
                path       GGGA--TTT\n  reference  GGGACGTTT\n                 ^^\n  variants   5:ACG>A\n\n";
    assert_eq!(folder.run(script), view);
    let coloured = folder.run(&format!("{script} --color always"));
    let uncoloured: String =
        coloured.split('\x1b').filter_map(|part| Some(part.split_once('m')?.1)).collect();
    assert_eq!(uncoloured, view);
}

#[test]
fn threads_engines_levels_and_regions_give_the_same_bytes() {
    let folder = Folder::with(&[]);
    let search =
        format!("edsm search -p GGATTT -p TTTATTTATTTA -f tests/data/primers.tsv {SAMPLE}");
    let wanted = folder.run(&search);
    assert!(wanted.lines().count() > 30);
    for options in ["-t 3", "--engine bit-parallel", "--engine occurrences", "--engine matrix"] {
        assert_eq!(folder.run(&format!("{search} {options}")), wanted, "{options}");
    }
    for level in VectorLevel::available() {
        assert_eq!(folder.run(&format!("EDSM_VECTOR_LEVEL={} {search}", level.name())), wanted);
    }
    let halves =
        format!("{search} --region sample:1-27770; {search} --region sample:27771- | tail -n +2");
    assert_eq!(folder.run(&halves), wanted);
}

#[test]
fn converted_texts_keep_their_order_and_their_hits() {
    let folder = Folder::with(&[("t", "{ac}{E,A,t}\n{G}C{,}{T,A}")]);
    assert_eq!(folder.run("edsm convert t"), "AC{,A,T}G{C,C}{,}{T,A}\n");
    assert!(folder.run("edsm stats t").contains("segments\t6\n"));
    let counts = |text| folder.run(&format!("edsm search -c -f tests/data/primers.tsv {text}"));
    folder.run(&format!("edsm convert {SAMPLE} -o sample.eds"));
    assert_eq!(counts("sample.eds"), counts(SAMPLE));
}

#[test]
fn the_manual_and_the_completions_know_the_options() {
    let folder = Folder::with(&[]);
    assert!(folder.run("edsm manual").contains(r"\-\-exact\-last"));
    assert!(folder.run("edsm completions bash").contains("--exact-last"));
}

#[test]
fn names_cannot_split_a_gaf_path_or_a_list_of_paths() {
    let graph = "S\ta>b c\tAC\nS\t<\tGG\nL\ta>b c\t+\t<\t+\t0M\nP\tx,y\ta>b c+,<+\t*\n";
    assert_eq!(
        Folder::with(&[("g", graph)]).run("edsm search --haplotypes -p ACGG g | cut -f 6,15"),
        ">a%3Eb%20c>%3C\thp:Z:x%2Cy:0:+\n"
    );
}

#[test]
fn output_goes_through_links_and_open_descriptors() {
    let folder = Folder::with(&[("t", "ATGTAT")]);
    let (search, rows) = ("edsm search -c -p GTAT t", folder.run("edsm search -c -p GTAT t"));
    let script = format!("(echo a; {search} -o /dev/stdout; echo b) > log; cat log");
    assert_eq!(folder.run(&script), format!("a\n{rows}b\n"));
    let script = format!("echo a > log; {search} -o /dev/fd/3 3>> log; cat log");
    assert_eq!(folder.run(&script), format!("a\n{rows}"));
    assert_eq!(folder.run(&format!("ln -s new link; {search} -o link; cat new")), rows);
}
