//! From bytes to text: the one place where files are read and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{ensure, invalid, quoted};
use crate::{Error, Result};

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Ctrl-Z, with which some Windows programs end a text file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// Reads a file of up to 64 MiB as UTF-8, UTF-16 or Windows-1252, with its line ends made `\n`.
///
/// # Errors
///
/// [`Error::Invalid`] if the file cannot be read, is larger than
/// [`MAX_FILE_BYTES`], or is binary. The message leaves it to the caller to name the file.
pub fn read_text(path: &Path) -> Result<String> {
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size)?;
    read_into(file, Vec::with_capacity(size as usize))
}

/// [`read_text`] for a stream, such as standard input.
///
/// # Errors
///
/// Those of [`read_text`].
pub fn read_text_from(stream: impl Read) -> Result<String> {
    read_into(stream, Vec::new())
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> Result<String> {
    // A pipe or a device reports no size, so the read itself is limited too.
    let mut limited = stream.take(MAX_FILE_BYTES + 1);
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;
    bytes.shrink_to_fit();
    decode(bytes)
}

fn unreadable(error: io::Error) -> Error {
    invalid!("cannot read it: {error}; check the path")
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_FILE_BYTES,
        "it is over the limit of 64 MiB; export the counts, not every shot"
    );
    Ok(())
}

/// Decodes the bytes. UTF-8 is decoded in place, so a large file is not copied.
fn decode(bytes: Vec<u8>) -> Result<String> {
    let encoding = guess_encoding(&bytes);
    let convert = |bytes: &[u8]| encoding.decode(bytes).0.into_owned();
    let mut text = if encoding == UTF_8 {
        String::from_utf8(bytes).unwrap_or_else(|damaged| convert(damaged.as_bytes()))
    } else {
        let text = convert(&bytes);
        drop(bytes);
        text
    };
    ensure!(
        !text.contains('\0'),
        "it is a binary file; export text: CSV from a spreadsheet, json.dump(counts) or OpenQASM \
         from Python"
    );
    text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    text.shrink_to_fit();
    Ok(with_plain_line_ends(text))
}

fn with_plain_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut pieces = text.split('\r');
    plain.extend(pieces.next());
    for piece in pieces {
        plain.push('\n');
        plain.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    plain
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _mark_length)) = Encoding::for_bom(bytes) {
        return marked;
    }
    match bytes {
        // In UTF-16, every other byte of ASCII text is zero.
        [1..=127, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Only labels and comments are outside ASCII, so a wrong code page changes no number.
        _ => WINDOWS_1252,
    }
}

/// Reads a finite number that may be written as a percentage: `0.05`, `5e-2` or `5%`.
///
/// # Errors
///
/// [`Error::Invalid`] if the text is not a number, or not a finite one.
pub fn parse_share(text: &str) -> Result<f64> {
    let text = text.trim();
    let number = match text.strip_suffix('%') {
        Some(percent) => hundredth_of(percent.trim_end()),
        None => text.parse().ok(),
    };
    match number {
        Some(number) if number.is_finite() => Ok(number),
        _ => Err(invalid!(
            "{} is not a number; write it like 0.01, 1e-2 or 1%",
            quoted(text)
        )),
    }
}

fn hundredth_of(number: &str) -> Option<f64> {
    // Shifting the exponent rounds once, where dividing by 100 would round twice.
    if let Ok(shifted) = format!("{number}e-2").parse() {
        return Some(shifted);
    }
    // The number may have an exponent of its own.
    let number: f64 = number.parse().ok()?;
    Some(number / 100.0)
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_what_windows_saves() {
        let utf8_with_mark = b"\xef\xbb\xbfa\r\n\xc2\xb5".as_slice();
        let windows_1252 = b"a\r\xb5".as_slice();
        let utf16_with_mark: Vec<u8> = "\u{feff}a\r\nµ"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let utf16 = &utf16_with_mark[2..];
        for bytes in [utf8_with_mark, windows_1252, &utf16_with_mark, utf16] {
            assert_eq!(decode(bytes.to_vec()).unwrap(), "a\nµ");
        }
    }

    #[test]
    fn refuses_a_binary_file() {
        let zip_archive = b"PK\x03\x04\0\0";
        let error = decode(zip_archive.to_vec()).unwrap_err();
        assert!(error.to_string().contains("binary"));
    }
}
