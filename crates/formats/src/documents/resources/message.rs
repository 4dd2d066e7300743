//! One string of a program: its placeholders, its HTML, and the arguments of ICU's MessageFormat.
//!
//! A plural or a choice is one tag in its sentence, and each of its branches is a paragraph after that. So no
//! translation can break the message's structure.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use reibun_text::icu::{Apostrophes, Selection};
use reibun_text::placeholders::PRINTF;
use reibun_text::tags;

use crate::documents::html_strings::{self, Markup};
use crate::documents::inline::Inline;
use crate::documents::markup::pattern;
use crate::documents::pass::Pass;
use crate::documents::references::Spellings;

/// Of ICU arguments in one another.
const MOST_DEPTH: usize = 256;

pub(in crate::documents) static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| {
    let forms = [
        // i18next, Mustache, Angular and Go.
        r"\{\{[^{}]*\}\}\}?",
        // In a file of messages, any name in braces is a field, whatever follows it.
        r"[$%]?\{\s*[\w.$-]*\s*(?:[,:!][^{}]*)?\}",
        // References to other messages in i18next and Vue, and the names of browser extensions and Symfony.
        r"\$t\([^()]*\)|@(?:\.[a-z]+)?:[A-Za-z_](?:[A-Za-z0-9_.]*[A-Za-z0-9_])?|\$[A-Za-z_][A-Za-z0-9_]*\$|%[a-z_]{2,}%",
        // printf, strftime and Qt.
        &format!(r"%%|{PRINTF}(?:[sd@]|[A-Za-z](?-u:\b))|%[0-9]+"),
    ];
    pattern(&forms.join("|"))
});

/// Whether the whole string is an address, a file's name or a colour.
pub(in crate::documents) fn is_data(text: &str) -> bool {
    static DATA: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^(?:(?:[a-z]+://|mailto:|\.{1,2}/)\S*|/[\w.-]+/\S*|#[0-9a-fA-F]{3,8}|[\w/-]+\.(?:png|jpg|gif|svg|html))$",
        )
    });
    DATA.is_match(text)
}

/// The string's translation, if any of it changed.
pub(in crate::documents) fn translate(pass: &mut Pass, text: &str, apostrophes: Apostrophes) -> Option<String> {
    if is_data(text) {
        return None;
    }
    let markup = html_strings::find(text);
    pass.in_text(text, |inner| Message { text, markup: &markup, apostrophes }.offer(inner, 0..text.len(), false, 0))
}

struct Message<'a> {
    text: &'a str,
    markup: &'a [Markup],
    apostrophes: Apostrophes,
}

#[derive(Default)]
struct Paragraph {
    start: usize,
    inline: Inline,
    spellings: Spellings,
    selections: Vec<Selection>,
}

impl Message<'_> {
    /// In a plural, `#` is the number.
    fn offer(&self, pass: &mut Pass, bytes: Range<usize>, in_plural: bool, depth: usize) {
        let mut paragraph = Paragraph { start: bytes.start, ..Paragraph::default() };
        let (mut at, mut done, within) = (bytes.start, bytes.start, &self.text[..bytes.end]);
        let mut placeholder = PLACEHOLDER.find_at(within, at);
        while let Some(c) = within[at..].chars().next() {
            if placeholder.is_some_and(|found| found.start() < at) {
                placeholder = PLACEHOLDER.find_at(within, at);
            }
            let tag = self.markup.binary_search_by_key(&at, |tag| tag.bytes.start).ok().map(|own| &self.markup[own]);
            if let Some(tag) = tag.filter(|tag| tag.bytes.end <= bytes.end) {
                self.add_text(&mut paragraph, done..at);
                if tag.is_block() {
                    let next = Paragraph { start: tag.bytes.end, ..Paragraph::default() };
                    self.finish(pass, std::mem::replace(&mut paragraph, next), at, in_plural, depth);
                } else {
                    tag.add_to(&mut paragraph.inline, &tag.name, tag.bytes.clone().into());
                }
                (at, done) = (tag.bytes.end, tag.bytes.end);
                continue;
            }
            let selection =
                if c == '{' && depth < MOST_DEPTH { Selection::at(within, at, self.apostrophes) } else { None };
            let end = match c {
                '\'' if self.apostrophes == Apostrophes::Quote && within[at + 1..].starts_with('\'') => {
                    at += 2;
                    continue;
                }
                '\'' => self.apostrophes.quoted_end(within, at, in_plural),
                '#' if in_plural => Some(at + 1),
                _ => selection.as_ref().map(|own| own.bytes.end),
            };
            let Some(end) = end.or(placeholder.filter(|found| found.start() == at).map(|found| found.end())) else {
                at += c.len_utf8();
                continue;
            };
            self.add_text(&mut paragraph, done..at);
            let label = selection.as_ref().map_or(&within[at..end], |own| own.label.as_str());
            paragraph.inline.alone(label, label, (at..end).into());
            paragraph.selections.extend(selection);
            (at, done) = (end, end);
        }
        self.add_text(&mut paragraph, done..at);
        self.finish(pass, paragraph, at, in_plural, depth);
    }

    fn add_text(&self, paragraph: &mut Paragraph, bytes: Range<usize>) {
        let mut text = self.text[bytes].to_owned();
        if !self.markup.is_empty() {
            text = paragraph.spellings.decode(&text);
        }
        if self.apostrophes == Apostrophes::Quote {
            text = text.replace("''", "'");
        }
        paragraph.inline.text(&text);
    }

    fn finish(&self, pass: &mut Pass, mut paragraph: Paragraph, end: usize, in_plural: bool, depth: usize) {
        let text = paragraph.inline.finish();
        let has_letters = tags::parts(&text).any(|(text, _)| text.contains(char::is_alphabetic));
        let translation = if has_letters { pass.offer(text, &paragraph.inline, None) } else { None };
        for selection in paragraph.selections {
            for branch in selection.branches {
                self.offer(pass, branch.bytes, in_plural || selection.is_plural, depth + 1);
            }
        }
        if let Some(translation) = translation {
            let escape = |text: &str| self.quote(&paragraph.spellings.encode(text));
            let new = paragraph.inline.render(&translation.text, pass, escape);
            pass.replace(paragraph.start..end, new);
        }
    }

    /// Keeps typed apostrophes and stray braces from being ICU's syntax. A placeholder that is typed stays one.
    fn quote(&self, text: &str) -> String {
        static BRACES: LazyLock<Regex> = LazyLock::new(|| pattern(r"(\{\s*\w+\s*(?:,[^{}]*)?\})|[{}][{}']*"));
        if self.apostrophes == Apostrophes::Text {
            return text.to_owned();
        }
        let mut doubled = String::new();
        for (at, c) in text.char_indices() {
            doubled.push(c);
            let is_harmless = || {
                text[at + 1..].starts_with(|next: char| !"{}#<>|'".contains(next))
                    && !text[..at].ends_with(['{', '}', '\''])
            };
            if c == '\'' && !is_harmless() {
                doubled.push(c);
            }
        }
        let quote =
            |found: &Captures| if found.get(1).is_some() { found[0].to_owned() } else { format!("'{}'", &found[0]) };
        BRACES.replace_all(&doubled, quote).into_owned()
    }
}
