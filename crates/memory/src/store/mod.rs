//! The SQLite file that holds a memory and the work on its documents.

mod actions;
mod attached;
pub mod backups;
mod basis;
mod belongings;
mod change;
mod content;
#[cfg(test)]
mod copies;
mod derived;
mod drafts;
mod entries;
pub mod exchange;
#[cfg(test)]
mod faults;
mod format_1;
mod format_2;
mod history;
mod imports;
mod journal;
mod lock;
mod merging;
mod pairs;
mod rivals;
mod upkeep;
mod view;
mod work;

use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, Transaction, TransactionBehavior};

use reibun_text::error::{Error, Result};
use reibun_text::language::Language;
use reibun_text::{SOURCE, TARGET, files};

pub use actions::{Action, ActionId};
pub use attached::AttachedStore;
pub use basis::{Basis, BasisKind};
pub use belongings::DocumentChange;
pub use derived::Learned;
pub use drafts::StoredDraft;
pub use imports::{Batch, Gained, Import, ImportId};
pub use merging::{Merged, News, Settlement};
pub use work::{Changes, Cuts, Effect, Rival, RivalKind, SegmentKey, Work};

use crate::error::StoreError;

/// "REIB", which tells a store from any other SQLite file.
const APPLICATION_ID: i32 = 0x5245_4942;
/// The statements that lead from each format to the next; their number is the current format.
const MIGRATIONS: [&str; 3] =
    [include_str!("format-1.sql"), include_str!("format-2.sql"), include_str!("format-3.sql")];

pub struct Store {
    connection: Connection,
    path: PathBuf,
    /// Who is recorded as having made a change.
    author: String,
    /// The origin of all that is edited through this connection.
    sitting: change::Uid,
    /// Tells the file that was opened from another under its name.
    file: Option<FileId>,
    /// Given up after the connection has closed.
    lock: lock::Lock,
}

/// Counters that move whenever the pairs, the entries, the drafts or the verdicts change.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Revisions {
    pub pairs: i64,
    pub entries: i64,
    pub removals: i64,
    pub drafts: i64,
    pub draft_reversals: i64,
    pub verdicts: i64,
}

type FileId = [u64; 2];

#[cfg(unix)]
fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|file| [file.dev(), file.ino()])
}

/// Windows does not let a file be replaced while SQLite has it open.
#[cfg(not(unix))]
fn file_id(path: &Path) -> Option<FileId> {
    path.exists().then_some([0; 2])
}

fn explain(path: &Path, error: rusqlite::Error) -> Error {
    let cause = match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
            return Error::Damaged { path: path.to_owned(), cause: error.into() };
        }
        _ if !path.exists() => StoreError::Moved,
        Some(ErrorCode::DatabaseBusy) => StoreError::Busy,
        Some(ErrorCode::DiskFull) => StoreError::DiskFull,
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen) => StoreError::ReadOnly,
        Some(ErrorCode::SystemIoFailure) => StoreError::NotWritable,
        _ => StoreError::Unusable,
    };
    Error::file(path, StoreError::Explained { error: Box::new(cause), cause: error })
}

impl Store {
    pub fn create(path: &Path, languages: [&Language; 2]) -> Result<Self> {
        if path.exists() {
            return Err(Error::file(path, StoreError::Exists));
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
        store.read(|connection| connection.execute_batch("VACUUM; PRAGMA journal_mode = WAL"))?;
        drop(store);
        draft.persist_noclobber(path).map_err(|failure| Error::file(path, failure.error))?;
        Self::open(path, languages)
    }

    pub fn open(path: &Path, languages: [&Language; 2]) -> Result<Self> {
        Self::open_as(path, languages, &MIGRATIONS)
    }

    /// Opens a copy of a store, so that the store itself is neither migrated nor changed meanwhile.
    pub fn open_copy(path: &Path, copy: &Path, languages: [&Language; 2]) -> Result<Self> {
        Self::open_unmigrated(path, languages, MIGRATIONS.len())?.0.copy_to(copy)?;
        Self::open(copy, languages)
    }

    fn open_as(path: &Path, languages: [&Language; 2], migrations: &[&str]) -> Result<Self> {
        let (mut store, format) = Self::open_unmigrated(path, languages, migrations.len())?;
        if format < migrations.len() {
            store.copy_to(&backups::before_migration(path, format))?;
            store.in_bulk(|store| store.write(|transaction, _| migrate(transaction, migrations)))?;
            // Without it the file stays larger than it need be, and no more.
            let _ = store.connection.execute_batch("VACUUM");
        }
        Ok(store)
    }

    /// Also returns the store's format.
    fn open_unmigrated(path: &Path, languages: [&Language; 2], newest: usize) -> Result<(Self, usize)> {
        if !path.is_file() {
            return Err(Error::file(path, StoreError::Missing));
        }
        let lock = lock::Lock::shared(path);
        let mut store = Self::connect(path)?;
        store.lock = lock;
        let pragma =
            |name| store.read(|connection| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0)));
        let (application, format) = (pragma("application_id")?, pragma("user_version")?);
        let Some(format) = usize::try_from(format).ok().filter(|&format| application == APPLICATION_ID && format > 0)
        else {
            return Err(Error::Damaged { path: path.to_owned(), cause: StoreError::NoStore.into() });
        };
        if format > newest {
            let cause = StoreError::NewerFormat { found: format, known: newest };
            return Err(Error::file(path, cause));
        }
        store.check(backups::Depth::Quick)?;
        let own: [String; 2] = store.read(|connection| {
            connection.query_row("SELECT source_language, target_language FROM store", [], |row| {
                Ok([row.get(0)?, row.get(1)?])
            })
        })?;
        if own.iter().zip(languages).any(|(own, wanted)| own.split('-').next() != Some(wanted.primary())) {
            let cause = StoreError::OtherLanguages {
                source_tag: own[0].to_string(),
                target_tag: own[1].to_string(),
                wanted_source: languages[SOURCE].to_string(),
                wanted_target: languages[TARGET].to_string(),
            };
            return Err(Error::file(path, cause));
        }
        Ok((store, format))
    }

    fn connect(path: &Path) -> Result<Self> {
        let connect = || {
            let connection =
                Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
            connection.busy_timeout(Duration::from_secs(30))?;
            connection.set_prepared_statement_cache_capacity(64);
            // A confirmation that was acknowledged survives a power cut. macOS flushes the drive only for `fullfsync`.
            connection.execute_batch(
                "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON;
                 PRAGMA foreign_keys = OFF; PRAGMA journal_size_limit = 16000000;",
            )?;
            Ok((change::Uid::random(&connection)?, connection))
        };
        let (sitting, connection) = connect().map_err(|error| explain(path, error))?;
        let author = ["USER", "USERNAME"].iter().find_map(|name| std::env::var(name).ok()).unwrap_or_default();
        Ok(Self {
            connection,
            path: path.to_owned(),
            author,
            sitting,
            file: file_id(path),
            lock: lock::Lock::default(),
        })
    }

    /// Moves what is saved from SQLite's journal into the store's own file, as far as that needs no waiting.
    pub fn checkpoint(&self) -> Result<()> {
        self.check_file()?;
        self.read(|connection| connection.query_row("PRAGMA wal_checkpoint(PASSIVE)", [], |_| Ok(())))
    }

    /// Of the last change that this copy got.
    pub fn sequence(&self) -> Result<i64> {
        let sql = "SELECT coalesce(max(sequence), 0) FROM changes";
        self.read(|connection| connection.query_row(sql, [], |row| row.get(0)))
    }

    /// The indexes of subjects are written all over, and should not spill to the disk meanwhile.
    fn in_bulk<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let cache = |store: &Self, kilobytes: i32| {
            store.read(|connection| connection.pragma_update(None, "cache_size", -kilobytes))
        };
        cache(self, 400_000)?;
        let result = work(self);
        cache(self, 2000).and(result)
    }

    pub fn set_author(&mut self, name: String) {
        self.author = name;
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn revisions(&self) -> Result<Revisions> {
        self.read(|connection| {
            let sql = "SELECT pair_revision, entry_revision, (SELECT coalesce(max(id), 0) FROM removals),
                       (SELECT coalesce(max(id), 0) FROM drafts), draft_reversals, verdict_revision FROM store";
            connection.query_row(sql, [], |row| {
                let (pairs, entries, removals, drafts, draft_reversals, verdicts) = row.try_into()?;
                Ok(Revisions { pairs, entries, removals, drafts, draft_reversals, verdicts })
            })
        })
    }

    fn read<T>(&self, query: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
        query(&self.connection).map_err(|error| explain(&self.path, error))
    }

    fn rows<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        self.read(|connection| connection.prepare_cached(sql)?.query_map(values, read)?.collect())
    }

    /// SQLite would go on writing to a file that has lost its name.
    fn check_file(&self) -> Result<()> {
        match file_id(&self.path) {
            None => Err(Error::file(&self.path, StoreError::Moved)),
            file if file != self.file => Err(Error::file(&self.path, StoreError::Replaced)),
            _ => Ok(()),
        }
    }

    /// All of a change or none of it. `change` also gets the author's name.
    fn write<T>(&mut self, change: impl FnOnce(&Transaction, &str) -> rusqlite::Result<T>) -> Result<T> {
        self.check_file()?;
        let attempt = || {
            let transaction = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            let result = change(&transaction, &self.author)?;
            transaction.commit().map(|()| result)
        };
        attempt().map_err(|error| explain(&self.path, error))
    }
}

/// From the format that the store has once the transaction holds it: another program may have been first.
fn migrate(transaction: &Transaction, migrations: &[&str]) -> rusqlite::Result<()> {
    let from: u32 = transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
    migrations.iter().skip(from as usize).try_for_each(|statements| transaction.execute_batch(statements))?;
    // These write today's tables.
    if from < 2 {
        format_1::carry_over(transaction)?;
    }
    if from < 3 {
        format_2::lift_rivals(transaction)?;
    }
    transaction.pragma_update(None, "user_version", from.max(migrations.len() as u32))
}

fn json(value: impl serde::Serialize) -> rusqlite::Result<String> {
    serde_json::to_string(&value).map_err(|cause| rusqlite::Error::ToSqlConversionFailure(cause.into()))
}

fn from_json<T: serde::de::DeserializeOwned>(text: &str) -> rusqlite::Result<T> {
    serde_json::from_str(text).map_err(history::unreadable)
}
