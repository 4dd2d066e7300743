//! The table of strings that cells share. Cells of one string may be translated in different ways.

use std::collections::HashMap;

use super::text::Translated;
use crate::documents::pass::Pass;
use crate::xml::Element;

#[derive(Default)]
pub(super) struct SharedStrings<'a> {
    pub(super) source: &'a str,
    items: Vec<&'a Element>,
    /// The index that each string has with each of its translations, or with none.
    indices: HashMap<(usize, Option<Translated>), usize>,
    /// What the first cell of each string made of it.
    firsts: HashMap<usize, Option<Translated>>,
    /// For the cells that differ from the first.
    added: Vec<(usize, Option<Translated>)>,
}

impl<'a> SharedStrings<'a> {
    pub(super) fn new(source: &'a str, root: &'a Element) -> Self {
        Self { source, items: root.elements().filter(|item| item.local_name() == "si").collect(), ..Self::default() }
    }

    pub(super) fn item(&self, index: usize) -> Option<&'a Element> {
        self.items.get(index).copied()
    }

    /// Where a cell that had this index finds its text now.
    pub(super) fn place(&mut self, index: usize, translated: Option<Translated>) -> usize {
        if *self.firsts.entry(index).or_insert_with(|| translated.clone()) == translated {
            return index;
        }
        *self.indices.entry((index, translated)).or_insert_with_key(|key| {
            self.added.push(key.clone());
            self.items.len() + self.added.len() - 1
        })
    }

    /// The new text of the part, if anything changed.
    pub(super) fn finish(&self, root: &Element) -> Option<String> {
        let unasked = &mut |_| None;
        let mut pass = Pass::new(self.source, unasked);
        for (&index, translated) in &self.firsts {
            if let Some(translated) = translated {
                pass.set_content(self.items[index], translated.markup(root.prefix()));
            }
        }
        let end = self.items.last()?.bytes.end;
        for (index, translated) in &self.added {
            let item = self.items[*index];
            let markup = match translated {
                Some(translated) => format!("<{0}>{1}</{0}>", item.name, translated.markup(root.prefix())),
                None => self.source[item.bytes.clone()].to_owned(),
            };
            pass.replace(end..end, markup);
        }
        if !self.added.is_empty() && root.attribute("uniqueCount").is_some() {
            pass.set_attribute(root, "uniqueCount", &(self.items.len() + self.added.len()).to_string());
        }
        pass.finish()
    }
}
