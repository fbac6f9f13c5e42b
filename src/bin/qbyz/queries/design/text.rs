//! Describes a design, or the reason why there is none.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::Confidence;
use qbyz::assessment::{Obstacle, Verdict};
use qbyz::protocol::Faulty;
use qbyz::quantum::Measurements;

use super::evidence::EvaluatedDesign;
use super::request::DesignRequest;
use crate::report::table;
use crate::scenario::measures_in_standard_basis;
use crate::words;
use crate::words::source_test::IMPOSSIBLE;

pub const NO_SHOTS: &str = "the file does not tell its shots, so its sampling error is unknown";

pub const POOR_FIT: &str = "no state explains the tomography: a calibration may overstate the \
    readout error, or the settings may be mislabelled";

pub const BEST_CASE: &str = "This is a best case, and proves nothing about the device: only its \
    leak is published, and real noise is worse than white noise. Its counts would tell.";

pub struct Description {
    pub heading: String,
    pub table: String,
    pub notes: Vec<String>,
    /// The full assumptions of the model.
    pub caveats: String,
}

pub fn describe(evaluated: &EvaluatedDesign) -> Description {
    let request = &evaluated.request;
    let at = evaluated.thresholds;
    let conditions = request.conditions(at);
    let is_best_case = request.source.is_best_case();
    let heading = format!(
        "{} failure below {} on {}, against {}:\n\
         m {}, T {}, E {}, Q {}, as given by μ {}, λ {} and a tolerance of {}",
        if is_best_case { "At best, for" } else { "For" },
        words::share(request.target().value()),
        conditions.source_label(),
        words::adversary::describe(request.adversary()),
        at.m(),
        at.t(),
        at.e(),
        at.q(),
        conditions.parameters.mu(),
        conditions.parameters.lambda(),
        conditions.parameters.tolerance_rule(),
    );

    let row = |index: usize| {
        let attack = &evaluated.attacks[index];
        vec![
            words::configuration(Faulty::ANALYSED[index]).into(),
            words::chance(evaluated.upper[index]),
            words::estimate(attack, attack.interval()),
        ]
    };
    let kind_of_bound = match request.margin() {
        _ if is_best_case => "bound for white noise",
        Some(_) => "upper bound, with margin",
        None => "proven upper bound",
    };
    let header = ["", kind_of_bound, "best attack, estimate [95 %]"];
    let table = table(&header, (0..Faulty::ANALYSED.len()).map(row));

    let mut notes = Vec::new();
    notes.extend(is_best_case.then(|| BEST_CASE.to_owned()));
    notes.extend(describe_quantum_adversary(evaluated));
    notes.extend(describe_sampling_error(evaluated));
    notes.extend(request.source.drift_warning());
    if evaluated.has_poor_fit && !request.source.states().has_drift() {
        notes.push(format!("It may not hold, since {POOR_FIT}."));
    }
    let variant = "The tolerant check is our variant of the protocol.";
    Description {
        heading,
        table,
        notes,
        caveats: request.with_assumptions(variant),
    }
}

/// Warns that a design for the plain adversary does not cover a quantum adversary.
fn describe_quantum_adversary(evaluated: &EvaluatedDesign) -> Option<String> {
    let request = &evaluated.request;
    if !measures_in_standard_basis(request.adversary()) || request.source.is_best_case() {
        return None;
    }
    let evidence = match &evaluated.rotation {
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

fn describe_sampling_error(evaluated: &EvaluatedDesign) -> Option<String> {
    let request = &evaluated.request;
    if !request.source.states().is_measured() {
        return None;
    }
    let Some(shots) = request.source.states().shots() else {
        return Some(format!("There is no margin: {NO_SHOTS}."));
    };
    if let Some(confidence) = request.margin() {
        return Some(format!(
            "The bounds include {}. They are for the worst source that the counts leave \
             plausible, and the attacks are on the source as measured.",
            describe_margin(shots, confidence)
        ));
    }
    let mut text = String::from("There is no margin for sampling error.");
    if let Some(sensitivity) = evaluated.sensitivity {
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
    if let Some(failure) = evaluated.broken_by_raw_counts() {
        text += &format!(
            " The raw ZZZZ counts differ from that state, and on them the worst bound is {}.",
            words::chance(failure)
        );
    }
    Some(text)
}

/// Why `request` has no design, as a clause.
pub fn reason(obstacle: &Obstacle, request: &DesignRequest) -> String {
    match obstacle {
        Obstacle::TooNoisy(reason) | Obstacle::StateUnknown(reason) => reason.clone(),
        Obstacle::TooFewShots(enough) => too_few_shots(*enough, request),
        Obstacle::ShotsUnknown => format!("{NO_SHOTS}; give counts in place of probabilities"),
        Obstacle::PoorFit if request.source.states().has_drift() => {
            "the settings of the tomography disagree, from drift or crosstalk, and no margin \
             covers that; measure a steady device"
                .into()
        }
        Obstacle::PoorFit => format!("{POOR_FIT}; no margin covers that"),
        Obstacle::AxesUnknown => Measurements::NEEDS_THREE_AXES.into(),
        Obstacle::ImpossibleCounts => IMPOSSIBLE.into(),
        // The other obstacles come with a design.
        _ => "the design may not hold on the device".into(),
    }
}

fn too_few_shots(enough: Option<u64>, request: &DesignRequest) -> String {
    let start = "there is a design for the counts as they are, but";
    let too_near = "the source is too near the limit for more to help";
    match request.adversary() {
        AdversaryModel::Plain | AdversaryModel::Quantum => format!(
            "{start} {} are too few for one with a margin, up to m = {}; {}",
            words::count(request.source.states().shots().unwrap_or(0), "shot"),
            request.specification.max_m,
            enough.map_or(too_near.into(), |shots| format!("about {shots} would do")),
        ),
        AdversaryModel::Source => {
            let too_few = format!("{start} the shots are too few for one with a margin");
            match enough {
                Some(shots) => {
                    format!("{too_few}; about {shots} in the three settings together would do")
                }
                None => format!("{too_few}, and {too_near}"),
            }
        }
    }
}

/// The sentence that is shown when there is no design.
pub fn refusal(obstacle: &Obstacle, request: &DesignRequest) -> String {
    let answer = match obstacle.verdict() {
        Verdict::No => "No",
        Verdict::Yes | Verdict::Unsure | Verdict::Unknown => "Cannot tell",
    };
    format!("{answer}: {}.", reason(obstacle, request))
}
