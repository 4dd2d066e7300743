//! Puts one verb in the place and the form of another, where that form is certain.

use std::ops::Range;

use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::grammar::{Grammar, Reading, narrow, unanimous};
use reibun_text::vocabulary::Vocabulary;

use super::mend::Splice;
use super::sentence::Sentence;
use crate::learn::surface::{Capital, Placed};
use crate::translate::inflection::{Wanted, respelt};

/// So many auxiliaries may be part of a verb's ending, as in 削除|し|ます.
const MOST_AUXILIARIES: usize = 2;

pub(super) fn is_command<'a>(words: impl IntoIterator<Item = &'a Word>, vocabulary: &Vocabulary) -> bool {
    words.into_iter().any(|word| vocabulary[word.feats].contains("Mood=Imp"))
}

/// The tagger takes the first word of an order for anything, but an article or a pronoun after it gives it away.
pub(super) fn is_verb(sentence: &Sentence, at: usize, vocabulary: &Vocabulary) -> bool {
    let is_object = |next: &Placed| next.word.upos == Upos::Det || vocabulary[next.word.feats].contains("PronType=Prs");
    match at.checked_sub(1) {
        Some(before) => {
            sentence.word(at).upos == Upos::Verb && (sentence.word(before).upos != Upos::Det || !is_spaced(sentence))
        }
        None => {
            sentence.word(0).upos == Upos::Verb || (is_spaced(sentence) && sentence.words.get(1).is_some_and(is_object))
        }
    }
}

fn is_spaced(sentence: &Sentence) -> bool {
    sentence.query.target_profile.spaced
}

/// The particles of a phrase's verb that stand outside the phrase.
pub(super) fn particles(
    words: &[Word],
    phrase: Range<usize>,
    grammar: &Grammar,
    vocabulary: &Vocabulary,
) -> Vec<usize> {
    let is_own = |word: &Word| word.head().is_some_and(|head| phrase.contains(&head));
    let outside = (0..words.len()).filter(|at| !phrase.contains(at));
    outside.filter(|&at| is_own(&words[at]) && grammar.is_particle(&vocabulary[words[at].key])).collect()
}

/// The base form of a verb, where the tagger's lemma can be trusted.
pub(super) fn base_of(verb: &Word, next: Option<&Word>, grammar: &Grammar, vocabulary: &Vocabulary) -> String {
    match next.is_some_and(|next| grammar.light_verbs.contains(&&vocabulary[next.lemma])) {
        true => format!("{}{}", &vocabulary[verb.form], grammar.light_verbs[0]),
        false => vocabulary[verb.lemma].to_owned(),
    }
}

/// Swaps a phrase of the draft, which has its verb at the edge, for one that is listed in its base form.
pub(super) fn swap(
    sentence: &Sentence,
    old: Range<usize>,
    listed: &str,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Splice>> {
    let profile = sentence.query.target_profile;
    if !profile.spaced {
        return Some(vec![swap_with_auxiliaries(sentence, old, listed, vocabulary)?]);
    }
    let base = listed.split(' ').next()?;
    let is_noun = profile.capital_nouns && base.starts_with(char::is_uppercase);
    let rest = &listed[base.len()..];
    // A pronoun would have to go between the verb and the rest.
    let precedes_pronoun = sentence.words.get(old.end).is_some_and(|next| next.word.upos == Upos::Pron);
    if is_noun || !is_verb(sentence, old.start, vocabulary) || (precedes_pronoun && !rest.is_empty()) {
        return None;
    }
    let form = conjugate_like(sentence, old.start, &base.to_lowercase(), vocabulary)? + rest;
    let mut new = written(sentence, &form, old.start, vocabulary);
    new.first_mut()?.word.lemma = vocabulary.intern(&base.to_lowercase());
    let mut splices = super::swap::inflected(sentence, old.clone(), new, vocabulary)?;
    for at in particles(&sentence.plain_words(), old, profile.grammar, vocabulary) {
        // One that the parser takes for an adverb may have a meaning of its own.
        (sentence.word(at).relation == Relation::Compound).then_some(())?;
        splices.push(Splice { old: at..at + 1, new: Vec::new() });
    }
    Some(splices)
}

/// For a language that writes a verb and its auxiliaries as one.
pub(super) fn swap_with_auxiliaries(
    sentence: &Sentence,
    old: Range<usize>,
    base: &str,
    vocabulary: &mut Vocabulary,
) -> Option<Splice> {
    let (grammar, verb) = (sentence.query.target_profile.grammar, old.end.checked_sub(1)?);
    let next = sentence.words.get(old.end).map(|next| &next.word);
    let own = base_of(sentence.word(verb), next, grammar, vocabulary);
    let light = grammar
        .light_verbs
        .first()
        .filter(|&&light| own.ends_with(light) && own != vocabulary[sentence.word(verb).lemma]);
    let noun = light.and_then(|light| base.strip_suffix(light).or((!grammar.may_be_base(base)).then_some(base)));
    if let Some(noun) = noun.or((!grammar.has_conjugations()).then_some(base)) {
        return Some(Splice { new: written(sentence, noun, verb, vocabulary), old });
    }
    let auxiliaries = sentence.words[old.end..].iter().take_while(|next| next.word.function).take(MOST_AUXILIARIES);
    let (end, column) = (old.end..=old.end + auxiliaries.count()).find_map(|end| {
        let form: String = (verb..end).map(|at| &vocabulary[sentence.word(at).form]).collect();
        Some((end, grammar.readings(&form).into_iter().find(|reading| reading.base == own)?.column))
    })?;
    let form = conjugated(sentence, base, Wanted::Conjugated(column), vocabulary)?;
    let new = written(sentence, &form, verb, vocabulary);
    Splice::trimmed(sentence, old.start..end, &new)
}

/// Text as words that translate what the draft's word `model` does.
fn written(sentence: &Sentence, text: &str, model: usize, vocabulary: &mut Vocabulary) -> Vec<Placed> {
    let source = sentence.words[model].source;
    let place = |(at, word): (usize, Word)| {
        let verbatim = Placed { source, ..Placed::verbatim(word, None, at > 0) };
        if word.is_content() && at == 0 { Placed { capital: Capital::Evidence(-1.0), ..verbatim } } else { verbatim }
    };
    sentence.query.target_words(text, vocabulary).into_iter().enumerate().map(place).collect()
}

fn conjugated(sentence: &Sentence, base: &str, wanted: Wanted, vocabulary: &mut Vocabulary) -> Option<String> {
    let verb = Word { upos: Upos::Verb, function: false, ..respelt(sentence.word(0), base, vocabulary) };
    let form = sentence.query.inflector.inflect(&Word { lemma: verb.key, ..verb }, wanted, vocabulary)?;
    Some(vocabulary[form.key].to_owned())
}

/// A verb in the form of the draft's word `at`.
fn conjugate_like(sentence: &Sentence, at: usize, base: &str, vocabulary: &mut Vocabulary) -> Option<String> {
    let old = sentence.word(at);
    let grammar = sentence.query.target_profile.grammar;
    let [form, lemma, feats] = [old.key, old.lemma, old.feats].map(|id| vocabulary[id].to_owned());
    if !grammar.may_be_base(base) || would_separate(sentence, at, base, vocabulary) {
        return None;
    }
    if !grammar.has_conjugations() {
        let mut inflect = |lemma| conjugated(sentence, lemma, Wanted::Features(&feats), vocabulary);
        return match form == lemma && !feats.contains("Tense=Past") {
            true => Some(base.to_owned()),
            // Only the English tagger reads verbs well enough for the model to follow it.
            false => inflect(&lemma)
                .filter(|own| *own == form && sentence.query.target_profile.third_person.is_some())
                .and_then(|_| inflect(base)),
        };
    }
    let mut readings = grammar.readings(&form);
    let is_known =
        |base: &str| vocabulary.get(base).is_some_and(|key| sentence.query.rules.paradigms.word(key).is_some());
    // An order that was read as a statement has a lemma made up to suit.
    let is_misread = is_command(&sentence.query.words, vocabulary) && feats.contains("Mood=Ind") && form != lemma;
    narrow(&mut readings, |reading| is_known(&reading.base));
    narrow(&mut readings, |reading| reading.base == lemma && !is_misread);
    unanimous(readings.iter().map(|reading| conjugated(sentence, base, Wanted::Conjugated(reading.column), vocabulary)))
}

/// A verb that a translator put for `old_form`, in the form that the draft's word `at` calls for.
pub(super) fn like_taught(
    sentence: &Sentence,
    at: usize,
    old_form: &str,
    taught: &Word,
    vocabulary: &mut Vocabulary,
) -> Option<Word> {
    let [key, lemma] = [taught.key, taught.lemma].map(|id| vocabulary[id].to_owned());
    let form = match sentence.query.target_profile.grammar.has_conjugations() {
        true => by_analogy(sentence, at, [old_form, &key], vocabulary),
        false if !is_verb(sentence, at, vocabulary) => None,
        false => conjugate_like(sentence, at, &lemma, vocabulary),
    };
    Some(Word { upos: Upos::Verb, ..respelt(taught, &form?, vocabulary) })
}

/// The form that stands to the draft's word `at` as `new` stood to `old`, which is another form of that word.
fn by_analogy(sentence: &Sentence, at: usize, [old, new]: [&str; 2], vocabulary: &mut Vocabulary) -> Option<String> {
    let grammar = sentence.query.target_profile.grammar;
    let [now, old, new] = [&vocabulary[sentence.word(at).key], old, new].map(|form| grammar.readings(form));
    let mut wanted: Vec<Reading> = Vec::new();
    for (now, old) in
        now.iter().flat_map(|now| old.iter().filter(|old| old.base == now.base).map(move |old| (now, old)))
    {
        let alike = new.iter().filter(|new| new.column == old.column);
        wanted.extend(alike.map(|new| Reading { base: new.base.clone(), column: now.column }));
    }
    let conjugate = |wanted: &Reading| {
        conjugated(sentence, &wanted.base, Wanted::Conjugated(wanted.column), vocabulary)
            .filter(|_| !would_separate(sentence, at, &wanted.base, vocabulary))
    };
    unanimous(wanted.iter().map(conjugate))
}

/// Whether a verb would lose its prefix to the end of the clause, or take "zu" after it, in the place of the word `at`.
fn would_separate(sentence: &Sentence, at: usize, base: &str, vocabulary: &Vocabulary) -> bool {
    let is_bare_infinitive = vocabulary[sentence.word(at).feats].contains("VerbForm=Inf")
        && at.checked_sub(1).is_some_and(|before| sentence.word(before).relation != Relation::Mark);
    sentence.query.target_profile.grammar.is_separable(base) && !is_bare_infinitive
}
