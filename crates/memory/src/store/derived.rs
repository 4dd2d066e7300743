//! What the store keeps only to save time. A part that is stale, damaged or unreadable counts as absent.

use rusqlite::params;

use reibun_text::error::Result;

use super::Store;
use super::attached::FROM_ATTACHED;

/// The engine's parts have names that start so.
pub(super) const ENGINE: &str = "engine ";

/// Of which memories an engine was made. The store keeps one of each kind.
#[derive(Clone, Copy)]
pub enum Learned {
    Alone,
    WithAttached,
}

impl Learned {
    fn name_of(self, part: usize) -> String {
        match self {
            Self::Alone => format!("{ENGINE}{part}"),
            Self::WithAttached => format!("{FROM_ATTACHED}{ENGINE}{part}"),
        }
    }
}

fn checksum(data: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(data);
    crc.sum()
}

impl Store {
    pub(super) fn part<T>(&self, name: &str, stamp: i64, read: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
        let sql = "SELECT checksum, data FROM derived WHERE name = ? AND stamp = ?";
        let part = |row: &rusqlite::Row| {
            let (expected, data) = (row.get::<_, u32>(0)?, row.get_ref(1)?.as_blob()?);
            Ok((checksum(data) == expected).then(|| read(data)).flatten())
        };
        self.connection.query_row(sql, params![name, stamp], part).ok().flatten()
    }

    pub(super) fn save_parts(&mut self, parts: &[(String, i64, &[u8])]) -> Result<()> {
        self.write(|transaction, _| {
            parts.iter().try_for_each(|(name, stamp, data)| {
                transaction
                    .execute("REPLACE INTO derived VALUES (?, ?, ?, ?)", params![name, stamp, checksum(data), data])
                    .map(drop)
            })
        })
    }

    /// All of an engine's parts as they were saved together, or none. They are read through a connection of their own,
    /// so that the pairs can be read meanwhile.
    pub fn engine_parts<const COUNT: usize>(
        path: &std::path::Path,
        learned: Learned,
        stamp: i64,
    ) -> Option<[Vec<u8>; COUNT]> {
        let store = Self::connect(path).ok()?;
        let _one_state = store.connection.unchecked_transaction().ok()?;
        (0..COUNT)
            .map(|at| store.part(&learned.name_of(at), stamp, |data| Some(data.to_vec())))
            .collect::<Option<Vec<_>>>()?
            .try_into()
            .ok()
    }

    pub fn save_engine_parts(&mut self, learned: Learned, stamp: i64, parts: &[Vec<u8>]) -> Result<()> {
        self.save_parts(
            &parts.iter().enumerate().map(|(at, data)| (learned.name_of(at), stamp, &data[..])).collect::<Vec<_>>(),
        )
    }
}
