//! `qbyz bounds`

use qbyz::analysis::{Bounds, bounds};
use qbyz::protocol::{Faulty, Thresholds};
use rayon::prelude::*;

use super::common::{Common, footing};
use super::output::{Report, paragraph, with_progress};
use crate::fault::{Result, bail};
use crate::report::{Value, record, table};
use crate::words;

const MAX_VALUES: usize = 100_000;

pub fn run(common: &Common) -> Result<Report> {
    let scenario = common.scenario_over_m()?;
    let values: Vec<u32> = common
        .m
        .map_or(vec![scenario.m], |values| values.iter().collect());
    if values.len() > MAX_VALUES {
        bail!(
            "the range has {} values of m, and the limit is {MAX_VALUES}; add a step, as in 1..1000000:10",
            values.len()
        );
    }
    let source = scenario.source.distribution()?;
    let rows: Vec<(Thresholds, [Bounds; 3])> = with_progress(|control| {
        control.begin(values.len() as u64);
        let row = |&m: &u32| {
            control
                .advance(1)
                .and(scenario.parameters.at(m))
                .map(|at| (at, bounds(at, &source)))
        };
        values.par_iter().map(row).collect::<qbyz::Result<_>>()
    })?;

    let exact = |each: &Bounds| {
        each.exact
            .map_or("unknown".into(), |exact| exact.to_string())
    };
    let mut text = if let [(thresholds, all)] = rows.as_slice() {
        let row = |(faulty, each): (Faulty, &Bounds)| {
            vec![
                words::configuration(faulty).into(),
                each.lower.to_string(),
                exact(each),
                each.upper.to_string(),
            ]
        };
        table(
            &[
                &words::thresholds(*thresholds),
                "lower bound",
                "exact",
                "upper bound",
            ],
            Faulty::ANALYSED.into_iter().zip(all).map(row),
        )
    } else {
        let row = |(at, [none, s, r0]): &(Thresholds, [Bounds; 3])| {
            let cells = [at.m(), at.t(), at.q()]
                .map(|number| number.to_string())
                .into_iter();
            cells
                .chain([
                    none.upper.to_string(),
                    exact(s),
                    s.upper.to_string(),
                    exact(r0),
                    r0.upper.to_string(),
                ])
                .collect()
        };
        let first = if scenario.parameters.tolerance() == 0 {
            "no faulty exact"
        } else {
            "no faulty upper"
        };
        table(
            &[
                "m", "T", "Q", first, "S exact", "S upper", "R0 exact", "R0 upper",
            ],
            rows.iter().map(row),
        )
    };
    text += "\n";
    if scenario.is_paper_model() {
        text += &paragraph(
            "Failure probabilities: the paper's bounds, and exact against the best adversary.",
        );
    }
    text += &footing(&scenario);

    let model = record! { "proven": scenario.parameters.is_proven(), "model": scenario.model() };
    let data = rows.into_iter().map(|(at, all)| {
        Value::from(at)
            .and(Value::by_configuration(all))
            .and(model.clone())
    });
    Ok(Report::new(text, Value::list(data)))
}
