//! What documentation tools add inside Markdown's lines: templates, wiki links, attribute lists, formulas and more.

use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::{Event, Parser, Tag};
use regex::Regex;

use reibun_text::words::is_unspaced;

use super::super::html;
use super::super::markup::masking::{Cover, Masked};
use super::super::markup::templates::{self, stretch_at};
use super::super::markup::{ATTRIBUTE_LIST, Class, Kind, Token, pattern};
use super::{OPTIONS, directives};

/// Sorted stretches of a file, by a first reading.
#[derive(Default)]
pub(super) struct Layout {
    /// Code, comments and scripts.
    literal: Vec<Range<usize>>,
    html_blocks: Vec<Range<usize>>,
    tables: Vec<Range<usize>>,
}

impl Layout {
    pub(super) fn of(text: &str) -> Self {
        let mut layout = Self::default();
        for (event, bytes) in Parser::new_ext(text, OPTIONS).into_offset_iter() {
            let Some(raw) = text.get(bytes.clone()) else { continue };
            match event {
                Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => layout.literal.push(bytes),
                Event::InlineHtml(_) if raw.starts_with("<!--") => layout.literal.push(bytes),
                Event::Start(Tag::HtmlBlock) => {
                    let unread = html::unread(raw).into_iter();
                    layout.literal.extend(unread.map(|own| bytes.start + own.start..bytes.start + own.end));
                    layout.html_blocks.push(bytes);
                }
                Event::Start(Tag::Table(_)) => layout.tables.push(bytes),
                _ => {}
            }
        }
        layout
    }

    pub(super) fn is_literal(&self, at: usize) -> bool {
        stretch_at(&self.literal, at).is_some()
    }

    /// A piece on lines of its own ends a paragraph, but must not end a table or a block of HTML.
    fn cover(&self, token: &Token) -> Cover {
        let at = token.bytes.start;
        let is_in_html = stretch_at(&self.html_blocks, at).is_some_and(|block| block.start < at);
        let is_enclosed = is_in_html || stretch_at(&self.tables, at).is_some();
        if matches!(token.kind, Kind::Edge) && !is_enclosed { Cover::Blank("") } else { Cover::Word }
    }
}

pub(super) fn hide(masked: &mut Masked, layout: &Layout, is_mdx: bool) {
    let source = masked.source;
    // In MDX braces hold JavaScript, and in a component's tag they do so anywhere.
    hide_from(masked, layout, |at| match source.as_bytes()[at] {
        b'<' => Some(vec![directives::component(source, at)?]),
        b'{' if is_mdx => {
            let end = at + 1 + directives::length_to(&source[at + 1..], '}')?;
            Some(vec![attribute_list(source, at).unwrap_or_else(|| code(source, "expression", at..end))])
        }
        _ => None,
    });
    for bytes in templates::find(&masked.text, &layout.literal) {
        if source.get(bytes.clone()).is_some() && !source[..bytes.start].ends_with('\\') {
            let token = templates::token(source, bytes);
            let cover = layout.cover(&token);
            masked.hide(token, cover);
        }
    }
    hide_from(masked, layout, |at| match source.as_bytes()[at] {
        b'[' | b'!' => wiki_link(source, at),
        b'{' => Some(vec![attribute_list(source, at).or_else(|| shortcode(source, at))?]),
        b'$' | b'\\' => Some(vec![code(source, "formula", at..at + formula_length(&source[at..])?)]),
        b':' | b'+' if !source[..at].ends_with(|c: char| c.is_ascii_alphanumeric()) => {
            Some(vec![shortcode(source, at)?])
        }
        _ => None,
    });
}

/// Hides what `read` finds at any mark that is not code, hidden or escaped.
fn hide_from(masked: &mut Masked, layout: &Layout, read: impl Fn(usize) -> Option<Vec<Token>>) {
    for at in 0..masked.text.len() {
        let text = masked.text.as_bytes();
        if !b"<{[!$\\:+".contains(&text[at]) || text[..at].ends_with(b"\\") || layout.is_literal(at) {
            continue;
        }
        for token in read(at).unwrap_or_default() {
            let cover = layout.cover(&token);
            masked.hide(token, cover);
        }
    }
}

fn code(source: &str, name: &str, bytes: Range<usize>) -> Token {
    let text = &source[bytes.clone()];
    if (text.contains('\n') || text.starts_with("$$") || text.starts_with("{/*"))
        && templates::fills_line(source, &bytes)
    {
        return Token::new(Kind::Edge, bytes);
    }
    Token::new(Kind::Alone(name.into(), text.trim_matches('$').into()), bytes)
}

/// Such as `{#setup}`, `{: .wide }` or `{ width=50% }`.
fn attribute_list(source: &str, at: usize) -> Option<Token> {
    static LIST: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\{(?:-|(?::| *[#.][\w-]| *[a-z][a-z-]*=)[^{}\n]*)\}"));
    let bytes = at..at + LIST.find(&source[at..])?.end();
    Some(Token::new(Kind::Alone(ATTRIBUTE_LIST.into(), String::new()), bytes))
}

/// An emoji or icon, keys such as `++ctrl+c++`, a role of MyST, an include, a variable or a comment of MDX.
fn shortcode(source: &str, at: usize) -> Option<Token> {
    static SHORTCODE: LazyLock<Regex> = LazyLock::new(|| {
        let braces = r"\{[a-z:-]+\}`[^`\n]+`|\{![^{}\n]+!\}|\{[a-zA-Z_][a-zA-Z0-9_.]*\}|\{/\*[^{}]*\*/\}";
        pattern(&format!(r"^(?::(?:[a-z][a-z0-9_-]+|[+-]1|x):|\+\+[a-z0-9-]+(?:\+[a-z0-9-]+)*\+\+|{braces})"))
    });
    let end = at + SHORTCODE.find(&source[at..])?.end();
    // The colons of an address, such as <urn:isbn:1>, are its own.
    let is_in_word = source[at..].starts_with(':') && source[end..].starts_with(|c: char| c.is_ascii_alphanumeric());
    (!is_in_word).then(|| code(source, "shortcode", at..end))
}

/// `[[Page]]` names its page, so it must not change. In `[[Page|text]]` the text is the reader's.
fn wiki_link(source: &str, at: usize) -> Option<Vec<Token>> {
    static LINK: LazyLock<Regex> = LazyLock::new(|| pattern(r"^!?\[\[[^\[\]|\n]+(?:\|([^\[\]\n]+))?\]\]"));
    let found = LINK.captures(&source[at..])?;
    let (end, name) = (at + found[0].len(), || "wiki link".to_owned());
    if source[end..].starts_with('(') {
        return None;
    }
    Some(match found.get(1) {
        Some(text) if !found[0].starts_with('!') => vec![
            Token::new(Kind::Start { name: name(), class: Class::Inline }, at..at + text.start()),
            Token::new(Kind::End { name: name(), class: Class::Inline }, at + text.end()..end),
        ],
        _ => vec![Token::new(Kind::Alone(name(), found[0].into()), at..end)],
    })
}

/// The length of the formula that opens a text. Single dollar signs follow Pandoc's rule, and hold no prose.
fn formula_length(text: &str) -> Option<usize> {
    static FORMULA: LazyLock<Regex> = LazyLock::new(|| {
        let line = r"[^$`\r\n]";
        let brackets = r"\\\([^()\n]*[\\^_=][^\n]*?\\\)|\\\[\s[^\[\]`]*[\\^_=][^\[\]`]*\\\]";
        pattern(&format!(
            r"^(?:\$\$(?:{line}|\r?\n{line})+(?:\r?\n)?\$\$|\$`[^`\n]+`\$|\$[^\s$`](?:{line}*[^\s$`\\])?\$|{brackets})"
        ))
    });
    let formula = FORMULA.find(text)?.as_str();
    if formula.starts_with("$$") || !formula.starts_with('$') {
        return Some(formula.len());
    }
    let longest_word = formula.split(|c: char| !c.is_alphabetic()).map(|word| word.chars().count()).max().unwrap_or(0);
    let is_price = formula[1..].starts_with(|c: char| c.is_ascii_digit() || ",.;)".contains(c));
    let has_words =
        formula.contains(is_unspaced) || (formula.contains(' ') && longest_word >= if is_price { 2 } else { 4 });
    let is_prose = has_words && !formula.contains(['\\', '^', '{', '=']);
    let runs_on = text[formula.len()..].starts_with(|c: char| c.is_ascii_alphanumeric());
    let crosses_markup = ["](", "</", "=\""].iter().any(|markup| formula.contains(markup));
    (!is_prose && !runs_on && !crosses_markup).then_some(formula.len())
}

pub(super) fn has_formula(text: &str) -> bool {
    text.match_indices('$').any(|(at, _)| formula_length(&text[at..]).is_some())
}
