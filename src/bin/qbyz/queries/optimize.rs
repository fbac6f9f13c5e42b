//! What is the least m over all μ and λ?

use qbyz::analysis::{self, Bound, Optimum, Target};
use qbyz::protocol::Thresholds;
use qbyz::{Control, Fraction};

use super::query::{Partial, Query, Reported};
use crate::error::{Result, bail};
use crate::report::{Report, Value, paragraph, record};
use crate::scenario::{Model, Scenario};
use crate::words;

#[derive(Debug, Clone, PartialEq)]
pub struct OptimizeQuery {
    target: Target,
    bound: Bound,
}

impl OptimizeQuery {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        if !scenario.model().has_exact_values() {
            bail!("The optimiser is for ideal states with E = 0.");
        }
        Ok(Self {
            target: scenario.target,
            bound: scenario.bound,
        })
    }

    /// The answer in a sentence.
    pub fn headline(&self, optimum: &Optimum) -> String {
        format!(
            "The least m over all μ and λ is {}, for failure below {} by {} on ideal states.",
            optimum.best.m(),
            words::share(self.target.value()),
            Model::Paper.describe_bound(self.bound)
        )
    }
}

/// A line for each T and Q that reach the least m, with the μ and λ that give them.
pub fn choices(optimum: &Optimum) -> Vec<String> {
    optimum.all.iter().copied().map(choice).collect()
}

fn choice(at: Thresholds) -> String {
    let short = at.parameters();
    format!(
        "T {}, Q {}:  {},  {};  say μ {}, λ {}",
        at.t(),
        at.q(),
        interval("μ", at.mu_interval(), "1/3"),
        interval("λ", at.lambda_interval(), "1"),
        short.mu(),
        short.lambda()
    )
}

/// `low < name ≤ high`, or `low < name < high` if `high` is the parameter's excluded `limit`.
fn interval(name: &str, (low, high): (Fraction, Fraction), limit: &str) -> String {
    let sign = if high.to_string() == limit {
        "<"
    } else {
        "≤"
    };
    format!("{low} < {name} {sign} {high}")
}

fn record(at: Thresholds) -> Value {
    let ends = |(low, high): (Fraction, Fraction)| Value::list([low.value(), high.value()]);
    let short = at.parameters();
    Value::from(at).and(record! {
        "mu": short.mu().value(),
        "lambda": short.lambda().value(),
        "mu_range": ends(at.mu_interval()),
        "lambda_range": ends(at.lambda_interval()),
        "proven": short.is_proven(),
    })
}

impl Query for OptimizeQuery {
    type Answer = Optimum;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Optimum>) -> Result<Optimum> {
        Ok(analysis::optimize(self.target, self.bound, control)?)
    }
}

impl Reported for OptimizeQuery {
    fn report(&self, optimum: &Optimum) -> Result<Report> {
        let text = format!(
            "{}\n{}\n\nAt {} the worst of the three is {}.\n",
            paragraph(&self.headline(optimum)),
            choices(optimum).join("\n"),
            words::thresholds(optimum.best),
            words::chance(optimum.failure)
        );
        let data = record(optimum.best).and(record! {
            "failure": optimum.failure,
            "bound": self.bound.to_string(),
            "all": Value::list(optimum.all.iter().copied().map(record)),
        });
        Ok(Report::new(text, data))
    }
}
