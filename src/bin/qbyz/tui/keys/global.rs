//! The keys that work everywhere, unless the focused view handles them.

use super::action::{Action, Binding, KeyGroup};

pub const TRACE: Action = Action::new("trace", "1");
pub const CHARTS: Action = Action::new("charts", "2");
pub const HEATMAP: Action = Action::new("heatmap", "3");
pub const CIRCUIT: Action = Action::new("circuit", "4");
pub const NEXT_PANE: Action = Action::new("next_pane", "tab");
pub const PREVIOUS_PANE: Action = Action::new("previous_pane", "backtab");
pub const NEXT_VIEW: Action = Action::new("next_view", "v");
pub const PREVIOUS_VIEW: Action = Action::new("previous_view", "V");
pub const ZOOM: Action = Action::new("zoom", "z");

pub const TEN_MORE: Action = Action::new("ten_more", ">");
pub const TEN_LESS: Action = Action::new("ten_less", "<");
pub const LESS_MU: Action = Action::new("less_mu", "[");
pub const MORE_MU: Action = Action::new("more_mu", "]");
pub const LESS_LAMBDA: Action = Action::new("less_lambda", "{");
pub const MORE_LAMBDA: Action = Action::new("more_lambda", "}");
pub const FAULTY: Action = Action::new("faulty", "a");
pub const NEXT_STRATEGY: Action = Action::new("next_strategy", "s");
pub const PREVIOUS_STRATEGY: Action = Action::new("previous_strategy", "S");
pub const DATA_BIT: Action = Action::new("data_bit", "x");
pub const EXAMPLE: Action = Action::new("example", "e");
pub const EXACT: Action = Action::new("exact", "X");
pub const SOURCE: Action = Action::new("source", "N");
pub const DESIGN: Action = Action::new("design", "d");

pub const UNDO: Action = Action::new("undo", "u");
pub const REDO: Action = Action::new("redo", "U ctrl-r");
pub const PIN: Action = Action::new("pin", "P");
pub const COPY: Action = Action::new("copy", "y");
pub const MOUSE: Action = Action::new("mouse", "M");
pub const FIND: Action = Action::new("find", "/");
pub const COMMAND: Action = Action::new("command", ":");
pub const HELP: Action = Action::new("help", "? f1");
pub const QUIT: Action = Action::new("quit", "q");

pub const KEYS: KeyGroup = KeyGroup {
    title: "Everywhere",
    bindings: &[
        Binding::new(&[FIND], "go to a question, a view or a figure of the paper"),
        Binding::new(&[NEXT_VIEW], "the pane's next view"),
        Binding::new(&[PREVIOUS_VIEW], "its previous view"),
        Binding::new(&[TRACE, CHARTS, HEATMAP, CIRCUIT], "choose a pane"),
        Binding::new(&[NEXT_PANE], "the next pane"),
        Binding::new(&[PREVIOUS_PANE], "the previous pane"),
        Binding::new(&[ZOOM], "one pane, or all four on a large screen"),
        Binding::new(&[Action::MORE, Action::LESS], "one state more or fewer").hint("m"),
        Binding::new(&[TEN_MORE, TEN_LESS], "ten more or fewer"),
        Binding::new(&[LESS_MU, MORE_MU], "lower or raise μ by 0.002").hint("μ"),
        Binding::new(&[LESS_LAMBDA, MORE_LAMBDA], "lower or raise λ by 0.005").hint("λ"),
        Binding::new(&[FAULTY], "change who lies"),
        Binding::new(
            &[NEXT_STRATEGY, PREVIOUS_STRATEGY],
            "the next or the previous strategy, on the same Event",
        ),
        Binding::new(&[DATA_BIT], "flip the data bit"),
        Binding::new(&[EXAMPLE], "the paper's 12-row example"),
        Binding::new(
            &[EXACT],
            "hold the exact values or the upper bounds to the target",
        ),
        Binding::new(&[SOURCE], "change the noise source"),
        Binding::new(&[DESIGN], "design m, T, E and Q for the noise source"),
        Binding::new(&[UNDO, REDO], "undo or redo a change of scenario"),
        Binding::new(
            &[PIN],
            "pin the scenario, with a note, to compare in Charts",
        ),
        Binding::new(&[COPY], "copy the subcommand that gives this view"),
        Binding::new(&[MOUSE], "turn the mouse off or on"),
        Binding::new(&[COMMAND], "the command line").hint("command"),
        Binding::new(&[HELP], "help"),
        Binding::new(&[QUIT], "quit; the session is saved"),
    ],
};
