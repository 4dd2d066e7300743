//! CommonMark with GitHub's extensions as tokens.

mod anchors;
mod directives;
mod extensions;
pub(super) mod writing;

use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::{CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};
use regex::Regex;

use super::markup::masking::Masked;
use super::markup::{Attribute, Class, Kind, Page, Quoting, Syntax, Token, pattern};
use super::pass::Pass;
use super::setting::{Container, Role};
use super::{Languages, html};
use crate::{FormatError, options};
use writing::Dialect;

/// The names of Markdown's own formats, with their HTML.
const FORMATS: [(&str, &str); 3] = [("emphasis", "em"), ("strong emphasis", "strong"), ("strikethrough", "del")];

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_DEFINITION_LIST);

pub(super) fn traverse(pass: &mut Pass, options: &options::Options) -> Result<Languages, FormatError> {
    traverse_dialect(pass, options, Dialect::default());
    Ok(Languages::default())
}

pub(super) fn traverse_mdx(pass: &mut Pass, options: &options::Options) -> Result<Languages, FormatError> {
    traverse_dialect(pass, options, Dialect { is_mdx: true, ..Dialect::default() });
    Ok(Languages::default())
}

fn traverse_dialect(pass: &mut Pass, options: &options::Options, mut dialect: Dialect) {
    let mut masked = Masked::new(pass.source);
    let mut titles = directives::hide(&mut masked);
    let layout = extensions::Layout::of(&masked.text);
    titles.retain(|title| !layout.is_literal(title.bytes.start));
    extensions::hide(&mut masked, &layout, dialect.is_mdx);

    let parser = Parser::new_ext(&masked.text, OPTIONS);
    for (label, definition) in parser.reference_definitions().iter() {
        dialect.references.insert(label.to_lowercase());
        if definition.title.is_some() {
            titles.extend(link_title(&masked, definition.span.clone()));
        }
    }
    let mut reader = Reader::new(&masked);
    reader.read(parser);
    let Reader { tokens, headings, .. } = reader;
    Page { masked: &masked, options, dialect }.traverse(pass, with_titles(tokens, titles));
    anchors::keep(pass, &headings);
}

/// Puts the titles that stand outside all paragraphs in their places among the tokens.
fn with_titles(tokens: Vec<Token>, mut titles: Vec<Attribute>) -> Vec<Token> {
    titles.sort_by_key(|title| title.bytes.start);
    let (mut all, mut titles) = (Vec::<Token>::new(), titles.into_iter().peekable());
    let holder = |title: Attribute| {
        let mut token = Token::new(Kind::Edge, title.bytes.start..title.bytes.start);
        token.attributes.push(title);
        token
    };
    for token in tokens {
        while let Some(title) = titles.next_if(|title| title.bytes.start < token.bytes.start) {
            all.push(holder(title));
        }
        all.push(token);
    }
    all.extend(titles.map(holder));
    all
}

/// The name of a format, and the length of its delimiter.
fn format(tag: TagEnd, text: &str) -> Option<(String, usize)> {
    match tag {
        TagEnd::Emphasis => Some((FORMATS[0].0.into(), 1)),
        TagEnd::Strong => Some((FORMATS[1].0.into(), 2)),
        TagEnd::Strikethrough => Some((FORMATS[2].0.into(), if text.starts_with("~~") { 2 } else { 1 })),
        _ => None,
    }
}

fn container(tag: &Tag) -> Option<Container> {
    Some(match tag {
        Tag::Heading { level, .. } => Container::Role(Role::Heading(*level as u8)),
        Tag::BlockQuote(_) => Container::Role(Role::Quotation),
        Tag::FootnoteDefinition(_) => Container::Role(Role::Footnote),
        Tag::List(first) => Container::List { first_number: first.and_then(|first| first.try_into().ok()) },
        Tag::Item => Container::Item,
        Tag::Table(_) => Container::Table,
        Tag::TableHead | Tag::TableRow => Container::Row,
        Tag::TableCell => Container::Cell,
        _ => return None,
    })
}

/// A link or picture that waits for its end.
struct OpenLink<'a> {
    name: &'static str,
    link_type: LinkType,
    label: CowStr<'a>,
    text_start: usize,
}

/// Turns the parser's events into tokens.
struct Reader<'a> {
    masked: &'a Masked<'a>,
    tokens: Vec<Token>,
    /// The text of each heading.
    headings: Vec<Range<usize>>,
    syntax: Syntax,
    links: Vec<OpenLink<'a>>,
}

impl<'a> Reader<'a> {
    fn new(masked: &'a Masked<'a>) -> Self {
        Self { masked, tokens: Vec::new(), headings: Vec::new(), syntax: Syntax::Markdown, links: Vec::new() }
    }

    fn add(&mut self, kind: Kind, bytes: Range<usize>) {
        if self.masked.source.get(bytes.clone()).is_some() {
            self.tokens.push(Token::new(kind, bytes));
        }
    }

    fn done(&self) -> usize {
        self.tokens.last().map_or(0, |last| last.bytes.end)
    }

    fn read(&mut self, parser: Parser<'a>) {
        let (masked, mut events) = (self.masked, parser.into_offset_iter());
        while let Some((event, bytes)) = events.next() {
            let Some(raw) = masked.source.get(bytes.clone()) else { continue };
            match event {
                Event::Text(text) => self.text(text, bytes),
                Event::Code(text) | Event::InlineMath(text) | Event::DisplayMath(text) => {
                    self.add(Kind::Alone("code".into(), text.into_string()), bytes)
                }
                Event::FootnoteReference(_) => self.add(Kind::Alone("footnote".into(), String::new()), bytes),
                Event::InlineHtml(_) => self.tokens.extend(html::tokens(masked, bytes)),
                Event::SoftBreak | Event::HardBreak => self.line_end(event == Event::HardBreak, bytes),
                Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock)) => {
                    let inner = events.by_ref().take_while(|(event, _)| *event != Event::End(tag.to_end()));
                    let lines = inner.filter(|(event, _)| matches!(event, Event::Html(_))).map(|(_, bytes)| bytes);
                    self.html_block(&lines.collect::<Vec<_>>());
                    self.add(Kind::Edge, bytes.end..bytes.end);
                }
                Event::Start(Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }) => {
                    events.find(|(event, _)| *event == Event::End(TagEnd::Link));
                    self.add(Kind::Alone("link".into(), raw.trim_matches(['<', '>']).into()), bytes);
                }
                Event::Start(Tag::Link { link_type, id, .. } | Tag::Image { link_type, id, .. }) => {
                    let (name, length) = if raw.starts_with('!') { ("picture", 2) } else { ("link", 1) };
                    let text_start = bytes.start + length;
                    self.add(Kind::Start { name: name.into(), class: Class::Inline }, bytes.start..text_start);
                    self.links.push(OpenLink { name, link_type, label: id, text_start });
                }
                Event::End(TagEnd::Link | TagEnd::Image) => self.link_end(bytes),
                Event::Start(tag) => match format(tag.to_end(), raw) {
                    Some((name, length)) => {
                        self.add(Kind::Start { name, class: Class::Format }, bytes.start..bytes.start + length)
                    }
                    None => {
                        self.syntax = match tag {
                            Tag::TableCell => Syntax::TableCell,
                            Tag::Heading { .. } if raw.starts_with('#') => Syntax::Heading,
                            _ => Syntax::Markdown,
                        };
                        let mut edge = Token::new(Kind::Edge, bytes.start..bytes.start);
                        edge.opens = container(&tag).map(|container| (container, bytes.end));
                        self.tokens.push(edge);
                    }
                },
                Event::End(tag) => match format(tag, raw) {
                    Some((name, length)) => {
                        self.add(Kind::End { name, class: Class::Format }, bytes.end - length..bytes.end)
                    }
                    None => {
                        if matches!(tag, TagEnd::Heading(_)) {
                            self.note_heading();
                        }
                        self.syntax = Syntax::Markdown;
                        self.add(Kind::Edge, bytes.end..bytes.end);
                    }
                },
                Event::Html(_) | Event::Rule | Event::TaskListMarker(_) => self.add(Kind::Edge, bytes.end..bytes.end),
            }
        }
    }

    fn text(&mut self, text: CowStr, bytes: Range<usize>) {
        let is_escaped = bytes.start > self.done() && self.masked.text[..bytes.start].ends_with('\\');
        let first = self.tokens.len();
        if self.masked.hides_any(&bytes) {
            self.tokens.extend(self.masked.tokens(bytes, self.syntax, str::to_owned));
        } else {
            self.add(Kind::Text(text.into_string(), self.syntax), bytes);
        }
        if is_escaped && let Some(Token { kind: Kind::Text(..), bytes, .. }) = self.tokens.get_mut(first) {
            bytes.start -= 1;
        }
    }

    fn line_end(&mut self, is_hard: bool, bytes: Range<usize>) {
        let text = &self.masked.text;
        let (before, end) =
            (&text[..bytes.start], text.len() - text[bytes.end..].trim_start_matches([' ', '\t', '>']).len());
        // A writer who starts each sentence on a new line gets the same back.
        let ends_sentence = before.trim_end().ends_with(['.', '!', '?', '。', '！', '？']);
        let space = if before.ends_with(reibun_text::words::is_unspaced) { "" } else { " " };
        let kind = if is_hard || ends_sentence { Kind::LineBreak } else { Kind::Text(space.into(), self.syntax) };
        self.add(kind, bytes.start..end);
    }

    fn html_block(&mut self, lines: &[Range<usize>]) {
        let masked = self.masked;
        // The marks of a quotation stand between the lines of its HTML.
        for lines in lines.chunk_by(|a, b| masked.text.get(a.end..b.start).is_some_and(|gap| gap.trim().is_empty())) {
            let bytes = lines[0].start..lines[lines.len() - 1].end;
            if masked.source.get(bytes.clone()).is_some() {
                self.add(Kind::Edge, bytes.start..bytes.start);
                self.tokens.extend(html::tokens(masked, bytes));
            }
        }
    }

    fn link_end(&mut self, bytes: Range<usize>) {
        let Some(OpenLink { name, link_type, label, text_start }) = self.links.pop() else { return };
        let (masked, done) = (self.masked, self.done());
        let start = masked.text.get(done..bytes.end).and_then(|rest| rest.find(']')).map_or(bytes.end, |at| done + at);
        let has_brackets = link_type == LinkType::Collapsed && masked.source[bytes.end..].starts_with("[]");
        let end = bytes.end + 2 * usize::from(has_brackets);
        let mut token = Token::new(Kind::End { name: name.into(), class: Class::Inline }, start..end);
        match link_type {
            // Such a link finds its address by its text, which is about to change.
            LinkType::Shortcut | LinkType::Collapsed => {
                let is_masked = masked.hides_any(&(text_start..start));
                let label = if is_masked { masked.source.get(text_start..start).unwrap_or_default() } else { &label };
                token.rewritten = Some(format!("][{label}]"));
            }
            LinkType::Inline if start < end => token.attributes.extend(link_title(masked, start..end - 1)),
            _ => {}
        }
        self.tokens.push(token);
    }

    /// Notes the text of the heading whose tokens are the latest.
    fn note_heading(&mut self) {
        let start = self.tokens.iter().rposition(|token| matches!(token.kind, Kind::Edge)).map_or(0, |edge| edge + 1);
        let own = &self.tokens[start..];
        let (Some(first), Some(last)) = (own.first(), own.iter().rfind(|token| !token.is_blank())) else { return };
        if let Some(text) = self.masked.source.get(first.bytes.start..last.bytes.end) {
            self.headings.push(first.bytes.start..first.bytes.start + text.trim_ascii_end().len());
        }
    }
}

/// Text with its backslash escapes and character references read.
fn decode(raw: &str) -> String {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| pattern(r"\\[[:punct:]]|&#?[a-zA-Z0-9]+;"));
    let read =
        |found: &regex::Captures| found[0].strip_prefix('\\').map_or_else(|| html::decode(&found[0]), str::to_owned);
    ESCAPE.replace_all(raw, read).into_owned()
}

/// The title that ends these bytes, after an address.
fn link_title(masked: &Masked, bytes: Range<usize>) -> Option<Attribute> {
    static TITLE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"\s(?:"((?:[^"\\]|\\.)+)"|'((?:[^'\\]|\\.)+)'|\(((?:[^()\\]|\\.)+)\))\s*$"#));
    let place = TITLE.captures(masked.text.get(bytes.clone())?)?.iter().skip(1).flatten().next()?.range();
    let bytes = bytes.start + place.start..bytes.start + place.end;
    let quoting = Quoting::LinkTitle(masked.text[bytes.end..].chars().next()?);
    Some(Attribute {
        tokens: masked.tokens(bytes.clone(), Syntax::Markdown, decode),
        bytes,
        quoting,
        role: Role::Tooltip,
    })
}
