//! The engine `best`: repairs of near matches and free compositions, searched under one weighted score.

mod agreement;
mod choice;
mod echoes;
mod guesses;
mod phrases;
mod repair;
mod search;

use std::ops::Range;

use rapidfuzz::distance::levenshtein;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Part;
use super::proposal::Origin;
use super::query::{Cover, Query};
use super::transfer::tree::{self, Order};
use super::weights::{Feature, Features};
use crate::learn::surface::Placed;
use crate::syntax::tags::Upos;
use crate::syntax::word::Word;
use crate::text::vocabulary::Vocabulary;
use choice::Choice;
use echoes::Echoes;
pub(super) use guesses::as_it_stands;
use repair::Margin;
use search::{Search, Slot};

/// Hypotheses for each number of covered words, and results kept.
const FREE_SEARCH: (usize, usize) = (450, 90);
const REPAIR_SEARCH: (usize, usize) = (45, 8);
const REPAIRED_EXAMPLES: usize = 3;
const LEAST_REPAIRED_SIMILARITY: f32 = 0.45;
/// How many of the best candidates vote on which needs the fewest edits.
const VOTERS: usize = 50;
/// What turns a score into a log probability for that vote.
const SHARPNESS: f32 = 0.3;

pub(super) struct Candidate {
    /// Indexes of its choices, in the target's order.
    path: Vec<usize>,
    pub(super) text: String,
    /// Where each word stands in the text.
    pub(super) places: Vec<Range<usize>>,
    pub(super) features: Features,
    pub(super) score: f32,
    /// The share of its characters that would change, if the right translation is one of the candidates.
    pub(super) expected_edits: f32,
}

/// The candidates for a sentence, the one with the fewest expected edits first.
pub(super) struct Outcome {
    choices: Vec<Choice>,
    /// How many of them were there before some were made to agree.
    gathered: usize,
    orders: Vec<Order>,
    pub(super) candidates: Vec<Candidate>,
}

fn gather(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Choice> {
    let mut choices = phrases::gather(query, vocabulary);
    guesses::add(query, &mut choices, vocabulary);
    choices
}

/// The best translation of a word or a term, with no regard to its neighbours.
pub(super) fn likeliest_part(query: &Query, words: Cover, vocabulary: &mut Vocabulary) -> Part {
    let choices = query.choices.get_or_init(|| gather(query, vocabulary));
    let own = choices.iter().filter(|choice| choice.part.cover == words);
    let rating = |choice: &Choice| {
        let features = &choice.features;
        features[Feature::ForwardInContext]
            - features[Feature::InsertedFunction]
            - features[Feature::InsertedContent]
            - 3.0 * (features[Feature::Copied] + features[Feature::Untranslated])
            - features[Feature::Inflected]
            - features[Feature::Guessed]
    };
    let best = own.max_by(|a, b| rating(a).total_cmp(&rating(b)));
    best.map_or(Part::literal(words, &[], Origin::Example), |choice| choice.part.clone())
}

pub(super) type Choices = std::cell::OnceCell<Vec<Choice>>;

pub(super) fn translate(query: &Query, vocabulary: &mut Vocabulary) -> Outcome {
    let mut choices = gather(query, vocabulary);
    let free = choices.len();
    let mut plans = vec![(vec![Slot::Fill(query.order.clone())], FREE_SEARCH)];
    for &near in query.near.iter().take(REPAIRED_EXAMPLES).filter(|near| near.1 >= LEAST_REPAIRED_SIMILARITY) {
        for margin in [Margin::Tight, Margin::Loose] {
            plans.extend(repair::plan(query, near, margin, &mut choices, vocabulary).map(|plan| (plan, REPAIR_SEARCH)));
        }
    }
    let mut search = Search::new(query, &choices, free, Echoes::new(query));
    let paths = plans.iter().flat_map(|(plan, (width, count))| search.run(plan, *width, *count));
    let gathered = choices.len();
    let orders = tree::orders(query, vocabulary);
    let mut candidates: Vec<Candidate> =
        paths.map(|(path, features)| finish(query, &choices, &orders, path, features, vocabulary)).collect();
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    for candidate in &mut candidates {
        agreement::enforce(query, &mut candidate.path, &mut choices, vocabulary);
        let words: Vec<Placed> = candidate.path.iter().flat_map(|&at| choices[at].part.words.iter().copied()).collect();
        (candidate.text, candidate.places) = query.write(&words, vocabulary);
    }
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| !candidate.text.is_empty() && seen.insert(candidate.text.clone()));
    rank_by_expected_edits(&mut candidates);
    Outcome { choices, gathered, orders, candidates }
}

/// The steps of a path that write the two heads, unless one example bonds them.
fn steps_of(order: &Order, path: &[usize], choices: &[Choice]) -> Option<[usize; 2]> {
    let step = |head: usize| {
        path.iter().position(|&at| choices[at].part.cover >> head & 1 == 1 && !choices[at].part.words.is_empty())
    };
    let steps = [step(order.heads[0])?, step(order.heads[1])?];
    (steps[0] != steps[1] && steps.iter().any(|&step| choices[path[step]].part.origin != Origin::Kept)).then_some(steps)
}

/// Adds the features that only a whole translation has.
fn finish(
    query: &Query,
    choices: &[Choice],
    orders: &[Order],
    path: Vec<usize>,
    mut features: Features,
    vocabulary: &Vocabulary,
) -> Candidate {
    let target: Vec<Word> = path.iter().flat_map(|&at| &choices[at].part.words).map(|placed| placed.word).collect();
    let [source_profile, target_profile] = query.engine.profiles();
    let negates = |words: &[Word], profile| words.iter().any(|word| word.negates(profile, vocabulary));
    let repeats = |words: &[Word]| {
        let is_repeat =
            |at: &usize| !words[*at].function && words[..*at].iter().any(|word| word.lemma == words[*at].lemma);
        // A second subject pronoun is the worst: the example had the one that the input spells out (3.5).
        (0..words.len()).filter(is_repeat).map(|at| if words[at].upos == Upos::Pron { 4 } else { 1 }).sum::<usize>()
    };
    features[Feature::AgainstRule] = orders
        .iter()
        .filter(|order| steps_of(order, &path, choices).is_some_and(|[a, b]| a > b))
        .map(|order| order.strength)
        .sum();
    features[Feature::Repaired] = f32::from(features[Feature::Kept] > 0.0);
    features[Feature::Unbalanced] =
        unbalanced(&target, vocabulary).saturating_sub(unbalanced(&query.words, vocabulary)) as f32;
    let knows_negation = !source_profile.negations.is_empty() && !target_profile.negations.is_empty();
    features[Feature::NegationChanged] =
        f32::from(knows_negation && negates(&query.words, source_profile) != negates(&target, target_profile));
    features[Feature::Repeated] = repeats(&target).saturating_sub(repeats(&query.words)) as f32;
    let expected_words = query.words.len() as f32 * query.engine.models.links.length_ratio();
    features[Feature::LengthDeviation] =
        ((target.len() as f32 - expected_words).abs() - 1.0 - 0.1 * expected_words).max(0.0);
    let score = features.dot(&query.engine.weights.score);
    Candidate { path, text: String::new(), places: Vec::new(), features, score, expected_edits: 1.0 }
}

/// How many brackets and quotes lack their partner.
fn unbalanced(words: &[Word], vocabulary: &Vocabulary) -> usize {
    let (mut open, mut stray, mut quotes) = ([0usize; 2], 0, 0);
    for word in words {
        let (kind, opens) = match &vocabulary[word.form] {
            "(" | "（" | "[" | "{" => (0, true),
            ")" | "）" | "]" | "}" => (0, false),
            "「" | "«" | "『" => (1, true),
            "」" | "»" | "』" => (1, false),
            form => {
                quotes += usize::from(matches!(form, "\"" | "“" | "”" | "„"));
                continue;
            }
        };
        stray += usize::from(!opens && open[kind] == 0);
        open[kind] = if opens { open[kind] + 1 } else { open[kind].saturating_sub(1) };
    }
    stray + open[0] + open[1] + quotes % 2
}

/// Minimum Bayes risk: each candidate is as likely to be right as its score says.
fn rank_by_expected_edits(candidates: &mut [Candidate]) {
    let count = candidates.len().min(VOTERS);
    let voters = &mut candidates[..count];
    // One byte for each character makes the distances several times faster.
    let mut alphabet = FxHashMap::default();
    let mut code = |c: char| {
        let next = alphabet.len() as u8;
        *alphabet.entry(c).or_insert(next)
    };
    let texts: Vec<Vec<u8>> = voters.iter().map(|candidate| candidate.text.chars().map(&mut code).collect()).collect();
    let votes: Vec<f32> = voters.iter().map(|voter| (SHARPNESS * (voter.score - voters[0].score)).exp()).collect();
    let mut edits = vec![0.0; count];
    for (a, text) in texts.iter().enumerate() {
        for (b, other) in texts.iter().enumerate().skip(a + 1) {
            let distance = levenshtein::distance(text.iter().copied(), other.iter().copied()) as f32;
            edits[a] += votes[b] * distance;
            edits[b] += votes[a] * distance;
        }
    }
    let length: f32 = texts.iter().zip(&votes).map(|(text, vote)| text.len() as f32 * vote).sum();
    voters.iter_mut().zip(edits).for_each(|(voter, edits)| voter.expected_edits = (edits / length.max(1.0)).min(1.0));
    voters.sort_by(|a, b| a.expected_edits.total_cmp(&b.expected_edits));
}

impl Outcome {
    pub(super) fn parts<'a>(&'a self, candidate: &'a Candidate) -> impl Iterator<Item = &'a Part> {
        candidate.path.iter().map(|&at| &self.choices[at].part)
    }

    /// The parts, each with the tree rule by which it has changed places, if it has no rule yet.
    pub(super) fn explained_parts(&self, candidate: &Candidate) -> Vec<Part> {
        let mut parts: Vec<Part> = self.parts(candidate).cloned().collect();
        for order in self.orders.iter().filter(|order| order.is_swapped) {
            if let Some([_, moved]) = steps_of(order, &candidate.path, &self.choices).filter(|[a, b]| a < b) {
                parts[moved].rule.get_or_insert(order.rule.clone());
            }
        }
        parts
    }

    pub(super) fn piece_features<'a>(&'a self, candidate: &'a Candidate) -> impl Iterator<Item = &'a Features> {
        candidate.path.iter().map(|&at| &self.choices[at].features)
    }

    /// The share of its words that would change if each input word were translated as its examples vote.
    pub(super) fn doubt(&self, candidate: &Candidate) -> f32 {
        let stems: FxHashSet<u32> =
            self.parts(candidate).flat_map(|part| &part.words).map(|placed| placed.word.stem).collect();
        let (mut missing, mut all) = (0.0, 1e-6);
        for choice in self.choices[..self.gathered]
            .iter()
            .filter(|choice| choice.part.origin == Origin::Example && !choice.part.words.is_empty())
        {
            let vote =
                choice.features[Feature::ForwardInContext].exp() * (1.0 - 0.5 * choice.features[Feature::Rarity]);
            for word in choice.part.words.iter().map(|placed| &placed.word) {
                let weight = vote * if word.function { 0.3 } else { 1.0 };
                all += weight;
                missing += weight * f32::from(!stems.contains(&word.stem));
            }
        }
        missing / all
    }

    /// For each input word, the probability of its likeliest translation on its own.
    pub(super) fn surest_translations(&self, words: usize) -> Vec<f32> {
        let mut surest = vec![0.0; words];
        for choice in self.choices[..self.gathered]
            .iter()
            .filter(|choice| choice.part.cover.count_ones() == 1 && choice.part.origin == Origin::Example)
        {
            surest[choice.span.start] = choice.features[Feature::Forward].exp().max(surest[choice.span.start]);
        }
        surest
    }

    /// The words of all choices, each with its choice's probability.
    pub(super) fn words(&self) -> impl Iterator<Item = (&Word, f32)> {
        let free = self.choices[..self.gathered].iter().filter(|choice| choice.part.origin != Origin::Kept);
        free.flat_map(|choice| {
            choice.part.words.iter().map(|placed| (&placed.word, choice.features[Feature::Forward].exp()))
        })
    }

    /// The other translations of exactly these input words, the likeliest first.
    pub(super) fn alternatives(&self, words: Cover) -> impl Iterator<Item = &Part> {
        let parts = self.choices[..self.gathered].iter().map(|choice| &choice.part);
        parts.filter(move |part| {
            part.cover == words
                && !matches!(part.origin, Origin::Kept | Origin::Untranslated | Origin::Copied)
                && !part.words.is_empty()
        })
    }
}
