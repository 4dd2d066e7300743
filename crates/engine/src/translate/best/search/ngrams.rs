//! The features of target n-grams: the language models of words and of classes, and two cache models, of
//! the translations of similar sentences and of the last ones confirmed.

use rustc_hash::FxHashMap;

use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_text::words::WordKind;

use crate::learn::language_model::{Context, LanguageModel};
use crate::translate::query::Query;
use crate::translate::weights::Feature;

const RECENT_EXAMPLES: usize = 200;
/// A recent example counts this much whatever it is about, and the rest by its overlap with the input.
const RECENT_BASE: f32 = 0.3;
const RECENT_BY_OVERLAP: f32 = 0.7;
/// Function words are few, so even a small memory has seen those that go together.
const UNSEEN_FUNCTION_PAIR: f32 = 3.0;

const LONGEST_GRAM: usize = 4;
/// By the length of the n-gram.
const RECENT: [Feature; 3] = [Feature::RecentWords, Feature::RecentPairs, Feature::RecentTriples];
const NEAR: [Feature; LONGEST_GRAM] =
    [Feature::NearWords, Feature::NearPairs, Feature::NearTriples, Feature::NearQuadruples];

/// How strongly the caches hold an n-gram, from 0 to 1.
#[derive(Clone, Copy, Default)]
struct Cached {
    near: f32,
    recent: f32,
}

/// Of one word after one context.
#[derive(Clone, Copy)]
struct WordScores {
    log_probability: f32,
    next: Context,
    /// For the n-grams that end in the word, the shortest first.
    grams: [Cached; LONGEST_GRAM],
}

pub(super) struct NgramScorer<'a> {
    word_model: &'a LanguageModel,
    class_model: &'a LanguageModel,
    /// By the hash of an n-gram.
    cache: FxHashMap<u64, Cached>,
    scored_words: FxHashMap<(Context, u32), WordScores>,
    scored_classes: FxHashMap<(Context, u32), (f32, Context)>,
}

impl<'a> NgramScorer<'a> {
    pub(super) fn new(query: &Query<'a>) -> Self {
        let (examples, models) = (&query.examples, &query.models);
        let mut cache = FxHashMap::<u64, Cached>::default();
        for &(id, similarity) in &query.near {
            for_each_fitting_gram(&query.words, &examples[id], |gram| {
                let near = &mut cache.entry(gram).or_default().near;
                *near += (1.0 - *near) * similarity * similarity;
            });
        }
        for id in examples.confirmed().take(RECENT_EXAMPLES).filter(|&id| query.overlap(id) > 0.0) {
            let (recency, relevance) = (query.recency(id), RECENT_BASE + RECENT_BY_OVERLAP * query.overlap(id));
            for_each_fitting_gram(&query.words, &examples[id], |gram| {
                let recent = &mut cache.entry(gram).or_default().recent;
                *recent += (1.0 - *recent) * recency * relevance;
            });
        }
        Self {
            word_model: &models.words,
            class_model: &models.classes,
            cache,
            scored_words: FxHashMap::default(),
            scored_classes: FxHashMap::default(),
        }
    }

    /// Reports the features of more words, and returns the two models' contexts after them.
    pub(super) fn score(
        &mut self,
        [mut words, mut classes]: [Context; 2],
        symbols: &[[u32; 2]],
        add: &mut impl FnMut(Feature, f32),
    ) -> [Context; 2] {
        for &[word, class] in symbols {
            words = self.score_word(words, word, add);
            classes = self.score_class(classes, class, add);
        }
        [words, classes]
    }

    fn score_word(&mut self, context: Context, word: u32, add: &mut impl FnMut(Feature, f32)) -> Context {
        let scores = self.scored_words.entry((context, word)).or_insert_with(|| {
            let (log_probability, next) = self.word_model.score(context, word);
            let mut grams = [Cached::default(); LONGEST_GRAM];
            for (cached, gram) in grams.iter_mut().zip(context.grams(word)) {
                *cached = self.cache.get(&gram).copied().unwrap_or_default();
            }
            WordScores { log_probability, next, grams }
        });
        add(Feature::WordModel, scores.log_probability);
        for (&feature, cached) in RECENT.iter().zip(&scores.grams) {
            add(feature, cached.recent);
        }
        for (&feature, cached) in NEAR.iter().zip(&scores.grams) {
            add(feature, cached.near);
        }
        scores.next
    }

    fn score_class(&mut self, context: Context, class: u32, add: &mut impl FnMut(Feature, f32)) -> Context {
        let (log_probability, next) =
            *self.scored_classes.entry((context, class)).or_insert_with(|| self.class_model.score(context, class));
        add(Feature::ClassModel, log_probability);
        let weight = if next.ends_in_function_word() { UNSEEN_FUNCTION_PAIR } else { 1.0 };
        add(Feature::Ungrammatical, weight * f32::from(context.ends_in_function_word() && !next.knows_pair()));
        next
    }
}

/// Visits the n-grams of an example's target that translate nothing but what the input has too.
fn for_each_fitting_gram(input: &[Word], example: &Example, mut visit: impl FnMut(u64)) {
    let is_in_input = |source: usize| input.iter().any(|word| word.concept() == example.source[source].concept());
    let fits = |target: usize| example.sources_of(target).all(is_in_input);
    // The start of the sentence always fits.
    let mut fitting_words = 1;
    for (at, (context, symbol)) in Context::walk(example.target.iter().map(|word| word.key.0)).enumerate() {
        // A function word goes with its head, with which it may agree.
        let head = match example.target.get(at) {
            Some(word) if word.function && word.kind == WordKind::Word => word.head(),
            _ => None,
        };
        fitting_words = if fits(at) && head.is_none_or(fits) { fitting_words + 1 } else { 0 };
        context.grams(symbol).take(fitting_words.min(LONGEST_GRAM)).for_each(&mut visit);
    }
}
