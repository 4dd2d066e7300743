//! The target's word order, learned from the source trees and their links: for each two words of a
//! sentence, how likely their translations change places.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use reibun_text::hashing::features;
use reibun_text::words::WordKind;

use super::SentencePair;
use super::typology::Typology;
use crate::logistic::{Logistic, sigmoid};
use crate::syntax::word::Word;

/// Words further apart are sampled, since there are so many such pairs.
const NEAR_WORDS: usize = 5;
const LEARNING_RATE: f32 = 0.06;
const MOST_ROUNDS: usize = 4;
/// What it costs an order to move a run of words that cuts across a subtree, in pairs of words that it gets right.
const CROSSING_COST: f32 = 1.5;
/// With no evidence, words keep their order.
const PRIOR_LOGIT: f32 = -0.5;

#[derive(Clone, Serialize, Deserialize)]
pub struct OrderModel {
    typology: Typology,
    learned: Logistic,
}

/// A word's subtree, or the word alone where it stands against its own children.
#[derive(Clone, Copy)]
struct Branch {
    first: usize,
    last: usize,
    /// The stem of the function word that tells its role, such as a case particle or a preposition.
    marker: u32,
}

struct Shape<'a> {
    words: &'a [Word],
    depths: Vec<usize>,
    branches: Vec<Branch>,
    /// How many marks stand before each word.
    marks: Vec<usize>,
}

impl<'a> Shape<'a> {
    fn new(words: &'a [Word]) -> Self {
        let mut branches: Vec<_> = (0..words.len()).map(|at| Branch { first: at, last: at, marker: 0 }).collect();
        let (mut depths, mut marks) = (vec![0; words.len()], vec![0]);
        for (at, word) in words.iter().enumerate() {
            for above in std::iter::successors(word.head(), |&above| words[above].head()) {
                depths[at] += 1;
                (branches[above].first, branches[above].last) =
                    (branches[above].first.min(at), branches[above].last.max(at));
            }
            if let Some(head) = word.head().filter(|_| word.function && word.kind == WordKind::Word)
                && (at > head || branches[head].marker == 0)
            {
                branches[head].marker = word.stem;
            }
            marks.push(marks[at] + usize::from(word.kind == WordKind::Mark));
        }
        Self { words, depths, branches, marks }
    }

    /// The runs of words that are a subtree, without the marks at their edges.
    fn phrases(&self) -> Vec<Range<usize>> {
        let is_word = |at: &usize| self.words[*at].kind != WordKind::Mark;
        let trimmed = |branch: &Branch| {
            let mut own = (branch.first..=branch.last).filter(is_word);
            Some(own.next()?..own.next_back()? + 1)
        };
        self.branches.iter().filter_map(trimmed).collect()
    }

    /// What the target's habits say of two branches changing places. One that a comma sets off stays in any language.
    fn prior(&self, typology: &Typology, fork @ (head, a, _): (usize, usize, usize)) -> f32 {
        let last = self.branches[a].last;
        let is_set_off = a != head && self.marks[(last + 2).min(self.words.len())] > self.marks[last] && last < head;
        if is_set_off { 0.0 } else { typology.swap_logit(self.words, fork) }
    }

    /// The word where the paths up from two words meet, and the last word before it on each path.
    fn fork(&self, mut a: usize, mut b: usize) -> (usize, usize, usize) {
        let (mut under_a, mut under_b) = (a, b);
        while a != b {
            let (at, under) =
                if self.depths[a] >= self.depths[b] { (&mut a, &mut under_a) } else { (&mut b, &mut under_b) };
            let Some(head) = self.words[*at].head() else { break };
            (*under, *at) = (*at, head);
        }
        (a, under_a, under_b)
    }
}

/// The features, with words told apart by `id`.
fn branch_features(shape: &Shape, id: &[u64], (head, a, b): (usize, usize, usize)) -> [u64; 22] {
    let words = shape.words;
    let describe = |root: usize| {
        let whole = shape.branches[root];
        let branch = if root == head { Branch { first: root, last: root, ..whole } } else { whole };
        let role = if root == head { 99 } else { words[root].relation as u64 * 2 + u64::from(root < head) };
        (
            role,
            words[root].upos,
            id[root],
            branch.marker,
            (branch.last - branch.first + 1).ilog2(),
            id[branch.first],
            id[branch.last],
        )
    };
    let (
        (role_a, tag_a, word_a, marker_a, size_a, first_a, last_a),
        (role_b, tag_b, word_b, marker_b, size_b, first_b, last_b),
    ) = (describe(a), describe(b));
    let (head_word, head_tag, head_role) = (id[head], words[head].upos, words[head].relation);
    let marks = (shape.marks[b.max(a)] - shape.marks[a.min(b)]).min(2);
    features![
        [role_a, role_b],
        [role_a, role_b, head_tag],
        [role_a, role_b, tag_a, tag_b],
        [role_a, role_b, head_word],
        [role_a, role_b, marker_a],
        [role_a, role_b, marker_b],
        [role_a, role_b, marker_a, marker_b],
        [role_a, role_b, word_a],
        [role_a, role_b, word_b],
        [word_a, word_b],
        [marker_a, word_b],
        [word_a, marker_a, tag_b],
        [role_a, role_b, size_a, size_b],
        [role_a, role_b, head_role],
        [role_a, role_b, marks, last_a],
        [last_a, first_b],
        [first_a, role_b],
        [role_a, last_b],
        [role_a, marker_a, head_word],
        [role_a, marker_a, size_a, role_b],
        [role_a, marker_a, words[head].head().is_none(), id[id.len() - 1]],
        [word_a, marker_a, last_a, role_b],
    ]
}

fn word_features(shape: &Shape, id: &[u64], a: usize, b: usize) -> [u64; 10] {
    let (words, distance) = (shape.words, (b - a).min(4) + (b - a).ilog2() as usize);
    let (tag_a, tag_b, marks) = (words[a].upos, words[b].upos, (shape.marks[b] - shape.marks[a + 1]).min(3));
    let (after_a, after_b) = (id[a + 1], id.get(b + 1).copied().unwrap_or(0));
    features![
        [tag_a, tag_b, distance],
        [id[a], tag_b, b - a == 1],
        [tag_a, id[b], b - a == 1],
        [id[a], id[b]],
        [after_a, tag_b, marks],
        [after_a, after_b],
        [marks, distance],
        [id[a], after_a, marks > 0],
        [id[b], after_b, tag_a],
        [id[b - 1], tag_a, tag_b],
    ]
}

/// Hashes that, unlike word ids, are the same whenever the memory is loaded.
fn identities(words: &[Word]) -> Vec<u64> {
    words.iter().map(|word| if word.key.is_class() { word.key.0 } else { word.stem }.into()).collect()
}

impl Default for OrderModel {
    fn default() -> Self {
        Self::untrained(Typology::default())
    }
}

impl OrderModel {
    /// What the target's trees alone suggest.
    pub(super) fn untrained(typology: Typology) -> Self {
        Self { typology, learned: Logistic::new(0) }
    }

    /// A memory of fewer pairs than `lessons` is read several times.
    pub(super) fn train(pairs: &[SentencePair], typology: Typology, lessons: usize) -> Self {
        let mut model = Logistic::new(pairs.len() * 64);
        let mut random = fastrand::Rng::with_seed(5);
        let rounds = (lessons / pairs.len().max(1)).clamp(1, MOST_ROUNDS);
        let mut lessons: Vec<&SentencePair> = pairs.iter().cycle().take(rounds * pairs.len()).collect();
        random.shuffle(&mut lessons);
        for pair in lessons {
            let (shape, id) = (Shape::new(&pair.source), identities(&pair.source));
            let mut surest = vec![(0, 0); pair.source.len()];
            pair.links
                .iter()
                .for_each(|link| surest[link.source()] = surest[link.source()].max((link.percent, link.target)));
            let linked: Vec<usize> = (0..surest.len()).filter(|&at| surest[at].0 >= 50).collect();
            for (index, &a) in linked.iter().enumerate() {
                for &b in linked[index + 1..].iter().filter(|&&b| surest[a].1 != surest[b].1) {
                    if random.usize(..b - a) < NEAR_WORDS {
                        let (mut features, fork) = ([0; 32], shape.fork(a, b));
                        features[..22].copy_from_slice(&branch_features(&shape, &id, fork));
                        features[22..].copy_from_slice(&word_features(&shape, &id, a, b).map(|hash| hash >> 7));
                        model.learn(
                            &features,
                            PRIOR_LOGIT + shape.prior(&typology, fork) + model.logit(&features),
                            surest[a].1 > surest[b].1,
                            LEARNING_RATE,
                        );
                    }
                }
            }
        }
        Self { typology, learned: model }
    }

    /// The order of a pair's source before anything is linked.
    pub(super) fn first_guess(&self, pair: &SentencePair) -> Vec<u16> {
        self.precedence_by(&self.typology.within(pair), &pair.source).best_order()
    }

    pub fn precedence(&self, words: &[Word]) -> Precedence {
        self.precedence_by(&self.typology, words)
    }

    fn precedence_by(&self, typology: &Typology, words: &[Word]) -> Precedence {
        let (shape, id, length) = (Shape::new(words), identities(words), words.len());
        let mut branch_logits = vec![None; length * length];
        let mut before = vec![0.5; length * length];
        for a in 0..length {
            for b in a + 1..length {
                let fork = shape.fork(a, b);
                let branches = branch_logits[fork.1 * length + fork.2].get_or_insert_with(|| {
                    shape.prior(typology, fork) + self.learned.logit(&branch_features(&shape, &id, fork))
                });
                let words = self.learned.logit(&word_features(&shape, &id, a, b).map(|hash| hash >> 7));
                let swapped = sigmoid(PRIOR_LOGIT + *branches + words);
                (before[a * length + b], before[b * length + a]) = (1.0 - swapped, swapped);
            }
        }
        Precedence { length, before, phrases: shape.phrases() }
    }
}

/// Whether two runs overlap, and neither holds the other.
fn crosses(one: &Range<usize>, other: &Range<usize>) -> bool {
    let starts_first = |a: &Range<usize>, b: &Range<usize>| a.start < b.start && b.start < a.end && a.end < b.end;
    starts_first(one, other) || starts_first(other, one)
}

/// For each two words of a sentence, the probability that the first is translated before the second.
pub struct Precedence {
    length: usize,
    before: Vec<f32>,
    phrases: Vec<Range<usize>>,
}

impl Precedence {
    /// What is lost by translating `first` before `second`: 0 where that is the likelier order.
    pub fn regret(&self, first: usize, second: usize) -> f32 {
        (1.0 - 2.0 * self.before[first * self.length + second]).max(0.0)
    }

    /// The order with the most pairs right, and few subtrees cut, among those that nested swaps of neighbouring runs reach.
    pub fn best_order(&self) -> Vec<u16> {
        let (length, stride) = (self.length, self.length + 1);
        let mut sums = vec![0.0; stride * stride];
        for a in 0..length {
            let mut row = 0.0;
            for b in 0..length {
                row += 0.5 - self.before[a * length + b];
                sums[(a + 1) * stride + b + 1] = sums[a * stride + b + 1] + row;
            }
        }
        let gain = |start: usize, cut: usize, end: usize| {
            sums[cut * stride + end] - sums[start * stride + end] - sums[cut * stride + cut]
                + sums[start * stride + cut]
        };
        let mut best = vec![(0f32, 0); stride * stride];
        for size in 2..=length {
            for (start, end) in (0..=length - size).map(|start| (start, start + size)) {
                let value = |cut: usize| {
                    best[start * stride + cut].0 + best[cut * stride + end].0 + gain(start, cut, end).max(0.0)
                };
                let cuts = (start + 1..end).map(|cut| (value(cut), cut));
                let (value, cut) =
                    cuts.fold((f32::MIN, start + 1), |best, cut| if cut.0 > best.0 { cut } else { best });
                let crossed = self.phrases.iter().filter(|own| crosses(own, &(start..end))).count();
                best[start * stride + end] = (value - CROSSING_COST * crossed as f32, cut);
            }
        }
        let (mut order, mut runs) = (Vec::with_capacity(length), vec![(0, length)]);
        while let Some((start, end)) = runs.pop() {
            let cut = best[start * stride + end].1;
            match end - start {
                0 => {}
                1 => order.push(start as u16),
                _ if gain(start, cut, end) > 0.0 => runs.extend([(start, cut), (cut, end)]),
                _ => runs.extend([(cut, end), (start, cut)]),
            }
        }
        order
    }
}
