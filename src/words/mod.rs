//! Plain words and numbers for people, shared by the explorer and the subcommands.

pub mod story;

use qbyz::adversary::{Odds, Strategy};
use qbyz::analysis::{Bound, Design, Estimate, Least, NoiseLimits, Optimum, Sensitivity, Target};
use qbyz::formats::CountsFile;
use qbyz::protocol::{Decision, Faulty, Parameters, Thresholds};
use qbyz::quantum::{Found, Intervals, Merit, Topology};
use qbyz::{Fraction, Probability};

/// What every figure beyond the paper's model rests on.
pub const NOISE_MODEL: &str = "Rows are independent draws from a distribution that is taken as \
    known; a faulty party knows it, its own outcomes and the messages it receives, and measures \
    in the same basis as everyone.";

/// The same, for figures that are bounds.
pub fn noise_bounds() -> String {
    format!("Our bounds, not the paper's. {NOISE_MODEL}")
}

/// The same, for the edge of a pane. The help has it in full.
pub fn noise_model_brief(parameters: Parameters) -> String {
    format!(
        "our {}: source known, same-basis liar",
        if parameters.tolerance() > 0 {
            "variant"
        } else {
            "bounds"
        }
    )
}

/// Text that is safe to send to a terminal: no control characters, and none that reorder the line.
pub fn clean(text: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if c == '\n' || c == '\t' { ' ' } else { c })
        .filter(|&c| !c.is_control() && !reorders(c))
        .collect()
}

pub fn party(faulty: Faulty) -> &'static str {
    match faulty {
        Faulty::None => "no one",
        Faulty::S => "S",
        Faulty::R0 => "R0",
        Faulty::R1 => "R1",
    }
}

pub fn configuration(faulty: Faulty) -> &'static str {
    match faulty {
        Faulty::None => "no faulty",
        Faulty::S => "S faulty",
        Faulty::R0 => "R0 faulty",
        Faulty::R1 => "R1 faulty",
    }
}

pub fn decision(decision: Decision) -> &'static str {
    decision.map_or("abort", |bit| if bit { "1" } else { "0" })
}

/// `1 row`, `2 rows`, `2 mismatches`.
pub fn count(number: impl Into<u64>, noun: &str) -> String {
    let number = number.into();
    let ending = if number == 1 {
        ""
    } else if noun.ends_with(['h', 's']) {
        "es"
    } else {
        "s"
    };
    format!("{number} {noun}{ending}")
}

/// A percentage down to 0.01 %, and a power of ten below that.
pub fn chance(probability: Probability) -> String {
    match 100.0 * probability.value() {
        100.0 => "100 %".into(),
        percent if percent >= 99.995 => ">99.99 %".into(),
        percent if percent >= 10.0 => format!("{percent:.2} %"),
        percent if percent >= 0.1 => format!("{percent:.3} %"),
        percent if percent >= 0.01 => format!("{percent:.4} %"),
        _ => format!("{probability:.3}"),
    }
}

/// A setting such as a target or a leak, without trailing zeros: `5 %`, `1e-9`.
pub fn share(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if value >= 1e-3 {
        format!("{} %", (value * 1e5).round() / 1e3)
    } else {
        format!("{value:.2e}")
            .replace("0e", "e")
            .replace(".0e", "e")
    }
}

/// A fraction as a short decimal, marked where that is not exact.
pub fn decimal(fraction: Fraction) -> String {
    let exact = fraction.to_string();
    if exact.contains('/') || exact.len() > 8 {
        format!("≈{:.4}", fraction.value())
    } else {
        exact
    }
}

pub fn estimate(estimate: &Estimate, (low, high): (f64, f64)) -> String {
    let shown = |value: f64| format!("{:.3}", Probability::new(value));
    match estimate.failures {
        0 => format!("< {}", chance(Probability::new(high))),
        _ if low >= 1e-3 => {
            format!(
                "{:.2} % [{:.2}, {:.2}]",
                100.0 * estimate.value(),
                100.0 * low,
                100.0 * high
            )
        }
        _ => format!(
            "{} [{}, {}]",
            shown(estimate.value()),
            shown(low),
            shown(high)
        ),
    }
}

pub fn odds(odds: Odds) -> String {
    match odds.estimated_from {
        None => format!("{} exact", chance(odds.probability)),
        Some(trials) if odds.probability == Probability::ZERO => {
            format!("< {:.1} % estimate", 370.0 / f64::from(trials))
        }
        Some(_) => format!("≈ {:.1} % estimate", 100.0 * odds.probability.value()),
    }
}

pub fn or_none(value: Option<u32>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

pub fn least(least: Least) -> String {
    match (least.first, least.stable) {
        (Some(first), Some(stable)) => format!("{first}, always from {stable}"),
        (first, _) => or_none(first),
    }
}

pub fn thresholds(thresholds: Thresholds) -> String {
    let tolerance = if thresholds.e() > 0 {
        format!(", E {}", thresholds.e())
    } else {
        String::new()
    };
    format!(
        "m {}, T {}, Q {}{tolerance}",
        thresholds.m(),
        thresholds.t(),
        thresholds.q()
    )
}

/// Which probability a search holds against the target.
pub fn bound(bound: Bound, paper_model: bool) -> &'static str {
    match (paper_model, bound) {
        (false, _) => "our upper bounds",
        (true, Bound::Exact) => "the exact values",
        (true, _) => "the paper's upper bounds",
    }
}

/// The warning for parameters that the theorem does not cover.
pub fn region(parameters: Parameters) -> Option<&'static str> {
    match (parameters.is_proven(), parameters.is_secure()) {
        (true, _) => None,
        (false, true) => {
            Some("outside the theorem's region, but failure still vanishes as m grows")
        }
        (false, false) => {
            Some("outside the theorem's region, and insecure: more states do not stop a faulty R0")
        }
    }
}

/// What a strategy does, in a sentence.
pub fn strategy(faulty: Faulty, strategy: &Strategy) -> &'static str {
    let sender = faulty == Faulty::S;
    match strategy {
        _ if faulty == Faulty::None => "Everyone follows the protocol.",
        Strategy::Honest => "The faulty party follows the protocol after all.",
        _ if faulty == Faulty::R1 => "R1 sends nothing, so all it can spoil is its own output.",
        Strategy::Paper if sender => {
            "S hides Q guessed rows in R0's check set, hoping that they match at R0 and mismatch at R1."
        }
        Strategy::Paper => {
            "R0 claims the other bit with every row it knows to be safe, and guesses the rest up to T."
        }
        Strategy::Optimal if sender => {
            "S guesses as few rows as can sink R0's evidence, and more only if it is short of certain rows."
        }
        Strategy::Optimal => "R0 claims the other bit with exactly T rows, the safest first.",
        Strategy::TooShort => {
            "One row short of T means one guess less, but the Length Condition catches it."
        }
        Strategy::TooFewGuesses if sender => {
            "With Q − 1 guesses R0's evidence cannot fail the cross-check, so R1 follows R0."
        }
        Strategy::TooFewGuesses => {
            "R0 sends only rows it knows to be safe, and those are seldom as many as T."
        }
        Strategy::TooManyGuesses if sender => {
            "Two guesses more than needed: each is one more chance for R0 to see a mismatch."
        }
        Strategy::TooManyGuesses => {
            "R0 sends Q + 1 rows more than needed, and each can only add a mismatch."
        }
        Strategy::Split if sender => {
            "Each receiver gets a different bit with its honest check set. R0's evidence is then flawless, so R1 follows R0."
        }
        Strategy::Split => {
            "R0 flips the bit but passes on the honest check set, whose rows all speak against it."
        }
        Strategy::Counts(_) => {
            "The faulty party sends the first rows of each class, by the counts you chose."
        }
        _ => "The faulty party sends the rows you chose.",
    }
}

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

pub fn limits(limits: &NoiseLimits) -> (String, String) {
    (
        match limits.best {
            None => "more is better".into(),
            Some((_, Probability::ONE)) => "none helps".into(),
            Some((m, failure)) => format!("{m} (≤ {})", chance(failure)),
        },
        limits.tolerable.map_or("none".into(), |(leak, m)| {
            format!("{} (m {m})", share(leak))
        }),
    )
}

pub fn optimum(optimum: &Optimum, target: Target, held: Bound) -> Vec<String> {
    let mut lines = vec![format!(
        "The least m over all μ and λ is {}, for failure below {} by {} on ideal states.",
        optimum.best.m(),
        share(target.value()),
        bound(held, true)
    )];
    lines.extend(optimum.all.iter().map(|each| {
        let (mu, lambda, short) = (
            each.mu_interval(),
            each.lambda_interval(),
            each.parameters(),
        );
        let sign = |end: Fraction, excluded: &str| {
            if end.to_string() == excluded {
                "<"
            } else {
                "≤"
            }
        };
        format!(
            "T {}, Q {}:  {} < μ {} {},  {} < λ {} {};  say μ {}, λ {}",
            each.t(),
            each.q(),
            mu.0,
            sign(mu.1, "1/3"),
            mu.1,
            lambda.0,
            sign(lambda.1, "1"),
            lambda.1,
            short.mu(),
            short.lambda()
        )
    }));
    lines
}

pub fn sensitivity(spread: &Sensitivity, shots: u64) -> String {
    format!(
        "Sampling error of {shots} shots (bootstrap estimate, central 90 %): at these thresholds the worst bound \
         is {} to {}; a fresh design needs m {} to {}.",
        chance(spread.failure.0),
        chance(spread.failure.1),
        or_none(spread.m.0),
        spread
            .m
            .1
            .map_or("ten times as many or more".into(), |m| m.to_string())
    )
}

pub fn design(design: &Design) -> String {
    let (at, short) = (design.thresholds, design.thresholds.parameters());
    format!(
        "m {}, T {}, E {}, Q {}, as given by μ {} and λ {}",
        at.m(),
        at.t(),
        at.e(),
        at.q(),
        short.mu(),
        short.lambda()
    )
}

/// Fc, Fq and the leak, each with the half-width of its interval if there is one.
pub fn merit(merit: Merit, intervals: Option<Intervals>) -> [String; 3] {
    let figures = |merit: Merit| [Some(merit.f_c), merit.f_q, Some(merit.leak)];
    std::array::from_fn(|index| {
        match (
            figures(merit)[index],
            intervals.and_then(|ends| figures(ends.high)[index]),
        ) {
            (None, _) => "-".into(),
            (Some(value), None) => format!("{value:.4}"),
            (Some(value), Some(high)) => format!("{value:.4} ± {:.4}", high - value),
        }
    })
}

pub fn found(found: &Found, topology: Topology) -> String {
    let (cnots, tried) = (
        count(found.circuit.cnots() as u64, "CNOT"),
        count(found.attempts, "pattern"),
    );
    match 1.0 - found.f_q {
        missing if missing < 1e-9 => format!(
            "Found the singlet with {cnots} on the {topology} topology after {tried}: 1 − Fq = {missing:.1e}."
        ),
        _ => format!(
            "The best of {tried} with {cnots} on the {topology} topology has Fq {:.4}. That is evidence that more are needed, not proof.",
            found.f_q
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cleans_escapes_out_of_foreign_text() {
        assert_eq!(clean("a\u{1b}]0;x\u{7}\u{9b}b\u{202e}\nc"), "a]0;xb c");
    }

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [0.05, 0.104625, 1e-4, 3.35e-5, 1.5e-10].map(share),
            ["5 %", "10.463 %", "1e-4", "3.35e-5", "1.5e-10"]
        );
        assert_eq!(
            [0.0, 1.0, 0.049643, 2.2e-30].map(|p| chance(Probability::new(p))),
            ["0", "100 %", "4.964 %", "2.20e-30"]
        );
    }
}
