//! `qbyz circuit`

use std::path::PathBuf;

use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::NoiseModel;
use qbyz::{Distribution, Outcome};

use super::common::{Common, load_circuit};
use super::output::{Report, paragraph};
use crate::fault::Result;
use crate::report::{Value, record, table};

#[derive(Debug, clap::Args)]
pub struct Args {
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

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let choice = load_circuit(&args.name)?;
    let (circuit, noise) = (choice.circuit(), common.noise(NoiseModel::default())?);
    let end = circuit.simulate(&noise);
    let (merit, chances) = (end.merit, end.distribution.probabilities());
    let data = record! { "cnots": circuit.cnots(), "f_q": merit.f_q, "f_c": merit.f_c, "leak": merit.leak, "probabilities": Value::list(chances) };
    if let Some(emit) = args.emit {
        let program = write_qasm(
            &circuit,
            if matches!(emit, Emit::Qasm2) {
                QasmVersion::Two
            } else {
                QasmVersion::Three
            },
        );
        return Ok(Report::new(
            program.clone(),
            data.and(Value::Record(vec![("qasm", Value::Text(program))])),
        ));
    }

    let row = |outcome: Outcome| {
        let [ours, ideal] = [chances, Distribution::IDEAL.probabilities()]
            .map(|all| format!("{:.6}", all[outcome.index()]));
        vec![outcome.to_string(), ours, ideal]
    };
    let f_q = merit.f_q.unwrap_or(0.0);
    let text = format!(
        "{}: {} gates, {} CNOTs\nFq {f_q:.6} (1 − Fq = {:.2e})   Fc {:.6}   leak {:.3e}\n\n{}\n{}",
        choice.name(),
        circuit.gates().len(),
        circuit.cnots(),
        1.0 - f_q,
        merit.f_c,
        merit.leak,
        table(
            &["outcome", "probability", "ideal"],
            Outcome::all().map(row)
        ),
        paragraph(&format!(
            "Exact, by density matrix, {} noise. Qubit 0 is leftmost.",
            if noise == NoiseModel::default() {
                "without"
            } else {
                "with the given"
            }
        )),
    );
    Ok(Report::new(text, data))
}
