//! The hard constraints on an option: it keeps the negations, numbers, codes, names and brackets of its input words, and
//! adds none. A sentence made of such options keeps them too, whatever the weights.

use reibun_language::syntax::negation::Polarity;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::{Case, fold};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use crate::learn::surface::Placed;
use crate::translate::best::brackets::loose_brackets;
use crate::translate::best::polarity;
use crate::translate::part::Part;
use crate::translate::query::{Query, has, members};

/// Signs that mean something, as punctuation does not.
const OPERATORS: &str = "=+*^%#@<>|±×÷°$€£¥§";
const LONGEST_UNIT: usize = 2;
/// A name is never translated if this share of its occurrences in the memory are copied.
const OFTEN_COPIED: f32 = 0.25;
/// It takes so many examples, and this share of their links, to show that a name is an ordinary word in the target.
const LEAST_TRANSLATED_NAMES: usize = 3;
const OFTEN_TRANSLATED: f32 = 0.2;

pub(super) fn is_faithful(query: &Query, part: &Part, vocabulary: &Vocabulary) -> bool {
    let input = || members(part.cover).map(|at| &query.words[at]);
    keeps_polarity(query, part, vocabulary)
        && keeps_values(query, part, vocabulary)
        && loose_brackets(input(), vocabulary) == loose_brackets(part.target(), vocabulary)
}

/// Whether a part has the numbers, codes, signs and names of its input words, and no others.
pub(in crate::translate::best) fn keeps_values(query: &Query, part: &Part, vocabulary: &Vocabulary) -> bool {
    members(part.cover).all(|at| is_kept(query, part, at, vocabulary))
        && !part.words.iter().any(|placed| is_foreign_value(query, placed, vocabulary))
}

fn keeps_polarity(query: &Query, part: &Part, vocabulary: &Vocabulary) -> bool {
    let (profile, ours) = (query.target_profile, query.polarity.within(part.cover));
    if ours.negations | ours.implied == 0 && !part.target().any(|word| word.negates(profile, vocabulary)) {
        return true;
    }
    let target: Vec<Word> = part.target().copied().collect();
    let theirs = Polarity::of(&target, profile, vocabulary);
    // "Unless" may be said in any way, but it must be said.
    let is_silent = ours.implied != 0 && target.is_empty();
    !is_silent && polarity::is_kept(query, part.cover, &target, theirs)
}

/// Whether a part has what it must of one of its input words.
fn is_kept(query: &Query, part: &Part, at: usize, vocabulary: &Vocabulary) -> bool {
    let word = &query.words[at];
    let is_copied = || part.target().any(|own| own.form == word.form);
    let translations = || part.words.iter().filter(|placed| placed.source == Some(at as u8)).map(|placed| &placed.word);
    match word.kind {
        WordKind::Code if is_fixed_code(word, vocabulary) => is_copied(),
        WordKind::Code | WordKind::Number => {
            let is_vague =
                ["1", "１"].iter().chain(query.source_profile.vague_numerals).any(|one| *one == &vocabulary[word.form]);
            // Only with its counter or its noun does an example show that digits are spelt out.
            let may_be_spelt = has(part.cover, at + 1) || !vocabulary[word.form].contains(|c: char| c.is_ascii_digit());
            is_copied()
                || translations().any(|own| own.key.is_class() || may_be_spelt)
                || (is_vague && may_be_spelt && !part.words.is_empty())
        }
        WordKind::Mark => {
            let is_same = |own: &Word| fold(&vocabulary[own.form]) == fold(&vocabulary[word.form]);
            match () {
                () if joins_name(query, at, vocabulary) => part.target().any(is_same),
                () if is_operator(query, at, vocabulary) => {
                    part.target().any(is_same) || translations().any(|own| own.kind != WordKind::Mark)
                }
                () => true,
            }
        }
        WordKind::Word if is_unit(query, at, vocabulary) => {
            is_copied() || translations().any(|own| is_translated_name(query, at, own))
        }
        // A few examples may link a name to the particle or verb ending that always stands by it.
        WordKind::Word
            if word.upos == Upos::Propn
                && word.case == Case::Title
                && translations().next().is_some_and(|_| translations().all(|own| own.function)) =>
        {
            is_copied()
        }
        WordKind::Word if is_renamed(query, part, at, vocabulary) => false,
        WordKind::Word => {
            !is_identifier(query, word, vocabulary)
                || is_copied()
                || (translations().any(|own| is_translated_name(query, at, own))
                    && keeps_digits_and_keys(word, part, vocabulary))
        }
    }
}

/// A code that is more than a time or a date, and so has one spelling in every language.
fn is_fixed_code(word: &Word, vocabulary: &Vocabulary) -> bool {
    word.kind == WordKind::Code && vocabulary[word.form].contains(|c: char| !c.is_ascii_digit() && !":-/.".contains(c))
}

/// The symbol after a number, as in "10 ms" and "5 in."
fn is_unit(query: &Query, at: usize, vocabulary: &Vocabulary) -> bool {
    let (word, ends_phrase) =
        (&query.words[at], query.words.get(at + 1).is_none_or(|next| next.kind == WordKind::Mark));
    query.words[..at].last().is_some_and(|before| before.kind == WordKind::Number)
        && word.case == Case::Lower
        && vocabulary[word.form].len() <= LONGEST_UNIT
        && (ends_phrase || word.upos.is_nominal())
}

/// Whether a name has become another, as an example that was adapted for its readers may have it. That shows where
/// the target has no capitals of its own.
fn is_renamed(query: &Query, part: &Part, at: usize, vocabulary: &Vocabulary) -> bool {
    let word = &query.words[at];
    let is_other_name =
        |own: &Word| own.case == Case::Title && !vocabulary[own.form].eq_ignore_ascii_case(&vocabulary[word.form]);
    let mut translations = part.words.iter().filter(|placed| placed.source == Some(at as u8));
    word.case == Case::Title
        && !query.target_profile.spaced
        && part.target().all(|own| own.key != word.key)
        && translations.any(|placed| is_other_name(&placed.word) && !is_translated_name(query, at, &placed.word))
}

/// Sheet4 may become Hoja4 but not Hoja2, and Shift+Ctrl stays two keys.
fn keeps_digits_and_keys(name: &Word, part: &Part, vocabulary: &Vocabulary) -> bool {
    let text: String = part.target().map(|word| fold(&vocabulary[word.form]).to_string()).collect();
    let form = fold(&vocabulary[name.form]);
    let is_ordinal = form.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(char::is_numeric);
    text.matches('+').count() >= form.matches('+').count()
        && (is_ordinal || form.split(|c: char| !c.is_ascii_digit()).all(|digits| text.contains(digits)))
}

/// A sign beside a value. Between words, > is as often the arrow of a menu path.
fn is_operator(query: &Query, at: usize, vocabulary: &Vocabulary) -> bool {
    let form = &vocabulary[query.words[at].form];
    form.starts_with(|c| OPERATORS.contains(c))
        && (form != ">" || neighbours(query, at).any(|word| is_value(word, vocabulary)))
}

/// A hyphen or slash inside a name or a formula, as in PDF/UA and 4-3i.
pub(in crate::translate::best) fn joins_name(query: &Query, at: usize, vocabulary: &Vocabulary) -> bool {
    let is_part = |word: &&Word| is_value(word, vocabulary) || is_identifier(query, word, vocabulary);
    ["-", "/"].contains(&&vocabulary[query.words[at].form])
        && neighbours(query, at).filter(is_part).count() == 2
        && query.words[at..=at + 1].iter().all(|word| !word.space_before)
}

/// A number, a code, or a letter that stands for one.
fn is_value(word: &Word, vocabulary: &Vocabulary) -> bool {
    word.key.is_class() || word.case == Case::Upper || (word.case == Case::Lower && vocabulary[word.form].len() == 1)
}

fn neighbours<'a>(query: &'a Query, at: usize) -> impl Iterator<Item = &'a Word> {
    [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| query.words.get(at))
}

/// A name with digits or capitals inside, unless the whole sentence is in capitals. In a script with no case, any word that has one.
fn is_identifier(query: &Query, word: &Word, vocabulary: &Vocabulary) -> bool {
    match word.case {
        Case::None => false,
        _ if !query.source_profile.spaced => true,
        _ if vocabulary[word.form].contains(|c: char| c.is_ascii_digit()) => true,
        Case::Mixed => true,
        Case::Upper => {
            vocabulary[word.form].chars().count() > 1 && query.words.iter().any(|own| own.case == Case::Lower)
        }
        Case::Lower | Case::Title => false,
    }
}

/// Whether the memory has a name otherwise: a function's as the program does, or OK as an ordinary word.
fn is_translated_name(query: &Query, at: usize, translation: &Word) -> bool {
    let (word, links) = (&query.words[at], &query.models.links);
    if query.latest[at].as_ref().is_some_and(|latest| latest.stems.contains(&translation.stem)) {
        return true;
    }
    let is_attested = query.examples.with_key(word.key).len() >= LEAST_TRANSLATED_NAMES
        && links.translation_probabilities(word, translation)[1] >= OFTEN_TRANSLATED;
    let is_ordinary = matches!(word.case, Case::Lower | Case::Title);
    // One example that has ODBC for JDBC is a slip, since the sources have both.
    let is_other_name = !query.examples.with_key(translation.key).is_empty();
    let is_alike = translation.case == word.case && translation.lemma != word.lemma && !is_ordinary && !is_other_name;
    links.translation_probabilities(word, word)[1] < OFTEN_COPIED && (is_alike || is_attested)
}

/// A number or a code that an example has brought along, and the input lacks.
fn is_foreign_value(query: &Query, placed: &Placed, vocabulary: &Vocabulary) -> bool {
    let word = &placed.word;
    let is_made_of_word =
        word.key == WordId::DECIMAL && placed.source.is_some_and(|at| !query.words[usize::from(at)].key.is_class());
    // "A" and "first" may be written with a digit.
    word.key.is_class()
        && (placed.source.is_none() || is_made_of_word || word.kind == WordKind::Code && !placed.is_verbatim())
        && !["1", "一"].contains(&&vocabulary[word.form])
        && query.words.iter().all(|own| own.form != word.form)
}

/// Gives the input's names their own spelling, where an example has the same letters in another case.
pub(super) fn respell(query: &Query, part: &mut Part, vocabulary: &Vocabulary) {
    for at in members(part.cover).filter(|&at| matches!(query.words[at].case, Case::Upper | Case::Mixed)) {
        let name = query.words[at];
        if name.kind == WordKind::Word && is_identifier(query, &name, vocabulary) {
            let is_same = |word: &Word| vocabulary[word.form].eq_ignore_ascii_case(&vocabulary[name.form]);
            for placed in part.words.iter_mut().filter(|placed| is_same(&placed.word)) {
                (placed.word.form, placed.word.case, placed.source) = (name.form, name.case, Some(at as u8));
            }
        }
    }
}
