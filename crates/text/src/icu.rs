//! The arguments of ICU's MessageFormat that have branches: `{count, plural, one {# file} other {# files}}`.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

const OPENING: &str = r"\{\s*([\w.]+)\s*,\s*(plural|selectordinal|select)\s*,(?:\s*offset:\s*[0-9]+)?";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

static ANY_OPENING: LazyLock<Regex> = LazyLock::new(|| pattern(OPENING));

/// What an apostrophe means in a message.
#[derive(Clone, Copy, PartialEq)]
pub enum Apostrophes {
    Text,
    /// As in ICU, where `l'{name}` would show the braces.
    Quote,
}

impl Apostrophes {
    /// `{name}` alone is common to many libraries, so only a plural or a choice shows that a file is for ICU.
    pub fn of(file: &str) -> Self {
        if ANY_OPENING.is_match(file) { Self::Quote } else { Self::Text }
    }

    /// Where the literal text ends that an apostrophe starts.
    pub fn quoted_end(self, text: &str, at: usize, in_plural: bool) -> Option<usize> {
        let starts = text[at + 1..].starts_with(|c: char| c == '{' || c == '}' || (in_plural && c == '#'));
        if self == Self::Text || !starts {
            return None;
        }
        let mut end = at + 1;
        loop {
            end += text[end..].find('\'')? + 1;
            if !text[end..].starts_with('\'') {
                return Some(end);
            }
            end += 1;
        }
    }

    /// Where the brace stands that closes a branch.
    fn branch_end(self, text: &str, mut at: usize, in_plural: bool) -> Option<usize> {
        let mut open = 0;
        loop {
            at += text[at..].find(['{', '}', '\''])?;
            match text.as_bytes()[at] {
                b'}' if open == 0 => return Some(at),
                b'}' => open -= 1,
                b'{' => open += 1,
                _ if text[at + 1..].starts_with('\'') => at += 1,
                _ => at = self.quoted_end(text, at, in_plural).map_or(at, |end| end - 1),
            }
            at += 1;
        }
    }
}

/// An argument of the type `plural`, `selectordinal` or `select`.
pub struct Selection {
    /// Such as `{count, plural}`.
    pub label: String,
    pub bytes: Range<usize>,
    pub is_plural: bool,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// Between its braces.
    pub bytes: Range<usize>,
    pub is_singular: bool,
}

impl Selection {
    /// The one that starts at a byte, if it is whole.
    pub fn at(text: &str, start: usize, apostrophes: Apostrophes) -> Option<Self> {
        static HEAD: LazyLock<Regex> = LazyLock::new(|| pattern(&format!("^{OPENING}")));
        static KEYWORD: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s*[^\s{}]+\s*\{"));
        let head = HEAD.captures(&text[start..])?;
        let (mut at, mut branches, is_plural) = (start + head[0].len(), Vec::new(), &head[2] != "select");
        while let Some(keyword) = KEYWORD.find(&text[at..]) {
            let end = apostrophes.branch_end(text, at + keyword.end(), is_plural)?;
            let is_singular = matches!(keyword.as_str().trim_end_matches('{').trim(), "one" | "=1");
            branches.push(Branch { bytes: at + keyword.end()..end, is_singular });
            at = end + 1;
        }
        let end = text.len() - text[at..].trim_start().strip_prefix('}')?.len();
        Some(Self { label: format!("{{{}, {}}}", &head[1], &head[2]), bytes: start..end, is_plural, branches })
    }

    /// In a text that does not say what its apostrophes mean.
    pub fn first(text: &str) -> Option<Self> {
        let start = ANY_OPENING.find(text)?.start();
        Self::at(text, start, Apostrophes::Text).or_else(|| Self::at(text, start, Apostrophes::Quote))
    }
}
