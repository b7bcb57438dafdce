//! Finds the id and the depth of a message that cannot be parsed, in constant memory.

/// The longest top-level member that is looked at.
const MAX_MEMBER_BYTES: usize = 1024;

/// Reads JSON in parts, minding only strings, brackets and the commas of the outermost object.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Skimmer {
    depth: usize,
    /// The most brackets that were open at once.
    pub deepest: usize,
    in_string: bool,
    escaped: bool,
    /// The top-level member being read, without what is nested in it.
    member: Vec<u8>,
    /// The text that follows the outermost `"id":`. It need not be JSON.
    pub id: Option<String>,
}

impl Skimmer {
    pub fn of(bytes: &[u8]) -> Self {
        let mut skimmer = Self::default();
        skimmer.feed(bytes);
        skimmer
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.in_string {
                self.in_string = self.escaped || byte != b'"';
                self.escaped = !self.escaped && byte == b'\\';
            } else {
                match byte {
                    b'"' => self.in_string = true,
                    b'[' | b'{' => {
                        self.keep(byte);
                        self.depth += 1;
                        self.deepest = self.deepest.max(self.depth);
                        continue;
                    }
                    b',' | b']' | b'}' => {
                        if self.depth == 1 {
                            self.end_member();
                        }
                        self.depth = self.depth.saturating_sub((byte != b',').into());
                        continue;
                    }
                    _ => {}
                }
            }
            self.keep(byte);
        }
    }

    fn keep(&mut self, byte: u8) {
        if self.depth == 1 && self.member.len() <= MAX_MEMBER_BYTES {
            self.member.push(byte);
        }
    }

    fn end_member(&mut self) {
        let value = (self.member.trim_ascii().strip_prefix(b"\"id\""))
            .and_then(|rest| rest.trim_ascii().strip_prefix(b":"))
            .filter(|_| self.member.len() <= MAX_MEMBER_BYTES);
        if let Some(value) = value {
            self.id = String::from_utf8(value.trim_ascii().to_vec()).ok();
        }
        self.member.clear();
    }
}
