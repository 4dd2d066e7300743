//! Machine translation services and the team's server: what is sent to them, what is taken, and who may ask them.
//!
//! A [`Client`] turns a [`Request`] into a call of one of the protocols, sends it, and judges the answer.
//! `docs/services.md` lists what each service gets.
//!
//! # A team
//!
//! The server keeps an append-only log of change records for each memory (`team/schema.sql`), and interprets none. The
//! store's `exchange` picks and takes in the records, and the project's `team` joins the two: it pulls, then pushes, in
//! batches of 2,000. The window does so on a thread of its own, for which closing does not wait.
//!
//! - Nothing doubled: a change's subject and version are a unique key on the server, and a store ignores what it knows.
//! - Commits out of order: a delivery is one statement, which takes its positions under the lock of the memory's row.
//!   So positions appear in order.
//! - Crashes, backups, copies and packs: the cursors are in the store, and move in the transaction that takes the
//!   changes in.
//! - A restored, dropped or other server: each delivery has a random mark. If the server lacks the furthest one that
//!   the store relies on, everything is exchanged again.
//! - An empty sync at any size: one statement on the server, and index lookups from the cursors here.
//! - Text that was replaced before it was sent: a subject's whole history goes in one delivery, with content only in
//!   its heads.
//! - One's own wording first: when a rival arrives, one's own confirmed pairs of that source get a newer revision.

mod client;
mod consent;
pub mod error;
mod failure;
mod judge;
mod keys;
mod markup;
mod protocols;
mod request;
mod samples;
mod service;
mod statuses;
pub mod team;
#[cfg(test)]
mod tests;
mod transport;

pub use client::{Client, RetryPolicy};
pub use consent::Consents;
pub use failure::{Failure, Scope};
pub use keys::{Kept, Key, Keys};
pub use request::Request;
pub use service::{PRESETS, Protocol, Service};
