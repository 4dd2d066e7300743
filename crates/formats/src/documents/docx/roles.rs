//! What a paragraph is, by its style and its numbering (ISO 29500-1, 17.3.1.20, 17.7.4 and 17.9).

use std::collections::HashMap;

use crate::documents::setting::{Container, Role};
use crate::xml::Element;

/// Styles may be based on each other in a circle.
const MOST_ANCESTORS: usize = 16;
/// Of headings and of lists. The outline level after the last is that of body text.
const LEVELS: u8 = 9;

fn value<'a>(parent: &'a Element, child: &str) -> Option<&'a str> {
    parent.child(child)?.attribute("val")
}

fn by_id<'a>(root: Option<&'a Element>, name: &str, id: &str) -> HashMap<&'a str, &'a Element> {
    let named = root.into_iter().flat_map(Element::elements).filter(|own| own.local_name() == name);
    named.filter_map(|own| Some((own.attribute(id)?, own))).collect()
}

pub(super) fn container(element: &Element) -> Option<Container> {
    Some(match element.local_name() {
        "tbl" => Container::Table,
        "tr" => Container::Row,
        "tc" => Container::Cell,
        "txbxContent" => Container::Role(Role::TextBox),
        "footnotes" => Container::Role(Role::Footnote),
        "endnotes" => Container::Role(Role::Endnote),
        "hdr" => Container::Role(Role::Header),
        "ftr" => Container::Role(Role::Footer),
        "comments" => Container::Role(Role::Comment),
        _ => return None,
    })
}

pub(super) struct Roles<'a> {
    styles: HashMap<&'a str, &'a Element>,
    /// The definition of each list.
    lists: HashMap<&'a str, &'a Element>,
    /// How many items each list has had at each level.
    counts: HashMap<String, [u32; LEVELS as usize]>,
}

impl<'a> Roles<'a> {
    pub(super) fn new(styles: Option<&'a Element>, numbering: Option<&'a Element>) -> Self {
        let definitions = by_id(numbering, "abstractNum", "abstractNumId");
        let defined = |(id, list)| Some((id, *definitions.get(value(list, "abstractNumId")?)?));
        let lists = by_id(numbering, "num", "numId").into_iter().filter_map(defined).collect();
        Self { styles: by_id(styles, "style", "styleId"), lists, counts: HashMap::new() }
    }

    /// Counts the paragraph if it is an item of a list.
    pub(super) fn of(&mut self, paragraph: &Element) -> Option<Role> {
        let own = paragraph.child("pPr")?;
        let style_id = value(own, "pStyle");
        let style = |id: Option<&str>| self.styles.get(id?).copied();
        let styles = std::iter::successors(style(style_id), |own| style(value(own, "basedOn"))).take(MOST_ANCESTORS);
        let properties = || [own].into_iter().chain(styles.clone().filter_map(|style| style.child("pPr")));
        let names = styles.clone().filter_map(|style| value(style, "name"));
        let outline = properties().find_map(|own| value(own, "outlineLvl")?.parse::<u8>().ok());
        let heading = outline.filter(|level| *level < LEVELS).map(|level| Role::Heading(level + 1));
        if let Some(role) = names.chain(style_id).find_map(Role::of_style).or(heading) {
            return Some(role);
        }
        let numbering = |name: &str| properties().find_map(|own| value(own.child("numPr")?, name));
        let list = numbering("numId").filter(|id| *id != "0")?.to_owned();
        let depth = numbering("ilvl").and_then(|level| level.parse().ok()).unwrap_or(0).min(LEVELS - 1);
        Some(Role::Item { depth, number: self.count(list, depth) })
    }

    /// The number of a list's next item, unless it has bullets.
    fn count(&mut self, list: String, depth: u8) -> Option<u32> {
        let definition = *self.lists.get(list.as_str())?;
        let (count, deeper) = self.counts.entry(list).or_default()[usize::from(depth)..].split_first_mut()?;
        deeper.fill(0);
        *count += 1;
        let level = definition.elements().find(|level| level.attribute("ilvl") == Some(&depth.to_string()))?;
        let first: u32 = value(level, "start").and_then(|start| start.parse().ok()).unwrap_or(1);
        (!matches!(value(level, "numFmt"), Some("bullet" | "none"))).then(|| first.saturating_add(*count - 1))
    }
}
