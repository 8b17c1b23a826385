//! Finding and reading certificate files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::error::VerifyError;
use crate::certificate::ReadError;
use crate::model::limits::{MAX_FILE_BYTES, at_most};

/// The path itself, or every `.json` and `.json.gz` file below it, in order.
/// Links to folders are not followed.
pub fn expand(path: &Path) -> Result<Vec<PathBuf>, VerifyError> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(entry.path());
            } else if is_certificate(&entry.path()) {
                files.push(entry.path());
            }
        }
    }
    if files.is_empty() {
        return Err(VerifyError::Unusable("the folder holds no .json file".into()));
    }
    files.sort();
    Ok(files)
}

/// Whether the name ends in `.json` or `.json.gz`.
pub fn is_certificate(path: &Path) -> bool {
    has_ending(path, "json") || (is_packed(path) && has_ending(&path.with_extension(""), "json"))
}

pub fn is_packed(path: &Path) -> bool {
    has_ending(path, "gz")
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// A file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>, VerifyError> {
    Ok(match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path).map_err(unreadable)?),
    })
}

/// The bytes of that file, unless it is too long to be read whole.
pub fn read_bounded(path: &Path) -> Result<Vec<u8>, VerifyError> {
    let mut bytes = Vec::new();
    open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    at_most("bytes in a certificate that is read whole", bytes.len(), MAX_FILE_BYTES)
        .map_err(|limit| VerifyError::Unusable(limit.to_string()))?;
    Ok(bytes)
}

fn unreadable(error: io::Error) -> VerifyError {
    ReadError::from(error).into()
}
