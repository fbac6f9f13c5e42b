//! The two subcommands that describe the command line itself: `completions` and `man`.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

#[derive(Debug, clap::Subcommand)]
pub enum Description {
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the manual page
    Man,
}

pub fn completions(shell: Shell, mut program: Command) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "qbyz", &mut script);
    script
}

/// One page, with a section for each subcommand.
pub fn page(program: &Command) -> std::io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let top = Man::new(program.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for subcommand in program.get_subcommands() {
        page.extend(section(subcommand)?.bytes());
    }
    top.render_extra_section(&mut page)?;
    Ok(page)
}

/// A subcommand's description and its own arguments, under one heading.
fn section(subcommand: &Command) -> std::io::Result<String> {
    let mut section = Vec::new();
    let part = Man::new(subcommand.clone().disable_help_flag(true));
    part.render_description_section(&mut section)?;
    if subcommand.has_subcommands() {
        part.render_subcommands_section(&mut section)?;
    } else if subcommand.get_arguments().next().is_some() {
        part.render_options_section(&mut section)?;
    }
    let heading = format!(".SH \"QBYZ {}\"", subcommand.get_name().to_uppercase());
    Ok(String::from_utf8_lossy(&section)
        .replace(".SH DESCRIPTION", &heading)
        .replace(".SH OPTIONS\n", "")
        .replace(".SH SUBCOMMANDS\n", ""))
}
