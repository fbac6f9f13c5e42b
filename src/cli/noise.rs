//! `qbyz noise`

use qbyz::analysis::{self, Goal, NoiseLimits};
use qbyz::protocol::Faulty;
use qbyz::{Distribution, Probability};

use super::common::{Common, Limit, footing};
use super::output::{Report, paragraph, with_progress};
use crate::fault::{Result, bail};
use crate::report::{Value, record, table};
use crate::words;

pub fn run(limit: &Limit, common: &Common) -> Result<Report> {
    let scenario = common.scenario()?;
    if !common.names_source() {
        bail!("name a noise source: --leak 1e-4, --counts FILE or --circuit loop");
    }
    let (source, thresholds, parameters) = (
        scenario.source.distribution()?,
        scenario.thresholds()?,
        scenario.parameters,
    );
    let (leak, held) = (source.leak().min(1.0), (scenario.target, scenario.bound));
    let (paper, ours) = with_progress(|control| {
        let paper = analysis::pessimistic_limits(parameters, leak, held, limit.max_m, control)?;
        analysis::protocol_limits(parameters, &source, scenario.target, limit.max_m, control)
            .map(|ours| (paper, ours))
    })?;
    let ideal = Goal::new(scenario.target, scenario.bound, &Distribution::IDEAL)
        .worst_failure(parameters.with_tolerance(0)?.at(scenario.m)?);
    let pessimistic = analysis::pessimistic_failure(ideal, leak, scenario.m);
    let bounds = analysis::bounds(thresholds, &source);
    let worst = bounds
        .iter()
        .map(|each| each.upper)
        .fold(Probability::ZERO, Probability::max);

    let kind = |each: &analysis::Bounds| {
        if each.exact.is_some() {
            "exact"
        } else {
            "upper bound"
        }
    };
    let row = |(faulty, each): (Faulty, &analysis::Bounds)| {
        vec![
            words::configuration(faulty).into(),
            words::chance(each.upper),
            kind(each).into(),
        ]
    };
    let now = table(
        &[&words::thresholds(thresholds), "failure", ""],
        Faulty::ANALYSED.into_iter().zip(&bounds).map(row),
    );
    let model = |name: &str, at_m: Probability, limits: &NoiseLimits| {
        let (best, tolerable) = words::limits(limits);
        vec![name.into(), words::chance(at_m), best, tolerable]
    };
    let header = [
        "upper bounds",
        &format!("at m {}", scenario.m),
        "best m",
        &format!("most leak for {}", words::share(scenario.target.value())),
    ];
    let models = table(
        &header,
        [
            model("pessimistic (paper)", pessimistic, &paper),
            model("the protocol (ours)", worst, &ours),
        ],
    );
    let note = format!(
        "The leak is {}. The paper counts any leaked row as failure; we count the rows that do harm. Our most leak is for white noise.",
        words::share(leak)
    );
    let text = format!(
        "{now}\n{models}\n{}{}",
        paragraph(&note),
        footing(&scenario)
    );

    let value = |at_m: Probability, limits: NoiseLimits| {
        record! {
            "best_m": limits.best.map(|best| best.0),
            "best_failure": limits.best.map(|best| best.1),
            "failure": at_m,
            "tolerable_leak": limits.tolerable.map(|most| most.0),
            "tolerable_leak_m": limits.tolerable.map(|most| most.1),
        }
    };
    let data = record! { "pessimistic": value(pessimistic, paper), "protocol": value(worst, ours) }
        .and(Value::by_configuration(bounds.map(|each| each.upper)))
        .and(thresholds.into())
        .and(record! { "leak": leak, "model": scenario.model() });
    Ok(Report::new(text, data))
}
