//! The name of an outcome as a file writes it: `0011`, `0x3`, `3`, `[0, 0, 1, 1]` or `HHVV`.

use std::borrow::Cow;

use crate::error::quoted;
use crate::formats::counts::error::{ReadError, Result, invalid};

/// How a key is written. Whether plain digits are binary or decimal depends on all keys together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyStyle {
    Digits,
    /// `0b11`, as Python's `bin` writes it, without leading zeros.
    Prefixed,
    Hexadecimal,
    /// Binary with a space between registers.
    Registers,
    /// Single bits in brackets, or with commas between them.
    Row,
    /// H for 0 and V for 1.
    Polarisations,
}

#[derive(Debug, Clone)]
pub struct Key<'k> {
    pub style: KeyStyle,
    /// At least one digit, and nothing else.
    pub digits: Cow<'k, str>,
}

impl<'k> Key<'k> {
    pub const MAX_LENGTH: usize = 1 << 16;

    pub fn parse(text: &'k str) -> Option<Self> {
        if text.len() > Self::MAX_LENGTH {
            return None;
        }
        if is_made_of(text, u8::is_ascii_digit) {
            return Some(Self::new(KeyStyle::Digits, text));
        }
        let text = undecorated(text);
        if is_made_of(text, u8::is_ascii_digit) {
            Some(Self::new(KeyStyle::Digits, text))
        } else if let Some(digits) = text.strip_prefix("0x") {
            is_made_of(digits, u8::is_ascii_hexdigit)
                .then(|| Self::new(KeyStyle::Hexadecimal, digits))
        } else if let Some(digits) = text.strip_prefix("0b") {
            is_binary(digits).then(|| Self::new(KeyStyle::Prefixed, digits))
        } else if is_made_of(text, |byte| b"01 ".contains(byte)) {
            Some(Self::new(KeyStyle::Registers, text.replace(' ', "")))
        } else if text.len() > 1 && is_made_of(text, |byte| b"HV".contains(byte)) {
            let bits = text.replace('H', "0").replace('V', "1");
            Some(Self::new(KeyStyle::Polarisations, bits))
        } else {
            Self::row(text)
        }
    }

    pub fn require(text: &'k str) -> Result<Self> {
        Self::parse(text).ok_or_else(|| Self::parse_error(text))
    }

    fn new(style: KeyStyle, digits: impl Into<Cow<'k, str>>) -> Self {
        Self {
            style,
            digits: digits.into(),
        }
    }

    fn row(text: &'k str) -> Option<Self> {
        let inside = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        if let Some(bits) = inside.filter(|bits| is_binary(bits)) {
            return Some(Self::new(KeyStyle::Row, bits));
        }
        let words = text.split(|c| "[](), '".contains(c));
        let bits: Option<String> = words.filter(|word| !word.is_empty()).map(bit).collect();
        // `0,1` is a number with a decimal comma.
        let least = if text.starts_with(['[', '(']) { 1 } else { 3 };
        bits.filter(|bits| bits.len() >= least)
            .map(|bits| Self::new(KeyStyle::Row, bits))
    }

    pub fn parse_error(text: &str) -> ReadError {
        if text == "..." {
            return invalid!(
                "the output was abbreviated with '...'"; "write all of it with json.dump"
            );
        }
        invalid!(
            "{} is not an outcome"; "write outcomes as four bits, like 0011",
            quoted(text)
        )
    }

    /// The widths of the registers in the text of a key, from the left.
    pub fn register_widths(text: &str) -> Vec<usize> {
        undecorated(text).split_whitespace().map(str::len).collect()
    }

    /// Whether its digits could be bits.
    pub fn is_binary(&self) -> bool {
        self.style != KeyStyle::Hexadecimal && is_binary(&self.digits)
    }

    pub fn has_leading_zero(&self) -> bool {
        self.digits.len() > 1 && self.digits.starts_with('0')
    }

    /// Whether it has at least four binary digits. This is true of `1000`, which may be a count.
    pub fn has_four_bits(&self) -> bool {
        self.is_binary() && self.digits.len() >= 4
    }

    /// Whether it is an outcome and cannot be a number, as `0011` and `0x3` are.
    pub fn is_unambiguous(&self) -> bool {
        match self.style {
            KeyStyle::Hexadecimal | KeyStyle::Prefixed => true,
            // `1000` and `1 000` may be counts.
            KeyStyle::Digits | KeyStyle::Registers => {
                self.has_four_bits() && self.has_leading_zero()
            }
            KeyStyle::Row | KeyStyle::Polarisations => self.has_four_bits(),
        }
    }
}

/// Parses a single bit. NumPy may write `1.000e+00`, and Q# writes `One`.
pub fn bit(word: &str) -> Option<char> {
    match word {
        "0" | "false" | "False" | "FALSE" | "Zero" | "Result.Zero" | "H" => Some('0'),
        "1" | "true" | "True" | "TRUE" | "One" | "Result.One" | "V" => Some('1'),
        // `0001` is an outcome instead.
        _ if !word.contains(['.', 'e']) => None,
        _ => match word.parse::<f64>() {
            Ok(0.0) => Some('0'),
            Ok(1.0) => Some('1'),
            _ => None,
        },
    }
}

/// Removes a label such as `State `, the brackets of a ket, and the quotes or `=` that stop a
/// spreadsheet from dropping leading zeros.
fn undecorated(key: &str) -> &str {
    let labels = ["State ", "state ", "Outcome ", "outcome "];
    let key = labels
        .iter()
        .find_map(|label| key.strip_prefix(label))
        .unwrap_or(key);
    key.trim_matches(|c: char| c.is_whitespace() || "='\"`|>⟩".contains(c))
}

fn is_binary(digits: &str) -> bool {
    is_made_of(digits, |digit| matches!(digit, b'0' | b'1'))
}

fn is_made_of(text: &str, is_wanted: impl Fn(&u8) -> bool) -> bool {
    !text.is_empty() && text.as_bytes().iter().all(is_wanted)
}
