//! The automatic saves in the state directory. Each explorer has a file of its own.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use directories::ProjectDirs;

use super::Session;
use crate::fault::{Fault, Result};

/// A save is removed only if it is older than this and this many newer ones exist.
const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);
const KEPT: usize = 20;

pub fn directories() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "qbyz")
}

fn folder() -> Option<PathBuf> {
    directories().map(|directories| {
        directories
            .state_dir()
            .unwrap_or(directories.data_local_dir())
            .to_owned()
    })
}

/// The saves, newest first.
fn saves() -> Vec<(SystemTime, PathBuf)> {
    let entries = folder()
        .and_then(|folder| folder.read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    let ours = entries.filter(|entry| {
        entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with("session-") && name.ends_with(".ron"))
    });
    let mut saves: Vec<_> = ours
        .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
        .collect();
    saves.sort_by(|a, b| b.cmp(a));
    saves
}

/// The newest save that this process did not write.
pub fn latest() -> Option<PathBuf> {
    let own = format!("-{}.ron", *OWNER);
    saves()
        .into_iter()
        .map(|(_, path)| path)
        .find(|path| !path.to_string_lossy().ends_with(&own))
}

fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Tells this explorer from others, even on another host or in a container with the same home directory.
static OWNER: LazyLock<String> =
    LazyLock::new(|| format!("{}x{}", std::process::id(), now().subsec_nanos()));

pub fn fresh_path() -> Option<PathBuf> {
    folder().map(|folder| folder.join(format!("session-{}-{}.ron", now().as_micros(), *OWNER)))
}

pub fn save(session: &Session, path: Option<&Path>) -> Result<()> {
    let path = path.ok_or_else(|| {
        Fault::new("there is no home directory to keep the session in; use :save FILE")
    })?;
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|error| {
            Fault::in_file(
                folder,
                format!(
                    "cannot create this folder ({}); use :save FILE",
                    error.kind()
                ),
            )
        })?;
    }
    crate::report::write_atomically(path, &session.to_ron()?)?;
    for (_, old) in saves()
        .into_iter()
        .skip(KEPT)
        .filter(|(time, _)| time.elapsed().is_ok_and(|age| age > KEPT_FOR))
    {
        // A save that cannot be removed does no harm.
        let _ = std::fs::remove_file(old);
    }
    Ok(())
}
