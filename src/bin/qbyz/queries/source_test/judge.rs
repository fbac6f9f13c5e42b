//! Do these test rows pass the tests of this design?

use std::ops::Add;
use std::path::Path;

use qbyz::source_test::{Scheme, SourceBounds, Test, TestTally};
use qbyz::{Control, Probability};

use crate::error::{Error, Result, bail};
use crate::queries::query::{Partial, Query, Reported};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::DataFile;
use crate::words::source_test::{self, ASSUMPTIONS, IMPOSSIBLE, hit_share};
use crate::words::{self, count};

/// A binomial count is this many standard deviations from its mean once in 500 million runs.
const PLAUSIBLE_DEVIATIONS: f64 = 6.0;

#[derive(Debug, Clone, PartialEq)]
pub struct JudgeQuery {
    pub scheme: Scheme,
    /// The rows of all files are pooled.
    pub files: Vec<DataFile>,
}

#[derive(Clone)]
pub struct Judgement {
    tally: TestTally,
    /// The number of rows along X, Y and Z, if the files name their axes.
    by_axis: Option<[u64; 3]>,
    bounds: SourceBounds,
    /// A description of what was read from each file.
    readings: Vec<String>,
}

impl Query for JudgeQuery {
    type Answer = Judgement;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<Judgement>) -> Result<Judgement> {
        let mut judgement = Judgement {
            tally: TestTally::default(),
            by_axis: Some([0; 3]),
            bounds: qbyz::source_test::bounds(self.scheme),
            readings: Vec::new(),
        };
        for file in &self.files {
            let in_file = |error: Error| Error::in_file(Path::new(file.name.as_str()), error);
            judgement.add_file(file).map_err(in_file)?;
        }
        Ok(judgement)
    }
}

impl Judgement {
    fn add_file(&mut self, file: &DataFile) -> Result<()> {
        let data = &file.counts().measurements;
        let tallies = data.test_tallies()?;
        let mut settings = "of unnamed axes";
        if data.has_three_axes() {
            settings = "in XXXX, YYYY and ZZZZ";
            for (rows, tally) in self.by_axis.iter_mut().flatten().zip(&tallies) {
                *rows = rows.saturating_add(tally.rows());
            }
        } else if file.text().contains("ZZZZ") {
            bail!("it has only ZZZZ, which product states pass too; add XXXX and YYYY to it");
        } else {
            self.by_axis = None;
        }
        let of_file = tallies.into_iter().fold(TestTally::default(), Add::add);
        let rows = count(of_file.rows(), "row");
        let order = words::bit_order_in_brief(file.counts());
        self.readings
            .push(format!("{} ({rows} {settings}, {order})", file.name));
        self.tally = self.tally + of_file;
        Ok(())
    }
}

/// Whether `rows` is a plausible binomial count for `trials` with this `chance` each.
fn is_plausible(rows: u64, trials: u64, chance: f64) -> bool {
    let mean = trials as f64 * chance;
    (rows as f64 - mean).abs() <= PLAUSIBLE_DEVIATIONS * (mean * (1.0 - chance)).sqrt()
}

impl JudgeQuery {
    fn expected_rows(&self) -> f64 {
        self.scheme.testing().mean_test_rows()
    }

    /// A clause that says why passing the tests would guarantee nothing, if there is such a reason.
    fn doubt(&self, judgement: &Judgement) -> Option<String> {
        let testing = self.scheme.testing();
        let rows = judgement.tally.rows();
        let is_a_third = |&along: &u64| is_plausible(along, rows, 1.0 / 3.0);
        let is_uneven = |by_axis: &[u64; 3]| !by_axis.iter().all(is_a_third);
        if !is_plausible(rows, testing.states(), testing.test_share()) {
            let expected = self.expected_rows();
            Some(format!(
                "a run of this design has about {expected:.0} test rows"
            ))
        } else if let Some([x, y, z]) = judgement.by_axis.filter(is_uneven) {
            Some(format!(
                "the beacon would not have put {x} along X, {y} along Y and {z} along Z"
            ))
        } else if !judgement.tally.shares().are_possible(rows) {
            Some(IMPOSSIBLE.into())
        } else if judgement.bounds.worst() == Probability::ONE {
            Some("that promises nothing: our bounds for this design are 100 %".into())
        } else {
            None
        }
    }

    /// The verdict, and what it means.
    pub fn headline(&self, judgement: &Judgement) -> String {
        let rows = count(judgement.tally.rows(), "row");
        let passes = self.scheme.testing().limits().accept(judgement.tally);
        match (passes, self.doubt(judgement)) {
            (true, None) => format!(
                "Accept: all four tests pass, on {rows}. With this design, no source both passes \
                 and makes a broadcast fail more often than {} (upper bound).",
                words::chance(judgement.bounds.worst())
            ),
            (true, Some(doubt)) => format!("Unsure: all four tests pass, on {rows}. But {doubt}."),
            (false, None) => format!("Reject: not every test passes, on {rows}."),
            (false, Some(doubt)) => {
                format!("Reject: not every test passes, on {rows}. Besides, {doubt}.")
            }
        }
    }

    /// A line for each test.
    pub fn table(&self, judgement: &Judgement) -> String {
        let tally = judgement.tally;
        let limits = self.scheme.testing().limits();
        let row = |test: Test| {
            let verdict = if limits.passes(test, tally) {
                "✓ accept"
            } else {
                "✗ reject"
            };
            vec![
                source_test::name(test).into(),
                tally.hits(test).to_string(),
                limits.most_hits(test, tally.rows()).to_string(),
                hit_share(tally.share(test)),
                hit_share(limits.of(test).value()),
                verdict.into(),
            ]
        };
        let header = ["test", "hits", "at most", "share", "limit", ""];
        table(&header, Test::ALL.map(row))
    }

    /// What was read, and what cannot be checked.
    pub fn caveat(&self, judgement: &Judgement) -> String {
        format!(
            "The rows are from {}. A pass means something only if they are all the test \
             rows of the run, each measured along the axis that the beacon chose after the deal. \
             Counts cannot prove that.",
            judgement.readings.join(", ")
        )
    }
}

impl Reported for JudgeQuery {
    fn report(&self, judgement: &Judgement) -> Result<Report> {
        let tally = judgement.tally;
        let limits = self.scheme.testing().limits();
        let of_test = |test: Test| {
            record! {
                "test": source_test::key(test),
                "hits": tally.hits(test),
                "most_hits": limits.most_hits(test, tally.rows()),
                "share": tally.share(test),
                "limit": limits.of(test).value(),
                "passes": limits.passes(test, tally),
            }
        };
        let tests = Value::list(Test::ALL.map(of_test));
        let is_accepted = limits.accept(tally) && self.doubt(judgement).is_none();
        let verdict = match (is_accepted, limits.accept(tally)) {
            (true, _) => "accept",
            (false, true) => "unsure",
            (false, false) => "reject",
        };
        let data = record! {
            "verdict": verdict,
            "doubt": self.doubt(judgement),
            "rows": tally.rows(),
            "expected_rows": self.expected_rows(),
            "tests": tests.clone(),
            "bound": judgement.bounds.worst(),
        };
        let blocks = [
            paragraph(&self.headline(judgement)),
            self.table(judgement),
            paragraph(&self.caveat(judgement)) + &paragraph(ASSUMPTIONS),
        ];
        Ok(Report {
            rows: Some(tests.with_columns(&record! { "rows": tally.rows(), "verdict": verdict })),
            passed: is_accepted,
            ..Report::new(blocks.join("\n"), data)
        })
    }
}
