//! What a paragraph is, by the elements around it and by its style.

use std::collections::HashMap;

use crate::documents::setting::{Container, Role};
use crate::xml::Element;

/// That of an attribute's text.
pub(super) fn of_attribute(element: &Element) -> Option<Role> {
    match element.local_name() {
        "a" | "placeholder" => Some(Role::Tooltip),
        "list-item" | "option" | "item" => Some(Role::Choice),
        "button" => Some(Role::Button),
        "checkbox" | "radio" | "fixed-text" | "frame" => Some(Role::Label),
        _ => None,
    }
}

pub(super) struct Roles<'a> {
    /// The styles of paragraphs and lists, by name.
    styles: HashMap<&'a str, &'a Element>,
}

impl<'a> Roles<'a> {
    pub(super) fn new(root: &'a Element, common: Option<&'a Element>) -> Self {
        let sheets = [common.and_then(|common| common.child("styles")), root.child("automatic-styles")];
        let styles = sheets.into_iter().flatten().flat_map(Element::elements);
        Self { styles: styles.filter_map(|style| Some((style.attribute("name")?, style))).collect() }
    }

    fn style(&self, element: &Element) -> Option<&'a Element> {
        self.styles.get(element.attribute("style-name")?).copied()
    }

    pub(super) fn container(&self, element: &Element) -> Option<Container> {
        let role = match element.local_name() {
            "table" => return Some(Container::Table),
            "table-row" => return Some(Container::Row),
            "table-cell" | "covered-table-cell" => return Some(Container::Cell),
            "list" => {
                let level = self.style(element).and_then(|style| style.elements().next());
                let is_numbered = level.is_some_and(|level| level.local_name() == "list-level-style-number");
                return Some(Container::List { first_number: is_numbered.then_some(1) });
            }
            "list-item" => return Some(Container::Item),
            "h" => Role::Heading(element.attribute("outline-level").and_then(|own| own.parse().ok()).unwrap_or(1)),
            "p" => {
                let parent = self.style(element).and_then(|style| style.attribute("parent-style-name"));
                element.attribute("style-name").into_iter().chain(parent).find_map(Role::of_style)?
            }
            "note" if element.attribute("note-class") == Some("endnote") => Role::Endnote,
            "note" => Role::Footnote,
            "header" | "header-left" | "header-first" => Role::Header,
            "footer" | "footer-left" | "footer-first" => Role::Footer,
            "annotation" => Role::Comment,
            "text-box" => Role::TextBox,
            "drop-down" => Role::Choice,
            "title" | "desc" => Role::AltText,
            _ => return None,
        };
        Some(Container::Role(role))
    }
}
