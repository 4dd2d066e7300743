//! Machine drafts, and what the project has taught of them. A draft is never an example for another segment.
//!
//! A [`review`] links any translation to its source, [`sentence`] by sentence. The user's [`terms`], the [`corrections`]
//! made to earlier drafts and the memory's [`usage`] each offer changes, which [`swap`] makes grammatical or refuses.
//! [`mending`] writes into a draft those that a person has decided on, and the others are suggestions.

mod corrections;
#[cfg(test)]
mod deciding_tests;
mod diff;
mod fitting;
mod lessons;
mod mend;
pub(super) mod mending;
mod omissions;
mod review;
mod sentence;
mod swap;
#[cfg(test)]
mod swap_tests;
mod terms;
#[cfg(test)]
mod tests;
mod trust;
mod twin;
mod usage;
mod verbs;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use reibun_memory::examples::ExampleId;
use reibun_memory::pairs::{Pair, PairId};
use reibun_memory::similarity::composed;
use reibun_text::{TARGET, tags};

use super::Engine;
use lessons::Lesson;

/// Corrections are learned from so many of the latest confirmed sentences.
const MOST_LESSONS: usize = 2000;

#[derive(Clone, PartialEq, Debug)]
pub struct Draft {
    /// With the source's inline tags, or with none.
    pub text: String,
    /// The service or the file that it came from, as a user would name it. Each is trusted by its own record.
    pub provider: Arc<str>,
}

/// Changes whenever there is something new to learn: how many drafts were inserted, how many sentences are confirmed,
/// the latest of those, and how many pairs were aligned together.
type Stamp = (usize, usize, Option<ExampleId>, usize);

#[derive(Clone, Default)]
pub struct Drafts {
    /// By [`key`].
    by_source: Arc<FxHashMap<String, Draft>>,
    insertions: usize,
    /// The latest first.
    lessons: Vec<Arc<Lesson>>,
    studied: Stamp,
}

/// A draft serves every segment with the same words, whatever its tags.
pub fn key(source: &str) -> String {
    composed(tags::plain(source).trim()).into_owned()
}

impl Drafts {
    pub fn get(&self, source: &str) -> Option<&Draft> {
        if self.by_source.is_empty() { None } else { self.by_source.get(&key(source)) }
    }

    /// In the place of any earlier draft of this source.
    pub fn insert(&mut self, source: &str, draft: Draft) {
        Arc::make_mut(&mut self.by_source).insert(key(source), draft);
        self.insertions += 1;
    }

    /// The share of a draft from this one's provider that can probably be kept.
    pub(crate) fn trust(&self, draft: &Draft) -> f32 {
        trust::trust(&draft.provider, &self.lessons)
    }

    /// Forgets what names words of a vocabulary that has been replaced.
    pub(super) fn forget_lessons(&mut self) {
        (self.lessons, self.studied) = Default::default();
    }
}

/// Learns what is new of the drafts, and of the confirmations that were made of them.
pub(super) fn study(engine: &mut Engine) {
    let confirmed = || engine.examples.confirmed();
    let stamp = (engine.drafts.insertions, confirmed().size_hint().0, confirmed().next(), engine.learned_pairs);
    if engine.drafts.by_source.is_empty() || engine.drafts.studied == stamp {
        return;
    }
    engine.drafts.lessons = lessons(engine);
    engine.drafts.studied = stamp;
}

fn lessons(engine: &Engine) -> Vec<Arc<Lesson>> {
    let known: FxHashMap<PairId, &Arc<Lesson>> = engine.drafts.lessons.iter().map(|own| (own.pair.id, own)).collect();
    let is_relinked = engine.drafts.studied.3 != engine.learned_pairs;
    let mut pairs: Vec<_> =
        engine.examples.confirmed().take(MOST_LESSONS).map(|id| &engine.examples[id].pair).collect();
    pairs.dedup_by_key(|pair| pair.id);
    let lesson = |pair: &&Arc<Pair>| {
        let (draft, sentences) = (engine.drafts.get(&pair.source)?, engine.examples.of_pair(pair.id));
        match known.get(&pair.id) {
            Some(&lesson) if !is_relinked && lesson.given == *draft && Arc::ptr_eq(&lesson.pair, pair) => {
                Some(lesson.clone())
            }
            _ if sentences.is_empty() => None,
            _ => Some(Arc::new(Lesson::new(sentences, draft, &engine.analysers[TARGET], &engine.vocabulary))),
        }
    };
    pairs.par_iter().filter_map(lesson).collect()
}
