//! The keys of each action, after the user's configuration is applied.

use std::collections::BTreeMap;

use super::action::{Action, KeyGroup};
use super::key::Key;

#[derive(Debug, Clone, Default)]
pub struct Keymap {
    keys: BTreeMap<Action, Vec<Key>>,
}

impl Keymap {
    /// The default keys, overridden by the `chosen` ones. Each entry of `together` is a set of
    /// actions that are active at the same time. If the user binds a key to one action of a set,
    /// the other actions of that set lose the key.
    pub fn new(chosen: &BTreeMap<Action, Vec<Key>>, together: &[Vec<Action>]) -> Self {
        let mut keys: BTreeMap<Action, Vec<Key>> = BTreeMap::new();
        for actions in together {
            let taken: Vec<&Key> = actions
                .iter()
                .filter_map(|action| chosen.get(action))
                .flatten()
                .collect();
            for &action in actions {
                let own = keys.entry(action).or_insert_with(|| default_keys(action));
                own.retain(|key| !taken.contains(&key));
            }
        }
        keys.extend(chosen.clone());
        Self { keys }
    }

    pub fn keys(&self, action: Action) -> &[Key] {
        self.keys.get(&action).map_or(&[], Vec::as_slice)
    }

    pub fn means(&self, key: Key, action: Action) -> bool {
        self.keys(action).contains(&key)
    }

    /// The action of a key while these groups are active. Earlier groups take precedence.
    pub fn action(&self, key: Key, groups: &[&KeyGroup]) -> Option<Action> {
        let mut actions = groups.iter().flat_map(|group| group.actions());
        actions.find(|&action| self.means(key, action))
    }

    /// The key of the action with this name, as a message shows it.
    pub fn key_of(&self, name: &str) -> String {
        let entry = self.keys.iter().find(|(action, _)| action.name == name);
        match entry.and_then(|(_, keys)| keys.first()) {
            Some(key) => key.to_string(),
            None => format!("<no key for {name}>"),
        }
    }

    /// The first key of each action, joined by `between`.
    pub fn label(&self, actions: &[Action], between: &str) -> String {
        let first_keys = actions
            .iter()
            .filter_map(|&action| self.keys(action).first());
        let names: Vec<String> = first_keys.map(Key::to_string).collect();
        names.join(between)
    }
}

fn default_keys(action: Action) -> Vec<Key> {
    let names = action.default_keys.split(' ');
    names.filter_map(|name| name.parse().ok()).collect()
}
