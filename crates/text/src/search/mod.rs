//! Finding and replacing in a segment's text as its reader sees it: tags are no obstacle, and none is ever lost.

mod reading;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex, RegexBuilder};
use unicode_normalization::char::is_combining_mark;

use super::spelling::{Case, capitalise};
use super::words::is_unspaced;
use crate::error::TextError;
use reading::PlainText;

/// The bytes that a compiled pattern may take. With it, the time of a search is bounded too.
const LARGEST_PATTERN: usize = 4 << 20;

/// In a replacement: `$$`, a group by its number, or one by its name or number in braces.
static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\$\$|[$\\]([0-9]+)|\$\{(\w+)\}").expect("the pattern is valid"));

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Options {
    pub match_case: bool,
    pub whole_words: bool,
    /// Whether the text to find is a regular expression.
    pub is_pattern: bool,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Hit {
    /// In the text with its tags.
    pub bytes: Range<usize>,
    /// In the text without them. A replacement further on does not move it.
    pub seen: Range<usize>,
}

pub struct Replaced {
    pub text: String,
    /// Where each replacement stands in the new text.
    pub places: Vec<Hit>,
    /// How many hits stay, since replacing them would change the text that a tag stands for.
    pub protected: usize,
}

#[derive(Clone)]
pub struct Search {
    regex: Regex,
    /// For whole words, where the first of a pattern's alternatives stops short of the word's end.
    to_word_end: Option<Regex>,
    options: Options,
    /// Whether the user wrote the text to find with no capital.
    is_lower_case: bool,
}

impl Search {
    /// Nothing for an empty text. The error tells the user what is wrong with a pattern.
    pub fn new(text: &str, options: Options) -> Result<Option<Self>, TextError> {
        if text.is_empty() {
            return Ok(None);
        }
        let pattern = if options.is_pattern { text.to_owned() } else { regex::escape(text) };
        let compile = |pattern: &str| {
            RegexBuilder::new(pattern).case_insensitive(!options.match_case).size_limit(LARGEST_PATTERN).build()
        };
        let regex = compile(&pattern).map_err(explain)?;
        let to_word_end = (options.whole_words && options.is_pattern)
            .then(|| compile(&format!(r"(?:{pattern})\b{{end-half}}")).ok())
            .flatten();
        Ok(Some(Self { regex, to_word_end, options, is_lower_case: !text.contains(char::is_uppercase) }))
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.matches(&PlainText::of(text)).next().is_some()
    }

    pub fn find(&self, text: &str) -> Vec<Hit> {
        let reading = PlainText::of(text);
        self.matches(&reading).map(|(seen, _)| reading.hit(seen)).collect()
    }

    /// The hits in order, each with the expression that found it. One of no length is no hit.
    fn matches<'a>(&'a self, reading: &'a PlainText) -> impl Iterator<Item = (Range<usize>, &'a Regex)> {
        let (seen, mut from) = (reading.seen(), 0);
        let is_hit = |bytes: &Range<usize>| {
            let is_whole = || is_word_edge(reading, bytes.start) && is_word_edge(reading, bytes.end);
            !bytes.is_empty() && (!self.options.whole_words || is_whole())
        };
        std::iter::from_fn(move || {
            loop {
                let first = self.regex.find_at(seen, from)?.range();
                let start = first.start;
                let longer = self.to_word_end.iter().filter_map(|regex| Some((regex.find_at(seen, start)?, regex)));
                let longer = longer.map(|(found, regex)| (found.range(), regex));
                let mut candidates = std::iter::once((first, &self.regex)).chain(longer);
                if let Some(found) = candidates.find(|(bytes, _)| bytes.start == start && is_hit(bytes)) {
                    from = found.0.end;
                    return Some(found);
                }
                from = start + seen[start..].chars().next()?.len_utf8();
            }
        })
    }

    /// Refuses a replacement that names a group which the pattern lacks.
    pub fn check(&self, replacement: &str) -> Result<(), TextError> {
        let exists = |group: &str| match group.parse::<usize>() {
            Ok(number) => number < self.regex.captures_len(),
            Err(_) => self.regex.capture_names().flatten().any(|name| name == group),
        };
        let mut groups = REFERENCE.captures_iter(replacement).filter_map(|reference| group_of(&reference));
        match groups.find(|group| self.options.is_pattern && !exists(group)) {
            Some(group) => Err(TextError::NoSuchGroup { group: group.to_string() }),
            None => Ok(()),
        }
    }

    /// Replaces the hits that start within `starts`, which counts as [`Hit::seen`] does.
    pub fn replace(&self, text: &str, replacement: &str, starts: Range<usize>) -> Replaced {
        let reading = PlainText::of(text);
        let wanted = self.matches(&reading).filter(|(seen, _)| starts.contains(&seen.start));
        reading.rewrite(wanted.map(|(seen, regex)| {
            let new = match self.options.is_pattern.then(|| regex.captures_at(reading.seen(), seen.start)).flatten() {
                Some(groups) => expand(replacement, &groups),
                None => replacement.to_owned(),
            };
            (seen.clone(), self.in_case_of(&reading.seen()[seen], new))
        }))
    }

    /// A search that ignores case hands the capitals of a hit on, unless the replacement has its own or is about them.
    fn in_case_of(&self, old: &str, new: String) -> String {
        let first_word = new.split_whitespace().next().unwrap_or_default();
        if self.options.match_case || Case::of(first_word) != Case::Lower || old.to_lowercase() == new.to_lowercase() {
            return new;
        }
        let is_in_capitals = Case::of(old) == Case::Upper && old.chars().filter(|c| c.is_uppercase()).count() > 1;
        let first_letter = |text: &str| text.find(char::is_alphanumeric).unwrap_or(text.len());
        if is_in_capitals {
            // Who looks for "USB" means an acronym, whose capitals say nothing of its place.
            if self.is_lower_case { new.to_uppercase() } else { new }
        } else if old[first_letter(old)..].starts_with(char::is_uppercase) {
            let (marks, words) = new.split_at(first_letter(&new));
            marks.to_owned() + &capitalise(words)
        } else {
            new
        }
    }
}

/// In a script without spaces, any place may be one.
fn is_word_edge(reading: &PlainText, at: usize) -> bool {
    let is_in_word = |c: char| (c.is_alphanumeric() || c == '_' || is_combining_mark(c)) && !is_unspaced(c);
    let (before, after) = reading.seen().split_at(at);
    !(before.ends_with(is_in_word) && after.starts_with(is_in_word)) || reading.is_parted_at(at)
}

fn group_of<'a>(reference: &Captures<'a>) -> Option<&'a str> {
    reference.get(1).or(reference.get(2)).map(|group| group.as_str())
}

/// Unlike the library's own expansion, this reads `$1st` as the first group and "st".
fn expand(replacement: &str, groups: &Captures) -> String {
    let text_of = |reference: &Captures| {
        let Some(group) = group_of(reference) else { return "$" };
        let found = group.parse().map_or_else(|_| groups.name(group), |number| groups.get(number));
        found.map_or("", |found| found.as_str())
    };
    REFERENCE.replace_all(replacement, text_of).into_owned()
}

fn explain(error: regex::Error) -> TextError {
    match error {
        // The lines before the last draw the pattern, for a terminal.
        regex::Error::Syntax(report) => {
            let reason = report.lines().last().unwrap_or_default().trim_start_matches("error: ");
            TextError::NoRegex { reason: reason.to_string() }
        }
        _ => TextError::SearchTooLarge,
    }
}
