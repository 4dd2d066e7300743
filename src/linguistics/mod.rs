//! Reading the memory as a corpus: concordance, search, trees and links with their reasons, review, and figures.

pub(crate) mod concordance;
pub(crate) mod drawing;
pub(crate) mod explanation;
pub(crate) mod review;
pub(crate) mod rule_book;
pub(crate) mod rule_examples;
pub(crate) mod search;
pub(crate) mod sheets;
#[cfg(test)]
mod tests;
pub(crate) mod trees;
pub(crate) mod word_list;
