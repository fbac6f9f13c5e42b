//! The order in which a device report is worked out.

use qbyz::analysis::Confidence;
use qbyz::quantum::Drift;
use qbyz::{Control, Distribution};

use super::causes::{Cause, causes};
use super::finding::{Finding, Judge, Question};
use super::source_line::SourceFinding;
use crate::error::Result;
use crate::queries::command_line::CommandLine;
use crate::queries::design::Brief;
use crate::queries::plan::USUAL_MAX_M;
use crate::queries::query::{Early, Query};
use crate::queries::source_test::SourceBrief;
use crate::scenario::{Liar, Scenario, Source};

#[derive(Debug, Clone, PartialEq)]
pub struct DeviceReportQuery {
    pub brief: Brief,
    pub confidence: Confidence,
    broadcasts: u32,
    seed: u64,
}

/// In an early answer, what is still being worked out is `None`.
#[derive(Debug, Clone)]
pub struct DeviceReport {
    pub distribution: Distribution,
    /// `None` if it cannot be tested.
    pub drift: Option<Drift>,
    /// How often S can tell which receiver has the 1, if the state is known.
    pub telling_chance: Option<f64>,
    /// White noise has no causes to find.
    pub(super) is_white_noise: bool,
    pub paper: Finding,
    pub plain: Option<Finding>,
    pub quantum: Option<Finding>,
    pub source: SourceFinding,
    pub causes: Option<Vec<Cause>>,
}

impl DeviceReport {
    /// `None` while it is being worked out, and for the last line, which is of another kind.
    pub fn finding(&self, question: Question) -> Option<&Finding> {
        match question {
            Question::Paper => Some(&self.paper),
            Question::Plain => self.plain.as_ref(),
            Question::Quantum => self.quantum.as_ref(),
            Question::Source => None,
        }
    }
}

impl DeviceReportQuery {
    /// The report on `source`, for the scenario's target.
    pub fn new(source: Source, scenario: &Scenario, max_m: u32, confidence: Confidence) -> Self {
        Self {
            brief: Brief {
                source,
                liar: Liar::Plain,
                ..Brief::new(scenario, max_m)
            },
            confidence,
            broadcasts: scenario.source_test.broadcasts,
            seed: scenario.seed,
        }
    }

    pub fn command(&self) -> CommandLine {
        CommandLine::new("report")
            .source(&self.brief.source)
            .goal(self.brief.target, Default::default())
            .flag_unless("--confidence", self.confidence, Confidence::default())
            .flag_unless("--max-m", self.brief.max_m, USUAL_MAX_M)
            .flag_unless("--broadcasts", self.broadcasts, 1)
            .seed(self.seed)
    }
}

impl Query for DeviceReportQuery {
    type Answer = DeviceReport;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, early: Early<DeviceReport>) -> Result<DeviceReport> {
        const PARTS: u64 = 4;
        control.begin(PARTS);
        let source = &self.brief.source;
        let judge = Judge {
            brief: &self.brief,
            confidence: self.confidence,
            seed: self.seed,
            control,
        };
        let part_is_done = |report: &DeviceReport| {
            early.publish(|| report.clone());
            control.advance(1)
        };

        let against_any_source = SourceBrief {
            source: source.clone(),
            target: self.brief.target,
            broadcasts: self.broadcasts,
            margin: None,
        };
        let mut report = DeviceReport {
            distribution: source.distribution()?,
            drift: source.drift(),
            telling_chance: source.device().ok().map(|device| device.telling_chance()),
            is_white_noise: matches!(source, Source::White { .. }),
            paper: judge.paper()?,
            plain: None,
            quantum: None,
            source: SourceFinding::new(&against_any_source, self.confidence, &control.part())?,
            causes: None,
        };
        part_is_done(&report)?;
        let plain = judge.tolerant(Liar::Plain)?;
        let own_m = plain.bare.as_ref().map(|bare| bare.thresholds.m());
        report.plain = Some(plain);
        part_is_done(&report)?;
        report.quantum = Some(judge.tolerant(Liar::Quantum)?);
        part_is_done(&report)?;
        report.causes = Some(if report.is_white_noise {
            Vec::new()
        } else {
            causes(source, self.brief.target, own_m, control)?
        });
        Ok(report)
    }
}
