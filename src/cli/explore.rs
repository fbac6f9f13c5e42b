//! `qbyz [FILE]`: open the explorer.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::CommandFactory;

use super::common::Common;
use super::output::notice;
use crate::fault::{Fault, Result, bail};
use crate::session::{self, Opened, Session, store};
use crate::tui::{self, Colours, Config, ThemeName};

const EXPLORER: &str = "Explorer";

#[derive(Debug, clap::Args)]
#[group(id = "explorer")]
pub struct Args {
    /// A session, counts or OpenQASM file to open
    file: Option<PathBuf>,
    /// Return to the session that was last saved automatically
    #[arg(long, conflicts_with = "file", help_heading = EXPLORER)]
    resume: bool,
    /// The theme [default: dark]
    #[arg(long, value_enum, help_heading = EXPLORER)]
    theme: Option<ThemeName>,
    /// The colours to use [default: 256, or what the environment tells]
    #[arg(long, value_enum, help_heading = EXPLORER)]
    colors: Option<Colours>,
    /// Draw with ASCII only
    #[arg(long, help_heading = EXPLORER)]
    ascii: bool,
    /// Leave the mouse to the terminal
    #[arg(long, help_heading = EXPLORER)]
    no_mouse: bool,
}

impl Args {
    pub fn opens_something(&self) -> bool {
        self.file.is_some() || self.resume
    }
}

fn subcommands() -> String {
    super::Cli::command()
        .get_subcommands()
        .map(clap::Command::get_name)
        .collect::<Vec<&str>>()
        .join(", ")
}

pub fn run(args: &Args, common: &Common) -> Result<bool> {
    let mut config = Config::load()?;
    config.theme = args.theme.unwrap_or(config.theme);
    config.colors = args.colors.unwrap_or(config.colors);
    config.ascii |= args.ascii;
    config.mouse &= !args.no_mouse;

    let opened = match &args.file {
        Some(path)
            if !path.exists() && path.extension().is_none() && path.components().count() == 1 =>
        {
            bail!(
                "'{}' is neither a file nor a subcommand; the subcommands are {}",
                path.display(),
                subcommands()
            )
        }
        Some(path) => Some(session::open(path, common.bit_order)?),
        None if args.resume => {
            let path = store::latest().ok_or_else(|| {
                Fault::new("there is no session to resume; start with plain `qbyz`")
            })?;
            Some(session::open(&path, None)?)
        }
        None => None,
    };
    let (mut session, import) = match opened {
        Some(Opened::Session(session)) => (*session, None),
        import => (Session::new(config.defaults.0.clone()), import),
    };
    common.check_single_m()?;
    let counts = common.counts_file()?;
    let scenario = common.apply(session.scenario.clone(), counts.as_ref())?;
    scenario.validate()?;
    if scenario != session.scenario {
        (session.scenario, session.results) = (scenario, session::Results::default());
    }
    session.files.extend(counts);

    if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
        bail!(
            "the explorer needs a terminal (over SSH, use ssh -t). Without one, use a subcommand: {}",
            subcommands()
        );
    }
    let start = tui::Start {
        session,
        import,
        path: args.file.clone(),
        plain: !args.opens_something(),
        threads: common.threads,
    };
    let farewell = tui::run(start, &config)?;
    farewell.notes.iter().for_each(|note| notice(note));
    // Workers and the input thread may still be running, and are not waited for.
    std::process::exit(farewell.status)
}
