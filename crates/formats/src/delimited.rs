//! CSV and TSV.

use reibun_text::files;
use reibun_text::records::SkipReason;

use super::options::Options;
use super::table::{Row, names_columns};
use crate::FormatError;

/// A cell that starts with one of these would be run as a formula.
const FORMULA_MARKS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// The first two cells of a row of plain TSV.
pub(crate) fn cells(line: &str) -> Result<(&str, &str), SkipReason> {
    let mut cells = line.split('\t').map(str::trim);
    match (cells.next().unwrap_or_default(), cells.next().unwrap_or_default()) {
        ("", _) => Err(SkipReason::NoSource),
        (_, "") => Err(SkipReason::NoTarget),
        pair => Ok(pair),
    }
}

/// The rows of a table. Its delimiter is told by the content, with the benefit of the doubt to what the name says.
pub(crate) fn rows(text: &str, is_csv: bool, options: &Options) -> Result<Vec<Row>, FormatError> {
    let first_line = files::lines(text).next().unwrap_or_default();
    if let Some(&[delimiter]) = first_line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes) {
        return quoted_rows(text, delimiter).map(|rows| rows.into_iter().skip(1).collect());
    } else if !is_csv && text.contains('\t') {
        return tab_rows(text);
    }
    let opening = &text[..text.floor_char_boundary(1 << 16)];
    let evidence = |delimiter: u8| {
        let rows = read_quoted(opening, delimiter);
        let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).collect();
        widths.sort_unstable();
        let alike = widths.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0);
        // In prose, a space follows each comma.
        let is_prose = rows.iter().flat_map(|row| row.cells.iter().skip(1)).all(|cell| cell.starts_with(' '));
        (names_columns(&rows, options), alike > 0 && !is_prose, alike, alike == rows.len(), delimiter)
    };
    match [b',', b'|', b';', b'\t']
        .map(evidence)
        .into_iter()
        .max_by_key(|&(named, bare, alike, ..)| (named, bare, alike))
    {
        Some((.., b'\t')) if text.contains('\t') => tab_rows(text),
        Some((named, bare, 1.., is_regular, delimiter)) if is_csv || named || (bare && is_regular) => {
            quoted_rows(text, delimiter)
        }
        _ if !text.trim().contains('\n') => tab_rows(text),
        _ => Err(FormatError::NoSeparator { separator: if is_csv { "comma" } else { "tab" } }.on_line(1)),
    }
}

/// The rows of a list that is TSV, or else CSV with commas or semicolons.
pub(crate) fn plain_rows(text: &str) -> Result<Vec<Row>, FormatError> {
    let first = files::lines(text).find(|line| !line.trim().is_empty()).unwrap_or_default();
    if text.contains('\t') {
        tab_rows(text)
    } else {
        quoted_rows(text, if first.matches(';').count() > first.matches(',').count() { b';' } else { b',' })
    }
}

/// TSV has no quoting, so quotes are text, unless the whole file is quoted as a spreadsheet would do it.
fn tab_rows(text: &str) -> Result<Vec<Row>, FormatError> {
    if text.contains('"') {
        let rows = read_quoted(text, b'\t');
        let cells = || rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.is_empty());
        let needs_quotes = |cell: &String| cell.contains(['"', '\n', '\t']);
        let quotes = |is_quoted: &dyn Fn(&String) -> bool| {
            cells().filter(|cell| is_quoted(cell)).map(|cell| 2 + 2 * cell.matches('"').count()).sum::<usize>()
        };
        let (all, is_intact) = (
            text.matches('"').count(),
            rows.iter().all(|row| {
                row.cells.iter().all(|cell| !cell.contains('\t') || (row.cells.len() > 1 && !cell.contains('\n')))
            }),
        );
        let is_well_formed = || {
            cells()
                .filter(|cell| needs_quotes(cell))
                .take(100)
                .all(|cell| text.contains(&format!("\"{}\"", cell.replace('"', "\"\""))))
        };
        let is_quoted = match cells().any(needs_quotes) {
            true => quotes(&needs_quotes) <= all && is_well_formed(),
            false => rows.len() > 1 && quotes(&|_| true) == all,
        };
        if is_intact && is_quoted {
            return Ok(rows);
        }
    }
    let row =
        |(index, line): (usize, &str)| Row { line: index + 1, cells: line.split('\t').map(str::to_owned).collect() };
    Ok(files::lines(text).enumerate().map(row).collect())
}

fn quoted_rows(text: &str, delimiter: u8) -> Result<Vec<Row>, FormatError> {
    // A quote that is never closed swallows the line that is added here.
    let mut rows = read_quoted(&format!("{text}\n."), delimiter);
    if let Some(last) = rows.pop().filter(|last| last.cells != ["."]) {
        return Err(FormatError::QuoteNotClosed.on_line(last.line));
    }
    for cell in
        rows.iter_mut().flat_map(|row| &mut row.cells).filter(|cell| cell.starts_with('\'') && looks_like_formula(cell))
    {
        cell.remove(0);
    }
    Ok(rows)
}

fn read_quoted(text: &str, delimiter: u8) -> Vec<Row> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let (line, byte) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let blank = text.as_bytes().iter().skip(byte).take_while(|byte| b"\r\n".contains(byte));
        let cells = record.iter().map(|cell| cell.replace("\r\n", "\n")).collect();
        Row { line: line + blank.filter(|&&byte| byte == b'\n').count(), cells }
    };
    reader.into_records().flatten().map(row).collect()
}

fn looks_like_formula(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(FORMULA_MARKS)
}

/// With no quoting: a tab or line break in a text becomes a space.
pub(crate) fn write_tsv<'a>(rows: impl Iterator<Item = Vec<&'a str>>) -> String {
    let write =
        |row: Vec<&str>| row.iter().map(|text| text.replace(['\t', '\n', '\r'], " ")).collect::<Vec<_>>().join("\t");
    rows.map(|row| write(row) + "\n").collect()
}

/// With an apostrophe before what a spreadsheet would take for a formula.
pub fn csv_line<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    let cell = |text: &str| {
        let text = [if looks_like_formula(text) { "'" } else { "" }, text].concat();
        if text.contains([',', ';', '"', '\t', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    cells.into_iter().map(cell).collect::<Vec<_>>().join(",")
}

/// For spreadsheets, which need the byte-order mark.
pub fn write_csv<'a>(rows: impl Iterator<Item = Vec<&'a str>>) -> String {
    rows.fold("\u{feff}".to_owned(), |csv, row| csv + &csv_line(row) + "\r\n")
}
