//! Word documents. Runs that look alike are merged, and a paragraph's usual look needs no tag.

use std::collections::HashMap;
use std::ops::Range;

use super::inline::{Inline, Item, Native, Part};
use super::pass::Pass;
use crate::formats::package::Package;
use crate::formats::xml::{self, Element};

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

/// The parts with text, in reading order.
pub(super) fn parts(package: &mut Package) -> Result<Vec<String>, String> {
    let main = package.main_part("word/document.xml")?;
    let mut related = package.related(&main)?;
    related.sort_by(|[.., a], [.., b]| (a.len(), a).cmp(&(b.len(), b)));
    related.dedup_by(|[.., a], [.., b]| a == b);
    let of_kind =
        |wanted: &'static str| related.iter().filter(move |[kind, ..]| kind == wanted).map(|[.., name]| name.clone());
    let others = ["footnotes", "endnotes", "header", "footer", "comments"].into_iter().flat_map(of_kind);
    Ok([main].into_iter().chain(others.filter(|name| package.has(name))).collect())
}

/// How a run looks.
#[derive(Clone, Default)]
struct Look {
    /// What shows, sorted.
    traits: Vec<String>,
    /// Of its `rPr`.
    bytes: Range<usize>,
}

impl Look {
    fn of(run: &Element) -> Self {
        fn describe(property: &Element) -> String {
            let shows = |(name, value): &&(String, String)| {
                let name = name.rsplit(':').next().unwrap_or_default();
                !(["hint", "id", "date"].contains(&name) || (name == "val" && ["true", "on"].contains(&value.as_str())))
            };
            let mut parts: Vec<String> =
                property.attributes.iter().filter(shows).map(|(name, value)| format!(" {name}={value}")).collect();
            parts.sort();
            parts.extend(property.elements().map(describe));
            property.local_name().to_owned() + &parts.concat()
        }
        let Some(properties) = run.child("rPr") else { return Self::default() };
        let unseen = ["lang", "noProof", "webHidden", "bCs", "iCs", "szCs", "kern"];
        let mut traits: Vec<String> =
            properties.elements().filter(|own| !unseen.contains(&own.local_name())).map(describe).collect();
        traits.retain(|own| own != "rFonts");
        traits.sort();
        Self { traits, bytes: properties.bytes.clone() }
    }

    /// What sets it apart from the text around it.
    fn name(&self, around: &Self) -> String {
        let names = [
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
        let own = self.traits.iter().filter(|own| !around.traits.contains(own));
        let named = own
            .filter_map(|own| names.iter().find(|(name, _)| own.split(' ').next() == Some(name)))
            .map(|(_, name)| *name);
        Some(named.collect::<Vec<_>>().join(", ")).filter(|name| !name.is_empty()).unwrap_or("other format".into())
    }
}

enum Atom {
    Text(String, Look),
    Alone(&'static str, Native),
    Open(&'static str, Native),
    Close(&'static str, Native),
}

/// A paragraph's content as a flat list.
struct Atoms<'a> {
    prefix: &'a str,
    all: Vec<Atom>,
    /// A field's instruction while it is read, with the number of fields open inside it.
    instruction: Option<(Native, usize)>,
    /// Word's mark of the last edit, which would only split a word.
    last_edit: Option<(Option<&'a str>, Native)>,
}

impl<'a> Atoms<'a> {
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
        let (look, end) = (Look::of(run), Part::Source(run.end_tag()));
        for child in run.elements() {
            let parts = [run.start_tag(), look.bytes.clone(), child.bytes.clone()].map(Part::Source);
            let native = Native(parts.into_iter().chain([end.clone()]).collect());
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

/// The look that needs no tag among the atoms up to the end of their wrapper: the commonest, or a plainer one.
fn usual_look(atoms: &[Atom]) -> Option<&Look> {
    let (mut depth, mut looks) = (0, Vec::<(&Look, usize)>::new());
    for atom in atoms.iter().take(2000) {
        match atom {
            Atom::Open(..) => depth += 1,
            Atom::Close(..) if depth == 0 => break,
            Atom::Close(..) => depth -= 1,
            Atom::Text(text, look) if depth == 0 => match looks.iter_mut().find(|(own, _)| own.traits == look.traits) {
                Some((_, length)) => *length += text.trim().len(),
                None => looks.push((look, text.trim().len())),
            },
            _ => {}
        }
    }
    let (commonest, _) = looks.iter().rev().max_by_key(|(_, length)| *length)?;
    let plainer = looks
        .iter()
        .filter(|(look, length)| *length > 0 && look.traits.iter().all(|own| commonest.traits.contains(own)));
    Some(plainer.min_by_key(|(look, _)| look.traits.len()).map_or(commonest, |(look, _)| look))
}

/// Returns the usual look too.
fn tag(atoms: &[Atom]) -> (Inline, Look) {
    let (mut inline, base) = (Inline::default(), usual_look(atoms).cloned().unwrap_or_default());
    let (mut around, mut format) = (Vec::<(&str, &Look)>::new(), None::<&Look>);
    for (at, atom) in atoms.iter().enumerate() {
        let usual = around.last().map_or(&base, |(_, look)| look);
        let next = atoms[at..].iter().take(50).find(|atom| !matches!(atom, Atom::Alone(..)));
        if format.take_if(|open| !matches!(next, Some(Atom::Text(_, look)) if look.traits == open.traits)).is_some() {
            inline.close("format", Native::default());
        }
        match atom {
            Atom::Text(text, look) => {
                if format.is_none() && look.traits != usual.traits {
                    inline.open("format", "", Native::default());
                    inline.describe(&look.name(usual), true, Some(look.bytes.clone()));
                    format = Some(look);
                }
                inline.text(text);
            }
            Atom::Alone(name, native) => {
                inline.alone("", "", native.clone());
                inline.describe(name, false, None);
            }
            Atom::Open(name, native) => {
                let mut later = atoms[at + 1..].iter().take(2000);
                let is_closed = later.any(|atom| matches!(atom, Atom::Close(own, _) if own == name));
                let own = usual_look(&atoms[at + 1..]).filter(|_| is_closed).unwrap_or(usual);
                inline.open(name, "", native.clone());
                inline.describe(name, false, Some(own.bytes.clone()));
                around.push((name, own));
            }
            Atom::Close(name, native) => {
                inline.close(name, native.clone());
                around.truncate(around.iter().rposition(|(own, _)| own == name).unwrap_or(around.len()));
            }
        }
    }
    format.iter().for_each(|_| inline.close("format", Native::default()));
    (inline, base)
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
    prefix: &'a str,
    /// A text box is stored twice, for new and old readers. These are the answers for the first copy.
    answers: Option<HashMap<String, Option<String>>>,
}

pub(super) fn traverse(pass: &mut Pass, root: &Element) -> Result<(), String> {
    if !["document", "footnotes", "endnotes", "hdr", "ftr", "comments"].contains(&root.local_name()) {
        return Err("this is not a Word document".into());
    }
    Walk { prefix: root.prefix(), answers: None }.children(pass, root);
    Ok(())
}

impl Walk<'_> {
    fn children(&mut self, pass: &mut Pass, parent: &Element) {
        for element in parent.elements() {
            match (element.local_name(), element.prefix() == self.prefix) {
                ("p", true) => self.paragraph(pass, element),
                ("del" | "moveFrom", true) => {}
                ("docPr", false) => ["title", "descr"].into_iter().for_each(|name| pass.offer_attribute(element, name)),
                ("AlternateContent", false) => {
                    let outer = self.answers.replace(HashMap::new());
                    self.children(pass, element);
                    self.answers = outer;
                }
                _ => self.children(pass, element),
            }
        }
    }

    fn paragraph(&mut self, pass: &mut Pass, paragraph: &Element) {
        let mut atoms = Atoms { prefix: self.prefix, all: Vec::new(), instruction: None, last_edit: None };
        let content = || paragraph.elements().skip_while(|child| child.local_name() == "pPr");
        content().for_each(|child| atoms.add(child));
        atoms.end_instruction();
        let (mut inline, base) = tag(&atoms.all);
        let text = inline.finish();
        let known = self.answers.as_ref().and_then(|answers| answers.get(&text)).cloned();
        let translation = known.unwrap_or_else(|| pass.offer(text.clone(), &inline, None).map(|own| own.text));
        self.answers.iter_mut().for_each(|answers| drop(answers.insert(text.clone(), translation.clone())));
        self.children(pass, paragraph);
        let (Some(translation), Some(first)) = (translation, content().next()) else { return };
        let (mut written, mut looks) =
            (atoms.last_edit.map(|(_, native)| pass.native(&native)).unwrap_or_default(), Vec::new());
        for item in inline.items(&translation) {
            match item {
                Item::Start(code) if code.end.is_some() => looks.push(code.properties.clone().unwrap_or_default()),
                Item::End(_) => drop(looks.pop()),
                _ => {}
            }
            written += &item
                .markup(pass, |text| run(self.prefix, &pass.source[looks.last().unwrap_or(&base.bytes).clone()], text));
        }
        pass.replace(first.bytes.start..paragraph.inner.end, written);
    }
}
