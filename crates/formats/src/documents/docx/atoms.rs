//! Reads a paragraph's runs, wrappers and fields.

use crate::documents::inline::{Native, Part};
use crate::documents::runs::{Atom, Look, Trait};
use crate::xml::Element;

/// Elements around runs that hold text to translate, with what the translator is told of them.
const WRAPPERS: [(&str, &str); 9] = [
    ("hyperlink", "link"),
    ("ins", "tracked insertion"),
    ("moveTo", "tracked move"),
    ("fldSimple", "field"),
    ("sdt", "content control"),
    ("smartTag", "smart tag"),
    ("customXml", "custom XML"),
    ("dir", "direction"),
    ("bdo", "direction"),
];

/// Run properties, with what the translator is told of them.
const TRAIT_NAMES: [(&str, &str); 9] = [
    ("b", "bold"),
    ("i", "italic"),
    ("u", "underlined"),
    ("color", "coloured"),
    ("sz", "size"),
    ("rFonts", "font"),
    ("vertAlign", "raised or lowered"),
    ("highlight", "highlighted"),
    ("rStyle", "style"),
];
/// Run properties that make no visible difference.
const UNSEEN: [&str; 7] = ["lang", "noProof", "webHidden", "bCs", "iCs", "szCs", "kern"];

fn look_of(run: &Element) -> Look {
    let Some(properties) = run.child("rPr") else { return Look::default() };
    let mut traits = Vec::new();
    for property in properties.elements() {
        let key = trait_key(property);
        // An rFonts with nothing but a hint names no font.
        if UNSEEN.contains(&property.local_name()) || key == "rFonts" {
            continue;
        }
        traits.push(Trait { key, name: trait_name(property) });
    }
    Look::new(traits, properties.bytes.clone())
}

fn trait_name(property: &Element) -> Option<&'static str> {
    let value = property.attribute("val");
    let is_off = !super::properties::is_on(value) || value == Some("none");
    match (property.local_name(), value) {
        ("b", _) if is_off => Some("not bold"),
        ("i", _) if is_off => Some("not italic"),
        ("u", _) if is_off => Some("not underlined"),
        // Word's own character styles.
        ("rStyle", Some("Strong")) => Some("bold"),
        ("rStyle", Some("Emphasis" | "SubtleEmphasis" | "IntenseEmphasis")) => Some("italic"),
        ("rStyle", Some("Hyperlink")) => Some("link"),
        (name, _) => TRAIT_NAMES.iter().find(|(own, _)| *own == name).map(|(_, name)| *name),
    }
}

/// A property with those of its attributes and children that show.
fn trait_key(property: &Element) -> String {
    let mut parts = Vec::new();
    for (name, value) in &property.attributes {
        let local_name = name.rsplit(':').next().unwrap_or_default();
        let is_default = local_name == "val" && ["true", "on"].contains(&value.as_str());
        if !is_default && !["hint", "id", "date"].contains(&local_name) {
            parts.push(format!(" {name}={value}"));
        }
    }
    parts.sort();
    parts.extend(property.elements().map(trait_key));
    property.local_name().to_owned() + &parts.concat()
}

pub(super) fn content(paragraph: &Element) -> impl Iterator<Item = &Element> {
    paragraph.elements().skip_while(|child| child.local_name() == "pPr")
}

/// A paragraph's content as a flat list.
pub(super) struct Atoms<'a> {
    prefix: &'a str,
    pub(super) all: Vec<Atom>,
    /// A field's instruction while it is read, with the number of fields open inside it.
    instruction: Option<(Native, usize)>,
    /// Word's mark of the last edit, which would only split a word.
    pub(super) last_edit: Option<(Option<&'a str>, Native)>,
}

impl<'a> Atoms<'a> {
    pub(super) fn of(paragraph: &'a Element) -> Self {
        let mut atoms = Self { prefix: paragraph.prefix(), all: Vec::new(), instruction: None, last_edit: None };
        content(paragraph).for_each(|child| atoms.add(child));
        atoms.end_instruction();
        atoms
    }

    fn name(&self, element: &'a Element) -> &'a str {
        if element.prefix() == self.prefix { element.local_name() } else { "" }
    }

    fn alone(&mut self, name: &'static str, native: Native) {
        match &mut self.instruction {
            Some((instruction, _)) => instruction.0.extend(native.0),
            None => self.all.push(Atom::Alone(name, native)),
        }
    }

    fn end_instruction(&mut self) {
        self.all.extend(self.instruction.take().map(|(native, _)| Atom::Alone("field", native)));
    }

    fn add(&mut self, element: &'a Element) {
        let name = self.name(element);
        let content = if name == "sdt" { element.child("sdtContent").unwrap_or(element) } else { element };
        let (inside, bytes) =
            (content.elements().skip_while(|own| own.name.ends_with("Pr")).collect::<Vec<_>>(), element.bytes.clone());
        let ends_last_edit =
            name == "bookmarkEnd" && self.last_edit.as_ref().is_some_and(|(id, _)| *id == element.attribute("id"));
        match (name, WRAPPERS.iter().find(|(own, _)| *own == name), inside.first()) {
            ("r", ..) => self.add_run(element),
            ("proofErr", ..) => {}
            _ if ends_last_edit || (name == "bookmarkStart" && element.attribute("name") == Some("_GoBack")) => {
                self.last_edit
                    .get_or_insert((element.attribute("id"), Native::default()))
                    .1
                    .0
                    .push(Part::Source(bytes));
            }
            (_, Some(&(_, name)), Some(first)) => {
                self.end_instruction();
                self.all.push(Atom::Open(name, (bytes.start..first.bytes.start).into()));
                inside.into_iter().for_each(|child| self.add(child));
                self.end_instruction();
                self.all.push(Atom::Close(name, (content.inner.end..bytes.end).into()));
            }
            ("del" | "moveFrom", ..) => self.alone("tracked deletion", bytes.into()),
            ("", ..) => self.alone("object", bytes.into()),
            _ => self.alone("bookmark or comment", bytes.into()),
        }
    }

    fn add_run(&mut self, run: &'a Element) {
        let look = look_of(run);
        let properties = run.child("rPr").map(|properties| properties.bytes.clone()).unwrap_or_default();
        for child in run.elements() {
            let own_run = [run.start_tag(), properties.clone(), child.bytes.clone(), run.end_tag()];
            let native = Native(own_run.map(Part::Source).into());
            let text = match self.name(child) {
                "rPr" | "lastRenderedPageBreak" | "softHyphen" => continue,
                "fldChar" => {
                    self.add_field_mark(child.attribute("fldCharType").unwrap_or_default(), native);
                    continue;
                }
                _ if self.instruction.is_some() => Err("field"),
                "t" => Ok(child.text().replace('\n', " ")),
                "ruby" => Ok(child.child("rubyBase").map(Element::text).unwrap_or_default()),
                "tab" => Ok("\t".into()),
                "br" | "cr" if child.attributes.is_empty() => Ok("\n".into()),
                "noBreakHyphen" => Ok("\u{2011}".into()),
                "footnoteReference" | "endnoteReference" => Err("note"),
                "commentReference" => Err("comment"),
                "br" => Err("break"),
                _ => Err("picture or object"),
            };
            match text {
                Ok(text) => self.all.extend((!text.is_empty()).then(|| Atom::Text(text, look.clone()))),
                Err(name) => self.alone(name, native),
            }
        }
    }

    /// A field is a pair around its result, and its instruction is part of the first tag.
    fn add_field_mark(&mut self, kind: &str, native: Native) {
        match (kind, &mut self.instruction) {
            ("begin", None) => self.instruction = Some((native, 0)),
            ("end", None) => self.all.push(Atom::Close("field", native)),
            (_, None) => self.alone("field", native),
            (_, Some((instruction, nested))) => {
                instruction.0.extend(native.0);
                match (kind, *nested) {
                    ("begin", _) => *nested += 1,
                    ("separate", 0) => {
                        self.all.extend(self.instruction.take().map(|(native, _)| Atom::Open("field", native)))
                    }
                    ("end", 0) => self.end_instruction(),
                    ("end", _) => *nested -= 1,
                    _ => {}
                }
            }
        }
    }
}
