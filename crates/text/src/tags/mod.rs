//! Inline tags, as they stand in a segment's text.
//!
//! `‹1›` and `‹/1›` enclose formatted words, `‹2/›` stands alone, and `‹3:ls -l›` stands for text that must not
//! change. What a tag means is known only to the format that made it.

mod fault;
mod mending;

pub use fault::TagFault;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

pub use mending::{Mended, faults, find_label, has_renumbered, keep_known, mend, missing};

/// At an end of a translation, this says that the white space there is the translation's own, and not the source's.
pub const EDGE: &str = "‹999/›";

/// A word joiner after the bracket keeps a user's own "‹1›" from being a tag.
pub(crate) const ESCAPED: &str = "‹\u{2060}";
const LONGEST_LABEL: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Open,
    Close,
    Alone,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Tag<'a> {
    pub number: u32,
    pub role: Role,
    /// The text that it stands for, if any.
    pub label: &'a str,
}

impl Tag<'_> {
    /// Whether a program fills it in, as `%s` or `{name}`. Such a tag is the same text as its label typed out.
    pub fn is_placeholder(self) -> bool {
        self.label.starts_with(['%', '{', '}', '$', '~', '<'])
    }

    fn identity(self) -> (u32, Role) {
        (self.number, self.role)
    }
}

impl fmt::Display for Tag<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { number, role, label } = self;
        match role {
            Role::Open => write!(formatter, "‹{number}›"),
            Role::Close => write!(formatter, "‹/{number}›"),
            Role::Alone if label.is_empty() => write!(formatter, "‹{number}/›"),
            Role::Alone => write!(formatter, "‹{number}:{label}›"),
        }
    }
}

/// Any text as a tag's label.
pub fn label(text: &str) -> String {
    let words = text.replace(['‹', '›'], "").split_whitespace().collect::<Vec<_>>().join(" ");
    match words.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &words[..end]),
        None => words,
    }
}

/// The tags of a text, with their bytes.
pub fn find(text: &str) -> impl Iterator<Item = (Range<usize>, Tag<'_>)> {
    static TAG: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"‹(?:/[1-9][0-9]{0,7}|[1-9][0-9]{0,7}(?:/|:[^‹›]+)?)›").expect("the pattern is valid")
    });
    TAG.find_iter(text).filter_map(|found| {
        let inner = found.as_str().trim_matches(['‹', '›']);
        let (role, number, label) = match inner.split_once(':') {
            Some((number, label)) => (Role::Alone, number, label),
            None if inner.starts_with('/') => (Role::Close, &inner[1..], ""),
            None => inner.strip_suffix('/').map_or((Role::Open, inner, ""), |number| (Role::Alone, number, "")),
        };
        Some((found.range(), Tag { number: number.parse().ok()?, role, label }))
    })
}

/// Each tag with the text before it, and last the text after all tags.
pub fn parts(text: &str) -> impl Iterator<Item = (&str, Option<Tag<'_>>)> {
    let mut done = 0;
    let tags = find(text).map(|(bytes, tag)| (bytes, Some(tag))).chain([(text.len()..text.len(), None)]);
    tags.map(move |(bytes, tag)| (&text[std::mem::replace(&mut done, bytes.end)..bytes.start], tag))
}

/// Text of a file, made safe to stand among tags.
pub fn escape(text: &str) -> Cow<'_, str> {
    static OPENER: LazyLock<Regex> = LazyLock::new(|| Regex::new("‹([/0-9\u{2060}]|$)").expect("the pattern is valid"));
    if text.contains('‹') { OPENER.replace_all(text, "‹\u{2060}$1") } else { text.into() }
}

pub fn unescape(text: &str) -> Cow<'_, str> {
    if text.contains(ESCAPED) { text.replace(ESCAPED, "‹").into() } else { text.into() }
}

/// Whether there is more than tags and white space.
pub fn has_text(text: &str) -> bool {
    parts(text).any(|(text, _)| !text.trim().is_empty())
}

/// Whether it has a tag that is more than text.
pub fn has_markup(text: &str) -> bool {
    find(text).any(|(bytes, tag)| !tag.is_placeholder() && text[bytes] != *EDGE)
}

/// The text with each label in place of its tag, and the other tags as they are.
pub fn spell_labels(text: &str) -> String {
    let write = |(text, tag): (&str, Option<Tag>)| match tag {
        Some(tag) if tag.label.is_empty() => format!("{text}{tag}"),
        Some(tag) => format!("{text}{}", tag.label),
        None => text.to_owned(),
    };
    parts(text).map(write).collect()
}

/// The text as the engine and the memory know it.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.contains('‹') { unescape(Stripped::new(text).plain.trim()).into_owned().into() } else { text.into() }
}

/// Rewrites the text between the tags.
pub fn map_text(text: &str, mut change: impl FnMut(&str) -> String) -> String {
    parts(text).map(|(text, tag)| change(text) + &tag.map(|tag| tag.to_string()).unwrap_or_default()).collect()
}

/// Gives each tag another number, or drops it.
pub fn map_numbers(text: &str, mut change: impl FnMut(u32) -> Option<u32>) -> String {
    let write = |(text, tag): (&str, Option<Tag>)| {
        let tag = tag.and_then(|tag| Some(Tag { number: change(tag.number)?, ..tag }.to_string()));
        text.to_owned() + &tag.unwrap_or_default()
    };
    parts(text).map(write).collect()
}

/// The text with its tags counted from 1, so that equal sentences are equal anywhere, and their old numbers.
pub fn renumber(text: &str) -> (String, Vec<u32>) {
    let (mut old, mut new) = (Vec::new(), FxHashMap::default());
    let text = map_numbers(text, |number| {
        Some(*new.entry(number).or_insert_with(|| {
            old.push(number);
            old.len() as u32
        }))
    });
    (text, old)
}

/// A text without its tags, and the way back.
pub struct Stripped<'a> {
    /// A label stands in place of its tag.
    pub plain: String,
    pub tags: Vec<Removed<'a>>,
}

pub struct Removed<'a> {
    pub tag: Tag<'a>,
    pub in_plain: Range<usize>,
    /// With the space after it, where that went too.
    pub in_text: Range<usize>,
}

impl<'a> Stripped<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut plain, mut tags, mut done) = (String::new(), Vec::new(), 0);
        for (bytes, tag) in find(text) {
            plain += &text[done..bytes.start];
            let start = plain.len();
            plain += tag.label;
            let doubles_space = tag.label.is_empty() && plain.ends_with(' ') && text[bytes.end..].starts_with(' ');
            done = bytes.end + usize::from(doubles_space);
            tags.push(Removed { tag, in_plain: start..plain.len(), in_text: bytes.start..done });
        }
        Self { plain: plain + &text[done..], tags }
    }

    /// Where bytes of the plain text stand in the tagged one, without the tags around them.
    pub fn locate(&self, bytes: Range<usize>) -> Range<usize> {
        let after = |passed: usize, at: usize| {
            self.tags[..passed].last().map_or(at, |last| last.in_text.end + at.saturating_sub(last.in_plain.end))
        };
        let passed = self.tags.partition_point(|tag| tag.in_plain.end <= bytes.start);
        let start = after(passed, bytes.start);
        let start = self.tags.get(passed).map_or(start, |next| start.min(next.in_text.start));
        start..after(self.tags.partition_point(|tag| tag.in_plain.start < bytes.end), bytes.end).max(start)
    }
}

/// Where `word` stands in `text` other than inside a longer word.
pub fn find_word<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let is_letter = |c: char| c.is_alphanumeric() && !super::words::is_unspaced(c);
    text.match_indices(word).map(|(at, _)| at..at + word.len()).filter(move |bytes| {
        !((word.starts_with(is_letter) && text[..bytes.start].ends_with(is_letter))
            || (word.ends_with(is_letter) && text[bytes.end..].starts_with(is_letter)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stripping_keeps_labels_and_finds_the_way_back() {
        let text = "Run ‹1:ls› ‹2/› in ‹3›a shell‹/3›.";
        let stripped = Stripped::new(text);
        assert_eq!(stripped.plain, "Run ls in a shell.");
        assert_eq!([4..6, 7..9, 10..17].map(|bytes| &text[stripped.locate(bytes)]), ["‹1:ls›", "in", "a shell"]);
    }

    #[test]
    fn a_users_own_brackets_are_no_tag() {
        let escaped = escape("Taste ‹1› und ‹Esc›");
        assert_eq!((find(&escaped).count(), plain(&escaped)), (0, "Taste ‹1› und ‹Esc›".into()));
    }
}
