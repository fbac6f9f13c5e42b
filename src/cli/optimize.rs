//! `qbyz optimize`

use qbyz::Fraction;
use qbyz::analysis::optimize;
use qbyz::protocol::Thresholds;

use super::common::Common;
use super::output::{Report, paragraph, with_progress};
use crate::fault::Result;
use crate::report::{Value, record};
use crate::words;

pub fn run(common: &Common) -> Result<Report> {
    let scenario = common.scenario()?;
    let optimum = with_progress(|control| optimize(scenario.target, scenario.bound, control))?;
    let lines = words::optimum(&optimum, scenario.target, scenario.bound);
    let worst = format!(
        "At {} the worst of the three is {}.",
        words::thresholds(optimum.best),
        words::chance(optimum.failure)
    );
    let text = format!(
        "{}\n{}\n\n{worst}\n",
        paragraph(&lines[0]),
        lines[1..].join("\n")
    );

    let rectangle = |at: Thresholds| {
        let ends = |(low, high): (Fraction, Fraction)| Value::list([low.value(), high.value()]);
        Value::from(at).and(record! {
            "mu": at.parameters().mu().value(),
            "lambda": at.parameters().lambda().value(),
            "mu_range": ends(at.mu_interval()),
            "lambda_range": ends(at.lambda_interval()),
            "proven": at.parameters().is_proven(),
        })
    };
    let more = record! { "failure": optimum.failure, "bound": scenario.bound.to_string(), "all": Value::list(optimum.all.iter().copied().map(rectangle)) };
    Ok(Report::new(text, rectangle(optimum.best).and(more)))
}
