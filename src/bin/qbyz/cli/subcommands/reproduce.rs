//! `qbyz reproduce`

use std::path::{Path, PathBuf};

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::{ask, with_progress};
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::files::{make_folder, write_atomically};
use crate::queries::Query;
use crate::queries::reproduce::ReproduceQuery;
use crate::queries::reproduce::figures::FiguresQuery;
use crate::report::{Report, svg};

/// Compute the numbers that the paper states, beside the published ones
#[derive(Debug, clap::Parser)]
#[command(name = "reproduce")]
pub struct Reproduce {
    /// A folder with the paper's data files (doi:10.5281/zenodo.10364755), to check its hardware
    /// figures too
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Write the paper's figures that show data or a circuit into this folder, as SVG
    #[arg(long, value_name = "DIR")]
    figures: Option<PathBuf>,
}

impl Subcommand for Reproduce {
    const FLAGS: &[Flag] = &[Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let mut report = ask(&ReproduceQuery {
            data: self.data.clone(),
        })?;
        if let Some(folder) = &self.figures {
            let written = write_figures(folder)?;
            let notice = format!("wrote {written} figures into {}", folder.display());
            report.notices.push(notice);
        }
        Ok(report)
    }
}

/// Returns the number of files written.
fn write_figures(folder: &Path) -> Result<usize> {
    make_folder(folder)?;
    let figures = with_progress(|control| FiguresQuery.answer(control))?;
    for numbered in &figures {
        let path = folder.join(numbered.file_name());
        write_atomically(&path, &svg::render(&numbered.figure))?;
    }
    Ok(figures.len())
}
