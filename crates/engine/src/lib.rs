//! Proposals.

#[cfg(test)]
mod alignment_tests;
pub mod error;
pub mod evaluate;
pub mod learn;
pub mod linguistics;
pub mod meaning;
pub mod pairing;
#[cfg(test)]
mod testing;
pub mod translate;
