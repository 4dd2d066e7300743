//! From a source segment to ranked, explained proposals.

mod agreement;
mod bearing;
mod best;
pub mod cache;
mod checking;
mod commands;
pub mod completion;
pub mod confidence;
pub mod drafts;
pub mod edits;
mod engine;
mod explain;
mod house_wording;
mod inflection;
pub mod known;
mod kyoto;
mod linker;
mod markup;
pub(crate) mod n_best;
mod part;
pub mod proposal;
mod propose;
mod query;
mod ranking;
mod roles;
mod similarity;
pub(crate) mod stretches;
pub mod suggestion;
mod syngraph;
mod tagging;
pub mod terms;
mod transfer;
mod typography;
pub mod warning;
pub mod weights;
pub mod worth;

pub(crate) use engine::Corpus;
pub use engine::Engine;
pub(crate) use linker::Linker;
pub use propose::Method;

#[cfg(test)]
mod following_tests;
#[cfg(test)]
mod offering_tests;
#[cfg(test)]
mod switching_tests;
#[cfg(test)]
mod tests;
