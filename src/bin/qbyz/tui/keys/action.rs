//! The actions that keys trigger. An action of only one view is declared in that view's file.

use std::fmt;

/// Something that a key does.
///
/// To name a key in a message, format its action: `format!("{UNDO} undoes that")`. This writes a
/// placeholder, which is replaced by the user's own key when the text is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Action {
    /// The name in `config.ron`. A released name must never change.
    pub name: &'static str,
    /// The default keys, separated by spaces.
    pub default_keys: &'static str,
}

/// The actions that several views use, or that messages name.
impl Action {
    pub const LEFT: Self = Self::new("left", "left h");
    pub const RIGHT: Self = Self::new("right", "right l");
    pub const UP: Self = Self::new("up", "up k");
    pub const DOWN: Self = Self::new("down", "down j");
    pub const FAR_LEFT: Self = Self::new("far_left", "H");
    pub const FAR_RIGHT: Self = Self::new("far_right", "L");
    pub const FAR_UP: Self = Self::new("far_up", "K pageup");
    pub const FAR_DOWN: Self = Self::new("far_down", "J pagedown");
    pub const ACCEPT: Self = Self::new("accept", "enter");
    pub const STEP: Self = Self::new("step", "space");
    pub const BACK: Self = Self::new("back", "b");
    pub const MORE: Self = Self::new("more", "+ =");
    pub const LESS: Self = Self::new("less", "-");
    pub const ZOOM_IN: Self = Self::new("zoom_in", "i");
    pub const ZOOM_OUT: Self = Self::new("zoom_out", "o");
    pub const BIT_ORDER: Self = Self::new("bit_order", "r");

    pub const ARROWS: &[Self] = &[Self::LEFT, Self::RIGHT, Self::UP, Self::DOWN];
    pub const SCROLLING: &[Self] = &[Self::UP, Self::DOWN, Self::FAR_UP, Self::FAR_DOWN];

    pub const fn new(name: &'static str, default_keys: &'static str) -> Self {
        Self { name, default_keys }
    }
}

/// The private-use character that encloses an action's name in a placeholder.
pub const PLACEHOLDER: char = '\u{e000}';

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PLACEHOLDER}{}{PLACEHOLDER}", self.name)
    }
}

/// One line of the help: a few actions that belong together.
#[derive(Debug)]
pub struct Binding {
    pub actions: &'static [Action],
    pub help: &'static str,
    /// The label in the hint line, if these actions appear there.
    pub hint: Option<&'static str>,
}

impl Binding {
    pub const fn new(actions: &'static [Action], help: &'static str) -> Self {
        Self {
            actions,
            help,
            hint: None,
        }
    }

    pub const fn hint(self, word: &'static str) -> Self {
        Self {
            hint: Some(word),
            ..self
        }
    }
}

/// The keys of a view or a pane, under their heading in the help.
#[derive(Debug)]
pub struct KeyGroup {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

impl KeyGroup {
    pub fn actions(&self) -> impl Iterator<Item = Action> + use<> {
        let bindings = self.bindings.iter();
        bindings.flat_map(|binding| binding.actions).copied()
    }
}
