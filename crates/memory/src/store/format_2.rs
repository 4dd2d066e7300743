//! Lifting a segment's rivals out of its note, where formats 1 and 2 kept them behind a label.

use rusqlite::{Connection, params};

use super::change::Uid;
use super::content::Content;
use super::history::read_subject;
use super::journal::Journal;
use super::work::{Rival, RivalKind};
use super::{from_json, json};

const LABELS: [(&str, RivalKind); 5] = [
    ("A colleague's version: ", RivalKind::Colleague),
    ("An earlier version: ", RivalKind::Earlier),
    ("Before the file brought its approved translation: ", RivalKind::Overruled),
    ("Before the review was accepted: ", RivalKind::BeforeReview),
    ("A part, as it was translated before: ", RivalKind::Part),
];

/// Each copy rewrites the same changes in the same way, so copies still agree. A rival that no later edit has settled is
/// a change of its own, and gets its author when the segment is shown anew.
pub(super) fn lift_rivals(connection: &Connection) -> rusqlite::Result<()> {
    let mut noted = connection.prepare(
        "SELECT sequence, content FROM changes WHERE kind = 'segment' AND content ->> '$.segment.note' != ''",
    )?;
    let changes = noted.query_map([], |row| Ok((row.get::<_, i64>(0)?, from_json(row.get_ref(1)?.as_str()?)?)))?;
    for (sequence, mut content) in changes.collect::<rusqlite::Result<Vec<(i64, Content)>>>()? {
        if let Content::Segment(segment) = &mut content {
            (segment.note, segment.rivals) = parted(&segment.note, &segment.target);
            connection
                .execute("UPDATE changes SET content = ? WHERE sequence = ?", params![json(&content)?, sequence])?;
        }
    }
    let mut journal = Journal::new(connection, "", Uid::random(connection)?)?;
    let mut noted = connection.prepare("SELECT subject, 'segment' FROM segments WHERE note != ''")?;
    let subjects = noted.query_map([], read_subject)?.collect::<rusqlite::Result<Vec<_>>>()?;
    subjects.into_iter().try_for_each(|subject| journal.show(subject))
}

/// Lines with no label after a rival are more of it only in a segment that has several lines. Else a person wrote them.
fn parted(note: &str, target: &str) -> (String, Vec<Rival>) {
    let (mut remarks, mut rivals) = (Vec::new(), Vec::<Rival>::new());
    for line in note.split('\n') {
        let labelled = LABELS.iter().find_map(|&(label, kind)| Some((line.strip_prefix(label)?, kind)));
        match (labelled, rivals.last_mut().filter(|_| target.contains('\n'))) {
            (Some((text, kind)), _) => rivals.push(Rival { text: text.to_owned(), kind, author: String::new() }),
            (None, Some(rival)) => rival.text.extend(["\n", line]),
            (None, None) => remarks.push(line),
        }
    }
    (remarks.join("\n"), rivals)
}
