//! The engine `best`: a phrase-based decoder whose phrases are cut from the examples for each input.
//!
//! 1. [`gather`] collects translation options, and plans: one for the whole sentence, and repairs of near matches.
//! 2. [`search`] follows each plan with a stack decoder, and gives its k best derivations.
//! 3. [`finish`] scores each as a whole, makes its words agree, and writes its text.
//! 4. [`rerank`] puts the candidate of minimum Bayes risk first.
//! 5. [`explain`] makes proposals of the few that are worth reading.

mod brackets;
mod explain;
mod finish;
mod gather;
#[cfg(test)]
mod meaning_tests;
mod option;
mod reordering;
mod rerank;
mod search;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::proposal::{Origin, Proposal};
use super::query::Query;
use super::transfer::tree::{self, Order};
use super::weights::{Feature, Features};
use crate::learn::surface::Placed;
use crate::syntax::word::{Word, spell};
use crate::text::vocabulary::Vocabulary;
pub(super) use brackets::unbalanced;
pub(super) use explain::proposals;
pub(super) use finish::agreeing;
pub(super) use gather::{as_it_stands, likeliest_part, switched_off};
use option::OptionId;
pub(super) use option::TranslationOption;

/// A whole translation of the sentence.
pub(super) struct Candidate {
    /// Its options, in the target's order.
    path: Vec<OptionId>,
    pub(super) text: String,
    /// Where each word stands in the text.
    pub(super) places: Vec<Range<usize>>,
    pub(super) features: Features,
    pub(super) score: f32,
    /// The share of its characters that would change, if the right translation is one of the candidates.
    pub(super) expected_edits: f32,
}

/// The candidates for a sentence, the one with the fewest expected edits first.
pub(super) struct Outcome {
    pub(super) candidates: Vec<Candidate>,
    options: Vec<TranslationOption>,
    /// How many options were gathered. The others are copies that were made to agree.
    gathered: usize,
    /// The order in which the tree rules want the input's phrases.
    orders: Vec<Order>,
}

/// All stages but the last.
pub(super) fn translate(query: &Query, vocabulary: &mut Vocabulary) -> Outcome {
    let space = gather::search_space(query, vocabulary);
    let derivations = search::decode(query, &space, vocabulary);
    let (gathered, mut options) = (space.options.len(), space.options);
    let orders = tree::orders(query, vocabulary);
    let mut candidates = finish::candidates(query, derivations, &orders, &mut options, vocabulary);
    let near = voting_match(query, vocabulary);
    rerank::by_expected_edits(&mut candidates, near.as_ref().map(|(text, similarity)| (text.as_str(), *similarity)));
    Outcome { candidates, options, gathered, orders }
}

/// The translation of the closest example with its similarity, unless a translator has since corrected one of its words,
/// or an earlier memory has other ones.
fn voting_match(query: &Query, vocabulary: &Vocabulary) -> Option<(String, f32)> {
    let &(id, similarity) = query.near.first()?;
    let example = &query.engine.examples[id];
    let is_outdated = query.words.iter().zip(&query.latest).any(|(word, latest)| {
        let is_lacking = |stem: &u32| example.target.iter().all(|own| own.stem != *stem);
        latest.as_ref().is_some_and(|latest| latest.stems.iter().any(is_lacking))
            && example.source.iter().any(|own| own.lemma == word.lemma)
    });
    let is_overruled = query.words.iter().zip(&query.house_wordings).any(|(word, wording)| {
        wording.as_ref().is_some_and(|wording| wording.rules_out(Some(example), example.target.iter()))
            && example.source.iter().any(|own| own.lemma == word.lemma)
    });
    (!is_outdated && !is_overruled).then(|| (spell(&example.target, vocabulary), similarity))
}

/// The proposals for a sentence, the best first.
pub(super) fn propose(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Proposal> {
    let outcome = translate(query, vocabulary);
    explain::proposals(query, &outcome, vocabulary)
}

impl Outcome {
    /// The options that the search could choose from.
    pub(super) fn gathered(&self) -> &[TranslationOption] {
        &self.options[..self.gathered]
    }

    pub(super) fn options_of(&self, candidate: &Candidate) -> impl Iterator<Item = &TranslationOption> {
        candidate.path.iter().map(|&id| &self.options[id])
    }

    pub(super) fn words_of(&self, candidate: &Candidate) -> impl Iterator<Item = &Placed> {
        self.options_of(candidate).flat_map(|option| &option.part.words)
    }

    pub(super) fn is_warned(&self, query: &Query, candidate: &Candidate, vocabulary: &Vocabulary) -> bool {
        let parts: Vec<_> = self.options_of(candidate).map(|option| &option.part).collect();
        let flags = finish::faults::flags(query, &parts, (&candidate.text, &candidate.places), vocabulary);
        flags.iter().any(|flag| flag.concern.is_warning())
    }

    /// The words of all options, each with its option's probability.
    pub(super) fn words(&self) -> impl Iterator<Item = (&Word, f32)> {
        let free = self.gathered().iter().filter(|option| option.part.origin != Origin::Kept);
        free.flat_map(|option| option.part.target().map(|word| (word, option.features[Feature::Forward].exp())))
    }
}
