//! How often does the protocol fail with this many states?

use qbyz::analysis::{Bound, Bounds, Goal, MValues};
use qbyz::protocol::{Faulty, Thresholds, Tolerance};
use qbyz::{Control, Probability};
use rayon::prelude::*;

use super::command_line::CommandLine;
use super::query::{Partial, Query, Reported};
use crate::error::{Result, bail};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::Conditions;
use crate::words;

const MAX_VALUES: usize = 100_000;

/// The failure probabilities at one m, or at each m of a range.
#[derive(Debug, Clone, PartialEq)]
pub struct BoundsQuery {
    conditions: Conditions,
    m: MValues,
}

/// The failure probabilities at one set of thresholds.
#[derive(Debug, Clone, Copy)]
pub struct BoundsAt {
    pub thresholds: Thresholds,
    /// In the order of [`Faulty::ANALYSED`].
    pub each: [Bounds; 3],
}

impl BoundsAt {
    pub fn new(thresholds: Thresholds, goal: &Goal) -> Self {
        let each = goal.bounds(thresholds);
        Self { thresholds, each }
    }

    /// Each configuration with its bounds.
    pub fn by_configuration(&self) -> impl Iterator<Item = (Faulty, Bounds)> + use<> {
        Faulty::ANALYSED.into_iter().zip(self.each)
    }

    /// The greatest of the three probabilities.
    pub fn worst(&self, bound: Bound) -> Probability {
        let values = self.each.iter().map(|bounds| bounds.get(bound));
        values.fold(Probability::ZERO, Probability::max)
    }

    pub fn record(&self) -> Value {
        Value::from(self.thresholds).and(Value::by_configuration(self.each))
    }
}

impl BoundsQuery {
    pub fn new(conditions: Conditions, m: MValues) -> Result<Self> {
        let values = m.iter().len();
        if values > MAX_VALUES {
            bail!(
                "the range has {values} values of m, and the limit is {MAX_VALUES}; add a step, \
                 as in 1..1000000:10"
            );
        }
        Ok(Self { conditions, m })
    }

    pub fn at(conditions: Conditions, m: u32) -> Result<Self> {
        Self::new(conditions, MValues::new(m, m, 1)?)
    }

    pub fn command(&self) -> CommandLine {
        CommandLine::new("bounds")
            .flag("-m", self.m)
            .conditions(&self.conditions)
    }

    /// A record for each m.
    pub fn records(&self, rows: &[BoundsAt]) -> Value {
        let context = record! {
            "proven": self.conditions.parameters.is_proven(),
            "model": self.conditions.label(),
        };
        Value::list(rows.iter().map(|row| row.record().and(context.clone())))
    }

    fn table_over_m(&self, rows: &[BoundsAt]) -> String {
        let no_faulty = match self.conditions.parameters.tolerance_rule() {
            Tolerance::STRICT => "no faulty exact",
            _ => "no faulty upper",
        };
        let header = [
            "m", "T", "Q", no_faulty, "S exact", "S upper", "R0 exact", "R0 upper",
        ];
        let cells = |row: &BoundsAt| {
            let [no_faulty, s_faulty, r0_faulty] = row.each;
            vec![
                row.thresholds.m().to_string(),
                row.thresholds.t().to_string(),
                row.thresholds.q().to_string(),
                no_faulty.upper.to_string(),
                exact_or_unknown(s_faulty),
                s_faulty.upper.to_string(),
                exact_or_unknown(r0_faulty),
                r0_faulty.upper.to_string(),
            ]
        };
        table(&header, rows.iter().map(cells))
    }
}

fn table_at_one_m(at: &BoundsAt) -> String {
    let thresholds = words::thresholds(at.thresholds);
    let rows = at.by_configuration().map(|(faulty, bounds)| {
        vec![
            words::configuration(faulty).into(),
            bounds.lower.to_string(),
            exact_or_unknown(bounds),
            bounds.upper.to_string(),
        ]
    });
    table(&[&thresholds, "lower bound", "exact", "upper bound"], rows)
}

fn exact_or_unknown(bounds: Bounds) -> String {
    bounds
        .exact
        .map_or("unknown".into(), |exact| exact.to_string())
}

impl Query for BoundsQuery {
    type Answer = Vec<BoundsAt>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let goal = self.conditions.goal_for_bounds()?;
        let values: Vec<u32> = self.m.iter().collect();
        control.begin(values.len() as u64);
        let bounds_at = |m: u32| {
            control.advance(1)?;
            Ok(BoundsAt::new(self.conditions.parameters.at(m)?, &goal))
        };
        values.into_par_iter().map(bounds_at).collect()
    }
}

impl Reported for BoundsQuery {
    fn report(&self, rows: &Self::Answer) -> Result<Report> {
        let model = self.conditions.model();
        let mut text = match rows.as_slice() {
            [single] => table_at_one_m(single),
            several => self.table_over_m(several),
        };
        text += "\n";
        if model.has_exact_values() {
            text += &paragraph(
                "Failure probabilities: the paper's bounds, and exact against the best adversary.",
            );
        }
        text += &paragraph(&model.with_caveat(&self.conditions.sentence()));

        Ok(Report::new(text, self.records(rows)))
    }
}
