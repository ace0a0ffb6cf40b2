use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::{Folder, PAPER_TEXT, SAMPLE};

#[test]
fn bad_input_gives_status_1_with_the_place_and_the_cause() {
    let folder = Folder::with(&[("t", PAPER_TEXT), ("bad", "AC\nA{G,T")]);
    folder.fails("edsm search -p AC bad", 1, "bad, line 2, column 2: this '{' is not closed");
    folder.fails("edsm search -p AC missing", 1, "missing: No such file");
    folder.fails("gzip < t | head -c 40 > cut; edsm search -p AC cut", 1, "cut, byte");
    folder.fails("edsm search -p KEVQ t", 1, "--alphabet bytes");
    folder.fails("edsm search -p '' t", 1, "empty");
    folder.fails("edsm search -p ACGT -k 4 t", 1, "would match everywhere");
}

#[test]
fn bad_usage_gives_status_2() {
    let folder = Folder::with(&[("t", PAPER_TEXT)]);
    folder.fails("edsm search t", 2, "--pattern");
    folder.fails("edsm search -p AC -t 0 t", 2, "--threads");
    folder.fails("edsm search -p AC --region c:1-9 t", 2, "need a FASTA reference");
    folder.fails("edsm search -f - - < t", 2, "only one file can be standard input");
    folder.fails("edsm search -p AC t -o ./t", 2, "both an input and the output");
    folder.fails("edsm search -p AC - -o t < t", 2, "both an input and the output");
}

#[test]
fn a_late_fault_leaves_an_earlier_output_file_as_it_was() {
    let folder =
        Folder::with(&[("late", &format!("{}}}", PAPER_TEXT.repeat(20_000))), ("out", "earlier")]);
    for threads in [1, 2] {
        folder.fails(&format!("edsm search -p GTAT -t {threads} late -o out"), 1, "column 820001");
        assert_eq!(
            (folder.run("cat out"), folder.names()),
            ("earlier".into(), vec!["late".into(), "out".into()])
        );
    }
}

#[test]
fn a_full_disk_is_an_error_and_leaves_no_file() {
    let folder = Folder::with(&[]);
    folder.fails(
        &format!("ulimit -f 8; edsm search -p ACG {SAMPLE} -o out"),
        1,
        "out: File too large",
    );
    assert!(folder.names().is_empty());
    if std::path::Path::new("/dev/full").exists() {
        folder.fails(
            &format!("edsm search -p ACG {SAMPLE} > /dev/full"),
            1,
            "stdout: No space left",
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let script =
        "(yes 'ACGT{A,C}' || true) | edsm search -p ACG - 2> messages | head -n 2; cat messages";
    assert_eq!(
        Folder::with(&[]).run(script),
        "#text\tsegment\tpattern\tmismatches\tstrand\nstdin\t0\tACG\t0\t+\n"
    );
}

#[test]
fn an_interrupted_search_leaves_no_file() {
    for (name, number) in [("HUP", 1), ("INT", 2), ("USR1", libc::SIGUSR1), ("TERM", 15)] {
        let folder = Folder::with(&[]);
        let mut child = folder
            .command("exec env --default-signal edsm search -p GTAT - -o out")
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // More than a pipe holds, so the search is under way when this returns.
        stdin.write_all(PAPER_TEXT.repeat(50_000).as_bytes()).unwrap();
        assert_eq!(folder.names().len(), 1);
        folder.run(&format!("kill -{name} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert!(folder.names().is_empty());
    }
}

#[test]
fn a_search_under_nohup_outlives_a_hangup() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("exec nohup edsm search -p GTAT - -o out > /dev/null 2>&1");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let text = PAPER_TEXT.repeat(50_000);
    stdin.write_all(text.as_bytes()).unwrap();
    folder.run(&format!("kill -HUP {}", child.id()));
    stdin.write_all(text.as_bytes()).unwrap();
    drop(stdin);
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.names(), ["out"]);
}
