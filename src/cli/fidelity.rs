//! `qbyz fidelity`

use std::path::PathBuf;

use qbyz::quantum::{Estimator, Intervals, Measurements, Merit, NoiseModel, Reading};

use super::common::{Common, load_circuit};
use super::output::{Report, notice, paragraph, with_progress};
use crate::fault::{Fault, Result, bail};
use crate::report::devices;
use crate::report::{Value, record, table};
use crate::session::SIMULATED_SHOTS;
use crate::words;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Files of counts or tomography; or use --circuit for simulated shots
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to estimate the state from tomography
    #[arg(long, value_name = "linear|paper|mle", default_value = "linear")]
    estimator: Estimator,
    /// List the paper's 49 published results too
    #[arg(long)]
    published: bool,
    /// Shots for each setting of a simulated circuit
    #[arg(long, default_value_t = SIMULATED_SHOTS)]
    shots: u64,
}

/// Raw or mitigated figures, with their intervals.
type Figures = (Reading, Option<Intervals>);

fn analyse(
    data: &Measurements,
    estimator: Estimator,
    seed: u64,
) -> qbyz::Result<(Figures, Option<Figures>)> {
    with_progress(|control| {
        let figures = |reading: Reading, mitigated: bool| {
            data.intervals(estimator, mitigated, seed, control)
                .map(|ends| (reading, ends))
        };
        let mitigated = data
            .mitigated(estimator, control)?
            .map(|reading| figures(reading, true))
            .transpose()?;
        Ok((figures(data.raw(estimator, control)?, false)?, mitigated))
    })
}

fn row(name: &str, kind: &str, merit: Merit, intervals: Option<Intervals>) -> Vec<String> {
    [name.into(), kind.into()]
        .into_iter()
        .chain(words::merit(merit, intervals))
        .collect()
}

fn value((reading, intervals): &Figures) -> Value {
    Value::from(reading.merit).and(record! {
        "least_eigenvalue": reading.state.as_ref().map(|state| state.least_eigenvalue()),
        "low": intervals.map(|ends| ends.low),
        "high": intervals.map(|ends| ends.high),
    })
}

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let seed = common.seed.unwrap_or(0);
    let mut inputs: Vec<(String, Measurements, Value)> = Vec::new();
    for path in args.files.iter().chain(&common.counts) {
        let file = common.load_counts(path)?;
        let order = record! { "bit_order": file.counts.bit_order.to_string(), "bit_order_assumed": file.counts.bit_order_assumed };
        let is_shared = args
            .files
            .iter()
            .filter(|other| other.file_name() == path.file_name())
            .count()
            > 1;
        let name = if is_shared {
            words::clean(&path.to_string_lossy())
        } else {
            file.name.clone()
        };
        inputs.push((name, file.counts.measurements.clone(), order));
    }
    if let Some(choice) = common.circuit.as_deref().map(load_circuit).transpose()? {
        let shots = Measurements::simulate(
            &choice.circuit(),
            &common.noise(NoiseModel::default())?,
            args.shots,
            seed,
        )?;
        inputs.push((format!("{} (simulated)", choice.name()), shots, record! {}));
    }
    if inputs.is_empty() && !args.published {
        bail!(
            "name a file of counts, a --circuit to simulate, or --published for the paper's results"
        );
    }

    let (mut rows, mut data) = (Vec::new(), Vec::new());
    for (name, measurements, order) in inputs {
        let (raw, mitigated) = analyse(&measurements, args.estimator, seed)
            .map_err(|error| Fault::new(format!("{name}: {error}")))?;
        if measurements.is_quasi() {
            notice(&format!(
                "note: {name}: negative weights show that it is already mitigated; they count as 0 in Fc"
            ));
        }
        rows.push(row(
            &name,
            if measurements.is_quasi() {
                "as given"
            } else {
                "raw"
            },
            raw.0.merit,
            raw.1,
        ));
        rows.extend(
            mitigated
                .iter()
                .map(|(reading, intervals)| row("", "mitigated", reading.merit, *intervals)),
        );
        data.push(
            record! { "file": name, "shots": measurements.shots(), "estimator": args.estimator.to_string() }
                .and(order)
                .and(record! {
                    "raw": value(&raw),
                    "mitigated": mitigated.as_ref().map(value),
                    "probabilities": Value::list(raw.0.probabilities),
                }),
        );
    }
    let mut note = format!(
        "Estimates from counts; ± is a 95 % bootstrap interval. Fq needs tomography, and is by the estimator '{}'.",
        args.estimator
    );
    if args.published {
        for device in devices::published() {
            rows.push(row(&device.name, "published", device.raw, None));
            rows.extend(
                device
                    .mitigated
                    .map(|merit| row("", "published, mitigated", merit, None)),
            );
            data.push(device.value());
        }
        note = format!("{note} {}", devices::CAVEAT);
    }
    let text = format!(
        "{}\n{}",
        table(&["", "", "Fc", "Fq", "leak"], rows),
        paragraph(&note)
    );
    Ok(Report::new(
        text,
        if data.len() == 1 {
            data.remove(0)
        } else {
            Value::List(data)
        },
    ))
}
