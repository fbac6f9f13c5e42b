//! What does noise cost, by the paper's pessimistic model and for the protocol itself?

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{self, Bound, Goal, NoiseLimits, Target};
use qbyz::assessment::Specification;
use qbyz::protocol::Parameters;
use qbyz::{Control, Distribution, Probability};

use super::bounds::BoundsAt;
use super::command_line::CommandLine;
use super::query::{Partial, Query, Reported};
use crate::error::{Result, bail};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::Conditions;
use crate::words;

/// The paper's pessimistic model at one m: any leaked row is failure, and there is no tolerance.
pub fn pessimistic_failure(
    parameters: Parameters,
    m: u32,
    source: &Distribution,
    bound: Bound,
) -> Result<Probability> {
    // The failure probability itself does not depend on the target.
    let on_ideal_states = Goal::new(Target::default(), bound, &Distribution::IDEAL);
    let ideal = on_ideal_states.worst_failure(parameters.with_tolerance(0)?.at(m)?);
    Ok(analysis::pessimistic_failure(ideal, leak_of(source), m))
}

/// The leak, limited to 1. Rounding can put the sum of ten probabilities just above 1.
fn leak_of(source: &Distribution) -> f64 {
    source.leak().min(1.0)
}

/// Asks for the best m and the largest tolerable leak. Neither depends on the scenario's m.
#[derive(Debug, Clone, PartialEq)]
pub struct LimitsQuery {
    pub conditions: Conditions,
    pub target: Target,
    pub bound: Bound,
    pub max_m: u32,
}

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub pessimistic: NoiseLimits,
    pub protocol: NoiseLimits,
}

impl LimitsQuery {
    /// Uses the upper bounds and the default limit on m.
    pub fn new(conditions: Conditions, target: Target) -> Self {
        Self {
            conditions,
            target,
            bound: Bound::Upper,
            max_m: Specification::DEFAULT_MAX_M,
        }
    }
}

impl Query for LimitsQuery {
    type Answer = Limits;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Limits>) -> Result<Limits> {
        let parameters = self.conditions.parameters;
        let source = self.conditions.distribution()?;
        let leak = leak_of(&source);
        let target = self.target;
        let goal = (target, self.bound);
        let quick_stage = control.stage(0.0..0.1);
        let slow_stage = control.stage(0.1..1.0);
        let pessimistic =
            analysis::pessimistic_limits(parameters, leak, goal, self.max_m, &quick_stage)?;
        let protocol = match self.conditions.adversary {
            AdversaryModel::Plain => {
                analysis::protocol_limits(parameters, &source, target, self.max_m, &slow_stage)?
            }
            AdversaryModel::Quantum => {
                let device = self.conditions.source.states().device()?;
                analysis::quantum_limits(parameters, &device, target, self.max_m, &slow_stage)?
            }
            AdversaryModel::Source => {
                bail!("the noise limit of the source test is in `qbyz price`")
            }
        };
        Ok(Limits {
            pessimistic,
            protocol,
        })
    }
}

/// `423 (≤ 5.504 %)`.
pub fn describe_best_m(limits: &NoiseLimits) -> String {
    match limits.best {
        None => "no limit from noise".into(),
        Some((_, Probability::ONE)) => "none helps".into(),
        Some((m, failure)) => format!("{m} (≤ {})", words::chance(failure)),
    }
}

/// `8.74e-5 (m 423)`.
pub fn describe_most_leak(limits: &NoiseLimits) -> String {
    match limits.tolerable {
        None => "none".into(),
        Some((leak, m)) => format!("{} (m {m})", words::share(leak)),
    }
}

/// The limits, and both models' failure probabilities at one m.
#[derive(Debug, Clone, PartialEq)]
pub struct NoiseQuery {
    pub limits: LimitsQuery,
    pub m: u32,
}

#[derive(Clone)]
pub struct UnderNoise {
    leak: f64,
    bounds: BoundsAt,
    pessimistic: Probability,
    limits: Limits,
}

impl NoiseQuery {
    pub fn command(&self) -> CommandLine {
        CommandLine::new("noise")
            .flag("-m", self.m)
            .conditions(&self.limits.conditions)
            .goal(self.limits.target, self.limits.bound)
            .flag_unless("--max-m", self.limits.max_m, Specification::DEFAULT_MAX_M)
    }

    fn table_of_models(&self, answer: &UnderNoise) -> String {
        let at_m = format!("at m {}", self.m);
        let most_leak = format!("most leak for {}", words::share(self.limits.target.value()));
        let row = |name: &str, failure: Probability, limits: &NoiseLimits| {
            vec![
                name.into(),
                words::chance(failure),
                describe_best_m(limits),
                describe_most_leak(limits),
            ]
        };
        let worst = answer.bounds.worst(Bound::Upper);
        let limits = &answer.limits;
        let rows = [
            row(
                "pessimistic (paper)",
                answer.pessimistic,
                &limits.pessimistic,
            ),
            row("the protocol (ours)", worst, &limits.protocol),
        ];
        table(&["upper bounds", &at_m, "best m", &most_leak], rows)
    }
}

fn table_of_configurations(at: &BoundsAt) -> String {
    let rows = at.by_configuration().map(|(faulty, bounds)| {
        let kind = match bounds.exact {
            Some(_) => "exact",
            None => "upper bound",
        };
        vec![
            words::configuration(faulty).into(),
            words::chance(bounds.upper),
            kind.into(),
        ]
    });
    table(&[&words::thresholds(at.thresholds), "failure", ""], rows)
}

fn record_of_model(failure: Probability, limits: NoiseLimits) -> Value {
    let (best_m, best_failure) = limits.best.unzip();
    let (tolerable_leak, tolerable_leak_m) = limits.tolerable.unzip();
    record! {
        "best_m": best_m,
        "best_failure": best_failure,
        "failure": failure,
        "tolerable_leak": tolerable_leak,
        "tolerable_leak_m": tolerable_leak_m,
    }
}

impl Query for NoiseQuery {
    type Answer = UnderNoise;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<UnderNoise>) -> Result<UnderNoise> {
        let parameters = self.limits.conditions.parameters;
        let source = self.limits.conditions.distribution()?;
        Ok(UnderNoise {
            leak: leak_of(&source),
            bounds: BoundsAt::new(
                parameters.at(self.m)?,
                &self.limits.conditions.goal_for_bounds()?,
            ),
            pessimistic: pessimistic_failure(parameters, self.m, &source, self.limits.bound)?,
            limits: self.limits.answer(control)?,
        })
    }
}

impl Reported for NoiseQuery {
    fn report(&self, answer: &UnderNoise) -> Result<Report> {
        let conditions = &self.limits.conditions;
        let mut text = table_of_configurations(&answer.bounds) + "\n";
        text += &(self.table_of_models(answer) + "\n");
        text += &paragraph(&format!(
            "The leak is {}. The paper counts any leaked row as failure; we count the rows that \
             do harm. Our most leak is for white noise.",
            words::share(answer.leak)
        ));
        text += &paragraph(&conditions.model().with_caveat(&conditions.sentence()));

        let models = record! {
            "pessimistic": record_of_model(answer.pessimistic, answer.limits.pessimistic),
            "protocol": record_of_model(answer.bounds.worst(Bound::Upper), answer.limits.protocol),
        };
        let upper = answer.bounds.each.map(|bounds| bounds.upper);
        let data = models
            .and(Value::by_configuration(upper))
            .and(answer.bounds.thresholds.into())
            .and(record! { "leak": answer.leak, "model": conditions.label() });
        Ok(Report::new(text, data))
    }
}
