//! From bytes to text: the one place where files are read and decoded.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Result;
use crate::error::{ensure, invalid, quoted};

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// Reads a file of up to 64 MiB as UTF-8, UTF-16 or Windows-1252, with its line ends made `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    let failed = |error: std::io::Error| invalid!("cannot read it: {error}; check the path");
    let file = std::fs::File::open(path).map_err(failed)?;
    let mut bytes = Vec::new();
    // A pipe or a device tells no size, so the reading is limited too.
    let mut size = file.metadata().map_err(failed)?.len();
    if size <= MAX_FILE_BYTES {
        size = file
            .take(MAX_FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(failed)? as u64;
    }
    ensure!(
        size <= MAX_FILE_BYTES,
        "it is over the limit of 64 MiB; export the counts, not every shot"
    );
    decode(&bytes)
}

fn decode(bytes: &[u8]) -> Result<String> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=127, 0, _, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, 0, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        // Only labels and comments are outside ASCII, so a wrong code page changes no number.
        _ => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    ensure!(
        !text.contains('\0'),
        "it is a binary file; export text: CSV from a spreadsheet, json.dump(counts) or OpenQASM from Python"
    );
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Reads a finite number that may be written as a percentage: `0.05`, `5e-2` or `5%`.
pub fn parse_share(text: &str) -> Result<f64> {
    let text = text.trim();
    let number = match text.strip_suffix('%').map(str::trim_end) {
        // Shifting the exponent rounds once, where dividing by 100 would round twice.
        Some(percent) => format!("{percent}e-2")
            .parse()
            .or_else(|_| percent.parse().map(|value: f64| value / 100.0)),
        None => text.parse::<f64>(),
    };
    number
        .ok()
        .filter(|value| value.is_finite())
        .ok_or_else(|| {
            invalid!(
                "{} is not a number; write it like 0.01, 1e-2 or 1%",
                quoted(text)
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_what_windows_saves() {
        let utf16: Vec<u8> = "\u{feff}a\r\nµ"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [
            &b"\xef\xbb\xbfa\r\n\xc2\xb5"[..],
            b"a\r\xb5",
            &utf16,
            &utf16[2..],
        ] {
            assert_eq!(decode(bytes).unwrap(), "a\nµ");
        }
        assert!(
            decode(b"PK\x03\x04\0\0")
                .unwrap_err()
                .to_string()
                .contains("binary")
        );
    }
}
