//! The support vector machine that tells translation pairs from others, and its features (Sato and Saito, 3.2).

use std::ops::Range;

use libsvm_rs::{KernelType, SvmModel, SvmNode, SvmParameter, SvmProblem};
use rustc_hash::{FxHashMap, FxHashSet};

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::hashing::mix;

/// The paper's groups of features, and ours: the shares of the words that the dictionary explains, which hold for
/// words that no sample had too.
pub(crate) const GROUPS: [&str; 11] = ["1a", "1b", "2a", "2b", "3a", "3b", "4a", "4b", "5a", "5b", "added"];
const GROUP_BITS: u32 = 24;
/// Those of the added group count for so many words.
const ADDED_WEIGHT: f64 = 4.0;

/// Pairs of stems.
pub(crate) type Dictionary = FxHashSet<[u32; 2]>;

/// A phrase in its sentence.
#[derive(Clone)]
pub(crate) struct Phrase<'a> {
    pub sentence: &'a [Word],
    pub span: Range<usize>,
}

fn content(words: &[Word]) -> impl Iterator<Item = u32> + Clone {
    words.iter().filter(|word| !word.function).map(|word| word.stem)
}

impl Phrase<'_> {
    pub(crate) fn words(&self) -> &[Word] {
        &self.sentence[self.span.clone()]
    }

    fn context(&self) -> Vec<u32> {
        content(&self.sentence[..self.span.start]).chain(content(&self.sentence[self.span.end..])).collect()
    }
}

/// The dictionary's pairs between two sets of stems, and the share of each set that they explain.
fn explained(stems: [&[u32]; 2], dictionary: &Dictionary) -> (Vec<[u32; 2]>, [f64; 2]) {
    let pairs: Vec<[u32; 2]> = stems[0]
        .iter()
        .flat_map(|&a| stems[1].iter().map(move |&b| [a, b]))
        .filter(|pair| pair[0] == pair[1] || dictionary.contains(pair))
        .collect();
    let share = |side: usize| {
        stems[side].iter().filter(|&&stem| pairs.iter().any(|pair| pair[side] == stem)).count() as f64
            / stems[side].len().max(1) as f64
    };
    let shares = [0, 1].map(share);
    (pairs, shares)
}

/// The shares of two phrases' content words that translate each other.
pub(crate) fn coverage(phrases: [&Phrase; 2], dictionary: &Dictionary) -> [f64; 2] {
    let [source, target] = phrases.map(|phrase| content(phrase.words()).collect::<smallvec::SmallVec<[u32; 8]>>());
    explained([&source, &target], dictionary).1
}

#[derive(Clone)]
pub(crate) struct Features(Vec<SvmNode>);

impl Features {
    pub(crate) fn new(phrases: [&Phrase; 2], dictionary: &Dictionary) -> Self {
        let mut values = FxHashMap::default();
        let mut set = |group: usize, key: u64, value: f64| {
            values.insert((group << GROUP_BITS) as i32 + (key % ((1 << GROUP_BITS) - 1)) as i32 + 1, value)
        };
        let (inside, around) =
            (phrases.map(|own| content(own.words()).collect::<Vec<_>>()), phrases.map(Phrase::context));
        for (group, [source, target]) in [&inside, &around].into_iter().enumerate() {
            let (pairs, shares) = explained([source, target], dictionary);
            pairs.into_iter().for_each(|[a, b]| _ = set(group, mix(mix(0, a.into()), b.into()), 1.0));
            [shares[0], shares[1], shares[0].min(shares[1])]
                .into_iter()
                .zip(3 * group as u64..)
                .for_each(|(share, key)| _ = set(10, key, ADDED_WEIGHT * share));
        }
        set(10, 6, inside[0].len().abs_diff(inside[1].len()) as f64);
        for (side, phrase) in phrases.into_iter().enumerate() {
            let (words, Range { start, end }) = (phrase.words(), phrase.span.clone());
            set(2 + side, 0, words.len() as f64);
            for (key, tags) in (0..).zip([&[Upos::Noun, Upos::Propn][..], &[Upos::Verb], &[Upos::Adj], &[Upos::Adv]]) {
                set(
                    4 + side,
                    key,
                    words.iter().filter(|word| tags.contains(&word.upos)).count() as f64 / words.len() as f64,
                );
            }
            content(words).for_each(|stem| _ = set(6 + side, stem.into(), 1.0));
            content(&phrase.sentence[..start])
                .last()
                .into_iter()
                .chain(content(&phrase.sentence[end..]).next())
                .for_each(|stem| _ = set(8 + side, stem.into(), 1.0));
        }
        let mut nodes: Vec<SvmNode> = values
            .into_iter()
            .filter(|(_, value)| *value != 0.0)
            .map(|(index, value)| SvmNode { index, value })
            .collect();
        nodes.sort_by_key(|node| node.index);
        Self(nodes)
    }

    /// Without the groups whose names start with any of these.
    pub(crate) fn without(&self, names: &[&str]) -> Self {
        let is_kept =
            |node: &&SvmNode| !names.iter().any(|name| GROUPS[(node.index >> GROUP_BITS) as usize].starts_with(name));
        Self(self.0.iter().filter(is_kept).copied().collect())
    }
}

/// With whether it is a translation.
pub(crate) type Sample = (Features, bool);

pub(crate) struct Classifier(SvmModel);

impl Classifier {
    /// With the paper's kernel (x·y + 1)² and C = 0.01. Nothing unless there are samples of both kinds.
    pub(crate) fn train(samples: &[Sample]) -> Option<Self> {
        [true, false].into_iter().try_for_each(|kind| samples.iter().any(|sample| sample.1 == kind).then_some(()))?;
        libsvm_rs::set_quiet(true);
        let (instances, labels) =
            samples.iter().map(|(features, is_pair)| (features.0.clone(), if *is_pair { 1.0 } else { -1.0 })).unzip();
        let setting = SvmParameter {
            kernel_type: KernelType::Polynomial,
            degree: 2,
            gamma: 1.0,
            coef0: 1.0,
            c: 0.01,
            ..SvmParameter::default()
        };
        Some(Self(libsvm_rs::train::svm_train(&SvmProblem { labels, instances }, &setting)))
    }

    /// Above 0 for a translation.
    pub(crate) fn margin(&self, features: &Features) -> f64 {
        let mut value = [0.0];
        libsvm_rs::predict::predict_values(&self.0, &features.0, &mut value);
        value[0] * f64::from(self.0.label[0])
    }
}
