//! The changes that the memory suggests for a draft: the decoder's options in the place of the words that translate the
//! same source words, the places where its best candidates differ, and other quotation marks.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::diff::{Hunk, hunks};
use super::inflection;
use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use super::soundness::is_sound;
use crate::learn::surface::Placed;
use crate::syntax::word::Word;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::translate::best::{Candidate, Outcome, TranslationOption};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, cover, has};
use crate::translate::weights::Feature;

/// An option with a lower probability is not tried.
const LEAST_PROBABILITY: f32 = 0.1;
/// An option may also take the place of so many small words on either side.
const MOST_MARGIN: usize = 2;
/// So many of the best candidates are compared with the draft, and so many of the repaired matches.
const COMPARED: usize = 4;
const COMPARED_REPAIRS: usize = 2;
/// So many hunks in a row can make one change.
const MOST_HUNKS: usize = 3;
const QUOTES: [[&str; 2]; 8] =
    [["「", "」"], ["『", "』"], ["“", "”"], ["\"", "\""], ["«", "»"], ["„", "“"], ["‘", "’"], ["[", "]"]];

/// Each sound change once, with the words that must agree with it.
pub(super) fn gather(sentence: &Sentence, outcome: &Outcome, vocabulary: &mut Vocabulary) -> Vec<Mend> {
    let mut mends = Vec::new();
    for option in outcome.gathered() {
        let probability = option.features[Feature::ForwardInContext].max(option.features[Feature::Forward]).exp();
        let is_attested =
            matches!(option.part.origin, Origin::Example | Origin::Inflected) && option.part.example.is_some();
        if is_attested && probability >= LEAST_PROBABILITY {
            mends.extend(of_option(sentence, option));
        }
    }
    let repairs = outcome.candidates.iter().skip(COMPARED).filter(|own| own.features[Feature::Repaired] > 0.0);
    for candidate in outcome.candidates.iter().take(COMPARED).chain(repairs.take(COMPARED_REPAIRS)) {
        mends.extend(of_candidate(sentence, outcome, candidate));
    }
    mends.extend(of_quotes(sentence, vocabulary));

    let mut seen = FxHashSet::<Vec<(Range<usize>, Vec<WordId>)>>::default();
    let keys = |splice: &Splice| (splice.old.clone(), splice.new.iter().map(|placed| placed.word.key).collect());
    mends.retain(|mend| seen.insert(mend.splices.iter().map(keys).collect()) && is_sound(sentence, mend, vocabulary));
    mends.retain_mut(|mend| inflection::agree(sentence, mend, vocabulary).is_some());
    mends
}

fn of_option(sentence: &Sentence, option: &TranslationOption) -> Vec<Mend> {
    let (own, count) = (option.part.cover, sentence.words.len());
    let mut linked = (0..count).filter(|&at| sentence.sources[at] & own != 0);
    let Some(first) = linked.next() else { return Vec::new() };
    let last = linked.next_back().unwrap_or(first);
    let others = sentence.source_content() & !own;
    if sentence.sources_of((first..=last).filter(|&at| sentence.word(at).is_content())) & others != 0 {
        return Vec::new();
    }
    let is_spare = |at: &usize| sentence.sources[*at] & !own == 0;
    let before = (0..first).rev().take(MOST_MARGIN).take_while(is_spare).count();
    let after = (last + 1..count).take(MOST_MARGIN).take_while(is_spare).count();
    let example = option.part.example.as_ref().map(|(id, _)| sentence.query.engine.examples[*id].pair.clone());
    let mut mends = Vec::new();
    for start in first - before..=first {
        for end in last + 1..=last + 1 + after {
            if let Some(splice) = Splice::trimmed(sentence, start..end, &option.part.words) {
                mends.push(Mend {
                    splices: vec![splice],
                    origin: Origin::Example,
                    cover: own,
                    example: example.clone(),
                });
            }
        }
    }
    mends
}

/// The smallest groups of hunks that neither lose a source word nor say one twice.
fn of_candidate(sentence: &Sentence, outcome: &Outcome, candidate: &Candidate) -> Vec<Mend> {
    let (words, options): (Vec<Placed>, Vec<&TranslationOption>) = outcome
        .options_of(candidate)
        .flat_map(|option| option.part.words.iter().map(move |&placed| (placed, option)))
        .unzip();
    let key = |placed: &Placed| if placed.word.key.is_class() { placed.word.form } else { placed.word.key };
    let [old, new] = [&sentence.words, &words].map(|words| words.iter().map(key).collect::<Vec<_>>());
    let (found, mut mends) = (hunks(&old, &new), Vec::new());
    for first in 0..found.len() {
        let mut groups = (first + 1..=found.len().min(first + MOST_HUNKS)).map(|end| &found[first..end]);
        let Some(group) = groups.find(|group| is_balanced(sentence, &words, group)) else { continue };
        let added = || group.iter().flat_map(|hunk| hunk.new.clone());
        if added().any(|at| {
            matches!(options[at].part.origin, Origin::Untranslated | Origin::Transliterated | Origin::Dictionary)
        }) {
            continue;
        }
        let example = added().find_map(|at| options[at].part.example.as_ref());
        mends.push(Mend {
            splices: group
                .iter()
                .map(|hunk| Splice { old: hunk.old.clone(), new: words[hunk.new.clone()].to_vec() })
                .collect(),
            origin: Origin::Example,
            cover: cover(added().filter_map(|at| words[at].source.map(usize::from)))
                | sentence.sources_of(group.iter().flat_map(|hunk| hunk.old.clone())),
            example: example.map(|(id, _)| sentence.query.engine.examples[*id].pair.clone()),
        });
    }
    mends
}

/// Whether the source words that a group takes out of the draft are those that it puts in.
fn is_balanced(sentence: &Sentence, candidate: &[Placed], group: &[Hunk]) -> bool {
    // For the words outside the group and inside it, the source's content words that they translate.
    let (mut old, mut new): ([Cover; 2], [Cover; 2]) = ([0; 2], [0; 2]);
    for at in (0..sentence.words.len()).filter(|&at| sentence.word(at).is_content()) {
        old[usize::from(group.iter().any(|hunk| hunk.old.contains(&at)))] |= sentence.sources[at];
    }
    for (at, placed) in candidate.iter().enumerate().filter(|(_, placed)| placed.word.is_content()) {
        new[usize::from(group.iter().any(|hunk| hunk.new.contains(&at)))] |= cover(placed.source.map(usize::from));
    }
    let lost = old[1] & !old[0] & !new[1] & new[0];
    let doubled = new[1] & !new[0] & !old[1] & old[0];
    (lost | doubled) & sentence.source_content() == 0
}

/// Each pair of quotation marks with no marks, and with each other pair that the memory has.
fn of_quotes(sentence: &Sentence, vocabulary: &mut Vocabulary) -> Vec<Mend> {
    let (query, mut mends, mut used) = (sentence.query, Vec::new(), 0);
    for open in 0..sentence.words.len() {
        let form = |at: usize| &vocabulary[sentence.word(at).form];
        let Some([_, closing]) = QUOTES.iter().find(|[opening, _]| *opening == form(open) && !has(used, open)) else {
            continue;
        };
        let Some(close) = (open + 2..sentence.words.len()).find(|&at| form(at) == *closing) else { continue };
        used |= cover([close]);
        let mut others: Vec<[Vec<Word>; 2]> = vec![Default::default()];
        for marks in QUOTES.iter().filter(|[_, other]| other != closing) {
            let is_known =
                vocabulary.get(marks[1]).is_some_and(|key| query.engine.models.words.occurrences(&[key.0]) > 0.0);
            if is_known && let [opening, _, closing] = query.target_words(&marks.join("x"), vocabulary)[..] {
                others.push([vec![opening], vec![closing]]);
            }
        }
        for marks in others {
            let splice = |(at, words): (usize, Vec<Word>)| Splice {
                old: at..at + 1,
                new: words
                    .into_iter()
                    .map(|word| Placed::verbatim(word, sentence.words[at].source.map(usize::from), false))
                    .collect(),
            };
            let splices = [open, close].into_iter().zip(marks).map(splice).collect();
            mends.push(Mend {
                splices,
                origin: Origin::Example,
                cover: sentence.sources_of([open, close]),
                example: None,
            });
        }
    }
    mends
}
