//! Plain text as a document: each line that is not blank is a paragraph.

use std::ops::Range;
use std::path::Path;

use super::files::{self, Text};
use crate::error::{Error, Result};

pub(crate) struct PlainText {
    text: Text,
    paragraphs: Vec<Range<usize>>,
}

impl PlainText {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let extension = files::extension(path);
        if ["docx", "doc", "odt", "pdf", "rtf", "xlsx", "pptx", "xlf", "xliff", "sdlxliff", "mqxliff", "tmx"]
            .contains(&extension.as_str())
        {
            return Err(Error::file(
                path,
                format!("Reibun translates plain text, not .{extension} files; save it as .txt"),
            ));
        }
        let (text, mut start) = (Text::read(path)?, 0);
        let mut paragraphs = Vec::new();
        for line in text.content.split(['\n', '\r']) {
            paragraphs.extend((!line.trim().is_empty()).then_some(start..start + line.len()));
            start += line.len() + 1;
        }
        Ok(Self { text, paragraphs })
    }

    pub(crate) fn paragraphs(&self) -> impl Iterator<Item = &str> {
        self.paragraphs.iter().map(|bytes| &self.text.content[bytes.clone()])
    }

    /// The file with other paragraphs, and with its own blank lines, line ends and encoding.
    pub(crate) fn write(&self, translations: impl Iterator<Item = String>) -> Vec<u8> {
        let (mut content, mut copied) = (String::new(), 0);
        for (bytes, translation) in self.paragraphs.iter().zip(translations) {
            content.extend([&self.text.content[copied..bytes.start], &translation]);
            copied = bytes.end;
        }
        self.text.encode_like(&(content + &self.text.content[copied..]))
    }
}
