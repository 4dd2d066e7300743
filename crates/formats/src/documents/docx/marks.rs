//! The marks of language and direction on translated text (ISO 29500-1, 17.3.1.6, 17.3.2.20, 17.3.2.26 and 17.3.2.30).

use reibun_text::language::Language;
use reibun_text::{SOURCE, TARGET};

use super::properties::{self, PARAGRAPH, Properties, RUN, SECTION, Schema, TABLE};
use crate::documents::pass::Pass;
use crate::documents::runs::writing::Writing;
use crate::options::primary;
use crate::xml::{self, Element};

/// Properties that a complex script has a second time for itself.
const TWINS: [(&str, &str); 3] = [("b", "bCs"), ("i", "iCs"), ("sz", "szCs")];
/// The switches that are set here.
const SWITCHES: [&str; 4] = ["bidi", "bidiVisual", "rtl", "cs"];

pub(super) struct Marks<'a> {
    languages: &'a [Language; 2],
    source: Writing,
    pub(super) target: Writing,
    /// The switches that some style has on.
    in_styles: Vec<&'static str>,
}

/// The attribute of `lang` for a writing.
fn language_attribute(writing: Writing) -> &'static str {
    match writing {
        Writing::Latin => "val",
        Writing::EastAsian => "eastAsia",
        Writing::Complex | Writing::RightToLeft => "bidi",
    }
}

impl<'a> Marks<'a> {
    pub(super) fn new(languages: &'a [Language; 2], styles: Option<&Element>) -> Self {
        let is_in_styles = |name: &&str| {
            let found = styles.map(|styles| styles.all_named(name)).unwrap_or_default();
            found.iter().any(|switch| properties::is_on(switch.attribute("val")))
        };
        let [source, target] = languages.each_ref().map(Writing::of);
        Self { languages, source, target, in_styles: SWITCHES.into_iter().filter(is_in_styles).collect() }
    }

    fn switch(&self, properties: &mut Properties, name: &str, is_on: bool) {
        properties.switch(name, is_on, self.in_styles.contains(&name));
    }

    /// The markup of a run's properties, for translated text in this writing.
    pub(super) fn for_run(&self, root: &Element, markup: &str, writing: Writing) -> String {
        let list = xml::parse(markup).ok();
        if list.is_none() && !markup.is_empty() {
            return markup.to_owned();
        }
        let mut properties = Properties::read(root, RUN, list.as_ref(), |bytes| markup[bytes].to_owned());
        self.mark_run(&mut properties, writing);
        properties.markup()
    }

    fn mark_run(&self, properties: &mut Properties, writing: Writing) {
        let was_complex = properties.is_on("rtl") || properties.is_on("cs");
        for (plain, complex) in TWINS {
            if writing.is_complex() && !was_complex {
                properties.copy(plain, complex);
            } else if !writing.is_complex() && was_complex && properties.has(complex) {
                properties.copy(complex, plain);
            }
        }
        self.switch(properties, "rtl", writing == Writing::RightToLeft);
        self.switch(properties, "cs", writing == Writing::Complex);

        // The hint says which font draws what several scripts share, such as quotation marks.
        match (properties.attribute("rFonts", "hint"), writing) {
            (_, Writing::EastAsian) => properties.set_attribute("rFonts", "hint", "eastAsia"),
            (Some("cs"), Writing::Complex | Writing::RightToLeft) | (None | Some("default"), _) => {}
            (Some(_), _) => properties.remove_attribute("rFonts", "hint"),
        }

        // The Latin language stays, for the names and codes that any translation keeps.
        let old = language_attribute(self.source);
        let names_source = properties.attribute("lang", old).map(primary) == Some(self.languages[SOURCE].primary());
        if names_source && self.source != Writing::Latin {
            properties.remove_attribute("lang", old);
        }
        properties.set_attribute("lang", language_attribute(self.target), self.languages[TARGET].tag());
    }

    pub(super) fn set_for_paragraph(&self, pass: &mut Pass, root: &Element, paragraph: &Element) {
        // The paragraph's own mark gives a list's number its look.
        if let Some(mark) = paragraph.child(PARAGRAPH.name).and_then(|list| list.child(RUN.name)) {
            let mut properties = Properties::read(root, RUN, Some(mark), |bytes| pass.current(bytes));
            self.mark_run(&mut properties, self.target);
            pass.replace(mark.bytes.clone(), properties.markup());
        }
        self.set_direction(pass, root, (PARAGRAPH, "bidi"), paragraph.child(PARAGRAPH.name), paragraph.inner.start);
    }

    pub(super) fn set_for_table(&self, pass: &mut Pass, root: &Element, table: &Element) {
        if self.is_mirrored() {
            self.set_direction(pass, root, (TABLE, "bidiVisual"), table.child(TABLE.name), table.inner.start);
        }
    }

    pub(super) fn set_for_section(&self, pass: &mut Pass, root: &Element, section: &Element) {
        if self.is_mirrored() {
            let mut properties = Properties::read(root, SECTION, Some(section), |bytes| pass.current(bytes));
            properties.switch("bidi", self.target == Writing::RightToLeft, false);
            if properties.is_changed {
                pass.replace(section.bytes.clone(), properties.markup());
            }
        }
    }

    /// Between languages of one direction, the order of columns is the author's choice.
    fn is_mirrored(&self) -> bool {
        (self.source == Writing::RightToLeft) != (self.target == Writing::RightToLeft)
    }

    /// Where there is no `list`, one is made at `start`.
    fn set_direction(
        &self,
        pass: &mut Pass,
        root: &Element,
        (schema, switch): (Schema, &str),
        list: Option<&Element>,
        start: usize,
    ) {
        let mut properties = Properties::read(root, schema, list, |bytes| pass.current(bytes));
        self.switch(&mut properties, switch, self.target == Writing::RightToLeft);
        if properties.is_changed {
            pass.replace(list.map_or(start..start, |list| list.bytes.clone()), properties.markup());
        }
    }
}
