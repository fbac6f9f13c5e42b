//! The automatic saves in the state directory. Each explorer has a file of its own.

use std::fs::{self, DirEntry};
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use super::file::Session;
use crate::error::{Error, Result, bail};
use crate::files;

/// A save is removed only if it is older than this.
const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);
/// This number of the newest saves is kept, whatever their age.
const ALWAYS_KEPT: usize = 20;

/// Distinguishes this process from other explorers, including those on another host or in a
/// container that share the home directory.
static OWNER: LazyLock<String> =
    LazyLock::new(|| format!("{}x{}", std::process::id(), now().subsec_nanos()));

/// One automatic save. They are ordered by their age, the oldest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Save {
    modified: SystemTime,
    path: PathBuf,
}

impl Save {
    fn from_entry(entry: &DirEntry) -> Option<Self> {
        let name = entry.file_name().into_string().ok()?;
        if !name.starts_with("session-") || !name.ends_with(".ron") {
            return None;
        }
        Some(Self {
            modified: entry.metadata().ok()?.modified().ok()?,
            path: entry.path(),
        })
    }
}

/// The newest save that this process did not write.
pub fn latest() -> Option<PathBuf> {
    let own_ending = format!("-{}.ron", *OWNER);
    let mut paths = newest_first().into_iter().map(|save| save.path);
    paths.find(|path| !path.to_string_lossy().ends_with(&own_ending))
}

/// A path for a new save, if there is a home directory.
pub fn fresh_path() -> Option<PathBuf> {
    let name = format!("session-{}-{}.ron", now().as_micros(), *OWNER);
    Some(folder()?.join(name))
}

/// Writes a session to a path from [`fresh_path`], and clears out old saves.
pub fn save(session: &Session, path: Option<&Path>) -> Result<()> {
    let Some(path) = path else {
        bail!("there is no home directory to keep the session in; use :save FILE");
    };
    if let Some(folder) = path.parent() {
        make_private_folder(folder).map_err(|error| {
            let cause = error.kind();
            let message = format!("cannot create this folder ({cause}); use :save FILE");
            Error::in_file(folder, message)
        })?;
    }
    files::write_atomically(path, &session.to_ron()?)?;

    for save in newest_first().into_iter().skip(ALWAYS_KEPT) {
        if save.modified.elapsed().is_ok_and(|age| age > KEPT_FOR) {
            // A save that cannot be removed does no harm.
            let _ = fs::remove_file(save.path);
        }
    }
    Ok(())
}

/// Makes a folder that only its owner can open: a session holds the user's data.
fn make_private_folder(folder: &Path) -> std::io::Result<()> {
    const OWNER_ONLY: u32 = 0o700;
    fs::DirBuilder::new()
        .recursive(true)
        .mode(OWNER_ONLY)
        .create(folder)?;
    // The folder may already have existed. Errors are ignored, as some file systems have no modes.
    let mode = fs::metadata(folder)?.permissions().mode();
    let _ = fs::set_permissions(folder, fs::Permissions::from_mode(mode & OWNER_ONLY));
    Ok(())
}

fn folder() -> Option<PathBuf> {
    let directories = files::directories()?;
    let folder = directories
        .state_dir()
        .unwrap_or(directories.data_local_dir());
    Some(folder.to_owned())
}

fn newest_first() -> Vec<Save> {
    let Some(entries) = folder().and_then(|folder| folder.read_dir().ok()) else {
        return Vec::new();
    };
    let mut saves: Vec<Save> = entries
        .filter_map(|entry| Save::from_entry(&entry.ok()?))
        .collect();
    saves.sort_by(|a, b| b.cmp(a));
    saves
}

fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}
