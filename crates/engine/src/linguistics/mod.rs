//! Reading the memory as a corpus: concordance, search, trees and links with their reasons, review, and figures.

pub mod concordance;
pub mod drawing;
pub mod explanation;
pub mod review;
pub mod rule_book;
pub mod rule_examples;
pub mod search;
pub mod sheets;
#[cfg(test)]
mod tests;
pub mod trees;
pub mod word_list;
