//! Reading and writing the user's files, with errors that name the file and the place in it.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use directories::ProjectDirs;
use qbyz::formats::{read_text, read_text_from};
use serde::de::DeserializeOwned;

use crate::error::{Error, Result, bail};

/// Where this user keeps settings and automatic saves, if there is a home directory.
pub fn directories() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "qbyz")
}

/// The name that messages use for standard input.
pub const STANDARD_INPUT: &str = "standard input";

/// Whether a path is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads a text file, or standard input, in any encoding that the library knows.
pub fn read(path: &Path) -> Result<String> {
    let text = if is_standard_input(path) {
        read_standard_input()
    } else {
        read_text(path).map_err(Error::from)
    };
    text.map_err(|error| error_in(path, error))
}

fn read_standard_input() -> Result<String> {
    static WAS_READ: AtomicBool = AtomicBool::new(false);
    if WAS_READ.swap(true, Ordering::Relaxed) {
        bail!("it can be read only once; give - for one file, and name the others");
    }
    Ok(read_text_from(std::io::stdin().lock())?)
}

/// An error in a file that was read with [`read`].
pub fn error_in(path: &Path, message: impl Display) -> Error {
    if is_standard_input(path) {
        Error::in_file(Path::new(STANDARD_INPUT), message)
    } else {
        Error::in_file(path, message)
    }
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().ok() == b.canonicalize().ok()
}

/// Creates a folder and its parents, if they do not exist.
pub fn make_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|error| {
        let message = format!("cannot make this folder: {error}; name another");
        Error::in_file(folder, message)
    })
}

/// Writes a file atomically. If writing fails, the old file is unchanged.
pub fn write_atomically(path: &Path, contents: &str) -> Result<()> {
    replace(path, contents).map_err(|error| {
        let (cause, fix) = match error.kind() {
            ErrorKind::NotFound => ("there is no such folder".into(), "make the folder first"),
            kind => (kind.to_string(), "check the folder and its free space"),
        };
        let message = format!("cannot write it ({cause}), so nothing was changed; {fix}");
        Error::in_file(path, message)
    })
}

fn replace(path: &Path, contents: &str) -> std::io::Result<()> {
    let old = std::fs::metadata(path).ok();
    // A device such as /dev/stdout is written to, and never replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, contents);
    }
    // Replace the target of a symbolic link, so that the link stays valid.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = match target.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    let mut new = tempfile::Builder::new()
        .prefix(".qbyz")
        .make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(old) = old {
        if old.permissions().readonly() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(contents.as_bytes())?;
    new.as_file().sync_all()?;
    new.persist(target).map_err(|failure| failure.error)?;
    Ok(())
}

/// The dialect of RON that sessions, themes and the configuration are written in.
pub fn ron_options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .with_recursion_limit(64)
}

/// Reads RON. An error gives the line and the column of the mistake.
pub fn parse_ron<T: DeserializeOwned>(text: &str) -> Result<T> {
    ron_options()
        .from_str(text)
        .map_err(|error| ron_error(text, &error))
}

/// Reads RON, and also returns the path of each field that `T` does not have.
pub fn parse_ron_with_unknown_fields<T: DeserializeOwned>(text: &str) -> Result<(T, Vec<String>)> {
    let mut parser = ron::Deserializer::from_str_with_options(text, &ron_options())
        .map_err(|error| ron_error(text, &error))?;
    let mut unknown = Vec::new();
    // serde_ignored writes a question mark for the inside of an `Option`.
    let note = |path: serde_ignored::Path| unknown.push(path.to_string().replace("?.", ""));
    let parsed = serde_ignored::deserialize(&mut parser, note);
    match parsed.and_then(|value| parser.end().map(|()| value)) {
        Ok(value) => Ok((value, unknown)),
        Err(error) => Err(ron_error(text, &parser.span_error(error))),
    }
}

fn ron_error(text: &str, error: &ron::error::SpannedError) -> Error {
    let fix = if seems_cut_short(text) {
        "the file seems to be cut short; restore it from a copy"
    } else {
        "mend the file there"
    };
    let place = error.span.end;
    Error::new(format_args!(
        "line {}, column {}: {}; {fix}",
        place.line, place.col, error.code
    ))
}

fn seems_cut_short(text: &str) -> bool {
    let is_unclosed = text.matches('(').count() > text.matches(')').count();
    text.trim().is_empty() || is_unclosed && !text.ends_with("\n)\n")
}
