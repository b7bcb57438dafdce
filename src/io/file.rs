//! Loads a file or a stream into memory, up to the limit on input. No other reader does I/O.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::{Error, MAX_INPUT_BYTES, Result, advise_huge_pages, prepared};

/// The most that is read or inflated between two looks at the limit and at cancellation.
const STEP: usize = 16 << 20;

/// The bytes of a file, as they are stored.
pub(crate) fn load(path: &Path) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    let unreadable = |error| Error::Input(format!("{name}: cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > MAX_INPUT_BYTES as u64 {
        return Err(too_large(&name));
    }
    drain(&name, file, size as usize, || Ok(()))?.map_err(unreadable)
}

/// The bytes of a stream, such as standard input.
pub(crate) fn load_stream(name: &str, stream: impl Read) -> Result<Vec<u8>> {
    drain(name, stream, 0, || Ok(()))?
        .map_err(|error| Error::Input(format!("{name}: cannot be read: {error}")))
}

/// All of `stream`, which is `expected` to have about that size. The stream's own error is left
/// for the caller to word.
pub(super) fn drain(
    name: &str,
    mut stream: impl Read,
    expected: usize,
    check: impl Fn() -> Result<()>,
) -> Result<io::Result<Vec<u8>>> {
    let mut bytes = Vec::new();
    let mut wanted = expected + 4096;
    loop {
        if bytes.len() == bytes.capacity() {
            // Doubling is cut off at the limit, so that a refusal needs no more memory than that.
            let more = wanted.min(MAX_INPUT_BYTES + 1 - bytes.len());
            let cause = "there is not enough memory to hold the input";
            prepared(|| bytes.try_reserve_exact(more))
                .map_err(|_| Error::Limit(format!("{name}: {cause}")))?;
            // Advice splits a mapping, which then cannot grow in place: only the first gets it.
            if bytes.is_empty() {
                advise_huge_pages(bytes.spare_capacity_mut());
            }
            wanted = bytes.capacity();
        }
        let step = STEP.min(bytes.capacity() - bytes.len());
        match stream.by_ref().take(step as u64).read_to_end(&mut bytes) {
            Err(error) => return Ok(Err(error)),
            Ok(_) if bytes.len() > MAX_INPUT_BYTES => return Err(too_large(name)),
            Ok(count) if count < step => return Ok(Ok(bytes)),
            Ok(_) => check()?,
        }
    }
}

pub(super) fn too_large(name: &str) -> Error {
    Error::Limit(format!(
        "{name}: the input is larger than the limit of {} MB after decompression",
        MAX_INPUT_BYTES / 1_000_000
    ))
}
