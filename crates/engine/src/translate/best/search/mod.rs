//! A stack decoder. It writes the target from left to right, with one stack for each number of input
//! words covered. Cube pruning fills each stack, guided by future costs, and hypotheses with the same
//! state are recombined.

mod cohesion;
mod hypothesis;
mod k_best;
mod ngrams;
mod ranked;
mod table;

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use reibun_text::vocabulary::Vocabulary;

use super::gather::{Plan, SearchSpace, Slot};
use super::option::OptionId;
use crate::translate::query::{Cover, Query, cover, has};
use crate::translate::weights::{Feature, Features};
use cohesion::Zone;
use hypothesis::{Hypothesis, HypothesisId, Scorer};
use ngrams::NgramScorer;
use ranked::Ranked;
use table::OptionTable;

/// The distortion limit: a piece starts within so many words from the first untranslated one, in the expected order.
const DISTORTION_LIMIT: usize = 6;
/// Histogram pruning: of a stack, at most one hypothesis for so many of the pop limit is expanded.
const POPS_PER_EXPANDED: usize = 3;

/// Options in the target's order that cover the input, and the sum of their features.
pub(super) struct Derivation {
    pub(super) path: Vec<OptionId>,
    pub(super) features: Features,
}

/// The best derivations of each plan in turn.
pub(super) fn decode(query: &Query, space: &SearchSpace, vocabulary: &Vocabulary) -> Vec<Derivation> {
    let mut ngrams = NgramScorer::new(query);
    let table = OptionTable::new(query, space, &mut ngrams, vocabulary);
    let mut decoder = Decoder {
        weights: &query.weights.score,
        table: &table,
        scorer: Scorer { table: &table, ngrams, input_length: query.words.len() },
        hypotheses: vec![Hypothesis::EMPTY],
    };
    space.plans.iter().flat_map(|plan| decoder.follow(plan)).collect()
}

type Stack = Vec<HypothesisId>;

/// An expansion that waits for cube pruning: a hypothesis, and the option of some rank in a group.
struct Expansion {
    from: HypothesisId,
    group: usize,
    rank: usize,
}

/// A group, and how far its best option's estimate lies above the future cost of its words.
type GroupGain = (usize, f32);

struct Decoder<'a> {
    weights: &'a Features,
    table: &'a OptionTable<'a>,
    scorer: Scorer<'a>,
    /// All that were ever made. The first is the empty one.
    hypotheses: Vec<Hypothesis>,
}

impl Decoder<'_> {
    fn follow(&mut self, plan: &Plan) -> Vec<Derivation> {
        let mut stack: Stack = vec![0];
        for slot in &plan.slots {
            stack = match slot {
                Slot::Keep(option) => {
                    let expanded = stack.iter().map(|&from| self.expand(from, *option)).collect();
                    self.recombine(expanded)
                }
                Slot::Fill(words) => self.fill(stack, words, plan.effort.pop_limit),
            };
        }
        let ends: Vec<_> = stack.into_iter().map(|end| (self.final_score(end), end)).collect();
        let paths = k_best::distinct_paths(&self.hypotheses, &ends, self.table.options, plan.effort.derivations);
        paths.into_iter().map(|path| Derivation { features: self.scorer.features(&path), path }).collect()
    }

    /// Goes on from `stack` until the words of `order` are covered too.
    fn fill(&mut self, mut stack: Stack, order: &[usize], pop_limit: usize) -> Stack {
        let (table, wanted) = (self.table, cover(order.iter().copied()));
        let starting_at = self.groups_by_first_word(order, wanted);
        // By the number of these words that they will have covered.
        let mut waiting: Vec<Vec<Ranked<Expansion>>> = (0..=order.len()).map(|_| Vec::new()).collect();
        let mut open_zones: Vec<&Zone> = Vec::new();
        for done in 0..order.len() {
            for (outlook, from) in self.most_promising(&stack, wanted, pop_limit / POPS_PER_EXPANDED) {
                let state = self.hypotheses[from].state;
                open_zones.clear();
                open_zones.extend(table.zones.iter().filter(|zone| zone.is_open(state.covered)));
                let first_gap = order.iter().position(|&word| !has(state.covered, word)).unwrap_or(0);
                for &(index, gain) in starting_at[first_gap..].iter().take(DISTORTION_LIMIT).flatten() {
                    let group = &table.groups[index];
                    if group.cover & state.covered != 0 {
                        continue;
                    }
                    let (_, best) = group.options[0];
                    let order_score = self.weights[Feature::Disorder] * group.disorder(state.covered)
                        + self.weights[Feature::Jumps] * state.jump_to(&table.options[best])
                        + open_zones
                            .iter()
                            .filter(|zone| zone.is_split_by(state.covered, group.heavy))
                            .map(|zone| self.weights[zone.feature])
                            .sum::<f32>();
                    let expansion = Ranked(outlook + gain + order_score, Expansion { from, group: index, rank: 0 });
                    waiting[done + group.cover.count_ones() as usize].push(expansion);
                }
            }
            let expanded = self.cube_prune(std::mem::take(&mut waiting[done + 1]).into(), pop_limit);
            stack = self.recombine(expanded);
        }
        stack
    }

    /// For each place in `order`, the groups within those words that start there.
    fn groups_by_first_word(&self, order: &[usize], wanted: Cover) -> Vec<Vec<GroupGain>> {
        let mut starting_at = vec![Vec::new(); order.len()];
        for (index, group) in self.table.groups.iter().enumerate() {
            if group.cover & !wanted == 0
                && let Some(&(estimate, _)) = group.options.first()
                && let Some(first) = order.iter().position(|&word| has(group.cover, word))
            {
                starting_at[first].push((index, estimate - self.table.future_cost(group.cover)));
            }
        }
        starting_at
    }

    /// The best of a stack, each with its score plus the future cost of the wanted words that it lacks.
    fn most_promising(&self, stack: &[HypothesisId], wanted: Cover, count: usize) -> Vec<(f32, HypothesisId)> {
        let outlook =
            |hypothesis: &Hypothesis| hypothesis.score + self.table.future_cost(wanted & !hypothesis.state.covered);
        let mut rated: Vec<_> = stack.iter().map(|&id| (outlook(&self.hypotheses[id]), id)).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        rated.truncate(count);
        rated
    }

    /// Makes the expansions with the best estimates. Each one made lets the next option of its group into the queue.
    fn cube_prune(&mut self, mut queue: BinaryHeap<Ranked<Expansion>>, pop_limit: usize) -> Stack {
        let mut expanded = Vec::with_capacity(pop_limit);
        while expanded.len() < pop_limit
            && let Some(Ranked(priority, Expansion { from, group, rank })) = queue.pop()
        {
            let options = &self.table.groups[group].options;
            let (estimate, option) = options[rank];
            if let Some(&(next_estimate, _)) = options.get(rank + 1) {
                queue.push(Ranked(priority - estimate + next_estimate, Expansion { from, group, rank: rank + 1 }));
            }
            expanded.push(self.expand(from, option));
        }
        expanded
    }

    fn expand(&mut self, from: HypothesisId, option: OptionId) -> HypothesisId {
        let (before, weights) = (&self.hypotheses[from], self.weights);
        let mut score = before.score + self.table.local_scores[option];
        let mut next = self.scorer.step(before, option, &mut |feature, value| score += weights[feature] * value);
        (next.score, next.back, next.recombined) = (score, Some((option, from)), None);
        self.hypotheses.push(next);
        self.hypotheses.len() - 1
    }

    /// The best hypothesis of each state, with the others chained behind it.
    fn recombine(&mut self, mut stack: Stack) -> Stack {
        stack.sort_by(|&a, &b| self.hypotheses[b].score.total_cmp(&self.hypotheses[a].score));
        let mut last_of_state = FxHashMap::with_capacity_and_hasher(stack.len(), Default::default());
        stack.retain(|&id| match last_of_state.insert(self.hypotheses[id].state, id) {
            Some(better) => {
                self.hypotheses[better].recombined = Some(id);
                false
            }
            None => true,
        });
        stack
    }

    fn final_score(&mut self, end: HypothesisId) -> f32 {
        let (last, weights) = (&self.hypotheses[end], self.weights);
        let mut score = last.score;
        self.scorer.end(last, &mut |feature, value| score += weights[feature] * value);
        score
    }
}
