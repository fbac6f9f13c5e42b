//! The explorer's output: saving the session, exporting a view, and copying its command.

use std::path::PathBuf;
use std::sync::Arc;

use qbyz::formats::{QasmVersion, write_qasm};

use super::state::{Effect, Overlay, Shell};
use crate::error::{Error, Result, bail};
use crate::files::is_same_file;
use crate::report::{Export, svg};
use crate::tui::jobs::{FileKind, PendingFile};
use crate::tui::view::Exporter;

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
        let session = self.snapshot();
        let file = PendingFile {
            path,
            kind: FileKind::Session,
            contents: Arc::new(move || session.to_ron()),
        };
        if is_own {
            self.write(file)
        } else {
            self.write_or_ask(file)
        }
    }

    /// Exports the focused view, in the format that the file's extension selects.
    pub fn export(&mut self, path: PathBuf) -> Result<()> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format: fn(Export) -> Result<String> = match ending.to_str() {
            Some("csv") => |export| export.table.csv(),
            Some("json") => |export| export.table.json(),
            Some("svg") => as_svg,
            Some("md") => as_markdown,
            Some("qasm") => return self.export_circuit(path),
            _ => bail!("The file's ending chooses the format: .csv, .json, .svg, .md or .qasm"),
        };
        let exporter = self.exporter_of_view()?;
        self.write_or_ask(PendingFile {
            path,
            kind: FileKind::Export,
            contents: Arc::new(move || format(exporter.run())),
        })
    }

    fn export_circuit(&mut self, path: PathBuf) -> Result<()> {
        let circuit = self.scenario().preparation.circuit.build();
        self.write_or_ask(PendingFile {
            path,
            kind: FileKind::Export,
            contents: Arc::new(move || Ok(write_qasm(&circuit, QasmVersion::Two))),
        })
    }

    /// Starts to write a file, and replaces any existing file without asking.
    pub fn write(&mut self, file: PendingFile) -> Result<()> {
        // Writing to a pipe or a terminal might never end.
        if file.path.exists() && !file.path.is_file() {
            return Err(Error::in_file(
                &file.path,
                "it is not a plain file; give the name of one",
            ));
        }
        self.inform(format!("Writing {}…", file.path.display()));
        self.writer.start(&self.workers, file)
    }

    /// Reports the result of each finished write. Returns whether there were any.
    pub fn report_written_files(&mut self) -> bool {
        let mut has_results = false;
        while let Some(outcome) = self.writer.collect() {
            match outcome {
                Ok(file) => self.note_written(file),
                Err(error) => self.show_error(error),
            }
            has_results = true;
        }
        has_results
    }

    /// Waits until every file is written, and returns the first error.
    pub fn finish_writing(&mut self) -> Result<()> {
        let mut all = Ok(());
        while let Some(outcome) = self.writer.wait() {
            let noted = outcome.map(|file| self.note_written(file));
            all = all.and(noted);
        }
        all
    }

    fn note_written(&mut self, PendingFile { path, kind, .. }: PendingFile) {
        match kind {
            FileKind::Export => self.inform(format!("Wrote {}.", path.display())),
            FileKind::Session => {
                self.inform(format!("Saved {}.", path.display()));
                self.path = Some(path);
            }
        }
    }

    /// Puts the subcommand of the view in focus on the clipboard.
    pub fn copy_command(&mut self) -> Result<()> {
        let pane = self.arrangement.focused();
        let command = pane.top().command(pane.context(&self.workspace))?;
        let line = command
            .quoted()
            .map_err(|error| error.with_advice(":save keeps it."))?;
        let circuit = self.scenario().preparation.circuit.name();
        let caveat = match command.missing_file() {
            None => String::new(),
            Some(name) if name == circuit && name.ends_with(".qasm") => {
                format!(" · It needs the circuit as a file; :export {name} writes that.")
            }
            Some(name) => format!(" · It needs {name}, which is not in this folder."),
        };
        self.inform(format!("Copied: {line}{caveat}"));
        self.effects.push(Effect::Copy(line));
        Ok(())
    }

    fn exporter_of_view(&mut self) -> Result<Exporter> {
        // An earlier key in the same burst of input may have made the visible answer stale.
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

fn as_svg(export: Export) -> Result<String> {
    match export.figure {
        Some(figure) => Ok(svg::render(&figure)),
        None => bail!("Only charts and maps export as SVG; try .csv or .json"),
    }
}

fn as_markdown(export: Export) -> Result<String> {
    match export.markdown {
        Some(page) => Ok(page),
        None => bail!("Only the device report exports as Markdown; try .csv or .json"),
    }
}
