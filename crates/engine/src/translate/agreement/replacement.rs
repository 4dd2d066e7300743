//! Declines a noun phrase that has taken another's place, with all that agrees with it, or finds that it cannot.

use std::ops::Range;

use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::grammar::{Declension, Noun, unanimous};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::nouns::{noun_form, write};
use super::phrase::{Analysis, Phrase, is_attribute};
use super::wording::Wording;
use crate::learn::surface::Placed;
use crate::translate::inflection::Lexeme;
use crate::translate::query::Query;

/// A noun phrase that has taken the place of another in a sentence which was whole.
pub(in crate::translate) struct Replacement<'a> {
    pub(in crate::translate) sentence: &'a [Placed],
    /// The old words and their noun, in that sentence.
    pub(in crate::translate) old: (usize, Range<usize>),
    /// The same of the new ones, in the wording.
    pub(in crate::translate) new: (usize, Range<usize>),
    /// Whether they are as a glossary lists them in the singular.
    pub(in crate::translate) is_base: bool,
}

/// Returns whether every form is certain. If one is not, nothing is changed.
pub(super) fn replace(
    query: &Query,
    wording: &mut Wording,
    replacement: &Replacement,
    vocabulary: &mut Vocabulary,
) -> bool {
    let Some(rules) = query.inflector.declension() else { return false };
    let lexemes = lexemes(query, rules, &wording.words[replacement.new.0].word, replacement.is_base, vocabulary);
    let old = Phrase::new(query, rules, replacement.sentence, replacement.old.clone(), vocabulary);
    let new = Phrase::new(query, rules, &wording.words, replacement.new.clone(), vocabulary);
    let source = wording.words[replacement.new.0].source.map(|at| &query.words[usize::from(at)]);
    let is_counted =
        rules.nouns.is_some() && replacement.sentence[old.start..old.noun].iter().any(|own| own.word.upos == Upos::Num);
    let is_source_plural = !is_counted
        && source.is_some_and(|own| own.upos == Upos::Noun && vocabulary[own.feats].contains("Number=Plur"));
    let forms_for = |lexeme: &Lexeme, (had, cell): Analysis| {
        let mut forms = vec![(new.noun, noun_form(rules, lexeme, cell)?)];
        let is_regendered = had != lexeme.noun.gender;
        // The old noun's number was misread.
        (cell.is_plural || !is_source_plural).then_some(())?;
        for at in new.modifiers() {
            let is_new = replacement.new.1.contains(&at);
            // In "una pantalla de control táctil" the adjective may belong to the first noun.
            if at >= replacement.new.1.end && old.is_complement() {
                (!is_regendered
                    || !new.fits(at, &Noun { gender: had, ..Noun::default() }, cell, vocabulary)
                    || new.fits(at, &lexeme.noun, cell, vocabulary))
                .then_some(())?;
                continue;
            }
            let is_as_listed =
                !cell.is_plural && cell.case == rules.cases[0] && replacement.is_base && rules.adjectives_follow;
            match new.form(at, &lexeme.noun, cell, vocabulary) {
                _ if is_new && is_as_listed => {}
                Some(_) if is_new && rules.adjectives_follow && !is_attribute(&wording.words[at].word, vocabulary) => {
                    return None;
                }
                Some(form) => forms.push((at, form)),
                None if is_regendered || is_new => return None,
                None => {}
            }
        }
        if is_regendered {
            for at in other_agreeing_words(query, rules, &old, replacement, (had, cell), vocabulary)? {
                let form = (rules.predicate)(&old.text(at, vocabulary), had, &lexeme.noun, cell)?;
                let moved =
                    if at < replacement.old.1.start { at } else { at + replacement.new.1.end - replacement.old.1.end };
                forms.push((moved, form));
            }
        }
        forms.retain(|(at, form)| *form != new.text(*at, vocabulary));
        Some(forms)
    };
    let analyses = old.analyses(true, vocabulary);
    let all = lexemes.iter().flat_map(|lexeme| analyses.iter().map(|&analysis| forms_for(lexeme, analysis)));
    let Some(forms) = unanimous(all) else { return false };
    write(query, wording, forms, "NOUN takes the form of the one that it replaces", vocabulary);
    true
}

/// What a new noun may be: of any gender where that is not known, as of a word that German has borrowed from the source.
fn lexemes(query: &Query, rules: &Declension, word: &Word, is_base: bool, vocabulary: &mut Vocabulary) -> Vec<Lexeme> {
    let Some(lexeme) = query.inflector.lexeme(word, is_base, vocabulary) else { return Vec::new() };
    let is_borrowed = rules.cases.len() > 1
        && vocabulary[word.key].ends_with('e')
        && query.words.iter().any(|own| own.key == word.key);
    let gendered =
        |&(gender, _): &(u8, &str)| Lexeme { noun: Noun { gender, ..lexeme.noun.clone() }, ..lexeme.clone() };
    match lexeme.is_certain && !is_borrowed {
        true => vec![lexeme],
        false if rules.nouns.is_some() => Vec::new(),
        false => rules.genders.iter().map(gendered).collect(),
    }
}

/// The predicates and numerals that show a noun's gender. Nothing if some word may show it, and may as well not.
fn other_agreeing_words(
    query: &Query,
    rules: &Declension,
    old: &Phrase,
    Replacement { sentence, old: (noun, own), .. }: &Replacement,
    (gender, cell): Analysis,
    vocabulary: &Vocabulary,
) -> Option<Vec<usize>> {
    let (profile, word) = (query.target_profile, |at: usize| &sentence[at].word);
    let is_nominal = |at: usize| at < sentence.len() && word(at).upos.is_nominal() && word(at).upos != Upos::Pron;
    let other = Noun { gender: u8::from(gender == 0), ..Default::default() };
    let (mut agreeing, as_it_is) = (Vec::new(), Noun { gender, ..Default::default() });
    // In "zu Ihrem Laden oder Arzt" the second noun shares the determiner.
    let is_shared = sentence.get(own.end).is_some_and(|next| next.word.upos == Upos::Cconj) && is_nominal(own.end + 1);
    (!is_shared || old.determiners.is_empty()).then_some(())?;
    for at in (0..sentence.len()).filter(|&at| !own.contains(&at) && old.modifiers().all(|own| own != at)) {
        let (text, before) = (old.text(at, vocabulary), at.checked_sub(1).map(word));
        let is_article = word(at).upos == Upos::Det
            && (at + 1..sentence.len()).take(3).any(is_nominal)
            && (rules.adjectives_follow || old.is_article(at, vocabulary));
        let is_polite = at > 0 && profile.capital_nouns && vocabulary[word(at).form].starts_with(char::is_uppercase);
        let is_in_phrase = before.is_some_and(|own| matches!(own.upos, Upos::Det | Upos::Adp | Upos::Num));
        let is_noun = word(at).upos == Upos::Noun && is_in_phrase;
        let may_be_pronoun = !is_article && !is_polite && !is_noun;
        let shows_gender = !cell.is_plural || rules.adjectives_follow;
        if at > *noun && shows_gender && may_be_pronoun && rules.may_refer_to(&text, gender) {
            return None;
        }
        let is_numeral = word(at).upos == Upos::Num && (old.start..*noun).contains(&at);
        let is_declined = is_numeral && (rules.predicate)(&text, gender, &as_it_is, cell).as_ref() == Some(&text);
        if rules.adjectives_follow
            && at < *noun
            && !is_declined
            && stands_for_noun(old, sentence, at, gender, vocabulary)
        {
            return None;
        }
        if is_numeral {
            agreeing.extend((rules.predicate)(&text, gender, &other, cell).map(|_| at));
            continue;
        }
        // A participle agrees with an object that has come before it: "la jatte que vous avez beurrée".
        let is_in_relative = sentence[(*noun).min(at)..at]
            .iter()
            .any(|own| vocabulary[own.word.feats].contains("PronType=Rel") || own.word.upos == Upos::Sconj);
        let follows_perfect =
            !is_in_relative && before.is_some_and(|own| profile.perfect_auxiliaries.contains(&&vocabulary[own.lemma]));
        // Its place tells a predicate or a second adjective better than the tagger does.
        let opener = (0..at).rev().find(|&own| word(own).upos != Upos::Adv);
        let is_second = |link: usize| {
            word(link).upos == Upos::Cconj
                && link > 0
                && (old.adjectives.contains(&(link - 1)) || agreeing.contains(&(link - 1)))
        };
        let is_placed = word(at).is_content()
            && word(at).kind == WordKind::Word
            && word(at).upos != Upos::Adv
            && !vocabulary[word(at).feats].contains("VerbForm=Inf")
            && opener.is_some_and(|own| matches!(word(own).upos, Upos::Aux | Upos::Verb) || is_second(own));
        // In Russian a verb in the past agrees too, and the tagger takes a short adjective for anything.
        let is_verbal = rules.nouns.is_some()
            && cell.case == "Nom"
            && word(at).kind == WordKind::Word
            && !word(at).upos.is_function()
            && (!is_nominal(at)
                || (at == own.end && sentence.get(at + 1).is_none_or(|next| next.word.kind == WordKind::Mark)));
        let is_copula = rules.nouns.is_some() && word(at).upos == Upos::Aux;
        let is_candidate =
            ((rules.adjectives_follow && (is_placed || is_attribute(word(at), vocabulary))) || is_verbal || is_copula)
                && shows_gender
                && !follows_perfect;
        let has_this_gender = (rules.predicate)(&text, gender, &as_it_is, cell);
        let is_invariable = (rules.predicate)(&text, gender, &other, cell).is_some_and(|own| own == text);
        if is_candidate && has_this_gender.is_none() && vocabulary[word(at).feats].contains("Tense=Past") {
            return None;
        }
        if !is_candidate
            || is_invariable
            || has_this_gender.as_ref().map_or(rules.nouns.is_some(), |own| *own != text.replace('ё', "е"))
        {
            continue;
        }
        let has_own_noun = word(at)
            .head()
            .is_some_and(|head| head != *noun && is_nominal(head) && head.abs_diff(at) <= 2 && !(own.contains(&head)));
        match is_predicate_of(sentence, at, *noun) {
            true => agreeing.push(at),
            false
                if has_own_noun
                    && !sentence[*noun..at.max(*noun)]
                        .iter()
                        .any(|own| own.word.upos == Upos::Adp && word(at).head() != Some(at.wrapping_sub(1))) => {}
            false if at < old.start => {}
            false => return None,
        }
    }
    Some(agreeing)
}

/// Whether a word before a phrase may stand for its noun, as in "una de las pastillas" and "esta es la pastilla", or
/// belongs to it in a way that is not declined, as in "toute la pièce" and "veintiuna pastillas".
fn stands_for_noun(old: &Phrase, sentence: &[Placed], at: usize, gender: u8, vocabulary: &Vocabulary) -> bool {
    let (word, next) = (&sentence[at].word, &sentence[at + 1].word);
    let is_alone =
        matches!(word.upos, Upos::Pron | Upos::Det | Upos::Num) && matches!(next.upos, Upos::Adp | Upos::Aux);
    let is_next = at + 1 >= old.start && matches!(word.upos, Upos::Pron | Upos::Num | Upos::Adj | Upos::Adv);
    (is_alone || is_next) && old.shows_gender(at, gender, vocabulary)
}

/// By the sentence's own tree, or because nothing but verbs stands between a subject and the word.
fn is_predicate_of(sentence: &[Placed], at: usize, noun: usize) -> bool {
    let word = |at: usize| &sentence[at].word;
    let has_subject =
        |head: usize| sentence.iter().any(|own| own.word.head() == Some(head) && own.word.relation == Relation::Nsubj);
    // A second predicate shares the subject of the first, unless it has its own.
    let predicate = match word(at).relation {
        Relation::Conj if !has_subject(at) => word(at).head(),
        Relation::Aux | Relation::Cop => word(at).head(),
        _ => Some(at),
    };
    let opens = sentence[..noun]
        .iter()
        .all(|own| matches!(own.word.upos, Upos::Det | Upos::Adj) || own.word.kind == WordKind::Mark);
    let is_next = at > noun && (noun + 1..at).all(|own| matches!(word(own).upos, Upos::Aux | Upos::Adv | Upos::Part));
    (word(noun).head() == predicate && word(noun).relation == Relation::Nsubj) || (opens && is_next)
}
