//! `qbyz search`

use std::path::PathBuf;

use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::{Topology, search};

use super::common::Common;
use super::output::{Report, paragraph, with_progress};
use crate::fault::Result;
use crate::report::{record, write_atomically};
use crate::session::SEARCH_ATTEMPTS;
use crate::words;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The pairs that a CNOT may join; line is the chain 2-0-1-3
    #[arg(long, value_name = "full|line|loop|star", default_value = "line")]
    topology: Topology,
    /// The number of CNOTs
    #[arg(long, value_name = "N", default_value_t = 6)]
    cnots: u32,
    /// The most patterns to try
    #[arg(long, value_name = "N", default_value_t = SEARCH_ATTEMPTS)]
    attempts: u32,
    /// Write the best circuit here, as OpenQASM 2
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let found = with_progress(|control| {
        search(
            args.topology,
            args.cnots,
            args.attempts,
            common.seed.unwrap_or(0),
            control,
        )
    })?;
    if let Some(path) = &args.output {
        write_atomically(path, &write_qasm(&found.circuit, QasmVersion::Two))?;
    }
    let data = record! { "cnots": found.circuit.cnots(), "f_q": found.f_q, "topology": args.topology.to_string(), "attempts": found.attempts };
    Ok(Report::new(
        paragraph(&words::found(&found, args.topology)),
        data,
    ))
}
