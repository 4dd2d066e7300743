//! Reading changes: those in `changes`, and those that imported rows imply.

use rusqlite::types::Type;
use rusqlite::{Connection, OptionalExtension, Row, params};

use super::change::{Change, Held, Subject, Uid, Version};
use super::content::{Content, EntryContent, Kind, PairContent};

const RECORDED: &str =
    "SELECT subject, kind, origin, step, supersedes, content, author, time, sequence, is_own, action,
                        coalesce(action, 0) < 0 OR EXISTS (SELECT 1 FROM actions WHERE id = action AND is_merge)
                        FROM changes WHERE withdrawn_by IS NULL";
const IMPLIED_PAIRS: &str = "SELECT i.subject, author, v.created, implied_by, source, target, tagged, usage, details,
                             context, changed, usage_text
                             FROM pairs v CROSS JOIN imports i ON i.id = import_id WHERE implied_by NOT NULL";
const IMPLIED_ENTRIES: &str = "SELECT i.subject, author, v.created, implied_by, kind, headword, value, definition, note
                               FROM entries v CROSS JOIN imports i ON i.id = import_id WHERE implied_by NOT NULL";

pub(super) fn unreadable(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> rusqlite::Error {
    rusqlite::Error::FromSqlConversionFailure(0, Type::Text, cause.into())
}

/// From the first two columns: an id and a kind.
pub(super) fn read_subject(row: &Row) -> rusqlite::Result<Subject> {
    let kind = Kind::named(row.get_ref(1)?.as_str()?).ok_or_else(|| unreadable("a change is of an unknown kind"))?;
    Ok(kind.subject(row.get(0)?))
}

fn read_recorded(row: &Row) -> rusqlite::Result<Held> {
    let subject = read_subject(row)?;
    let content: Option<Content> =
        row.get_ref(5)?.as_str_or_null()?.map(serde_json::from_str).transpose().map_err(unreadable)?;
    if content.as_ref().is_some_and(|content| content.subject() != subject) {
        return Err(unreadable("a change does not fit its subject"));
    }
    let change = Change {
        subject,
        version: Version { origin: row.get(2)?, step: row.get(3)? },
        supersedes: Version::from_bytes(row.get_ref(4)?.as_blob()?),
        content,
        author: row.get(6)?,
        time: row.get(7)?,
    };
    Ok(Held { change, sequence: row.get(8)?, is_own: row.get(9)?, action: row.get(10)?, is_merged: row.get(11)? })
}

fn read_implied(kind: Kind, row: &Row) -> rusqlite::Result<Held> {
    let (import, author, created): (Uid, String, String) = (row.get(0)?, row.get(1)?, row.get(2)?);
    let content = match kind {
        Kind::Pair => Content::Pair(PairContent {
            source: row.get(4)?,
            target: row.get(5)?,
            tagged: row.get(6)?,
            usage: row.get(7)?,
            usage_text: row.get(11)?,
            details: row.get(8)?,
            context: row.get(9)?,
            confirmed: false,
            changed: row.get(10)?,
            import: Some(import),
            author: author.clone(),
            created: created.clone(),
        }),
        _ => Content::Entry(EntryContent {
            kind: row.get(4)?,
            headword: row.get(5)?,
            value: row.get(6)?,
            definition: row.get(7)?,
            note: row.get(8)?,
            import: Some(import),
        }),
    };
    let change = Change::first(content, import, &author, &created);
    Ok(Held { change, sequence: None, is_own: false, action: row.get(3)?, is_merged: false })
}

/// All changes of a subject, in the order in which this copy got them.
pub(super) fn history(connection: &Connection, subject: Subject) -> rusqlite::Result<Vec<Held>> {
    let implied = match subject.kind {
        Kind::Pair => Some(IMPLIED_PAIRS),
        Kind::Entry => Some(IMPLIED_ENTRIES),
        _ => None,
    };
    if let Some(sql) = implied {
        let mut find = connection.prepare_cached(&format!("{sql} AND v.subject = ?"))?;
        if let Some(held) = find.query_row([subject.id], |row| read_implied(subject.kind, row)).optional()? {
            return Ok(vec![held]);
        }
    }
    let mut find = connection.prepare_cached(&format!("{RECORDED} AND subject = ? AND kind = ? ORDER BY sequence"))?;
    find.query_map(params![subject.id, subject.kind.name()], read_recorded)?.collect()
}

pub(super) fn each_change(
    connection: &Connection,
    mut visit: impl FnMut(Change) -> rusqlite::Result<()>,
) -> rusqlite::Result<()> {
    for (kind, sql) in [(Kind::Pair, IMPLIED_PAIRS), (Kind::Entry, IMPLIED_ENTRIES)] {
        for held in connection.prepare(&format!("{sql} ORDER BY v.id"))?.query_map([], |row| read_implied(kind, row))? {
            visit(held?.change)?;
        }
    }
    for held in connection.prepare(&format!("{RECORDED} ORDER BY sequence"))?.query_map([], read_recorded)? {
        visit(held?.change)?;
    }
    Ok(())
}

/// The subjects for which an action has recorded changes, in the order of the last of each.
pub(super) fn subjects_of(connection: &Connection, action: i64) -> rusqlite::Result<Vec<Subject>> {
    let sql = "SELECT subject, kind FROM changes WHERE action = ? GROUP BY subject, kind ORDER BY max(sequence)";
    connection.prepare(sql)?.query_map([action], read_subject)?.collect()
}
