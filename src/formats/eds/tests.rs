use super::EdsReader;
use super::fault::first_fault;
use crate::formats::Input;
use crate::pattern::Alphabet;
use crate::{Result, VectorLevel};

fn segments(
    eds: &[u8],
    alphabet: Alphabet,
    level: VectorLevel,
    piece_bytes: usize,
) -> Result<Vec<Vec<String>>> {
    let mut reader = EdsReader::new(Input::from_bytes("t.eds", eds.to_vec())?, alphabet);
    (reader.level, reader.piece_bytes) = (level, piece_bytes);
    let text = reader.read_all(1)?;
    let strings = |index| text.segment(index).map(|s| s.escape_ascii().to_string()).collect();
    Ok((0..text.segment_count()).map(strings).collect())
}

#[test]
fn dialects_give_the_same_segments() {
    for eds in
        ["AC{G,T,}{}TA", "{AC}{G,T,E}{e}{TA}", "A\r\nC {G, T,\n} {,}T\tA\n\n", "AC{G,T,}{E,E}TA"]
    {
        for piece_bytes in [1, 3, 100] {
            let found =
                segments(eds.as_bytes(), Alphabet::Dna, VectorLevel::default(), piece_bytes);
            assert_eq!(found.unwrap(), [&["AC"][..], &["G", "T", ""], &[""], &["TA"]], "{eds}");
        }
    }
    let found = segments(b"M K{E,\0}\n", Alphabet::Bytes, VectorLevel::default(), 100).unwrap();
    assert_eq!(found, [&["M K"][..], &["E", "\\x00"]]);
}

#[test]
fn faults_name_their_place_and_cause() {
    for (eds, wanted) in [
        ("AC{G,T", "line 1, column 3: this '{' is not closed before the file ends"),
        ("AC\nA{C,{G,T}}", "line 2, column 2: this '{' is not closed before the next '{'"),
        ("{A,C}\r\n\r\nAC}G", "line 3, column 3: this '}' closes no '{'"),
        ("A,C", "line 1, column 2: this comma is outside braces"),
        ("{A,C}AEG", "line 1, column 7: 'E' is not a DNA letter"),
        ("{A,EE}", "line 1, column 4: 'E' is not a DNA letter"),
        ("{E,\0}", "line 1, column 4: byte 0x00 is not a DNA letter"),
    ] {
        for piece_bytes in [1, 4, 100] {
            let error =
                segments(eds.as_bytes(), Alphabet::Dna, VectorLevel::default(), piece_bytes)
                    .unwrap_err();
            assert!(error.to_string().starts_with(&format!("t.eds, {wanted}")), "{eds}: {error}");
        }
    }
}

#[test]
fn the_fast_parser_accepts_what_the_slow_one_does() {
    let parts = ["{", "}", ",", "E", "A", "\n", " ", "x", "{A,C}", "{AC,,E}", &"ACG".repeat(21)];
    let mut accepted = 0;
    for seed in 0..3000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let first = [0, 4][rng.usize(..2)];
        let eds: String =
            (0..rng.usize(..9)).map(|_| parts[rng.usize(first..parts.len())]).collect();
        let alphabet = [Alphabet::Dna, Alphabet::Bytes][rng.usize(..2)];
        let is_sound = first_fault(eds.as_bytes(), alphabet, true).is_none();
        accepted += usize::from(is_sound);
        for level in VectorLevel::available() {
            assert_eq!(
                segments(eds.as_bytes(), alphabet, level, rng.usize(1..200)).is_ok(),
                is_sound,
                "{eds:?}"
            );
        }
    }
    assert!((500..2500).contains(&accepted));
}
