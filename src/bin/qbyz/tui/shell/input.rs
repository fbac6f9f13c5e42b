//! Routes input to the command line, an overlay, the tour, the focused view, or the shell.

use crossterm::event::{Event as Input, KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::commands::choices_after;
use super::help::{Help, Response};
use super::prompt::Entered;
use super::state::{BeforeEscape, Effect, Overlay, Shell};
use super::tour::TourKey;
use super::{file_argument, finder};
use crate::error::Result;
use crate::scenario::UnsureFile;
use crate::tui::change::TaskKind;
use crate::tui::cursor::list_step;
use crate::tui::decoder::Decoded;
use crate::tui::keys::global::COMMAND;
use crate::tui::keys::{Action, Key};
use crate::tui::view::{Context, Reply, View};
use crate::tui::widgets::ClickTarget;
use crate::tui::{chooser, key_catalogue, opening};

/// The lines of the help that one notch of the wheel moves.
const WHEEL_LINES: isize = 3;

impl Shell {
    /// Collects finished work, and starts the jobs that are needed now. Returns whether there is
    /// something new to draw at once.
    pub fn sync(&mut self) -> bool {
        let task_has_ended = self.finish_task();
        let file_is_done = self.report_written_files();
        let key_is_done = self.retry_waiting_action();
        for decoded in std::mem::take(&mut self.queued_input) {
            self.receive(decoded);
        }
        self.sync_views();
        task_has_ended || file_is_done || key_is_done || self.activity.has_results
    }

    /// Offers the waiting action to its view again. Returns whether the wait has ended.
    fn retry_waiting_action(&mut self) -> bool {
        let Some(action) = self.waiting_action.take() else {
            return false;
        };
        self.sync_views();
        if let Err(error) = self.act(action) {
            self.show_error(error);
        }
        // If no job is running, the computation has failed, and the pane shows the error.
        if !self.activity.is_busy {
            self.waiting_action = None;
        }
        self.waiting_action.is_none()
    }

    fn is_input_blocked(&self) -> bool {
        self.has_task(TaskKind::BlocksInput) || self.waiting_action.is_some()
    }

    /// Handles the next input from the terminal.
    pub fn receive(&mut self, decoded: Decoded) {
        match decoded {
            Decoded::Input(input) => self.handle(input),
            Decoded::EscapeRetracted if self.is_input_blocked() => {
                self.queued_input.push_back(decoded);
            }
            Decoded::EscapeRetracted => self.retract_escape(),
        }
    }

    fn retract_escape(&mut self) {
        let Some(before) = self.before_escape.take() else {
            return;
        };
        self.prompt = before.prompt;
        self.overlay = before.overlay;
        self.message = before.message;
        if let Some(stop) = before.tour_stop.filter(|_| self.tour.is_none())
            && let Err(error) = self.go_to_stop(stop)
        {
            self.show_error(error);
        }
    }

    pub fn handle(&mut self, input: Input) {
        let key = input.as_key_event().map(Key::from);
        if key == Some(Key::INTERRUPT) {
            self.interrupt();
        } else if key == Some(Key::SUSPEND) {
            self.effects.push(Effect::Suspend);
        } else if key == Some(Key::REPAINT) {
            self.effects.push(Effect::Repaint);
        } else if self.is_input_blocked() {
            self.queued_input.push_back(Decoded::Input(input));
        } else if let Err(error) = self.dispatch(input) {
            self.show_error(error);
        }
    }

    /// Ctrl-C stops a task, or else closes the prompt, finder or chooser, or else quits.
    fn interrupt(&mut self) {
        if self.task.is_some() || self.waiting_action.is_some() {
            self.cancel_task();
            self.waiting_action = None;
            self.queued_input.clear();
            self.inform("Stopped.");
        } else if self.prompt.is_open() {
            self.prompt.close();
        } else if matches!(self.overlay, Some(Overlay::Finder(_) | Overlay::Chooser(_))) {
            self.overlay = None;
        } else {
            self.effects.push(Effect::Quit);
        }
    }

    fn dispatch(&mut self, input: Input) -> Result<()> {
        // The previous key may have shown another pane, and no frame has been drawn since.
        self.place_panes();
        match input {
            Input::Key(key) => self.press(key.into())?,
            Input::Mouse(mouse) if self.config.mouse => self.handle_mouse(mouse)?,
            Input::Paste(text) => self.paste(&text),
            _ => {}
        }
        Ok(())
    }

    fn paste(&mut self, text: &str) {
        match &mut self.overlay {
            Some(Overlay::Finder(finder)) => finder.paste(text),
            _ if self.prompt.is_open() => self.prompt.insert(text),
            // A file that is dragged onto the terminal arrives as its path.
            None if file_argument::path(text.trim()).is_file() => {
                self.prompt.open("open ");
                self.prompt.insert(text.trim());
            }
            _ => self.inform(format!(
                "Pasted text is not taken as keys; press {COMMAND} first to paste a command."
            )),
        }
    }

    fn press(&mut self, key: Key) -> Result<()> {
        self.before_escape = (key.code == KeyCode::Esc).then(|| BeforeEscape {
            prompt: self.prompt.clone(),
            overlay: self.overlay.clone(),
            message: self.message.clone(),
            tour_stop: self.tour.as_ref().map(|tour| tour.index),
        });
        self.message = None;
        if self.prompt.is_open() {
            return self.press_in_prompt(key);
        }
        if let Some(overlay) = self.overlay.take() {
            return self.press_in_overlay(key, overlay);
        }
        let matches_script = self.narrating_tour().is_some();
        match self
            .tour
            .as_ref()
            .and_then(|tour| tour.key(key, &self.keymap, matches_script))
        {
            Some(TourKey::GoTo(stop)) => return self.go_to_stop(stop),
            Some(TourKey::Leave) => {
                self.leave_tour();
                return Ok(());
            }
            None => {}
        }
        let groups = key_catalogue::active_groups(self.arrangement.focused().top());
        let Some(action) = self.keymap.action(key, &groups) else {
            self.warn_of_keyboard_layout(key);
            return Ok(());
        };
        self.act(action)
    }

    /// Offers an action to the focused view, and then to the shell.
    fn act(&mut self, action: Action) -> Result<()> {
        match self.ask_view(|view, context| view.act(action, context))? {
            Reply::Unused => self.act_globally(action)?,
            Reply::NotYet => self.waiting_action = Some(action),
            Reply::Used(changes) => self.apply(changes)?,
        }
        Ok(())
    }

    /// Explains why a non-Latin letter does nothing: terminals send letters, not physical keys.
    fn warn_of_keyboard_layout(&mut self, key: Key) {
        if let KeyCode::Char(letter) = key.code
            && letter.is_alphabetic()
            && !letter.is_ascii()
        {
            self.inform(format!(
                "'{letter}' does nothing: the keys are Latin letters. Switch your keyboard's \
                 layout, or name other keys in config.ron."
            ));
        }
    }

    fn press_in_prompt(&mut self, key: Key) -> Result<()> {
        match self.prompt.press(key) {
            Entered::Nothing => {}
            Entered::Line(line) => self.run_command(&line)?,
            Entered::Completion => {
                let (typed, _) = self.prompt.split_at_cursor();
                let fitting = self.prompt.complete(choices_after(typed));
                if fitting.len() > 1 {
                    let words: Vec<&str> = fitting.iter().map(|word| word.trim_end()).collect();
                    self.inform(words.join("  "));
                }
            }
        }
        Ok(())
    }

    /// The caller has removed the overlay, so it closes unless this function puts it back.
    fn press_in_overlay(&mut self, key: Key, overlay: Overlay) -> Result<()> {
        let is_command = self.keymap.means(key, COMMAND);
        match overlay {
            // Open the prompt, or the rest of the command would be treated as single keys.
            Overlay::Note { .. } | Overlay::Changes(_) | Overlay::Help { .. } if is_command => {
                self.prompt.open("");
            }
            Overlay::Note { .. } => {}
            Overlay::Changes(_) if key.code == KeyCode::Esc => {}
            Overlay::Changes(changes) => {
                let rest = changes.get(Overlay::CHANGES_AT_ONCE..);
                self.overlay = rest.and_then(Overlay::of_changes);
            }
            Overlay::Chooser(mut chooser) => match chooser.press(key) {
                chooser::Response::Stay => self.overlay = Some(Overlay::Chooser(chooser)),
                chooser::Response::Close => self.inform("The file was not opened."),
                chooser::Response::Read(options) => {
                    let UnsureFile { name, text, .. } = chooser.file.as_ref().clone();
                    self.apply([opening::open_text(name, text, options, chooser.purpose)])?;
                }
            },
            Overlay::Finder(mut finder) => match finder.press(key) {
                finder::Response::Stay => self.overlay = Some(Overlay::Finder(finder)),
                finder::Response::Close => {}
                finder::Response::Go(destination) => self.go_to(destination)?,
            },
            Overlay::Overwrite(file) if matches!(key.code, KeyCode::Char('y' | 'Y')) => {
                self.write(file)?
            }
            Overlay::Overwrite(_) => {
                self.inform("Nothing was written.");
                if is_command {
                    self.prompt.open("");
                }
            }
            Overlay::Help { scroll } => match Help::new(self).respond(key, scroll, &self.keymap) {
                Response::ScrollTo(scroll) => self.overlay = Some(Overlay::Help { scroll }),
                Response::StartTour => self.go_to_stop(0)?,
                Response::Close => {}
            },
        }
        Ok(())
    }

    fn handle_mouse(&mut self, mouse: MouseEvent) -> Result<()> {
        let wheel = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Action::UP),
            MouseEventKind::ScrollDown => Some(Action::DOWN),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return Ok(()),
        };
        if let Some(Overlay::Help { scroll }) = self.overlay
            && let Some(notches) = wheel.and_then(list_step)
        {
            let scroll = Help::new(self).scrolled(scroll, WHEEL_LINES * notches);
            self.overlay = Some(Overlay::Help { scroll });
        }
        if let Some(Overlay::Finder(finder)) = &mut self.overlay {
            finder.move_cursor(wheel.and_then(list_step).unwrap_or(0));
        }
        if self.overlay.is_some() || self.prompt.is_open() {
            return Ok(());
        }

        let position = Position::new(mouse.column, mouse.row);
        let Some(&hit) = self
            .click_areas
            .iter()
            .rfind(|hit| hit.area.contains(position))
        else {
            return Ok(());
        };
        self.message = None;
        self.arrangement.focus = hit.pane;
        self.place_panes();
        let reply = if let Some(action) = wheel {
            self.ask_view(|view, context| view.act(action, context))?
        } else if let Some(click) = hit.click(position) {
            self.ask_view(|view, context| view.click(click, context))?
        } else {
            if let ClickTarget::View(index) = hit.target {
                self.arrangement.focused_mut().show(index);
            }
            Reply::DONE
        };
        match reply {
            Reply::Used(changes) => self.apply(changes),
            Reply::Unused | Reply::NotYet => Ok(()),
        }
    }

    /// Calls `ask` with the focused view and its context.
    fn ask_view(
        &mut self,
        ask: impl FnOnce(&mut dyn View, Context) -> Result<Reply>,
    ) -> Result<Reply> {
        let pane = self.arrangement.focused_mut();
        let context = pane.context(&self.workspace);
        ask(pane.top_mut(), context)
    }
}
