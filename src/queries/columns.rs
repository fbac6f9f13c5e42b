//! The columns that make an exported table say what it was computed for.

use crate::report::{Value, record};
use crate::scenario::{Conditions, EventChoice, Scenario};

/// μ, λ, E and the source.
pub fn of_conditions(conditions: &Conditions) -> Value {
    record! {
        "mu": conditions.parameters.mu().value(),
        "lambda": conditions.parameters.lambda().value(),
        "E": conditions.parameters.tolerance(),
        "source": conditions.source.label(),
    }
}

/// All that sets the liar's choices on one Event.
pub fn of_event(scenario: &Scenario) -> Value {
    let index = match scenario.event {
        EventChoice::Drawn(index) => Some(index),
        EventChoice::Given(_) => None,
    };
    record! { "m": scenario.m }
        .and(of_conditions(&scenario.conditions()))
        .and(record! {
            "faulty": scenario.faulty.to_string(),
            "bit": u32::from(scenario.data_bit),
            "seed": scenario.seed,
            "event_index": index,
        })
}
