//! TBX 2 and 3. It is written as TBX 2, which more tools read.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use reibun_text::error::Result;
use reibun_text::language::Language;
use reibun_text::records::{Entry, EntryKind, Records, SkipReason};

use super::options::Options;
use super::tmx::read_variants;
use super::xml::{self, Element};

/// Data categories, as the standard and its dialects name them.
const STATUSES: &[&str] = &["administrativeStatus", "usageStatus", "normativeAuthorization", "termStatus"];
const DEFINITIONS: &[&str] = &["definition"];
const NOTES: &[&str] = &["note", "noteValue", "usageNote"];
/// Elements that only wrap the data of their level. The notes of other groups are about an edit or a source.
const GROUPS: &[&str] = &["termGrp", "termNoteGrp", "descripGrp", "noteGrp"];

struct Term<'a> {
    text: String,
    /// Nothing if the file gives none that Reibun knows.
    status: Option<EntryKind>,
    /// The section of its language, and its own.
    sections: [&'a Element; 2],
}

/// The entries of each concept: every source term with every target term. The preferred translation comes last,
/// since the newest wins.
pub(crate) fn read(path: &Path, options: &Options) -> Result<Records<Vec<Entry>>> {
    let names: [&[&str]; 3] =
        [&["tbx", "martif", "TBX"], &["termEntry", "conceptEntry", "entry"], &["langSet", "langSec"]];
    read_variants(path, options, names, &|concept, languages| {
        let [sources, mut targets] =
            languages.map(|own| own.into_iter().flat_map(|language| terms(language)).collect::<Vec<_>>());
        if sources.is_empty() {
            return Err(SkipReason::NoSourceTerm);
        } else if targets.is_empty() {
            return Err(SkipReason::NoTargetTerm);
        }
        let is_preferred = |term: &Term| term.status == Some(EntryKind::Term);
        targets.reverse();
        targets.sort_by_key(is_preferred);
        let unmarked = if targets.iter().any(is_preferred) { EntryKind::Admitted } else { EntryKind::Term };
        let entry = |source: &Term, target: &Term| {
            let levels = [&[concept][..], &source.sections, &target.sections].concat();
            Entry::new(target.status.unwrap_or(unmarked), &source.text, &target.text)
                .explained(&paragraphs(&levels, DEFINITIONS), &paragraphs(&levels, NOTES))
        };
        Ok(sources.iter().flat_map(|source| targets.iter().map(move |target| entry(source, target))).collect())
    })
}

fn terms<'a>(language: &'a Element) -> Vec<Term<'a>> {
    let read = |section: &'a Element| {
        let text = unwrapped(section.all_named("term").first()?);
        let status = data(section, STATUSES).into_iter().find_map(|status| EntryKind::of_status(&unwrapped(status)));
        (!text.is_empty()).then_some(Term { text, status, sections: [language, section] })
    };
    language.elements().filter_map(read).collect()
}

/// A level's own data of these categories, whether an attribute or the tag names the category.
fn data<'a>(level: &'a Element, categories: &[&str]) -> Vec<&'a Element> {
    let of_child = |child: &'a Element| match child.attribute("type").unwrap_or(child.local_name()) {
        _ if GROUPS.contains(&child.local_name()) => data(child, categories),
        category if categories.contains(&category) => vec![child],
        _ => Vec::new(),
    };
    level.elements().flat_map(of_child).collect()
}

/// One line for each element, and none twice.
fn paragraphs(levels: &[&Element], categories: &[&str]) -> String {
    let mut lines = Vec::new();
    for line in levels.iter().flat_map(|level| data(level, categories)).map(unwrapped) {
        if !line.is_empty() && !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines.join("\n")
}

/// Line breaks in an element are only the file's layout.
fn unwrapped(element: &Element) -> String {
    element.text().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One concept for each source term and definition. The entries are given with the oldest first.
pub(crate) fn write(entries: &[Entry], [source, target]: [&Language; 2]) -> String {
    let mut concepts = BTreeMap::<(&str, &str), Vec<usize>>::new();
    for (at, entry) in entries.iter().enumerate().rev() {
        concepts.entry((&entry.headword, &entry.definition)).or_default().push(at);
    }
    // Of a term's concepts, the one whose translation rules comes last, so that it rules again once it is read.
    let mut concepts = Vec::from_iter(concepts);
    concepts.sort_by_key(|((headword, _), own)| {
        (*headword, own.iter().copied().find(|&at| entries[at].kind == EntryKind::Term))
    });
    let mut tbx = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<martif type=\"TBX\" xml:lang=\"{source}\">\n  \
         <martifHeader><fileDesc><sourceDesc><p>Reibun</p></sourceDesc></fileDesc></martifHeader>\n  <text><body>\n"
    );
    for (number, ((headword, definition), own)) in (1..).zip(concepts) {
        let definition = elements(definition, r#"<descrip type="definition">"#, "</descrip>");
        let translations: String = own.iter().map(|&at| translation(&entries[at])).collect();
        let _ = writeln!(
            tbx,
            "    <termEntry id=\"c{number}\">{definition}\n      \
             <langSet xml:lang=\"{source}\"><tig><term>{}</term></tig></langSet>\n      \
             <langSet xml:lang=\"{target}\">{translations}</langSet>\n    </termEntry>",
            xml::escape(headword)
        );
    }
    tbx + "  </body></text>\n</martif>\n"
}

fn translation(entry: &Entry) -> String {
    let status = match entry.kind {
        EntryKind::Forbidden => "deprecated",
        EntryKind::Admitted => "admitted",
        _ => "preferred",
    };
    format!(
        r#"<tig><term>{}</term><termNote type="administrativeStatus">{status}Term-admn-sts</termNote>{}</tig>"#,
        xml::escape(&entry.value),
        elements(&entry.note, "<note>", "</note>")
    )
}

/// One for each line, since a line break inside an element means nothing.
fn elements(text: &str, start: &str, end: &str) -> String {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| [start, &xml::escape(line), end].concat()).collect()
}
