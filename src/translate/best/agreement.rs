//! Makes the articles and adjectives of a candidate agree with nouns that come from other pieces.

use super::choice::Choice;
use crate::learn::language_model::Context;
use crate::learn::surface::Placed;
use crate::syntax::morphology::Agreement;
use crate::syntax::tags::{Relation, Upos};
use crate::syntax::word::Word;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::text::words::WordKind;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

/// How much the language model may dislike the agreeing form. It cannot judge one that it has never seen.
const TOLERANCE: f32 = 6.0;

/// Each changed choice is added as a new one, and takes the place of the old in `path`.
pub(super) fn enforce(query: &Query, path: &mut [usize], choices: &mut Vec<Choice>, vocabulary: &mut Vocabulary) {
    let rules = &query.engine.rules;
    let words: Vec<(usize, usize, Placed)> = (0..path.len())
        .flat_map(|step| choices[path[step]].part.words.iter().enumerate().map(move |(at, &placed)| (step, at, placed)))
        .collect();
    let placed: Vec<Placed> = words.iter().map(|own| own.2).collect();
    // From the end, since a word may become two.
    for (modifier, &(step, at, Placed { word, .. })) in words.iter().enumerate().rev() {
        let Some(noun) = noun_of(query, &placed, modifier, vocabulary) else { continue };
        let origins = [step, words[noun].0].map(|step| choices[path[step]].part.origin);
        let is_attested = match origins {
            [Origin::Kept, Origin::Kept] => true,
            [origin, _] => step == words[noun].0 && origin == Origin::Example,
        };
        let (first, last) = (modifier.min(noun), modifier.max(noun));
        let keys: Vec<u32> = placed[first..=last].iter().map(|own| own.word.key.0).collect();
        let wanted = rules.paradigms.agreement(&placed[noun].word, vocabulary);
        if is_attested || wanted == Agreement::default() || query.engine.models.words.occurrences(&keys) > 0.0 {
            continue;
        }
        let Some((start, new)) = agreeing(query, &placed, modifier, at, wanted, vocabulary) else { continue };
        let fluency = |middle: &[Word]| {
            let around = |range: std::ops::Range<usize>| placed[range].iter().map(|own| own.word.key.0);
            let before = around((modifier - start).saturating_sub(2)..modifier - start);
            query.engine.models.words.score_all(
                Context::NONE,
                before
                    .chain(middle.iter().map(|word| word.key.0))
                    .chain(around(modifier + 1..placed.len().min(modifier + 3))),
            )
        };
        let is_unseen = new.iter().any(|word| rules.paradigms.word(word.key).is_none());
        if is_unseen
            || fluency(&new) + TOLERANCE
                > fluency(&placed[modifier - start..=modifier].iter().map(|own| own.word).collect::<Vec<_>>())
        {
            let mut choice = choices[path[step]].clone();
            choice.part.words.splice(
                at - start..=at,
                new.iter().map(|&word| Placed { word: Word { space_before: true, ..word }, ..placed[modifier] }),
            );
            let kind = if word.function { Upos::Det } else { Upos::Adj };
            choice.part.rule = Some(
                format!(
                    "{} agrees with NOUN “{}”<{}>",
                    kind.name(),
                    &vocabulary[placed[noun].word.key],
                    wanted.describe()
                )
                .into(),
            );
            path[step] = choices.len();
            choices.push(choice);
        }
    }
}

/// The noun after an article, or that whose source the adjective's source describes.
fn noun_of(query: &Query, words: &[Placed], at: usize, vocabulary: &Vocabulary) -> Option<usize> {
    let (word, is_noun) = (&words[at].word, |at: &usize| {
        query.engine.rules.paradigms.word(words[*at].word.key).unwrap_or(words[*at].word).upos == Upos::Noun
    });
    let is_contraction = word.upos == Upos::Adp
        && query.engine.profiles()[1].contractions.iter().any(|own| own[0] == &vocabulary[word.key]);
    if word.upos == Upos::Det || is_contraction {
        let noun = (at + 1..words.len())
            .find(|&next| !matches!(words[next].word.upos, Upos::Adj | Upos::Det | Upos::Num) || is_noun(&next));
        // In "these data tables" the article belongs to the last noun.
        return noun.filter(is_noun).filter(|&noun| {
            noun + 1 == words.len() || !is_noun(&(noun + 1)) || vocabulary[words[noun].word.feats].contains("Gender")
        });
    } else if word.kind != WordKind::Word
        || !(word.upos == Upos::Adj || vocabulary[word.feats].contains("VerbForm=Part"))
    {
        return None;
    }
    let source = usize::from(words[at].source?);
    let subject = (0..query.words.len())
        .find(|&other| query.words[other].head() == Some(source) && query.words[other].relation == Relation::Nsubj);
    // "Has selected" does not agree, as "is selected" does.
    let is_perfect = at > 0
        && words[at - 1].word.upos == Upos::Aux
        && query.engine.profiles()[1].perfect_auxiliaries.contains(&&vocabulary[words[at - 1].word.lemma]);
    let described = subject
        .or(query.words[source]
            .head()
            .filter(|_| matches!(query.words[source].relation, Relation::Amod | Relation::Acl)))
        .filter(|_| !is_perfect)?;
    (0..words.len()).filter(is_noun).find(|&noun| words[noun].source == Some(described as u8))
}

/// The words to put in the place of the modifier and of so many before it, of the `room` that its piece has.
fn agreeing(
    query: &Query,
    words: &[Placed],
    at: usize,
    room: usize,
    wanted: Agreement,
    vocabulary: &mut Vocabulary,
) -> Option<(usize, Vec<Word>)> {
    let (engine, word) = (query.engine, words[at].word);
    let (contractions, paradigms) = (engine.profiles()[1].contractions, &engine.rules.paradigms);
    let known = |text: &str, vocabulary: &mut Vocabulary| {
        paradigms.word(vocabulary.intern(text)).or_else(|| query.target_words(text, vocabulary).pop())
    };
    let (start, preposition, article) = match contractions.iter().find(|own| own[0] == &vocabulary[word.key]) {
        Some([_, preposition, article]) => (0, known(preposition, vocabulary), known(article, vocabulary)?),
        None if room > 0 && words[at - 1].word.upos == Upos::Adp => (1, Some(words[at - 1].word), word),
        None => (0, None, word),
    };
    let new = paradigms.agree(&article, wanted, &engine.analysers[1], vocabulary)?;
    let before: Option<WordId> =
        preposition.or(at.checked_sub(1).map(|before| words[before].word)).map(|word| word.key);
    match contractions.iter().find(|[_, first, second]| {
        before.is_some_and(|key| *first == &vocabulary[key]) && *second == &vocabulary[new.key]
    }) {
        Some([joined, ..]) => Some((start, vec![known(joined, vocabulary)?])).filter(|_| preposition.is_some()),
        None => Some((start, preposition.into_iter().chain([new]).collect())),
    }
}
