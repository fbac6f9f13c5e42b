//! The operators, and what they mean in each version.
//!
//! OpenQASM 2 has only real numbers, and `^` is a power. OpenQASM 3 has a separate integer type, so
//! `1/2` is 0, and `^` is exclusive or.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use crate::formats::cursor::Cursor;

/// The arithmetic of a program's version, with a note on the first surprising result of each kind.
#[derive(Debug, Default)]
pub(super) struct Arithmetic {
    /// True for OpenQASM 3.
    pub has_integers: bool,
    first_truncation: OnceCell<String>,
    first_exclusive_or: OnceCell<String>,
    first_wrapped_angle: OnceCell<String>,
}

impl Arithmetic {
    /// The quotient of two whole numbers.
    pub fn quotient(&self, left: f64, right: f64, at: Cursor) -> f64 {
        let exact = left / right;
        if !self.has_integers || !exact.is_finite() || exact.fract() == 0.0 {
            return exact;
        }
        // Adding zero makes −0 a plain 0.
        let truncated = exact.trunc() + 0.0;
        self.first_truncation.get_or_init(|| {
            let note = format!(
                "in OpenQASM 3, whole numbers divide without a fraction, so {left}/{right} is \
                 {truncated}; write {left}.0/{right} if you mean one"
            );
            at.error(note).to_string()
        });
        truncated
    }

    /// The exclusive or of two whole numbers.
    pub fn exclusive_or(&self, left: f64, right: f64, at: Cursor) -> f64 {
        let value = Operator::ExclusiveOr.function()(left, right);
        self.first_exclusive_or.get_or_init(|| {
            let note = format!(
                "in OpenQASM 3, ^ is exclusive or, so {left}^{right} is {value}; write a power \
                 with **"
            );
            at.error(note).to_string()
        });
        value
    }

    /// A value as the type `angle` holds it: from 0 up to 2π.
    pub fn as_angle(&self, value: f64, at: Cursor) -> f64 {
        if !self.has_integers || (0.0..TAU).contains(&value) {
            return value;
        }
        let wrapped = value.rem_euclid(TAU);
        self.first_wrapped_angle.get_or_init(|| {
            let note = format!(
                "in OpenQASM 3, an angle is from 0 up to 2π, so {value:.4} becomes {wrapped:.4}; \
                 declare a float to keep it"
            );
            at.error(note).to_string()
        });
        wrapped
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let notes = [
            &self.first_truncation,
            &self.first_exclusive_or,
            &self.first_wrapped_angle,
        ];
        notes.into_iter().filter_map(|note| note.get().cloned())
    }
}

/// How tightly an operator binds, from the loosest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    ExclusiveOr,
    Sum,
    Product,
    Power,
}

impl Precedence {
    /// The lowest precedence that the right operand may contain. Powers are right-associative, and
    /// all other operators are left-associative.
    pub fn of_right_operand(self) -> Self {
        match self {
            Self::ExclusiveOr => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Power => Self::Power,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Power,
    ExclusiveOr,
    Multiply,
    Divide,
    Remainder,
    Plus,
    Minus,
}

impl Operator {
    /// The operator that a text starts with, and its symbol.
    pub fn at_start_of(text: &str, arithmetic: &Arithmetic) -> Option<(&'static str, Self)> {
        let caret = if arithmetic.has_integers {
            Self::ExclusiveOr
        } else {
            Self::Power
        };
        // `**` comes before `*`, which it starts with.
        let symbols = [
            ("**", Self::Power),
            ("^", caret),
            ("*", Self::Multiply),
            ("/", Self::Divide),
            ("%", Self::Remainder),
            ("+", Self::Plus),
            ("-", Self::Minus),
        ];
        symbols
            .into_iter()
            .find(|(symbol, _)| text.starts_with(symbol))
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Power => Precedence::Power,
            Self::Multiply | Self::Divide | Self::Remainder => Precedence::Product,
            Self::Plus | Self::Minus => Precedence::Sum,
            Self::ExclusiveOr => Precedence::ExclusiveOr,
        }
    }

    pub fn function(self) -> fn(f64, f64) -> f64 {
        match self {
            Self::Power => f64::powf,
            Self::ExclusiveOr => |a, b| (a as i64 ^ b as i64) as f64,
            Self::Multiply => |a, b| a * b,
            Self::Divide => |a, b| a / b,
            Self::Remainder => |a, b| a % b,
            Self::Plus => |a, b| a + b,
            Self::Minus => |a, b| a - b,
        }
    }
}
