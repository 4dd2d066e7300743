//! Confidence estimation: a logistic model of the share of a proposal that a translator can keep.

use rustc_hash::FxHashSet;

use reibun_language::logistic::sigmoid;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;

use super::best::{Candidate, Decoding, TranslationOption};
use super::edits::kept_share;
use super::proposal::Origin;
use super::query::Query;
use super::weights::{ConfidenceFeature, ConfidenceFeatures, Feature, Features};

/// What a function word counts for beside a content word.
const FUNCTION_WORD_WEIGHT: f32 = 0.3;
/// Keeps a mean of nothing at 0.
const LEAST_TOTAL: f32 = 1e-6;

const FIT_STEPS: usize = 6000;
const LEARNING_RATE: f32 = 0.5;
const MOMENTUM: f32 = 0.95;
const DECAY: f32 = 3e-5;
/// Larger errors are clipped: they come from free translations, which no feature foretells.
const LARGEST_ERROR: f32 = 0.15;

pub(super) fn estimate(weights: &ConfidenceFeatures, vector: &ConfidenceFeatures) -> f32 {
    sigmoid(weights.dot(vector))
}

/// Weights under which [`estimate`] fits the shares that really were kept, by gradient descent.
pub(crate) fn fit(cases: &[(ConfidenceFeatures, f32)]) -> ConfidenceFeatures {
    let (mut weights, mut velocity) = (ConfidenceFeatures::default(), ConfidenceFeatures::default());
    for _ in 0..FIT_STEPS {
        for &sign in ConfidenceFeature::ALL {
            velocity[sign] = MOMENTUM * velocity[sign] - DECAY * weights[sign];
        }
        for (vector, kept) in cases {
            let error = (kept - estimate(&weights, vector)).clamp(-LARGEST_ERROR, LARGEST_ERROR) / cases.len() as f32;
            for (step, value) in velocity.0.iter_mut().zip(&vector.0) {
                *step += error * value;
            }
        }
        for &sign in ConfidenceFeature::ALL {
            weights[sign] += LEARNING_RATE * velocity[sign];
        }
    }
    weights
}

/// What tells a good candidate from a bad one, each scaled to about unit size.
pub(super) fn features(query: &Query, outcome: &Decoding, candidate: &Candidate) -> ConfidenceFeatures {
    let mut vector = ConfidenceFeatures::default();
    vector[ConfidenceFeature::Bias] = 1.0;
    add_input_features(&mut vector, query);
    add_memory_features(&mut vector, query);
    add_piece_features(&mut vector, outcome, candidate);
    add_score_features(&mut vector, &candidate.features, query.words.len() as f32);

    let doubt = doubt(outcome, candidate);
    vector[ConfidenceFeature::Doubt] = 3.0 * doubt;
    vector[ConfidenceFeature::DoubtRoot] = doubt.sqrt();
    vector[ConfidenceFeature::ExpectedEdits] = 3.0 * candidate.expected_edits;
    vector[ConfidenceFeature::ExpectedEditsRoot] = candidate.expected_edits.sqrt();
    vector[ConfidenceFeature::WordByWord] = word_by_word(query, outcome, candidate);
    vector[ConfidenceFeature::WordSureness] = word_sureness(&query.words, outcome.gathered());
    for &(id, _) in query.near.iter().take(4) {
        let likeness = kept_share(&candidate.text, &query.examples[id].pair.target);
        vector[ConfidenceFeature::Likeness] = vector[ConfidenceFeature::Likeness].max(likeness);
    }
    vector
}

fn add_input_features(vector: &mut ConfidenceFeatures, query: &Query) {
    let length = query.words.len() as f32;
    let share = |is: fn(&Word) -> bool| query.words.iter().filter(|word| is(word)).count() as f32 / length;
    vector[ConfidenceFeature::LogLength] = length.ln() / 2.0;
    vector[ConfidenceFeature::InverseLength] = 1.0 / length;
    vector[ConfidenceFeature::Verbs] = share(|word| matches!(word.upos, Upos::Verb | Upos::Aux));
    vector[ConfidenceFeature::FunctionWords] = share(|word| word.function);
    vector[ConfidenceFeature::NumbersAndCodes] = share(|word| word.key.is_class());
}

/// How well the memory knows the input.
fn add_memory_features(vector: &mut ConfidenceFeatures, query: &Query) {
    let examples = &query.examples;
    let similarity = |rank: usize| query.near.get(rank).map_or(0.0, |&(_, similarity)| similarity);
    vector[ConfidenceFeature::ClosestMatch] = similarity(0);
    vector[ConfidenceFeature::ClosestMatchCubed] = similarity(0).powi(3);
    vector[ConfidenceFeature::FourthMatch] = similarity(3);

    let content_words = query.words.iter().filter(|word| !word.function);
    let log_counts = content_words.map(|word| (1.0 + examples.with_key(word.key).len() as f32).ln());
    vector[ConfidenceFeature::Familiarity] = weighted_mean(log_counts.clone().map(|count| (count.min(4.0) / 4.0, 1.0)));
    vector[ConfidenceFeature::RarestWord] = log_counts.fold(5.0, f32::min) / 5.0;

    // Where the memory translates similar sentences freely, this one will be free too.
    vector[ConfidenceFeature::Literalness] = weighted_mean(query.near.iter().map(|&(id, similarity)| {
        let example = &examples[id];
        let percents: f32 = example.links.iter().map(|link| f32::from(link.percent)).sum();
        (percents / (50 * (example.source.len() + example.target.len())) as f32, similarity.powi(2))
    }));
}

fn add_piece_features(vector: &mut ConfidenceFeatures, outcome: &Decoding, candidate: &Candidate) {
    let mean = |value: fn(&Features) -> f32| {
        let pieces = outcome.options_of(candidate).map(|option| &option.features);
        weighted_mean(pieces.map(|piece| (value(piece), piece[Feature::Characters] + 0.2)))
    };
    vector[ConfidenceFeature::InLongPieces] = mean(|piece| (piece[Feature::Words] / 6.0).min(1.0));
    vector[ConfidenceFeature::PieceSureness] = mean(|piece| sureness(piece, Feature::Forward));
    vector[ConfidenceFeature::PieceSurenessInContext] = mean(|piece| sureness(piece, Feature::ForwardInContext));
    vector[ConfidenceFeature::Copies] = mean(|piece| piece[Feature::Copied]);
}

fn add_score_features(vector: &mut ConfidenceFeatures, features: &Features, length: f32) {
    let share = |feature: Feature| features[feature] / length;
    vector[ConfidenceFeature::Fluency] = features[Feature::WordModel] / (features[Feature::Words] + 1.0) / 3.0;
    vector[ConfidenceFeature::Forward] = share(Feature::Forward);
    vector[ConfidenceFeature::ForwardInContext] = share(Feature::ForwardInContext);
    vector[ConfidenceFeature::LexicalForward] = share(Feature::LexicalForward);
    vector[ConfidenceFeature::LexicalBackward] = share(Feature::LexicalBackward);
    vector[ConfidenceFeature::Pieces] = share(Feature::Pieces);
    vector[ConfidenceFeature::Rarity] = share(Feature::Rarity);
    vector[ConfidenceFeature::Disorder] = share(Feature::Disorder).min(2.0);
    vector[ConfidenceFeature::Jumps] = length.sqrt().recip() * features[Feature::Jumps].sqrt();
    vector[ConfidenceFeature::NearPairs] = share(Feature::NearPairs);
    vector[ConfidenceFeature::NearQuadruples] = share(Feature::NearQuadruples);
    vector[ConfidenceFeature::Unattested] =
        share(Feature::Untranslated) + share(Feature::Guessed) + share(Feature::Inflected);
    vector[ConfidenceFeature::DroppedOrInserted] = share(Feature::DroppedContent) + share(Feature::InsertedContent);
}

/// A piece's probability; one that was seen once counts as half as sure.
fn sureness(piece: &Features, log_probability: Feature) -> f32 {
    piece[log_probability].exp() * (1.0 - 0.5 * piece[Feature::Rarity])
}

fn doubt(outcome: &Decoding, candidate: &Candidate) -> f32 {
    let stems: FxHashSet<u32> = outcome.words_of(candidate).map(|placed| placed.word.stem).collect();
    let (mut missing, mut total) = (0.0, LEAST_TOTAL);
    for option in outcome.gathered().iter().filter(|option| option.part.origin == Origin::Example) {
        let vote = sureness(&option.features, Feature::ForwardInContext);
        for word in option.part.target() {
            let weight = vote * importance(word);
            total += weight;
            if !stems.contains(&word.stem) {
                missing += weight;
            }
        }
    }
    missing / total
}

fn word_by_word(query: &Query, outcome: &Decoding, candidate: &Candidate) -> f32 {
    let links = &query.models.links;
    weighted_mean(outcome.words_of(candidate).zip(&candidate.places).map(|(placed, place)| {
        let source = placed.source.map(|source| &query.words[usize::from(source)]);
        let probability = source.map_or(0.0, |source| links.translation_probabilities(source, &placed.word)[1]);
        (probability, place.len() as f32 + 1.0)
    }))
}

fn word_sureness(input: &[Word], options: &[TranslationOption]) -> f32 {
    let mut surest = vec![0.0; input.len()];
    for option in options {
        if option.part.cover.count_ones() == 1 && option.part.origin == Origin::Example {
            let word = option.span.start;
            surest[word] = option.features[Feature::Forward].exp().max(surest[word]);
        }
    }
    weighted_mean(surest.into_iter().zip(input.iter().map(importance)))
}

fn importance(word: &Word) -> f32 {
    if word.function { FUNCTION_WORD_WEIGHT } else { 1.0 }
}

/// Of values, each with its weight.
fn weighted_mean(values: impl Iterator<Item = (f32, f32)>) -> f32 {
    let (mut sum, mut total) = (0.0, LEAST_TOTAL);
    for (value, weight) in values {
        sum += value * weight;
        total += weight;
    }
    sum / total
}
