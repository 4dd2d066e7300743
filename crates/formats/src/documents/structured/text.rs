//! What stands between an element's tags, read from the file itself so that entities and comments survive.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::documents::inline::Inline;
use crate::documents::markup::pattern;
use crate::documents::references::{self, REFERENCE, Spellings};
use crate::documents::resources::message::PLACEHOLDER;
use crate::xml;

pub(super) const WHITE: [char; 4] = [' ', '\t', '\r', '\n'];
const PREDEFINED: [&str; 5] = ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;"];

fn is_entity(reference: &str) -> bool {
    !reference.starts_with("&#") && !PREDEFINED.contains(&reference)
}

/// The file with spaces for its entities, so that it parses without the DTD that defines them, and none is expanded.
pub(super) fn without_entities(source: &str) -> String {
    let blank = |found: &Captures| if is_entity(&found[0]) { " ".repeat(found[0].len()) } else { found[0].to_owned() };
    REFERENCE.replace_all(source, blank).into_owned()
}

/// Letters and punctuation. Names such as `&prod;` and `&part;` are more often a writer's own than mathematics.
fn is_typography(c: char) -> bool {
    matches!(c, '\u{a0}'..='\u{24f}' | '\u{2000}'..='\u{206f}' | '€' | '™')
}

/// A paragraph that is being read.
pub(super) struct Run<'a> {
    source: &'a str,
    /// All before the root element.
    prolog: &'a str,
    preserves_space: bool,
    has_placeholders: bool,
    pub(super) inline: Inline,
    spellings: Spellings,
}

impl<'a> Run<'a> {
    pub(super) fn new(source: &'a str, prolog: &'a str, preserves_space: bool, has_placeholders: bool) -> Self {
        let (inline, spellings) = (Inline::default(), Spellings::default());
        Self { source, prolog, preserves_space, has_placeholders, inline, spellings }
    }

    /// Adds bytes in which no element stands.
    pub(super) fn add(&mut self, bytes: Range<usize>) {
        static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
            pattern(&format!(r"(?s)<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|{}", REFERENCE.as_str()))
        });
        let (raw, mut done, mut text) = (&self.source[bytes.clone()], 0, String::new());
        for found in MARKUP.captures_iter(raw) {
            let whole = found.get_match();
            text += &raw[done..whole.start()];
            done = whole.end();
            if let Some(data) = found.get(1) {
                text += data.as_str();
            } else if let Some(c) = self.character(whole.as_str()) {
                text.push(c);
            } else {
                self.add_text(&std::mem::take(&mut text));
                let label = if whole.as_str().starts_with('&') { whole.as_str() } else { "" };
                self.inline.alone(label, label, (bytes.start + whole.start()..bytes.start + done).into());
            }
        }
        self.add_text(&(text + &raw[done..]));
    }

    /// Nothing for an entity that must stay one, and for a line break or tab that was written so as to be kept.
    fn character(&mut self, reference: &str) -> Option<char> {
        let name = reference.strip_prefix('&')?.trim_end_matches(';');
        let c = references::character(reference).filter(|c| !c.is_control())?;
        let is_declared =
            || self.prolog.split("<!ENTITY").skip(1).any(|own| own.split_whitespace().next() == Some(name));
        if is_entity(reference) && (!is_typography(c) || is_declared()) {
            return None;
        }
        if !c.is_ascii() {
            self.spellings.note(c, reference);
        }
        Some(c)
    }

    fn add_text(&mut self, raw: &str) {
        let text = match self.preserves_space {
            true => raw.replace("\r\n", "\n"),
            false => collapsed(raw),
        };
        match self.has_placeholders {
            true => self.inline.text_with_placeholders(&text, &PLACEHOLDER, xml::escape_attribute),
            false => self.inline.text(&text),
        }
    }

    /// Gives escaped text the references that the paragraph had.
    pub(super) fn spell(&self, escaped: &str) -> String {
        self.spellings.encode(escaped)
    }
}

fn collapsed(raw: &str) -> String {
    let mut text = String::with_capacity(raw.len());
    for c in raw.chars() {
        if !WHITE.contains(&c) {
            text.push(c);
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
    }
    text
}

/// The content of what is a single CDATA section.
pub(super) fn whole_cdata(raw: &str) -> Option<&str> {
    raw.strip_prefix("<![CDATA[")?.strip_suffix("]]>").filter(|data| !data.contains("]]>"))
}

/// The characters of a text that has no markup and no entities.
pub(super) fn only_characters(raw: &str) -> Option<String> {
    quick_xml::escape::unescape(raw).ok().filter(|_| !raw.contains('<')).map(|text| text.replace("\r\n", "\n"))
}
