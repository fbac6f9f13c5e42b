//! `qbyz circuit`

use std::path::PathBuf;

use qbyz::formats::QasmVersion;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::with_progress;
use crate::cli::subcommand::Subcommand;
use crate::fault::Result;
use crate::queries::circuit::CircuitQuery;
use crate::queries::{Query, Reported};
use crate::report::Report;

/// Simulate a circuit, or write it as OpenQASM
#[derive(Debug, clap::Parser)]
#[command(name = "circuit")]
pub struct Circuit {
    /// loop, linear, loop-exact, linear-exact, chain (6 CNOTs), or an OpenQASM file
    #[arg(value_name = "CIRCUIT")]
    name: PathBuf,
    /// Print the circuit as OpenQASM
    #[arg(long, value_enum)]
    emit: Option<Emit>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Emit {
    Qasm2,
    Qasm3,
}

impl Subcommand for Circuit {
    const FLAGS: &[Flag] = &[Flag::CircuitNoise, Flag::Format];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let query = CircuitQuery::new(&flags.preparation(&self.name)?);
        let simulated = with_progress(|control| query.answer(control))?;
        match self.emit {
            None => query.report(&simulated),
            Some(Emit::Qasm2) => Ok(simulated.report_as_qasm(QasmVersion::Two)),
            Some(Emit::Qasm3) => Ok(simulated.report_as_qasm(QasmVersion::Three)),
        }
    }
}
