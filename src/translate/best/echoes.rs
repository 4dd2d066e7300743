//! How familiar a run of target words is: to the language models, to the translations of similar
//! sentences, and to the last ones confirmed.

use rustc_hash::FxHashMap;

use crate::learn::language_model::{Context, LanguageModel};
use crate::memory::examples::ExampleId;
use crate::syntax::word::Word;
use crate::text::words::WordKind;
use crate::translate::query::Query;
use crate::translate::weights::Feature;

const RECENT_EXAMPLES: usize = 200;
const RECENT: [Feature; 3] = [Feature::RecentWords, Feature::RecentPairs, Feature::RecentTriples];
const NEAR: [Feature; 4] = [Feature::NearWords, Feature::NearPairs, Feature::NearTriples, Feature::NearQuadruples];

#[derive(Clone, Copy)]
struct Echo {
    score: f32,
    next: Context,
    near: [f32; 4],
    recent: [f32; 4],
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
                    context.grams(symbol).take(run.min(NEAR.len()))
                },
            )
        };
        for &(id, similarity) in &query.near {
            for gram in fitting(id) {
                let weight = &mut grams.entry(gram).or_default()[0];
                *weight += (1.0 - *weight) * similarity * similarity;
            }
        }
        for id in examples.confirmed().take(RECENT_EXAMPLES).filter(|&id| query.overlap(id) > 0.0) {
            for gram in fitting(id) {
                let weight = &mut grams.entry(gram).or_default()[1];
                *weight += (1.0 - *weight) * query.recency(id) * (0.3 + 0.7 * query.overlap(id));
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
                let mut echo = Echo { score, next, near: [0.0; 4], recent: [0.0; 4] };
                for (length, gram) in words.grams(word).take(NEAR.len()).enumerate() {
                    let [near, recent] = self.grams.get(&gram).copied().unwrap_or_default();
                    echo.near[length] = near;
                    echo.recent[length] = recent;
                }
                echo
            });
            add(Feature::WordModel, echo.score);
            RECENT.iter().zip(echo.recent).for_each(|(&feature, value)| add(feature, value));
            NEAR.iter().zip(echo.near).for_each(|(&feature, value)| add(feature, value));
            let (score, next) =
                *self.classes.entry((classes, class)).or_insert_with(|| self.models[1].score(classes, class));
            add(Feature::ClassModel, score);
            // Function words are few, so even a small memory has seen those that go together.
            let weight = 1.0 + 2.0 * f32::from(next.ends_in_function_word());
            add(Feature::Ungrammatical, weight * f32::from(classes.ends_in_function_word() && !next.knows_pair()));
            (words, classes) = (echo.next, next);
        }
        [words, classes]
    }
}
