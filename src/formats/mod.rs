//! File formats: bytes to plain records and back.

pub(crate) mod cognate_lists;
pub(crate) mod conllu;
pub(crate) mod delimited;
pub(crate) mod documents;
pub(crate) mod encoding;
pub(crate) mod figure;
pub(crate) mod file_types;
pub(crate) mod files;
pub(crate) mod folder;
pub(crate) mod language_guess;
pub(crate) mod memories;
pub(crate) mod options;
mod package;
pub(crate) mod pharaoh;
pub(crate) mod records;
pub(crate) mod review;
mod sdltm;
pub(crate) mod srx;
mod table;
mod tbx;
#[cfg(test)]
mod tests;
mod tmx;
pub(crate) mod word_lists;
mod xlsx;
pub(crate) mod xml;
