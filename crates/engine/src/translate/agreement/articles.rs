//! Articles that a seam has doubled, left without their noun, or put before the wrong sound.

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::{Case, fold};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::wording::{Wording, is_in_memory};
use crate::translate::query::Query;

const PHRASE_ENDS: [&str; 7] = [".", ",", ":", ";", ")", "?", "!"];

/// Not the A of "column A", which the source has too.
fn is_article(query: &Query, word: &Word) -> bool {
    word.upos == Upos::Det && word.function && query.words.iter().all(|own| own.form != word.form || own.function)
}

pub(super) fn drop_stray(query: &Query, wording: &mut Wording, vocabulary: &Vocabulary) {
    for at in (0..wording.words.len()).rev() {
        if is_article(query, &wording.words[at].word)
            && wording.words.len() > 1
            && is_stray(query, wording, at, vocabulary)
        {
            wording.replace(at, [], "DET needs a NOUN of its own");
        }
    }
}

fn is_stray(query: &Query, wording: &Wording, at: usize, vocabulary: &Vocabulary) -> bool {
    let (words, contractions) = (&wording.words, query.target_profile.contractions);
    let is_unattested =
        |first: usize| !wording.are_in_one_piece(first, first + 1) && !is_in_memory(query, &words[first..first + 2]);
    let is_contraction = |word: &Word| contractions.iter().any(|[joined, ..]| *joined == &vocabulary[word.key]);
    if at > 0 && words[at - 1].word.upos == Upos::Adp && is_contraction(&words[at - 1].word) && is_unattested(at - 1) {
        return true;
    }
    let Some(next) = words.get(at + 1).map(|placed| &placed.word) else {
        // The source may break off as well.
        return query.words.last().is_some_and(|last| last.upos != Upos::Det);
    };
    match next.upos {
        _ if next.kind == WordKind::Mark => {
            !wording.are_in_one_piece(at, at + 1) && PHRASE_ENDS.contains(&&vocabulary[next.form])
        }
        Upos::Det => is_article(query, next) && is_unattested(at),
        // A capital makes a name of a small word: "the For statement".
        Upos::Adp | Upos::Aux | Upos::Cconj => {
            let source = words[at + 1].source.and_then(|source| query.words.get(usize::from(source)));
            next.case == Case::Lower
                && source.is_none_or(|own| own.function && own.case != Case::Title)
                && is_unattested(at)
        }
        _ => false,
    }
}

/// Whether a word and the next may not suit each other.
fn is_seam(wording: &Wording, at: usize) -> bool {
    !wording.are_in_one_piece(at, at + 1) || wording.is_changed(at)
}

/// Makes "a" or "an" suit the next word.
pub(super) fn suit_sounds(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    let euphony = query.target_profile.grammar.euphony;
    for at in (1..wording.words.len()).rev() {
        let (article, next) = (wording.words[at - 1].word, wording.words[at].word);
        // Not the A of "column A", which the source has too.
        let is_name = query.words.iter().any(|own| own.form == article.form && !own.function);
        // Nothing tells whether capitals or a lone letter are spelt out, as in "an LCD" and "a LOOKUP".
        let is_spoken = next.kind == WordKind::Word
            && (matches!(next.case, Case::Lower | Case::Title) || article.case == Case::Upper)
            && vocabulary[next.key].len() > 1;
        let old = fold(&vocabulary[article.form]);
        let is_new_number = next.kind == WordKind::Number && wording.words[at].is_verbatim();
        if (is_new_number || (is_seam(wording, at - 1) && is_spoken))
            && !is_name
            && article.upos != Upos::Pron
            && let Some(form) = euphony(&old, &fold(&vocabulary[next.form])).filter(|form| *form != old)
        {
            let rule = format!("DET suits the sound of “{}”", &vocabulary[next.key]);
            wording.respell(query, at - 1, form, &rule, vocabulary);
        }
    }
}

/// Joins a preposition with an article that has changed, as in "del".
pub(super) fn contract(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    for at in (1..wording.words.len()).rev() {
        let [first, second] = [at - 1, at].map(|own| fold(&vocabulary[wording.words[own].word.form]));
        let mut contractions = query.target_profile.contractions.iter();
        let is_phrase = wording.words[at - 1].word.upos == Upos::Adp && wording.words[at].word.upos == Upos::Det;
        if let Some([joined, ..]) =
            contractions.find(|[_, preposition, article]| *preposition == first && *article == second)
            && is_phrase
            && is_seam(wording, at - 1)
            && wording.words[at].word.case != Case::Title
        {
            wording.replace(at, [], "ADP joins DET");
            wording.respell(query, at - 1, joined, "ADP joins DET", vocabulary);
        }
    }
}
