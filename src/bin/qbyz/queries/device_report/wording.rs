//! The text of a device report, for both the screen and the document.
//!
//! On an 80 × 24 screen a summary has 40 columns, a detail has four lines, and the advice has two.

use qbyz::adversary::AdversaryModel;
use qbyz::assessment::{CheckRule, Obstacle, Verdict};

use super::error_sources::ErrorSource;
use super::finding::{Finding, Question};
use super::line::Line;
use super::query::{DeviceReport, DeviceReportQuery};
use crate::queries::design::{EvaluatedDesign, NO_SHOTS, POOR_FIT, describe_margin, reason};
use crate::scenario::Source;
use crate::words::{self, count};

/// The heading above the lines for the three adversary models.
pub const ADVERSARY_HEADING: &str = "With our tolerant check, against a liar who";

/// The advice mentions phases if the quantum adversary costs this many times more states.
const SIGNIFICANT_RATIO: f64 = 1.5;

impl Question {
    pub fn title(self) -> &'static str {
        match self {
            Self::Paper => "The paper's protocol, as it is",
            Self::Tolerant(adversary) => words::adversary::ability(adversary),
        }
    }

    /// The title for use without the heading above it.
    pub fn full_title(self) -> String {
        match self {
            Self::Paper => self.title().into(),
            Self::Tolerant(_) => format!("Tolerant check, liar who {}", self.title()),
        }
    }
}

impl DeviceReportQuery {
    pub fn question(&self) -> String {
        let target = words::share(self.request.target().value());
        format!("Good enough for {target} failure?")
    }

    /// The device and its leak, short enough to show beside the question.
    pub fn subject_in_brief(&self, report: &DeviceReport) -> String {
        let name = self.request.source.label_in_brief();
        if matches!(self.request.source, Source::White { device: None, .. }) {
            return name;
        }
        let leak = words::rough_share(report.distribution.leak());
        format!("{name}, leak {leak}")
    }

    /// The lines that have been computed so far.
    pub fn lines(&self, report: &DeviceReport) -> impl Iterator<Item = (Question, Line)> {
        let questions = Question::ALL.into_iter();
        questions.filter_map(move |question| Some((question, self.line(report, question)?)))
    }

    /// Returns `None` while the line is being computed.
    pub fn line(&self, report: &DeviceReport, question: Question) -> Option<Line> {
        let finding = report.finding(question)?;
        let leak = report.distribution.leak();
        if question.has_source_test() {
            return finding.source_test_line(leak);
        }
        match (&finding.assessment.obstacle, finding.design()) {
            (None, evaluated) => Some(self.yes(finding, evaluated?)),
            (Some(obstacle), Some(evaluated)) => Some(self.unsure(obstacle, finding, evaluated)),
            (Some(Obstacle::TooNoisy(reason)), None) => Some(no(finding, reason, leak)),
            (Some(obstacle), None) => Some(no_state(finding, &reason(obstacle, &finding.request))),
        }
    }

    fn yes(&self, finding: &Finding, evaluated: &EvaluatedDesign) -> Line {
        let mut summary = format!("yes, with {}", count(evaluated.thresholds.m(), "state"));
        if evaluated.request.margin().is_some() {
            summary += ", margin included";
        }
        let justification = self.justification(finding, evaluated);
        let detail = format!("{} {justification}", describe_design(evaluated));
        Line::new(Verdict::Yes, summary, detail)
    }

    /// Says how a design treats sampling error, and whether a quantum adversary defeats it.
    fn justification(&self, finding: &Finding, evaluated: &EvaluatedDesign) -> String {
        let shots = self.request.source.states().shots();
        let mut justification = match (&finding.without_margin, shots) {
            (Some(without_margin), Some(shots)) => format!(
                "They include {}. Without it {} would do, but only if the counts were exact.",
                describe_margin(shots, self.confidence),
                count(without_margin.thresholds.m(), "state")
            ),
            _ => "The source is a model, so there is no sampling error.".into(),
        };
        let target = self.request.target().value();
        if let Some(tally) = evaluated.rotation
            && tally.interval().0 > target
        {
            let wins = words::rough_share(tally.value());
            justification += &format!(" An S that turns its qubits wins about {wins}.");
        }
        justification
    }

    fn unsure(&self, obstacle: &Obstacle, finding: &Finding, evaluated: &EvaluatedDesign) -> Line {
        let m = evaluated.thresholds.m();
        let states = count(m, "state");
        let shots = count(self.request.source.states().shots().unwrap_or(0), "shot");
        let confidence = words::share(self.confidence.value());
        let too_few = format!(
            "That has no margin, and {shots} are too few for one at {confidence} confidence."
        );
        let (summary, why) = match obstacle {
            Obstacle::TooFewShots(Some(enough)) => (
                format!("unsure: it takes about {enough} shots"),
                format!("{too_few} About {enough} would do, if the frequencies stay as they are."),
            ),
            Obstacle::TooFewShots(None) => (
                format!("unsure: {states}, and no margin"),
                format!("{too_few} The source is too near the limit for more to help."),
            ),
            Obstacle::ShotsUnknown => (
                format!("unsure: {states}, shots unknown"),
                format!("That has no margin: {NO_SHOTS}. Give counts in place of probabilities."),
            ),
            Obstacle::Drift => (
                format!("yes if steady: {states}, with margin"),
                self.justification(finding, evaluated),
            ),
            Obstacle::PoorFit if self.request.source.states().has_drift() => {
                let mut why =
                    String::from("That has no margin, and no one state fits this tomography.");
                if let Some(failure) = evaluated.broken_by_raw_counts() {
                    let bound = words::chance(failure);
                    why += &format!(" On the file's own ZZZZ counts the bound is {bound}.");
                }
                (format!("unsure: {m} without margin; it drifts"), why)
            }
            Obstacle::PoorFit => (
                format!("unsure: {m} without margin; poor fit"),
                format!("That has no margin, and {POOR_FIT}."),
            ),
            Obstacle::BestCase => (
                format!("unsure: at best {states}"),
                "That is a best case: only the leak is published, and real noise is worse than \
                 white noise. The device's counts would tell."
                    .into(),
            ),
            Obstacle::PhasesUnknown => (
                format!("unsure: {states}, phases unknown"),
                "They include a margin, but leave out a liar who turns its qubits. To judge that \
                 one, measure a full tomography."
                    .into(),
            ),
            _ => (
                format!("unsure: {states}"),
                words::sentence(&reason(obstacle, &finding.request)),
            ),
        };
        let detail = format!("{} {why}", describe_design(evaluated));
        Line::new(Verdict::Unsure, summary, detail)
    }
}

/// The thresholds, and the worst of their bounds.
fn describe_design(evaluated: &EvaluatedDesign) -> String {
    let request = &evaluated.request;
    let [no_faulty, s_faulty, r0_faulty] = evaluated.upper;
    let ignores_sampling_error =
        request.source.states().is_measured() && request.margin().is_none();
    let subject = match request.adversary() {
        _ if request.source.is_best_case() => " on white noise",
        AdversaryModel::Plain if ignores_sampling_error => " on the counts",
        AdversaryModel::Quantum if ignores_sampling_error => " on the most likely state",
        AdversaryModel::Plain | AdversaryModel::Quantum | AdversaryModel::Source => "",
    };
    let adversary = match (request.specification.check, request.adversary()) {
        (CheckRule::Strict, AdversaryModel::Quantum) => ", for a liar who measures in any way",
        _ => "",
    };
    format!(
        "With {}, the upper bounds{subject} are {} at most{adversary}.",
        words::thresholds(evaluated.thresholds),
        words::chance(no_faulty.max(s_faulty).max(r0_faulty))
    )
}

fn no(finding: &Finding, obstacle: &str, leak: f64) -> Line {
    if let Some(hint) = &finding.hint {
        let detail = format!("There is no design for the file as it was read. {hint}.");
        return Line::new(Verdict::No, "no, but check the bit order", detail);
    }
    let request = &finding.request;
    let mut detail = match (request.specification.check, request.adversary()) {
        (CheckRule::Strict, AdversaryModel::Quantum) => {
            "It would do against a liar who measures like everyone \
            else, but by our bounds no m holds off one who turns its qubits."
                .into()
        }
        _ => short_obstacle(obstacle),
    };
    let summary = match finding.assessment.required_noise_reduction {
        Some(factor) => {
            detail += &format!(" All the noise must fall about {factor}-fold");
            if leak > 0.0 {
                detail += &format!(", to a leak of {}", words::rough_share(leak / factor));
            }
            detail += ".";
            format!("no: the noise must fall about {factor}-fold")
        }
        None => "no: the target is out of reach".into(),
    };
    if request.source.states().is_measured() {
        detail += " That takes the counts as exact; a margin asks for more.";
    }
    Line::new(Verdict::No, summary, detail)
}

/// The first part of the library's message, which names the party but not thresholds or advice.
fn short_obstacle(obstacle: &str) -> String {
    let (error, _) = obstacle.split_once(':').unwrap_or((obstacle, ""));
    format!("By our bounds, {error}.")
}

fn no_state(finding: &Finding, reason: &str) -> Line {
    let summary = if finding.request.source.states().has_state() {
        "cannot tell: no state can be estimated"
    } else {
        "cannot tell: measure a full tomography"
    };
    let mut detail = words::sentence(reason);
    if finding.request.source.states().has_three_axes() {
        detail += " The next line needs no state: its test stands in.";
    }
    Line::new(Verdict::Unknown, summary, detail)
}

impl DeviceReport {
    pub fn drift_warning(&self) -> Option<String> {
        self.drift.and_then(words::drift_warning)
    }

    /// What to improve first, or `None` while the error sources are being computed.
    pub fn advice(&self) -> Option<String> {
        if self.is_white_noise {
            return Some("Only the leak is known here. To see what hurts, it takes counts.".into());
        }
        let error_sources = self.error_sources.as_ref()?;
        let worst = error_sources.first().filter(|error| !error.is_harmless());
        let helstrom = self.helstrom_probability.filter(|_| self.phases_hurt());
        let phases = helstrom.map(|chance| {
            let chance = words::percent(chance, 1);
            format!("S can tell which receiver has the 1 with {chance}, not 50 %.")
        });
        Some(match (worst, phases) {
            (Some(error), None) => format!("Improve first: {}.", error.fix),
            (Some(error), Some(phases)) => {
                format!("Improve first: {}. Then the phases: {phases}", error.fix)
            }
            (None, Some(phases)) => format!("Improve the phases first: {phases}"),
            (None, None) => "No one cause stands out: mending any alone saves few states.".into(),
        })
    }

    /// Whether a quantum adversary costs many more states, and phase errors can explain that.
    fn phases_hurt(&self) -> bool {
        /// Below this probability, S learns too little for the phases to be the cause.
        const MIN_HELSTROM_PROBABILITY: f64 = 0.505;
        let m_of = |finding: &Option<Finding>| {
            let m = finding.as_ref().and_then(Finding::m_without_margin);
            m.map_or(f64::INFINITY, f64::from)
        };
        self.helstrom_probability > Some(MIN_HELSTROM_PROBABILITY)
            && m_of(&self.quantum) > SIGNIFICANT_RATIO * m_of(&self.plain)
    }
}

impl ErrorSource {
    /// `1580 → 1200`, or a dash where there is no design to compare with.
    pub fn describe_saving(&self) -> String {
        match self.saving {
            None => "-".into(),
            Some(_) if self.is_harmless() => "no fewer".into(),
            Some(saving) => format!("{} → {}", saving.m_with, saving.m_without / 10 * 10),
        }
    }
}
