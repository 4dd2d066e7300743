//! How familiar a run of target words is: to the language models, to the translations of similar
//! sentences, and to the last ones confirmed.

use rustc_hash::FxHashMap;

use crate::learn::language_model::{Context, LanguageModel};
use crate::translate::query::Query;
use crate::translate::weights::Feature;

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
    models: [&'a LanguageModel; 2],
    /// By the hash of a gram: the weight of similar sentences that have it, and of recent ones.
    grams: FxHashMap<u64, [f32; 2]>,
    words: FxHashMap<(Context, u32), Echo>,
    classes: FxHashMap<(Context, u32), (f32, Context)>,
}

impl<'a> Echoes<'a> {
    pub(super) fn new(query: &Query<'a>) -> Self {
        let (examples, models) = (&query.engine.examples, &query.engine.models);
        let mut grams = FxHashMap::<u64, [f32; 2]>::default();
        for &(id, similarity) in &query.near {
            let example = &examples[id];
            let in_input =
                |source: usize| query.words.iter().any(|word| word.concept() == example.source[source].concept());
            // Only runs that translate nothing but what the input has too.
            let mut run = 1;
            for (at, (context, symbol)) in Context::walk(example.target.iter().map(|word| word.key.0)).enumerate() {
                run = if example.sources_of(at).all(in_input) { run + 1 } else { 0 };
                for gram in context.grams(symbol).take(run.min(NEAR.len())) {
                    let weight = &mut grams.entry(gram).or_default()[0];
                    *weight += (1.0 - *weight) * similarity * similarity;
                }
            }
        }
        for id in examples.confirmed().take(RECENT_EXAMPLES) {
            for (context, symbol) in Context::walk(examples[id].target.iter().map(|word| word.key.0)) {
                for gram in context.grams(symbol).skip(1).take(1) {
                    let weight = &mut grams.entry(gram).or_default()[1];
                    *weight = weight.max(query.recency(id));
                }
            }
        }
        Self {
            models: [&models.words, &models.classes],
            grams,
            words: FxHashMap::default(),
            classes: FxHashMap::default(),
        }
    }

    /// Reports the features of more words, and returns the contexts after them.
    pub(super) fn read(
        &mut self,
        [mut words, mut classes]: [Context; 2],
        symbols: &[[u32; 2]],
        add: &mut impl FnMut(Feature, f32),
    ) -> [Context; 2] {
        for &[word, class] in symbols {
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
            let (score, next) =
                *self.classes.entry((classes, class)).or_insert_with(|| self.models[1].score(classes, class));
            add(Feature::ClassModel, score);
            (words, classes) = (echo.next, next);
        }
        [words, classes]
    }
}
