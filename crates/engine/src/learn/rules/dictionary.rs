//! The bilingual dictionary of ReTraTos (3.1): compiled in both directions, merged, and generalised.

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use reibun_language::syntax::morphology::{AGREEING, Agreement};
use reibun_language::syntax::word::Word;
use reibun_memory::pairs::PairId;
use reibun_text::bits::{Cover, cover, extent, members};
use reibun_text::hashing::mix;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::headwords::Headwords;
use super::{Lesson, note_example, ranked};

pub(super) const MOST_WORDS: usize = 3;
const TRANSLATIONS_KEPT: usize = 10;
/// The share of an entry's occurrences that makes a value, or its transfer, the rule.
const USUALLY: f32 = 0.8;

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) enum Direction {
    Both,
    Forward,
    Backward,
}

/// What becomes of a gender or a number.
#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) enum Value {
    /// The target has the source's, or neither has any. The entry need not name it.
    Carried,
    /// The source's usual one, if it has any, becomes this other.
    Changed(Option<u8>, u8),
    /// It varies in a way that the source does not tell, so the sentence must.
    Undetermined,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub words: [Vec<Word>; 2],
    pub(crate) direction: Direction,
    /// For each feature of [`AGREEING`].
    pub(crate) values: [Value; 2],
    pub count: u32,
    pub examples: Vec<PairId>,
}

/// A translation as it stands in the memory, inflected. It has no words where the source is left out.
#[derive(Clone, Serialize, Deserialize)]
pub struct Translation {
    pub words: Vec<Word>,
    pub share: f32,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Dictionary {
    /// The commonest first.
    pub entries: Vec<Entry>,
    pub(crate) headwords: Headwords,
    /// By the hash of the source's keys, and of its lemmas. The likeliest first.
    by_form: FxHashMap<u64, Vec<Translation>>,
    by_lemma: FxHashMap<u64, Vec<Translation>>,
}

fn hash(words: &[Word], part: fn(&Word) -> WordId) -> u64 {
    words.iter().fold(0, |hash, word| mix(hash, part(word).0.into()))
}

fn forms(words: &[Word]) -> u64 {
    hash(words, |word| word.key)
}

fn lemmas(words: &[Word]) -> u64 {
    hash(words, Word::concept)
}

/// The word of a unit that tells its class and its features.
pub(crate) fn head_of(words: &[Word]) -> Option<&Word> {
    words.iter().find(|word| word.upos.is_nominal()).or(words.iter().find(|word| !word.function)).or(words.last())
}

pub(super) fn spell_lemmas(words: &[Word], vocabulary: &Vocabulary) -> String {
    spell_as(words, |word| word.lemma, vocabulary)
}

pub(super) fn spell_as(words: &[Word], form: impl Fn(&Word) -> WordId, vocabulary: &Vocabulary) -> String {
    let mut text = String::new();
    for word in words {
        text.extend([
            if word.space_before && !text.is_empty() { " " } else { "" },
            vocabulary[form(word)].trim_start(),
        ]);
    }
    text
}

impl Entry {
    pub fn unit(&self) -> [&[Word]; 2] {
        [&self.words[SOURCE], &self.words[TARGET]]
    }

    /// Its tags, its direction and the values that are not simply carried over.
    pub fn describe(&self) -> String {
        let [source, target] = self.words.each_ref().map(|words| head_of(words).map_or("", |word| word.upos.name()));
        let mut text = format!("{source} {} {target}", ["<>", ">", "<"][self.direction as usize]);
        for (value, (feature, names)) in self.values.iter().zip(AGREEING) {
            text += &match *value {
                Value::Carried => continue,
                Value::Changed(None, to) => format!(", {}", names[usize::from(to)]),
                Value::Changed(Some(from), to) => {
                    format!(", {} > {}", names[usize::from(from)], names[usize::from(to)])
                }
                Value::Undetermined => format!(", {} open", feature.to_lowercase()),
            };
        }
        text
    }
}

/// Each word of one side with the run that translates it, and each run of words that is translated as one.
fn units(lesson: &Lesson, side: usize) -> impl Iterator<Item = [&[Word]; 2]> {
    let ([words, others], [partners, back]) =
        ([side, 1 - side].map(|at| &lesson.words[at]), [side, 1 - side].map(|at| &lesson.partners[at]));
    let linked = |set: Cover, partners: &[Cover]| members(set).fold(0, |all, at| all | partners[at]);
    // Only words with no link of their own may stand inside a unit.
    let run = move |set: Cover, partners: &[Cover]| {
        let span = if set == 0 { 0..0 } else { extent(set) };
        (span.len() <= MOST_WORDS && linked(cover(span.clone()) & !set, partners) == 0).then_some(span)
    };
    (0..words.len()).flat_map(move |at| {
        let group = linked(partners[at], back);
        let is_first = group.count_ones() > 1 && extent(group).start == at;
        let unit = |[own, other]: [Option<Range<usize>>; 2]| Some([&words[own?], &others[other?]]);
        let several = is_first.then(|| [run(group, partners), run(linked(group, partners), back)]).and_then(unit);
        unit([Some(at..at + 1), run(partners[at], back)])
            .into_iter()
            .chain(several)
            .filter(|unit| unit.iter().all(|words| words.iter().all(|word| !word.key.is_class())))
    })
}

struct EntryCounts<'a> {
    unit: [&'a [Word]; 2],
    count: u32,
    examples: Vec<PairId>,
}

/// One direction's dictionary: for each run of forms, its translations.
fn compile(lessons: &[Lesson], side: usize) -> Vec<EntryCounts<'_>> {
    let mut tallies = FxHashMap::<(u64, u64), EntryCounts>::default();
    for (lesson, unit) in lessons.iter().flat_map(|lesson| units(lesson, side).map(move |unit| (lesson, unit))) {
        let tally = tallies.entry((forms(unit[0]), forms(unit[1]))).or_insert(EntryCounts {
            unit,
            count: 0,
            examples: Vec::new(),
        });
        tally.count += 1;
        tally.unit = if unit[1].iter().all(|word| word.case == Case::Lower)
            && tally.unit[1].iter().any(|word| word.case != Case::Lower)
        {
            unit
        } else {
            tally.unit
        };
        note_example(&mut tally.examples, lesson.pair);
    }
    // Several words are a unit only if they are translated as one wherever they occur, more often than not.
    let mut runs = FxHashMap::<u64, [u32; 2]>::default();
    tallies
        .values()
        .filter(|tally| tally.unit[0].len() > 1)
        .for_each(|tally| runs.entry(forms(tally.unit[0])).or_default()[0] += tally.count);
    for run in lessons.iter().flat_map(|lesson| (2..=MOST_WORDS).flat_map(|length| lesson.words[side].windows(length)))
    {
        runs.get_mut(&forms(run)).into_iter().for_each(|counts| counts[TARGET] += 1);
    }
    let is_unit = |tally: &EntryCounts| {
        tally.unit[0].len() == 1
            || runs.get(&forms(tally.unit[0])).is_some_and(|[joint, all]| *joint >= 2 && 2 * joint >= *all)
    };
    let mut tallies: Vec<_> = tallies.into_iter().filter(|(_, tally)| is_unit(tally)).collect();
    tallies.sort_by_key(|(key, tally)| (std::cmp::Reverse(tally.count), tally.unit[1].is_empty(), *key));
    tallies.into_iter().map(|(_, tally)| tally).collect()
}

/// For each run of lemmas, the lemmas that it is most often translated as.
fn best_lemmas(tallies: &[EntryCounts]) -> FxHashMap<u64, u64> {
    let (mut counts, mut best) = (FxHashMap::<[u64; 2], u32>::default(), FxHashMap::default());
    tallies.iter().for_each(|tally| *counts.entry(tally.unit.map(lemmas)).or_default() += tally.count);
    ranked(counts).into_iter().for_each(|([source, target], _)| _ = best.entry(source).or_insert(target));
    best
}

/// From the inflected pairs behind one entry.
fn generalise(tallies: &[([&[Word]; 2], u32)], feature: usize, vocabulary: &Vocabulary) -> Value {
    let value = |words: &[Word]| head_of(words).and_then(|word| Agreement::of(&vocabulary[word.feats]).0[feature]);
    let seen: Vec<([Option<u8>; 2], u32)> = tallies
        .iter()
        .map(|(unit, count)| (unit.map(value), *count))
        .filter(|([_, target], _)| target.is_some())
        .collect();
    let usually = |holds: &dyn Fn([Option<u8>; 2]) -> bool| {
        seen.iter().filter(|(values, _)| holds(*values)).map(|(_, count)| *count as f32).sum::<f32>()
            >= USUALLY * seen.iter().map(|(_, count)| *count as f32).sum::<f32>()
    };
    match seen.first().map(|(values, _)| *values) {
        _ if usually(&|[source, target]| source == target) => Value::Carried,
        Some([source, Some(target)]) if usually(&|[_, other]| other == Some(target)) => Value::Changed(source, target),
        _ => Value::Undetermined,
    }
}

impl Dictionary {
    pub(super) fn learn(lessons: &[Lesson], vocabulary: &Vocabulary) -> Self {
        let (forward, backward) = rayon::join(|| compile(lessons, 0), || compile(lessons, 1));
        let best = [best_lemmas(&forward), best_lemmas(&backward)];
        let mut dictionary = Self { headwords: Headwords::learn(lessons, vocabulary), ..Self::default() };
        let mut merged = FxHashMap::<[u64; 2], (usize, Entry, Vec<_>)>::default();
        for (side, tally) in forward.iter().map(|tally| (0, tally)).chain(backward.iter().map(|tally| (1, tally))) {
            let unit = [tally.unit[side], tally.unit[1 - side]];
            let key = unit.map(lemmas);
            let direction = match [0, 1].map(|from| best[from].get(&key[from]) == Some(&key[1 - from])) {
                _ if unit.iter().any(|words| words.iter().all(|word| word.kind == WordKind::Mark)) => continue,
                [true, true] => Direction::Both,
                [true, false] => Direction::Forward,
                [false, true] => Direction::Backward,
                [false, false] => continue,
            };
            let new = || Entry {
                words: unit.map(<[Word]>::to_vec),
                direction,
                values: [Value::Carried; 2],
                count: 0,
                examples: Vec::new(),
            };
            let (first_side, entry, inflected) = merged.entry(key).or_insert_with(|| (side, new(), Vec::new()));
            if *first_side == side {
                entry.count += tally.count;
                tally.examples.iter().for_each(|&pair| note_example(&mut entry.examples, pair));
                inflected.push((unit, tally.count));
            }
        }
        let entries = merged.into_values().map(|(_, entry, inflected)| Entry {
            values: [0, 1].map(|feature| generalise(&inflected, feature, vocabulary)),
            ..entry
        });
        dictionary.entries = entries.collect();
        dictionary.entries.sort_by_cached_key(|entry| {
            (std::cmp::Reverse(entry.count), entry.unit().map(|words| spell_lemmas(words, vocabulary)))
        });
        for EntryCounts { unit, count, .. } in forward {
            let translation = Translation { words: unit[1].to_vec(), share: count as f32 };
            dictionary.by_lemma.entry(lemmas(unit[0])).or_default().push(translation.clone());
            dictionary.by_form.entry(forms(unit[0])).or_default().push(translation);
        }
        for translations in dictionary.by_form.values_mut().chain(dictionary.by_lemma.values_mut()) {
            let total: f32 = translations.iter().map(|own| own.share).sum();
            translations.truncate(TRANSLATIONS_KEPT);
            translations.shrink_to_fit();
            translations.iter_mut().for_each(|own| own.share /= total);
        }
        dictionary
    }

    pub(crate) fn knows_form(&self, words: &[Word]) -> bool {
        self.by_form.contains_key(&forms(words))
    }

    /// Of these very forms, or else of other forms of their lemmas. The likeliest first.
    pub fn translations<'a>(&'a self, words: &[Word]) -> impl Iterator<Item = &'a Translation> + use<'a> {
        let known =
            self.by_form.get(&forms(words)).or_else(|| self.by_lemma.get(&lemmas(words)).filter(|_| words.len() == 1));
        known.into_iter().flatten()
    }

    /// A sentence cut into units from the left, the longest first. `is_on` tells whether a translation may be used.
    pub fn cut(&self, words: &[Word], is_on: impl Fn([&[Word]; 2]) -> bool) -> Vec<Range<usize>> {
        let (mut units, mut start) = (Vec::new(), 0);
        while start < words.len() {
            let ends = (start + 2..=words.len().min(start + MOST_WORDS)).rev();
            let end = ends
                .into_iter()
                .find(|&end| self.translations(&words[start..end]).any(|own| is_on([&words[start..end], &own.words])))
                .unwrap_or(start + 1);
            units.push(std::mem::replace(&mut start, end)..end);
        }
        units
    }
}
