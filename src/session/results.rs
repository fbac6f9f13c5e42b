//! The results that a session stores, and their recomputation.

use std::sync::Arc;

use qbyz::adversary::{Run, Setup, Strategy};
use qbyz::analysis::{self, Bounds, Budget, Estimate, Grid, Plan};
use qbyz::protocol::{Decision, Event, Faulty};
use qbyz::quantum::Merit;
use qbyz::{Control, Probability};
use serde::{Deserialize, Serialize};

use super::{PLAN_LIMIT, Scenario};
use crate::fault::Result;

/// What had been computed for the scenario when it was saved.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Results {
    pub run: Option<RunResult>,
    pub bounds: Option<[Bounds; 3]>,
    pub plan: Option<Plan>,
    pub circuit: Option<Merit>,
    pub monte_carlo: Vec<Point>,
    pub heatmap: Option<HeatmapResult>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RunResult {
    pub event: Arc<Event>,
    pub y0: Decision,
    pub y1: Decision,
    pub failure: bool,
}

impl RunResult {
    pub fn new(event: &Arc<Event>, run: &Run) -> Self {
        Self {
            event: Arc::clone(event),
            y0: run.trace.y0,
            y1: run.trace.y1,
            failure: run.counts_as_failure(),
        }
    }
}

/// One Monte Carlo point, with the scenario's parameters, source and seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub m: u32,
    pub faulty: Faulty,
    pub strategy: Strategy,
    pub data_bit: bool,
    pub tally: Estimate,
}

impl Point {
    pub fn setup(&self, scenario: &Scenario) -> Result<Setup> {
        let Self {
            m,
            faulty,
            data_bit,
            ..
        } = *self;
        Scenario {
            m,
            faulty,
            data_bit,
            strategy: self.strategy.clone(),
            ..scenario.clone()
        }
        .setup()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HeatmapResult {
    pub grid: Grid,
    /// A column for each μ.
    pub least_m: Vec<Vec<Option<u32>>>,
}

/// One stored result, and how it differs from its recomputation, if it does.
#[derive(Debug, Clone)]
pub struct Verified {
    pub what: &'static str,
    pub difference: Option<String>,
}

/// The last digits of exp and ln differ between platforms.
fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * b.abs().max(0.1)
}

fn same_bounds(a: &Bounds, b: &Bounds) -> bool {
    let values = |each: &Bounds| {
        [
            each.lower,
            each.upper,
            each.exact.unwrap_or(Probability::ZERO),
        ]
        .map(Probability::log10)
    };
    values(a)
        .into_iter()
        .zip(values(b))
        .all(|(a, b)| close(a, b))
}

fn differs(
    same: bool,
    stored: impl std::fmt::Display,
    fresh: impl std::fmt::Display,
) -> Option<String> {
    (!same).then(|| format!("stored {stored}, recomputed {fresh}"))
}

/// The bound for an S that cannot choose its bit after measuring, which older sessions hold.
fn uncorrected_s_bound(scenario: &Scenario) -> Result<Probability> {
    let thresholds = scenario.thresholds()?;
    let source = scenario.source.distribution()?;
    let for_bit = |bit: bool| analysis::bounds_for_bit(thresholds, &source, bit)[1].upper;
    Ok(for_bit(false).max(for_bit(true)))
}

impl Results {
    /// Recomputes each stored result from the scenario.
    pub fn verify(&self, scenario: &Scenario, control: &Control) -> Result<Vec<Verified>> {
        let mut checks = Vec::new();
        let mut note = |what: &'static str, difference: Option<String>| {
            checks.push(Verified { what, difference })
        };
        if let Some(stored) = &self.run {
            let event = scenario.draw_event()?;
            let fresh = RunResult::new(&event, &scenario.setup()?.run(&event)?);
            let outputs = |run: &RunResult| {
                format!(
                    "y0 {}, y1 {}, failure {}",
                    crate::words::decision(run.y0),
                    crate::words::decision(run.y1),
                    run.failure
                )
            };
            note(
                "Event",
                (stored.event != fresh.event)
                    .then(|| "the stored rows are not those of the scenario".into()),
            );
            note(
                "run",
                differs(
                    outputs(stored) == outputs(&fresh),
                    outputs(stored),
                    outputs(&fresh),
                ),
            );
        }
        if let Some(stored) = &self.bounds {
            let fresh = analysis::bounds(scenario.thresholds()?, &scenario.source.distribution()?);
            let shown = |each: &Bounds| {
                format!(
                    "{:.9} to {:.9} (exact {:.9})",
                    each.lower,
                    each.upper,
                    each.get(analysis::Bound::Exact)
                )
            };
            let mut fresh = fresh;
            let uncorrected = uncorrected_s_bound(scenario)?;
            if close(stored[1].upper.log10(), uncorrected.log10()) {
                fresh[1].upper = uncorrected;
            }
            note(
                "bounds",
                stored
                    .iter()
                    .zip(&fresh)
                    .find_map(|(a, b)| differs(same_bounds(a, b), shown(a), shown(b))),
            );
        }
        if let Some(stored) = &self.plan {
            let fresh =
                analysis::plan(scenario.parameters, &scenario.goal()?, PLAN_LIMIT, control)?;
            let shown = |plan: &Plan| {
                let each: Vec<String> = plan
                    .each
                    .into_iter()
                    .chain([plan.overall])
                    .map(crate::words::least)
                    .collect();
                format!("[{}] checked to {}", each.join("; "), plan.checked_to)
            };
            note(
                "least m",
                differs(*stored == fresh, shown(stored), shown(&fresh)),
            );
        }
        if let Some(stored) = &self.circuit {
            let fresh = scenario
                .bench
                .circuit
                .circuit()
                .simulate(&scenario.bench.noise)
                .merit;
            let figures = |merit: &Merit| [merit.f_c, merit.f_q.unwrap_or(f64::NAN), merit.leak];
            let same = figures(stored)
                .into_iter()
                .zip(figures(&fresh))
                .all(|(a, b)| close(a, b));
            note(
                "circuit",
                differs(
                    same,
                    format!("Fc, Fq, leak {:?}", figures(stored)),
                    format!("{:?}", figures(&fresh)),
                ),
            );
        }
        if !self.monte_carlo.is_empty() {
            let mut difference = None;
            for point in &self.monte_carlo {
                let fresh = analysis::simulate(
                    &point.setup(scenario)?,
                    Budget::trials(point.tally.trials)?,
                    scenario.seed,
                    control,
                )?;
                let shown = |tally: Estimate| {
                    format!(
                        "{} failures ({} outside the domain)",
                        tally.failures, tally.outside_domain
                    )
                };
                difference = difference.or(differs(
                    point.tally == fresh,
                    format!("at m {} {}", point.m, shown(point.tally)),
                    shown(fresh),
                ));
            }
            note("Monte Carlo", difference);
        }
        if let Some(stored) = &self.heatmap {
            let same = stored.least_m == stored.grid.least_m(&scenario.goal()?, control)?;
            note(
                "heatmap",
                (!same).then(|| "a stored cell is not the least m there".into()),
            );
        }
        Ok(checks)
    }
}
