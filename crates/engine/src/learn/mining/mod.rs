//! Phrase pairs from two texts that nobody has aligned (Sato and Saito).
//!
//! In real texts nearly all combinations are wrong. So phrases are combined only within sentences that an index finds
//! alike, the classifier's verdict is weighed by how steadily the two occur together, and each phrase gets one partner.

pub(crate) mod classifier;
pub mod experiment;
mod phrases;

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use reibun_language::align::SentencePair;
use reibun_language::align::texts::Sentence;
use reibun_language::lexicon::{Glossary, Lexicon, squash};
use reibun_language::logistic::sigmoid;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::vocabulary::Vocabulary;

use classifier::{Classifier, Dictionary, Features, Phrase, Sample, coverage};
use phrases::{PhrasePair, phrases};

/// How many aligned sentences give samples, and how many candidates are classified.
pub(crate) const MOST_LESSONS: usize = 1200;
const MOST_CANDIDATES: usize = 6000;
/// A person's verdict counts for so many samples.
const VERDICT_WEIGHT: usize = 4;
const LEAST_SCORE: f32 = 0.05;

#[derive(Clone)]
pub struct Candidate {
    /// The sentences in which it was first seen, and its bytes in them.
    pub contexts: [(String, Range<usize>); 2],
    /// From 0 to 1.
    pub score: f32,
    features: Features,
    steadiness: f32,
}

impl Candidate {
    pub fn texts(&self) -> [&str; 2] {
        self.contexts.each_ref().map(|(sentence, bytes)| &sentence[bytes.clone()])
    }
}

#[derive(Clone, Default)]
pub struct Mining {
    samples: Vec<Sample>,
    /// The best first; then those that are not offered, which a verdict may yet raise.
    candidates: Vec<Candidate>,
    offered: usize,
}

pub struct Texts<'a> {
    pub sentences: [&'a [Sentence]; 2],
    /// The sentences that probably translate each other.
    pub(crate) partners: &'a [[usize; 2]],
    pub dictionary: &'a Dictionary,
    pub vocabulary: &'a Vocabulary,
}

impl Texts<'_> {
    /// For each source phrase, the two target phrases that the dictionary ties it to best, and how well.
    fn combine(&self, partners: [usize; 2]) -> Vec<(PhrasePair<'_>, f64)> {
        let [sources, targets] = [0, 1].map(|side| phrases(&self.sentences[side][partners[side]].words));
        let best = |source: &Phrase<'_>| {
            let mut rated: Vec<_> = (0..targets.len())
                .map(|at| (at, coverage([source, &targets[at]], self.dictionary)))
                .filter(|(_, shares)| shares[0].min(shares[1]) >= 0.5)
                .collect();
            rated.sort_by(|a, b| {
                (b.1[0] * b.1[1])
                    .total_cmp(&(a.1[0] * a.1[1]))
                    .then(targets[b.0].span.len().cmp(&targets[a.0].span.len()))
            });
            rated.into_iter().take(2).map(|(at, shares)| (at, shares[0] * shares[1])).collect::<Vec<_>>()
        };
        sources
            .iter()
            .flat_map(|source| {
                best(source).into_iter().map(|(at, share)| ([source.clone(), targets[at].clone()], share))
            })
            .collect()
    }

    fn bytes(&self, phrase: &Phrase) -> Range<usize> {
        phrase.sentence[phrase.span.start].bytes(self.vocabulary).start
            ..phrase.sentence[phrase.span.end - 1].bytes(self.vocabulary).end
    }
}

impl Mining {
    /// `lessons` are aligned sentences of the memory. Where they are few, the texts' own surest combinations help out.
    pub fn new(texts: &Texts, lessons: &[&SentencePair], lexicon: &Lexicon, progress: &Progress) -> Result<Self> {
        progress.begin("Combining phrases", 2)?;
        let combined: Vec<_> = texts
            .partners
            .par_iter()
            .flat_map_iter(|&partners| {
                texts.combine(partners).into_iter().map(move |(pair, share)| (partners, pair, share))
            })
            .collect();
        let mut tallies = FxHashMap::<[String; 2], (f64, usize)>::default();
        for (at, (partners, pair, share)) in combined.iter().enumerate() {
            let key =
                [0, 1].map(|side| texts.sentences[side][partners[side]].text[texts.bytes(&pair[side])].to_lowercase());
            tallies.entry(key).or_insert((0.0, at)).0 += share;
        }
        let mut tallies: Vec<_> = tallies.into_iter().filter(|([source, target], _)| source != target).collect();
        tallies.sort_by(|(_, a), (_, b)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        tallies.truncate(MOST_CANDIDATES);
        progress.advance(1)?;
        let lower: Vec<[String; 2]> = texts
            .partners
            .iter()
            .map(|pair| [0, 1].map(|side| texts.sentences[side][pair[side]].text.to_lowercase()))
            .collect();
        let candidate = |(key, (_, first)): &([String; 2], (f64, usize))| {
            let finders = key.each_ref().map(memchr::memmem::Finder::new);
            let holds = lower.iter().map(|pair| [0, 1].map(|side| finders[side].find(pair[side].as_bytes()).is_some()));
            let [both, either] =
                holds.fold([0.0; 2], |[both, either], [a, b]| [both + f32::from(a && b), either + f32::from(a || b)]);
            let (partners, pair, _) = &combined[*first];
            let contexts =
                [0, 1].map(|side| (texts.sentences[side][partners[side]].text.clone(), texts.bytes(&pair[side])));
            Candidate {
                contexts,
                score: 0.0,
                features: Features::new([&pair[0], &pair[1]], texts.dictionary),
                steadiness: both / (either + 2.0),
            }
        };
        let mut mining = Self {
            samples: phrases::samples(lessons.iter().copied(), texts.dictionary),
            candidates: tallies.par_iter().map(candidate).collect(),
            offered: 0,
        };
        if mining.samples.len() < 100 {
            let own = |is_pair: bool| {
                combined
                    .iter()
                    .filter(move |(.., share)| (*share == 1.0) == is_pair)
                    .take(500)
                    .map(move |(_, pair, _)| phrases::sample(pair, is_pair, texts.dictionary))
            };
            mining.samples.extend(own(true).chain(own(false)));
        }
        for candidate in std::mem::take(&mut mining.candidates) {
            let [source, target] = candidate.texts();
            let lists =
                |glossary: &Glossary| glossary.translations(source).iter().any(|own| squash(own) == squash(target));
            match (
                lists(&lexicon.terms) || lists(&lexicon.admitted),
                lists(&lexicon.rejected) || lists(&lexicon.forbidden),
            ) {
                (false, false) => mining.candidates.push(candidate),
                (is_term, _) => mining.learn(candidate, is_term),
            }
        }
        mining.rank(progress).map(|()| mining)
    }

    fn learn(&mut self, candidate: Candidate, is_pair: bool) {
        self.samples.extend(std::iter::repeat_n((candidate.features, is_pair), VERDICT_WEIGHT));
    }

    /// Takes a pair off the list, as a sample for the next ranking.
    pub fn judge(&mut self, texts: [&str; 2], is_pair: bool) {
        if let Some(at) = self.candidates.iter().position(|own| own.texts() == texts) {
            let candidate = self.candidates.remove(at);
            self.offered -= usize::from(at < self.offered);
            self.learn(candidate, is_pair);
        }
    }

    pub fn rank(&mut self, progress: &Progress) -> Result<()> {
        progress.begin("Classifying phrases", self.candidates.len())?;
        let classifier = Classifier::train(&self.samples);
        self.candidates.par_iter_mut().try_for_each(|own| {
            own.score = own.steadiness
                * sigmoid(2.0 * classifier.as_ref().map_or(0.0, |classifier| classifier.margin(&own.features)) as f32);
            progress.advance(1)
        })?;
        self.candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut taken = FxHashSet::default();
        let is_offered = |own: &Candidate| {
            let [source, target] = [0, 1].map(|side| (side, own.texts()[side].to_lowercase()));
            own.score >= LEAST_SCORE && !taken.contains(&source) && taken.insert(target) && taken.insert(source)
        };
        let (offered, rest): (Vec<_>, Vec<_>) = std::mem::take(&mut self.candidates).into_iter().partition(is_offered);
        (self.offered, self.candidates) = (offered.len(), offered.into_iter().chain(rest).collect());
        Ok(())
    }

    /// Offers a pair at this place, or as near as there is one, whatever its rank. Returns the place.
    pub fn hold(&mut self, texts: [&str; 2], place: usize) -> usize {
        let Some(at) = self.candidates.iter().position(|own| own.texts() == texts) else { return place };
        self.offered += usize::from(at >= self.offered);
        let (candidate, place) = (self.candidates.remove(at), place.min(self.offered - 1));
        self.candidates.insert(place, candidate);
        place
    }

    /// The best first.
    pub fn pairs(&self) -> &[Candidate] {
        &self.candidates[..self.offered]
    }
}
