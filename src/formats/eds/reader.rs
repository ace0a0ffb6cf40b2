//! Reads EDS in pieces that threads can parse independently.

use std::mem::swap;
use std::ops::ControlFlow;

use super::fault::first_fault;
use super::parse::{Look, Parse};
use crate::formats::Input;
use crate::memory::TryGrow;
use crate::pattern::Alphabet;
use crate::text::EdText;
use crate::{Error, Location, Result, VectorLevel, parallel};

/// Small enough for a piece and all that is made of it to stay in a core's cache.
const PIECE_BYTES: usize = if cfg!(fuzzing) { 1 << 8 } else { 1 << 17 };

/// Reads an elastic-degenerate text such as `AC{G,T,}TA`.
#[derive(Debug)]
pub struct EdsReader {
    input: Input,
    alphabet: Alphabet,
    pub(crate) level: VectorLevel,
    pub(crate) piece_bytes: usize,
}

#[derive(Default)]
struct Piece {
    /// The bytes as read, unless they serve as the pool of `text`.
    raw: Vec<u8>,
    ends_file: bool,
    text: EdText,
    fault: Option<(Position, String)>,
    extent: Position,
}

/// How far some bytes reach: their line breaks, and the bytes after the last.
#[derive(Clone, Copy, Default)]
struct Position {
    lines: u64,
    column: u64,
}

impl Position {
    fn after(bytes: &[u8]) -> Self {
        let line_start = memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1);
        let lines = memchr::memchr_iter(b'\n', &bytes[..line_start]).count() as u64;
        Self { lines, column: (bytes.len() - line_start) as u64 }
    }

    fn then(self, more: Self) -> Self {
        let column = more.column + if more.lines == 0 { self.column } else { 0 };
        Self { lines: self.lines + more.lines, column }
    }
}

impl EdsReader {
    /// Reads nothing yet.
    pub fn new(input: Input, alphabet: Alphabet) -> Self {
        Self { input, alphabet, level: VectorLevel::default(), piece_bytes: PIECE_BYTES }
    }

    pub(crate) fn text_name(&self) -> &str {
        self.input.name()
    }

    /// Reads the whole text into memory.
    pub fn read_all(self, threads: usize) -> Result<EdText> {
        let mut all = EdText::new(self.text_name());
        self.for_each_piece(threads, |piece, first| all.append(piece, first))?;
        Ok(all)
    }

    /// Hands `take` each piece in order, with the number of its first segment.
    pub(crate) fn for_each_piece(
        self,
        threads: usize,
        mut take: impl FnMut(&EdText, usize) -> Result<()>,
    ) -> Result<()> {
        let take =
            |piece: &EdText, first, (): &mut ()| take(piece, first).map(ControlFlow::Continue);
        self.work_on_pieces(threads, |_, ()| Ok(()), take).map(drop)
    }

    /// Has each piece go through `work` on any thread, and then through `take`, in order, with
    /// the number of its first segment. A long solid segment is shared by several pieces.
    pub(crate) fn work_on_pieces<Work: Default + Send>(
        mut self,
        threads: usize,
        work: impl Fn(&EdText, &mut Work) -> Result<()> + Sync,
        mut take: impl FnMut(&EdText, usize, &mut Work) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let (name, alphabet, level) = (self.input.name().to_owned(), self.alphabet, self.level);
        let (mut unfinished, mut ended) = (Vec::new(), false);
        let (mut position, mut segments, mut in_solid) = (Position::default(), 0, false);
        parallel::in_order(
            threads,
            |(piece, _): &mut (Piece, Work)| {
                if ended {
                    return Ok(false);
                }
                ended = self.cut(&mut unfinished, &mut piece.raw)?;
                piece.ends_file = ended;
                Ok(true)
            },
            |(piece, done)| {
                piece.parse(alphabet, level)?;
                if piece.fault.is_none() { work(&piece.text, done) } else { Ok(()) }
            },
            |(piece, done)| {
                if let Some((offset, cause)) = piece.fault.take() {
                    let Position { lines, column } = position.then(offset);
                    return Err(Error::bad_input(
                        &name,
                        Location::Column(lines + 1, column + 1),
                        cause,
                    ));
                }
                position = position.then(piece.extent);
                let bytes = &piece.text.sequence.pool;
                let continues = in_solid && bytes.first().is_some_and(|&byte| byte != b'{');
                in_solid = bytes.last().map_or(in_solid, |&byte| byte != b'}');
                let first = segments - usize::from(continues);
                segments = first + piece.text.segment_count();
                take(&piece.text, first, done)
            },
        )
    }

    /// Fills `raw` up to a place outside braces, keeps the rest, and says if the file has ended.
    fn cut(&mut self, unfinished: &mut Vec<u8>, raw: &mut Vec<u8>) -> Result<bool> {
        let mut filled = unfinished.len();
        raw.try_resize(filled + self.piece_bytes, 0)?;
        raw[..filled].copy_from_slice(unfinished);
        unfinished.clear();
        loop {
            let count = self.input.read(&mut raw[filled..])?;
            filled += count;
            if count == 0 {
                raw.truncate(filled);
                return Ok(true);
            }
            if filled < raw.len() {
                continue;
            }
            match memchr::memrchr2(b'{', b'}', raw).filter(|&last| raw[last] == b'{') {
                Some(0) => raw.try_resize(2 * filled, 0)?,
                Some(open) => {
                    unfinished.try_extend(&raw[open..])?;
                    raw.truncate(open);
                    return Ok(false);
                }
                None => return Ok(false),
            }
        }
    }
}

impl Piece {
    fn parse(&mut self, alphabet: Alphabet, level: VectorLevel) -> Result<()> {
        let Self { raw, text, .. } = self;
        let survey = level.run(Look { bytes: raw, alphabet, kept: None });
        let is_clean = survey.ignored == 0;
        let pool = &mut text.sequence.pool;
        if is_clean {
            self.extent = Position { lines: 0, column: raw.len() as u64 };
            swap(raw, pool);
        } else {
            self.extent = Position::after(raw);
            pool.clear();
            pool.try_reserve(raw.len())?;
            level.run(Look { bytes: raw, alphabet, kept: Some(pool) });
        }
        if !level.run(Parse { text, survey })? {
            let bytes = if is_clean { &text.sequence.pool } else { &*raw };
            let fault = first_fault(bytes, alphabet, self.ends_file);
            let (at, cause) = fault.expect("both parsers accept the same texts");
            self.fault = Some((Position::after(&bytes[..at]), cause));
        }
        Ok(())
    }
}
