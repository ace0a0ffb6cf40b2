//! Compresses files.

use std::io::Write;

use flate2::{Compression, GzBuilder};

pub const PACKINGS: usize = 4;

/// Whether the library takes these bytes for some kind of compression.
pub fn looks_packed(file: &[u8]) -> bool {
    let marks: [&[u8]; 5] = [b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"\xfd7zXZ", b"BZh", b"PK\x03\x04"];
    marks.iter().any(|mark| file.starts_with(mark))
        || matches!(file, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// Plain, gzip, BGZF or zstd, in members, blocks or frames of `piece` bytes.
pub fn pack(content: &[u8], packing: usize, piece: usize) -> Vec<u8> {
    let pieces = content.chunks(piece);
    match packing {
        1 => pieces.flat_map(|piece| member(GzBuilder::new(), piece)).collect(),
        2 => bgzf_blocks(content, piece).concat(),
        3 => pieces.flat_map(|piece| zstd::bulk::compress(piece, 1).unwrap()).collect(),
        _ => content.to_vec(),
    }
}

/// The end-of-file marker is the last.
pub fn bgzf_blocks(content: &[u8], piece: usize) -> Vec<Vec<u8>> {
    let block = |content| {
        let mut block = member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), content);
        let size = block.len() as u16 - 1;
        block[16..18].copy_from_slice(&size.to_le_bytes());
        block
    };
    content.chunks(piece).chain([&[][..]]).map(block).collect()
}

fn member(builder: GzBuilder, content: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}
