//! The linguist's commands.

pub(super) mod cognates;
pub(super) mod corpus;
pub(super) mod parsing;
pub(super) mod trees;
