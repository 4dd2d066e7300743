//! XLIFF's inline elements as tags. Text that must not be translated is a tag too.

use std::ops::Range;

use reibun_text::tags;

use super::embedded::Html;
use crate::documents::inline::{Inline, Native, Part};
use crate::xml::{self, Element, Node};

/// The codes of XLIFF 1.2 whose content is the original's markup, in which a `sub` may stand.
const NATIVE_CODES: [&str; 4] = ["ph", "bpt", "ept", "it"];

/// Where the content of a `sub` stands, and the markup that replaces it.
pub(super) type SubFlow = (Range<usize>, String);

/// Whether text may be translated at a place in a unit. An `sm` holds until its `em`, in whichever segment that is.
#[derive(Clone)]
pub(super) struct Protection {
    is_unit_translatable: bool,
    /// The id of each open annotation, and whether it allows translation.
    open: Vec<(String, bool)>,
}

impl Protection {
    pub(super) fn new(is_unit_translatable: bool) -> Self {
        Self { is_unit_translatable, open: Vec::new() }
    }

    pub(super) fn is_translatable(&self) -> bool {
        self.open.last().map_or(self.is_unit_translatable, |(_, allows)| *allows)
    }

    fn enter(&mut self, annotation: &Element) {
        if let Some(allows) = allows_translation(annotation) {
            self.open.push((annotation.attribute("id").unwrap_or_default().to_owned(), allows));
        }
    }

    fn leave(&mut self, id: Option<&str>) {
        if let Some(at) = self.open.iter().rposition(|(own, _)| own == id.unwrap_or_default()) {
            self.open.remove(at);
        }
    }

    fn note_marker(&mut self, code: &Element) {
        match code.local_name() {
            "sm" => self.enter(code),
            "em" => self.leave(code.attribute("startRef")),
            _ => {}
        }
    }

    pub(super) fn pass_over(&mut self, element: &Element) {
        self.note_marker(element);
        element.elements().for_each(|child| self.pass_over(child));
    }
}

fn allows_translation(code: &Element) -> Option<bool> {
    if code.attribute("mtype") == Some("protected") {
        return Some(false);
    }
    code.attribute("translate").map(|value| value != "no")
}

/// Whether it, or something in it, asks to be translated.
fn has_exception(element: &Element) -> bool {
    allows_translation(element) == Some(true) || element.elements().any(has_exception)
}

pub(super) fn is_segment_mark(element: &Element) -> bool {
    element.local_name() == "mrk" && element.attribute("mtype") == Some("seg")
}

/// Each `sub` in the codes of a text, with a name that its twin in the target has too.
pub(super) fn sub_flows(parent: &Element) -> Vec<(String, &Element)> {
    let mut found = Vec::new();
    for code in parent.elements() {
        if NATIVE_CODES.contains(&code.local_name()) {
            let name = format!("{} {}", code.local_name(), code.attribute("id").unwrap_or_default());
            found.extend(code.all_named("sub").into_iter().map(|sub| (name.clone(), sub)));
        } else if allows_translation(code) != Some(false) && !is_deleted(code) {
            found.extend(sub_flows(code));
        }
    }
    found
}

/// Whether it is a tracked deletion of Trados.
fn is_deleted(code: &Element) -> bool {
    code.attribute("mtype") == Some("x-sdl-deleted")
}

/// The texts of a source and its target, and their codes.
pub(super) fn read(
    source: &Element,
    target: Option<&Element>,
    protection: &Protection,
    sub_flows: &[SubFlow],
) -> (Inline, [String; 2]) {
    if let Some(html) = Html::read(source, target, protection) {
        return (html.inline, html.texts);
    }
    let mut inline = Inline::default();
    let texts = [Some(source), target].map(|element| {
        if let Some(element) = element {
            Reader { inline: &mut inline, protection: protection.clone(), sub_flows }.collect(element);
        }
        inline.finish()
    });
    (inline, texts)
}

struct Reader<'a> {
    inline: &'a mut Inline,
    protection: Protection,
    sub_flows: &'a [SubFlow],
}

impl Reader<'_> {
    fn collect(&mut self, parent: &Element) {
        let mut rest = &parent.children[..];
        while let Some(node) = rest.first() {
            let mut length = 1;
            match node {
                Node::Text(text) if self.protection.is_translatable() || text.trim().is_empty() => {
                    self.inline.text(text)
                }
                Node::Text(text) => self.protected_text(text),
                Node::Element(mark) if is_segment_mark(mark) => self.collect(mark),
                Node::Element(code) => match protected_span(code, rest) {
                    Some((nodes, end)) => {
                        let text: String = nodes.iter().map(Node::text).collect();
                        self.inline.alone(&identity(code), &text, (code.bytes.start..end).into());
                        nodes.iter().filter_map(Node::element).for_each(|own| self.protection.pass_over(own));
                        length = nodes.len();
                    }
                    None => self.add(code),
                },
            }
            rest = &rest[length..];
        }
    }

    /// The spaces around it stay text, so that the words next to it stand apart.
    fn protected_text(&mut self, text: &str) {
        let (words, start) = (text.trim(), text.len() - text.trim_start().len());
        self.inline.text(&text[..start]);
        self.inline.alone(&format!("protected {words}"), words, xml::escape(words).into());
        self.inline.text(&text[start + words.len()..]);
    }

    fn add(&mut self, code: &Element) {
        let first = |names: &[&str]| names.iter().find_map(|name| code.attribute(name));
        let (identity, key) = (identity(code), first(&["rid", "startRef", "id"]).unwrap_or_default());
        let native = self.native(code);
        self.protection.note_marker(code);
        match code.local_name() {
            "bpt" | "bx" | "sc" | "sm" => self.inline.open(key, &identity, native),
            "ept" | "ex" | "ec" | "em" => return self.inline.close(key, native),
            "mrk" if allows_translation(code) == Some(false) && !has_exception(code) => {
                self.inline.alone(&identity, &code.text(), native)
            }
            "g" | "pc" | "mrk" if !is_deleted(code) && !code.end_tag().is_empty() => {
                self.inline.open(&identity, &identity, code.start_tag().into());
                self.inline.describe(first(&["ctype", "subType", "type", "mtype"]).unwrap_or_default(), true, None);
                self.protection.enter(code);
                self.collect(code);
                if allows_translation(code).is_some() {
                    self.protection.leave(code.attribute("id"));
                }
                return self.inline.close(&identity, code.end_tag().into());
            }
            _ => self.inline.alone(&identity, "", native),
        }
        let content = tags::label(&code.text());
        self.inline.describe(
            first(&["ctype", "disp", "equiv-text", "equiv", "subType", "type"]).unwrap_or(&content),
            true,
            None,
        );
    }

    /// A code's markup, with the translations of its sub-flows.
    fn native(&self, code: &Element) -> Native {
        let (mut parts, mut copied) = (Vec::new(), code.bytes.start);
        for sub in code.all_named("sub").into_iter().filter(|sub| !sub.end_tag().is_empty()) {
            if let Some((_, markup)) = self.sub_flows.iter().find(|(bytes, _)| *bytes == sub.inner) {
                parts.extend([Part::Source(copied..sub.inner.start), Part::Text(markup.clone())]);
                copied = sub.inner.end;
            }
        }
        parts.push(Part::Source(copied..code.bytes.end));
        Native(parts)
    }
}

fn identity(code: &Element) -> String {
    let id = ["id", "mid", "startRef", "hex", "mtype"].iter().find_map(|name| code.attribute(name));
    format!("{} {}", code.local_name(), id.unwrap_or_default())
}

/// If `start` forbids translation and its `em` is among the same nodes: the nodes up to that, and where they end.
fn protected_span<'a>(start: &Element, nodes: &'a [Node]) -> Option<(&'a [Node], usize)> {
    if start.local_name() != "sm" || allows_translation(start) != Some(false) {
        return None;
    }
    for (at, node) in nodes.iter().enumerate() {
        match node.element() {
            Some(code) if has_exception(code) => return None,
            Some(code) if code.local_name() == "em" && code.attribute("startRef") == start.attribute("id") => {
                return Some((&nodes[..=at], code.bytes.end));
            }
            _ => {}
        }
    }
    None
}
