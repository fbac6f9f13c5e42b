//! The bottom of the screen: a message, and the command line, a running task or the hints.

use unicode_width::UnicodeWidthStr;

use super::state::{Message, Overlay, Shell};
use crate::tui::key_catalogue;
use crate::tui::keys::{Action, global};
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words;

const MAX_MESSAGE_LINES: usize = 6;
const MAX_MESSAGE_CHARACTERS: usize = 1000;
/// The columns that are reserved beside a message for the help and quit hints.
const BESIDE_MESSAGE: i32 = 16;
const HINT_GAP: i32 = 2;

/// The rows that the footer needs. The panes shrink accordingly, so a message covers nothing.
pub fn height(shell: &Shell) -> u16 {
    let message = message_lines(shell).len() as u16;
    if is_last_line_taken(shell) {
        message + 1
    } else {
        message.max(1)
    }
}

pub fn draw(shell: &Shell, canvas: &mut Canvas) {
    let role = match shell.message {
        Some(Message::Error(_)) => Role::Bad,
        _ => Role::Warn,
    };
    for (y, text) in (0..).zip(message_lines(shell)) {
        canvas.put(1, y, &text, role);
    }

    let mut line = canvas.line(canvas.height() - 1);
    if shell.prompt.is_open() {
        shell.prompt.draw(":", &mut line);
    } else if let Some(task) = shell.task {
        let percent = words::percent(shell.task_job.progress().unwrap_or(1.0), 0);
        let text = format!("{}… {percent}  (ctrl-c stops)", task.label);
        line.put(1, 0, &text, Role::Warn);
    } else if shell.message.is_some() && !is_last_line_taken(shell) {
        let start = line.width() - BESIDE_MESSAGE;
        Hints::beside_message(shell).draw(&mut line.indented(start));
    } else {
        Hints::of(shell).draw(&mut line);
    }
}

/// Whether the last line has something that a message must not replace.
fn is_last_line_taken(shell: &Shell) -> bool {
    shell.prompt.is_open() || shell.task.is_some() || shell.overlay.is_some()
}

fn message_lines(shell: &Shell) -> Vec<String> {
    let text = match &shell.message {
        None => return Vec::new(),
        Some(Message::Note(text)) => text.clone(),
        Some(Message::Error(error)) => format!("✗ {error}"),
    };
    let text: String = text.chars().take(MAX_MESSAGE_CHARACTERS).collect();
    let width = i32::from(shell.size.width) - 2;
    let mut lines = shell.palette.wrap(&text, width);
    lines.truncate(MAX_MESSAGE_LINES);

    let is_in_the_way = |line: &String| line.width() as i32 > width - BESIDE_MESSAGE;
    if !is_last_line_taken(shell) && lines.last().is_some_and(is_in_the_way) {
        lines.push(String::new());
    }
    lines
}

/// Some keys, and a label that says what they do.
struct Hint {
    keys: String,
    word: &'static str,
}

impl Hint {
    fn new(keys: &str, word: &'static str) -> Self {
        Self {
            keys: keys.into(),
            word,
        }
    }

    /// The hint for these actions, showing the user's own keys.
    fn for_actions(shell: &Shell, actions: &[Action], word: &'static str) -> Self {
        let are_arrows = actions.iter().all(|action| Action::ARROWS.contains(action));
        let joined = shell.keymap.label(actions, "");
        if are_arrows || matches!(joined.as_str(), "[]" | "{}") {
            return Self::new(&joined, word);
        }
        Self::new(&shell.keymap.label(actions, "/"), word)
    }

    /// The width in columns, including the gap after the hint.
    fn width(&self, line: &Canvas) -> i32 {
        line.measure(&self.keys) + 1 + line.measure(self.word) + HINT_GAP
    }
}

struct Hints {
    /// Hints in order of usefulness. They are shown up to the first one that does not fit.
    optional: Vec<Hint>,
    /// Hints that are always shown, at the end of the line.
    always: Vec<Hint>,
}

impl Hints {
    fn of(shell: &Shell) -> Self {
        match &shell.overlay {
            Some(Overlay::Help { .. }) => Self {
                optional: vec![
                    Hint::new("↑↓", "scroll"),
                    Hint::new("space", "page"),
                    Hint::new("tab", "keys and commands"),
                    Hint::new("t", "tour"),
                ],
                always: vec![Hint::new("q", "close")],
            },
            Some(Overlay::Overwrite(_)) => Self {
                optional: vec![
                    Hint::new("y", "replace"),
                    Hint::new("n", "keep the old file"),
                ],
                always: Vec::new(),
            },
            Some(Overlay::Changes(changes)) if changes.len() > Overlay::CHANGES_AT_ONCE => Self {
                optional: vec![Hint::new("any key", "more")],
                always: vec![Hint::new("esc", "close")],
            },
            Some(Overlay::Note { .. } | Overlay::Changes(_)) => Self {
                optional: vec![Hint::new("any key", "close")],
                always: Vec::new(),
            },
            Some(Overlay::Chooser(_)) => Self {
                optional: vec![Hint::new("↑↓", "choose"), Hint::new("enter", "read it")],
                always: vec![Hint::new("esc", "close")],
            },
            Some(Overlay::Finder(_)) => Self {
                optional: vec![Hint::new("↑↓", "choose"), Hint::new("enter", "go")],
                always: vec![Hint::new("esc", "close")],
            },
            None if shell.tour.is_some() => Self::of_tour(shell),
            None => Self::of_view(shell),
        }
    }

    fn of_tour(shell: &Shell) -> Self {
        let hint = |action, word| Hint::for_actions(shell, &[action], word);
        let (optional, back) = match shell.narrating_tour() {
            Some(tour) if !tour.is_a_game() => (vec![hint(Action::STEP, "next")], "back"),
            Some(_) => (Self::of_view(shell).optional, "back"),
            None => (Self::of_view(shell).optional, "back to the tour"),
        };
        Self {
            optional,
            always: vec![hint(Action::BACK, back), hint(global::QUIT, "end the tour")],
        }
    }

    fn of_view(shell: &Shell) -> Self {
        let view = shell.arrangement.focused().top();
        // The global hints are mostly about m, μ and λ, which some views ignore.
        let groups = if view.has_own_thresholds() {
            view.keys().to_vec()
        } else {
            key_catalogue::active_groups(view)
        };
        let mut optional = Vec::new();
        let mut seen: Vec<Action> = Vec::new();
        for binding in groups.iter().flat_map(|group| group.bindings) {
            // An earlier group may already have given these actions another meaning.
            if let Some(word) = view.hint(binding, &shell.workspace)
                && !binding.actions.iter().all(|action| seen.contains(action))
            {
                optional.push(Hint::for_actions(shell, binding.actions, word));
            }
            seen.extend(binding.actions);
        }
        let mut always = vec![
            Hint::for_actions(shell, &[global::NEXT_VIEW], "view"),
            Hint::for_actions(shell, &[global::FIND], "go to"),
        ];
        always.extend(Self::beside_message(shell).always);
        Self { optional, always }
    }

    fn beside_message(shell: &Shell) -> Self {
        Self {
            optional: Vec::new(),
            always: vec![
                Hint::for_actions(shell, &[global::HELP], "help"),
                Hint::for_actions(shell, &[global::QUIT], "quit"),
            ],
        }
    }

    fn draw(mut self, line: &mut Canvas) {
        // The user may have left an action without a key.
        self.optional.retain(|hint| !hint.keys.is_empty());
        self.always.retain(|hint| !hint.keys.is_empty());

        // The line starts with one blank, and the last hint needs no gap after it.
        let mut room = line.width() - 1 + HINT_GAP;
        room -= self.always.iter().map(|hint| hint.width(line)).sum::<i32>();
        let mut shown = Vec::new();
        for hint in self.optional {
            if hint.width(line) > room {
                break;
            }
            room -= hint.width(line);
            shown.push(hint);
        }
        shown.extend(self.always);

        let mut x = 1;
        for hint in shown {
            x = line.put(x, 0, &hint.keys, Role::Key) + 1;
            x = line.put(x, 0, hint.word, Role::Text) + HINT_GAP;
        }
    }
}
