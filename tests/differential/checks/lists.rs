//! Files of patterns and of samples.
//!
//! Their readers guess at headers and columns, so the reference knows only plain files. Whatever
//! else is accepted must lose no row that is clearly a pattern, and survive being saved again.

use edsm::formats::{Input, read_patterns, read_samples};
use edsm::pattern::{Alphabet, Pattern};
use fastrand::Rng;

use super::Case;
use super::plain::is_dna;
use super::random::{self, letters, one_in, pick, saved};

const NAME: &str = "list.txt";
/// A header, and a row with `@` for the name and `$` for the letters.
const STYLES: [(&str, &str); 10] = [
    ("", "$\n"),
    ("", "@\t$\n"),
    ("", ">@ more\n$\n"),
    ("# primers\n", "@,$\n\n"),
    ("name,sequence\n", "@,5'-$-3'\n"),
    ("sep=;\nID;Primer sequence (5'-3');Tm\n", "@; $ ;60\n"),
    ("Our panel as ordered\n\"Probe\"\t\"Name\"\n", "\"$\"\t\"@\"\n"),
    ("", "\"@\",\"5\u{2032} $ 3\u{2032}\",,\n"),
    ("// guides\n", "@;$\n"),
    ("; old FASTA\n", ">@\n\n $\n"),
];
const PLAIN_STYLES: usize = 3;

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let pool = random::pool(random);
    let patterns = Vec::from_iter((0..random.usize(1..8)).map(|index| {
        let length = random.usize(1..40);
        Pattern { name: format!("p{index}"), letters: letters(random, pool, length).into() }
    }));
    let styles = if one_in(random, 3) { STYLES.len() } else { PLAIN_STYLES };
    let text = save(&patterns, pick(random, &STYLES[..styles]));
    let file = if one_in(random, 10) { utf16(&text, random.bool()) } else { saved(random, text) };
    let settings =
        format!("style={} {}\n\n", random.u8(..), if one_in(random, 8) { "bytes" } else { "" });
    [settings.into(), file].concat()
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let (file, text) = (case.file(0), case.text(0).ok());
    let samples = accepted(file, read_samples);
    let is_name = |line: &str| line.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if let Some(text) = text.as_ref().filter(|text| text.lines().all(is_name)) {
        assert_eq!(samples.unwrap_or_default(), Vec::from_iter(text.split_whitespace()));
    }

    let alphabet = case.options().alphabet;
    let read = |file: &[u8]| accepted(file, |input| read_patterns(input, alphabet));
    let (found, wanted) = (read(file), text.as_deref().and_then(parse));
    if wanted.is_some() && alphabet == Alphabet::Dna {
        assert_eq!(found, wanted);
    }
    let Some(found) = found else { return false };
    assert!(found.iter().all(|pattern| !pattern.name.is_empty() && !pattern.letters.is_empty()));
    if let Some(text) = &text {
        assert_eq!(read(text.replace('\n', "\r\n").as_bytes()).as_ref(), Some(&found));
        assert_eq!(read(&utf16(text, file.len() % 2 == 0)).as_ref(), Some(&found));
        let is_pattern = |line: &&str| line.len() > 2 && line.chars().all(|it| "ACGT".contains(it));
        for line in text.lines().filter(is_pattern) {
            let has_line =
                |it: &Pattern| memchr::memmem::find(&it.letters, line.as_bytes()).is_some();
            assert!(found.iter().any(has_line), "{line} is lost");
        }
    }
    if alphabet == Alphabet::Dna {
        assert!(found.iter().all(|pattern| is_dna(&pattern.letters)));
        let renamed = |(index, pattern)| Pattern { name: format!("p{index}"), ..pattern };
        let patterns = Vec::from_iter(found.into_iter().enumerate().map(renamed));
        let style = STYLES[1 + case.number("style", STYLES.len() - 1)];
        assert_eq!(read(save(&patterns, style).as_bytes()), Some(patterns), "{style:?}");
    }
    wanted.is_some() && alphabet == Alphabet::Dna
}

fn accepted<T>(file: &[u8], read: impl Fn(Input) -> edsm::Result<T>) -> Option<T> {
    let outcome = Input::from_bytes(NAME, file.into()).and_then(read);
    outcome.inspect_err(|error| assert!(error.to_string().starts_with(NAME), "{error}")).ok()
}

fn save(patterns: &[Pattern], (header, row): (&str, &str)) -> String {
    let row = |it: &Pattern| {
        row.replace('@', &it.name).replace('$', str::from_utf8(&it.letters).unwrap())
    };
    header.to_owned() + &patterns.iter().map(row).collect::<String>()
}

fn utf16(text: &str, is_big_endian: bool) -> Vec<u8> {
    let bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(bytes).collect()
}

/// FASTA, or lines of a sequence that may follow a numbered name and a tab.
fn parse(text: &str) -> Option<Vec<Pattern>> {
    let mut patterns = Vec::<Pattern>::new();
    let first = text.lines().find(|line| !line.is_empty())?.to_lowercase();
    (!["dna", "rna", "cdna", "grna", "sgrna", "crrna"].contains(&first.as_str())).then_some(())?;
    let is_numbered = |name: &str| name.strip_prefix('p').and_then(super::number).is_some();
    for line in text.lines().filter(|line| !line.is_empty()) {
        match (text.starts_with('>'), line.strip_prefix('>'), line.split_once('\t')) {
            (true, Some(header), _) => {
                let name = header.split_whitespace().next()?.into();
                patterns.push(Pattern { name, letters: Vec::new() });
            }
            (true, None, _) => patterns.last_mut()?.letters.extend(line.bytes()),
            (false, _, Some((name, letters))) if is_numbered(name) => {
                patterns.push(Pattern { name: name.into(), letters: letters.into() });
            }
            _ => patterns.push(Pattern::unnamed(line)),
        }
    }
    let is_sound = |pattern: &Pattern| !pattern.letters.is_empty() && is_dna(&pattern.letters);
    (!patterns.is_empty() && patterns.iter().all(is_sound)).then_some(patterns)
}
