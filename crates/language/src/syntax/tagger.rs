//! Parts of speech and morphological features, word by word from the left.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use reibun_text::hashing::{features, hash_text, mix};
use reibun_text::words::WordKind;

use super::linear::{Linear, MOST_CLASSES, Perceptron, Scorer};
use super::tags::Upos;
use super::tree::Token;

const EPOCHS: usize = 6;

/// What the features see of a word.
#[derive(Clone, Copy, Default)]
struct Look {
    word: u64,
    /// Shared by "update" and "updates".
    stem: u64,
    shape: u64,
    xpos: u64,
    length: u64,
    prefixes: [u64; 3],
    suffixes: [u64; 5],
}

fn look(token: &Token) -> Look {
    let word = if token.kind == WordKind::Code { SmolStr::default() } else { token.folded() };
    let mut look = Look {
        word: hash_text(&word),
        stem: hash_text(word.trim_end_matches(['s', 'e'])),
        shape: token.case() as u64 * 8
            + token.kind as u64 * 2
            + u64::from(word.contains(|c: char| c.is_ascii_digit()))
            + 1,
        xpos: hash_text(&token.xpos),
        length: word.len().min(12) as u64,
        ..Look::default()
    };
    fn affixes(hashes: &mut [u64], mut letters: impl Iterator<Item = char>) {
        let mut hash = 0;
        for slot in hashes {
            hash = mix(hash, letters.next().map_or(0, u64::from));
            *slot = hash;
        }
    }
    affixes(&mut look.prefixes, word.chars());
    affixes(&mut look.suffixes, word.chars().rev());
    look
}

fn around<T: Copy + Default>(items: &[T], at: usize) -> [T; 5] {
    [0, 1, 2, 3, 4].map(|offset| (at + offset).checked_sub(2).and_then(|at| items.get(at)).copied().unwrap_or_default())
}

/// `tags` holds this pass's answers on the left and, in the second pass, the first one's on the right.
fn context(looks: &[Look], tags: &[u64], at: usize, pass: u64) -> [u64; 42] {
    let ([far, before, this, next, beyond], [t2, t1, _, r1, r2]) = (around(looks, at), around(tags, at));
    let ([p1, p2, p3], [s1, s2, s3, s4, s5], first) = (this.prefixes, this.suffixes, at == 0);
    features![
        [],
        [this.word],
        [this.stem],
        [this.word, this.shape, first],
        [this.shape, first],
        [this.length, this.shape],
        [p1],
        [p2],
        [p3],
        [s1],
        [s2],
        [s3],
        [s4],
        [s5],
        [s2, this.shape],
        [t1],
        [t1, t2],
        [t1, this.word],
        [t1, s2],
        [t1, this.stem],
        [before.word],
        [far.word],
        [next.word],
        [beyond.word],
        [before.word, this.word],
        [this.word, next.word],
        [before.suffixes[2]],
        [next.suffixes[2]],
        [next.suffixes[1], s2],
        [before.shape, this.shape, next.shape],
        [first, s1, next.word],
        [this.xpos],
        [this.xpos, next.xpos],
        [this.xpos, before.xpos],
        [this.xpos, next.word],
        [this.xpos, this.word],
        [r1],
        [r1, r2],
        [t1, r1],
        [r1, this.word],
        [t1, r1, s1],
        [first, this.stem, r1],
    ]
    .map(|feature| mix(feature, pass))
}

/// Runs both passes, asking `decide` for each word.
fn run(looks: &[Look], mut decide: impl FnMut(&[u64], usize) -> usize) -> Vec<u64> {
    let mut tags = vec![0; looks.len()];
    for pass in 0..2 {
        for at in 0..looks.len() {
            let features = context(looks, &tags, at, pass);
            tags[at] = decide(if pass == 0 { &features[..36] } else { &features }, at) as u64 + 1;
        }
    }
    tags
}

fn morphology(looks: &[Look], tags: &[u64], at: usize, previous: u64) -> [u64; 19] {
    let ([far, before, this, next, _], [t2, t1, tag, r1, _]) = (around(looks, at), around(tags, at));
    let [s1, s2, s3, s4, s5] = this.suffixes;
    features![
        [],
        [this.word],
        [s1],
        [s2],
        [s3],
        [s4],
        [s5],
        [this.prefixes[1]],
        [this.shape],
        [before.word],
        [far.word],
        [next.word],
        [previous],
        [previous, s1],
        [t1, t2],
        [t1, s2],
        [r1, s1],
        [next.suffixes[1]],
        [at == 0, s1],
    ]
    .map(|feature| mix(feature, tag))
}

#[derive(Serialize, Deserialize)]
pub(super) struct Tagger {
    tags: Linear,
    features: Linear,
    /// The feature sets that each part of speech can have, commonest first.
    feature_sets: Vec<Vec<SmolStr>>,
    /// The hashes of the words seen as function words, sorted. No other word is taken for one.
    function_words: Vec<u64>,
}

impl Tagger {
    pub(super) fn tag(&self, tokens: &mut [Token]) {
        let looks: Vec<Look> = tokens.iter().map(look).collect();
        let tags = run(&looks, |features, at| {
            let mut scores = [0; Upos::ALL.len()];
            self.tags.score(features, &mut scores);
            let is_open = tokens[at].kind != WordKind::Mark
                && tokens[at].xpos.is_empty()
                && self.function_words.binary_search(&looks[at].word).is_err();
            let allowed = (0..scores.len()).filter(|&tag| !(is_open && Upos::ALL[tag].is_function()));
            allowed.max_by_key(|&tag| scores[tag]).unwrap_or(0)
        });
        let mut previous = 0;
        for (at, token) in tokens.iter_mut().enumerate() {
            token.upos = Upos::ALL[tags[at] as usize - 1];
            let sets = &self.feature_sets[token.upos as usize];
            let set = if sets.len() > 1 {
                self.features.best(&morphology(&looks, &tags, at, previous), sets.len())
            } else {
                0
            };
            token.feats = sets.get(set).cloned().unwrap_or_default();
            previous = hash_text(&token.feats);
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.tags.is_whole()
            && self.features.is_whole()
            && self.feature_sets.len() == Upos::ALL.len()
            && self.feature_sets.iter().all(|sets| sets.len() <= MOST_CLASSES)
    }

    pub(super) fn train(sentences: &[&[Token]]) -> Self {
        let words: usize = sentences.iter().map(|tokens| tokens.len()).sum();
        let feature_sets = common_feature_sets(sentences);
        let (mut tags, mut features) = (Perceptron::new(words * 16), Perceptron::new(words * 4));
        let mut cases: Vec<(&[Token], Vec<Look>)> =
            sentences.iter().map(|&tokens| (tokens, tokens.iter().map(look).collect())).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..EPOCHS {
            random.shuffle(&mut cases);
            for (tokens, looks) in &cases {
                // Hiding some words teaches the model to cope with those that it has never seen.
                let mut looks = looks.clone();
                looks.iter_mut().filter(|_| random.u8(..12) == 0).for_each(|look| (look.word, look.stem) = (1, 1));
                run(&looks, |context, at| tags.learn(context, Upos::ALL.len(), tokens[at].upos as usize));
                let right: Vec<u64> = tokens.iter().map(|token| token.upos as u64 + 1).collect();
                let mut previous = 0;
                for (at, token) in tokens.iter().enumerate() {
                    let sets = &feature_sets[token.upos as usize];
                    if let Some(set) = sets.iter().position(|set| *set == token.feats) {
                        let guess = features.learn(&morphology(&looks, &right, at, previous), sets.len(), set);
                        previous = hash_text(&sets[guess]);
                    }
                }
            }
        }
        let functional = sentences
            .iter()
            .copied()
            .flatten()
            .filter(|token| token.upos.is_function() && token.kind == WordKind::Word);
        let function_words = functional.map(|token| look(token).word).collect::<BTreeSet<_>>().into_iter().collect();
        Self { tags: tags.finish(), features: features.finish(), feature_sets, function_words }
    }
}

fn common_feature_sets(sentences: &[&[Token]]) -> Vec<Vec<SmolStr>> {
    let mut counts = vec![FxHashMap::<&SmolStr, usize>::default(); Upos::ALL.len()];
    for token in sentences.iter().copied().flatten() {
        *counts[token.upos as usize].entry(&token.feats).or_default() += 1;
    }
    let commonest = |counts: FxHashMap<&SmolStr, usize>| {
        let mut sets: Vec<_> = counts.into_iter().collect();
        sets.sort_by_key(|&(set, count)| (std::cmp::Reverse(count), set));
        sets.into_iter().take(96).map(|(set, _)| set.clone()).collect()
    };
    counts.into_iter().map(commonest).collect()
}
