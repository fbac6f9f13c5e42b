//! The terminal. Every write here may fail, and none of them panics or prints.
//!
//! ratatui's `Terminal` is not used: its destructor prints to stderr, which aborts the process
//! after a hang-up, and it writes bytes even for an unchanged frame.

use std::io::{self, Write};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

/// Clicks and the wheel only. crossterm's capture reports every movement too, which floods a slow
/// link.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";

/// Whether the program or the terminal receives mouse events.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mouse {
    Captured,
    LeftToTerminal,
}

pub struct Terminal {
    /// The frame that is currently on the screen.
    shown: Buffer,
}

impl Terminal {
    pub fn enter(mouse: Mouse) -> io::Result<Self> {
        // The theme already handles NO_COLOR. crossterm would also drop bold and reverse video.
        crossterm::style::force_color_output(true);
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            EnableBracketedPaste,
            cursor::Hide
        )?;
        let terminal = Self {
            shown: Buffer::default(),
        };
        terminal.set_mouse(mouse)?;
        Ok(terminal)
    }

    /// Restores the terminal. Errors are ignored, because the terminal may be gone.
    pub fn leave(&self) {
        let _ = self.set_mouse(Mouse::LeftToTerminal);
        let _ = execute!(
            io::stdout(),
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }

    /// The screen's area, limited so that an absurd size cannot exhaust the memory.
    pub fn size(&self) -> Rect {
        match terminal::size() {
            Ok((width @ 1.., height @ 1..)) => Rect::new(0, 0, width.min(1000), height.min(500)),
            _ => Rect::new(0, 0, 80, 24),
        }
    }

    /// Sends the differences from the last frame in one write. An equal frame sends no bytes.
    pub fn show(&mut self, frame: Buffer) -> io::Result<()> {
        let mut bytes = Vec::new();
        if frame.area != self.shown.area {
            crossterm::queue!(bytes, Clear(ClearType::All))?;
            self.shown = Buffer::empty(frame.area);
        }
        let changes = self.shown.diff(&frame);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut bytes).draw(changes.into_iter())?;
        }
        self.shown = frame;
        write(&bytes)
    }

    /// Makes the next frame redraw the whole screen.
    pub fn repaint(&mut self) {
        self.shown = Buffer::default();
    }

    pub fn set_mouse(&self, mouse: Mouse) -> io::Result<()> {
        let sequence = match mouse {
            Mouse::Captured => MOUSE_ON,
            Mouse::LeftToTerminal => MOUSE_OFF,
        };
        write(sequence.as_bytes())
    }

    /// Sets the clipboard of the user's own machine, through OSC 52.
    pub fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Hands the terminal back to the shell, and takes it again when the process is continued.
    pub fn suspend(&mut self, mouse: Mouse) -> io::Result<()> {
        self.leave();
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        *self = Self::enter(mouse)?;
        Ok(())
    }
}

fn write(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)?;
    out.flush()
}
