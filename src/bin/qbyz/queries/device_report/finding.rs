//! One question of a device report, and what was found.

use qbyz::Control;
use qbyz::analysis::Confidence;

use crate::error::Result;
use crate::queries::design::{Brief, Designed, Protocol, Trials};
use crate::scenario::Liar;

/// The rows that each simulated attack may take.
const ROWS_OF_AN_ATTACK: u64 = 20_000_000;

/// The lines of a report, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray)]
pub enum Question {
    Paper,
    Plain,
    Quantum,
    Source,
}

#[derive(Debug, Clone)]
pub struct Finding {
    /// What was asked for, without a margin.
    pub brief: Brief,
    pub verdict: Verdict,
    /// The design for the source as it was measured or modelled.
    pub bare: Option<Designed>,
    pub with_margin: Option<Designed>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Verdict {
    Yes,
    /// There is a design, but it may not hold on the device.
    Unsure(Doubt),
    No {
        obstacle: String,
        /// The factor by which the noise must fall.
        fall: Option<f64>,
        /// Something to check before believing it.
        hint: Option<String>,
    },
    /// The state is not known, for this reason.
    NoState(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// The margin leaves no design. This many shots would do, if any.
    TooFewShots(Option<u64>),
    ShotsUnknown,
    /// There is a design with the margin, but the source did not keep still during the run.
    Unsteady,
    /// The design is for one state, and no one state fits the settings.
    Drift,
    /// The settings agree, but no state explains them under the calibrated readout error.
    PoorFit,
    /// White noise stands in for the device.
    StandIn,
    /// Only a plain liar could be judged.
    OneBasis,
}

/// What all the questions of a report share.
pub(super) struct Judge<'a> {
    pub brief: &'a Brief,
    pub confidence: Confidence,
    pub seed: u64,
    pub control: &'a Control,
}

impl Finding {
    /// The design to put one's trust in: that with the margin, if there is one.
    pub fn design(&self) -> Option<&Designed> {
        self.with_margin.as_ref().or(self.bare.as_ref())
    }
}

impl Judge<'_> {
    /// The paper's protocol promises safety from any liar, so it gets a yes only from the strongest
    /// that we can judge. A no from the plain one settles it, and comes at once.
    pub fn paper(&self) -> Result<Finding> {
        let mut finding = self.judge(Protocol::Paper, Liar::Plain)?;
        if finding.bare.is_none() {
            return Ok(finding);
        }
        let against_any = self.judge(Protocol::Paper, Liar::Quantum)?;
        if !matches!(against_any.verdict, Verdict::NoState(_)) {
            return Ok(against_any);
        }
        if finding.verdict == Verdict::Yes {
            finding.verdict = Verdict::Unsure(Doubt::OneBasis);
        }
        Ok(finding)
    }

    pub fn tolerant(&self, liar: Liar) -> Result<Finding> {
        self.judge(Protocol::Tolerant, liar)
    }

    fn judge(&self, protocol: Protocol, liar: Liar) -> Result<Finding> {
        let brief = Brief {
            protocol,
            liar,
            ..self.brief.clone()
        };
        let mut finding = Finding {
            brief: brief.clone(),
            verdict: Verdict::Yes,
            bare: None,
            with_margin: None,
        };
        if liar == Liar::Quantum
            && let Err(error) = brief.source.device()
        {
            finding.verdict = Verdict::NoState(error.to_string());
            return Ok(finding);
        }
        match self.design(&brief)? {
            Ok(bare) => finding.bare = Some(bare),
            Err(obstacle) => {
                finding.verdict = self.no(&brief, obstacle)?;
                return Ok(finding);
            }
        }

        if let Some(doubt) = doubt_beyond_a_margin(&brief) {
            finding.verdict = Verdict::Unsure(doubt);
        } else if brief.source.is_measured() {
            let brief = brief.with_margin(Some(self.confidence));
            finding.with_margin = self.design(&brief)?.ok();
            if finding.with_margin.is_none() {
                let enough = brief.shots_that_would_do(self.control)?;
                finding.verdict = Verdict::Unsure(Doubt::TooFewShots(enough));
            } else if brief.source.has_drift() {
                finding.verdict = Verdict::Unsure(Doubt::Unsteady);
            }
        }
        Ok(finding)
    }

    fn no(&self, brief: &Brief, obstacle: String) -> Result<Verdict> {
        let hint = match brief.protocol {
            Protocol::Paper => None,
            Protocol::Tolerant => brief.hint_at_the_other_bit_order(&self.control.part()),
        };
        Ok(Verdict::No {
            obstacle,
            fall: brief.fall_that_would_do(self.control)?,
            hint,
        })
    }

    fn design(&self, brief: &Brief) -> Result<std::result::Result<Designed, String>> {
        let control = self.control.part();
        let goal = brief.goal(&control)?;
        Ok(match brief.search(&goal, &control)? {
            Ok(thresholds) => {
                let trials = Trials {
                    rows: ROWS_OF_AN_ATTACK,
                    seed: self.seed,
                };
                Ok(Designed::new(brief, &goal, thresholds, trials, &control)?)
            }
            Err(obstacle) => Err(obstacle),
        })
    }
}

/// A doubt that no margin for sampling error can remove.
fn doubt_beyond_a_margin(brief: &Brief) -> Option<Doubt> {
    let source = &brief.source;
    if source.is_stand_in() {
        Some(Doubt::StandIn)
    } else if source.is_measured() && source.shots().is_none() {
        Some(Doubt::ShotsUnknown)
    } else if brief.rests_on_a_poor_fit() {
        Some(if source.has_drift() {
            Doubt::Drift
        } else {
            Doubt::PoorFit
        })
    } else {
        None
    }
}
