//! Noticing damage, keeping copies of the store, and putting one back.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rusqlite::backup::{Backup, StepResult};
use rusqlite::config::DbConfig;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use super::lock::Lock;
use super::{Store, explain};
use crate::error::StoreError;

const KEPT: usize = 3;
const INTERVAL: Duration = Duration::from_secs(12 * 3600);
/// Larger tables would delay the start, and are checked with each backup.
const QUICK_ROWS: i64 = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Quick,
    Whole,
}

fn folder(store: &Path) -> PathBuf {
    store.with_added_extension("backups")
}

pub(super) fn before_migration(store: &Path, format: usize) -> PathBuf {
    folder(store).join(format!("format-{format}.sqlite"))
}

/// With their times, the newest first.
fn all(store: &Path) -> Vec<(SystemTime, PathBuf)> {
    let entries = std::fs::read_dir(folder(store))
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| files::extension(&entry.path()) == "sqlite");
    let mut backups: Vec<_> =
        entries.filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()))).collect();
    backups.sort_by(|a, b| b.cmp(a));
    backups
}

/// The newest backup that is whole.
fn newest(store: &Path) -> Option<PathBuf> {
    all(store)
        .into_iter()
        .map(|(_, path)| path)
        .find(|path| Store::connect(path).and_then(|backup| backup.check(Depth::Whole)).is_ok())
}

/// Puts the newest backup in the store's place. Returns that backup, and the name under which the store is kept.
pub fn restore(store: &Path) -> Result<[PathBuf; 2]> {
    let _alone = Lock::exclusive(store)?;
    let backup = newest(store)
        .ok_or_else(|| Error::file(store, StoreError::NoBackup { folder: folder(store).display().to_string() }))?;
    let aside = (1..)
        .map(|number| store.with_added_extension(format!("replaced-{number}")))
        .find(|path| !path.exists())
        .unwrap_or_default();
    // Through the draft's own handle, since Windows lets no copy be made onto a file that is open.
    let mut draft = files::draft_of(store)?;
    std::io::copy(&mut std::fs::File::open(&backup).in_file(&backup)?, &mut draft).in_file(store)?;
    let beside = |path: &Path, ending: &str| PathBuf::from([path.as_os_str(), ending.as_ref()].join("".as_ref()));
    for ending in ["-shm", "-wal", ""].into_iter().filter(|ending| beside(store, ending).exists()) {
        std::fs::rename(beside(store, ending), beside(&aside, ending)).in_file(store)?;
    }
    files::finish(draft, store)?;
    Ok([backup, aside])
}

impl Store {
    /// Checks what people made. Derived parts have checksums of their own.
    pub(super) fn check(&self, depth: Depth) -> Result<()> {
        let fault = |table: &str| -> rusqlite::Result<Option<String>> {
            let rows: i64 =
                self.connection
                    .query_row(&format!("SELECT coalesce(max(rowid), 0) FROM {table}"), [], |row| row.get(0))?;
            let verdict = (depth == Depth::Whole || rows < QUICK_ROWS).then(|| {
                self.connection.query_row(&format!("PRAGMA quick_check({table})"), [], |row| row.get::<_, String>(0))
            });
            Ok(verdict.transpose()?.filter(|verdict| verdict != "ok"))
        };
        let first_fault = || {
            let sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'derived'";
            let mut tables = self.connection.prepare(sql)?;
            for table in tables.query_map([], |row| row.get::<_, String>(0))? {
                if let Some(cause) = fault(&format!("\"{}\"", table?.replace('"', "\"\"")))? {
                    return Ok(Some(cause));
                }
            }
            Ok(None)
        };
        let faults = first_fault().transpose();
        let error = match faults {
            None => return Ok(()),
            Some(Ok(cause)) => {
                Error::Damaged { path: self.path.clone(), cause: cause.lines().last().unwrap_or_default().into() }
            }
            Some(Err(error)) => explain(&self.path, error),
        };
        // Closing would otherwise write the journal into the damaged file.
        let _ = self.connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true);
        Err(error)
    }

    /// A copy of one moment, without what is derived. It appears whole or not at all.
    pub(super) fn copy_to(&self, path: &Path) -> Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all).in_file(path)?;
        let draft = files::draft_of(path)?;
        let mut copy = Self::connect(draft.path())?;
        let mut fill = || {
            copy.connection.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")?;
            let step = Backup::new(&self.connection, &mut copy.connection)?.step(-1)?;
            copy.connection
                .execute_batch("PRAGMA journal_mode = OFF; DELETE FROM derived; VACUUM; PRAGMA journal_mode = WAL")
                .map(|()| step)
        };
        if fill().map_err(|error| explain(draft.path(), error))? != StepResult::Done {
            return Err(Error::file(&self.path, StoreError::Held));
        }
        drop(copy);
        files::finish(draft, path)
    }

    /// Twice a day at most, and only of a store that is whole and not empty. Returns the new backup, if one was due.
    pub fn back_up(&self, is_forced: bool) -> Result<Option<PathBuf>> {
        let mut rolling = all(&self.path);
        rolling.retain(|(_, path)| !files::name(path).starts_with("format"));
        let sql = "SELECT strftime('%Y-%m-%d-%H%M%S'), pair_revision + entry_revision + (SELECT count(*) FROM segments) + (SELECT count(*) FROM reviews) FROM store";
        let (now, changes): (String, i64) =
            self.read(|connection| connection.query_row(sql, [], |row| Ok((row.get(0)?, row.get(1)?))))?;
        let is_fresh = rolling.first().is_some_and(|(time, _)| time.elapsed().is_ok_and(|age| age < INTERVAL));
        if !is_forced && (is_fresh || changes == 0) {
            return Ok(None);
        }
        let path = folder(&self.path).join(format!("{now}.sqlite"));
        self.check(Depth::Whole)?;
        self.copy_to(&path)?;
        // A copy that was cut short by closing the window leaves its draft.
        let is_abandoned = |entry: &std::fs::DirEntry| {
            files::name(&entry.path()).starts_with(".tmp")
                && entry
                    .metadata()
                    .and_then(|own| own.modified())
                    .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > INTERVAL))
        };
        std::fs::read_dir(folder(&self.path))
            .into_iter()
            .flatten()
            .flatten()
            .filter(is_abandoned)
            .for_each(|entry| _ = std::fs::remove_file(entry.path()));
        rolling
            .iter()
            .filter(|(_, old)| *old != path)
            .skip(KEPT - 1)
            .try_for_each(|(_, old)| std::fs::remove_file(old).in_file(old))?;
        Ok(Some(path))
    }
}
