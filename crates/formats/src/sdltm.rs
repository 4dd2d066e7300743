//! The memories of Trados: SQLite files whose segments are XML.

use std::collections::HashMap;
use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::{Connection, OpenFlags, Row};

use reibun_text::error::{Error, InFile, Result};
use reibun_text::records::{Details, Record, Records, SkipReason, Skipped, Unit};
use reibun_text::tags;

use super::documents::inline::{Inline, Native};
use super::options::{Options, normal_code};
use super::tmx::dates;
use super::xml::{self, Element};
use crate::FormatError;

const UNITS: &str = "SELECT id, source_segment, target_segment, creation_date, creation_user, change_date, change_user
                     FROM translation_units WHERE translation_memory_id = ? ORDER BY id";
const FIELDS: &str = "SELECT translation_unit_id, name, value
                      FROM string_attributes JOIN attributes ON attributes.id = attribute_id";

fn damaged(path: &Path, cause: rusqlite::Error) -> Error {
    Error::file(path, FormatError::NoTradosMemory { cause: cause.to_string() })
}

/// As immutable, so that SQLite neither writes to it nor makes files beside it.
fn open(path: &Path) -> rusqlite::Result<Connection> {
    let name = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection = Connection::open_with_flags(format!("file:{name}?immutable=1"), flags)?;
    // A stranger's view could run for ever.
    connection.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    Ok(connection)
}

/// The id and the languages of the file's memory. Trados keeps one in a file.
fn memory(connection: &Connection) -> rusqlite::Result<(i64, [Option<String>; 2])> {
    connection.query_row("SELECT id, source_language, target_language FROM translation_memories", [], |row| {
        Ok((row.get(0)?, [1, 2].map(|column| Some(normal_code(text(row, column))))))
    })
}

/// The source and the target.
pub(crate) fn languages(path: &Path) -> Option<[Option<String>; 2]> {
    Some(memory(&open(path).ok()?).ok()?.1)
}

pub(crate) fn read(path: &Path, options: &Options) -> Result<Records<Record>> {
    let connection = open(path).map_err(|cause| damaged(path, cause))?;
    let (id, languages) = memory(&connection).map_err(|cause| damaged(path, cause))?;
    let is_reversed = options.is_reversed(&languages).in_file(path)?;
    read_units(&connection, id, is_reversed).map_err(|cause| damaged(path, cause))
}

/// Empty where the column holds anything else.
fn text<'a>(row: &'a Row, column: usize) -> &'a str {
    row.get_ref(column).ok().and_then(|value| value.as_str().ok()).unwrap_or_default()
}

fn read_units(connection: &Connection, memory: i64, is_reversed: bool) -> rusqlite::Result<Records<Record>> {
    // The pairs are of use without them.
    let mut fields = fields(connection).unwrap_or_default();
    let (mut statement, mut records) = (connection.prepare(UNITS)?, Records::default());
    let mut rows = statement.query([memory])?;
    while let Some(row) = rows.next()? {
        let id: i64 = row.get(0)?;
        let columns = if is_reversed { [2, 1] } else { [1, 2] };
        match unit(columns.map(|column| text(row, column))) {
            Ok(unit) => records.kept.push(record(unit, row, fields.remove(&id).unwrap_or_default())),
            Err(cause) => records.skipped.push(Skipped { line: usize::try_from(id).unwrap_or_default(), cause }),
        }
    }
    Ok(records)
}

/// The text fields of each unit, as TMX's properties.
fn fields(connection: &Connection) -> rusqlite::Result<HashMap<i64, String>> {
    let (mut statement, mut fields) = (connection.prepare(FIELDS)?, HashMap::<i64, String>::new());
    let mut rows = statement.query([])?;
    while let Some(row) = rows.next()? {
        let (name, value) = (xml::escape_attribute(text(row, 1)), xml::escape(text(row, 2)));
        fields.entry(row.get(0)?).or_default().push_str(&format!("<prop type=\"x-{name}\">{value}</prop>"));
    }
    Ok(fields)
}

fn record(unit: Unit, row: &Row, properties: String) -> Record {
    let [created, changed] = [3, 5].map(|column| dates::parse(text(row, column)));
    let user = |column| Some(text(row, column).to_owned()).filter(|name| !name.is_empty());
    let said = [
        ("creationdate", created.map(dates::write)),
        ("creationid", user(4)),
        ("changedate", changed.map(dates::write)),
        ("changeid", user(6)),
    ];
    let mut details = Details::default();
    details.attributes[0] = said.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect();
    details.notes[0] = properties;
    Record { details: Some(Box::new(details)), changed: changed.max(created), ..unit.into() }
}

fn unit([source, target]: [&str; 2]) -> std::result::Result<Unit, SkipReason> {
    let mut inline = Inline::default();
    let mut read = |segment: &str, lack: SkipReason| {
        let segment = xml::parse(segment).map_err(|_| SkipReason::Damaged)?;
        segment.child("Elements").into_iter().flat_map(Element::elements).for_each(|own| collect(own, &mut inline));
        let text = inline.finish().trim().to_owned();
        if tags::plain(&text).trim().is_empty() { Err(lack) } else { Ok(text) }
    };
    let source = read(source, SkipReason::NoSourceText)?;
    Ok(Unit { source, target: read(target, SkipReason::NoTargetText)? })
}

fn collect(element: &Element, inline: &mut Inline) {
    let value = |name: &str| element.child(name).map(Element::text).unwrap_or_default();
    if element.local_name() != "Tag" {
        return inline.text(&value("Value"));
    }
    // The anchor joins a start to its end, and the alignment anchor a tag to its twin in the other language.
    let (kind, anchor) = (value("Type"), value("Anchor"));
    let identity = match value("AlignmentAnchor").as_str() {
        "" | "0" => format!("{kind} unaligned {} {anchor}", value("TagID")),
        twin => format!("{kind} {twin}"),
    };
    match kind.as_str() {
        "Start" => inline.open(&anchor, &identity, Native::default()),
        "End" => inline.close(&anchor, Native::default()),
        _ => inline.alone(&identity, "", Native::default()),
    }
}
