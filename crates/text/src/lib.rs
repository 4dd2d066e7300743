//! Languages, words, sentences, numerals and tags, and the plain records that the other crates share.
//!
//! What is particular to a language stands in its profile, in `profiles`. `records`, `conllu` and `figure` hold what
//! `reibun-formats` reads and writes, so that the crates which learn from them do not depend on any file format.

pub mod bits;
pub mod checks;
pub mod codes;
pub mod conllu;
pub mod datetime;
mod english;
pub mod error;
pub mod figure;
pub mod files;
pub mod grammar;
pub mod hangul;
pub mod hashing;
pub mod icu;
pub mod kana;
pub mod language;
pub mod numerals;
pub mod placeholders;
mod profiles;
pub mod progress;
pub mod records;
pub mod script;
pub mod search;
pub mod segmentation;
pub mod sentences;
pub mod spelling;
pub mod tags;
pub mod vocabulary;
pub mod words;
pub mod xml;

/// The places of a source and of its translation in a pair of anything.
pub const SOURCE: usize = 0;
pub const TARGET: usize = 1;
