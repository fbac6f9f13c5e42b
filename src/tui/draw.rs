//! One frame, from the state.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use strum::VariantArray;

use super::keys::{Action, Keymap};
use super::state::{Overlay, State};
use super::theme::Role;
use super::widgets::Canvas;
use super::{help, panes, tour};
use crate::session::views::Pane;
use crate::words;

/// What a click lands on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Pane,
    View(usize),
    /// An entry of a list or a grid.
    Item(usize),
    /// A plot or a map, where the place matters.
    Field,
}

#[derive(Debug, Clone, Copy)]
pub struct Hit {
    pub area: Rect,
    pub pane: Pane,
    pub target: Target,
}

pub struct Frame {
    pub buffer: Buffer,
    /// The later ones lie on top.
    pub hits: Vec<Hit>,
}

pub fn frame(state: &State) -> Frame {
    let mut frame = Frame {
        buffer: Buffer::empty(state.size),
        hits: Vec::new(),
    };
    let mut screen = Canvas::new(&mut frame, &state.palette);
    header(state, &mut screen);
    for (pane, area) in state.panes() {
        self::pane(state, pane, &mut screen.at(area).of(pane));
    }
    if let Some(tour) = &state.tour {
        tour::draw(
            tour,
            &mut screen.part(
                1,
                screen.height() - i32::from(tour::HEIGHT),
                screen.width() - 2,
                2,
            ),
        );
    }
    state
        .overlay
        .iter()
        .for_each(|overlay| popup(state, overlay, &mut screen));
    footer(state, &mut screen);
    frame
}

fn header(state: &State, screen: &mut Canvas) {
    let (scenario, wide) = (state.scenario(), screen.width() >= 120);
    let mut fields = vec![
        ("m", scenario.m.to_string()),
        ("μ", words::decimal(scenario.parameters.mu())),
        ("λ", words::decimal(scenario.parameters.lambda())),
    ];
    if let Ok(at) = scenario.thresholds() {
        fields.extend([("T", at.t().to_string()), ("Q", at.q().to_string())]);
        fields.extend((at.e() > 0).then(|| ("E", at.e().to_string())));
    }
    fields.extend(wide.then(|| ("target", words::share(scenario.target.value()))));
    let flag = if scenario.parameters.is_proven() || !scenario.is_paper_model() {
        ""
    } else if scenario.parameters.is_secure() {
        "unproven "
    } else {
        "insecure "
    };
    let gap = if wide { 2 } else { 1 };
    let needed = fields
        .iter()
        .map(|(name, value)| screen.measure(name) + screen.measure(value) + 1 + gap)
        .sum::<i32>()
        + screen.measure(flag);
    let start = screen.width() - needed;

    let mut x = if start >= 48 {
        screen.put(1, 0, "qbyz ", Role::Strong)
    } else {
        0
    };
    for (number, &pane) in (1..).zip(Pane::VARIANTS) {
        let (name, active) = (<&str>::from(pane), pane == state.session.views.pane);
        let label = if active {
            format!("[{number} {name}]")
        } else if start >= 42 {
            format!(" {number} {name} ")
        } else {
            format!(" {number} ")
        };
        let end = screen.put(x, 0, &label, if active { Role::Focus } else { Role::Dim });
        screen.part(x, 0, end - x, 1).of(pane).hit(Target::Pane);
        x = end;
    }
    x = screen.put(start.max(x + 1), 0, flag, Role::Warn);
    for (name, value) in fields {
        x = screen.put(x, 0, name, Role::Dim);
        x = screen.put(x + 1, 0, &value, Role::Strong) + gap;
    }
}

fn pane(state: &State, pane: Pane, canvas: &mut Canvas) {
    let focused = pane == state.session.views.pane;
    canvas.hit(Target::Pane);
    canvas.border(if focused { Role::Focus } else { Role::Border });
    let (width, height) = (canvas.width(), canvas.height());
    let (statuses, footing) = panes::standing(state, pane);

    let mut body = canvas.part(1, 1, width - 2, height - 2);
    match statuses.iter().find_map(|status| status.fault) {
        Some(fault) => {
            body.part(1, 1, width - 4, height)
                .wrap(0, &fault.to_string(), Role::Bad);
        }
        None => panes::draw(state, pane, &mut body),
    }
    // The first status is that of what fills the pane; the others mark their own parts.
    let stale = statuses.first().is_some_and(|status| status.stale);
    if stale {
        body.fade();
    }

    let number = Pane::VARIANTS
        .iter()
        .take_while(|&&other| other != pane)
        .count()
        + 1;
    let mut top = canvas.part(1, 0, width - 2, 1);
    let mut x = top.put(
        0,
        0,
        &format!(" {number} {} ", <&str>::from(pane)),
        if focused { Role::Focus } else { Role::Strong },
    );
    let (names, current) = panes::view_names(&state.session.views, pane);
    for (index, name) in names.iter().enumerate() {
        let (label, role) = if index == current {
            (format!("[{name}]"), Role::Strong)
        } else {
            (format!(" {name} "), Role::Dim)
        };
        let end = top.put(x, 0, &label, role);
        top.part(x, 0, end - x, 1).hit(Target::View(index));
        x = end;
    }

    let mut bottom = canvas.part(2, height - 1, width - 4, 1);
    bottom.put(0, 0, &format!(" {footing} "), Role::Dim);
    if let Some(progress) = statuses.iter().find_map(|status| status.progress) {
        let word = if statuses.iter().any(|status| status.stale) {
            "updating"
        } else {
            "working"
        };
        bottom.put_right(
            bottom.width(),
            0,
            &format!("─ {word} {:2.0} % ", (100.0 * progress).min(99.0)),
            Role::Warn,
        );
    }
}

/// The middle of the screen, for `lines` lines or as many as fit.
pub fn popup_area(screen: Rect, lines: i32) -> Rect {
    let height = lines
        .saturating_add(2)
        .min(i32::from(screen.height) - 2)
        .max(0) as u16;
    screen.centered(
        Constraint::Length(screen.width.min(if screen.width < 100 { 80 } else { 92 })),
        Constraint::Length(height),
    )
}

fn popup(state: &State, overlay: &Overlay, screen: &mut Canvas) {
    let width = i32::from(popup_area(state.size, 0).width) - 4;
    let (title, lines) = match overlay {
        Overlay::Help { .. } => ("Help", None),
        Overlay::Note { title, lines } => (*title, Some(lines.clone())),
        Overlay::Overwrite { path, .. } => (
            "Overwrite?",
            Some(vec![format!(
                "{} exists already. Press y to replace it.",
                path.display()
            )]),
        ),
    };
    let lines: Option<Vec<String>> = lines.map(|lines| {
        lines
            .iter()
            .flat_map(|line| state.palette.wrap(line, width))
            .collect()
    });
    let mut canvas = screen.at(popup_area(
        state.size,
        lines.as_ref().map_or(i32::MAX, |lines| lines.len() as i32),
    ));
    canvas.clear();
    canvas.border(Role::Focus);
    canvas
        .part(2, 0, width, 1)
        .put(0, 0, &format!(" {title} "), Role::Focus);
    let mut body = canvas.part(2, 1, width, canvas.height() - 2);
    if let Overlay::Help { scroll } = overlay {
        help::draw(state, &mut body, *scroll);
    }
    for (y, line) in (0..).zip(lines.iter().flatten()) {
        body.put(0, y, line, Role::Text);
    }
}

/// The command line, a running task or the hints; and a message, which grows upwards.
fn footer(state: &State, screen: &mut Canvas) {
    const LONGEST_MESSAGE: usize = 6;
    let (width, last) = (screen.width(), screen.height() - 1);
    let mut line = screen.part(0, last, width, 1);
    let task = state.work.task.request().map(|task| {
        (
            task.doing(),
            state.work.task.status().progress.unwrap_or(1.0),
        )
    });
    if state.prompt.open {
        let visible: Vec<char> = state
            .prompt
            .before
            .chars()
            .rev()
            .take((width - 12).max(1) as usize)
            .collect();
        let x = line.put(
            0,
            0,
            &std::iter::once(':')
                .chain(visible.into_iter().rev())
                .collect::<String>(),
            Role::Text,
        );
        let mut after = state.prompt.after.chars();
        let x = line.put(
            x,
            0,
            &after.next().unwrap_or(' ').to_string(),
            Role::Selected,
        );
        line.put(
            x,
            0,
            &after.take(width as usize).collect::<String>(),
            Role::Text,
        );
    } else if let Some((doing, progress)) = task {
        line.put(
            1,
            0,
            &format!("{doing}… {:.0} %  (ctrl-c stops)", 100.0 * progress),
            Role::Warn,
        );
    } else {
        hints(state, &mut line);
    }

    let Some(message) = &state.message else {
        return;
    };
    let text = if message.is_fault {
        format!("✗ {}", message.text)
    } else {
        message.text.clone()
    };
    let mut lines = state
        .palette
        .wrap(&text.chars().take(1000).collect::<String>(), width - 2);
    lines.truncate(LONGEST_MESSAGE);
    let mut canvas = screen.part(0, last - lines.len() as i32, width, lines.len() as i32);
    canvas.clear();
    for (y, line) in (0..).zip(&lines) {
        canvas.put(
            1,
            y,
            line,
            if message.is_fault {
                Role::Bad
            } else {
                Role::Warn
            },
        );
    }
}

/// A key and its word.
type Hint = (String, &'static str);

fn hints(state: &State, line: &mut Canvas) {
    let fixed = |hints: &[(&str, &'static str)]| {
        hints
            .iter()
            .map(|&(key, word)| (key.to_owned(), word))
            .collect()
    };
    let (hints, always): (Vec<Hint>, Vec<Hint>) = match &state.overlay {
        Some(Overlay::Help { .. }) => (
            fixed(&[
                ("↑↓", "scroll"),
                ("space", "page"),
                ("tab", "keys and commands"),
                ("t", "tour"),
            ]),
            fixed(&[("q", "close")]),
        ),
        Some(Overlay::Overwrite { .. }) => (
            fixed(&[("y", "replace"), ("n", "keep the old file")]),
            Vec::new(),
        ),
        Some(Overlay::Note { .. }) => (fixed(&[("any key", "close")]), Vec::new()),
        None if state.tour.is_some() => (
            fixed(&[("space", "next"), ("b", "back")]),
            fixed(&[("q", "leave the tour")]),
        ),
        None => {
            let scopes = panes::scopes(&state.session.views);
            let mut seen: Vec<&[Action]> = Vec::new();
            let hinted = Keymap::bindings(&scopes).filter(|binding| {
                let is_new = !seen.contains(&binding.1);
                seen.push(binding.1);
                is_new && !binding.2.is_empty() && binding.1 != [Action::NextView]
            });
            let hint = |actions: &[Action], word: &'static str| {
                let arrows = actions.iter().all(|action| {
                    matches!(
                        action,
                        Action::Left | Action::Right | Action::Up | Action::Down
                    )
                });
                (
                    state.keymap.label(actions, if arrows { "" } else { "/" }),
                    word,
                )
            };
            (
                hinted.map(|binding| hint(binding.1, binding.2)).collect(),
                vec![
                    hint(&[Action::NextView], "view"),
                    hint(&[Action::Help], "help"),
                ],
            )
        }
    };
    let size = |line: &Canvas, (key, word): &Hint| line.measure(key) + line.measure(word) + 3;
    let mut room = line.width() + 1 - always.iter().map(|hint| size(line, hint)).sum::<i32>();
    let fitting: Vec<Hint> = hints
        .into_iter()
        .filter(|hint| {
            let fits = size(line, hint) <= room && !hint.0.is_empty();
            room -= if fits { size(line, hint) } else { 0 };
            fits
        })
        .collect();
    fitting
        .iter()
        .chain(&always)
        .filter(|hint| !hint.0.is_empty())
        .fold(1, |x, (key, word)| {
            let x = line.put(x, 0, key, Role::Key);
            line.put(x + 1, 0, word, Role::Text) + 2
        });
}
