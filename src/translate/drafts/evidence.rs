//! What speaks for a change to a draft, and what against it.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize, Serializer};

use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use crate::learn::language_model::Context;
use crate::learn::surface::Placed;
use crate::logistic::sigmoid;
use crate::memory::examples::ExampleId;
use crate::syntax::word::Word;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::text::words::WordKind;
use crate::translate::best::Outcome;
use crate::translate::query::{Cover, members};
use crate::translate::weights::named_vector;

/// So many examples with the same source words are heard, and so many of the decoder's candidates.
const WITNESSES: usize = 60;
const VOTERS: usize = 24;
/// What turns a candidate's score into a log probability.
const SHARPNESS: f32 = 0.3;
/// The weight of the witnesses that were not there, which keeps a few from being sure.
const ABSENT_WITNESSES: f32 = 1.0;
/// What a witness counts for when it lacks one of the source words.
const PARTIAL_WITNESS: f32 = 0.1;
/// What a witness counts for that shares nothing else with the source.
const LEAST_CLOSENESS: f32 = 0.3;
/// So many source words on each side are compared with a witness's.
const CONTEXT_WORDS: usize = 3;
/// Keeps the logarithm of a share finite.
const LEAST_SHARE: f32 = 0.02;

/// A log probability that differs by so much says about all that it can.
const FLUENCY_SCALE: f32 = 8.0;
/// A word with this log count is as familiar as can be.
const FAMILIAR: f32 = 6.0;
/// A common confidence of the proposal from the examples alone.
const USUAL_CONFIDENCE: f32 = 0.6;

named_vector! {
    /// A feature of the logistic model by which a change is judged.
    Clue in Clues:
    Bias,
    /// The share of the witnesses that have the new content words, less the share that have the old.
    Witnesses,
    /// The log share of the witnesses that have the new words as they would stand, beside the same neighbour.
    Context,
    /// The shares of the decoder's candidates that have the new words, and the old.
    NewVotes,
    OldVotes,
    /// The decoder's confidence, and the difference of those shares times it.
    Confidence,
    SureVotes,
    /// What the language model gains.
    Fluency,
    /// How often the memory has the rarest of the old words.
    OldFamiliarity,
    /// In letters, and in content words.
    Growth,
    ContentGained,
    /// Only punctuation changes.
    Marks,
    /// A word goes that the draft has copied from the source.
    CopyLost,
}

/// Written by `benches/drafts.py fit`.
static WEIGHTS: LazyLock<Clues> = LazyLock::new(|| {
    let named: BTreeMap<Clue, f32> =
        ron::from_str(include_str!("../../../assets/weights/drafts.ron")).expect("the built-in weights are valid");
    Clues(std::array::from_fn(|at| named[&Clue::ALL[at]]))
});

impl Clues {
    /// That the change brings the draft closer to what the translator wants.
    pub(super) fn probability(&self) -> f32 {
        sigmoid(WEIGHTS.dot(self))
    }
}

/// Examples or candidates, each with its weight.
type Panel<T> = Vec<(T, f32)>;

pub(super) struct Jury<'a> {
    sentence: &'a Sentence<'a>,
    voters: Panel<Vec<Word>>,
    witnesses: FxHashMap<Cover, Panel<ExampleId>>,
    /// The draft's log probability.
    fluency: f32,
    /// Of the best proposal from the examples alone.
    confidence: f32,
}

/// One side of a splice, between the draft's words around it.
struct Wording {
    /// With a neighbour at each end.
    keys: Vec<WordId>,
    lemmas: Vec<WordId>,
}

/// The shares of a panel that have a wording.
#[derive(Clone, Copy, Default)]
struct Support {
    /// Its content words, anywhere and in any form.
    words: f32,
    /// As it stands, with the word before it or after it.
    in_context: f32,
}

impl Wording {
    fn new(sentence: &Sentence, splice: &Splice, words: &[Placed]) -> Self {
        let before = splice.old.start.checked_sub(1).map_or(WordId::START, |at| sentence.word(at).key);
        let after = sentence.words.get(splice.old.end).map_or(WordId::END, |placed| placed.word.key);
        let words = || words.iter().map(|placed| &placed.word);
        Self {
            keys: [before].into_iter().chain(words().map(|word| word.key)).chain([after]).collect(),
            lemmas: words().filter(|word| word.is_content()).map(Word::concept).collect(),
        }
    }

    fn add_support(&self, text: &[Word], weight: f32, support: &mut Support) {
        let (core, edges) = (&self.keys[1..self.keys.len() - 1], [self.keys[0], self.keys[self.keys.len() - 1]]);
        let (mut has_left, mut has_right, mut has_both) = (false, false, false);
        for start in 0..(text.len() + 1).saturating_sub(core.len()) {
            if core.iter().zip(&text[start..]).all(|(key, word)| *key == word.key) {
                let left = start.checked_sub(1).map_or(WordId::START, |at| text[at].key) == edges[0];
                let right = text.get(start + core.len()).map_or(WordId::END, |word| word.key) == edges[1];
                (has_left, has_right, has_both) = (has_left || left, has_right || right, has_both || (left && right));
            }
        }
        let in_context =
            if core.is_empty() { f32::from(has_both) } else { 0.5 * (f32::from(has_left) + f32::from(has_right)) };
        let has_lemmas = self.lemmas.iter().all(|&lemma| text.iter().any(|word| word.concept() == lemma));
        support.words += weight * if self.lemmas.is_empty() { in_context } else { f32::from(has_lemmas) };
        support.in_context += weight * in_context;
    }
}

impl<'a> Jury<'a> {
    pub(super) fn new(sentence: &'a Sentence<'a>, outcome: &Outcome, confidence: f32) -> Self {
        let best = outcome.candidates.iter().map(|candidate| candidate.score).reduce(f32::max).unwrap_or_default();
        let mut voters: Panel<Vec<Word>> = Vec::new();
        for candidate in outcome.candidates.iter().take(VOTERS) {
            let words = outcome.words_of(candidate).map(|placed| placed.word).collect();
            voters.push((words, (SHARPNESS * (candidate.score - best)).exp()));
        }
        let total: f32 = voters.iter().map(|(_, weight)| weight).sum();
        voters.iter_mut().for_each(|(_, weight)| *weight /= total.max(f32::MIN_POSITIVE));
        Self {
            sentence,
            voters,
            witnesses: FxHashMap::default(),
            fluency: fluency(sentence, &sentence.words),
            confidence,
        }
    }

    pub(super) fn clues(&mut self, mend: &Mend, vocabulary: &Vocabulary) -> Clues {
        let (sentence, mut clues) = (self.sentence, Clues::default());
        for splice in &mend.splices {
            self.hear(splice, mend, 1.0 / mend.splices.len() as f32, &mut clues);
        }
        clues[Clue::Bias] = 1.0;
        clues[Clue::Confidence] = self.confidence - USUAL_CONFIDENCE;
        clues[Clue::SureVotes] = clues[Clue::Confidence] * (clues[Clue::NewVotes] - clues[Clue::OldVotes]);
        clues[Clue::Fluency] = ((fluency(sentence, &mend.applied(sentence)) - self.fluency) / FLUENCY_SCALE).tanh();

        let old: Vec<&Word> = mend.removed().map(|at| sentence.word(at)).collect();
        let new: Vec<&Word> = mend.added().map(|placed| &placed.word).collect();
        let counts = |count: &dyn Fn(&Word) -> usize| {
            [&old, &new].map(|words| words.iter().map(|word| count(word)).sum::<usize>() as f32)
        };
        let [old_letters, new_letters] = counts(&|word| vocabulary[word.form].chars().count());
        let [old_content, new_content] = counts(&|word| word.is_content().into());
        let [old_copies, new_copies] =
            counts(&|word| sentence.query.words.iter().any(|own| own.form == word.form && own.is_content()).into());
        let log_count = |word: &&Word| sentence.query.engine.models.words.occurrences(&[word.key.0]).ln_1p();
        clues[Clue::OldFamiliarity] = old.iter().map(log_count).fold(FAMILIAR, f32::min) / FAMILIAR;
        clues[Clue::Growth] = (new_letters - old_letters) / new_letters.max(old_letters);
        clues[Clue::ContentGained] = (new_content - old_content).clamp(0.0, 2.0);
        clues[Clue::Marks] = f32::from(old.iter().chain(&new).all(|word| word.kind == WordKind::Mark));
        clues[Clue::CopyLost] = f32::from(old_copies > new_copies);
        clues
    }

    /// Adds a share of what the examples and the candidates say of one splice.
    fn hear(&mut self, splice: &Splice, mend: &Mend, share: f32, clues: &mut Clues) {
        let (sentence, examples) = (self.sentence, &self.sentence.query.engine.examples);
        let anchors = anchors(sentence, splice, mend);
        let witnesses = self.witnesses.entry(anchors).or_insert_with(|| witnesses(sentence, anchors));
        let total: f32 = witnesses.iter().map(|(_, weight)| weight).sum();
        let sides = [&sentence.words[splice.old.clone()], &splice.new[..]];
        let [(old_shown, old_voted), (new_shown, new_voted)] = sides.map(|words| {
            let (wording, mut shown, mut voted) =
                (Wording::new(sentence, splice, words), Support::default(), Support::default());
            for &(id, weight) in witnesses.iter() {
                wording.add_support(&examples[id].target, weight / (total + ABSENT_WITNESSES), &mut shown);
            }
            for (words, weight) in &self.voters {
                wording.add_support(words, *weight, &mut voted);
            }
            (shown, voted)
        });
        clues[Clue::Witnesses] += share * (new_shown.words - old_shown.words);
        clues[Clue::Context] += share * (new_shown.in_context + LEAST_SHARE).ln() / -LEAST_SHARE.ln();
        clues[Clue::NewVotes] += share * new_voted.in_context;
        clues[Clue::OldVotes] += share * old_voted.in_context;
    }
}

fn fluency(sentence: &Sentence, words: &[Placed]) -> f32 {
    let symbols = words.iter().map(|placed| placed.word.key.0).chain([WordId::END.0]);
    sentence.query.engine.models.words.score_all(Context::START, symbols)
}

/// The source words by which witnesses of a splice are found: those that it translates, or else those around it.
fn anchors(sentence: &Sentence, splice: &Splice, mend: &Mend) -> Cover {
    let added = splice.new.iter().filter_map(|placed| placed.source).fold(0, |all: Cover, at| all | 1 << at);
    let own = sentence.sources_of(splice.old.clone()) | added;
    let around = sentence.sources_of(splice.old.start.saturating_sub(1)..sentence.words.len().min(splice.old.end + 1));
    let content = sentence.source_content();
    [own & content, own | around, mend.cover].into_iter().find(|&words| words != 0).unwrap_or(0)
}

/// Examples whose source has the anchors. One counts the more, the more it shares around them and as a whole.
fn witnesses(sentence: &Sentence, anchors: Cover) -> Panel<ExampleId> {
    let (query, examples) = (sentence.query, &sentence.query.engine.examples);
    let occurrences = |at: usize| examples.with_concept(query.words[at].concept());
    let known = members(anchors).filter(|&at| !occurrences(at).is_empty());
    let Some(rarest) = known.min_by_key(|&at| occurrences(at).len()) else {
        return query.near.iter().map(|&(id, similarity)| (id, similarity * similarity)).collect();
    };
    let mut panel = Vec::new();
    for occurrence in query.sample(occurrences(rarest).iter().copied(), WITNESSES) {
        let (source, at) = (&examples[occurrence.example].source, usize::from(occurrence.word));
        let same = |(own, other): &(&Word, &Word)| own.key == other.key;
        let before = query.words[..rarest].iter().rev().zip(source[..at].iter().rev());
        let after = query.words[rarest..].iter().zip(&source[at..]);
        let shared = before.take(CONTEXT_WORDS).take_while(same).count()
            + after.take(CONTEXT_WORDS + 1).take_while(same).count();
        let lacks = |anchor: &usize| source.iter().all(|word| word.concept() != query.words[*anchor].concept());
        let closeness = LEAST_CLOSENESS
            + query.overlap(occurrence.example)
            + 0.5 * (query.topic(occurrence.example) + query.recency(occurrence.example));
        let weight = (1 + shared * shared) as f32 * closeness * closeness;
        panel.push((
            occurrence.example,
            weight * PARTIAL_WITNESS.powi(members(anchors).filter(lacks).count().min(2) as i32),
        ));
    }
    panel
}
