//! The adversary models in words.

use qbyz::adversary::AdversaryModel;
use qbyz::protocol::Faulty;

use super::source_test::ASSUMPTIONS;

/// Reads the name of a model. The error points to the right setting if the user named a party.
pub fn parse(text: &str) -> Result<AdversaryModel, String> {
    text.parse().map_err(|error| {
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            format!("{error}. To name the parties that lie, write 'liars'")
        } else if text.parse::<Faulty>().is_ok() {
            format!("{error}. To choose who lies, write 'faulty'")
        } else {
            format!("{error}")
        }
    })
}

/// The words that follow "against".
pub fn describe(adversary: AdversaryModel) -> &'static str {
    match adversary {
        AdversaryModel::Plain => "a liar who measures in the same basis as everyone",
        AdversaryModel::Quantum => "a liar who measures its qubits in any way",
        AdversaryModel::Source => "a liar who builds the source",
    }
}

/// The words that follow "a liar who".
pub fn ability(adversary: AdversaryModel) -> &'static str {
    match adversary {
        AdversaryModel::Plain => "measures like everyone else",
        AdversaryModel::Quantum => "measures its qubits in any way",
        AdversaryModel::Source => "also builds the source",
    }
}

/// What the adversary knows and does, in full sentences.
pub fn abilities(adversary: AdversaryModel) -> &'static str {
    match adversary {
        AdversaryModel::Plain => {
            "A faulty party knows the source, its own outcomes and the messages it receives, and \
             measures in the same basis as everyone."
        }
        AdversaryModel::Quantum => {
            "A faulty party knows the state, and measures its own qubits in any way: jointly, \
             after its messages have come, and with a perfect detector where readout error is \
             known. It does not build the source."
        }
        AdversaryModel::Source => ASSUMPTIONS,
    }
}

/// What a probability against this adversary assumes.
pub fn assumptions(adversary: AdversaryModel) -> String {
    match adversary {
        AdversaryModel::Plain => String::from(
            "Rows are independent draws from a distribution that is taken as known; a faulty \
             party knows it, its own outcomes and the messages it receives, and measures in the \
             same basis as everyone.",
        ),
        AdversaryModel::Quantum => format!(
            "Rows are independent copies of a state that is taken as known. {}",
            abilities(adversary)
        ),
        AdversaryModel::Source => ASSUMPTIONS.into(),
    }
}

/// The same assumptions in a few words. The help explains them.
pub fn assumptions_in_brief(adversary: AdversaryModel) -> &'static str {
    match adversary {
        AdversaryModel::Plain => "source known, plain liar",
        AdversaryModel::Quantum => "state known, quantum liar",
        AdversaryModel::Source => "source tested, any liar",
    }
}
