//! Options for words that few examples have, or none: from the dictionary, a synonym, another inflection
//! or the parts of a compound, and last the word itself.

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::{Occurrence, WordOrder};
use reibun_text::script::is_kana_or_han;
use reibun_text::spelling::{Case, fold};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::extraction::{Phrase, SAMPLE};
use super::fidelity::is_faithful;
use super::{GUESS, as_it_stands, paraphrases};
use crate::learn::surface::Capital;
use crate::translate::best::option::TranslationOption;
use crate::translate::part::{Part, adapt};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, has, members};
use crate::translate::transfer::carry_number;
use crate::translate::weights::Feature;

/// A word with fewer occurrences gets guesses beside its examples.
const RARE: usize = 4;
const DICTIONARY_SENSES: usize = 5;
/// How sure a dictionary's capital is. Its small letters say nothing.
const DICTIONARY_CAPITAL: Capital = Capital::Evidence(4.0);
/// The log probability of copying a word that the examples do translate.
const COPY_OF_KNOWN_WORD: f32 = 4.0 * GUESS;
/// Words are taken for forms of each other if no more letters differ at their ends.
const LONGEST_ENDING: usize = 3;
/// For a translation that a word shares with another: how many are tried, their most words, and their log probability.
const SHARED_TRANSLATIONS: usize = 3;
const LONGEST_SHARED_TRANSLATION: usize = 3;
const SHARED_TRANSLATION: f32 = 2.0 * GUESS;
/// The fewest characters in a part of a compound.
const SHORTEST_PART: usize = 4;
const SHORTEST_KANA_OR_HAN_PART: usize = 2;
const LONGEST_COMPOUND_BYTES: usize = 90;
const TRANSLATIONS_PER_PART: usize = 2;

/// What the examples gave for the input's words.
#[derive(Clone, Copy)]
struct Coverage {
    /// Those with an option of their own.
    translated: Cover,
    /// Those with none, or with few occurrences.
    rare: Cover,
}

/// Makes sure that each word has an option of its own.
pub(super) fn add(query: &Query, options: &mut Vec<TranslationOption>, vocabulary: &mut Vocabulary) {
    let coverage = Coverage::new(query, options);
    add_dictionary_senses(query, coverage.rare, options, vocabulary);
    let untranslated = coverage.rare & !coverage.translated;
    let may_have_synonym = |&at: &usize| !query.words[at].function && !is_name(&query.words[at]);
    options.extend(paraphrases::options(query, cover(members(untranslated).filter(may_have_synonym)), vocabulary));
    for (at, word) in query.words.iter().enumerate() {
        // A word's own examples show its number and tense, however few they are.
        if has(untranslated, at) && word.kind == WordKind::Word {
            options.extend(other_forms(query, at, vocabulary));
            if !word.function {
                options.extend(compound(query, at, vocabulary));
            }
        }
    }
    options.retain(|option| option.part.origin == Origin::Example || is_faithful(query, &option.part, vocabulary));
    for at in 0..query.words.len() {
        add_last_resorts(query, at, coverage, options, vocabulary);
    }
}

impl Coverage {
    fn new(query: &Query, options: &[TranslationOption]) -> Self {
        let mut translated = 0;
        for option in options.iter().filter(|option| option.part.cover.count_ones() == 1) {
            translated |= option.part.cover;
        }
        let is_rare = |&at: &usize| !has(translated, at) || query.examples.with_key(query.words[at].key).len() < RARE;
        Self { translated, rare: cover((0..query.words.len()).filter(is_rare)) }
    }
}

fn is_name(word: &Word) -> bool {
    (word.upos == Upos::Propn && word.case == Case::Title) || matches!(word.case, Case::Upper | Case::Mixed)
}

fn add_dictionary_senses(
    query: &Query,
    rare: Cover,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) {
    for hit in query.lexicon.dictionary.find(&query.words, vocabulary) {
        let own = cover(hit.words.clone());
        if own & rare == 0 {
            continue;
        }
        for (rank, translation) in hit.translations.iter().take(DICTIONARY_SENSES).enumerate() {
            let mut part = Part::literal(own, &query.target_words(translation, vocabulary), Origin::Dictionary);
            for placed in &mut part.words {
                placed.capital = if placed.word.case == Case::Title { DICTIONARY_CAPITAL } else { Capital::UNKNOWN };
            }
            options.push(TranslationOption::guessed(query, part, GUESS * (1.0 + rank as f32 / 2.0), vocabulary));
        }
    }
}

/// Leaving a word out, and copying it. A negation becomes the target's plainest.
fn add_last_resorts(
    query: &Query,
    at: usize,
    coverage: Coverage,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) {
    let word = &query.words[at];
    let has_option = options.iter().any(|option| option.is_for(at));
    let is_rare_word = has(coverage.rare, at) && word.kind == WordKind::Word;
    // An example with the same neighbour knows better how a number is written.
    let is_unshown_number = word.key.is_class()
        && !options.iter().any(|option| option.is_for(at) && option.features[Feature::Neighbours] > 0.0);
    // A few examples cannot tell whether a particle or an article needs a translation.
    let nothing = Part::literal(1 << at, &[], Origin::Example);
    if has_option && is_rare_word && word.function && is_faithful(query, &nothing, vocabulary) {
        options.push(TranslationOption::guessed(query, nothing, GUESS, vocabulary));
    }
    if !has_option
        && has(query.polarity.negations, at)
        && let Some(plain) = query.target_profile.negation.words.first()
    {
        let negation = Part::literal(1 << at, &query.target_words(plain, vocabulary), Origin::Induced);
        options.push(TranslationOption::guessed(query, negation, GUESS, vocabulary));
    } else if !has_option || is_unshown_number || (is_rare_word && !vocabulary[word.form].starts_with(is_kana_or_han)) {
        let log_probability = if has(coverage.translated, at) { COPY_OF_KNOWN_WORD } else { 0.0 };
        let copy = as_it_stands(query, at, vocabulary);
        options.push(TranslationOption::guessed(query, copy, log_probability, vocabulary));
    }
}

/// Nothing is known of the order of words that nothing translates, so a run of them stays as it is.
pub(super) fn join_unknown_words(query: &Query, options: &mut Vec<TranslationOption>, vocabulary: &Vocabulary) {
    let is_copy = |option: &TranslationOption| matches!(option.part.origin, Origin::Untranslated | Origin::Copied);
    let known = options.iter().filter(|option| !is_copy(option)).fold(0, |known, option| known | option.part.cover);
    let is_unknown = |&at: &usize| !has(known, at) && query.words[at].kind == WordKind::Word;
    let unknown: Vec<usize> = (0..query.words.len()).filter(is_unknown).collect();
    for run in unknown.chunk_by(|a, b| a + 1 == *b).filter(|run| run.len() > 1) {
        let words = cover(run.iter().copied());
        let mut copies: Vec<_> = options.extract_if(.., |option| option.part.cover & words != 0).collect();
        copies.sort_by_key(|copy| copy.span.start);
        let is_translated = copies.iter().all(|copy| copy.part.origin == Origin::Copied);
        let mut part = Part::literal(words, &[], if is_translated { Origin::Copied } else { Origin::Untranslated });
        part.words.extend(copies.iter().flat_map(|copy| &copy.part.words));
        part.words.iter_mut().skip(1).for_each(|placed| placed.follows = true);
        options.push(TranslationOption::guessed(query, part, 0.0, vocabulary));
    }
}

/// Puts a part's noun in the number of its source's, if it is not.
pub(super) fn match_number(query: &Query, part: &mut Part, vocabulary: &mut Vocabulary) {
    let mut words = part.words.clone();
    if carry_number(query, &query.words[extent(part.cover)], &mut words, vocabulary) {
        part.words = words;
        part.rule = Some("NOUN keeps the number of its source".into());
    }
}

/// The translations of a word's other inflections.
fn other_forms(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    let word = &query.words[at];
    let found = occurrences_of_other_forms(query, word, vocabulary);
    let sample = query.sample(found.iter().copied(), SAMPLE / 2);
    let phrase =
        Phrase { words: &[at], reading: WordOrder::AsWritten, occurrences: found.len(), origin: Origin::Inflected };
    let mut options = phrase.options(query, &sample, vocabulary);
    if options.is_empty() {
        for &occurrence in sample.iter().take(SHARED_TRANSLATIONS) {
            options.extend(shared_translation(query, at, occurrence, vocabulary));
        }
    }
    options.retain(|option| word.function || !option.part.words.is_empty());
    for option in &mut options {
        // The language models go on seeing the form that they know.
        match_number(query, &mut option.part, vocabulary);
    }
    options
}

/// Those of a word's lemma, or else of words that begin like it.
fn occurrences_of_other_forms(query: &Query, word: &Word, vocabulary: &Vocabulary) -> Vec<Occurrence> {
    let (examples, lemma) = (&query.examples, &vocabulary[word.lemma]);
    let mut found = examples.with_concept(word.lemma).to_vec();
    if found.is_empty() && matches!(word.case, Case::Lower | Case::Title) {
        for &concept in examples.concepts_with_stem(word.stem) {
            let other = &vocabulary[concept];
            let shared = lemma.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
            if shared + LONGEST_ENDING >= lemma.chars().count().max(other.chars().count()) {
                found.extend(examples.with_concept(concept));
            }
        }
    }
    found
}

/// Where a word's translation is always shared with another word's, that is still better than none.
fn shared_translation(
    query: &Query,
    at: usize,
    found: Occurrence,
    vocabulary: &mut Vocabulary,
) -> Option<TranslationOption> {
    let example = &query.examples[found.example];
    let span = extent(cover(example.targets_of(found.word.into())));
    let mut sources = span.clone().flat_map(|target| example.sources_of(target));
    if span.is_empty()
        || span.len() > LONGEST_SHARED_TRANSLATION
        || sources.any(|source| example.source[source].key.is_class())
    {
        return None;
    }
    let mapping = smallvec::smallvec![(at as u8, found.word)];
    let words = adapt(query, example, &[(at as u8, found.word)], span, vocabulary)?;
    let part = Part::from_example(1 << at, words, Origin::Inflected, found.example, mapping);
    Some(TranslationOption::guessed(query, part, SHARED_TRANSLATION, vocabulary))
}

/// An unknown word as two known ones, in either order: セルスタイル, Zellbereich.
fn compound(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    let Some(keys) = split_compound(query, &query.words[at], vocabulary) else { return Vec::new() };
    let [firsts, seconds] = keys.map(|key| translations_of_part(query, at, key, vocabulary));
    let mut options = Vec::new();
    for first in &firsts {
        for second in &seconds {
            for (left, right, order) in [(first, second, 0.0), (second, first, GUESS)] {
                let part =
                    Part { words: [left.part.words.as_slice(), &right.part.words].concat(), ..left.part.clone() };
                let log_probability = left.features[Feature::Forward] + right.features[Feature::Forward] + order;
                options.push(TranslationOption::guessed(query, part, log_probability, vocabulary));
            }
        }
    }
    options
}

/// Of the ways to cut a word into two that the memory has, the one whose parts are most frequent.
fn split_compound(query: &Query, word: &Word, vocabulary: &Vocabulary) -> Option<[WordId; 2]> {
    let text = fold(&vocabulary[word.form]);
    if text.len() > LONGEST_COMPOUND_BYTES || matches!(word.case, Case::Mixed | Case::Upper) {
        return None;
    }
    let shortest = if text.starts_with(is_kana_or_han) { SHORTEST_KANA_OR_HAN_PART } else { SHORTEST_PART };
    let linking_letters = query.source_profile.linking_letters;
    let frequency = |key: WordId| query.examples.with_key(key).len();
    let known = |part: &str| {
        let unlinked = linking_letters.iter().filter_map(|letters| part.strip_suffix(letters));
        let forms = [part].into_iter().chain(unlinked).filter(|form| form.chars().count() >= shortest);
        forms.filter_map(|form| vocabulary.get(&fold(form))).find(|&key| frequency(key) > 0)
    };
    let splits = text.char_indices().filter_map(|(cut, _)| Some([known(&text[..cut])?, known(&text[cut..])?]));
    splits.max_by_key(|&[first, second]| frequency(first) * frequency(second))
}

fn translations_of_part(query: &Query, at: usize, key: WordId, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    let postings = query.examples.with_key(key);
    let sample = query.sample(postings.iter().map(|posting| posting.at), SAMPLE / 2);
    let phrase =
        Phrase { words: &[at], reading: WordOrder::AsWritten, occurrences: postings.len(), origin: Origin::Compound };
    let mut options = phrase.options(query, &sample, vocabulary);
    options.retain(|option| !option.part.words.is_empty());
    options.truncate(TRANSLATIONS_PER_PART);
    options
}
