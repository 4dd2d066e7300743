//! One traversal of a text: it asks for translations, and collects the changes that they make.

use std::collections::BTreeMap;
use std::ops::Range;

use reibun_text::tags;

use super::inline::{Inline, Native, Part};
use super::setting::{Container, Nesting, Role};
use super::{Paragraph, Slot, Translation};
use crate::xml::{self, Element};

pub(super) type Visitor<'a> = &'a mut dyn FnMut(Paragraph) -> Option<Translation>;

/// The markup of one element with some changes, or as it is if it cannot be read by itself.
pub(super) fn edited(markup: &str, change: impl FnOnce(&mut Pass, &Element)) -> String {
    let unasked = &mut |_| None;
    let mut pass = Pass::new(markup, unasked);
    if let Ok(element) = xml::parse(markup) {
        change(&mut pass, &element);
    }
    pass.finish().unwrap_or_else(|| markup.to_owned())
}

pub(super) struct Pass<'a> {
    pub(super) source: &'a str,
    visit: Visitor<'a>,
    pub(super) nesting: Nesting,
    /// By start and end.
    changes: BTreeMap<(usize, usize), String>,
}

impl<'a> Pass<'a> {
    pub(super) fn new(source: &'a str, visit: Visitor<'a>) -> Self {
        Self { source, visit, nesting: Nesting::default(), changes: BTreeMap::new() }
    }

    /// What `walk` offers is inside the container, if there is one.
    pub(super) fn within<T>(&mut self, container: Option<Container>, walk: impl FnOnce(&mut Self) -> T) -> T {
        let Some(container) = container else { return walk(self) };
        self.nesting.enter(container);
        let result = walk(self);
        self.nesting.leave();
        result
    }

    pub(super) fn in_role<T>(&mut self, role: impl Into<Option<Role>>, walk: impl FnOnce(&mut Self) -> T) -> T {
        self.within(role.into().map(Container::Role), walk)
    }

    /// The translation of a paragraph, if it has text and is to change.
    pub(super) fn offer(&mut self, text: String, inline: &Inline, slot: Option<Slot>) -> Option<Translation> {
        let setting = self.nesting.setting();
        tags::has_text(&text)
            .then(|| (self.visit)(Paragraph { text, tag_names: inline.names(), slot: slot.map(Box::new), setting }))?
    }

    pub(super) fn offer_text(&mut self, text: &str) -> Option<String> {
        Some(self.offer(tags::escape(text).into_owned(), &Inline::default(), None)?.text)
    }

    /// Offers a paragraph that a pass over an embedded text has found, as if it stood here.
    pub(super) fn relay(&mut self, paragraph: Paragraph) -> Option<Translation> {
        (self.visit)(Paragraph { setting: self.nesting.setting(), ..paragraph })
    }

    /// Walks a text that the file holds in another form, such as a quoted string. Returns it if it changed.
    pub(super) fn in_text(&mut self, text: &str, walk: impl FnOnce(&mut Pass)) -> Option<String> {
        let mut inner = Pass::new(text, &mut *self.visit);
        inner.nesting = std::mem::take(&mut self.nesting);
        walk(&mut inner);
        self.nesting = std::mem::take(&mut inner.nesting);
        inner.finish()
    }

    /// Supersedes the changes inside these bytes. Insertions at one place stand in the order of their making.
    pub(super) fn replace(&mut self, bytes: Range<usize>, text: String) {
        let inside: Vec<_> = self.inside(&bytes).map(|(place, _)| *place).collect();
        inside.iter().for_each(|place| drop(self.changes.remove(place)));
        *self.changes.entry((bytes.start, bytes.end)).or_default() += &text;
    }

    fn inside(&self, bytes: &Range<usize>) -> impl Iterator<Item = (&(usize, usize), &String)> {
        let end = bytes.end;
        self.changes
            .range((bytes.start, bytes.start + 1)..)
            .take_while(move |(place, _)| place.0 < end && place.1 <= end)
    }

    pub(super) fn has_changes_in(&self, bytes: Range<usize>) -> bool {
        self.inside(&bytes).next().is_some()
    }

    fn patch<'b>(
        &self,
        bytes: Range<usize>,
        changes: impl Iterator<Item = (&'b (usize, usize), &'b String)>,
    ) -> String {
        let (mut text, mut copied) = (String::new(), bytes.start);
        for (&(start, end), new) in changes {
            text.extend([self.source.get(copied..start).unwrap_or_default(), new]);
            copied = copied.max(end);
        }
        text + self.source.get(copied..bytes.end).unwrap_or_default()
    }

    /// These bytes, with the changes made in them so far.
    pub(super) fn current(&self, bytes: Range<usize>) -> String {
        self.patch(bytes.clone(), self.inside(&bytes))
    }

    pub(super) fn native(&self, native: &Native) -> String {
        let write = |part: &Part| match part {
            Part::Source(bytes) => self.current(bytes.clone()),
            Part::Text(text) => text.clone(),
        };
        native.0.iter().map(write).collect()
    }

    pub(super) fn set_content(&mut self, element: &Element, content: String) {
        match element.end_tag().is_empty() {
            true => self.replace(element.bytes.end - 2..element.bytes.end, format!(">{content}</{}>", element.name)),
            false => self.replace(element.inner.clone(), content),
        }
    }

    pub(super) fn set_attribute(&mut self, element: &Element, name: &str, value: &str) {
        let after_name = element.bytes.start + 1 + element.name.len();
        let (mut at, value) = (after_name, xml::escape_attribute(value));
        // The tag is well-formed, so each equals sign outside quotes has a quoted value after it.
        while let Some((own, rest)) = self.source[at..element.inner.start].split_once('=') {
            let Some(open) = rest.find(['"', '\'']) else { break };
            let Some(length) = rest[open + 1..].find(&rest[open..=open]) else { break };
            let start = at + own.len() + open + 2;
            if own.trim() == name {
                return self.replace(start..start + length, value);
            }
            at = start + length + 1;
        }
        self.replace(after_name..after_name, format!(" {name}=\"{value}\""));
    }

    pub(super) fn remove_attribute(&mut self, element: &Element, name: &str) {
        if let Some(bytes) = element.attribute_bytes(self.source, name) {
            self.replace(bytes, String::new());
        }
    }

    /// The whole text, if anything changed.
    pub(super) fn finish(self) -> Option<String> {
        (!self.changes.is_empty()).then(|| self.patch(0..self.source.len(), self.changes.iter()))
    }
}
