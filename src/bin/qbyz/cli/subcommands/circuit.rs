//! `qbyz circuit`

use std::path::PathBuf;

use qbyz::formats::QasmVersion;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::with_progress;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::circuit::CircuitQuery;
use crate::queries::source_test::{report_of_axes, write_axes};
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
    /// Write it into this folder for each of the six axes of the source's test, as --emit says or
    /// as OpenQASM 2
    #[arg(long, value_name = "DIR")]
    axes: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Emit {
    Qasm2,
    Qasm3,
}

impl Subcommand for Circuit {
    const FLAGS: &[Flag] = &[Flag::Qubits, Flag::CircuitNoise];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let query = CircuitQuery::new(&flags.preparation(&self.name)?);
        let simulated = with_progress(|control| query.answer(control))?;
        let version = self.emit.map(|emit| match emit {
            Emit::Qasm2 => QasmVersion::Two,
            Emit::Qasm3 => QasmVersion::Three,
        });
        match (&self.axes, version) {
            (Some(folder), _) => {
                let version = version.unwrap_or(QasmVersion::Two);
                let paths = write_axes(&simulated.circuit, version, folder)?;
                Ok(report_of_axes(&paths))
            }
            (None, Some(version)) => Ok(simulated.report_as_qasm(version)),
            (None, None) => query.report(&simulated),
        }
    }
}
