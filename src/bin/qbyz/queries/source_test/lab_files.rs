//! The files that a laboratory needs for the source test: six circuits to run, and a saved design.

use std::path::{Path, PathBuf};

use qbyz::Fraction;
use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::Circuit;
use qbyz::source_test::{Axis, Limits, Scheme, Testing};
use serde::Deserialize;

use crate::error::{Error, Result, bail};
use crate::files;
use crate::report::{Report, Value, paragraph, record};
use crate::words::clean;

/// Writes the circuit into `folder` once for each axis, and returns the paths. It fails rather than
/// overwrite a file with different contents.
pub fn write_axes(circuit: &Circuit, version: QasmVersion, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for axis in Axis::ALL {
        let sign = if axis.is_reversed() { "minus" } else { "plus" };
        let letter = axis.to_string()[1..].to_lowercase();
        let path = folder.join(format!("{sign}-{letter}.qasm"));
        let program = write_qasm(&circuit.along(axis)?, version)
            + &format!(
                "// Measured along {axis}. Bits 0 and 1 are for S, 2 for R0, and 3 for R1.\n"
            );
        if path.exists() && files::read(&path).as_ref() != Ok(&program) {
            let message =
                "it exists already, so nothing was written; remove it, or name another folder";
            return Err(Error::in_file(&path, message));
        }
        programs.push((path, program));
    }
    files::make_folder(folder)?;
    for (path, program) in &programs {
        files::write_atomically(path, program)?;
    }
    Ok(programs.into_iter().map(|(path, _)| path).collect())
}

/// The files of [`write_axes`], and how to use them.
pub fn report_of_axes(paths: &[PathBuf]) -> Report {
    let names: Vec<String> = paths
        .iter()
        .map(|path| clean(&path.to_string_lossy()))
        .collect();
    let of_axis =
        |(axis, name): (Axis, &String)| record! { "axis": axis.to_string(), "file": name.as_str() };
    let use_them = "Run each state with the circuit of the axis that the beacon calls for it. If \
        your detectors misread 0 and 1 unequally, also toss a private coin for each qubit: on \
        heads put an X before its measurement, and flip the result.";
    let text = names.join("\n") + "\n\n" + &paragraph(use_them);
    let data = Value::list(Axis::ALL.into_iter().zip(&names).map(of_axis));
    Report::new(text, data)
}

/// The keys of a design that define its scheme. The bounds are recomputed, not read.
#[derive(Deserialize)]
struct Written {
    #[serde(rename = "N")]
    states: u64,
    broadcasts: u32,
    test_share: f64,
    #[serde(rename = "T")]
    t: u32,
    #[serde(rename = "E")]
    e: u32,
    #[serde(rename = "Q")]
    q: u32,
    limits: WrittenLimits,
}

#[derive(Deserialize)]
struct WrittenLimits {
    receivers_differ: f64,
    sender_differs: f64,
    all_equal: f64,
}

/// Reads what `qbyz design --adversary source --format json` has printed.
pub fn read_design(path: &Path) -> Result<Scheme> {
    parse_design(&files::read(path)?).map_err(|error| {
        let fix = "write a design with `qbyz design --adversary source --format json`";
        Error::in_file(path, format_args!("{error}; {fix}"))
    })
}

fn parse_design(text: &str) -> Result<Scheme> {
    let any: serde_json::Value = serde_json::from_str(text).map_err(Error::new)?;
    if any.get("N").is_none() {
        bail!("it has no N, so it is no design against a liar who builds the source");
    }
    if let Some(reason) = any["reason"].as_str().filter(|_| any["N"].is_null()) {
        bail!("it says that there is no design ({reason})");
    }
    let written: Written = serde_json::from_str(text).map_err(Error::new)?;
    // An `f64` prints as the shortest decimal that round-trips, which is the decimal in the file.
    let exact = |name: &str, limit: f64| {
        let parsed = limit.to_string().parse::<Fraction>();
        parsed.map_err(|error| Error::new(format_args!("in the limit {name}: {error}")))
    };
    let limits = Limits::new(
        exact("receivers_differ", written.limits.receivers_differ)?,
        exact("sender_differs", written.limits.sender_differs)?,
        exact("all_equal", written.limits.all_equal)?,
    )?;
    let testing = Testing::new(
        written.states,
        written.broadcasts,
        written.test_share,
        limits,
    )?;
    Ok(Scheme::new(testing, written.t, written.q, written.e)?)
}
