//! One answer of a device report.

use qbyz::assessment::Verdict;

pub struct Line {
    pub verdict: Verdict,
    /// The answer, with the number of states needed or with the data that is missing.
    pub summary: String,
    /// The design or the obstacle, and how sampling error is treated.
    pub detail: String,
}

impl Line {
    pub fn new(verdict: Verdict, summary: impl Into<String>, detail: String) -> Self {
        Self {
            verdict,
            summary: summary.into(),
            detail,
        }
    }

    pub fn sign(&self) -> char {
        match self.verdict {
            Verdict::Yes => '✓',
            Verdict::Unsure => '?',
            Verdict::Unknown => '·',
            Verdict::No => '✗',
        }
    }
}
