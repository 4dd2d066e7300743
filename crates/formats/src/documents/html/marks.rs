//! The attributes that tell a page's language and direction.

use reibun_text::{SOURCE, TARGET};

use super::super::markup::{Class, Kind, Page, Token, elements};
use super::super::pass::Pass;
use super::tag::{Field, Tag};

const LANGUAGE_FIELDS: [&str; 2] = ["lang", "xml:lang"];

fn is_right_to_left(page: &Page) -> [bool; 2] {
    page.options.languages.each_ref().map(|language| language.profile().right_to_left)
}

fn is_source_language(page: &Page, code: &str) -> bool {
    code.split(['-', '_']).next() == Some(page.options.languages[SOURCE].primary())
}

/// A value that a template fills in is left to it. Setting a value twice does no harm.
fn set(pass: &mut Pass, page: &Page, field: &Field, value: &str) {
    if !field.value.is_empty() && !page.masked.hides_any(&field.value) {
        pass.replace(field.value.clone(), value.to_owned());
    } else if field.value.is_empty() && field.quote.is_some() {
        let name = &pass.source[field.whole.start..field.value.start];
        pass.replace(field.whole.clone(), format!("{name}{value}{}", field.quote.unwrap_or('"')));
    }
}

/// Turns the direction that an element states into the target's.
fn set_direction(pass: &mut Pass, page: &Page, tag: &Tag) {
    let Some(field) = tag.field("dir") else { return };
    match (tag.value("dir").as_deref(), is_right_to_left(page)[1]) {
        (Some("ltr"), true) => set(pass, page, field, "rtl"),
        (Some("rtl"), false) if !page.masked.hides_any(&field.whole) => {
            pass.replace(field.whole.clone(), String::new())
        }
        _ => {}
    }
}

/// Changes the marks of a translated element, where they are those of the source language.
pub(in crate::documents) fn set_on_element(pass: &mut Pass, page: &Page, token: &Token) {
    let Some(tag) = Tag::read(page.masked, token.bytes.clone()) else { return };
    let is_foreign = |name: &&str| tag.value(name).is_some_and(|code| !is_source_language(page, &code));
    if token.translate == Some(false) || LANGUAGE_FIELDS.iter().any(is_foreign) || tag.name == "bdo" {
        return;
    }
    let mut names_language = false;
    for field in LANGUAGE_FIELDS.iter().filter_map(|name| tag.field(name)) {
        set(pass, page, field, page.options.languages[TARGET].tag());
        names_language = true;
    }
    // A bare `dir="ltr"` inside a sentence guards a telephone number or the like.
    let is_block = matches!(token.kind, Kind::Start { class: Class::Block, .. });
    let [source, target] = is_right_to_left(page);
    if source != target && (source || is_block || names_language) {
        set_direction(pass, page, &tag);
    }
}

/// The tags that speak for a whole page.
#[derive(Default)]
pub(super) struct Frame<'a> {
    root: Option<Tag<'a>>,
    doctype_end: Option<usize>,
    metas: Vec<Tag<'a>>,
    /// The outermost blocks, each with its end.
    blocks: Vec<(Tag<'a>, usize)>,
}

impl<'a> Frame<'a> {
    pub(super) fn of(page: &Page<'a>, tokens: &[Token]) -> Self {
        let (mut frame, mut covered) = (Self::default(), 0);
        for (token, last) in tokens.iter().zip(elements::extents(tokens)) {
            let tag = || Tag::read(page.masked, token.bytes.clone());
            let opens = |text: &str| {
                page.masked.text[token.bytes.clone()]
                    .get(..text.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(text))
            };
            match &token.kind {
                Kind::Start { name, .. } if name == "html" && frame.root.is_none() => frame.root = tag(),
                Kind::Start { class: Class::Block, .. } if token.bytes.start >= covered => {
                    covered = tokens[last].bytes.end;
                    frame.blocks.extend(tag().map(|tag| (tag, covered)));
                }
                Kind::Edge if opens("<!doctype") => frame.doctype_end = Some(token.bytes.end),
                Kind::Edge if opens("<meta") => frame.metas.extend(tag()),
                _ => {}
            }
        }
        frame
    }

    /// Makes a translated page say its language and direction.
    pub(super) fn set(&self, pass: &mut Pass, page: &Page) {
        let code = page.options.languages[TARGET].tag();
        let direction = if is_right_to_left(page)[1] { " dir=\"rtl\"" } else { "" };
        match (&self.root, self.doctype_end) {
            (Some(root), _) => {
                for field in LANGUAGE_FIELDS.iter().filter_map(|name| root.field(name)) {
                    set(pass, page, field, code);
                }
                set_direction(pass, page, root);
                if root.field("lang").is_none() && root.field("xml:lang").is_none() {
                    pass.replace(root.end..root.end, format!(" lang=\"{code}\""));
                }
                if root.field("dir").is_none() {
                    pass.replace(root.end..root.end, direction.to_owned());
                }
            }
            // The tags of `html` are optional, so the start tag may be added alone.
            (None, Some(end)) => pass.replace(end..end, format!("<html lang=\"{code}\"{direction}>")),
            (None, None) => {
                for (tag, end) in &self.blocks {
                    if tag.field("dir").is_none() && pass.has_changes_in(tag.end..*end) {
                        pass.replace(tag.end..tag.end, direction.to_owned());
                    }
                }
            }
        }
        for meta in &self.metas {
            let (Some(field), Some(old)) = (meta.field("content"), meta.value("content")) else { continue };
            let key = ["http-equiv", "property", "name"].into_iter().find_map(|name| meta.value(name));
            match key.as_deref() {
                _ if !is_source_language(page, &old) => {}
                Some("content-language" | "language" | "dc.language") => set(pass, page, field, code),
                Some("og:locale") => set(pass, page, field, &code.replace('-', "_")),
                _ => {}
            }
        }
    }
}
