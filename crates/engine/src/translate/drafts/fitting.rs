//! Puts an example's words into a translation, but only in a form that is certain: as a noun that can be declined, or
//! between the very neighbours that they have in the example.

use std::ops::Range;

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::corrections::taken_from;
use super::diff::are_forms;
use super::mend::Splice;
use super::sentence::Sentence;
use super::swap::{self, Given, head_of, is_nominal};
use super::usage::Witness;
use super::verbs;
use crate::learn::surface::Placed;
use crate::translate::query::Query;

/// A phrase may take so many small words along, to reach a neighbour that both sentences have.
const MOST_MARGIN: usize = 3;

/// The witness's words for the source words `run`, in the place of `old`.
pub(super) fn fitted(
    sentence: &Sentence,
    run: &Range<usize>,
    old: Range<usize>,
    witness: &Witness,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Splice>> {
    let (query, example, new) = (sentence.query, &sentence.query.examples[witness.example], witness.target.clone()?);
    let (profile, words) = (query.target_profile, sentence.plain_words());
    let head = run.clone().rfind(|&at| is_nominal(query.words[at].upos)).or(Some(run.start));
    let take = |own: Range<usize>| taken_from(&example.target, own, head, profile.capital_nouns);
    // Numbers, marks, and words such as "your" and "all" are no matter of wording.
    let fixed = |words: &[Word]| {
        let is_fixed = |word: &&Word| {
            word.kind != WordKind::Word
                || (word.is_content() && matches!(word.upos, Upos::Det | Upos::Pron | Upos::Num))
        };
        words.iter().filter(is_fixed).map(|word| word.lemma).collect::<Vec<_>>()
    };
    if fixed(&words[old.clone()]) != fixed(&example.target[new.clone()]) {
        return None;
    }
    if is_part_of_name(sentence, example, &new, vocabulary)
        || has_more_articles(&words[old.clone()], &query.words[run.clone()])
    {
        return None;
    }
    // The name of a button gives way only to another, and an abbreviation to none.
    let (first, theirs) = (&words[old.start], &example.target[new.start]);
    let is_name = old.start > 0 && first.case == Case::Title && !profile.capital_nouns;
    if (is_name && theirs.case != Case::Title) || words[old.clone()].iter().any(|word| word.case == Case::Upper) {
        return None;
    }
    let is_noun = |words: &[Word]| {
        words.iter().all(|word| word.upos != Upos::Verb) && words.iter().any(|word| is_nominal(word.upos))
    };
    let has_verbal_ending = |words: &[Word], at: usize| {
        let is_ending =
            |next: &Word| next.upos == Upos::Aux || profile.grammar.light_verbs.contains(&&vocabulary[next.lemma]);
        !profile.spaced && words.get(at).is_some_and(is_ending)
    };
    if is_noun(&query.words[run.clone()])
        && is_noun(&example.source[witness.start..witness.start + run.len()])
        && is_noun_phrase(query, &sentence.words[old.clone()])
        && is_noun_phrase(query, &take(new.clone()))
        && !(has_verbal_ending(&words, old.end) || has_verbal_ending(&example.target, new.end))
    {
        return swap::noun(sentence, old, take(new), Given::InSomeForm, vocabulary);
    }
    // Words far away may agree with a noun, and a verb may have a particle there.
    let has_noun = words[old.clone()].iter().chain(&example.target[new.clone()]).any(|word| word.upos == Upos::Noun);
    let is_gendered = query.inflector.declension().is_some_and(|rules| rules.genders.len() > 1);
    let is_inside = old.start > 0 && old.end + 1 < words.len();
    let has_particle = |words: &[Word], own: &Range<usize>| {
        !verbs::particles(words, own.clone(), profile.grammar, vocabulary).is_empty()
    };
    let opens_with_verb =
        query.words[run.start].upos == Upos::Verb && example.source[witness.start].key == query.words[run.start].key;
    if (is_gendered && has_noun && is_inside && !opens_with_verb)
        || has_particle(&words, &old)
        || has_particle(&example.target, &new)
    {
        return None;
    }
    let (old, new) = framed(&words, old, example, new, profile.head_final)?;
    // A verb may need words that have no link, as "wenden Sie" needs "sich an".
    let ties = |words: &[Word]| {
        let small = words.iter().take_while(|word| !word.is_content() || word.upos == Upos::Pron);
        small.filter(|word| word.upos == Upos::Adp).map(|word| vocabulary[word.key].chars().next()).collect::<Vec<_>>()
    };
    let is_verb = query.words[run.start].upos == Upos::Verb;
    let has_same_ties = !is_verb || !profile.spaced || ties(&words[old.end..]) == ties(&example.target[new.end..]);
    let is_vague =
        is_verb && run.len() == 1 && query.source_profile.grammar.is_vague(&vocabulary[query.words[run.start].lemma]);
    (has_same_ties && !is_vague && keeps_form(sentence, &old, example, &new, vocabulary)).then_some(())?;
    swap::inflected(sentence, old, take(new), vocabulary)
}

/// Whether the example's words may be only part of a name that the translation lacks: "park" of "car park", or "dépôt" of
/// "dépôt de garantie".
fn is_part_of_name(sentence: &Sentence, example: &Example, new: &Range<usize>, vocabulary: &Vocabulary) -> bool {
    let (query, target) = (sentence.query, &example.target);
    let is_genitive =
        target.get(new.end).is_some_and(|next| query.target_profile.grammar.is_genitive(&vocabulary[next.key]));
    let is_rest = |at: usize| {
        let Some(word) = target.get(at).filter(|word| word.upos == Upos::Noun) else { return false };
        let is_ours = |source: usize| query.words.iter().any(|own| own.key == example.source[source].key);
        example.sources_of(at).all(is_ours) && sentence.words.iter().all(|own| !are_forms(&own.word, word, vocabulary))
    };
    query.target_profile.spaced
        && is_nominal(target[new.end - 1].upos)
        && (is_rest(new.start.wrapping_sub(1)) || is_rest(new.end + usize::from(is_genitive)))
}

/// Then the words are two phrases, of which the links have made one.
fn has_more_articles(words: &[Word], source: &[Word]) -> bool {
    let has_article = |words: &[Word]| words.iter().any(|word| word.upos == Upos::Det);
    has_article(words) && !has_article(source) && source.iter().filter(|word| word.is_content()).count() == 1
}

/// By this sentence, and by what its head is in the rest of the memory.
fn is_noun_phrase(query: &Query, words: &[Placed]) -> bool {
    let is_plain = |own: &Placed| {
        !matches!(own.word.upos, Upos::Verb | Upos::Aux | Upos::Sconj | Upos::Cconj | Upos::Pron | Upos::Adv)
    };
    let head = head_of(query, words).map(|at| &words[at].word);
    head.is_some_and(|word| is_nominal(word.upos) && is_nominal(query.inflector.usual(word).upos))
        && words.iter().all(is_plain)
}

/// Both phrases with the fewest small words around them that give them the same neighbours. Only where heads come last
/// does a verb govern the small words before it.
fn framed(
    words: &[Word],
    old: Range<usize>,
    example: &Example,
    new: Range<usize>,
    is_head_final: bool,
) -> Option<(Range<usize>, Range<usize>)> {
    let margin = |ours: Vec<&Word>, theirs: Vec<&Word>, most: usize| {
        let reach = |all: &[&Word]| {
            all.iter().take(most).take_while(|word| word.function && word.kind == WordKind::Word).count()
        };
        let (own, other) = (reach(&ours), reach(&theirs));
        let widths = (0..=own).flat_map(|own| (0..=other).map(move |other| [own, other]));
        let meets = |&[own, other]: &[usize; 2]| match (ours.get(own), theirs.get(other)) {
            (Some(ours), Some(theirs)) => {
                ours.key == theirs.key || (own + other == 0 && ours.upos == Upos::Det && theirs.upos == Upos::Det)
            }
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        };
        widths.filter(meets).min_by_key(|[own, other]| own + other)
    };
    let [most_before, most_after] = if is_head_final { [1, 0] } else { [0, MOST_MARGIN] };
    let before = margin(
        words[..old.start].iter().rev().collect(),
        example.target[..new.start].iter().rev().collect(),
        most_before,
    )?;
    let after = margin(words[old.end..].iter().collect(), example.target[new.end..].iter().collect(), most_after)?;
    Some((old.start - before[0]..old.end + after[0], new.start - before[1]..new.end + after[1]))
}

/// Whether an order stays one, an infinitive too, and a verb keeps its person and number.
fn keeps_form(
    sentence: &Sentence,
    old: &Range<usize>,
    example: &Example,
    new: &Range<usize>,
    vocabulary: &Vocabulary,
) -> bool {
    let (query, profile) = (sentence.query, sentence.query.target_profile);
    let (ours, theirs) = (&sentence.plain_words()[old.clone()], &example.target[new.clone()]);
    if !profile.spaced {
        let endings = |words: &[Word]| {
            words
                .iter()
                .filter(|word| {
                    word.upos == Upos::Aux && !profile.grammar.light_verbs.contains(&&vocabulary[word.lemma])
                })
                .map(|word| word.lemma)
                .collect::<Vec<_>>()
        };
        return endings(ours) == endings(theirs);
    }
    let is_verb = |word: &&Word| matches!(word.upos, Upos::Verb | Upos::Aux);
    let columns = |word: &Word| {
        profile.grammar.readings(&vocabulary[word.key]).into_iter().map(|own| own.column).collect::<Vec<_>>()
    };
    // The tagger takes the first word of an order for anything, but its ending tells.
    if old.start == 0 && profile.grammar.has_conjugations() && query.words[0].upos == Upos::Verb {
        let is_base = |word: &Word| profile.grammar.may_be_base(&vocabulary[word.key]);
        return is_base(&ours[0]) == is_base(&theirs[0])
            && query.words[0].key == example.source[0].key
            && columns(&ours[0]).iter().any(|own| columns(&theirs[0]).contains(own));
    }
    let features = |words: &[Word]| words.iter().filter(is_verb).map(|word| word.feats).next();
    let agreeing = |words: &[Word]| {
        words.iter().filter(|word| word.upos == Upos::Adj).map(|word| Agreement::of(&vocabulary[word.feats])).next()
    };
    features(ours) == features(theirs)
        && agreeing(ours).zip(agreeing(theirs)).is_none_or(|(own, other)| !own.clashes(other))
        && (ours.len() > 1 || theirs.len() > 1 || ours[0].upos == theirs[0].upos)
}
