//! Computes a device report, part by part.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::Confidence;
use qbyz::assessment::Specification;
use qbyz::quantum::Drift;
use qbyz::{Control, Distribution};

use super::error_sources::{ErrorSource, error_sources};
use super::finding::{Finding, Question};
use crate::error::Result;
use crate::queries::command_line::CommandLine;
use crate::queries::design::DesignRequest;
use crate::queries::query::{Partial, Query};
use crate::scenario::{Scenario, Source};

#[derive(Debug, Clone, PartialEq)]
pub struct DeviceReportQuery {
    pub request: DesignRequest,
    pub confidence: Confidence,
    seed: u64,
}

/// In a partial answer, the parts that are still being computed are `None`.
#[derive(Debug, Clone)]
pub struct DeviceReport {
    pub distribution: Distribution,
    /// `None` if the data does not allow a test for drift.
    pub drift: Option<Drift>,
    /// The Helstrom probability that S guesses which receiver saw 1, if the state is known.
    pub helstrom_probability: Option<f64>,
    /// White noise has no separate error sources to find.
    pub(super) is_white_noise: bool,
    pub paper: Finding,
    pub plain: Option<Finding>,
    pub quantum: Option<Finding>,
    pub source: Finding,
    pub error_sources: Option<Vec<ErrorSource>>,
}

impl DeviceReport {
    /// Returns `None` while the finding is being computed.
    pub fn finding(&self, question: Question) -> Option<&Finding> {
        match question {
            Question::Paper => Some(&self.paper),
            Question::Tolerant(AdversaryModel::Plain) => self.plain.as_ref(),
            Question::Tolerant(AdversaryModel::Quantum) => self.quantum.as_ref(),
            Question::Tolerant(AdversaryModel::Source) => Some(&self.source),
        }
    }
}

impl DeviceReportQuery {
    /// The report on `source`, for the scenario's target.
    pub fn new(source: Source, scenario: &Scenario, max_m: u32, confidence: Confidence) -> Self {
        let mut request = DesignRequest::with_source_test(scenario).with_source(source);
        request.specification.max_m = max_m;
        Self {
            request: request.with_margin(Some(confidence)),
            confidence,
            seed: scenario.seed,
        }
    }

    pub fn command(&self) -> CommandLine {
        let max_m = self.request.specification.max_m;
        CommandLine::new("report")
            .source(&self.request.source)
            .goal(self.request.target(), Default::default())
            .flag_unless("--confidence", self.confidence, Confidence::default())
            .flag_unless("--max-m", max_m, Specification::DEFAULT_MAX_M)
            .flag_unless("--broadcasts", self.request.specification.broadcasts, 1)
            .seed(self.seed)
    }
}

impl Query for DeviceReportQuery {
    type Answer = DeviceReport;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<DeviceReport>) -> Result<DeviceReport> {
        const PARTS: u64 = 4;
        control.begin(PARTS);
        let source = &self.request.source;
        let states = source.states();
        let find = |question| Finding::new(question, &self.request, self.seed, &control.part());
        let part_is_done = |report: &DeviceReport| {
            partial.publish(|| report.clone());
            control.advance(1)
        };

        let device = states.device().ok();
        let mut report = DeviceReport {
            distribution: states.distribution()?,
            drift: states.drift(),
            helstrom_probability: device.map(|device| device.helstrom_probability()),
            is_white_noise: source.is_white_noise(),
            paper: find(Question::Paper)?,
            plain: None,
            quantum: None,
            source: find(Question::Tolerant(AdversaryModel::Source))?,
            error_sources: None,
        };
        part_is_done(&report)?;
        let plain = find(Question::Tolerant(AdversaryModel::Plain))?;
        let own_m = plain.m_without_margin();
        report.plain = Some(plain);
        part_is_done(&report)?;
        report.quantum = Some(find(Question::Tolerant(AdversaryModel::Quantum))?);
        part_is_done(&report)?;
        report.error_sources = Some(if report.is_white_noise {
            Vec::new()
        } else {
            error_sources(source, self.request.target(), own_m, control)?
        });
        Ok(report)
    }
}
