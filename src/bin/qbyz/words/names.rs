//! The names of parties, decisions, parameters and strategies.

use qbyz::adversary::Strategy;
use qbyz::formats::CountsFile;
use qbyz::protocol::{Decision, Faulty, Thresholds, Tolerance};

use super::numbers::count;
use super::safe::clean;

pub fn party(faulty: Faulty) -> &'static str {
    match faulty {
        Faulty::None => "no one",
        Faulty::S => "S",
        Faulty::R0 => "R0",
        Faulty::R1 => "R1",
    }
}

/// The paper's name for the case that this party is the faulty one.
pub fn configuration(faulty: Faulty) -> &'static str {
    match faulty {
        Faulty::None => "no faulty",
        Faulty::S => "S faulty",
        Faulty::R0 => "R0 faulty",
        Faulty::R1 => "R1 faulty",
    }
}

pub fn decision(decision: Decision) -> &'static str {
    match decision {
        Some(false) => "0",
        Some(true) => "1",
        None => "abort",
    }
}

/// Lists m, T, E and Q. E is omitted if it is 0.
pub fn thresholds(at: Thresholds) -> String {
    match at.e() {
        0 => format!("m {}, T {}, Q {}", at.m(), at.t(), at.q()),
        e => format!("m {}, T {}, E {e}, Q {}", at.m(), at.t(), at.q()),
    }
}

/// `3`, or `10.4% of T`.
pub fn tolerance(tolerance: Tolerance) -> String {
    match tolerance.share() {
        None => tolerance.to_string(),
        Some(_) => format!("{tolerance} of T"),
    }
}

/// What was read from a file: the format, the field, the shots and the bit order.
pub fn reading(file: &CountsFile) -> String {
    let mut words = file.format.to_string();
    if !file.field.is_empty() {
        words += &format!(" ({})", file.field);
    }
    if let Some(qubits) = file.qubits {
        words += &format!(", bits {qubits}");
    }
    let data = &file.measurements;
    let settings = match (data.has_tomography(), data.has_three_axes()) {
        (true, _) => "81 settings, ZZZZ with ",
        (false, true) => "3 settings, ZZZZ with ",
        (false, false) => "",
    };
    let shots = data
        .shots()
        .map_or("no number of shots".into(), |shots| count(shots, "shot"));
    clean(&format!("{words}: {settings}{shots}; {}", bit_order(file)))
}

/// The bit order that a file was read in, and why.
pub fn bit_order(file: &CountsFile) -> String {
    let verb = if file.bit_order_assumed {
        "is assumed to be"
    } else {
        "is"
    };
    format!(
        "bit order {verb} {} ({})",
        file.bit_order, file.bit_order_basis
    )
}

/// The bit order that a file was read in, without the reason.
pub fn bit_order_in_brief(file: &CountsFile) -> String {
    let doubt = if file.bit_order_assumed {
        ", by a guess"
    } else {
        ""
    };
    format!("read as {}{doubt}", file.bit_order)
}

/// What a strategy does, in a sentence.
pub fn strategy(faulty: Faulty, strategy: &Strategy) -> &'static str {
    match (faulty, strategy) {
        (Faulty::None, _) => "Everyone follows the protocol.",
        (_, Strategy::Honest) => "The faulty party follows the protocol after all.",
        (Faulty::R1, _) => "R1 sends nothing, so all it can spoil is its own output.",
        (Faulty::S, Strategy::Paper) => {
            "S hides Q guessed rows in R0's check set, hoping that they match at R0 and mismatch \
             at R1."
        }
        (Faulty::R0, Strategy::Paper) => {
            "R0 claims the other bit with every row it knows to be safe, and guesses the rest up \
             to T."
        }
        (Faulty::S, Strategy::Optimal) => {
            "S guesses as few rows as can sink R0's evidence, and more only if it is short of \
             certain rows."
        }
        (Faulty::R0, Strategy::Optimal) => {
            "R0 claims the other bit with exactly T rows, the safest first."
        }
        (_, Strategy::TooShort) => {
            "One row short of T means one guess less, but the Length Condition catches it."
        }
        (Faulty::S, Strategy::TooFewGuesses) => {
            "With Q − 1 guesses R0's evidence cannot fail the cross-check, so R1 follows R0."
        }
        (Faulty::R0, Strategy::TooFewGuesses) => {
            "R0 sends only rows it knows to be safe, and those are seldom as many as T."
        }
        (Faulty::S, Strategy::TooManyGuesses) => {
            "Two guesses more than needed: each is one more chance for R0 to see a mismatch."
        }
        (Faulty::R0, Strategy::TooManyGuesses) => {
            "R0 sends Q + 1 rows more than needed, and each can only add a mismatch."
        }
        (Faulty::S, Strategy::Split) => {
            "Each receiver gets a different bit with its honest check set. R0's evidence is then \
             flawless, so R1 follows R0."
        }
        (Faulty::R0, Strategy::Split) => {
            "R0 flips the bit but passes on the honest check set, whose rows all speak against it."
        }
        (Faulty::S, Strategy::Rotate) => {
            "S has turned its qubits before measuring, so that one mixed outcome is the safer \
             guess. It guesses only those rows."
        }
        (Faulty::R0, Strategy::Rotate) => {
            "R0 turns its qubit before measuring, to find safer rows, and sends the T safest."
        }
        (_, Strategy::Counts(_)) => {
            "The faulty party sends the first rows of each class, by the counts you chose."
        }
        _ => "The faulty party sends the rows you chose.",
    }
}

/// A strategy's name, without the rows of a move.
pub fn short_name(strategy: &Strategy) -> String {
    match strategy {
        Strategy::Move(_) => "your move".into(),
        named => named.to_string(),
    }
}
