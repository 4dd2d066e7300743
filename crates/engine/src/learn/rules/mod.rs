//! General knowledge induced from the aligned memory: a dictionary, paradigms, shallow rules and tree rules.

pub(crate) mod apertium;
pub(crate) mod dictionary;
mod headwords;
pub(crate) mod paradigms;
mod patterns;
pub(crate) mod shallow;
#[cfg(test)]
mod tests;
pub mod tree;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use reibun_language::lexicon::{Lexicon, NamedEntry};
use reibun_language::syntax::phrases::PhraseTree;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_memory::pairs::{MemoryId, PairId};
use reibun_text::bits::{Cover, cover, members};
use reibun_text::hashing::hash_text;
use reibun_text::language::Profile;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use dictionary::Dictionary;
use paradigms::Paradigms;
use shallow::ShallowRules;
use tree::{TreePair, TreeRules};

/// With fewer sentences, hardly any pattern occurs often enough to be a rule.
pub(crate) const LEAST_SENTENCES: usize = 30;
/// Rules have settled by then, so a larger memory is sampled. The dictionary reads all of it.
const MOST_RULE_SENTENCES: usize = 20_000;
/// How many pairs an entry or a rule names as its evidence.
const EXAMPLES_KEPT: usize = 3;
/// The share of the words that the paper's smaller morphological dictionaries knew.
const LOWER_COVERAGE: f32 = 0.89;

#[derive(Clone, Copy, PartialEq, Debug, clap::Args)]
pub struct RuleSettings {
    /// The most source words in a shallow rule; the project's setting by default, or else 5
    #[arg(long, value_name = "WORDS", value_parser = clap::value_parser!(u8).range(1..=12))]
    pub max_length: Option<u8>,
    /// Learn as if the morphology knew only the commonest 89% of the words
    #[arg(long)]
    pub lower_coverage: bool,
    /// Learn from so many sentences, taken evenly from the memory
    #[arg(long, value_name = "COUNT")]
    pub sentences: Option<usize>,
}

impl RuleSettings {
    pub const USUAL: Self = Self { max_length: None, lower_coverage: false, sentences: None };

    pub fn max_length(self) -> usize {
        self.max_length.unwrap_or(5).into()
    }
}

/// The rules that a person has switched off, by the hashes of their names.
pub(crate) type SwitchedOff = FxHashSet<u64>;

/// An aligned sentence pair, seen from either side.
pub struct Lesson {
    pair: PairId,
    words: [Vec<Word>; 2],
    /// For each word of each side, the other side's words that it is linked to.
    partners: [Vec<Cover>; 2],
}

impl Lesson {
    pub fn new(example: &Example, is_reversed: bool) -> Self {
        let mut words = [example.source.clone(), example.target.clone()];
        let mut partners = words.each_ref().map(|words| vec![0; words.len()]);
        for link in &example.links {
            partners[SOURCE][link.source()] |= 1 << link.target();
            partners[TARGET][link.target()] |= 1 << link.source();
        }
        words.rotate_left(is_reversed.into());
        partners.rotate_left(is_reversed.into());
        Self { pair: example.pair.id, words, partners }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Rules {
    /// How many they were learned from.
    pub sentences: usize,
    /// If they were learned in an attached memory, the ids of their examples are its rows.
    pub memory: MemoryId,
    pub dictionary: Dictionary,
    pub paradigms: Paradigms,
    pub(crate) shallow: ShallowRules,
    pub tree: TreeRules,
    /// With lower coverage, the only words that have a lemma, a tag and features.
    analysed: Option<FxHashSet<WordId>>,
}

/// At most `most` of the items, taken evenly.
pub(crate) fn evenly<T>(items: impl ExactSizeIterator<Item = T>, most: usize) -> impl Iterator<Item = T> {
    let count = items.len().max(1);
    let most = most.min(count);
    items.enumerate().filter(move |(at, _)| at * most / count != (at + 1) * most / count).map(|(_, item)| item)
}

fn note_example(examples: &mut Vec<PairId>, pair: PairId) {
    if examples.len() < EXAMPLES_KEPT && !examples.contains(&pair) {
        examples.push(pair);
    }
}

/// The commonest first; of equally common ones, the least.
fn ranked<K: Ord>(counts: impl IntoIterator<Item = (K, u32)>) -> Vec<(K, u32)> {
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    ranked
}

impl Rules {
    pub fn learn(lessons: Vec<Lesson>, settings: RuleSettings, source: &Profile, vocabulary: &Vocabulary) -> Self {
        let mut lessons: Vec<Lesson> =
            evenly(lessons.into_iter(), settings.sentences.unwrap_or(usize::MAX >> 32)).collect();
        let mut rules = Self {
            sentences: lessons.len(),
            analysed: settings.lower_coverage.then(|| commonest(&lessons)),
            ..Self::default()
        };
        lessons.iter_mut().flat_map(|lesson| &mut lesson.words).for_each(|words| rules.limit_analysis(words));
        let paradigms = || Paradigms::learn(lessons.iter().flat_map(|lesson| &lesson.words[TARGET]), vocabulary);
        (rules.dictionary, rules.paradigms) = rayon::join(|| Dictionary::learn(&lessons, vocabulary), paradigms);
        let sample: Vec<&Lesson> = evenly(lessons.iter(), MOST_RULE_SENTENCES).collect();
        let shallow = || patterns::learn(&sample, &rules, settings.max_length(), source.head_final, vocabulary);
        let tree = || TreeRules::learn(sample.par_iter().map(|lesson| rules.tree_pair(lesson, vocabulary)));
        (rules.shallow, rules.tree) = rayon::join(shallow, tree);
        rules
    }

    /// The names under which a person has switched off this source with this translation.
    pub fn switches<'a>(
        &self,
        unit: [&[Word]; 2],
        lexicon: &'a Lexicon,
        vocabulary: &Vocabulary,
    ) -> impl Iterator<Item = &'a NamedEntry> {
        lexicon
            .switched_off_entries
            .iter()
            .filter(move |entry| self.dictionary.headwords.names(entry, unit, vocabulary))
    }

    pub fn is_on(&self, unit: [&[Word]; 2], lexicon: &Lexicon, vocabulary: &Vocabulary) -> bool {
        self.switches(unit, lexicon, vocabulary).next().is_none()
    }

    /// Takes their analysis from the words that a morphology of lower coverage would not know.
    pub(crate) fn limit_analysis(&self, words: &mut [Word]) {
        for word in words.iter_mut().filter(|word| {
            self.analysed.as_ref().is_some_and(|known| word.kind == WordKind::Word && !known.contains(&word.key))
        }) {
            (word.lemma, word.upos, word.feats) = (word.key, Upos::X, WordId::default());
        }
    }

    /// The source words that have a translation of their own. The others are instantiated in tree rules.
    pub(crate) fn translatable(&self, words: &[Word]) -> Cover {
        let is_dropped = |at: usize| {
            self.dictionary
                .translations(&words[at..=at])
                .next()
                .is_some_and(|best| best.words.is_empty() && best.share > 0.5)
        };
        cover((0..words.len()).filter(|&at| !words[at].function && !is_dropped(at)))
    }

    /// The words of each side where a lesson shows an entry.
    pub(crate) fn locate_entry(
        &self,
        entry: &NamedEntry,
        lesson: &Lesson,
        vocabulary: &Vocabulary,
    ) -> Option<[Cover; 2]> {
        let runs =
            |side: usize| self.dictionary.headwords.find(entry, side, &lesson.words[side], vocabulary).map(cover);
        runs(0).find_map(|source| {
            let linked = members(source).fold(0, |all, at| all | lesson.partners[SOURCE][at]);
            Some([source, runs(1).find(|target| target & linked != 0)?])
        })
    }

    /// The words of each side where a lesson follows the shallow or tree rule of this name.
    pub(crate) fn locate_rule(&self, name: &str, lesson: &Lesson, vocabulary: &Vocabulary) -> Option<[Cover; 2]> {
        let id = hash_text(name);
        match self.shallow.rules.iter().find(|rule| rule.id == id) {
            Some(rule) => patterns::locate(rule, lesson, self, vocabulary),
            None => self.tree.locate(id, &self.tree_pair(lesson, vocabulary)),
        }
    }

    fn tree_pair(&self, lesson: &Lesson, vocabulary: &Vocabulary) -> TreePair {
        let [source, target] = &lesson.words;
        let translatable = [self.translatable(source), cover((0..target.len()).filter(|&at| !target[at].function))];
        let matches = (0..source.len())
            .map(|at| if translatable[SOURCE] >> at & 1 == 1 { lesson.partners[SOURCE][at] } else { 0 })
            .collect();
        TreePair {
            pair: lesson.pair,
            trees: [source, target].map(|words| PhraseTree::derive(words, vocabulary)),
            translatable,
            matches,
        }
    }
}

fn commonest(lessons: &[Lesson]) -> FxHashSet<WordId> {
    let of_side = |side: usize| {
        let mut counts = FxHashMap::<WordId, u32>::default();
        let words = lessons.iter().flat_map(|lesson| &lesson.words[side]).filter(|word| word.kind == WordKind::Word);
        words.for_each(|word| *counts.entry(word.key).or_default() += 1);
        let mut room = LOWER_COVERAGE * counts.values().sum::<u32>() as f32;
        ranked(counts)
            .into_iter()
            .map_while(move |(key, count)| (room > 0.0).then(|| room -= count as f32).map(|()| key))
    };
    (0..2).flat_map(of_side).collect()
}
