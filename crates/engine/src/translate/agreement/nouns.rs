//! Declines the noun phrases of a composed sentence, whose words come from different examples.

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::grammar::{Cell, Declension, narrow};
use reibun_text::vocabulary::Vocabulary;

use super::phrase::{Phrase, is_attribute};
use super::wording::Wording;
use crate::learn::surface::{Capital, Placed};
use crate::translate::inflection::Lexeme;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

/// Each word that must be spelt anew, in lower case.
type Forms = Vec<(usize, String)>;

pub(super) fn write(query: &Query, wording: &mut Wording, mut forms: Forms, rule: &str, vocabulary: &mut Vocabulary) {
    // From the end, since a word may become two.
    forms.sort();
    for (at, form) in forms.into_iter().rev() {
        if form != vocabulary[wording.words[at].word.form].to_lowercase().replace('’', "'") {
            wording.respell(query, at, &form, rule, vocabulary);
        }
    }
}

pub(super) fn noun_form(rules: &Declension, lexeme: &Lexeme, cell: Cell) -> Option<String> {
    Some((rules.noun)(&lexeme.noun, lexeme.nominatives[usize::from(cell.is_plural)].as_ref()?, cell))
}

/// Makes each noun of a composed sentence and its modifiers agree, as far as their forms are known.
pub(super) fn agree(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    let Some(rules) = query.inflector.declension() else { return };
    for at in (0..wording.words.len()).rev() {
        if let Some((forms, rule)) = seam_forms(query, rules, wording, at, vocabulary) {
            write(query, wording, forms, &rule, vocabulary);
        }
    }
}

pub(super) fn is_noun(query: &Query, placed: &Placed) -> bool {
    query.inflector.usual(&placed.word).upos == Upos::Noun
}

fn seam_forms(
    query: &Query,
    rules: &'static Declension,
    wording: &Wording,
    noun: usize,
    vocabulary: &mut Vocabulary,
) -> Option<(Forms, String)> {
    let (words, has_endings) = (&wording.words, rules.nouns.is_some());
    let is_listed = matches!(wording.origin(noun), Origin::Term | Origin::Dictionary);
    let is_listed_noun = is_listed
        && has_endings
        && words[noun].word.is_content()
        && words.get(noun + 1).is_none_or(|_| !wording.are_in_one_piece(noun, noun + 1));
    // In "these data tables" the article belongs to the last noun.
    let is_in_compound =
        !rules.adjectives_follow && !has_endings && words.get(noun + 1).is_some_and(|next| is_noun(query, next));
    if !(is_noun(query, &words[noun]) || is_listed_noun) || is_in_compound {
        return None;
    }
    let first = if is_listed && has_endings { noun - wording.homes[noun].1.min(1) } else { noun };
    let first = if first < noun && is_noun(query, &words[first]) { noun } else { first };
    let phrase = Phrase::new(query, rules, words, (noun, first..noun + 1), vocabulary);
    let predicates = described_words(query, words, noun, vocabulary)
        .filter(|at| rules.adjectives_follow && !phrase.adjectives.contains(at));
    let is_vouched = |&at: &usize| {
        wording.are_from_one_example(at, noun) || wording.is_in_memory(at.min(noun)..at.max(noun) + 1, query)
    };
    let open: Vec<usize> = phrase.modifiers().chain(predicates).filter(|at| !is_vouched(at)).collect();
    let count = counted(query, rules, wording, &phrase, vocabulary).filter(|_| has_endings);
    let is_governed = phrase.start.checked_sub(1).map_or(wording.origin(noun) == Origin::Kept, |at| is_vouched(&at));
    if open.is_empty() && (!has_endings || (is_governed && count.is_none())) {
        return None;
    }

    let lexeme = query
        .inflector
        .lexeme(&words[noun].word, is_listed && has_endings, vocabulary)
        .filter(|own| own.is_certain || has_endings)?;
    let own_number = query.rules.paradigms.agreement(&words[noun].word, vocabulary).0[1];
    let source = words[noun].source.map(|at| &query.words[usize::from(at)]).filter(|_| is_listed && has_endings);
    let mut analyses = phrase.analyses(!has_endings, vocabulary);
    let is_plural = match has_endings {
        true => {
            analyses.first()?.1.is_plural
                || source.is_some_and(|own| Agreement::of(&vocabulary[own.feats]).0[1] == Some(1))
        }
        // A noun that the tagger gives no number is singular if it is its own lemma.
        false => own_number.or((words[noun].word.key == words[noun].word.lemma).then_some(0))? == 1,
    };
    let case = match has_endings {
        true if is_governed => analyses.first()?.1.case,
        true => replaced_case(query, rules, wording, &phrase, vocabulary).or_else(|| {
            let governed = phrase.governed(vocabulary);
            analyses
                .iter()
                .map(|own| own.1.case)
                .find(|own| governed.is_empty() || governed.contains(own))
                .or(governed.first().copied())
        })?,
        false => {
            let is_right = |cell: Cell| {
                cell.is_plural == is_plural
                    && phrase.modifiers().all(|at| phrase.fits(at, &lexeme.noun, cell, vocabulary))
            };
            let right = rules.cells().find(|&cell| is_right(cell));
            narrow(&mut analyses, |own| own.1.is_plural == is_plural);
            right.or(analyses.first().map(|own| own.1)).map_or(rules.cases[0], |cell| cell.case)
        }
    };
    let cell = count.unwrap_or(Cell { case, is_plural });
    let changing: Vec<usize> = if has_endings { phrase.modifiers().collect() } else { open };
    let form = |at: usize| match phrase.modifiers().any(|own| own == at) {
        true => phrase.form(at, &lexeme.noun, cell, vocabulary).filter(|_| {
            !phrase.fits(at, &lexeme.noun, cell, vocabulary) || phrase.text(at, vocabulary).ends_with('\'')
        }),
        false => (rules.adjective)(&phrase.text(at, vocabulary), None, &lexeme.noun, cell),
    };
    let mut forms: Forms = changing.into_iter().filter_map(|at| Some((at, form(at)?))).collect();
    forms.extend(noun_form(rules, &lexeme, cell).filter(|_| has_endings).map(|form| (noun, form)));
    let features =
        Agreement([Some(lexeme.noun.gender).filter(|_| rules.genders.len() > 1), Some(cell.is_plural.into())])
            .describe();
    Some((forms, format!("DET and ADJ agree with NOUN “{}”<{features}>", lexeme.noun.base)))
}

/// The adjectives and participles whose source describes the noun's source, or is its predicate.
fn described_words<'a>(
    query: &'a Query,
    words: &'a [Placed],
    noun: usize,
    vocabulary: &'a Vocabulary,
) -> impl Iterator<Item = usize> + 'a {
    let describes = move |own: usize, described: usize| {
        let (word, noun) = (&query.words[own], &query.words[described]);
        (noun.head() == Some(own) && noun.relation == Relation::Nsubj)
            || (word.head() == Some(described) && matches!(word.relation, Relation::Amod | Relation::Acl))
    };
    // "Has selected" does not agree, as "is selected" does.
    let follows_perfect =
        move |before: &Word| query.target_profile.perfect_auxiliaries.contains(&&vocabulary[before.lemma]);
    (0..words.len()).filter(move |&at| {
        is_attribute(&words[at].word, vocabulary)
            && words[at].source.zip(words[noun].source).is_some_and(|(own, noun)| describes(own.into(), noun.into()))
            && !words[..at].last().is_some_and(|before| follows_perfect(&before.word))
    })
}

/// The cell that a number before a noun calls for, unless an example has that very number there.
fn counted(
    query: &Query,
    rules: &Declension,
    wording: &Wording,
    phrase: &Phrase,
    vocabulary: &Vocabulary,
) -> Option<Cell> {
    let (words, at) = (&wording.words, phrase.start);
    let number = vocabulary[words[at].word.form].parse().ok()?;
    let [count, noun] = [at, phrase.noun].map(|own| words[own].source.map(usize::from));
    let is_counted = query.words[count?].relation == Relation::Nummod && count < noun;
    if !is_counted || (wording.are_from_one_example(at, phrase.noun) && !words[at].is_verbatim()) {
        return None;
    }
    let governed = phrase.governed(vocabulary);
    let is_object = words[..at].last().is_some_and(|last| last.word.upos == Upos::Verb);
    let of_phrase = governed.iter().find(|case| **case == "Acc").or(governed.first());
    Some((rules.counted)(number, of_phrase.unwrap_or(if is_object { &"Acc" } else { &"Nom" })))
}

/// That of the noun which stood in the phrase's place in the example of the word before it, or at the start in that
/// of a repair.
fn replaced_case(
    query: &Query,
    rules: &'static Declension,
    wording: &Wording,
    phrase: &Phrase,
    vocabulary: &Vocabulary,
) -> Option<&'static str> {
    let is_kept = |at: usize| wording.origin(at) == Origin::Kept;
    let neighbour = match phrase.start.checked_sub(1) {
        Some(before) if is_kept(before) || matches!(wording.words[before].word.upos, Upos::Adp | Upos::Verb) => before,
        Some(_) => return None,
        None => (0..wording.words.len()).find(|&at| at != phrase.noun && is_kept(at))?,
    };
    let (example, _) = wording.part(wording.homes[neighbour].0).example.as_ref()?;
    let target = &query.examples[*example].target;
    let own = target.iter().position(|word| word.byte_start == wording.words[neighbour].word.byte_start)?;
    let start = if phrase.start == 0 { 0 } else { own + 1 };
    let old =
        (start..target.len()).find(|&at| !is_attribute(&target[at], vocabulary) && target[at].upos != Upos::Det)?;
    // The new noun's source has the same role, if not the same number.
    let place = |(at, &word): (usize, &Word)| Placed {
        word,
        source: wording.words[phrase.noun].source.filter(|_| at == old),
        follows: true,
        capital: Capital::UNKNOWN,
    };
    let words: Vec<Placed> = target.iter().enumerate().map(place).collect();
    let analyses = Phrase::new(query, rules, &words, (old, old..old + 1), vocabulary).analyses(true, vocabulary);
    analyses.first().filter(|_| is_noun(query, &words[old])).map(|own| own.1.case)
}
