//! The store's side of an exchange with a team: which changes are still to be sent, and taking in those of others.
//!
//! The cursors are saved in the same transaction as the changes that they count. So they are true of every backup,
//! copy and pack of the store.

use std::collections::HashSet;

use rusqlite::{Connection, OptionalExtension, params};
use serde::{Deserialize, Serialize};

use reibun_text::error::Result;

use super::change::{Change, Subject, Uid, Version, heads, knows};
use super::content::{Content, Kind};
use super::history::{history, read_subject};
use super::journal::Journal;
use super::{Store, json};

/// That of the last store whose shared changes differed from those before. Colleagues must have the same.
pub const FORMAT: i32 = 2;
/// The memory and the terms. Work on documents stays here.
const SHARED: [Kind; 4] = [Kind::Pair, Kind::Trees, Kind::Entry, Kind::Import];

/// The end of a delivery in the server's log. Its random mark vouches for the whole log up to there.
#[derive(Clone, Copy, Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Landmark {
    pub position: i64,
    pub mark: i64,
}

/// The last rows that need no sending any more.
#[derive(Clone, Copy, Default, PartialEq, Debug, Serialize, Deserialize)]
struct Sent {
    /// Its revision and id.
    pair: (i64, i64),
    entry: i64,
    change: i64,
}

#[derive(Clone, Copy, Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Cursors {
    #[serde(skip)]
    round: i64,
    /// This copy has all of the server's log up to this position.
    pub received: i64,
    /// The furthest point of that log on which the cursors rely. A server that lacks it is another, or was restored.
    pub witness: Landmark,
    sent: Sent,
}

impl Cursors {
    /// Stands in the place of an action for what the server gave in this round, which is therefore not sent back.
    fn action(self) -> i64 {
        -self.round
    }

    fn witnessing(self, landmark: Landmark) -> Self {
        if landmark.position > self.witness.position { Self { witness: landmark, ..self } } else { self }
    }
}

/// The next changes to be sent.
#[derive(Default)]
pub struct Outgoing {
    /// For each change, what tells it from all others.
    pub keys: Vec<Vec<u8>>,
    pub records: Vec<String>,
    /// How many rows were looked at to find them.
    pub rows: usize,
    /// How many of those rows were waiting to be sent.
    pub waiting: usize,
    sent: Sent,
}

impl Outgoing {
    /// A subject's whole history goes together. So what was replaced or deleted can go without its text, as in a pack.
    fn add(&mut self, connection: &Connection, subject: Subject) -> rusqlite::Result<()> {
        let history = history(connection, subject)?;
        let heads: Vec<Version> = heads(&history).iter().map(|head| head.change.version).collect();
        for mut change in history.into_iter().map(|held| held.change) {
            if !heads.contains(&change.version) {
                change.content = None;
            }
            let version = Version::to_bytes(&[change.version]);
            self.keys.push([&subject.id.to_bytes()[..], &version, subject.kind.name().as_bytes()].concat());
            self.records.push(json(&change)?);
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Received {
    pub new: usize,
    /// Records that are no change of a memory or its terms.
    pub unreadable: usize,
}

fn read_cursors(connection: &Connection) -> rusqlite::Result<Option<Cursors>> {
    let read = |row: &rusqlite::Row| {
        let cursors = row.get_ref(1)?.as_str_or_null()?.and_then(|text| serde_json::from_str(text).ok());
        Ok(Cursors { round: row.get(0)?, ..cursors.unwrap_or_default() })
    };
    connection.prepare_cached("SELECT round, cursors FROM team")?.query_row([], read).optional()
}

/// Compare and swap, since a window and a command may exchange at once. Returns whether they moved.
fn move_cursors(connection: &Connection, from: Cursors, to: Cursors) -> rusqlite::Result<bool> {
    let is_current = read_cursors(connection)? == Some(from);
    if is_current {
        connection.execute("UPDATE team SET cursors = ?", [json(to)?])?;
    }
    Ok(is_current)
}

fn read_record(record: &str) -> Option<Change> {
    let change: Change = serde_json::from_str(record).ok()?;
    let fits = change.content.as_ref().is_none_or(|content| content.subject() == change.subject);
    (fits && SHARED.contains(&change.subject.kind)).then_some(change)
}

/// The rows after the cursors, in the tables' order. Each has a subject, a kind, whether it is to be sent, and its place.
/// The pairs take two queries, so that the index finds a place within a large import at once.
fn unsent_rows(cursors: Cursors) -> [String; 4] {
    let (Sent { pair: (revision, pair), entry, change }, action) = (cursors.sent, cursors.action());
    let implied = format!("coalesce(implied_by != {action}, 0) AS is_due");
    let kinds = SHARED.map(|kind| format!("'{}'", kind.name())).join(", ");
    let pairs = format!("SELECT subject, 'pair', {implied}, id, revision FROM pairs INDEXED BY pairs_by_revision");
    [
        format!("{pairs} WHERE revision = {revision} AND id > {pair} ORDER BY id"),
        format!("{pairs} WHERE revision > {revision} ORDER BY revision, id"),
        format!("SELECT subject, 'entry', {implied}, id FROM entries WHERE id > {entry} ORDER BY id"),
        format!(
            "SELECT subject, kind, kind IN ({kinds}) AND action IS NOT {action} AND withdrawn_by IS NULL AS is_due,
             sequence FROM changes WHERE sequence > {change} ORDER BY sequence"
        ),
    ]
}

impl Store {
    /// From the first call on, the store counts as shared.
    pub fn cursors(&mut self) -> Result<Cursors> {
        if let Some(cursors) = self.read(read_cursors)? {
            return Ok(cursors);
        }
        self.write(|transaction, _| {
            transaction.execute("INSERT INTO team (round) SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM team)", [])?;
            read_cursors(transaction).map(Option::unwrap_or_default)
        })
    }

    /// Has everything exchanged again, which doubles nothing.
    pub fn restart_exchange(&mut self, from: Cursors) -> Result<()> {
        let sql = "UPDATE team SET round = round + 1, cursors = NULL WHERE round = ?";
        self.write(|transaction, _| transaction.execute(sql, [from.round]).map(drop))
    }

    /// How many changes the server has yet to get.
    pub fn waiting(&self, cursors: Cursors) -> Result<usize> {
        let counts = unsent_rows(cursors).map(|rows| format!("(SELECT count(*) FROM ({rows}) WHERE is_due)"));
        let sql = format!("SELECT {}", counts.join(" + "));
        self.read(|connection| connection.query_row(&sql, [], |row| row.get::<_, u32>(0))).map(|count| count as usize)
    }

    /// What is to be sent of the next rows, of which it looks at no more than `most`.
    pub fn outgoing(&self, cursors: Cursors, most: usize) -> Result<Outgoing> {
        self.read(|connection| {
            let _one_state = connection.unchecked_transaction()?;
            let (mut outgoing, mut added) = (Outgoing { sent: cursors.sent, ..Outgoing::default() }, HashSet::new());
            let advances: [fn(&mut Sent, &rusqlite::Row) -> rusqlite::Result<()>; 4] = [
                |sent, row| row.get(3).map(|id| sent.pair.1 = id),
                |sent, row| row.get(4).and_then(|revision| row.get(3).map(|id| sent.pair = (revision, id))),
                |sent, row| row.get(3).map(|id| sent.entry = id),
                |sent, row| row.get(3).map(|sequence| sent.change = sequence),
            ];
            for (sql, advance) in unsent_rows(cursors).iter().zip(advances) {
                let mut query = connection.prepare(&format!("{sql} LIMIT {}", most - outgoing.rows))?;
                let mut rows = query.query([])?;
                while let Some(row) = rows.next()? {
                    outgoing.rows += 1;
                    advance(&mut outgoing.sent, row)?;
                    if row.get(2)? {
                        outgoing.waiting += 1;
                        let subject = read_subject(row)?;
                        if added.insert(subject) {
                            outgoing.add(connection, subject)?;
                        }
                    }
                }
            }
            Ok(outgoing)
        })
    }

    /// Notes that the server has these changes, with the end of their delivery if there were any.
    pub fn note_sent(&mut self, from: Cursors, outgoing: &Outgoing, end: Option<Landmark>) -> Result<()> {
        let mut to = Cursors { sent: outgoing.sent, ..from };
        if let Some(end) = end {
            to = to.witnessing(end);
            // With nobody's delivery in between, this one need not be fetched back.
            if end.position == from.received + outgoing.records.len() as i64 {
                to.received = end.position;
            }
        }
        self.write(|transaction, _| move_cursors(transaction, from, to).map(drop))
    }

    /// Takes in the server's log from the cursors up to `end`, all or nothing. It is no action, and is not listed.
    pub fn receive(&mut self, from: Cursors, records: &[String], end: Landmark) -> Result<Received> {
        let changes: Vec<Change> = records.iter().filter_map(|record| read_record(record)).collect();
        let to = Cursors { received: end.position, ..from.witnessing(end) };
        self.in_bulk(|store| {
            store.edit(|journal| {
                if !move_cursors(journal.connection, from, to)? {
                    return Ok(Received::default());
                }
                journal.action = Some(from.action());
                Ok(Received { new: journal.receive_shared(&changes)?, unreadable: records.len() - changes.len() })
            })
        })
    }
}

impl Journal<'_> {
    /// Returns how many were new.
    fn receive_shared(&mut self, changes: &[Change]) -> rusqlite::Result<usize> {
        let (mut new, mut unshown) = (0, Vec::new());
        for change in changes {
            if !knows(&self.history(change.subject)?, change.version) {
                new += 1;
                if self.take_in(change)? {
                    unshown.push(change.subject);
                }
            }
        }
        // Only now, since a change without its text would show as a deletion until the next had come.
        for subject in unshown {
            self.view.end_revision();
            self.show(subject)?;
            if let Some(Content::Pair(pair)) = self.current(subject)? {
                self.keep_own_wording_first(&pair.source)?;
            }
        }
        Ok(new)
    }

    /// Of confirmed rivals the newest is proposed first. A colleague's must not be that just because it came later.
    fn keep_own_wording_first(&mut self, source: &str) -> rusqlite::Result<()> {
        let sql = "SELECT p.subject FROM pairs p CROSS JOIN changes c ON c.subject = p.subject
                   WHERE source = ? AND confirmed AND is_own AND kind = 'pair' AND withdrawn_by IS NULL
                   AND json_extract(content, '$.pair.confirmed') GROUP BY p.subject ORDER BY max(sequence)";
        let mut find = self.connection.prepare_cached(sql)?;
        let own: Vec<Uid> = find.query_map([source], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?;
        for pair in own {
            self.view.end_revision();
            let revision = self.view.touch_pairs()?;
            let sql = "UPDATE pairs SET revision = ? WHERE subject = ?";
            self.connection.prepare_cached(sql)?.execute(params![revision, pair])?;
        }
        Ok(())
    }
}
