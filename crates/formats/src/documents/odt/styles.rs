//! The language and direction of translated text. OpenDocument keeps them in styles, which untranslated text may
//! share, so translated text gets automatic styles of its own.

use std::collections::{HashMap, HashSet};

use reibun_text::language::Language;
use reibun_text::{SOURCE, TARGET};

use crate::documents::pass::Pass;
use crate::documents::runs::writing::{Subtags, Writing};
use crate::xml::{self, Element};

const STYLE_NAMESPACE: &str = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
const FO_NAMESPACE: &str = "urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0";
const LANGUAGE_PROPERTIES: [&str; 4] = ["language", "country", "script", "rfc-language-tag"];
/// What each class of script has for itself, and a translation must keep.
const LOOK_PROPERTIES: [&str; 3] = ["font-weight", "font-style", "font-size"];
const MOST_ANCESTORS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Paragraph,
    Text,
    Table,
    Section,
}

impl Family {
    fn name(self) -> &'static str {
        match self {
            Self::Paragraph => "paragraph",
            Self::Text => "text",
            Self::Table => "table",
            Self::Section => "section",
        }
    }
}

type Attributes = Vec<(String, String)>;
/// By family and name.
type Index<'a> = HashMap<(&'a str, &'a str), &'a Element>;

fn index(list: Option<&Element>) -> Index<'_> {
    let mut styles = HashMap::new();
    for style in list.into_iter().flat_map(Element::elements) {
        if let Some(family) = style.attribute("family") {
            // A default style has no name.
            styles.insert((family, style.attribute("name").unwrap_or_default()), style);
        }
    }
    styles
}

fn set(attributes: &mut Attributes, name: String, value: &str) {
    attributes.retain(|(own, _)| *own != name);
    attributes.push((name, value.to_owned()));
}

/// The styles of one part.
pub(super) struct Styles<'a> {
    root: &'a Element,
    automatic: Index<'a>,
    common: Index<'a>,
    language: &'a Language,
    source: Writing,
    target: Writing,
    /// The prefixes of the two namespaces, without their colons.
    style: &'a str,
    fo: &'a str,
    /// For each style met in translated text, the one made from it, if it needed one.
    adapted: HashMap<(Family, String), Option<String>>,
    taken_names: HashSet<String>,
    markup: String,
}

fn declared_prefix<'a>(root: &'a Element, namespace: &str) -> Option<&'a str> {
    root.attributes.iter().find(|(_, value)| value == namespace)?.0.strip_prefix("xmlns:")
}

impl<'a> Styles<'a> {
    /// `common` is the root of styles.xml.
    pub(super) fn new(root: &'a Element, common: Option<&'a Element>, languages: &'a [Language; 2]) -> Self {
        let (automatic, common) =
            (index(root.child("automatic-styles")), index(common.and_then(|own| own.child("styles"))));
        Self {
            root,
            taken_names: automatic.keys().chain(common.keys()).map(|(_, name)| (*name).to_owned()).collect(),
            automatic,
            common,
            language: &languages[TARGET],
            source: Writing::of(&languages[SOURCE]),
            target: Writing::of(&languages[TARGET]),
            style: declared_prefix(root, STYLE_NAMESPACE).unwrap_or("style"),
            fo: declared_prefix(root, FO_NAMESPACE).unwrap_or("fo"),
            adapted: HashMap::new(),
            markup: String::new(),
        }
    }

    /// Gives an element that holds translated text a style for the target language.
    pub(super) fn adapt(&mut self, pass: &mut Pass, element: &Element, family: Family) {
        let key = (family, element.attribute("style-name").unwrap_or_default().to_owned());
        if !self.adapted.contains_key(&key) {
            let made = self.make(pass.source, family, &key.1);
            self.adapted.insert(key.clone(), made);
        }
        if let Some(name) = &self.adapted[&key] {
            pass.set_attribute(element, &format!("{}style-name", element.prefix()), name);
        }
    }

    /// An automatic style cannot be a parent, so it is copied. Returns the new style's name.
    fn make(&mut self, source: &str, family: Family, name: &str) -> Option<String> {
        let old = self.automatic.get(&(family.name(), name)).copied();
        let lists = self.changed_lists(family, name, old);
        if lists.is_empty() {
            return None;
        }
        let style = self.style;
        let mut attributes = old.map(|old| old.attributes.clone()).unwrap_or_default();
        if old.is_none() && !name.is_empty() {
            set(&mut attributes, format!("{style}:parent-style-name"), name);
        }
        let new_name = self.free_name();
        set(&mut attributes, format!("{style}:name"), &new_name);
        set(&mut attributes, format!("{style}:family"), family.name());

        let mut children = Vec::new();
        for child in old.into_iter().flat_map(Element::elements) {
            if lists.iter().all(|(list, _)| list != child.local_name()) {
                children.push((child.local_name(), source[child.bytes.clone()].to_owned()));
            }
        }
        for (list, properties) in &lists {
            let inner = old.and_then(|old| old.child(list)).map_or("", |own| &source[own.inner.clone()]);
            children
                .push((list, format!("<{style}:{list}{}>{inner}</{style}:{list}>", xml::write_attributes(properties))));
        }
        // The schema ends a style with the properties of its text, and then its conditions.
        children.sort_by_key(|(list, _)| ["text-properties", "map"].iter().position(|own| own == list));
        let content: String = children.into_iter().map(|(_, markup)| markup).collect();
        self.markup += &format!("<{style}:style{}>{content}</{style}:style>", xml::write_attributes(&attributes));
        Some(new_name)
    }

    fn free_name(&mut self) -> String {
        let mut number = self.taken_names.len();
        loop {
            let name = format!("Translated{number}");
            if self.taken_names.insert(name.clone()) {
                return name;
            }
            number += 1;
        }
    }

    /// The lists of properties that have to change, by their names.
    fn changed_lists(&self, family: Family, name: &str, old: Option<&Element>) -> Vec<(String, Attributes)> {
        let old_list =
            |list: &str| old.and_then(|old| old.child(list)).map(|own| own.attributes.clone()).unwrap_or_default();
        let mut lists = Vec::new();
        if family != Family::Text {
            let list = format!("{}-properties", family.name());
            let mut properties = old_list(&list);
            self.set_direction(&mut properties, family, name);
            lists.push((list, properties));
        }
        if matches!(family, Family::Paragraph | Family::Text) {
            let mut properties = old_list("text-properties");
            self.keep_look(&mut properties);
            // A span that names no language has its paragraph's.
            if family == Family::Paragraph || properties.iter().any(|(own, _)| own.contains("language")) {
                self.set_language(&mut properties);
            }
            lists.push(("text-properties".to_owned(), properties));
        }
        lists.retain(|(list, properties)| {
            let old = old_list(list);
            old.len() != properties.len() || properties.iter().any(|own| !old.contains(own))
        });
        lists
    }

    /// The name that a property of text has for a writing.
    fn property(&self, name: &str, writing: Writing) -> String {
        match writing {
            Writing::Latin if name == "rfc-language-tag" => format!("{}:{name}", self.style),
            Writing::Latin => format!("{}:{name}", self.fo),
            Writing::EastAsian => format!("{}:{name}-asian", self.style),
            Writing::Complex | Writing::RightToLeft => format!("{}:{name}-complex", self.style),
        }
    }

    fn set_language(&self, properties: &mut Attributes) {
        let Subtags { script, region } = Subtags::of(self.language);
        // A country is two letters. A script, or a region such as 419, needs the whole tag.
        let country = region.filter(|region| region.len() == 2);
        let whole = (script.is_some() || region != country).then_some(self.language.tag());
        let values = [Some(self.language.primary()), country.or(Some("none")), script, whole];
        for (name, value) in LANGUAGE_PROPERTIES.into_iter().zip(values) {
            let name = self.property(name, self.target);
            properties.retain(|(own, _)| *own != name);
            properties.extend(value.map(|value| (name, value.to_owned())));
        }
    }

    fn keep_look(&self, properties: &mut Attributes) {
        for name in LOOK_PROPERTIES {
            let old = self.property(name, self.source);
            if let Some((_, value)) = properties.iter().find(|(own, _)| *own == old).cloned() {
                set(properties, self.property(name, self.target), &value);
            }
        }
    }

    fn set_direction(&self, properties: &mut Attributes, family: Family, name: &str) {
        let was_right_to_left = match self.inherited(family, name, "writing-mode") {
            Some(mode) if mode.starts_with("rl") => true,
            Some(mode) if mode.starts_with("lr") && family == Family::Paragraph => false,
            _ => self.source == Writing::RightToLeft,
        };
        let is_right_to_left = self.target == Writing::RightToLeft;
        let is_mirrored = is_right_to_left != (self.source == Writing::RightToLeft);
        // Between languages of one direction, the order of columns is the author's choice.
        if !is_mirrored && (family != Family::Paragraph || was_right_to_left == is_right_to_left) {
            return;
        }
        set(properties, format!("{}:writing-mode", self.style), if is_right_to_left { "rl-tb" } else { "lr-tb" });
        if family == Family::Paragraph && was_right_to_left != is_right_to_left {
            // LibreOffice takes "start" for left and "end" for right in either direction, so the side is named.
            let side = match self.inherited(family, name, "text-align") {
                None | Some("start") if was_right_to_left => "left",
                None | Some("start" | "left") => "right",
                Some("end" | "right") => "left",
                Some(_) => return,
            };
            set(properties, format!("{}:text-align", self.fo), side);
        }
    }

    /// A property of a style's own family, from the style, its ancestors or the default.
    fn inherited(&self, family: Family, name: &str, property: &str) -> Option<&'a str> {
        let (family, list) = (family.name(), format!("{}-properties", family.name()));
        let mut style = self.automatic.get(&(family, name)).or(self.common.get(&(family, name))).copied();
        for _ in 0..MOST_ANCESTORS {
            let own = style?;
            if let Some(value) = own.child(&list).and_then(|list| list.attribute(property)) {
                return Some(value);
            }
            style = self.common.get(&(family, own.attribute("parent-style-name").unwrap_or_default())).copied();
        }
        None
    }

    /// Puts the new styles in the part.
    pub(super) fn finish(self, pass: &mut Pass) {
        if self.markup.is_empty() {
            return;
        }
        for (prefix, namespace) in [(self.style, STYLE_NAMESPACE), (self.fo, FO_NAMESPACE)] {
            if declared_prefix(self.root, namespace).is_none() {
                pass.set_attribute(self.root, &format!("xmlns:{prefix}"), namespace);
            }
        }
        match self.root.child("automatic-styles") {
            Some(list) if list.end_tag().is_empty() => pass.set_content(list, self.markup),
            Some(list) => pass.replace(list.inner.end..list.inner.end, self.markup),
            None => {
                let next = self.root.child("master-styles").or(self.root.child("body"));
                let (at, office) = (next.map_or(self.root.inner.start, |next| next.bytes.start), self.root.prefix());
                pass.replace(at..at, format!("<{office}automatic-styles>{}</{office}automatic-styles>", self.markup));
            }
        }
    }
}
