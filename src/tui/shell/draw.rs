//! One frame: the header, each pane in its frame, and whatever lies over them.

use ratatui::buffer::Buffer;

use super::help::Help;
use super::state::{Overlay, Shell};
use super::{footer, popup};
use crate::scenario::{Scenario, Security};
use crate::tui::jobs::Status;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, ClickTarget, Frame};
use crate::words;

/// From this width on, the header has room for the target and for wider gaps.
const WIDE: i32 = 120;
const PROGRAM_NAME: &str = " qbyz ";

impl Shell {
    /// Draws the screen, and remembers what can be clicked on it.
    pub fn draw(&mut self) -> Buffer {
        let mut frame = Frame {
            buffer: Buffer::empty(self.size),
            hits: Vec::new(),
        };
        draw_screen(self, &mut Canvas::new(&mut frame, &self.palette));
        self.hits = frame.hits;
        frame.buffer
    }
}

fn draw_screen(shell: &Shell, screen: &mut Canvas) {
    let areas = shell.areas(footer::height(shell));
    draw_header(shell, &mut screen.at(areas.header));
    for placement in shell.arrangement.placements(shell.size, areas.body) {
        let mut canvas = screen.at(placement.area).of_pane(placement.pane);
        draw_pane(shell, placement.pane, &mut canvas);
    }
    if let Some(tour) = &shell.tour {
        screen
            .at(areas.tour)
            .padded(1)
            .wrap(0, &tour.words(), Role::Focus);
    }
    if let Some(overlay) = &shell.overlay {
        draw_overlay(shell, overlay, screen);
    }
    footer::draw(shell, &mut screen.at(areas.footer));
}

/// The panes' names on the left, and the scenario on the right.
fn draw_header(shell: &Shell, line: &mut Canvas) {
    let is_wide = line.width() >= WIDE;
    let gap = if is_wide { "  " } else { " " };
    let scenario = shell.scenario();
    let mut figures = header_figures(scenario);
    if is_wide {
        figures.push(("target", words::share(scenario.target.value())));
    }
    let mut spans = vec![(region_warning(scenario), Role::Warn)];
    for (name, value) in &figures {
        spans.extend([
            (*name, Role::Dim),
            (" ", Role::Text),
            (value, Role::Strong),
            (gap, Role::Text),
        ]);
    }

    let needed: i32 = spans.iter().map(|(text, _)| line.measure(text)).sum();
    let room = line.width() - needed;
    let end_of_names = draw_pane_names(shell, room, line);
    line.spans(room.max(end_of_names + 1), 0, &spans);
}

fn header_figures(scenario: &Scenario) -> Vec<(&'static str, String)> {
    let mut figures = vec![
        ("m", scenario.m.to_string()),
        ("μ", words::decimal(scenario.parameters.mu())),
        ("λ", words::decimal(scenario.parameters.lambda())),
    ];
    if let Ok(at) = scenario.thresholds() {
        figures.push(("T", at.t().to_string()));
        figures.push(("Q", at.q().to_string()));
        if at.e() > 0 {
            figures.push(("E", at.e().to_string()));
        }
    }
    figures
}

fn region_warning(scenario: &Scenario) -> &'static str {
    match scenario.conditions().security() {
        None | Some(Security::Proven) => "",
        Some(Security::Secure) => "unproven ",
        Some(Security::Insecure) => "insecure ",
    }
}

/// Draws as much of the names as there is `room` for, and returns the column after them.
fn draw_pane_names(shell: &Shell, room: i32, line: &mut Canvas) -> i32 {
    let panes = &shell.arrangement.panes;
    let full_name = |place: usize| format!(" {} {} ", place + 1, panes[place].name);
    let full_names: String = (0..panes.len()).map(full_name).collect();
    // One blank parts the names from the scenario.
    let spare = room - line.measure(&full_names) - 1;

    let mut x = 0;
    if spare >= line.measure(PROGRAM_NAME) {
        x = line.put(0, 0, PROGRAM_NAME, Role::Strong);
    }
    for (place, pane) in panes.iter().enumerate() {
        let number = place + 1;
        let (label, role) = if place == shell.arrangement.focus {
            (format!("[{number} {}]", pane.name), Role::Focus)
        } else if spare >= 0 {
            (full_name(place), Role::Dim)
        } else {
            (format!(" {number} "), Role::Dim)
        };
        let end = line.put(x, 0, &label, role);
        line.part(x, 0, end - x, 1)
            .of_pane(place)
            .hit(ClickTarget::Pane);
        x = end;
    }
    x
}

fn draw_pane(shell: &Shell, place: usize, canvas: &mut Canvas) {
    let pane = &shell.arrangement.panes[place];
    let view = pane.top();
    let context = pane.context(&shell.workspace);
    let status = view.status();
    let has_focus = place == shell.arrangement.focus;

    canvas.hit(ClickTarget::Pane);
    let inside = canvas.border(if has_focus { Role::Focus } else { Role::Border });
    let mut inside = canvas.at(inside);
    match &status.fault {
        Some(fault) => inside.explain(&fault.to_string(), Role::Bad),
        None => view.draw(context, &mut inside),
    }
    if status.is_stale {
        inside.fade();
    }

    let name_role = if has_focus { Role::Focus } else { Role::Strong };
    let mut edges = canvas.padded(1);
    let end = edges.put(0, 0, &format!(" {} {} ", place + 1, pane.name), name_role);
    draw_view_names(pane, &mut edges.line(0).indented(end));
    let bottom = edges.height() - 1;
    draw_bottom_edge(
        &view.caption(context),
        &status,
        &mut edges.line(bottom).padded(1),
    );
}

fn draw_view_names(pane: &Pane, line: &mut Canvas) {
    let mut x = 0;
    for (index, view) in pane.views().enumerate() {
        let end = if index == pane.top_index() {
            line.put(x, 0, &format!("[{}]", view.name()), Role::Strong)
        } else {
            line.put(x, 0, &format!(" {} ", view.name()), Role::Dim)
        };
        line.part(x, 0, end - x, 1).hit(ClickTarget::View(index));
        x = end;
    }
}

fn draw_bottom_edge(caption: &str, status: &Status, line: &mut Canvas) {
    line.put(0, 0, &format!(" {caption} "), Role::Dim);
    if let Some(progress) = status.progress {
        let word = if status.is_waiting {
            "updating"
        } else {
            "working"
        };
        let percent = (100.0 * progress).min(99.0);
        line.put_right(
            line.width(),
            0,
            &format!("─ {word} {percent:2.0} % "),
            Role::Warn,
        );
    }
}

fn draw_overlay(shell: &Shell, overlay: &Overlay, screen: &mut Canvas) {
    match overlay {
        Overlay::Help { scroll } => {
            let inside = popup::draw(screen, shell.size, "Help", usize::MAX);
            Help::new(shell).draw(*scroll, &mut screen.at(inside));
        }
        Overlay::Note { title, lines } => draw_note(shell, title, lines, screen),
        Overlay::Overwrite(file) => {
            let question = format!(
                "{} exists already. Press y to replace it.",
                file.path.display()
            );
            draw_note(shell, "Overwrite?", &[question], screen);
        }
    }
}

fn draw_note(shell: &Shell, title: &str, paragraphs: &[String], screen: &mut Canvas) {
    let room = popup::room(shell.size);
    let wrap = |paragraph: &String| shell.palette.wrap(paragraph, room.width.into());
    let mut lines: Vec<String> = paragraphs.iter().flat_map(wrap).collect();
    if lines.len() > room.height.into() {
        // Blank lines go before any of the words do.
        lines.retain(|line| !line.is_empty());
    }
    let inside = popup::draw(screen, shell.size, title, lines.len());
    for (y, line) in (0..).zip(&lines) {
        screen.at(inside).put(0, y, line, Role::Text);
    }
}
