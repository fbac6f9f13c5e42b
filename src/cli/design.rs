//! `qbyz design`

use qbyz::protocol::Faulty;

use super::common::{Common, Limit};
use super::output::{Report, notice, paragraph, with_progress};
use crate::fault::{Result, bail};
use crate::report::design::{Designed, describe};
use crate::report::{Value, record};

pub fn run(limit: &Limit, common: &Common) -> Result<Report> {
    let scenario = common.scenario()?;
    if !common.names_source() {
        bail!(
            "name a noise source: --leak 1%, --counts FILE or --circuit loop; for ideal states use `qbyz optimize`"
        );
    }
    if common.tolerance.is_some() {
        bail!("design chooses the tolerance itself; leave --tolerance out");
    }
    if common.names_parameters() {
        notice("note: design chooses m, μ and λ itself; --max-m limits m");
    }
    let designed = match with_progress(|control| Designed::search(&scenario, limit.max_m, control))?
    {
        Ok(designed) => designed,
        Err(obstacle) => {
            notice(&format!("No: {obstacle}."));
            let nothing =
                record! { "m": Value::Null, "T": Value::Null, "Q": Value::Null, "E": Value::Null };
            let data = nothing
                .and(Value::by_configuration(
                    Faulty::ANALYSED.map(|_| Value::Null),
                ))
                .and(record! { "reason": obstacle });
            return Ok(Report {
                text: String::new(),
                data,
                passed: false,
            });
        }
    };
    let (heading, table, notes) = describe(&designed, &scenario);
    let text = format!(
        "{}\n{table}\n{}",
        paragraph(&heading),
        notes.iter().map(|note| paragraph(note)).collect::<String>()
    );

    let Designed {
        design,
        attacks,
        spread,
    } = designed;
    let short = design.thresholds.parameters();
    let data = Value::from(design.thresholds)
        .and(Value::by_configuration(design.upper))
        .and(record! {
            "mu": short.mu().value(),
            "lambda": short.lambda().value(),
            "best_attack": Value::by_configuration(attacks),
            "sampling": spread.map(|spread| record! {
                "shots": scenario.source.shots(),
                "failure": Value::list([spread.failure.0, spread.failure.1]),
                "m": Value::list([spread.m.0, spread.m.1]),
            }),
            "model": format!("{}. {}", scenario.source.label(), crate::words::noise_bounds()),
        });
    Ok(Report::new(text, data))
}
