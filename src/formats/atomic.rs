//! Writing a file so that it is either whole or untouched.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::{Builder, NamedTempFile};

use crate::verify::files::is_packed;
use crate::verify::gzip::{MAGIC, Members};

/// Higher levels take longer than the search that wrote the proof, and save little.
const PACKING_LEVEL: u32 = 2;
const BUFFER_BYTES: usize = 1 << 16;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

enum Destination {
    /// A temporary file, and the file beside it that it is to replace.
    Draft(NamedTempFile, PathBuf),
    /// A device, a pipe or a file that is already open. It is added to, never replaced.
    Stream(PathBuf),
}

/// Replaces the file in one step, gzipped if its name says so. The error names the path.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if !bytes.starts_with(&MAGIC) {
        return write_with(path, |out| out.write_all(bytes));
    }
    if is_packed(path) {
        return replace(path, |out| out.write_all(bytes));
    }
    replace(path, |out| io::copy(&mut Members::new(bytes), out).map(drop))
}

/// The same for contents that come bit by bit, unpacked.
pub fn write_with(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let buffered = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        contents(&mut out)?;
        out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    };
    if !is_packed(path) {
        return replace(path, buffered);
    }
    replace(path, |out| {
        let mut packer = GzEncoder::new(out, Compression::new(PACKING_LEVEL));
        buffered(&mut packer)?;
        packer.finish().map(drop)
    })
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let attempt = || match destination(path)? {
        Destination::Draft(mut draft, target) => {
            contents(&mut draft)?;
            draft.as_file().sync_all()?;
            draft.persist(target).map(drop).map_err(|failed| failed.error)
        }
        Destination::Stream(target) => {
            // Opened anew, these two would not share their place in a file with what is printed.
            let mut stream: Box<dyn Write> = match descriptor(&target) {
                Some(1) => Box::new(io::stdout()),
                Some(2) => Box::new(io::stderr()),
                _ => Box::new(fs::File::options().append(true).open(target)?),
            };
            contents(&mut stream).and_then(|()| stream.flush())
        }
    };
    attempt().map_err(|error| naming(path, &error))
}

/// Fails now, rather than after a long search, if the file cannot be written.
pub fn probe(path: &Path) -> io::Result<()> {
    destination(path).map(drop).map_err(|error| naming(path, &error))
}

pub fn create_folder(path: &Path) -> io::Result<()> {
    // Without a closing slash, which would hide that the path is a link.
    follow(path.components().as_path())
        .and_then(fs::create_dir_all)
        .map_err(|error| naming(path, &error))
}

/// The number in a path such as `/dev/fd/3`.
fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    (path.parent()?.canonicalize().ok()? == fs::canonicalize("/dev/fd").ok()?).then_some(number)
}

/// Where links lead, whether or not anything is there yet.
fn follow(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = path.with_file_name(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn destination(path: &Path) -> io::Result<Destination> {
    let target = follow(path)?;
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() || descriptor(&target).is_some() => {
            return Ok(Destination::Stream(target));
        }
        _ => {}
    }
    let folder =
        target.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    fs::metadata(folder)?;
    // A plain `open` gives the usual permissions, where a temporary file's would be private.
    let create = |name: &Path| fs::File::create_new(name);
    let draft = Builder::new().prefix(".covercert-").suffix(".tmp").make_in(folder, create)?;
    if let Some(found) = existing {
        draft.as_file().set_permissions(found.permissions())?;
    }
    Ok(Destination::Draft(draft, target))
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}
