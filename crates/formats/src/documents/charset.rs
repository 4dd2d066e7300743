//! How a text format names its encoding, and the encoding in which its translation is saved.

use std::ops::Range;

use crate::encoding::{Text, opening};
use crate::options::Options;
use crate::{FormatError, xml};

pub(super) struct Charset {
    /// Where a text names its encoding.
    pub(super) declaration: fn(&str) -> Option<Range<usize>>,
    /// Makes a text say that it is UTF-8.
    pub(super) declare_utf8: fn(&mut String),
    /// Whether readers take a text that names no encoding for something other than UTF-8.
    pub(super) must_be_declared: bool,
}

/// A format whose only sign of its encoding is a byte order mark.
pub(super) const UNDECLARED: Charset =
    Charset { declaration: |_| None, declare_utf8: |text| text.insert(0, '\u{feff}'), must_be_declared: false };

pub(super) const XML: Charset = Charset {
    declaration: xml::declaration,
    declare_utf8: |text| {
        if let Some(name) = xml::declaration(text) {
            text.replace_range(name, "UTF-8");
        }
    },
    must_be_declared: false,
};

impl Charset {
    pub(super) fn decode(&self, bytes: &[u8], options: &Options) -> Result<Text, FormatError> {
        let start = opening(bytes);
        let declared = (self.declaration)(&start).map(|name| &start[name]);
        Text::detect(bytes, declared, options, &options.languages[..1])
    }

    /// In the old encoding where that can hold the text. Otherwise in UTF-8, and saying so.
    pub(super) fn encode(&self, old: &Text, mut content: String) -> Vec<u8> {
        // A traversal may have declared UTF-8 itself, and the bytes must follow.
        if self.must_be_declared && !self.is_read_as_utf8(&old.content) && self.is_read_as_utf8(&content) {
            return content.into_bytes();
        }
        let is_newly_unicode = old.is_bare_utf8() && old.content.is_ascii() && !content.is_ascii();
        let would_be_misread = is_newly_unicode && !self.is_read_as_utf8(&content);
        if !would_be_misread && let Some(bytes) = old.encode_like(&content) {
            return bytes;
        }
        (self.declare_utf8)(&mut content);
        content.into_bytes()
    }

    fn is_read_as_utf8(&self, text: &str) -> bool {
        match (self.declaration)(text) {
            Some(name) => text[name].to_lowercase().replace('-', "") == "utf8",
            None => !self.must_be_declared,
        }
    }
}
