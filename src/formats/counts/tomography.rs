//! Tomography settings, which are named by Pauli letters.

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

/// Reads one of several runs without reordering its bits. Errors mention its `name`.
pub(super) fn read_as_written(run: &Run, name: &str) -> Result<Setting> {
    run.setting(AS_WRITTEN, None)
        .map_err(|error| error.at(format!("in {name}")))
}

/// Reads all 81 settings, or only XXXX, YYYY and ZZZZ. `run_of` looks up a setting by name.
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

/// A warning for counts that, according to the file, were measured in a setting other than ZZZZ.
pub(super) fn note_on_setting(name: &str) -> Option<String> {
    (is_setting_name(name) && !name.eq_ignore_ascii_case("ZZZZ")).then(|| {
        format!("it was measured in {name}, but outside a test of the source it counts as ZZZZ")
    })
}
