//! Taking things out of the explorer: the session, a view as a file, and a view as a command.

use std::path::PathBuf;

use qbyz::formats::{QasmVersion, write_qasm};

use super::state::{Effect, FileKind, Overlay, PendingFile, Shell};
use crate::fault::{Fault, Result, bail};
use crate::files::{is_same_file, write_atomically};
use crate::report::{Export, svg};

impl Shell {
    /// Saves the session to `path`, or to its own file.
    pub fn save(&mut self, path: Option<PathBuf>) -> Result<()> {
        let Some(path) = path.or_else(|| self.path.clone()) else {
            bail!("Name a file, as in :save session.ron");
        };
        let is_own = self
            .path
            .as_deref()
            .is_some_and(|own| is_same_file(own, &path));
        let file = PendingFile {
            path,
            contents: self.snapshot().to_ron()?,
            kind: FileKind::Session,
        };
        if is_own {
            self.write(file)
        } else {
            self.write_or_ask(file)
        }
    }

    /// Writes the view in focus, in the format that the file's ending names.
    pub fn export(&mut self, path: PathBuf) -> Result<()> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let contents = match ending.to_str() {
            Some("csv") => self.export_of_view()?.table.csv()?,
            Some("json") => self.export_of_view()?.table.json()?,
            Some("svg") => match self.export_of_view()?.figure {
                Some(figure) => svg::render(&figure),
                None => bail!("Only charts and maps export as SVG; this view exports as .csv"),
            },
            Some("md") => match self.export_of_view()?.markdown {
                Some(page) => page,
                None => {
                    bail!("Only the device report exports as Markdown; this view exports as .csv")
                }
            },
            Some("qasm") => write_qasm(
                &self.scenario().preparation.circuit.build(),
                QasmVersion::Two,
            ),
            _ => bail!("The file's ending chooses the format: .csv, .json, .svg, .md or .qasm"),
        };
        self.write_or_ask(PendingFile {
            path,
            contents,
            kind: FileKind::Export,
        })
    }

    /// Writes a file, over whatever is there.
    pub fn write(
        &mut self,
        PendingFile {
            path,
            contents,
            kind,
        }: PendingFile,
    ) -> Result<()> {
        // Writing to a pipe or a terminal could block the screen.
        if path.exists() && !path.is_file() {
            return Err(Fault::in_file(
                &path,
                "it is not a plain file; give the name of one",
            ));
        }
        write_atomically(&path, &contents)?;
        match kind {
            FileKind::Export => self.say(format!("Wrote {}.", path.display())),
            FileKind::Session => {
                self.say(format!("Saved {}.", path.display()));
                self.path = Some(path);
            }
        }
        Ok(())
    }

    /// Puts the subcommand of the view in focus on the clipboard.
    pub fn copy_command(&mut self) -> Result<()> {
        let pane = self.arrangement.focused();
        let command = pane.top().command(pane.context(&self.workspace))?;
        let line = command
            .quoted()
            .map_err(|fault| fault.with_advice(":save keeps it."))?;
        let circuit = self.scenario().preparation.circuit.name();
        let caveat = match command.missing_file() {
            None => String::new(),
            Some(name) if name == circuit && name.ends_with(".qasm") => {
                format!(" · It needs the circuit as a file; :export {name} writes that.")
            }
            Some(name) => format!(" · It needs {name}, which is not in this folder."),
        };
        self.say(format!("Copied: {line}{caveat}"));
        self.effects.push(Effect::Copy(line));
        Ok(())
    }

    fn export_of_view(&mut self) -> Result<Export> {
        // A key of the same burst may have outdated the answer on show.
        self.sync_views();
        let pane = self.arrangement.focused();
        pane.top().export(pane.context(&self.workspace))
    }

    fn write_or_ask(&mut self, file: PendingFile) -> Result<()> {
        if file.path.is_file() {
            self.overlay = Some(Overlay::Overwrite(file));
            return Ok(());
        }
        self.write(file)
    }
}
