//! The columns that record the inputs of an exported table.

use qbyz::quantum::NoiseModel;

use crate::report::{Value, record};
use crate::scenario::{
    Conditions, EventChoice, NOISE_SETTINGS, NoiseSetting, Preparation, Scenario,
};

/// μ, λ, the tolerance, the source and the adversary. `E` is null if the tolerance is a share.
pub fn of_conditions(conditions: &Conditions) -> Value {
    let parameters = conditions.parameters;
    let share = parameters.tolerance_rule().share();
    record! {
        "mu": parameters.mu().value(),
        "lambda": parameters.lambda().value(),
        "E": share.is_none().then_some(parameters.tolerance()),
        "E_share": share.map(|share| share.value()),
        "source": conditions.source_label(),
        "liar": conditions.adversary.to_string(),
    }
}

/// All inputs that determine the faulty party's choices on one Event.
pub fn of_event(scenario: &Scenario) -> Value {
    let index = match scenario.event {
        EventChoice::Drawn(index) => Some(index),
        EventChoice::Given(_) => None,
    };
    record! { "m": scenario.m }
        .and(of_conditions(&scenario.conditions_of_run()))
        .and(record! {
            "faulty": scenario.faulty.to_string(),
            "bit": u32::from(scenario.data_bit),
            "seed": scenario.seed,
            "event_index": index,
        })
}

/// The circuit, and its noise.
pub fn of_preparation(preparation: &Preparation) -> Value {
    record! { "circuit": preparation.circuit.name() }.and(of_noise(preparation.noise))
}

pub fn of_noise(noise: NoiseModel) -> Value {
    let field = |setting: NoiseSetting| (setting.name, noise.get(setting.parameter).into());
    Value::Record(NOISE_SETTINGS.map(field).into())
}
