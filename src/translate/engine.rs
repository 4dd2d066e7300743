//! A memory with all that is learned from it, and how it grows and shrinks.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::weights::Weights;
use crate::align::{Aligner, Alignment, LinkCounts, SentencePair};
use crate::error::Result;
use crate::learn::language_model::{LanguageModel, word_class};
use crate::learn::shared_translations::SharedTranslations;
use crate::learn::surface::Surface;
use crate::lexicon::Lexicon;
use crate::memory::analysis;
use crate::memory::examples::Examples;
use crate::memory::pairs::{Pair, PairId, Pairs};
use crate::memory::store::Derived;
use crate::progress::Progress;
use crate::syntax::Analyser;
use crate::text::language::Profile;
use crate::text::vocabulary::Vocabulary;

/// A memory this small is learned anew within a confirmation, once it has outgrown its links.
const QUICK_PAIRS: usize = 500;
const PAIRS_AT_ONCE: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Models {
    pub(super) links: LinkCounts,
    pub(super) words: LanguageModel,
    pub(super) classes: LanguageModel,
    pub(super) shared: SharedTranslations,
    pub(super) surface: Surface,
}

impl Models {
    /// A change of 1 learns the sentences, and -1 takes them back. Capitals and spaces are not
    /// unlearned until the memory is loaded again.
    fn count(&mut self, sentences: &[&SentencePair], change: i32, target: &Profile, vocabulary: &Vocabulary) {
        let Self { links, words, classes, shared, surface } = self;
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
            let mut shuffled = sentences.to_vec();
            fastrand::Rng::with_seed(6).shuffle(&mut shuffled);
            shuffled.iter().filter(|_| change > 0).for_each(|pair| surface.learn(pair, target, vocabulary));
        };
        rayon::join(count_targets, || rayon::join(count_links, learn_surface));
    }
}

#[derive(Clone)]
pub(crate) struct Engine {
    /// For the source, then the target.
    pub(crate) analysers: [Analyser; 2],
    pub(crate) lexicon: Arc<Lexicon>,
    pub(crate) pairs: Pairs,
    pub(crate) weights: Weights,
    pub(super) vocabulary: Arc<Vocabulary>,
    pub(super) examples: Examples,
    pub(super) alignment: Alignment,
    pub(super) models: Models,
    /// How many pairs were aligned together; later ones were aligned with what those taught.
    learned_pairs: usize,
}

impl Engine {
    /// An engine that offers plain matches alone, which needs no analysis.
    pub(crate) fn plain(analysers: [Analyser; 2], lexicon: Arc<Lexicon>, pairs: &[Arc<Pair>]) -> Self {
        let mut plain = Pairs::new(analysers[0].profile().spaced);
        pairs.iter().for_each(|pair| plain.add(pair.clone()));
        Self {
            weights: Weights::built_in(analysers[0].language(), analysers[1].language()),
            analysers,
            lexicon,
            pairs: plain,
            vocabulary: Arc::default(),
            examples: Examples::default(),
            alignment: Alignment::default(),
            models: Models::default(),
            learned_pairs: 0,
        }
    }

    /// Turns a plain engine into a full one, reusing what was `saved`. Returns what had to be derived.
    pub(crate) fn learn(&mut self, saved: Derived, progress: &Progress) -> Result<Derived> {
        let pairs: Vec<Arc<Pair>> = self.pairs.iter().cloned().collect();
        let order = saved.order.as_ref().filter(|(learned, _)| !outgrown(*learned, pairs.len()));
        let Some((learned, order)) = order.and_then(|(learned, bytes)| Some((*learned, Alignment::from_bytes(bytes)?)))
        else {
            return self.learn_anew(&pairs, saved, progress);
        };
        (self.learned_pairs, self.alignment) = (learned, order);
        let mut sentences = self.restore(&pairs, saved, progress)?;
        self.models.count(
            &sentences.iter().flatten().flatten().collect::<Vec<_>>(),
            1,
            self.profiles()[1],
            &self.vocabulary,
        );
        let missing: Vec<_> =
            pairs.iter().zip(&sentences).filter(|(_, saved)| saved.is_none()).map(|(pair, _)| pair.clone()).collect();
        let analysed = self.analyse_more(&missing, progress)?;
        let derived = Derived { order: None, analyses: self.pack(&missing, &analysed) };
        sentences.iter_mut().filter(|saved| saved.is_none()).zip(analysed).for_each(|(slot, new)| *slot = Some(new));
        pairs
            .iter()
            .zip(sentences)
            .for_each(|(pair, sentences)| self.examples.add(pair, sentences.unwrap_or_default()));
        Ok(derived)
    }

    fn learn_anew(&mut self, pairs: &[Arc<Pair>], saved: Derived, progress: &Progress) -> Result<Derived> {
        let restored = self.restore(pairs, saved, progress)?;
        let missing: Vec<_> =
            pairs.iter().zip(&restored).filter(|(_, saved)| saved.is_none()).map(|(pair, _)| pair.clone()).collect();
        let mut parsed = self.parse(&missing, progress)?.into_iter();
        let unlinked = |saved: Vec<SentencePair>| {
            saved
                .into_iter()
                .map(|pair| if pair.is_pinned { pair } else { SentencePair::new(pair.source, pair.target) })
                .collect()
        };
        let sentences = restored
            .into_iter()
            .map(|saved| saved.map(unlinked).or_else(|| parsed.next()).unwrap_or_default())
            .collect();
        let (sentences, order) = flattened(sentences, |all| self.aligner(&self.vocabulary).learn(all, progress));
        (self.alignment, self.learned_pairs) = (order?, pairs.len());
        progress.begin("Indexing", 1)?;
        let derived =
            Derived { order: Some((pairs.len(), self.alignment.to_bytes())), analyses: self.pack(pairs, &sentences) };
        (self.models, self.examples) = Default::default();
        self.models.count(&sentences.iter().flatten().collect::<Vec<_>>(), 1, self.profiles()[1], &self.vocabulary);
        pairs.iter().zip(sentences).for_each(|(pair, sentences)| self.examples.add(pair, sentences));
        Ok(derived)
    }

    /// Learns more pairs, so that the very next lookup uses them. A pair that is there already
    /// becomes the newest.
    pub(crate) fn add(&mut self, pairs: &[Arc<Pair>]) -> Result<Derived> {
        for pair in pairs {
            self.remove(pair.id);
            self.pairs.add(pair.clone());
        }
        let progress = Progress::default();
        if self.pairs.len() <= QUICK_PAIRS && outgrown(self.learned_pairs, self.pairs.len()) {
            return self.learn_anew(&self.pairs.iter().cloned().collect::<Vec<_>>(), Derived::default(), &progress);
        }
        let sentences = self.analyse_more(pairs, &progress)?;
        let derived = Derived { order: None, analyses: self.pack(pairs, &sentences) };
        pairs.iter().zip(sentences).for_each(|(pair, sentences)| self.examples.add(pair, sentences));
        Ok(derived)
    }

    pub(crate) fn remove(&mut self, pair: PairId) {
        self.pairs.remove(pair);
        let target = self.profiles()[1];
        let sentences: Vec<&SentencePair> = self.examples.remove(pair).iter().map(|example| &**example).collect();
        self.models.count(&sentences, -1, target, &self.vocabulary);
    }

    /// Leaves each input in its own order, to measure what the order model is worth.
    pub(crate) fn forget_order(&mut self) {
        self.alignment.order = Default::default();
    }

    pub(crate) fn profiles(&self) -> [&'static Profile; 2] {
        self.analysers.each_ref().map(Analyser::profile)
    }

    pub(super) fn aligner<'a>(&'a self, vocabulary: &'a Vocabulary) -> Aligner<'a> {
        let [source, target] = self.profiles();
        Aligner { source, target, vocabulary, lexicon: &self.lexicon }
    }

    fn restore(
        &mut self,
        pairs: &[Arc<Pair>],
        saved: Derived,
        progress: &Progress,
    ) -> Result<Vec<Option<Vec<SentencePair>>>> {
        progress.begin("Loading the memory", pairs.len())?;
        let saved: FxHashMap<PairId, Vec<u8>> = saved.analyses.into_iter().collect();
        let (vocabulary, mut restored) = (Arc::make_mut(&mut self.vocabulary), Vec::with_capacity(pairs.len()));
        for chunk in pairs.chunks(PAIRS_AT_ONCE) {
            let stored: Vec<_> = chunk.par_iter().map(|pair| analysis::from_bytes(saved.get(&pair.id)?)).collect();
            restored.extend(
                stored.into_iter().map(|stored| Some(stored?.into_iter().map(|one| one.restore(vocabulary)).collect())),
            );
            progress.advance(chunk.len())?;
        }
        Ok(restored)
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

    /// Parses and aligns pairs by what is known, and counts them in.
    fn analyse_more(&mut self, pairs: &[Arc<Pair>], progress: &Progress) -> Result<Vec<Vec<SentencePair>>> {
        let parsed = self.parse(pairs, progress)?;
        let (sentences, ()) =
            flattened(parsed, |all| self.aligner(&self.vocabulary).extend(all, &self.models.links, &self.alignment));
        self.models.count(&sentences.iter().flatten().collect::<Vec<_>>(), 1, self.profiles()[1], &self.vocabulary);
        Ok(sentences)
    }

    fn pack(&self, pairs: &[Arc<Pair>], sentences: &[Vec<SentencePair>]) -> Vec<(PairId, Vec<u8>)> {
        pairs
            .par_iter()
            .zip(sentences)
            .map(|(pair, sentences)| (pair.id, analysis::to_bytes(sentences, &self.vocabulary)))
            .collect()
    }
}

/// Whether a memory has changed by more than a quarter since it was aligned as a whole.
fn outgrown(learned: usize, now: usize) -> bool {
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
