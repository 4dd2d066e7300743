//! Excel workbooks as documents: the text of cells, and what stands around them (ISO 29500-1, 18).

mod cells;
mod margins;
mod notes;
mod references;
mod shared;
mod tables;
mod text;

use super::drawing::{Drawings, Scope};
use super::pass::{Pass, Visitor};
use super::runs::writing::Writing;
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;
use crate::xml::Element;
use cells::Cells;
use shared::SharedStrings;
use tables::Table;

pub(super) fn traverse_package(
    bytes: &[u8],
    options: &Options,
    visit: Visitor,
) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let main = package.main_part("xl/workbook.xml")?;
    let (_, workbook) = package.xml(&main)?;
    if workbook.local_name() != "workbook" {
        return Err(FormatError::NoWorkbook);
    }
    let sheets = package.referred_to(&main, &workbook.all_named("sheet"))?;
    let strings_name = package.related_as(&main, &["sharedStrings"])?.pop();
    let strings = strings_name.as_ref().map(|name| package.xml(name)).transpose()?;
    let shared = strings.as_ref().map(|(text, root)| SharedStrings::new(&text.content, root)).unwrap_or_default();
    let (mut cells, mut tables) = (Cells::new(options, shared), Vec::new());
    for sheet in &sheets {
        let mut own = Table::all_of(&mut package, sheet)?;
        package.edit(sheet, |source, root| {
            let mut pass = Pass::new(source, visit);
            if cells.traverse(&mut pass, root, &mut own)? {
                set_direction(&mut pass, root, options);
            }
            notes::messages(&mut pass, root)?;
            margins::traverse(&mut pass, root)?;
            Ok(pass.finish())
        })?;
        tables.extend(own);
        notes::comments(&mut package, sheet, options, visit)?;
    }
    if let (Some(name), Some((_, root))) = (&strings_name, &strings) {
        package.edit(name, |_, _| Ok(cells.shared.finish(root)))?;
    }
    tables::rename_columns(&mut package, &tables, &main, &sheets)?;

    // A chart may show the cells of any sheet, so drawings come last.
    let mut drawings = Drawings::new(options);
    drawings.cells = Some(cells.answers);
    for sheet in &sheets {
        for name in package.related_as(sheet, &["drawing"])? {
            drawings.part(&mut package, &name, &mut Scope::default(), visit)?;
        }
    }
    package.finish()
}

/// Between languages of opposite directions, a translated sheet has its first column on the other side.
fn set_direction(pass: &mut Pass, sheet: &Element, options: &Options) {
    let [source, target] = options.languages.each_ref().map(|own| Writing::of(own) == Writing::RightToLeft);
    if source != target {
        for view in sheet.child("sheetViews").into_iter().flat_map(Element::elements) {
            if view.local_name() == "sheetView" {
                pass.set_attribute(view, "rightToLeft", if target { "1" } else { "0" });
            }
        }
    }
}

/// Excel takes a file with a longer text for damaged, and a translation is never cut.
fn check_length(text: &str, most: usize, place: &str) -> Result<(), FormatError> {
    const QUOTED: usize = 40;
    let length = text.encode_utf16().count();
    if length <= most {
        return Ok(());
    }
    let start: String = text.chars().take(QUOTED).collect();
    Err(FormatError::TooLongForExcel { start: start.to_string(), length, most, place: place.to_string() })
}
