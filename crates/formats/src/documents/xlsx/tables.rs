//! A table repeats the text of its header cells as the names of its columns, and formulas use those names. Excel takes
//! a file in which they differ for damaged (ISO 29500-1, 18.5.1.3).

use std::collections::{BTreeMap, HashMap, HashSet};

use super::cells::{self, Address};
use super::text::{Translated, escape, escape_lines};
use super::{check_length, references};
use crate::FormatError;
use crate::documents::pass::Pass;
use crate::package::Package;
use crate::xlsx::unescape;
use crate::xml::{self, Element};

const MOST_IN_NAME: usize = 255;
/// The elements that hold a formula, outside cells.
const FORMULAS: [&str; 7] =
    ["f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula", "totalsRowFormula"];

struct Column {
    name: String,
    new_name: Option<String>,
    /// The translation of its cell in the row of totals.
    new_label: Option<String>,
}

pub(super) struct Table {
    part: String,
    sheet: String,
    /// As formulas call it, in lower case.
    name: String,
    corners: [Address; 2],
    has_header: bool,
    columns: Vec<Column>,
}

impl Table {
    pub(super) fn all_of(package: &mut Package, sheet: &str) -> Result<Vec<Self>, FormatError> {
        let mut tables = Vec::new();
        for part in package.related_as(sheet, &["table"])? {
            let (_, root) = package.xml(&part)?;
            let range = root.attribute("ref").unwrap_or_default();
            let (first, last) = range.split_once(':').unwrap_or((range, range));
            let (Some(first), Some(last)) = (cells::address(first), cells::address(last)) else {
                return Err(FormatError::TableWithoutRange { part: part.to_string() });
            };
            let column = |own: &Element| Column {
                name: unescape(own.attribute("name").unwrap_or_default()),
                new_name: None,
                new_label: None,
            };
            tables.push(Self {
                part,
                sheet: sheet.to_owned(),
                name: root.attribute("displayName").unwrap_or_default().to_lowercase(),
                corners: [first, last],
                has_header: root.attribute("headerRowCount") != Some("0"),
                columns: root.all_named("tableColumn").into_iter().map(column).collect(),
            });
        }
        Ok(tables)
    }

    /// No two columns may have one name, so a header that repeats another gets a number, as it would in Excel.
    pub(super) fn take_names(&mut self, translations: &mut BTreeMap<Address, Translated>) -> Result<(), FormatError> {
        let [(top, left), (bottom, _)] = self.corners;
        let kept = self.columns.iter().zip(left..).filter(|(_, at)| !translations.contains_key(&(top, *at)));
        let mut taken: HashSet<String> = kept.map(|(column, _)| column.name.to_lowercase()).collect();
        for (column, at) in self.columns.iter_mut().zip(left..) {
            column.new_label = translations.get(&(bottom, at)).map(Translated::plain);
            if self.has_header && translations.get(&(top, at)).is_some_and(|own| own.plain().trim().is_empty()) {
                return Err(FormatError::EmptyColumnName { column: column.name.to_string() });
            }
            let Some(header) = translations.get_mut(&(top, at)).filter(|_| self.has_header) else { continue };
            let stem = header.plain().to_lowercase();
            if !taken.insert(stem.clone()) {
                let number = (2..usize::MAX).find(|number| taken.insert(format!("{stem}{number}")));
                header.push(&number.unwrap_or_default().to_string());
            }
            check_length(&header.plain(), MOST_IN_NAME, "the header of a table")?;
            column.new_name = Some(header.plain());
        }
        Ok(())
    }

    fn covers(&self, sheet: &str, (row, column): Address) -> bool {
        let [(top, left), (bottom, right)] = self.corners;
        self.sheet == sheet && (top..=bottom).contains(&row) && (left..=right).contains(&column)
    }

    fn set_columns(&self, pass: &mut Pass, root: &Element) {
        for (element, column) in root.all_named("tableColumn").into_iter().zip(&self.columns) {
            for (attribute, new) in [("name", &column.new_name), ("totalsRowLabel", &column.new_label)] {
                if let (Some(_), Some(new)) = (element.attribute(attribute), new) {
                    pass.set_attribute(element, attribute, &escape_lines(new));
                }
            }
        }
    }
}

/// Gives the columns their new names, in their tables and in every formula.
pub(super) fn rename_columns(
    package: &mut Package,
    tables: &[Table],
    main: &str,
    sheets: &[String],
) -> Result<(), FormatError> {
    let mut names = HashMap::new();
    for table in tables {
        for column in &table.columns {
            names.extend(column.new_name.as_deref().map(|new| ((table.name.clone(), column.name.to_lowercase()), new)));
        }
    }
    // A formula inside a table may leave out the table's name.
    let rename = |pass: &mut Pass, parent: &Element, home: Option<&Table>| {
        let is_formula = |own: &Element| FORMULAS.contains(&own.local_name()) && own.elements().next().is_none();
        for formula in parent.find_all(&is_formula) {
            let old = unescape(&formula.text());
            let new = references::renamed(&old, |table, column| {
                let table = if table.is_empty() { home?.name.clone() } else { table.to_lowercase() };
                names.get(&(table, column.to_lowercase())).copied()
            });
            if new != old {
                pass.set_content(formula, xml::escape(&escape(&new)));
            }
        }
    };
    let mut edit = |name: &str, change: &dyn Fn(&mut Pass, &Element)| {
        package.edit(name, |source, root| {
            let unasked = &mut |_| None;
            let mut pass = Pass::new(source, unasked);
            change(&mut pass, root);
            Ok(pass.finish())
        })
    };
    for table in tables {
        edit(&table.part, &|pass, root| {
            table.set_columns(pass, root);
            rename(pass, root, Some(table));
        })?;
    }
    if names.is_empty() {
        return Ok(());
    }
    for sheet in sheets {
        edit(sheet, &|pass, root| {
            for (address, cell) in cells::addressed(root) {
                rename(pass, cell, tables.iter().find(|table| table.covers(sheet, address)));
            }
            root.elements().filter(|own| own.local_name() != "sheetData").for_each(|own| rename(pass, own, None));
        })?;
    }
    edit(main, &|pass, root| rename(pass, root, None))
}
