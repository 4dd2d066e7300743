//! The noun and verb phrases of a sentence, and the samples that aligned sentences yield.

use std::ops::Range;

use reibun_language::align::{Link, SentencePair};
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{Word, stem};
use reibun_text::words::WordKind;

use super::classifier::{Dictionary, Features, Phrase, Sample, coverage};

const MOST_WORDS: usize = 7;
/// A phrase's links must be so sure for it to be a sample.
const LEAST_PERCENT: u8 = 70;

/// Each run of words with one noun or verb at its top, content words at both ends, and no mark but a hyphen.
pub(crate) fn phrases(sentence: &[Word]) -> Vec<Phrase<'_>> {
    let is_edge =
        |at: usize| !sentence[at].function && sentence[at].kind == WordKind::Word && sentence[at].upos != Upos::Pron;
    let is_hyphen = |at: usize| !sentence[at].space_before && sentence[at].stem == stem("-", WordKind::Mark);
    let is_inner = |at: usize| sentence[at].kind != WordKind::Mark || is_hyphen(at);
    let is_phrase = |span: &Range<usize>| {
        let mut tops =
            sentence[span.clone()].iter().filter(|word| word.head().is_none_or(|head| !span.contains(&head)));
        matches!((tops.next(), tops.next()), (Some(top), None) if matches!(top.upos, Upos::Noun | Upos::Propn | Upos::Verb))
    };
    let from = |start: usize| {
        (start..sentence.len().min(start + MOST_WORDS))
            .take_while(move |&last| is_inner(last))
            .filter(move |&last| is_edge(last))
            .map(move |last| start..last + 1)
    };
    (0..sentence.len())
        .filter(|&start| is_edge(start))
        .flat_map(from)
        .filter(is_phrase)
        .map(|span| Phrase { sentence, span })
        .collect()
}

/// Whether each content word of both phrases is surely linked, and to the other phrase alone.
fn are_linked(pair: &SentencePair, phrases: [&Phrase; 2]) -> bool {
    let is_inside = |link: &Link, side: usize| phrases[side].span.contains(&link.words()[side]);
    let is_content = |link: &&Link| !pair.source[link.source()].function && !pair.target[link.target()].function;
    let is_linked = |side: usize, at: usize| {
        pair.links
            .iter()
            .any(|link| link.words()[side] == at && is_inside(link, 1 - side) && link.percent >= LEAST_PERCENT)
    };
    pair.links.iter().filter(is_content).all(|link| is_inside(link, 0) == is_inside(link, 1))
        && (0..2)
            .all(|side| phrases[side].span.clone().all(|at| phrases[side].sentence[at].function || is_linked(side, at)))
}

pub(crate) type PhrasePair<'a> = [Phrase<'a>; 2];

/// All combinations of a pair's phrases: those that its links make translations, and the others.
pub(crate) fn combinations(pair: &SentencePair) -> (Vec<PhrasePair<'_>>, Vec<PhrasePair<'_>>) {
    let targets = phrases(&pair.target);
    let all = phrases(&pair.source)
        .into_iter()
        .flat_map(|source| targets.iter().map(move |target| [source.clone(), target.clone()]));
    all.partition(|[source, target]| are_linked(pair, [source, target]))
}

pub(crate) fn sample([source, target]: &PhrasePair, is_pair: bool, dictionary: &Dictionary) -> Sample {
    (Features::new([source, target], dictionary), is_pair)
}

/// From each pair one translation, and one other combination. Most of those share a word, as wrong candidates do.
pub(super) fn samples<'a>(pairs: impl Iterator<Item = &'a SentencePair>, dictionary: &Dictionary) -> Vec<Sample> {
    let mut random = fastrand::Rng::with_seed(8);
    let of_pair = |pair| {
        let (right, mut wrong) = combinations(pair);
        if random.u8(..4) > 0 {
            wrong.retain(|[source, target]| coverage([source, target], dictionary)[0] > 0.0);
        }
        Some([sample(&random.choice(right)?, true, dictionary), sample(&random.choice(wrong)?, false, dictionary)])
    };
    pairs.filter_map(of_pair).flatten().collect()
}
