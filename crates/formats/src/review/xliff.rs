//! A review as XLIFF 2.0: a unit for each segment, whose id is the row's key.

use std::collections::{HashMap, HashSet};

use reibun_text::records::State;
use reibun_text::tags::{self, Role, Tag};

use super::{Comment, Returned, ReturnedRow, RowKey, Sheet, add_author};
use crate::FormatError;
use crate::encoding::{self, Text};
use crate::options::Options;
use crate::xml::{self, Element, Node, escape, escape_attribute};

/// The category of our own notes, which are no comments when they come back.
const CONTEXT: &str = "reibun:context";

pub(super) fn write(sheet: &Sheet) -> String {
    let [source, target] = sheet.languages.map(|language| escape_attribute(language.tag()));
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <xliff xmlns=\"urn:oasis:names:tc:xliff:document:2.0\" version=\"2.0\" srcLang=\"{source}\" trgLang=\"{target}\">\n \
         <file id=\"f1\" original=\"{}\" canResegment=\"no\">\n",
        escape_attribute(&sheet.document)
    );
    for (at, row) in sheet.rows.iter().enumerate() {
        let lock = if row.is_locked { " translate=\"no\"" } else { "" };
        text += &format!("  <unit id=\"{}\" name=\"{}\" xml:space=\"preserve\"{lock}>\n", row.key, at + 1);
        if !row.context.is_empty() {
            text += &format!("   <notes><note category=\"{CONTEXT}\">{}</note></notes>\n", escape(row.context));
        }
        let state = if row.state >= State::Draft && !row.target.is_empty() { "translated" } else { "initial" };
        text += &format!("   <segment state=\"{state}\">\n    <source>{}</source>\n", write_inline(row.source));
        if !row.target.is_empty() {
            text += &format!("    <target>{}</target>\n", write_inline(row.target));
        }
        text += "   </segment>\n  </unit>\n";
    }
    text + " </file>\n</xliff>\n"
}

/// The places, among a text's tags, of those that open and close in proper order.
fn paired(text: &str) -> HashSet<usize> {
    let (mut paired, mut open, mut seen) = (HashSet::new(), Vec::<(usize, u32)>::new(), HashSet::new());
    for (at, (_, tag)) in tags::find(text).enumerate() {
        match tag.role {
            Role::Open if seen.insert(tag.number) => open.push((at, tag.number)),
            Role::Close => {
                if let Some(depth) = open.iter().rposition(|(_, number)| *number == tag.number) {
                    paired.extend([open[depth].0, at]);
                    open.truncate(depth);
                }
            }
            _ => {}
        }
    }
    paired
}

/// A code's id is its tag's number. Half of a pair adds a letter, and a repeated tag its place.
fn write_inline(text: &str) -> String {
    let (paired, mut ids, mut written) = (paired(text), HashSet::new(), String::new());
    for (at, (words, tag)) in tags::parts(text).enumerate() {
        written += &escape(&tags::unescape(words));
        let Some(Tag { number, role, label }) = tag else { continue };
        let mut id = match role {
            Role::Close if paired.contains(&at) => {
                written += "</pc>";
                continue;
            }
            Role::Open if !paired.contains(&at) => format!("{number}o"),
            Role::Close => format!("{number}c"),
            _ => number.to_string(),
        };
        if !ids.insert(id.clone()) {
            id += &format!("-{at}");
        }
        written += &match role {
            Role::Open if paired.contains(&at) => format!("<pc id=\"{id}\">"),
            Role::Open => format!("<sc id=\"{id}\" isolated=\"yes\"/>"),
            Role::Close => format!("<ec id=\"{id}\" isolated=\"yes\"/>"),
            Role::Alone if label.is_empty() => format!("<ph id=\"{id}\"/>"),
            Role::Alone => format!("<ph id=\"{id}\" disp=\"{0}\" equiv=\"{0}\"/>", escape_attribute(label)),
        };
    }
    written
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Returned, FormatError> {
    let opening = encoding::opening(bytes);
    if xml::root_name(&opening).as_deref() != Some("xliff") {
        return Err(FormatError::ReviewFormat);
    }
    let root =
        xml::parse(&Text::detect(bytes, xml::declared_encoding(&opening), options, &options.languages)?.content)?;
    let title = root.child("file").and_then(|file| file.attribute("original")).unwrap_or_default();
    let outside_units = root.find_all(&|own: &Element| matches!(own.local_name(), "unit" | "note"));
    let (units, notes): (Vec<&Element>, Vec<&Element>) =
        outside_units.into_iter().partition(|own| own.local_name() == "unit");
    Ok(Returned {
        title: title.to_owned(),
        rows: units.into_iter().map(read_unit).collect(),
        comments: notes.into_iter().filter_map(read_note).collect(),
    })
}

fn read_note(note: &Element) -> Option<Comment> {
    let (author, text) = (note.attribute("author").unwrap_or_default().to_owned(), note.text().trim().to_owned());
    (!text.is_empty() && note.attribute("category") != Some(CONTEXT)).then_some(Comment { author, text })
}

fn read_unit(unit: &Element) -> ReturnedRow {
    let mut reader = InlineReader::default();
    let (mut source, mut targets) = (String::new(), Vec::new());
    // A tool may have cut the unit into several segments, and put their translations in another order.
    for (at, part) in unit.elements().filter(|own| matches!(own.local_name(), "segment" | "ignorable")).enumerate() {
        let own = part.child("source").map(|own| reader.read(own)).unwrap_or_default();
        let target = part.child("target");
        let order = target.and_then(|target| target.attribute("order")?.parse::<usize>().ok()).unwrap_or(at + 1);
        let unwritten = if part.local_name() == "ignorable" { own.clone() } else { String::new() };
        targets.push((order, target.map_or(unwritten, |target| reader.read(target))));
        source += &own;
    }
    targets.sort_by_key(|(order, _)| *order);
    let target: String = targets.into_iter().map(|(_, text)| text).collect();
    let mut authors = Vec::new();
    // The change tracking module says who revised what.
    for revisions in unit.all_named("revisions").into_iter().filter(|own| own.attribute("appliesTo") != Some("note")) {
        revisions.elements().for_each(|revision| add_author(&mut authors, revision));
    }
    ReturnedRow {
        key: unit.attribute("id").and_then(RowKey::find),
        source: source.trim().to_owned(),
        target: target.trim().to_owned(),
        authors,
        has_untracked: false,
        comments: unit.all_named("note").into_iter().filter_map(read_note).chain(reader.comments).collect(),
    }
}

#[derive(Default)]
struct InlineReader {
    /// Of the codes read so far, for a target's code that has nothing but its id.
    labels: HashMap<u32, String>,
    comments: Vec<Comment>,
}

impl InlineReader {
    fn read(&mut self, parent: &Element) -> String {
        let mut text = String::new();
        for node in &parent.children {
            match node {
                Node::Text(words) => text += &tags::escape(words),
                Node::Element(element) => text += &self.read_element(element),
            }
        }
        text
    }

    fn read_element(&mut self, element: &Element) -> String {
        /// For a code that the reviewer has added, which no source has.
        const FOREIGN: u32 = 9999;
        let id = element.attribute("startRef").or(element.attribute("id")).unwrap_or_default();
        let digits = id.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        let number = digits.parse::<u32>().ok().filter(|number| (1..FOREIGN).contains(number)).unwrap_or(FOREIGN);
        let tag = |role: Role, label: &str| Tag { number, role, label }.to_string();
        match element.local_name() {
            "pc" => [tag(Role::Open, ""), self.read(element), tag(Role::Close, "")].concat(),
            "sc" => tag(Role::Open, ""),
            "ec" => tag(Role::Close, ""),
            "ph" => {
                if let Some(label) = element.attribute("equiv").or(element.attribute("disp")) {
                    self.labels.insert(number, label.replace(['‹', '›'], ""));
                }
                tag(Role::Alone, self.labels.get(&number).map_or("", String::as_str))
            }
            "cp" => {
                let code = element.attribute("hex").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                code.and_then(char::from_u32).map(String::from).unwrap_or_default()
            }
            _ => {
                if element.attribute("type") == Some("comment") {
                    self.comments.extend(element.attribute("value").map(|text| Comment::unsigned(text.to_owned())));
                }
                self.read(element)
            }
        }
    }
}
