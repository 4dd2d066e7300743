//! One way to translate some of the input's words, with its features.

use crate::learn::language_model::word_class;
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::draft::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, extent, members};
use crate::translate::weights::{Feature, Features};

/// A content word may go without a translation only if this share of its occurrences do.
pub(super) const OFTEN_UNLINKED: f32 = 0.4;

/// Where the source of the next piece lies, seen from the source of one piece.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    Straight,
    Swapped,
    Ahead,
    Behind,
}

impl Turn {
    pub(super) const EVEN: [f32; 4] = [-0.7, -2.3, -1.6, -1.6];

    pub(super) fn between(first: &std::ops::Range<usize>, next: &std::ops::Range<usize>) -> Self {
        match () {
            () if next.start == first.end => Self::Straight,
            () if next.end == first.start => Self::Swapped,
            () if next.start >= first.start => Self::Ahead,
            () => Self::Behind,
        }
    }
}

#[derive(Clone)]
pub(in crate::translate) struct Choice {
    pub(in crate::translate) part: Part,
    pub(super) features: Features,
    /// Each word's symbols for the word model and the class model.
    pub(super) symbols: Vec<[u32; 2]>,
    /// The log probability of each [`Turn`] into the piece, and out of it.
    pub(super) turns: [[f32; 4]; 2],
    pub(super) span: std::ops::Range<usize>,
    /// The first of its input words in the expected order, and the one after the last.
    pub(super) ranks: std::ops::Range<usize>,
}

impl Choice {
    /// With the features that follow from the words alone.
    pub(super) fn new(query: &Query, part: Part, vocabulary: &Vocabulary) -> Self {
        let (mut features, links) = (Features::default(), &query.engine.models.links);
        let is_attested = matches!(part.origin, Origin::Example | Origin::Kept | Origin::Inflected);
        let [source_profile, target_profile] = query.engine.profiles();
        let mut translated: Cover = 0;
        for placed in &part.words {
            let word = &placed.word;
            features[Feature::Words] += 1.0;
            features[Feature::FunctionWords] += f32::from(word.function && word.kind == WordKind::Word);
            features[Feature::Characters] += vocabulary[word.form].chars().count() as f32 / 5.0;
            translated |= placed.source.map_or(0, |source| 1 << source);
            // A number is written by rule, whichever words that takes.
            let is_number = placed.source.is_some_and(|source| query.words[usize::from(source)].key.is_class())
                && placed.capital.is_infinite();
            if is_attested && !is_number {
                let probability = match placed.source {
                    Some(source) => links.translation_probabilities(&query.words[usize::from(source)], word)[1],
                    None => links.unlinked_share(word, 1),
                };
                features[Feature::LexicalForward] += probability.max(1e-3).ln();
                let inserted = if word.function { Feature::InsertedFunction } else { Feature::InsertedContent };
                features[inserted] += f32::from(placed.source.is_none());
            }
        }
        let is_rewritten = |input: usize| {
            part.words.iter().any(|placed| placed.source == Some(input as u8) && placed.capital.is_infinite())
        };
        for (input, word) in members(part.cover)
            .filter(|&input| is_attested && !is_rewritten(input))
            .map(|input| (input, &query.words[input]))
        {
            let targets =
                part.words.iter().filter(|placed| translated >> input & 1 == 0 || placed.source == Some(input as u8));
            let probability =
                targets.map(|placed| links.translation_probabilities(word, &placed.word)[0]).fold(0.0, f32::max);
            let is_dropped = translated >> input & 1 == 0 && probability < 0.1;
            features[Feature::LexicalBackward] +=
                if is_dropped { links.unlinked_share(word, 0) } else { probability }.max(1e-3).ln();
            features[if word.function { Feature::DroppedFunction } else { Feature::DroppedContent }] +=
                f32::from(is_dropped);
            let is_empty_handed = part.words.iter().all(|placed| placed.word.function || placed.source.is_some());
            features[Feature::Lost] += f32::from(match word.negates(source_profile, vocabulary) {
                true => {
                    part.words
                        .iter()
                        .all(|placed| placed.word.function && !placed.word.negates(target_profile, vocabulary))
                        && !target_profile.negations.is_empty()
                        && part.cover.count_ones() <= 3
                }
                false => {
                    is_dropped && !word.function && is_empty_handed && links.unlinked_share(word, 0) < OFTEN_UNLINKED
                }
            });
        }
        for (stems, weight) in members(part.cover).filter_map(|input| query.latest[input].as_ref()) {
            let missing = stems.iter().filter(|&&stem| part.words.iter().all(|placed| placed.word.stem != stem));
            features[Feature::Latest] -= weight * missing.count() as f32 / stems.len() as f32;
        }
        features[Feature::Pieces] = 1.0;
        let span = extent(part.cover);
        features[Feature::Gapped] =
            f32::from(part.origin != Origin::Kept && span.len() > part.cover.count_ones() as usize);
        match part.origin {
            Origin::Example | Origin::Kept | Origin::Term => {}
            Origin::Inflected => features[Feature::Inflected] = 1.0,
            Origin::Synonym => features[Feature::Paraphrased] = 1.0,
            Origin::Dictionary | Origin::Induced | Origin::Compound | Origin::Transliterated => {
                features[Feature::Guessed] = 1.0
            }
            Origin::Copied => features[Feature::Copied] = 1.0,
            Origin::Untranslated => features[Feature::Untranslated] = 1.0,
        }
        let ranks = extent(crate::translate::query::cover(members(part.cover).map(|word| query.ranks[word])));
        let symbols =
            part.words.iter().map(|placed| [placed.word.key.0, word_class(&placed.word, vocabulary)]).collect();
        Self { part, features, symbols, turns: [Turn::EVEN; 2], span, ranks }
    }
}
