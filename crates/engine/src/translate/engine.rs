//! A memory with all that is learned from it, and how it grows and shrinks.

use std::sync::Arc;

use rayon::prelude::*;
use regex::Regex;
use rustc_hash::FxHashSet;

use reibun_language::align::{Aligner, Alignment, LinkCounts, SentencePair};
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_language::syntax::word::{self, Word};
use reibun_memory::analysis;
use reibun_memory::examples::{Example, Examples};
use reibun_memory::pairs::{MemoryId, Pair, PairId, Pairs};
use reibun_memory::verdicts::Verdicts;
use reibun_text::error::Result;
use reibun_text::language::Profile;
use reibun_text::progress::Progress;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET, tags};

use super::Linker;
use super::drafts::{self, Drafts};
use super::terms::TermFinder;
use super::typography::Typography;
use super::weights::Weights;
use crate::learn::language_model::{LanguageModel, word_class};
use crate::learn::rules::{Lesson, RuleSettings, Rules};
use crate::learn::shared_translations::SharedTranslations;
use crate::learn::surface::Surface;

/// A memory this small is learned anew within a confirmation, once it has outgrown its links.
pub(super) const QUICK_PAIRS: usize = 500;
const PAIRS_AT_ONCE: usize = 1024;
/// Of a larger memory, so many pairs are analysed ahead, and the others when they match a segment.
const MOST_ANALYSED_PAIRS: usize = 60_000;
/// For a segment, so many of its closest matches are analysed if they are not yet, down to this percentage.
const MATCHES_ANALYSED: usize = 8;
const LEAST_ANALYSED_PERCENT: u8 = 35;
/// A distant match in another memory is likely to be of another subject.
const LEAST_ATTACHED_PERCENT: u8 = 65;
/// For so many of its words that no example has, so many attached pairs each.
const GAPS_FILLED: usize = 4;
const PAIRS_FOR_A_GAP: usize = 6;

/// What decides which pairs of a larger memory are analysed ahead.
#[derive(Clone)]
pub struct Focus {
    pub most_pairs: usize,
    /// Of the project's documents. They are read only for a new analysis.
    pub sources: Arc<[String]>,
    /// Tells an analysis for other documents. It is 0 where all pairs are analysed.
    pub stamp: u64,
}

#[derive(Clone, Default)]
pub(super) struct Models {
    pub(super) links: LinkCounts,
    pub(super) words: LanguageModel,
    pub(super) classes: LanguageModel,
    pub(super) shared: SharedTranslations,
    pub(super) surface: Surface,
    pub(super) typography: Typography,
}

impl Models {
    /// A change of 1 learns the sentences, and -1 takes them back. Capitals and spaces are learned
    /// from `styles`, and are not unlearned until the memory is learned anew.
    fn count(
        &mut self,
        [sentences, styles]: [&[&SentencePair]; 2],
        change: i32,
        target: &Profile,
        vocabulary: &Vocabulary,
    ) {
        let Self { links, words, classes, shared, surface, .. } = self;
        let count_targets = || {
            for pair in sentences {
                words.count(pair.target.iter().map(|word| word.key.0), change);
                classes.count(pair.target.iter().map(|word| word_class(word, vocabulary)), change);
            }
        };
        let count_links = || {
            for pair in sentences {
                links.count(pair, change as f32);
                shared.count(pair, change as f32);
            }
        };
        let learn_surface = || {
            // In the order of the files, the style of the last one would win.
            let mut shuffled = styles.to_vec();
            fastrand::Rng::with_seed(6).shuffle(&mut shuffled);
            shuffled.iter().for_each(|pair| surface.learn(pair, target, vocabulary));
        };
        rayon::join(count_targets, || rayon::join(count_links, learn_surface));
    }
}

/// The memory as a parallel corpus to read: its pairs, and the trees and links of those that are analysed.
#[derive(Clone, Copy)]
pub struct Corpus<'a> {
    pub pairs: &'a Pairs,
    pub examples: &'a Examples,
    pub vocabulary: &'a Arc<Vocabulary>,
}

/// Learns from the memory and proposes translations. Other tools borrow what they need of it: see [`Corpus`],
/// [`Linker`] and [`TermFinder`].
#[derive(Clone)]
pub struct Engine {
    /// For the source, then the target.
    pub analysers: [Analyser; 2],
    pub lexicon: Arc<Lexicon>,
    pub pairs: Pairs,
    pub focus: Focus,
    pub drafts: Drafts,
    pub verdicts: Arc<Verdicts>,
    pub weights: Weights,
    pub rule_settings: RuleSettings,
    pub rules: Arc<Rules>,
    pub(super) vocabulary: Arc<Vocabulary>,
    pub(super) examples: Examples,
    pub(super) alignment: Alignment,
    pub(super) models: Models,
    /// How many pairs were aligned together; later ones were aligned with what those taught.
    pub(super) learned_pairs: usize,
}

impl Engine {
    /// An engine that offers plain matches alone, which needs no analysis.
    pub fn plain(analysers: [Analyser; 2], lexicon: Arc<Lexicon>, pairs: Pairs) -> Self {
        Self {
            weights: Weights::built_in(analysers[SOURCE].language(), analysers[TARGET].language()),
            analysers,
            lexicon,
            pairs,
            focus: Focus { most_pairs: MOST_ANALYSED_PAIRS, sources: Arc::default(), stamp: 0 },
            drafts: Drafts::default(),
            verdicts: Arc::default(),
            rule_settings: RuleSettings::USUAL,
            rules: Arc::default(),
            vocabulary: Arc::default(),
            examples: Examples::default(),
            alignment: Alignment::default(),
            models: Models::default(),
            learned_pairs: 0,
        }
    }

    /// Learns all from the pairs anew. Only the trees of those that are analysed already are kept.
    pub fn learn(&mut self, progress: &Progress) -> Result<()> {
        progress.begin("Choosing examples", 1)?;
        let pairs = self.pairs.representatives(self.focus.most_pairs, &self.focus.sources);
        let (old, _) = (std::mem::take(&mut self.examples), std::mem::take(&mut self.models));
        let missing: Vec<_> = pairs.iter().filter(|pair| !old.has(pair.id)).cloned().collect();
        let mut parsed = self.parse(&missing, progress)?.into_iter();
        let unlinked = |own: &Example| {
            if own.is_pinned { (**own).clone() } else { SentencePair::new(own.source.clone(), own.target.clone()) }
        };
        let trees = |pair: &Arc<Pair>| {
            if old.has(pair.id) {
                old.of_pair(pair.id).iter().map(unlinked).collect()
            } else {
                parsed.next().unwrap_or_default()
            }
        };
        let [source, target] = self.profiles();
        let aligner = Aligner { source, target, vocabulary: &self.vocabulary, lexicon: &self.lexicon };
        let (sentences, alignment) = flattened(pairs.iter().map(trees).collect(), |all| aligner.learn(all, progress));
        (self.alignment, self.learned_pairs) = (alignment?, pairs.len());
        progress.begin("Indexing", 1)?;
        self.keep(&pairs, sentences);
        self.learn_rules(progress)
    }

    pub fn learn_rules(&mut self, progress: &Progress) -> Result<()> {
        progress.begin("Learning rules", 1)?;
        self.rules = self.induce(false).into();
        Ok(())
    }

    pub fn induce(&self, is_reversed: bool) -> Rules {
        let lessons = self.examples.iter().map(|example| Lesson::new(example, is_reversed)).collect();
        Rules::learn(lessons, self.rule_settings, self.profiles()[usize::from(is_reversed)], &self.vocabulary)
    }

    /// Learns more pairs, so that the very next lookup uses them. A pair that is there already becomes the newest.
    pub fn add(&mut self, pairs: &[Arc<Pair>]) -> Result<()> {
        for pair in pairs {
            self.remove(pair.id);
            self.pairs.add(pair.clone());
        }
        match self.pairs.len() <= QUICK_PAIRS && outgrown(self.learned_pairs, self.pairs.len()) {
            true => self.learn(&Progress::default()),
            false => self.analyse_more(pairs, &Progress::default()),
        }
    }

    /// Comes before a segment's proposals. It learns what is new of the drafts, and of a memory too large to analyse as a
    /// whole it analyses the segment's closest matches, so that they can be repaired. Attached memories fill the gaps.
    pub fn prepare(&mut self, source: &str) -> Result<()> {
        drafts::study(self);
        if self.learned_pairs == 0 || self.examples.pairs() >= self.pairs.len() {
            return Ok(());
        }
        let mut near = self.pairs.matches(source.trim(), None, MATCHES_ANALYSED, LEAST_ANALYSED_PERCENT);
        near.retain(|hit| hit.pair.id.memory() == self.pairs.primary() || hit.percent >= LEAST_ATTACHED_PERCENT);
        self.analyse_missing(near.into_iter().map(|hit| hit.pair).collect())?;
        if self.pairs.len_ahead() < self.pairs.len() {
            let with_word = |word: &String| Some(self.pairs.unanalysed_with(&word_finder(word)?, PAIRS_FOR_A_GAP));
            let found = self.unknown_words(source).iter().take(GAPS_FILLED).filter_map(with_word).flatten().collect();
            self.analyse_missing(found)?;
        }
        Ok(())
    }

    fn analyse_missing(&mut self, mut pairs: Vec<Arc<Pair>>) -> Result<()> {
        let mut seen = FxHashSet::default();
        pairs.retain(|pair| !self.examples.has(pair.id) && seen.insert(pair.id));
        self.analyse_more(&pairs, &Progress::default())
    }

    /// The content words of a source that no example has.
    fn unknown_words(&self, source: &str) -> Vec<String> {
        let (mut vocabulary, mut unknown) = (Vocabulary::over(&self.vocabulary), Vec::new());
        for tokens in self.source_stretches(&tags::plain(source)) {
            let words = word::intern(&tokens, &mut vocabulary);
            let is_unknown = |word: &&Word| {
                !word.function && word.kind == WordKind::Word && self.examples.with_concept(word.lemma).is_empty()
            };
            unknown.extend(words.iter().filter(is_unknown).map(|word| vocabulary[word.form].to_owned()));
        }
        unknown
    }

    /// The pair that an entry or a rule names as its example.
    pub fn example_of_rule(&self, id: PairId) -> Option<Arc<Pair>> {
        self.pairs.get(if self.rules.memory == MemoryId::OWN { id } else { id.within(self.rules.memory) })
    }

    pub fn remove(&mut self, pair: PairId) {
        self.pairs.remove(pair);
        self.unlearn(pair);
    }

    pub(super) fn unlearn(&mut self, pair: PairId) {
        let (profiles, examples) = (self.profiles(), self.examples.remove(pair));
        let sentences: Vec<&SentencePair> = examples.iter().map(|example| &**example).collect();
        self.models.count([&sentences, &[]], -1, profiles[TARGET], &self.vocabulary);
        examples.iter().take(1).for_each(|example| self.models.typography.count(&example.pair, -1, profiles));
    }

    /// Leaves each input in its own order, to measure what the order model is worth.
    pub fn forget_order(&mut self) {
        self.alignment.order = Default::default();
    }

    pub fn profiles(&self) -> [&'static Profile; 2] {
        self.analysers.each_ref().map(Analyser::profile)
    }

    pub fn corpus(&self) -> Corpus<'_> {
        Corpus { pairs: &self.pairs, examples: &self.examples, vocabulary: &self.vocabulary }
    }

    pub fn linker(&self) -> Linker<'_> {
        Linker {
            analysers: &self.analysers,
            lexicon: &self.lexicon,
            vocabulary: &self.vocabulary,
            counts: &self.models.links,
            alignment: &self.alignment,
        }
    }

    pub fn term_finder(&self) -> TermFinder<'_> {
        TermFinder { analysers: &self.analysers, lexicon: &self.lexicon }
    }

    pub fn shared_translations(&self) -> &SharedTranslations {
        &self.models.shared
    }

    fn parse(&mut self, pairs: &[Arc<Pair>], progress: &Progress) -> Result<Vec<Vec<SentencePair>>> {
        progress.begin("Parsing", pairs.len())?;
        let (vocabulary, mut parsed) = (Arc::make_mut(&mut self.vocabulary), Vec::with_capacity(pairs.len()));
        for chunk in pairs.chunks(PAIRS_AT_ONCE) {
            let trees: Vec<_> = chunk.par_iter().map(|pair| analysis::trees_of(pair, &self.analysers)).collect();
            let mut intern = |(trees, links): &(_, Option<Vec<_>>)| {
                let mut pair = analysis::intern(trees, vocabulary);
                links.iter().for_each(|links| pair.pin(links));
                pair
            };
            parsed.extend(trees.iter().map(|trees| trees.iter().map(&mut intern).collect()));
            progress.advance(chunk.len())?;
        }
        Ok(parsed)
    }

    /// Parses and aligns pairs by what is known.
    pub(super) fn analyse_more(&mut self, pairs: &[Arc<Pair>], progress: &Progress) -> Result<()> {
        if !pairs.is_empty() {
            let parsed = self.parse(pairs, progress)?;
            let (sentences, ()) = flattened(parsed, |all| self.linker().link(all, &self.vocabulary));
            self.keep(pairs, sentences);
        }
        Ok(())
    }

    fn keep(&mut self, pairs: &[Arc<Pair>], sentences: Vec<Vec<SentencePair>>) {
        // A pair that is borrowed for one segment lends its words, and not its way of writing.
        let is_styled = |(pair, _): &(&Arc<Pair>, _)| self.pairs.is_analysed_ahead(pair.id.memory());
        let styles: Vec<_> = pairs.iter().zip(&sentences).filter(is_styled).flat_map(|(_, own)| own).collect();
        self.models.count(
            [&sentences.iter().flatten().collect::<Vec<_>>(), &styles],
            1,
            self.profiles()[TARGET],
            &self.vocabulary,
        );
        let profiles = self.profiles();
        for (pair, _) in pairs.iter().zip(&sentences).filter(is_styled).filter(|(_, own)| !own.is_empty()) {
            self.models.typography.count(pair, 1, profiles);
        }
        pairs.iter().zip(sentences).for_each(|(pair, sentences)| self.examples.add(pair, sentences));
    }
}

/// A word of a script with spaces is not found inside another.
fn word_finder(word: &str) -> Option<Regex> {
    let edge =
        |letter: Option<char>| if letter.is_some_and(|own| own.is_ascii_alphabetic()) { r"(?-u:\b)" } else { "" };
    Regex::new(&format!("(?i){}{}{}", edge(word.chars().next()), regex::escape(word), edge(word.chars().last()))).ok()
}

/// Whether a memory has changed by more than a quarter since it was aligned as a whole.
pub(super) fn outgrown(learned: usize, now: usize) -> bool {
    4 * now.abs_diff(learned) > learned
}

/// Runs `work` on the sentences of all pairs as one slice.
fn flattened<T>(
    groups: Vec<Vec<SentencePair>>,
    work: impl FnOnce(&mut [SentencePair]) -> T,
) -> (Vec<Vec<SentencePair>>, T) {
    let sizes: Vec<usize> = groups.iter().map(Vec::len).collect();
    let mut all: Vec<SentencePair> = groups.into_iter().flatten().collect();
    let result = work(&mut all);
    let mut all = all.into_iter();
    (sizes.into_iter().map(|size| all.by_ref().take(size).collect()).collect(), result)
}
