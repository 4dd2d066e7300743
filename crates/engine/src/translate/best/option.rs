//! A translation option: one way to translate some of the input's words, with its features.

use std::ops::Range;

use reibun_language::syntax::tags::Upos;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::reordering::Reordering;
use crate::learn::language_model::word_class;
use crate::learn::surface::Placed;
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Query, cover, extent, has, members};
use crate::translate::weights::{Feature, Features};

/// A content word may go without a translation only if this share of its occurrences do.
pub(super) const OFTEN_UNLINKED: f32 = 0.4;
/// The floor of a lexical probability.
const LEAST_PROBABILITY: f32 = 1e-3;
/// An input word with no link counts as dropped unless some target word translates it this likely.
const LIKELY_TRANSLATION: f32 = 0.1;
/// Brings [`Feature::Characters`] to the scale of [`Feature::Words`].
const CHARACTERS_PER_WORD: f32 = 5.0;

/// As much as going against so many confirmations, since the language model is all for the avoided word.
const AVOIDED_WORDING: f32 = 3.0;

/// An index into a sentence's options.
pub(super) type OptionId = usize;

#[derive(Clone)]
pub(in crate::translate) struct TranslationOption {
    pub(in crate::translate) part: Part,
    pub(in crate::translate) features: Features,
    /// Its first input word, and the one after its last.
    pub(in crate::translate) span: Range<usize>,
    /// The same in the order expected of the target.
    pub(super) ranks: Range<usize>,
    /// Each word's symbols for the word model and the class model.
    pub(super) symbols: Vec<[u32; 2]>,
    pub(super) reordering: Reordering,
}

impl TranslationOption {
    /// With the features that follow from the words alone.
    pub(super) fn new(query: &Query, part: Part, vocabulary: &Vocabulary) -> Self {
        let (mut features, span) = (Features::default(), extent(part.cover));
        features[Feature::Pieces] = 1.0;
        features[Feature::Gapped] =
            f32::from(part.origin != Origin::Kept && span.len() > part.cover.count_ones() as usize);
        if let Some(feature) = origin_feature(part.origin) {
            features[feature] = 1.0;
        }
        add_lengths(&mut features, &part, vocabulary);
        if matches!(part.origin, Origin::Example | Origin::Kept | Origin::Inflected) {
            add_lexical_forward(&mut features, query, &part);
            add_lexical_backward(&mut features, query, &part);
        }
        let is_lone = |&at: &usize| {
            [query.words[at].head(), at.checked_sub(1)].into_iter().flatten().all(|other| !has(part.cover, other))
        };
        features[Feature::LoneNegation] = members(part.cover & query.polarity.negations).filter(is_lone).count() as f32;
        add_latest(&mut features, query, &part);
        let ranks = extent(cover(members(part.cover).map(|word| query.ranks[word])));
        let symbols = part.target().map(|word| [word.key.0, word_class(word, vocabulary)]).collect();
        Self { part, features, span, ranks, symbols, reordering: Reordering::UNKNOWN }
    }

    /// An option that no examples vote for, with the log probability that it is taken to have.
    pub(super) fn guessed(query: &Query, part: Part, log_probability: f32, vocabulary: &Vocabulary) -> Self {
        let mut option = Self::new(query, part, vocabulary);
        option.features[Feature::Forward] = log_probability;
        option.features[Feature::ForwardInContext] = log_probability;
        option
    }

    /// Whether it translates this input word and no other.
    pub(super) fn is_for(&self, word: usize) -> bool {
        self.part.cover == 1 << word
    }
}

/// The target words of options in a row.
pub(super) fn words_along(path: &[OptionId], options: &[TranslationOption]) -> Vec<Placed> {
    path.iter().flat_map(|&id| &options[id].part.words).copied().collect()
}

fn origin_feature(origin: Origin) -> Option<Feature> {
    match origin {
        Origin::Example | Origin::Kept | Origin::Term | Origin::Draft | Origin::Correction | Origin::Typography => None,
        Origin::Inflected => Some(Feature::Inflected),
        Origin::Synonym => Some(Feature::Paraphrased),
        Origin::Dictionary | Origin::Induced | Origin::Compound | Origin::Transliterated => Some(Feature::Guessed),
        Origin::Copied => Some(Feature::Copied),
        Origin::Untranslated => Some(Feature::Untranslated),
    }
}

fn add_lengths(features: &mut Features, part: &Part, vocabulary: &Vocabulary) {
    for word in part.target() {
        features[Feature::Words] += 1.0;
        features[Feature::FunctionWords] += f32::from(word.function && word.kind == WordKind::Word);
        features[Feature::Characters] += vocabulary[word.form].chars().count() as f32 / CHARACTERS_PER_WORD;
    }
}

/// Lexical weighting of each target word, given its source.
fn add_lexical_forward(features: &mut Features, query: &Query, part: &Part) {
    let links = &query.models.links;
    for placed in &part.words {
        let word = &placed.word;
        let probability = match placed.source.map(|source| &query.words[usize::from(source)]) {
            // A number is written by rule, whichever words that takes.
            Some(source) if source.key.is_class() && placed.is_verbatim() => continue,
            Some(source) => links.translation_probabilities(source, word)[1],
            None => {
                features[if word.function { Feature::InsertedFunction } else { Feature::InsertedContent }] += 1.0;
                features[Feature::InsertedMark] += f32::from(word.kind == WordKind::Mark);
                links.unlinked_share(word, 1)
            }
        };
        features[Feature::LexicalForward] += probability.max(LEAST_PROBABILITY).ln();
    }
}

/// Lexical weighting of each input word, given its translation; and what is left untranslated.
fn add_lexical_backward(features: &mut Features, query: &Query, part: &Part) {
    let links = &query.models.links;
    let linked = cover(part.words.iter().filter_map(|placed| placed.source.map(usize::from)));
    let inserts_content = part.words.iter().any(|placed| !placed.word.function && placed.source.is_none());
    for input in members(part.cover) {
        let translates_it = |placed: &Placed| placed.source == Some(input as u8);
        if part.words.iter().any(|placed| translates_it(placed) && placed.is_verbatim()) {
            continue;
        }
        let (word, is_linked) = (&query.words[input], has(linked, input));
        let mut probability = 0f32;
        for placed in &part.words {
            if !is_linked || translates_it(placed) {
                probability = probability.max(links.translation_probabilities(word, &placed.word)[0]);
            }
        }
        let is_dropped = !is_linked && probability < LIKELY_TRANSLATION;
        if is_dropped {
            probability = links.unlinked_share(word, 0);
            features[if word.function { Feature::DroppedFunction } else { Feature::DroppedContent }] += 1.0;
        }
        features[Feature::LexicalBackward] += probability.max(LEAST_PROBABILITY).ln();
        let is_lost = is_dropped && !word.function && !inserts_content && probability < OFTEN_UNLINKED;
        features[Feature::Lost] += f32::from(is_lost && !has(query.polarity.negations | query.polarity.idioms, input));
        features[Feature::DroppedMark] += f32::from(is_dropped && word.kind == WordKind::Mark);
        let is_unsaid =
            is_dropped || (is_linked && part.target().all(|own| own.kind == WordKind::Mark || own.upos == Upos::Det));
        features[Feature::DroppedConnective] += f32::from(is_unsaid && has(query.connectives, input));
    }
}

fn add_latest(features: &mut Features, query: &Query, part: &Part) {
    for input in members(part.cover) {
        if let Some(latest) = &query.latest[input] {
            let missing = latest.stems.iter().filter(|&&stem| part.target().all(|word| word.stem != stem));
            features[Feature::Latest] -= latest.weight * missing.count() as f32 / latest.stems.len() as f32;
        } else if let Some(wording) = query.house_wordings[input].as_ref().filter(|_| part.origin != Origin::Term)
            && wording.rules_out(part.example.as_ref().map(|(id, _)| &query.examples[*id]), part.target())
        {
            features[Feature::Latest] -= AVOIDED_WORDING;
        }
    }
}
