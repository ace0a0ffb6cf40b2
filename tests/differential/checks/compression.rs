//! A file's content, compared with what the streaming decoders of flate2 and zstd give.

use std::io::Read;

use edsm::formats::{Input, InputOptions};
use fastrand::Rng;

use super::Case;
use super::case::BYTE_ORDER_MARK;
use super::packing::{PACKINGS, looks_packed, pack};
use super::random::{self, letters, one_in, pick, saved, size};

/// A few bytes of zstd can hold gigabytes.
const MOST_BYTES: usize = 1 << 22;

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let (packing, mut file) = (random.usize(..PACKINGS), Vec::new());
    for _ in 0..random.usize(1..4) {
        let (pool, length) = (random::pool(random), size(random, 500));
        let content = letters(random, pool, length);
        let content = saved(random, content);
        // gzip members and BGZF blocks can be mixed.
        let packing = if one_in(random, 4) && packing % 3 > 0 { 3 - packing } else { packing };
        file.extend(pack(&content, packing, pick(random, &[60, 300, 5000]).max(length / 10)));
    }
    let [threads, peek, read] = [4, 600, 600].map(|bound| random.usize(..bound));
    [format!("threads={threads} peek={peek} read={read}\n\n").into(), file].concat()
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, case.file(0)).unwrap();
    let mut options = InputOptions::default();
    options.threads = case.number("threads", 4);
    let found = Input::open(file.path(), &options).and_then(|input| read(input, case));
    match (found, unpack(case.file(0))) {
        (Ok(found), _) if found.len() >= MOST_BYTES => false,
        (Ok(found), wanted) => {
            let wanted = wanted.expect("a corrupt file is accepted");
            assert!(found == wanted.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&wanted));
            true
        }
        (Err(error), wanted) => {
            let message = error.to_string();
            assert!(message.contains(file.path().to_str().unwrap()), "no file: {message}");
            // To flate2, BGZF is gzip, whatever sizes it states and however it ends.
            let is_sound =
                wanted.is_some_and(|it| it.len() < MOST_BYTES) && !message.contains("BGZF");
            assert!(!is_sound, "a sound file is refused: {message}");
            false
        }
    }
}

fn read(mut input: Input, case: &Case) -> edsm::Result<Vec<u8>> {
    let (mut content, mut buffer) = (Vec::new(), vec![0; 1 + case.number("read", 1000)]);
    while content.len() < MOST_BYTES {
        let ahead = input.peek(case.number("peek", 1000))?.to_vec();
        let count = input.read(&mut buffer)?;
        assert!(ahead.iter().zip(&buffer[..count]).all(|(ahead, read)| ahead == read));
        if count == 0 {
            assert!(ahead.is_empty());
            break;
        }
        content.extend(&buffer[..count]);
    }
    Ok(content)
}

fn unpack(file: &[u8]) -> Option<Vec<u8>> {
    let reader: Box<dyn Read> = match file {
        [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        [b'B', b'Z', b'h', rest @ ..]
            if !matches!(rest, [b'1'..=b'9', b'1', b'A', b'Y', b'&', b'S', b'Y', ..]) =>
        {
            Box::new(file)
        }
        [0xfd, b'7', b'z', b'X', b'Z', rest @ ..] if rest.first() != Some(&0) => Box::new(file),
        _ if looks_packed(file) => {
            let mut frames = zstd::Decoder::new(file).unwrap();
            frames.window_log_max(31).unwrap();
            Box::new(frames)
        }
        _ => Box::new(file),
    };
    let mut content = Vec::new();
    reader.take(2 * MOST_BYTES as u64).read_to_end(&mut content).ok().map(|_| content)
}
