//! Reads a frame as JSON-RPC 2.0: one call, a batch of them, or the reason that it is neither.

use std::fmt;

use jsonrpsee_types::Params;
use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde_json::value::{RawValue, Value};

use super::fault::{Code, Fault};
use super::framing::Frame;
use super::skim::Skimmer;

/// The most brackets that may be open at once in a request.
pub(super) const MAX_NESTING: usize = 64;

/// The most calls in a batch.
pub(super) const MAX_BATCH: usize = 10_000;

/// A request's id as JSON text: a string, null, or a number just as the client wrote it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Id(String);

impl Id {
    pub fn null() -> Self {
        Self("null".into())
    }

    /// A string is written anew, so that two spellings of it are equal.
    pub fn parse(json: &str) -> Option<Self> {
        let json = serde_json::from_str::<&RawValue>(json).ok()?.get();
        match json.as_bytes()[0] {
            b'"' => Some(Self(serde_json::from_str::<Value>(json).ok()?.to_string())),
            b'n' | b'-' | b'0'..=b'9' => Some(Self(json.into())),
            _ => None,
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// A request, or a notification if it has no id.
#[derive(Debug)]
pub(super) struct Call {
    pub id: Option<Id>,
    pub method: String,
    pub params: Params<'static>,
}

/// The error that answers in place of a call, and the id that it goes to.
type Refusal = (Id, Fault);

pub(super) type Parsed = Result<Call, Refusal>;

#[derive(Debug)]
pub(super) enum Message {
    Single(Parsed),
    Batch(Vec<Parsed>),
}

impl Message {
    /// `limit` is the one that `frame` was cut with.
    pub fn parse(frame: Frame, limit: usize) -> Self {
        let refusal = match frame {
            Frame::Message(bytes) => match str::from_utf8(&bytes) {
                Ok(text) if text.trim_ascii_start().starts_with('[') => return batch(text),
                Ok(text) => return Self::Single(call(text)),
                Err(error) => {
                    let byte = error.valid_up_to() + 1;
                    let message = format!("the message is not UTF-8 at byte {byte}");
                    refusal(skimmed_id(&Skimmer::of(&bytes)), Code::Parse, message)
                }
            },
            Frame::TooLarge { bytes, skimmed } => {
                let message = format!(
                    "the message has {bytes} bytes, above the size limit of {limit}; open a large \
                     group with group/openFiles, or raise --max-message"
                );
                refusal(skimmed_id(&skimmed), Code::TooLarge, message)
            }
            Frame::Broken(cause) => refusal(None, Code::Parse, cause),
        };
        Self::Single(Err(refusal))
    }
}

fn skimmed_id(skimmed: &Skimmer) -> Option<Id> {
    Id::parse(skimmed.id.as_ref()?)
}

/// It goes to the id null if the call's own is not known.
fn refusal(id: Option<Id>, code: Code, message: impl Into<String>) -> Refusal {
    (id.unwrap_or_else(Id::null), Fault::new(code, message))
}

fn malformed(error: &serde_json::Error) -> Refusal {
    let message = format!("the message is not JSON: {error}");
    refusal(None, Code::Parse, message)
}

fn batch(text: &str) -> Message {
    let mut reader = serde_json::Deserializer::from_str(text);
    let members = reader.deserialize_seq(BatchMembers);
    let refusal = match members.and_then(|members| reader.end().map(|()| members)) {
        Err(error) => too_deep(&Skimmer::of(text.as_bytes())).unwrap_or_else(|| malformed(&error)),
        Ok(members) if members.is_empty() => {
            refusal(None, Code::InvalidRequest, "the batch is empty")
        }
        Ok(members) if members.len() > MAX_BATCH => {
            let message = format!("the batch has more calls than the limit of {MAX_BATCH}");
            refusal(None, Code::TooLarge, message)
        }
        Ok(members) => return Message::Batch(members.iter().map(|m| call(m.get())).collect()),
    };
    Message::Single(Err(refusal))
}

/// Keeps at most one member more than the limit.
struct BatchMembers;

impl<'a> Visitor<'a> for BatchMembers {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a batch")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut batch: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some(member) = batch.next_element()? {
            if members.len() <= MAX_BATCH {
                members.push(member);
            }
        }
        Ok(members)
    }
}

fn too_deep(skimmed: &Skimmer) -> Option<Refusal> {
    let depth = skimmed.deepest;
    (depth > MAX_NESTING).then(|| {
        let message =
            format!("the message has a nesting depth of {depth}, above the limit of {MAX_NESTING}");
        refusal(skimmed_id(skimmed), Code::TooDeep, message)
    })
}

#[derive(Deserialize)]
struct Envelope<'a> {
    #[serde(borrow)]
    jsonrpc: Option<&'a RawValue>,
    #[serde(borrow, default, deserialize_with = "even_if_null")]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    method: Option<&'a RawValue>,
    #[serde(borrow)]
    params: Option<&'a RawValue>,
}

fn even_if_null<'a, D: Deserializer<'a>>(json: D) -> Result<Option<&'a RawValue>, D::Error> {
    Deserialize::deserialize(json).map(Some)
}

fn call(text: &str) -> Parsed {
    let skimmed = Skimmer::of(text.as_bytes());
    if let Some(refusal) = too_deep(&skimmed) {
        return Err(refusal);
    }
    let refuse = |id: Option<Id>, cause: &str| Err(refusal(id, Code::InvalidRequest, cause));
    let is_object = text.trim_ascii_start().starts_with('{');
    let envelope = match serde_json::from_str::<Envelope>(text) {
        Ok(envelope) if is_object => envelope,
        other => {
            serde_json::from_str::<IgnoredAny>(text).map_err(|error| malformed(&error))?;
            return match other {
                Err(error) if is_object => refuse(skimmed_id(&skimmed), &error.to_string()),
                _ => refuse(None, "a request must be a JSON object"),
            };
        }
    };
    let id = match envelope.id.map(|id| Id::parse(id.get())) {
        Some(None) => return refuse(None, "an id must be a string, a number or null"),
        id => id.flatten(),
    };
    let invalid = |cause| refuse(id.clone(), cause);
    let string = |json: Option<&RawValue>| serde_json::from_str::<String>(json?.get()).ok();
    if string(envelope.jsonrpc).as_deref() != Some("2.0") {
        return invalid(r#"a request must have "jsonrpc": "2.0""#);
    }
    let Some(method) = string(envelope.method) else {
        return invalid(r#"a request must have a string for its "method""#);
    };
    let params = envelope.params.map(RawValue::get);
    if params.is_some_and(|params| !params.starts_with(['{', '['])) {
        return invalid(r#""params" must be an object"#);
    }
    let params = Params::new(params).into_owned();
    Ok(Call { id, method, params })
}
