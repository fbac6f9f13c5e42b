//! The keys of all views together, for the help, the keymap and the configuration.

use std::collections::BTreeMap;

use super::keys::{Action, Key, KeyGroup, Keymap, global};
use super::panes;
use super::view::View;

/// The key groups that are active in a view, in order of precedence.
pub fn active_groups(view: &dyn View) -> Vec<&'static KeyGroup> {
    [view.keys(), &[&global::KEYS]].concat()
}

fn of_each_view() -> Vec<Vec<&'static KeyGroup>> {
    let panes = panes::all();
    panes
        .iter()
        .flat_map(|pane| pane.views())
        .map(active_groups)
        .collect()
}

/// Every group once: `first`, and then the others from general to specific.
pub fn groups(first: &[&'static KeyGroup]) -> Vec<&'static KeyGroup> {
    let mut groups = first.to_vec();
    for of_view in of_each_view() {
        for group in of_view.into_iter().rev() {
            if groups.iter().all(|known| known.title != group.title) {
                groups.push(group);
            }
        }
    }
    groups
}

/// Every action once, sorted by name.
pub fn all_actions() -> Vec<Action> {
    let mut all = actions(&groups(&[]));
    all.sort();
    all.dedup();
    all
}

/// The default keymap with the user's custom keys applied.
pub fn keymap(chosen: &BTreeMap<Action, Vec<Key>>) -> Keymap {
    let together: Vec<Vec<Action>> = of_each_view()
        .iter()
        .map(|groups| actions(groups))
        .collect();
    Keymap::new(chosen, &together)
}

fn actions(groups: &[&KeyGroup]) -> Vec<Action> {
    groups.iter().flat_map(|group| group.actions()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn action_named(name: &str) -> Option<Action> {
        all_actions().into_iter().find(|action| action.name == name)
    }

    #[test]
    fn every_action_has_its_keys_and_a_name_of_its_own() {
        let keymap = keymap(&BTreeMap::new());
        for action in all_actions() {
            let declared = action.default_keys.split(' ').count();
            assert_eq!(keymap.keys(action).len(), declared, "{action:?}");
            assert_eq!(action_named(action.name), Some(action));
        }
    }

    #[test]
    fn no_key_hides_another_action() {
        let keymap = keymap(&BTreeMap::new());
        for groups in of_each_view() {
            for action in actions(&groups) {
                for &key in keymap.keys(action) {
                    assert_eq!(keymap.action(key, &groups), Some(action), "{key}");
                }
            }
        }
    }

    #[test]
    fn a_key_that_is_given_away_keeps_its_meaning_where_the_two_never_meet() {
        let [estimator, topology, message, quit] =
            ["estimator", "topology", "message", "quit"].map(|name| action_named(name).unwrap());
        let t: Key = "t".parse().unwrap();
        let q: Key = "q".parse().unwrap();
        let keymap = keymap(&BTreeMap::from([(estimator, vec![t, q])]));
        assert!(keymap.means(t, topology) && keymap.means(t, message));
        assert!(!keymap.means(q, quit));
    }
}
