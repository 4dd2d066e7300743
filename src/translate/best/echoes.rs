//! How familiar a run of target words is: to the language models, to the translations of similar
//! sentences, and to the last ones confirmed.

use rustc_hash::FxHashMap;

use crate::learn::language_model::{Context, LanguageModel};
use crate::memory::examples::ExampleId;
use crate::syntax::word::Word;
use crate::text::words::WordKind;
use crate::translate::query::Query;
use crate::translate::weights::Feature;

/// Of words, of their classes, and of words with their sources.
pub(super) const MODELS: usize = 3;
const RECENT_EXAMPLES: usize = 100;
const NEAR: [Feature; 4] = [Feature::NearWords, Feature::NearPairs, Feature::NearTriples, Feature::NearQuadruples];

#[derive(Clone, Copy)]
struct Echo {
    score: f32,
    next: Context,
    near: [f32; 4],
    recent: f32,
}

pub(super) struct Echoes<'a> {
    models: [&'a LanguageModel; MODELS],
    /// By the hash of a gram: the weight of similar sentences that have it, and of recent ones.
    grams: FxHashMap<u64, [f32; 2]>,
    words: FxHashMap<(Context, u32), Echo>,
    others: [FxHashMap<(Context, u32), (f32, Context)>; MODELS - 1],
}

impl<'a> Echoes<'a> {
    pub(super) fn new(query: &Query<'a>) -> Self {
        let (examples, models) = (&query.engine.examples, &query.engine.models);
        let mut grams = FxHashMap::<u64, [f32; 2]>::default();
        // The grams of an example's target that translate nothing but what the input has too. A function
        // word goes with its head, with which it may agree.
        let fitting = |id: ExampleId| {
            let example = &examples[id];
            let in_input =
                |source: usize| query.words.iter().any(|word| word.concept() == example.source[source].concept());
            let fits = move |at: usize| {
                let head = example
                    .target
                    .get(at)
                    .filter(|word| word.function && word.kind == WordKind::Word)
                    .and_then(Word::head);
                [at].into_iter().chain(head).flat_map(|at| example.sources_of(at)).all(in_input)
            };
            let mut run = 1;
            Context::walk(example.target.iter().map(|word| word.key.0)).enumerate().flat_map(
                move |(at, (context, symbol))| {
                    run = if fits(at) { run + 1 } else { 0 };
                    context.grams(symbol).take(run.min(NEAR.len())).enumerate()
                },
            )
        };
        for &(id, similarity) in &query.near {
            for (_, gram) in fitting(id) {
                let weight = &mut grams.entry(gram).or_default()[0];
                *weight += (1.0 - *weight) * similarity * similarity;
            }
        }
        for id in examples.confirmed().take(RECENT_EXAMPLES).filter(|&id| query.overlap(id) > 0.0) {
            for (_, gram) in fitting(id).filter(|(length, _)| *length == 1) {
                let weight = &mut grams.entry(gram).or_default()[1];
                *weight = weight.max(query.recency(id));
            }
        }
        Self {
            models: [&models.words, &models.classes, &models.linked_words],
            grams,
            words: FxHashMap::default(),
            others: Default::default(),
        }
    }

    /// Reports the features of more words, and returns the contexts after them.
    pub(super) fn read(
        &mut self,
        mut contexts: [Context; MODELS],
        symbols: &[[u32; MODELS]],
        add: &mut impl FnMut(Feature, f32),
    ) -> [Context; MODELS] {
        for symbols in symbols {
            let (words, word) = (contexts[0], symbols[0]);
            let echo = self.words.entry((words, word)).or_insert_with(|| {
                let (score, next) = self.models[0].score(words, word);
                let mut echo = Echo { score, next, near: [0.0; 4], recent: 0.0 };
                for (length, gram) in words.grams(word).take(NEAR.len()).enumerate() {
                    let [near, recent] = self.grams.get(&gram).copied().unwrap_or_default();
                    echo.near[length] = near;
                    echo.recent += recent;
                }
                echo
            });
            add(Feature::WordModel, echo.score);
            add(Feature::RecentPairs, echo.recent);
            NEAR.iter().zip(echo.near).for_each(|(&feature, value)| add(feature, value));
            contexts[0] = echo.next;
            for (model, feature) in [(1, Feature::ClassModel), (2, Feature::LinkedWordModel)] {
                let (context, symbol) = (contexts[model], symbols[model]);
                let (score, next) = *self.others[model - 1]
                    .entry((context, symbol))
                    .or_insert_with(|| self.models[model].score(context, symbol));
                add(feature, score);
                if feature == Feature::ClassModel && context.ends_in_function_word() && !next.knows_pair() {
                    add(Feature::Ungrammatical, 1.0);
                }
                contexts[model] = next;
            }
        }
        contexts
    }
}
