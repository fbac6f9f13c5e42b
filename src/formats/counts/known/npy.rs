//! An array of bytes as IBM's `RuntimeEncoder` stores it: NumPy's `.npy`, in zlib, in base64.

use std::io::{self, BufReader, Read};

use base64::engine::general_purpose::STANDARD;
use base64::read::DecoderReader;
use flate2::read::ZlibDecoder;

use crate::formats::counts::error::{ReadError, Result, ensure, invalid};
use crate::formats::counts::literal::{Document, Value};
use crate::formats::text::MAX_FILE_BYTES;

const MAGIC: &[u8] = b"\x93NUMPY";

/// The array's shape, and a stream of its decompressed bytes.
pub(super) struct Array<'a> {
    pub shape: Vec<u64>,
    bytes: BufReader<Box<dyn Read + 'a>>,
}

impl<'a> Array<'a> {
    pub fn open(base64: &'a str) -> Result<Self> {
        // JSON may write `/` as `\/`.
        let unescaped = Unescaped(base64.as_bytes());
        let unpacked = ZlibDecoder::new(DecoderReader::new(unescaped, &STANDARD));
        let mut array = Self {
            shape: Vec::new(),
            bytes: BufReader::new(Box::new(unpacked)),
        };
        array.shape = shape_in(&array.header()?)?;
        ensure!(
            element_count(&array.shape) <= MAX_FILE_BYTES,
            "its shots unpack to more than the limit of 64 MiB"; "export get_counts() instead"
        );
        Ok(array)
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.bytes.read_exact(bytes).map_err(|_| damaged())
    }

    pub fn skip(&mut self, bytes: u64) -> Result<()> {
        let mut skipped = self.bytes.by_ref().take(bytes);
        io::copy(&mut skipped, &mut io::sink()).map_err(|_| damaged())?;
        Ok(())
    }

    /// Fails unless the array ends here, with the right checksum.
    pub fn check_end(&mut self) -> Result<()> {
        match self.bytes.read(&mut [0]) {
            Ok(0) => Ok(()),
            _ => Err(damaged()),
        }
    }

    /// Reads the header of format version 1, which NumPy writes for all plain arrays.
    fn header(&mut self) -> Result<String> {
        let mut start = [0; 10];
        self.fill(&mut start)?;
        let [magic @ .., 1, _minor, low, high] = start else {
            return Err(damaged());
        };
        ensure!(magic == MAGIC, damaged());
        let mut header = vec![0; u16::from_le_bytes([low, high]).into()];
        self.fill(&mut header)?;
        String::from_utf8(header).map_err(|_| damaged())
    }
}

pub(super) fn element_count(shape: &[u64]) -> u64 {
    shape.iter().copied().fold(1, u64::saturating_mul)
}

fn shape_in(header: &str) -> Result<Vec<u64>> {
    let document = Document::new(header);
    let header = document.parse(0).map_err(|_| damaged())?;
    let text = |key| header.get(key).and_then(Value::atom);
    ensure!(
        text("descr") == Some("|u1") && text("fortran_order") == Some("False"),
        "its array is not plain rows of bytes"; "export get_counts() instead"
    );
    header
        .get("shape")
        .and_then(Value::numbers)
        .ok_or_else(damaged)
}

fn damaged() -> ReadError {
    invalid!("its packed array of shots is damaged or cut short"; "save the result again")
}

/// A reader that drops the backslashes from a text.
struct Unescaped<'a>(&'a [u8]);

impl Read for Unescaped<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let [b'\\', rest @ ..] = self.0 {
            self.0 = rest;
        }
        let piece = self.0.iter().take(buffer.len());
        let length = piece.take_while(|&&byte| byte != b'\\').count();
        self.0.read(&mut buffer[..length])
    }
}
