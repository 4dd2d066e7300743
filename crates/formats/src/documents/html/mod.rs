//! HTML as tokens. It is never rebuilt from a tree, so all that is not translated stays as it was written.

pub(super) mod marks;
mod tag;

use std::ops::Range;
use std::sync::LazyLock;

use html5gum::{DefaultEmitter, Tokenizer};
use regex::Regex;

use super::Languages;
use super::charset::{self, Charset};
use super::markup::masking::{Cover, Masked};
use super::markup::{Attribute, Class, Kind, Page, Quoting, Syntax, Token, pattern, templates};
use super::pass::Pass;
use super::setting::Role;
use crate::options::Options;
use crate::{FormatError, xml};
use tag::Tag;

pub(super) const CHARSET: Charset = Charset { declaration, declare_utf8, must_be_declared: true };

const FORMATS: &str = "b i u s em strong span font small big sub sup mark strike cite dfn abbr acronym ins del tspan";
const CODE: &str = "code kbd samp var tt script style math rp";
const OTHER_INLINE: &str = "a q label time data bdi bdo ruby rb nobr output picture blink textpath";
const ISLANDS: &str = "svg select datalist textarea video audio object iframe canvas rt";
/// With those of SVG. Any element in no list is a widget.
const BLOCKS: &str = "html head title body address article aside blockquote caption center colgroup dd details dialog \
    dir div dl dt fieldset figcaption figure footer form frameset h1 h2 h3 h4 h5 h6 header hgroup legend li main map \
    marquee menu nav noframes noscript ol optgroup option p pre search section summary table tbody td template tfoot \
    th thead tr ul xmp text desc g defs symbol switch foreignobject metadata";
const EMPTY_INLINE: &str = "img input wbr embed source";
const EMPTY_BLOCK: &str = "hr meta link area base col param track frame";

/// The attributes that a reader sees or hears, on any element.
const TEXT_FIELDS: &str = "alt title placeholder summary label aria-label aria-description aria-placeholder \
    aria-roledescription aria-valuetext data-title data-tooltip data-bs-title";
/// The kinds of `meta` whose content is shown in search results and previews.
const TEXT_METAS: &str = "description keywords application-name apple-mobile-web-app-title og:title og:description \
    og:site_name og:image:alt twitter:title twitter:description twitter:image:alt dc.title dc.description";

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|own| own == name)
}

pub(super) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    let mut masked = Masked::new(pass.source);
    if let Some(token) = templates::front_matter(pass.source) {
        masked.hide(token, Cover::Blank(""));
    }
    for bytes in templates::find(&masked.text, &unread(&masked.text)) {
        masked.hide(templates::token(pass.source, bytes), Cover::Word);
    }
    let tokens = tokens(&masked, 0..pass.source.len());
    let page = Page { masked: &masked, options, dialect: Default::default() };
    let frame = marks::Frame::of(&page, &tokens);
    page.traverse(pass, tokens);
    if pass.has_changes_in(0..pass.source.len()) {
        frame.set(pass, &page);
    }
    Ok(Languages::default())
}

/// Comments, scripts and style sheets, whose braces are their own.
pub(super) fn unread(text: &str) -> Vec<Range<usize>> {
    static UNREAD: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?is)<!--.*?-->|<script[\s>].*?</script|<style[\s>].*?</style"));
    UNREAD.find_iter(text).map(|found| found.range()).collect()
}

fn class(name: &str) -> Class {
    match name {
        _ if is_in(BLOCKS, name) || is_in(EMPTY_BLOCK, name) => Class::Block,
        _ if is_in(FORMATS, name) => Class::Format,
        _ if is_in(ISLANDS, name) => Class::Island,
        _ if is_in(CODE, name) || is_in(OTHER_INLINE, name) || is_in(EMPTY_INLINE, name) => Class::Inline,
        _ => Class::Widget,
    }
}

/// Text with its character references read, and one kind of line end.
pub(super) fn decode(raw: &str) -> String {
    if !raw.contains(['&', '\r']) {
        return raw.to_owned();
    }
    let (mut text, raw) = (String::new(), raw.replace('<', "&lt;"));
    for Ok(token) in Tokenizer::new(raw.as_str()) {
        if let html5gum::Token::String(own) = token {
            text += &String::from_utf8_lossy(&own);
        }
    }
    text
}

pub(super) fn tokens(masked: &Masked, part: Range<usize>) -> Vec<Token> {
    let (text, mut tokens, mut done) = (masked.text.as_str(), Vec::new(), part.start);
    // The tokenizer starts anew after an element whose content is not HTML.
    'restart: loop {
        let (offset, mut has_bracket) = (done, false);
        for Ok(token) in Tokenizer::new_with_emitter(&text[offset..part.end], DefaultEmitter::<usize>::new_with_span())
        {
            let span = match &token {
                html5gum::Token::String(own) => {
                    has_bracket |= own.contains(&b'<');
                    continue;
                }
                html5gum::Token::Error(_) => continue,
                html5gum::Token::StartTag(tag) => tag.span,
                html5gum::Token::EndTag(tag) => tag.span,
                html5gum::Token::Comment(comment) => comment.span,
                html5gum::Token::Doctype(doctype) => doctype.span,
                html5gum::Token::ProcessingInstruction(instruction) => instruction.span,
            };
            let start = masked.source.floor_char_boundary(offset + span.start).clamp(done, part.end);
            let bytes = start..masked.source.ceil_char_boundary(offset + span.end).clamp(start, part.end);
            tokens.extend(masked.tokens(done..start, Syntax::Html, decode));
            (done, has_bracket) = (bytes.end, false);
            tokens.push(match &token {
                html5gum::Token::StartTag(tag) => start_token(masked, bytes, tag.self_closing),
                html5gum::Token::EndTag(_) => {
                    let name = tag::name_of(&masked.source[bytes.clone()]);
                    Token::new(Kind::End { class: class(&name), name }, bytes)
                }
                html5gum::Token::Doctype(_) => Token::new(Kind::Edge, bytes),
                _ => Token::new(Kind::Alone("comment".into(), String::new()), bytes),
            });
            let Some(Token { kind: Kind::Start { name, .. }, bytes, .. }) = tokens.last_mut() else { continue };
            let syntax = match name.as_str() {
                "script" | "style" | "xmp" => None,
                "title" => Some(Syntax::Html),
                "textarea" => Some(Syntax::Preformatted),
                _ => continue,
            };
            let end_tag = format!("</{name}");
            let mut places = text.as_bytes()[done..part.end].windows(end_tag.len());
            let length = places.position(|own| own.eq_ignore_ascii_case(end_tag.as_bytes()));
            let end = length.map_or(part.end, |length| done + length);
            match syntax {
                Some(_) if length.is_none() => continue,
                Some(syntax) => tokens.extend(masked.tokens(done..end, syntax, decode)),
                None => bytes.end = end,
            }
            done = end;
            continue 'restart;
        }
        // What follows the last text may be a tag that was cut short.
        let cut = if has_bracket { None } else { text[done..part.end].find('<') };
        tokens.extend(masked.tokens(done..cut.map_or(part.end, |at| done + at), Syntax::Html, decode));
        return tokens;
    }
}

/// What a tag says of translating its element (HTML, "The translate attribute").
fn stated_translate(tag: &Tag) -> Option<bool> {
    let is_marked = tag.value("class").is_some_and(|all| all.split_whitespace().any(|own| own == "notranslate"));
    match tag.value("translate").as_deref() {
        Some("" | "yes") => Some(true),
        Some("no") => Some(false),
        _ => is_marked.then_some(false),
    }
}

/// The names of the attributes that hold text for a reader.
fn text_fields(tag: &Tag) -> Vec<&'static str> {
    let is = |name: &str, values: &str| tag.value(name).is_some_and(|value| is_in(values, &value));
    let own = match tag.name.as_str() {
        "input" if is("type", "button submit reset") => Some("value"),
        "meta" if is("name", TEXT_METAS) || is("property", TEXT_METAS) || is("itemprop", "name description") => {
            Some("content")
        }
        "th" => Some("abbr"),
        _ => None,
    };
    TEXT_FIELDS.split(' ').chain(own).collect()
}

fn role_of_field(name: &str) -> Role {
    match name {
        "alt" => Role::AltText,
        "value" => Role::Button,
        "content" => Role::Metadata,
        _ if name.ends_with("title") || name.ends_with("tooltip") => Role::Tooltip,
        _ => Role::Label,
    }
}

fn start_token(masked: &Masked, bytes: Range<usize>, is_self_closing: bool) -> Token {
    let Some(tag) = Tag::read(masked, bytes.clone()) else {
        return Token::new(Kind::Alone("template".into(), String::new()), bytes);
    };
    let (name, stated) = (tag.name.clone(), stated_translate(&tag));
    let mut attributes = Vec::new();
    if stated != Some(false) {
        for (role, field) in
            text_fields(&tag).into_iter().filter_map(|name| Some((role_of_field(name), tag.field(name)?)))
        {
            let tokens = masked.tokens(field.value.clone(), Syntax::Html, decode);
            attributes.push(Attribute {
                bytes: field.value.clone(),
                tokens,
                quoting: Quoting::Html(field.quote),
                role,
            });
        }
    }
    attributes.sort_by_key(|attribute| attribute.bytes.start);
    let translate = match name.as_str() {
        "script" | "style" | "xmp" | "metadata" => Some(false),
        own if own == "pre" || is_in(CODE, own) => stated.or(Some(false)),
        _ => stated,
    };
    // A span of SVG text with a place of its own is a line of its own.
    let is_placed = name == "tspan" && ["x", "y"].into_iter().any(|own| tag.field(own).is_some());
    let class = if is_placed { Class::Block } else { class(&name) };
    let kind = match name.as_str() {
        "br" => Kind::LineBreak,
        own if is_in(EMPTY_BLOCK, own) || (is_self_closing && class == Class::Block) => Kind::Edge,
        own if is_in(EMPTY_INLINE, own) || is_self_closing => Kind::Alone(name, String::new()),
        _ => Kind::Start { name, class },
    };
    let mut token = Token::new(kind, bytes);
    (token.attributes, token.translate) = (attributes, translate);
    token
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Where a `meta` element names the encoding.
fn meta_charset(text: &str) -> Option<Range<usize>> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?i)<meta\s[^>]*charset\s*=\s*["']?([a-z0-9_:.-]+)"#).expect("the pattern is valid")
    });
    Some(NAME.captures(text)?.get(1)?.range())
}

/// A fragment has no head to declare it in, and gets a byte-order mark.
fn add_meta_charset(text: &mut String) {
    static PLACES: LazyLock<[Regex; 3]> = LazyLock::new(|| {
        [r"(?i)<head(\s[^>]*)?>", r"(?i)<html(\s[^>]*)?>", r"(?i)<!doctype[^>]*>"]
            .map(|pattern| Regex::new(pattern).expect("the pattern is valid"))
    });
    match PLACES.iter().find_map(|place| place.find(text)) {
        Some(found) => text.insert_str(found.end(), "<meta charset=\"UTF-8\"/>"),
        None => text.insert(0, '\u{feff}'),
    }
}

fn declaration(text: &str) -> Option<Range<usize>> {
    meta_charset(text).or_else(|| xml::declaration(text))
}

fn declare_utf8(text: &mut String) {
    match declaration(text) {
        Some(name) => text.replace_range(name, "UTF-8"),
        None => add_meta_charset(text),
    }
    // XHTML may name its encoding twice.
    (charset::XML.declare_utf8)(text);
}
