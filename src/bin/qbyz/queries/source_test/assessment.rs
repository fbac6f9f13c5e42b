//! What a design against any source is asked to do, and what comes of it.

use qbyz::Control;
use qbyz::analysis::{Confidence, Target};
use qbyz::protocol::Faulty;
use qbyz::quantum::Measurements;
use qbyz::source_test::{self, Shares, SourceDesign, Test};

use crate::error::Result;
use crate::queries::command_line::CommandLine;
use crate::queries::design::{NO_SHOTS, least_round_number_above};
use crate::report::{Value, record};
use crate::scenario::{Scenario, Source};
use crate::words::source_test::{ASSUMPTIONS, IMPOSSIBLE, key};

/// Counts that do not tell their shots are held to be possible if this many could have given them.
const ASSUMED_SHOTS: u64 = 3000;

#[derive(Debug, Clone, PartialEq)]
pub struct SourceBrief {
    /// The honest source, whose runs the test is to accept.
    pub source: Source,
    pub target: Target,
    pub broadcasts: u32,
    /// The confidence of a margin for sampling error. Only counts have one.
    pub margin: Option<Confidence>,
}

#[derive(Debug, Clone)]
pub struct Assessment {
    /// The shares of hits as measured or modelled, if the source tells them.
    pub shares: Option<Shares>,
    pub design: std::result::Result<SourceDesign, Obstacle>,
}

/// Why there is no design.
#[derive(Debug, Clone, PartialEq)]
pub enum Obstacle {
    /// There are counts in one basis only.
    OneBasis,
    /// No state gives counts like these.
    Impossible,
    /// No number of states will do, unless the noise falls by more than this factor.
    TooNoisy { fall: f64, reason: String },
    /// The source is so near that limit that it would take too many states.
    TooNear(String),
    /// A margin needs the number of shots.
    ShotsUnknown,
    /// There is a design for the counts, but not with the margin. This many shots would do, if any.
    TooFewShots(Option<u64>),
}

impl SourceBrief {
    /// A design for the scenario's source, target and broadcasts, without a margin.
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            source: scenario.source.clone(),
            target: scenario.target,
            broadcasts: scenario.source_test.broadcasts,
            margin: None,
        }
    }

    /// The same with a margin, if the source has sampling error.
    pub fn with_margin(&self, confidence: Option<Confidence>) -> Self {
        Self {
            margin: confidence.filter(|_| self.source.is_measured()),
            ..self.clone()
        }
    }

    pub fn with_source(&self, source: Source) -> Self {
        Self {
            source,
            ..self.clone()
        }
    }

    /// A subcommand with the flags that say what is asked, the margin aside.
    pub fn command(&self, subcommand: &str) -> CommandLine {
        CommandLine::new(subcommand)
            .source(&self.source)
            .goal(self.target, Default::default())
            .flag_unless("--broadcasts", self.broadcasts, 1)
    }

    pub fn assess(&self, control: &Control) -> Result<Assessment> {
        if !self.source.has_three_axes() {
            return Ok(Assessment {
                shares: None,
                design: Err(Obstacle::OneBasis),
            });
        }
        let shares = self.source.three_axes()?.shares();
        if !shares.are_possible(self.source.three_axes_shots().unwrap_or(ASSUMED_SHOTS)) {
            return Ok(Assessment {
                shares: Some(shares),
                design: Err(Obstacle::Impossible),
            });
        }
        let mut design = self.design_for(shares, control)?;
        if let (Ok(_), Some(confidence)) = (&design, self.margin) {
            design = self.design_with_margin(shares, confidence, control)?;
        }
        Ok(Assessment {
            shares: Some(shares),
            design,
        })
    }

    fn design_for(
        &self,
        shares: Shares,
        control: &Control,
    ) -> Result<std::result::Result<SourceDesign, Obstacle>> {
        let reason = match source_test::design(shares, self.target, self.broadcasts, control) {
            Ok(design) => return Ok(Ok(design)),
            Err(qbyz::Error::Unreachable(reason)) => reason,
            Err(error) => return Err(error.into()),
        };
        let fall = 1.0 / source_test::noise_allowed(shares);
        Ok(Err(if fall >= 1.0 {
            Obstacle::TooNoisy { fall, reason }
        } else {
            Obstacle::TooNear(reason)
        }))
    }

    fn design_with_margin(
        &self,
        measured: Shares,
        confidence: Confidence,
        control: &Control,
    ) -> Result<std::result::Result<SourceDesign, Obstacle>> {
        let Some(shots) = self.source.three_axes_shots() else {
            return Ok(Err(Obstacle::ShotsUnknown));
        };
        let after = |shots: u64| {
            let at_worst = source_test::with_margin(measured, shots, confidence)?;
            self.design_for(at_worst, control)
        };
        if let Ok(design) = after(shots)? {
            return Ok(Ok(design));
        }
        let would_do = |shots: f64| Ok(after(shots as u64)?.is_ok());
        let enough = least_round_number_above(shots as f64, would_do)?;
        Ok(Err(Obstacle::TooFewShots(enough.map(|shots| shots as u64))))
    }

    /// The keys of a design, or else nulls and the reason why there is none.
    pub fn record(&self, assessment: &Assessment) -> Value {
        let design = assessment.design.as_ref().ok();
        let obstacle = assessment.design.as_ref().err();
        let mut fall = None;
        let mut shots_needed = None;
        match obstacle {
            Some(Obstacle::TooNoisy { fall: factor, .. }) => fall = Some(*factor),
            Some(Obstacle::TooFewShots(enough)) => shots_needed = *enough,
            _ => {}
        }
        record_of_design(design).and(record! {
            "broadcasts": self.broadcasts,
            "shares": assessment.shares.map(record_of_shares),
            "reason": obstacle.map(Obstacle::reason),
            "noise_must_fall": fall,
            "shots_needed": shots_needed,
            "target": self.target.value(),
            "liar": "source",
            "confidence": self.margin.map(Confidence::value),
            "model": format!("For honest runs on {}. {ASSUMPTIONS}", self.source.label()),
        })
    }
}

impl Obstacle {
    /// Why there is no design, as a clause.
    pub fn reason(&self) -> String {
        let too_few = "there is a design for the counts as they are, but the shots are too few \
            for one with a margin";
        match self {
            Self::OneBasis => Measurements::NEEDS_THREE_AXES.into(),
            Self::Impossible => IMPOSSIBLE.into(),
            Self::TooNoisy { reason, .. } | Self::TooNear(reason) => reason.clone(),
            Self::ShotsUnknown => format!("{NO_SHOTS}; give counts in place of probabilities"),
            Self::TooFewShots(Some(enough)) => {
                format!("{too_few}; about {enough} in the three settings together would do")
            }
            Self::TooFewShots(None) => {
                format!("{too_few}, and the source is too near the limit for more to help")
            }
        }
    }

    /// Whether it is a no, and not a lack of data.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::TooNoisy { .. } | Self::TooNear(_))
    }
}

pub(super) fn record_of_shares(shares: Shares) -> Value {
    Value::Record(
        Test::ALL
            .map(|test| (key(test), shares[test].into()))
            .into(),
    )
}

/// All but the number of broadcasts. Without a design every value is null.
pub(super) fn record_of_design(design: Option<&SourceDesign>) -> Value {
    let scheme = design.map(|design| design.scheme);
    let testing = scheme.map(|scheme| scheme.testing());
    let bounds = design.map(|design| design.bounds);
    let limits = testing.map(|testing| {
        let limit = |test: Test| testing.limits().of(test).value();
        record! {
            "receivers_differ": limit(Test::ReceiversDiffer),
            "sender_differs": limit(Test::SenderDiffers),
            "all_equal": limit(Test::AllEqualR0),
        }
    });
    let each_failure = bounds.map(|bounds| {
        record! {
            "split": bounds.split,
            "turned": bounds.turned,
            "mismatches": bounds.mismatches,
            "short": bounds.short,
        }
    });
    record! {
        "N": testing.map(|testing| testing.states()),
        "states_each": testing.map(|testing| testing.states_each()),
        "test_share": testing.map(|testing| testing.test_share()),
        "m": testing.map(|testing| testing.mean_data_rows().round() as u64),
        "T": scheme.map(|scheme| scheme.t()),
        "E": scheme.map(|scheme| scheme.e()),
        "Q": scheme.map(|scheme| scheme.q()),
        "limits": limits,
        "no_faulty": bounds.map(|bounds| bounds.against(Faulty::None)),
        "s_faulty": bounds.map(|bounds| bounds.against(Faulty::S)),
        "r0_faulty": bounds.map(|bounds| bounds.against(Faulty::R0)),
        "bounds": each_failure,
        "honest_rejected": design.map(|design| design.honest.rejected),
        "honest_fails": design.map(|design| design.honest.fails),
    }
}
