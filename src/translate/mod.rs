//! From a source segment to ranked, explained proposals.

pub(crate) mod bench;
mod best;
pub(crate) mod completion;
pub(crate) mod concordance;
mod confidence;
mod draft;
mod engine;
pub(crate) mod image;
pub(crate) mod inspect;
mod kyoto;
pub(crate) mod metrics;
pub(crate) mod proposal;
mod propose;
mod query;
mod similarity;
mod syngraph;
mod tagging;
pub(crate) mod terms;
pub(crate) mod texts;
pub(crate) mod transfer;
pub(crate) mod tuning;
pub(crate) mod weights;

pub(crate) use engine::Engine;
pub(crate) use propose::Method;

#[cfg(test)]
mod tests;
