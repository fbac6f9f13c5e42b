//! `qbyz plan`

use qbyz::analysis::{self, Least};
use qbyz::protocol::Faulty;

use super::common::{Common, Limit, footing};
use super::output::{Report, paragraph, with_progress};
use crate::fault::{Result, bail};
use crate::report::{Value, record, table};
use crate::words;

pub fn run(limit: &Limit, common: &Common) -> Result<Report> {
    let scenario = common.scenario()?;
    let goal = scenario.goal()?;
    let plan =
        with_progress(|control| analysis::plan(scenario.parameters, &goal, limit.max_m, control))?;
    let (target, names) = (
        words::share(scenario.target.value()),
        Faulty::ANALYSED.map(words::configuration),
    );
    if plan.overall.first.is_none() {
        let each: Vec<String> = names
            .iter()
            .zip(plan.each)
            .map(|(name, least)| format!("{name}: {}", words::or_none(least.first)))
            .collect();
        let mend = match (scenario.is_paper_model(), scenario.parameters.is_secure()) {
            (false, _) if plan.checked_to < limit.max_m => {
                "beyond it, noise alone fails honest runs too often; `qbyz design` chooses T, E and Q to suit"
            }
            (false, _) => "`qbyz design` chooses T, E and Q for a noise source",
            (true, false) => {
                "no greater m will, with these μ and λ; `qbyz optimize` finds better ones"
            }
            (true, true) => {
                "raise --max-m or the target, or let `qbyz optimize` find better μ and λ"
            }
        };
        bail!(
            "no m up to {} meets the target {target} in all configurations (first m for {}); {mend}",
            plan.checked_to,
            each.join(", ")
        );
    }

    let row = |(name, least): (&str, Least)| {
        vec![
            name.into(),
            words::or_none(least.first),
            words::or_none(least.stable),
        ]
    };
    let rows = names
        .into_iter()
        .zip(plan.each)
        .chain([("overall", plan.overall)])
        .map(row);
    let held = words::bound(scenario.bound, scenario.is_paper_model());
    let method = format!(
        "Failure below {target} by {held}. The curves are saw-toothed; every m up to {} was checked.",
        plan.checked_to
    );
    let text = format!(
        "{}\n{}{}",
        table(&["", "first m", "every m from"], rows),
        paragraph(&method),
        footing(&scenario)
    );

    let value = |least: Least| record! { "first": least.first, "stable": least.stable };
    let data = Value::by_configuration(plan.each.map(value)).and(record! {
        "overall": value(plan.overall),
        "checked_to": plan.checked_to,
        "bound": scenario.bound.to_string(),
        "proven": scenario.parameters.is_proven(),
        "model": scenario.model(),
    });
    Ok(Report::new(text, data))
}
