//! A device report as text, as Markdown and as data.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::Confidence;
use qbyz::assessment::Obstacle;

use super::error_sources::ErrorSource;
use super::finding::{Finding, Question};
use super::line::Line;
use super::query::{DeviceReport, DeviceReportQuery};

use super::wording::ADVERSARY_HEADING;
use crate::error::Result;
use crate::queries::design::EvaluatedDesign;
use crate::queries::query::Reported;
use crate::report::{
    Export, Report, Value, indented_paragraph, markdown_table, paragraph, plain_markdown, record,
    table,
};
use crate::scenario::measures_in_standard_basis;
use crate::words;
use crate::words::source_test::ASSUMPTIONS;

const ERROR_SOURCES_HEADER: [&str; 3] =
    ["What hurts most", "of the shots", "m if mended (no margin)"];

const METHOD: &str = "The bounds and the tolerant check are ours, not the paper's (Guba et al., \
    Quantum 8, 1324). All but the last line trust the source, and take its states to be \
    independent and alike. Where readout error is \
    known, a liar who measures in any way has a perfect detector; elsewhere that error counts as \
    a part of the state. The causes are estimates, and their m is for a liar who measures like \
    everyone else. Outcomes are written S S R0 R1.";

impl Question {
    fn key(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Tolerant(adversary) => adversary.name(),
        }
    }
}

impl DeviceReportQuery {
    pub fn export(&self, report: &DeviceReport) -> Export {
        Export {
            markdown: Some(self.markdown(report)),
            ..self.rows(report).into()
        }
    }

    /// The source, its leak and its shots.
    fn subject(&self, report: &DeviceReport) -> String {
        let source = &self.request.source;
        let mut subject = format!("On {}", source.label());
        if !source.is_white_noise() {
            subject += &format!(", leak {}", words::rough_share(report.distribution.leak()));
        }
        if let Some(shots) = source.states().shots() {
            subject += &format!(", {}", words::count(shots, "shot"));
        }
        subject + "."
    }

    fn text(&self, report: &DeviceReport) -> String {
        let mut text = paragraph(&format!("{} {}", self.question(), self.subject(report))) + "\n";
        for (question, line) in self.lines(report) {
            if question == Question::Tolerant(AdversaryModel::Plain) {
                text += &format!("  {ADVERSARY_HEADING}\n");
            }
            let indent = if question == Question::Paper {
                ""
            } else {
                "  "
            };
            let title = format!("{indent}{}", question.title());
            text += &format!("{} {title:35} {}\n", line.sign(), line.summary);
        }
        if let Some(warning) = report.drift_warning() {
            text += &format!("\n{}", paragraph(&format!("! {warning}")));
        }
        if let Some(rows) = rows_of_error_sources(report) {
            text += &format!("\n{}", table(&ERROR_SOURCES_HEADER, rows));
        }
        text += &format!("\n{}", paragraph(&report.advice().unwrap_or_default()));
        for (question, line) in self.lines(report) {
            text += &format!("\n{}\n", question.full_title());
            text += &indented_paragraph(&line.detail);
        }
        text + "\n" + &paragraph(METHOD) + &paragraph(ASSUMPTIONS)
    }

    fn markdown(&self, report: &DeviceReport) -> String {
        let summary = |(question, line): (Question, Line)| {
            let sign = line.sign().to_string();
            vec![sign, question.full_title(), line.summary]
        };
        let mut blocks = vec![
            format!("# Device report: {}", self.question().to_lowercase()),
            plain_markdown(&self.subject(report)),
            markdown_table(&["", "Protocol", "Answer"], self.lines(report).map(summary)),
        ];
        if let Some(warning) = report.drift_warning() {
            blocks.push(format!("**Warning.** {warning}"));
        }
        blocks.push("## What to improve".into());
        blocks.extend(report.advice());
        if let Some(rows) = rows_of_error_sources(report) {
            blocks.push(markdown_table(&ERROR_SOURCES_HEADER, rows));
        }
        blocks.push("## In detail".into());
        for (question, line) in self.lines(report) {
            let detail = plain_markdown(&line.detail);
            blocks.push(format!("**{}.** {detail}", question.full_title()));
        }
        blocks.push("## Method".into());
        blocks.push(METHOD.into());
        let version = env!("CARGO_PKG_VERSION");
        blocks.push(format!("{ASSUMPTIONS} Made by qbyz {version}."));
        let blocks: Vec<&str> = blocks.iter().map(|block| block.trim_end()).collect();
        blocks.join("\n\n") + "\n"
    }

    /// A record for each line.
    fn rows(&self, report: &DeviceReport) -> Value {
        let row = |(question, line): (Question, Line)| {
            let answer = record! {
                "line": question.key(),
                "verdict": line.verdict.to_string(),
                "summary": line.summary,
            };
            let design = if question.has_source_test() {
                columns_of_source_design(&report.source)
            } else {
                columns_of_design(report.finding(question).and_then(Finding::design))
            };
            answer.and(design).and(record! {
                "detail": line.detail,
                "target": self.request.target().value(),
                "source": self.request.source.label(),
            })
        };
        Value::list(self.lines(report).map(row))
    }

    fn data(&self, report: &DeviceReport) -> Result<Value> {
        let mut entries = Vec::new();
        for (question, line) in self.lines(report) {
            let entry = match report.finding(question) {
                Some(finding) if !question.has_source_test() => entry(finding, &line),
                _ => report.source.source_test_record()?,
            };
            let verdict = record! { "verdict": line.verdict.to_string(), "summary": line.summary };
            entries.push((question.key(), entry.and(verdict)));
        }
        let drift = report.drift.map(|drift| {
            record! { "detected": drift.detected, "chi2": drift.chi2, "dof": drift.dof }
        });
        let error_sources = report.error_sources.iter().flatten().map(|error| {
            record! {
                "cause": error.name.as_str(),
                "share": error.share,
                "m_without": error.m_without(),
            }
        });
        Ok(Value::Record(entries).and(record! {
            "drift": drift,
            "target": self.request.target().value(),
            "leak": report.distribution.leak(),
            "shots": self.request.source.states().shots(),
            "telling_chance": report.helstrom_probability,
            "causes": Value::list(error_sources),
            "advice": report.advice(),
        }))
    }
}

fn columns_of_design(design: Option<&EvaluatedDesign>) -> Value {
    let at = design.map(|evaluated| evaluated.thresholds);
    let margin = design.and_then(|evaluated| evaluated.request.margin());
    record! {
        "m": at.map(|at| at.m()),
        "T": at.map(|at| at.t()),
        "E": at.map(|at| at.e()),
        "Q": at.map(|at| at.q()),
        "confidence": margin.map(Confidence::value),
    }
}

/// The same columns with N in place of m, because the test uses most of the states.
fn columns_of_source_design(finding: &Finding) -> Value {
    let scheme = finding.tested_design().map(|design| design.scheme);
    let margin = finding.assessment.with_margin.and(finding.request.margin());
    record! {
        "N": scheme.map(|scheme| scheme.testing().states()),
        "T": scheme.map(|scheme| scheme.t()),
        "E": scheme.map(|scheme| scheme.e()),
        "Q": scheme.map(|scheme| scheme.q()),
        "confidence": margin.map(Confidence::value),
    }
}

/// `None` if there are no error sources to list.
fn rows_of_error_sources(report: &DeviceReport) -> Option<Vec<Vec<String>>> {
    let cells = |error: &ErrorSource| {
        let share = words::rough_share(error.share);
        vec![error.name.clone(), share, error.describe_saving()]
    };
    let errors = report.error_sources.as_ref()?;
    (!errors.is_empty()).then(|| errors.iter().map(cells).collect())
}

/// The record that `design` would give, with a margin where possible. For measured counts and the
/// plain adversary, a design without a margin is not reported.
fn entry(finding: &Finding, line: &Line) -> Value {
    let needs_margin = measures_in_standard_basis(finding.request.adversary())
        && finding.request.source.states().is_measured();
    let evaluated = if needs_margin {
        finding.with_margin.as_ref()
    } else {
        finding.design()
    };
    let obstacle = &finding.assessment.obstacle;
    let without_margin = finding.request.with_margin(None);
    let entry = match (evaluated, obstacle) {
        (Some(evaluated), _) => evaluated.record(),
        (None, Some(Obstacle::TooNoisy(reason))) => without_margin.record_of_refusal(reason),
        (None, _) => without_margin.record_of_refusal(&line.detail),
    };
    let m_of =
        |evaluated: &Option<EvaluatedDesign>| evaluated.as_ref().map(|found| found.thresholds.m());
    let shots_needed = match obstacle {
        Some(Obstacle::TooFewShots(enough)) => *enough,
        _ => None,
    };
    entry.and(record! {
        "m_without_margin": m_of(&finding.without_margin),
        "m_with_margin": m_of(&finding.with_margin),
        "shots_needed": shots_needed,
        "noise_must_fall": finding.assessment.required_noise_reduction,
    })
}

impl Reported for DeviceReportQuery {
    fn report(&self, report: &DeviceReport) -> Result<Report> {
        Ok(Report {
            rows: Some(self.rows(report)),
            markdown: Some(self.markdown(report)),
            ..Report::new(self.text(report), self.data(report)?)
        })
    }
}
