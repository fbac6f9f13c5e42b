//! `qbyz judge`

use std::path::PathBuf;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::{Result, bail};
use crate::files::is_same_file;
use crate::queries::source_test::{JudgeQuery, read_design};
use crate::report::Report;

/// Accept or reject the test rows of a run, test by test
///
/// The exit status is 1 unless they are accepted.
#[derive(Debug, clap::Parser)]
#[command(name = "judge")]
pub struct Judge {
    /// Counts of the test rows: a file for each axis, one with XXXX, YYYY and ZZZZ, or all pooled
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What `qbyz design --adversary source --format json` printed before the run
    #[arg(long, value_name = "FILE")]
    design: PathBuf,
}

impl Subcommand for Judge {
    const FLAGS: &[Flag] = &[Flag::Reading];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let scheme = read_design(&self.design)?;
        let mut files = Vec::new();
        for (place, path) in self.files.iter().enumerate() {
            let mut earlier = self.files[..place].iter();
            if path.exists() && earlier.any(|other| is_same_file(other, path)) {
                bail!(
                    "{} is named twice, and its rows would count twice; name it once",
                    path.display()
                );
            }
            files.push(flags.load_counts(path)?);
        }
        ask(&JudgeQuery { scheme, files })
    }
}
