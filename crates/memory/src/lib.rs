//! The translation memory: its SQLite store, and its pairs and examples indexed for lookups.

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
