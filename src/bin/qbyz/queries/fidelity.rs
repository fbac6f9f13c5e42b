//! How close to the singlet is each of these sets of shots, raw and mitigated?

use qbyz::Control;
use qbyz::quantum::{Drift, Intervals, Measurements, Merit};

use super::devices;
use super::query::{Partial, Query, Reported};
use super::tomography::{Method, Shots, StateEstimate};
use crate::error::{Error, Result, bail};
use crate::report::{Report, Value, paragraph, record, table};
use crate::words;

#[derive(Debug, Clone, PartialEq)]
pub struct FidelityQuery {
    inputs: Vec<Shots>,
    method: Method,
    published: Published,
}

/// Whether the paper's results are listed after the user's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Published {
    Listed,
    Omitted,
}

/// The fidelities and the leak of one input.
#[derive(Clone)]
pub struct InputFigures {
    raw: StateEstimate,
    mitigated: Option<StateEstimate>,
    /// Whether negative weights show that the "raw" data has been mitigated already.
    is_quasi: bool,
    drift: Option<Drift>,
}

impl FidelityQuery {
    pub fn new(inputs: Vec<Shots>, method: Method, published: Published) -> Result<Self> {
        if inputs.is_empty() && published == Published::Omitted {
            bail!(
                "name a file of counts, a --circuit to simulate, or --published for the paper's \
                 results"
            );
        }
        Ok(Self {
            inputs,
            method,
            published,
        })
    }

    fn analyse(&self, data: &Measurements, control: &Control) -> Result<InputFigures> {
        let mut mitigated = self.method.mitigated(data, control)?;
        if let Some(mitigated) = &mut mitigated {
            self.method
                .add_intervals(mitigated, data, &control.stage(0.0..0.5))?;
        }
        let mut raw = self.method.raw(data, control)?;
        let start = if mitigated.is_some() { 0.5 } else { 0.0 };
        self.method
            .add_intervals(&mut raw, data, &control.stage(start..1.0))?;
        Ok(InputFigures {
            raw,
            mitigated,
            is_quasi: data.is_quasi(),
            drift: data.drift(),
        })
    }

    fn record(&self, input: &Shots, analysed: &InputFigures) -> Value {
        let mut record = record! {
            "file": name_of(input),
            "shots": analysed.raw.shots,
            "estimator": self.method.estimator.to_string(),
        };
        if let Shots::File(file) = input {
            record = record.and(record! {
                "bit_order": file.counts().bit_order.to_string(),
                "bit_order_assumed": file.counts().bit_order_assumed,
                "format": file.counts().format.to_string(),
                "field": file.counts().field.as_str(),
                "qubits": file.counts().qubits.map(|qubits| qubits.to_string()),
                "notes": file.counts().notes.join(". "),
            });
        }
        record.and(record! {
            "raw": record_of_figures(&analysed.raw),
            "mitigated": analysed.mitigated.as_ref().map(record_of_figures),
            "probabilities": Value::list(analysed.raw.reading.probabilities),
        })
    }
}

fn name_of(input: &Shots) -> String {
    match input {
        Shots::File(file) => file.name.to_string(),
        Shots::Simulated { preparation, .. } => {
            format!("{} (simulated)", preparation.circuit.name())
        }
    }
}

fn record_of_figures(estimated: &StateEstimate) -> Value {
    Value::from(estimated.reading.merit).and(record! {
        "least_eigenvalue": estimated.least_eigenvalue,
        "low": estimated.intervals.map(|ends| ends.low),
        "high": estimated.intervals.map(|ends| ends.high),
    })
}

fn row(name: &str, kind: &str, merit: Merit, intervals: Option<Intervals>) -> Vec<String> {
    let mut cells = vec![name.into(), kind.into()];
    cells.extend(words::merit(merit, intervals));
    cells
}

impl Query for FidelityQuery {
    type Answer = Vec<InputFigures>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let share = |inputs: usize| inputs as f64 / self.inputs.len() as f64;
        let analyse = |(place, input): (usize, &Shots)| {
            let data = input.measurements(self.method.seed)?;
            self.analyse(&data, &control.stage(share(place)..share(place + 1)))
                .map_err(|error| Error::new(format_args!("{}: {error}", name_of(input))))
        };
        self.inputs.iter().enumerate().map(analyse).collect()
    }
}

impl Reported for FidelityQuery {
    fn report(&self, answer: &Self::Answer) -> Result<Report> {
        let mut rows = Vec::new();
        let mut records = Vec::new();
        let mut notices = Vec::new();
        let mut merits = Vec::new();
        for (input, analysed) in self.inputs.iter().zip(answer) {
            let name = name_of(input);
            let mut kind = "raw";
            if analysed.is_quasi {
                kind = "as given";
                notices.push(format!(
                    "note: {name}: negative weights show that it is already mitigated; they count \
                     as 0 in Fc"
                ));
            }
            if let Some(warning) = analysed.drift.and_then(words::drift_warning) {
                notices.push(format!("note: {name}: {warning}"));
            }
            let raw = &analysed.raw;
            rows.push(row(&name, kind, raw.reading.merit, raw.intervals));
            if let Some(mitigated) = &analysed.mitigated {
                let merit = mitigated.reading.merit;
                rows.push(row("", "mitigated", merit, mitigated.intervals));
            }
            let estimates = [&analysed.raw].into_iter().chain(&analysed.mitigated);
            merits.extend(estimates.map(|estimated| estimated.reading.merit));
            records.push(self.record(input, analysed));
        }

        let mut legend = format!(
            "Estimates from counts; ± is a 95 % bootstrap interval. Fq needs tomography, and is \
             by the estimator '{}'.",
            self.method.estimator
        );
        if self.published == Published::Listed {
            for device in devices::published() {
                rows.push(row(&device.name, "published", device.raw, None));
                if let Some(mitigated) = device.mitigated {
                    rows.push(row("", "published, mitigated", mitigated, None));
                }
                merits.extend(device.mitigated);
                records.push(device.record());
            }
            legend += &format!(" {}; `qbyz reproduce` says why.", devices::CAVEAT);
        }

        if merits.into_iter().any(words::is_impossible) {
            notices.push(format!("note: {}", words::WHY_IMPOSSIBLE));
        }

        let text = table(&["", "", "Fc", "Fq", "leak"], rows) + "\n" + &paragraph(&legend);
        let data = match records.len() {
            1 => records.remove(0),
            _ => Value::List(records),
        };
        Ok(Report {
            notices,
            ..Report::new(text, data)
        })
    }
}
