//! Phrase extraction and scoring. Every occurrence of a phrase votes for the translations that its word
//! links allow, the more the closer its context is to the input's.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use reibun_language::align::Reason;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::{Example, Occurrence, WordOrder};
use reibun_text::hashing::mix;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::fidelity::{is_faithful, respell};
use crate::learn::surface::{Capital, Placed};
use crate::translate::best::option::{OFTEN_UNLINKED, TranslationOption};
use crate::translate::best::reordering::{Orientation, OrientationCounts, orientations};
use crate::translate::part::{Mapping, Part, adapt, capital_evidence, has_same_case};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, has};
use crate::translate::similarity::outside_similarity;
use crate::translate::weights::{Feature, Features, vote};

/// How many occurrences of a phrase vote.
pub(super) const SAMPLE: usize = 100;
/// So many translations are tried, for so many that keep the meaning.
const TRANSLATIONS_TRIED: usize = 16;
const OPTIONS_PER_PHRASE: usize = 10;
/// How many words with no link a translation may take in at each end.
const LOOSE_WORDS: usize = 2;
/// A weaker link to another source word does not keep a phrase from being extracted.
const SURE_PERCENT: u8 = 62;
/// A content word is left out only if at least so many examples leave it out.
const LEAST_DROPS: f32 = 4.0;
/// Added to the count under each relative frequency, so that one example is not certainty.
const SMOOTHING: f32 = 0.5;
/// [`Feature::Backward`] of a translation with no words, which cannot be counted.
const EMPTY_BACKWARD: f32 = -3.0;
/// For each word of a translation; it only breaks ties.
const LENGTH_PENALTY: f32 = 0.001;
/// How far the examples' own capitals count against the memory's style.
const CAPITAL_WEIGHT: f32 = 2.5;
/// They are trusted by this much for each of a phrase's first words, and more in a similar sentence.
const CAPITAL_TRUST_PER_WORD: f32 = 0.2;
const CAPITAL_TRUSTED_WORDS: usize = 3;

/// The source words of an example from `first` on.
pub(super) fn walk(example: &Example, first: u8, reading: WordOrder) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(usize::from(first)), move |&word| example.next(word, reading))
}

/// Input words that follow one another in some reading.
pub(super) struct Phrase<'a> {
    pub(super) words: &'a [usize],
    pub(super) reading: WordOrder,
    /// How often the memory has them.
    pub(super) occurrences: usize,
    pub(super) origin: Origin,
}

/// How like the input's the surroundings of an occurrence are. The weights are in [`vote`].
#[derive(Default)]
struct Likeness {
    similarity: f32,
    topic: f32,
    neighbours: f32,
    grammar: f32,
}

/// One occurrence of the phrase.
struct Voter<'a> {
    at: Occurrence,
    example: &'a Example,
    mapping: Mapping,
    /// The phrase's words in the example's source.
    source: Cover,
    likeness: Likeness,
    recency: f32,
    weight: f32,
    has_same_case: bool,
    /// Whether the input has other numbers or codes.
    has_new_values: bool,
}

/// The votes for one translation.
struct Votes {
    count: f32,
    weight: f32,
    /// Of the voter with the most weight: that weight, and where it has the phrase and the translation.
    best_weight: f32,
    best: Occurrence,
    target: Range<usize>,
    /// The highest of any voter.
    similarity: f32,
    neighbours: f32,
    recency: f32,
    orientations: OrientationCounts,
    /// For each word, the weighted evidence for a capital.
    capitals: SmallVec<[f32; 6]>,
}

/// Of all voters together.
#[derive(Clone, Copy)]
struct Turnout {
    count: f32,
    weight: f32,
}

impl Phrase<'_> {
    /// The likeliest translations in a sample of the phrase's occurrences.
    pub(super) fn options(
        &self,
        query: &Query,
        sample: &[Occurrence],
        vocabulary: &mut Vocabulary,
    ) -> Vec<TranslationOption> {
        let (mut tallies, turnout) = self.count_votes(query, sample, vocabulary);
        let is_all_function = self.words.iter().all(|&word| query.words[word].function);
        tallies.retain(|tally| !tally.target.is_empty() || is_all_function || tally.is_frequent(turnout));
        tallies.sort_by(|a, b| b.rating(turnout).total_cmp(&a.rating(turnout)));
        let options =
            tallies.iter().take(TRANSLATIONS_TRIED).filter_map(|tally| self.option(query, tally, turnout, vocabulary));
        options.filter(|option| option.features[Feature::Lost] == 0.0).take(OPTIONS_PER_PHRASE).collect()
    }

    fn cover(&self) -> Cover {
        cover(self.words.iter().copied())
    }

    fn mapping(&self, example: &Example, at: Occurrence) -> Mapping {
        let pairs = self.words.iter().zip(walk(example, at.word, self.reading));
        pairs.map(|(&input, own)| (input as u8, own as u8)).collect()
    }

    fn count_votes(&self, query: &Query, sample: &[Occurrence], vocabulary: &mut Vocabulary) -> (Vec<Votes>, Turnout) {
        let mut tallies = FxHashMap::<u64, Votes>::default();
        let mut turnout = Turnout { count: sample.len() as f32, weight: 0.0 };
        for &at in sample {
            let voter = self.voter(query, at);
            turnout.weight += voter.weight;
            let targets = consistent_targets(voter.example, voter.source);
            // They differ only in words with no link, which have no say in this.
            let Some(turns) = targets.first().map(|own| orientations(voter.example, voter.source, own)) else {
                continue;
            };
            for target in targets {
                if let Some(key) = voter.key_of(query, target.clone(), vocabulary) {
                    tallies.entry(key).or_insert_with(|| Votes::new(at, target.clone())).add(&voter, target, turns);
                }
            }
        }
        (tallies.into_values().collect(), turnout)
    }

    fn voter<'a>(&self, query: &Query<'a>, at: Occurrence) -> Voter<'a> {
        let example = &query.examples[at.example];
        let mapping = self.mapping(example, at);
        let source = cover(mapping.iter().map(|&(_, own)| own.into()));
        let mut likeness = Likeness::default();
        if query.heeds_context() {
            likeness.similarity = query.overlap(at.example);
            likeness.topic = query.topic(at.example);
            likeness.neighbours =
                count_same(neighbours(&query.words, self.cover()), neighbours(&example.source, source));
            likeness.grammar = shared_grammar(&query.words, &example.source, &mapping);
        }
        let has_same_form =
            |&(input, own): &(u8, u8)| query.words[usize::from(input)].form == example.source[usize::from(own)].form;
        let (has_same_forms, recency) = (mapping.iter().all(has_same_form), query.recency(at.example));
        let log_weight = vote::SIMILARITY * likeness.similarity
            + vote::TOPIC * likeness.topic
            + vote::NEIGHBOUR * likeness.neighbours
            + vote::GRAMMAR * likeness.grammar
            + vote::SAME_FORMS * f32::from(has_same_forms)
            + vote::RECENCY * recency
            - vote::PENALTY * f32::from(example.pair.penalty);
        Voter {
            has_same_case: has_same_case(query, example, &mapping),
            has_new_values: !has_same_forms && self.words.iter().any(|&word| query.words[word].key.is_class()),
            weight: log_weight.exp(),
            at,
            example,
            mapping,
            source,
            likeness,
            recency,
        }
    }

    fn option(
        &self,
        query: &Query,
        tally: &Votes,
        turnout: Turnout,
        vocabulary: &mut Vocabulary,
    ) -> Option<TranslationOption> {
        let example = &query.examples[tally.best.example];
        let mapping = self.mapping(example, tally.best);
        let mut words = adapt(query, example, &mapping, tally.target.clone(), vocabulary)?;
        self.set_capitals(&mut words, tally);
        let mut part = Part::from_example(self.cover(), words, self.origin, tally.best.example, mapping.clone());
        respell(query, &mut part, vocabulary);
        if !is_faithful(query, &part, vocabulary) {
            return None;
        }
        let outside = outside_similarity(query, example, &mapping, None);
        let mut option = TranslationOption::new(query, part, vocabulary);
        option.reordering = tally.orientations.estimate(tally.count);

        let (features, length) = (&mut option.features, self.words.len() as f32);
        features[Feature::Forward] = (tally.count / (turnout.count + SMOOTHING)).ln();
        features[Feature::ForwardInContext] = (tally.weight / turnout.weight).ln();
        features[Feature::Backward] = self.backward(query, &option.part, tally, turnout);
        features[Feature::Rarity] = 1.0 / tally.count;
        features[Feature::Similarity] = length * tally.similarity;
        features[Feature::Neighbours] = tally.neighbours;
        features[Feature::Outside] = outside;
        add_edges(features, example, &tally.target);
        features[Feature::Recency] = length * tally.recency;
        Some(option)
    }

    fn set_capitals(&self, words: &mut [Placed], tally: &Votes) {
        let trust =
            CAPITAL_TRUST_PER_WORD * self.words.len().min(CAPITAL_TRUSTED_WORDS) as f32 + tally.similarity.powi(2);
        for (placed, evidence) in words.iter_mut().zip(&tally.capitals) {
            if !placed.is_verbatim() {
                placed.capital = Capital::Evidence(CAPITAL_WEIGHT * evidence / tally.weight * trust);
            }
        }
    }

    /// The log share of the translation's occurrences that came from this phrase, scaled up from the sample.
    fn backward(&self, query: &Query, part: &Part, tally: &Votes, turnout: Turnout) -> f32 {
        if part.words.is_empty() {
            return EMPTY_BACKWARD;
        }
        let keys: SmallVec<[u32; 8]> = part.target().map(|word| word.key.0).collect();
        let together = tally.count * self.occurrences as f32 / turnout.count;
        (together / (query.models.words.occurrences(&keys).max(together) + SMOOTHING)).ln()
    }
}

impl Voter<'_> {
    /// What the same translation has in common in all examples: a hash of its words, with the input's numbers.
    fn key_of(&self, query: &Query, target: Range<usize>, vocabulary: &mut Vocabulary) -> Option<u64> {
        if self.has_new_values {
            let words = adapt(query, self.example, &self.mapping, target, vocabulary)?;
            return Some(words.iter().fold(0, |hash, placed| mix(hash, placed.word.lemma.0.into())));
        }
        let identity = |word: &Word| if word.key.is_class() { word.lemma } else { word.key };
        Some(self.example.target[target].iter().fold(0, |hash, word| mix(hash, identity(word).0.into())))
    }
}

impl Votes {
    fn new(first: Occurrence, target: Range<usize>) -> Self {
        Self {
            count: 0.0,
            weight: 0.0,
            best_weight: 0.0,
            best: first,
            similarity: 0.0,
            neighbours: 0.0,
            recency: 0.0,
            orientations: OrientationCounts::default(),
            capitals: SmallVec::from_elem(0.0, target.len()),
            target,
        }
    }

    fn add(&mut self, voter: &Voter, target: Range<usize>, turns: [Orientation; 2]) {
        self.count += 1.0;
        self.weight += voter.weight;
        self.similarity = self.similarity.max(voter.likeness.similarity);
        self.neighbours = self.neighbours.max(voter.likeness.neighbours);
        self.recency = self.recency.max(voter.recency);
        self.orientations.add(turns);
        if voter.has_same_case {
            for (sum, word) in self.capitals.iter_mut().zip(target.clone()) {
                *sum += voter.weight * capital_evidence(&voter.example.target, word);
            }
        }
        if voter.weight >= self.best_weight {
            (self.best_weight, self.best, self.target) = (voter.weight, voter.at, target);
        }
    }

    /// Whether it has the votes that it takes to leave a content word out.
    fn is_frequent(&self, turnout: Turnout) -> bool {
        self.count >= LEAST_DROPS && self.count >= OFTEN_UNLINKED * turnout.count
    }

    /// Decides which translations become options.
    fn rating(&self, turnout: Turnout) -> f32 {
        self.weight / turnout.weight + self.count / turnout.count + self.recency
            - LENGTH_PENALTY * self.target.len() as f32
    }
}

/// An article in front of its noun belongs to the piece. One at its end belongs to a noun that it knows nothing of.
fn add_edges(features: &mut Features, example: &Example, target: &Range<usize>) {
    let is_loose = |at: &usize| example.sources_of(*at).next().is_none();
    let edges = target.clone().take_while(is_loose).chain(target.clone().rev().take_while(is_loose));
    for word in edges.map(|at| &example.target[at]).filter(|word| word.function && word.kind != WordKind::Mark) {
        let is_bonded = word.head().is_some_and(|head| target.contains(&head));
        features[if is_bonded { Feature::BondedEdge } else { Feature::DanglingEdge }] += 1.0;
    }
}

fn count_same<T: PartialEq, const N: usize>(ours: [T; N], theirs: [T; N]) -> f32 {
    ours.iter().zip(&theirs).filter(|(a, b)| a == b).count() as f32
}

/// The words before and after a phrase.
fn neighbours(sentence: &[Word], phrase: Cover) -> [WordId; 2] {
    let span = extent(phrase);
    [span.start.wrapping_sub(1), span.end].map(|at| sentence.get(at).map_or(WordId::END, |word| word.key))
}

/// In how many ways a phrase plays the same part in the input and in an example's source.
fn shared_grammar(input: &[Word], source: &[Word], mapping: &Mapping) -> f32 {
    let is_inside = |word: usize| mapping.iter().any(|&(own, _)| usize::from(own) == word);
    let top = mapping.iter().find(|&&(word, _)| !input[usize::from(word)].head().is_some_and(is_inside));
    let landmarks = [mapping.first(), mapping.last(), top].map(|pair| pair.copied().unwrap_or_default());
    count_same(role(input, landmarks.map(|pair| pair.0.into())), role(source, landmarks.map(|pair| pair.1.into())))
}

/// The tags and case of a phrase's two neighbours, and the relation and head of its top word.
fn role(sentence: &[Word], [first, last, top]: [usize; 3]) -> [u32; 4] {
    let shape = |at: usize| sentence.get(at).map_or(0, |word| 1 + word.upos as u32 * 8 + word.case as u32);
    let head = sentence[top].head().map_or(0, |head| sentence[head].concept().0);
    [shape(first.wrapping_sub(1)), shape(last + 1), sentence[top].relation as u32, head]
}

/// The runs of target words that are consistent with the links: they translate `source` and no other words.
fn consistent_targets(example: &Example, source: Cover) -> SmallVec<[Range<usize>; 9]> {
    let (mut ours, mut others, mut surely_others): (Cover, Cover, Cover) = (0, 0, 0);
    for link in &example.links {
        let target = 1 << link.target();
        if has(source, link.source()) {
            ours |= target;
            continue;
        }
        others |= target;
        if link.percent >= SURE_PERCENT
            || link.reason != Reason::Statistics
            || example.source[link.source()].key.is_class()
        {
            surely_others |= target;
        }
    }
    let mut targets = SmallVec::new();
    if ours == 0 {
        targets.push(0..0);
        return targets;
    }
    let span = extent(ours);
    if surely_others & cover(span.clone()) != 0 {
        return targets;
    }
    let is_loose = |&at: &usize| !has(others, at);
    let loose_before = (0..span.start).rev().take(LOOSE_WORDS).take_while(is_loose).count();
    let loose_after = (span.end..example.target.len()).take(LOOSE_WORDS).take_while(is_loose).count();
    for before in 0..=loose_before {
        for after in 0..=loose_after {
            targets.push(span.start - before..span.end + after);
        }
    }
    targets
}
