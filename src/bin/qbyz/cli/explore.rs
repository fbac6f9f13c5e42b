//! `qbyz [FILE]`: open the explorer.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use qbyz::formats::CountsOptions;

use super::flags::Flags;
use super::output::notice;
use crate::error::{Result, bail};
use crate::files;
use crate::session::stored::{Pane, Results, ViewName};
use crate::session::{self, Opened, Session, saves};
use crate::tui::{self, Colours, Config, Origin, Start, ThemeName};

const HEADING: &str = "Explorer";

#[derive(Debug, clap::Args)]
pub struct ExplorerFlags {
    /// A session, counts or OpenQASM file to open
    file: Option<PathBuf>,
    /// Return to the session that was last saved automatically
    #[arg(long, conflicts_with = "file", help_heading = HEADING)]
    resume: bool,
    /// The theme [default: dark]
    #[arg(long, value_enum, help_heading = HEADING)]
    theme: Option<ThemeName>,
    /// The colours to use [default: 256, or what the environment tells]
    #[arg(long, value_enum, help_heading = HEADING)]
    colors: Option<Colours>,
    /// Draw with ASCII only
    #[arg(long, help_heading = HEADING)]
    ascii: bool,
    /// Leave the mouse to the terminal
    #[arg(long, help_heading = HEADING)]
    no_mouse: bool,
    /// Show each step at once, without motion
    #[arg(long, help_heading = HEADING)]
    no_motion: bool,
}

impl ExplorerFlags {
    pub fn opens_something(&self) -> bool {
        self.file.is_some() || self.resume
    }

    /// The user's configuration, overridden by these flags.
    fn config(&self) -> Result<Config> {
        let mut config = Config::load()?;
        config.theme = self.theme.unwrap_or(config.theme);
        config.colors = self.colors.unwrap_or(config.colors);
        config.ascii |= self.ascii;
        config.mouse &= !self.no_mouse;
        config.motion &= !self.no_motion;
        Ok(config)
    }

    /// The session to start on, which is `fresh` unless the user named another.
    fn open(&self, fresh: Session, flags: &Flags) -> Result<Start> {
        let (opened, origin) = if let Some(path) = &self.file {
            // There is no file to save a piped session to.
            let origin = if files::is_standard_input(path) {
                Origin::Resumed
            } else {
                Origin::File(path.clone())
            };
            (session::open(path, flags.counts_options())?, origin)
        } else if self.resume {
            let Some(path) = saves::latest() else {
                bail!("there is no session to resume; start with plain `qbyz`");
            };
            let opened = session::open(&path, CountsOptions::default())?;
            (opened, Origin::Resumed)
        } else {
            (Opened::Session(Box::new(fresh.clone())), Origin::Fresh)
        };
        let (session, origin) = match opened {
            Opened::Session(session) => (*session, origin),
            import => (fresh, Origin::Import(import)),
        };
        Ok(Start {
            session,
            origin,
            threads: flags.output.threads,
        })
    }
}

/// Runs the explorer until it ends. `subcommands` gives the list of names for error messages.
pub fn run(
    explorer: &ExplorerFlags,
    flags: &Flags,
    subcommands: fn() -> String,
) -> Result<ExitCode> {
    let config = explorer.config()?;
    if let Some(word) = explorer.file.as_deref().filter(|path| is_bare_word(path)) {
        bail!(
            "'{}' is neither a file nor a subcommand; the subcommands are {}",
            word.display(),
            subcommands()
        );
    }
    let mut start = explorer.open(Session::new(config.scenario.clone()), flags)?;
    apply_flags(&mut start.session, flags)?;
    let source = &flags.source;
    let mut paths = [&explorer.file, &source.counts, &source.circuit]
        .into_iter()
        .flatten();
    let has_keyboard =
        std::io::stdin().is_terminal() || paths.any(|path| files::is_standard_input(path));
    if !has_keyboard || !std::io::stdout().is_terminal() {
        bail!(
            "the explorer needs a terminal (over SSH, use ssh -t). Without one, use a subcommand: \
             {}",
            subcommands()
        );
    }
    if std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
        bail!(
            "TERM is dumb, so this terminal cannot draw the explorer. If it can, set TERM=xterm; \
             or use a subcommand: {}",
            subcommands()
        );
    }

    let farewell = tui::run(start, &config)?;
    for note in &farewell.notes {
        notice(note);
    }
    // Workers and the input thread may still be running, and are not waited for.
    std::process::exit(farewell.status)
}

/// Whether this looks more like a mistyped subcommand than like a missing file.
fn is_bare_word(path: &Path) -> bool {
    let is_file = path.exists() || files::is_standard_input(path);
    !is_file && path.extension().is_none() && path.components().count() == 1
}

/// Applies the flags to the session's scenario, and discards the stored results if that changes it.
pub fn apply_flags(session: &mut Session, flags: &Flags) -> Result<()> {
    flags.refuse_range_of_m()?;
    let counts = flags.counts_file()?;
    let workspace = &mut session.workspace;
    let scenario = flags.apply(workspace.scenario.clone(), counts.as_ref())?;
    scenario.validate()?;
    if scenario != workspace.scenario {
        session.results = Results::default();
    }
    workspace.scenario = scenario;
    workspace.files.extend(counts);
    if flags.adversary_builds_the_source() {
        session.views.pane = Pane::Trace;
        session.views.put_on_top(ViewName::SourceTest);
    }
    Ok(())
}
