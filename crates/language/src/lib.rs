//! Trees, links, cognates and dictionaries.

pub mod align;
pub mod cognates;
pub mod error;
pub mod lexicon;
pub mod logistic;
pub mod syntax;
