//! The beam search that puts choices in a row, and its k best results.

use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::{Choice, Turn};
use super::echoes::Echoes;
use crate::hashing::mix;
use crate::learn::language_model::Context;
use crate::text::vocabulary::WordId;
use crate::translate::query::{Cover, Query, cover, members};
use crate::translate::weights::{Feature, Features};

/// How many words past the first untranslated one a piece may start.
const REACH: usize = 6;
/// Most paths are the same words in other pieces.
const PATHS_PER_RESULT: usize = 15;

/// One stretch of a translation.
pub(super) enum Slot {
    /// This very choice.
    Keep(usize),
    /// Any choices that cover these input words, listed in their expected order.
    Fill(Vec<usize>),
}

/// All that a translation so far means for how it goes on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    covered: Cover,
    contexts: [Context; 2],
    /// Of the last piece: its input words, and the rank after its last.
    span: (u8, u8),
    next_rank: u8,
}

#[derive(Clone, Copy)]
struct Hypothesis {
    score: f32,
    state: State,
    /// The last choice, and the hypothesis before it.
    step: Option<(usize, usize)>,
    /// The last choice that wrote a word.
    last_written: Option<usize>,
    /// A worse hypothesis with the same state, which may have another.
    rival: Option<usize>,
}

/// Choices with the same cover, the most promising first.
struct Group {
    cover: Cover,
    choices: Vec<(f32, usize)>,
    /// For each other word, what is lost if it is translated later; and the words for which that is not 0.
    regrets: Vec<f32>,
    regretted: Cover,
}

impl Group {
    fn disorder(&self, covered: Cover) -> f32 {
        members(self.regretted & !covered).map(|word| self.regrets[word]).sum()
    }
}

/// A value in a heap, ordered by its score alone.
struct Ranked<T>(f32, T);

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Ranked<T> {}

impl<T> PartialOrd for Ranked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Ranked<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0)
    }
}

/// A hypothesis, a group to extend it with, and a place in that group.
type Extension = Ranked<(usize, usize, usize)>;

pub(super) struct Search<'a> {
    query: &'a Query<'a>,
    weights: &'a Features,
    choices: &'a [Choice],
    own_scores: Vec<f32>,
    groups: Vec<Group>,
    group_of: Vec<usize>,
    /// The best score per word that any choice gives each input word.
    promise: Vec<f32>,
    echoes: Echoes<'a>,
    hypotheses: Vec<Hypothesis>,
}

impl<'a> Search<'a> {
    /// The choices from `free` on serve only as [`Slot::Keep`].
    pub(super) fn new(query: &'a Query<'a>, choices: &'a [Choice], free: usize, mut echoes: Echoes<'a>) -> Self {
        let weights = &query.engine.weights.score;
        let own_scores: Vec<f32> = choices.iter().map(|choice| choice.features.dot(weights)).collect();
        let (mut groups, mut index, mut group_of) = (Vec::<Group>::new(), FxHashMap::default(), Vec::new());
        let mut promise = vec![f32::MIN; query.words.len()];
        for (at, choice) in choices.iter().enumerate() {
            let own = choice.part.cover;
            let group = *index.entry(own).or_insert_with(|| {
                let regret = |later: usize| members(own).map(|word| query.precedence.regret(word, later)).sum();
                let regrets: Vec<f32> = (0..query.words.len()).map(regret).collect();
                let regretted = cover((0..regrets.len()).filter(|&word| regrets[word] > 0.0)) & !own;
                groups.push(Group { cover: own, choices: Vec::new(), regrets, regretted });
                groups.len() - 1
            });
            group_of.push(group);
            if at < free {
                let mut estimate = own_scores[at];
                echoes.read([Context::NONE; 2], &choice.symbols, &mut |feature, value| {
                    estimate += weights[feature] * value
                });
                groups[group].choices.push((estimate, at));
                members(own).for_each(|word| promise[word] = promise[word].max(estimate / own.count_ones() as f32));
            }
        }
        groups.iter_mut().for_each(|group| group.choices.sort_by(|a, b| b.0.total_cmp(&a.0)));
        promise.iter_mut().filter(|promise| **promise == f32::MIN).for_each(|promise| *promise = 0.0);
        let state = State { covered: 0, contexts: [Context::START; 2], span: (0, 0), next_rank: 0 };
        let hypotheses = vec![Hypothesis { score: 0.0, state, step: None, last_written: None, rival: None }];
        Self { query, weights, choices, own_scores, groups, group_of, promise, echoes, hypotheses }
    }

    /// The `count` best rows of choices that follow the plan and differ in their words, with their features. `width` hypotheses
    /// are tried for each number of covered words.
    pub(super) fn run(&mut self, plan: &[Slot], width: usize, count: usize) -> Vec<(Vec<usize>, Features)> {
        let mut beam = vec![0];
        for slot in plan {
            beam = match slot {
                Slot::Keep(choice) => {
                    let extended: Vec<usize> = beam.iter().map(|&from| self.extend(from, *choice)).collect();
                    self.recombine(extended)
                }
                Slot::Fill(words) => self.fill(beam, words, width),
            };
        }
        self.best_paths(&beam, count).into_iter().map(|path| (path.clone(), self.features(&path))).collect()
    }

    fn fill(&mut self, start: Vec<usize>, order: &[usize], width: usize) -> Vec<usize> {
        let wanted = cover(order.iter().copied());
        let mut starting_at = vec![Vec::new(); order.len()];
        for (at, group) in
            self.groups.iter().enumerate().filter(|(_, group)| group.cover & !wanted == 0 && !group.choices.is_empty())
        {
            let promise: f32 = members(group.cover).map(|word| self.promise[word]).sum();
            if let Some(first) = order.iter().position(|word| group.cover >> word & 1 == 1) {
                starting_at[first].push((at, group.choices[0].0 - promise));
            }
        }
        let mut waiting: Vec<Vec<Extension>> = (0..=order.len()).map(|_| Vec::new()).collect();
        let mut beam = start;
        for done in 0..order.len() {
            let mut rated: Vec<(f32, usize)> = beam.iter().map(|&at| (self.outlook(at, wanted), at)).collect();
            rated.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (outlook, from) in rated.into_iter().take(width / 3) {
                let state = self.hypotheses[from].state;
                let first = order.iter().position(|word| state.covered >> word & 1 == 0).unwrap_or(0);
                for &(at, gain) in starting_at[first..].iter().take(REACH).flatten() {
                    let group = &self.groups[at];
                    if group.cover & state.covered == 0 {
                        let choice = &self.choices[group.choices[0].1];
                        let order_score = self.weights[Feature::Disorder] * group.disorder(state.covered)
                            + self.weights[Feature::Jumps] * jump(&state, choice);
                        waiting[done + group.cover.count_ones() as usize]
                            .push(Ranked(outlook + gain + order_score, (from, at, 0)));
                    }
                }
            }
            let (mut heap, mut made) =
                (BinaryHeap::from(std::mem::take(&mut waiting[done + 1])), Vec::with_capacity(width));
            while let Some(Ranked(priority, (from, group, place))) = heap.pop().filter(|_| made.len() < width) {
                let choices = &self.groups[group].choices;
                let (estimate, choice) = choices[place];
                heap.extend(
                    choices.get(place + 1).map(|next| Ranked(priority - estimate + next.0, (from, group, place + 1))),
                );
                made.push(self.extend(from, choice));
            }
            beam = self.recombine(made);
        }
        beam
    }

    /// A hypothesis's score with the best that the rest could add.
    fn outlook(&self, at: usize, wanted: Cover) -> f32 {
        let hypothesis = &self.hypotheses[at];
        hypothesis.score + members(wanted & !hypothesis.state.covered).map(|word| self.promise[word]).sum::<f32>()
    }

    /// The hypothesis after one more choice. `add` hears of each feature that depends on what came before.
    fn step(&mut self, from: &Hypothesis, at: usize, add: &mut impl FnMut(Feature, f32)) -> Hypothesis {
        let (choice, mut next) = (&self.choices[at], *from);
        add(Feature::Disorder, self.groups[self.group_of[at]].disorder(from.state.covered));
        next.state.contexts = self.echoes.read(from.state.contexts, &choice.symbols, add);
        next.state.covered |= choice.part.cover;
        if choice.part.cover == 0 {
            return next;
        }
        add(Feature::Jumps, jump(&from.state, choice));
        next.state.next_rank = choice.ranks.end as u8;
        let (before, span) = (span_of(&from.state), &choice.span);
        let turn = Turn::between(&before, span);
        let span = match turn {
            _ if !choice.symbols.is_empty() => {
                self.turn(from, turn, Some(choice), add);
                next.last_written = Some(at);
                span.clone()
            }
            // Words that are left out belong to the piece beside them.
            Turn::Straight | Turn::Swapped => before.start.min(span.start)..before.end.max(span.end),
            Turn::Ahead | Turn::Behind => before,
        };
        next.state.span = (span.start as u8, span.end as u8);
        next
    }

    fn turn(&self, from: &Hypothesis, turn: Turn, into: Option<&Choice>, add: &mut impl FnMut(Feature, f32)) {
        into.iter().for_each(|choice| add(Feature::TurnBefore, choice.turns[0][turn as usize]));
        from.last_written.iter().for_each(|&last| add(Feature::TurnAfter, self.choices[last].turns[1][turn as usize]));
    }

    fn finish(&mut self, last: &Hypothesis, add: &mut impl FnMut(Feature, f32)) {
        let length = self.query.words.len();
        self.echoes.read(last.state.contexts, &[[WordId::END.0; 2]], add);
        self.turn(last, Turn::between(&span_of(&last.state), &(length..length + 1)), None, add);
    }

    fn extend(&mut self, from: usize, choice: usize) -> usize {
        let (before, weights) = (self.hypotheses[from], self.weights);
        let mut score = before.score + self.own_scores[choice];
        let next = self.step(&before, choice, &mut |feature, value| score += weights[feature] * value);
        self.hypotheses.push(Hypothesis { score, step: Some((choice, from)), rival: None, ..next });
        self.hypotheses.len() - 1
    }

    /// The best hypothesis of each state, with the others chained behind it.
    fn recombine(&mut self, mut made: Vec<usize>) -> Vec<usize> {
        made.sort_by(|&a, &b| self.hypotheses[b].score.total_cmp(&self.hypotheses[a].score));
        let mut last_of = FxHashMap::with_capacity_and_hasher(made.len(), Default::default());
        made.retain(|&at| match last_of.insert(self.hypotheses[at].state, at) {
            Some(better) => {
                self.hypotheses[better].rival = Some(at);
                false
            }
            None => true,
        });
        made
    }

    /// Each path is found from a better one, by turning to a rival no later than where that one did.
    fn best_paths(&mut self, ends: &[usize], count: usize) -> Vec<Vec<usize>> {
        let (mut heap, mut paths, weights) = (BinaryHeap::new(), Vec::<Vec<usize>>::new(), self.weights);
        let (mut distinct, mut seen) = (Vec::new(), FxHashSet::default());
        for &end in ends {
            let last = self.hypotheses[end];
            let mut score = last.score;
            self.finish(&last, &mut |feature, value| score += weights[feature] * value);
            heap.push(Ranked(score, (None, 0, end)));
        }
        while let Some(Ranked(score, (parent, shared, turn))) =
            heap.pop().filter(|_| distinct.len() < count && paths.len() < PATHS_PER_RESULT * count)
        {
            let mut path: Vec<usize> = parent.map_or(Vec::new(), |parent: usize| paths[parent][..shared].to_vec());
            path.extend(std::iter::successors(Some(turn), |&at| self.hypotheses[at].step.map(|(_, before)| before)));
            for (place, hypothesis) in path.iter().map(|&at| &self.hypotheses[at]).enumerate().skip(shared) {
                let loss = |rival: usize| hypothesis.score - self.hypotheses[rival].score;
                heap.extend(
                    hypothesis.rival.map(|rival| Ranked(score - loss(rival), (Some(paths.len()), place, rival))),
                );
            }
            let choices = || path.iter().rev().filter_map(|&at| Some(self.hypotheses[at].step?.0));
            let words = choices().flat_map(|choice| &self.choices[choice].part.words);
            if seen.insert(
                words.fold(0, |hash, placed| mix(hash, mix(placed.word.key.0.into(), placed.word.lemma.0.into()))),
            ) {
                distinct.push(choices().collect());
            }
            paths.push(path);
        }
        distinct
    }

    fn features(&mut self, path: &[usize]) -> Features {
        let (mut features, mut hypothesis) = (Features::default(), self.hypotheses[0]);
        for &choice in path {
            features += &self.choices[choice].features;
            hypothesis = self.step(&hypothesis, choice, &mut |feature, value| features[feature] += value);
        }
        self.finish(&hypothesis, &mut |feature, value| features[feature] += value);
        features
    }
}

fn span_of(state: &State) -> Range<usize> {
    state.span.0.into()..state.span.1.into()
}

fn jump(state: &State, choice: &Choice) -> f32 {
    choice.ranks.start.abs_diff(state.next_rank.into()).min(5) as f32
}
