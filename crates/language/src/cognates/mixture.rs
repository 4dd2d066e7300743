//! The method `best`: each pair is either cognate or a chance pair, and expectation maximisation finds out which.
//!
//! A pair's score is how much likelier its words are as cognates, summed over all alignments. Phonetic similarity is
//! the prior of each correspondence. The counts refine it, first for families of sounds, then for the segments, then
//! for their place in the word. A pair's own counts are left out, so that a coincidence cannot vouch for itself.

use rustc_hash::FxHashMap;

use super::paths::{Chance, Paths, SHAPES, Weights};
use super::{Correspondence, Link, List, Scores};

// These were chosen on Kessler's lists, leaving each language pair out in turn.
/// More rounds let chance correspondences grow.
const ROUNDS: usize = 2;
/// How fast the odds of a correspondence grow with its phonetic similarity, and the extra similarity of equals.
const SHARPNESS: f64 = 6.0;
const SAME: f64 = 0.2;
/// The power to which the odds of two vowels count.
const VOWELS: f64 = 0.15;
/// How many links the coarser estimate is worth: for families, segments and places.
const STRENGTHS: [f64; 3] = [8.0, 4.0, 4.0];
/// The weight of an unlinked consonant, a weak sound, and a consonant after the last link.
const GAP: f64 = 0.1;
const WEAK_GAP: f64 = 0.35;
const TAIL: f64 = 0.5;
/// Of a correspondence of two segments with one.
const DOUBLE_WEIGHT: f64 = 0.05;
/// The odds against a pair's being cognate, in the first round and later.
const PRIOR_ODDS: [f64; 2] = [7.0 / 3.0, 9.0];

/// What is counted: a level, and a unit of each word at that level.
type Key = (u8, [usize; 2]);
/// Stands for any unit, to count the other one alone.
const ANY: usize = usize::MAX;

type Counts = FxHashMap<Key, f64>;

struct Model<'a> {
    list: &'a List,
    /// For each segment, the first of its family.
    families: Vec<usize>,
    /// How often each unit occurs in a language, as a share of its segments.
    shares: Counts,
    /// For each segment of each language, its mean phonetic affinity to the other's.
    norms: [Vec<f64>; 2],
    counts: Counts,
}

const FAMILY: u8 = 0;
const SEGMENT: u8 = 1;
const INITIAL: u8 = 2;
const INNER: u8 = 3;
const DOUBLE: u8 = 4;

fn alone((level, mut units): Key, side: usize) -> Key {
    units[1 - side] = ANY;
    (level, units)
}

impl<'a> Model<'a> {
    fn new(list: &'a List) -> Self {
        let mut first = FxHashMap::default();
        let families =
            list.sounds.iter().enumerate().map(|(id, sound)| *first.entry(sound.family()).or_insert(id)).collect();
        let mut model =
            Self { list, families, shares: Counts::default(), norms: Default::default(), counts: Counts::default() };
        for side in 0..2 {
            let total: usize = list.pairs.iter().map(|pair| pair[side].len()).sum();
            for word in list.pairs.iter().map(|pair| &pair[side]) {
                for (at, &id) in word.iter().enumerate() {
                    let double = word.get(at + 1).map(|_| (DOUBLE, model.unit(word, at, 2)));
                    for (level, unit) in
                        [(FAMILY, model.families[id]), (SEGMENT, id), (DOUBLE, id)].into_iter().chain(double)
                    {
                        *model.shares.entry(alone((level, [unit; 2]), side)).or_default() += 1.0 / total as f64;
                    }
                }
            }
        }
        let ids = || 0..list.texts.len();
        model.norms = [0, 1].map(|side| {
            ids()
                .map(|own| {
                    ids().map(|other| model.share((SEGMENT, [other; 2]), 1 - side) * model.affinity(own, other)).sum()
                })
                .collect()
        });
        model
    }

    fn unit(&self, word: &[usize], at: usize, length: usize) -> usize {
        word[at..at + length].iter().fold(0, |unit, id| unit * (self.families.len() + 1) + id + 1) - 1
    }

    fn share(&self, key: Key, side: usize) -> f64 {
        self.shares.get(&alone(key, side)).copied().unwrap_or(0.0)
    }

    fn affinity(&self, u: usize, v: usize) -> f64 {
        (SHARPNESS * (self.list.sounds[u].similarity(self.list.sounds[v]) + if u == v { SAME } else { 0.0 })).exp()
    }

    /// What a link counts for, the coarsest first.
    fn keys(&self, [a, b]: &[Vec<usize>; 2], [i, j]: [usize; 2], shape: usize) -> impl Iterator<Item = Key> + use<> {
        let ids = [a[i], b[j]];
        let single = [
            (FAMILY, ids.map(|id| self.families[id])),
            (SEGMENT, ids),
            (if i + j == 0 { INITIAL } else { INNER }, ids),
        ];
        let double = (DOUBLE, [self.unit(a, i, SHAPES[shape][0]), self.unit(b, j, SHAPES[shape][1])]);
        single.into_iter().filter(move |_| shape == 0).chain((shape > 0).then_some(double))
    }
}

struct SegmentedPair<'a> {
    model: &'a Model<'a>,
    words: &'a [Vec<usize>; 2],
    /// What it added to the counts.
    own: &'a Counts,
}

impl SegmentedPair<'_> {
    fn count(&self, key: Key) -> f64 {
        self.model.counts.get(&key).map_or(0.0, |all| (all - self.own.get(&key).unwrap_or(&0.0)).max(0.0))
    }
}

impl Weights for SegmentedPair<'_> {
    /// How much likelier than chance the two are in cognates.
    fn link(&self, [i, j]: [usize; 2], shape: usize) -> f64 {
        let (model, [u, v]) = (self.model, [self.words[0][i], self.words[1][j]]);
        if shape > 0 {
            let key = model.keys(self.words, [i, j], shape).next().unwrap_or_default();
            let long = usize::from(SHAPES[shape][1] == 2);
            let links = self.count((SEGMENT, [ANY; 2]));
            return DOUBLE_WEIGHT * self.count(key)
                / (1.0 + links * model.share(key, long))
                / model.share(key, 1 - long);
        }
        let vowels = model.list.sounds[u].is_vowel() && model.list.sounds[v].is_vowel();
        let mut odds = model.affinity(u, v) / (model.norms[0][u] * model.norms[1][v]).sqrt();
        for (key, strength) in model.keys(self.words, [i, j], shape).zip(STRENGTHS) {
            let shares = [0, 1].map(|side| model.share((key.0.min(SEGMENT), key.1), side));
            let one_way = |side: usize| {
                (self.count(key) / shares[1 - side] + strength * odds) / (self.count(alone(key, side)) + strength)
            };
            odds = (one_way(0) * one_way(1)).sqrt();
        }
        if vowels { odds.powf(VOWELS) } else { odds }
    }

    fn gap(&self, side: usize, at: usize) -> f64 {
        if self.model.list.sounds[self.words[side][at]].is_weak() { WEAK_GAP } else { GAP }
    }

    fn tail(&self, side: usize, at: usize) -> f64 {
        if at == 0 {
            self.gap(side, at)
        } else if self.model.list.sounds[self.words[side][at]].is_weak() {
            TAIL.sqrt()
        } else {
            TAIL
        }
    }
}

impl SegmentedPair<'_> {
    /// The probability that the words are cognate, and their links if they are.
    fn weigh(&self, prior_odds: f64) -> (f64, Vec<Link>) {
        let lengths = self.words.each_ref().map(Vec::len);
        let paths = Paths::new(lengths, self);
        let link = |(start, shape, weight): ([usize; 2], usize, f64)| Link {
            places: [0, 1].map(|side| start[side]..start[side] + SHAPES[shape][side]),
            weight,
        };
        (
            paths.total / (paths.total + prior_odds * Paths::new(lengths, &Chance(self)).total),
            paths.links(self, 0.01).into_iter().map(link).collect(),
        )
    }

    fn counts(&self, probability: f64, links: &[Link]) -> Counts {
        let mut counts = Counts::default();
        for link in links {
            let (start, shape, weight) =
                (link.places.each_ref().map(|place| place.start), shape_of(link), probability * link.weight);
            for key in self.model.keys(self.words, start, shape) {
                [key, alone(key, 0), alone(key, 1), (key.0, [ANY; 2])]
                    .into_iter()
                    .for_each(|key| *counts.entry(key).or_default() += weight);
            }
            // With a neighbour that has no link, it may be a correspondence of two segments.
            for side in (0..2).filter(|_| shape == 0) {
                for other in [start[side].wrapping_sub(1), start[side] + 1]
                    .into_iter()
                    .filter(|&other| other < self.words[side].len())
                {
                    let taken: f64 =
                        links.iter().filter(|link| link.places[side].contains(&other)).map(|link| link.weight).sum();
                    let mut first = start;
                    first[side] = start[side].min(other);
                    self.model
                        .keys(self.words, first, side + 1)
                        .for_each(|key| *counts.entry(key).or_default() += 0.3 * weight * (1.0 - taken).max(0.0));
                }
            }
        }
        counts
    }
}

fn shape_of(link: &Link) -> usize {
    SHAPES.iter().position(|shape| *shape == link.places.each_ref().map(|place| place.len())).unwrap_or(0)
}

pub(super) fn run(list: &List) -> (Scores, Vec<Correspondence>) {
    let (mut model, mut owns, mut scores) =
        (Model::new(list), vec![Counts::default(); list.pairs.len()], Scores::new());
    // A pair that is listed twice is one witness.
    let mut first = FxHashMap::default();
    let firsts: Vec<usize> = list.pairs.iter().enumerate().map(|(at, pair)| *first.entry(pair).or_insert(at)).collect();
    for round in 0..ROUNDS {
        let weigh = |(words, &first): (&[Vec<usize>; 2], &usize)| {
            let pair = SegmentedPair { model: &model, words, own: &owns[first] };
            let (probability, mut links) = pair.weigh(PRIOR_ODDS[round.min(1)]);
            let counts = pair.counts(probability, &links);
            links.retain(|link| link.weight > 0.5);
            (counts, (probability, links))
        };
        (owns, scores) = list.pairs.iter().zip(&firsts).map(weigh).unzip();
        model.counts.clear();
        for (key, count) in owns.iter().enumerate().filter(|(at, _)| firsts[*at] == *at).flat_map(|(_, own)| own) {
            *model.counts.entry(*key).or_default() += count;
        }
    }
    let correspondences = correspondences(&model, &scores);
    (scores, correspondences)
}

/// Those that recur in likely cognates, by their links times the logarithm of their odds.
fn correspondences(model: &Model, scores: &Scores) -> Vec<Correspondence> {
    let (list, mut found, none) = (model.list, FxHashMap::<[&[usize]; 2], (f64, f64)>::default(), Counts::default());
    for (words, (probability, links)) in list.pairs.iter().zip(scores) {
        for link @ Link { places, weight } in links {
            let odds = SegmentedPair { model, words, own: &none }
                .link(places.each_ref().map(|place| place.start), shape_of(link));
            let (links, score) = found.entry([0, 1].map(|side| &words[side][places[side].clone()])).or_default();
            (*links, *score) = (*links + probability * weight, *score + probability * weight * odds.ln());
        }
    }
    let describe = |(runs, (links, score)): ([&[usize]; 2], (f64, f64))| Correspondence {
        segments: runs.map(|run| list.spell(run)),
        cooccurrences: list.cooccurrences(runs),
        links,
        score,
    };
    found.into_iter().filter(|(_, (links, score))| *links > 1.0 && *score > 0.0).map(describe).collect()
}
