use super::*;
use crate::formats::Format;
use crate::text::Step;

fn read(text: &str, with_paths: bool) -> Result<(Graph, Report)> {
    let input = Input::from_bytes("g.gfa", text.replace(' ', "\t").into_bytes())?;
    read_gfa(input, Alphabet::Dna, with_paths)
}

#[test]
fn lines_come_in_any_order_and_nodes_have_any_names() {
    let text = "P p 7+,a,b+-,007+ *\r\nW s 1 c 10 * <007>a,b+\n\nL 7 + a,b+ - 0M\nS 7 ac LN:i:2\n\
                # note\nS a,b+ G\nL 007 - a,b+ + *\nS 007 T\nJ 7 + 007 + *\nS 8 A";
    let (graph, report) = read(text, true).unwrap();
    let names: Vec<&[u8]> = (0..graph.node_count()).map(|node| graph.name(node)).collect();
    assert_eq!(names, [&b"7"[..], b"a,b+", b"007", b"8"]);
    assert_eq!(
        graph.paths[0].steps,
        [Step::new(0, false), Step::new(1, true), Step::new(2, false)]
    );
    assert_eq!((graph.path_name(1), graph.paths[1].offset), ("s#1#c", 10));
    assert_eq!(graph.successors(Step::new(1, false)), [Step::new(0, true)]);
    assert_eq!(report.warnings()[0].first, "g.gfa, line 10");
}

#[test]
fn links_far_ahead_of_their_nodes_are_all_kept() {
    let links = (1..20_000).map(|node| format!("L {node} + {} + 0M\n", node + 1));
    let nodes = (1..=20_000).map(|node| format!("S {node} A\n"));
    let (graph, _) = read(&links.chain(nodes).collect::<String>(), false).unwrap();
    assert!(
        (0..19_999)
            .all(|node| graph.successors(Step::new(node, false)) == [Step::new(node + 1, false)])
    );
}

#[test]
fn faults_name_their_line_and_cause() {
    for (line, cause) in [
        ("L 1 + 3 + 0M", "node '3' is missing"),
        ("L 1 + 2 + 4M", "overlap '4M'"),
        ("L 1 + 2 + 0M1I", "overlap"),
        ("L 1 + 2 +", "overlap is missing"),
        ("L 1 > 2 + 0M", "neither + nor -"),
        ("S 3 * LN:i:5", "no sequence"),
        ("S 3", "no sequence"),
        ("S 3 AXG", "letter 2 of the node '3'"),
        ("S 2 A", "already a node '2'"),
        ("S 3 4 ACGT", "GFA 2"),
        ("H VN:Z:2.0", "GFA 2"),
        ("E * 1+ 2+ 0 1 0 1 *", "GFA 2"),
        ("ACGT", "no GFA record type"),
        ("P p 1+,9+ *", "node '9' is missing"),
        ("P p 1+,2+ *", "no link does"),
        ("P p 1+,2 *", "no orientation"),
        ("W s 1 c x 5 >1", "no position"),
        ("P p 1+;2+ *", "jump"),
        ("P p 1+;2+ 10J", "jump"),
    ] {
        let message = read(&format!("S 1 A\nS 2 C\n{line}\n"), true).unwrap_err().to_string();
        assert!(message.starts_with("g.gfa, line 3: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_cut_within_a_path_is_refused() {
    let start = "S 1 A\nS 12 GG\nS 123 TT\nL 1 + 123 + 0M\nL 123 + 12 + 0M\nL 1 + 12 + 0M\n";
    for last in ["P p 1+,123+,12+ *", "P p 1+,123+,12+ 0M,0M", "W s 0 c 10 15 >1>123>12"] {
        for with_paths in [false, true] {
            assert!(read(&format!("{start}{last}"), with_paths).is_ok());
            for length in 1..last.len() {
                let error = read(&format!("{start}{}", &last[..length]), with_paths).unwrap_err();
                assert!(error.to_string().starts_with("g.gfa, line 7: "), "{error}");
            }
        }
    }
}

#[test]
fn a_walk_that_does_not_fill_its_range_is_noted() {
    let notes = |range| read(&format!("S 1 AC\nW s 0 c {range} >1\n"), true).unwrap().1;
    assert!(notes("5 9").notes()[0].ends_with("line 2 spans 4 letters, but spells 2"));
    assert!(read("S 1 AC\nW s 0 c 5 9 >1 XX:i:1", true).is_ok(), "a tag shows that it is whole");
    assert!(["5 7", "5 *", "* *"].iter().all(|range| notes(range).notes().is_empty()));
}

#[test]
fn lines_that_end_with_a_bare_return_are_refused() {
    for text in ["S 1 AC LN:i:2\rS 2 GT\r", "S 1 AC LN:i:2\rS 2 GT\n", "S 1 A\n# x\rS 2 G"] {
        assert!(read(text, false).unwrap_err().to_string().contains("not CR alone"));
    }
}

#[test]
fn a_header_without_tags_still_shows_a_graph() {
    for (text, format) in [
        ("H\nS\ta\tACGT\n", Format::Gfa),
        ("H\t\r\n\r\nS\ta\tACGT", Format::Gfa),
        ("H\nSAC{G,T}\n", Format::Eds),
    ] {
        let mut input = Input::from_bytes("g", text.into()).unwrap();
        assert_eq!(Format::detect(&mut input).unwrap(), format);
    }
}
