//! Genotypes in every kind of file, and lists of samples.

use std::ops::ControlFlow;

use edsm::formats::read_samples;
use edsm::run::{LoadedText, Source};

use super::{cohort, rows, searcher, vcf};
use crate::support::{Folder, assert_refused, bgzf_blocks, data, gzip, input, letters};

#[test]
fn every_compression_gives_the_same_carriers() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    let reference = letters(&mut random, 3000);
    let samples: Vec<String> = (0..400).map(|sample| format!("s{sample}")).collect();
    let record = |at: usize| {
        let calls: Vec<_> = (0..400)
            .map(|_| ["0|1", "1|0"].get(random.usize(..40)).map_or("0|0", |it| it))
            .collect();
        format!("c {} {} GG GT {}", at + 1, &reference[at..=at], calls.join(" "))
    };
    let text = vcf(&samples.join(" "), &(0..3000).step_by(5).map(record).collect::<Vec<_>>());
    let (fasta, bytes) = (format!(">c\n{reference}\n"), text.as_bytes());
    let wanted = rows(&cohort(&folder, &fasta, &[bytes]), "AGG", 0).unwrap();
    assert!(wanted.len() > 200 && bytes.len() > 900_000);
    for (content, threads) in [
        (bgzf_blocks(bytes, 50_000).concat(), 2),
        (gzip(bytes), 1),
        (bytes.chunks(400_000).flat_map(gzip).collect(), 2),
        (zstd::encode_all(bytes, 1).unwrap(), 1),
        (format!("\u{feff}{}", text.replace('\n', "\r\n\r\n").trim_end()).into_bytes(), 1),
    ] {
        let mut source = cohort(&folder, &fasta, &[content]);
        source.input.threads = threads;
        assert!(rows(&source, "AGG", 0).unwrap() == wanted);
    }
}

#[test]
fn bcf_gives_the_carriers_of_its_vcf() {
    let folder = Folder::new();
    let odd = folder.write("ref.fa", ">c\nGGGGACGTTTTTCCCC\n");
    let real = data("chr20-sample.fa.gz");
    for (fasta, files, pattern) in [
        (odd, ["odd-calls.vcf", "odd-calls.bcf"], "NNNNNN"),
        (real, ["chr20-sample.vcf.gz", "chr20-sample.bcf"], "GGATT"),
    ] {
        let [text, binary] = files.map(|file| {
            let mut source = Source::new(&fasta);
            (source.haplotypes, source.vcfs) = (true, vec![data(file)]);
            rows(&source, pattern, 0).unwrap()
        });
        assert_eq!(text, binary);
        assert!(text.iter().any(|row| row.contains('>') && !row.ends_with("all")));
    }
}

fn carriers(text: &LoadedText) -> edsm::Result<Vec<String>> {
    let mut found = Vec::new();
    text.search(&searcher("GTCG", 0), 1, |hit| {
        found.extend(hit.carriers.unwrap().iter().map(|carrier| carrier.to_string()));
        ControlFlow::Continue(())
    })?;
    Ok(found)
}

#[test]
fn a_loaded_text_serves_several_threads_and_notices_a_changed_file() {
    let folder = Folder::new();
    let (fasta, text) = (">c\nGGGGACGT\n", vcf("a b", &["c 5 A T GT 0|1 1/0"]));
    let copied = cohort(&folder, fasta, &[gzip(text.as_bytes())]).open().unwrap().load().unwrap();
    let in_place = cohort(&folder, fasta, &[text]).open().unwrap().load().unwrap();
    std::thread::scope(|scope| {
        for text in [&copied, &copied, &in_place, &in_place] {
            scope.spawn(move || assert_eq!(carriers(text).unwrap(), ["a:2", "b:?"]));
        }
    });
    folder.write("0.vcf", vcf("a b", &["c 5 A T GT 0 1"]));
    assert_refused(carriers(&in_place), &["0.vcf", "changed"]);
}

#[test]
fn lists_of_samples_are_read_as_people_save_them() {
    let utf16: Vec<u8> = "\u{feff}a\r\nb c".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [
        &b"a\nb c\n"[..],
        b"\xef\xbb\xbf# cases\r\n a \r\n\r\n\"b c\"",
        b"Sample ID\tpop\na\tGBR\nb c\tFIN, north\n",
        b"sample;pop\na;GBR\n;\n\"b c\";FIN\n",
        b"pop,id,Sample\n\"GBR, south\",1,a\nFIN,2,b c\n",
        &utf16,
    ] {
        assert_eq!(read_samples(input("list", content)).unwrap(), ["a", "b c"]);
    }
    assert_refused(read_samples(input("list", "# nobody\n")), &["list", "no names"]);
}
