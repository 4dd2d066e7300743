//! From raw text to tagged, lemmatised dependency trees and their content-word nodes.

mod analyser;
mod chinese;
mod endings;
mod japanese;
mod korean;
mod labeller;
mod lemmatiser;
mod linear;
mod model;
pub mod morphology;
pub mod negation;
pub mod nodes;
mod parser;
pub mod phrases;
mod tagger;
pub mod tags;
pub mod train;
pub mod tree;
pub mod word;

pub use analyser::Analyser;
