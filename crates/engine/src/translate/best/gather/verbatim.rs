//! The last resort for a word: a number or mark in the target's style, a Japanese name or loan word in
//! Latin letters, or else the word itself.

use rustc_hash::FxHashMap;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::kana::{is_katakana, romanise};
use reibun_text::language::Profile;
use reibun_text::numerals::{Numeral, NumeralType, is_unit};
use reibun_text::script::Script;
use reibun_text::spelling::{Case, capitalise, fold, sound, sound_similarity};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

/// What a target word needs, to be taken for the origin of a loan word.
const SHORTEST_ORIGIN: usize = 3;
const MOST_LENGTH_DIFFERENCE: usize = 4;
const LEAST_SOUND_SIMILARITY: f32 = 0.8;
/// Of a word's log count: between words that sound as close, the more frequent wins.
const FREQUENCY_WEIGHT: f32 = 0.005;

pub(in crate::translate) fn as_it_stands(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Part {
    let (word, [source, target]) = (query.words[at], [query.source_profile, query.target_profile]);
    let form = &vocabulary[word.form];
    let [_, closing_quote] = source.quotes();
    let is_closing_quote = word.key != WordId::OPENING_QUOTE && form == closing_quote;
    let (rewritten, origin) = match word.kind {
        WordKind::Number => {
            (Numeral::read(form, source).and_then(|number| number.write(NumeralType::Digits, target)), Origin::Copied)
        }
        WordKind::Mark => (corresponding_mark(form, source, target), Origin::Copied),
        WordKind::Word if source.script.is_japanese_word(form) => match transliterate(query, &word, vocabulary) {
            Some(latin) => (Some(latin), Origin::Transliterated),
            None => (None, Origin::Untranslated),
        },
        WordKind::Word
            if is_unit(form) && query.words[..at].last().is_some_and(|last| last.kind == WordKind::Number) =>
        {
            (None, Origin::Copied)
        }
        WordKind::Word if is_ordinary(&word, form, source) => (None, Origin::Untranslated),
        WordKind::Word | WordKind::Code => (None, Origin::Copied),
    };
    let words = rewritten.map_or(vec![word], |text| query.target_words(&text, vocabulary));
    let mut part = Part::literal(1 << at, &words, origin);
    if is_closing_quote {
        // Alone, a straight quote is taken to open.
        for placed in &mut part.words {
            placed.word.key = placed.word.form;
        }
    }
    part
}

/// Marks change only between a script with spaces and one without.
fn corresponding_mark(mark: &str, source: &Profile, target: &Profile) -> Option<String> {
    if source.spaced == target.spaced {
        return None;
    }
    let place = source.punctuation.iter().position(|own| *own == mark)?;
    Some(target.punctuation[place].to_owned())
}

/// Whether a word needs a translation, as a name or an identifier does not.
fn is_ordinary(word: &Word, form: &str, source: &Profile) -> bool {
    match word.case {
        Case::None => true,
        Case::Lower => source.spaced && form.chars().all(|c| c.is_alphabetic() || c == '-'),
        Case::Title => source.spaced && word.upos != Upos::Propn,
        Case::Upper | Case::Mixed => false,
    }
}

/// A Japanese name or loan word, for a target in Latin letters.
fn transliterate(query: &Query, word: &Word, vocabulary: &Vocabulary) -> Option<String> {
    let (form, is_name) = (&vocabulary[word.form], word.upos == Upos::Propn);
    let reading = if form.chars().all(is_katakana) { form } else { &vocabulary[word.reading] };
    let is_target_latin = query.target_profile.script == Script::Latin;
    if !is_target_latin || !(is_name || reading == form) {
        return None;
    }
    let latin = romanise(&fold(reading));
    if latin.is_empty() || !latin.is_ascii() {
        None
    } else if is_name {
        Some(capitalise(&latin))
    } else {
        Some(sounding_like(query, &latin, vocabulary).unwrap_or(latin))
    }
}

/// The word of the memory's targets that a romanised loan word most likely stands for.
fn sounding_like(query: &Query, latin: &str, vocabulary: &Vocabulary) -> Option<String> {
    let (own_sound, own_initial) = (sound(latin), initial_sound(latin));
    let (mut initials, mut best, mut least) = (FxHashMap::default(), None, LEAST_SOUND_SIMILARITY);
    for (key, count) in query.models.links.target_words() {
        let word = &vocabulary[key];
        let may_be_origin = count > 0.0
            && word.len().abs_diff(latin.len()) <= MOST_LENGTH_DIFFERENCE
            && word.len() >= SHORTEST_ORIGIN
            && word.is_ascii();
        if !may_be_origin || *initials.entry(&word[..2]).or_insert_with(|| initial_sound(word)) != own_initial {
            continue;
        }
        let similarity = sound_similarity(&own_sound, &sound(word)) + FREQUENCY_WEIGHT * count.ln();
        if similarity >= least {
            (best, least) = (Some(word), similarity);
        }
    }
    best.map(str::to_owned)
}

/// All vowels count as one.
fn initial_sound(word: &str) -> Option<u8> {
    let first = *sound(word.get(..2).unwrap_or(word)).first()?;
    Some(if b"aeiou".contains(&first) { b'a' } else { first })
}
