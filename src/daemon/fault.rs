//! The protocol's errors: a documented code, and a message that names the cause.

use std::any::Any;

use jsonrpsee_types::{ErrorObject, ErrorObjectOwned};

use crate::base::Error;

/// A message may quote the client's input, which can be of any length.
const MAX_MESSAGE_BYTES: usize = 2000;

/// The codes under `components.errors` in `protocol/openrpc.json`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    Cancelled = -32800,
    UnknownHandle = -32010,
    Limit = -32011,
    Wrong = -32012,
    Failed = -32013,
    TooLarge = -32014,
    TooDeep = -32015,
}

/// Why a message gets an error for its answer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Fault {
    pub code: Code,
    pub message: String,
}

pub(super) type Outcome<T> = Result<T, Fault>;

impl Fault {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let mut message = message.into();
        if message.len() > MAX_MESSAGE_BYTES {
            let end = (0..MAX_MESSAGE_BYTES).rfind(|&end| message.is_char_boundary(end));
            message.truncate(end.unwrap_or(0));
            message.push_str("...");
        }
        Self { code, message }
    }

    pub fn params(message: impl Into<String>) -> Self {
        Self::new(Code::InvalidParams, message)
    }

    pub fn cancelled() -> Self {
        Self::new(Code::Cancelled, "the request was cancelled")
    }

    /// The fault for what `catch_unwind` caught.
    pub fn panicked(payload: &(dyn Any + Send)) -> Self {
        let cause = (payload.downcast_ref::<&str>().copied())
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("no message");
        let message = format!("a computation panicked, which is a bug in permsplit: {cause}");
        Self::new(Code::Internal, message)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(message) => Self::params(message),
            Error::Limit(message) => Self::new(Code::Limit, message),
            Error::Wrong(message) => Self::new(Code::Wrong, message),
            Error::Failed(message) => Self::new(Code::Failed, message),
            Error::Cancelled => Self::cancelled(),
        }
    }
}

impl From<Fault> for ErrorObjectOwned {
    fn from(fault: Fault) -> Self {
        ErrorObject::owned(fault.code as i32, fault.message, None::<()>)
    }
}
