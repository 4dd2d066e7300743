//! The long work that commands start. Each job takes a copy of what it needs, and ends in an event.

pub(crate) mod documents;
pub(crate) mod exports;
pub(crate) mod folders;
pub(crate) mod imports;
pub(crate) mod pretranslating;
pub(crate) mod upkeep;
