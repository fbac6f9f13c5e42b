//! How many singlet states does one broadcast need, to fail less often than a target?
//!
//! Run it with `cargo run --example plan`, or name a target: `cargo run --example plan -- 1e-6`.

use std::process::ExitCode;

use qbyz::analysis::{self, Bound, Goal, Target};
use qbyz::protocol::{Faulty, Parameters};
use qbyz::{Control, Distribution};

/// The search for the least number of states gives up here.
const MAX_STATES: u32 = 100_000;

fn main() -> ExitCode {
    match report() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn report() -> qbyz::Result<()> {
    let target: Target = match std::env::args().nth(1) {
        Some(text) => text.parse()?,
        None => Target::default(),
    };
    let parameters = Parameters::default();
    println!("Target: a chance of failure below {target}.");
    println!(
        "The states are ideal, and the parameters are the paper's: μ = {}, λ = {}.",
        parameters.mu(),
        parameters.lambda()
    );

    let goal = Goal::new(target, Bound::Upper, &Distribution::IDEAL);
    let plan = analysis::plan(parameters, &goal, MAX_STATES, &Control::default())?;
    let Some(m) = plan.overall.first else {
        println!("No number of states up to {} meets it.", plan.checked_to);
        return Ok(());
    };

    let thresholds = parameters.at(m)?;
    println!("\nThe fewest states that meet it, whoever lies: {m}. Their chances of failure:");
    for (faulty, case) in [
        (Faulty::None, "exact, when no one lies"),
        (Faulty::S, "upper bound, against the best lying sender S"),
        (
            Faulty::R0,
            "upper bound, against the best lying receiver R0",
        ),
    ] {
        println!("  {}  {case}", goal.failure(thresholds, faulty));
    }
    println!("A liar here measures its qubits in the same basis as everyone else.");
    Ok(())
}
