//! Collects what the search chooses from: translation options, and the plans that put them in a row.

mod extraction;
mod fidelity;
mod frames;
mod guesses;
mod paraphrases;
mod phrases;
mod repair;
pub(in crate::translate) mod switched_off;
mod terms;
mod verbatim;

use reibun_text::vocabulary::Vocabulary;

use super::option::{OptionId, TranslationOption};
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query};
use crate::translate::weights::{Feature, Features};
pub(super) use fidelity::{joins_name, keeps_values};
use repair::Margin;
pub(in crate::translate) use verbatim::as_it_stands;

const WHOLE_SENTENCE: Effort = Effort { pop_limit: 240, derivations: 70 };
const REPAIR: Effort = Effort { pop_limit: 45, derivations: 8 };
const FRAME: Effort = Effort { pop_limit: 75, derivations: 15 };
const REPAIRED_EXAMPLES: usize = 3;
const LEAST_REPAIRED_SIMILARITY: f32 = 0.45;
/// The log probability that a good guess is taken to have. Worse ones get multiples of it.
const GUESS: f32 = -1.0;
/// What it costs a word on its own to stay untranslated, where a guess costs 1.
const UNTRANSLATED_COST: f32 = 3.0;

pub(super) struct SearchSpace {
    pub(super) options: Vec<TranslationOption>,
    /// So many options, the first, may fill any slot. The others serve only as [`Slot::Keep`].
    pub(super) free: usize,
    pub(super) plans: Vec<Plan>,
}

/// The outline of a translation, in the target's order.
pub(super) struct Plan {
    pub(super) slots: Vec<Slot>,
    pub(super) effort: Effort,
}

pub(super) enum Slot {
    /// This very option.
    Keep(OptionId),
    /// Any options that cover these input words, which are listed in their expected order.
    Fill(Vec<usize>),
}

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many hypotheses cube pruning makes for each stack.
    pub(super) pop_limit: usize,
    /// How many results are kept.
    pub(super) derivations: usize,
}

pub(super) fn search_space(query: &Query, vocabulary: &mut Vocabulary) -> SearchSpace {
    let mut options = free_options(query, vocabulary);
    guesses::join_unknown_words(query, &mut options, vocabulary);
    let free = options.len();
    // Each value goes where its counterpart stood, and nothing else is tried.
    let mut near = query.near.iter().take(REPAIRED_EXAMPLES).filter(|own| query.may_follow(own.0));
    if let Some(whole) = near.find_map(|&(id, _)| repair::exchange(query, id, vocabulary)) {
        options.push(whole);
        return SearchSpace { options, free, plans: vec![Plan { slots: vec![Slot::Keep(free)], effort: REPAIR }] };
    }
    let mut plans = vec![Plan { slots: vec![Slot::Fill(query.order.clone())], effort: WHOLE_SENTENCE }];
    for &(example, similarity) in query.near.iter().take(REPAIRED_EXAMPLES) {
        if similarity < LEAST_REPAIRED_SIMILARITY {
            break;
        }
        for margin in [Margin::Tight, Margin::Loose] {
            if let Some(slots) = repair::slots(query, example, similarity, margin, &mut options, vocabulary) {
                plans.push(Plan { slots, effort: REPAIR });
            }
        }
    }
    plans.extend(frames::plans(query, &mut options, vocabulary).into_iter().map(|slots| Plan { slots, effort: FRAME }));
    SearchSpace { options, free, plans }
}

fn free_options(query: &Query, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    let mut options = phrases::options(query, vocabulary);
    switched_off::impose(query, &mut options, vocabulary, guesses::add);
    terms::impose(query, &mut options, vocabulary);
    options
}

/// The best translation of a word or a term, with no regard to the translations beside it.
pub(in crate::translate) fn likeliest_part(query: &Query, words: Cover, vocabulary: &mut Vocabulary) -> Part {
    let options = query.options.get_or_init(|| free_options(query, vocabulary));
    let own = options.iter().filter(|option| option.part.cover == words);
    match own.max_by(|a, b| rating_alone(&a.features).total_cmp(&rating_alone(&b.features))) {
        Some(best) => best.part.clone(),
        None => Part::literal(words, &[], Origin::Example),
    }
}

fn rating_alone(features: &Features) -> f32 {
    features[Feature::ForwardInContext]
        - features[Feature::InsertedFunction]
        - features[Feature::InsertedContent]
        - UNTRANSLATED_COST * (features[Feature::Copied] + features[Feature::Untranslated])
        - features[Feature::Inflected]
        - features[Feature::Guessed]
}
