//! The least m, with T, E and Q, at which a source meets the target.

use qbyz::Control;
use qbyz::analysis::{self, Confidence};
use qbyz::assessment::{AnyDesign, Obstacle};

use super::evidence::{EvaluatedDesign, Trials};
use super::request::{DesignRequest, OrObstacle};
use super::text;
use crate::error::Result;
use crate::queries::query::{Partial, Query, Reported};
use crate::report::{Report, Value, paragraph, record};
use crate::scenario::{Scenario, measures_in_standard_basis};

/// The number of rows that each simulated attack may use.
const ROWS_PER_ATTACK: u64 = 200_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct DesignQuery {
    pub request: DesignRequest,
    seed: u64,
}

impl DesignQuery {
    /// The design for the scenario's source and adversary, with a margin if `confidence` is given.
    pub fn new(scenario: &Scenario, max_m: u32, confidence: Option<Confidence>) -> Self {
        Self {
            request: DesignRequest::new(scenario, max_m).with_margin(confidence),
            seed: scenario.seed,
        }
    }
}

impl Query for DesignQuery {
    type Answer = OrObstacle<Box<EvaluatedDesign>>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let request = &self.request;

        let search = control.stage(0.0..0.6);
        let evidence = control.stage(0.6..1.0);
        let design = match request.design(AnyDesign::trusted, &search)? {
            Ok(design) => design,
            Err(Obstacle::TooNoisy(mut reason)) => {
                if let Some(hint) = request.bit_order_hint(&evidence) {
                    reason += &format!(". {hint}");
                }
                return Ok(Err(Obstacle::TooNoisy(reason)));
            }
            Err(obstacle) => return Ok(Err(obstacle)),
        };

        let trials = Trials {
            rows: ROWS_PER_ATTACK,
            seed: self.seed,
        };
        let mut evaluated = EvaluatedDesign::new(request, design, trials, control)?;
        if measures_in_standard_basis(request.adversary())
            && request.margin().is_none()
            && let Some(shots) = request.source.states().shots()
        {
            let sample = (&request.source.states().distribution()?, shots);

            let target = request.target();
            let spread = analysis::sensitivity(&design, sample, target, self.seed, &evidence);
            evaluated.sensitivity = Some(spread?);
        }
        Ok(Ok(Box::new(evaluated)))
    }
}

impl Reported for DesignQuery {
    fn report(&self, answer: &Self::Answer) -> Result<Report> {
        match answer {
            Ok(evaluated) => {
                let description = text::describe(evaluated);
                let mut text = paragraph(&description.heading) + "\n" + &description.table + "\n";
                for note in description.notes.iter().chain([&description.caveats]) {
                    text += &paragraph(note);
                }
                Ok(Report::new(text, evaluated.record()))
            }
            Err(obstacle) => {
                let request = &self.request;
                let mut data = request.record_of_refusal(&text::reason(obstacle, request));
                if let Obstacle::TooFewShots(enough) = obstacle {
                    data = data.and(record! { "shots_needed": *enough });
                }
                Ok(Report::refusal(text::refusal(obstacle, request), data))
            }
        }
    }
}
