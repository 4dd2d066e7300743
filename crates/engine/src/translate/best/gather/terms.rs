//! A user's terms as hard constraints on the options.

use reibun_language::lexicon::{Glossary, Hit, squash};
use reibun_language::syntax::word::{Word, spell};
use reibun_text::vocabulary::Vocabulary;

use super::guesses::match_number;
use super::{GUESS, as_it_stands};
use crate::translate::best::option::TranslationOption;
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Query, cover};

/// Only options that use a term may touch its words, and none may use a forbidden translation.
pub(super) fn impose(query: &Query, options: &mut Vec<TranslationOption>, vocabulary: &mut Vocabulary) {
    for forbidden in query.lexicon.forbidden.find(&query.words, vocabulary) {
        forbid(query, &forbidden, options, vocabulary);
    }
    for term in &query.terms {
        require(query, term, options, vocabulary);
    }
}

/// Whether the words hold one of the term's translations.
pub(super) fn holds_term(term: &Hit, words: &[Word], vocabulary: &Vocabulary) -> bool {
    term.translations.iter().any(|translation| Glossary::occurs(translation, words, vocabulary))
}

fn uses(option: &TranslationOption, term: &Hit, vocabulary: &Vocabulary) -> bool {
    holds_term(term, &option.part.target().copied().collect::<Vec<_>>(), vocabulary)
}

fn forbid(query: &Query, term: &Hit, options: &mut Vec<TranslationOption>, vocabulary: &mut Vocabulary) {
    let own = cover(term.words.clone());
    options.retain(|option| option.part.cover & own == 0 || !uses(option, term, vocabulary));
    for at in term.words.clone() {
        if !options.iter().any(|option| option.is_for(at)) {
            let copy = as_it_stands(query, at, vocabulary);
            options.push(TranslationOption::guessed(query, copy, 0.0, vocabulary));
        }
    }
}

fn require(query: &Query, term: &Hit, options: &mut Vec<TranslationOption>, vocabulary: &mut Vocabulary) {
    let (own, words) = (cover(term.words.clone()), &query.words[term.words.clone()]);
    options.retain(|option| {
        let shared = option.part.cover & own;
        shared == 0 || (shared == own && uses(option, term, vocabulary))
    });
    // A term is listed in the singular, unless it has no other.
    let is_inflected = words.iter().any(|word| word.key != word.lemma) && squash(&spell(words, vocabulary)) != term.key;
    for (rank, translation) in term.translations.iter().rev().enumerate() {
        let mut part = Part::literal(own, &query.target_words(translation, vocabulary), Origin::Term);
        // Where nouns show their case, they get their number with it.
        if is_inflected
            && query.target_profile.grammar.declension.as_ref().is_none_or(|declension| declension.nouns.is_none())
        {
            match_number(query, &mut part, vocabulary);
        }
        options.push(TranslationOption::guessed(query, part, GUESS * (1 + rank) as f32, vocabulary));
    }
}
