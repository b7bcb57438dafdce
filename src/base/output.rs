//! Where a result goes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::error::{Error, Result};
use super::temporary::Temporary;

/// The most symbolic links in a row, as on Linux.
const LINKS: usize = 40;

pub(crate) enum Output {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
    /// A new file in a temporary folder.
    Scratch(PathBuf),
}

impl Output {
    /// Checks that `path` can be written and is none of the `inputs`, before the work is done.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        let refuse = |cause: &dyn ToString| {
            Error::Input(format!(
                "cannot write {}: {}",
                path.display(),
                cause.to_string()
            ))
        };
        if let Ok(existing) = fs::metadata(path) {
            let same = |other: io::Result<Metadata>| {
                other.is_ok_and(|other| {
                    (other.dev(), other.ino()) == (existing.dev(), existing.ino())
                })
            };
            if existing.is_dir() {
                return Err(refuse(&"it is a directory"));
            } else if !existing.is_file() {
                return Ok(Self::Stream(path.into()));
            } else if inputs.iter().any(|input| same(fs::metadata(input))) {
                return Err(refuse(&"it is also an input"));
            } else if same(standard_output().and_then(|file| file.metadata())) {
                return Ok(Self::Standard);
            }
            File::options()
                .write(true)
                .open(path)
                .map_err(|error| refuse(&error))?;
        }
        let target = follow_links(path);
        temporary_beside(&target).map_err(|error| refuse(&error.kind()))?;
        Ok(Self::File(target))
    }

    /// Writes what `content` writes. It is no error if a pipe's reader has seen enough.
    ///
    /// JSON comes a few bytes at a time, and a buffer of a known type takes them without a call.
    pub fn write(
        &self,
        content: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<()> {
        let fill = |file: &File| {
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            content(&mut writer)?;
            writer.flush()
        };
        let (outcome, name) = match self {
            Self::Standard => (
                standard_output().and_then(|file| fill(&file)),
                Path::new("standard output"),
            ),
            Self::Stream(path) => (
                File::options()
                    .write(true)
                    .open(path)
                    .and_then(|file| fill(&file)),
                &**path,
            ),
            Self::File(path) => (replace(path, fill), &**path),
            Self::Scratch(path) => (File::create_new(path).and_then(|file| fill(&file)), &**path),
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::Failed(format!(
                "cannot write {}: {error}",
                name.display()
            ))),
            _ => Ok(()),
        }
    }
}

/// Standard output without the line buffer of `io::stdout`.
fn standard_output() -> io::Result<File> {
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

/// The file that `path` leads to, which need not exist. Replacing it keeps the links.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name(target),
            Err(_) => break,
        }
    }
    path
}

/// A new file in the folder of `path`, which is removed when it is dropped.
fn temporary_beside(path: &Path) -> io::Result<(File, Temporary)> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    Temporary::file_in(folder.unwrap_or(Path::new(".")))
}

fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let (file, temporary) = temporary_beside(path)?;
    if let Ok(existing) = fs::metadata(path) {
        file.set_permissions(existing.permissions())?;
    }
    fill(&file)?;
    file.sync_all()?;
    temporary.publish(|hidden| fs::rename(hidden, path))
}
