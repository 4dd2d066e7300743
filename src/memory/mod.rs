//! The translation memory: its SQLite store, and its pairs and examples indexed for lookups.

pub(crate) mod analysis;
pub(crate) mod examples;
pub(crate) mod pairs;
pub(crate) mod store;
