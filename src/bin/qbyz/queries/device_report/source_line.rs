//! The last line of a device report, about an adversary who also builds the source.

use qbyz::assessment::{AnyDesign, Obstacle, Verdict};
use qbyz::source_test::SourceDesign;

use super::finding::Finding;
use super::line::Line;
use crate::error::Result;
use crate::queries::design::{NO_SHOTS, describe_margin, reason};
use crate::queries::source_test::record_of_answer;
use crate::report::{Value, record};
use crate::words;
use crate::words::source_test;

impl Finding {
    /// The design with a source test: the one with a margin, if there is one.
    pub fn tested_design(&self) -> Option<SourceDesign> {
        self.assessment.design()?.tested()
    }

    /// The record that `design --adversary source --confidence` gives.
    pub(super) fn source_test_record(&self) -> Result<Value> {
        let assessment = &self.assessment;
        let design = match self.request.margin() {
            Some(_) => assessment.with_margin,
            None => assessment.without_margin,
        };
        let obstacle = assessment.obstacle.clone().unwrap_or(Obstacle::AxesUnknown);
        let found = design.and_then(AnyDesign::tested).ok_or(obstacle);
        Ok(record_of_answer(&self.request, &found)?.and(record! {
            "N_without_margin": assessment.without_margin.map(|design| design.states()),
            "N_with_margin": assessment.with_margin.map(|design| design.states()),
        }))
    }

    pub(super) fn source_test_line(&self, leak: f64) -> Option<Line> {
        match (self.tested_design(), &self.assessment.obstacle) {
            (Some(design), None | Some(Obstacle::Drift | Obstacle::BestCase)) => {
                Some(self.with_design(&design))
            }
            (Some(design), Some(obstacle)) => Some(unsure(obstacle, &design)),
            (None, obstacle) => Some(self.without_design(obstacle.as_ref()?, leak)),
        }
    }

    fn with_design(&self, design: &SourceDesign) -> Line {
        let source = &self.request.source;
        let states = source_test::states(design.scheme.testing());
        let mut detail = describe_design(design);
        let verdict = self.assessment.verdict();
        let shots = source.states().three_axes_shots();
        let summary = match self.request.margin().zip(shots) {
            Some((confidence, shots)) => {
                detail += &format!(" It has {}.", describe_margin(shots, confidence));
                if verdict == Verdict::Yes {
                    format!("yes, {states}, with margin")
                } else {
                    format!("yes if steady: {states}")
                }
            }
            None if source.is_best_case() => {
                detail += " That is a best case: only the leak is published.";
                format!("unsure: at best {states}")
            }
            None => format!("yes, with {states} and a test"),
        };
        Line::new(verdict, summary, detail)
    }

    fn without_design(&self, obstacle: &Obstacle, leak: f64) -> Line {
        let verdict = obstacle.verdict();
        if let Some(factor) = self.assessment.required_noise_reduction {
            return Line {
                verdict,
                summary: format!("no: the noise must fall over {}-fold", tenths_below(factor)),
                detail: format!(
                    "The parties have to test the states. By our bounds, a test loose enough to \
                     pass this source also passes a rigged one that wins, however many states \
                     there are.{}",
                    describe_required_leak(leak, factor)
                ),
            };
        }
        let summary = match obstacle {
            Obstacle::TooNoisy(_) => "no: it would take too many states",
            Obstacle::ImpossibleCounts => "cannot tell: no state gives these counts",
            _ => "cannot tell: measure XXXX and YYYY too",
        };
        let detail = words::sentence(&reason(obstacle, &self.request));
        Line::new(verdict, summary, detail)
    }
}

fn describe_required_leak(leak: f64, noise_reduction: f64) -> String {
    if leak == 0.0 {
        return " The noise is all in the phases, which ZZZZ counts do not show.".into();
    }
    format!(
        " With noise of this kind, designs begin below a leak of {}.",
        words::rough_share(leak / noise_reduction)
    )
}

fn tenths_below(number: f64) -> f64 {
    (10.0 * number).floor() / 10.0
}

fn describe_design(design: &SourceDesign) -> String {
    let testing = design.scheme.testing();
    format!(
        "With {}, {} of them tested, the upper bounds are {} at most for any source. The test \
         is ours, with no peer review, and assumes a beacon, honest detectors and no loss.",
        source_test::states(testing),
        words::percent(testing.test_share(), 0),
        words::chance(design.bounds.worst()),
    )
}

/// There is a design for the counts as they are, but none with a margin.
fn unsure(obstacle: &Obstacle, design: &SourceDesign) -> Line {
    let states = source_test::states(design.scheme.testing());
    let (summary, why) = match obstacle {
        Obstacle::TooFewShots(Some(enough)) => (
            format!("unsure: it takes about {enough} shots"),
            format!("A margin takes about {enough} shots in XXXX, YYYY and ZZZZ together."),
        ),
        Obstacle::ShotsUnknown => (
            format!("unsure: {states}, shots unknown"),
            format!("There is no margin: {NO_SHOTS}."),
        ),
        _ => (
            format!("unsure: {states}, and no margin"),
            "The source is too near the limit for more shots to give a margin.".into(),
        ),
    };
    Line {
        verdict: Verdict::Unsure,
        summary,
        detail: format!(
            "If the counts were exact, {states} and a test would do. They are not, so honest runs \
             may often be rejected. {why}"
        ),
    }
}
