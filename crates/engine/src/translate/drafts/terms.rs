//! Puts the user's terms into a translation where their place and their form are certain, and flags the others.

use std::ops::Range;

use reibun_language::lexicon::{Glossary, Hit, keys, squash};
use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::{Word, spell};
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;

use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use super::swap::{self, Given, head_of, is_nominal};
use super::verbs;
use crate::learn::surface::{Capital, Placed};
use crate::translate::inflection::{Wanted, respelt};
use crate::translate::proposal::{Flag, Origin};
use crate::translate::query::{Cover, cover, has};
use crate::translate::warning::{TermFault, Warning};

/// What speaks for a word of the draft being the translation of a term's head, beside a link that is borne out.
const GUESSED_LINK: f32 = 0.4;
const SAME_RELATION: f32 = 0.6;
const SAME_PLACE: f32 = 1.0;
/// Against one that has no preposition where the term has.
const OTHER_MARKER: f32 = 0.6;
/// With less, the term is not put in, but flagged.
const LEAST_LIKELIHOOD: f32 = 0.9;
/// It must lead the next likeliest word by so much.
const LEAST_LEAD: f32 = 0.5;

pub(super) fn mends(sentence: &Sentence, vocabulary: &mut Vocabulary) -> Vec<Mend> {
    let (query, words, mut mends) = (sentence.query, sentence.plain_words(), Vec::new());
    let forbidden = query.lexicon.forbidden.find_longest(&query.words, vocabulary);
    let (mut taken, mut missing): (Cover, _) = (0, Vec::new());
    for term in &query.terms {
        match used(sentence, term, vocabulary).into_iter().find(|place| cover(place.clone()) & taken == 0) {
            Some(place) => taken |= cover(place),
            None => missing.push(term),
        }
    }
    for term in missing {
        let banned = forbidden.iter().filter(|other| other.words == term.words);
        let mut banned = banned.flat_map(|other| places(other, &words, vocabulary));
        let place = banned.find(|place| cover(place.clone()) & taken == 0);
        let place = place.map(|place| (place, true));
        let Some((place, is_decided)) = place.or_else(|| locate(sentence, term, taken, vocabulary)) else { continue };
        taken |= cover(place.clone());
        let mend = |splices| Mend {
            splices,
            origin: Origin::Term,
            cover: cover(term.words.clone()),
            example: None,
            times: None,
            is_decided,
        };
        mends.extend(put_in(sentence, term, place, vocabulary).map(mend));
    }
    mends
}

/// Where a sentence has a term, or a translation that is admitted in its place.
fn used(sentence: &Sentence, term: &Hit, vocabulary: &Vocabulary) -> Vec<Range<usize>> {
    let (words, admitted) = (sentence.plain_words(), &sentence.query.lexicon.admitted);
    let others = Hit { words: term.words.clone(), key: term.key, translations: admitted.translations(term.key) };
    [term, &others].into_iter().flat_map(|own| places(own, &words, vocabulary)).collect()
}

/// The terms that a sentence lacks, and the forbidden translations that it has.
pub(super) fn flags(sentence: &Sentence, vocabulary: &Vocabulary) -> Vec<Flag> {
    let (query, words, mut flags) = (sentence.query, sentence.plain_words(), Vec::new());
    let mut flag = |own: &Range<usize>, warning: &dyn Fn(String) -> Warning| {
        let warning = warning(spell(&query.words[own.clone()], vocabulary));
        flags.push(Flag { source: vec![query.bytes(own.clone(), vocabulary)], ..warning.into() });
    };
    for term in &query.terms {
        if let (true, Some(newest)) = (used(sentence, term, vocabulary).is_empty(), term.translations.last()) {
            flag(&term.words, &|headword| Warning::Term(TermFault::NotUsed { headword, term: newest.to_string() }));
        }
    }
    for entry in query.lexicon.forbidden.find_longest(&query.words, vocabulary) {
        if let Some(place) = places(&entry, &words, vocabulary).pop() {
            let used = spell(&words[place], vocabulary);
            flag(&entry.words, &|headword| Warning::Term(TermFault::Forbidden { headword, term: used.clone() }));
        }
    }
    flags
}

/// Nothing if the term cannot be made to fit, which leaves it to be flagged.
fn put_in(sentence: &Sentence, term: &Hit, place: Range<usize>, vocabulary: &mut Vocabulary) -> Option<Vec<Splice>> {
    let (query, listed) = (sentence.query, term.translations.last()?);
    let ([source_profile, profile], source) =
        ([query.source_profile, query.target_profile], &query.words[source_head(sentence, term)?]);
    let edge = if profile.spaced { place.start } else { place.end - 1 };
    if verbs::is_verb(sentence, edge, vocabulary) && !is_mistagged_noun(sentence, edge, source) {
        // "Switch off" is not the term "switch".
        let particles = verbs::particles(&query.words, term.words.clone(), source_profile.grammar, vocabulary);
        return verbs::swap(sentence, place, listed, vocabulary)
            .filter(|_| particles.is_empty() && !is_nominal(source.upos) || !profile.spaced);
    }
    let place_word = |(at, word): (usize, Word)| Placed {
        capital: if word.case == Case::Lower {
            Capital::Evidence(-1.0)
        } else {
            Capital::Verbatim(word.case == Case::Title)
        },
        ..Placed::verbatim(word, source_head(sentence, term), at > 0)
    };
    let mut new: Vec<Placed> = query.target_words(listed, vocabulary).into_iter().enumerate().map(place_word).collect();
    let (old, head) =
        (sentence.word(place.start + head_of(query, &sentence.words[place.clone()])?), head_of(query, &new)?);
    if !is_same_class(sentence, source, old, &new[head].word, vocabulary) {
        return None;
    }
    if old.upos == Upos::Adj && profile.spaced && !is_nominal(source.upos) {
        let agreement = Agreement::of(&vocabulary[old.feats]);
        let adjective = Word { upos: Upos::Adj, lemma: new[head].word.key, ..new[head].word };
        let is_bare = old.key == old.lemma && !agreement.clashes(Agreement([Some(0), Some(0)]));
        let feats = vocabulary[old.feats].to_owned();
        new[head].word = if is_bare {
            adjective
        } else {
            query.inflector.inflect(&adjective, Wanted::Features(&feats), vocabulary).filter(|_| new.len() == 1)?
        };
        return swap::inflected(sentence, place, new, vocabulary);
    }
    let spelt: String = query.words[term.words.clone()].iter().map(|word| &vocabulary[word.form]).collect();
    let is_plural = |word: &Word| vocabulary[word.feats].contains("Number=Plur");
    let is_listed_in_plural = is_plural(source) && squash(&spelt) == term.key && is_plural(&new[head].word);
    // Of what the tagger made of a word on its own, little can be kept.
    let form = vocabulary[new[head].word.form].to_owned();
    let noun = Word { upos: Upos::Noun, function: false, ..respelt(&new[head].word, &form, vocabulary) };
    new[head].word = if is_listed_in_plural { noun } else { Word { lemma: noun.key, ..noun } };
    swap::noun(sentence, place, new, if is_listed_in_plural { Given::InSomeForm } else { Given::Listed }, vocabulary)
}

/// Whether a word that was tagged as a verb translates a noun, and has none of a verb's company.
fn is_mistagged_noun(sentence: &Sentence, at: usize, source: &Word) -> bool {
    let is_company = |own: &Placed| {
        own.word.head() == Some(at)
            && matches!(own.word.relation, Relation::Nsubj | Relation::Obj | Relation::Aux | Relation::Mark)
    };
    is_nominal(source.upos) && sentence.word(at).upos == Upos::Verb && !sentence.words.iter().any(is_company)
}

/// Whether a term's head `new` can stand for a word that is no verb.
fn is_same_class(sentence: &Sentence, source: &Word, old: &Word, new: &Word, vocabulary: &Vocabulary) -> bool {
    let profile = sentence.query.target_profile;
    let is_adjective = sentence.query.inflector.usual(new).upos == Upos::Adj;
    let is_attribute = |word: &Word| matches!(word.relation, Relation::Amod | Relation::Compound);
    match (source.upos, old.upos) {
        // Where adjectives have no endings, a noun can describe a noun as well.
        (_, Upos::Adj) => {
            let is_bare = Agreement::of(&vocabulary[old.feats]) == Agreement::default() && !profile.capital_nouns;
            is_adjective || (is_attribute(old) && is_bare && profile.spaced)
        }
        (Upos::Adj, _) => is_adjective || is_attribute(source),
        (Upos::Verb, _) if profile.grammar.has_conjugations() => {
            new.case == Case::Title || (new.upos != Upos::Verb && !profile.grammar.may_be_base(&vocabulary[new.key]))
        }
        _ => true,
    }
}

fn source_head(sentence: &Sentence, term: &Hit) -> Option<usize> {
    let is_head = |word: &Word| word.is_content() && word.head().is_none_or(|head| !term.words.contains(&head));
    term.words.clone().rev().find(|&at| is_head(&sentence.query.words[at]))
}

/// Where words hold a translation of an entry, in any inflection.
fn places(entry: &Hit, words: &[Word], vocabulary: &Vocabulary) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    for translation in entry.translations {
        let key = squash(translation);
        let spans = Glossary::spans(words, vocabulary, key.len());
        places.extend(spans.filter(|span| keys(&words[span.clone()], vocabulary).contains(&key)));
    }
    places
}

/// The words by which the draft translates a term, apart from those `taken`. A new project has no statistics to link
/// them by, so the two trees have a say. Also returns whether the place is sure, which between distant languages
/// it is only by a link, or where no other word could be meant.
fn locate(sentence: &Sentence, term: &Hit, taken: Cover, vocabulary: &Vocabulary) -> Option<(Range<usize>, bool)> {
    let (source, own) = (&sentence.query.words, cover(term.words.clone()));
    let content: Vec<usize> = term.words.clone().filter(|&at| source[at].is_content()).collect();
    let (head, profile) = (source_head(sentence, term)?, sentence.query.target_profile);
    let sure = || sentence.candidate_links.iter().filter(|link| sentence.is_borne_out(link));
    let is_own = |at: usize| sure().any(|link| link.target() == at && has(own, link.source()));
    let is_anothers =
        |at: usize| !is_own(at) && sure().any(|link| link.target() == at && source[link.source()].is_content());
    let is_clitic = |at: usize| profile.enclitics.contains(&&vocabulary[sentence.word(at).key]);
    let is_free = |at: usize| sentence.word(at).is_content() && !is_clitic(at) && !has(taken, at) && !is_anothers(at);

    // Where particles mark every noun, or none, a preposition tells nothing.
    let has_particles =
        [sentence.query.source_profile, sentence.query.target_profile].iter().any(|own| own.head_final || !own.spaced);
    let has_preposition = |words: &[Word], at: usize| {
        !has_particles && words.iter().any(|word| word.head() == Some(at) && word.upos == Upos::Adp)
    };
    let (draft, is_marked) = (sentence.plain_words(), has_preposition(source, head));
    let is_alike = |at: usize| {
        let upos = sentence.word(at).upos;
        upos == source[head].upos || (is_nominal(upos) && is_nominal(source[head].upos))
    };
    let likelihood = |at: usize| {
        let word = sentence.word(at);
        let places = [sentence.query.ranks[head] as f32 / source.len() as f32, at as f32 / sentence.words.len() as f32];
        2.0 * f32::from(is_own(at))
            + GUESSED_LINK * f32::from(sentence.sources[at] & own != 0)
            + SAME_RELATION * f32::from(word.relation == source[head].relation)
            + SAME_PLACE * (1.0 - 2.0 * (places[0] - places[1]).abs())
            - 1.5 * f32::from(!is_alike(at))
            - OTHER_MARKER
                * f32::from(is_marked && source[head].relation == Relation::Obl && !has_preposition(&draft, at))
    };
    let is_number = |at: usize| sentence.word(at).upos == Upos::Num && source[head].upos != Upos::Num;
    let free = (0..sentence.words.len()).filter(|&at| is_free(at) && !is_number(at));
    let mut rated: Vec<(f32, usize)> = free.map(|at| (likelihood(at), at)).collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let &(best, found) = rated.first().filter(|(best, _)| *best >= LEAST_LIKELIHOOD)?;

    if !profile.linking_letters.is_empty() && is_compound(sentence, found, head, own, vocabulary) {
        return None;
    }

    // The phrase grows by the nearest words that translate the term's others.
    let (mut place, mut count) = (found..found + 1, 1);
    // It must leave a word for each of the source's others.
    let content_of = |words: &[Word]| words.iter().filter(|word| word.is_content() && word.upos != Upos::Pron).count();
    let is_all_linked = sentence.source_content()
        & !own
        & !sentence.sources_of(0..draft.len())
        & !cover((0..source.len()).filter(|&at| source[at].upos == Upos::Pron))
        == 0;
    let spare = if is_all_linked { (content_of(&draft) + content.len()).saturating_sub(content_of(source)) } else { 0 };
    loop {
        let next = |at: &usize| !matches!(sentence.word(*at).upos, Upos::Adp | Upos::Det);
        let neighbours = [(place.end..sentence.words.len()).find(next), (0..place.start).rev().find(next)];
        let is_bonded = |at: usize| {
            let depends = |word: &Word| {
                matches!(
                    word.relation,
                    Relation::Amod | Relation::Nmod | Relation::Compound | Relation::Flat | Relation::Fixed
                )
            };
            (depends(sentence.word(at)) && sentence.word(at).head().is_some_and(|head| place.contains(&head)))
                || place.clone().any(|inner| depends(sentence.word(inner)) && sentence.word(inner).head() == Some(at))
        };
        let is_one_name = |at: usize| {
            let mut between = (at.min(place.end)..at.max(place.start)).map(|own| sentence.word(own));
            between.all(|word| word.upos != Upos::Adp || profile.grammar.is_genitive(&vocabulary[word.key]))
        };
        let belongs = |&at: &usize| {
            is_free(at)
                && (is_own(at)
                    || (is_bonded(at)
                        && (count < content.len()
                            || count < spare
                                && is_one_name(at)
                                && sentence.sources[at] & !own == 0
                                && has_no_modifier(sentence, head, own))))
        };
        let Some(at) = neighbours.into_iter().flatten().find(belongs) else {
            let rival = rated.iter().find(|(_, at)| !place.contains(at));
            let is_rival = |&(_, at): &(f32, usize)| !place.contains(&at) && is_alike(at);
            let is_sure = !has_particles || is_own(found) || !rated.iter().any(is_rival);
            let is_likely = is_nominal(source[head].upos) && is_alike(found) && sentence.sources[found] & own != 0;
            let leads = rival.is_none_or(|(likelihood, _)| best - likelihood >= LEAST_LEAD);
            return (leads && (is_sure || is_likely)).then_some((place, is_sure));
        };
        (place, count) = (place.start.min(at)..place.end.max(at + 1), count + 1);
    }
}

/// Whether the draft's word `at` seems to hold a neighbour of the term too, as "Wasserbehälter" does for "tank".
fn is_compound(sentence: &Sentence, at: usize, head: usize, own: Cover, vocabulary: &Vocabulary) -> bool {
    let source = &sentence.query.words;
    let stands_apart = |other: usize| {
        let mut links = sentence.candidate_links.iter().filter(|link| sentence.is_borne_out(link));
        links.any(|link| link.source() == other && link.target() != at && sentence.word(link.target()).is_content())
    };
    let is_bound = |word: &Word| matches!(word.relation, Relation::Nmod | Relation::Compound | Relation::Flat);
    if source[head].relation == Relation::Compound && !is_bound(sentence.word(at)) {
        return true;
    }
    let is_attribute = |word: &Word| matches!(word.relation, Relation::Amod | Relation::Compound) && word.is_content();
    let attributes =
        (0..source.len()).filter(|&other| source[other].head() == Some(head) && is_attribute(&source[other]));
    let untranslated = attributes.filter(|&other| !has(own, other) && !stands_apart(other));
    // An attribute after the noun may as well translate one after the term.
    let before = sentence.words[..at].iter().filter(|own| own.word.head() == Some(at));
    let has_article = source.iter().any(|word| word.head() == Some(head) && word.upos == Upos::Det);
    // "Several" is an adjective, and "mehrere" a determiner.
    let may_translate = |word: &Word| {
        word.is_content()
            || (word.upos == Upos::Det && !has_article && !vocabulary[word.feats].contains("PronType=Art"))
    };
    is_nominal(source[head].upos) && untranslated.count() > before.filter(|own| may_translate(&own.word)).count()
}

/// Whether no content word outside a term depends on its head.
fn has_no_modifier(sentence: &Sentence, head: usize, own: Cover) -> bool {
    let mut words = sentence.query.words.iter().enumerate();
    words.all(|(at, word)| has(own, at) || word.head() != Some(head) || !word.is_content())
}
