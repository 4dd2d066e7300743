//! Another wording for some words of a translation, which the translator may take or leave.

use std::ops::Range;
use std::sync::Arc;

use reibun_memory::pairs::Pair;
use reibun_memory::verdicts::Rewording;

use super::proposal::Origin;

/// New text for some bytes of a translation.
#[derive(Clone, PartialEq, Debug)]
pub(crate) struct Rewrite {
    pub bytes: Range<usize>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Suggestion {
    /// Bytes of the segment's source.
    pub source: Vec<Range<usize>>,
    /// In order and apart. There are several where other words must agree, or where marks come in pairs.
    pub(crate) rewrites: Vec<Rewrite>,
    pub origin: Origin,
    pub example: Option<Arc<Pair>>,
    /// How many examples have the new words, and how many were read. Nothing for a term.
    pub times: Option<[usize; 2]>,
    /// By this it is known again, once it has been dismissed.
    pub wording: Rewording,
}

/// A text with its rewrites, and where each of them stands then.
pub(super) fn rewritten<'a>(
    text: &str,
    rewrites: impl IntoIterator<Item = &'a Rewrite>,
) -> (String, Vec<Range<usize>>) {
    let (mut new, mut places, mut copied) = (String::new(), Vec::new(), 0);
    for rewrite in rewrites {
        new += text.get(copied..rewrite.bytes.start).unwrap_or_default();
        // Two neighbours may both have written the space between them.
        let own = if rewrite.bytes.start < copied { rewrite.text.trim_start() } else { &rewrite.text };
        places.push(new.len()..new.len() + own.len());
        new += own;
        copied = copied.max(rewrite.bytes.end);
    }
    (new + &text[copied..], places)
}

impl Suggestion {
    /// The whole translation with this one suggestion taken.
    pub fn taken_in(&self, text: &str) -> String {
        rewritten(text, &self.rewrites).0
    }

    /// The bytes from its first change to its last. Where it only adds a space, they reach over a letter on each side.
    pub fn extent(&self, text: &str) -> Range<usize> {
        let (first, last) = (&self.rewrites[0], &self.rewrites[self.rewrites.len() - 1]);
        visible(text, &first.bytes).start..visible(text, &last.bytes).end
    }

    /// What would stand in its [`Self::extent`].
    pub fn replacement(&self, text: &str) -> String {
        let (bytes, whole) = (self.extent(text), self.taken_in(text));
        whole[bytes.start..whole.len() - (text.len() - bytes.end)].to_owned()
    }

    /// The bytes to underline.
    pub fn places(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        self.rewrites.iter().map(move |rewrite| visible(text, &rewrite.bytes))
    }
}

pub(super) fn visible(text: &str, bytes: &Range<usize>) -> Range<usize> {
    if !text[bytes.clone()].trim().is_empty() {
        return bytes.clone();
    }
    let is_letter = |c: &char| !"‹›".contains(*c);
    let before = text[..bytes.start].chars().next_back().filter(is_letter).map_or(0, char::len_utf8);
    bytes.start - before..bytes.end + text[bytes.end..].chars().next().filter(is_letter).map_or(0, char::len_utf8)
}
