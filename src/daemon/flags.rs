//! The flags of `permsplit serve`.

use std::path::PathBuf;

use crate::base::Limits;

#[derive(Debug, Clone, clap::Args)]
pub(crate) struct Flags {
    /// Hold at most this much that can be recomputed, in bytes or with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size, env = "PERMSPLIT_MEMORY")]
    pub(super) memory: usize,

    /// The longest message that is taken
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = message_size, env = "PERMSPLIT_MAX_MESSAGE")]
    pub(super) max_message: usize,

    /// The largest rank [default: 2000; for the orbitals alone, 2000000]
    #[arg(long, value_name = "R", env = "PERMSPLIT_MAX_RANK")]
    pub(super) max_rank: Option<usize>,

    /// The most non-zero entries in a multiplication table
    #[arg(long, value_name = "N", default_value_t = Limits::default().table_entries, env = "PERMSPLIT_MAX_TABLE")]
    max_table: usize,

    /// The most entries in an answer
    #[arg(long, value_name = "N", default_value_t = Limits::default().output_entries, env = "PERMSPLIT_MAX_OUTPUT")]
    max_output: usize,

    /// Threads for each computation [default: one for each processor]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,

    /// msolve's libneogb, or its folder [default: $PERMSPLIT_MSOLVE_LIBRARY, then the usual paths]
    #[arg(long, value_name = "PATH")]
    pub(super) msolve_library: Option<PathBuf>,

    /// Leave Ctrl-C to the client
    #[arg(long)]
    pub(super) ignore_sigint: bool,

    /// On Ctrl-C, cancel all requests and go on serving
    #[arg(long, conflicts_with = "ignore_sigint")]
    pub(super) cancel_on_sigint: bool,
}

impl Flags {
    pub(super) fn limits(&self) -> Limits {
        Limits {
            rank: self.max_rank.unwrap_or(Limits::default().rank),
            table_entries: self.max_table,
            output_entries: self.max_output,
        }
    }
}

/// A size beyond the address space, as 4G is on 32 bits, is no limit.
fn size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit: Option<u64> = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" => Some(1),
        "K" => Some(1 << 10),
        "M" => Some(1 << 20),
        "G" => Some(1 << 30),
        _ => None,
    };
    let bytes = digits
        .parse()
        .ok()
        .zip(unit)
        .and_then(|(count, unit)| u64::checked_mul(count, unit))
        .map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
    bytes.ok_or_else(|| "expected a number of bytes, such as 65536, 64K, 500M or 2G".into())
}

/// A limit below this would refuse the headers of a frame, or `exit`.
fn message_size(text: &str) -> Result<usize, String> {
    match size(text)? {
        ..1024 => Err("the limit must be at least 1K".into()),
        bytes => Ok(bytes),
    }
}
