//! From bytes to text: the one place where files are read and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Result;
use crate::error::{ensure, invalid, quoted};

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Ctrl-Z, with which some Windows programs end a text file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// Reads a file of up to 64 MiB as UTF-8, UTF-16 or Windows-1252, with its line ends made `\n`.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if the file cannot be read, is larger than
/// [`MAX_FILE_BYTES`], or is binary. The message leaves it to the caller to name the file.
pub fn read_text(path: &Path) -> Result<String> {
    let unreadable = |error: io::Error| invalid!("cannot read it: {error}; check the path");
    let file = File::open(path).map_err(unreadable)?;
    check_size(file.metadata().map_err(unreadable)?.len())?;

    // A pipe or a device tells no size, so the reading is limited too.
    let mut limited = file.take(MAX_FILE_BYTES + 1);
    let mut bytes = Vec::new();
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;

    decode(&bytes)
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_FILE_BYTES,
        "it is over the limit of 64 MiB; export the counts, not every shot"
    );
    Ok(())
}

fn decode(bytes: &[u8]) -> Result<String> {
    let (text, _encoding, _had_errors) = guess_encoding(bytes).decode(bytes);
    ensure!(
        !text.contains('\0'),
        "it is a binary file; export text: CSV from a spreadsheet, json.dump(counts) or OpenQASM \
         from Python"
    );
    let text = text
        .trim_start_matches(BYTE_ORDER_MARK)
        .trim_end_matches(END_OF_FILE_MARK);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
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
/// [`Error::Invalid`](crate::Error::Invalid) if the text is not a number, or not a finite one.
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
            assert_eq!(decode(bytes).unwrap(), "a\nµ");
        }
    }

    #[test]
    fn refuses_a_binary_file() {
        let zip_archive = b"PK\x03\x04\0\0";
        let error = decode(zip_archive).unwrap_err();
        assert!(error.to_string().contains("binary"));
    }
}
