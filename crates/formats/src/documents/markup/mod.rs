//! What HTML and Markdown share: a flat run of tokens, cut into paragraphs at the edges of blocks.

pub(super) mod elements;
pub(super) mod masking;
pub(super) mod templates;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::html::{self, marks};
use super::inline::{Inline, Item, Native};
use super::markdown::writing::{self, Dialect, Escaper};
use super::pass::Pass;
use super::setting::{Container, Role};
use crate::options::Options;
use masking::Masked;

/// The name of a tag such as `{: .wide}`.
pub(super) const ATTRIBUTE_LIST: &str = "attributes";
/// How deep widgets in widgets are told apart.
const WIDGET_LEVELS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Html,
    /// HTML in which white space counts.
    Preformatted,
    Markdown,
    Heading,
    TableCell,
}

impl Syntax {
    fn is_html(self) -> bool {
        matches!(self, Self::Html | Self::Preformatted)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Block,
    Format,
    /// A button or custom element: inline in a sentence, and else a block.
    Widget,
    /// It stands in a sentence as a whole, and has paragraphs of its own, as a drawing or a list of options does.
    Island,
    /// Any other inline element, such as a link.
    Inline,
}

/// How an attribute's value is written.
#[derive(Clone, Copy)]
pub(super) enum Quoting {
    /// With its quotation mark, if it has one.
    Html(Option<char>),
    /// A Markdown link's title, with the mark that ends it.
    LinkTitle(char),
    /// Markdown on the line of a directive, such as an admonition's title.
    Line { is_quoted: bool },
}

/// Text inside a tag, such as `alt`.
#[derive(Clone)]
pub(super) struct Attribute {
    /// Without its quotes.
    pub(super) bytes: Range<usize>,
    pub(super) tokens: Vec<Token>,
    pub(super) quoting: Quoting,
    pub(super) role: Role,
}

#[derive(Clone)]
pub(super) enum Kind {
    Text(String, Syntax),
    Start {
        name: String,
        class: Class,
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

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) bytes: Range<usize>,
    pub(super) attributes: Vec<Attribute>,
    /// What to write in place of its bytes once the text around it has changed.
    pub(super) rewritten: Option<String>,
    /// Whether its element is to be translated, if it does not inherit that.
    pub(super) translate: Option<bool>,
    /// In Markdown, what an edge starts, and the byte at which that ends.
    pub(super) opens: Option<(Container, usize)>,
    /// The content of an island.
    inner: Vec<Token>,
}

impl Token {
    pub(super) fn new(kind: Kind, bytes: Range<usize>) -> Self {
        Self { kind, bytes, attributes: Vec::new(), rewritten: None, translate: None, opens: None, inner: Vec::new() }
    }

    fn class(&self) -> Option<Class> {
        match self.kind {
            Kind::Start { class, .. } | Kind::End { class, .. } => Some(class),
            _ => None,
        }
    }

    /// What it starts, if it is a start tag of HTML.
    fn container(&self) -> Option<Container> {
        let Kind::Start { name, .. } = &self.kind else { return None };
        Some(match name.as_str() {
            "ul" | "ol" => Container::List { first_number: (name == "ol").then_some(1) },
            "li" => Container::Item,
            "table" => Container::Table,
            "tr" => Container::Row,
            "td" | "th" => Container::Cell,
            // Unlike a page's header, this one holds the headings of an article.
            "header" => return None,
            _ => Container::Role(Role::named(name)?),
        })
    }

    fn is_edge(&self) -> bool {
        matches!(self.kind, Kind::Edge) || matches!(self.class(), Some(Class::Block | Class::Island))
    }

    pub(super) fn is_blank(&self) -> bool {
        match &self.kind {
            Kind::Text(text, _) => text.trim_ascii().is_empty(),
            Kind::Alone(_, label) => label.is_empty(),
            Kind::LineBreak => true,
            _ => false,
        }
    }
}

/// Compiles one of our own patterns.
pub(super) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// One traversal of a page.
pub(super) struct Page<'a> {
    pub(super) masked: &'a Masked<'a>,
    pub(super) options: &'a Options,
    pub(super) dialect: Dialect,
}

impl Page<'_> {
    pub(super) fn traverse(&self, pass: &mut Pass, tokens: Vec<Token>) {
        self.blocks(pass, &elements::simplify(tokens, self.masked.source));
    }

    fn blocks(&self, pass: &mut Pass, tokens: &[Token]) {
        let lasts = elements::extents(tokens);
        // Where each open container ends.
        let (mut ends, mut passed) = (Vec::new(), 0);
        for run in tokens.split_inclusive(Token::is_edge) {
            self.run(pass, run, WIDGET_LEVELS);
            passed += run.len();
            let (edge, last) = (&tokens[passed - 1], &tokens[lasts[passed - 1]]);
            while ends.pop_if(|end| *end <= edge.bytes.end).is_some() {
                pass.nesting.leave();
            }
            if let Some((container, end)) = edge.opens.or(edge.container().map(|own| (own, last.bytes.end))) {
                pass.nesting.enter(container);
                ends.push(end);
            }
        }
        ends.iter().for_each(|_| pass.nesting.leave());
        for (token, last) in tokens.iter().zip(lasts) {
            if matches!(token.kind, Kind::Start { .. }) && pass.has_changes_in(token.bytes.end..tokens[last].bytes.end)
            {
                marks::set_on_element(pass, self, token);
            }
        }
    }

    /// The tokens between two edges. Widgets with no sentence around them are paragraphs of their own.
    fn run(&self, pass: &mut Pass, run: &[Token], levels: usize) {
        let cuts = if levels > 0 { lone_widgets(run) } else { Vec::new() };
        if cuts.is_empty() {
            return self.paragraph(pass, run);
        }
        let (mut start, mut widget) = (0, None);
        for cut in cuts {
            pass.within(widget, |pass| self.run(pass, &run[start..cut], levels - 1));
            self.paragraph(pass, &run[cut..=cut]);
            (start, widget) = (cut + 1, run[cut].container());
        }
        self.run(pass, &run[start..], levels - 1);
    }

    fn paragraph(&self, pass: &mut Pass, run: &[Token]) {
        let is_outside = |token: &Token| token.is_blank() || token.is_edge();
        let start = run.iter().position(|token| !is_outside(token)).unwrap_or(run.len());
        let own = &run[start..run.iter().rposition(|token| !is_outside(token)).map_or(start, |last| last + 1)];
        let mut inline = collect(own);
        let text = inline.finish().trim_ascii().to_owned();
        let translation = pass.offer(text, &inline, None);
        for token in run {
            token.attributes.iter().for_each(|attribute| self.attribute(pass, attribute));
            if !token.inner.is_empty() {
                self.blocks(pass, &token.inner);
            }
        }
        let (Some(translation), Some(first), Some(last)) = (translation, own.first(), own.last()) else { return };
        for token in own.iter().filter(|token| matches!(token.kind, Kind::Start { .. })) {
            marks::set_on_element(pass, self, token);
        }
        let old = &pass.source[first.bytes.start..last.bytes.end.max(first.bytes.start)];
        let start = first.bytes.start + old.len() - old.trim_ascii_start().len();
        let syntax =
            own.iter().find_map(|token| if let Kind::Text(_, syntax) = token.kind { Some(syntax) } else { None });
        let new = self.render(pass, &inline, &translation.text, syntax.unwrap_or(Syntax::Html), old.trim_ascii());
        pass.replace(start..start + old.trim_ascii().len(), new);
    }

    fn attribute(&self, pass: &mut Pass, attribute: &Attribute) {
        let mut inline = Inline::default();
        for token in &attribute.tokens {
            match &token.kind {
                Kind::Text(text, _) => inline.text(text),
                _ => inline.alone("", &pass.source[token.bytes.clone()], token.bytes.clone().into()),
            }
        }
        let text = inline.finish();
        let Some(translation) = pass.in_role(attribute.role, |pass| pass.offer(text, &inline, None)) else { return };
        let old = &pass.source[attribute.bytes.clone()];
        let whole = inline.render(&translation.text, pass, str::to_owned);
        let escaper = Escaper::new(&whole, old, Syntax::Heading, &self.dialect);
        let escape = |text: &str| match attribute.quoting {
            Quoting::Html(Some('\'')) => html::escape(text).replace('\'', "&#39;"),
            Quoting::Html(_) => html::escape(text).replace('"', "&quot;"),
            Quoting::LinkTitle(closer) => writing::escape_title(text, closer),
            Quoting::Line { is_quoted: true } => escaper.escape(text).replace('"', "&quot;").replace('\n', " "),
            Quoting::Line { is_quoted: false } => escaper.escape(text).replace('\n', " "),
        };
        let new = inline.render(&translation.text, pass, |text| templates::escape(text, old, escape));
        let is_bare = matches!(attribute.quoting, Quoting::Html(None));
        pass.replace(attribute.bytes.clone(), if is_bare { format!("\"{new}\"") } else { new });
    }

    fn render(&self, pass: &Pass, inline: &Inline, translation: &str, syntax: Syntax, old: &str) -> String {
        let whole = inline.render(translation, pass, str::to_owned);
        let escaper = Escaper::new(&whole, old, syntax, &self.dialect);
        let escape = |text: &str| match syntax.is_html() {
            true if old.contains("&nbsp;") => html::escape(text).replace('\u{a0}', "&nbsp;"),
            true => html::escape(text),
            false => escaper.escape(text),
        };
        let usual_break = match syntax {
            Syntax::Html => "<br/>",
            Syntax::Preformatted if old.contains("\r\n") => "\r\n",
            Syntax::Preformatted => "\n",
            _ => " ",
        };
        let (mut breaks, items) = (0, inline.items(translation));
        let mut write_text = |text: &str| {
            let mut written = String::new();
            for (index, line) in text.split('\n').enumerate() {
                let mut line = templates::escape(line, old, escape);
                if index > 0 {
                    let own = inline.nth_break(breaks).map_or(usual_break.to_owned(), |native| pass.native(native));
                    if syntax == Syntax::Markdown && own.contains('\n') {
                        line = writing::guard_line_start(line);
                    }
                    written += &own;
                    breaks += 1;
                }
                written += &line;
            }
            written
        };
        let pieces: Vec<(&Item, String)> =
            items.iter().map(|item| (item, item.markup(pass, &mut write_text))).collect();
        if syntax.is_html() {
            pieces.into_iter().map(|(_, markup)| markup).collect()
        } else {
            writing::join(pieces, old, syntax)
        }
    }
}

/// Where the tags of the outermost widgets stand, if all text is inside widgets or links.
fn lone_widgets(run: &[Token]) -> Vec<usize> {
    let (mut cuts, mut widgets, mut is_in_link) = (Vec::new(), 0_usize, false);
    for (at, token) in run.iter().enumerate() {
        match &token.kind {
            Kind::Start { class: Class::Widget, .. } => {
                cuts.extend((widgets == 0).then_some(at));
                widgets += 1;
            }
            Kind::End { class: Class::Widget, .. } => {
                widgets = widgets.saturating_sub(1);
                cuts.extend((widgets == 0).then_some(at));
            }
            Kind::Start { name, .. } if name == "a" => is_in_link = true,
            Kind::End { name, .. } if name == "a" => is_in_link = false,
            Kind::Text(text, _) if widgets == 0 && !is_in_link && text.contains(char::is_alphanumeric) => {
                return Vec::new();
            }
            _ => {}
        }
    }
    cuts
}

fn collect(tokens: &[Token]) -> Inline {
    static ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"https?://[!#-;=?-~]*[a-zA-Z0-9/=_#]"));
    let mut inline = Inline::default();
    for token in tokens {
        let native = token.rewritten.clone().map_or_else(|| token.bytes.clone().into(), Native::from);
        match &token.kind {
            Kind::Text(text, Syntax::Preformatted) => inline.text_with_placeholders(text, &ADDRESS, html::escape),
            Kind::Text(text, syntax) => {
                let mut collapsed = String::new();
                for c in text.chars() {
                    let follows_space =
                        if collapsed.is_empty() { inline.ends_in_space() } else { collapsed.ends_with(' ') };
                    collapsed.extend(if c.is_ascii_whitespace() { (!follows_space).then_some(' ') } else { Some(c) });
                }
                let escape = if syntax.is_html() { html::escape } else { str::to_owned };
                inline.text_with_placeholders(&collapsed, &ADDRESS, escape);
            }
            Kind::Start { name, class } => {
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
