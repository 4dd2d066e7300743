//! Inline tags, as they stand in a segment's text.
//!
//! `‹1›` and `‹/1›` enclose formatted words, `‹2/›` stands alone, and `‹3:ls -l›` stands for text that must not
//! change. What a tag means is known only to the format that made it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

/// A word joiner after the bracket keeps a user's own "‹1›" from being a tag.
const ESCAPED: &str = "‹\u{2060}";
const LONGEST_LABEL: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Role {
    Open,
    Close,
    Alone,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Tag<'a> {
    pub(crate) number: u32,
    pub(crate) role: Role,
    /// The text that it stands for, if any.
    pub(crate) label: &'a str,
}

impl Tag<'_> {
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
pub(crate) fn label(text: &str) -> String {
    let words = text.replace(['‹', '›'], "").split_whitespace().collect::<Vec<_>>().join(" ");
    match words.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &words[..end]),
        None => words,
    }
}

/// The tags of a text, with their bytes.
pub(crate) fn find(text: &str) -> impl Iterator<Item = (Range<usize>, Tag<'_>)> {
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
pub(crate) fn parts(text: &str) -> impl Iterator<Item = (&str, Option<Tag<'_>>)> {
    let mut done = 0;
    let tags = find(text).map(|(bytes, tag)| (bytes, Some(tag))).chain([(text.len()..text.len(), None)]);
    tags.map(move |(bytes, tag)| (&text[std::mem::replace(&mut done, bytes.end)..bytes.start], tag))
}

/// Text of a file, made safe to stand among tags.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    static OPENER: LazyLock<Regex> = LazyLock::new(|| Regex::new("‹([/0-9\u{2060}]|$)").expect("the pattern is valid"));
    if text.contains('‹') { OPENER.replace_all(text, "‹\u{2060}$1") } else { text.into() }
}

pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if text.contains(ESCAPED) { text.replace(ESCAPED, "‹").into() } else { text.into() }
}

/// Whether there is more than tags and white space.
pub(crate) fn has_text(text: &str) -> bool {
    parts(text).any(|(text, _)| !text.trim().is_empty())
}

/// The text as the engine and the memory know it.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if text.contains('‹') { unescape(Stripped::new(text).plain.trim()).into_owned().into() } else { text.into() }
}

/// Rewrites the text between the tags.
pub(crate) fn map_text(text: &str, mut change: impl FnMut(&str) -> String) -> String {
    parts(text).map(|(text, tag)| change(text) + &tag.map(|tag| tag.to_string()).unwrap_or_default()).collect()
}

/// Gives each tag another number, or drops it.
pub(crate) fn map_numbers(text: &str, mut change: impl FnMut(u32) -> Option<u32>) -> String {
    let write = |(text, tag): (&str, Option<Tag>)| {
        let tag = tag.and_then(|tag| Some(Tag { number: change(tag.number)?, ..tag }.to_string()));
        text.to_owned() + &tag.unwrap_or_default()
    };
    parts(text).map(write).collect()
}

/// The text with its tags counted from 1, so that equal sentences are equal anywhere, and their old numbers.
pub(crate) fn renumber(text: &str) -> (String, Vec<u32>) {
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
pub(crate) struct Stripped<'a> {
    /// A label stands in place of its tag.
    pub(crate) plain: String,
    pub(crate) tags: Vec<Removed<'a>>,
}

pub(crate) struct Removed<'a> {
    pub(crate) tag: Tag<'a>,
    pub(crate) in_plain: Range<usize>,
    /// With the space after it, where that went too.
    pub(crate) in_text: Range<usize>,
}

impl<'a> Stripped<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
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
    pub(crate) fn locate(&self, bytes: Range<usize>) -> Range<usize> {
        let after = |passed: usize, at: usize| {
            self.tags[..passed].last().map_or(at, |last| last.in_text.end + at.saturating_sub(last.in_plain.end))
        };
        let passed = self.tags.partition_point(|tag| tag.in_plain.end <= bytes.start);
        let start = after(passed, bytes.start);
        let start = self.tags.get(passed).map_or(start, |next| start.min(next.in_text.start));
        start..after(self.tags.partition_point(|tag| tag.in_plain.start < bytes.end), bytes.end).max(start)
    }
}

/// The source's tags that a translation lacks, in their order. Typing a tag's label is as good as placing it.
pub(crate) fn missing<'a>(source: &'a str, target: &str) -> Vec<Tag<'a>> {
    let target = adopt_labels(source, target);
    let placed: FxHashSet<_> = find(&target).map(|(_, tag)| tag.identity()).collect();
    find(source).map(|(_, tag)| tag).filter(|tag| !placed.contains(&tag.identity())).collect()
}

fn adopt_labels(source: &str, target: &str) -> String {
    let placed: FxHashSet<_> = find(target).map(|(_, tag)| tag.identity()).collect();
    let wanted = find(source).filter(|(_, tag)| !tag.label.is_empty() && !placed.contains(&tag.identity()));
    wanted.fold(target.to_owned(), |target, (_, tag)| {
        let mut is_placed = false;
        map_text(&target, |text| match find_word(text, tag.label).next().filter(|_| !is_placed) {
            Some(bytes) => {
                is_placed = true;
                format!("{}{tag}{}", &text[..bytes.start], &text[bytes.end..])
            }
            None => text.to_owned(),
        })
    })
}

/// Where `word` stands in `text` other than inside a longer word.
pub(crate) fn find_word<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let is_letter = |c: char| c.is_alphanumeric() && !super::words::is_unspaced(c);
    text.match_indices(word).map(|(at, _)| at..at + word.len()).filter(move |bytes| {
        !((word.starts_with(is_letter) && text[..bytes.start].ends_with(is_letter))
            || (word.ends_with(is_letter) && text[bytes.end..].starts_with(is_letter)))
    })
}

/// What is wrong with the tags of a translation. `earlier` is the translation that its file came with.
pub(crate) fn faults(source: &str, earlier: &str, target: &str) -> Vec<String> {
    let mut faults: Vec<String> =
        missing(source, target).iter().map(|tag| format!("The tag {tag} is missing.")).collect();
    let known: FxHashSet<_> = find(source).chain(find(earlier)).map(|(_, tag)| tag.identity()).collect();
    let (mut seen, mut open) = (FxHashSet::default(), Vec::new());
    for (_, tag) in find(target) {
        if !known.contains(&tag.identity()) {
            faults.push(format!("The tag {tag} is not in the source."));
        } else if !seen.insert(tag.identity()) {
            faults.push(format!("The tag {tag} stands twice."));
        } else if tag.role == Role::Open && known.contains(&(tag.number, Role::Close)) {
            if seen.contains(&(tag.number, Role::Close)) {
                faults.push(format!("The tag {tag} stands after its end."));
            } else {
                open.push(tag.number);
            }
        } else if let Some(depth) = open.iter().position(|&number| number == tag.number) {
            open.remove(depth);
            faults.extend(open.get(depth).map(|inner| format!("The tags ‹{}› and ‹{inner}› cross.", tag.number)));
        }
    }
    faults
}

/// A translation with each of the source's tags exactly once, and no others but those of `earlier`.
/// What is missing goes to the end, since it may hold a picture or a footnote.
pub(crate) fn complete(source: &str, earlier: &str, target: &str, restore_labels: bool) -> String {
    let mut unused: FxHashSet<_> = find(source).chain(find(earlier)).map(|(_, tag)| tag.identity()).collect();
    let mut whole = String::new();
    for (text, tag) in parts(&adopt_labels(source, target)) {
        whole += text;
        whole
            .extend(tag.map(|tag| if unused.remove(&tag.identity()) { tag.to_string() } else { tag.label.to_owned() }));
    }
    let lacking: Vec<_> = find(source).map(|(_, tag)| tag).filter(|tag| unused.contains(&tag.identity())).collect();
    for tag in lacking.iter().filter(|tag| restore_labels || tag.label.is_empty()) {
        match tag.role {
            Role::Open if find(&whole).any(|(_, other)| other.number == tag.number) => {
                whole.insert_str(0, &tag.to_string())
            }
            _ => whole += &format!("{}{tag}", if tag.label.is_empty() { "" } else { " " }),
        }
    }
    whole
}

/// The text after a keystroke that ended at `cursor`, with no tag half changed: one that lost a part goes
/// whole, and what was typed into one moves behind it. Also returns the cursor.
pub(crate) fn protect(old: &str, new: &str, cursor: usize) -> Option<(String, usize)> {
    let kept_end = new.get(cursor..).filter(|end| old.ends_with(end))?.len();
    let (before, typed) = (&old[..old.len() - kept_end], &new[..cursor]);
    let start = before.chars().zip(typed.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum::<usize>();
    let around = |at: usize| find(old).map(|(bytes, _)| bytes).find(|bytes| bytes.start < at && at < bytes.end);
    let removed = match (around(start), around(before.len())) {
        (None, None) => return None,
        (Some(tag), _) if start == before.len() => tag.end..tag.end,
        (first, last) => first.map_or(start, |tag| tag.start)..last.map_or(before.len(), |tag| tag.end),
    };
    let head = [&old[..removed.start], &typed[start..]].concat();
    Some(([&head, &old[removed.end..]].concat(), head.len()))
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

    #[test]
    fn faults_are_named_and_made_good() {
        let source = "‹1›a‹/1› ‹2›b‹/2›‹3/› ‹4:ls›";
        assert!(faults(source, "", "‹2›b‹/2› ls ‹1›a‹/1›‹3/›").is_empty());
        assert_eq!(
            faults(source, "", "‹/1›a‹1› ‹9/›‹4:ls›‹4:ls› ‹2›b‹/2›"),
            [
                "The tag ‹3/› is missing.",
                "The tag ‹1› stands after its end.",
                "The tag ‹9/› is not in the source.",
                "The tag ‹4:ls› stands twice."
            ]
        );
        assert_eq!(faults(source, "", "‹1›a‹2›‹/1›b‹/2›‹3/›ls"), ["The tags ‹1› and ‹2› cross."]);
        assert_eq!(complete(source, "‹5/›", "x‹/1› ‹9/›‹5/›ls", true), "‹1›x‹/1› ‹5/›‹4:ls›‹2›‹/2›‹3/›");
    }

    #[test]
    fn a_tag_is_deleted_whole_and_never_typed_into() {
        assert_eq!(protect("a‹1›b", "a‹1b", 5), Some(("ab".into(), 1)));
        assert_eq!(protect("a‹1›b", "a1›b", 1), Some(("ab".into(), 1)));
        assert_eq!(protect("a‹1›b", "a‹x1›b", 5), Some(("a‹1›xb".into(), 9)));
        assert_eq!(protect("a‹1›b", "a‹1›", 8), None);
    }
}
