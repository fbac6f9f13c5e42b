//! `qbyz grid`

use qbyz::Fraction;
use qbyz::analysis::{Axis, Grid};

use super::common::Common;
use super::output::{Report, paragraph, with_progress};
use crate::fault::Result;
use crate::report::{Value, record, table};
use crate::words;

/// What is not given comes from the preset.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// One of the paper's grids; the other flags change parts of it
    #[arg(long, value_enum, default_value = "fine")]
    preset: Preset,
    /// The range of μ, ends included
    #[arg(long, value_name = "A..B", value_parser = range)]
    mu_range: Option<(Fraction, Fraction)>,
    /// The range of λ, ends included
    #[arg(long, value_name = "A..B", value_parser = range)]
    lambda_range: Option<(Fraction, Fraction)>,
    /// The number of values of μ and of λ, up to 1000 each
    #[arg(long, value_name = "NxM", value_parser = steps, default_value = "10x10")]
    steps: (u32, u32),
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Preset {
    Fine,
    Rough,
}

fn range(text: &str) -> std::result::Result<(Fraction, Fraction), String> {
    let (from, to) = text
        .split_once("..")
        .ok_or("write a range like 0.26..0.28")?;
    let end = |end: &str| end.parse().map_err(|error: qbyz::Error| error.to_string());
    Ok((end(from)?, end(to)?))
}

fn steps(text: &str) -> std::result::Result<(u32, u32), &'static str> {
    let (mu, lambda) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    mu.parse()
        .ok()
        .zip(lambda.parse().ok())
        .ok_or("write the steps like 10x10")
}

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let scenario = common.scenario_over_m()?;
    let preset = if matches!(args.preset, Preset::Fine) {
        Grid::fine()
    } else {
        Grid::rough()
    };
    let axis = |ends: Option<(Fraction, Fraction)>, preset: &Axis, steps: u32| {
        let (from, to) = ends.unwrap_or(preset.ends());
        Axis::new(from, to, steps)
    };
    let (mu, lambda) = (
        axis(args.mu_range, preset.mu(), args.steps.0)?,
        axis(args.lambda_range, preset.lambda(), args.steps.1)?,
    );
    let grid = Grid::new(
        mu,
        lambda,
        common.m.unwrap_or(preset.m()),
        scenario.parameters.tolerance(),
    )?;
    let goal = scenario.goal()?;
    let least = with_progress(|control| grid.least_m(&goal, control))?;

    let label = |point: &Fraction| format!("{:.4}", point.value());
    let mut rows: Vec<Vec<String>> = grid
        .lambda()
        .points()
        .iter()
        .map(|lambda| vec![label(lambda)])
        .collect();
    let mut data = Vec::new();
    for (column, cells) in least.iter().enumerate() {
        for (row, &m_min) in cells.iter().enumerate() {
            let at = grid.parameters(column, row)?;
            rows[row].push(format!(
                "{}{}",
                m_min.map_or("-".into(), |m| m.to_string()),
                if at.is_proven() { " " } else { "*" }
            ));
            data.push(record! { "mu": at.mu().value(), "lambda": at.lambda().value(), "m_min": m_min, "proven": at.is_proven() });
        }
    }
    let header: Vec<String> = std::iter::once("λ \\ μ".into())
        .chain(grid.mu().points().iter().map(label))
        .collect();
    let note = format!(
        "The first m of {} with failure below {} by {}, on {}; the least is {}. -: none. *: outside the theorem's region. {}",
        grid.m(),
        words::share(scenario.target.value()),
        words::bound(scenario.bound, scenario.is_paper_model()),
        scenario.model(),
        words::or_none(least.iter().flatten().flatten().copied().min()),
        if scenario.is_paper_model() {
            String::new()
        } else {
            words::noise_bounds()
        },
    );
    let text = table(
        &header.iter().map(String::as_str).collect::<Vec<&str>>(),
        rows.into_iter().rev(),
    );
    Ok(Report::new(
        format!("{text}\n{}", paragraph(note.trim_end())),
        Value::List(data),
    ))
}
