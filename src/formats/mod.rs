//! File formats: bytes to plain records and back.

pub(crate) mod conllu;
pub(crate) mod files;
pub(crate) mod plain_text;
pub(crate) mod records;
pub(crate) mod tsv;
pub(crate) mod word_lists;
