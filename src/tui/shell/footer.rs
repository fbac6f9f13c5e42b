//! The bottom line: the command line, a running task or the hints. A message grows upwards from it.

use super::prompt::Prompt;
use super::state::{Message, Overlay, Shell};
use crate::tui::key_catalogue;
use crate::tui::keys::{Action, global};
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;

const MOST_MESSAGE_LINES: usize = 6;
const MOST_MESSAGE_CHARACTERS: usize = 1000;
/// The columns that a long command line keeps free after its cursor.
const ROOM_AFTER_CURSOR: i32 = 12;
const HINT_GAP: i32 = 2;

pub fn draw(shell: &Shell, line: &mut Canvas) {
    if shell.prompt.is_open() {
        draw_prompt(&shell.prompt, line);
    } else if let Some(task) = shell.task {
        let percent = 100.0 * shell.task_job.progress().unwrap_or(1.0);
        let text = format!("{}… {percent:.0} %  (ctrl-c stops)", task.doing);
        line.put(1, 0, &text, Role::Warn);
    } else {
        Hints::of(shell).draw(line);
    }
}

/// Draws a message at the bottom of the canvas, over whatever is there.
pub fn draw_message(message: &Message, canvas: &mut Canvas) {
    let (text, role) = match message {
        Message::Note(text) => (text.clone(), Role::Warn),
        Message::Fault(fault) => (format!("✗ {fault}"), Role::Bad),
    };
    let text: String = text.chars().take(MOST_MESSAGE_CHARACTERS).collect();
    let mut lines = canvas.palette.wrap(&text, canvas.width() - 2);
    lines.truncate(MOST_MESSAGE_LINES);
    let mut canvas = canvas.below(canvas.height() - lines.len() as i32);
    canvas.clear();
    for (y, line) in (0..).zip(&lines) {
        canvas.put(1, y, line, role);
    }
}

fn draw_prompt(prompt: &Prompt, line: &mut Canvas) {
    let (before, after) = prompt.split_at_cursor();
    let room = (line.width() - ROOM_AFTER_CURSOR).max(1) as usize;
    let out_of_sight = before.chars().count().saturating_sub(room);
    let before: String = before.chars().skip(out_of_sight).collect();
    let under_cursor = after.chars().next().unwrap_or(' ').to_string();
    let after: String = after.chars().skip(1).take(line.width() as usize).collect();
    let spans = [
        (":", Role::Text),
        (&before, Role::Text),
        (&under_cursor, Role::Selected),
        (&after, Role::Text),
    ];
    line.spans(0, 0, &spans);
}

/// Some keys, and a word for what they do.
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

    /// The hint for actions, with the keys that they have now.
    fn for_actions(shell: &Shell, actions: &[Action], word: &'static str) -> Self {
        let are_arrows = actions.iter().all(|action| Action::ARROWS.contains(action));
        let between = if are_arrows { "" } else { "/" };
        Self::new(&shell.keymap.label(actions, between), word)
    }

    /// The columns that it takes, with the gap after it.
    fn width(&self, line: &Canvas) -> i32 {
        line.measure(&self.keys) + 1 + line.measure(self.word) + HINT_GAP
    }
}

struct Hints {
    /// The most useful first. Those that do not fit are left out.
    optional: Vec<Hint>,
    /// They come last, and are always there.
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
            Some(Overlay::Note { .. }) => Self {
                optional: vec![Hint::new("any key", "close")],
                always: Vec::new(),
            },
            None if shell.tour.is_some() => Self {
                optional: vec![Hint::new("space", "next"), Hint::new("b", "back")],
                always: vec![Hint::new("q", "leave the tour")],
            },
            None => Self::of_view(shell),
        }
    }

    fn of_view(shell: &Shell) -> Self {
        let groups = key_catalogue::in_force(shell.arrangement.focused().top());
        let mut optional = Vec::new();
        let mut seen: Vec<&[Action]> = Vec::new();
        for binding in groups.iter().flat_map(|group| group.bindings) {
            // A nearer group may have given the same keys another meaning.
            if let Some(word) = binding.hint
                && !seen.contains(&binding.actions)
            {
                optional.push(Hint::for_actions(shell, binding.actions, word));
            }
            seen.push(binding.actions);
        }
        let always = vec![
            Hint::for_actions(shell, &[global::NEXT_VIEW], "view"),
            Hint::for_actions(shell, &[global::HELP], "help"),
        ];
        Self { optional, always }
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
            if hint.width(line) <= room {
                room -= hint.width(line);
                shown.push(hint);
            }
        }
        shown.extend(self.always);

        let mut x = 1;
        for hint in shown {
            x = line.put(x, 0, &hint.keys, Role::Key) + 1;
            x = line.put(x, 0, hint.word, Role::Text) + HINT_GAP;
        }
    }
}
