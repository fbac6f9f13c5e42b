//! The help: what the protocol is, then every key and command.

use crossterm::event::{KeyCode, KeyEvent};
use strum::VariantArray;

use super::command::COMMANDS;
use super::keys::{Action, Keymap, Scope};
use super::state::{Overlay, State};
use super::theme::Role;
use super::widgets::{Canvas, Palette};
use super::{draw, panes, tour};
use crate::fault::Result;

/// Headings start with `#`. A term and its meaning are parted by two spaces.
const PRIMER: &str = include_str!("help.txt");

enum Entry {
    Heading(String),
    Prose(String),
    Term(String, String),
}

/// One line on the screen: a term at the left, and text from some column.
struct Line {
    term: String,
    column: i32,
    text: String,
    heading: bool,
}

fn entries(state: &State) -> Vec<Entry> {
    let read = |line: &str| match (line.strip_prefix("# "), line.split_once("  ")) {
        (Some(heading), _) => Entry::Heading(heading.into()),
        (_, Some((term, meaning))) => Entry::Term(term.into(), meaning.trim().into()),
        _ => Entry::Prose(line.into()),
    };
    let mut entries: Vec<Entry> = PRIMER.lines().map(read).collect();
    // The keys that work now come first.
    let near = panes::scopes(&state.session.views);
    for &scope in near
        .iter()
        .chain(Scope::VARIANTS.iter().filter(|scope| !near.contains(scope)))
    {
        entries.extend([
            Entry::Prose(String::new()),
            Entry::Heading(format!("Keys · {}", <&str>::from(scope))),
        ]);
        entries.extend(
            Keymap::bindings(&[scope])
                .map(|binding| Entry::Term(state.keymap.label(binding.1, " "), binding.3.into())),
        );
    }
    entries.extend([
        Entry::Prose(String::new()),
        Entry::Heading("Commands · tab completes, ↑ recalls".into()),
    ]);
    entries.extend(COMMANDS.iter().map(|command| {
        Entry::Term(
            format!(":{} {}", command.name, command.example),
            command.help.into(),
        )
    }));
    entries
}

fn lines(state: &State, palette: &Palette, width: i32) -> Vec<Line> {
    let mut lines = Vec::new();
    for entry in entries(state) {
        let (term, column, text, heading) = match entry {
            Entry::Heading(text) => (String::new(), 0, text, true),
            Entry::Prose(text) => (String::new(), 0, text, false),
            Entry::Term(term, text) => (
                term.clone(),
                if term.starts_with(':') { 23 } else { 16 },
                text,
                false,
            ),
        };
        let mut term = Some(term);
        lines.extend(
            palette
                .wrap(&text, width - column)
                .into_iter()
                .map(|text| Line {
                    term: term.take().unwrap_or_default(),
                    column,
                    text,
                    heading,
                }),
        );
    }
    lines
}

/// The lines, and how many fit.
fn page(state: &State) -> (Vec<Line>, i32) {
    let area = draw::popup_area(state.size, i32::MAX);
    (
        lines(state, &state.palette, i32::from(area.width) - 4),
        i32::from(area.height) - 2,
    )
}

pub fn scroll_to(state: &mut State, line: i32) {
    let (lines, height) = page(state);
    state.overlay = Some(Overlay::Help {
        scroll: line.min(lines.len() as i32 - height).max(0),
    });
}

pub fn press(state: &mut State, key: KeyEvent, scroll: i32) -> Result<()> {
    let (lines, height) = page(state);
    let is = |action: Action| state.keymap.keys(action).contains(&key.into());
    let heading = |start: &str| {
        lines
            .iter()
            .position(|line| line.heading && line.text.starts_with(start))
            .unwrap_or(0) as i32
    };
    let line = match key.code {
        KeyCode::Char('t') => return tour::start(state),
        KeyCode::Esc | KeyCode::Enter => return Ok(()),
        KeyCode::Tab => ["Keys", "Commands"]
            .map(heading)
            .into_iter()
            .find(|&line| line > scroll && scroll + height < lines.len() as i32)
            .unwrap_or(0),
        KeyCode::Home => 0,
        KeyCode::End => i32::MAX,
        _ if is(Action::Quit) || is(Action::Help) => return Ok(()),
        _ if is(Action::Down) => scroll + 1,
        _ if is(Action::Up) => scroll - 1,
        _ if is(Action::FarDown) || is(Action::Step) => scroll + height - 1,
        _ if is(Action::FarUp) || is(Action::Back) => scroll - height + 1,
        _ => scroll,
    };
    scroll_to(state, line);
    Ok(())
}

pub fn draw(state: &State, canvas: &mut Canvas, scroll: i32) {
    for (y, line) in (0..canvas.height()).zip(page(state).0.iter().skip(scroll as usize)) {
        canvas.put(1, y, &line.term, Role::Key);
        canvas.put(
            line.column,
            y,
            &line.text,
            if line.heading {
                Role::Strong
            } else {
                Role::Text
            },
        );
    }
}

/// The keys and commands as the manual lists them.
#[cfg(test)]
pub fn manual() -> String {
    let keymap = Keymap::new(&Default::default());
    let mut text = String::from(
        "# Keys and commands\n\nThe explorer's own tables make this page: `UPDATE_DOCS=1 cargo test manual`. The names are for\n\
         [`config.ron`](formats.md#configuration). Ctrl-C stops a search or quits, Ctrl-Z suspends, and Ctrl-L redraws.\n",
    );
    for &scope in Scope::VARIANTS {
        text += &format!(
            "\n## {}\n\n| Keys | What they do | Names |\n|---|---|---|\n",
            <&str>::from(scope)
        );
        for binding in Keymap::bindings(&[scope]) {
            let keys = |&action: &Action| {
                keymap
                    .keys(action)
                    .iter()
                    .map(|key| format!("`{key}`"))
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            let names: Vec<&str> = binding.1.iter().map(<&str>::from).collect();
            text += &format!(
                "| {} | {} | {} |\n",
                binding.1.iter().map(keys).collect::<Vec<_>>().join(", "),
                binding.3,
                names.join(", ")
            );
        }
    }
    text += "\n## Commands\n\n| Command | What it sets or does |\n|---|---|\n";
    COMMANDS.iter().fold(text, |text, command| {
        text + &format!(
            "| `{}` | {} |\n",
            format!(":{} {}", command.name, command.example).trim_end(),
            command.help
        )
    })
}
