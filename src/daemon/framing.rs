//! Cuts a stream of bytes into messages. The outcome is a function of the bytes alone.

use std::mem::take;

use super::skim::Skimmer;

const LENGTH_HEADER: &[u8] = b"content-length:";

/// How messages are set apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Framing {
    Lines,
    /// `Content-Length` frames, as in the Language Server Protocol.
    Headers,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Frame {
    Message(Vec<u8>),
    /// A message above the limit, which was skimmed and not kept.
    TooLarge {
        bytes: usize,
        skimmed: Skimmer,
    },
    /// What is wrong with a frame.
    Broken(String),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Expecting {
    /// A line that is a message, or a frame's first header.
    #[default]
    Start,
    /// A further header, or the blank line after the last.
    Header { length: Option<usize> },
    /// The rest of a body.
    Body { missing: usize },
}

/// Takes either framing at any time, and remembers which came first.
#[derive(Debug, Default)]
pub(super) struct Deframer {
    limit: usize,
    first: Option<Framing>,
    expecting: Expecting,
    /// The line or body so far. Once `bytes` passes the limit, it goes to `skimmer` instead.
    kept: Vec<u8>,
    bytes: usize,
    skimmer: Skimmer,
    frames: Vec<Frame>,
}

impl Deframer {
    /// `limit` is the most bytes in a body, or in a line without its line feed.
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            ..Self::default()
        }
    }

    /// The framing of the first message, which is that of all answers.
    pub fn framing(&self) -> Framing {
        self.first.unwrap_or(Framing::Lines)
    }

    /// The frames that `input` completes.
    pub fn feed(&mut self, mut input: &[u8]) -> Vec<Frame> {
        while !input.is_empty() {
            if let Expecting::Body { missing } = self.expecting {
                let (part, rest) = input.split_at(missing.min(input.len()));
                self.collect(part);
                self.await_body(missing - part.len());
                input = rest;
            } else if let Some(end) = input.iter().position(|&byte| byte == b'\n') {
                self.collect(&input[..end]);
                self.end_line();
                input = &input[end + 1..];
            } else {
                self.collect(input);
                break;
            }
        }
        take(&mut self.frames)
    }

    /// The frames that the end of input completes: a last line needs no line feed.
    pub fn finish(&mut self) -> Vec<Frame> {
        if self.expecting == Expecting::Start {
            self.end_line();
        }
        match self.expecting {
            Expecting::Start => {}
            Expecting::Header { .. } => self.give_up("the input ends among a frame's headers"),
            Expecting::Body { missing } => self.give_up(format!(
                "the input ends {missing} bytes before its last frame does"
            )),
        }
        take(&mut self.frames)
    }

    fn collect(&mut self, part: &[u8]) {
        self.bytes += part.len();
        if self.bytes <= self.limit {
            self.kept.extend_from_slice(part);
        } else {
            self.skimmer.feed(&take(&mut self.kept));
            self.skimmer.feed(part);
        }
    }

    fn collected(&mut self) -> Frame {
        match take(&mut self.bytes) {
            bytes if bytes <= self.limit => Frame::Message(take(&mut self.kept)),
            bytes => Frame::TooLarge {
                bytes,
                skimmed: take(&mut self.skimmer),
            },
        }
    }

    fn await_body(&mut self, missing: usize) {
        self.expecting = Expecting::Body { missing };
        if missing == 0 {
            let body = self.collected();
            self.emit(body);
        }
    }

    fn end_line(&mut self) {
        let mut line = match self.collected() {
            Frame::Message(line) => line,
            too_large => return self.emit(too_large),
        };
        let text = line.trim_ascii();
        match self.expecting {
            Expecting::Header {
                length: Some(length),
            } if text.is_empty() => self.await_body(length),
            Expecting::Header { .. } if text.is_empty() => {
                self.give_up("a frame has no Content-Length header with a number of bytes");
            }
            Expecting::Header { length } if is_header(text) => self.header(text, length),
            Expecting::Header { .. } => {
                self.give_up("a blank line must follow a frame's headers");
                self.collect(&line);
                self.end_line();
            }
            _ if text.is_empty() => {}
            _ if strip_name(text, b"content-").is_some() && is_header(text) => {
                self.header(text, None);
            }
            _ => {
                // A body has no line feed after it. So where a frame's length was wrong, the next
                // header is found at the end of what was left over.
                let start = trailing_header(&line).filter(|_| self.framing() == Framing::Headers);
                let header = start.map(|start| line.split_off(start));
                self.emit(Frame::Message(line));
                if let Some(header) = header {
                    self.header(&header, None);
                }
            }
        }
    }

    fn header(&mut self, text: &[u8], length: Option<usize>) {
        self.first.get_or_insert(Framing::Headers);
        let length = strip_name(text, LENGTH_HEADER).map_or(length, number);
        self.expecting = Expecting::Header { length };
    }

    fn give_up(&mut self, cause: impl Into<String>) {
        self.emit(Frame::Broken(cause.into()));
    }

    fn emit(&mut self, frame: Frame) {
        self.first.get_or_insert(Framing::Lines);
        self.expecting = Expecting::Start;
        self.frames.push(frame);
    }
}

fn is_header(text: &[u8]) -> bool {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
    text.iter().find(|byte| !is_name(byte)) == Some(&b':')
}

fn strip_name<'a>(text: &'a [u8], name: &[u8]) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(name.len())?;
    start.eq_ignore_ascii_case(name).then_some(rest)
}

fn number(text: &[u8]) -> Option<usize> {
    str::from_utf8(text.trim_ascii()).ok()?.parse().ok()
}

/// Where a `Content-Length` header that ends `line` starts.
fn trailing_header(line: &[u8]) -> Option<usize> {
    let end = line.iter().rposition(|&byte| byte == b':')? + 1;
    let start = end.checked_sub(LENGTH_HEADER.len())?;
    number(strip_name(&line[start..], LENGTH_HEADER)?).map(|_| start)
}
