//! `qbyz fidelity`

use std::path::{Path, PathBuf};

use qbyz::quantum::Estimator;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::{ask, notice};
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::fidelity::{FidelityQuery, Published};
use crate::queries::tomography::{DEFAULT_SHOTS, Method, Shots};
use crate::report::Report;

/// Fidelities and leak from files of counts or tomography
#[derive(Debug, clap::Parser)]
#[command(name = "fidelity")]
pub struct Fidelity {
    /// Files of counts or tomography, or - for standard input; or use --circuit for simulated shots
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to estimate the state from tomography
    #[arg(long, value_name = "linear|paper|mle", default_value = "linear")]
    estimator: Estimator,
    /// List the paper's 49 published results too
    #[arg(long)]
    published: bool,
    /// Shots for each setting of a simulated circuit
    #[arg(long, default_value_t = DEFAULT_SHOTS)]
    shots: u64,
}

impl Fidelity {
    /// Whether more than one of the files has the same name as this one.
    fn has_duplicate_name(&self, path: &Path) -> bool {
        let names = self.files.iter().map(|other| other.file_name());
        names.filter(|name| *name == path.file_name()).count() > 1
    }
}

impl Subcommand for Fidelity {
    const FLAGS: &[Flag] = &[
        Flag::Seed,
        Flag::CountsOrCircuit,
        Flag::CircuitNoise,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let mut inputs = Vec::new();
        for path in self.files.iter().chain(&flags.source.counts) {
            let mut file = flags.load_counts(path)?;
            if self.has_duplicate_name(path) {
                file.name.include_folder();
            }
            inputs.push(Shots::File(file));
        }
        if let Some(circuit) = &flags.source.circuit {
            inputs.push(Shots::Simulated {
                preparation: flags.preparation(circuit)?,
                per_setting: self.shots,
            });
        }
        if flags.has_noise_without_circuit() {
            notice("note: gate and readout noise act only on --circuit, so they were ignored");
        }
        let method = Method {
            estimator: self.estimator,
            seed: flags.seed(),
        };
        let published = if self.published {
            Published::Listed
        } else {
            Published::Omitted
        };
        ask(&FidelityQuery::new(inputs, method, published)?)
    }
}
