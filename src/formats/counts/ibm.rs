//! The paper's IBM files: a backend, a layout, perhaps a date, and then a list of 81 settings and
//! 16 calibration runs.

use std::collections::BTreeSet;

use super::bit_order::{BitOrder, Order};
use super::found::Found;
use super::{entries, literal};
use crate::Result;
use crate::error::{ensure, invalid};
use crate::quantum::{CALIBRATION_RUNS, QUBITS, SETTINGS, Setting};

/// The shots of each of the paper's runs. The files themselves do not give them.
const PAPERS_SHOTS: u64 = 4000;

/// The most qubits of a device: its outcomes are read as 128-bit numbers.
const MAX_DEVICE_QUBITS: usize = 128;

/// The bits of a setting's outcome that hold qubits 0 to 3. A calibration run measures the whole
/// device, and there the layout tells them.
const SETTING_BITS: &[usize] = &[0, 1, 2, 3];

/// What comes before the runs.
pub(super) struct Header {
    /// The device's qubits that were qubits 0 to 3.
    layout: Vec<usize>,
    /// The byte at which the list of runs starts.
    runs_start: usize,
}

impl Header {
    /// The header, if the line from the byte `start` is a list of integers, and another list
    /// follows in a text that has maps.
    pub fn find(text: &str, start: usize) -> Option<Self> {
        let first_line = text[start..].lines().next()?;
        let layout = literal::parse(first_line, 0).ok()?.integers()?;
        let line_end = start + first_line.len();
        let runs_start = line_end + text[line_end..].find('[')?;
        text.contains('{').then_some(Self { layout, runs_start })
    }
}

pub(super) fn read(text: &str, header: &Header) -> Result<Found> {
    let list = literal::parse(text, header.runs_start)?;
    check_layout(&header.layout)?;
    let runs = list.items().unwrap_or_default();
    ensure!(
        runs.len() == SETTINGS + CALIBRATION_RUNS,
        "it has {} maps after the layout; the paper's IBM format has 81 settings and 16 \
         calibration runs",
        runs.len()
    );

    let order = Order::told(BitOrder::Q0Right, "the paper's IBM format");
    let mut found = Found::new(Vec::new(), order);
    for (index, run) in runs.iter().enumerate() {
        let weights = entries::weights(run)?;
        let in_this_map = |error| invalid!("in map {}: {error}", index + 1);
        if index < SETTINGS {
            let setting = weights.marginal(SETTING_BITS).map_err(in_this_map)?;
            found.settings.push(setting);
        } else {
            let setting = weights.marginal(&header.layout).map_err(in_this_map)?;
            found.calibration.push(setting);
        }
    }
    if found.settings.iter().all(fits_papers_shots) {
        found.assume_shots(PAPERS_SHOTS);
    }
    // The marginals have qubit 0 leftmost, but a `Found` is in the order of the file's keys.
    found.reverse_qubits();
    Ok(found)
}

fn check_layout(layout: &[usize]) -> Result<()> {
    let distinct: BTreeSet<&usize> = layout.iter().collect();
    let has_four = layout.len() == usize::from(QUBITS) && distinct.len() == layout.len();
    let fits_a_device = layout.iter().all(|&qubit| qubit < MAX_DEVICE_QUBITS);
    ensure!(
        has_four && fits_a_device,
        "the layout is {layout:?}; it needs four different qubits below {MAX_DEVICE_QUBITS}"
    );
    Ok(())
}

/// Whether every frequency is a whole number of shots out of the paper's 4000.
fn fits_papers_shots(setting: &Setting) -> bool {
    const TOLERANCE: f64 = 1e-6;
    setting.frequencies.iter().all(|frequency| {
        let count = frequency * PAPERS_SHOTS as f64;
        (count + TOLERANCE).fract() < 2.0 * TOLERANCE
    })
}
