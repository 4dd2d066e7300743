//! The cells of a sheet that hold text, row by row. A cell keeps its type, so no translation becomes a formula.

use std::collections::BTreeMap;

use super::check_length;
use super::shared::SharedStrings;
use super::tables::Table;
use super::text::{self, Translated};
use crate::FormatError;
use crate::documents::drawing::Answers;
use crate::documents::pass::Pass;
use crate::documents::setting::Container;
use crate::options::Options;
use crate::xlsx::string;
use crate::xml::Element;

const MOST_IN_CELL: usize = 32_767;

/// A row and a column, each from 1.
pub(super) type Address = (u32, u32);

/// Reads "B12".
pub(super) fn address(name: &str) -> Option<Address> {
    let (letters, row) = name.split_at(name.find(|c: char| !c.is_ascii_uppercase()).filter(|at| (1..=3).contains(at))?);
    Some((row.parse().ok()?, letters.bytes().fold(0, |number, letter| 26 * number + u32::from(letter - b'@'))))
}

/// A row or a cell that does not say where it is follows the one before it.
pub(super) fn addressed(sheet: &Element) -> Vec<(Address, &Element)> {
    let (mut cells, mut row_number) = (Vec::new(), 0_u32);
    for row in sheet.child("sheetData").into_iter().flat_map(Element::elements) {
        row_number = row.attribute("r").and_then(|own| own.parse().ok()).unwrap_or(row_number.saturating_add(1));
        let mut column = 0;
        for cell in row.elements().filter(|cell| cell.local_name() == "c") {
            column = cell.attribute("r").and_then(address).map_or(column + 1, |(_, own)| own);
            cells.push(((row_number, column), cell));
        }
    }
    cells
}

struct TextCell<'a> {
    address: Address,
    /// Its string, in the sheet or in the shared table.
    item: &'a Element,
    /// For a shared string, its index and the element that gives that.
    shared: Option<(usize, &'a Element)>,
}

/// The cells of all sheets.
pub(super) struct Cells<'a> {
    options: &'a Options,
    pub(super) shared: SharedStrings<'a>,
    /// The first translation of each text, for the charts that show it.
    pub(super) answers: Answers,
}

impl<'a> Cells<'a> {
    pub(super) fn new(options: &'a Options, shared: SharedStrings<'a>) -> Self {
        Self { options, shared, answers: Answers::new() }
    }

    /// Returns whether any cell was translated.
    pub(super) fn traverse(
        &mut self,
        pass: &mut Pass,
        sheet: &Element,
        tables: &mut [Table],
    ) -> Result<bool, FormatError> {
        let cells: Vec<TextCell> =
            addressed(sheet).into_iter().filter_map(|(address, cell)| text_cell(address, cell, &self.shared)).collect();
        let mut translations = pass.within(Some(Container::Table), |pass| self.offer(pass, &cells));
        let is_translated = !translations.is_empty();
        for table in tables {
            table.take_names(&mut translations)?;
        }
        for cell in cells {
            let translated = translations.remove(&cell.address);
            if let Some(plain) = translated.as_ref().map(Translated::plain) {
                check_length(&plain, MOST_IN_CELL, "a cell")?;
                self.answers.entry(string(cell.item)).or_insert(Some(plain));
            }
            match (cell.shared, translated) {
                (Some((index, value)), translated) => {
                    let new = self.shared.place(index, translated);
                    if new != index {
                        pass.set_content(value, new.to_string());
                    }
                }
                (None, Some(translated)) => pass.set_content(cell.item, translated.markup(cell.item.prefix())),
                (None, None) => {}
            }
        }
        Ok(is_translated)
    }

    fn offer(&self, pass: &mut Pass, cells: &[TextCell]) -> BTreeMap<Address, Translated> {
        // The preview leaves out the columns that have no text.
        let mut columns: Vec<u32> = cells.iter().map(|cell| cell.address.1).collect();
        columns.sort_unstable();
        columns.dedup();
        let mut translations = BTreeMap::new();
        for row in cells.chunk_by(|a, b| a.address.0 == b.address.0) {
            pass.nesting.enter(Container::Row);
            for cell in row {
                pass.nesting.skip_to(columns.partition_point(|&own| own < cell.address.1) as u32);
                let source = if cell.shared.is_some() { self.shared.source } else { pass.source };
                let translated =
                    pass.within(Some(Container::Cell), |pass| text::translate(pass, source, cell.item, self.options));
                translations.extend(translated.map(|own| (cell.address, own)));
            }
            pass.nesting.leave();
        }
        translations
    }
}

fn text_cell<'a>(address: Address, cell: &'a Element, strings: &SharedStrings<'a>) -> Option<TextCell<'a>> {
    match cell.attribute("t")? {
        _ if cell.child("f").is_some() => None,
        "inlineStr" => Some(TextCell { address, item: cell.child("is")?, shared: None }),
        "s" => {
            let value = cell.child("v")?;
            let index = value.text().trim().parse().ok()?;
            Some(TextCell { address, item: strings.item(index)?, shared: Some((index, value)) })
        }
        _ => None,
    }
}
