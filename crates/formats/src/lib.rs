//! File formats: bytes to plain records and back.
//!
//! A document's format is one traversal, which both reads and writes: it offers each paragraph to a `Pass`, and
//! replaces the bytes of those that get a translation. All other bytes stay. That is why PO, XLSX and ICU messages have
//! readers of our own: no crate that was looked at keeps those bytes.

pub mod cognate_lists;
pub mod delimited;
pub mod documents;
pub mod encoding;
mod error;
pub mod figures;
pub mod file_types;
pub mod folder;
pub mod language_guess;
pub mod memories;
pub mod options;
mod package;
pub mod pharaoh;
pub mod review;
mod sdltm;
pub mod srx;
mod table;
mod tbx;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tmx;
pub mod word_lists;
mod xlsx;
pub(crate) mod xml;

pub use error::{FormatError, Question};
