//! The one key table, which feeds dispatch, the hint line, the help and the manual.

use std::collections::BTreeMap;
use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::Deserialize;

/// Declares each action with its usual keys.
macro_rules! actions {
    ($($action:ident $keys:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, strum::VariantArray, strum::IntoStaticStr)]
        #[serde(rename_all = "snake_case")]
        #[strum(serialize_all = "snake_case")]
        pub enum Action { $($action),* }

        const USUAL_KEYS: &[(Action, &str)] = &[$((Action::$action, $keys)),*];
    };
}

actions! {
    Trace "1"  Charts "2"  Heatmap "3"  Circuit "4"  NextPane "tab"  PreviousPane "backtab"
    NextView "v"  PreviousView "V"  Zoom "z"  Help "? f1"  Command ":"  Quit "q"
    Undo "u"  Redo "U ctrl-r"  Pin "P"  Copy "y"  Mouse "M"
    More "+ ="  Less "-"  TenMore ">"  TenLess "<"
    Faulty "a"  NextStrategy "s"  PreviousStrategy "S"  DataBit "x"  Example "e"  Exact "X"  Source "N"  Design "d"
    Left "left h"  Right "right l"  Up "up k"  Down "down j"  Accept "enter"
    FarLeft "H"  FarRight "L"  FarUp "K pageup"  FarDown "J pagedown"  ZoomIn "i"  ZoomOut "o"
    Step "space"  Back "b"  Play "p"  NewEvent "n"  FindFailure "f"  Eyes "w"  RowOrder "r"  Adversary "g"
    Message "t"  Claim "c"  Fill "*"  Optimal "o"  Clear "0"
    Scale "g"  Configuration "c"  Preset "p"  Optimize "*"
    NextCircuit "c"  NextFile "c"  Estimator "t"  Mitigate "m"  Imaginary "i"  BitOrder "r"  Sort "o"  Topology "t"
}

/// Where a key works. A view's keys come before its pane's, and those before the global ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr)]
pub enum Scope {
    #[strum(serialize = "Everywhere")]
    Global,
    Trace,
    #[strum(serialize = "Trace: run")]
    Run,
    #[strum(serialize = "Trace: strategies")]
    Strategies,
    #[strum(serialize = "Trace: landscape")]
    Landscape,
    #[strum(serialize = "Trace: play")]
    Play,
    Charts,
    Heatmap,
    #[strum(serialize = "Circuit: circuit")]
    Gates,
    #[strum(serialize = "Circuit: tomography")]
    Tomography,
    #[strum(serialize = "Circuit: devices")]
    Devices,
    #[strum(serialize = "Circuit: search")]
    Search,
}

/// Where some actions work, their word in the hint line (or none), and their line in the help.
pub struct Binding(
    pub Scope,
    pub &'static [Action],
    pub &'static str,
    pub &'static str,
);

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use {Action as A, Scope::*};
    &[
        Binding(Global, &[A::NextView], "view", "the pane's next view"),
        Binding(Global, &[A::PreviousView], "", "its previous view"),
        Binding(Global, &[A::Trace, A::Charts, A::Heatmap, A::Circuit], "", "choose a pane"),
        Binding(Global, &[A::NextPane], "pane", "the next pane"),
        Binding(Global, &[A::PreviousPane], "", "the previous pane"),
        Binding(Global, &[A::Zoom], "", "one pane, or all four on a large screen"),
        Binding(Global, &[A::More, A::Less], "m", "one state more or fewer"),
        Binding(Global, &[A::TenMore, A::TenLess], "", "ten more or fewer"),
        Binding(Global, &[A::Faulty], "", "change the faulty party"),
        Binding(Global, &[A::NextStrategy, A::PreviousStrategy], "", "the next or the previous strategy, on the same Event"),
        Binding(Global, &[A::DataBit], "", "flip the data bit"),
        Binding(Global, &[A::Example], "example", "the paper's 12-row example"),
        Binding(Global, &[A::Exact], "", "hold the exact values or the upper bounds to the target"),
        Binding(Global, &[A::Source], "", "change the noise source"),
        Binding(Global, &[A::Design], "", "design m, T, E and Q for the noise source"),
        Binding(Global, &[A::Undo, A::Redo], "", "undo or redo a change of scenario"),
        Binding(Global, &[A::Pin], "", "pin the scenario, with a note, to compare in Charts"),
        Binding(Global, &[A::Copy], "", "copy the subcommand that gives this view"),
        Binding(Global, &[A::Mouse], "", "turn the mouse off or on"),
        Binding(Global, &[A::Command], "command", "the command line"),
        Binding(Global, &[A::Help], "", "help"),
        Binding(Global, &[A::Quit], "", "quit; the session is saved"),
        Binding(Trace, &[A::NewEvent], "new", "draw a new Event"),
        Binding(Trace, &[A::FindFailure], "find failure", "find the next Event that fails"),
        Binding(Trace, &[A::Faulty], "faulty", "change the faulty party"),
        Binding(Trace, &[A::NextStrategy], "strategy", "the next strategy"),
        Binding(Trace, &[A::Play], "play", "play the steps of the run, or pause"),
        Binding(Trace, &[A::Eyes], "eyes", "whose eyes: everyone's, or those of S, R0 or R1"),
        Binding(Trace, &[A::Adversary], "be the liar", "play the adversary yourself"),
        Binding(Run, &[A::Step], "step", "the next step"),
        Binding(Run, &[A::Back], "back", "the step before"),
        Binding(Run, &[A::Left, A::Right], "", "the same"),
        Binding(Run, &[A::Up, A::Down, A::FarUp, A::FarDown], "", "scroll the rows"),
        Binding(Run, &[A::RowOrder], "", "the telling rows first, or all in order"),
        Binding(Strategies, &[A::Up, A::Down], "choose", "choose a strategy"),
        Binding(Strategies, &[A::Accept], "run", "see its run"),
        Binding(Landscape, &[A::Left, A::Right, A::Up, A::Down], "move", "move the cursor"),
        Binding(Landscape, &[A::Accept], "run", "run the strategy under the cursor"),
        Binding(Play, &[A::Step], "row", "put the row under the cursor in the check set, or take it out"),
        Binding(Play, &[A::Up, A::Down, A::FarUp, A::FarDown], "", "move over the rows"),
        Binding(Play, &[A::Left, A::Right], "class", "choose a class of rows"),
        Binding(Play, &[A::More, A::Less], "rows", "one row of that class more or fewer"),
        Binding(Play, &[A::Fill], "fill", "fill the check set up to T from that class"),
        Binding(Play, &[A::Accept], "send", "send, and let the run go on"),
        Binding(Play, &[A::Message], "message", "work on the other message of S"),
        Binding(Play, &[A::Claim], "bit", "flip the bit of the message"),
        Binding(Play, &[A::Optimal, A::Clear], "", "start from the optimal move, or from nothing"),
        Binding(Charts, &[A::Left, A::Right], "cursor", "move the cursor"),
        Binding(Charts, &[A::FarLeft, A::FarRight], "", "move it ten points"),
        Binding(Charts, &[A::Accept], "adopt", "adopt the value under the cursor"),
        Binding(Charts, &[A::Configuration], "curves", "all configurations, or one with all its curves"),
        Binding(Charts, &[A::Scale], "log/linear", "a logarithmic or a linear axis"),
        Binding(Charts, &[A::ZoomIn, A::ZoomOut], "zoom", "zoom in or out"),
        Binding(Heatmap, &[A::Left, A::Right, A::Up, A::Down], "move", "move the cursor"),
        Binding(Heatmap, &[A::Accept], "adopt", "adopt the cell for all panes"),
        Binding(Heatmap, &[A::ZoomIn, A::ZoomOut], "zoom", "zoom in or out"),
        Binding(Heatmap, &[A::Preset], "preset", "the overview, the paper's rough and fine grids, the whole plane"),
        Binding(Heatmap, &[A::Optimize], "optimum", "find and adopt the least m over all μ and λ"),
        Binding(Heatmap, &[A::FarLeft, A::FarRight, A::FarUp, A::FarDown], "", "pan; the cursor does so too at an edge"),
        Binding(Gates, &[A::Step], "step", "the next gate"),
        Binding(Gates, &[A::Back, A::Left, A::Right], "", "the gate before, or either way"),
        Binding(Gates, &[A::NextCircuit], "circuit", "the next circuit"),
        Binding(Gates, &[A::Up, A::Down], "noise", "choose a noise setting"),
        Binding(Gates, &[A::More, A::Less], "adjust", "raise or lower it"),
        Binding(Gates, &[A::Accept], "as source", "use the circuit as the noise source"),
        Binding(Tomography, &[A::NextFile], "data", "simulated shots, or an imported file"),
        Binding(Tomography, &[A::Estimator], "estimator", "linear inversion, the paper's estimator, or maximum likelihood"),
        Binding(Tomography, &[A::Mitigate], "mitigate", "raw, or with the readout error mitigated"),
        Binding(Tomography, &[A::BitOrder], "bit order", "read the file in the other bit order"),
        Binding(Tomography, &[A::Accept], "as source", "use the raw counts as the noise source"),
        Binding(Tomography, &[A::Imaginary], "re/im", "the real or the imaginary part"),
        Binding(Devices, &[A::Up, A::Down], "choose", "choose a device"),
        Binding(Devices, &[A::FarUp, A::FarDown], "", "ten at a time"),
        Binding(Devices, &[A::Sort], "sort", "sort by the next column"),
        Binding(Devices, &[A::Accept], "as source", "use it as the noise source"),
        Binding(Devices, &[A::Design], "design", "use it as the source, and design for it"),
        Binding(Search, &[A::Topology], "topology", "the next topology"),
        Binding(Search, &[A::More, A::Less], "CNOTs", "one CNOT more or fewer"),
        Binding(Search, &[A::Accept], "search", "search"),
    ]
};

/// A key, written `x`, `space`, `pageup` or `ctrl-r`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Key {
    code: KeyCode,
    control: bool,
}

#[rustfmt::skip]
const NAMED: [(&str, &str, KeyCode); 15] = [
    ("space", "space", KeyCode::Char(' ')), ("enter", "enter", KeyCode::Enter), ("tab", "tab", KeyCode::Tab),
    ("backtab", "shift-tab", KeyCode::BackTab), ("left", "←", KeyCode::Left), ("right", "→", KeyCode::Right),
    ("up", "↑", KeyCode::Up), ("down", "↓", KeyCode::Down), ("pageup", "pgup", KeyCode::PageUp),
    ("pagedown", "pgdn", KeyCode::PageDown), ("home", "home", KeyCode::Home), ("end", "end", KeyCode::End),
    ("backspace", "backspace", KeyCode::Backspace), ("delete", "delete", KeyCode::Delete), ("insert", "insert", KeyCode::Insert),
];

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let name = text.strip_prefix("ctrl-").unwrap_or(&text);
        let named = NAMED
            .iter()
            .find(|named| named.0 == name)
            .map(|named| named.2);
        let function = name
            .strip_prefix('f')
            .and_then(|number| number.parse().ok())
            .map(KeyCode::F);
        let code = named.or(function).or(name
            .parse()
            .ok()
            .filter(|c: &char| !c.is_control())
            .map(KeyCode::Char));
        let key = code.map(|code| Self {
            code,
            control: name != text,
        });
        match key {
            Some(Self {
                code: KeyCode::Char('c' | 'z' | 'l'),
                control: true,
            }) => Err(format!(
                "'{text}' keeps its usual meaning; choose another key"
            )),
            _ => key.ok_or_else(|| {
                format!(
                    "'{text}' is not a key; write one like \"x\", \"space\", \"f2\" or \"ctrl-r\""
                )
            }),
        }
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self {
            code: event.code,
            control: event.modifiers.contains(KeyModifiers::CONTROL),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.control { "ctrl-" } else { "" })?;
        match NAMED.iter().find(|named| named.2 == self.code) {
            Some(named) => f.write_str(named.1),
            None => write!(f, "{}", self.code),
        }
    }
}

/// The keys of each action.
#[derive(Debug, Clone)]
pub struct Keymap(BTreeMap<Action, Vec<Key>>);

impl Keymap {
    /// The usual keys, with the user's in their place. A key that the user has given away loses its
    /// usual meaning wherever the two would clash.
    pub fn new(chosen: &BTreeMap<Action, Vec<Key>>) -> Self {
        let scopes = |action: Action| {
            BINDINGS
                .iter()
                .filter(move |binding| binding.1.contains(&action))
                .map(|binding| binding.0)
        };
        let clash = |a: Action, b: Action| scopes(a).any(|a| scopes(b).any(|b| a.meets(b)));
        let usual = |&(action, keys): &(Action, &str)| {
            let taken = |key: &Key| {
                chosen
                    .iter()
                    .any(|(&other, keys)| keys.contains(key) && clash(action, other))
            };
            (
                action,
                keys.split(' ')
                    .filter_map(|key| Key::try_from(key.to_owned()).ok())
                    .filter(|key| !taken(key))
                    .collect(),
            )
        };
        Self(USUAL_KEYS.iter().map(usual).chain(chosen.clone()).collect())
    }

    pub fn keys(&self, action: Action) -> &[Key] {
        self.0.get(&action).map_or(&[], Vec::as_slice)
    }

    /// The bindings in force in these scopes, the nearest first.
    pub fn bindings(scopes: &[Scope]) -> impl Iterator<Item = &'static Binding> {
        scopes
            .iter()
            .flat_map(|&scope| BINDINGS.iter().filter(move |binding| binding.0 == scope))
    }

    pub fn action(&self, key: Key, scopes: &[Scope]) -> Option<Action> {
        Self::bindings(scopes)
            .flat_map(|binding| binding.1)
            .copied()
            .find(|&action| self.keys(action).contains(&key))
    }

    /// The first key of each action, with `between` them.
    pub fn label(&self, actions: &[Action], between: &str) -> String {
        actions
            .iter()
            .filter_map(|&action| self.keys(action).first())
            .map(Key::to_string)
            .collect::<Vec<String>>()
            .join(between)
    }
}

impl Scope {
    /// Whether the two are ever in force together.
    fn meets(self, other: Self) -> bool {
        let within = |outer: Self, inner: Self| {
            outer == Self::Global
                || outer == Self::Trace
                    && matches!(
                        inner,
                        Self::Run | Self::Strategies | Self::Landscape | Self::Play
                    )
        };
        self == other || within(self, other) || within(other, self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use strum::VariantArray;

    #[test]
    fn every_action_is_bound_and_no_key_hides_another_action() {
        let keymap = Keymap::new(&BTreeMap::new());
        for &action in Action::VARIANTS {
            assert!(
                !keymap.keys(action).is_empty()
                    && BINDINGS.iter().any(|binding| binding.1.contains(&action)),
                "{action:?}"
            );
        }
        for (a, b) in BINDINGS
            .iter()
            .flat_map(|a| BINDINGS.iter().map(move |b| (a, b)))
            .filter(|(a, b)| a.0.meets(b.0))
        {
            for (&x, &y) in
                a.1.iter()
                    .flat_map(|x| b.1.iter().map(move |y| (x, y)))
                    .filter(|(x, y)| x != y)
            {
                assert!(
                    !keymap
                        .keys(x)
                        .iter()
                        .any(|key| keymap.keys(y).contains(key)),
                    "{x:?} and {y:?}"
                );
            }
        }
    }
}
