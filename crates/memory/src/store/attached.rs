//! Another project's store, which is read and never changed.

use std::path::Path;

use tempfile::TempDir;

use reibun_text::error::{InFile, Result};
use reibun_text::language::Language;

use super::{MIGRATIONS, Store};
use crate::pairs::{MemoryId, Shelves};

/// The parts that hold anything of an attached memory have names that start so. No pack has them.
pub(super) const FROM_ATTACHED: &str = "attached ";

pub struct AttachedStore {
    pub store: Store,
    /// Holds the migrated copy of a store in an older format.
    _copy: Option<TempDir>,
}

impl AttachedStore {
    pub fn open(path: &Path, languages: [&Language; 2]) -> Result<Self> {
        let (store, format) = Store::open_unmigrated(path, languages, MIGRATIONS.len())?;
        if format < MIGRATIONS.len() {
            let folder = tempfile::tempdir().in_file(path)?;
            let store = Store::open_copy(path, &folder.path().join("attached.sqlite"), languages)?;
            return Ok(Self { store, _copy: Some(folder) });
        }
        store.read(|connection| connection.pragma_update(None, "query_only", true))?;
        Ok(Self { store, _copy: None })
    }
}

impl Store {
    /// For one quick question to a store that was found whole when it was read.
    pub fn glance(path: &Path) -> Result<Self> {
        Self::connect(path)
    }

    pub fn count_pairs(&self) -> Result<usize> {
        let count = self.read(|own| own.query_row("SELECT count(*) FROM pairs", [], |row| row.get::<_, u32>(0)))?;
        Ok(count as usize)
    }

    /// The pairs of an attached store as this one's project reads them. The index of those that are turned round is
    /// kept here, since their own store has none.
    pub fn read_attached(
        &mut self,
        other: &mut Self,
        (memory, penalty): (MemoryId, u8),
        is_reversed: bool,
        spaced: bool,
    ) -> Result<Shelves> {
        let mut shelves = other.shelves(is_reversed)?;
        if !is_reversed {
            other.index(&mut shelves, "", spaced);
        }
        shelves.iter_mut().for_each(|shelf| shelf.attach(memory, penalty));
        if is_reversed {
            self.index(&mut shelves, FROM_ATTACHED, spaced);
        }
        Ok(Shelves(shelves))
    }

    pub fn forget_attached(&mut self) -> Result<usize> {
        self.write(|transaction, _| forget(transaction))
    }
}

pub(super) fn forget(connection: &rusqlite::Connection) -> rusqlite::Result<usize> {
    connection.execute("DELETE FROM derived WHERE name LIKE ? || '%'", [FROM_ATTACHED])
}
