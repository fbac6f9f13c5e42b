//! A depth-first traversal of a nested value that collects all candidates in it.

use super::frames;
use super::shapes::{self, Label, SAMPLE_SIZE};
use crate::error::quoted;
use crate::formats::counts::bit_order::Order;
use crate::formats::counts::candidate::{Candidate, Evidence, MAX_CANDIDATES, Stated};
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::names::{Name, for_display};
use crate::formats::counts::tomography::note_on_setting;
use crate::formats::counts::{known, table};

/// The limit on visited lists and maps. Those inside detected data are not visited.
const MAX_VISITED: usize = 200_000;

const METADATA_KEYS: [&str; 5] = ["metadata", "meta", "header", "info", "settings"];

/// The keys under which a map may state the number of bits in an outcome.
const WIDTH_KEYS: [&str; 4] = ["num_bits", "num_clbits", "memory_slots", "n_bits"];

/// Keys for the number of qubits. It may be the device's size, so it is used only if it is below 4.
const QUBITS_KEYS: [&str; 3] = ["num_qubits", "n_qubits", "qubits"];

/// `order` is the bit order that the lines before the value state, if any.
pub fn gather(root: Value<'_>, order: Option<Order>) -> Result<Vec<Candidate<'_>>> {
    let mut walk = Walk::default();
    let mut top = Context::default();
    top.label.is_top = true;
    top.stated.order = order;
    walk.visit(root, top)?;
    if walk.has_named_data {
        for candidate in &mut walk.candidates {
            if candidate.evidence == Evidence::Shape {
                candidate.evidence = Evidence::Contradicted;
            }
        }
    }
    Ok(walk.candidates)
}

/// The path to a value, and the metadata of the maps that enclose it.
#[derive(Clone, Default)]
struct Context {
    /// Like `results[0].data`.
    path: String,
    label: Label,
    stated: Stated,
    setting_note: Option<String>,
    /// Whether a key on the path marks the value as theoretical.
    is_ideal: bool,
    /// Whether a key on the path marks the value as metadata.
    is_metadata: bool,
}

impl Context {
    fn under_key(&self, key: &str) -> Self {
        // IBM's encoder wraps every object in this.
        if key == "__value__" {
            return self.clone();
        }
        let name = Name::new(key);
        let dot = if self.path.is_empty() { "" } else { "." };
        Self {
            path: format!("{}{dot}{}", self.path, for_display(key)),
            stated: self.stated,
            setting_note: self.setting_note.clone(),
            is_ideal: self.is_ideal || name.says_ideal(),
            is_metadata: self.is_metadata || (name.says_metadata() && !name.says_weight()),
            label: Label {
                name,
                is_top: false,
            },
        }
    }

    fn at_index(&self, index: usize) -> Self {
        Self {
            path: format!("{}[{index}]", self.path),
            ..self.clone()
        }
    }

    /// Records the metadata that a map states for the values inside it.
    fn inherit(&mut self, map: Value) -> Result<()> {
        let number = |key: &&str| map.get(key)?.number::<usize>();
        self.stated.order = stated_order(map)?.or(self.stated.order);
        let setting = map.get_any(&["basis", "setting"]);
        if let Some(name) = setting.and_then(Value::atom) {
            self.setting_note = note_on_setting(name);
        }
        if let Some(shots) = number(&"shots") {
            self.stated.shots = Some(shots as u64);
        }
        let too_few_qubits = QUBITS_KEYS
            .iter()
            .find_map(number)
            .filter(|&qubits| qubits < 4);
        let width = WIDTH_KEYS.iter().find_map(number).or(too_few_qubits);
        self.stated.width = width.or(self.stated.width);
        Ok(())
    }

    /// Puts the path before a field name that is relative to this value.
    fn field(&self, within: &str) -> String {
        let is_in_words = ["column", "as ", "with "]
            .iter()
            .any(|word| within.starts_with(word));
        let separator = if self.path.is_empty() || within.is_empty() || within.starts_with('[') {
            ""
        } else if is_in_words {
            " "
        } else {
            "."
        };
        format!("{}{separator}{within}", self.path)
    }
}

/// The bit order that a map states, by itself or in its metadata.
fn stated_order(map: Value) -> Result<Option<Order>> {
    let inner = METADATA_KEYS.iter().filter_map(|key| map.get(key));
    for map in [map].into_iter().chain(inner) {
        for field in map.fields().take(SAMPLE_SIZE) {
            let words = field.value.contents();
            let order = match (field.name(), words) {
                _ if field.value.is_null() || !Name::new(field.name()).says_order() => continue,
                (name, "true" | "True") => Order::stated_in(name),
                ("little_endian", "false" | "False") => Order::stated_in("big"),
                ("big_endian", "false" | "False") => Order::stated_in("little"),
                _ => Order::stated_in(words),
            };
            ensure!(
                order.is_some() || field.name() != "bit_order",
                "{} is not a bit order"; "use q0-left or q0-right",
                quoted(words)
            );
            if order.is_some() {
                return Ok(order);
            }
        }
    }
    Ok(None)
}

#[derive(Default)]
struct Walk<'a> {
    candidates: Vec<Candidate<'a>>,
    /// Whether a candidate has a known format, or is under a key like `counts`.
    has_named_data: bool,
    visited: usize,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, value: Value<'a>, mut context: Context) -> Result<()> {
        self.visited += 1;
        ensure!(
            self.visited <= MAX_VISITED,
            "it has over {MAX_VISITED} lists and maps that are no counts"; "keep only the counts"
        );
        context.inherit(value)?;
        if let Some(candidates) = known::in_value(value) {
            return self.add(candidates, &context);
        }

        let mut columns = Vec::new();
        if let Some(frame) = frames::find(value, &context.label) {
            let candidates = table::gather(&frame.table)
                .unwrap_or_else(|error| vec![Candidate::damaged(CountsFormat::Table, error)]);
            self.add(candidates, &context)?;
            match frame.keys {
                Some(keys) => columns = keys,
                None => return Ok(()),
            }
        } else if let Some(candidates) = shapes::gather(value, &context.label) {
            return self.add(candidates, &context);
        }

        let is_nested = |value: &Value| value.atom().is_none();
        for field in value.fields() {
            if is_nested(&field.value) && !columns.contains(&field.name()) {
                self.visit(field.value, context.under_key(&field.key.as_text()))?;
            }
        }
        for (index, item) in value.items().enumerate() {
            if is_nested(&item) {
                self.visit(item, context.at_index(index))?;
            }
        }
        Ok(())
    }

    fn add(&mut self, candidates: Vec<Candidate<'a>>, context: &Context) -> Result<()> {
        for mut candidate in candidates {
            if context.is_metadata && candidate.evidence != Evidence::Explicit {
                continue;
            }
            if context.is_ideal || context.is_metadata {
                candidate.evidence = Evidence::Contradicted;
            }
            let is_named = context.label.name.says_only_weight() || !candidate.format.is_general();
            self.has_named_data |= is_named && candidate.evidence == Evidence::Explicit;
            candidate.notes.extend(context.setting_note.clone());
            candidate.field = context.field(&candidate.field);
            candidate.inherit(context.stated);
            self.candidates.push(candidate);
        }
        ensure!(
            self.candidates.len() <= MAX_CANDIDATES,
            "it holds more than {MAX_CANDIDATES} results"; "keep one"
        );
        Ok(())
    }
}
