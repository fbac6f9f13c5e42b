//! The least m, with T, E and Q, at which a source meets the target.

use qbyz::analysis::{self, Confidence};
use qbyz::{Control, Distribution};

use super::brief::{Brief, Refusal};
use super::evidence::{Designed, Trials};
use super::text;
use crate::error::Result;
use crate::queries::query::{Early, Query, Reported};
use crate::report::{Report, Value, paragraph, record};
use crate::scenario::{Liar, Scenario, Source};

/// The rows that each simulated attack may take.
const ROWS_OF_AN_ATTACK: u64 = 200_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct DesignQuery {
    pub brief: Brief,
    seed: u64,
}

impl DesignQuery {
    /// The design for the scenario's source and liar, with a margin if there is a `confidence`.
    pub fn new(scenario: &Scenario, max_m: u32, confidence: Option<Confidence>) -> Self {
        Self {
            brief: Brief::new(scenario, max_m).with_margin(confidence),
            seed: scenario.seed,
        }
    }

    /// Tells a lack of shots from an excess of noise.
    fn explain(&self, mut obstacle: String, control: &Control) -> Result<Refusal> {
        let bare = self.brief.with_margin(None);
        if self.brief.margin.is_some() {
            match bare.search(&bare.goal(control)?, control)? {
                Ok(_) => {
                    return Ok(Refusal::TooFewShots(
                        self.brief.shots_that_would_do(control)?,
                    ));
                }
                Err(without_margin) => obstacle = without_margin,
            }
        }
        if let Some(hint) = bare.hint_at_the_other_bit_order(control) {
            obstacle += &format!(". {hint}");
        }
        Ok(Refusal::TooNoisy(obstacle))
    }
}

impl Brief {
    /// A wrong guess of the bit order can make a good device look hopeless.
    pub fn hint_at_the_other_bit_order(&self, control: &Control) -> Option<String> {
        let Source::Counts(counted) = &self.source else {
            return None;
        };
        if !counted.bit_order_assumed || self.liar != Liar::Plain {
            return None;
        }
        let chances = counted.distribution.probabilities();
        let reversed = |outcome: usize| usize::from((outcome as u8).reverse_bits() >> 4);
        let mirrored = Distribution::new(std::array::from_fn(|outcome| chances[reversed(outcome)]));
        let design = analysis::design(&mirrored.ok()?, self.target, self.max_m, control).ok()?;
        Some(format!(
            "But check the bit order first: {} was a guess, and in the other order m = {} will do",
            counted.bit_order,
            design.thresholds.m()
        ))
    }
}

impl Query for DesignQuery {
    type Answer = std::result::Result<Box<Designed>, Refusal>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Early<Self::Answer>) -> Result<Self::Answer> {
        let brief = &self.brief;
        if let Some(flaw) = brief.flaw_in_the_data() {
            return Ok(Err(flaw));
        }
        let search = control.stage(0.0..0.6);
        let evidence = control.stage(0.6..1.0);
        let goal = brief.goal(control)?;
        let thresholds = match brief.search(&goal, &search)? {
            Ok(thresholds) => thresholds,
            Err(obstacle) => return Ok(Err(self.explain(obstacle, &evidence)?)),
        };

        let trials = Trials {
            rows: ROWS_OF_AN_ATTACK,
            seed: self.seed,
        };
        let mut designed = Designed::new(brief, &goal, thresholds, trials, control)?;
        if let (Liar::Plain, None, Some(shots)) = (brief.liar, brief.margin, brief.source.shots()) {
            let sample = (&brief.source.distribution()?, shots);
            let design = goal.design_of(thresholds);
            let spread = analysis::sensitivity(&design, sample, brief.target, self.seed, &evidence);
            designed.sensitivity = Some(spread?);
        }
        Ok(Ok(Box::new(designed)))
    }
}

impl Reported for DesignQuery {
    fn report(&self, answer: &Self::Answer) -> Result<Report> {
        match answer {
            Ok(designed) => {
                let description = text::describe(designed);
                let mut text = paragraph(&description.heading) + "\n" + &description.table + "\n";
                for note in description.notes.iter().chain([&description.small_print]) {
                    text += &paragraph(note);
                }
                Ok(Report::new(text, designed.record()))
            }
            Err(refusal) => {
                let mut data = self.brief.record_of_refusal(&refusal.reason(&self.brief));
                if let Refusal::TooFewShots(enough) = refusal {
                    data = data.and(record! { "shots_needed": *enough });
                }
                Ok(Report {
                    notices: vec![text::refusal(refusal, &self.brief)],
                    passed: false,
                    ..Report::new(String::new(), data)
                })
            }
        }
    }
}
