//! The long work that commands start. Each job takes a copy of what it needs, and ends in an event.

pub(super) mod documents;
pub(super) mod exports;
pub(super) mod folders;
pub(super) mod imports;
pub(super) mod pretranslating;
pub(super) mod upkeep;
