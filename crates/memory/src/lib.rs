//! The translation memory: its SQLite store, and its pairs and examples indexed for lookups.
//!
//! # The store
//!
//! The store is one SQLite file in WAL mode; `store/format-2.sql` and `format-3.sql` describe it. Its `user_version` is
//! the number of entries in `MIGRATIONS`, to which a new format adds one. A file from a newer version is refused and
//! left untouched.
//!
//! Each thing that a person made (a pair, its trees, an entry, a segment's work, a paragraph's cuts, an import, a
//! document, a pairing review, a spelling word, an ignored finding or a dismissed suggestion) is a subject, whose id is
//! a hash of what names it. A `Change` gives a subject new content or deletes it, and names the changes that it
//! supersedes. The changes that nothing supersedes are the subject's heads: a multi-value register, which is a CRDT.
//! Merging is the union of two sets of changes, in any order, and the other tables show the heads.
//!
//! - Copied folders and restored backups: a change is known by its subject, a random origin and a step. An origin is
//!   drawn for each action and each opening of the store, so no two copies count under one.
//! - Typing: a later step stands for the earlier ones, so a sitting leaves one record for a segment.
//! - Large imports: an imported row that nobody has touched implies its change, and has no record.
//! - Rivals: all heads are kept, and `rivals` chooses what is shown. Content wins over a deletion. A segment keeps the
//!   others' texts as its `Rival`s.
//! - Splits and joins: they change segments' keys, so the project's `recutting` matches both sides' work by its place
//!   in the document.
//! - A window that has not seen a merge: its edits say when the document was read, and supersede nothing that came
//!   later.
//! - Undo: a new change with the earlier content. Undoing a merge only sets its changes aside, so nothing is deleted in
//!   other copies.
//! - Format 1: a row's origin is a hash of its content, so copies of one old store agree.
//! - Exchanging part of the changes: they are serialisable, and have a local order: `sequence`, or `revision` for
//!   implied pairs.
//!
//! What a person made is primary: pairs, entries, drafts, notes, cuts, and corrected trees and links. All else is
//! derived, stamped and checksummed, and made again when stale or damaged. That is the index of each shelf of 32,768
//! pairs, and a model cache: trees, links, counts and rules. A start reads the cache and aligns only the pairs
//! confirmed since. More than 100 changes renew the cache, and an import or a twentieth more pairs the rules too. Once
//! the memory has changed by a quarter, it is aligned anew as a whole. `docs/performance.md` explains the index and
//! large memories.
//!
//! The pairs of an attached memory stand on shelves of their own, and the high bits of a `PairId` tell the memory. One
//! memory is the primary memory, whose model cache is read (`pairs/memories.rs`), and the small memories are aligned by
//! what it has learned. If that took long, the project's store keeps the result as a second cache. The engine's
//! `house_wording` finds the words on which memories disagree.

pub mod analysis;
pub mod error;
pub mod examples;
mod index;
pub mod pairs;
pub mod provenance;
mod shelf;
pub mod similarity;
pub mod store;
pub mod upkeep;
pub mod verdicts;
