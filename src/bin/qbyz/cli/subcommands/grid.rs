//! `qbyz grid`

use qbyz::Fraction;
use qbyz::analysis::{self, Axis};

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::grid::GridQuery;
use crate::report::Report;

/// The least m over a grid of μ and λ
#[derive(Debug, clap::Parser)]
#[command(name = "grid")]
pub struct Grid {
    /// One of the paper's grids; the other flags change parts of it
    #[arg(long, value_enum, default_value = "fine")]
    preset: Preset,
    /// The range of μ, ends included
    #[arg(long, value_name = "A..B", value_parser = parse_range)]
    mu_range: Option<Range>,
    /// The range of λ, ends included
    #[arg(long, value_name = "A..B", value_parser = parse_range)]
    lambda_range: Option<Range>,
    /// The number of values of μ and of λ, up to 1000 each
    #[arg(long, value_name = "NxM", value_parser = parse_steps, default_value = "10x10")]
    steps: Steps,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Preset {
    Fine,
    Rough,
}

#[derive(Debug, Clone, Copy)]
struct Range {
    from: Fraction,
    to: Fraction,
}

#[derive(Debug, Clone, Copy)]
struct Steps {
    mu: u32,
    lambda: u32,
}

fn parse_range(text: &str) -> std::result::Result<Range, String> {
    let (from, to) = text
        .split_once("..")
        .ok_or("write a range like 0.26..0.28")?;
    let parse = |end: &str| end.parse().map_err(|error: qbyz::Error| error.to_string());
    Ok(Range {
        from: parse(from)?,
        to: parse(to)?,
    })
}

/// A single number applies to both axes.
fn parse_steps(text: &str) -> std::result::Result<Steps, &'static str> {
    let (mu, lambda) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let parse = |steps: &str| steps.parse().map_err(|_| "write the steps like 10x10");
    Ok(Steps {
        mu: parse(mu)?,
        lambda: parse(lambda)?,
    })
}

/// An axis over the user's range, or else over the preset's.
fn axis(range: Option<Range>, preset: &Axis, steps: u32) -> Result<Axis> {
    let (from, to) = range.map_or(preset.ends(), |range| (range.from, range.to));
    Ok(Axis::new(from, to, steps)?)
}

impl Subcommand for Grid {
    const FLAGS: &[Flag] = &[
        Flag::M,
        Flag::Tolerance,
        Flag::Adversary,
        Flag::Target,
        Flag::Bound,
        Flag::Source,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_adversary()?;
        let scenario = flags.scenario_for_search()?;
        let preset = match self.preset {
            Preset::Fine => analysis::Grid::fine(),
            Preset::Rough => analysis::Grid::rough(),
        };
        let mu = axis(self.mu_range, preset.mu(), self.steps.mu)?;
        let lambda = axis(self.lambda_range, preset.lambda(), self.steps.lambda)?;
        let m = flags.protocol.m.unwrap_or(preset.m());
        let grid = analysis::Grid::new(mu, lambda, m, 0)?
            .with_tolerance_rule(scenario.parameters.tolerance_rule())?;
        ask(&GridQuery::new(grid, &scenario)?)
    }
}
