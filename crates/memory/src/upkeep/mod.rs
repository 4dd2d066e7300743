//! Keeping a memory in order: choosing pairs, finding those that repeat or contradict each other, and rewording them.

mod filter;
mod rewrite;
mod selection;

pub use filter::{Filter, Origin, Period};
pub use rewrite::{Preview, Rewrite, Sample};
pub(crate) use selection::Candidate;
pub use selection::{Grouping, Selection};
