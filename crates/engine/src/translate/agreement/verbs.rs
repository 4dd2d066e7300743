//! Makes a finite verb agree in number with a subject that comes from another piece.

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::nouns::is_noun;
use super::wording::{Wording, is_in_memory};
use crate::learn::surface::Placed;
use crate::translate::inflection::Wanted;
use crate::translate::query::Query;

const CLAUSE_MARKS: [&str; 3] = [",", ":", ";"];

pub(super) fn agree(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    for noun in 0..wording.words.len() {
        let words = &wording.words;
        let Some(source) = words[noun].source.map(usize::from) else { continue };
        if !may_be_subject(query, words, noun, vocabulary) || is_coordinated(query, source) {
            continue;
        }
        let Some(verb) = finite_verb(query, words, noun, source, vocabulary) else { continue };
        let wanted = query.rules.paradigms.agreement(&words[noun].word, vocabulary).number_alone();
        let is_unsure =
            wanted == Agreement::default() || Agreement::of(&vocabulary[words[noun].word.feats]).clashes(wanted);
        if is_unsure || wording.are_from_one_example(noun, verb) {
            continue;
        }
        let Some(form) = with_number(query, &words[verb].word, wanted, vocabulary) else { continue };
        // "The data is", if the memory says so and never otherwise.
        let is_usual = |verb: Word| is_in_memory(query, &[words[noun], Placed { word: verb, ..words[noun] }]);
        if !is_usual(words[verb].word) || is_usual(form) {
            let rule = format!("VERB agrees with NOUN “{}”<{}>", &vocabulary[words[noun].word.key], wanted.describe());
            wording.inflect(verb, form, &rule);
        }
    }
}

fn is_coordinated(query: &Query, source: usize) -> bool {
    let is_conjunct = |word: &Word| word.relation == Relation::Conj;
    is_conjunct(&query.words[source]) || query.words.iter().any(|own| own.head() == Some(source) && is_conjunct(own))
}

/// Whether a word heads the first noun phrase of a clause.
fn may_be_subject(query: &Query, words: &[Placed], at: usize, vocabulary: &Vocabulary) -> bool {
    let word = &words[at].word;
    if word.kind != WordKind::Word || !matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Pron | Upos::Det) {
        return false;
    }
    let is_modifier = |word: &Word| matches!(word.upos, Upos::Det | Upos::Adj | Upos::Num | Upos::Noun | Upos::Propn);
    let opener = words[..at].iter().map(|placed| &placed.word).rfind(|word| !is_modifier(word));
    if opener.is_some_and(|word| word.upos != Upos::Sconj && !CLAUSE_MARKS.contains(&&vocabulary[word.form])) {
        return false;
    }
    let feats = &vocabulary[word.feats];
    if feats.contains("PronType=Dem") {
        return words.get(at + 1).is_some_and(|next| next.word.upos == Upos::Aux);
    }
    // The head of "data tables" is its last noun, and of "tablas base" its first.
    let beside = if feats.contains("Gender") { words[..at].last() } else { words.get(at + 1) };
    is_noun(query, &words[at]) && beside.is_none_or(|other| !is_noun(query, other))
}

/// The first verb after a subject, if no other clause or subject comes between. `source` is what the subject
/// translates. Unless its tree ties the two together, only an auxiliary that follows at once is sure enough.
fn finite_verb(query: &Query, words: &[Placed], noun: usize, source: usize, vocabulary: &Vocabulary) -> Option<usize> {
    let profile = query.target_profile;
    let predicate = query.words[source].head().filter(|_| query.words[source].relation == Relation::Nsubj);
    let mut is_in_complement = false;
    for (at, Placed { word, source, .. }) in words.iter().enumerate().skip(noun + 1) {
        let is_auxiliary = profile.grammar.verb_numbers(&vocabulary[word.key]).is_some();
        match word.upos {
            Upos::Verb | Upos::Aux if vocabulary[word.feats].contains("VerbForm=Part") => {}
            Upos::Verb | Upos::Aux => {
                let belongs = |own: usize| Some(own) == predicate || query.words[own].head() == predicate;
                let is_tied = predicate.is_some() && source.map_or(is_auxiliary, |own| belongs(own.into()));
                // Where verbs come second, a clause may as well open with its object.
                let is_plain = is_auxiliary
                    && !is_in_complement
                    && query.inflector.declension().is_none_or(|rules| rules.cases.len() == 1);
                let is_finite = !matches!(words[at - 1].word.upos, Upos::Adp | Upos::Det) || at - 1 == noun;
                return ((is_tied || is_plain) && is_finite).then_some(at);
            }
            Upos::Adp => is_in_complement = true,
            Upos::Det | Upos::Noun if !is_in_complement => return None,
            Upos::Cconj | Upos::Sconj => return None,
            Upos::Pron if !vocabulary[word.feats].contains("Reflex") => return None,
            Upos::Part if !word.negates(profile, vocabulary) => return None,
            _ if word.kind == WordKind::Mark => return None,
            _ => {}
        }
    }
    None
}

/// The third person in the other number: from the grammar's list, or as the memory has it.
fn with_number(query: &Query, verb: &Word, wanted: Agreement, vocabulary: &mut Vocabulary) -> Option<Word> {
    let (profile, paradigms) = (query.target_profile, &query.rules.paradigms);
    let (is_plural, own) = (wanted == Agreement::of("Number=Plur"), &vocabulary[verb.key]);
    let feats = &vocabulary[verb.feats];
    let form = if let Some(forms) = profile.grammar.verb_numbers(own) {
        forms[usize::from(is_plural)].to_owned()
    } else if let Some(third_person) = profile.third_person {
        let lemma = &vocabulary[verb.lemma];
        let forms = [third_person(lemma)?, lemma.to_owned()];
        let is_known = |form: &String| paradigms.forms_of(verb.lemma).any(|known| vocabulary[known.key] == **form);
        let is_present =
            verb.upos == Upos::Verb && !feats.contains("Tense=Past") && forms.iter().any(|form| form == own);
        Some(forms[usize::from(is_plural)].clone()).filter(|form| is_present && is_known(form))?
    } else {
        let form =
            feats.contains("Person=3").then(|| query.inflector.inflect(verb, Wanted::Agreeing(wanted), vocabulary))?;
        return form.filter(|own| paradigms.word(own.key).is_some());
    };
    let key = vocabulary.intern(&form);
    (key != verb.key).then_some(Word { form: key, key, case: Case::Lower, ..*verb })
}
