//! What HTML and Markdown share: a flat run of tokens, cut into paragraphs at the edges of blocks.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::inline::{Inline, Item, Native};
use super::pass::Pass;
use super::{html, markdown};
use crate::text::tags;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Html,
    Markdown,
    TableCell,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Block,
    Format,
    /// Any other inline element, such as a link.
    Inline,
}

/// Text inside a tag, such as `alt`.
pub(super) struct Attribute {
    /// With its quotes.
    pub(super) bytes: Range<usize>,
    pub(super) text: String,
    pub(super) syntax: Syntax,
}

pub(super) enum Kind {
    Text(String, Syntax),
    Start {
        name: String,
        class: Class,
        is_code: bool,
    },
    End {
        name: String,
        class: Class,
    },
    /// With a name, and the text that it stands for.
    Alone(String, String),
    LineBreak,
    Edge,
}

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) bytes: Range<usize>,
    pub(super) attributes: Vec<Attribute>,
    /// What to write in place of its bytes once the text around it has changed.
    pub(super) rewritten: Option<String>,
}

impl Token {
    pub(super) fn new(kind: Kind, bytes: Range<usize>) -> Self {
        Self { kind, bytes, attributes: Vec::new(), rewritten: None }
    }

    fn is_edge(&self) -> bool {
        matches!(
            self.kind,
            Kind::Edge | Kind::Start { class: Class::Block, .. } | Kind::End { class: Class::Block, .. }
        )
    }

    fn is_blank(&self) -> bool {
        match &self.kind {
            Kind::Text(text, _) => text.trim_ascii().is_empty(),
            Kind::Alone(_, label) => label.is_empty(),
            Kind::LineBreak => true,
            _ => false,
        }
    }
}

/// Joins neighbouring texts, and makes one token of each element that is to be left alone.
fn simplify(tokens: Vec<Token>) -> Vec<Token> {
    let (mut ends, mut open) = (vec![None; tokens.len()], HashMap::<&str, Vec<usize>>::new());
    for (at, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Start { name, .. } => open.entry(name).or_default().push(at),
            Kind::End { name, .. } => {
                open.get_mut(name.as_str()).and_then(Vec::pop).into_iter().for_each(|start| ends[start] = Some(at))
            }
            _ => {}
        }
    }
    let (mut tokens, mut simple) = (tokens.into_iter().enumerate().peekable(), Vec::<Token>::new());
    while let Some((at, mut token)) = tokens.next() {
        if let Kind::Start { name, class, is_code: true } = &token.kind {
            let (mut label, mut is_block) = (String::new(), *class == Class::Block);
            let is_inside = |(own, next): &(usize, Token)| {
                ends[at].map_or(*class == Class::Block && !next.is_edge(), |end| *own <= end)
            };
            while let Some((_, inner)) = tokens.next_if(is_inside) {
                (token.bytes.end, is_block) =
                    (inner.bytes.end.max(token.bytes.end), is_block || matches!(inner.kind, Kind::Edge));
                label += if let Kind::Text(text, _) = &inner.kind { text } else { "" };
            }
            let label =
                if ["script", "style", "svg", "rt", "rp"].contains(&name.as_str()) { String::new() } else { label };
            token.kind = if is_block { Kind::Edge } else { Kind::Alone(name.clone(), label) };
        }
        match (simple.last_mut(), &token.kind) {
            (Some(Token { kind: Kind::Text(before, _), bytes, .. }), Kind::Text(text, _)) => {
                *before += text;
                bytes.end = token.bytes.end;
            }
            _ => simple.push(token),
        }
    }
    simple
}

pub(super) fn traverse(pass: &mut Pass, tokens: Vec<Token>) {
    for run in simplify(tokens).split_inclusive(Token::is_edge) {
        let is_outside = |token: &Token| token.is_blank() || token.is_edge();
        let start = run.iter().position(|token| !is_outside(token)).unwrap_or(run.len());
        let own = &run[start..run.iter().rposition(|token| !is_outside(token)).map_or(start, |last| last + 1)];
        let mut inline = collect(own);
        let text = inline.finish().trim_ascii().to_owned();
        let translation = pass.offer(text, &inline, None);
        for Attribute { bytes, text, syntax } in run.iter().flat_map(|token| &token.attributes) {
            if let Some(translation) = pass.offer_text(text) {
                let (text, is_single) = (tags::unescape(&translation), pass.source[bytes.clone()].starts_with('\''));
                let quoted = match syntax {
                    Syntax::Html if is_single => format!("'{}'", html::escape(&text).replace('\'', "&#39;")),
                    Syntax::Html => format!("\"{}\"", html::escape(&text).replace('"', "&quot;")),
                    _ => format!("\"{}\"", markdown::escape(&text, *syntax).replace('"', "\\\"").replace('\n', " ")),
                };
                pass.replace(bytes.clone(), quoted);
            }
        }
        if let (Some(translation), Some(first), Some(last)) = (translation, own.first(), own.last()) {
            let old = &pass.source[first.bytes.start..last.bytes.end.max(first.bytes.start)];
            let start = first.bytes.start + old.len() - old.trim_ascii_start().len();
            let syntax =
                own.iter().find_map(|token| if let Kind::Text(_, syntax) = token.kind { Some(syntax) } else { None });
            let new = render(pass, &inline, &translation.text, syntax.unwrap_or(Syntax::Html), old.trim_ascii());
            pass.replace(start..start + old.trim_ascii().len(), new);
        }
    }
}

fn collect(tokens: &[Token]) -> Inline {
    static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\{\{[^{}]*\}\}|\{%[^{}]*%\}|https?://[!#-;=?-~]*[a-zA-Z0-9/=_#]").expect("the pattern is valid")
    });
    let mut inline = Inline::default();
    for token in tokens {
        let native = token.rewritten.clone().map_or_else(|| token.bytes.clone().into(), Native::from);
        match &token.kind {
            Kind::Text(text, syntax) => {
                let mut collapsed = String::new();
                for c in text.chars() {
                    let follows_space =
                        if collapsed.is_empty() { inline.ends_in_space() } else { collapsed.ends_with(' ') };
                    collapsed.extend(if c.is_ascii_whitespace() { (!follows_space).then_some(' ') } else { Some(c) });
                }
                let escape = |text: &str| {
                    if *syntax == Syntax::Html && text.starts_with('h') {
                        html::escape(text)
                    } else {
                        text.replace('<', "&lt;")
                    }
                };
                inline.text_with_placeholders(&collapsed, &PLACEHOLDER, escape);
            }
            Kind::Start { name, class, .. } => {
                inline.open(name, "", native);
                inline.describe(name, *class == Class::Format, None);
            }
            Kind::End { name, .. } => inline.close(name, native),
            Kind::Alone(name, label) => {
                inline.alone("", label, native);
                inline.describe(name, false, None);
            }
            Kind::LineBreak => inline.line_break(native),
            Kind::Edge => {}
        }
    }
    inline
}

fn render(pass: &Pass, inline: &Inline, translation: &str, syntax: Syntax, old: &str) -> String {
    let (mut breaks, items) = (0, inline.items(translation));
    let mut write_text = |text: &str| {
        let mut written = String::new();
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                let usual = if syntax == Syntax::Html { "<br/>" } else { " " };
                written += &inline.nth_break(breaks).map_or(usual.to_owned(), |native| pass.native(native));
                breaks += 1;
            }
            written += &match syntax {
                Syntax::Html if old.contains("&nbsp;") => html::escape(line).replace('\u{a0}', "&nbsp;"),
                Syntax::Html => html::escape(line),
                _ if index > 0 => markdown::guard_line_start(markdown::escape(line, syntax)),
                _ => markdown::escape(line, syntax),
            };
        }
        written
    };
    let pieces: Vec<(&Item, String)> = items.iter().map(|item| (item, item.markup(pass, &mut write_text))).collect();
    if syntax == Syntax::Html {
        pieces.into_iter().map(|(_, markup)| markup).collect()
    } else {
        markdown::join(pieces, old)
    }
}
