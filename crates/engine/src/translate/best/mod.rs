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
mod polarity;
mod reordering;
mod rerank;
mod search;
#[cfg(test)]
mod tests;

use std::ops::Range;

use reibun_language::syntax::word::{Word, spell};
use reibun_memory::examples::ExampleId;
use reibun_text::vocabulary::Vocabulary;

use super::part::adapt;
use super::proposal::{Concern, Origin, Proposal};
use super::query::Query;
use super::transfer::tree::{self, Order};
use super::weights::{Feature, Features};
use crate::learn::surface::Placed;
pub(super) use explain::proposals;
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
pub(super) struct Decoding {
    pub(super) candidates: Vec<Candidate>,
    options: Vec<TranslationOption>,
    /// How many options were gathered. The others are copies that were made to agree.
    gathered: usize,
    /// The order in which the tree rules want the input's phrases.
    orders: Vec<Order>,
}

/// All stages but the last.
pub(super) fn translate(query: &Query, vocabulary: &mut Vocabulary) -> Decoding {
    let space = gather::search_space(query, vocabulary);
    let derivations = search::decode(query, &space, vocabulary);
    let (gathered, mut options) = (space.options.len(), space.options);
    let orders = tree::orders(query, vocabulary);
    let mut candidates = finish::candidates(query, derivations, &orders, &mut options, vocabulary);
    let near = query.near.first().filter(|own| query.may_follow(own.0) && query.turned.is_none());
    let near = near.map(|&(id, similarity)| (with_new_values(query, id, vocabulary), similarity));
    rerank::by_expected_edits(&mut candidates, near.as_ref().map(|(text, similarity)| (text.as_str(), *similarity)));
    Decoding { candidates, options, gathered, orders }
}

impl Query<'_> {
    /// Not if a translator has since corrected one of an example's words, or an earlier memory has other ones.
    fn may_follow(&self, id: ExampleId) -> bool {
        let example = &self.examples[id];
        let is_in_example = |word: &Word| example.source.iter().any(|own| own.lemma == word.lemma);
        let is_outdated = self.words.iter().zip(&self.latest).any(|(word, latest)| {
            let is_lacking = |stem: &u32| example.target.iter().all(|own| own.stem != *stem);
            !word.key.is_class()
                && latest.as_ref().is_some_and(|latest| latest.stems.iter().any(is_lacking))
                && is_in_example(word)
        });
        let is_overruled = self.words.iter().zip(&self.house_wordings).any(|(word, wording)| {
            wording.as_ref().is_some_and(|wording| wording.rules_out(Some(example), example.target.iter()))
                && is_in_example(word)
        });
        !is_outdated && !is_overruled
    }
}

/// An example's translation with the input's numbers and codes, or else its own would draw theirs to the wrong places.
fn with_new_values(query: &Query, id: ExampleId, vocabulary: &mut Vocabulary) -> String {
    let example = &query.examples[id];
    let values =
        |words: &[Word]| (0..words.len()).filter(|&at| words[at].key.is_class()).map(|at| at as u8).collect::<Vec<_>>();
    let (new, old) = (values(&query.words), values(&example.source));
    let mapping: Vec<_> = new.iter().copied().zip(old.iter().copied()).filter(|_| new.len() == old.len()).collect();
    match adapt(query, example, &mapping, 0..example.target.len(), vocabulary) {
        Some(words) => spell(words.iter().map(|placed| &placed.word), vocabulary),
        None => spell(&example.target, vocabulary),
    }
}

/// The proposals for a sentence, the best first.
pub(super) fn propose(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Proposal> {
    let outcome = translate(query, vocabulary);
    explain::proposals(query, &outcome, vocabulary)
}

impl Decoding {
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

    /// Whether a candidate has a flag of its own, which the meaning check cannot know of.
    pub(super) fn is_flagged(&self, query: &Query, candidate: &Candidate, vocabulary: &Vocabulary) -> bool {
        let parts: Vec<_> = self.options_of(candidate).map(|option| &option.part).collect();
        let flags = finish::flags::flags(query, &parts, &candidate.places, vocabulary);
        flags.iter().any(|flag| flag.concern().is_warning() || flag.concern() == Concern::Unknown)
    }

    /// The words of all options, each with its option's probability.
    pub(super) fn words(&self) -> impl Iterator<Item = (&Word, f32)> {
        let free =
            self.gathered().iter().filter(|option| !matches!(option.part.origin, Origin::Kept | Origin::Untranslated));
        free.flat_map(|option| option.part.target().map(|word| (word, option.features[Feature::Forward].exp())))
    }
}
