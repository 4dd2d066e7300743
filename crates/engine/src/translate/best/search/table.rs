//! The translation options as the search needs them: grouped by their input words, sorted by estimated
//! score, and with the future cost of each input word.

use rustc_hash::FxHashMap;

use reibun_language::align::order::Precedence;
use reibun_text::vocabulary::Vocabulary;

use super::cohesion::{Zone, heavy_words, zones};
use super::ngrams::NgramScorer;
use crate::learn::language_model::Context;
use crate::translate::best::gather::SearchSpace;
use crate::translate::best::option::{OptionId, TranslationOption};
use crate::translate::query::{Cover, Query, cover, members};

/// The options for one set of input words.
pub(super) struct Group {
    pub(super) cover: Cover,
    /// Those of them whose place matters.
    pub(super) heavy: Cover,
    /// The free ones, each with its score out of context, the highest first.
    pub(super) options: Vec<(f32, OptionId)>,
    /// For each other word, what is lost if it is translated later; and the words for which that is not 0.
    regrets: Vec<f32>,
    regretted: Cover,
}

impl Group {
    fn new(own: Cover, heavy: Cover, precedence: &Precedence, length: usize) -> Self {
        let regret = |later: usize| members(own).map(|word| precedence.regret(word, later)).sum();
        let regrets: Vec<f32> = (0..length).map(regret).collect();
        let regretted = cover((0..length).filter(|&word| regrets[word] > 0.0)) & !own;
        Self { cover: own, heavy: own & heavy, options: Vec::new(), regrets, regretted }
    }

    /// How far it goes against the order model to translate these words when only `covered` are done.
    pub(super) fn disorder(&self, covered: Cover) -> f32 {
        members(self.regretted & !covered).map(|word| self.regrets[word]).sum()
    }
}

pub(super) struct OptionTable<'a> {
    pub(super) options: &'a [TranslationOption],
    /// For each option, the score of the features that do not depend on what stands before it.
    pub(super) local_scores: Vec<f32>,
    pub(super) groups: Vec<Group>,
    pub(super) zones: Vec<Zone>,
    group_of: Vec<usize>,
    /// For each input word, the best score per word of any option that covers it.
    future_costs: Vec<f32>,
}

impl<'a> OptionTable<'a> {
    pub(super) fn new(
        query: &Query,
        space: &'a SearchSpace,
        ngrams: &mut NgramScorer,
        vocabulary: &Vocabulary,
    ) -> Self {
        let heavy = heavy_words(query, vocabulary);
        let (options, weights, length) = (&space.options, &query.weights.score, query.words.len());
        let local_scores: Vec<f32> = options.iter().map(|option| option.features.dot(weights)).collect();

        let (mut groups, mut group_of, mut by_cover) = (Vec::new(), Vec::new(), FxHashMap::default());
        for option in options {
            group_of.push(*by_cover.entry(option.part.cover).or_insert_with(|| {
                groups.push(Group::new(option.part.cover, heavy, &query.precedence, length));
                groups.len() - 1
            }));
        }

        let mut best_per_word: Vec<Option<f32>> = vec![None; length];
        for (id, option) in options[..space.free].iter().enumerate() {
            let mut estimate = local_scores[id];
            ngrams
                .score([Context::NONE; 2], &option.symbols, &mut |feature, value| estimate += weights[feature] * value);
            groups[group_of[id]].options.push((estimate, id));
            let per_word = estimate / option.part.cover.count_ones() as f32;
            for word in members(option.part.cover) {
                best_per_word[word] = Some(best_per_word[word].map_or(per_word, |best| best.max(per_word)));
            }
        }
        for group in &mut groups {
            group.options.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        let future_costs = best_per_word.into_iter().map(Option::unwrap_or_default).collect();
        Self { options, local_scores, groups, zones: zones(query, heavy, vocabulary), group_of, future_costs }
    }

    pub(super) fn group_of(&self, option: OptionId) -> &Group {
        &self.groups[self.group_of[option]]
    }

    /// About the best score that translating these words can add. As with all scores here, higher is better.
    pub(super) fn future_cost(&self, words: Cover) -> f32 {
        members(words).map(|word| self.future_costs[word]).sum()
    }
}
