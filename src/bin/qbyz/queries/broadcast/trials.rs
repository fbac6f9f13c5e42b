//! How often does a broadcast fail, by Monte Carlo?

use qbyz::analysis::{Budget, Estimate};
use qbyz::broadcast::{JointStrategy, Transcript};
use qbyz::{Control, Probability};

use super::resources::{Requirements, Resources};
use super::run::BroadcastSetup;
use crate::error::Result;
use crate::queries::command_line::CommandLine;
use crate::queries::query::{Partial, Query, Reported};
use crate::report::{Report, Value, paragraph, record, row, table};
use crate::words::{self, generals};

/// By default, all trials together use about this many states.
const DEFAULT_STATES: u64 = 50_000_000;
/// The limits on the default number of trials.
const MIN_TRIALS: u64 = 20;
const MAX_TRIALS: u64 = 10_000;

/// What is proven about a broadcast.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Guarantee {
    FailsAtMost(Probability),
    TooManyLiars,
    NoSinglets,
}

impl Guarantee {
    pub fn of(setup: &BroadcastSetup) -> Self {
        match &setup.resources {
            _ if setup.liars.len() > setup.schedule.t() => Self::TooManyLiars,
            Some(resources) => Self::FailsAtMost(resources.cost.failure),
            None => Self::NoSinglets,
        }
    }

    fn bound(self) -> Probability {
        match self {
            Self::FailsAtMost(bound) => bound,
            Self::TooManyLiars | Self::NoSinglets => Probability::ONE,
        }
    }

    pub fn describe(self) -> String {
        match self {
            Self::FailsAtMost(Probability::ONE) => "none: too few states".into(),
            Self::FailsAtMost(bound) => words::chance(bound),
            Self::TooManyLiars => "none: too many liars".into(),
            Self::NoSinglets => "none without singlets".into(),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct TrialsQuery {
    pub setup: BroadcastSetup,
    pub trials: u64,
}

#[derive(Clone)]
pub struct Trials {
    pub tally: Estimate,
    first_failure: Option<Transcript>,
}

impl TrialsQuery {
    /// A round number of trials that takes under a second, or the fewest that are worth showing.
    pub fn with_default_trials(setup: BroadcastSetup) -> Self {
        let affordable = match setup.states() {
            0 => MIN_TRIALS,
            states => (DEFAULT_STATES / states).clamp(MIN_TRIALS, MAX_TRIALS),
        };
        let first_digit = 10u64.pow(affordable.ilog10());
        Self {
            setup,
            trials: affordable / first_digit * first_digit,
        }
    }

    pub fn command(&self) -> CommandLine {
        let setup = &self.setup;
        let n = setup.schedule.n();
        let command = match &setup.resources {
            Some(resources) => {
                let command = resources.query.requirements.command(n);
                command.flag_if_any("-m", resources.query.chosen_m)
            }
            None => CommandLine::new("broadcast")
                .flag("-n", n)
                .switch("--classical"),
        };
        command
            .flag("--liars", setup.liars)
            .flag_unless("--strategy", setup.strategy, JointStrategy::default())
            .flag_unless("--bit", u8::from(setup.order), 0)
            .seed(setup.seed)
    }

    /// The settings, the cost and the simulated results of the broadcast.
    pub fn record(&self, trials: &Trials) -> Value {
        let setup = &self.setup;
        let schedule = &setup.schedule;
        let resources = setup.resources.as_ref();
        let cost = resources.map(|resources| resources.cost);
        let thresholds = cost.map(|cost| cost.thresholds);
        let parameters = thresholds.map(|thresholds| thresholds.parameters());
        let requirements = resources.map(|resources| &resources.query.requirements);
        let (low, high) = trials.tally.interval();
        record! {
            "n": schedule.n(),
            "t": schedule.t(),
            "calls": schedule.calls(),
            "rounds": schedule.rounds(),
            "m": thresholds.map_or(0, |thresholds| thresholds.m()),
            "states": setup.states(),
            "failure": Guarantee::of(setup).bound(),
            "trials": trials.tally.trials,
            "failures": trials.tally.failures,
            "interval": Value::list([low, high]),
            "T": thresholds.map(|thresholds| thresholds.t()),
            "Q": thresholds.map(|thresholds| thresholds.q()),
            "E": thresholds.map(|thresholds| thresholds.e()),
            "mu": parameters.map(|parameters| parameters.mu().value()),
            "lambda": parameters.map(|parameters| parameters.lambda().value()),
            "call_failure": cost.map(|cost| cost.call_failure),
            "classical_bits": cost.map(|cost| cost.classical_bits),
            "target": requirements.map(|requirements| requirements.target.value()),
            "source": requirements.map(Requirements::source_label),
            "liar": requirements.map(|requirements| requirements.adversary_covered().to_string()),
            "classical": setup.resources.is_none(),
            "liars": Value::list(setup.liars.iter()),
            "strategy": setup.strategy.to_string(),
            "bit": u32::from(setup.order),
            "seed": setup.seed,
        }
    }

    fn headline(&self) -> String {
        let schedule = &self.setup.schedule;
        let n = schedule.n();
        let Some(resources) = &self.setup.resources else {
            return format!(
                "Broadcast among {n} parties, with two plain messages in place of each call. No \
                 protocol of plain messages withstands more than {}; with singlets this one \
                 withstands {}.",
                words::count(schedule.classical_t() as u64, "liar"),
                schedule.t()
            );
        };
        let target = words::share(resources.query.requirements.target.value());
        let states = resources.cost.states;
        let verdict = if resources.meets_target() {
            format!("takes {states} states for failure below {target}")
        } else {
            format!("misses the target of {target} with {states} states")
        };
        format!(
            "Broadcast among {n} parties, against up to {}, {verdict}. Plain messages \
             withstand {}.",
            words::count(schedule.t() as u64, "liar"),
            schedule.classical_t()
        )
    }

    fn table_of_cost(&self, resources: &Resources) -> String {
        let schedule = &self.setup.schedule;
        let cost = resources.cost;
        let parameters = cost.thresholds.parameters();
        let mu_and_lambda = format!("μ {}, λ {}", parameters.mu(), parameters.lambda());
        let call_failure = words::chance(cost.call_failure);
        let rows = [
            row("rounds", schedule.rounds()),
            row("each call", words::thresholds(cost.thresholds)),
            row("as given by", mu_and_lambda),
            row("classical bits, at most", cost.classical_bits),
            row("failure of one call, at most", call_failure),
        ];
        let calls = schedule.calls().to_string();
        table(&["calls of the three-party protocol", &calls], rows)
    }

    fn table_of_attack(&self, trials: &Trials) -> String {
        let setup = &self.setup;
        let tally = &trials.tally;
        let guarantee = Guarantee::of(setup).describe();
        let failures = format!("{} of {}", tally.failures, tally.trials);
        let mut rows = vec![
            row("upper bound on failure, any strategy", guarantee),
            row("failures", failures),
        ];
        // A run with classical messages is deterministic, so it has no confidence interval.
        if setup.resources.is_some() {
            rows.push(row("estimate [95 %]", generals::estimate(tally)));
        }
        let liars = format!("liars: {}", setup.liars);
        table(&[&liars, &format!("strategy {}", setup.strategy)], rows)
    }
}

impl Query for TrialsQuery {
    type Answer = Trials;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Trials>) -> Result<Trials> {
        let seed = self.setup.seed;
        let broadcast = self.setup.broadcast()?;
        let tally = broadcast.simulate(Budget::trials(self.trials)?, seed, control)?;
        let mut first_failure = None;
        if tally.failures > 0
            && let Some(index) = broadcast.find_failure(seed, 0..self.trials, &control.part())?
        {
            first_failure = Some(broadcast.run(seed, index, control)?);
        }
        Ok(Trials {
            tally,
            first_failure,
        })
    }
}

impl Reported for TrialsQuery {
    fn report(&self, trials: &Trials) -> Result<Report> {
        let resources = self.setup.resources.as_deref();
        let mut blocks = vec![paragraph(&self.headline())];
        blocks.extend(resources.map(|resources| self.table_of_cost(resources)));
        blocks.push(self.table_of_attack(trials));
        if let Some(failed) = &trials.first_failure {
            let verdict = generals::verdict(failed, &self.setup.schedule).text;
            blocks.push(paragraph(&format!(
                "In the first failure, with G0 for party 0: {verdict}"
            )));
        }
        blocks.extend(resources.map(|resources| paragraph(&resources.caveats())));
        Ok(Report::new(blocks.join("\n"), self.record(trials)))
    }
}
