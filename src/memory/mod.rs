//! The translation memory: its SQLite store, and its pairs and examples indexed for lookups.

pub(crate) mod analysis;
pub(crate) mod examples;
mod index;
pub(crate) mod pairs;
pub(crate) mod provenance;
mod shelf;
pub(crate) mod similarity;
pub(crate) mod store;
pub(crate) mod upkeep;
pub(crate) mod verdicts;
