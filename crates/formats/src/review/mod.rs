//! A document's segments as a file for a reviewer who has no Reibun, and that file as it comes back.

mod table;
mod table_reading;
#[cfg(test)]
mod tests;
mod xliff;

use std::fmt;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::hashing::hash_text;
use reibun_text::language::Language;
use reibun_text::records::State;

use super::options::Options;
use super::{package, xml};
use crate::FormatError;

pub const EXTENSIONS: [&str; 3] = ["docx", "xlf", "xliff"];

/// What a row carries with it, so that nothing need be remembered of an export.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct RowKey {
    /// From [`RowKey::name`].
    pub segment: u64,
    /// The [`fingerprint`] of the translation that was exported.
    pub exported: u32,
}

impl RowKey {
    /// Twelve hexadecimal digits for whatever names a segment.
    pub fn name(parts: &[&str]) -> u64 {
        hash_text(&parts.join("\u{1f}")) >> 16
    }

    fn find(text: &str) -> Option<Self> {
        static KEY: LazyLock<Regex> =
            LazyLock::new(|| Regex::new("(?i)([0-9a-f]{12})-([0-9a-f]{8})").expect("the pattern is valid"));
        let found = KEY.captures(text)?;
        Some(Self {
            segment: u64::from_str_radix(&found[1], 16).ok()?,
            exported: u32::from_str_radix(&found[2], 16).ok()?,
        })
    }
}

impl fmt::Display for RowKey {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:012x}-{:08x}", self.segment, self.exported)
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Equal for texts that differ only in what a file, or a program that saves it again, does not keep.
pub fn fingerprint(text: &str) -> u32 {
    hash_text(xml::escape(&with_line_feeds(text)).trim().nfc().collect::<String>().as_str()) as u32
}

pub struct Sheet<'a> {
    /// The name of the document's file.
    pub document: String,
    pub languages: [&'a Language; 2],
    pub rows: Vec<ReviewRow<'a>>,
}

pub struct ReviewRow<'a> {
    pub key: RowKey,
    pub source: &'a str,
    pub target: &'a str,
    pub state: State,
    pub is_locked: bool,
    /// What a bilingual file says of the segment.
    pub context: &'a str,
}

impl Sheet<'_> {
    pub fn write(&self, path: &Path) -> Result<()> {
        match files::extension(path).as_str() {
            "docx" => files::write_atomically(path, &table::write(self).in_file(path)?),
            "xlf" | "xliff" => files::write_text(path, &xliff::write(self)),
            _ => Err(Error::file(path, FormatError::ReviewEnding)),
        }
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct Comment {
    /// Empty where the file does not say.
    pub author: String,
    pub text: String,
}

impl Comment {
    pub fn unsigned(text: String) -> Self {
        Self { author: String::new(), text }
    }
}

impl fmt::Display for Comment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let author = if self.author.is_empty() { "Reviewer" } else { &self.author };
        write!(formatter, "{author}: {}", self.text)
    }
}

/// A reviewer's copy.
#[derive(Default, Debug)]
pub struct Returned {
    /// What it says that it is a review of.
    pub title: String,
    pub rows: Vec<ReturnedRow>,
    /// Those that belong to no row.
    pub comments: Vec<Comment>,
}

/// Its texts are as they read with every tracked change accepted.
#[derive(Default, Debug)]
pub struct ReturnedRow {
    pub key: Option<RowKey>,
    pub source: String,
    pub target: String,
    /// Of the tracked changes in the translation.
    pub authors: Vec<String>,
    /// Whether the translation was changed with tracking off, in a format that can track.
    pub has_untracked: bool,
    pub comments: Vec<Comment>,
}

impl Returned {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        Self::from_bytes(&files::read_bytes(path)?, options).in_file(path)
    }

    fn from_bytes(bytes: &[u8], options: &Options) -> std::result::Result<Self, FormatError> {
        let copy = if package::is_package(bytes) { table_reading::read(bytes) } else { xliff::read(bytes, options) }?;
        if copy.rows.iter().all(|row| row.key.is_none()) {
            return Err(FormatError::NoReviewCopy);
        }
        Ok(copy)
    }
}

fn add_author(authors: &mut Vec<String>, element: &xml::Element) {
    let author = element.attribute("author").unwrap_or_default().trim();
    if !author.is_empty() && !authors.iter().any(|known| known == author) {
        authors.push(author.to_owned());
    }
}
