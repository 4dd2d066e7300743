//! From a source segment to ranked, explained proposals.

mod agreement;
mod bearing;
mod best;
mod checking;
mod commands;
pub(crate) mod completion;
pub(crate) mod confidence;
pub(crate) mod drafts;
pub(crate) mod edits;
mod engine;
mod explain;
mod house_wording;
pub(crate) mod image;
mod inflection;
pub(crate) mod known;
mod kyoto;
mod linker;
mod markup;
pub(crate) mod n_best;
mod part;
pub(crate) mod proposal;
mod propose;
mod query;
mod ranking;
mod roles;
mod similarity;
pub(crate) mod stretches;
pub(crate) mod suggestion;
mod syngraph;
mod tagging;
pub(crate) mod terms;
mod transfer;
mod typography;
pub(crate) mod weights;
pub(crate) mod worth;

pub(crate) use engine::{Corpus, Engine};
pub(crate) use linker::Linker;
pub(crate) use propose::Method;

#[cfg(test)]
mod following_tests;
#[cfg(test)]
mod offering_tests;
#[cfg(test)]
mod switching_tests;
#[cfg(test)]
mod tests;
