//! Cuts a story into paragraphs. IDML has no element for one: a `Br` ends it, wherever that stands, so a range of
//! character style may hold the end of one paragraph and the start of the next.

use std::ops::Range;

use crate::documents::inline::{Native, Part};
use crate::documents::runs::{Atom, Look, Trait};
use crate::xml::{self, Element};

const RANGE: &str = "CharacterStyleRange";
pub(super) const RANGE_END: &str = "</CharacterStyleRange>";
/// A forced line break.
pub(super) const LINE_BREAK: &str = "\u{2028}";
/// Elements around text to translate, with what the translator is told of them.
const WRAPPERS: [(&str, &str); 5] = [
    ("HyperlinkTextSource", "link"),
    ("CrossReferenceSource", "cross-reference"),
    ("XMLElement", "XML element"),
    ("Change", "tracked insertion"),
    ("HiddenText", "conditional text"),
];
/// Children that describe their parent, and are no part of its text.
const SETTINGS: [&str; 5] =
    ["Properties", "XMLAttribute", "StoryPreference", "InCopyExportOption", "MetadataPacketPreference"];

pub(super) enum Piece<'a> {
    Paragraph(Stretch<'a>),
    /// It has paragraphs of its own.
    Block(&'a Element),
}

/// A paragraph, and the bytes that its translation replaces with whole ranges.
#[derive(Default)]
pub(super) struct Stretch<'a> {
    pub(super) atoms: Vec<Atom>,
    pub(super) footnotes: Vec<&'a Element>,
    pub(super) bytes: Range<usize>,
    pub(super) starts_inside_range: bool,
    /// The head of the range that goes on after it.
    pub(super) resumed_head: Option<Range<usize>>,
    /// The head of its first text's range, for words that a translation puts outside a link that had them all.
    pub(super) first_head: Option<Range<usize>>,
}

/// Whether an attribute of a range belongs to its very letters, and so to no translation of them.
pub(super) fn is_bound_to_letters(attribute: &str) -> bool {
    attribute == "KerningValue" || attribute.starts_with("Ruby")
}

fn content(element: &Element) -> impl Iterator<Item = &Element> {
    element.elements().skip_while(|child| SETTINGS.contains(&child.local_name()))
}

/// The start tag with the settings after it.
fn head(element: &Element) -> Range<usize> {
    let settings = element.elements().take_while(|child| SETTINGS.contains(&child.local_name()));
    element.bytes.start..settings.last().map_or(element.inner.start, |last| last.bytes.end)
}

fn wrapper_name(element: &Element) -> Option<&'static str> {
    let (_, name) = WRAPPERS.iter().find(|(own, _)| *own == element.local_name())?;
    (element.attribute("ChangeType") != Some("DeletedText") && content(element).next().is_some()).then_some(*name)
}

/// Whether it lies within one paragraph.
fn is_inline(element: &Element) -> bool {
    match element.local_name() {
        "Br" | "ParagraphStyleRange" | "Table" | "Cell" => false,
        name if name == RANGE || wrapper_name(element).is_some() => content(element).all(is_inline),
        name => !SETTINGS.contains(&name),
    }
}

pub(super) fn of<'a>(block: &'a Element, source: &'a str) -> Vec<Piece<'a>> {
    let mut cutter = Cutter { source, pieces: Vec::new(), open: None };
    for child in content(block) {
        if child.name != RANGE {
            cutter.add(child, None, [false; 2]);
            continue;
        }
        let inside: Vec<&Element> = content(child).collect();
        for (at, own) in inside.iter().enumerate() {
            cutter.add(own, Some(child), [at > 0, at + 1 < inside.len()]);
        }
    }
    cutter.end_paragraph();
    cutter.pieces
}

struct Cutter<'a> {
    source: &'a str,
    pieces: Vec<Piece<'a>>,
    open: Option<Stretch<'a>>,
}

impl<'a> Cutter<'a> {
    fn end_paragraph(&mut self) {
        self.pieces.extend(self.open.take().map(Piece::Paragraph));
    }

    /// The two flags say whether its range has more before it and after it.
    fn add(&mut self, element: &'a Element, range: Option<&'a Element>, [has_before, has_after]: [bool; 2]) {
        if !is_inline(element) {
            self.end_paragraph();
            if !SETTINGS.contains(&element.local_name()) {
                self.pieces.push(Piece::Block(element));
            }
            return;
        }
        let outer = |has_more: bool| range.filter(|_| !has_more).unwrap_or(element);
        let stretch = self.open.get_or_insert_with(|| Stretch {
            bytes: outer(has_before).bytes.clone(),
            starts_inside_range: has_before,
            ..Stretch::default()
        });
        stretch.bytes.end = outer(has_after).bytes.end;
        stretch.resumed_head = range.filter(|_| has_after).map(head);
        stretch.read(element, range, self.source);
    }
}

impl<'a> Stretch<'a> {
    /// Every atom is written with a range of its own, so that it may go anywhere, also into a wrapper or out of it.
    fn read(&mut self, element: &'a Element, range: Option<&'a Element>, source: &str) {
        let bytes = Part::Source(element.bytes.clone());
        match (element.local_name(), wrapper_name(element)) {
            (RANGE, _) => content(element).for_each(|child| self.read(child, Some(element), source)),
            (_, Some(name)) => {
                self.atoms.push(Atom::Open(name, head(element).into()));
                content(element).for_each(|child| self.read(child, range, source));
                self.atoms.push(Atom::Close(name, element.end_tag().into()));
            }
            ("Content", _) => self.read_text(element, range, source),
            ("Footnote", _) => {
                self.footnotes.push(element);
                self.alone("note", bytes, range);
            }
            ("TextVariableInstance", _) => self.alone("field", bytes, range),
            ("Change", _) => self.alone("tracked deletion", bytes, range),
            _ => self.alone("picture or object", bytes, range),
        }
    }

    /// A page number, a note's number or an indent is a processing instruction in the text, which the tree leaves out.
    fn read_text(&mut self, element: &Element, range: Option<&Element>, source: &str) {
        let (look, mut rest) = (range.map(look_of).unwrap_or_default(), &source[element.inner.clone()]);
        self.first_head = self.first_head.take().or_else(|| range.map(head));
        if !rest.contains("<?") || rest.contains("<!") {
            return self.text(&element.text(), &look);
        }
        while !rest.is_empty() {
            let (text, after) = rest.split_at(rest.find("<?").unwrap_or(rest.len()));
            let (instruction, after) = after.split_at(after.find("?>").map_or(after.len(), |at| at + 2));
            match xml::parse(&format!("<Content>{text}</Content>")) {
                Ok(parsed) => self.text(&parsed.text(), &look),
                Err(_) => self.text(text, &look),
            }
            if !instruction.is_empty() {
                self.alone("special character", Part::Text(format!("<Content>{instruction}</Content>")), range);
            }
            rest = after;
        }
    }

    fn text(&mut self, text: &str, look: &Look) {
        self.atoms.extend((!text.is_empty()).then(|| Atom::Text(text.replace(LINE_BREAK, "\n"), look.clone())));
    }

    fn alone(&mut self, name: &'static str, part: Part, range: Option<&Element>) {
        let parts = match range {
            Some(range) => vec![Part::Source(head(range)), part, Part::Source(range.end_tag())],
            None => vec![part],
        };
        self.atoms.push(Atom::Alone(name, Native(parts)));
    }
}

fn look_of(range: &Element) -> Look {
    let mut traits = Vec::new();
    for (name, value) in &range.attributes {
        if name != "AppliedLanguage" && !is_bound_to_letters(name) && !value.ends_with("[No character style]") {
            traits.push(Trait { key: format!("{name}={value}"), name: trait_name(name, value) });
        }
    }
    let properties = range.child("Properties").into_iter().flat_map(Element::elements);
    traits.extend(properties.map(|own| Trait::of_element(own, trait_name(own.local_name(), ""))));
    Look::new(traits, head(range))
}

fn trait_name(property: &str, value: &str) -> Option<&'static str> {
    Some(match property {
        "FontStyle" | "AppliedCharacterStyle" => match (value.contains("Bold"), value.contains("Italic")) {
            (true, true) => "bold, italic",
            (true, false) => "bold",
            (false, true) => "italic",
            (false, false) => "style",
        },
        "Underline" if value == "true" => "underlined",
        "FillColor" => "coloured",
        "PointSize" => "size",
        "AppliedFont" => "font",
        "Position" => "raised or lowered",
        _ => return None,
    })
}
