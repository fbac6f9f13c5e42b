//! Counts and tomography, in the forms that people have them. `docs/formats.md` lists them.

mod literal;
mod shapes;
mod table;
mod weights;

use std::fmt;
use std::str::FromStr;

use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::quantum::{CALIBRATION_RUNS, Measurements, SETTINGS, Setting};
use crate::{Error, Result};
use literal::Value;
use weights::Keys;

/// Which end of a written outcome is qubit 0. For a number, the right end is its lowest bit.
///
/// The singlet is the same reversed, so fidelity and leak cannot reveal a wrong order. The order
/// still decides which qubits are the sender's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BitOrder {
    /// `q0-left`, as in the paper, Braket and Cirq.
    Q0Left,
    /// `q0-right`, as in Qiskit.
    Q0Right,
}

impl fmt::Display for BitOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Q0Left {
            "q0-left"
        } else {
            "q0-right"
        })
    }
}

impl FromStr for BitOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "q0-left" => Ok(Self::Q0Left),
            "q0-right" => Ok(Self::Q0Right),
            _ => Err(invalid!(
                "{} is not a bit order; use q0-left or q0-right",
                quoted(text)
            )),
        }
    }
}

serde_as_text!(BitOrder);

/// What a file of counts held, and how it was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CountsFile {
    /// The data, with qubit 0 leftmost.
    pub measurements: Measurements,
    /// The order in which the file was read.
    pub bit_order: BitOrder,
    /// Whether that order is a guess, because neither the format nor the caller told it.
    pub bit_order_assumed: bool,
    /// What the order rests on, in a few words.
    pub bit_order_basis: &'static str,
}

#[derive(Debug, Clone, Copy)]
struct Order {
    order: BitOrder,
    assumed: bool,
    basis: &'static str,
}

impl Order {
    const BIT_ROWS: Self = Self {
        order: BitOrder::Q0Left,
        assumed: true,
        basis: "rows of single bits",
    };

    fn told(order: BitOrder, basis: &'static str) -> Self {
        Self {
            order,
            assumed: false,
            basis,
        }
    }

    fn assumed(order: BitOrder, basis: &'static str) -> Self {
        Self {
            order,
            assumed: true,
            basis,
        }
    }
}

/// Data as written: outcomes, settings and prepared states all run in the file's own order.
struct Found {
    settings: Vec<Setting>,
    calibration: Vec<Setting>,
    order: Order,
}

impl Found {
    fn single(setting: Setting, keys: Keys, by_shape: Option<Order>) -> Self {
        let by_keys = match keys {
            Keys::Hexadecimal => Order::told(BitOrder::Q0Right, "Qiskit's hexadecimal keys"),
            Keys::Registers => Order::told(BitOrder::Q0Right, "Qiskit's registers"),
            Keys::Binary | Keys::Decimal => Order::assumed(
                BitOrder::Q0Right,
                "as Qiskit writes; Braket and Cirq write q0-left",
            ),
        };
        Self {
            settings: vec![setting],
            calibration: Vec::new(),
            order: by_shape.unwrap_or(by_keys),
        }
    }

    /// Takes `shots` for the settings that are given as probabilities.
    fn assume_shots(&mut self, shots: Option<u64>) {
        for setting in self.settings.iter_mut().chain(&mut self.calibration) {
            setting.shots = setting
                .shots
                .or(shots.filter(|shots| (1..1 << 50).contains(shots)));
        }
    }

    /// Mirrors the four qubits.
    fn reverse(&mut self) {
        let mirror = |index: usize, base: usize| {
            (0..4).fold(0, |mirrored, place| {
                mirrored * base + index / base.pow(place) % base
            })
        };
        for (settings, base) in [(&mut self.settings, 3), (&mut self.calibration, 2)] {
            let mirrored = |index: usize| {
                let Setting { frequencies, shots } = settings[mirror(index, base)];
                Setting {
                    frequencies: std::array::from_fn(|outcome| frequencies[mirror(outcome, 2)]),
                    shots,
                }
            };
            *settings = (0..settings.len()).map(mirrored).collect();
        }
    }
}

/// Reads counts or tomography. `bit_order` overrides what the format tells or suggests.
pub fn read_counts(text: &str, bit_order: Option<BitOrder>) -> Result<CountsFile> {
    let mut found = find(text).map_err(|error| match error {
        Error::Invalid(message) if !message.contains(';') => invalid!("{message}; {HOW_TO_EXPORT}"),
        Error::Syntax {
            line,
            column,
            message,
        } => Error::Syntax {
            line,
            column,
            message: format!("{message}; {HOW_TO_EXPORT}"),
        },
        other => other,
    })?;
    let Order {
        order,
        assumed,
        basis,
    } = bit_order.map_or(found.order, |order| Order::told(order, "as asked"));
    if order == BitOrder::Q0Right {
        found.reverse();
    }
    let measurements = Measurements {
        settings: found.settings,
        calibration: found.calibration,
    };
    Ok(CountsFile {
        measurements,
        bit_order: order,
        bit_order_assumed: assumed,
        bit_order_basis: basis,
    })
}

const HOW_TO_EXPORT: &str =
    "export counts with json.dump(counts, file), or as CSV with the columns bitstring,count";

fn find(text: &str) -> Result<Found> {
    ensure!(
        !super::is_qasm(text),
        "it is a circuit, not counts; give it to the circuit command"
    );
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        if let Some(start) = value_start(line) {
            return nested(text, offset + start);
        }
        let is_table_row = line.trim_start().starts_with(|c: char| c.is_ascii_digit())
            && line.contains([',', ';', '\t']);
        if is_table_row {
            break;
        }
        offset += line.len();
    }
    let (weights, order) = table::read(text)?;
    let (setting, keys) = weights.setting()?;
    Ok(Found::single(setting, keys, order))
}

/// Where a nested value starts in a line, after a label such as `counts = `. A comment has none,
/// and nor has a title with words in brackets.
fn value_start(line: &str) -> Option<usize> {
    let bracket = line
        .find(['{', '['])
        .filter(|_| !line.trim_start().starts_with(['#', '/']))?;
    let (before, after) = line.split_at(bracket);
    if after
        .strip_prefix('[')
        .is_some_and(|inside| inside.trim_start().starts_with(char::is_alphabetic))
        && !after.contains('(')
    {
        return None;
    }
    // The value may be the argument of a call, as in `Counter({`.
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    Some(before.rfind('(').map_or(bracket, |open| {
        before[..open].trim_end_matches(is_name).len()
    }))
}

fn nested(text: &str, start: usize) -> Result<Found> {
    let first_line = text[start..].lines().next().unwrap_or("");
    let layout = literal::parse(first_line, 0)
        .ok()
        .and_then(|value| value.integers());
    let runs = text[start + first_line.len()..]
        .find('[')
        .filter(|_| text.contains('{'));
    if let (Some(layout), Some(runs)) = (layout, runs) {
        return ibm(
            &layout,
            &literal::parse(text, start + first_line.len() + runs)?,
        );
    }
    let mut found = shapes::find(&literal::parse(text, start)?)?;
    if text[start..].starts_with("Counter") && found.order.assumed && found.settings.len() == 1 {
        found.order = Order::assumed(BitOrder::Q0Left, "a Counter, as Braket and Cirq print");
    }
    Ok(found)
}

/// The paper's IBM files: a backend, a layout, perhaps a date, then 81 settings and 16 calibration runs.
fn ibm(layout: &[usize], runs: &Value) -> Result<Found> {
    const SHOTS: u64 = 4000;
    let distinct = layout
        .iter()
        .collect::<std::collections::BTreeSet<_>>()
        .len()
        == layout.len();
    ensure!(
        layout.len() == 4 && distinct && layout.iter().all(|&bit| bit < 128),
        "the layout is {layout:?}; it needs four different qubits below 128"
    );
    let runs = if let Value::List(runs) = runs {
        runs.as_slice()
    } else {
        &[]
    };
    ensure!(
        runs.len() == SETTINGS + CALIBRATION_RUNS,
        "it has {} maps after the layout; the paper's IBM format has 81 settings and 16 calibration runs",
        runs.len()
    );
    let read = |(index, run): (usize, &Value)| {
        let setting = shapes::weights(run)?.marginal(if index < SETTINGS {
            &[0, 1, 2, 3]
        } else {
            layout
        });
        setting.map_err(|error| invalid!("in map {}: {error}", index + 1))
    };
    let mut settings: Vec<Setting> = runs.iter().enumerate().map(read).collect::<Result<_>>()?;
    let calibration = settings.split_off(SETTINGS);
    let mut found = Found {
        settings,
        calibration,
        order: Order::told(BitOrder::Q0Right, "the paper's IBM format"),
    };
    // The format gives no shots. The paper's 4000 hold if every probability is a multiple of 1/4000.
    let whole = |frequency: f64| (frequency * SHOTS as f64 + 1e-6).fract() < 2e-6;
    found.assume_shots(
        found
            .settings
            .iter()
            .flat_map(|setting| setting.frequencies)
            .all(whole)
            .then_some(SHOTS),
    );
    // It was read with qubit 0 leftmost; put it in the order of its keys, which `read_counts` undoes.
    found.reverse();
    Ok(found)
}
