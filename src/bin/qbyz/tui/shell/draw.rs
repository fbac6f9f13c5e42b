//! Draws one frame: the header, the panes, any overlay, and the footer.

use ratatui::buffer::Buffer;

use super::help::Help;
use super::state::{Overlay, Shell};
use super::tour::Tour;
use super::{footer, header, popup};
use crate::tui::chooser::Chooser;
use crate::tui::jobs::Status;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, ClickTarget, Frame, prose};
use crate::words;

impl Shell {
    /// Draws the screen, and remembers what can be clicked on it.
    pub fn draw(&mut self) -> Buffer {
        let mut frame = Frame {
            buffer: Buffer::empty(self.size),
            click_areas: Vec::new(),
        };
        draw_screen(self, &mut Canvas::new(&mut frame, &self.palette));
        self.click_areas = frame.click_areas;
        frame.buffer
    }
}

fn draw_screen(shell: &Shell, screen: &mut Canvas) {
    let areas = shell.areas(footer::height(shell));
    header::draw(shell, &mut screen.at(areas.header));
    if let Some(tour) = shell.narrating_tour() {
        draw_tour_scene(shell, tour, &mut screen.at(areas.body));
        prose::draw(
            &mut screen.at(areas.tour).padded(1),
            0,
            &tour.stop().words(),
        );
    } else {
        for placement in shell.arrangement.placements(shell.size, areas.body) {
            let mut canvas = screen.at(placement.area).of_pane(placement.pane);
            draw_pane(shell, placement.pane, &mut canvas);
        }
    }
    if let Some(overlay) = &shell.overlay {
        draw_overlay(shell, overlay, screen);
    }
    footer::draw(shell, &mut screen.at(areas.footer));
}

/// The border has no view names or caption, because the tour has not explained them yet.
fn draw_tour_scene(shell: &Shell, tour: &Tour, canvas: &mut Canvas) {
    let inside = canvas.border(Role::Border);
    let mut inside = canvas.at(inside);
    if !tour.draw_scene(&mut inside) {
        let pane = shell.arrangement.focused();
        pane.top().draw(pane.context(&shell.workspace), &mut inside);
    }
}

fn draw_pane(shell: &Shell, pane_index: usize, canvas: &mut Canvas) {
    let pane = &shell.arrangement.panes[pane_index];
    let view = pane.top();
    let context = pane.context(&shell.workspace);
    let status = view.status();
    let has_focus = pane_index == shell.arrangement.focus;

    canvas.clickable(ClickTarget::Pane);
    let inside = canvas.border(if has_focus { Role::Focus } else { Role::Border });
    let mut inside = canvas.at(inside);
    match &status.error {
        Some(error) => inside.explain(&error.to_string(), Role::Bad),
        None => view.draw(context, &mut inside),
    }
    if status.is_stale {
        inside.fade();
    }

    let name_role = if has_focus { Role::Focus } else { Role::Strong };
    let mut edges = canvas.padded(1);
    let title = format!(" {} {} ", pane_index + 1, pane.name);
    let end = edges.put(0, 0, &title, name_role);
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
        line.part(x, 0, end - x, 1)
            .clickable(ClickTarget::View(index));
        x = end;
    }
}

fn draw_bottom_edge(caption: &str, status: &Status, line: &mut Canvas) {
    let mut room = line.width();
    if let Some(progress) = status.progress {
        let word = if status.is_waiting {
            "updating"
        } else {
            "working"
        };
        let percent = words::percent(progress.min(0.99), 0);
        let label = format!("─ {word} {percent:>4} ");
        line.put_right(line.width(), 0, &label, Role::Warn);
        room -= line.measure(&label);
    }
    line.part(0, 0, room, 1)
        .put(0, 0, &format!(" {caption} "), Role::Dim);
}

fn draw_overlay(shell: &Shell, overlay: &Overlay, screen: &mut Canvas) {
    match overlay {
        Overlay::Help { scroll } => {
            let inside = popup::draw(screen, shell.size, "Help", usize::MAX);
            Help::new(shell).draw(*scroll, &mut screen.at(inside));
        }
        Overlay::Finder(finder) => {
            let inside = popup::draw(screen, shell.size, "Go to", usize::MAX);
            finder.draw(&mut screen.at(inside));
        }
        Overlay::Chooser(chooser) => draw_chooser(shell, chooser, screen),
        Overlay::Changes(changes) => draw_changes(shell, changes, screen),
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

fn draw_changes(shell: &Shell, changes: &[String], screen: &mut Canvas) {
    let (shown, more) = changes.split_at(changes.len().min(Overlay::CHANGES_AT_ONCE));
    let mut text = shown.join("\n\n");
    if !more.is_empty() {
        text += &format!("\n\nAnd {} more.", more.len());
    }
    let lines: Vec<String> = text.lines().map(String::from).collect();
    let title = "Parts of this session are now read differently";
    draw_note(shell, title, &lines, screen);
}

fn draw_chooser(shell: &Shell, chooser: &Chooser, screen: &mut Canvas) {
    let width = popup::room(shell.size).width.into();
    let question = shell.palette.wrap(&chooser.question(), width);
    let choices = chooser.choices(|text| shell.palette.wrap(text, width - Chooser::INDENT));
    let lines = question.len() + 1 + choices.iter().map(Vec::len).sum::<usize>();

    let inside = popup::draw(screen, shell.size, "Which reading?", lines);
    let mut inside = screen.at(inside);
    for (y, line) in (0..).zip(&question) {
        inside.put(0, y, line, Role::Strong);
    }
    chooser.draw_choices(&choices, &mut inside.below(question.len() as i32 + 1));
}

fn draw_note(shell: &Shell, title: &str, paragraphs: &[String], screen: &mut Canvas) {
    let room = popup::room(shell.size);
    let wrap = |paragraph: &String| shell.palette.wrap(paragraph, room.width.into());
    let mut lines: Vec<String> = paragraphs.iter().flat_map(wrap).collect();
    if lines.len() > room.height.into() {
        // Drop the blank lines rather than cut off text.
        lines.retain(|line| !line.is_empty());
    }
    let inside = popup::draw(screen, shell.size, title, lines.len());
    for (y, line) in (0..).zip(&lines) {
        screen.at(inside).put(0, y, line, Role::Text);
    }
}
