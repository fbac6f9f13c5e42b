//! A design, or the lack of one, in words.

use qbyz::analysis::Confidence;
use qbyz::protocol::Faulty;
use qbyz::quantum::Device;

use super::brief::{Brief, Refusal};
use super::evidence::Designed;
use crate::report::table;
use crate::scenario::{Liar, Model};
use crate::words;

pub const NO_SHOTS: &str = "the file does not tell its shots, so its sampling error is unknown";

pub const POOR_FIT: &str = "no state explains the tomography: a calibration may overstate the \
    readout error, or the settings may be mislabelled";

pub const STAND_IN: &str = "This is a best case, and proves nothing about the device: only its \
    leak is published, and real noise is worse than white noise. Its counts would tell.";

pub struct Description {
    pub heading: String,
    pub table: String,
    pub notes: Vec<String>,
    /// The model in full.
    pub small_print: String,
}

pub fn describe(designed: &Designed) -> Description {
    let brief = &designed.brief;
    let at = designed.thresholds;
    let conditions = brief.conditions(at);
    let is_stand_in = brief.source.is_stand_in();
    let heading = format!(
        "{} failure below {} on {}, against {}:\n\
         m {}, T {}, E {}, Q {}, as given by μ {}, λ {} and a tolerance of {}",
        if is_stand_in { "At best, for" } else { "For" },
        words::share(brief.target.value()),
        conditions.source_label(),
        brief.liar.describe(),
        at.m(),
        at.t(),
        at.e(),
        at.q(),
        conditions.parameters.mu(),
        conditions.parameters.lambda(),
        conditions.parameters.tolerance_rule(),
    );

    let row = |index: usize| {
        let attack = &designed.attacks[index];
        vec![
            words::configuration(Faulty::ANALYSED[index]).into(),
            words::chance(designed.upper[index]),
            words::estimate(attack, attack.interval()),
        ]
    };
    let kind_of_bound = match brief.margin {
        _ if is_stand_in => "bound for white noise",
        Some(_) => "upper bound, with margin",
        None => "proven upper bound",
    };
    let header = ["", kind_of_bound, "best attack, estimate [95 %]"];
    let table = table(&header, (0..Faulty::ANALYSED.len()).map(row));

    let mut notes = Vec::new();
    notes.extend(is_stand_in.then(|| STAND_IN.to_owned()));
    notes.extend(describe_other_liar(designed));
    notes.extend(describe_sampling_error(designed));
    notes.extend(brief.source.drift().and_then(words::drift_warning));
    if designed.has_poor_fit && !brief.source.has_drift() {
        notes.push(format!("It may not hold, since {POOR_FIT}."));
    }
    let variant = "The tolerant check is our variant of the protocol.";
    let small_print = match brief.margin {
        None => Model::Tolerant(brief.liar).with_caveat(variant),
        Some(_) => format!("{variant} {}", brief.liar.abilities()),
    };
    Description {
        heading,
        table,
        notes,
        small_print,
    }
}

/// What a design for the plain liar does not protect against.
fn describe_other_liar(designed: &Designed) -> Option<String> {
    if designed.brief.liar != Liar::Plain || designed.brief.source.is_stand_in() {
        return None;
    }
    let evidence = match &designed.rotation {
        Some(tally) => format!(
            "in a simulation such an S wins {}",
            words::estimate(tally, tally.interval())
        ),
        None => "these counts cannot show what it would win".into(),
    };
    Some(format!(
        "A liar who turns its qubits first is not covered: {evidence}. A design for the liar \
         'quantum' covers it."
    ))
}

/// `a margin for 8000 shots, at 95 % confidence`.
pub fn describe_margin(shots: u64, confidence: Confidence) -> String {
    format!(
        "a margin for {}, at {} confidence",
        words::count(shots, "shot"),
        words::share(confidence.value())
    )
}

fn describe_sampling_error(designed: &Designed) -> Option<String> {
    let brief = &designed.brief;
    if !brief.source.is_measured() {
        return None;
    }
    let Some(shots) = brief.source.shots() else {
        return Some(format!("There is no margin: {NO_SHOTS}."));
    };
    if let Some(confidence) = brief.margin {
        return Some(format!(
            "The bounds include {}. They are for the worst source that the counts leave \
             plausible, and the attacks are on the source as measured.",
            describe_margin(shots, confidence)
        ));
    }
    let mut text = String::from("There is no margin for sampling error.");
    if let Some(sensitivity) = designed.sensitivity {
        let (least_failure, most_failure) = sensitivity.failure;
        let (least_m, most_m) = sensitivity.m;
        text += &format!(
            " With that of {shots} shots (bootstrap estimate, central 90 %), the worst bound at \
             these thresholds is {} to {}, and a fresh design needs m {} to {}.",
            words::chance(least_failure),
            words::chance(most_failure),
            words::or_none(least_m),
            most_m.map_or("ten times as many or more".into(), |m| m.to_string())
        );
    }
    if let Some(failure) = designed.broken_by_raw_counts() {
        text += &format!(
            " The raw ZZZZ counts differ from that state, and on them the worst bound is {}.",
            words::chance(failure)
        );
    }
    Some(text)
}

impl Refusal {
    /// Why `brief` has no design, as a clause.
    pub fn reason(&self, brief: &Brief) -> String {
        match self {
            Self::TooNoisy(obstacle) => obstacle.clone(),
            Self::TooFewShots(enough) => {
                let mend = match enough {
                    Some(shots) => format!("about {shots} would do"),
                    None => "the source is too near the limit for more to help".into(),
                };
                format!(
                    "there is a design for the counts as they are, but {} are too few for one \
                     with a margin, up to m = {}; {mend}",
                    words::count(brief.source.shots().unwrap_or(0), "shot"),
                    brief.max_m
                )
            }
            Self::ShotsUnknown => format!("{NO_SHOTS}; give counts in place of probabilities"),
            Self::PoorFit if brief.source.has_drift() => {
                "the settings of the tomography disagree, from drift or \
                crosstalk, and no margin covers that; measure a steady device"
                    .into()
            }
            Self::PoorFit => format!("{POOR_FIT}; no margin covers that"),
            Self::StateUnknown => Device::NEEDS_TOMOGRAPHY.into(),
        }
    }
}

/// What is said when there is no design.
pub fn refusal(refusal: &Refusal, brief: &Brief) -> String {
    let answer = match refusal {
        Refusal::TooNoisy(_) => "No",
        _ => "Cannot tell",
    };
    format!("{answer}: {}.", refusal.reason(brief))
}
