//! The marks of language and direction on translated text (ISO 29500-1, 21.1.2.2.7 and 21.1.2.3.9).

use reibun_text::language::Language;
use reibun_text::{SOURCE, TARGET};

use crate::documents::pass::{self, Pass};
use crate::documents::runs::writing::Writing;
use crate::xml::{self, Element};

/// For a Latin phrase where neither language is written in Latin letters.
const LATIN_FALLBACK: &str = "en-US";

pub(super) struct Marks<'a> {
    languages: &'a [Language; 2],
    source: Writing,
    pub(super) target: Writing,
}

impl<'a> Marks<'a> {
    pub(super) fn new(languages: &'a [Language; 2]) -> Self {
        let [source, target] = languages.each_ref().map(Writing::of);
        Self { languages, source, target }
    }

    pub(super) fn is_mirrored(&self) -> bool {
        (self.source == Writing::RightToLeft) != (self.target == Writing::RightToLeft)
    }

    fn direction(&self) -> &'static str {
        if self.target == Writing::RightToLeft { "1" } else { "0" }
    }

    /// PowerPoint takes the direction of a run's spaces and punctuation from its language.
    fn language(&self, writing: Writing) -> &str {
        match writing {
            _ if writing == self.target => self.languages[TARGET].tag(),
            _ if writing == self.source => self.languages[SOURCE].tag(),
            Writing::Latin => LATIN_FALLBACK,
            _ => self.languages[TARGET].tag(),
        }
    }

    /// The markup of a run's properties, for translated text in this writing.
    pub(super) fn for_run(&self, prefix: &str, markup: &str, writing: Writing) -> String {
        if markup.is_empty() {
            return format!("<{prefix}rPr lang=\"{}\"/>", xml::escape_attribute(self.language(writing)));
        }
        pass::edited(markup, |pass, properties| {
            pass.set_attribute(properties, "lang", self.language(writing));
            // The mark of a misspelling was for the source.
            pass.remove_attribute(properties, "err");
            if let Some(direction) = properties.child("rtl").filter(|_| writing != Writing::RightToLeft) {
                pass.replace(direction.bytes.clone(), String::new());
            }
        })
    }

    /// `inherited` is its alignment if it states none. Charts and the data of SmartArt place their text themselves.
    pub(super) fn set_for_paragraph(&self, pass: &mut Pass, paragraph: &Element, inherited: Option<&str>) {
        if let Some(end) = paragraph.child("endParaRPr") {
            pass.set_attribute(end, "lang", self.languages[TARGET].tag());
        }
        let properties = paragraph.child("pPr");
        let stated = |name: &str| properties.and_then(|own| own.attribute(name));
        let mut attributes = Vec::new();
        if self.is_mirrored() || self.target == Writing::RightToLeft || stated("rtl").is_some() {
            attributes.push(("rtl", self.direction()));
        }
        // Unlike Word's, these name sides of the page, whatever the direction.
        match stated("algn").or(inherited) {
            Some("l") if self.is_mirrored() && self.target == Writing::RightToLeft => attributes.push(("algn", "r")),
            Some("r") if self.is_mirrored() && self.source == Writing::RightToLeft => attributes.push(("algn", "l")),
            _ => {}
        }
        set_properties(pass, paragraph, "pPr", &attributes);
    }

    pub(super) fn set_for_table(&self, pass: &mut Pass, table: &Element) {
        if self.is_mirrored() {
            set_properties(pass, table, "tblPr", &[("rtl", self.direction())]);
        }
    }
}

/// Sets attributes on an element's properties, which are its first child.
fn set_properties(pass: &mut Pass, owner: &Element, name: &str, attributes: &[(&str, &str)]) {
    if let Some(properties) = owner.child(name) {
        attributes.iter().for_each(|(name, value)| pass.set_attribute(properties, name, value));
    } else if !attributes.is_empty() {
        let written: String = attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
        pass.replace(owner.inner.start..owner.inner.start, format!("<{}{name}{written}/>", owner.prefix()));
    }
}
