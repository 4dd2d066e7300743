//! Keeping a memory in order: choosing pairs, finding those that repeat or contradict each other, and rewording them.

mod filter;
mod rewrite;
mod selection;

pub(crate) use filter::{Filter, Origin, Period};
pub(crate) use rewrite::{Preview, Rewrite, Sample};
pub(crate) use selection::{Candidate, Grouping, Selection};
