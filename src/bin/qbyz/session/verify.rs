//! Do the results in a session follow from its scenario? Each result is recomputed.

use std::fmt::{self, Display};

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{self, Estimate, Plan};
use qbyz::assessment::Specification;
use qbyz::protocol::Faulty;
use qbyz::{Control, Probability};

use super::stored::{self, HeatmapResult, Results, RunResult};
use crate::error::Result;

use crate::queries::grid::GridQuery;
use crate::queries::monte_carlo::SimulatedPoint;
use crate::queries::plan::PlanQuery;
use crate::queries::simulate::SimulateQuery;
use crate::queries::trace::TraceQuery;
use crate::queries::{Partial, Query, Reported};
use crate::report::{Report, Value, record};
use crate::scenario::{Model, Scenario};
use crate::words;
use crate::words::knowledge::Viewpoint;

/// The width is fixed, so that a line does not depend on the other results in the session.
const NAME_WIDTH: usize = 12;

/// The relative tolerance for an upper bound that comes from a numerical optimiser. Such a bound is
/// valid wherever the optimiser stops, so a session must not depend on its exact digits.
const OPTIMISED_BOUND_TOLERANCE: f64 = 0.02;

#[derive(Debug, Clone, PartialEq)]
pub struct VerifyQuery {
    pub scenario: Scenario,
    pub results: Results,
}

/// The comparison of one stored result with its recomputed value.
#[derive(Debug, Clone)]
pub struct Check {
    what: &'static str,
    /// How the two differ, if they do.
    pub difference: Option<String>,
    /// A note for a result that was stored correctly, but whose formula has since been corrected.
    correction: Option<String>,
}

impl Check {
    fn new(what: &'static str, difference: Option<String>) -> Self {
        Self {
            what,
            difference,
            correction: None,
        }
    }
}

/// Whether two numbers agree up to the last digits, in which exp and ln differ between platforms.
fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * b.abs().max(0.1)
}

fn close_in_logarithm(a: Probability, b: Probability) -> bool {
    close(a.log10(), b.log10())
}

fn contrast(stored: impl Display, fresh: impl Display) -> String {
    format!("stored {stored}, recomputed {fresh}")
}

impl VerifyQuery {
    fn check_run(&self, stored: &RunResult, control: &Control) -> Result<[Check; 2]> {
        let traced = TraceQuery::new(&self.scenario, Viewpoint::All).answer(control)?;
        let fresh = RunResult::from(&traced);
        let rows = (stored.event.parse()? != *traced.event)
            .then(|| "the stored rows are not those of the scenario".into());

        let [stored, fresh] = [stored, &fresh].map(|run| {
            let y0 = words::decision(run.y0);
            let y1 = words::decision(run.y1);
            format!("y0 {y0}, y1 {y1}, failure {}", run.failure)
        });
        let outputs = (stored != fresh).then(|| contrast(stored, fresh));
        Ok([Check::new("Event", rows), Check::new("run", outputs)])
    }

    fn check_bounds(&self, stored: &[stored::Bounds; 3]) -> Result<Check> {
        let thresholds = self.scenario.thresholds()?;
        let goal = self.scenario.conditions().goal_for_bounds()?;
        let fresh = goal.bounds(thresholds);

        let mut check = Check::new("bounds", None);
        for ((faulty, stored), fresh) in Faulty::ANALYSED.into_iter().zip(stored).zip(fresh) {
            let stored = Figures::read(stored)?;
            let mut fresh = Figures::read(&fresh.into())?;
            if faulty == Faulty::S && self.is_uncorrected(stored.upper, fresh.upper)? {
                check.correction = Some(format!(
                    "the stored bound for a faulty S, {:.6}, leaves out that S may choose its bit \
                     after measuring; the right one is {:.6}. Open the session and save it again \
                     to replace it",
                    stored.upper, fresh.upper
                ));
                fresh.upper = stored.upper;
            }
            if !stored.agree_with(fresh, self.uses_an_optimiser(faulty)) {
                check.difference.get_or_insert(contrast(stored, fresh));
            }
        }
        Ok(check)
    }

    /// Whether the upper bound of this configuration comes from a numerical optimiser.
    fn uses_an_optimiser(&self, faulty: Faulty) -> bool {
        match self.scenario.model() {
            Model::Paper => false,
            Model::Tolerant(AdversaryModel::Plain) => faulty == Faulty::S,
            Model::Tolerant(AdversaryModel::Quantum | AdversaryModel::Source) => {
                faulty != Faulty::None
            }
        }
    }

    /// Whether the stored bound for S is the one that the first release computed, in which S cannot
    /// choose its bit after measuring.
    fn is_uncorrected(&self, stored: Probability, fresh: Probability) -> Result<bool> {
        if self.scenario.adversary != AdversaryModel::Plain || close_in_logarithm(stored, fresh) {
            return Ok(false);
        }
        let thresholds = self.scenario.thresholds()?;
        let source = self.scenario.source.states().distribution()?;
        let [zero, one] = [false, true].map(|bit| {
            let [_, s_faulty, _] = analysis::bounds_for_bit(thresholds, &source, bit);
            s_faulty.upper
        });
        Ok(close_in_logarithm(stored, zero.max(one)))
    }

    fn check_plan(&self, stored: Plan, control: &Control) -> Result<Check> {
        let fresh = PlanQuery::new(&self.scenario, Specification::DEFAULT_MAX_M).answer(control)?;
        let describe = |plan: Plan| {
            let curves = plan.each.into_iter().chain([plan.overall]);
            let curves: Vec<String> = curves.map(words::least).collect();
            format!("[{}] checked to {}", curves.join("; "), plan.checked_to)
        };
        let difference = (stored != fresh).then(|| contrast(describe(stored), describe(fresh)));
        Ok(Check::new("least m", difference))
    }

    fn check_circuit(&self, stored: stored::Merit) -> Check {
        let fresh = self.scenario.preparation.simulate().merit.into();
        let [stored, fresh] =
            [stored, fresh].map(|merit| [merit.f_c, merit.f_q.unwrap_or(f64::NAN), merit.leak]);
        let agree = stored.into_iter().zip(fresh).all(|(a, b)| close(a, b));
        let difference =
            (!agree).then(|| contrast(format!("Fc, Fq, leak {stored:?}"), format!("{fresh:?}")));
        Check::new("circuit", difference)
    }

    fn check_monte_carlo(&self, control: &Control) -> Result<Check> {
        control.begin(self.results.monte_carlo.len() as u64);
        let describe = |tally: Estimate| {
            format!(
                "{} failures ({} outside the domain)",
                tally.failures, tally.outside_domain
            )
        };
        let conditions = self.scenario.conditions();
        for stored in &self.results.monte_carlo {
            let stored = SimulatedPoint::try_from(stored)?;
            let scenario = stored.attack.scenario(&conditions, self.scenario.seed);
            let fresh = SimulateQuery::new(&scenario, stored.tally.trials, None)?
                .answer(&control.part())?;
            control.advance(1)?;
            if fresh != stored.tally {
                let stored = format!("at m {} {}", scenario.m, describe(stored.tally));
                let difference = contrast(stored, describe(fresh));
                return Ok(Check::new("Monte Carlo", Some(difference)));
            }
        }
        Ok(Check::new("Monte Carlo", None))
    }

    fn check_heatmap(&self, stored: &HeatmapResult, control: &Control) -> Result<Check> {
        let grid = (&stored.grid).try_into()?;
        let fresh = GridQuery::new(grid, &self.scenario)?.answer(control)?;
        let agree = fresh.whole_columns().as_ref() == Some(&stored.least_m);
        let difference = (!agree).then(|| "a stored cell is not the least m there".into());
        Ok(Check::new("heatmap", difference))
    }
}

/// The bounds of one configuration, as numbers.
#[derive(Clone, Copy)]
struct Figures {
    lower: Probability,
    upper: Probability,
    exact: Option<Probability>,
}

impl Figures {
    fn read(stored: &stored::Bounds) -> Result<Self> {
        let exact = stored.exact.as_ref().map(|exact| exact.parse());
        let exact = exact.transpose()?;
        Ok(Self {
            lower: stored.lower.parse()?.0,
            upper: stored.upper.parse()?.0,
            exact: exact.map(|exact| exact.0),
        })
    }

    fn agree_with(self, other: Self, is_optimised: bool) -> bool {
        let exact = |figures: Self| figures.exact.unwrap_or(Probability::ZERO);
        let ratio = 10f64.powf(self.upper.log10() - other.upper.log10());
        let is_within_tolerance = is_optimised && (ratio - 1.0).abs() <= OPTIMISED_BOUND_TOLERANCE;
        close_in_logarithm(self.lower, other.lower)
            && (close_in_logarithm(self.upper, other.upper) || is_within_tolerance)
            && close_in_logarithm(exact(self), exact(other))
    }
}

impl Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let exact = self.exact.unwrap_or(self.upper);
        write!(
            f,
            "{:.9} to {:.9} (exact {exact:.9})",
            self.lower, self.upper
        )
    }
}

impl Query for VerifyQuery {
    type Answer = Vec<Check>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let results = &self.results;
        let mut checks = Vec::new();
        if let Some(run) = &results.run {
            checks.extend(self.check_run(run, control)?);
        }
        if let Some(bounds) = &results.bounds {
            checks.push(self.check_bounds(bounds)?);
        }
        if let Some(plan) = results.plan {
            checks.push(self.check_plan(plan.into(), &control.stage(0.0..0.1))?);
        }
        if let Some(merit) = results.circuit {
            checks.push(self.check_circuit(merit));
        }
        if !results.monte_carlo.is_empty() {
            checks.push(self.check_monte_carlo(&control.stage(0.1..0.7))?);
        }
        if let Some(heatmap) = &results.heatmap {
            checks.push(self.check_heatmap(heatmap, &control.stage(0.7..1.0))?);
        }
        Ok(checks)
    }
}

impl Reported for VerifyQuery {
    fn report(&self, checks: &Self::Answer) -> Result<Report> {
        let passed = checks.iter().all(|check| check.difference.is_none());
        let mut text = String::new();
        for check in checks {
            let outcome = match &check.difference {
                None => "ok".into(),
                Some(difference) => format!("DIFFERS: {difference}"),
            };
            text += &format!("{:NAME_WIDTH$} {outcome}\n", check.what);
        }
        text += if checks.is_empty() {
            "The session is valid, and holds no results to recompute.\n"
        } else if passed {
            "Every stored result agrees with its recomputation.\n"
        } else {
            "The results do not follow from the scenario. To replace them, open the session, let \
             the first view of Charts and of Heatmap finish, and save it again.\n"
        };

        let records = checks.iter().map(|check| {
            record! {
                "result": check.what,
                "ok": check.difference.is_none(),
                "difference": check.difference.clone(),
            }
        });
        let data = record! { "ok": passed, "checks": Value::list(records) };
        let corrections = checks.iter().filter_map(|check| check.correction.as_ref());
        Ok(Report {
            notices: corrections
                .map(|correction| format!("note: {correction}"))
                .collect(),
            passed,
            ..Report::new(text, data)
        })
    }
}
