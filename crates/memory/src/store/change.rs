//! The record of one change, which is the same in every copy of a store.
//!
//! Each thing that a person made is a multi-value register (Shapiro et al., "A comprehensive study of Convergent and
//! Commutative Replicated Data Types"): its state is those of its changes that no other supersedes.

use std::hash::Hasher;

use rusqlite::types::{Assign, FromSql, FromSqlResult, ValueRef};
use rusqlite::{Connection, ToSql};
use serde::{Deserialize, Serialize};
use siphasher::sip128::{Hasher128, SipHasher24};

use super::content::{Content, Kind};

/// Marks the origins that were made from the rows of format 1.
const OLD_ROW: u128 = 1 << 127;

/// An identity that needs no agreement between copies: it is random, or a hash of what it names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Uid(u128);

impl Uid {
    /// SQLite seeds its generator from the system.
    pub(super) fn random(connection: &Connection) -> rusqlite::Result<Self> {
        let Self(bits) = connection.query_row("SELECT randomblob(16)", [], |row| row.get(0))?;
        Ok(Self(bits & !OLD_ROW))
    }

    /// Stores depend on these exact values.
    pub(super) fn of(parts: &[&str]) -> Self {
        let mut hasher = SipHasher24::new();
        for part in parts {
            hasher.write(&(part.len() as u64).to_le_bytes());
            hasher.write(part.as_bytes());
        }
        Self(hasher.finish128().as_u128())
    }

    pub(super) fn of_old_row(parts: &[&str]) -> Self {
        Self(Self::of(parts).0 | OLD_ROW)
    }

    pub(super) fn to_bytes(self) -> [u8; 16] {
        self.0.to_be_bytes()
    }

    pub(super) fn is_of_old_row(self) -> bool {
        self.0 & OLD_ROW != 0
    }
}

impl From<Uid> for String {
    fn from(id: Uid) -> Self {
        format!("{:032x}", id.0)
    }
}

impl TryFrom<String> for Uid {
    type Error = std::num::ParseIntError;

    fn try_from(digits: String) -> Result<Self, Self::Error> {
        u128::from_str_radix(&digits, 16).map(Self)
    }
}

impl ToSql for Uid {
    fn to_sql(&self, assign: Assign) -> rusqlite::Result<()> {
        self.0.to_be_bytes().to_sql(assign)
    }
}

impl FromSql for Uid {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        <[u8; 16]>::column_result(value).map(|bytes| Self(u128::from_be_bytes(bytes)))
    }
}

/// What a change is about. A pair and its trees have one id.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub(super) struct Subject {
    pub(super) kind: Kind,
    pub(super) id: Uid,
}

/// Tells a change from the others of its subject.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
pub(super) struct Version {
    /// Drawn anew for each action, and for each sitting of edits. So only one program ever counts its steps, and
    /// neither a copied folder nor a restored backup can use one of them again.
    pub(super) origin: Uid,
    /// A later step stands for the earlier ones, which is why typing does not grow the store.
    pub(super) step: u32,
}

impl Version {
    const BYTES: usize = 20;

    pub(super) fn covers(self, other: Self) -> bool {
        self.origin == other.origin && self.step >= other.step
    }

    pub(super) fn to_bytes(versions: &[Self]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for version in versions {
            bytes.extend(version.origin.0.to_be_bytes());
            bytes.extend(version.step.to_be_bytes());
        }
        bytes
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Vec<Self> {
        let read = |&[origin @ .., a, b, c, d]: &[u8; Self::BYTES]| Self {
            origin: Uid(u128::from_be_bytes(origin)),
            step: u32::from_be_bytes([a, b, c, d]),
        };
        bytes.as_chunks().0.iter().map(read).collect()
    }
}

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub(super) struct Change {
    pub(super) subject: Subject,
    pub(super) version: Version,
    /// What its author had before them.
    pub(super) supersedes: Vec<Version>,
    /// Nothing for a deletion.
    pub(super) content: Option<Content>,
    pub(super) author: String,
    /// In UTC, as ISO 8601. It may choose which of two rivals is shown, and never what is kept.
    pub(super) time: String,
}

impl Change {
    /// One that follows no other.
    pub(super) fn first(content: Content, origin: Uid, author: &str, time: &str) -> Self {
        Self {
            subject: content.subject(),
            version: Version { origin, step: 0 },
            supersedes: Vec::new(),
            content: Some(content),
            author: author.to_owned(),
            time: time.to_owned(),
        }
    }

    fn replaces(&self, other: &Self) -> bool {
        (self.version != other.version && self.version.covers(other.version))
            || self.supersedes.iter().any(|version| version.covers(other.version))
    }
}

/// A change as this copy holds it.
#[derive(Clone, Debug)]
pub(super) struct Held {
    pub(super) change: Change,
    /// Nothing where a row of the view implies it.
    pub(super) sequence: Option<i64>,
    pub(super) is_own: bool,
    pub(super) action: Option<i64>,
    /// Whether a merge or a team's server brought it.
    pub(super) is_merged: bool,
}

/// Those of one subject's changes that no other replaces.
pub(super) fn heads<'a>(history: impl IntoIterator<Item = &'a Held>) -> Vec<&'a Held> {
    let history: Vec<&Held> = history.into_iter().collect();
    let is_head = |held: &&Held| !history.iter().any(|other| other.change.replaces(&held.change));
    history.iter().copied().filter(is_head).collect()
}

pub(super) fn knows(history: &[Held], version: Version) -> bool {
    history.iter().any(|held| held.change.version.covers(version))
}
