//! The SQLite file that holds a memory and the work on its documents.

pub(crate) mod backups;
mod derived;
mod entries;
#[cfg(test)]
mod faults;
mod imports;
mod merging;
mod pairs;
mod work;

use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, Transaction, TransactionBehavior};

use crate::error::{Error, Result};
use crate::formats::files;
use crate::text::language::Language;

pub(crate) use imports::{Batch, Gained, Import, ImportId};
pub(crate) use merging::Merged;
pub(crate) use work::{Changes, Cuts, Effect, SegmentKey, Work};

/// "REIB", which tells a store from any other SQLite file.
const APPLICATION_ID: i32 = 0x5245_4942;
/// The statements that lead from each format to the next; their number is the current format.
const MIGRATIONS: [&str; 1] = [include_str!("schema.sql")];

pub(crate) struct Store {
    connection: Connection,
    path: PathBuf,
    /// Who is recorded as having made a change.
    author: String,
}

/// Counters that move whenever the pairs or the entries change.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub(crate) struct Revisions {
    pub(crate) pairs: i64,
    pub(crate) entries: i64,
    pub(crate) removals: i64,
}

fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    let cause = match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
            return Error::Damaged { path: path.to_owned(), cause: error.to_string() };
        }
        _ if !path.exists() => "the store was moved or deleted; put it back",
        Some(ErrorCode::DatabaseBusy) => "another program is writing to the store; try again",
        Some(ErrorCode::DiskFull) => "the disk is full",
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen) => "the store or its folder is read-only",
        Some(ErrorCode::SystemIoFailure) => "the store cannot be written; the disk may be full",
        _ => "the store cannot be used",
    };
    Error::file(path, format!("{cause} ({error})"))
}

impl Store {
    pub(crate) fn create(path: &Path, languages: [&Language; 2]) -> Result<Self> {
        if path.exists() {
            return Err(Error::file(path, "a store of that name exists already"));
        }
        // Made under another name, so that a crash leaves no half-made store.
        let draft = files::draft_of(path)?.into_temp_path();
        let mut store = Self::connect(&draft)?;
        store.write(|transaction, _| {
            transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
            migrate(transaction, &MIGRATIONS)?;
            transaction.execute(
                "INSERT INTO store (source_language, target_language) VALUES (?, ?)",
                languages.map(Language::to_string),
            )
        })?;
        store.read(|connection| connection.pragma_update(None, "journal_mode", "WAL"))?;
        drop(store);
        draft.persist_noclobber(path).map_err(|failure| Error::file(path, failure.error))?;
        Self::connect(path)
    }

    pub(crate) fn open(path: &Path, languages: [&Language; 2]) -> Result<Self> {
        Self::open_as(path, languages, &MIGRATIONS)
    }

    fn open_as(path: &Path, languages: [&Language; 2], migrations: &[&str]) -> Result<Self> {
        if !path.is_file() {
            return Err(Error::file(
                path,
                "the project's store is missing; put it back, or correct `store` in the project file",
            ));
        }
        let mut store = Self::connect(path)?;
        let pragma =
            |name| store.read(|connection| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0)));
        let (application, format) = (pragma("application_id")?, pragma("user_version")?);
        let Some(format) = usize::try_from(format).ok().filter(|&format| application == APPLICATION_ID && format > 0)
        else {
            return Err(Error::Damaged {
                path: path.to_owned(),
                cause: "it does not start as a Reibun store does".into(),
            });
        };
        if format > migrations.len() {
            let cause = format!(
                "a newer Reibun wrote this store (format {format}, and this version reads {}); please update",
                migrations.len()
            );
            return Err(Error::file(path, cause));
        }
        store.check(backups::Depth::Quick)?;
        if format < migrations.len() {
            store.copy_to(&backups::before_migration(path, format))?;
            store.write(|transaction, _| migrate(transaction, migrations))?;
        }
        let own: [String; 2] = store.read(|connection| {
            connection.query_row("SELECT source_language, target_language FROM store", [], |row| {
                Ok([row.get(0)?, row.get(1)?])
            })
        })?;
        if own.iter().zip(languages).any(|(own, wanted)| own.split('-').next() != Some(wanted.primary())) {
            let cause = format!(
                "the store is for {} → {}, and the project for {} → {}",
                own[0], own[1], languages[0], languages[1]
            );
            return Err(Error::file(path, cause));
        }
        Ok(store)
    }

    fn connect(path: &Path) -> Result<Self> {
        let connect = || {
            let connection =
                Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
            connection.busy_timeout(Duration::from_secs(30))?;
            // FULL: a confirmation that was acknowledged survives a power cut.
            connection.execute_batch(
                "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16000000;",
            )?;
            Ok(connection)
        };
        let connection = connect().map_err(|error| explain(path, &error))?;
        let author = ["USER", "USERNAME"].iter().find_map(|name| std::env::var(name).ok()).unwrap_or_default();
        Ok(Self { connection, path: path.to_owned(), author })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn revisions(&self) -> Result<Revisions> {
        self.read(|connection| {
            let sql = "SELECT pair_revision, entry_revision, (SELECT coalesce(max(id), 0) FROM removals) FROM store";
            connection.query_row(sql, [], |row| {
                Ok(Revisions { pairs: row.get(0)?, entries: row.get(1)?, removals: row.get(2)? })
            })
        })
    }

    fn read<T>(&self, query: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
        query(&self.connection).map_err(|error| explain(&self.path, &error))
    }

    fn rows<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        self.read(|connection| connection.prepare_cached(sql)?.query_map(values, read)?.collect())
    }

    /// All of a change or none of it. `change` also gets the author's name.
    fn write<T>(&mut self, change: impl FnOnce(&Transaction, &str) -> rusqlite::Result<T>) -> Result<T> {
        // SQLite would go on writing to a file that has lost its name.
        if !self.path.exists() {
            return Err(Error::file(&self.path, "the store was moved or deleted; put it back"));
        }
        let attempt = || {
            let transaction = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            let result = change(&transaction, &self.author)?;
            transaction.commit().map(|()| result)
        };
        attempt().map_err(|error| explain(&self.path, &error))
    }
}

/// From the format that the store has once the transaction holds it: another program may have been first.
fn migrate(transaction: &Transaction, migrations: &[&str]) -> rusqlite::Result<()> {
    let from: u32 = transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
    migrations.iter().skip(from as usize).try_for_each(|statements| transaction.execute_batch(statements))?;
    transaction.pragma_update(None, "user_version", from.max(migrations.len() as u32))
}

fn next_pair_revision(transaction: &Transaction) -> rusqlite::Result<i64> {
    transaction
        .query_row("UPDATE store SET pair_revision = pair_revision + 1 RETURNING pair_revision", [], |row| row.get(0))
}

fn touch_entries(transaction: &Transaction) -> rusqlite::Result<usize> {
    transaction.execute("UPDATE store SET entry_revision = entry_revision + 1", [])
}
