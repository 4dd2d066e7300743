//! An XLIFF file's units and segments, in the same shape for both versions.

use reibun_text::records::{FileDraft, State};
use reibun_text::{SOURCE, TARGET, tags};

use super::codes::{self, Protection, is_segment_mark};
use super::machine;
use super::states::{Approval, Marks};
use crate::FormatError;
use crate::documents::inline::Inline;
use crate::documents::{Languages, Role, Translation};
use crate::options::normal_code;
use crate::xml::Element;

/// Stands between the ids in a key. XML cannot hold it, so no id has it.
const KEY_SEPARATOR: char = '\u{4}';

pub(super) struct File<'a> {
    pub(super) element: &'a Element,
    pub(super) languages: Languages,
    pub(super) units: Vec<Unit<'a>>,
}

/// A paragraph: a `trans-unit`, or a `unit` of XLIFF 2.
pub(super) struct Unit<'a> {
    pub(super) element: &'a Element,
    pub(super) comment: String,
    pub(super) holders: Vec<Holder<'a>>,
}

/// An element with a `source`: a `trans-unit`, or a `segment` or `ignorable` of XLIFF 2.
pub(super) struct Holder<'a> {
    pub(super) element: &'a Element,
    pub(super) source: &'a Element,
    pub(super) target: Option<&'a Element>,
    /// The `seg-source`, where the segments are its marks.
    pub(super) segmented: Option<&'a Element>,
    /// An `ignorable` has none.
    pub(super) segments: Vec<Segment<'a>>,
}

pub(super) struct Segment<'a> {
    pub(super) key: String,
    /// A `source`, a mark in a `seg-source`, or a `sub`.
    pub(super) source: &'a Element,
    pub(super) target: Option<&'a Element>,
    pub(super) inline: Inline,
    /// Of the source and the target.
    pub(super) texts: [String; 2],
    pub(super) marks: Marks<'a>,
    pub(super) standing: Approval,
    pub(super) is_translatable: bool,
    /// What its texts were read with.
    pub(super) protection: Protection,
    /// Texts inside its codes, such as a picture's description.
    pub(super) sub_flows: Vec<Self>,
    /// A machine's translation that the file has for it.
    pub(super) draft: Option<FileDraft>,
    /// What is to replace its target.
    pub(super) new: Option<Translation>,
}

impl<'a> Unit<'a> {
    /// By the resource type of XLIFF 1.2, where tools add their own as `x-html-h1`, or the format style of XLIFF 2.
    pub(super) fn role(&self) -> Option<Role> {
        let name = self.element.attribute("restype").or(self.element.attribute("fs"))?;
        Role::named(name.rsplit('-').next()?)
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = &Segment<'a>> {
        self.holders.iter().flat_map(|holder| &holder.segments)
    }
}

impl<'a> Segment<'a> {
    /// `around` holds where the segment starts.
    fn new(
        key: String,
        source: &'a Element,
        target: Option<&'a Element>,
        marks: Marks<'a>,
        around: &Protection,
    ) -> Self {
        let mut protection = around.clone();
        let (mut inline, mut texts) = codes::read(source, target, &protection, &[]);
        let is_protected = !around.is_translatable() && !tags::has_text(&texts[SOURCE]);
        if is_protected {
            // It is shown as locked text, and not as one tag.
            protection = Protection::new(true);
            (inline, texts) = codes::read(source, target, &protection, &[]);
        }
        let is_translatable = !is_protected && translate_flag(source) != Some(false);
        let mut twins = target.map(codes::sub_flows).unwrap_or_default();
        let mut sub_flows = Vec::new();
        for (name, sub) in codes::sub_flows(source) {
            let twin = twins.iter().position(|(own, _)| *own == name).map(|at| twins.remove(at).1);
            sub_flows.push(Self::new(extended(&key, &name), sub, twin, marks, &Protection::new(is_translatable)));
        }
        let standing = marks.standing(&texts[SOURCE], &texts[TARGET]);
        Self {
            key,
            source,
            target,
            inline,
            texts,
            marks,
            standing,
            is_translatable,
            protection,
            sub_flows,
            draft: None,
            new: None,
        }
    }

    pub(super) fn is_locked(&self) -> bool {
        !self.is_translatable || self.marks.is_locked()
    }

    /// The translation that the file came with.
    pub(super) fn given(&self) -> Translation {
        match self.standing.state() {
            State::New => Translation::default(),
            state => Translation { text: self.texts[TARGET].clone(), state },
        }
    }

    pub(super) fn with_sub_flows(&self) -> Vec<&Self> {
        let mut all = vec![self];
        all.extend(self.sub_flows.iter().flat_map(Self::with_sub_flows));
        all
    }
}

/// An empty key stays empty: what is inside a unit with no id has no name either.
fn extended(key: &str, id: &str) -> String {
    if key.is_empty() { String::new() } else { format!("{key}{KEY_SEPARATOR}{id}") }
}

fn translate_flag(element: &Element) -> Option<bool> {
    element.attribute("translate").map(|value| value != "no")
}

/// The children that are XLIFF's own, and not an extension's.
fn own_children(parent: &Element) -> impl Iterator<Item = &Element> {
    parent.elements().filter(|child| child.prefix() == parent.prefix())
}

fn child<'a>(parent: &'a Element, name: &str) -> Option<&'a Element> {
    own_children(parent).find(|child| child.local_name() == name)
}

pub(super) fn files(root: &Element) -> Result<Vec<File<'_>>, FormatError> {
    if root.local_name() != "xliff" {
        return Err(FormatError::WrongRoot { wanted: "xliff", found: root.name.clone() }.on_line(root.line));
    }
    let mut files = Vec::new();
    for element in root.elements().filter(|child| child.local_name() == "file") {
        let languages = [("source-language", "srcLang"), ("target-language", "trgLang")].map(|(first, second)| {
            element.attribute(first).or(root.attribute(second)).filter(|code| !code.is_empty()).map(normal_code)
        });
        let name = element.attribute("id").or(element.attribute("original")).unwrap_or_default();
        let mut units = Vec::new();
        find_units(element, name, true, &mut units);
        units.iter_mut().for_each(|unit| machine::attach(unit, languages[TARGET].as_deref()));
        files.push(File { element, languages, units });
    }
    Ok(files)
}

fn find_units<'a>(element: &'a Element, file: &str, is_translatable: bool, found: &mut Vec<Unit<'a>>) {
    let is_translatable = translate_flag(element).unwrap_or(is_translatable);
    let holders = match element.local_name() {
        "trans-unit" => vec![element],
        "unit" => own_children(element).filter(|own| matches!(own.local_name(), "segment" | "ignorable")).collect(),
        "file" | "body" | "group" | "bin-unit" => {
            return own_children(element).for_each(|own| find_units(own, file, is_translatable, found));
        }
        _ => return,
    };
    let key = element.attribute("id").map(|id| format!("{file}{KEY_SEPARATOR}{id}")).unwrap_or_default();
    let mut protection = Protection::new(is_translatable);
    let holders = holders.into_iter().filter_map(|own| holder(own, &key, &mut protection)).collect();
    let notes = child(element, "notes").unwrap_or(element).elements().filter(|note| note.local_name() == "note");
    let comment = notes.map(|note| note.text().trim().to_owned()).collect::<Vec<_>>().join(" · ");
    found.push(Unit { element, comment, holders });
}

/// Moves `protection` on to the holder's end.
fn holder<'a>(element: &'a Element, unit_key: &str, protection: &mut Protection) -> Option<Holder<'a>> {
    let (source, target) = (child(element, "source")?, child(element, "target"));
    let mut twins = target.map(|target| target.find_all(&is_segment_mark)).unwrap_or_default();
    let is_whole = twins.is_empty() && target.is_some_and(|target| !target.text().trim().is_empty());
    let segmented = child(element, "seg-source").filter(|own| !is_whole && !own.find_all(&is_segment_mark).is_empty());
    let mut segments = Vec::new();
    if let Some(segmented) = segmented {
        for mark in segmented.find_all(&is_segment_mark) {
            let id = mark.attribute("mid");
            let twin = twins.iter().position(|own| own.attribute("mid") == id).map(|at| twins.remove(at));
            let key = extended(unit_key, id.unwrap_or_default());
            segments.push(Segment::new(key, mark, twin, Marks::new(element, target, id), protection));
        }
    } else if element.local_name() != "ignorable" {
        let id = if element.local_name() == "segment" { element.attribute("id") } else { None };
        let key = extended(unit_key, id.unwrap_or_default());
        segments.push(Segment::new(key, source, target, Marks::new(element, target, None), protection));
    }
    protection.pass_over(source);
    Some(Holder { element, source, target, segmented, segments })
}
