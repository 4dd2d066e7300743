//! What is induced from a memory besides its links. All of it learns from one more pair at once.

pub(crate) mod language_model;
pub(crate) mod shared_translations;
pub(crate) mod surface;
