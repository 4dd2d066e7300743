//! Turns derivations into candidates: adds the features that only a whole translation has, makes words
//! agree, and writes the text with its capitals and spaces.

mod faults;
pub(super) mod flags;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::Vocabulary;

use super::Candidate;
use super::brackets::unbalanced;
use super::option::{OptionId, TranslationOption, words_along};
use super::search::Derivation;
use crate::translate::agreement::{self, Seams, Wording};
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Query, has};
use crate::translate::transfer::tree::Order;
use crate::translate::weights::Feature;

/// A second subject pronoun is the worst repeat: the example had the one that the input spells out
/// (Kyoto paper, 3.5).
const REPEATED_PRONOUN: usize = 4;
/// A translation may be a word and this share longer or shorter than expected, at no cost.
const LENGTH_TOLERANCE: f32 = 0.1;

/// One candidate for each text with the fewest faults, the highest score first.
/// Options that are made to agree are added to `options`.
pub(super) fn candidates(
    query: &Query,
    mut derivations: Vec<Derivation>,
    orders: &[Order],
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) -> Vec<Candidate> {
    let (mut scored, mut fewest_faults) = (Vec::new(), usize::MAX);
    for derivation in &mut derivations {
        let parts: Vec<&Part> = derivation.path.iter().map(|&id| &options[id].part).collect();
        let target: Vec<Word> = parts.iter().flat_map(|part| part.target()).copied().collect();
        let faults = faults::count(query, &parts, &target, vocabulary);
        if faults < fewest_faults {
            (fewest_faults, scored) = (faults, Vec::new());
        }
        if faults == fewest_faults {
            add_sentence_features(query, derivation, &target, orders, options, vocabulary);
            scored.push((derivation.features.dot(&query.weights.score), derivation));
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));

    let (mut candidates, mut seen) = (Vec::with_capacity(scored.len()), FxHashSet::default());
    for (score, derivation) in scored {
        let (path, features) = (agreeing(query, &derivation.path, options, vocabulary), derivation.features);
        let (text, places) = query.write(&words_along(&path, options), vocabulary);
        if !text.is_empty() && seen.insert(text.clone()) {
            candidates.push(Candidate { path, text, places, features, score, expected_edits: 1.0 });
        }
    }
    candidates
}

/// The path once its words agree. Each option that is changed for that is added as a new one.
fn agreeing(
    query: &Query,
    path: &[OptionId],
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) -> Vec<OptionId> {
    let mut wording = Wording::new(path.iter().map(|&id| (id, &options[id].part)));
    agreement::enforce(query, &mut wording, &Seams::Composed, vocabulary);
    let (mut path, mut changed) = (Vec::with_capacity(path.len()), Vec::new());
    for (id, part) in wording.parts {
        path.push(if matches!(part, Cow::Owned(_)) { options.len() + changed.len() } else { id });
        if let Cow::Owned(part) = part {
            changed.push(TranslationOption { part, ..options[id].clone() });
        }
    }
    options.extend(changed);
    path
}

/// The steps of a path that write the two heads of a tree rule, unless one example bonds them.
pub(super) fn steps_of(order: &Order, path: &[OptionId], options: &[TranslationOption]) -> Option<[usize; 2]> {
    let step_of = |head: usize| {
        path.iter().map(|&id| &options[id].part).position(|part| has(part.cover, head) && !part.words.is_empty())
    };
    let is_kept = |step: usize| options[path[step]].part.origin == Origin::Kept;
    let (first, second) = (step_of(order.heads[0])?, step_of(order.heads[1])?);
    let are_bonded = first == second || (is_kept(first) && is_kept(second));
    (!are_bonded).then_some([first, second])
}

fn add_sentence_features(
    query: &Query,
    Derivation { path, features }: &mut Derivation,
    target: &[Word],
    orders: &[Order],
    options: &[TranslationOption],
    vocabulary: &Vocabulary,
) {
    let source = &query.words;
    let is_broken = |order: &&Order| steps_of(order, path, options).is_some_and(|[first, second]| first > second);
    features[Feature::AgainstRule] = orders.iter().filter(is_broken).map(|order| order.strength).sum();
    features[Feature::Repaired] = f32::from(features[Feature::Kept] > 0.0);
    features[Feature::Unbalanced] =
        unbalanced(target, vocabulary).saturating_sub(unbalanced(source, vocabulary)) as f32;
    features[Feature::NegationChanged] = f32::from(changes_negation(query, target, vocabulary));
    features[Feature::Repeated] = repeats(target).saturating_sub(repeats(source)) as f32;
    let is_closed = |words: &[Word]| {
        words
            .last()
            .is_some_and(|last| [".", "。", "．", ":", "：", "?", "？", "!", "！"].contains(&&vocabulary[last.form]))
    };
    features[Feature::EndingChanged] = f32::from(is_closed(source) != is_closed(target));
    let expected_words = source.len() as f32 * query.models.links.length_ratio();
    let deviation = (target.len() as f32 - expected_words).abs();
    features[Feature::LengthDeviation] = (deviation - 1.0 - LENGTH_TOLERANCE * expected_words).max(0.0);
}

fn changes_negation(query: &Query, target: &[Word], vocabulary: &Vocabulary) -> bool {
    let [source_profile, target_profile] = [query.source_profile, query.target_profile];
    if source_profile.negation.words.is_empty() || target_profile.negation.words.is_empty() {
        return false;
    }
    (query.polarity.negations != 0) != target.iter().any(|word| word.negates(target_profile, vocabulary))
}

/// How many content words have stood in the sentence before.
fn repeats(words: &[Word]) -> usize {
    let mut count = 0;
    for (at, word) in words.iter().enumerate() {
        if !word.function && words[..at].iter().any(|earlier| earlier.lemma == word.lemma) {
            count += if word.upos == Upos::Pron { REPEATED_PRONOUN } else { 1 };
        }
    }
    count
}
