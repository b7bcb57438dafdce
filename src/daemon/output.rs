//! What the daemon says: JSON made on a worker, wrapped as a reply, and queued for the writer.

use std::io::{self, Write};
use std::sync::{Arc, mpsc};

use jsonrpsee_types::ErrorObjectOwned;
use serde::Serialize;

use super::fault::{Code, Fault, Outcome};
use super::framing::Framing;
use super::message::Id;
use crate::base::Control;

/// The most bytes in one result. A limit on entries does not bound that, as numbers can be long.
pub(super) const MAX_ANSWER_BYTES: usize = 1 << 30;

/// Compact JSON text. A clone shares it, so a held answer is sent again without a copy.
#[derive(Debug, Clone)]
pub(super) struct Json(Arc<Vec<u8>>);

impl Json {
    /// For a value too small to need cancelling.
    pub fn small(value: &impl Serialize) -> Self {
        let text = serde_json::to_vec(value).expect("every key is a string");
        Self(Arc::new(text))
    }

    pub fn new(value: &impl Serialize, control: &Control) -> Outcome<Self> {
        let mut sink = Sink {
            text: Vec::new(),
            control,
        };
        let written = serde_json::to_writer(&mut sink, value);
        control.check()?;
        written.map_err(|error| match error.is_io() {
            true => Fault::new(Code::Limit, error.to_string()),
            false => Fault::new(Code::Failed, error.to_string()),
        })?;
        sink.text.shrink_to_fit();
        Ok(Self(Arc::new(sink.text)))
    }

    /// This object with the members of `other`. Neither is empty.
    pub fn merged(self, other: &impl Serialize) -> Self {
        let mut text = Arc::unwrap_or_clone(self.0);
        text.pop();
        text.push(b',');
        text.extend(&Self::small(other).0[1..]);
        Self(Arc::new(text))
    }

    fn raw(text: impl Into<String>) -> Self {
        Self(Arc::new(text.into().into_bytes()))
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}

/// Text that stops growing when it is cancelled or too long.
struct Sink<'a> {
    text: Vec<u8>,
    control: &'a Control,
}

impl Write for Sink<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.control.check().map_err(io::Error::other)?;
        if self.text.len() + bytes.len() > MAX_ANSWER_BYTES {
            return Err(too_long());
        }
        self.text.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cold]
fn too_long() -> io::Error {
    io::Error::other(format!(
        "the answer has more than {MAX_ANSWER_BYTES} bytes, the limit; ask for a part of it"
    ))
}

/// One message for the client, in parts.
#[derive(Debug)]
pub(super) struct Outgoing(Vec<Json>);

impl Outgoing {
    pub fn reply(id: &Id, answer: Result<Json, ErrorObjectOwned>) -> Self {
        let (key, value) = match answer {
            Ok(result) => ("result", result),
            Err(error) => ("error", Json::small(&error)),
        };
        let head = format!(r#"{{"jsonrpc":"2.0","id":{id},"{key}":"#);
        Self(vec![Json::raw(head), value, Json::raw("}")])
    }

    pub fn notification(method: &str, params: &impl Serialize) -> Self {
        let head = format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":"#);
        let params = Json::small(params);
        Self(vec![Json::raw(head), params, Json::raw("}")])
    }

    /// A batch of notifications alone gets no answer, not even an empty one.
    pub fn batch(replies: Vec<Self>) -> Option<Self> {
        let mut parts = Vec::new();
        for reply in replies {
            parts.push(Json::raw(if parts.is_empty() { "[" } else { "," }));
            parts.extend(reply.0);
        }
        (!parts.is_empty()).then(|| {
            parts.push(Json::raw("]"));
            Self(parts)
        })
    }

    pub fn write(&self, framing: Framing, sink: &mut impl Write) -> io::Result<()> {
        if framing == Framing::Headers {
            let length: usize = self.0.iter().map(Json::bytes).sum();
            write!(sink, "Content-Length: {length}\r\n\r\n")?;
        }
        for part in &self.0 {
            sink.write_all(&part.0)?;
        }
        if framing == Framing::Lines {
            sink.write_all(b"\n")?;
        }
        Ok(())
    }
}

/// The writer's end of the queue, at which `None` follows the last message.
pub(super) type Outbox = mpsc::Receiver<Option<Outgoing>>;

/// The queue to the writer. It has no bound, so that a client which sends many requests before it
/// reads any answer cannot deadlock.
#[derive(Debug, Clone)]
pub(super) struct Output(mpsc::Sender<Option<Outgoing>>);

impl Output {
    pub fn new() -> (Self, Outbox) {
        let (sender, receiver) = mpsc::channel();
        (Self(sender), receiver)
    }

    /// A writer that has failed ends the daemon, so what it cannot take is lost to no one.
    pub fn send(&self, message: Outgoing) {
        let _ = self.0.send(Some(message));
    }

    pub fn close(&self) {
        let _ = self.0.send(None);
    }
}
