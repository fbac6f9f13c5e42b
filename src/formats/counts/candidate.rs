//! One possible way to read a file. The readers collect candidates, and `choice` selects one.

use super::bit_order::Order;
use super::dataset::Dataset;
use super::error::{ReadError, Result};
use super::file::CountsFormat;
use super::options::CountsOptions;
use super::outcomes::{Notation, Run};

pub(super) const MAX_CANDIDATES: usize = 1000;

/// How strongly a file supports a candidate, from the strongest to the weakest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// A known format, a name or unambiguous outcomes show that this is data.
    Explicit,
    /// It only has the shape of data.
    Shape,
    /// It has the shape of data, but another column is named as the data.
    Outranked,
    /// Its name says that it is something else, such as the ideal probabilities.
    Contradicted,
}

#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub format: CountsFormat,
    /// The location in the file, which is unique among the candidates.
    pub field: String,
    pub evidence: Evidence,
    /// Why the same data can be read in other ways too, if it can.
    pub doubt: Option<&'static str>,
    pub notes: Vec<String>,
    data: Data<'a>,
}

#[derive(Clone)]
enum Data<'a> {
    /// One experiment. It may be huge, so it is read lazily.
    Run(Run<'a>),
    /// The settings of a tomography, or why they cannot be read.
    Settings(Result<Dataset>),
}

impl<'a> Candidate<'a> {
    pub fn of_run(format: CountsFormat, field: impl Into<String>, run: Run<'a>) -> Self {
        Self::new(format, field.into(), Data::Run(run))
    }

    pub fn of_settings(format: CountsFormat, dataset: Result<Dataset>) -> Self {
        Self::new(format, String::new(), Data::Settings(dataset))
    }

    /// Damaged data. It stays a candidate, so that other data is not silently read instead.
    pub fn damaged(format: CountsFormat, error: ReadError) -> Self {
        Self::of_settings(format, Err(error))
    }

    fn new(format: CountsFormat, field: String, data: Data<'a>) -> Self {
        Self {
            format,
            field,
            evidence: Evidence::Explicit,
            doubt: None,
            notes: Vec::new(),
            data,
        }
    }

    pub fn with_evidence(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    pub fn with_doubt(self, doubt: &'static str) -> Self {
        Self {
            doubt: Some(doubt),
            ..self
        }
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The experiment, unless this is a tomography.
    pub fn run(&self) -> Option<&Run<'a>> {
        match &self.data {
            Data::Run(run) => Some(run),
            Data::Settings(_) => None,
        }
    }

    /// Applies the metadata that surrounds the data in the file.
    pub fn inherit(&mut self, stated: Stated) {
        match &mut self.data {
            Data::Run(run) => {
                run.order = stated.order.or(run.order);
                run.shots = run.shots.or(stated.shots);
                run.width = run.width.or(stated.width);
            }
            Data::Settings(Ok(dataset)) => {
                if let Some(order) = stated.order {
                    dataset.use_order(order);
                }
                if let Some(shots) = stated.shots {
                    dataset.assume_shots(shots);
                }
            }
            Data::Settings(Err(_)) => {}
        }
    }

    /// Splits the candidate in two if its outcomes could be binary or decimal.
    pub fn in_each_notation(self) -> Vec<Self> {
        let Some(run) = self.run().filter(|run| run.could_be_binary_or_decimal()) else {
            return vec![self];
        };
        let in_notation = |notation: Notation, words: &str| {
            let mut run = run.clone();
            run.notation = Some(notation);
            Self {
                field: format!("{} {words}", self.field).trim_start().into(),
                data: Data::Run(run),
                ..self.clone()
            }
            .with_doubt("the outcomes could be binary without their leading zeros, or decimal")
        };
        vec![
            in_notation(Notation::Binary, "in binary"),
            in_notation(Notation::Decimal, "in decimal"),
        ]
    }

    pub fn read(&self, options: &CountsOptions) -> Result<Dataset> {
        let mut dataset = match &self.data {
            Data::Run(run) => run.read(options)?,
            Data::Settings(dataset) => dataset.clone()?.with_options(options)?,
        };
        dataset.notes.extend_from_slice(&self.notes);
        Ok(dataset)
    }
}

/// The metadata that a file states about its data.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Stated {
    pub order: Option<Order>,
    pub shots: Option<u64>,
    /// The number of bits in an outcome.
    pub width: Option<usize>,
}
