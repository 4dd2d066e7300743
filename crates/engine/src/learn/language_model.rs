//! An n-gram model with interpolated, modified Kneser-Ney smoothing. It keeps counts and not
//! probabilities, so that a sentence can be added or taken back in microseconds.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use reibun_language::syntax::word::Word;
use reibun_text::hashing::{hash_text, mix};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

pub(crate) const ORDER: usize = 5;
/// For counts of 0, 1, 2 and more.
const DISCOUNTS: [f32; 4] = [0.0, 0.78, 1.15, 1.45];
const UNKNOWN_SYMBOLS: f32 = 20_000.0;
/// The hash of no symbols.
const EMPTY: u64 = 7;

#[derive(Clone, Copy, Default)]
struct Gram {
    seen: i32,
    /// `seen` at the highest order; below it, the number of different symbols that came before.
    count: i32,
    /// The counts of the grams that continue this one, and what was discounted from them.
    following: i32,
    discounted: f32,
}

/// The last symbols, the latest first, as far back as the model knows them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Context([u32; ORDER - 1]);

impl Context {
    pub(crate) const NONE: Self = Self([0; ORDER - 1]);
    pub(crate) const START: Self = Self::NONE.then(WordId::START.0);

    const fn then(self, symbol: u32) -> Self {
        let [a, b, c, _] = self.0;
        Self([symbol, a, b, c])
    }

    /// In the model of [`word_class`]es, whether the last symbol is a word that stands for itself.
    pub(crate) fn ends_in_function_word(self) -> bool {
        (WordId::OPENING_QUOTE.0 + 1..1 << 31).contains(&self.0[0])
    }

    /// Whether the model has seen the last two symbols together.
    pub(crate) fn knows_pair(self) -> bool {
        self.0[1] != 0
    }

    /// The hashes of the grams that end in `symbol`, the shortest first.
    pub(crate) fn grams(self, symbol: u32) -> impl Iterator<Item = u64> {
        hashes(std::iter::once(symbol).chain(self.0))
    }

    /// The context before each symbol of a sentence, and before its end.
    pub(crate) fn walk(symbols: impl Iterator<Item = u32>) -> impl Iterator<Item = (Self, u32)> {
        symbols
            .chain([WordId::END.0])
            .scan(Self::START, |context, symbol| Some((std::mem::replace(context, context.then(symbol)), symbol)))
    }
}

fn hashes(latest_first: impl Iterator<Item = u32>) -> impl Iterator<Item = u64> {
    latest_first.take_while(|&symbol| symbol != 0).scan(EMPTY, |hash, symbol| {
        *hash = mix(*hash, symbol.into());
        Some(*hash)
    })
}

fn discount(count: i32) -> f32 {
    DISCOUNTS[count.clamp(0, 3) as usize]
}

/// A coarse symbol for a second model, which knows the grammar of words that the first has hardly
/// seen: a function word itself, or else the tag with the last letter, which often shows agreement.
pub(crate) fn word_class(word: &Word, vocabulary: &Vocabulary) -> u32 {
    if word.function || word.kind != WordKind::Word {
        return word.key.0;
    }
    let key = &vocabulary[word.key];
    let ending =
        key.char_indices().rev().take(1 + usize::from(key.ends_with('s'))).last().map_or("", |(at, _)| &key[at..]);
    let is_inflection = ending.chars().all(|c| c.is_lowercase() || ('ぁ'..='ん').contains(&c));
    mix(hash_text(if is_inflection { ending } else { "" }), word.upos as u64) as u32 | 1 << 31
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct LanguageModel {
    #[serde(with = "packed")]
    grams: FxHashMap<u64, Gram>,
}

/// Millions of grams are read at each start: as plain bytes, into a table that has room for them all.
mod packed {
    use super::*;

    pub(super) fn serialize<S: serde::Serializer>(
        grams: &FxHashMap<u64, Gram>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let row = |(&hash, gram): (&u64, &Gram)| {
            [
                hash as u32,
                (hash >> 32) as u32,
                gram.seen as u32,
                gram.count as u32,
                gram.following as u32,
                gram.discounted.to_bits(),
            ]
            .map(u32::to_le)
        };
        serializer.serialize_bytes(bytemuck::cast_slice(&grams.iter().map(row).collect::<Vec<_>>()))
    }

    pub(super) fn deserialize<'de, D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> Result<FxHashMap<u64, Gram>, D::Error> {
        let gram = |row: &[u8; 24]| {
            let [low, high, seen, count, following, discounted] =
                bytemuck::pod_read_unaligned::<[u32; 6]>(row).map(u32::from_le);
            (
                u64::from(high) << 32 | u64::from(low),
                Gram {
                    seen: seen as i32,
                    count: count as i32,
                    following: following as i32,
                    discounted: f32::from_bits(discounted),
                },
            )
        };
        Ok(<&[u8]>::deserialize(deserializer)?.as_chunks().0.iter().map(gram).collect())
    }
}

impl LanguageModel {
    /// A change of 1 adds a sentence, and -1 takes it back. No symbol is 0.
    pub(crate) fn count(&mut self, symbols: impl Iterator<Item = u32>, change: i32) {
        for (context, symbol) in Context::walk(symbols) {
            let histories = std::iter::once(EMPTY).chain(hashes(context.0.into_iter()));
            let grams: smallvec::SmallVec<[_; ORDER]> = context.grams(symbol).zip(histories).collect();
            let mut counts = true;
            for (gram, history) in grams.into_iter().rev() {
                let gram = self.grams.entry(gram).or_default();
                gram.seen += change;
                let is_first_or_last = gram.seen == change.max(0);
                if counts {
                    gram.count += change;
                    let discounted = discount(gram.count) - discount(gram.count - change);
                    let history = self.grams.entry(history).or_default();
                    history.following += change;
                    history.discounted += discounted;
                }
                counts = is_first_or_last;
            }
        }
    }

    /// The natural logarithm of the symbol's probability, and the context after it.
    pub(crate) fn score(&self, context: Context, symbol: u32) -> (f32, Context) {
        let (mut probability, mut matched) = (1.0 / UNKNOWN_SYMBOLS, 0);
        let histories = std::iter::once(EMPTY).chain(hashes(context.0.into_iter()));
        for (length, (gram, history)) in context.grams(symbol).zip(histories).enumerate() {
            let Some(history) = self.grams.get(&history).filter(|history| history.following > 0) else { break };
            let count = if matched == length { self.grams.get(&gram).map_or(0, |gram| gram.count) } else { 0 };
            matched += usize::from(count > 0);
            probability =
                (count as f32 - discount(count) + history.discounted * probability) / history.following as f32;
        }
        let mut next = context.then(symbol);
        next.0[matched.min(ORDER - 1)..].fill(0);
        (probability.max(1e-12).ln(), next)
    }

    /// The score of several symbols in a row.
    pub(crate) fn score_all(&self, context: Context, symbols: impl Iterator<Item = u32>) -> f32 {
        let step = |(sum, context), symbol| {
            let (score, next) = self.score(context, symbol);
            (sum + score, next)
        };
        symbols.fold((0.0, context), step).0
    }

    /// How often a run of symbols occurred; for a long one, at most.
    pub(crate) fn occurrences(&self, symbols: &[u32]) -> f32 {
        let seen = |run: &[u32]| {
            hashes(run.iter().rev().copied()).last().and_then(|gram| self.grams.get(&gram)).map_or(0, |gram| gram.seen)
        };
        symbols.windows(symbols.len().clamp(1, ORDER)).map(seen).min().unwrap_or(0) as f32
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn model(sentences: &[Vec<u32>]) -> LanguageModel {
        let mut model = LanguageModel::default();
        sentences.iter().for_each(|sentence| model.count(sentence.iter().copied(), 1));
        model
    }

    proptest! {
        #![proptest_config(reibun_testing::seeded())]
        #[test]
        fn probabilities_sum_to_one_and_a_sentence_can_be_taken_back(
            sentences in prop::collection::vec(prop::collection::vec(10..14u32, 1..8), 2..12),
        ) {
            let (mut whole, rest) = (model(&sentences), model(&sentences[1..]));
            whole.count(sentences[0].iter().copied(), -1);
            for (context, symbol) in Context::walk(sentences[0].iter().copied()) {
                prop_assert!((whole.score(context, symbol).0 - rest.score(context, symbol).0).abs() < 1e-3);
                let known: f32 = (10..14).chain([WordId::END.0]).map(|symbol| rest.score(context, symbol).0.exp()).sum();
                let unknown = rest.score(context, 99).0.exp() * (UNKNOWN_SYMBOLS - 5.0);
                prop_assert!((known + unknown - 1.0).abs() < 1e-3);
            }
        }
    }
}
