//! DITA, DocBook and other XML: one traversal, which rules tell what is text, what is inline and what stays.
//!
//! An element's own attributes overrule global rules, and those overrule its vocabulary's. An element that nothing
//! describes is inline if it stands among text.

mod rules;
#[cfg(test)]
mod tests;
mod text;
mod vocabulary;
mod xpath;

use std::ops::Range;

use reibun_text::icu::Apostrophes;
use reibun_text::tags;

use super::pass::Pass;
use super::resources::message;
use super::setting::Role;
use super::{Languages, html_strings, line_end};
use crate::FormatError;
use crate::options::{Options, normal_code, primary};
use crate::xml::{self, Element, Node};
pub(crate) use rules::Rules;
use rules::{Ruling, Rulings};
use text::{Run, WHITE};
use vocabulary::{Content, ElementKind, Flow, Vocabulary};

/// Attributes that say what an empty element will show.
const TARGETS: [&str; 6] = ["keyref", "conkeyref", "conref", "linkend", "href", "url"];

/// XML that its text alone does not describe, by its root element.
const UNSUITABLE: [(&str, &str); 7] = [
    ("tmx", "a translation memory; import it"),
    ("martif", "a termbase; import it"),
    ("tbx", "a termbase; import it"),
    ("srx", "a file of segmentation rules; import it"),
    ("TS", "a bilingual file of Qt; convert it to XLIFF or PO"),
    ("resources", "an Android resource file, whose escapes Reibun does not write; convert it to XLIFF or PO"),
    ("wordDocument", "Word's old XML format; save it as .docx"),
];

pub(super) fn traverse_dita(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    traverse(pass, options, Some(Vocabulary::Dita))
}

pub(super) fn traverse_docbook(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    traverse(pass, options, Some(Vocabulary::DocBook))
}

pub(super) fn traverse_any(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    traverse(pass, options, None)
}

fn traverse(pass: &mut Pass, options: &Options, vocabulary: Option<Vocabulary>) -> Result<Languages, FormatError> {
    let source = pass.source;
    let root = xml::parse(&text::without_entities(source))?;
    let (prolog, outside) = (&source[..root.bytes.start], options.xml_rules.as_deref());
    let rulings = rules::rulings(&root, outside)?;
    if let Some((_, what)) = UNSUITABLE.iter().find(|(name, _)| *name == root.local_name() && rulings.is_empty()) {
        return Err(FormatError::UnsuitableXml { what });
    }
    let vocabulary = vocabulary.unwrap_or_else(|| Vocabulary::of(prolog, &root));
    let walk = Walk { source, prolog, root: &root, vocabulary, rulings, options, line_end: line_end(source) };
    walk.block(pass, &root, Scope { status: Status::Text, preserves_space: false, kind: None, depth: 0 });
    Ok(Languages::default())
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Text,
    /// Kept because of what it is, so that a footnote in it is text again.
    Code,
    /// Kept because someone said so.
    Kept,
}

/// What holds inside an element.
#[derive(Clone, Copy)]
struct Scope {
    status: Status,
    preserves_space: bool,
    kind: Option<ElementKind>,
    /// How many of the open elements have a title.
    depth: u8,
}

/// An element in a paragraph, with the scope around it. Its own texts are offered after the paragraph.
enum Inner<'a> {
    Pair(&'a Element, Scope),
    Lone(&'a Element, Scope),
}

struct Walk<'a> {
    source: &'a str,
    prolog: &'a str,
    root: &'a Element,
    vocabulary: Vocabulary,
    rulings: Rulings,
    options: &'a Options,
    line_end: &'static str,
}

impl<'a> Walk<'a> {
    fn ruling(&self, element: &Element) -> Option<&Ruling> {
        self.rulings.get(&element.bytes.start)
    }

    fn scope(&self, element: &Element, outer: Scope) -> Scope {
        let (kind, ruling) = (self.vocabulary.kind(element), self.ruling(element));
        let content = kind.map_or(Content::Inherited, |kind| kind.content);
        let status = match (rules::translate_flag(element).or(ruling.and_then(|own| own.translate)), outer.status) {
            (Some(true), _) => Status::Text,
            (Some(false), _) | (None, Status::Kept) => Status::Kept,
            (None, _) if content == Content::Code => Status::Code,
            (None, _) if content == Content::Prose => Status::Text,
            (None, inherited) => inherited,
        };
        let usual = match content {
            Content::Lines => true,
            Content::Code => kind.is_some_and(|kind| kind.flow == Flow::Block),
            Content::Prose => false,
            Content::Inherited => outer.preserves_space,
        };
        let stated = element.attribute("xml:space").map(|space| space == "preserve");
        let preserves_space = stated.or(ruling.and_then(|own| own.preserves_space)).unwrap_or(usual);
        let is_info = |own: &Element| own.local_name().ends_with("info");
        let title_holder =
            element.elements().find(|own| is_info(own) && own.child("title").is_some()).unwrap_or(element);
        let has_title = !is_info(element) && title_holder.child("title").is_some();
        Scope { status, preserves_space, kind, depth: outer.depth.saturating_add(u8::from(has_title)) }
    }

    fn known_flow(&self, element: &Element) -> Option<Flow> {
        let by_rule = || self.ruling(element)?.flow;
        Flow::of_its(element).or_else(by_rule).or_else(|| Some(self.vocabulary.kind(element)?.flow))
    }

    fn flow(&self, element: &Element, is_among_text: bool) -> Flow {
        self.known_flow(element).unwrap_or_else(|| {
            let holds_block = || element.elements().any(|own| self.known_flow(own) == Some(Flow::Block));
            if is_among_text && !holds_block() { Flow::Inline } else { Flow::Block }
        })
    }

    fn is_opaque(&self, element: &Element) -> bool {
        self.vocabulary.is_reference(element) || rules::is_its_rules(element, self.root)
    }

    /// Offers all that is in an element which is no part of a sentence.
    fn block(&self, pass: &mut Pass, element: &'a Element, outer: Scope) {
        let scope = self.scope(element, outer);
        let container = scope.kind.and_then(|kind| kind.container(outer.kind, outer.depth));
        pass.within(container, |pass| {
            if !self.is_opaque(element) {
                self.attributes(pass, element, scope);
                self.content(pass, element, scope);
            }
        });
        if pass.has_changes_in(element.bytes.clone()) {
            self.mark_language(pass, element);
        }
    }

    fn content(&self, pass: &mut Pass, element: &'a Element, scope: Scope) {
        if scope.status != Status::Text || scope.kind.is_some_and(|kind| kind.name == "keywords") {
            return element.elements().for_each(|child| self.block(pass, child, scope));
        }
        let has_text = element.children.iter().any(|node| matches!(node, Node::Text(text) if !text.trim().is_empty()));
        let (mut start, mut within) = (element.inner.start, Vec::new());
        for child in element.elements() {
            if self.flow(child, has_text) == Flow::Block {
                self.paragraph(pass, start..child.bytes.start, &std::mem::take(&mut within), scope);
                self.block(pass, child, scope);
                start = child.bytes.end;
            } else {
                within.push(child);
            }
        }
        self.paragraph(pass, start..element.inner.end, &within, scope);
    }

    fn trimmed(&self, bytes: Range<usize>) -> Range<usize> {
        let raw = &self.source[bytes.clone()];
        let start = bytes.end - raw.trim_start_matches(WHITE).len();
        start..start + raw.trim_matches(WHITE).len()
    }

    fn run(&self, preserves_space: bool) -> Run<'a> {
        Run::new(self.source, self.prolog, preserves_space, self.vocabulary == Vocabulary::Other)
    }

    /// In XML of no known kind, what has no letters is data.
    fn offer(&self, pass: &mut Pass, run: &mut Run) -> Option<String> {
        let text = run.inline.finish();
        let has_letters = || tags::parts(&text).any(|(text, _)| text.contains(char::is_alphabetic));
        if self.vocabulary == Vocabulary::Other && !has_letters() {
            return None;
        }
        Some(pass.offer(text, &run.inline, None)?.text)
    }

    fn paragraph(&self, pass: &mut Pass, bytes: Range<usize>, elements: &[&'a Element], scope: Scope) {
        let bytes = self.trimmed(bytes);
        if bytes.is_empty() || (elements.is_empty() && self.offer_as_string(pass, bytes.clone())) {
            return;
        }
        let (mut run, mut inner) = (self.run(scope.preserves_space), Vec::new());
        self.collect(&mut run, &mut inner, bytes.clone(), elements, scope);
        let translation = self.offer(pass, &mut run);
        for own in inner {
            match own {
                Inner::Lone(element, outer) => self.block(pass, element, outer),
                Inner::Pair(element, outer) => {
                    self.attributes(pass, element, self.scope(element, outer));
                    if translation.is_some() {
                        self.mark_language(pass, element);
                    }
                }
            }
        }
        if let Some(translation) = translation {
            let escape = |text: &str| run.spell(&xml::escape(text)).replace('\n', self.line_end);
            let new = run.inline.render(&translation, pass, escape);
            pass.replace(bytes, new);
        }
    }

    /// Feeds and exports hold HTML in CDATA, or escaped. Returns whether these bytes are such a string.
    fn offer_as_string(&self, pass: &mut Pass, bytes: Range<usize>) -> bool {
        let raw = &self.source[bytes.clone()];
        if self.vocabulary != Vocabulary::Other {
            return false;
        }
        let new = if let Some(data) = text::whole_cdata(raw) {
            let new = message::translate(pass, data, Apostrophes::Text);
            let is_forbidden = |c: char| c.is_ascii_control() && !WHITE.contains(&c);
            new.map(|new| format!("<![CDATA[{}]]>", new.replace(is_forbidden, "").replace("]]>", "]]]]><![CDATA[>")))
        } else if let Some(html) = text::only_characters(raw).filter(|text| !html_strings::find(text).is_empty()) {
            message::translate(pass, &html, Apostrophes::Text).map(|new| xml::escape(&new).replace('\n', self.line_end))
        } else {
            return message::is_data(raw);
        };
        if let Some(new) = new {
            pass.replace(bytes, new);
        }
        true
    }

    fn collect(
        &self,
        run: &mut Run,
        inner: &mut Vec<Inner<'a>>,
        bytes: Range<usize>,
        elements: &[&'a Element],
        outer: Scope,
    ) {
        let mut done = bytes.start;
        for &element in elements {
            run.add(done..element.bytes.start);
            done = element.bytes.end;
            let (scope, is_inline) = (self.scope(element, outer), self.flow(element, true) == Flow::Inline);
            let name = scope.kind.map_or(element.local_name(), |kind| kind.name);
            if is_inline && scope.status == Status::Text && !element.inner.is_empty() && !self.is_opaque(element) {
                run.inline.open(&element.name, name, element.start_tag().into());
                run.inline.describe(name, false, None);
                inner.push(Inner::Pair(element, outer));
                self.collect(run, inner, element.inner.clone(), &element.elements().collect::<Vec<_>>(), scope);
                run.inline.close(&element.name, element.end_tag().into());
            } else {
                let label = if is_inline { label(element) } else { String::new() };
                run.inline.alone("", &label, element.bytes.clone().into());
                run.inline.describe(name, false, None);
                inner.push(Inner::Lone(element, outer));
            }
        }
        run.add(done..bytes.end);
    }

    fn attributes(&self, pass: &mut Pass, element: &Element, scope: Scope) {
        for (name, _) in &element.attributes {
            let by_rule = self.ruling(element).and_then(|ruling| ruling.attributes.get(name)).copied();
            if !by_rule.unwrap_or(scope.status == Status::Text && self.vocabulary.translates_attribute(element, name)) {
                continue;
            }
            let Some(whole) = element.attribute_bytes(self.source, name) else { continue };
            let Some(quote) = self.source[whole.clone()].find(['"', '\'']) else { continue };
            let (bytes, mut run) = (self.trimmed(whole.start + quote + 1..whole.end - 1), self.run(false));
            run.add(bytes.clone());
            let role = if name == "alt" { Role::AltText } else { Role::Label };
            if let Some(translation) = pass.in_role(role, |pass| self.offer(pass, &mut run)) {
                let new = run.inline.render(&translation, pass, |text| run.spell(&xml::escape_attribute(text)));
                pass.replace(bytes, new);
            }
        }
    }

    /// A mark of the source language becomes the target's. The outermost element gets one where its DTD has a place.
    fn mark_language(&self, pass: &mut Pass, element: &Element) {
        let [source, target] = &self.options.languages;
        let is_outermost = match self.root.name.as_str() {
            "dita" => self.root.elements().any(|topic| std::ptr::eq(topic, element)),
            _ => std::ptr::eq(self.root, element),
        };
        let gets_marks = is_outermost && self.vocabulary != Vocabulary::Other;
        let is_docbook_4 = || self.vocabulary == Vocabulary::DocBook && !vocabulary::is_docbook_5(self.root);
        match element.named_attribute("lang") {
            Some((name, code)) if gets_marks || primary(&normal_code(code)) == source.primary() => {
                pass.set_attribute(element, name, target.tag())
            }
            None if gets_marks => {
                pass.set_attribute(element, if is_docbook_4() { "lang" } else { "xml:lang" }, target.tag())
            }
            Some(_) => return,
            None if !is_outermost => return,
            None => {}
        }
        let is_right_to_left = target.profile().right_to_left;
        let direction = if is_right_to_left { "rtl" } else { "ltr" };
        match element.named_attribute("dir") {
            Some((name, "ltr" | "rtl")) => pass.set_attribute(element, name, direction),
            // Earlier versions of DocBook lack the attribute.
            None if gets_marks && is_right_to_left && (!is_docbook_4() || self.prolog.contains("4.5")) => {
                pass.set_attribute(element, "dir", direction)
            }
            _ => {}
        }
    }
}

/// The text of an inline element that stays as it is, or else the last part of what it refers to.
fn label(element: &Element) -> String {
    let text = element.text();
    if !text.trim().is_empty() {
        return text;
    }
    let target = TARGETS.iter().find_map(|name| element.attribute(name)).unwrap_or_default();
    target.rsplit(['/', '#']).next().unwrap_or_default().to_owned()
}
