//! The help: what the protocol is, then every key and command.

use crossterm::event::KeyCode;

use super::commands::COMMANDS;
use super::popup;
use super::state::Shell;
use crate::tui::key_catalogue;
use crate::tui::keys::{Action, Key, Keymap, global};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Palette, Text};

/// Headings start with `#`. Two spaces separate a term from its meaning.
const INTRODUCTION: &str = include_str!("help.txt");

/// The columns at which the explanations of a term and of a command start.
const TERM_INDENT: i32 = 16;
const COMMAND_INDENT: i32 = 23;

/// The help, laid out for a screen.
pub struct Help<'a> {
    palette: &'a Palette,
    width: i32,
    /// The number of visible lines.
    height: usize,
    lines: Vec<Line>,
    /// The lines at which the keys and the commands start.
    parts: Vec<usize>,
}

/// A line of text. Only the first line of an explanation has a `term`.
struct Line {
    term: String,
    indent: i32,
    text: Text,
}

/// What a key does in the help.
pub enum Response {
    ScrollTo(usize),
    StartTour,
    Close,
}

impl<'a> Help<'a> {
    pub fn new(shell: &'a Shell) -> Self {
        let room = popup::room(shell.size);
        let mut help = Self {
            palette: &shell.palette,
            width: room.width.into(),
            height: room.height.into(),
            lines: Vec::new(),
            parts: Vec::new(),
        };
        help.add_introduction();
        help.add_keys(shell);
        help.add_commands();
        help
    }

    pub fn draw(&self, scroll: usize, canvas: &mut Canvas) {
        for (y, line) in (0..canvas.height()).zip(self.lines.iter().skip(scroll)) {
            canvas.put(1, y, &line.term, Role::Key);
            line.text.draw(canvas, line.indent, y);
        }
    }

    /// The scroll position after moving down by `lines`.
    pub fn scrolled(&self, scroll: usize, lines: isize) -> usize {
        scroll.saturating_add_signed(lines).min(self.last_scroll())
    }

    /// The scroll position that shows, at the top, the heading that starts with `heading`.
    pub fn scroll_to(&self, heading: &str) -> usize {
        let is_it =
            |line: &Line| line.text.role == Role::Strong && line.text.text.starts_with(heading);
        self.scrolled(self.lines.iter().position(is_it).unwrap_or(0), 0)
    }

    pub fn respond(&self, key: Key, scroll: usize, keymap: &Keymap) -> Response {
        let is = |action: Action| keymap.means(key, action);
        let page = self.height as isize - 1;
        Response::ScrollTo(match key.code {
            KeyCode::Char('t') => return Response::StartTour,
            KeyCode::Esc | KeyCode::Enter => return Response::Close,
            KeyCode::Tab => self.next_part(scroll),
            KeyCode::Home => 0,
            KeyCode::End => self.last_scroll(),
            _ if is(global::QUIT) || is(global::HELP) => return Response::Close,
            _ if is(Action::DOWN) => self.scrolled(scroll, 1),
            _ if is(Action::UP) => self.scrolled(scroll, -1),
            _ if is(Action::FAR_DOWN) || is(Action::STEP) => self.scrolled(scroll, page),
            _ if is(Action::FAR_UP) || is(Action::BACK) => self.scrolled(scroll, -page),
            _ => self.scrolled(scroll, 0),
        })
    }

    fn last_scroll(&self) -> usize {
        self.lines.len().saturating_sub(self.height)
    }

    /// The start of the next part, or the start of the help after the last part.
    fn next_part(&self, scroll: usize) -> usize {
        let mut starts = self.parts.iter().map(|&line| line.min(self.last_scroll()));
        starts.find(|&start| start > scroll).unwrap_or(0)
    }

    fn add_introduction(&mut self) {
        for line in INTRODUCTION.lines() {
            if let Some(heading) = line.strip_prefix("# ") {
                self.add("", 0, heading, Role::Strong);
            } else if let Some((term, meaning)) = line.split_once("  ") {
                self.add(term, TERM_INDENT, meaning.trim(), Role::Text);
            } else {
                self.add("", 0, line, Role::Text);
            }
        }
    }

    /// The keys of the focused view are listed first.
    fn add_keys(&mut self, shell: &Shell) {
        let active_groups = key_catalogue::active_groups(shell.arrangement.focused().top());
        self.start_part();
        for group in key_catalogue::groups(&active_groups) {
            self.add_heading(&format!("Keys · {}", group.title));
            for binding in group.bindings {
                let keys = shell.keymap.label(binding.actions, " ");
                self.add(&keys, TERM_INDENT, binding.help, Role::Text);
            }
        }
    }

    fn add_commands(&mut self) {
        self.start_part();
        self.add_heading("Commands · tab completes, ↑ recalls");
        for command in COMMANDS {
            self.add(&command.usage(), COMMAND_INDENT, command.help, Role::Text);
        }
    }

    /// Records that a part starts at the next heading, which follows a blank line.
    fn start_part(&mut self) {
        self.parts.push(self.lines.len() + 1);
    }

    fn add_heading(&mut self, heading: &str) {
        self.add("", 0, "", Role::Text);
        self.add("", 0, heading, Role::Strong);
    }

    fn add(&mut self, term: &str, indent: i32, text: &str, role: Role) {
        let mut term = term.to_owned();
        for text in self.palette.wrap(text, self.width - indent) {
            self.lines.push(Line {
                term: std::mem::take(&mut term),
                indent,
                text: Text::new(text, role),
            });
        }
    }
}

/// The keys and commands as the manual lists them.
#[cfg(test)]
pub fn manual() -> String {
    let keymap = key_catalogue::keymap(&Default::default());
    let keys_of = |&action: &Action| {
        let keys = keymap.keys(action).iter().map(|key| format!("`{key}`"));
        keys.collect::<Vec<_>>().join(" ")
    };
    let mut text = String::from(
        "# Keys and commands\n\n\
         The explorer's own tables make this page: `UPDATE_DOCS=1 cargo test manual`. The names \
         are for\n\
         [`config.ron`](formats.md#configuration). Ctrl-C stops a search or quits, Ctrl-Z \
         suspends, and Ctrl-L redraws.\n",
    );
    for group in key_catalogue::groups(&[]) {
        text += &format!("\n## {}\n\n", group.title);
        text += "| Keys | What they do | Names |\n|---|---|---|\n";
        for binding in group.bindings {
            let keys: Vec<String> = binding.actions.iter().map(keys_of).collect();
            let names: Vec<&str> = binding.actions.iter().map(|action| action.name).collect();
            text += &format!(
                "| {} | {} | {} |\n",
                keys.join(", "),
                binding.help,
                names.join(", ")
            );
        }
    }
    text += "\n## Commands\n\n| Command | What it sets or does |\n|---|---|\n";
    for command in COMMANDS {
        text += &format!("| `{}` | {} |\n", command.usage(), command.help);
    }
    text
}
