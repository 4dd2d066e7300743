//! References to characters, such as `&eacute;`. A translator sees the character, and the file gets its own spelling back.

use std::sync::LazyLock;

use pulldown_cmark::{Event, Parser};
use regex::{Captures, Regex};

use super::markup::pattern;

/// Also a reference to an entity that stands for more than a character.
pub(super) static REFERENCE: LazyLock<Regex> = LazyLock::new(|| pattern(r"&(?:#[0-9]+|#[xX][0-9a-fA-F]+|[\w.:-]+);"));

/// By its number, or by its name in HTML, whose names are those of the ISO sets that DocBook uses.
pub(super) fn character(reference: &str) -> Option<char> {
    if let Some(number) = reference.strip_prefix("&#") {
        let number = number.trim_end_matches(';');
        let code = number.strip_prefix(['x', 'X']).map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
        return char::from_u32(code.ok()?);
    }
    // CommonMark has HTML's table of names.
    let text =
        Parser::new(reference).find_map(|event| if let Event::Text(text) = event { Some(text) } else { None })?;
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

/// The references that a paragraph had.
#[derive(Default)]
pub(super) struct Spellings(Vec<(char, String)>);

impl Spellings {
    pub(super) fn note(&mut self, character: char, reference: &str) {
        if self.of(character).is_none() {
            self.0.push((character, reference.to_owned()));
        }
    }

    fn of(&self, character: char) -> Option<&str> {
        self.0.iter().find(|(own, _)| *own == character).map(|(_, reference)| reference.as_str())
    }

    /// Reads the text of HTML.
    pub(super) fn decode(&mut self, html: &str) -> String {
        let decode = |found: &Captures| {
            let reference = found.get_match();
            // Decoded, `&amp;lt;` would be written back as the reference that it only shows.
            let shows_reference = |c: char| c == '&' && continues_reference(&html[reference.end()..]);
            match character(reference.as_str()).filter(|&c| !c.is_control() && c != ' ' && !shows_reference(c)) {
                Some(c) => {
                    self.note(c, reference.as_str());
                    c.to_string()
                }
                None => reference.as_str().to_owned(),
            }
        };
        REFERENCE.replace_all(html, decode).into_owned()
    }

    /// A reference that the text has already stays one.
    pub(super) fn encode(&self, text: &str) -> String {
        let mut encoded = String::new();
        for (at, c) in text.char_indices() {
            match self.of(c).filter(|_| c != '&' || !continues_reference(&text[at + 1..])) {
                Some(reference) => encoded += reference,
                None => encoded.push(c),
            }
        }
        encoded
    }
}

/// Whether an ampersand before this text would start a reference.
fn continues_reference(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    rest.len() < text.len() && rest.starts_with(';')
}
