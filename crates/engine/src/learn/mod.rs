//! What is induced from a memory besides its links.  All but the rules learn from one more pair at once.

pub(crate) mod language_model;
pub mod mining;
pub mod rules;
pub(crate) mod shared_translations;
pub(crate) mod surface;
