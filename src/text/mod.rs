//! Plain text: languages, words, sentences, numerals and spelling.

pub(crate) mod bits;
pub(crate) mod checks;
pub(crate) mod codes;
pub(crate) mod datetime;
mod english;
pub(crate) mod grammar;
pub(crate) mod hangul;
pub(crate) mod kana;
pub(crate) mod language;
pub(crate) mod numerals;
mod profiles;
pub(crate) mod script;
pub(crate) mod search;
pub(crate) mod segmentation;
pub(crate) mod sentences;
pub(crate) mod spelling;
pub(crate) mod tags;
pub(crate) mod vocabulary;
pub(crate) mod words;
