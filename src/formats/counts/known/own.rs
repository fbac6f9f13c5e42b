//! qbyz's own format: `settings` named by Pauli letters, or `counts`, with an optional
//! `calibration`.

use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::dataset::{AS_WRITTEN, Dataset};
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::Run;
use crate::formats::counts::tomography::{is_setting_name, read_as_written, read_named};
use crate::quantum::{CALIBRATION_RUNS, Setting};

/// The keys under which a setting may keep its outcomes, in order of preference.
const WRAPPERS: [&str; 5] = ["counts", "memory", "samples", "probabilities", "data"];

pub(super) fn detect(value: Value) -> bool {
    settings(value).is_some() || (value.has("counts") && calibration(value).is_some())
}

/// The map of settings. A map with only ZZZZ is treated as ordinary counts.
fn settings(value: Value<'_>) -> Option<Value<'_>> {
    let has_settings = |map: &Value| {
        let mut fields = map.fields().take(100);
        fields.any(|field| {
            let is_other = !field.name().eq_ignore_ascii_case("ZZZZ");
            is_setting_name(field.name()) && is_other && field.value.atom().is_none()
        })
    };
    value
        .get("settings")
        .into_iter()
        .chain([value])
        .find(has_settings)
}

/// The map of prepared states. Other tools use the key `calibration` for unrelated data.
fn calibration(value: Value<'_>) -> Option<Value<'_>> {
    let map = value.get("calibration")?;
    let has_run = |prepared| {
        map.get(&state_name(prepared))
            .is_some_and(|run| run.atom().is_none())
    };
    (0..CALIBRATION_RUNS).any(has_run).then_some(map)
}

pub(super) fn read(value: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let (mut dataset, order) = match settings(value) {
        Some(settings) => {
            let dataset = read_named(|name| settings.get(name).map(run_in))?;
            let order = dataset.order;
            (dataset, order)
        }
        None => {
            let counts = run_in(value);
            let order = counts.suggested_order()?;
            let setting = read_as_written(&counts, "counts")?;
            (Dataset::new(vec![setting], AS_WRITTEN), order)
        }
    };
    if let Some(calibration) = calibration(value) {
        dataset.calibration = read_calibration(calibration)?;
    }
    dataset.use_order(order);
    Ok(vec![Candidate::of_settings(CountsFormat::Own, Ok(dataset))])
}

fn read_calibration(calibration: Value) -> Result<Vec<Setting>> {
    let mut runs = Vec::with_capacity(CALIBRATION_RUNS);
    for name in (0..CALIBRATION_RUNS).map(state_name) {
        let Some(counts) = calibration.get(&name) else {
            return Err(invalid!(
                "the calibration lacks the prepared state {name}"; "give all 16"
            ));
        };
        let name = format!("calibration {name}");
        runs.push(read_as_written(&run_in(counts), &name)?);
    }
    Ok(runs)
}

fn state_name(prepared: usize) -> String {
    format!("{prepared:04b}")
}

/// The outcomes of one setting: a map, shots, or 16 probabilities, perhaps under a key.
pub(super) fn run_in(value: Value<'_>) -> Run<'_> {
    let inner = value.get_any(&WRAPPERS);
    let value = inner
        .filter(|inner| inner.atom().is_none())
        .unwrap_or(value);
    let is_weight = |number: f64| number.fract() != 0.0 || number > 15.0;
    let is_unquoted = value.first().is_some_and(|first| !first.is_string());
    let numbers = value.numbers::<f64>().unwrap_or_default();
    if numbers.len() == 16 && is_unquoted && numbers.into_iter().any(is_weight) {
        runs::of_weights(value, 4)
    } else {
        runs::of_map_or_shots(value)
    }
}
