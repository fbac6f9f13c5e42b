//! One answer of a device report.

use qbyz::assessment::Verdict;

pub struct Line {
    pub verdict: Verdict,
    /// The answer, with the states that it needs or with what is missing.
    pub summary: String,
    /// The design or the obstacle, and how sampling error is treated.
    pub detail: String,
}

impl Line {
    pub fn sign(&self) -> char {
        match self.verdict {
            Verdict::Yes => '✓',
            Verdict::Unsure => '?',
            Verdict::Unknown => '·',
            Verdict::No => '✗',
        }
    }
}
