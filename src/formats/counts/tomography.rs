//! Several experiments that belong together: settings named by Pauli letters.

use super::bit_order::{BitOrder, Order};
use super::dataset::{AS_WRITTEN, Dataset};
use super::error::{Result, invalid};
use super::outcomes::Run;
use crate::quantum::{SETTINGS, Setting};

const ONE_AXIS: [&str; 3] = ["XXXX", "YYYY", "ZZZZ"];

pub(super) fn is_setting_name(name: &str) -> bool {
    name.len() == 4 && name.chars().all(|letter| "XYZxyz".contains(letter))
}

/// XXXX for 0, XXXY for 1, and so on to ZZZZ.
pub(super) fn setting_name(index: usize) -> String {
    let letter = |place_value: usize| ['X', 'Y', 'Z'][index / place_value % 3];
    [27, 9, 3, 1].into_iter().map(letter).collect()
}

/// The outcomes of one of several experiments, as they are written. Its errors give its `name`.
pub(super) fn read_as_written(run: &Run, name: &str) -> Result<Setting> {
    run.setting(AS_WRITTEN, None)
        .map_err(|error| error.at(format!("in {name}")))
}

/// All 81 settings, or the three in which all qubits share an axis. `run_of` finds one by its name.
pub(super) fn read_named<'a>(run_of: impl Fn(&str) -> Option<Run<'a>>) -> Result<Dataset> {
    let mut names: Vec<String> = (0..SETTINGS).map(setting_name).collect();
    let is_one_axis = |name: &String| ONE_AXIS.contains(&name.as_str());
    if names
        .iter()
        .all(|name| is_one_axis(name) || run_of(name).is_none())
    {
        names.retain(is_one_axis);
    }
    let mut settings = Vec::with_capacity(names.len());
    for name in names {
        let Some(run) = run_of(&name) else {
            return Err(invalid!(
                "the setting {name} is missing";
                "give all 81 for a tomography, or just XXXX, YYYY and ZZZZ to plan a test of the \
                 source"
            ));
        };
        settings.push(read_as_written(&run, &name)?);
    }
    let order = Order::assumed(BitOrder::Q0Left, "settings named by Pauli letters");
    Ok(Dataset::new(settings, order))
}

/// A note on counts that a file says were taken in another setting than ZZZZ.
pub(super) fn note_on_setting(name: &str) -> Option<String> {
    (is_setting_name(name) && !name.eq_ignore_ascii_case("ZZZZ")).then(|| {
        format!("it was measured in {name}, but outside a test of the source it counts as ZZZZ")
    })
}
