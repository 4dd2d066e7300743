//! All that an engine has learned, as bytes, so that a start has nothing to learn again.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use reibun_language::align::{Alignment, SentencePair};
use reibun_memory::pairs::{MemoryId, Pair, PairId};
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::vocabulary::Vocabulary;

use super::Engine;
use super::engine::{Models, QUICK_PAIRS, outgrown};
use crate::learn::rules::Rules;

pub(crate) const PARTS: usize = 6;
/// So many confirmations are aligned at each start, before a new cache is worth writing.
const MOST_PENDING: usize = 100;

pub struct ModelCache {
    /// The memory in whose store it was found, and the revision of that store's pairs when it was made.
    pub memory: MemoryId,
    pub revision: i64,
    /// The stamp of the engine's `Focus`.
    focus: u64,
    learned_pairs: usize,
    max_rule_length: usize,
    vocabulary: Vocabulary,
    alignment: Alignment,
    sentences: Vec<(PairId, Vec<SentencePair>)>,
    models: Models,
    rules: Rules,
}

fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).unwrap_or_default()
}

impl ModelCache {
    pub fn read([state, sentences, counts, words, classes, rules]: [Vec<u8>; PARTS]) -> Option<Self> {
        fn unpack<T: serde::de::DeserializeOwned>(bytes: Vec<u8>) -> Option<T> {
            postcard::from_bytes(&bytes).ok()
        }
        let ((words, classes), ((sentences, rules), (state, counts))) = rayon::join(
            || rayon::join(|| unpack(words), || unpack(classes)),
            || rayon::join(|| rayon::join(|| unpack(sentences), || unpack(rules)), || (unpack(state), unpack(counts))),
        );
        let (
            (revision, focus, learned_pairs, max_rule_length, vocabulary, alignment),
            (links, shared, surface, typography),
        ) = (state?, counts?);
        let models = Models { links, words: words?, classes: classes?, shared, surface, typography };
        Some(Self {
            memory: MemoryId::OWN,
            focus,
            revision,
            learned_pairs,
            max_rule_length,
            vocabulary,
            alignment,
            sentences: sentences?,
            models,
            rules: rules?,
        })
    }

    /// As a project sees it that has attached the memory.
    pub fn of_attached(mut self, memory: MemoryId) -> Self {
        self.sentences.iter_mut().for_each(|(id, _)| *id = id.within(memory));
        (self.memory, self.rules.memory) = (memory, memory);
        self
    }
}

impl Engine {
    pub fn cache(&self, revision: i64) -> Vec<Vec<u8>> {
        let Models { links, words, classes, shared, surface, typography } = &self.models;
        let sentences = || -> Vec<(PairId, Vec<&SentencePair>)> {
            let by_pair = self.examples.by_pair().into_iter();
            by_pair.map(|(id, own)| (id, own.iter().map(|example| &**example).collect())).collect()
        };
        let part = |part: usize| match part {
            0 => pack(&(
                revision,
                self.focus.stamp,
                self.learned_pairs,
                self.rule_settings.max_length(),
                &*self.vocabulary,
                &self.alignment,
            )),
            1 => pack(&sentences()),
            2 => pack(&(links, shared, surface, typography)),
            3 => pack(words),
            4 => pack(classes),
            _ => pack(&*self.rules),
        };
        (0..PARTS).into_par_iter().map(part).collect()
    }

    /// Whether a model cache is for other documents, or so much has changed since that all is better aligned anew.
    pub fn must_learn_anew(&self, cache: &ModelCache) -> bool {
        let stale =
            cache.sentences.iter().filter(|(id, _)| self.pairs.is_stale(*id, cache.memory, cache.revision)).count();
        let now = cache.sentences.len() - stale + self.pairs.count_since(cache.memory, cache.revision);
        (cache.memory == MemoryId::OWN && cache.focus != self.focus.stamp)
            || outgrown(cache.learned_pairs, now)
            || 4 * stale > cache.learned_pairs
    }

    /// Turns a plain engine into a full one, with what has changed since the cache. Returns whether a new cache is due.
    pub fn resume(&mut self, cache: Option<ModelCache>, progress: &Progress) -> Result<bool> {
        let Some(cache) = cache else { return self.learn(progress).map(|()| true) };
        let must_learn_anew = self.must_learn_anew(&cache);
        (self.vocabulary, self.rules) = (Arc::new(cache.vocabulary), Arc::new(cache.rules));
        (self.alignment, self.models, self.learned_pairs) = (cache.alignment, cache.models, cache.learned_pairs);
        self.drafts.forget_lessons();
        let mut stale = Vec::new();
        for (id, sentences) in cache.sentences {
            let pair = self.pairs.get(id).filter(|_| !self.pairs.is_stale(id, cache.memory, cache.revision));
            stale.extend(pair.is_none().then_some(id));
            self.examples.add(&pair.unwrap_or_else(|| Arc::new(Pair { id, ..Pair::default() })), sentences);
        }
        let kept = self.examples.pairs() - stale.len();
        if must_learn_anew {
            // Everything is counted anew, so the stale pairs need only lose their trees.
            stale.iter().for_each(|&id| self.examples.forget(id));
            return self.learn(progress).map(|()| true);
        }
        stale.iter().for_each(|&id| self.unlearn(id));
        let pairs = self.pairs.since(cache.memory, cache.revision);
        let changes = pairs.len().max(stale.len());
        self.analyse_more(&pairs, progress)?;
        // A day's confirmations change no rule of a large memory, and are not worth the wait.
        let has_grown = 20 * self.examples.iter().count().abs_diff(self.rules.sentences) > self.rules.sentences
            || (changes > 0 && kept <= QUICK_PAIRS);
        let has_stale_rules = has_grown
            || pairs.iter().any(|pair| !pair.confirmed)
            || cache.max_rule_length != self.rule_settings.max_length();
        if has_stale_rules {
            self.learn_rules(progress)?;
        }
        Ok(has_stale_rules || changes > MOST_PENDING)
    }
}
