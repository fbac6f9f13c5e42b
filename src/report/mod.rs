//! Results on their way out: as tables, JSON, CSV, RON or SVG.

pub mod design;
pub mod devices;
pub mod figure;
pub mod svg;
mod value;

use std::io::Write;
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use crate::fault::{Fault, Result};
pub use value::Value;
pub(crate) use value::record;

/// Cells in columns: the first column to the left, the others to the right.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = std::iter::once(header.iter().map(|&name| name.into()).collect())
        .chain(rows)
        .collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column == 0 {
                    format!("{cell}{padding}")
                } else {
                    format!("  {padding}{cell}")
                }
            });
        padded.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// Writes a file whole or not at all: a failure leaves the old one as it was.
pub fn write_atomically(path: &Path, contents: &str) -> Result<()> {
    let write = || -> std::io::Result<()> {
        // A link keeps pointing at its file, and a device such as /dev/stdout is never replaced.
        let old = std::fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(path, contents);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new()
            .prefix(".qbyz")
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        if let Some(old) = old {
            if old.permissions().readonly() {
                return Err(std::io::ErrorKind::PermissionDenied.into());
            }
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(contents.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| {
        Fault::in_file(
            path,
            format!(
                "cannot write it ({}), so nothing was changed; check the folder and its free space",
                error.kind()
            ),
        )
    })
}
