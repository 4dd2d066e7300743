//! Word documents: their parts, and the text in them.

mod atoms;
mod marks;
mod properties;
mod roles;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::tags;

use super::drawing::Drawings;
use super::inline::Inline;
use super::pass::{Pass, Visitor};
use super::runs::Merged;
use super::setting::Role;
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;
use crate::xml::{self, Element};
use atoms::Atoms;
use marks::Marks;
use roles::Roles;

/// Elements with attributes that show as text: descriptions of pictures and shapes, WordArt and watermarks, link tips,
/// and the choices of old form fields.
const TEXT_ATTRIBUTES: [(&str, &str, Role); 7] = [
    ("docPr", "title", Role::AltText),
    ("docPr", "descr", Role::AltText),
    ("shape", "alt", Role::AltText),
    ("textpath", "string", Role::TextBox),
    ("hyperlink", "tooltip", Role::Tooltip),
    ("hlinkClick", "tooltip", Role::Tooltip),
    ("listEntry", "val", Role::Choice),
];
/// Kinds of content control whose bound value is not their text.
const BOUND_TO_NO_TEXT: [&str; 3] = ["checkbox", "picture", "repeatingSection"];

/// The parts with text, in reading order.
fn parts(package: &mut Package) -> Result<Vec<String>, FormatError> {
    let main = package.main_part("word/document.xml")?;
    let mut related = package.related(&main)?;
    related.sort_by(|[.., a], [.., b]| (a.len(), a).cmp(&(b.len(), b)));
    related.dedup_by(|[.., a], [.., b]| a == b);
    let of_kind =
        |wanted: &'static str| related.iter().filter(move |[kind, ..]| kind == wanted).map(|[.., name]| name.clone());
    let others = ["footnotes", "endnotes", "header", "footer", "comments"].into_iter().flat_map(of_kind);
    Ok([main].into_iter().chain(others.filter(|name| package.has(name))).collect())
}

pub(super) fn traverse_package(
    bytes: &[u8],
    options: &Options,
    visit: Visitor,
) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let parts = parts(&mut package)?;
    let related = package.related(&parts[0])?;
    // These are only consulted, so a fault in them does not keep the text from being translated.
    let [styles, numbering] = ["styles", "numbering"].map(|wanted| {
        let [.., name] = related.iter().find(|[kind, ..]| kind == wanted)?;
        package.xml(name).ok().map(|(_, root)| root)
    });
    let marks = Marks::new(&options.languages, styles.as_ref());
    for name in &parts {
        package.edit(name, |source, root| {
            if !["document", "footnotes", "endnotes", "hdr", "ftr", "comments"].contains(&root.local_name()) {
                return Err(FormatError::NoWordDocument);
            }
            let mut pass = Pass::new(source, visit);
            let mut walk = Walk {
                root,
                marks: &marks,
                roles: Roles::new(styles.as_ref(), numbering.as_ref()),
                answers: None,
                translated: 0,
                section_start: 0,
                is_in_translation: false,
            };
            walk.children(&mut pass, root);
            Ok(pass.finish())
        })?;
    }
    let mut drawings = Drawings::new(options);
    for name in &parts {
        drawings.graphics(&mut package, name, visit)?;
    }
    package.finish()
}

fn run(w: &str, properties: &str, text: &str) -> String {
    let specials = [('\t', "tab"), ('\n', "br"), ('\u{2011}', "noBreakHyphen")];
    let mut content = String::new();
    for part in text.split_inclusive(specials.map(|(c, _)| c)) {
        let special = specials.iter().find(|(c, _)| part.ends_with(*c));
        let words = &part[..part.len() - special.map_or(0, |(c, _)| c.len_utf8())];
        content
            .extend((!words.is_empty()).then(|| format!("<{w}t xml:space=\"preserve\">{}</{w}t>", xml::escape(words))));
        content.extend(special.map(|(_, name)| format!("<{w}{name}/>")));
    }
    format!("<{w}r>{properties}{content}</{w}r>")
}

struct Walk<'a> {
    root: &'a Element,
    marks: &'a Marks<'a>,
    roles: Roles<'a>,
    /// A text box is stored twice, for new and old readers. These are the answers for the first copy.
    answers: Option<HashMap<String, Option<String>>>,
    /// How many paragraphs have been translated, and how many had been when this section began.
    translated: usize,
    section_start: usize,
    /// Whether the innermost paragraph is translated.
    is_in_translation: bool,
}

impl Walk<'_> {
    fn children(&mut self, pass: &mut Pass, parent: &Element) {
        let container = roles::container(parent).filter(|_| parent.prefix() == self.root.prefix());
        pass.within(container, |pass| parent.elements().for_each(|element| self.element(pass, element)));
    }

    fn element(&mut self, pass: &mut Pass, element: &Element) {
        for (_, name, role) in TEXT_ATTRIBUTES.iter().filter(|(own, ..)| *own == element.local_name()) {
            pass.in_role(*role, |pass| self.attribute(pass, element, name));
        }
        match (element.local_name(), element.prefix() == self.root.prefix()) {
            ("p", true) => self.paragraph(pass, element),
            ("del" | "moveFrom" | "pPrChange", true) => {}
            ("sdt", true) => self.content_control(pass, element),
            ("listItem", true) => pass.in_role(Role::Choice, |pass| self.choice(pass, element)),
            ("instrText", true) => {
                if let Some(instruction) = self.link_tip(pass, &element.text()) {
                    pass.set_content(element, xml::escape(&instruction));
                }
            }
            ("fldSimple", true) => {
                if let Some(instruction) = self.link_tip(pass, element.attribute("instr").unwrap_or_default()) {
                    pass.set_attribute(element, &format!("{}instr", element.prefix()), &instruction);
                }
                self.children(pass, element);
            }
            ("tbl", true) => {
                let before = self.translated;
                self.children(pass, element);
                if self.translated > before {
                    self.marks.set_for_table(pass, self.root, element);
                }
            }
            ("sectPr", true) => {
                if self.translated > self.section_start {
                    self.marks.set_for_section(pass, self.root, element);
                }
                self.section_start = self.translated;
            }
            ("AlternateContent", false) => {
                let outer = self.answers.replace(HashMap::new());
                self.children(pass, element);
                self.answers = outer;
            }
            _ => self.children(pass, element),
        }
    }

    fn paragraph(&mut self, pass: &mut Pass, paragraph: &Element) {
        let atoms = Atoms::of(paragraph);
        let mut merged = Merged::new(&atoms.all);
        let text = merged.inline.finish();
        let translation = pass.in_role(self.roles.of(paragraph), |pass| self.offer(pass, text, &merged.inline));
        self.translated += usize::from(translation.is_some());
        let outer = std::mem::replace(&mut self.is_in_translation, translation.is_some());
        self.children(pass, paragraph);
        self.is_in_translation = outer;
        let (Some(translation), Some(first)) = (translation, atoms::content(paragraph).next()) else { return };
        let last_edit = atoms.last_edit.map(|(_, native)| pass.native(&native)).unwrap_or_default();
        let runs = self.runs(pass, &merged, &translation);
        self.marks.set_for_paragraph(pass, self.root, paragraph);
        pass.replace(first.bytes.start..paragraph.inner.end, last_edit + &runs);
    }

    /// A run has one direction, so it ends where that changes.
    fn runs(&self, pass: &Pass, merged: &Merged, translation: &str) -> String {
        let plain: String = tags::parts(translation).map(|(text, _)| tags::unescape(text)).collect();
        let mut writings = self.marks.target.of_characters(&plain).into_iter();
        merged.write(translation, pass, |properties, text| {
            let characters: Vec<_> = text.chars().map(|c| (c, writings.next().unwrap_or(self.marks.target))).collect();
            let mut runs = String::new();
            for stretch in characters.chunk_by(|a, b| a.1 == b.1) {
                let text: String = stretch.iter().map(|(c, _)| c).collect();
                runs += &run(self.root.prefix(), &self.marks.for_run(self.root, properties, stretch[0].1), &text);
            }
            runs
        })
    }

    /// Word fills a bound control from its data on opening (ISO 29500-1, 17.5.2.6), which would bring the source back.
    fn content_control(&mut self, pass: &mut Pass, control: &Element) {
        let before = self.translated;
        control.child("sdtContent").into_iter().for_each(|content| self.children(pass, content));
        let Some(properties) = control.child("sdtPr") else { return };
        self.children(pass, properties);
        let holds_text = BOUND_TO_NO_TEXT.iter().all(|kind| properties.child(kind).is_none());
        if holds_text && (self.is_in_translation || self.translated > before) {
            for binding in properties.all_named("dataBinding") {
                pass.replace(binding.bytes.clone(), String::new());
            }
        }
    }

    /// A choice with no text of its own shows its value, which must not change.
    fn choice(&mut self, pass: &mut Pass, item: &Element) {
        let shown = item.attribute("displayText").or(item.attribute("value")).unwrap_or_default();
        if let Some(translation) = self.offer_text(pass, shown) {
            pass.set_attribute(item, &format!("{}displayText", item.prefix()), &translation);
        }
    }

    /// A link's field instruction with its tip translated.
    fn link_tip(&mut self, pass: &mut Pass, instruction: &str) -> Option<String> {
        static TIP: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r#"HYPERLINK\s.*\\o\s+"((?:[^"\\]|\\.)*)""#).expect("the pattern is valid"));
        let tip = TIP.captures(instruction)?.get(1)?;
        let text = tip.as_str().replace("\\\"", "\"").replace("\\\\", "\\");
        let translation = pass.in_role(Role::Tooltip, |pass| self.offer_text(pass, &text))?;
        let escaped = translation.replace('\\', "\\\\").replace('"', "\\\"");
        Some([&instruction[..tip.start()], &escaped, &instruction[tip.end()..]].concat())
    }

    fn attribute(&mut self, pass: &mut Pass, element: &Element, local_name: &str) {
        let Some((name, value)) = element.named_attribute(local_name) else { return };
        if let Some(translation) = self.offer_text(pass, value) {
            pass.set_attribute(element, name, &translation);
        }
    }

    fn offer_text(&mut self, pass: &mut Pass, text: &str) -> Option<String> {
        let translation = self.offer(pass, tags::escape(text).into_owned(), &Inline::default())?;
        Some(tags::unescape(&translation).into_owned())
    }

    /// Asks for a text's translation, unless its first copy has the answer.
    fn offer(&mut self, pass: &mut Pass, text: String, inline: &Inline) -> Option<String> {
        let mut ask = |text: String| pass.offer(text, inline, None).map(|translation| translation.text);
        match &mut self.answers {
            Some(answers) => answers.entry(text).or_insert_with_key(|text| ask(text.clone())).clone(),
            None => ask(text),
        }
    }
}
