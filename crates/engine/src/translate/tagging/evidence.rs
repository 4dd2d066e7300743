//! The words of a source and its translation, and all that says which translates which.

use std::cell::OnceCell;
use std::ops::Range;

use reibun_language::syntax::tree::Token;
use reibun_language::syntax::word;
use reibun_text::hangul::is_syllable;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::{Span, WordKind, is_unspaced, overlap};
use reibun_text::{SOURCE, TARGET};

use crate::translate::Engine;
use crate::translate::proposal::{Origin, Proposal};
use crate::translate::stretches::stretches;

const SHORT_PIECE_WORDS: usize = 3;
/// With more pairs of words, only the links count.
const MOST_WORD_PAIRS: usize = 40_000;
/// A compound is cut at a part of so many characters that translates a source word so often.
const SHORTEST_PART: usize = 2;
const LEAST_PART_PROBABILITY: f32 = 0.1;
const LONGEST_COMPOUND_BYTES: usize = 120;

#[derive(Clone)]
pub(super) struct Word {
    pub(super) bytes: Range<usize>,
    /// Among the words of the whole text.
    pub(super) head: Option<usize>,
    pub(super) analysis: word::Word,
}

impl Word {
    /// A function word or a punctuation mark.
    pub(super) fn is_minor(&self) -> bool {
        !self.analysis.is_content()
    }

    pub(super) fn is_mark(&self) -> bool {
        self.analysis.kind == WordKind::Mark
    }
}

pub(super) struct WeightedLink {
    pub(super) source: Range<usize>,
    pub(super) word: usize,
    pub(super) weight: f32,
}

pub(super) struct Evidence<'a> {
    pub(super) engine: &'a Engine,
    pub(super) source: &'a str,
    pub(super) target: &'a str,
    /// Of the source, then of the target.
    pub(super) words: [Vec<Word>; 2],
    pub(super) links: Vec<WeightedLink>,
    /// The same for every pair of tags, so the search for the first works them out.
    pub(super) affinities: OnceCell<Vec<Vec<f32>>>,
}

impl<'a> Evidence<'a> {
    pub(super) fn gather(engine: &'a Engine, source: &'a str, proposal: &'a Proposal, with_links: bool) -> Self {
        let (mut vocabulary, target) = (Vocabulary::over(&engine.vocabulary), proposal.text.as_str());
        let words =
            [(0, source), (1, target)].map(|(side, text)| {
                let mut words = Vec::new();
                for tokens in stretches(&engine.analysers[side], text) {
                    let first = words.len();
                    words.extend(tokens.iter().zip(word::intern(&tokens, &mut vocabulary)).map(|(token, analysis)| {
                        Word { bytes: token.bytes(), head: token.head().map(|head| first + head), analysis }
                    }));
                }
                words
            });
        let mut evidence = Self { engine, source, target, words, links: Vec::new(), affinities: OnceCell::new() };
        if with_links {
            evidence.cut_compounds(&mut vocabulary);
            evidence.link(proposal, &mut vocabulary);
        }
        evidence
    }

    pub(super) fn has_few_words(&self) -> bool {
        self.words[SOURCE].len() * self.words[TARGET].len() <= MOST_WORD_PAIRS
    }

    /// Where words have no spaces, a tag may end inside what the tokeniser took for one: ダウンロード|ダイアログ.
    fn cut_compounds(&mut self, vocabulary: &mut Vocabulary) {
        if !self.has_few_words() {
            return;
        }
        for at in (0..self.words[TARGET].len()).rev() {
            while let Some(parts) = self.parts(&self.words[TARGET][at], vocabulary) {
                let words = &mut self.words[TARGET];
                words.splice(at..=at, parts);
                for head in words.iter_mut().filter_map(|word| word.head.as_mut()) {
                    *head += usize::from(*head >= at);
                }
                words[at].head = Some(at + 1);
            }
        }
    }

    /// A word as its last part and the rest, if that part translates a source word better than the whole does.
    fn parts(&self, whole: &Word, vocabulary: &mut Vocabulary) -> Option<[Word; 2]> {
        let form = &self.target[whole.bytes.clone()];
        let is_run = form.len() <= LONGEST_COMPOUND_BYTES && form.chars().all(|c| is_unspaced(c) || is_syllable(c));
        if whole.is_minor() || !is_run {
            return None;
        }
        let mut part = |bytes: Range<usize>| {
            let token = Token::new(self.target, &Span { bytes: bytes.clone(), kind: WordKind::Word });
            let own = word::intern(&[token], vocabulary).pop()?;
            let analysis =
                word::Word { form: own.form, key: own.key, lemma: own.lemma, stem: own.stem, ..whole.analysis };
            Some(Word { bytes, head: whole.head, analysis })
        };
        let gain = |own: &Word| {
            let probability = |source: &Word, target: &Word| {
                self.engine.models.links.translation_probabilities(&source.analysis, &target.analysis)[1]
            };
            let sources = self.words[SOURCE].iter().filter(|source| !source.is_minor());
            sources.map(|source| probability(source, own) - probability(source, whole)).fold(0.0, f32::max)
        };
        let cuts =
            form.char_indices().take((form.chars().count() + 1).saturating_sub(SHORTEST_PART)).skip(SHORTEST_PART);
        let cuts = cuts.map(|(at, _)| whole.bytes.start + at);
        let halves = cuts.filter_map(|cut| Some([part(whole.bytes.start..cut)?, part(cut..whole.bytes.end)?]));
        let rated = halves.map(|halves| (gain(&halves[0]) + gain(&halves[1]), halves));
        let (_, best) = rated.filter(|(gain, _)| *gain >= LEAST_PART_PROBABILITY).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(best)
    }

    fn link(&mut self, proposal: &Proposal, vocabulary: &mut Vocabulary) {
        let (words, links) = (&self.words, &mut self.links);
        let mut add = |source: Range<usize>, target: &Range<usize>, weight: f32| {
            let linked = (0..words[TARGET].len()).filter(|&at| overlap(&words[TARGET][at].bytes, target));
            links.extend(linked.map(|word| WeightedLink { source: source.clone(), word, weight }));
        };
        for pair in self.engine.linker().analyse([self.source, self.target], vocabulary) {
            for link in pair.links.iter().chain(&pair.weak_links) {
                let [source, target] =
                    [&pair.source[link.source()], &pair.target[link.target()]].map(|word| word.bytes(vocabulary));
                add(source, &target, f32::from(link.percent) / 100.0);
            }
        }
        // A short piece of the proposal says as much as a link.
        for piece in proposal.pieces.iter().filter(|piece| !matches!(piece.origin, Origin::Kept | Origin::Draft)) {
            let is_own = |word: &&Word| !word.is_minor() && piece.source.iter().any(|own| overlap(own, &word.bytes));
            let count = words[SOURCE].iter().filter(is_own).count();
            for word in words[SOURCE].iter().filter(is_own).filter(|_| count <= SHORT_PIECE_WORDS) {
                piece.target.iter().for_each(|target| add(word.bytes.clone(), target, 0.5 / (count * count) as f32));
            }
        }
    }
}
