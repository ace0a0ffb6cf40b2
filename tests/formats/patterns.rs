//! Pattern files as people save them.

use edsm::formats::read_patterns;
use edsm::{Result, pattern::Alphabet};

use crate::support::*;

fn read(file: impl AsRef<[u8]>, alphabet: Alphabet) -> Result<String> {
    let patterns = read_patterns(input("p.txt", file), alphabet)?;
    let shown = patterns.iter().map(|p| format!("{}={}", p.name, p.letters.escape_ascii()));
    Ok(shown.collect::<Vec<_>>().join(" "))
}

#[test]
fn every_form_of_a_table_gives_the_same_patterns() {
    for sheet in [
        "fwd\tGTAT\nrev\tCCRA\n",
        "\u{feff}fwd,GTAT\r\n\r\n,\r\nrev,CCRA,,",
        "fwd;GTAT\rrev;CCRA\r",
        "# primers\n\"fwd\";\"GT AT\"\n; old\n rev , CC\u{a0}RA ",
        "fwd\t5'-GTAT-3'\nrev\t5\u{2032} \u{2013} CC RA \u{2013} 3\u{2019}",
        "name,sequence\nfwd,GTAT\nrev,CCRA",
        "Primer Name\tPrimer sequence (5'-3')\nfwd\tGTAT\nrev\tCCRA",
        "primer,seq\nfwd,GTAT\nrev,CCRA",
        "target,sgRNA\nfwd,GTAT\nrev,CCRA",
        "guide\tcrRNA\nfwd\tGTAT\nrev\tCCRA",
        "ID;sgRNA\nfwd;GTAT\nrev;CCRA",
        "Sequence,Name\nGTAT,fwd\nCCRA,rev",
        "sep=;\nOur panel of 2024\n;;\nwell;name;sequence;Tm\nA1;fwd;GTAT;60,5\nA2;rev;CCRA",
        ">fwd the first\nGT\nAT\n\n# second\n>rev\r\n5'-CCRA-3'\r\n",
    ] {
        assert_eq!(read(sheet, Alphabet::Dna).unwrap(), "fwd=GTAT rev=CCRA", "{sheet:?}");
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let marked = format!("\u{feff}{}", sheet.trim_start_matches('\u{feff}'));
            let wide: Vec<u8> = marked.encode_utf16().flat_map(unit).collect();
            assert_eq!(read(wide, Alphabet::Dna).unwrap(), "fwd=GTAT rev=CCRA", "{sheet:?}");
        }
    }
}

#[test]
fn names_are_kept_as_typed() {
    for (sheet, wanted) in [
        ("sequence\ngtat\n5'-AC GT-3'", "gtat=gtat ACGT=ACGT"),
        ("sgRNA\nCC,\nGG,", "CC=CC GG=GG"),
        ("CC,\nGG,", "CC=CC GG=GG"),
        (",CC\n;GG", "CC=CC GG=GG"),
        (";data\n>a\nAC\n;bad", "a=AC"),
        ("\"a, \"\"b\"\"\",AC\nc;d,GT\ne,f\tTT", "a, \"b\"=AC c;d=GT e,f=TT"),
        ("primer,AC\nid,RYRY", "primer=AC id=RYRY"),
        ("name,NNRY\nsequence,AC", "name=NNRY sequence=AC"),
    ] {
        assert_eq!(read(sheet, Alphabet::Dna).unwrap(), wanted);
    }
}

#[test]
fn a_mistyped_first_pattern_is_never_taken_for_a_header() {
    for first in [
        "ACGTXACGT",
        "fwd,ACGTXACGT",
        "name,ACGT1",
        "primer1 ACGTACGT",
        "seq1,XX",
        "primer,QQ",
        "MKEQ",
    ] {
        for rest in ["\nACGT", "\nname,sequence\na,ACGT"] {
            assert_refused(
                read(format!("{first}{rest}"), Alphabet::Dna),
                &["line 1", "--alphabet bytes"],
            );
        }
    }
}

#[test]
fn a_bad_line_is_named() {
    for (sheet, words) in [
        (&b"a,AC\n\nb,A-C"[..], ["line 3", "'-'"]),
        (b"a,AC,GT", ["line 1", "3 columns"]),
        (b"name,forward sequence,reverse sequence\na,AC,GT", ["line 1", "2 columns hold"]),
        (b"name,sequence\na,", ["line 2", "no letters"]),
        (b"fwd,GTAT\nKRAS,", ["line 2", "no letters"]),
        (b"KRAS\t\nfwd\tGTAT", ["line 1", "no letters"]),
        (b"GTTAGGCTTTGTG,TACAGGTGGAAGG", ["line 1", "is a sequence"]),
        (b">a\n>b\nAC", ["line 1", "no letters"]),
        (b"AC\n\"a,AC", ["line 2", "quote"]),
        (b"a,3'-AC-5'", ["line 1", "3' to 5'"]),
        (b"caf\xe9,AC", ["line 1", "UTF-8"]),
        (b"\xff\xfeA\0\n\0C", ["line 2", "UTF-16"]),
        (b"# nothing\n", ["p.txt", "no patterns"]),
    ] {
        assert_refused(read(sheet, Alphabet::Dna), &words);
    }
}

#[test]
fn bytes_are_kept_exactly() {
    for (sheet, wanted) in [
        ("a, b\r\n# c\n \nname\n", "a, b=a, b # c=# c  =  name=name"),
        ("# c\none\t\"x\" y\t\n", "one=\\\"x\\\" y\\t"),
        ("name,sequence\none,MK V\n", "one=MK V"),
        (">one\nMK \n#V\n", "one=MK #V"),
    ] {
        assert_eq!(read(sheet, Alphabet::Bytes).unwrap(), wanted);
    }
}
