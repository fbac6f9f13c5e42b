//! The last line of a device report: against a liar who also builds the source.

use qbyz::Control;
use qbyz::analysis::Confidence;
use qbyz::source_test::SourceDesign;

use super::line::{Answer, Line};
use crate::error::Result;
use crate::queries::design::{NO_SHOTS, describe_margin};
use crate::queries::source_test::{Assessment, Obstacle, SourceBrief};
use crate::report::{Value, record};
use crate::words;
use crate::words::source_test;

#[derive(Debug, Clone)]
pub struct SourceFinding {
    /// What was asked for, with a margin if the source is counts.
    pub brief: SourceBrief,
    leak: f64,
    /// For the source as it was measured or modelled.
    bare: Assessment,
    /// The same, with the brief's margin.
    full: Assessment,
}

impl SourceFinding {
    pub(super) fn new(
        brief: &SourceBrief,
        confidence: Confidence,
        control: &Control,
    ) -> Result<Self> {
        let bare = brief.assess(control)?;
        let brief = brief.with_margin(Some(confidence));
        let full = match brief.margin {
            Some(_) => brief.assess(control)?,
            None => bare.clone(),
        };
        Ok(Self {
            leak: brief.source.distribution()?.leak(),
            brief,
            bare,
            full,
        })
    }

    /// The design to put one's trust in: that with the margin, if there is one.
    pub fn design(&self) -> Option<&SourceDesign> {
        self.full.design.as_ref().or(self.bare.design.as_ref()).ok()
    }

    /// The confidence of that design's margin, if it has one.
    pub(super) fn margin(&self) -> Option<Confidence> {
        self.brief.margin.filter(|_| self.full.design.is_ok())
    }

    /// As `design --liar source --confidence` gives it.
    pub(super) fn record(&self) -> Value {
        let states = |assessment: &Assessment| {
            let design = assessment.design.as_ref().ok();
            design.map(|design| design.scheme.testing().states())
        };
        self.brief.record(&self.full).and(record! {
            "N_without_margin": states(&self.bare),
            "N_with_margin": self.margin().and(states(&self.full)),
        })
    }

    pub(super) fn line(&self) -> Line {
        match (&self.full.design, &self.bare.design) {
            (Ok(design), _) => self.with_design(design),
            (Err(obstacle), Ok(bare)) => unsure(obstacle, bare),
            (_, Err(obstacle)) => self.without_design(obstacle),
        }
    }

    fn with_design(&self, design: &SourceDesign) -> Line {
        let source = &self.brief.source;
        let states = source_test::states(design.scheme.testing());
        let mut detail = describe_design(design);
        let (answer, summary) = match self.brief.margin.zip(source.three_axes_shots()) {
            Some((confidence, shots)) => {
                detail += &format!(" It has {}.", describe_margin(shots, confidence));
                if source.has_drift() {
                    (Answer::Unsure, format!("yes if steady: {states}"))
                } else {
                    (Answer::Yes, format!("yes, {states}, with margin"))
                }
            }
            None if source.is_stand_in() => {
                detail += " That is a best case: only the leak is published.";
                (Answer::Unsure, format!("unsure: at best {states}"))
            }
            None => (Answer::Yes, format!("yes, with {states} and a test")),
        };
        Line {
            answer,
            summary,
            detail,
        }
    }

    fn without_design(&self, obstacle: &Obstacle) -> Line {
        match obstacle {
            Obstacle::TooNoisy { fall, .. } => Line {
                answer: Answer::No,
                summary: format!("no: the noise must fall over {}-fold", tenths_below(*fall)),
                detail: format!(
                    "The parties have to test the states. By our bounds, a test loose enough to \
                     pass this source also passes a rigged one that wins, however many states \
                     there are.{}",
                    self.leak_that_would_do(*fall)
                ),
            },
            Obstacle::TooNear(reason) => Line {
                answer: Answer::No,
                summary: "no: it would take too many states".into(),
                detail: words::sentence(reason),
            },
            Obstacle::Impossible => Line {
                answer: Answer::Unknown,
                summary: "cannot tell: no state gives these counts".into(),
                detail: words::sentence(&obstacle.reason()),
            },
            _ => Line {
                answer: Answer::Unknown,
                summary: "cannot tell: measure XXXX and YYYY too".into(),
                detail: words::sentence(&obstacle.reason()),
            },
        }
    }

    fn leak_that_would_do(&self, fall: f64) -> String {
        if self.leak == 0.0 {
            return " The noise is all in the phases, which ZZZZ counts do not show.".into();
        }
        format!(
            " With noise of this kind, designs begin below a leak of {}.",
            words::rough_share(self.leak / fall)
        )
    }
}

fn tenths_below(number: f64) -> f64 {
    (10.0 * number).floor() / 10.0
}

fn describe_design(design: &SourceDesign) -> String {
    let testing = design.scheme.testing();
    format!(
        "With {}, {:.0} % of them tested, the upper bounds are {} at most for any source. The test \
         is ours, with no peer review, and assumes a beacon, honest detectors and no loss.",
        source_test::states(testing),
        100.0 * testing.test_share(),
        words::chance(design.bounds.worst()),
    )
}

/// There is a design for the counts as they are, but none with a margin.
fn unsure(obstacle: &Obstacle, bare: &SourceDesign) -> Line {
    let states = source_test::states(bare.scheme.testing());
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
        answer: Answer::Unsure,
        summary,
        detail: format!(
            "If the counts were exact, {states} and a test would do. They are not, so honest runs \
             may often be rejected. {why}"
        ),
    }
}
