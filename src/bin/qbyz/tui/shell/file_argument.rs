//! A file as it is typed, pasted or dragged onto the `:` line, with any flags after it.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use qbyz::formats::CountsOptions;

use crate::error::{Result, bail};

const FLAGS: [&str; 3] = ["--pick", "--qubits", "--bit-order"];

/// Parses a typed path. It may start with `~/`, or be quoted or escaped as for a shell. It may also
/// be a `file://` URL, which some terminals paste for a dragged file.
pub fn path(typed: &str) -> PathBuf {
    let as_typed = in_home(typed);
    if as_typed.exists() {
        return as_typed;
    }
    let unquoted = match shlex::split(typed).as_deref() {
        Some([only]) => only.clone(),
        _ => typed.trim_matches(['"', '\'']).to_owned(),
    };
    match unquoted.strip_prefix("file://") {
        // The URL may have a host name before the path.
        Some(address) => {
            let path = address.trim_start_matches(|c| c != '/');
            percent_decode_str(path).decode_utf8_lossy().as_ref().into()
        }
        None => in_home(&unquoted),
    }
}

fn in_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), directories::BaseDirs::new()) {
        (Some(rest), Some(directories)) => directories.home_dir().join(rest),
        _ => Path::new(path).to_owned(),
    }
}

/// Parses a path followed by the command-line flags that say how to read the file.
pub fn path_and_options(typed: &str) -> Result<(PathBuf, CountsOptions)> {
    let mut options = CountsOptions::default();
    let Some(start) = typed.find(" --").filter(|_| !path(typed).exists()) else {
        return Ok((path(typed), options));
    };
    let words = shlex::split(&typed[start..]).unwrap_or_default();
    let mut words = words.iter().flat_map(|word| word.splitn(2, '='));
    while let Some(flag) = words.next() {
        match (flag, words.next()) {
            ("--pick", Some(pick)) => options.pick = Some(pick.into()),
            ("--qubits", Some(qubits)) => options.qubits = Some(qubits.parse()?),
            ("--bit-order", Some(order)) => options.bit_order = Some(order.parse()?),
            _ => bail!(
                "After the file come only {}, each with its value; '{flag}' is not that.",
                FLAGS.join(", ")
            ),
        }
    }
    Ok((path(typed[..start].trim_end()), options))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dragged_path_is_the_path() {
        for typed in [
            "/data/my counts (1).json",
            r"/data/my\ counts\ \(1\).json",
            "'/data/my counts (1).json'",
            "\"/data/my counts (1).json\"",
            "file:///data/my%20counts%20(1).json",
            "'file://localhost/data/my%20counts%20%281%29.json'",
        ] {
            assert_eq!(
                path(typed),
                Path::new("/data/my counts (1).json"),
                "{typed}"
            );
        }
        assert_eq!(path(r"'it'\''s.json'"), Path::new("it's.json"));
        assert_eq!(path("it's.json"), Path::new("it's.json"));
    }

    #[test]
    fn a_file_with_a_backslash_in_its_name_is_found() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(r"a\b --c.json");
        std::fs::write(&file, "").unwrap();
        assert_eq!(path_and_options(file.to_str().unwrap()).unwrap().0, file);
    }

    #[test]
    fn flags_follow_the_path() {
        let (path, options) = path_and_options("my runs.json --pick 2 --qubits=4,5,6,7").unwrap();
        assert_eq!(path, Path::new("my runs.json"));
        assert_eq!(options.to_string(), "--pick 2 --qubits 4,5,6,7");
        assert!(path_and_options("runs.json --pick").is_err());
    }
}
