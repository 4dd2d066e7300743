//! One input sentence, with what every engine needs to know about it.

use std::ops::Range;

use rapidfuzz::distance::levenshtein::BatchComparator;
use rustc_hash::FxHashMap;

use super::Engine;
use crate::align::order::Precedence;
use crate::learn::surface::Placed;
use crate::lexicon::Hit;
use crate::memory::examples::{ExampleId, Examples, Occurrence};
use crate::syntax::tree::Token;
use crate::syntax::word::{self, Word};
pub(super) use crate::text::bits::{Cover, cover, extent, members};
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;

const NEAR_EXAMPLES: usize = 32;
/// About how many examples in a row share their subject and their translator.
const PAGE: f32 = 70.0;
/// A confirmation counts half after this many later ones.
const HALF_LIFE: f32 = 40.0;

pub(super) struct Query<'a> {
    pub(super) engine: &'a Engine,
    pub(super) words: Vec<Word>,
    pub(super) precedence: Precedence,
    /// The words in the order expected of the target, and each word's place in that.
    pub(super) order: Vec<usize>,
    pub(super) ranks: Vec<usize>,
    /// The most similar examples with their similarity, the best first.
    pub(super) near: Vec<(ExampleId, f32)>,
    pub(super) terms: Vec<Hit<'a>>,
    /// For each content word, how a translator last translated it, with that confirmation's weight.
    pub(super) latest: Vec<Option<(Vec<u32>, f32)>>,
    /// Gathered only if the engine `kyoto` meets a word that no subtree covers.
    pub(super) choices: super::best::Choices,
    overlaps: Vec<f32>,
    recency: FxHashMap<ExampleId, f32>,
}

impl<'a> Query<'a> {
    /// `tokens` is a tree of 1 to [`crate::memory::analysis::MOST_WORDS`] words.
    pub(super) fn new(engine: &'a Engine, tokens: &[Token], vocabulary: &mut Vocabulary) -> Self {
        let mut words = word::intern(tokens, vocabulary);
        engine.rules.limit_analysis(&mut words);
        let precedence = engine.alignment.order.precedence(&words);
        let order: Vec<usize> = precedence.best_order().into_iter().map(usize::from).collect();
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &word)| ranks[word] = rank);
        let overlaps = engine.examples.overlaps(&words);
        let comparator = BatchComparator::new(words.iter().map(|word| word.key.0));
        let rate = |id: ExampleId| {
            let edits = comparator.normalized_similarity(engine.examples[id].source.iter().map(|word| word.key.0));
            (id, 0.6 * edits as f32 + 0.4 * overlaps[id.index()])
        };
        let mut near: Vec<_> = Examples::highest(&overlaps, 80).into_iter().map(rate).collect();
        near.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.0.cmp(&a.0)));
        near.truncate(NEAR_EXAMPLES);
        let confirmed = engine.examples.confirmed().take(2000).enumerate();
        let recency: FxHashMap<_, _> = confirmed.map(|(age, id)| (id, HALF_LIFE / (HALF_LIFE + age as f32))).collect();
        let latest_translation = |word: &Word| {
            let at = engine
                .examples
                .with_concept(word.lemma)
                .iter()
                .rev()
                .take(50)
                .find(|at| recency.contains_key(&at.example))?;
            let example = &engine.examples[at.example];
            let links = example
                .links
                .iter()
                .filter(|link| link.source() == usize::from(at.word) && !example.target[link.target()].function);
            let sureness = f32::from(links.clone().map(|link| link.percent).max()?) / 100.0;
            let stems = links.map(|link| example.target[link.target()].stem).collect();
            (!word.function && word.kind == WordKind::Word).then_some((stems, sureness * recency[&at.example]))
        };
        let latest = words.iter().map(latest_translation).collect();
        let terms = engine.lexicon.terms.find_longest(&words, vocabulary);
        Self {
            engine,
            words,
            precedence,
            order,
            ranks,
            near,
            terms,
            latest,
            choices: Default::default(),
            overlaps,
            recency,
        }
    }

    /// How much of the input an example's source shares, from 0 to 1.
    pub(super) fn overlap(&self, example: ExampleId) -> f32 {
        self.overlaps[example.index()]
    }

    /// How close an example stands in the memory to the most similar ones, as on the same page of a manual.
    pub(super) fn topic(&self, example: ExampleId) -> f32 {
        let closeness = |&(near, similarity): &(ExampleId, f32)| {
            similarity * PAGE / (PAGE + near.index().abs_diff(example.index()) as f32)
        };
        self.near.iter().take(12).map(closeness).fold(0.0, f32::max)
    }

    /// 1 for the example confirmed last, falling towards the 0 of an imported one.
    pub(super) fn recency(&self, example: ExampleId) -> f32 {
        self.recency.get(&example).copied().unwrap_or(0.0)
    }

    /// At most `most` of the occurrences: half from the most similar and most recent examples, and
    /// half from all over the memory.
    pub(super) fn sample(
        &self,
        all: impl ExactSizeIterator<Item = Occurrence> + Clone,
        most: usize,
    ) -> Vec<Occurrence> {
        if all.len() <= most {
            return all.collect();
        }
        let stride = all.len().div_ceil(most / 2);
        let oldest_recent = self.engine.examples.confirmed().take(most / 2).last();
        let (mut sample, mut rated, mut floor) = (Vec::with_capacity(most), Vec::with_capacity(2 * most), 0.0);
        let keep_best = |rated: &mut Vec<(f32, Occurrence)>| {
            if rated.len() <= most / 2 {
                return 0.0;
            }
            let floor = rated.select_nth_unstable_by(most / 2, |a, b| b.0.total_cmp(&a.0)).1.0;
            rated.truncate(most / 2);
            floor
        };
        sample.extend(all.clone().step_by(stride));
        for (index, at) in all.enumerate() {
            let is_recent = oldest_recent.is_some_and(|oldest| at.example >= oldest);
            let rating = self.overlap(at.example) + if is_recent { 0.3 * self.recency(at.example) } else { 0.0 };
            if rating > floor && index % stride != 0 {
                rated.push((rating, at));
                if rated.len() == 2 * most {
                    floor = keep_best(&mut rated);
                }
            }
        }
        keep_best(&mut rated);
        sample.extend(rated.into_iter().map(|(_, at)| at));
        sample
    }

    /// The text of a translation, and where each of its words stands in it.
    pub(super) fn write(&self, words: &[Placed], vocabulary: &Vocabulary) -> (String, Vec<Range<usize>>) {
        self.engine.models.surface.write(&self.words, words, self.engine.profiles()[1], vocabulary)
    }

    /// Target text from a glossary or a rule, as words.
    pub(super) fn target_words(&self, text: &str, vocabulary: &mut Vocabulary) -> Vec<Word> {
        let mut tokens = self.engine.analysers[1].tokenize(text);
        tokens.truncate(crate::memory::analysis::MOST_WORDS);
        self.engine.analysers[1].annotate(&mut tokens);
        word::intern(&tokens, vocabulary)
    }
}
