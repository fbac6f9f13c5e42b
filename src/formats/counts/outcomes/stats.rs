//! Statistics over all keys of an experiment, which give their notation and their number of bits.

use super::key::{Key, KeyStyle};
use crate::error::quoted;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::error::{Result, ensure, invalid};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Binary,
    Hexadecimal,
    Decimal,
}

/// The bits of one outcome.
pub enum Outcome<'k> {
    Binary(&'k [u8]),
    Hexadecimal(&'k [u8]),
    Number(u128),
}

impl<'k> Outcome<'k> {
    pub fn new(key: &'k Key, notation: Notation) -> Result<Self> {
        let digits = &key.digits;
        match notation {
            Notation::Binary if key.is_binary() => Ok(Self::Binary(digits.as_bytes())),
            Notation::Binary => Err(Key::parse_error(digits)),
            Notation::Hexadecimal => Ok(Self::Hexadecimal(digits.as_bytes())),
            Notation::Decimal => digits
                .parse()
                .map(Self::Number)
                .map_err(|_| Key::parse_error(digits)),
        }
    }

    /// The bit at this place, counted from the right. Places beyond the written digits are 0.
    pub fn is_one_at(&self, place: usize) -> bool {
        let from_right = |digits: &[u8], place: usize| digits.iter().rev().nth(place).copied();
        match *self {
            Self::Binary(digits) => from_right(digits, place) == Some(b'1'),
            Self::Hexadecimal(digits) => from_right(digits, place / 4)
                .and_then(|digit| char::from(digit).to_digit(16))
                .is_some_and(|digit| digit >> (place % 4) & 1 == 1),
            Self::Number(number) => place < 128 && number >> place & 1 == 1,
        }
    }

    /// The places of its ones, from the right.
    pub fn places_of_ones(&self) -> impl DoubleEndedIterator<Item = usize> {
        let written = match self {
            Self::Binary(digits) => digits.len(),
            Self::Hexadecimal(digits) => 4 * digits.len(),
            Self::Number(number) => (u128::BITS - number.leading_zeros()) as usize,
        };
        (0..written).filter(|&place| self.is_one_at(place))
    }
}

/// How many bits an outcome has.
#[derive(Debug, Clone, Copy)]
pub enum Width {
    Exactly(usize),
    /// Numbers do not show their leading zeros.
    AtLeast(usize),
}

#[derive(Debug, Clone)]
pub struct KeyStats {
    /// The style of the first key that is not plain digits.
    style: KeyStyle,
    /// The widths of the registers in the first key that has any, from the left.
    pub registers: Vec<usize>,
    /// The digits of the shortest key.
    shortest: String,
    longest: usize,
    /// The digits of the key that is the greatest number, without leading zeros.
    greatest: String,
    /// The length of the longest key that has a leading zero.
    longest_with_zero: usize,
    is_binary: bool,
}

impl KeyStats {
    /// Updates the statistics with one key. They are `None` before the first key.
    pub fn add(stats: &mut Option<Self>, text: &str) -> Result<()> {
        let key = Key::require(text)?;
        let stats = stats.get_or_insert_with(|| Self::starting_with(&key));
        let is_hexadecimal = |style| style == KeyStyle::Hexadecimal;
        ensure!(
            is_hexadecimal(key.style) == is_hexadecimal(stats.style),
            "{} is not written like the outcomes before it"; "write all as four bits, like 0011",
            quoted(text)
        );
        if stats.style == KeyStyle::Digits {
            stats.style = key.style;
        }
        if key.style == KeyStyle::Registers && stats.registers.is_empty() {
            stats.registers = Key::register_widths(text);
        }
        stats.measure(&key);
        Ok(())
    }

    fn starting_with(key: &Key) -> Self {
        Self {
            style: key.style,
            registers: Vec::new(),
            shortest: key.digits.to_string(),
            longest: 0,
            greatest: String::new(),
            longest_with_zero: 0,
            is_binary: true,
        }
    }

    fn measure(&mut self, key: &Key) {
        let digits = key.digits.as_ref();
        if digits.len() < self.shortest.len() {
            self.shortest = digits.into();
        }
        self.longest = self.longest.max(digits.len());
        if key.has_leading_zero() {
            self.longest_with_zero = self.longest_with_zero.max(digits.len());
        }
        let number = digits.trim_start_matches('0');
        if (number.len(), number) > (self.greatest.len(), &self.greatest) {
            self.greatest = number.into();
        }
        self.is_binary &= key.is_binary();
    }

    /// Whether the keys are among 0, 1, 10 and 11, and include 10 or 11.
    pub fn could_be_binary_or_decimal(&self) -> bool {
        let is_plain = self.style == KeyStyle::Digits && self.longest_with_zero == 0;
        is_plain && self.is_binary && self.longest == 2
    }

    pub fn notation(&self) -> Notation {
        // If another key is `0011`, then `1102` is a mistake and not a decimal number.
        let has_bit_string = self.longest_with_zero > 2;
        if self.style == KeyStyle::Hexadecimal {
            Notation::Hexadecimal
        } else if self.is_binary || has_bit_string || !self.is_plain() {
            Notation::Binary
        } else {
            Notation::Decimal
        }
    }

    /// The bit order that the style of the keys implies or suggests.
    pub fn order(&self) -> Order {
        let has_wide_register = self.registers.iter().any(|&width| width > 1);
        match self.style {
            KeyStyle::Hexadecimal => Order::certain(BitOrder::Q0Right, "Qiskit's hexadecimal keys"),
            KeyStyle::Registers if has_wide_register => {
                Order::certain(BitOrder::Q0Right, "Qiskit's registers")
            }
            KeyStyle::Row => Order::BIT_ROWS,
            KeyStyle::Polarisations => {
                Order::assumed(BitOrder::Q0Left, "H is 0, and the first photon qubit 0")
            }
            KeyStyle::Digits | KeyStyle::Prefixed | KeyStyle::Registers => Order::assumed(
                BitOrder::Q0Right,
                "as Qiskit writes; Braket and Cirq write q0-left",
            ),
        }
    }

    /// The greatest key, as a message may quote it.
    pub fn greatest(&self) -> String {
        let is_hexadecimal = self.style == KeyStyle::Hexadecimal;
        let prefix = if is_hexadecimal { "0x" } else { "" };
        quoted(&format!("{prefix}{}", self.greatest))
    }

    /// The number of bits. It fails if the keys contradict each other or the `stated` width.
    pub fn width(&self, notation: Notation, stated: Option<usize>) -> Result<Width> {
        let seen = self.width_of_keys(notation)?;
        match (seen, stated) {
            (_, None) => Ok(seen),
            (Width::Exactly(bits), Some(stated)) if bits == stated => Ok(seen),
            (Width::AtLeast(bits), Some(stated)) if bits <= stated => Ok(Width::Exactly(stated)),
            (Width::Exactly(bits) | Width::AtLeast(bits), Some(stated)) => Err(invalid!(
                "it states that an outcome has {stated} bits, but one has {bits}"; "export it again"
            )),
        }
    }

    fn width_of_keys(&self, notation: Notation) -> Result<Width> {
        if notation != Notation::Binary || self.style == KeyStyle::Prefixed {
            let greatest = Key {
                style: self.style,
                digits: format!("0{}", self.greatest).into(),
            };
            let highest = Outcome::new(&greatest, notation)?
                .places_of_ones()
                .next_back();
            return Ok(Width::AtLeast(highest.map_or(0, |place| place + 1)));
        }
        let shows_zeros = self.longest_with_zero > 0 || self.style != KeyStyle::Digits;
        ensure!(
            self.has_equal_lengths() || !shows_zeros,
            "the outcome {} has {} bits, but another has {}"; "write all with the same number",
            quoted(&self.shortest),
            self.shortest.len(),
            self.longest
        );
        // A spreadsheet drops leading zeros.
        if shows_zeros {
            Ok(Width::Exactly(self.longest))
        } else {
            Ok(Width::AtLeast(self.longest))
        }
    }

    /// Whether the keys are plain digits, which may have lost their leading zeros.
    pub fn is_plain(&self) -> bool {
        self.style == KeyStyle::Digits
    }

    pub fn has_equal_lengths(&self) -> bool {
        self.shortest.len() == self.longest
    }
}
