//! The text in the cells of an Excel workbook. A formula gives the value that was saved with it.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::package::Package;
use super::table::Row;
use super::xml::Element;
use crate::FormatError;

/// Columns further right are not read.
const MOST_COLUMNS: usize = 256;

/// The rows of each sheet that is not hidden.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<Vec<Row>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let main = package.main_part("xl/workbook.xml")?;
    let ((_, workbook), parts) = (package.xml(&main)?, package.related(&main)?);
    if workbook.local_name() != "workbook" {
        return Err(FormatError::NoWorkbook);
    }
    let mut strings = Vec::new();
    for [.., name] in parts.iter().filter(|[kind, ..]| kind == "sharedStrings") {
        strings.extend(package.xml(name)?.1.elements().map(string));
    }
    let shown = workbook
        .all_named("sheet")
        .into_iter()
        .filter(|sheet| sheet.attribute("state").is_none_or(|state| state == "visible"));
    let names = shown.filter_map(|sheet| parts.iter().find(|[_, id, _]| Some(id.as_str()) == sheet.attribute("id")));
    let read = |[.., name]: &[String; 3]| {
        let (_, sheet) = package.xml(name)?;
        Ok(sheet.all_named("row").into_iter().enumerate().map(|(index, own)| row(own, index, &strings)).collect())
    };
    names.map(read).collect()
}

/// Without its phonetic guide.
pub(crate) fn string(item: &Element) -> String {
    item.elements()
        .filter(|part| matches!(part.local_name(), "t" | "r"))
        .map(|part| unescape(&part.child("t").unwrap_or(part).text()))
        .collect()
}

/// Reads the codes such as `_x000A_` that stand for characters.
pub(crate) fn unescape(text: &str) -> String {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| Regex::new("_x([0-9A-Fa-f]{4})_").expect("the pattern is valid"));
    let character = |found: &Captures| {
        let c = u32::from_str_radix(&found[1], 16).ok().and_then(char::from_u32);
        c.filter(|&c| !c.is_control() || c == '\n' || c == '\t').map(String::from).unwrap_or_default()
    };
    ESCAPE.replace_all(text, character).into_owned()
}

fn row(row: &Element, index: usize, strings: &[String]) -> Row {
    let mut cells = Vec::new();
    for cell in row.elements() {
        let letters = cell.attribute("r").unwrap_or_default().bytes().take_while(u8::is_ascii_uppercase).take(4);
        let column =
            letters.fold(0, |number, letter| 26 * number + usize::from(letter - b'@')).max(cells.len() + 1) - 1;
        let value = cell.child("v").map(Element::text).unwrap_or_default();
        let text = match cell.attribute("t") {
            Some("s") => value.trim().parse().ok().and_then(|at: usize| strings.get(at)).cloned().unwrap_or_default(),
            Some("inlineStr") => cell.child("is").map(string).unwrap_or_default(),
            Some("b") => if value == "1" { "TRUE" } else { "FALSE" }.to_owned(),
            Some("e") => String::new(),
            Some("n") | None => value.parse::<f64>().map_or(value, |number| number.to_string()),
            Some(_) => value,
        };
        if column < MOST_COLUMNS {
            cells.resize(column, String::new());
            cells.push(text);
        }
    }
    Row { line: row.attribute("r").and_then(|number| number.parse().ok()).unwrap_or(index + 1), cells }
}
