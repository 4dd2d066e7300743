//! Where the memory words a phrase otherwise than a translation does.
//!
//! The examples of each run of source words vote, those in like company more. A winner that leads clearly is suggested,
//! if [`super::fitting`] finds its form.

use std::ops::Range;

use reibun_language::align::Link;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::ExampleId;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::diff::are_forms;
use super::fitting;
use super::mend::Mend;
use super::sentence::Sentence;
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, cover, extent, members};

const LONGEST_RUN: usize = 10;
/// So many examples of a word are read, and of the winner's so many are tried for a form that fits.
const MOST_EXAMPLES: usize = 150;
const MOST_TRIED: usize = 8;
/// So many words on each side of a run are its company.
const REACH: usize = 3;
/// What an example counts for that shares nothing else with the source.
const LEAST_CLOSENESS: f32 = 0.2;
/// The weight of the examples that are not there, which keeps a few from being sure.
const ABSENT: f32 = 0.5;
/// By this share of the votes must the memory's wording lead the translation's.
const LEAST_LEAD: f32 = 0.4;
/// A word that the memory has so often, but not for this source word, is probably linked to it by mistake. With so
/// much company, the place tells that it is not.
const FAMILIAR: f32 = 10.0;
const SURE_COMPANY: usize = 5;
/// What the links of a lone example need from the rest of the memory, or from a clue.
const LEAST_SUPPORT: f32 = 0.5;
/// A word that the memory gives to another source word this often may stand for that one.
const POSSIBLE_TRANSLATION: f32 = 0.02;

/// An example of a run of source words.
pub(super) struct Witness {
    pub(super) example: ExampleId,
    /// Where the run starts in its source.
    pub(super) start: usize,
    /// From the first content word of its translation to the last, if the links make that plain.
    pub(super) target: Option<Range<usize>>,
    weight: f32,
    /// How many of the source words beside the run it has too. A content word counts twice.
    company: usize,
}

/// The likeliest first.
pub(super) fn mends(sentence: &Sentence, vocabulary: &mut Vocabulary) -> Vec<Mend> {
    let (query, examples, mut rated) = (sentence.query, &sentence.query.examples, Vec::new());
    let (words, is_lexical) = (sentence.plain_words(), |word: &Word| word.is_content() && word.kind == WordKind::Word);
    for start in (0..query.words.len()).filter(|&at| is_lexical(&query.words[at])) {
        let mut places =
            query.sample(examples.with_concept(query.words[start].concept()).iter().copied(), MOST_EXAMPLES);
        for end in start + 1..=query.words.len().min(start + LONGEST_RUN) {
            let last = &query.words[end - 1];
            let goes_on = |word: &Word| {
                word.concept() == last.concept() && (last.kind == WordKind::Word || word.form == last.form)
            };
            places.retain(|at| {
                examples[at.example].source.get(usize::from(at.word) + end - 1 - start).is_some_and(goes_on)
            });
            if places.is_empty() {
                break;
            }
            if is_lexical(last)
                && let Some(old) = translation(&query.words, start..end, &words, |at| sentence.sources[at])
            {
                let witnesses: Vec<_> =
                    places.iter().map(|at| witness(sentence, start..end, at.example, at.word.into())).collect();
                rated.extend(winner(sentence, start..end, old, &witnesses, vocabulary));
            }
        }
    }
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.into_iter().map(|(_, mend)| mend).collect()
}

/// The words that translate a run, if each of its content words has one and they translate nothing else.
fn translation(
    source: &[Word],
    run: Range<usize>,
    target: &[Word],
    sources_of: impl Fn(usize) -> Cover,
) -> Option<Range<usize>> {
    let content = cover((0..source.len()).filter(|&at| source[at].is_content()));
    let own = cover(run) & content;
    let mut span = extent(cover((0..target.len()).filter(|&at| target[at].is_content() && sources_of(at) & own != 0)));
    let inner = span.clone().filter(|&at| target[at].is_content()).fold(0, |all, at| all | sources_of(at));
    let is_small = |at: usize| matches!(source[at].upos, Upos::Det | Upos::Pron);
    // A word with no link that clings to the phrase may be the rest of it.
    let is_loose = |at: usize, inside: usize| {
        let is_nominal = |word: &Word| {
            word.is_content()
                && word.kind == WordKind::Word
                && matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Adj)
        };
        target.get(at).is_some_and(is_nominal) && is_nominal(&target[inside]) && sources_of(at) & content == 0
    };
    if span.is_empty() || inner & content & !own != 0 || !members(own & !inner).all(is_small) {
        return None;
    }
    // With no space between them it is.
    while is_loose(span.start.wrapping_sub(1), span.start) {
        span.start = (!target[span.start].space_before).then_some(span.start - 1)?;
    }
    while is_loose(span.end, span.end - 1) {
        span.end = (!target[span.end].space_before).then_some(span.end + 1)?;
    }
    Some(span)
}

fn witness(sentence: &Sentence, run: Range<usize>, id: ExampleId, start: usize) -> Witness {
    let (query, example) = (sentence.query, &sentence.query.examples[id]);
    let own = start..start + run.len();
    let is_same = |(ours, theirs): &(&Word, &Word)| ours.key == theirs.key;
    let before = query.words[..run.start]
        .iter()
        .rev()
        .zip(example.source[..own.start].iter().rev())
        .take(REACH)
        .take_while(is_same);
    let after = query.words[run.end..].iter().zip(&example.source[own.end..]).take(REACH).take_while(is_same);
    let company = before.chain(after).map(|(word, _)| if word.is_content() { 2 } else { 1 }).sum::<usize>();
    let closeness = LEAST_CLOSENESS + query.overlap(id) + 0.5 * (query.topic(id) + query.recency(id));
    // The name of a button is not the ordinary word.
    let is_name = |at: usize| at > 0 && query.words[at].case == Case::Title;
    let is_same_name = run
        .clone()
        .zip(own.clone())
        .all(|(ours, theirs)| !is_name(ours) || query.words[ours].form == example.source[theirs].form);
    let target =
        translation(&example.source, own, &example.target, |at| cover(example.sources_of(at))).filter(|_| is_same_name);
    Witness { example: id, start, target, weight: (1 + company) as f32 * closeness * closeness, company }
}

fn lemmas(words: &[Word]) -> impl Iterator<Item = WordId> + Clone {
    words.iter().filter(|word| word.is_content()).map(Word::concept)
}

/// The wording with the most votes as a change of the words `old`, with its lead.
fn winner(
    sentence: &Sentence,
    run: Range<usize>,
    old: Range<usize>,
    witnesses: &[Witness],
    vocabulary: &mut Vocabulary,
) -> Option<(f32, Mend)> {
    let (examples, words) = (&sentence.query.examples, sentence.plain_words());
    let wording = |own: &Witness| Some(&examples[own.example].target[own.target.clone()?]);
    let has_all = |all: &[Word], some: &[Word]| {
        some.iter()
            .filter(|word| word.is_content())
            .all(|word| all.iter().any(|other| are_forms(word, other, vocabulary)))
    };
    // The links are not asked for the translation's own words, since they are least sure of what is rare.
    let (keeping, others): (Vec<_>, Vec<_>) =
        witnesses.iter().partition(|own| has_all(&examples[own.example].target, &words[old.clone()]));
    let mut rivals: Vec<Vec<&Witness>> = Vec::new();
    for (own, new) in others.into_iter().filter_map(|own| Some((own, wording(own)?))) {
        match rivals.iter_mut().find(|all| wording(all[0]).is_some_and(|other| lemmas(other).eq(lemmas(new)))) {
            Some(all) => all.push(own),
            None => rivals.push(vec![own]),
        }
    }
    let weigh = |all: &[&Witness]| all.iter().map(|own| own.weight).sum::<f32>();
    let mut voters = rivals.into_iter().max_by(|a, b| weigh(a).total_cmp(&weigh(b)))?;
    let (votes, kept, total) = (weigh(&voters), weigh(&keeping), witnesses.iter().map(|own| own.weight).sum::<f32>());
    let (lead, new) = ((votes - kept) / (total + ABSENT), wording(voters[0])?);
    // What the translator wrote last overrules the memory.
    let latest =
        witnesses.iter().filter(|own| examples[own.example].pair.is_confirmed_here()).map(|own| own.example).max();
    if keeping.iter().any(|own| Some(own.example) == latest) {
        return None;
    }
    // Fewer words say less.
    if lead < LEAST_LEAD || has_all(&words[old.clone()], new) || !says_the_same(sentence, &run, &old, new) {
        return None;
    }
    let is_link = |link: &&Link| run.contains(&link.source()) && old.contains(&link.target());
    let is_soundly_linked = sentence.candidate_links.iter().filter(is_link).any(|link| sentence.is_borne_out(link))
        || words[old.clone()].iter().any(|word| sentence.query.models.words.occurrences(&[word.key.0]) < FAMILIAR)
        || voters.iter().any(|own| own.company >= SURE_COMPANY);
    (is_soundly_linked
        && (voters.len() > 1 || is_borne_out(sentence, voters[0]))
        && !sentence.is_in_name(&old, vocabulary))
    .then_some(())?;
    voters.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let fitted =
        |own: &&'_ Witness| Some((own.example, fitting::fitted(sentence, &run, old.clone(), own, vocabulary)?));
    let (example, splices) = voters.iter().take(MOST_TRIED).find_map(fitted)?;
    let (example, times) = (Some(examples[example].pair.clone()), Some([voters.len(), witnesses.len()]));
    Some((lead, Mend { splices, origin: Origin::Example, cover: cover(run), example, times, is_decided: false }))
}

/// Whether more than one example's own links says that each of its words translates the run.
fn is_borne_out(sentence: &Sentence, witness: &Witness) -> bool {
    let example = &sentence.query.examples[witness.example];
    let is_supported = |at: usize| {
        example
            .links
            .iter()
            .any(|&link| link.target() == at && sentence.query.models.links.support(example, link) >= LEAST_SUPPORT)
    };
    witness.target.clone().into_iter().flatten().filter(|&at| example.target[at].is_content()).all(is_supported)
}

/// The links may be wrong, so no word may go that could be another's translation, and none come that is there already.
fn says_the_same(sentence: &Sentence, run: &Range<usize>, old: &Range<usize>, new: &[Word]) -> bool {
    let (source, links) = (&sentence.query.words, &sentence.query.models.links);
    let likelihood = |at: usize, word: &Word| links.translation_probabilities(&source[at], word)[1];
    let others = || (0..source.len()).filter(|at| !run.contains(at) && source[*at].is_content());
    let is_kept = |word: &Word| new.iter().any(|own| own.lemma == word.lemma);
    let mut gone = old.clone().map(|at| sentence.word(at)).filter(|word| word.is_content() && !is_kept(word));
    let is_anothers = |word: &Word| {
        let own = run.clone().map(|at| likelihood(at, word)).fold(POSSIBLE_TRANSLATION, f32::max);
        // A name that the source has too stays.
        source.iter().any(|other| other.form == word.form) || others().any(|at| likelihood(at, word) > own)
    };
    let is_beside = |word: &Word| {
        let near = old.start.saturating_sub(REACH)..sentence.words.len().min(old.end + REACH);
        near.filter(|at| !old.contains(at)).any(|at| sentence.word(at).stem == word.stem)
    };
    !gone.any(is_anothers) && !new.iter().filter(|word| word.is_content()).any(is_beside)
}
