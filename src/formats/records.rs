//! What readers of memories and word lists return.

use crate::hashing::{hash_text, mix};

/// A source and its translation.
#[derive(Clone, PartialEq, Debug)]
pub(crate) struct Unit {
    pub(crate) source: String,
    pub(crate) target: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum EntryKind {
    /// The value is a translation.
    Dictionary,
    /// The value is the translation to use.
    Term,
    /// The value is a translation to avoid.
    Forbidden,
    /// The value names a group of synonyms.
    Synonym,
    /// The value is a broader word.
    Hypernym,
}

#[derive(Clone, PartialEq, Debug)]
pub(crate) struct Entry {
    pub(crate) kind: EntryKind,
    pub(crate) headword: String,
    pub(crate) value: String,
}

impl Entry {
    pub(crate) fn new(kind: EntryKind, headword: &str, value: &str) -> Self {
        Self { kind, headword: headword.trim().to_owned(), value: value.trim().to_owned() }
    }

    /// A group is named after its members, so that importing it again adds nothing.
    pub(crate) fn synonyms(members: &[&str]) -> Vec<Self> {
        let name =
            format!("{:x}", members.iter().fold(0u64, |sum, member| sum.wrapping_add(mix(0, hash_text(member)))));
        members
            .iter()
            .filter(|_| members.len() > 1)
            .map(|member| Self::new(EntryKind::Synonym, member, &name))
            .collect()
    }
}

/// A row that held nothing to import.
#[derive(Clone, PartialEq, Debug)]
pub(crate) struct Skipped {
    pub(crate) line: usize,
    pub(crate) cause: &'static str,
}

/// The usable records of a file, and the rest.
pub(crate) struct Records<T> {
    pub(crate) kept: Vec<T>,
    pub(crate) skipped: Vec<Skipped>,
}

impl<T> Records<T> {
    /// Reads each line that is not blank into any number of records.
    pub(crate) fn by_line<R: IntoIterator<Item = T>>(
        text: &str,
        mut read: impl FnMut(&str) -> Result<R, &'static str>,
    ) -> Self {
        let mut records = Self { kept: Vec::new(), skipped: Vec::new() };
        for (index, line) in super::files::lines(text).enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            match read(line) {
                Ok(read) => records.kept.extend(read),
                Err(cause) => records.skipped.push(Skipped { line: index + 1, cause }),
            }
        }
        records
    }
}
