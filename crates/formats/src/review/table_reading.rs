//! Reads a review's table as a word processor has saved it, with its tracked changes and comments.

use std::collections::HashMap;

use super::{Comment, Returned, ReturnedRow, RowKey, add_author, fingerprint};
use crate::FormatError;
use crate::package::Package;
use crate::xml::Element;

/// The comments that no row has claimed yet, by their ids, each with its place among all.
type Comments = HashMap<String, (usize, Comment)>;

pub(super) fn read(bytes: &[u8]) -> Result<Returned, FormatError> {
    let mut package = Package::open(bytes)?;
    let main = package.main_part("word/document.xml")?;
    if !package.has(&main) {
        return Err(FormatError::ReviewNotDocx);
    }
    let mut comments = read_comments(&mut package, &main)?;
    let (_, root) = package.xml(&main)?;
    let mut rows = Vec::new();
    for table in root.all_named("tbl") {
        for (at, row) in table.all_named("tr").into_iter().enumerate() {
            let cells: Vec<Cell> = row.all_named("tc").into_iter().map(Cell::of).collect();
            let mut returned = read_row(&cells);
            let is_head = at == 0 && returned.key.is_none();
            if !is_head {
                returned.comments.extend(claim_comments(row, &mut comments));
                rows.push(returned);
            }
        }
    }
    let first = root.child("body").and_then(|body| body.child("p"));
    let mut others: Vec<_> = comments.into_values().collect();
    others.sort_by_key(|(place, _)| *place);
    Ok(Returned {
        title: first.map(|paragraph| Cell::of(paragraph).text()).unwrap_or_default(),
        rows,
        comments: others.into_iter().map(|(_, comment)| comment).collect(),
    })
}

fn read_comments(package: &mut Package, main: &str) -> Result<Comments, FormatError> {
    let part = package.related(main)?.into_iter().find(|[kind, ..]| kind == "comments");
    let Some([.., name]) = part else { return Ok(Comments::new()) };
    let (_, root) = package.xml(&name)?;
    let mut comments = Comments::new();
    for (place, element) in root.all_named("comment").into_iter().enumerate() {
        let [id, author] = ["id", "author"].map(|name| element.attribute(name).unwrap_or_default().trim().to_owned());
        let text = Cell::of(element).text();
        if !text.is_empty() {
            comments.insert(id, (place, Comment { author, text }));
        }
    }
    Ok(comments)
}

/// A comment on several rows goes to the first.
fn claim_comments(row: &Element, comments: &mut Comments) -> Vec<Comment> {
    let marks = row.find_all(&|own: &Element| matches!(own.local_name(), "commentRangeStart" | "commentReference"));
    marks.into_iter().filter_map(|mark| comments.remove(mark.attribute("id")?)).map(|(_, comment)| comment).collect()
}

/// The translation stands after the cell with the key. A column that the reviewer has added holds comments.
fn read_row(cells: &[Cell]) -> ReturnedRow {
    let keyed = cells.iter().enumerate().find_map(|(at, cell)| Some((at, cell.key()?)));
    let (at, key) = keyed.map_or((0, None), |(at, key)| (at, Some(key)));
    let [left, right, ..] = &cells[at..] else {
        // With its cells merged, nobody can say which words are the translation.
        return ReturnedRow { target: cells.iter().map(Cell::text).collect(), ..ReturnedRow::default() };
    };
    let added = cells[..at].iter().chain(&cells[at + 2..]).map(Cell::text).filter(|text| !text.is_empty());
    let source = left.paragraphs.iter().filter(|paragraph| RowKey::find(paragraph).is_none());
    ReturnedRow {
        key,
        source: source.map(String::as_str).collect::<Vec<_>>().join("\n").trim().to_owned(),
        target: right.text(),
        authors: right.authors.clone(),
        has_untracked: key.is_some_and(|key| key.exported != fingerprint(&right.original)),
        comments: added.map(Comment::unsigned).collect(),
    }
}

#[derive(Clone, Copy, Default)]
struct Tracking {
    is_inserted: bool,
    is_deleted: bool,
}

#[derive(Default)]
struct Cell {
    /// With the tracked changes accepted.
    paragraphs: Vec<String>,
    /// The paragraph that is being read.
    open: String,
    /// All the text with the tracked changes rejected.
    original: String,
    authors: Vec<String>,
}

impl Cell {
    fn of(element: &Element) -> Self {
        let mut cell = Self::default();
        cell.take(element, Tracking::default());
        let last = std::mem::take(&mut cell.open);
        cell.paragraphs.push(last);
        cell
    }

    fn text(&self) -> String {
        self.paragraphs.join("\n").trim().to_owned()
    }

    /// From the end, since the source stands before it and may hold anything.
    fn key(&self) -> Option<RowKey> {
        self.original.lines().rev().find_map(RowKey::find).or_else(|| RowKey::find(&self.text()))
    }

    fn push(&mut self, text: &str, tracking: Tracking) {
        if !tracking.is_deleted {
            self.open += text;
        }
        if !tracking.is_inserted {
            self.original += text;
        }
    }

    /// Notes what an element says, if it is the mark of a tracked change.
    fn track(&mut self, element: &Element, tracking: &mut Tracking) {
        match element.local_name() {
            "ins" | "moveTo" => tracking.is_inserted = true,
            "del" | "moveFrom" => tracking.is_deleted = true,
            _ => return,
        }
        add_author(&mut self.authors, element);
    }

    fn take(&mut self, element: &Element, mut tracking: Tracking) {
        self.track(element, &mut tracking);
        match element.local_name() {
            "t" | "delText" => self.push(&element.text(), tracking),
            "tab" => self.push("\t", tracking),
            "br" | "cr" => self.push("\n", tracking),
            "noBreakHyphen" => self.push("\u{2011}", tracking),
            "softHyphen" => self.push("\u{ad}", tracking),
            "sym" => {
                let code = element.attribute("char").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                self.push(&code.and_then(char::from_u32).map(String::from).unwrap_or_default(), tracking);
            }
            // Properties, pictures, ruby text and the second rendering of a thing are no part of the wording.
            "pPr" | "rPr" | "tcPr" | "sdtPr" | "drawing" | "pict" | "object" | "rt" | "Fallback" => {}
            _ => element.elements().for_each(|child| self.take(child, tracking)),
        }
        if element.local_name() == "p" {
            self.end_paragraph(element, tracking);
        }
    }

    /// The paragraph's own mark may be inserted or deleted too.
    fn end_paragraph(&mut self, paragraph: &Element, mut tracking: Tracking) {
        let properties = paragraph.child("pPr").and_then(|own| own.child("rPr"));
        for mark in properties.into_iter().flat_map(|own| own.elements()) {
            self.track(mark, &mut tracking);
        }
        if !tracking.is_deleted {
            self.paragraphs.push(std::mem::take(&mut self.open));
        }
        if !tracking.is_inserted {
            self.original.push('\n');
        }
    }
}
