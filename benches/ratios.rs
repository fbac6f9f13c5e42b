//! `cargo bench`: every speed goal, as a ratio to `baseline.py` or to the first release, measured
//! in the same run. `cargo bench -- noise` runs the parts of that name.
//!
//! It needs `python3` with NumPy and SciPy. Each time is the best of five runs, on one thread
//! unless it says otherwise, and no run reuses anything from another.

#[path = "ratios/engine.rs"]
mod engine;
#[path = "ratios/explorer.rs"]
mod explorer;
#[path = "ratios/files.rs"]
mod files;
#[path = "ratios/keys.rs"]
mod keys;
#[path = "ratios/measure.rs"]
mod measure;
#[path = "ratios/process.rs"]
mod process;
#[path = "ratios/program.rs"]
mod program;
#[path = "../tests/program/pty.rs"]
mod pty;
#[path = "ratios/release.rs"]
mod release;

use measure::Baseline;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Some rows of the table, and the word that asks for them alone.
struct Part {
    name: &'static str,
    run: fn(&Baseline) -> Result<()>,
}

const fn part(name: &'static str, run: fn(&Baseline) -> Result<()>) -> Part {
    Part { name, run }
}

const PARTS: &[Part] = &[
    part("ideal", engine::curve),
    part("ideal", program::bounds),
    part("ideal", engine::grids),
    part("ideal", engine::optimum),
    part("ideal", |_| engine::growth_with_m()),
    part("trials", engine::monte_carlo),
    part("trials", program::monte_carlo_without_avx),
    part("trials", |_| program::simulation_memory()),
    part("circuits", engine::circuit_search),
    part("noise", |_| release::noisy_commands()),
    part("noise", program::design),
    part("noise", program::source_test),
    part("noise", program::report),
    part("noise", explorer::noisy_heatmaps),
    part("files", |_| files::huge_files()),
    part("screen", |_| explorer::start_to_end()),
    part("screen", |_| keys::key_to_frame()),
];

fn main() -> Result<()> {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let baseline = Baseline::measure()?;
    println!(
        "Baseline: curve {:.2} s, fine grid {:.2} s, Monte Carlo {:.2} s.\n",
        baseline.curve.seconds, baseline.fine_grid.seconds, baseline.monte_carlo.seconds
    );
    measure::print_table_header();
    for part in PARTS {
        if wanted.as_ref().is_none_or(|wanted| wanted == part.name) {
            (part.run)(&baseline)?;
        }
    }
    Ok(())
}
