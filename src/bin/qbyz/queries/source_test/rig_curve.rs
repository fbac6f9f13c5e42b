//! How do the odds of a rigged source change as it cheats more?

use qbyz::Control;
use qbyz::analysis::Estimate;
use qbyz::source_test::{Rig, RiggedOdds};

use super::rig::RigSetup;
use crate::error::Result;
use crate::queries::query::{Partial, Query};
use crate::report::figure::{Curve, Figure, Picture, Plot, PlotColour, Point, Scale, Stroke, Unit};
use crate::words;
use crate::words::source_test::{self, ASSUMPTIONS};

/// The trials at each level of cheating.
const TRIALS: u64 = 10_000;
/// The approximate maximum number of points on a curve.
const LEVELS: usize = 36;
/// The curve of the best rig covers its default cheating, divided and multiplied by this factor.
const RANGE_FACTOR: f64 = 7.0;

/// The levels of cheating that the user can select, twenty in each decade (the R20 series). They
/// range from one rigged state among all `states` up to 1.
pub fn cheating_levels(states: u64) -> Vec<f64> {
    const DIGITS: [u32; 20] = [
        10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90,
    ];
    let powers = (2..=11).rev().map(|places| 10f64.powi(places));
    let levels = powers.flat_map(|power| DIGITS.map(|digits| f64::from(digits) / power));
    let levels = levels.filter(|level| level * states as f64 >= 1.0);
    levels.chain([1.0]).collect()
}

#[derive(Debug, Clone, PartialEq)]
pub struct RigCurveQuery {
    pub trials: u64,
    /// Its cheating is always the default, so that a change of cheating does not change the query.
    pub setup: RigSetup,
}

/// The odds at each level of cheating, in ascending order. It is empty for the honest source.
#[derive(Clone)]
pub struct RigCurve {
    pub levels: Vec<(f64, RiggedOdds)>,
}

impl RigCurve {
    /// The level at which the adversary most often won undetected, if it ever did.
    pub fn best_cheating(&self) -> Option<f64> {
        let levels = self.levels.iter();
        let winning = levels.filter(|(_, odds)| odds.gets_away.failures > 0);
        let (cheating, _) = winning.max_by_key(|(_, odds)| odds.gets_away.failures)?;
        Some(*cheating)
    }
}

impl RigCurveQuery {
    pub fn new(setup: &RigSetup) -> Self {
        let default_cheating = setup.rig.usual_cheating(setup.scheme(), setup.faulty);
        Self {
            trials: TRIALS,
            setup: setup.with_cheating(default_cheating),
        }
    }

    fn levels(&self) -> Vec<f64> {
        let default_cheating = self.setup.cheating;
        let mut levels = cheating_levels(self.setup.scheme().testing().states());
        match self.setup.rig {
            Rig::Honest => levels.clear(),
            Rig::Best => levels.retain(|level| {
                (default_cheating / RANGE_FACTOR..=default_cheating * RANGE_FACTOR).contains(level)
            }),
            _ => {}
        }
        let stride = levels.len().div_ceil(LEVELS).max(1);
        levels.into_iter().rev().step_by(stride).rev().collect()
    }

    /// `None` if there is no curve.
    pub fn plot(&self, curve: &RigCurve) -> Option<Plot> {
        let (least, _) = curve.levels.first()?;
        let (most, _) = curve.levels.last()?;
        let line = |label: &str, tag: &str, colour, tally: fn(&RiggedOdds) -> Estimate| {
            let point = |(cheating, odds): &(f64, RiggedOdds)| Point {
                x: cheating.log10(),
                y: tally(odds).value(),
            };
            Curve {
                label: label.into(),
                tag: tag.into(),
                colour,
                stroke: Stroke::Solid,
                points: curve.levels.iter().map(point).collect(),
            }
        };
        let liar = PlotColour::from(self.setup.faulty);
        let curves = vec![
            line("wins if nobody tests", "wins", liar, |odds| {
                odds.wins_untested
            }),
            line("passes the test", "passes", PlotColour::Other, |odds| {
                odds.passes
            }),
            line("passes and wins", "both", PlotColour::Faint, |odds| {
                odds.gets_away
            }),
        ];
        let x = Scale::new("cheating", Unit::Log, least.log10(), most.log10());
        let y = Scale::new("chance", Unit::Percent, 0.0, 1.0);
        Some(Plot::new(x, y, curves))
    }

    pub fn figure(&self, curve: &RigCurve) -> Option<Figure> {
        let scheme = self.setup.scheme();
        let caption = format!(
            "The source '{}', {}, against the design for {}: {}, {}. Estimates from {TRIALS} runs \
             at each point. {ASSUMPTIONS}",
            self.setup.rig,
            words::configuration(self.setup.faulty),
            self.setup.attacked.request.source.label(),
            source_test::states(scheme.testing()),
            source_test::thresholds(scheme),
        );
        Some(Figure {
            picture: Picture::Plot(self.plot(curve)?),
            caption,
        })
    }
}

impl Query for RigCurveQuery {
    type Answer = RigCurve;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<RigCurve>) -> Result<RigCurve> {
        let wanted = self.levels();
        control.begin(wanted.len() as u64);
        let mut levels = Vec::with_capacity(wanted.len());
        for cheating in wanted {
            let attack = self.setup.with_cheating(cheating).attack()?;
            let odds = attack.simulate(self.trials, self.setup.seed, &control.part())?;
            levels.push((cheating, odds));
            control.advance(1)?;
        }
        Ok(RigCurve { levels })
    }
}
