//! Edits the properties of a run, a paragraph, a table or a section, and keeps them in the order of the schema.

use std::ops::Range;

use crate::xml::{self, Element};

/// The name of a list of properties, and those of its children in the order of ISO 29500-1, annex A.
#[derive(Clone, Copy)]
pub(super) struct Schema {
    pub(super) name: &'static str,
    order: &'static str,
}

pub(super) const RUN: Schema = Schema {
    name: "rPr",
    order: "ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss \
            imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect bdr \
            shd fitText vertAlign rtl cs em lang",
};
pub(super) const PARAGRAPH: Schema = Schema {
    name: "pPr",
    order: "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs \
            suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi",
};
pub(super) const TABLE: Schema = Schema { name: "tblPr", order: "tblStyle tblpPr tblOverlap bidiVisual" };
pub(super) const SECTION: Schema = Schema {
    name: "sectPr",
    order: "headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc pgBorders lnNumType \
            pgNumType cols formProt vAlign noEndnote titlePg textDirection bidi",
};

impl Schema {
    /// The order ends with the last property that is ever added. All others come after it.
    fn rank(self, name: &str) -> usize {
        self.order.split(' ').position(|own| own == name).unwrap_or(usize::MAX)
    }
}

type Attributes = Vec<(String, String)>;

struct Property {
    /// Without its prefix. Empty for an extension's.
    name: String,
    attributes: Attributes,
    markup: String,
}

pub(super) struct Properties<'a> {
    /// That of the part, which says how Word's namespace is written.
    root: &'a Element,
    schema: Schema,
    /// Those of the list itself.
    attributes: Attributes,
    all: Vec<Property>,
    pub(super) is_changed: bool,
}

fn is_named(attribute: &str, local_name: &str) -> bool {
    attribute.rsplit(':').next() == Some(local_name)
}

pub(super) fn is_on(value: Option<&str>) -> bool {
    !matches!(value, Some("0" | "false" | "off"))
}

impl<'a> Properties<'a> {
    /// `markup` gives the text at some bytes of the list.
    pub(super) fn read(
        root: &'a Element,
        schema: Schema,
        list: Option<&Element>,
        markup: impl Fn(Range<usize>) -> String,
    ) -> Self {
        let property = |child: &Element| Property {
            name: if child.prefix() == root.prefix() { child.local_name().to_owned() } else { String::new() },
            attributes: child.attributes.clone(),
            markup: markup(child.bytes.clone()),
        };
        let all = list.into_iter().flat_map(Element::elements).map(property).collect();
        Self {
            root,
            schema,
            attributes: list.map(|list| list.attributes.clone()).unwrap_or_default(),
            all,
            is_changed: false,
        }
    }

    fn find(&self, name: &str) -> Option<&Property> {
        self.all.iter().find(|own| own.name == name)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub(super) fn is_on(&self, name: &str) -> bool {
        self.has(name) && is_on(self.attribute(name, "val"))
    }

    pub(super) fn attribute(&self, name: &str, attribute: &str) -> Option<&str> {
        let (_, value) = self.find(name)?.attributes.iter().find(|(own, _)| is_named(own, attribute))?;
        Some(value)
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.is_changed |= self.has(name);
        self.all.retain(|own| own.name != name);
    }

    fn put(&mut self, name: &str, attributes: Attributes) {
        if self.find(name).is_some_and(|own| own.attributes == attributes) {
            return;
        }
        self.remove(name);
        let markup = format!("<{}{name}{}/>", self.root.prefix(), xml::write_attributes(&attributes));
        let rank = self.schema.rank(name);
        let at = self.all.iter().rposition(|own| self.schema.rank(&own.name) < rank).map_or(0, |before| before + 1);
        self.all.insert(at, Property { name: name.to_owned(), attributes, markup });
        self.is_changed = true;
    }

    /// Gives `to` the value of `from`, or removes it if there is no such.
    pub(super) fn copy(&mut self, from: &str, to: &str) {
        match self.find(from) {
            Some(from) => self.put(to, from.attributes.clone()),
            None => self.remove(to),
        }
    }

    /// To be off where a style may switch it on, it has to say so.
    pub(super) fn switch(&mut self, name: &str, is_on: bool, is_in_styles: bool) {
        match (is_on, is_in_styles) {
            (true, _) => self.put(name, Vec::new()),
            (false, true) => self.set_attribute(name, "val", "0"),
            (false, false) => self.remove(name),
        }
    }

    pub(super) fn set_attribute(&mut self, name: &str, attribute: &str, value: &str) {
        let mut attributes = self.find(name).map(|own| own.attributes.clone()).unwrap_or_default();
        match attributes.iter_mut().find(|(own, _)| is_named(own, attribute)) {
            Some((_, old)) => *old = value.to_owned(),
            // An attribute is in no namespace without a prefix, even where there is a default one.
            None if self.root.prefix().is_empty() => {
                attributes.retain(|(own, _)| own != "xmlns:w");
                attributes.push(("xmlns:w".into(), self.root.attribute("xmlns").unwrap_or_default().to_owned()));
                attributes.push((format!("w:{attribute}"), value.to_owned()));
            }
            None => attributes.push((format!("{}{attribute}", self.root.prefix()), value.to_owned())),
        }
        self.put(name, attributes);
    }

    /// The property goes too if this was its last.
    pub(super) fn remove_attribute(&mut self, name: &str, attribute: &str) {
        let mut attributes = self.find(name).map(|own| own.attributes.clone()).unwrap_or_default();
        attributes.retain(|(own, _)| !is_named(own, attribute));
        if attributes.is_empty() { self.remove(name) } else { self.put(name, attributes) }
    }

    pub(super) fn markup(&self) -> String {
        let content: String = self.all.iter().map(|own| own.markup.as_str()).collect();
        // Only a run's and a paragraph's lists may be left out.
        if content.is_empty() && [RUN.name, PARAGRAPH.name].contains(&self.schema.name) {
            return String::new();
        }
        let name = format!("{}{}", self.root.prefix(), self.schema.name);
        format!("<{name}{}>{content}</{name}>", xml::write_attributes(&self.attributes))
    }
}
