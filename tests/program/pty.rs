//! A program in a pseudo-terminal, with an emulated screen. The benchmarks and the README's picture use it too.
#![allow(dead_code, reason = "each user takes a part")]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, Signal};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, Winsize};

/// How long to wait for something that must happen. It is not a measure of speed.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Pty {
    master: Option<File>,
    child: Child,
    pub parser: vt100::Parser,
    /// Every byte that the program has written.
    pub output: Vec<u8>,
}

/// A command whose settings and saves are all in `home`.
pub fn isolated(program: impl AsRef<std::ffi::OsStr>, home: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap_or_default())
        .current_dir(home);
    command
        .env("HOME", home)
        .env("TERM", "xterm-256color")
        .env("LANG", "C.UTF-8");
    command
}

/// The emulator cannot be a single cell wide or high.
fn side(cells: u16) -> std::num::NonZeroU16 {
    cells.max(2).try_into().unwrap()
}

impl Pty {
    /// Starts the command in a session of its own, with the new terminal as its controlling one if `controls`.
    #[allow(unsafe_code, reason = "system calls between fork and exec")]
    pub fn spawn(mut command: Command, (columns, rows): (u16, u16), controls: bool) -> Self {
        // Another test's child must not inherit the master, or closing it here would hang nothing up.
        static STARTING: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _alone = STARTING.lock();
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&master)
            .and_then(|()| pty::unlockpt(&master))
            .unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave: OwnedFd = rustix::fs::open(
            pty::ptsname(&master, Vec::new()).unwrap(),
            flags,
            rustix::fs::Mode::empty(),
        )
        .unwrap();
        termios::tcsetwinsize(
            &slave,
            Winsize {
                ws_row: rows,
                ws_col: columns,
                ws_xpixel: 0,
                ws_ypixel: 0,
            },
        )
        .unwrap();
        let end = || Stdio::from(slave.try_clone().unwrap());
        command.stdin(end()).stdout(end()).stderr(end());
        let detach = move || {
            rustix::process::setsid()?;
            if controls {
                rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?;
            }
            Ok(())
        };
        // SAFETY: the closure makes only system calls that are safe after a fork.
        let child = unsafe { std::os::unix::process::CommandExt::pre_exec(&mut command, detach) }
            .spawn()
            .unwrap();
        Self {
            master: Some(master.into()),
            child,
            parser: vt100::Parser::new(side(rows), side(columns), 0),
            output: Vec::new(),
        }
    }

    fn master(&self) -> &File {
        self.master.as_ref().unwrap()
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.master().write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Takes in what the program writes next, and returns how many bytes that was.
    pub fn read(&mut self, timeout: Duration) -> usize {
        let mut bytes = [0; 1 << 16];
        let ready = rustix::event::poll(
            &mut [PollFd::new(self.master(), PollFlags::IN)],
            Some(&Timespec::try_from(timeout).unwrap()),
        );
        let count = if ready == Ok(1) {
            self.master().read(&mut bytes).unwrap_or(0)
        } else {
            0
        };
        self.parser.process(&bytes[..count]);
        self.output.extend(&bytes[..count]);
        count
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "never saw {what} in\n{}",
                self.screen()
            );
            if self.master.is_none() || self.read(Duration::from_millis(5)) == 0 {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(text, |pty| pty.screen().contains(text))
    }

    /// Waits until no job is shown as running and nothing more is written.
    pub fn settle(&mut self) -> &mut Self {
        self.until("the jobs end", |pty| {
            pty.read(Duration::from_millis(600)) == 0
                && !pty.screen().contains("working")
                && !pty.screen().contains("updating")
        })
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        termios::tcsetwinsize(
            self.master(),
            Winsize {
                ws_row: rows,
                ws_col: columns,
                ws_xpixel: 0,
                ws_ypixel: 0,
            },
        )
        .unwrap();
        self.parser.screen_mut().set_size(side(rows), side(columns));
    }

    pub fn signal(&self, signal: Signal) {
        rustix::process::kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Drops the connection.
    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    /// Waits for the end, and gives the status as a shell would.
    pub fn status(&mut self) -> i32 {
        self.until("the end", |pty| pty.child.try_wait().unwrap().is_some());
        while self.master.is_some() && self.read(Duration::ZERO) > 0 {}
        let status = self.child.wait().unwrap();
        status
            .code()
            .unwrap_or_else(|| 128 + status.signal().unwrap())
    }

    /// Whether the terminal is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        let (screen, modes) = (
            self.parser.screen(),
            termios::tcgetattr(self.master()).unwrap().local_modes,
        );
        let reports_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        modes.contains(LocalModes::ECHO | LocalModes::ICANON)
            && !(screen.alternate_screen()
                || screen.hide_cursor()
                || screen.bracketed_paste()
                || reports_mouse)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
