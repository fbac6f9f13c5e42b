//! `qbyz simulate`

use qbyz::analysis::{Budget, simulate};

use super::common::{Attack, Common, footing_with};
use super::output::{Report, paragraph, with_progress};
use crate::fault::Result;
use crate::report::{Value, record, table};
use crate::words;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    attack: Attack,
    /// Events to draw, like 10000 or 1e8
    #[arg(long, value_name = "N", default_value = "100000", value_parser = whole, allow_negative_numbers = true)]
    trials: u64,
    /// Stop early, once about this many have failed
    #[arg(long, value_name = "N", value_parser = whole)]
    max_failures: Option<u64>,
}

fn whole(text: &str) -> std::result::Result<u64, &'static str> {
    let number = text
        .replace('_', "")
        .parse::<f64>()
        .ok()
        .filter(|number| number.fract() == 0.0 && *number >= 0.0);
    number
        .map(|number| number as u64)
        .ok_or("write a whole number like 10000 or 1e8")
}

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let scenario = args.attack.apply(common.scenario()?);
    let budget = Budget::trials(args.trials)?.or_failures(args.max_failures.unwrap_or(u64::MAX))?;
    let setup = scenario.setup()?;
    let tally = with_progress(|control| simulate(&setup, budget, scenario.seed, control))?;

    let rows = [
        ("trials", tally.trials.to_string()),
        ("failures", tally.failures.to_string()),
        (
            "of them outside the strategy's domain",
            tally.outside_domain.to_string(),
        ),
        (
            "estimate [95 % Clopper–Pearson interval]",
            words::estimate(&tally, tally.interval()),
        ),
    ];
    let title = format!(
        "{}, strategy {}",
        words::configuration(scenario.faulty),
        scenario.strategy
    );
    let mut text = table(
        &[&title, &words::thresholds(scenario.thresholds()?)],
        rows.map(|(name, value)| vec![name.into(), value]),
    ) + "\n";
    if tally.trials < args.trials {
        text += &paragraph("The failure budget ended the run, so the interval is approximate.");
    }
    text += &footing_with(&scenario, words::NOISE_MODEL);
    let more = record! { "faulty": scenario.faulty.to_string(), "strategy": scenario.strategy.to_string(), "seed": scenario.seed, "model": scenario.model() };
    Ok(Report::new(
        text,
        Value::from(tally)
            .and(scenario.thresholds()?.into())
            .and(more),
    ))
}
