//! Formats numbers for people.

use qbyz::adversary::Odds;
use qbyz::analysis::{Estimate, Least};
use qbyz::quantum::{Drift, Intervals, Merit};
use qbyz::{Fraction, Probability};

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

/// A fraction as a percentage with this many decimals: `4.96 %`.
pub fn percent(fraction: f64, decimals: usize) -> String {
    format!("{:.decimals$} %", 100.0 * fraction)
}

/// A percentage without the space, for narrow columns and axes: `4.96%`.
pub fn narrow_percent(fraction: f64, decimals: usize) -> String {
    percent(fraction, decimals).replace(' ', "")
}

/// A percentage down to 0.01 %, and a power of ten below that.
pub fn chance(probability: Probability) -> String {
    let value = probability.value();
    match 100.0 * value {
        100.0 => "100 %".into(),
        points if points >= 99.995 => ">99.99 %".into(),
        points if points >= 10.0 => percent(value, 2),
        points if points >= 0.1 => percent(value, 3),
        points if points >= 0.01 => percent(value, 4),
        _ => format!("{probability:.3}"),
    }
}

/// Like [`chance`], for the decimal logarithm of a probability that may underflow an `f64`.
pub fn chance_of_logarithm(log10: f64) -> String {
    if log10 > -300.0 {
        chance(Probability::new(10f64.powf(log10)))
    } else {
        format!("1e{log10:.0}")
    }
}

/// A setting such as a target or a leak, without trailing zeros: `5 %`, `1e-9`.
pub fn share(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if value >= 1e-3 {
        format!("{} %", (value * 1e5).round() / 1e3)
    } else {
        let three_digits = format!("{value:.2e}");
        three_digits.replace("0e", "e").replace(".0e", "e")
    }
}

/// A share that is only known roughly, to two or three digits: `10.5 %`, `0.039 %`, `3.5e-5`.
pub fn rough_share(value: f64) -> String {
    match 100.0 * value {
        points if points >= 1.0 => percent(value, 1),
        points if points >= 0.1 => percent(value, 2),
        points if points >= 0.01 => percent(value, 3),
        points if points > 0.0 => format!("{value:.1e}"),
        _ => "0".into(),
    }
}

/// The explanation to show when [`is_impossible`] is true.
pub const WHY_IMPOSSIBLE: &str = "No state has a fidelity above 1 or a leak below 0. An estimate \
    can: few shots or mitigation overshoot, and to cut that off would bias it.";

/// The same explanation in one line of a small screen.
pub const WHY_IMPOSSIBLE_IN_BRIEF: &str =
    "Above 1 or below 0? Few shots or mitigation make an estimate overshoot.";

/// Whether a fidelity or the leak is outside the range from 0 to 1.
pub fn is_impossible(merit: Merit) -> bool {
    /// A smaller excess is not visible in four decimals.
    const VISIBLE: f64 = 5e-5;
    let fidelities = [merit.f_c, merit.f_q.unwrap_or(0.0)];
    let mut figures = fidelities.into_iter().chain([merit.leak]);
    figures.any(|figure| !(-VISIBLE..=1.0 + VISIBLE).contains(&figure))
}

/// The warning for a tomography whose settings disagree, by the χ² test.
pub fn drift_warning(drift: Drift) -> Option<String> {
    drift.detected.then(|| {
        format!(
            "The settings disagree: drift or crosstalk (χ² {:.0}, where {} is usual). No margin \
             covers that, and more shots do not cure it.",
            drift.chi2, drift.dof
        )
    })
}

/// Capitalises a clause and adds a full stop.
pub fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().map(|first| first.to_uppercase().to_string());
    format!("{}{}.", first.unwrap_or_default(), letters.as_str())
}

/// A fraction as a short decimal, with `≈` if it is rounded.
pub fn decimal(fraction: Fraction) -> String {
    let exact = fraction.to_string();
    if exact.contains('/') || exact.len() > 8 {
        format!("≈{:.4}", fraction.value())
    } else {
        exact
    }
}

/// A Monte Carlo estimate with its interval. With no failure seen there is only an upper limit.
pub fn estimate(tally: &Estimate, (low, high): (f64, f64)) -> String {
    if tally.failures == 0 {
        return format!("< {}", chance(Probability::new(high)));
    }

    if low >= 1e-3 {
        let [low, high] = [low, high].map(|end| 100.0 * end);
        format!("{} [{low:.2}, {high:.2}]", percent(tally.value(), 2))
    } else {
        let [value, low, high] = [tally.value(), low, high].map(Probability::new);
        format!("{value:.3} [{low:.2}, {high:.2}]")
    }
}

/// The odds of one move, and whether they are exact.
pub fn odds(odds: Odds) -> String {
    format!("{} ({})", bare_odds(odds), kind_of_odds(odds))
}

pub fn kind_of_odds(odds: Odds) -> &'static str {
    match odds.estimated_from {
        None => "exact",
        Some(_) => "estimate",
    }
}

/// The odds without "exact" or "estimate", for a caller that shows that separately.
pub fn bare_odds(odds: Odds) -> String {
    /// With no failure in n trials, the 95 % Clopper–Pearson interval ends near 3.7 / n.
    const LIMIT_FOR_NO_FAILURE: f64 = 3.7;
    match odds.estimated_from {
        None => chance(odds.probability),
        Some(trials) if odds.probability == Probability::ZERO => {
            format!("< {}", percent(LIMIT_FOR_NO_FAILURE / f64::from(trials), 1))
        }
        Some(_) => format!("≈ {}", percent(odds.probability.value(), 1)),
    }
}

pub fn or_none(value: Option<u32>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

/// The first m that meets the target, and the m from which every value does.
pub fn least(least: Least) -> String {
    match (least.first, least.stable) {
        (Some(first), Some(stable)) => format!("{first}, always from {stable}"),
        (first, _) => or_none(first),
    }
}

/// Fc, Fq and the leak, each with the half-width of its interval if there is one.
pub fn merit(merit: Merit, intervals: Option<Intervals>) -> [String; 3] {
    let shown = |figure: fn(Merit) -> Option<f64>| {
        let high = intervals.and_then(|ends| figure(ends.high));
        match (figure(merit), high) {
            (None, _) => "-".into(),
            (Some(value), None) => format!("{value:.4}"),
            (Some(value), Some(high)) => format!("{value:.4} ± {:.4}", high - value),
        }
    };
    [
        shown(|merit| Some(merit.f_c)),
        shown(|merit| merit.f_q),
        shown(|merit| Some(merit.leak)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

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
