//! A zlib stream made of parts that are compressed apart, so that threads can share the work.

use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateFlush};

use crate::diagnostic::{Code, Result};

/// The fastest level that builds its own Huffman codes.
const LEVEL: i32 = 2;
const WINDOW_BITS: u8 = 15;
/// Room for the empty block that ends a part on a whole byte.
const FLUSH_BYTES: usize = 16;
/// Parts this long compress as well as one whole.
const PART_BYTES: usize = 1 << 20;
const HEADER: [u8; 2] = [0x78, 0x5e];
const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];

pub(super) struct Deflated {
    blocks: Vec<u8>,
    checksum: u32,
    length: u64,
}

impl Deflated {
    pub fn new(data: &[u8]) -> Result<Self> {
        let mut deflate = Deflate::new(LEVEL, false, WINDOW_BITS);
        let mut blocks = vec![0; zlib_rs::compress_bound(data.len()) + FLUSH_BYTES];
        deflate
            .compress(data, &mut blocks, DeflateFlush::SyncFlush)
            .map_err(|error| Code::Internal.error(format!("cannot compress the picture: {}", error.as_str())))?;
        blocks.truncate(deflate.total_out() as usize);
        Ok(Self { blocks, checksum: adler32(1, data), length: data.len() as u64 })
    }
}

pub(super) struct ZlibStream {
    /// What is ready to be written. The owner may empty it at any time.
    pub bytes: Vec<u8>,
    checksum: u32,
}

impl ZlibStream {
    pub fn new() -> Self {
        Self { bytes: HEADER.to_vec(), checksum: 1 }
    }

    pub fn push(&mut self, part: &Deflated) {
        self.bytes.extend_from_slice(&part.blocks);
        self.checksum = adler32_combine(self.checksum, part.checksum, part.length);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(EMPTY_LAST_BLOCK);
        self.bytes.extend(self.checksum.to_be_bytes());
        self.bytes
    }
}

pub(super) fn compress(data: &[u8]) -> Result<Vec<u8>> {
    let mut stream = ZlibStream::new();
    for part in data.chunks(PART_BYTES) {
        stream.push(&Deflated::new(part)?);
    }
    Ok(stream.finish())
}
