//! Finds the sources and targets in the rows of a table.

use reibun_text::language::{Language, code_of_name, code_of_text, is_column_heading};
use reibun_text::records::{EntryKind, Records, SkipReason, Skipped};
use reibun_text::words::is_unspaced;

use super::options::{Options, primary};
use crate::{FormatError, Question};

/// A header may follow so many rows of titles.
const HEADER_ROWS: usize = 8;
/// So many rows tell what a column holds.
const SAMPLED_ROWS: usize = 200;

pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim().is_empty())
    }
}

pub(crate) struct TableRow {
    pub source: String,
    pub target: String,
    /// What another cell marks the translation as, or the text of a status that is not known.
    pub status: Option<Result<EntryKind, String>>,
}

/// The language that a heading names, as in "de", "pt_BR", "Japanese", "Español" or "Source (en-US)".
fn language_of(heading: &str) -> Option<String> {
    let is_known = |code: &String| isolang::Language::from_639_1(primary(code)).is_some() && code.len() <= 10;
    let one =
        |text: &str| code_of_name(text).or_else(|| Some(text.parse::<Language>().ok()?.to_string()).filter(is_known));
    let words = words(heading).filter(|word| !is_column_heading(word, 0) && !is_column_heading(word, 1));
    let words: Vec<String> = words.collect();
    let name = one(&words.join("-"))
        .or_else(|| code_of_name(words.first()?).filter(|_| heading.trim_end().ends_with([')', '）'])))?;
    let region = words.get(1).filter(|region| region.len() == 2 && !name.contains('-'));
    Some(region.map_or(name.clone(), |region| format!("{name}-{}", region.to_uppercase())))
}

/// In lower case, without those that say nothing.
fn words(heading: &str) -> impl Iterator<Item = String> {
    let heading = if heading.len() > 60 { "" } else { heading };
    let words = heading.split(|c: char| c.is_whitespace() || "()（）[]_-:,".contains(c)).map(str::to_lowercase);
    words.filter(|word| !["", "text", "segment", "sentence", "language", "lang"].contains(&word.as_str()))
}

enum Header {
    Columns([usize; 2]),
    OtherLanguages(Vec<String>),
}

fn header(row: &Row, options: &Options) -> Option<Header> {
    let named: Vec<(String, usize)> =
        (0..row.cells.len()).filter_map(|at| Some((language_of(row.cell(at))?, at))).collect();
    let bare: Vec<(String, usize)> = named.iter().map(|(code, at)| (primary(code).to_owned(), *at)).collect();
    let column = |side: usize| {
        let is_side = |at: &usize| {
            let words: Vec<String> = words(row.cell(*at)).collect();
            words.len() <= 2
                && !words.is_empty()
                && words.iter().all(|word| is_column_heading(word, side) || word == "term")
                && (side == 0 || words != ["term"])
        };
        let by_region = options.select(side, &named).first().copied().copied();
        let by_language = || bare.iter().find(|(code, _)| code == options.languages[side].primary()).map(|(_, at)| *at);
        (by_region.or_else(by_language), (0..row.cells.len()).find(is_side))
    };
    // "Id" is also the code of Indonesian.
    let mut others: Vec<String> =
        named.iter().map(|(code, _)| code.clone()).filter(|code| code != "id" && code != "no").collect();
    others.dedup();
    match (column(0), column(1)) {
        ((Some(source), _), (Some(target), _)) | ((_, Some(source)), (_, Some(target))) if source != target => {
            Some(Header::Columns([source, target]))
        }
        _ => (others.len() > 1).then_some(Header::OtherLanguages(others)),
    }
}

/// The header and its place. Only titles, which fill fewer cells, may stand above it.
fn find_header(rows: &[Row], options: &Options) -> Option<(usize, Header)> {
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.trim().is_empty()).count();
    let mut widest = 0;
    rows.iter().enumerate().filter(|(_, row)| !row.is_empty()).take(HEADER_ROWS).find_map(|(at, row)| {
        let above = widest;
        widest = widest.max(filled(row));
        match header(row, options)? {
            Header::OtherLanguages(_) if above >= filled(row) => None,
            Header::Columns(_) if above > filled(row) => None,
            header => Some((at, header)),
        }
    })
}

pub(crate) fn names_columns(rows: &[Row], options: &Options) -> bool {
    find_header(rows, options).is_some()
}

/// With no header: the first two columns that are not just numbers, in the order that their languages show.
fn guess_columns(rows: &[Row], options: &Options) -> [usize; 2] {
    let sample = || rows.iter().filter(|row| !row.is_empty()).take(SAMPLED_ROWS);
    let width = sample().map(|row| row.cells.len()).max().unwrap_or(0).min(100);
    let mut texts = (0..width).filter(|&at| sample().any(|row| row.cell(at).contains(char::is_alphabetic)));
    let mut columns = texts.next().zip(texts.next()).map_or([0, 1], <[usize; 2]>::from);
    let [first, second] = columns.map(|at| sample().filter(|row| row.cell(at).contains(is_unspaced)).count());
    let is_swapped = |stray: usize, home: usize| 2 * stray > sample().count() && 10 * home < stray;
    match options.languages.each_ref().map(|language| language.profile().spaced) {
        [false, true] if is_swapped(second, first) => columns.reverse(),
        [true, false] if is_swapped(first, second) => columns.reverse(),
        _ => {
            let found = columns.map(|at| code_of_text(&sample().map(|row| row.cell(at)).collect::<Vec<_>>().join(" ")));
            let [source, target] = options.languages.each_ref().map(|language| Some(language.primary()));
            columns.rotate_left(usize::from(found == [target, source] && source != target));
        }
    }
    columns
}

pub(crate) fn read(rows: &[Row], options: &Options) -> Result<Records<TableRow>, FormatError> {
    let mut records = Records::default();
    let (first, columns) = match (find_header(rows, options), options.columns) {
        (Some((at, _)), Some(columns)) | (Some((at, Header::Columns(columns))), None) => (at + 1, columns),
        (Some((at, Header::OtherLanguages(found))), None) => {
            return Err(options.wrong_languages(found).asking(Question::Columns).on_line(rows[at].line));
        }
        (None, Some(columns)) => (0, columns),
        (None, None) => {
            let columns = guess_columns(rows, options);
            let has_more = rows.iter().filter(|row| row.cell(2).contains(char::is_alphabetic)).count() * 2 > rows.len();
            if columns != [0, 1] || has_more {
                let [source, target] = columns.map(|at| at + 1);
                records.remark = Some(format!(
                    "no header names the languages, so column {source} was read as the source and {target} as the target; --columns chooses others"
                ));
            }
            (0, columns)
        }
    };
    let is_status = |heading: &String| words(heading).any(|word| word == "status");
    let status_column = rows[..first].last().and_then(|header| header.cells.iter().position(is_status));
    for row in rows[first..].iter().filter(|row| !row.is_empty()) {
        let others = (0..row.cells.len()).filter(|at| !columns.contains(at));
        // "Approved" in one cell does not undo "forbidden" in another.
        let known = others.filter_map(|at| EntryKind::of_status(row.cell(at))).max_by_key(|&kind| kind as u8);
        let unknown =
            || status_column.map(|at| row.cell(at)).filter(|text| !text.is_empty()).map(|text| Err(text.to_owned()));
        match columns.map(|at| row.cell(at)) {
            ["", _] => records.skipped.push(Skipped { line: row.line, cause: SkipReason::NoSource }),
            [_, ""] => records.skipped.push(Skipped { line: row.line, cause: SkipReason::NoTarget }),
            [source, target] => records.kept.push(TableRow {
                source: source.to_owned(),
                target: target.to_owned(),
                status: known.map(Ok).or_else(unknown),
            }),
        }
    }
    records.remark = other_language(&records.kept, columns, options).or(records.remark);
    Ok(records)
}

/// Names a column whose text is plainly not in the project's language.
fn other_language(rows: &[TableRow], columns: [usize; 2], options: &Options) -> Option<String> {
    (0..2).find_map(|side| {
        let cells = rows.iter().take(SAMPLED_ROWS).map(|row| [&row.source, &row.target][side].as_str());
        let (found, wanted) = (code_of_text(&cells.collect::<Vec<_>>().join(" "))?, &options.languages[side]);
        let found = found
            .parse::<Language>()
            .ok()
            .filter(|found| found.primary() != wanted.primary() && wanted.detectable().is_some())?;
        Some(format!("column {} looks like {}, not {}", columns[side] + 1, found.name(), wanted.name()))
    })
}
