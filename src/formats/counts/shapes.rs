//! Finding the counts inside the nested values that quantum toolkits write.

use super::bit_order::{BitOrder, Order};
use super::found::Found;
use super::literal::Value;
use super::{entries, tomography};
use crate::Result;
use crate::error::{ensure, quoted};
use crate::quantum::QUBITS;

/// The data in a value, with what the value states of its calibration, bit order and shots.
pub(super) fn find(value: &Value) -> Result<Found> {
    let mut found = find_settings(value)?;
    if let Some(calibration) = value.get("calibration") {
        found.calibration = tomography::read_calibration(calibration)?;
    }
    if let Some(stated) = value.get("bit_order").and_then(Value::atom) {
        found.order = Order::told(stated.parse()?, "the file says so");
    }
    if let Some(shots) = stated_shots(value) {
        found.assume_shots(shots);
    }
    Ok(found)
}

/// Tries the shapes in turn, from the most particular.
fn find_settings(value: &Value) -> Result<Found> {
    if let Some(tomography) = tomography::read(value)? {
        return Ok(tomography);
    }
    if let Some([only]) = value.items()
        && only.as_key().is_none()
    {
        // A list of one result, and not of one shot.
        return find(only);
    }
    match entries::wrapped_in(value) {
        Some(inner) => find_wrapped(value, inner),
        None => Found::single(&entries::weights(value)?, order_by_shape(value)),
    }
}

/// The counts in `inner`, with what the map around them tells.
fn find_wrapped(wrapper: &Value, inner: &Value) -> Result<Found> {
    if let Some(bits) = measured_bits(wrapper) {
        ensure!(
            bits == "4",
            "the circuit measures {} bits, not four; export marginal_counts of the singlet's \
             qubits",
            quoted(bits)
        );
    }
    let mut found = find(inner)?;
    if wrapper.has("braketSchemaHeader") || wrapper.has("measuredQubits") {
        found.order = Order::told(BitOrder::Q0Left, "a Braket result");
    } else if wrapper.has("registers") {
        found.order = Order::told(BitOrder::Q0Left, "an IonQ histogram");
    } else if wrapper.has("meas_level") && found.is_single() {
        found.order = Order::told(BitOrder::Q0Right, "a Qiskit result");
    }
    Ok(found)
}

/// How many bits a Qiskit result says that its circuit measures.
fn measured_bits<'a>(result: &Value<'a>) -> Option<&'a str> {
    result.get("header")?.get("memory_slots")?.atom()
}

/// The shots that a result states, by itself or in the metadata of a Braket task.
fn stated_shots(result: &Value) -> Option<u64> {
    let shots = match result.get("shots") {
        Some(shots) => shots,
        None => result.get("taskMetadata")?.get("shots")?,
    };
    shots.atom()?.parse().ok()
}

/// The order of counts whose outcomes are lists of bits, going by the first.
fn order_by_shape(counts: &Value) -> Option<Order> {
    let has_bit_rows = match counts {
        Value::List(shots) => shots.first()?.items()?.len() == usize::from(QUBITS),
        Value::Map(entries) => entries.first()?.key.items().is_some(),
        Value::Atom(_) => false,
    };
    has_bit_rows.then_some(Order::BIT_ROWS)
}
