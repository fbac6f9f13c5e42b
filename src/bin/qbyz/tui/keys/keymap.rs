//! Which keys each action has, once the user's choices are in.

use std::collections::BTreeMap;

use super::action::{Action, KeyGroup};
use super::key::Key;

#[derive(Debug, Clone, Default)]
pub struct Keymap {
    keys: BTreeMap<Action, Vec<Key>>,
}

impl Keymap {
    /// The usual keys, with the `chosen` ones in their place. Each of `together` is a set of
    /// actions that are in force at once. Within such a set, a key that the user has given away
    /// loses its usual meaning.
    pub fn new(chosen: &BTreeMap<Action, Vec<Key>>, together: &[Vec<Action>]) -> Self {
        let mut keys: BTreeMap<Action, Vec<Key>> = BTreeMap::new();
        for actions in together {
            let taken: Vec<&Key> = actions
                .iter()
                .filter_map(|action| chosen.get(action))
                .flatten()
                .collect();
            for &action in actions {
                let own = keys.entry(action).or_insert_with(|| usual_keys(action));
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

    /// What a key means where these groups are in force, the nearest first.
    pub fn action(&self, key: Key, groups: &[&KeyGroup]) -> Option<Action> {
        let mut actions = groups.iter().flat_map(|group| group.actions());
        actions.find(|&action| self.means(key, action))
    }

    /// What a message calls the key of the action with this name.
    pub fn key_of(&self, name: &str) -> String {
        let entry = self.keys.iter().find(|(action, _)| action.name == name);
        match entry.and_then(|(_, keys)| keys.first()) {
            Some(key) => key.to_string(),
            None => format!("<no key for {name}>"),
        }
    }

    /// The first key of each action, with `between` them.
    pub fn label(&self, actions: &[Action], between: &str) -> String {
        let first_keys = actions
            .iter()
            .filter_map(|&action| self.keys(action).first());
        let names: Vec<String> = first_keys.map(Key::to_string).collect();
        names.join(between)
    }
}

fn usual_keys(action: Action) -> Vec<Key> {
    let names = action.usual_keys.split(' ');
    names.filter_map(|name| name.parse().ok()).collect()
}
