//! One memory's log on the server.
//!
//! A writer takes its positions from the memory's row, whose lock it holds until it commits. So positions become
//! visible in their order, whichever transaction began first, and a cursor cannot pass a change that is still to
//! appear. A delivery is a single statement, so a client that dies or stalls holds no lock.

use postgres::error::SqlState;
use postgres::types::Type;
use postgres::{Client, Row};

use reibun_memory::store::exchange::{FORMAT, Landmark, Outgoing};
use reibun_text::language::Language;
use reibun_text::progress::Progress;

use super::session::Session;
use super::{Address, Fault};
use crate::Key;

const FIND: &str = "SELECT id, format, source_language, target_language FROM reibun_memories WHERE name = $1";
const CREATE: &str = "INSERT INTO reibun_memories (name, format, source_language, target_language)
                      VALUES ($1, $2, $3, $4) ON CONFLICT (name) DO NOTHING";
/// Whether the log of memory $1 has the landmark $3, $4.
const HAS_WITNESS: &str =
    "($3 = 0 OR EXISTS (SELECT 1 FROM reibun_deliveries WHERE memory = $1 AND position = $3 AND mark = $4))";

pub struct Log {
    session: Session,
    memory: i64,
}

pub enum Page {
    /// This is not the log that the cursors were made for.
    Unknown,
    Empty,
    /// Whole deliveries, and the last position of the log.
    Records {
        records: Vec<String>,
        end: Landmark,
        head: i64,
    },
}

struct Memory {
    id: i64,
    format: i32,
    languages: [String; 2],
}

fn find_or_create(client: &mut Client, name: &str, [source, target]: &[String; 2]) -> Result<Memory, postgres::Error> {
    let found = match client.query_opt(FIND, &[&name]) {
        Err(error) if error.code() == Some(&SqlState::UNDEFINED_TABLE) => {
            client.batch_execute(include_str!("schema.sql")).map(|()| None)
        }
        found => found,
    };
    let row = match found? {
        Some(row) => row,
        None => {
            client.execute(CREATE, &[&name, &FORMAT, source, target])?;
            client.query_one(FIND, &[&name])?
        }
    };
    Ok(Memory { id: row.try_get(0)?, format: row.try_get(1)?, languages: [row.try_get(2)?, row.try_get(3)?] })
}

/// `pt` goes with `pt-BR`, and `pt-PT` does not.
fn agree(own: &str, theirs: &str) -> bool {
    own.split('-').zip(theirs.split('-')).all(|(own, theirs)| own.eq_ignore_ascii_case(theirs))
}

fn read_page(row: &Row) -> Result<Page, postgres::Error> {
    Ok(match (row.try_get(0)?, row.try_get(2)?) {
        (false, _) => Page::Unknown,
        (true, None) => Page::Empty,
        (true, Some(position)) => {
            let end = Landmark { position, mark: row.try_get(3)? };
            Page::Records { records: row.try_get(4)?, end, head: row.try_get(1)? }
        }
    })
}

impl Log {
    /// Makes the tables and the memory if they are not there.
    pub fn open(
        address: &Address,
        password: Option<&Key>,
        languages: [&Language; 2],
        progress: &Progress,
    ) -> Result<Self, Fault> {
        let session = Session::open(address, password, progress)?;
        let name = match address.memory() {
            "" => languages.map(Language::primary).join("-"),
            name => name.to_owned(),
        };
        let own = languages.map(Language::to_string);
        let wanted = (name.clone(), own.clone());
        let memory = match session.run(progress, move |client| find_or_create(client, &wanted.0, &wanted.1)) {
            Err(Fault::Denied(cause)) => Err(Fault::Refused(format!(
                "{cause} The memory “{name}” must first be made by a role that may write, and be readable by yours."
            ))),
            other => other,
        };
        let Memory { id, format, languages: theirs } = memory?;
        if format != FORMAT {
            let age = if format > FORMAT { "a newer" } else { "an unknown" };
            Err(Fault::Refused(format!(
                "The team's memory “{name}” has {age} format ({format}, and this version reads {FORMAT}); please update Reibun."
            )))
        } else if !own.iter().zip(&theirs).all(|(own, theirs)| agree(own, theirs)) {
            Err(Fault::Refused(format!(
                "The team's memory “{name}” is for other languages: {}, and the project for {}. Name another memory.",
                theirs.join(" → "),
                own.join(" → ")
            )))
        } else {
            Ok(Self { session, memory: id })
        }
    }

    /// The deliveries after a position: as few as make `size` records, or all.
    pub fn read(&self, after: i64, size: usize, witness: Landmark, progress: &Progress) -> Result<Page, Fault> {
        let sql = format!(
            "SELECT {HAS_WITNESS}, head, d.position, d.mark,
                    ARRAY(SELECT record FROM reibun_changes c
                          WHERE memory = $1 AND c.position > $5 AND c.position <= d.position ORDER BY c.position)
             FROM reibun_memories LEFT JOIN LATERAL (
                 SELECT position, mark FROM reibun_deliveries
                 WHERE memory = $1 AND position >= greatest($5 + 1, least($5 + $6, head)) ORDER BY position LIMIT 1
             ) d ON true WHERE id = $1 AND format = $2"
        );
        let values = [self.memory, FORMAT.into(), witness.position, witness.mark, after, size as i64];
        let page = self.session.run(progress, move |client| {
            let values = values.each_ref().map(|value| (value as _, Type::INT8));
            client.query_typed_opt(&sql, &values)?.as_ref().map(read_page).transpose()
        })?;
        page.ok_or_else(replaced)
    }

    /// Adds the changes that the log lacks, all or none. Returns the end of the delivery, and how many those were.
    pub fn append(
        &self,
        outgoing: &Outgoing,
        witness: Landmark,
        progress: &Progress,
    ) -> Result<(Landmark, usize), Fault> {
        let sql = format!(
            "WITH turn AS (
                 UPDATE reibun_memories SET head = head + $5 WHERE id = $1 AND format = $2 AND {HAS_WITNESS}
                 RETURNING head
             ), delivery AS (
                 INSERT INTO reibun_deliveries (memory, position) SELECT $1, head FROM turn RETURNING position, mark
             ), added AS (
                 INSERT INTO reibun_changes (memory, position, key, record)
                 SELECT $1, head - $5 + place, key, record FROM turn, unnest($6, $7) WITH ORDINALITY c (key, record, place)
                 ON CONFLICT (memory, key) DO NOTHING RETURNING 1
             ) SELECT position, mark, (SELECT count(*) FROM added) FROM delivery"
        );
        let (keys, records) = (outgoing.keys.clone(), outgoing.records.clone());
        let numbers = [self.memory, FORMAT.into(), witness.position, witness.mark, records.len() as i64];
        let receipt = self.session.run(progress, move |client| {
            let mut values = Vec::from(numbers.each_ref().map(|value| (value as _, Type::INT8)));
            values.extend([(&keys as _, Type::BYTEA_ARRAY), (&records as _, Type::TEXT_ARRAY)]);
            let Some(row) = client.query_typed_opt(&sql, &values)? else { return Ok(None) };
            let end = Landmark { position: row.try_get(0)?, mark: row.try_get(1)? };
            Ok(Some((end, row.try_get::<_, i64>(2)? as usize)))
        })?;
        receipt.ok_or_else(replaced)
    }
}

/// Opening the log again finds out what it has become.
fn replaced() -> Fault {
    Fault::Away("The team's memory was replaced during the exchange; try again.".into())
}
