//! InDesign's interchange format: a package with a part for each story.

mod marks;
mod order;
mod paragraphs;

use std::collections::HashMap;

use super::pass::{Pass, Visitor};
use super::runs::Merged;
use super::setting::{Container, Role};
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;
use crate::xml::{self, Element};
use marks::Marks;
use paragraphs::{LINE_BREAK, Piece, RANGE_END, Stretch};

const DESIGN_MAP: &str = "designmap.xml";

/// The parts of one kind that the design map lists, in its order.
fn listed<'a>(map: &'a Element, kind: &'a str) -> impl Iterator<Item = &'a str> {
    map.elements().filter(move |own| own.local_name() == kind).filter_map(|own| own.attribute("src"))
}

pub(super) fn traverse_package(
    bytes: &[u8],
    options: &Options,
    visit: Visitor,
) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    if !package.has(DESIGN_MAP) {
        return Err(FormatError::NoIdml { part: DESIGN_MAP });
    }
    let (_, map) = package.xml(DESIGN_MAP)?;
    // These are only consulted, so a fault in them does not keep the text from being translated.
    let styles = listed(&map, "Styles").next().and_then(|name| package.xml(name).ok()).map(|(_, root)| root);
    let marks = Marks::new(&options.languages, styles.as_ref());

    let mut unread: HashMap<&str, &str> = listed(&map, "Story").map(|name| (order::story_id(name), name)).collect();
    let mut waiting = order::stories(&mut package, &map)?;
    waiting.reverse();
    while let Some((id, role)) = waiting.pop() {
        let Some(name) = unread.remove(id.as_str()) else { continue };
        package.edit(name, |source, root| {
            let mut pass = Pass::new(source, visit);
            pass.in_role(role, |pass| root.elements().for_each(|story| block(pass, story, &marks)));
            // A frame that is anchored in a story follows it.
            let anchored = root.find_all(&|own| own.attribute("ParentStory").is_some());
            let ids = anchored.into_iter().rev().filter_map(|frame| frame.attribute("ParentStory"));
            waiting.extend(ids.map(|id| (id.to_owned(), Role::TextBox)));
            Ok(pass.finish())
        })?;
    }
    package.finish()
}

/// An element at whose edges paragraphs end.
fn block(pass: &mut Pass, element: &Element, marks: &Marks) {
    match element.local_name() {
        "Table" => pass.within(Some(Container::Table), |pass| table(pass, element, marks)),
        _ => pass.in_role(role_of(element), |pass| {
            for piece in paragraphs::of(element, pass.source) {
                match piece {
                    Piece::Block(inner) => block(pass, inner, marks),
                    Piece::Paragraph(stretch) => paragraph(pass, &stretch, marks),
                }
            }
        }),
    }
    if pass.has_changes_in(element.inner.clone()) {
        marks.set_for_block(pass, element);
    }
}

fn role_of(element: &Element) -> Option<Role> {
    if element.local_name() == "Footnote" {
        return Some(Role::Footnote);
    }
    // The names of a style's groups come before its own, each with an escaped colon.
    let style = element.attribute("AppliedParagraphStyle").filter(|_| element.local_name() == "ParagraphStyleRange")?;
    Role::of_style(style.rsplit('/').next()?.rsplit("%3a").next()?)
}

/// Cells are listed flat, each named by its column and row.
fn table(pass: &mut Pass, table: &Element, marks: &Marks) {
    let place = |cell: &Element| {
        let (column, row) = cell.attribute("Name")?.split_once(':')?;
        Some((row.parse::<u16>().ok()?, column.parse::<u16>().ok()?))
    };
    let cells = table.elements().filter(|own| own.local_name() == "Cell" || own.local_name() == "XMLElement");
    let mut cells: Vec<_> = cells.map(|cell| (place(cell).unwrap_or_default(), cell)).collect();
    cells.sort_by_key(|(place, _)| *place);
    for row in cells.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
        pass.nesting.enter(Container::Row);
        for ((_, column), cell) in row {
            pass.nesting.skip_to(u32::from(*column));
            pass.within(Some(Container::Cell), |pass| block(pass, cell, marks));
        }
        pass.nesting.leave();
    }
}

fn paragraph(pass: &mut Pass, stretch: &Stretch, marks: &Marks) {
    let mut merged = Merged::new(&stretch.atoms);
    let translation = pass.offer(merged.inline.finish(), &merged.inline, None);
    stretch.footnotes.iter().for_each(|footnote| block(pass, footnote, marks));
    let Some(translation) = translation else { return };
    let first_head = stretch.first_head.clone().map_or("", |head| &pass.source[head]);
    let runs = merged.write(&translation.text, pass, |head, text| {
        let head = if head.is_empty() { first_head } else { head };
        let content = format!("<Content>{}</Content>", xml::escape(&text.replace(['\n', '\u{2029}'], LINE_BREAK)));
        if head.is_empty() { content } else { marks.for_run(head) + &content + RANGE_END }
    });
    let closing = if stretch.starts_inside_range { RANGE_END } else { "" };
    let reopening = stretch.resumed_head.clone().map_or("", |head| &pass.source[head]);
    pass.replace(stretch.bytes.clone(), [closing, &runs, reopening].concat());
}
